//! Names the function at an address, from the executable's symbol table.

use object::read::elf::ElfFile32;
use object::{BigEndian, Object, ObjectSection, ObjectSymbol, SectionKind, SymbolKind};

struct Function<'elf> {
    start: u64,
    end: u64,
    name: &'elf str,
}

/// The functions of a program, sorted by address.
pub struct Symbols<'elf>(Vec<Function<'elf>>);

impl<'elf> Symbols<'elf> {
    /// A missing or damaged symbol table names nothing.
    pub fn read(elf: &'elf [u8]) -> Self {
        let Ok(file) = ElfFile32::<BigEndian>::parse(elf) else { return Symbols(Vec::new()) };
        let functions = file.symbols().filter_map(|symbol| {
            let section = file.section_by_index(symbol.section_index()?).ok()?;
            // Assembly often gives a routine neither type nor size. Its local labels are not functions.
            let is_routine = symbol.is_global() && section.kind() == SectionKind::Text;
            let start = symbol.address();
            let end = if symbol.size() == 0 { section.address() + section.size() } else { start + symbol.size() };
            (symbol.kind() == SymbolKind::Text || is_routine).then_some(Function {
                start,
                end,
                name: symbol.name().ok()?,
            })
        });
        let mut functions: Vec<_> = functions.collect();
        functions.sort_by_key(|function| (function.start, function.end, function.name));
        functions.dedup_by_key(|function| function.start);
        Symbols(functions)
    }

    pub fn function_at(&self, address: u32) -> Option<&'elf str> {
        let address = u64::from(address);
        let function = self.0[..self.0.partition_point(|function| function.start <= address)].last()?;
        (address < function.end).then_some(function.name)
    }
}
