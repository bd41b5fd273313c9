//! The system calls behind `trap #0`, with Linux's numbers: the call in d0, arguments from d1, the result in d0.

use std::path::Path;
use std::time::UNIX_EPOCH;

use crate::cpu::Cpu;
use crate::files::{Errno, Files};
use crate::memory::{Access, Memory};
use crate::{Options, Streams};

const EXIT: u32 = 1;
const READ: u32 = 3;
const WRITE: u32 = 4;
const OPEN: u32 = 5;
const CLOSE: u32 = 6;
const UNLINK: u32 = 10;
const TIME: u32 = 13;
const LSEEK: u32 = 19;
const GETPID: u32 = 20;
const RENAME: u32 = 38;
const TIMES: u32 = 43;
const BRK: u32 = 45;
const IOCTL: u32 = 54;

const TCGETS: u32 = 0x5401;
const TERMIOS_SIZE: usize = 36;
const CYCLES_PER_SECOND: u64 = 8_000_000;
const TICKS_PER_SECOND: u64 = 100;
const PROCESS_ID: u32 = 1;
const KILLED_BY_SIGPIPE: u8 = 128 + 13;

pub struct Host<'a> {
    files: Files<'a>,
    start_time: u32,
}

impl<'a> Host<'a> {
    pub fn new(options: &Options, streams: Streams<'a>) -> Self {
        let now = || UNIX_EPOCH.elapsed().map_or(0, |elapsed| elapsed.as_secs() as u32);
        Host { files: Files::new(options, streams), start_time: options.start_time.unwrap_or_else(now) }
    }

    /// Serves the call in the registers. Returns the exit status if it ends the program.
    pub fn system_call(&mut self, cpu: &mut Cpu) -> Option<u8> {
        if cpu.registers[0] == EXIT {
            return Some(cpu.registers[1] as u8);
        }
        cpu.registers[0] = match self.serve(cpu) {
            Ok(result) => result,
            // As on Linux, or `cc68k run yes.c | head` would never end.
            Err(Errno::BROKEN_PIPE) => return Some(KILLED_BY_SIGPIPE),
            Err(Errno(number)) => u32::from(number).wrapping_neg(),
        };
        None
    }

    fn serve(&mut self, cpu: &mut Cpu) -> Result<u32, Errno> {
        let [number, first, second, third, ..] = cpu.registers;
        let (files, memory) = (&mut self.files, &mut cpu.memory);
        match number {
            READ => files.read(first, memory.buffer(second, third, Access::Write).ok_or(Errno::BAD_ADDRESS)?),
            WRITE => files.write(first, memory.buffer(second, third, Access::Read).ok_or(Errno::BAD_ADDRESS)?),
            OPEN => files.open(path(memory, first)?, second),
            CLOSE => files.close(first).map(|()| 0),
            UNLINK => files.unlink(path(memory, first)?).map(|()| 0),
            RENAME => files.rename(path(memory, first)?, path(memory, second)?).map(|()| 0),
            LSEEK => files.seek(first, second as i32, third),
            GETPID => Ok(PROCESS_ID),
            BRK => Ok(memory.set_heap_end(first)),
            TIME => {
                let now = self.start_time.wrapping_add((cpu.cycles / CYCLES_PER_SECOND) as u32);
                store_unless_null(memory, first, &now.to_be_bytes()).map(|()| now)
            }
            TIMES => {
                let ticks = (cpu.cycles / (CYCLES_PER_SECOND / TICKS_PER_SECOND)) as u32;
                store_unless_null(memory, first, [ticks, 0, 0, 0].map(u32::to_be_bytes).as_flattened()).map(|()| ticks)
            }
            IOCTL if files.is_terminal(first)? && second == TCGETS => {
                store_unless_null(memory, third, &[0; TERMIOS_SIZE]).map(|()| 0)
            }
            IOCTL => Err(Errno::NOT_A_TERMINAL),
            _ => Err(Errno::NO_SUCH_CALL),
        }
    }
}

fn path(memory: &Memory, address: u32) -> Result<&Path, Errno> {
    let bytes = memory.string(address).ok_or(Errno::BAD_ADDRESS)?;
    str::from_utf8(bytes).map(Path::new).map_err(|_| Errno::INVALID)
}

fn store_unless_null(memory: &mut Memory, address: u32, bytes: &[u8]) -> Result<(), Errno> {
    if address != 0 {
        memory.buffer(address, bytes.len() as u32, Access::Write).ok_or(Errno::BAD_ADDRESS)?.copy_from_slice(bytes);
    }
    Ok(())
}
