//! A function's body as a flow graph, whose blocks hold attributed trees.

use crate::Pos;
use crate::tree::{Exp, Stmt};
use crate::unit::{Label, Var};
use index_vec::IndexVec;

/// Block 0 is the entry, and nothing jumps to it. Code is laid out in the order of the blocks.
#[derive(Clone, Debug, Default)]
pub struct Graph<'a> {
    pub blocks: IndexVec<Label, Block<'a>>,
}

#[derive(Clone, Debug)]
pub struct Block<'a> {
    /// There are none outside the optimiser.
    pub phis: Vec<Phi<'a>>,
    pub statements: Vec<Located<'a>>,
    /// The jump, branch or return that ends it.
    pub exit: Located<'a>,
    /// How the programmer expects the test of its branch to come out.
    pub expected: Option<bool>,
    /// An estimate of how often it runs for each call of the function.
    pub frequency: f32,
    /// The first block of the innermost loop that it lies in.
    pub loop_header: Option<Label>,
}

/// In SSA form, a variable whose value depends on which block came before.
#[derive(Clone, Debug)]
pub struct Phi<'a> {
    pub var: Var,
    /// One for each predecessor.
    pub inputs: Vec<(Label, Exp<'a>)>,
}

#[derive(Clone, Copy, Debug)]
pub struct Located<'a> {
    pub statement: Stmt<'a>,
    pub at: Pos,
}

impl Stmt<'_> {
    /// Calls `visit` on each label that the statement may go to, once for each way there.
    pub fn targets(&self, mut visit: impl FnMut(Label)) {
        match *self {
            Stmt::Jump(target) => visit(target),
            Stmt::Branch(_, yes, no) => [yes, no].into_iter().for_each(visit),
            Stmt::Switch(_, cases, default) => cases.iter().map(|case| case.target).chain([default]).for_each(visit),
            Stmt::JumpTable(_, targets) | Stmt::JumpTo(_, targets) => targets.iter().copied().for_each(visit),
            _ => {}
        }
    }
}
