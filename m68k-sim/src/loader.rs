//! Turns an ELF executable and its arguments into a processor that is about to run it.

use std::ffi::OsString;
use std::fmt;

use object::BigEndian;
use object::elf::{EM_68K, ET_EXEC, FileHeader32, PF_W, PT_INTERP, PT_LOAD};
use object::read::elf::{FileHeader, ProgramHeader};

use crate::cpu::Cpu;
use crate::memory::{Access, Memory, PROGRAM_AREA, STACK};

/// Why a program could not start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoadError(String);

impl fmt::Display for LoadError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for LoadError {}

fn error(message: impl Into<String>) -> LoadError {
    LoadError(message.into())
}

pub fn load(elf: &[u8], arguments: &[OsString]) -> Result<Cpu, LoadError> {
    let header = FileHeader32::<BigEndian>::parse(elf)
        .ok()
        .filter(|header| header.is_big_endian() && header.e_machine(BigEndian) == EM_68K)
        .ok_or_else(|| error("not an ELF file for the 68000"))?;
    let cut_off = || error("the executable is cut off or damaged");
    let headers = header.program_headers(BigEndian, elf).map_err(|_| cut_off())?;
    if header.e_type(BigEndian) != ET_EXEC || headers.iter().any(|segment| segment.p_type(BigEndian) == PT_INTERP) {
        return Err(error("not a statically linked executable"));
    }

    let mut segments = Vec::new();
    for segment in headers {
        let (start, size) = (segment.p_vaddr(BigEndian), segment.p_memsz(BigEndian));
        if segment.p_type(BigEndian) != PT_LOAD || size == 0 {
            continue;
        }
        let range = start..start.saturating_add(size);
        if range.start < PROGRAM_AREA.start || range.end > PROGRAM_AREA.end {
            return Err(error(format!("the segment at {range:#x?} is outside the memory at {PROGRAM_AREA:#x?}")));
        }
        let contents =
            segment.data(BigEndian, elf).ok().filter(|data| data.len() <= range.len()).ok_or_else(cut_off)?;
        let access = if segment.p_flags(BigEndian) & PF_W == 0 { Access::Read } else { Access::Write };
        segments.push((range, contents, access));
    }

    let end = segments.iter().map(|(range, ..)| range.end).max().ok_or_else(|| error("the executable is empty"))?;
    let mut memory = Memory::new(end).map_err(|cause| error(format!("cannot allocate the memory: {cause}")))?;
    for (range, contents, access) in segments {
        memory.map(range, contents, access);
    }
    let stack_pointer = push_arguments(&mut memory, arguments)?;
    Ok(Cpu::new(memory, header.e_entry(BigEndian), stack_pointer))
}

/// Lays out `argc`, `argv`, an empty environment, an empty auxiliary vector and the strings. Returns their address.
fn push_arguments(memory: &mut Memory, arguments: &[OsString]) -> Result<u32, LoadError> {
    const TERMINATORS: [u32; 4] = [0; 4];
    let table_size = 4 * (1 + arguments.len() + TERMINATORS.len());
    let size = (table_size + arguments.iter().map(|argument| argument.len() + 1).sum::<usize>()).next_multiple_of(4);
    if size > STACK.len() / 4 {
        return Err(error("the arguments are too long"));
    }
    let start = STACK.end - size as u32;
    let mut table = vec![arguments.len() as u32];
    let mut strings = Vec::new();
    for argument in arguments {
        table.push(start + (table_size + strings.len()) as u32);
        strings.extend(argument.as_encoded_bytes());
        strings.push(0);
    }
    let contents: Vec<u8> = table.into_iter().chain(TERMINATORS).flat_map(u32::to_be_bytes).chain(strings).collect();
    memory.map(start..STACK.end, &contents, Access::Write);
    Ok(start)
}
