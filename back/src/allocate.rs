//! Gives each variable its LOCATION. Those that gain most from a register choose first, and take the one that saves the
//! most cycles and is free wherever they are live. At each step some registers may be kept free for REG_STAT.

use crate::ranges::Ranges;
use crate::routine::{Location, Origin, Routine, Storage};
use crate::wishes::Appraisal;
use cc68k_asm::Reg;
use cc68k_middle::tree::Ty;
use cc68k_middle::unit::{Slot, Var};
use index_vec::{IndexVec, index_vec};

/// The cycles of a move between registers.
const MOVE: f32 = 4.0;

/// Variables live in sixteen registers, in two banks that an appraisal may value differently. A set has a bit for each.
pub(crate) const BANKS: [u16; 2] = [0x00ff, 0xff00];

#[derive(Clone, Copy)]
pub(crate) struct RegisterFile {
    /// A call may change these.
    pub scratch: u16,
    pub unfit_for_bytes: u16,
}

pub(crate) struct Problem<'p, 'a> {
    pub file: RegisterFile,
    pub routine: &'p Routine<'a>,
    pub ranges: &'p Ranges,
    pub appraisals: &'p IndexVec<Var, Appraisal>,
    /// For each point and bank, how many registers must stay free.
    pub needs: Vec<[u8; 2]>,
    pub reserved: u16,
    /// The variables that are live in an early block.
    pub is_early: IndexVec<Var, bool>,
    /// The cycles of saving and restoring one more register.
    pub saving: f32,
}

impl<'p, 'a> Problem<'p, 'a> {
    pub fn new(
        file: RegisterFile,
        routine: &'p Routine<'a>,
        ranges: &'p Ranges,
        appraisals: &'p IndexVec<Var, Appraisal>,
        reserved: u16,
        saving: f32,
    ) -> Self {
        let mut is_early = index_vec![false; appraisals.len()];
        for placed in routine.blocks.iter().filter(|block| block.is_early).flat_map(|block| &block.steps) {
            placed.step.uses(|var| is_early[var] = true);
            placed.step.definitions().iter().for_each(|&var| is_early[var] = true);
        }
        Problem {
            file,
            routine,
            ranges,
            appraisals,
            needs: vec![[0, 0]; ranges.clobbers.len()],
            reserved,
            is_early,
            saving,
        }
    }
}

pub(crate) struct Allocation {
    pub locations: IndexVec<Var, Location>,
    /// For each point, the registers that hold variables.
    pub occupied: Vec<u16>,
    /// The registers that cost nothing more to use.
    pub paid_for: u16,
    /// The same, in the early blocks.
    pub paid_for_early: u16,
    /// The routine's, and those of the variables that got no register.
    pub slots: IndexVec<Slot, Storage>,
}

struct Allocator<'p, 'a> {
    problem: &'p Problem<'p, 'a>,
    allocation: Allocation,
    /// For each point, the registers that no further variable can have.
    blocked: Vec<u16>,
}

pub(crate) fn allocate(problem: &Problem) -> Allocation {
    let Problem { routine, ranges, appraisals, .. } = problem;
    let variables = &routine.variables.all;
    let allocation = Allocation {
        locations: index_vec![Location::Nowhere; variables.len()],
        occupied: vec![problem.reserved; ranges.clobbers.len()],
        paid_for: ranges.clobbers.iter().fold(problem.file.scratch, |all, clobbers| all | clobbers),
        paid_for_early: problem.file.scratch,
        slots: routine.variables.slots.clone(),
    };
    let blocked = ranges.clobbers.iter().map(|clobbers| clobbers | problem.reserved).collect();
    let mut allocator = Allocator { problem, allocation, blocked };
    (0..problem.needs.len()).for_each(|point| allocator.keep_needs_free(point));

    let mut is_read: IndexVec<Var, bool> = index_vec![false; variables.len()];
    routine.steps().for_each(|step| step.uses(|var| is_read[var] = true));
    let mut queue = Vec::new();
    for (var, variable) in variables.iter_enumerated() {
        match variable.origin {
            Origin::Fixed(register) => allocator.assign(var, register),
            origin if is_read[var] || matches!(origin, Origin::Constant(_)) => {
                let length: usize = ranges.of[var].iter().map(|range| range.len()).sum();
                queue.push((appraisals[var].best_gain() / (length as f32).sqrt().sqrt(), var));
            }
            _ => {}
        }
    }
    queue.sort_by(|(one, _), (other, _)| other.total_cmp(one));
    queue.retain(|&(_, var)| allocator.best_register(var).map(|register| allocator.assign(var, register)).is_none());
    // A register that one variable could not pay for may have been paid for since.
    queue.retain(|&(_, var)| allocator.best_register(var).map(|register| allocator.assign(var, register)).is_none());
    allocator.place_in_frame(queue.into_iter().map(|(_, var)| var));
    allocator.allocation
}

