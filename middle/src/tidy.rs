//! Tidies a flow graph, in SSA form or not: decided branches, empty blocks, and blocks that follow each other.

use crate::Pos;
use crate::analysis::shape;
use crate::edit::ENTRY;
use crate::flow::{Block, Graph};
use crate::tree::{Case, Stmt, Trees, Ty};
use crate::unit::Label;

/// Leaves the graph sorted.
pub(crate) fn tidy<'a>(graph: &mut Graph<'a>, trees: Trees<'a>) {
    shape::sort(graph, trees);
    for label in graph.blocks.indices().rev() {
        skip_empty_successors(graph, trees, label);
        decide(&mut graph.blocks[label]);
    }
    let predecessors = shape::sort(graph, trees);
    let mut merged = false;
    for label in graph.blocks.indices() {
        while let Stmt::Jump(next) = graph.blocks[label].exit.statement
            && next != label
            && predecessors[next].len() == 1
        {
            absorb(graph, label, next);
            merged = true;
        }
    }
    if merged {
        shape::sort(graph, trees);
    }
}

/// Where a `Switch` goes for a value.
pub(crate) fn chosen_case(ty: Ty, value: i64, cases: &[Case], default: Label) -> Label {
    let is_in =
        |case: &&Case| ty.unsigned(value.wrapping_sub(case.low)) <= ty.unsigned(case.high.wrapping_sub(case.low));
    cases.iter().find(is_in).map_or(default, |case| case.target)
}

/// The one place that an exit goes to, if that is plain to see.
pub(crate) fn only_target(exit: Stmt) -> Option<Label> {
    match exit {
        Stmt::Branch(_, yes, no) if yes == no => Some(yes),
        Stmt::Branch(test, yes, no) => Some(if test.as_constant()? != 0 { yes } else { no }),
        Stmt::Switch(_, cases, default) if cases.iter().all(|case| case.target == default) => Some(default),
        Stmt::Switch(e, cases, default) => Some(chosen_case(e.ty, e.as_constant()?, cases, default)),
        Stmt::JumpTable(index, targets) => targets.get(usize::try_from(index.as_constant()?).ok()?).copied(),
        _ => None,
    }
}

fn decide(block: &mut Block) {
    if let Some(target) = only_target(block.exit.statement) {
        std::mem::replace(&mut block.exit.statement, Stmt::Jump(target)).operands(|operand| {
            if operand.is_volatile() {
                block.push(Stmt::Discard(operand));
            }
        });
    }
}

fn skip_empty_successors<'a>(graph: &mut Graph<'a>, trees: Trees<'a>, label: Label) {
    let mut shortcuts = Vec::new();
    for empty in graph.blocks[label].successors() {
        let Some(target) = graph.blocks[empty].forwards_to().filter(|_| empty != label) else { continue };
        let phis = &mut graph.blocks[target].phis;
        // A phi has one input for each predecessor, however many edges come from there.
        if phis.iter().all(|phi| phi.input(label).is_none_or(|input| Some(input) == phi.input(empty))) {
            for phi in phis.iter_mut().filter(|phi| phi.input(label).is_none()) {
                let input = phi.input(empty);
                phi.inputs.extend(input.map(|input| (label, input)));
            }
            shortcuts.push((empty, target));
        }
    }
    if !shortcuts.is_empty() {
        shortcuts.sort_unstable();
        let shortened =
            |old: Label| shortcuts.binary_search_by_key(&old, |pair| pair.0).map_or(old, |at| shortcuts[at].1);
        let exit = &mut graph.blocks[label].exit.statement;
        *exit = exit.map_targets(trees, shortened);
    }
}

fn absorb(graph: &mut Graph, label: Label, next: Label) {
    debug_assert_ne!(next, ENTRY);
    let absorbed = std::mem::replace(&mut graph.blocks[next], Block::ending(Stmt::Unreachable, Pos::default()));
    absorbed.successors().into_iter().for_each(|after| graph.blocks[after].rename_predecessor(next, label));
    let block = &mut graph.blocks[label];
    absorbed.phis.iter().for_each(|phi| block.push(Stmt::Set(phi.var, phi.inputs[0].1)));
    block.statements.extend(absorbed.statements);
    (block.exit, block.expected) = (absorbed.exit, absorbed.expected);
}
