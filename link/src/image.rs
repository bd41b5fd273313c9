//! The program's bytes with every address filled in: all that a file format needs.

use crate::input::{Relocation, Symbol};
use crate::layout::{Layout, OutputSection, Piece, Placement};
use crate::program::{Id, Program};
use crate::{Error, Format, Options, lossy};
use object::{BigEndian, elf};
use rustc_hash::FxHashSet;
use std::ops::Deref;

pub(crate) struct Image<'a> {
    /// In the layout's order, empty ones too.
    pub sections: Vec<Section<'a>>,
    pub entry: Placement,
    /// The local ones first.
    pub symbols: Vec<PlacedSymbol<'a>>,
}

pub(crate) struct Section<'a> {
    output: &'a OutputSection,
    /// Empty if the section has no bytes.
    pub bytes: Vec<u8>,
    /// The offset of each long word that holds an address, with the output section that the address moves with.
    pub pointers: Vec<(u32, usize)>,
}

pub(crate) struct PlacedSymbol<'a> {
    pub name: &'a [u8],
    pub placement: Placement,
    pub size: u32,
    /// ELF's `st_info`.
    pub info: u8,
}

impl Deref for Section<'_> {
    type Target = OutputSection;

    fn deref(&self) -> &OutputSection {
        self.output
    }
}

/// Why a relocation cannot be applied.
enum Failure {
    Undefined,
    Overflow {
        bits: usize,
    },
    Unsupported(u32),
    OutsideSection,
    /// The loader moves the program, and cannot mend this reference.
    Immovable,
}

impl<'a> Image<'a> {
    pub fn new(program: &'a Program, layout: &'a Layout, options: &Options) -> Result<Image<'a>, Error> {
        let script = &options.script;
        let (messages, reported) = Default::default();
        let mut relocator = Relocator { program, layout, format: script.format, messages, reported };
        let sections = (0..layout.outputs.len()).map(|index| relocator.section(index)).collect();
        if !relocator.messages.is_empty() {
            return Err(Error { messages: relocator.messages });
        }
        let first_code = || {
            let output = layout.outputs.iter().position(|output| output.is_code() && script.entry.is_none())?;
            Some(Placement { address: layout.outputs[output].address, output: Some(output) })
        };
        let entry = layout.global(program, script.entry_symbol().as_bytes()).or_else(first_code);
        let entry = entry.ok_or_else(|| format!("the entry point `{}` is not defined", script.entry_symbol()))?;
        let symbols = if options.strips { Vec::new() } else { placed_symbols(program, layout) };
        Ok(Image { sections, entry, symbols })
    }

    /// The sections that take room in the machine's memory, each with its index.
    pub fn loaded(&self) -> impl Iterator<Item = (usize, &Section<'a>)> + Clone {
        self.sections.iter().enumerate().filter(|(_, section)| section.is_loaded() && section.size > 0)
    }
}

/// The named symbols that are in the program, the local ones first.
pub(crate) fn placed_symbols<'p>(program: &'p Program, layout: &'p Layout) -> Vec<PlacedSymbol<'p>> {
    let all = program.objects.iter().enumerate();
    let all = all.flat_map(|(object, contents)| (0..contents.symbols.len()).map(move |index| Id { object, index }));
    let locals = all.filter(|&id| program.symbol(id).is_local() && program.home_section(id).is_some());
    let globals = program.globals.iter().filter(|global| !global.is_assigned).filter_map(|global| global.definition);
    let of_objects = locals.chain(globals).filter_map(|id| {
        let &Symbol { name, size, info, .. } = program.symbol(id);
        Some(PlacedSymbol { name, placement: layout.definition(program, id)?, size, info })
    });
    let info = elf::STB_GLOBAL << 4;
    let of_script = layout.script_symbols().map(|(name, placement)| PlacedSymbol {
        name: name.as_bytes(),
        placement,
        size: 0,
        info,
    });
    of_objects.chain(of_script).filter(|symbol| !symbol.name.is_empty() && !symbol.name.contains(&0)).collect()
}

struct Relocator<'a> {
    program: &'a Program<'a>,
    layout: &'a Layout,
    format: Format,
    messages: Vec<String>,
    /// One message a symbol is enough.
    reported: FxHashSet<&'a [u8]>,
}

