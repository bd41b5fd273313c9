//! Turns the source lines that a unit has noted into DWARF: a line table, and an entry for each function.

use crate::expression::Expression;
use crate::field::Field;
use crate::item::{SectionKind, SymbolKind};
use crate::operand::Size;
use crate::section::{Fixup, Place};
use crate::symbols::{Definition, SymbolId};
use crate::unit::Unit;
use gimli::write::{
    Address, AttributeValue, DwarfUnit, EndianVec, LineProgram, LineString, Range, RangeList, RelocateWriter,
    Relocation, RelocationTarget, Sections,
};
use gimli::{BigEndian, Encoding, Format};
use std::collections::BTreeMap;
use ustr::Ustr;

const ENCODING: Encoding = Encoding { format: Format::Dwarf32, version: 4, address_size: 4 };

/// The code from a label on comes from this line.
pub(crate) struct Line {
    pub start: SymbolId,
    pub file: Ustr,
    pub number: u32,
}

/// The unit must be laid out. In DWARF's addresses, a symbol is the index of one of the unit's sections.
pub(crate) fn describe(unit: &mut Unit) -> Result<(), String> {
    let mut by_section = BTreeMap::<usize, Vec<(u32, &Line)>>::new();
    for line in unit.lines.iter().filter(|line| !line.file.is_empty() && !line.file.contains('\0')) {
        if let Definition::Label(place) = unit.symbols[line.start].definition {
            by_section.entry(place.section).or_default().push((place.offset, line));
        }
    }
    let Some(main_file) = by_section.values().flatten().next().map(|(_, line)| line.file) else { return Ok(()) };
    let mut dwarf = DwarfUnit::new(ENCODING);
    dwarf.unit.line_program = line_program(unit, main_file, &by_section);
    let extent = |&section: &usize| Range::StartLength {
        begin: address(section, 0),
        length: unit.sections[section].length().into(),
    };
    let ranges = by_section.keys().filter(|&&section| unit.sections[section].length() > 0).map(extent);
    let ranges = dwarf.unit.ranges.add(RangeList(ranges.collect()));
    let root = dwarf.unit.get_mut(dwarf.unit.root());
    root.set(gimli::DW_AT_name, AttributeValue::String(main_file.as_bytes().into()));
    root.set(gimli::DW_AT_language, AttributeValue::Language(gimli::DW_LANG_C11));
    root.set(gimli::DW_AT_low_pc, AttributeValue::Address(Address::Constant(0)));
    root.set(gimli::DW_AT_ranges, AttributeValue::RangeListRef(ranges));
    add_functions(unit, &mut dwarf);

    let mut sections = Sections::new(DwarfSection::default());
    dwarf.write(&mut sections).map_err(|error| error.to_string())?;
    sections.for_each(
        |id, output| if output.bytes.slice().is_empty() { Ok(()) } else { add_section(unit, id.name(), output) },
    )
}

fn address(section: usize, offset: u32) -> Address {
    Address::Symbol { symbol: section, addend: offset.into() }
}

fn line_program(unit: &Unit, main_file: Ustr, by_section: &BTreeMap<usize, Vec<(u32, &Line)>>) -> LineProgram {
    let name = |text: &str| LineString::String(text.into());
    let mut program = LineProgram::new(ENCODING, Default::default(), name("."), None, name(&main_file), None);
    for (&section, lines) in by_section {
        program.begin_sequence(Some(address(section, 0)));
        for &(offset, line) in lines {
            let file = program.add_file(name(&line.file), program.default_directory(), None);
            let row = program.row();
            (row.address_offset, row.file, row.line) = (offset.into(), file, line.number.into());
            program.generate_row();
        }
        program.end_sequence(unit.sections[section].length().into());
    }
    program
}

fn add_functions(unit: &Unit, dwarf: &mut DwarfUnit) {
    for entry in unit.symbols.entries.iter().filter(|entry| entry.kind == Some(SymbolKind::Function)) {
        let size = entry.size.as_ref().and_then(|size| unit.symbols.number(size));
        let (Definition::Label(place), Some(name), Some(size)) = (&entry.definition, entry.public_name(), size) else {
            continue;
        };
        let function = dwarf.unit.add(dwarf.unit.root(), gimli::DW_TAG_subprogram);
        let function = dwarf.unit.get_mut(function);
        function.set(gimli::DW_AT_name, AttributeValue::String(name.into()));
        function.set(gimli::DW_AT_external, AttributeValue::Flag(entry.is_exported()));
        function.set(gimli::DW_AT_low_pc, AttributeValue::Address(address(place.section, place.offset)));
        function.set(gimli::DW_AT_high_pc, AttributeValue::Udata(size as u64));
    }
}

fn add_section(unit: &mut Unit, name: &str, output: &DwarfSection) -> Result<(), String> {
    unit.enter(name.into(), SectionKind::Note);
    let own = unit.current;
    if unit.sections[own].length() > 0 {
        return Err(format!("a unit with `.loc` cannot have its own section `{name}`"));
    }
    unit.bytes(output.bytes.slice())?;
    for relocation in &output.relocations {
        let section = match relocation.target {
            RelocationTarget::Symbol(section) => section,
            RelocationTarget::Section(id) => {
                unit.enter(id.name().into(), SectionKind::Note);
                unit.current
            }
        };
        let start = unit.symbols.unnamed(Definition::Label(Place { section, fragment: 0, offset: 0 }));
        let (offset, value) = (relocation.offset as u32, Expression::Symbol(start, relocation.addend));
        let fixup = Fixup { fragment: 0, offset, field: Field::Data(Size::Long), value, origin: unit.origin };
        unit.sections[own].fixups.push(fixup);
    }
    Ok(())
}

/// What gimli writes to: bytes, and the places in them where an address or an offset is still to come.
#[derive(Clone)]
pub struct DwarfSection {
    pub bytes: EndianVec<BigEndian>,
    pub relocations: Vec<Relocation>,
}

impl Default for DwarfSection {
    fn default() -> Self {
        DwarfSection { bytes: EndianVec::new(BigEndian), relocations: Vec::new() }
    }
}

impl RelocateWriter for DwarfSection {
    type Writer = EndianVec<BigEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: Relocation) {
        self.relocations.push(relocation);
    }
}
