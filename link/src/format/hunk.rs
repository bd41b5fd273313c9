//! AmigaOS's program format, as far as Kickstart 1.3 knows it. Each output section is a hunk, which is loaded on its own.

use super::{check_entry_is_first, push_longs};
use crate::image::{Image, Section};
use std::collections::{BTreeMap, BTreeSet};

const HEADER: u32 = 0x3f3;
const CODE: u32 = 0x3e9;
const DATA: u32 = 0x3ea;
const ZEROS: u32 = 0x3eb;
const POINTERS: u32 = 0x3ec;
const END: u32 = 0x3f2;
/// In a hunk's size, asks for memory that the custom chips can reach.
const CHIP_MEMORY: u32 = 1 << 30;
/// The loader counts a list of pointers in 16 bits.
const MOST_POINTERS: usize = 0xffff;

pub(super) fn write(image: &Image) -> Result<Vec<u8>, String> {
    check_entry_is_first(image)?;
    // An empty section needs a hunk only if something points to it.
    let pointees = image.loaded().flat_map(|(_, section)| section.pointers.iter().map(|&(_, pointee)| pointee));
    let outputs: BTreeSet<_> = image.loaded().map(|(index, _)| index).chain(pointees).collect();
    let hunk_of: BTreeMap<_, _> = outputs.iter().copied().zip(0..).collect();
    let sections = || outputs.iter().map(|&output| &image.sections[output]);

    let (mut file, count) = (Vec::new(), outputs.len() as u32);
    let (libraries, first, last) = (0, 0, count - 1);
    push_longs(&mut file, [HEADER, libraries, count, first, last]);
    push_longs(&mut file, sections().map(|it| longs(it) | if wants_chip_memory(it) { CHIP_MEMORY } else { 0 }));
    for section in sections() {
        let mut bytes = section.bytes.clone();
        let mut offsets_by_hunk = BTreeMap::<u32, Vec<u32>>::new();
        for &(offset, pointee) in &section.pointers {
            let Some(pointer) = bytes[offset as usize..].first_chunk_mut() else { continue };
            *pointer = u32::from_be_bytes(*pointer).wrapping_sub(image.sections[pointee].address).to_be_bytes();
            offsets_by_hunk.entry(hunk_of[&pointee]).or_default().push(offset);
        }
        let kind = match section.has_bytes {
            true if section.is_code() => CODE,
            true => DATA,
            false => ZEROS,
        };
        push_longs(&mut file, [kind, longs(section)]);
        bytes.resize(if kind == ZEROS { 0 } else { 4 * longs(section) as usize }, 0);
        file.extend(bytes);
        push_pointers(&mut file, &offsets_by_hunk);
        push_longs(&mut file, [END]);
    }
    Ok(file)
}

fn longs(section: &Section) -> u32 {
    section.size.div_ceil(4).max(1)
}

/// Other compilers for the Amiga spell it `.datachip`, `.bsschip` or `.MEMF_CHIP`.
fn wants_chip_memory(section: &Section) -> bool {
    section.name.to_ascii_lowercase().ends_with("chip")
}

fn push_pointers(file: &mut Vec<u8>, offsets_by_hunk: &BTreeMap<u32, Vec<u32>>) {
    if offsets_by_hunk.is_empty() {
        return;
    }
    push_longs(file, [POINTERS]);
    for (&hunk, offsets) in offsets_by_hunk {
        for list in offsets.chunks(MOST_POINTERS) {
            push_longs(file, [list.len() as u32, hunk].iter().chain(list).copied());
        }
    }
    push_longs(file, [0]);
}
