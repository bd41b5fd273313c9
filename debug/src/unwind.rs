//! `.debug_frame`, which tells a debugger how to find a function's caller from any instruction.
//! It is written here, not by gimli, because distances in the code are not known until it is assembled.

use cc68k_asm::{Item, Reg, Size};
use gimli::SectionId;
use gimli::constants::*;
use gimli::leb128::write::Leb128;

use crate::routine::Routine;
use crate::sections::{opening, start_of};
use crate::stack::{RETURN_ADDRESS_DEPTH, Stack};

/// DWARF's number for the program counter. The other registers have the processor's.
const PC: u8 = 24;
const CODE_ALIGNMENT: u8 = 1;
/// -1, so that a register's offset is its depth.
const DATA_ALIGNMENT: u8 = 0x7F;

/// The section's start, and the entry that all functions share.
pub fn common_entry() -> Vec<Item> {
    let (version, augmentation, depth) = (1, 0, RETURN_ADDRESS_DEPTH as u8);
    let header = [0xFF, 0xFF, 0xFF, 0xFF, version, augmentation, CODE_ALIGNMENT, DATA_ALIGNMENT, PC];
    let rules = [DW_CFA_def_cfa.0, Reg::SP.0, depth, DW_CFA_offset.0 | PC, depth];
    opening(SectionId::DebugFrame).into_iter().chain(entry(vec![Item::Bytes([&header[..], &rules].concat())])).collect()
}

pub fn function_entry(&Routine { start, end, ref stacks, .. }: &Routine) -> Vec<Item> {
    let mut items = vec![
        Item::Data(Size::Long, start_of(SectionId::DebugFrame).into()),
        Item::Data(Size::Long, start.into()),
        Item::Difference(Size::Long, end, start),
    ];
    let mut previous = (start, Stack::AT_ENTRY);
    for &(label, stack) in stacks {
        items.push(Item::Bytes(vec![DW_CFA_advance_loc4.0]));
        items.push(Item::Difference(Size::Long, label, previous.0));
        items.push(Item::Bytes(rules(&previous.1, &stack)));
        previous = (label, stack);
    }
    entry(items)
}

fn rules(before: &Stack, after: &Stack) -> Vec<u8> {
    let with_depth = |start: &[u8], depth: i32| [start, Leb128::unsigned(depth.max(0) as u64).bytes()].concat();
    let (register, depth) = after.anchor();
    let changed = (0..).zip(before.saved.iter().zip(after.saved)).filter(|(_, (before, after))| *before != after);
    let saves = changed.flat_map(|(register, (_, depth))| match depth {
        Some(depth) => with_depth(&[DW_CFA_offset.0 | register], depth),
        None => vec![DW_CFA_restore.0 | register],
    });
    with_depth(&[DW_CFA_def_cfa.0, register.0], depth).into_iter().chain(saves).collect()
}

/// Puts the length in front, and pads to a multiple of four.
fn entry(mut items: Vec<Item>) -> Vec<Item> {
    let length: usize = items.iter().map(|item| if let Item::Bytes(bytes) = item { bytes.len() } else { 4 }).sum();
    let padded = length.next_multiple_of(4);
    items.insert(0, Item::Data(Size::Long, (padded as i32).into()));
    items.extend((length..padded).map(|_| Item::Bytes(vec![DW_CFA_nop.0])));
    items
}
