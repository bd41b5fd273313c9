//! Registers, sizes, symbols and the 68000's addressing modes. Each prints as GNU as reads it.

use std::fmt::{self, Display, Formatter};
use ustr::Ustr;

/// 0 to 7 are d0 to d7; 8 to 15 are a0 to a7.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct Reg(pub u8);

impl Reg {
    pub const D0: Reg = Reg(0);
    pub const D1: Reg = Reg(1);
    pub const D2: Reg = Reg(2);
    pub const D3: Reg = Reg(3);
    pub const D4: Reg = Reg(4);
    pub const D5: Reg = Reg(5);
    pub const D6: Reg = Reg(6);
    pub const D7: Reg = Reg(7);
    pub const A0: Reg = Reg(8);
    pub const A1: Reg = Reg(9);
    pub const A2: Reg = Reg(10);
    pub const A3: Reg = Reg(11);
    pub const A4: Reg = Reg(12);
    pub const A5: Reg = Reg(13);
    pub const A6: Reg = Reg(14);
    pub const A7: Reg = Reg(15);
    pub const SP: Reg = Reg::A7;

    pub const fn is_data(self) -> bool {
        self.0 < 8
    }

    pub const fn is_address(self) -> bool {
        matches!(self.0, 8..16)
    }

    /// The register that `name` stands for, without its `%`: `d0`, `A5`, `fp`, `sp`.
    pub fn from_name(name: &str) -> Option<Reg> {
        let &[first, second] = name.as_bytes() else { return None };
        match [first.to_ascii_lowercase(), second.to_ascii_lowercase()] {
            [b'd', digit @ b'0'..=b'7'] => Some(Reg(digit - b'0')),
            [b'a', digit @ b'0'..=b'7'] => Some(Reg(digit - b'0' + 8)),
            [b'f', b'p'] => Some(Reg::A6),
            [b's', b'p'] => Some(Reg::SP),
            _ => None,
        }
    }

    /// The three bits that name the register among those of its kind.
    pub(crate) const fn number(self) -> u16 {
        self.0 as u16 & 7
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub enum Size {
    Byte,
    Word,
    Long,
}

impl Size {
    pub const fn bytes(self) -> u32 {
        1 << self as u32
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Symbol {
    Named(Ustr),
    /// A label that stays out of the symbol table. It prints as `.L12`.
    Local(u32),
}

/// A number, or an address that the linker fills in.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Value {
    pub symbol: Option<Symbol>,
    pub offset: i32,
}

impl Value {
    pub const fn constant(self) -> Option<i32> {
        if self.symbol.is_none() { Some(self.offset) } else { None }
    }
}

impl From<i32> for Value {
    fn from(offset: i32) -> Value {
        Value { symbol: None, offset }
    }
}

impl From<Symbol> for Value {
    fn from(symbol: Symbol) -> Value {
        Value { symbol: Some(symbol), offset: 0 }
    }
}

/// What an indexed mode adds to its base.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Index {
    pub register: Reg,
    pub size: Size,
    /// 1, or on the 68020 also 2, 4 or 8.
    pub scale: u8,
}

impl Index {
    pub const fn new(register: Reg, size: Size) -> Index {
        Index { register, size, scale: 1 }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Operand {
    None,
    Reg(Reg),
    Indirect(Reg),
    PostIncrement(Reg),
    PreDecrement(Reg),
    /// A displacement of 0 is encoded as `Indirect`.
    Displaced(i32, Reg),
    Indexed {
        offset: i32,
        base: Reg,
        index: Index,
    },
    /// A number that fits a signed word is encoded as `AbsoluteShort`.
    Absolute(Value),
    AbsoluteShort(Value),
    /// With a symbol, the value is the address meant. Without, it is the displacement itself.
    PcRelative(Value),
    PcIndexed {
        target: Value,
        index: Index,
    },
    Immediate(Value),
    /// Bit n stands for `Reg(n)`, whatever the addressing mode beside it.
    RegList(u16),
    /// The two results of a 68020's long multiplication or division: the upper half or remainder, then the other.
    Pair(Reg, Reg),
    Sr,
    Ccr,
    Usp,
}

impl Operand {
    /// The number or address that the operand carries.
    pub fn value(&self) -> Option<Value> {
        match *self {
            Operand::Displaced(offset, _) | Operand::Indexed { offset, .. } => Some(offset.into()),
            Operand::Absolute(value)
            | Operand::AbsoluteShort(value)
            | Operand::PcRelative(value)
            | Operand::PcIndexed { target: value, .. }
            | Operand::Immediate(value) => Some(value),
            _ => None,
        }
    }
}

impl From<Reg> for Operand {
    fn from(register: Reg) -> Operand {
        Operand::Reg(register)
    }
}

impl Display for Reg {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self.0 {
            number @ 0..8 => write!(f, "%d{number}"),
            15 => f.write_str("%sp"),
            number => write!(f, "%a{}", number - 8),
        }
    }
}

impl Display for Size {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(["b", "w", "l"][*self as usize])
    }
}

impl Display for Index {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}.{}", self.register, self.size)?;
        if self.scale == 1 { Ok(()) } else { write!(f, "*{}", self.scale) }
    }
}

