//! The places in an instruction or a datum that hold a number, and the numbers that each can hold.

use crate::operand::Size;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Field {
    /// Data, which may be read as signed or as unsigned.
    Data(Size),
    /// A number that the processor extends by its sign.
    Signed(Size),
    /// A distance from the start of the word that holds it.
    Relative(Size),
    /// The distance in a short branch, from the end of the instruction. 0 would announce a longer form.
    ShortBranch,
    /// The distance in a word branch, from the word that holds it.
    WordBranch,
    /// 1 to 8, in the first byte of `addq`, `subq` and the shifts.
    Quick,
    /// 0 to 15, in the second byte of `trap`.
    Vector,
}

impl Field {
    pub fn size(self) -> Size {
        match self {
            Field::Data(size) | Field::Signed(size) | Field::Relative(size) => size,
            Field::WordBranch => Size::Word,
            Field::ShortBranch | Field::Quick | Field::Vector => Size::Byte,
        }
    }

    pub fn holds(self, value: i64) -> bool {
        let half = 1 << (8 * self.size().bytes() - 1);
        // Addresses wrap at 32 bits, so 0xffff8000 is -32768.
        let value = u32::try_from(value).map_or(value, |unsigned| i64::from(unsigned as i32));
        match self {
            // The complement of an unsigned mask, as in `#~0x80`, is data too.
            Field::Data(_) => (-2 * half..2 * half).contains(&value),
            Field::Signed(_) | Field::Relative(_) | Field::WordBranch => (-half..half).contains(&value),
            Field::ShortBranch => (-half..half).contains(&value) && value != 0 && value != -1,
            Field::Quick => (1..=8).contains(&value),
            Field::Vector => (0..16).contains(&value),
        }
    }

    /// Where a distance counts from, relative to the field. `None` if the field holds no distance.
    pub fn origin(self) -> Option<i64> {
        match self {
            Field::Relative(Size::Byte) => Some(-1),
            Field::Relative(_) | Field::WordBranch => Some(0),
            Field::ShortBranch => Some(1),
            _ => None,
        }
    }

    /// Writes `value` into the field, which starts `bytes`.
    pub fn store(self, bytes: &mut [u8], value: i64) -> Result<(), String> {
        if !self.holds(value) {
            let bits = 8 * self.size().bytes();
            return Err(match self {
                Field::ShortBranch => format!("a short branch cannot go {value} bytes"),
                Field::Relative(_) | Field::WordBranch => format!("a distance of {value} does not fit {bits} bits"),
                Field::Quick => format!("{value} is not from 1 to 8"),
                Field::Vector => format!("{value} is not from 0 to 15"),
                Field::Data(_) | Field::Signed(_) => format!("{value} does not fit {bits} bits"),
            });
        }
        let length = self.size().bytes() as usize;
        match self {
            Field::Quick => bytes[0] |= (value as u8 & 7) << 1,
            Field::Vector => bytes[0] |= value as u8,
            _ => bytes[..length].copy_from_slice(&value.to_be_bytes()[8 - length..]),
        }
        Ok(())
    }
}
