//! Takes an invariant test out of a small loop, which gets a copy for each outcome.

use super::Loops;
use super::unroll::replicate;
use crate::analysis::nest::Loop;
use crate::analysis::size;
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Block;
use crate::ssa;
use crate::tree::Stmt;
use crate::unit::{Label, Var};
use index_vec::IndexVec;

/// How often a test must run, for each call of the function and for each start of the loop.
const FEWEST_RUNS: f32 = 16.0;
const FEWEST_RUNS_PER_START: f32 = 2.0;

/// Takes one test out of each such loop, until the code has grown by `allowance`. Returns whether any was found; `clean` then
/// finds the outcome known in both copies.
pub(crate) fn unswitch<'a>(code: &mut Code<'a>, context: Context<'a, '_>, allowance: &mut u32) -> bool {
    let loops = Loops::prepare(code, context.trees);
    let (homes, mut chosen) = (code.defining_blocks(), Vec::new());
    for each in loops.nest.loops.iter().filter(|each| each.is_innermost) {
        let blocks = || each.blocks.iter().map(|&label| &code.body.blocks[label]);
        let size = size::of_blocks(blocks());
        let is_plain = blocks().all(Block::may_be_copied)
            && !each.statements(&code.body).any(|statement| matches!(statement, Stmt::Call(_)));
        if is_plain
            && size <= context.budget(0, 32, 64).min(*allowance)
            && let Some(fork) = busiest_invariant_test(code, context, &loops, each, &homes)
        {
            *allowance -= size;
            chosen.push((each, fork));
        }
    }
    if chosen.is_empty() {
        return false;
    }
    ssa::dissolve(code, context.trees);
    for (each, fork) in chosen {
        let Stmt::Branch(test, yes, no) = code.body.blocks[fork].exit.statement else { continue };
        let twin = replicate(&mut code.body, context.trees, each, 2)[1].header;
        let in_twin = |label: Label| each.blocks.binary_search(&label).map_or(label, |index| twin + index);
        let blocks = &mut code.body.blocks;
        blocks[fork].exit.statement = Stmt::Jump(yes);
        blocks[in_twin(fork)].exit.statement = Stmt::Jump(in_twin(no));
        blocks[loops.preheader(each)].exit.statement = Stmt::Branch(test, each.header, twin);
    }
    ssa::enter(code, context.trees);
    true
}

fn busiest_invariant_test(
    code: &Code,
    context: Context,
    loops: &Loops,
    each: &Loop,
    homes: &IndexVec<Var, Label>,
) -> Option<Label> {
    let frequency = |label: Label| code.body.blocks[label].frequency;
    let fewest = (FEWEST_RUNS / context.program.heat(code.symbol.name))
        .max(FEWEST_RUNS_PER_START * frequency(loops.preheader(each)));
    let is_invariant = |&label: &Label| {
        matches!(code.body.blocks[label].exit.statement, Stmt::Branch(test, ..)
            if !test.any(|node| node.as_var().is_some_and(|var| each.contains(homes[var]))))
    };
    let tests = each.blocks.iter().copied().filter(is_invariant).filter(|&label| frequency(label) >= fewest);
    tests.max_by(|&a, &b| frequency(a).total_cmp(&frequency(b)))
}
