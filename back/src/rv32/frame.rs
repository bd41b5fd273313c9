//! The frame, from the stack pointer up: arguments for calls, saved registers, slots, and in a variadic function the
//! argument registers, which then lie just below the arguments that came on the stack.

use super::registers::{ARGUMENT_REGISTERS, FILE, FRAME_POINTER, RETURN_ADDRESS};
use super::selector::Operand;
use crate::allocate::Allocation;
use crate::m68k::operands::members;
use crate::routine::{Location, Routine};
use cc68k_asm::{Reg, Symbol};
use cc68k_middle::Pos;
use cc68k_middle::flow::Graph;
use cc68k_middle::tree::Stmt;
use cc68k_middle::unit::{Function, Label, Parameter, Slot, Var};
use index_vec::{IndexVec, index_vec};

const STACK_ALIGN: u32 = 16;
const IN_REGISTERS: u32 = 4 * ARGUMENT_REGISTERS as u32;

#[derive(Default)]
pub(crate) struct Needs {
    /// One for each word.
    pub parameters: Vec<Var>,
    pub outgoing: u32,
    is_variadic: bool,
    calls: bool,
    has_pointer: bool,
}

impl Needs {
    pub fn of(function: &Function<Graph>) -> Needs {
        let parameters = function.parameters.iter().filter_map(|&parameter| match parameter {
            Parameter::Scalar(var) | Parameter::ResultAddress(var) => Some(var),
            Parameter::Aggregate(_) => None,
        });
        let mut needs = Needs { parameters: parameters.collect(), is_variadic: function.variadic, ..Needs::default() };
        for located in function.body.blocks.iter().flat_map(|block| &block.statements) {
            needs.calls |= matches!(located.statement, Stmt::Call(_) | Stmt::Assembly(_));
            needs.has_pointer |= matches!(located.statement, Stmt::Allocate(..) | Stmt::RestoreStack(_));
            if let Stmt::Call(site) = located.statement {
                let stacked = (4 * site.arguments.len() as u32).saturating_sub(IN_REGISTERS);
                needs.outgoing = needs.outgoing.max(stacked.next_multiple_of(STACK_ALIGN));
            }
        }
        needs
    }

    pub fn reserved(&self) -> u16 {
        1 << Reg::SP.0 | u16::from(self.has_pointer) << FRAME_POINTER.0
    }
}

/// What the grammar knows of the function, and of the step under way.
pub(crate) struct Site<'g> {
    pub block: Label,
    pub at: Pos,
    pub size: i32,
    needs: &'g Needs,
    allocation: &'g Allocation,
    saved: Vec<Operand>,
    offsets: IndexVec<Slot, i32>,
    first_label: u32,
}

impl<'g> Site<'g> {
    pub fn new(routine: &Routine, allocation: &'g Allocation, needs: &'g Needs, first_label: u32) -> Option<Site<'g>> {
        let kept = (allocation.paid_for | needs.reserved()) & !FILE.scratch & !(1 << Reg::SP.0);
        let mut saved: Vec<_> = members(kept).map(Operand::from).collect();
        saved.extend(needs.calls.then_some(Operand::Register(RETURN_ADDRESS)));
        let (slots, mut top) = (&allocation.slots, needs.outgoing + 4 * saved.len() as u32);
        let mut offsets = index_vec![0; slots.len()];
        for slot in routine.slots_in_use(slots, &allocation.locations) {
            offsets[slot] = top.next_multiple_of(slots[slot].align.max(1)) as i32;
            top = (offsets[slot] as u32).checked_add(slots[slot].size).filter(|&top| top < 1 << 30)?;
        }
        let size = (top.next_multiple_of(STACK_ALIGN) + if needs.is_variadic { IN_REGISTERS } else { 0 }) as i32;
        for (offset, slot) in offsets.iter_mut().zip(slots) {
            *offset = slot.argument_offset.map_or(*offset, |above| size + above as i32 - IN_REGISTERS as i32);
        }
        Some(Site { block: Label::new(0), at: Pos::default(), size, needs, allocation, saved, offsets, first_label })
    }

    pub fn location(&self, var: Var) -> Location {
        self.allocation.locations[var]
    }

    pub fn base(&self) -> Operand {
        Operand::from(if self.needs.has_pointer { FRAME_POINTER } else { Reg::SP })
    }

    pub fn offset(&self, slot: Slot) -> i32 {
        self.offsets[slot]
    }

    pub fn variadic_offset(&self) -> i32 {
        self.size - IN_REGISTERS as i32 + 4 * self.needs.parameters.len() as i32
    }

    pub fn saved(&self) -> Vec<(Operand, i32)> {
        self.saved.iter().copied().zip((self.needs.outgoing as i32..).step_by(4)).collect()
    }

    pub fn unnamed_arguments(&self) -> Vec<(Operand, i32)> {
        let registers = (self.needs.parameters.len()..ARGUMENT_REGISTERS).filter(|_| self.needs.is_variadic);
        registers.map(|index| Operand::from(Reg(index as u8))).zip((self.variadic_offset()..).step_by(4)).collect()
    }

    pub fn symbol(&self, label: Label) -> Symbol {
        Symbol::Local(self.first_label + label.raw())
    }

    pub fn is_next(&self, label: Label) -> bool {
        label == self.block + 1
    }
}
