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
    /// 1 to 8, in the first byte of `addq`, `subq` and the shifts.
    Quick,
    /// 0 to 15, in the second byte of `trap`.
    Vector,
}

impl Field {
    pub fn size(self) -> Size {
        match self {
            Field::Data(size) | Field::Signed(size) | Field::Relative(size) => size,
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
            Field::Signed(_) | Field::Relative(_) => (-half..half).contains(&value),
            Field::ShortBranch => (-half..half).contains(&value) && value != 0 && value != -1,
            Field::Quick => (1..=8).contains(&value),
            Field::Vector => (0..16).contains(&value),
        }
    }
}