impl Display for Symbol {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Symbol::Named(name) => f.write_str(name),
            Symbol::Local(number) => write!(f, ".L{number}"),
        }
    }
}

/// Whether an assembler that takes registers without `%` would read `name` as one.
pub(crate) fn is_register_name(name: &str) -> bool {
    Reg::from_name(name).is_some() || ["pc", "sr", "ccr", "usp"].iter().any(|other| name.eq_ignore_ascii_case(other))
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self.symbol {
            None => write!(f, "{}", self.offset),
            // The `+0` tells a variable named `a1` from the register.
            Some(Symbol::Named(name)) if is_register_name(&name) => write!(f, "{name}{:+}", self.offset),
            Some(symbol) if self.offset == 0 => write!(f, "{symbol}"),
            Some(symbol) => write!(f, "{symbol}{:+}", self.offset),
        }
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match *self {
            Operand::None => Ok(()),
            Operand::Reg(register) => write!(f, "{register}"),
            Operand::Indirect(base) => write!(f, "({base})"),
            Operand::PostIncrement(base) => write!(f, "({base})+"),
            Operand::PreDecrement(base) => write!(f, "-({base})"),
            Operand::Displaced(offset, base) => write!(f, "{offset}({base})"),
            Operand::Indexed { offset, base, index } => write!(f, "{offset}({base},{index})"),
            Operand::Absolute(address) => write!(f, "{address}"),
            Operand::AbsoluteShort(address) => write!(f, "{address}:w"),
            Operand::PcRelative(target) => write!(f, "{target}(%pc)"),
            Operand::PcIndexed { target, index } => write!(f, "{target}(%pc,{index})"),
            Operand::Immediate(value) => write!(f, "#{value}"),
            Operand::RegList(mask) => write_register_list(f, mask),
            Operand::Pair(high, low) => write!(f, "{high}:{low}"),
            Operand::Sr => f.write_str("%sr"),
            Operand::Ccr => f.write_str("%ccr"),
            Operand::Usp => f.write_str("%usp"),
        }
    }
}

fn write_register_list(f: &mut Formatter, mask: u16) -> fmt::Result {
    if mask == 0 {
        return f.write_str("#0");
    }
    let mut separator = "";
    for bank in [0, 8] {
        let mut rest = u32::from(mask >> bank & 0xff);
        while rest != 0 {
            let first = rest.trailing_zeros();
            let end = first + (rest >> first).trailing_ones();
            write!(f, "{separator}{}", Reg(bank + first as u8))?;
            if end > first + 1 {
                write!(f, "-{}", Reg(bank + end as u8 - 1))?;
            }
            rest = rest >> end << end;
            separator = "/";
        }
    }
    Ok(())
}
