//! The parts of a flow graph's statement: its operands, the variables that it sets and the labels that it goes to.

use crate::tree::{Argument, AssemblyOperand, CallSite, Case, Exp, ExpKind, InlineAssembly, Role, Stmt, Trees, Ty};
use crate::unit::{Label, Name, Var};
use smallvec::SmallVec;

impl<'a> Stmt<'a> {
    pub fn operands(&self, mut visit: impl FnMut(Exp<'a>)) {
        match *self {
            Stmt::Set(_, e)
            | Stmt::ClearBytes(e, _)
            | Stmt::Discard(e)
            | Stmt::Allocate(_, e)
            | Stmt::RestoreStack(e)
            | Stmt::Branch(e, ..)
            | Stmt::Switch(e, ..)
            | Stmt::JumpTable(e, _)
            | Stmt::JumpTo(e, _) => visit(e),
            Stmt::Store(first, second, _) | Stmt::CopyBytes(first, second, _) => {
                [first, second].into_iter().for_each(visit)
            }
            Stmt::Call(call) => {
                visit(call.callee);
                call.arguments.iter().for_each(|argument| visit(argument.operand()));
            }
            Stmt::Assembly(assembly) => {
                for operand in assembly.operands {
                    if let Role::Input(e) | Role::Updated(e, _) | Role::InMemory(e) = operand.role {
                        visit(e);
                    }
                }
            }
            Stmt::Return(values) => values.iter().copied().for_each(visit),
            Stmt::SaveStack(_) | Stmt::Jump(_) | Stmt::Unreachable | Stmt::Block(_) | Stmt::Mark(_) | Stmt::At(_) => {}
        }
    }

    pub fn map_operands(self, trees: Trees<'a>, mut map: impl FnMut(Exp<'a>) -> Exp<'a>) -> Self {
        match self {
            Stmt::Set(var, e) => Stmt::Set(var, map(e)),
            Stmt::Store(address, value, access) => Stmt::Store(map(address), map(value), access),
            Stmt::CopyBytes(to, from, extent) => Stmt::CopyBytes(map(to), map(from), extent),
            Stmt::ClearBytes(to, extent) => Stmt::ClearBytes(map(to), extent),
            Stmt::Discard(e) => Stmt::Discard(map(e)),
            Stmt::Allocate(var, size) => Stmt::Allocate(var, map(size)),
            Stmt::RestoreStack(e) => Stmt::RestoreStack(map(e)),
            Stmt::Branch(test, yes, no) => Stmt::Branch(map(test), yes, no),
            Stmt::Switch(e, cases, default) => Stmt::Switch(map(e), cases, default),
            Stmt::JumpTable(index, targets) => Stmt::JumpTable(map(index), targets),
            Stmt::JumpTo(address, targets) => Stmt::JumpTo(map(address), targets),
            Stmt::Return(values) => Stmt::Return(mapped(trees, values, map)),
            Stmt::Call(call) => {
                let callee = map(call.callee);
                let arguments = mapped(trees, call.arguments, |argument| match argument {
                    Argument::Scalar(e) => Argument::Scalar(map(e)),
                    Argument::Aggregate(e, extent) => Argument::Aggregate(map(e), extent),
                    Argument::ResultAddress(e) => Argument::ResultAddress(map(e)),
                });
                Stmt::Call(trees.one(CallSite { callee, arguments, ..*call }))
            }
            Stmt::Assembly(assembly) => with_roles(trees, assembly, |role| match role {
                Role::Input(e) => Role::Input(map(e)),
                Role::Updated(e, var) => Role::Updated(map(e), var),
                Role::InMemory(e) => Role::InMemory(map(e)),
                Role::Output(_) => role,
            }),
            Stmt::SaveStack(_) | Stmt::Jump(_) | Stmt::Unreachable | Stmt::Block(_) | Stmt::Mark(_) | Stmt::At(_) => {
                self
            }
        }
    }

