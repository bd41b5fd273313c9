//! The flat 16 MB address space, with access rights by page so that a stray pointer is caught as it is on Linux.
//!
//! From the bottom: 64 KB that catch null pointers, the program, its heap, a gap that catches the stack, the stack.

use std::io;
use std::ops::Range;

use memmap2::MmapMut;

/// Where a program and its heap may lie.
pub const PROGRAM_AREA: Range<u32> = 0x1_0000..0xE0_0000;
pub const STACK: Range<u32> = 0xE1_0000..SIZE;
const SIZE: u32 = 0x100_0000;
const PAGE_SIZE: u32 = 4096;

/// Each level includes the ones before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Access {
    None,
    Read,
    Write,
}

pub struct Memory {
    /// A fresh mapping is zero already, so a run pays only for the pages that it touches.
    bytes: MmapMut,
    pages: [Access; (SIZE / PAGE_SIZE) as usize],
    heap: Range<u32>,
}

impl Memory {
    /// Memory with a stack, and an empty heap on the first page after `program_end`.
    pub fn new(program_end: u32) -> io::Result<Memory> {
        let heap_start = program_end.next_multiple_of(PAGE_SIZE);
        let mut memory = Memory {
            bytes: MmapMut::map_anon(SIZE as usize)?,
            pages: [Access::None; (SIZE / PAGE_SIZE) as usize],
            heap: heap_start..heap_start,
        };
        memory.map(STACK, &[], Access::Write);
        Ok(memory)
    }

    /// Grants `access` to the pages of `range`, and puts `contents` at its start.
    pub fn map(&mut self, range: Range<u32>, contents: &[u8], access: Access) {
        self.bytes[range.start as usize..][..contents.len()].copy_from_slice(contents);
        for page in &mut self.pages[pages_of(range)] {
            if *page < access {
                *page = access;
            }
        }
    }

    /// Linux's `brk`: moves the end of the heap if it can, and returns that end.
    pub fn set_heap_end(&mut self, end: u32) -> u32 {
        if (self.heap.start..=PROGRAM_AREA.end).contains(&end) {
            if end < self.heap.end {
                self.bytes[end as usize..self.heap.end as usize].fill(0);
                self.pages[pages_of(end.next_multiple_of(PAGE_SIZE)..self.heap.end)].fill(Access::None);
            } else {
                self.map(self.heap.end..end, &[], Access::Write);
            }
            self.heap.end = end;
        }
        self.heap.end
    }

    #[inline]
    pub fn allows(&self, address: u32, access: Access) -> bool {
        self.pages.get((address / PAGE_SIZE) as usize).is_some_and(|page| *page >= access)
    }

    /// Whether the processor may reach `size` bytes. A word is at an even address, so only a long word spans pages.
    #[inline]
    fn allows_operand(&self, address: u32, size: usize, access: Access) -> bool {
        (size == 1 || address & 1 == 0)
            && self.allows(address, access)
            && (size < 4 || self.allows(address + 2, access))
    }

    #[inline]
    pub fn read<const BYTES: usize>(&self, address: u32) -> Option<u32> {
        if !self.allows_operand(address, BYTES, Access::Read) {
            return None;
        }
        let mut value = [0; 4];
        value[4 - BYTES..].copy_from_slice(self.bytes.get(address as usize..address as usize + BYTES)?);
        Some(u32::from_be_bytes(value))
    }

    #[inline]
    pub fn write<const BYTES: usize>(&mut self, address: u32, value: u32) -> Option<()> {
        if !self.allows_operand(address, BYTES, Access::Write) {
            return None;
        }
        let bytes = self.bytes.get_mut(address as usize..address as usize + BYTES)?;
        bytes.copy_from_slice(&value.to_be_bytes()[4 - BYTES..]);
        Some(())
    }

    /// The buffer of a system call, if all of it allows `access`.
    pub fn buffer(&mut self, address: u32, length: u32, access: Access) -> Option<&mut [u8]> {
        if length == 0 {
            return Some(&mut []);
        }
        let end = address.checked_add(length)?;
        let allowed = self.pages.get(pages_of(address..end))?.iter().all(|page| *page >= access);
        allowed.then(|| &mut self.bytes[address as usize..end as usize])
    }

    /// The C string at `address`, without its terminator.
    pub fn string(&self, address: u32) -> Option<&[u8]> {
        let end = (address..SIZE).find(|&next| self.read::<1>(next).is_none_or(|byte| byte == 0))?;
        self.allows(end, Access::Read).then(|| &self.bytes[address as usize..end as usize])
    }
}

fn pages_of(range: Range<u32>) -> Range<usize> {
    (range.start / PAGE_SIZE) as usize..range.end.div_ceil(PAGE_SIZE) as usize
}
