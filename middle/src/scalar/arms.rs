//! Computes before a branch what both of its arms would compute.

use crate::analysis::shape;
use crate::edit::Code;
use crate::flow::Block;
use crate::tree::{BinaryOp, Exp, ExpKind, Stmt, Trees};

/// How many of an arm's first statements are looked at.
const WINDOW: usize = 8;

/// The function is in SSA form. Returns whether any value moved; the other arm is left to find it there.
pub(crate) fn hoist_common<'a>(code: &mut Code<'a>, trees: Trees<'a>) -> bool {
    let predecessors = shape::sort(&mut code.body, trees);
    let (blocks, mut has_moved) = (&mut code.body.blocks, false);
    for fork in blocks.indices().rev() {
        let Stmt::Branch(_, yes, no) = blocks[fork].exit.statement else { continue };
        if yes == no || [yes, no].iter().any(|&arm| predecessors[arm].len() > 1 || !blocks[arm].phis.is_empty()) {
            continue;
        }
        // Equal trees in both arms mention no variable that either arm sets.
        let others: Vec<Exp> = first_values(&blocks[no]).map(|(_, e)| e).collect();
        let common: Vec<usize> =
            first_values(&blocks[yes]).filter(|(_, e)| others.contains(e)).map(|it| it.0).collect();
        for index in common.into_iter().rev() {
            let located = blocks[yes].statements.remove(index);
            blocks[fork].statements.push(located);
            has_moved = true;
        }
    }
    has_moved
}

/// The values that take an instruction of their own and cannot trap, each with its statement's index.
fn first_values<'a>(block: &Block<'a>) -> impl Iterator<Item = (usize, Exp<'a>)> {
    use BinaryOp::{And, Mul, Or, RotateLeft, Shl, ShrS, ShrU, Sub, Xor};
    block.statements.iter().take(WINDOW).enumerate().filter_map(|(index, located)| {
        let Stmt::Set(_, e) = located.statement else { return None };
        let is_work =
            matches!(e.kind, ExpKind::Binary(Sub | Mul | And | Or | Xor | Shl | ShrS | ShrU | RotateLeft, ..));
        is_work.then_some((index, e))
    })
}
