//! The description of a target: all that the front end and the optimiser may know of it.

use crate::tree::Ty;

#[derive(Clone, Debug)]
pub struct Target {
    pub int: Ty,
    pub long: Ty,
    pub pointer: Ty,
    /// The widest integer that a register holds. Wider ones are split in two.
    pub word: Ty,
    pub big_endian: bool,
    pub char_is_signed: bool,
    /// A scalar is aligned to its size, or to this if that is less.
    pub max_align: u32,
    pub stack_align: u32,
    /// Each argument on the stack takes a multiple of this. A big-endian target puts a smaller one at the end of its room.
    pub argument_unit: u32,
    /// The largest structure that may be returned like an integer.
    pub largest_register_result: u32,
    /// Set if arguments and results travel as a row of words, so many of them in registers. A record of up to two words
    /// is part of the row, and a larger one is passed by address. A value that is aligned to two words starts at an even
    /// one, unless it has a parameter and starts in a register.
    pub argument_registers: Option<u32>,
    /// Whether a bit-field is placed and aligned by its declared type, or just follows the bits before it.
    pub bit_field_type_matters: bool,
    /// How many values the optimiser may count on keeping in registers.
    pub registers: u32,
    /// The width at which multiplication, division, indexing and loop counting are cheapest.
    pub fast: Ty,
    /// Whether code may call the library's `__cc68k_` entries. The code generator then adds stand-ins for them.
    pub has_library_entries: bool,
    /// The macros that name the target, with their values.
    pub macros: &'static [(&'static str, &'static str)],
}

impl Target {
    pub fn align_of(&self, ty: Ty) -> u32 {
        ty.bytes().clamp(1, self.max_align)
    }
}

/// What the user asked the optimiser for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Level {
    #[default]
    O0,
    O1,
    O2,
    O3,
    /// Fewest bytes.
    Os,
}