impl<'a> Relocator<'a> {
    fn section(&mut self, index: usize) -> Section<'a> {
        let output = &self.layout.outputs[index];
        let mut section = Section { output, bytes: Vec::new(), pointers: Vec::new() };
        if !output.has_bytes {
            return section;
        }
        section.bytes.resize(output.size as usize, 0);
        for &(offset, ref piece) in &output.pieces {
            let place = &mut section.bytes[offset as usize..];
            match *piece {
                Piece::Input(id) => self.input(id, &mut section, index, offset),
                Piece::Value { bytes, value, output } => {
                    place[..bytes as usize].copy_from_slice(&value.to_be_bytes()[size_of::<i64>() - bytes as usize..]);
                    section.pointers.extend(output.filter(|_| bytes == 4).map(|target| (offset, target)));
                }
                Piece::Padding { bytes, ref pattern } => {
                    place
                        .iter_mut()
                        .zip(pattern.iter().cycle())
                        .take(bytes as usize)
                        .for_each(|(to, from)| *to = *from);
                }
            }
        }
        section
    }

    fn input(&mut self, id: Id, section: &mut Section, output: usize, start: u32) {
        let input = self.program.section(id);
        let Some(source) = input.bytes else { return };
        let origin = Placement { address: section.output.address.wrapping_add(start), output: Some(output) };
        let bytes = &mut section.bytes[start as usize..][..source.len()];
        bytes.copy_from_slice(source);
        let is_reversed = input.runs_backwards() && section.output.name.ends_with("_array") && source.len() % 4 == 0;
        for relocation in input.relocations {
            let symbol = Id { index: relocation.r_sym(BigEndian) as usize, ..id };
            let offset = relocation.r_offset.get(BigEndian);
            // Debugging information describes the functions that were dropped too.
            let target = self.target(symbol).or((!input.is_loaded()).then(Placement::default));
            let format = if input.is_loaded() { self.format } else { Format::Elf };
            match target.ok_or(Failure::Undefined).and_then(|target| apply(relocation, target, origin, bytes, format)) {
                Ok(pointee) => section.pointers.extend(
                    pointee
                        .map(|pointee| (start + if is_reversed { input.size - 4 - offset } else { offset }, pointee)),
                ),
                Err(failure) => self.report(&failure, symbol, id, offset),
            }
        }
        if is_reversed {
            bytes.as_chunks_mut::<4>().0.reverse();
        }
    }

    fn target(&self, id: Id) -> Option<Placement> {
        let symbol = self.program.symbol(id);
        match symbol.global.map(|global| &self.program.globals[global]) {
            // A relocation without a symbol has only its addend.
            None if id.index == 0 => Some(Placement::default()),
            None => self.layout.definition(self.program, id),
            Some(global) => match global.definition.filter(|_| !global.is_assigned) {
                Some(definition) => self.layout.definition(self.program, definition),
                None => self.layout.global(self.program, symbol.name).or(symbol.is_weak().then(Placement::default)),
            },
        }
    }

    fn report(&mut self, failure: &Failure, symbol: Id, section: Id, offset: u32) {
        let program = self.program;
        let name = match (program.symbol(symbol).name, program.home_section(symbol)) {
            ([], Some(section)) => program.section(section).name,
            (name, _) => name,
        };
        if self.reported.insert(name) {
            let place = program.objects[section.object].describe(section.index, offset);
            self.messages.push(failure.message(&lossy(name), &place, self.format));
        }
    }
}

/// Fills in a field of the input section at `section`. If it is a pointer, gives the output section that it points into.
fn apply(
    relocation: &Relocation,
    target: Placement,
    section: Placement,
    bytes: &mut [u8],
    format: Format,
) -> Result<Option<usize>, Failure> {
    // In a static program, a call through the procedure linkage table goes straight to its target.
    let (length, is_relative) = match relocation.r_type(BigEndian) {
        elf::R_68K_NONE => return Ok(None),
        elf::R_68K_32 => (4, false),
        elf::R_68K_16 => (2, false),
        elf::R_68K_8 => (1, false),
        elf::R_68K_PC32 | elf::R_68K_PLT32 => (4, true),
        elf::R_68K_PC16 | elf::R_68K_PLT16 => (2, true),
        elf::R_68K_PC8 | elf::R_68K_PLT8 => (1, true),
        other => return Err(Failure::Unsupported(other)),
    };
    let offset = relocation.r_offset.get(BigEndian);
    let origin = if is_relative { section.address.wrapping_add(offset) } else { 0 };
    let survives_loading = match is_relative {
        true => format.move_together(section.output, target.output),
        false if length == 4 => {
            section.address.wrapping_add(offset).is_multiple_of(2) || format.move_together(None, target.output)
        }
        false => format.move_together(None, target.output),
    };
    if !survives_loading {
        return Err(Failure::Immovable);
    }
    let value = target.address.wrapping_add_signed(relocation.r_addend.get(BigEndian)).wrapping_sub(origin) as i32;
    let half = 1i64 << (8 * length - 1);
    if !(-half..if is_relative { half } else { 2 * half }).contains(&value.into()) {
        return Err(Failure::Overflow { bits: 8 * length });
    }
    let field = bytes.get_mut(offset as usize..).and_then(|rest| rest.get_mut(..length));
    field.ok_or(Failure::OutsideSection)?.copy_from_slice(&value.to_be_bytes()[4 - length..]);
    Ok(target.output.filter(|_| length == 4 && !is_relative))
}

impl Failure {
    fn message(&self, symbol: &str, place: &str, format: Format) -> String {
        match self {
            Failure::Undefined => format!("undefined reference to `{symbol}`, from {place}"),
            Failure::Overflow { bits } => format!("`{symbol}` is out of the reach of a {bits}-bit field, from {place}"),
            Failure::Unsupported(kind) => format!("relocation type {kind} is not supported, in {place}"),
            Failure::OutsideSection => format!("a relocation lies outside {place}"),
            Failure::Immovable => format!(
                "the {format} format cannot relocate the reference to `{symbol}` from {place}; \
                 it must be a 32-bit address at an even place"
            ),
        }
    }
}
