//! The 68000's instructions as types, their costs, and the assembler that turns them into ELF objects.
//!
//! Typed items and parsed text both go into a `unit`. `layout` then sizes its branches, `lines` adds
//! the debugging information, and `elf` writes it.

mod assemble;
mod elf;
mod error;
mod expression;
mod field;
mod instruction;
mod item;
mod layout;
mod lines;
mod m68020;
mod mode;
mod operand;
mod parse;
mod section;
mod symbols;
mod table;
mod unit;

pub use assemble::{Object, SourceOptions, assemble, assemble_source};
pub use error::{Error, Origin};
pub use instruction::{Condition, Instruction, Op};
pub use item::{Item, SectionKind, SymbolKind, print};
pub use lines::DwarfSection;
pub use operand::{Index, Operand, Reg, Size, Symbol, Value};
