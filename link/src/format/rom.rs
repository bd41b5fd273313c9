//! Plain images of memory.

use crate::image::Image;
use crate::layout::MOST_BYTES;

/// The first load address, and all the bytes from there on. Gaps hold zeros.
pub(super) fn binary(image: &Image) -> Result<(u32, Vec<u8>), String> {
    let sections = image.loaded().map(|(_, section)| section).filter(|section| section.has_bytes);
    let start = sections.clone().map(|section| section.load_address).min().unwrap_or(0);
    let mut bytes = Vec::new();
    for section in sections {
        let offset = (section.load_address - start) as usize;
        if offset as u64 > MOST_BYTES {
            let (name, address) = (&section.name, section.load_address);
            return Err(format!("the section `{name}` loads at {address:#x}, too far from {start:#x} for one image"));
        }
        bytes.resize(bytes.len().max(offset + section.bytes.len()), 0);
        bytes[offset..][..section.bytes.len()].copy_from_slice(&section.bytes);
    }
    Ok((start, bytes))
}

pub(super) fn mega_drive(image: &Image) -> Result<Vec<u8>, String> {
    const SYSTEM_NAME: std::ops::Range<usize> = 0x100..0x105;
    const CHECKSUM: usize = 0x18e;
    const LAST_ADDRESS: usize = 0x1a4;
    const HEADER_END: usize = 0x200;
    /// Emulators take a file with 512 bytes more than a multiple of this for an interleaved dump.
    const BLOCK_BYTES: usize = 0x4000;

    let (start, mut rom) = binary(image)?;
    if start != 0 || rom.len() < HEADER_END || !rom[SYSTEM_NAME].windows(4).any(|text| text == b"SEGA") {
        return Err("a Mega Drive program needs vectors at address 0, and a header with `SEGA` at 0x100".into());
    }
    rom.resize(rom.len().next_multiple_of(BLOCK_BYTES), 0);
    let words = rom[HEADER_END..].as_chunks().0.iter().copied().map(u16::from_be_bytes);
    let (checksum, last_address) = (words.fold(0, u16::wrapping_add), rom.len() as u32 - 1);
    rom[CHECKSUM..][..2].copy_from_slice(&checksum.to_be_bytes());
    rom[LAST_ADDRESS..][..4].copy_from_slice(&last_address.to_be_bytes());
    Ok(rom)
}
