//! The registers. The allocator's sixteen are a0 to a7, s1 to s6, s0 and sp; REG_STAT hands out t0 to t6.

use crate::allocate::{BANKS, RegisterFile};
use crate::assembly::Dialect;
use cc68k_asm::{Operand, Reg};
use cc68k_middle::tree::{Exp, ExpKind, Ty};

#[rustfmt::skip]
pub(crate) const NAMES: [&str; 32] = [
    "zero", "ra", "sp", "gp", "tp", "t0", "t1", "t2", "s0", "s1", "a0", "a1", "a2", "a3", "a4", "a5",
    "a6", "a7", "s2", "s3", "s4", "s5", "s6", "s7", "s8", "s9", "s10", "s11", "t3", "t4", "t5", "t6",
];
const ALLOCATED: [u8; 16] = [10, 11, 12, 13, 14, 15, 16, 17, 9, 18, 19, 20, 21, 22, 8, 2];

pub(crate) const RETURN_ADDRESS: u8 = 1;
pub(crate) const STACK_POINTER: u8 = 2;
pub(crate) const FRAME_POINTER: Reg = Reg(14);
pub(crate) const TEMPORARIES: u32 = 0xf000_00e0;
pub(crate) const ARGUMENT_REGISTERS: usize = 8;
pub(crate) const FILE: RegisterFile = RegisterFile { scratch: BANKS[0], unfit_for_bytes: 0 };

pub(crate) fn number_of(register: Reg) -> u8 {
    ALLOCATED[usize::from(register.0)]
}

pub(crate) struct RiscV;

impl Dialect for RiscV {
    const BASES: u16 = !0;
    const RESERVED: u16 = 1 << FRAME_POINTER.0 | 1 << Reg::SP.0;

    fn register(name: &str) -> Result<Reg, String> {
        let index = ALLOCATED.iter().position(|&number| NAMES[usize::from(number)] == name);
        index.map(|index| Reg(index as u8)).ok_or_else(|| format!("`{name}` is not one of a0 to a7 and s0 to s6"))
    }

    /// The temporaries hold nothing between steps, and a function with assembly saves its return address.
    fn clobbered(name: &str) -> Result<u16, String> {
        let is_idle = NAMES.iter().position(|it| *it == name).is_some_and(|number| TEMPORARIES >> number & 1 != 0);
        if is_idle || name == "ra" { Ok(0) } else { Ok(1 << Self::register(name)?.0 & !(1 << Reg::SP.0)) }
    }

    fn banks(constraint: &str, _: Ty) -> Result<u16, String> {
        let error = || format!("this operand cannot meet the constraint `{constraint}`");
        constraint.contains(['r', 'g', 'X', 'p']).then_some(!0).ok_or_else(error)
    }

    fn may_be_immediate(constraint: &str, value: Exp) -> bool {
        match value.kind {
            ExpKind::Const(n) => {
                constraint.contains(['i', 'n', 'g', 'X']) || constraint.contains('I') && (-2048..2048).contains(&n)
            }
            ExpKind::Global(..) => constraint.contains(['i', 's', 'X']),
            _ => false,
        }
    }

    fn spell(operand: Operand, modifier: Option<char>) -> Option<String> {
        let name = |register| NAMES[usize::from(number_of(register))];
        match (modifier, operand) {
            (None, Operand::Reg(register)) => Some(name(register).into()),
            (None, Operand::Indirect(register)) => Some(format!("0({})", name(register))),
            (None | Some('c'), Operand::Immediate(value)) => Some(value.to_string()),
            _ => None,
        }
    }
}
