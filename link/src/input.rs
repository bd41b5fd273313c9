//! Reads an ELF relocatable object. Every index in it is checked here, so the later stages can trust them.

use object::read::elf::{FileHeader, SectionHeader, Sym};
use object::{BigEndian, elf};

pub(crate) type Relocation = elf::Rela32<BigEndian>;

pub(crate) struct Object<'a> {
    pub name: String,
    pub is_runtime: bool,
    pub sections: Vec<Section<'a>>,
    pub symbols: Vec<Symbol<'a>>,
}

#[derive(Default)]
pub(crate) struct Section<'a> {
    pub name: &'a [u8],
    pub flags: u32,
    /// `None` for zeros that take no room in the file.
    pub bytes: Option<&'a [u8]>,
    pub size: u32,
    pub alignment: u32,
    pub relocations: &'a [Relocation],
    pub is_live: bool,
    /// Which of the script's selectors takes it, counting through all output sections. Known once it is live.
    pub selector: Option<usize>,
}

/// The kinds of section, in their usual order in a program.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Class {
    Code,
    ReadOnly,
    Data,
    Zero,
    Debug,
}

/// Sections that describe the program. Any other with bytes is meant for memory, even if its flags do not say so,
/// as when an assembly file has a plain `.section .vectors`.
const DESCRIPTIONS: [&str; 6] = [".comment", ".debug", ".gnu", ".line", ".note", ".stab"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Home {
    Undefined,
    Absolute,
    Section(usize),
}

pub(crate) struct Symbol<'a> {
    pub name: &'a [u8],
    pub home: Home,
    pub value: u32,
    pub size: u32,
    /// ELF's `st_info`: binding and type.
    pub info: u8,
    /// A common symbol is given a section of zeros, which stays dead unless this definition wins.
    pub is_common: bool,
    /// The index among the program's global symbols, once it has joined them.
    pub global: Option<usize>,
}

impl Section<'_> {
    pub fn is_loaded(&self) -> bool {
        self.flags & elf::SHF_ALLOC != 0
    }

    pub fn is_thread_local(&self) -> bool {
        self.flags & elf::SHF_TLS != 0
    }

    /// Whether it is DWARF in a form that can be joined with more.
    pub fn is_debug(&self) -> bool {
        self.name.starts_with(b".debug_") && self.flags & (elf::SHF_ALLOC | elf::SHF_COMPRESSED) == 0
    }

    /// The entries of `.ctors` and `.dtors` are in the opposite order to those of `.init_array` and `.fini_array`.
    pub fn runs_backwards(&self) -> bool {
        self.name.starts_with(b".ctors") || self.name.starts_with(b".dtors")
    }

    pub fn class(&self) -> Class {
        match self.bytes {
            _ if !self.is_loaded() => Class::Debug,
            None => Class::Zero,
            _ if self.flags & elf::SHF_WRITE != 0 => Class::Data,
            _ if self.flags & elf::SHF_EXECINSTR != 0 => Class::Code,
            _ => Class::ReadOnly,
        }
    }
}

impl Symbol<'_> {
    pub fn is_local(&self) -> bool {
        self.info >> 4 == elf::STB_LOCAL
    }

    /// An object from cc68k has a weak copy of each `__cc68k_` entry that it calls, so that it links with other C
    /// libraries. The copy only calls the standard function.
    pub fn is_stand_in(&self) -> bool {
        self.is_weak() && self.home != Home::Undefined && self.name.starts_with(b"__cc68k_")
    }

    pub fn is_weak(&self) -> bool {
        self.info >> 4 == elf::STB_WEAK
    }
}

