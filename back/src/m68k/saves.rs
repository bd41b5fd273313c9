//! Which registers a function must give back as it found them, and what that costs.

use super::registers::{FRAME_POINTER, SCRATCH, STACK_POINTER, set_of};
use crate::Options;
use crate::routine::{Origin, Routine};
use crate::step::Step;
use cc68k_asm::Reg;
use cc68k_middle::Level;
use cc68k_middle::flow::Graph;
use cc68k_middle::unit::{Function, Var};

/// The cycles of saving and restoring a register, and what stands for its bytes.
const SAVING: f32 = 17.0;
const SAVING_FOR_SIZE: f32 = 6.0;
/// A function leaves the saving of so many registers to its callers at most, so that they keep some for themselves.
const MOST_LEFT_TO_CALLERS: u32 = 5;

#[derive(Clone, Copy)]
pub(super) struct Duties {
    /// The registers that hold no variables.
    pub reserved: u16,
    pub has_pointer: bool,
    pub cost_of_one: f32,
    kept: u16,
    callers_may_save: bool,
}

pub(super) fn sets(routine: &Routine, register: Reg) -> bool {
    let is_it = |&var: &Var| matches!(routine.variables.all[var].origin, Origin::Fixed(it) if it == register);
    routine.steps().any(|step| step.clobbers() >> register.0 & 1 != 0 || step.definitions().iter().any(is_it))
}

impl Duties {
    pub fn new(function: &Function<Graph>, routine: &Routine, options: &Options, callers_may_save: bool) -> Duties {
        let sets = |register| sets(routine, register);
        let is_pointer_free = || !sets(Reg::A6) && !options.fixed_registers.contains(&Reg::A6);
        let has_pointer = sets(Reg::SP) || options.links_frames && is_pointer_free();
        let reserved = STACK_POINTER | set_of(&options.fixed_registers) | if has_pointer { FRAME_POINTER } else { 0 };
        let kept = if function.interrupt { !reserved } else { !SCRATCH & !reserved };
        let cost_of_one = if options.level == Level::Os { SAVING_FOR_SIZE } else { SAVING };
        match routine.steps().any(|step| matches!(step, Step::Leave(..))) {
            true => Duties { reserved, has_pointer, cost_of_one, kept, callers_may_save },
            false => Duties { reserved, has_pointer, cost_of_one: 0.0, kept: 0, callers_may_save },
        }
    }

    /// Those to save, of the registers that the function changes.
    pub fn to_save(self, changed: u16) -> u16 {
        let kept = changed & self.kept;
        if self.callers_may_save && kept.count_ones() <= MOST_LEFT_TO_CALLERS { 0 } else { kept }
    }

    /// What a caller loses. It loses nothing to a function that never returns.
    pub fn clobbers(self, changed: u16, saved: u16) -> u16 {
        if self.kept == 0 { 0 } else { changed & !saved & !self.reserved }
    }
}
