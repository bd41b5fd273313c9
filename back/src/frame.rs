//! Where each slot lies in the frame.

use crate::routine::{Location, Routine, Storage};
use cc68k_asm::Reg;
use cc68k_middle::tree::ExpKind;
use cc68k_middle::unit::{Slot, Var};
use index_vec::{IndexVec, index_vec};

const POINTER: u32 = 4;
const STACK_ALIGN: u32 = 2;

/// What the prologue builds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Shape {
    pub locals: u32,
    /// Saved on entry, for the early blocks.
    pub saved_early: u16,
    /// Saved when the frame is opened.
    pub saved: u16,
    pub has_pointer: bool,
    pub is_interrupt: bool,
}

#[derive(Clone, Copy)]
enum Place {
    Local(u32),
    Argument(u32),
}

pub(crate) struct Layout {
    places: IndexVec<Slot, Place>,
    used: Vec<Slot>,
    pub locals: u32,
}

impl Layout {
    /// Small slots come first, where the short addressing modes reach them. `None` if the frame outgrows the addresses.
    pub fn new(
        routine: &Routine,
        slots: &IndexVec<Slot, Storage>,
        locations: &IndexVec<Var, Location>,
    ) -> Option<Layout> {
        let used = routine.slots_in_use(slots, locations);
        let (mut places, mut locals) = (index_vec![Place::Local(0); slots.len()], 0u32);
        for &slot in &used {
            let Storage { size, align, argument_offset } = slots[slot];
            places[slot] = argument_offset
                .map_or(Place::Local(locals.next_multiple_of(align.clamp(1, STACK_ALIGN))), Place::Argument);
            if let Place::Local(offset) = places[slot] {
                locals = offset.checked_add(size).filter(|&end| end < 1 << 30)?;
            }
        }
        Some(Layout { places, used, locals: locals.next_multiple_of(STACK_ALIGN) })
    }

    /// How far below the first argument each slot in use starts.
    pub fn depths(&self, shape: Shape) -> impl Iterator<Item = (Slot, i32)> {
        let (_, first_argument) = shape.argument(0, 0);
        self.used.iter().map(move |&slot| (slot, first_argument - self.address(slot, shape, 0).1))
    }

    /// Whether the slot's address changes with the set of saved registers.
    pub fn depends_on_shape(&self, slot: Slot, shape: Shape) -> bool {
        matches!(self.places[slot], Place::Argument(_)) != shape.has_pointer
    }

    pub fn address(&self, slot: Slot, shape: Shape, stacked: u32) -> (Reg, i32) {
        match self.places[slot] {
            Place::Argument(offset) => shape.argument(offset, stacked),
            Place::Local(offset) if shape.has_pointer => (Reg::A6, offset as i32 - shape.size() as i32),
            Place::Local(offset) => (Reg::SP, offset.wrapping_add(stacked) as i32),
        }
    }
}

impl Shape {
    /// What stands of it in an early block.
    pub fn unopened(self) -> Shape {
        Shape { locals: 0, saved: 0, ..self }
    }

    fn size(self) -> u32 {
        self.locals + POINTER * (self.saved_early | self.saved).count_ones()
    }

    pub fn argument(self, offset: u32, stacked: u32) -> (Reg, i32) {
        let (base, below) =
            if self.has_pointer { (Reg::A6, POINTER) } else { (Reg::SP, self.size().wrapping_add(stacked)) };
        (base, below.wrapping_add(POINTER).wrapping_add(offset) as i32)
    }
}

impl Routine<'_> {
    /// The smallest first.
    pub fn slots_in_use(&self, slots: &IndexVec<Slot, Storage>, locations: &IndexVec<Var, Location>) -> Vec<Slot> {
        let mut used = Vec::new();
        for step in self.steps() {
            step.trees(|tree| {
                tree.walk(&mut |node| {
                    used.extend(if let ExpKind::Local(slot, _) = node.kind { Some(slot) } else { None })
                })
            });
        }
        used.extend(
            locations
                .iter()
                .filter_map(|location| if let Location::Frame(slot) = *location { Some(slot) } else { None }),
        );
        used.sort_unstable_by_key(|&slot| (slots[slot].size, slot));
        used.dedup();
        used
    }
}
