//! The Atari ST's program format: a header, code and data as linked for address 0, and the places of their pointers.

use super::{check_entry_is_first, push_longs, rom};
use crate::image::Image;

/// A branch over the header.
const MAGIC: u16 = 0x601a;
/// TOS clears the program's zeros, but not all the free memory after them.
const FAST_LOAD: u32 = 1;
/// In the table of pointers, the byte `SKIP` moves on by this distance.
const LONGEST_STEP: u32 = 254;
const SKIP: u8 = 1;

pub(super) fn write(image: &Image) -> Result<Vec<u8>, String> {
    check_entry_is_first(image)?;
    let (start, mut bytes) = rom::binary(image)?;
    if start != 0 || image.loaded().any(|(_, section)| section.address != section.load_address) {
        return Err("a TOS program must be linked for address 0, with each section loaded where it runs".into());
    }
    bytes.resize(bytes.len().next_multiple_of(2), 0);
    let length = bytes.len() as u32;
    let sections = image.loaded().map(|(_, section)| section);
    let text = sections.clone().filter(|it| it.is_writable()).fold(length, |least, it| least.min(it.address));
    let end = sections.clone().fold(length, |most, it| most.max(it.address.saturating_add(it.size)));

    let mut file = MAGIC.to_be_bytes().to_vec();
    let (symbol_bytes, reserved, is_absolute) = (0, 0, 0u16);
    push_longs(&mut file, [text, length - text, end - length, symbol_bytes, reserved, FAST_LOAD]);
    file.extend(is_absolute.to_be_bytes());
    file.extend(bytes);
    let mut pointers: Vec<_> =
        sections.flat_map(|it| it.pointers.iter().map(|(offset, _)| it.address + offset)).collect();
    pointers.sort_unstable();
    pointers.dedup();
    if let Some(address) = pointers.iter().find(|&&address| address == 0 || address % 2 == 1) {
        return Err(format!("TOS cannot relocate a pointer at {address:#x}"));
    }
    push_pointers(&mut file, &pointers);
    Ok(file)
}

/// The first as a long word, the others as distances, and then zero.
fn push_pointers(file: &mut Vec<u8>, pointers: &[u32]) {
    push_longs(file, [pointers.first().copied().unwrap_or(0)]);
    for pair in pointers.windows(2) {
        let skips = (pair[1] - pair[0] - 1) / LONGEST_STEP;
        file.extend(std::iter::repeat_n(SKIP, skips as usize));
        file.push((pair[1] - pair[0] - skips * LONGEST_STEP) as u8);
    }
    file.extend(pointers.first().map(|_| 0));
}
