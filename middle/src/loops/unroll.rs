//! Writes out a short loop that turns a known number of times.

use super::Loops;
use crate::analysis::nest::Loop;
use crate::analysis::size;
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Graph;
use crate::ssa;
use crate::tree::{Exp, ExpKind, ExpNode, Stmt, Trees};
use crate::unit::{Label, Var};
use rustc_hash::FxHashMap;

/// The counter's step, its test and the branch, which the copies do without.
const OVERHEAD: u32 = 3;
const MOST_TURNS: u32 = 16;
/// The most statements in a loop that is tried.
const LONGEST: usize = 200;

/// Returns whether any loop was written out.
pub(crate) fn write_out<'a>(code: &mut Code<'a>, context: Context<'a, '_>) -> bool {
    let (trees, loops) = (context.trees, Loops::prepare(code, context.trees));
    let plan = |each: &Loop| {
        let (count, vanishing) = rehearse(code, context, &loops, each)?;
        let blocks = || each.blocks.iter().map(|&label| &code.body.blocks[label]);
        let exit = code.body.blocks[each.latches[0]].successors().into_iter().find(|&to| !each.contains(to))?;
        let has_calls = each.statements(&code.body).any(|statement| matches!(statement, Stmt::Call(_)));
        let budget = match code.body.blocks[loops.preheader(each)].frequency {
            _ if has_calls => 0,
            ..0.3 => 0,
            ..3.0 => context.budget(0, 32, 120),
            _ => context.budget(0, 72, 240),
        };
        let growth = size::of_blocks(blocks()).saturating_sub(vanishing) * (count - 1);
        (growth <= budget + OVERHEAD && blocks().all(|block| block.may_be_copied())).then_some((count, exit))
    };
    let innermost = loops.nest.loops.iter().filter(|each| each.is_innermost);
    let plans: Vec<_> = innermost.filter_map(|each| Some((each, plan(each)?))).collect();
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

/// Runs the loop on what is constant in it. Returns how often it turns, and the size of the statements that come to
/// nothing in each turn.
fn rehearse<'a>(code: &Code<'a>, context: Context<'a, '_>, loops: &Loops, each: &Loop) -> Option<(u32, u32)> {
    let (blocks, latch) = (&code.body.blocks, each.latches[0]);
    let Stmt::Branch(test, if_true, _) = blocks[latch].exit.statement else { return None };
    if each.statements(&code.body).count() > LONGEST {
        return None;
    }
    let mut values: FxHashMap<Var, Exp<'a>> = FxHashMap::default();
    for count in 1..=MOST_TURNS {
        let from = if count == 1 { loops.preheader(each) } else { latch };
        let inputs = blocks[each.header]
            .phis
            .iter()
            .filter_map(|phi| Some((phi.var, evaluated(context, phi.input(from)?, &values))));
        values = inputs.filter(|input| is_constant(input.1)).collect();
        let mut vanishing = size::of_statement(&blocks[latch].exit.statement);
        for statement in each.statements(&code.body) {
            if let Stmt::Set(var, e) = *statement {
                let value = evaluated(context, e, &values);
                values.extend(is_constant(value).then_some((var, value)));
                // A constant that is added mostly ends up in a displacement.
                vanishing += if value.base_and_offset().0.is_leaf() { size::of_statement(statement) } else { 0 };
            }
        }
        if (evaluated(context, test, &values).as_constant()? != 0) != (if_true == each.header) {
            return Some((count, vanishing));
        }
    }
    None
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
