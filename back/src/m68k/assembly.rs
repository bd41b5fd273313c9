//! The 68000's constraints and operands in inline assembly.

use super::operands::absolute;
use super::registers::{BANKS, FRAME_POINTER, SCRATCH, STACK_POINTER};
use crate::assembly::Dialect;
use cc68k_asm::{Operand, Reg};
use cc68k_middle::tree::{Exp, ExpKind, Ty};

/// The register that a global variable takes from the allocator. The stack pointer is not the allocator's.
pub(crate) fn reserved(name: &str) -> Result<Option<Reg>, String> {
    let register = Motorola::register(name)?;
    match 1 << register.0 {
        STACK_POINTER => Ok(None),
        bit if bit & (SCRATCH | FRAME_POINTER) == 0 => Ok(Some(register)),
        _ => Err(format!("`{name}` cannot hold a global variable; d2 to d7 and a2 to a5 can")),
    }
}

pub(crate) struct Motorola;

impl Dialect for Motorola {
    const BASES: u16 = BANKS[1];
    const RESERVED: u16 = STACK_POINTER | FRAME_POINTER;

    fn register(name: &str) -> Result<Reg, String> {
        Reg::from_name(name.trim_start_matches('%')).ok_or_else(|| format!("`{name}` is not a register of the 68000"))
    }

    fn clobbered(name: &str) -> Result<u16, String> {
        Ok(1 << Self::register(name)?.0 & !STACK_POINTER)
    }

    fn banks(constraint: &str, ty: Ty) -> Result<u16, String> {
        let allowed =
            |letters: &str, bank: u16| if constraint.contains(|letter| letters.contains(letter)) { bank } else { 0 };
        let banks = allowed("drgX", BANKS[0]) | allowed("argXp", if ty == Ty::I8 { 0 } else { BANKS[1] });
        if banks == 0 { Err(format!("this operand cannot meet the constraint `{constraint}`")) } else { Ok(banks) }
    }

    fn may_be_immediate(constraint: &str, value: Exp) -> bool {
        constraint.chars().any(|letter| match (letter, value.kind) {
            ('i' | 'g' | 'X', ExpKind::Const(_) | ExpKind::Global(..))
            | ('s', ExpKind::Global(..))
            | ('n', ExpKind::Const(_)) => true,
            (_, ExpKind::Const(n)) => match letter {
                'I' => (1..=8).contains(&n),
                'J' => i16::try_from(n).is_ok(),
                'K' => i8::try_from(n).is_err(),
                'L' => (-8..=-1).contains(&n),
                'M' => !(-0x100..0x100).contains(&n),
                'N' => (24..=31).contains(&n),
                'O' => n == 16,
                'P' => (8..=15).contains(&n),
                _ => false,
            },
            _ => false,
        })
    }

    fn direct(address: Exp) -> Option<Operand> {
        matches!(address.kind, ExpKind::Const(_) | ExpKind::Global(..)).then(|| absolute(address, 0))
    }

    fn escape(character: char) -> Option<&'static str> {
        Some(match character {
            '/' => "%",
            '-' => "-(%sp)",
            '+' => "(%sp)+",
            '@' => "(%sp)",
            _ => [".", "#", "{", "|", "}"].into_iter().find(|itself| itself.starts_with(character))?,
        })
    }

    fn spell(operand: Operand, modifier: Option<char>) -> Option<String> {
        match (modifier, operand) {
            (None, operand) => Some(operand.to_string()),
            (Some('c' | 'a' | 'p'), Operand::Immediate(value)) => Some(value.to_string()),
            (Some('a'), Operand::Reg(register)) => Some(Operand::Indirect(register).to_string()),
            _ => None,
        }
    }
}
