//! Runs one block on what is known, and gives back the statements that must wait for run time.
//!
//! A known value needs no statement. Stores, calls and volatile accesses all stay, in their order.

use super::control::Control;
use super::state::{Known, Location, State};
use crate::Pos;
use crate::analysis::alias::{Aliases, Origin, Place};
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Located;
use crate::nodes::Leaf;
use crate::tidy::only_target;
use crate::tree::{CallSite, Exp, ExpKind, ExpNode, Extent, Relation, Stmt};
use crate::unit::Label;

/// A local array is cleared in pieces of this size, which the optimiser can turn into variables.
const PIECE: u32 = 32;
const LARGEST_IN_PIECES: u32 = 1024;

pub(super) struct Evaluator<'e, 'a, 'g> {
    pub code: &'e Code<'a>,
    pub context: Context<'a, 'g>,
    pub aliases: &'e Aliases<'g>,
    pub control: &'e mut Control,
    pub state: State,
    pub residue: Vec<Located<'a>>,
}

pub(super) enum Ending<'a> {
    Exit(Stmt<'a>),
    /// The call with this index is to be unfolded first.
    Call(usize),
}

impl<'a> Evaluator<'_, 'a, '_> {
    /// `unfolds` sees each call as it is written and as it is evaluated.
    pub fn block(&mut self, label: Label, mut unfolds: impl FnMut(&CallSite<'a>, &CallSite<'a>) -> bool) -> Ending<'a> {
        let block = &self.code.body.blocks[label];
        for (index, &Located { statement, at }) in block.statements.iter().enumerate() {
            let mut sources = Vec::new();
            let evaluated = statement.map_operands(self.context.trees, |operand| {
                sources.clear();
                self.value(operand, &mut sources)
            });
            if matches!((statement, evaluated), (Stmt::Call(written), Stmt::Call(call)) if unfolds(written, call)) {
                return Ending::Call(index);
            }
            self.carry_out(&statement, evaluated, &sources, at);
        }
        let mut sources = Vec::new();
        let exit = block.exit.statement.map_operands(self.context.trees, |operand| self.value(operand, &mut sources));
        let target = self.decided(exit).inspect(|_| self.control.note_test(&sources));
        Ending::Exit(target.map_or(exit, Stmt::Jump))
    }

    fn decided(&self, exit: Stmt) -> Option<Label> {
        let Stmt::JumpTo(address, targets) = exit else { return only_target(exit) };
        let is_this = |&(name, _): &(_, Label)| address.kind == ExpKind::Global(name, 0);
        self.code.named_labels.iter().position(is_this).map(|index| targets[index])
    }

    /// `sources` are the locations that its last operand was computed from.
    fn carry_out(&mut self, written: &Stmt<'a>, evaluated: Stmt<'a>, sources: &[Location], at: Pos) {
        match evaluated {
            Stmt::Set(var, value) => {
                // A value may be unknown only because its sources have not yet been found worth keeping apart.
                self.control.note_assignment(Location::Var(var), sources, at);
                if let Some(known) = Known::of(value) {
                    return self.state.set(Location::Var(var), Some(known));
                }
            }
            Stmt::Store(address, value, access) if let ExpKind::Local(slot, offset) = address.kind => {
                self.note_address(written);
                let known = Known::of(value).filter(|_| !access.volatile);
                self.control.note_assignment(Location::Cell(slot, offset), sources, at);
                self.state.write(slot, offset, value.ty.bytes() as i32, known);
            }
            Stmt::ClearBytes(to, extent)
                if let ExpKind::Local(slot, offset) = to.kind
                    && !extent.volatile =>
            {
                self.state.write(slot, offset, extent.size as i32, Some(Known::Zeros(extent.size as i32)));
                let piece = if extent.size <= LARGEST_IN_PIECES { PIECE } else { extent.size };
                return self.residue.extend((0..extent.size).step_by(piece as usize).map(|start| {
                    let extent = Extent { size: piece.min(extent.size - start), ..extent };
                    Located { statement: Stmt::ClearBytes(self.context.trees.plus(to, start.into()), extent), at }
                }));
            }
            Stmt::CopyBytes(to, _, extent) if let ExpKind::Local(slot, offset) = to.kind => {
                self.note_address(written);
                self.state.write(slot, offset, extent.size as i32, None);
            }
            Stmt::Store(address, ..) if matches!(address.kind, ExpKind::Global(..)) => {}
            _ => self.forget_writes(written),
        }
        evaluated.definitions(|var| self.state.set(Location::Var(var), None));
        self.residue.push(Located { statement: evaluated, at });
    }

    /// What addresses a part of the frame is worth keeping known.
    fn note_address(&mut self, written: &Stmt<'a>) {
        if let Stmt::Store(address, ..) | Stmt::CopyBytes(address, ..) = written {
            address.vars(|var| self.control.note_address(Location::Var(var)));
        }
    }

    fn forget_writes(&mut self, written: &Stmt<'a>) {
        let Some(touch) = self.aliases.written(written) else { return };
        self.state.0.retain(|&location, known| {
            let Location::Cell(slot, offset) = location else { return true };
            let (origin, base) = (Origin::Frame(slot), Some(Leaf::Local(slot, 0)));
            !self
                .aliases
                .may_overlap(touch, Place { origin, base, offset: offset.into(), size: known.size() as u32, class: 0 })
        });
    }

    fn value(&mut self, e: Exp<'a>, sources: &mut Vec<Location>) -> Exp<'a> {
        let trees = self.context.trees;
        match e.kind {
            ExpKind::Var(var) => {
                sources.push(Location::Var(var));
                self.state.0.get(&Location::Var(var)).and_then(|known| known.to_exp(trees)).unwrap_or(e)
            }
            ExpKind::Load(address, access) => {
                let mut steering = Vec::new();
                let address = self.value(address, &mut steering);
                let known = match address.kind {
                    _ if access.volatile => None,
                    ExpKind::Local(slot, offset) => {
                        sources.push(Location::Cell(slot, offset));
                        self.state.read(slot, offset, e.ty).and_then(|known| known.to_exp(trees))
                    }
                    _ => self.context.program.constant_at(address, e.ty, self.context),
                };
                if known.is_some() || matches!(address.kind, ExpKind::Local(..)) {
                    steering.into_iter().for_each(|location| self.control.note_address(location));
                }
                known.unwrap_or_else(|| trees.load(e.ty, address, access))
            }
            _ if e.is_leaf() => e,
            kind => {
                let node = ExpNode::new(e.ty, kind.map(|child| self.value(child, sources)));
                self.compared_addresses(node).unwrap_or_else(|| trees.folded(node))
            }
        }
    }

    /// An object is not at address zero, and a place inside it is in no other object.
    fn compared_addresses(&self, node: ExpNode<'a>) -> Option<Exp<'a>> {
        let ExpKind::Compare(relation @ (Relation::Eq | Relation::Ne), a, b) = node.kind else { return None };
        let object = |e: Exp| match e.kind {
            ExpKind::Const(0) => Some(Origin::Unknown),
            ExpKind::Local(slot, offset) => {
                (0..self.code.slots[slot].size as i32).contains(&offset).then_some(Origin::Frame(slot))
            }
            ExpKind::Global(name, offset) => {
                let object = self.context.program.object(name).filter(|_| !self.context.program.has_alias(name))?;
                (0..object.size as i32).contains(&offset).then_some(Origin::Static(name))
            }
            _ => None,
        };
        (object(a)? != object(b)?).then(|| self.context.trees.constant(node.ty, (relation == Relation::Ne).into()))
    }
}
