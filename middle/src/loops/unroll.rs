//! Writes out a short loop that turns a known number of times.

use super::Loops;
use crate::analysis::nest::Loop;
use crate::analysis::size;
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Graph;
use crate::ssa;
use crate::tidy::only_target;
use crate::tree::{Exp, ExpKind, ExpNode, Stmt, Trees};
use crate::unit::{Label, Var};
use rustc_hash::FxHashMap;

const MOST_TURNS: u32 = 16;
/// A loop with others inside is written out only if it turns this seldom.
const MOST_OUTER_TURNS: u32 = 4;
/// The most statements in a loop that is tried.
const LONGEST: usize = 200;

/// Returns whether any loop was written out.
pub(crate) fn write_out<'a>(code: &mut Code<'a>, context: Context<'a, '_>) -> bool {
    let (trees, loops) = (context.trees, Loops::prepare(code, context.trees));
    let mut plans: Vec<(&Loop, (u32, Label))> = Vec::new();
    for each in &loops.nest.loops {
        plans.extend(plan(code, context, &loops, each).map(|plan| (each, plan)));
    }
    // The loops of one round must not overlap.
    let headers: Vec<Label> = plans.iter().map(|plan| plan.0.header).collect();
    plans.retain(|(each, _)| !headers.iter().any(|&other| other != each.header && each.contains(other)));
    if plans.is_empty() {
        return false;
    }
    ssa::dissolve(code, trees);
    for (each, (count, exit)) in plans {
        let turns = replicate(&mut code.body, trees, each, count);
        let nexts = turns.iter().skip(1).map(|turn| turn.header).chain([exit]);
        turns.iter().zip(nexts).for_each(|(turn, next)| code.body.blocks[turn.latch].exit.statement = Stmt::Jump(next));
    }
    ssa::enter(code, trees);
    true
}

/// How often the loop turns and where it then goes, if it is worth writing out.
fn plan<'a>(code: &Code<'a>, context: Context<'a, '_>, loops: &Loops, each: &Loop) -> Option<(u32, Label)> {
    let blocks = || each.blocks.iter().map(|&label| &code.body.blocks[label]);
    let exit = code.body.blocks[each.latches[0]].successors().into_iter().find(|&to| !each.contains(to))?;
    let Rehearsal { turns, left, saved } = rehearse(code, context, each, loops.preheader(each))?;
    let has_calls = each.statements(&code.body).any(|statement| matches!(statement, Stmt::Call(_)));
    let starts = code.body.blocks[loops.preheader(each)].frequency * context.program.heat(code.symbol.name);
    // The more of the loop's work that goes away, the more room it is worth.
    let worth = match starts {
        _ if has_calls || !each.is_innermost && turns > MOST_OUTER_TURNS => 0,
        ..0.5 => 0,
        ..3.0 => context.budget(0, 24.min(2 * saved), 120.min(4 * saved)),
        ..40.0 => context.budget(0, 160.min(2 * saved), 400.min(4 * saved)),
        _ => context.budget(0, 320.min(4 * saved), 400.min(6 * saved)),
    };
    (left <= size::of_blocks(blocks()) + 1 + worth && blocks().all(|block| block.may_be_copied()))
        .then_some((turns, exit))
}

#[derive(Default)]
struct Rehearsal {
    turns: u32,
    /// The size of the code that all the turns come to.
    left: u32,
    /// The size of what they would run, and no longer need to.
    saved: u32,
}

/// Runs the loop on what is constant in it.
fn rehearse<'a>(code: &Code<'a>, context: Context<'a, '_>, each: &Loop, preheader: Label) -> Option<Rehearsal> {
    let (blocks, latch) = (&code.body.blocks, each.latches[0]);
    each.statements(&code.body).nth(LONGEST).is_none().then_some(())?;
    let (mut rehearsal, mut values) = (Rehearsal::default(), FxHashMap::default());
    let mut edges = vec![(preheader, each.header)];
    while rehearsal.turns < MOST_TURNS {
        rehearsal.turns += 1;
        let last_turn = std::mem::take(&mut values);
        for (label, block) in each.blocks.iter().map(|&label| (label, &blocks[label])) {
            let sources: Vec<Label> = edges.extract_if(.., |edge| edge.1 == label).map(|edge| edge.0).collect();
            for phi in &block.phis {
                let is_inner_header = label != each.header && phi.inputs.iter().any(|input| input.0 >= label);
                if let ([from], false) = (&sources[..], is_inner_header) {
                    let value =
                        evaluated(context, phi.input(*from)?, if label == each.header { &last_turn } else { &values });
                    values.extend(is_constant(value).then_some((phi.var, value)));
                }
            }
            for statement in block.all().filter(|_| !sources.is_empty()) {
                let folded = statement.map_operands(context.trees, |operand| evaluated(context, operand, &values));
                let (vanishes, decided) = (rehearse_step(folded, &mut values), only_target(folded));
                *(if vanishes || decided.is_some() { &mut rehearsal.saved } else { &mut rehearsal.left }) +=
                    size::of_statement(statement);
                folded.targets(|to| edges.extend(decided.is_none_or(|only| only == to).then_some((label, to))));
            }
        }
        edges.retain(|&(from, _)| from == latch);
        match edges[..] {
            [(_, to)] if to != each.header => return Some(rehearsal),
            [_] => {}
            _ => return None,
        }
    }
    None
}

/// Returns whether the statement comes to nothing. A constant that is added mostly ends up in a displacement.
fn rehearse_step<'a>(statement: Stmt<'a>, values: &mut FxHashMap<Var, Exp<'a>>) -> bool {
    let Stmt::Set(var, value) = statement else { return false };
    values.extend(is_constant(value).then_some((var, value)));
    value.base_and_offset().0.is_leaf()
}

fn is_constant(e: Exp) -> bool {
    e.is_leaf() && e.as_var().is_none()
}

fn evaluated<'a>(context: Context<'a, '_>, e: Exp<'a>, values: &FxHashMap<Var, Exp<'a>>) -> Exp<'a> {
    let trees = context.trees;
    let e = match e.kind {
        ExpKind::Var(var) => return values.get(&var).copied().unwrap_or(e),
        kind => trees.folded(ExpNode::new(e.ty, kind.map(|child| evaluated(context, child, values)))),
    };
    match e.kind {
        ExpKind::Load(address, access) if !access.volatile => {
            context.program.constant_at(address, e.ty, context).unwrap_or(e)
        }
        _ => e,
    }
}

/// One copy of a loop's blocks.
pub(crate) struct Turn {
    pub header: Label,
    pub latch: Label,
}

/// Copies the loop until there are `count` of it, the original first. The graph has no phis.
pub(crate) fn replicate<'a>(graph: &mut Graph<'a>, trees: Trees<'a>, each: &Loop, count: u32) -> Vec<Turn> {
    let mut turns = vec![Turn { header: each.header, latch: each.latches[0] }];
    for _ in 1..count {
        let first = graph.blocks.next_idx();
        let in_copy = |label: Label| each.blocks.binary_search(&label).map_or(label, |index| first + index);
        for &label in &each.blocks {
            let mut block = graph.blocks[label].clone();
            block.exit.statement = block.exit.statement.map_targets(trees, in_copy);
            graph.blocks.push(block);
        }
        turns.push(Turn { header: in_copy(each.header), latch: in_copy(each.latches[0]) });
    }
    turns
}
