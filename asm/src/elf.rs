//! Fills in the fields of a unit that has been laid out, and writes it as an ELF relocatable object.

use crate::error::{Error, Origin};
use crate::expression::{Expression, Operator};
use crate::field::Field;
use crate::item::{SectionKind, SymbolKind};
use crate::section::{Fixup, Section};
use crate::symbols::{Anchor, Binding, Definition, Follow, Resolved, SymbolId, Symbols};
use crate::unit::Unit;
use object::write::{self, Object, SymbolSection};
use object::{Architecture, BinaryFormat, Endianness, RelocationFlags, SectionFlags, SymbolFlags, SymbolScope, elf};

/// The `e_flags` of code for the plain 68000.
const EF_M68K_M68000: u32 = 0x0100_0000;

struct Relocation {
    section: usize,
    offset: u32,
    kind: u32,
    target: Resolved,
}

struct Writer<'a> {
    object: Object<'a>,
    symbols: &'a Symbols,
    section_ids: Vec<write::SectionId>,
    symbol_ids: Vec<Option<write::SymbolId>>,
}

pub(crate) fn write(mut unit: Unit) -> Result<Vec<u8>, Error> {
    let mut relocations = Vec::new();
    for (index, section) in unit.sections.iter_mut().enumerate() {
        for fixup in &section.fixups {
            let relocation = settle(fixup, index, &mut section.bytes, &unit.symbols);
            relocations.extend(relocation.map_err(|message| fixup.origin.error(message))?);
        }
    }

    let mut object = Object::new(BinaryFormat::Elf, Architecture::M68k, Endianness::Big);
    let e_flags = if unit.is_68020 { 0 } else { EF_M68K_M68000 };
    object.flags = object::FileFlags::Elf { os_abi: elf::ELFOSABI_NONE, abi_version: 0, e_flags };
    let section_ids = unit.sections.iter().map(|section| add_section(&mut object, section)).collect();
    let symbol_ids = vec![None; unit.symbols.entries.len()];
    let mut writer = Writer { object, symbols: &unit.symbols, section_ids, symbol_ids };
    for (index, entry) in unit.symbols.entries.iter().enumerate() {
        if entry.public_name().is_some() && (entry.is_defined() || entry.binding == Binding::Global) {
            writer.symbol(SymbolId(index)).map_err(|message| entry.origin.error(message))?;
        }
    }
    let written = relocations.iter().try_for_each(|relocation| writer.relocation(relocation));
    let bytes = written.and_then(|()| writer.object.write().map_err(|error| error.to_string()));
    bytes.map_err(|message| Origin::default().error(message))
}

/// Stores the field's value, or leaves it to the linker.
fn settle(fixup: &Fixup, section: usize, bytes: &mut [u8], symbols: &Symbols) -> Result<Option<Relocation>, String> {
    let Fixup { field, offset, ref value, .. } = *fixup;
    let own_section = Anchor::Fragment { section, fragment: 0 };
    // Where in this section the value counts from, if it is a distance.
    let mut from = field.origin().map(|origin| i64::from(offset) + origin);
    let mut target = symbols.evaluate(value, if from.is_some() { Follow::Strong } else { Follow::None });
    if let (Err(_), None, Expression::Binary(Operator::Subtract, operands)) = (&target, from, value) {
        let start = symbols.evaluate(&operands[1], Follow::All)?;
        if start.anchor == own_section {
            (target, from) = (symbols.evaluate(&operands[0], Follow::None), Some(start.offset));
        }
    }
    let mut target = target?;
    let bytes = &mut bytes[offset as usize..];
    match (field, from) {
        (Field::ShortBranch | Field::WordBranch, _) if target.anchor == Anchor::Zero => {
            Err("a branch to a number needs `jmp`, `jsr` or a form such as `jeq`".into())
        }
        _ if target.anchor == Anchor::Zero && from.is_some() == field.origin().is_some() => {
            field.store(bytes, target.offset).map(|()| None)
        }
        (_, Some(from)) if target.anchor == own_section => {
            field.store(bytes, target.offset.wrapping_sub(from)).map(|()| None)
        }
        (Field::ShortBranch, _) => Err("a short branch cannot leave its section".into()),
        (Field::Quick | Field::Vector, _) => Err("this operand must be a number".into()),
        _ => {
            let kinds = match from {
                Some(_) => [elf::R_68K_PC8, elf::R_68K_PC16, elf::R_68K_PC32],
                None => [elf::R_68K_8, elf::R_68K_16, elf::R_68K_32],
            };
            target.offset = target.offset.wrapping_add(from.map_or(0, |from| i64::from(offset).wrapping_sub(from)));
            Ok(Some(Relocation { section, offset, kind: kinds[field.size() as usize], target }))
        }
    }
}

