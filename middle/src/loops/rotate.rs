//! Moves a loop's test from its top to its bottom, where it also closes the loop. A copy guards the way in.

use super::Loops;
use crate::analysis::nest::Loop;
use crate::analysis::size;
use crate::context::Context;
use crate::edit::Code;
use crate::ssa;
use crate::tree::{ExpKind, Stmt};
use crate::unit::Label;

/// Returns whether any loop was rotated.
pub(crate) fn rotate<'a>(code: &mut Code<'a>, context: Context<'a, '_>) -> bool {
    let loops = Loops::find(code, context.trees);
    let chosen: Vec<&Loop> = loops.nest.loops.iter().filter(|each| is_worth_rotating(code, context, each)).collect();
    if chosen.is_empty() {
        return false;
    }
    ssa::dissolve(code, context.trees);
    // A guard may lead straight into another loop, so each is made before any edge is moved.
    let guards: Vec<Label> =
        chosen.iter().map(|each| code.body.blocks.push(code.body.blocks[each.header].clone())).collect();
    for (each, &guard) in chosen.iter().zip(&guards) {
        for &from in loops.shape.predecessors[each.header].iter().filter(|&&from| !each.contains(from)) {
            code.body.blocks[from].retarget(context.trees, each.header, guard);
            if let Some(other) = chosen.iter().position(|other| other.header == from) {
                code.body.blocks[guards[other]].retarget(context.trees, each.header, guard);
            }
        }
    }
    ssa::enter(code, context.trees);
    true
}

fn is_worth_rotating(code: &Code, context: Context, each: &Loop) -> bool {
    let leaves = |label: Label| code.body.blocks[label].successors().iter().any(|&to| !each.contains(to));
    let header = &code.body.blocks[each.header];
    let Stmt::Branch(test, ..) = header.exit.statement else { return false };
    // A guard that compares constants will vanish.
    let starts_constant = |e: crate::tree::Exp| {
        let phi = header.phis.iter().find(|phi| Some(phi.var) == e.as_var());
        phi.map_or(e.as_var().is_none(), |phi| {
            phi.inputs.iter().all(|input| each.contains(input.0) || input.1.as_var().is_none())
        })
    };
    let is_free = matches!(test.kind, ExpKind::Compare(_, a, b) if starts_constant(a) && starts_constant(b));
    leaves(each.header)
        && !each.latches.iter().all(|&latch| leaves(latch))
        && header.may_be_copied()
        && size::of_blocks([header]) <= context.budget(if is_free { 3 } else { 0 }, 10, 16)
}
