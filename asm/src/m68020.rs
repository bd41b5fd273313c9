//! The instructions of the 68020 that compiled code gains most from.
//!
//! Their times only rank them against the 68000's instructions, since the 68020 has a cache and a pipeline.

use crate::field::Field;
use crate::instruction::{Condition, Instruction, Op};
use crate::mode::{Address, DATA, Extension};
use crate::operand::{Operand, Size};
use crate::table::{Form, data, form};

const MULTIPLY_CYCLES: u32 = 80;
const DIVIDE_CYCLES: u32 = 200;
const SIGNED: u16 = 1 << 11;
/// The product or the dividend fills both registers.
const WIDE: u16 = 1 << 10;
/// In a branch, this distance announces a long one.
pub(crate) const LONG_BRANCH: u16 = 0xff;

impl Instruction {
    pub fn needs_68020(&self) -> bool {
        let is_scaled = |operand: &Operand| matches!(operand, Operand::Indexed { index, .. } | Operand::PcIndexed { index, .. } if index.scale != 1);
        is_scaled(&self.source) || is_scaled(&self.destination) || self.added_form().is_some()
    }

    pub(crate) fn added_form(&self) -> Option<Form> {
        self.size.filter(|&size| size == Size::Long)?;
        match (self.op, self.source) {
            (Op::Extb, Operand::None) => form(0o044700 | data(&self.destination)?, 4),
            (Op::Bra, Operand::None) => self.long_branch(0o060000),
            (Op::Bsr, Operand::None) => self.long_branch(0o060400),
            (Op::Bcc(condition), Operand::None) if condition != Condition::False => {
                self.long_branch(0o060000 | (condition as u16) << 8)
            }
            (Op::Mulu, _) => self.long_arithmetic(0o046000, 0, WIDE, MULTIPLY_CYCLES),
            (Op::Muls, _) => self.long_arithmetic(0o046000, SIGNED, WIDE, MULTIPLY_CYCLES),
            (Op::Divu, _) => self.long_arithmetic(0o046100, 0, WIDE, DIVIDE_CYCLES),
            (Op::Divs, _) => self.long_arithmetic(0o046100, SIGNED, WIDE, DIVIDE_CYCLES),
            (Op::Divul, _) => self.long_arithmetic(0o046100, 0, 0, DIVIDE_CYCLES),
            (Op::Divsl, _) => self.long_arithmetic(0o046100, SIGNED, 0, DIVIDE_CYCLES),
            _ => None,
        }
    }

    fn long_branch(&self, opcode: u16) -> Option<Form> {
        let Operand::Absolute(_) = self.destination else { return None };
        Some(Form { destination: Extension::plain(Field::Relative(Size::Long)), ..form(opcode | LONG_BRANCH, 14)? })
    }

    /// A second word names the registers. `with_pair` is what it gains when there are two.
    fn long_arithmetic(&self, opcode: u16, sign: u16, with_pair: u16, cycles: u32) -> Option<Form> {
        let from = Address::new(&self.source, Size::Long, DATA)?;
        let registers = match self.destination {
            Operand::Pair(high, low) => data(&low.into())? << 12 | with_pair | data(&high.into())?,
            only if matches!(self.op, Op::Mulu | Op::Muls) => data(&only)? << 12,
            only => data(&only)? << 12 | data(&only)?,
        };
        let destination = Extension::Mask(sign | registers);
        Some(Form { source: from.extension, destination, ..form(opcode | from.bits, cycles + from.cycles)? })
    }
}