    /// Calls `visit` on every node of every operand.
    pub fn nodes(&self, mut visit: impl FnMut(Exp<'a>)) {
        self.operands(|operand| operand.walk(&mut visit));
    }

    /// Calls `visit` once for each place where a variable is read.
    pub fn uses(&self, mut visit: impl FnMut(Var)) {
        self.nodes(|node| {
            if let ExpKind::Var(var) = node.kind {
                visit(var);
            }
        });
    }

    pub fn definitions(&self, mut visit: impl FnMut(Var)) {
        match *self {
            Stmt::Set(var, _) | Stmt::Allocate(var, _) | Stmt::SaveStack(var) => visit(var),
            Stmt::Call(call) => call.results.iter().copied().for_each(visit),
            Stmt::Assembly(assembly) => {
                for operand in assembly.operands {
                    if let Role::Output(var) | Role::Updated(_, var) = operand.role {
                        visit(var);
                    }
                }
            }
            _ => {}
        }
    }

    pub fn map_definitions(self, trees: Trees<'a>, mut map: impl FnMut(Var) -> Var) -> Self {
        match self {
            Stmt::Set(var, e) => Stmt::Set(map(var), e),
            Stmt::Allocate(var, size) => Stmt::Allocate(map(var), size),
            Stmt::SaveStack(var) => Stmt::SaveStack(map(var)),
            Stmt::Call(call) if !call.results.is_empty() => {
                Stmt::Call(trees.one(CallSite { results: mapped(trees, call.results, map), ..*call }))
            }
            Stmt::Assembly(assembly) => with_roles(trees, assembly, |role| match role {
                Role::Output(var) => Role::Output(map(var)),
                Role::Updated(e, var) => Role::Updated(e, map(var)),
                Role::Input(_) | Role::InMemory(_) => role,
            }),
            _ => self,
        }
    }

    pub fn map_targets(self, trees: Trees<'a>, mut map: impl FnMut(Label) -> Label) -> Self {
        match self {
            Stmt::Jump(target) => Stmt::Jump(map(target)),
            Stmt::Branch(test, yes, no) => Stmt::Branch(test, map(yes), map(no)),
            Stmt::Switch(e, cases, default) => {
                let cases = mapped(trees, cases, |case| Case { target: map(case.target), ..case });
                Stmt::Switch(e, cases, map(default))
            }
            Stmt::JumpTable(index, targets) => Stmt::JumpTable(index, mapped(trees, targets, map)),
            Stmt::JumpTo(address, targets) => Stmt::JumpTo(address, mapped(trees, targets, map)),
            _ => self,
        }
    }

    /// Replaces each outermost node of the operands for which `replace` has an answer.
    pub(crate) fn substitute(self, trees: Trees<'a>, mut replace: impl FnMut(Exp<'a>) -> Option<Exp<'a>>) -> Self {
        self.map_operands(trees, |operand| trees.substitute(operand, &mut replace))
    }

    pub(crate) fn reads(&self, var: Var) -> bool {
        let mut found = false;
        self.uses(|used| found |= used == var);
        found
    }

    pub(crate) fn defines(&self, var: Var) -> bool {
        let mut found = false;
        self.definitions(|defined| found |= defined == var);
        found
    }

    pub(crate) fn call_of(&self, name: Name) -> Option<&'a CallSite<'a>> {
        match *self {
            Stmt::Call(call) if call.callee.kind == ExpKind::Global(name, 0) => Some(call),
            _ => None,
        }
    }

    /// Whether it makes a volatile access.
    pub(crate) fn is_volatile(&self) -> bool {
        let mut is_volatile = match *self {
            Stmt::Store(_, _, access) => access.volatile,
            Stmt::CopyBytes(_, _, extent) | Stmt::ClearBytes(_, extent) => extent.volatile,
            _ => false,
        };
        self.operands(|operand| is_volatile |= operand.is_volatile());
        is_volatile
    }

    /// Calls `visit` on the address and the type of each load and store.
    pub(crate) fn accesses(&self, mut visit: impl FnMut(Exp<'a>, Ty)) {
        self.nodes(|node| {
            if let ExpKind::Load(address, _) = node.kind {
                visit(address, node.ty);
            }
        });
        if let Stmt::Store(address, value, _) = *self {
            visit(address, value.ty);
        }
    }

    /// Calls `visit` on each address that it reads or writes at.
    pub(crate) fn addresses(&self, mut visit: impl FnMut(Exp<'a>)) {
        self.accesses(|address, _| visit(address));
        if matches!(self, Stmt::CopyBytes(..) | Stmt::ClearBytes(..)) {
            self.operands(visit);
        }
    }

    pub(crate) fn is_exit(&self) -> bool {
        use Stmt::{Branch, Jump, JumpTable, JumpTo, Return, Switch, Unreachable};
        matches!(self, Jump(_) | Branch(..) | Switch(..) | JumpTable(..) | JumpTo(..) | Return(_) | Unreachable)
    }
}

impl<'a> Argument<'a> {
    pub fn operand(self) -> Exp<'a> {
        let (Argument::Scalar(e) | Argument::Aggregate(e, _) | Argument::ResultAddress(e)) = self;
        e
    }
}

fn mapped<'a, T: Copy>(trees: Trees<'a>, items: &[T], map: impl FnMut(T) -> T) -> &'a [T] {
    trees.list(&items.iter().copied().map(map).collect::<SmallVec<[T; 8]>>())
}

fn with_roles<'a>(
    trees: Trees<'a>,
    assembly: &InlineAssembly<'a>,
    mut map: impl FnMut(Role<'a>) -> Role<'a>,
) -> Stmt<'a> {
    let operands = mapped(trees, assembly.operands, |operand| AssemblyOperand { role: map(operand.role), ..operand });
    Stmt::Assembly(trees.one(InlineAssembly { operands, ..*assembly }))
}
