//! Copies the live sections into the image, and fills in the addresses that they hold.

use crate::input::Relocation;
use crate::layout::Layout;
use crate::program::{Id, Program};
use crate::script::runs_backwards;
use crate::{Error, lossy};
use object::{BigEndian, elf};
use rustc_hash::FxHashSet;

/// Why a relocation cannot be applied.
enum Failure {
    Undefined,
    Overflow { bits: usize },
    Unsupported(u32),
    OutsideSection,
}

/// The loaded part of the file, with zeros where its headers go.
pub(crate) fn image(program: &Program, layout: &Layout) -> Result<Vec<u8>, Error> {
    let length = layout.segments.iter().map(|segment| segment.file_offset + segment.file_size).max();
    let mut image = vec![0; length.unwrap_or(0) as usize];
    let mut messages = Vec::new();
    let mut reported = FxHashSet::default();
    for output in &layout.outputs {
        for &id in &output.inputs {
            let section = program.section(id);
            let (Some(source), Some(placement)) = (section.bytes, layout.section(id)) else { continue };
            let start = (output.file_offset + (placement.address - output.address)) as usize;
            let bytes = &mut image[start..start + source.len()];
            bytes.copy_from_slice(source);
            for relocation in section.relocations {
                let symbol = Id { index: relocation.r_sym(BigEndian) as usize, ..id };
                let target = address(program, layout, symbol).ok_or(Failure::Undefined);
                if let Err(failure) = target.and_then(|target| apply(relocation, target, placement.address, bytes))
                    && reported.insert(symbol_name(program, symbol))
                {
                    let place = program.objects[id.object].describe(id.index, relocation.r_offset.get(BigEndian));
                    messages.push(failure.message(&lossy(symbol_name(program, symbol)), &place));
                }
            }
            if runs_backwards(section) {
                bytes.as_chunks_mut::<4>().0.reverse();
            }
        }
    }
    if messages.is_empty() { Ok(image) } else { Err(Error { messages }) }
}

fn address(program: &Program, layout: &Layout, id: Id) -> Option<u32> {
    let symbol = program.symbol(id);
    match symbol.global.map_or(Some(id), |global| program.globals[global].definition) {
        // A relocation without a symbol has only its addend.
        Some(Id { index: 0, .. }) => Some(0),
        Some(definition) => Some(layout.definition(program, definition)?.address),
        None => layout.provided(symbol.name).or(symbol.is_weak().then_some(0)),
    }
}

fn symbol_name<'a>(program: &Program<'a>, id: Id) -> &'a [u8] {
    match (program.symbol(id).name, program.home_section(id)) {
        ([], Some(section)) => program.section(section).name,
        (name, _) => name,
    }
}

fn apply(relocation: &Relocation, target: u32, section_address: u32, bytes: &mut [u8]) -> Result<(), Failure> {
    // In a static program, a call through the procedure linkage table goes straight to its target.
    let (length, is_relative) = match relocation.r_type(BigEndian) {
        elf::R_68K_NONE => return Ok(()),
        elf::R_68K_32 => (4, false),
        elf::R_68K_16 => (2, false),
        elf::R_68K_8 => (1, false),
        elf::R_68K_PC32 | elf::R_68K_PLT32 => (4, true),
        elf::R_68K_PC16 | elf::R_68K_PLT16 => (2, true),
        elf::R_68K_PC8 | elf::R_68K_PLT8 => (1, true),
        other => return Err(Failure::Unsupported(other)),
    };
    let offset = relocation.r_offset.get(BigEndian);
    let origin = if is_relative { section_address.wrapping_add(offset) } else { 0 };
    let value = target.wrapping_add_signed(relocation.r_addend.get(BigEndian)).wrapping_sub(origin) as i32;
    let half = 1i64 << (8 * length - 1);
    if !(-half..if is_relative { half } else { 2 * half }).contains(&value.into()) {
        return Err(Failure::Overflow { bits: 8 * length });
    }
    let field = bytes.get_mut(offset as usize..).and_then(|rest| rest.get_mut(..length));
    field.ok_or(Failure::OutsideSection)?.copy_from_slice(&value.to_be_bytes()[4 - length..]);
    Ok(())
}

impl Failure {
    fn message(&self, symbol: &str, place: &str) -> String {
        match self {
            Failure::Undefined => format!("undefined reference to `{symbol}`, from {place}"),
            Failure::Overflow { bits } => format!("`{symbol}` is out of the reach of a {bits}-bit field, from {place}"),
            Failure::Unsupported(kind) => format!("relocation type {kind} is not supported, in {place}"),
            Failure::OutsideSection => format!("a relocation lies outside {place}"),
        }
    }
}
