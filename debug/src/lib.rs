//! Adds DWARF to a unit's finished code: source lines, functions, variables, types, and how to unwind the stack.
//!
//! It only inserts labels and appends sections, and changes no instruction.

mod entries;
mod routine;
mod sections;
mod stack;
mod types;
mod unwind;

use cc68k_asm::Item;
use cc68k_middle::Pos;
use cc68k_middle::description::Description;
use cc68k_middle::unit::Name;

/// A place in the source as the user knows it. Within a file, the order is that of the text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub file: Name,
    pub line: u32,
    pub column: u32,
}

pub struct Source<'a> {
    pub file: &'a str,
    /// Where the names of files start from.
    pub folder: &'a str,
    pub description: &'a Description,
    pub locate: &'a dyn Fn(Pos) -> Option<Location>,
}

/// The code generator's `Position` and `Slot` items tell where the code came from and where the variables are.
pub fn describe(items: Vec<Item>, source: &Source) -> Result<Vec<Item>, String> {
    let (mut items, routines) = routine::label(items, source);
    items.extend(entries::write(source, &items, &routines).map_err(|error| error.to_string())?);
    items.extend(unwind::common_entry());
    items.extend(routines.iter().flat_map(unwind::function_entry));
    Ok(items)
}