fn add_section<'a>(object: &mut Object<'a>, section: &'a Section) -> write::SectionId {
    use object::SectionKind as Kind;
    let writable = elf::SHF_ALLOC | elf::SHF_WRITE;
    let (kind, flags) = match section.kind {
        SectionKind::Code => (Kind::Text, elf::SHF_ALLOC | elf::SHF_EXECINSTR),
        SectionKind::ReadOnly => (Kind::ReadOnlyData, elf::SHF_ALLOC),
        SectionKind::Data => (Kind::Data, writable),
        SectionKind::Zero => (Kind::UninitializedData, writable),
        SectionKind::InitArray => (Kind::Elf(elf::SHT_INIT_ARRAY), writable),
        SectionKind::FiniArray => (Kind::Elf(elf::SHT_FINI_ARRAY), writable),
        SectionKind::Note => (Kind::Other, 0),
    };
    let id = object.add_section(Vec::new(), section.name.as_bytes().to_vec(), kind);
    let output = object.section_mut(id);
    output.flags = SectionFlags::Elf { sh_flags: flags.into() };
    if section.kind == SectionKind::Zero {
        output.append_bss(section.reserved.into(), section.alignment.into());
    } else {
        output.set_data(section.bytes.as_slice(), section.alignment.into());
    }
    id
}

impl Writer<'_> {
    /// Enters the symbol in the table when it is first needed. A local alias of another unit's symbol has no entry.
    fn symbol(&mut self, id: SymbolId) -> Result<Option<write::SymbolId>, String> {
        if let known @ Some(_) = self.symbol_ids[id.0] {
            return Ok(known);
        }
        let entry = &self.symbols[id];
        let mut size = entry.size.as_ref().and_then(|size| self.symbols.number(size)).unwrap_or(0) as u32;
        let value = self.symbols.evaluate(&Expression::Symbol(id, 0), Follow::All)?;
        let (section, value) = match (&entry.definition, value.anchor) {
            (Definition::Undefined, _) => (SymbolSection::Undefined, 0),
            (&Definition::Common { size: bytes, alignment }, _) => {
                size = bytes;
                (SymbolSection::Common, alignment)
            }
            (_, Anchor::Zero) => (SymbolSection::Absolute, value.offset as u32),
            (_, Anchor::Fragment { section, .. }) => {
                (SymbolSection::Section(self.section_ids[section]), value.offset as u32)
            }
            (_, Anchor::Symbol(_)) if !entry.is_exported() => return Ok(None),
            (_, Anchor::Symbol(other)) => {
                let other = self.symbols[other].description();
                return Err(format!("{} is an alias of {other}, which this unit does not define", entry.description()));
            }
        };
        let is_global = entry.is_exported() || matches!(section, SymbolSection::Undefined | SymbolSection::Common);
        let binding = match entry.binding {
            Binding::Weak => elf::STB_WEAK,
            _ if is_global => elf::STB_GLOBAL,
            _ => elf::STB_LOCAL,
        };
        let kind = match entry.kind {
            Some(SymbolKind::Function) => elf::STT_FUNC,
            Some(SymbolKind::Object) => elf::STT_OBJECT,
            None => elf::STT_NOTYPE,
        };
        let visibility = if entry.hidden { elf::STV_HIDDEN } else { elf::STV_DEFAULT };
        self.symbol_ids[id.0] = Some(self.object.add_symbol(write::Symbol {
            name: entry.public_name().unwrap_or_default().into(),
            value: value.into(),
            size: size.into(),
            kind: object::SymbolKind::Label,
            scope: if is_global { SymbolScope::Dynamic } else { SymbolScope::Compilation },
            weak: entry.binding == Binding::Weak,
            section,
            flags: SymbolFlags::Elf { st_info: binding << 4 | kind, st_other: visibility },
        }));
        Ok(self.symbol_ids[id.0])
    }

    fn relocation(&mut self, relocation: &Relocation) -> Result<(), String> {
        let symbol = match relocation.target.anchor {
            Anchor::Fragment { section, .. } => Some(self.object.section_symbol(self.section_ids[section])),
            Anchor::Symbol(id) => self.symbol(id)?,
            Anchor::Zero => None,
        };
        let entry = write::Relocation {
            offset: relocation.offset.into(),
            symbol: symbol.ok_or("an address cannot be subtracted from a number")?,
            addend: (relocation.target.offset as i32).into(),
            flags: RelocationFlags::Elf { r_type: relocation.kind },
        };
        self.object.add_relocation(self.section_ids[relocation.section], entry).map_err(|error| error.to_string())
    }
}
