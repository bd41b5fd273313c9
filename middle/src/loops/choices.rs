//! Takes out of a loop a choice between two invariant values by an invariant test.

use super::Loops;
use crate::edit::Code;
use crate::lower::builder::Builder;
use crate::ssa;
use crate::tree::{Exp, ExpKind, Stmt, Trees};
use crate::unit::Label;

/// Returns whether any was found. `loops` is then out of date.
pub(crate) fn hoist<'a>(code: &mut Code<'a>, trees: Trees<'a>, loops: &Loops) -> bool {
    let (homes, mut hoisted) = (code.defining_blocks(), Vec::new());
    for join in code.body.blocks.indices() {
        let (fork, blocks) = (loops.shape.dominator[join], &code.body.blocks);
        let (Some(each), Stmt::Branch(test, yes, no)) = (loops.nest.around(join), blocks[fork].exit.statement) else {
            continue;
        };
        let way_in = |arm: Label| {
            let is_empty = blocks[arm].forwards_to() == Some(join) && loops.shape.predecessors[arm].len() == 1;
            if arm == join { Some(fork) } else { is_empty.then_some(arm) }
        };
        let is_invariant = |e: Exp| !e.any(|node| node.as_var().is_some_and(|var| each.contains(homes[var])));
        let choice = |phi: &crate::flow::Phi<'a>| {
            let (a, b) = (phi.input(way_in(yes)?)?, phi.input(way_in(no)?)?);
            let is_worth_it =
                phi.inputs.len() == 2 && blocks[join].frequency > 2.0 * blocks[loops.preheader(each)].frequency;
            (is_worth_it && [test, a, b].into_iter().all(is_invariant))
                .then(|| (phi.var, trees.exp(a.ty, ExpKind::Select(test, a, b))))
        };
        // The branch goes only if all that it decides does.
        if let Some(choices) = blocks[join].phis.iter().map(choice).collect::<Option<Vec<_>>>() {
            hoisted.extend(choices.into_iter().map(|(var, choice)| (loops.preheader(each), var, choice)));
            code.body.blocks[join].phis.clear();
        }
    }
    if hoisted.is_empty() {
        return false;
    }
    ssa::dissolve(code, trees);
    for (preheader, var, choice) in hoisted {
        let exit = code.body.blocks[preheader].exit.statement;
        let mut builder = Builder::reopen(code, trees, preheader);
        builder.statement(Stmt::Set(var, choice));
        builder.statement(exit);
    }
    ssa::enter(code, trees);
    true
}
