//! Writes out a short loop that turns a known number of times.

use super::Loops;
use super::count::Bound;
use super::induction::Turns;
use crate::analysis::knowledge::Knowledge;
use crate::analysis::nest::Loop;
use crate::analysis::ranges::Ranges;
use crate::analysis::size;
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Graph;
use crate::ssa;
use crate::tree::{Stmt, Trees};
use crate::unit::Label;

/// The counter's step, its test and the branch, which the copies do without.
const OVERHEAD: u32 = 3;

/// Returns whether any loop was written out.
pub(crate) fn write_out<'a>(code: &mut Code<'a>, context: Context<'a, '_>) -> bool {
    let (trees, loops) = (context.trees, Loops::prepare(code, context.trees));
    let (homes, ranges, known) = (code.defining_blocks(), Ranges::default(), Knowledge::new(code, context));
    let plan = |each: &Loop| {
        let turns = Turns::find(code, trees, &loops, each, &homes, &ranges);
        let bound = Bound::of(code, trees, &loops, each, &turns)?;
        let repeats = bound.repeats(trees, &known)?;
        let count =
            u32::try_from(repeats.ty.unsigned(repeats.as_constant()?)).ok().filter(|&repeats| repeats < 16)? + 1;
        let blocks = || each.blocks.iter().map(|&label| &code.body.blocks[label]);
        let body = size::of_blocks(blocks()).saturating_sub(OVERHEAD + turns.derived() as u32);
        let has_calls = each.statements(&code.body).any(|statement| matches!(statement, Stmt::Call(_)));
        let is_hot = code.body.blocks[loops.preheader(each)].frequency > 0.3 && !has_calls;
        let budget = if is_hot { context.budget(OVERHEAD, 48, 160) } else { OVERHEAD };
        (body * (count - 1) <= budget && blocks().all(|block| block.may_be_copied())).then_some((count, bound.exit))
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
