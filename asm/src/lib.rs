//! The 68000's instructions as types, their costs, and the assembler that turns them into ELF objects.

mod field;
mod instruction;
mod item;
mod mode;
mod operand;
mod table;

pub use instruction::{Condition, Instruction, Op};
pub use item::{Item, SectionKind, SymbolKind, print};
pub use operand::{Operand, Reg, Size, Symbol, Value};