impl Allocator<'_, '_> {
    fn keep_needs_free(&mut self, point: usize) {
        for (bank, need) in BANKS.into_iter().zip(self.problem.needs[point]) {
            if need > 0 && (bank & !self.allocation.occupied[point]).count_ones() <= need.into() {
                self.blocked[point] |= bank;
            }
        }
    }

    fn assign(&mut self, var: Var, register: Reg) {
        self.allocation.locations[var] = Location::Register(register);
        self.allocation.paid_for |= 1 << register.0;
        self.allocation.paid_for_early |= u16::from(self.problem.is_early[var]) << register.0;
        for point in self.problem.ranges.of[var].iter().cloned().flatten() {
            self.allocation.occupied[point] |= 1 << register.0;
            self.blocked[point] |= 1 << register.0;
            if self.problem.needs[point] != [0, 0] {
                self.keep_needs_free(point);
            }
        }
    }

    fn free_for(&self, var: Var) -> u16 {
        let unfit =
            if self.problem.routine.variables.ty(var) == Ty::I8 { self.problem.file.unfit_for_bytes } else { 0 };
        let ranges = self.problem.ranges.of[var].iter();
        !ranges.fold(unfit, |all, range| self.blocked[range.clone()].iter().fold(all, |all, blocked| all | blocked))
    }

    fn best_register(&self, var: Var) -> Option<Reg> {
        let Problem { appraisals, ranges, saving, .. } = self.problem;
        let free = self.free_for(var);
        if free == 0 {
            return None;
        }
        let mut scores: [f32; 16] = std::array::from_fn(|register| appraisals[var].gains[register / 8]);
        let mut favour = |registers: u16, by: f32| {
            scores
                .iter_mut()
                .enumerate()
                .filter(|(register, _)| registers >> register & 1 != 0)
                .for_each(|(_, score)| *score += by);
        };
        if self.problem.is_early[var] {
            favour(!self.allocation.paid_for_early, -saving);
            // There is no frame yet to hold it.
            favour(
                !0,
                if matches!(self.problem.routine.variables.all[var].origin, Origin::Program) {
                    2.0 * saving
                } else {
                    0.0
                },
            );
        } else {
            favour(!self.allocation.paid_for, -saving);
        }
        let register_of =
            |var| if let Location::Register(register) = self.allocation.locations[var] { 1 << register.0 } else { 0 };
        for &(partner, weight) in appraisals[var].partners.iter().take(MOST_PARTNERS) {
            match register_of(partner) {
                0 if ranges.overlap(var, partner) => {}
                // The partner is still to choose: leave it a way to follow, and to join its own partners.
                0 => {
                    let [data, address] = appraisals[partner].gains;
                    let possible =
                        self.free_for(partner) & if data == address { !0 } else { BANKS[usize::from(address > data)] };
                    favour(possible, weight * MOVE * 0.9);
                    for &(next, onward) in appraisals[partner].partners.iter().take(MOST_PARTNERS) {
                        favour(register_of(next) & possible, weight.min(onward) * MOVE * 0.5);
                    }
                }
                register => favour(register, weight * MOVE),
            }
        }
        let candidates = (0..16).rev().filter(|&register| free >> register & 1 != 0 && scores[register] > 0.0);
        // Of equals, a scratch register leaves the others to the variables that live across calls.
        let rank = |&register: &usize| (scores[register], self.problem.file.scratch >> register & 1);
        candidates
            .max_by(|one, other| rank(one).partial_cmp(&rank(other)).unwrap_or(std::cmp::Ordering::Equal))
            .map(|it| Reg(it as u8))
    }

    /// Partners share a slot where they can, which saves the move between them.
    fn place_in_frame(&mut self, spilled: impl Iterator<Item = Var>) {
        let Problem { routine, ranges, appraisals, .. } = self.problem;
        let Allocation { locations, slots, .. } = &mut self.allocation;
        let mut tenants: IndexVec<Slot, Vec<Var>> = index_vec![Vec::new(); slots.len()];
        let (arguments, others): (Vec<_>, Vec<_>) =
            spilled.partition(|&var| matches!(routine.variables.all[var].origin, Origin::Argument(_)));
        for var in arguments.into_iter().chain(others) {
            let size = routine.variables.ty(var).bytes();
            let mut shared = appraisals[var].partners.iter().take(MOST_PARTNERS).filter_map(|&(partner, _)| {
                match locations[partner] {
                    Location::Frame(slot) if slots[slot].size == size && tenants[slot].len() < MOST_PARTNERS => {
                        Some(slot)
                    }
                    _ => None,
                }
            });
            let slot = match routine.variables.all[var].origin {
                Origin::Constant(_) => continue,
                Origin::Argument(slot) => slot,
                _ if let Some(slot) = shared.find(|&slot| tenants[slot].iter().all(|&it| !ranges.overlap(var, it))) => {
                    slot
                }
                _ => {
                    tenants.push(Vec::new());
                    slots.push(Storage { size, align: size, argument_offset: None })
                }
            };
            tenants[slot].push(var);
            locations[var] = Location::Frame(slot);
        }
    }
}

/// Keeps the cost linear where one variable is copied to very many.
const MOST_PARTNERS: usize = 16;