impl<'a> Object<'a> {
    pub fn read(name: String, bytes: &'a [u8], is_runtime: bool) -> Result<Object<'a>, String> {
        let header = elf::FileHeader32::<BigEndian>::parse(bytes).ok().filter(|header| {
            header.is_big_endian()
                && header.e_machine(BigEndian) == elf::EM_68K
                && header.e_type(BigEndian) == elf::ET_REL
        });
        let header = header.ok_or_else(|| format!("{name} is not an ELF object for the 68000"))?;
        let mut object = Object { name, is_runtime, sections: Vec::new(), symbols: Vec::new() };
        match object.read_tables(header, bytes) {
            Ok(()) => Ok(object),
            Err(cause) => Err(format!("cannot use {}: {cause}", object.name)),
        }
    }

    fn read_tables(
        &mut self,
        header: &elf::FileHeader32<BigEndian>,
        bytes: &'a [u8],
    ) -> Result<(), Box<dyn std::error::Error>> {
        let sections = header.sections(BigEndian, bytes)?;
        for section in sections.iter() {
            let has_bytes = section.sh_type(BigEndian) != elf::SHT_NOBITS;
            let alignment = section.sh_addralign(BigEndian).max(1);
            let name = sections.section_name(BigEndian, section)?;
            let is_content = section.sh_type(BigEndian) == elf::SHT_PROGBITS
                && !DESCRIPTIONS.iter().any(|prefix| name.starts_with(prefix.as_bytes()));
            self.sections.push(Section {
                name,
                flags: section.sh_flags(BigEndian) | if is_content { elf::SHF_ALLOC } else { 0 },
                bytes: has_bytes.then(|| section.data(BigEndian, bytes)).transpose()?,
                size: section.sh_size(BigEndian),
                alignment,
                ..Section::default()
            });
        }

        let symbols = sections.symbols(BigEndian, bytes, elf::SHT_SYMTAB)?;
        for (index, symbol) in symbols.enumerate() {
            let (mut value, size) = (symbol.st_value(BigEndian), symbol.st_size(BigEndian));
            let is_common = symbol.is_common(BigEndian);
            let home = match symbols.symbol_section(BigEndian, symbol, index)? {
                Some(section) if section.0 < sections.len() => Home::Section(section.0),
                Some(_) => return Err("a symbol is in a section that does not exist".into()),
                None if is_common => {
                    let (flags, alignment) = (elf::SHF_ALLOC | elf::SHF_WRITE, std::mem::take(&mut value).max(1));
                    self.sections.push(Section { name: b"COMMON", flags, size, alignment, ..Section::default() });
                    Home::Section(self.sections.len() - 1)
                }
                None if symbol.is_absolute(BigEndian) => Home::Absolute,
                None => Home::Undefined,
            };
            let name = symbols.symbol_name(BigEndian, symbol)?;
            if name == b"__gnu_lto_slim" {
                return Err("it holds only GCC's intermediate code; compile it without -flto".into());
            }
            self.symbols.push(Symbol { name, home, value, size, info: symbol.st_info(), is_common, global: None });
        }

        for section in sections.iter() {
            if section.sh_type(BigEndian) == elf::SHT_REL {
                return Err("its relocations have no addends".into());
            }
            let Some((relocations, _)) = section.rela(BigEndian, bytes)? else { continue };
            if relocations.iter().any(|relocation| relocation.r_sym(BigEndian) as usize >= self.symbols.len()) {
                return Err("a relocation names a symbol that does not exist".into());
            }
            let target = self.sections.get_mut(section.sh_info(BigEndian) as usize);
            target.ok_or("relocations are for a section that does not exist")?.relocations = relocations;
        }
        if self.sections.iter().any(|section| !section.alignment.is_power_of_two()) {
            return Err("an alignment is not a power of two".into());
        }
        Ok(())
    }

    /// The global symbols that it defines.
    pub fn definitions(&self) -> impl Iterator<Item = &'a [u8]> {
        let is_definition = |it: &&Symbol| !it.is_local() && it.home != Home::Undefined && !it.is_stand_in();
        self.symbols.iter().filter(is_definition).map(|symbol| symbol.name)
    }

    /// Names a place for a message: the function or object that holds it, or else its section.
    pub fn describe(&self, section: usize, offset: u32) -> String {
        let holds =
            |symbol: &&Symbol| symbol.home == Home::Section(section) && offset.wrapping_sub(symbol.value) < symbol.size;
        let name = self.symbols.iter().find(holds).map_or(self.sections[section].name, |symbol| symbol.name);
        format!("`{}` in {}", crate::lossy(name), self.name)
    }
}
