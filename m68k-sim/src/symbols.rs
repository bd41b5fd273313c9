//! Names the function at an address from the symbol table, and its source line from DWARF.

use std::fmt;
use std::path::{Path, PathBuf};

use addr2line::{Context, Location, gimli};
use object::read::elf::ElfFile32;
use object::{BigEndian, Object, ObjectSection, ObjectSymbol, SectionKind, SymbolKind};

struct Function<'elf> {
    start: u64,
    end: u64,
    name: &'elf str,
}

/// A place in a program, as far as its executable tells.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub function: Option<String>,
    /// `file:line`, if the program was compiled with `-g`.
    pub line: Option<String>,
}

impl fmt::Display for Frame {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.function.as_deref().unwrap_or("?"))?;
        self.line.iter().try_for_each(|line| write!(out, " ({line})"))
    }
}

#[derive(Default)]
pub struct Symbols<'elf> {
    /// Sorted by address.
    functions: Vec<Function<'elf>>,
    dwarf: Option<Context<gimli::EndianSlice<'elf, gimli::BigEndian>>>,
    /// Source files under it are named from there.
    current_folder: PathBuf,
}

impl<'elf> Symbols<'elf> {
    /// A missing or damaged symbol table names nothing.
    pub fn read(elf: &'elf [u8]) -> Self {
        let Ok(file) = ElfFile32::<BigEndian>::parse(elf) else { return Symbols::default() };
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
        let dwarf = gimli::Dwarf::load(|id| {
            let data = file.section_by_name(id.name()).and_then(|section| section.data().ok());
            Ok(gimli::EndianSlice::new(data.unwrap_or_default(), gimli::BigEndian))
        });
        let dwarf = dwarf.and_then(Context::from_dwarf).ok();
        Symbols { functions, dwarf, current_folder: std::env::current_dir().unwrap_or_default() }
    }

    pub fn function_at(&self, address: u32) -> Option<&'elf str> {
        let address = u64::from(address);
        let function = self.functions[..self.functions.partition_point(|function| function.start <= address)].last()?;
        (address < function.end).then_some(function.name)
    }

    pub fn line_at(&self, address: u32) -> Option<String> {
        self.line(self.dwarf.as_ref()?.find_location(address.into()).ok()??)
    }

    fn line(&self, location: Location) -> Option<String> {
        let file = Path::new(location.file?);
        Some(format!("{}:{}", file.strip_prefix(&self.current_folder).unwrap_or(file).display(), location.line?))
    }

    /// The function at `address`, after those that were inlined into it there.
    pub fn frames_at(&self, address: u32) -> Vec<Frame> {
        let linked_name = || self.function_at(address).map(str::to_owned);
        let mut frames = Vec::new();
        if let Some(Ok(mut found)) = self.dwarf.as_ref().map(|dwarf| dwarf.find_frames(address.into()).skip_all_loads())
        {
            while let Ok(Some(frame)) = found.next() {
                let function = frame.function.map(|function| function.name.to_string_lossy().into_owned());
                let line = frame.location.and_then(|location| self.line(location));
                frames.push(Frame { function: function.or_else(linked_name), line });
            }
        }
        if frames.is_empty() {
            frames.push(Frame { function: linked_name(), line: None });
        }
        frames
    }
}
