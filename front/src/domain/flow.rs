//! What the warnings need to know of the paths through a function.

use cc68k_middle::Pos;
use cc68k_middle::tree::{Argument, Exp, ExpKind, Role, Stmt};
use cc68k_middle::unit::{Label, Name, Slot};

use super::Frame;
use crate::{Diagnostics, Warning};

/// How many doubtful variables of one function are followed, since each takes a walk of its own.
const MOST_SUSPECTS: usize = 32;

#[derive(Default)]
pub struct Flow {
    pub reaches_end: bool,
    /// Reads that no store can come before.
    pub unset_reads: Vec<(Name, Pos)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Read(Slot, Pos),
    /// A store, or any other use of the address.
    Write(Slot),
    /// May go to the label, or on.
    Fork(Label),
    Stop,
}

struct Paths {
    steps: Vec<Step>,
    /// The step at each label.
    marks: Vec<usize>,
    at: Pos,
}

pub fn flow_of(body: Stmt, frame: &Frame, diagnostics: &Diagnostics) -> Flow {
    if !diagnostics.may_show(Warning::ReturnType) && !diagnostics.may_show(Warning::Uninitialized)
        || diagnostics.has_errors()
    {
        return Flow::default();
    }
    let mut paths = Paths { steps: Vec::new(), marks: vec![usize::MAX; frame.label_count], at: Pos::default() };
    paths.statement(&body);

    let mut is_new = vec![false; frame.slots.len()];
    frame.watched.iter().for_each(|slot| is_new[slot.index()] = true);
    let mut first_use = |slot: Slot| is_new.get_mut(slot.index()).is_some_and(std::mem::take);
    let suspects = paths.steps.iter().enumerate().filter_map(|(index, &step)| match step {
        Step::Read(slot, at) => first_use(slot).then_some((index, slot, at)),
        Step::Write(slot) => {
            first_use(slot);
            None
        }
        _ => None,
    });
    let certain = suspects.take(MOST_SUSPECTS).filter(|&(index, slot, _)| {
        let reached = paths.reached_before(index);
        reached[index] && !paths.steps.iter().zip(reached).any(|(&step, reached)| reached && step == Step::Write(slot))
    });
    let unset_reads = certain.filter_map(|(_, slot, at)| Some((frame.slots[slot.index()].name?, at))).collect();
    Flow { reaches_end: paths.reached_before(paths.steps.len())[paths.steps.len()], unset_reads }
}

impl Paths {
    /// The steps that can be reached without going beyond `barrier`. The end counts as one.
    fn reached_before(&self, barrier: usize) -> Vec<bool> {
        let (mut reached, mut work) = (vec![false; self.steps.len() + 1], vec![0]);
        while let Some(index) = work.pop() {
            if reached.get_mut(index).is_none_or(|seen| std::mem::replace(seen, true)) || index == barrier {
                continue;
            }
            match self.steps.get(index) {
                Some(&Step::Fork(label)) => work.extend(self.marks.get(label.index()).into_iter().chain(&[index + 1])),
                Some(Step::Stop) | None => {}
                Some(_) => work.push(index + 1),
            }
        }
        reached
    }

    fn mark(&mut self, label: Label) {
        if let Some(mark) = self.marks.get_mut(label.index()) {
            *mark = self.steps.len();
        }
    }

    /// Steps that a run may skip.
    fn optional(&mut self, exp: Exp) {
        let end = Label::new(self.marks.len());
        self.marks.push(usize::MAX);
        self.steps.push(Step::Fork(end));
        self.expression(exp);
        self.mark(end);
    }

    fn expression(&mut self, exp: Exp) {
        match exp.kind {
            ExpKind::Load(address, access) if !access.volatile => match address.kind {
                ExpKind::Local(slot, _) => self.steps.push(Step::Read(slot, self.at)),
                _ => self.expression(address),
            },
            ExpKind::Local(slot, _) => self.steps.push(Step::Write(slot)),
            ExpKind::Sequence(first, value) => {
                self.statement(first);
                self.expression(value);
            }
            ExpKind::Select(test, yes, no) => {
                self.expression(test);
                self.optional(yes);
                self.optional(no);
            }
            ExpKind::AndAlso(first, second) | ExpKind::OrElse(first, second) => {
                self.expression(first);
                self.optional(second);
            }
            kind => kind.children(|child| self.expression(child)),
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        match *statement {
            Stmt::Block(statements) => statements.iter().for_each(|statement| self.statement(statement)),
            Stmt::At(at) => self.at = at,
            Stmt::Mark(label) => self.mark(label),
            Stmt::Discard(exp) if matches!(exp.kind, ExpKind::Load(address, _) if matches!(address.kind, ExpKind::Local(..))) =>
                {}
            Stmt::Set(_, exp) | Stmt::Discard(exp) | Stmt::ClearBytes(exp, _) | Stmt::Allocate(_, exp) => {
                self.expression(exp)
            }
            Stmt::Store(to, from, _) | Stmt::CopyBytes(to, from, _) => {
                [from, to].into_iter().for_each(|exp| self.expression(exp))
            }
            Stmt::SaveStack(_) | Stmt::RestoreStack(_) => {}
            Stmt::Call(site) => {
                self.expression(site.callee);
                for &(Argument::Scalar(exp) | Argument::Aggregate(exp, _) | Argument::ResultAddress(exp)) in
                    site.arguments
                {
                    self.expression(exp);
                }
            }
            Stmt::Assembly(code) => {
                for operand in code.operands {
                    if let Role::InMemory(address) = operand.role {
                        self.expression(address);
                    }
                }
            }
            Stmt::Branch(test, yes, no) if let ExpKind::Const(value) = test.kind => {
                self.statement(&Stmt::Jump(if value != 0 { yes } else { no }));
            }
            Stmt::Branch(exp, ..) | Stmt::Switch(exp, ..) | Stmt::JumpTable(exp, _) | Stmt::JumpTo(exp, _) => {
                self.expression(exp);
                self.leave(statement);
            }
            Stmt::Return(values) => {
                values.iter().for_each(|value| self.expression(value));
                self.leave(statement);
            }
            Stmt::Jump(_) | Stmt::Unreachable => self.leave(statement),
        }
    }

    fn leave(&mut self, exit: &Stmt) {
        exit.targets(|label| self.steps.push(Step::Fork(label)));
        self.steps.push(Step::Stop);
    }
}
