//! The small functions on operands and instructions that the grammars use.

use cc68k_asm::{Instruction, Op, Operand, Reg, Size, Symbol, Value};
use cc68k_middle::tree::{Exp, ExpKind, Ty};
use cc68k_middle::unit::Label;

/// What may stand in a hole of an instruction's text.
pub(crate) trait Serves<Role> {
    fn serve(self) -> Role;
}

macro_rules! serves {
    ($($given:ty as $role:ty: $convert:expr;)*) => {
        $(impl Serves<$role> for $given {
            fn serve(self) -> $role {
                $convert(self)
            }
        })*
    };
}

serves! {
    Size as Size: std::convert::identity;
    Ty as Size: |ty| match ty { Ty::I8 => Size::Byte, Ty::I16 => Size::Word, _ => Size::Long };
    Operand as Operand: std::convert::identity;
    Reg as Operand: Operand::Reg;
    Symbol as Operand: |label: Symbol| Operand::Absolute(label.into());
    i32 as Value: Value::from;
    u32 as Value: |number| Value::from(number as i32);
    i64 as Value: |number| Value::from(number as i32);
    Exp<'_> as Value: |constant: Exp| match constant.kind {
        ExpKind::Global(name, offset) => Value { symbol: Some(Symbol::Named(name)), offset },
        ExpKind::Const(number) => Value::from(number as i32),
        _ => unreachable!("only a constant is an immediate value"),
    };
}

pub(crate) trait BlockLabel {
    fn symbol(self) -> Symbol;
}

/// The blocks have a function's first labels.
impl BlockLabel for Label {
    fn symbol(self) -> Symbol {
        Symbol::Local(self.raw())
    }
}

pub(crate) fn plain(op: Op, source: impl Serves<Operand>, destination: impl Serves<Operand>) -> Instruction {
    Instruction { op, size: None, source: source.serve(), destination: destination.serve() }
}

pub(crate) fn sized(
    op: Op,
    size: impl Serves<Size>,
    source: impl Serves<Operand>,
    destination: impl Serves<Operand>,
) -> Instruction {
    Instruction { size: Some(size.serve()), ..plain(op, source, destination) }
}

pub(crate) fn immediate(value: impl Serves<Value>) -> Operand {
    Operand::Immediate(value.serve())
}

pub(crate) fn absolute(address: Exp, offset: i32) -> Operand {
    further(Operand::Absolute(address.serve()), offset)
}

pub(crate) fn displaced(offset: i32, base: Reg) -> Operand {
    if offset == 0 { Operand::Indirect(base) } else { Operand::Displaced(offset, base) }
}

pub(crate) fn register(operand: impl Serves<Operand>) -> Reg {
    match operand.serve() {
        Operand::Reg(register) => register,
        other => unreachable!("{other} was asked for in a register"),
    }
}

/// The memory so many bytes further on.
pub(crate) fn further(operand: Operand, by: i32) -> Operand {
    match operand {
        Operand::Indirect(base) => displaced(by, base),
        Operand::Displaced(offset, base) => displaced(offset + by, base),
        Operand::Indexed { offset, base, index } => Operand::Indexed { offset: offset + by, base, index },
        Operand::Absolute(value) => Operand::Absolute(Value { offset: value.offset.wrapping_add(by), ..value }),
        other => unreachable!("{other} has no fixed address"),
    }
}

/// Whether the operand's mode can address all of so many bytes.
pub(crate) fn reaches(operand: Operand, bytes: u32) -> bool {
    plain(Op::Pea, Operand::None, further(operand, bytes as i32)).is_valid()
}

pub(crate) fn is_register(operand: Operand) -> bool {
    matches!(operand, Operand::Reg(_))
}

pub(crate) fn is_data(operand: Operand) -> bool {
    matches!(operand, Operand::Reg(register) if register.is_data())
}

pub(crate) fn is_address(operand: Operand) -> bool {
    matches!(operand, Operand::Reg(register) if register.is_address())
}

pub(crate) fn is_memory(operand: Operand) -> bool {
    use Operand::*;
    !matches!(operand, None | Reg(_) | Immediate(_) | RegList(_) | Pair(..) | Sr | Ccr | Usp)
}

/// Whether using it leaves its registers as they were.
pub(crate) fn is_still(operand: Operand) -> bool {
    !matches!(operand, Operand::PostIncrement(_) | Operand::PreDecrement(_))
}

pub(crate) fn registers_of(operand: Operand) -> [Option<Reg>; 2] {
    use Operand::{Displaced, Indexed, Indirect, PcIndexed, PostIncrement, PreDecrement};
    match operand {
        Operand::Reg(only) | Indirect(only) | PostIncrement(only) | PreDecrement(only) => [Some(only), None],
        Displaced(_, only) => [Some(only), None],
        PcIndexed { index, .. } => [Some(index.register), None],
        Indexed { base, index, .. } => [Some(base), Some(index.register)],
        Operand::Pair(high, low) => [Some(high), Some(low)],
        _ => [None, None],
    }
}

pub(crate) fn shares_register(one: Operand, other: Operand) -> bool {
    registers_of(one).iter().any(|register| register.is_some() && registers_of(other).contains(register))
}

/// Whether `operand` is the register `used`, or is addressed through it.
pub(crate) fn uses(operand: Operand, used: Operand) -> bool {
    is_register(used) && shares_register(operand, used)
}

pub(crate) fn members(set: u16) -> Members {
    Members(set)
}

pub(crate) struct Members(u16);

impl Iterator for Members {
    type Item = Reg;

    fn next(&mut self) -> Option<Reg> {
        let lowest = (self.0 != 0).then(|| Reg(self.0.trailing_zeros() as u8));
        self.0 &= self.0.wrapping_sub(1);
        lowest
    }
}

impl DoubleEndedIterator for Members {
    fn next_back(&mut self) -> Option<Reg> {
        let highest = self.0.checked_ilog2()?;
        self.0 ^= 1 << highest;
        Some(Reg(highest as u8))
    }
}
