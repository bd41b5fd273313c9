//! What the rules may ask about the place of the step that they cover.

use super::code::Line;
use super::effects::Live;
use super::operands::Serves;
use super::registers::SCRATCH;
use super::signatures::Signatures;
use crate::frame::{Layout, Shape};
use crate::routine::{Location, Origin, Variables};
use crate::step::{Transfer, variables_in};
use cc68k_asm::{Instruction, Reg, Symbol, Value};
use cc68k_middle::tree::{Exp, ExpKind, Ty};
use cc68k_middle::unit::{Label, Slot, Var};
use index_vec::IndexVec;
use smallvec::SmallVec;
use std::cell::Cell;

pub(crate) struct Site<'a, 'g> {
    pub signatures: &'g Signatures,
    pub variables: &'g Variables<'a>,
    pub locations: &'g IndexVec<Var, Location>,
    pub layout: &'g Layout,
    pub shape: Shape,
    /// Set when an answer depends on which registers are saved, which is known only once all steps are covered.
    pub asked_for_shape: Cell<bool>,
    /// The bytes of the named parameters on the stack.
    pub named_bytes: u32,
    /// A word may not span the function.
    pub is_far: bool,
    /// Each block's place in the layout, and that of the step's own.
    pub positions: &'g IndexVec<Label, usize>,
    pub position: usize,
    pub is_early: bool,
    pub wants_speed: bool,
    pub is_68020: bool,
    pub stacked: u32,
    pub residents: &'g [Var],
}

impl<'a> Site<'a, '_> {
    pub fn location(&self, var: Var) -> Location {
        self.locations[var]
    }

    pub fn register(&self, var: Var) -> Option<Reg> {
        if let Location::Register(register) = self.locations[var] { Some(register) } else { None }
    }

    /// Once for each use.
    pub fn registers_in(&self, tree: Exp) -> SmallVec<[Reg; 4]> {
        let mut registers = SmallVec::new();
        variables_in(tree, &mut |var| registers.extend(self.register(var)));
        registers
    }

    pub fn is_next(&self, label: Label) -> bool {
        self.positions[label] == self.position + 1
    }

    /// The place in the layout of a block that a branch would go back to.
    pub fn place_behind(&self, label: Symbol) -> Option<usize> {
        let Symbol::Local(number) = label else { return None };
        self.positions.get(Label::from_raw(number)).copied().filter(|&place| place <= self.position)
    }

    pub fn frame(&self) -> Shape {
        self.asked_for_shape.set(true);
        if self.is_early { self.shape.unopened() } else { self.shape }
    }

    pub fn slot(&self, slot: Slot) -> (Reg, i32) {
        let shape = if self.layout.depends_on_shape(slot, self.shape) { self.frame() } else { self.shape };
        self.layout.address(slot, shape, self.stacked)
    }

    pub fn variadic_arguments(&self) -> (Reg, i32) {
        self.frame().argument(self.named_bytes, self.stacked)
    }

    /// Whether the variable has the slot that the value lies in.
    pub fn is_same_memory(&self, variable: Exp, value: Exp) -> bool {
        let slot = |e: Exp| match e.kind {
            ExpKind::Var(var) if let Location::Frame(slot) = self.locations[var] => Some(slot),
            _ => None,
        };
        let loaded = match value.kind {
            ExpKind::Load(address, _) if let ExpKind::Local(slot, 0) = address.kind => Some(slot),
            _ => slot(value),
        };
        loaded.is_some() && loaded == slot(variable)
    }

    fn resident_values(&self) -> impl Iterator<Item = (Value, Ty, Reg)> {
        self.residents.iter().filter_map(|&var| match self.variables.all[var].origin {
            Origin::Constant(constant) => Some((constant.serve(), constant.ty, self.register(var)?)),
            _ => None,
        })
    }

    pub fn register_with(&self, constant: Exp) -> Option<Reg> {
        let mut equal = self
            .resident_values()
            .filter(|&(value, ty, _)| value == constant.serve() && ty.bits() >= constant.ty.bits());
        equal.next().map(|(.., register)| register)
    }

    /// An address register that holds an address near this one, and the distance.
    pub fn register_near(&self, address: Exp, offset: i32) -> Option<(Reg, i32)> {
        let wanted: Value = address.serve();
        let bases = self
            .resident_values()
            .filter(|&(value, ty, it)| value.symbol == wanted.symbol && ty == Ty::I32 && it.is_address());
        let distances =
            bases.map(|(value, _, register)| (register, wanted.offset.wrapping_add(offset).wrapping_sub(value.offset)));
        distances.filter(|&(_, distance)| i16::try_from(distance).is_ok()).min_by_key(|(_, distance)| distance.abs())
    }

    /// The parts of registers that hold the variables.
    pub fn parts(&self, variables: &[Var]) -> Live {
        let parts =
            variables.iter().filter_map(|&var| Some(Live::part(self.register(var)?, self.variables.ty(var).serve())));
        parts.fold(Live::NOTHING, |all, part| all | part)
    }

    fn changed_by(&self, transfer: Transfer) -> Live {
        Live::whole(transfer.clobbers | self.parts(transfer.outputs).registers()) | Live::FLAGS
    }

    pub fn call(&self, instruction: Instruction, transfer: Transfer) -> Line<'a> {
        Line::Transfer(instruction, self.parts(transfer.inputs), self.changed_by(transfer))
    }

    pub fn text(&self, text: &'a str, transfer: Transfer) -> Line<'a> {
        Line::Text(text, Live::whole(self.parts(transfer.inputs).registers()), self.changed_by(transfer))
    }

    pub fn exit(&self, instruction: Instruction, variables: &[Var]) -> Line<'a> {
        let kept = if self.shape.is_interrupt { !0 } else { !SCRATCH };
        Line::Transfer(instruction, self.parts(variables) | Live::whole(kept), Live::NOTHING)
    }
}
