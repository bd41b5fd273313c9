//! Instructions, and their text.

use super::registers::{NAMES, number_of};
use super::selector::Operand;
use cc68k_asm::{Item, Reg, Symbol, Value};

#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Add, Addi, And, Andi, Or, Ori, Xor, Xori, Sll, Slli, Srl, Srli, Sra, Srai, Slt, Slti, Sltu, Sltiu, Sub,
    Mul, Div, Divu, Rem, Remu, Li, Lui, Mv, Lb, Lbu, Lh, Lhu, Lw, Sb, Sh, Sw,
    Beq, Bne, Blt, Ble, Bgt, Bge, Bltu, Bleu, Bgtu, Bgeu, J, Jr, Jalr, Call,
}

pub(crate) enum Line {
    Text(String),
    Label(Symbol),
}

pub(crate) fn instruction(op: Op, operands: [Operand; 3]) -> Line {
    let low = |value: Value| if value.symbol.is_some() { format!("%lo({value})") } else { value.to_string() };
    let spelled = operands.into_iter().filter_map(|operand| match operand {
        Operand::Absent => None,
        Operand::Register(number) => Some(NAMES[usize::from(number)].into()),
        Operand::Immediate(value) => Some(low(value)),
        Operand::Upper(value) => Some(format!("%hi({value})")),
        Operand::Whole(value) => Some(value.to_string()),
        Operand::Memory(value, base) => Some(format!("{}({})", low(value), NAMES[usize::from(base)])),
    });
    Line::Text(format!("{} {}", format!("{op:?}").to_lowercase(), spelled.collect::<Vec<_>>().join(",")))
}

pub(crate) fn memory(offset: impl Into<Value>, base: Operand) -> Operand {
    let Operand::Register(base) = base else { unreachable!("the grammar gives a register") };
    Operand::Memory(offset.into(), base)
}

macro_rules! operands {
    ($($given:ty: $convert:expr;)*) => {
        $(impl From<$given> for Operand {
            fn from(given: $given) -> Operand {
                $convert(given)
            }
        })*
    };
}

operands! {
    i32: |number: i32| Operand::Immediate(number.into());
    u32: |number| Operand::from(number as i32);
    i64: |number| Operand::from(number as i32);
    Symbol: |label: Symbol| Operand::Whole(label.into());
    Reg: |register| Operand::Register(number_of(register));
}

/// The CODE attribute.
pub(crate) struct Code {
    pub items: Vec<Item>,
    names_rules: bool,
}

impl Code {
    pub fn new(names_rules: bool) -> Code {
        Code { items: Vec::new(), names_rules }
    }

    pub fn push(&mut self, line: Line, rule: &str) {
        self.items.push(match line {
            Line::Label(label) => Item::Label(label),
            Line::Text(text) if self.names_rules => Item::Text(format!("{text:<28}# {rule}"), 0),
            Line::Text(text) => Item::Text(text, 0),
        });
    }
}
