//! The register file, and REG_STAT: who holds each register during one step.

use super::operands::{members, registers_of};
use super::selector::{Bank, Destination};
use crate::allocate::RegisterFile;
use cc68k_asm::{Operand, Reg};

/// The data and the address registers.
pub(crate) use crate::allocate::BANKS;
pub(crate) const FILE: RegisterFile = RegisterFile { scratch: SCRATCH, unfit_for_bytes: BANKS[1] };
/// A call may change these.
pub(crate) const SCRATCH: u16 = 0x0303;
pub(crate) const STACK_POINTER: u16 = 1 << Reg::SP.0;
pub(crate) const FRAME_POINTER: u16 = 1 << Reg::A6.0;
pub(crate) const RESULTS: [Reg; 2] = [Reg::D0, Reg::D1];

/// The count of a register whose value outlives the step.
const PINNED: u8 = u8::MAX;

pub(crate) fn set_of(registers: &[Reg]) -> u16 {
    registers.iter().fold(0, |set, register| set | 1 << register.0)
}

impl Bank {
    pub fn has(self, register: Reg) -> bool {
        BANKS[self as usize] >> register.0 & 1 != 0
    }
}

/// In the units of the code's cost.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Costs {
    /// Of saving one more register for the caller.
    pub saving: u32,
    /// For each bank, of taking a register away from a variable.
    pub shortage: [u32; 2],
}

/// A variable that dies in the step has one holder for each use, so its last user may overwrite it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct RegStat {
    holders: [u8; 16],
    pub free: u16,
    /// Handed out last, because the step's result is wanted there.
    spared: u16,
    /// The registers that cost nothing more to use.
    pub paid_for: u16,
    costs: Costs,
    strain: u32,
    /// For each bank, how many more registers the step would have needed.
    pub shortage: [u8; 2],
}

impl RegStat {
    pub fn new(pinned: u16, spared: u16, paid_for: u16, costs: Costs) -> RegStat {
        let holders = std::array::from_fn(|register| if pinned >> register & 1 != 0 { PINNED } else { 0 });
        RegStat { holders, free: !pinned, spared, paid_for, costs, ..RegStat::default() }
    }

    /// What the registers taken so far add to the cost of the code.
    pub fn strain(&self) -> u32 {
        self.strain
    }

    pub fn has_free(&self, bank: Bank) -> bool {
        self.free & BANKS[bank as usize] != 0
    }

    pub fn has_one_holder(&self, register: Reg) -> bool {
        self.holders[usize::from(register.0)] == 1
    }

    pub fn hold(&mut self, register: Reg) {
        let holders = &mut self.holders[usize::from(register.0)];
        *holders = holders.saturating_add(1);
        self.free &= !(1 << register.0);
    }

    /// With none free, it notes the shortage and answers all the same. The allocator then makes room, and the step is
    /// covered anew.
    pub fn take(&mut self, bank: Bank, destination: Destination) -> Reg {
        let wanted = match destination {
            Destination::Anywhere => 0,
            Destination::Prefer(register) | Destination::Exactly(register) => 1 << register.0,
        };
        let free = self.free & BANKS[bank as usize];
        let choices = [wanted, SCRATCH & !self.spared, self.paid_for & !self.spared, self.paid_for, !0];
        let Some(register) = choices.into_iter().find_map(|choice| members(choice & free).next()) else {
            self.shortage[bank as usize] = 1;
            self.strain += self.costs.shortage[bank as usize];
            let register = Reg(8 * bank as u8);
            self.hold(register);
            return register;
        };
        if self.paid_for >> register.0 & 1 == 0 {
            self.paid_for |= 1 << register.0;
            self.strain += self.costs.saving;
        }
        self.hold(register);
        register
    }

    pub fn release(&mut self, operand: Operand) {
        self.release_all(registers_of(operand).into_iter().flatten());
    }

    pub fn release_all(&mut self, registers: impl IntoIterator<Item = Reg>) {
        for register in registers {
            let holders = &mut self.holders[usize::from(register.0)];
            if *holders != PINNED {
                *holders = holders.saturating_sub(1);
                self.free |= u16::from(*holders == 0) << register.0;
            }
        }
    }
}
