//! The passes leave much garbage in their arena, so they work in one of their own, and the result is copied out of it.

use crate::edit::Code;
use crate::flow::{Block, Graph, Located, Phi};
use crate::tree::{Argument, AssemblyOperand, CallSite, Exp, ExpKind, InlineAssembly, Role, Stmt, Trees};
use bumpalo::Bump;
use rayon::prelude::*;

/// How many functions are worked on at a time. Their garbage is all that is alive.
const BATCH: usize = 16;

/// Runs `work` on each function, on all cores.
pub(crate) fn work_on_each<'a>(
    functions: &mut [Code<'a>],
    trees: Trees<'a>,
    work: impl for<'s> Fn(&mut Code<'s>, Trees<'s>) + Sync,
) {
    for batch in functions.chunks_mut(BATCH) {
        let mut arenas: Vec<Bump> = batch.iter().map(|_| Bump::new()).collect();
        let done = batch.par_iter_mut().zip(&mut arenas).map(|(code, arena)| {
            let mut borrowed = taken(code);
            work(&mut borrowed, Trees(arena));
            borrowed
        });
        let done: Vec<Code> = done.collect();
        batch.iter_mut().zip(done).for_each(|(code, done)| *code = Copier(trees).function(done));
    }
}

/// Leaves the function without a body.
pub(crate) fn taken<'a>(code: &mut Code<'a>) -> Code<'a> {
    let body = std::mem::take(&mut code.body);
    Code { body, ..code.clone() }
}

#[derive(Clone, Copy)]
pub(crate) struct Copier<'a>(pub Trees<'a>);

impl<'a> Copier<'a> {
    pub fn function(self, mut code: Code) -> Code<'a> {
        let blocks = std::mem::take(&mut code.body.blocks).into_iter().map(|block| self.block(block)).collect();
        code.vars.shrink_to_fit();
        code.with_body(Graph { blocks }).1
    }

    fn block(self, Block { phis, statements, exit, expected, frequency, loop_header }: Block) -> Block<'a> {
        let located = |&Located { statement, at }: &Located| Located { statement: self.statement(statement), at };
        let phi = |phi: &Phi| Phi {
            var: phi.var,
            inputs: phi.inputs.iter().map(|&(from, input)| (from, self.exp(input))).collect(),
        };
        let (phis, statements) = (phis.iter().map(phi).collect(), statements.iter().map(located).collect());
        Block { phis, statements, exit: located(&exit), expected, frequency, loop_header }
    }

    fn list<Old: Copy, New>(self, items: &[Old], copy: impl FnMut(Old) -> New) -> &'a [New] {
        self.0.0.alloc_slice_fill_iter(items.iter().copied().map(copy))
    }

    fn statement(self, statement: Stmt) -> Stmt<'a> {
        let trees = self.0;
        match statement {
            Stmt::Set(var, e) => Stmt::Set(var, self.exp(e)),
            Stmt::Store(address, value, access) => Stmt::Store(self.exp(address), self.exp(value), access),
            Stmt::CopyBytes(to, from, extent) => Stmt::CopyBytes(self.exp(to), self.exp(from), extent),
            Stmt::ClearBytes(to, extent) => Stmt::ClearBytes(self.exp(to), extent),
            Stmt::Discard(e) => Stmt::Discard(self.exp(e)),
            Stmt::Call(call) => Stmt::Call(trees.one(self.call(call))),
            Stmt::Assembly(assembly) => Stmt::Assembly(trees.one(self.assembly(assembly))),
            Stmt::Allocate(var, size) => Stmt::Allocate(var, self.exp(size)),
            Stmt::SaveStack(var) => Stmt::SaveStack(var),
            Stmt::RestoreStack(e) => Stmt::RestoreStack(self.exp(e)),
            Stmt::Jump(target) => Stmt::Jump(target),
            Stmt::Branch(test, yes, no) => Stmt::Branch(self.exp(test), yes, no),
            Stmt::Switch(e, cases, default) => Stmt::Switch(self.exp(e), trees.list(cases), default),
            Stmt::JumpTable(index, targets) => Stmt::JumpTable(self.exp(index), trees.list(targets)),
            Stmt::JumpTo(address, targets) => Stmt::JumpTo(self.exp(address), trees.list(targets)),
            Stmt::Return(values) => Stmt::Return(self.list(values, |value| self.exp(value))),
            Stmt::Unreachable => Stmt::Unreachable,
            Stmt::Block(_) | Stmt::Mark(_) | Stmt::At(_) => unreachable!("a flow graph has no {statement}"),
        }
    }

    fn call(self, call: &CallSite) -> CallSite<'a> {
        let arguments = self.list(call.arguments, |argument| match argument {
            Argument::Scalar(e) => Argument::Scalar(self.exp(e)),
            Argument::Aggregate(address, extent) => Argument::Aggregate(self.exp(address), extent),
            Argument::ResultAddress(address) => Argument::ResultAddress(self.exp(address)),
        });
        let (results, registers) = (self.0.list(call.results), self.0.list(call.registers));
        CallSite { callee: self.exp(call.callee), arguments, results, registers }
    }

    fn assembly(
        self,
        &InlineAssembly { template, extended, volatile, operands, clobbers, at }: &InlineAssembly,
    ) -> InlineAssembly<'a> {
        let arena = self.0.0;
        let operands = self.list(operands, |AssemblyOperand { name, constraint, register, role, second_word_of }| {
            let role = match role {
                Role::Input(e) => Role::Input(self.exp(e)),
                Role::Output(var) => Role::Output(var),
                Role::Updated(e, var) => Role::Updated(self.exp(e), var),
                Role::InMemory(address) => Role::InMemory(self.exp(address)),
            };
            AssemblyOperand { name, constraint: arena.alloc_str(constraint), register, role, second_word_of }
        });
        InlineAssembly {
            template: arena.alloc_str(template),
            extended,
            volatile,
            operands,
            clobbers: self.0.list(clobbers),
            at,
        }
    }

    fn exp(self, e: Exp) -> Exp<'a> {
        let kind = match e.kind {
            ExpKind::Const(value) => ExpKind::Const(value),
            ExpKind::Var(var) => ExpKind::Var(var),
            ExpKind::Global(name, offset) => ExpKind::Global(name, offset),
            ExpKind::Local(slot, offset) => ExpKind::Local(slot, offset),
            ExpKind::Variadic => ExpKind::Variadic,
            ExpKind::Load(address, access) => ExpKind::Load(self.exp(address), access),
            ExpKind::Unary(op, x) => ExpKind::Unary(op, self.exp(x)),
            ExpKind::Convert(how, x) => ExpKind::Convert(how, self.exp(x)),
            ExpKind::Binary(op, a, b) => ExpKind::Binary(op, self.exp(a), self.exp(b)),
            ExpKind::Compare(relation, a, b) => ExpKind::Compare(relation, self.exp(a), self.exp(b)),
            ExpKind::Carry(a, b) => ExpKind::Carry(self.exp(a), self.exp(b)),
            ExpKind::Select(test, yes, no) => ExpKind::Select(self.exp(test), self.exp(yes), self.exp(no)),
            ExpKind::AndAlso(a, b) => ExpKind::AndAlso(self.exp(a), self.exp(b)),
            ExpKind::OrElse(a, b) => ExpKind::OrElse(self.exp(a), self.exp(b)),
            ExpKind::Sequence(..) => unreachable!("a flow graph has no sequence"),
        };
        self.0.exp(e.ty, kind)
    }
}
