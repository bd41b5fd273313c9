//! What each addressing mode adds to an instruction: six bits, extension words and cycles.

use crate::field::Field;
use crate::operand::{Index, Operand, Size, Value};

/// A set of addressing modes, named as in Motorola's manual.
pub(crate) type Modes = u16;

pub(crate) const DATA_REGISTER: Modes = 1;
pub(crate) const ADDRESS_REGISTER: Modes = 1 << 1;
pub(crate) const POST_INCREMENT: Modes = 1 << 3;
pub(crate) const PRE_DECREMENT: Modes = 1 << 4;
const PC_RELATIVE: Modes = 0b11 << 9;
pub(crate) const IMMEDIATE: Modes = 1 << 11;
pub(crate) const ALL: Modes = (1 << 12) - 1;
pub(crate) const DATA: Modes = ALL & !ADDRESS_REGISTER;
pub(crate) const ALTERABLE: Modes = ALL & !(PC_RELATIVE | IMMEDIATE);
pub(crate) const DATA_ALTERABLE: Modes = DATA & ALTERABLE;
pub(crate) const MEMORY_ALTERABLE: Modes = DATA_ALTERABLE & !DATA_REGISTER;
pub(crate) const CONTROL: Modes = DATA & !(DATA_REGISTER | POST_INCREMENT | PRE_DECREMENT | IMMEDIATE);

/// Cycles for each mode, in the order
/// `Dn  An  (An)  (An)+  -(An)  d(An)  d(An,Xn)  abs.w  abs.l  d(pc)  d(pc,Xn)  #n`.
pub(crate) type Timing = [u8; 12];

/// To reach a byte or a word. A long word outside the registers takes 4 more.
const ACCESS: Timing = [0, 0, 4, 4, 6, 8, 10, 8, 12, 8, 10, 4];

/// What an operand adds beyond the bits that name it.
#[derive(Clone, Copy)]
pub(crate) enum Extension {
    None,
    /// The operand's value goes into the instruction's first word.
    Inline(Field),
    /// A word, or two for a long field, that starts as `bits` and takes the operand's value in its low end.
    Words {
        bits: u16,
        field: Field,
    },
    /// A word that is complete as it is.
    Mask(u16),
}

impl Extension {
    pub fn plain(field: Field) -> Extension {
        Extension::Words { bits: 0, field }
    }

    pub fn bytes(self) -> u32 {
        match self {
            Extension::None | Extension::Inline(_) => 0,
            Extension::Words { field, .. } => field.size().bytes().max(2),
            Extension::Mask(_) => 2,
        }
    }
}

/// An effective address, as an instruction of some size uses it.
#[derive(Clone, Copy)]
pub(crate) struct Address {
    mode: u8,
    pub bits: u16,
    pub extension: Extension,
    pub cycles: u32,
}

impl Address {
    /// `None` if the operand's mode is not among `allowed`, or its number does not fit.
    pub fn new(operand: &Operand, size: Size, allowed: Modes) -> Option<Address> {
        let signed_word = Field::Signed(Size::Word);
        let (mode, base, extension) = match *operand {
            Operand::Reg(register) if register.is_data() => (0, Some(register), Extension::None),
            Operand::Reg(register) if size != Size::Byte => (1, Some(register), Extension::None),
            Operand::Indirect(base) | Operand::Displaced(0, base) => (2, Some(base), Extension::None),
            Operand::PostIncrement(base) => (3, Some(base), Extension::None),
            Operand::PreDecrement(base) => (4, Some(base), Extension::None),
            Operand::Displaced(offset, base) => (5, Some(base), words(0, signed_word, offset.into())?),
            Operand::Indexed { offset, base, index } => {
                (6, Some(base), words(index_bits(index)?, Field::Signed(Size::Byte), offset.into())?)
            }
            Operand::Absolute(Value { symbol: None, offset: -0x8000..0x8000 }) => {
                (7, None, Extension::plain(signed_word))
            }
            Operand::AbsoluteShort(address) => (7, None, words(0, signed_word, address)?),
            Operand::Absolute(_) => (8, None, Extension::plain(Field::Data(Size::Long))),
            Operand::PcRelative(target) => (9, None, words(0, Field::Relative(Size::Word), target)?),
            Operand::PcIndexed { target, index } => {
                (10, None, words(index_bits(index)?, Field::Relative(Size::Byte), target)?)
            }
            Operand::Immediate(value) => (11, None, words(0, Field::Data(size), value)?),
            _ => return None,
        };
        if allowed >> mode & 1 == 0 || base.is_some_and(|base| mode > 0 && !base.is_address()) {
            return None;
        }
        let bits = base.map_or_else(|| 0o70 | (mode - 7), |base| mode << 3 | base.number());
        let cycles = u32::from(ACCESS[usize::from(mode)]) + if mode >= 2 && size == Size::Long { 4 } else { 0 };
        Some(Address { mode: mode as u8, bits, extension, cycles })
    }

    pub fn is(self, modes: Modes) -> bool {
        modes >> self.mode & 1 != 0
    }

    pub fn timed(self, timing: &Timing) -> u32 {
        timing[usize::from(self.mode)].into()
    }
}

/// Only the assembler can tell whether an address fits; a number is checked here.
pub(crate) fn words(bits: u16, field: Field, value: Value) -> Option<Extension> {
    (value.symbol.is_some() || field.holds(value.offset.into())).then_some(Extension::Words { bits, field })
}

fn index_bits(Index { register, size, scale }: Index) -> Option<u16> {
    let shift = [1, 2, 4, 8].iter().position(|&allowed| allowed == scale)? as u16;
    let bits = u16::from(register.0) << 12 | u16::from(size == Size::Long) << 11 | shift << 9;
    (register.0 < 16 && size != Size::Byte).then_some(bits)
}
