//! The kinds of file that a program can be written as.

mod elf;
mod hunk;
mod records;
mod rom;
mod tos;

use crate::image::Image;
pub(crate) use elf::PAGE_BYTES;
use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Elf,
    /// The bytes from the lowest load address to the highest.
    Binary,
    SRecords,
    IntelHex,
    /// A program for the Atari ST.
    Tos,
    /// A program for AmigaOS.
    Hunk,
    /// A cartridge's bytes, with its length and checksum in the header.
    MegaDrive,
}

/// The names are GNU ld's, where it has the format.
const NAMES: [(Format, &str); 8] = [
    (Format::Elf, "elf"),
    (Format::Elf, "elf32-m68k"),
    (Format::Binary, "binary"),
    (Format::SRecords, "srec"),
    (Format::IntelHex, "ihex"),
    (Format::Tos, "tos"),
    (Format::Hunk, "hunk"),
    (Format::MegaDrive, "megadrive"),
];

impl Format {
    pub(crate) fn write(self, image: &Image) -> Result<Vec<u8>, String> {
        match self {
            Format::Elf => elf::write(image),
            Format::Binary => rom::binary(image).map(|(_, bytes)| bytes),
            Format::SRecords => Ok(records::s_records(image)),
            Format::IntelHex => Ok(records::intel_hex(image)),
            Format::Tos => tos::write(image),
            Format::Hunk => hunk::write(image),
            Format::MegaDrive => rom::mega_drive(image),
        }
    }

    /// Whether the loader chooses the program's address.
    pub(crate) fn is_relocatable(self) -> bool {
        matches!(self, Format::Tos | Format::Hunk)
    }

    /// Whether loading keeps the distance between two output sections. `None` stands for the absolute addresses.
    pub(crate) fn move_together(self, first: Option<usize>, second: Option<usize>) -> bool {
        match self {
            Format::Tos => first.is_some() == second.is_some(),
            Format::Hunk => first == second,
            _ => true,
        }
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(text: &str) -> Result<Format, String> {
        NAMES.iter().find(|(_, name)| *name == text).map(|&(format, _)| format).ok_or_else(|| {
            format!("the format `{text}` is not supported; these are: {}", NAMES.map(|(_, name)| name).join(", "))
        })
    }
}

impl Display for Format {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        NAMES.iter().find(|(format, _)| format == self).map_or(Ok(()), |(_, name)| f.write_str(name))
    }
}

/// TOS and AmigaOS start a program at its first byte.
fn check_entry_is_first(image: &Image) -> Result<(), String> {
    match image.loaded().next() {
        Some((_, first)) if first.address == image.entry.address => Ok(()),
        _ => Err("the entry point must come first in the program; put it in the section `.text._start`".into()),
    }
}

fn push_longs(file: &mut Vec<u8>, longs: impl IntoIterator<Item = u32>) {
    file.extend(longs.into_iter().flat_map(u32::to_be_bytes));
}
