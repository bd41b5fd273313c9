//! What stops a program before it exits, and how that is worded.

use std::fmt;

use crate::cpu::Cpu;
use crate::symbols::{Frame, Symbols};

/// How many lines of a backtrace are printed.
const CALLERS_SHOWN: usize = 20;

/// The end of a run that did not exit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub cause: Cause,
    /// The instruction at fault. After a jump to a bad address, the jump.
    pub address: u32,
    /// Where that instruction is, then its callers. A frame that recursion repeats appears once.
    pub backtrace: Vec<Frame>,
}

impl Fault {
    pub(crate) fn new(cause: Cause, cpu: &Cpu, symbols: &Symbols) -> Fault {
        let address = cpu.instruction_address;
        let mut addresses: Vec<_> = [address].into_iter().chain(cpu.calls.sites(cpu.stack_pointer())).collect();
        addresses.dedup();
        let backtrace = addresses.into_iter().flat_map(|address| symbols.frames_at(address)).collect();
        Fault { cause, address, backtrace }
    }
}

/// Why a program stopped. An `address` is the one that it tried to reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A word or a long word at an odd address.
    AddressError {
        address: u32,
    },
    /// An access to the first 64 KB.
    NullPointer {
        address: u32,
    },
    /// An access to neither the program, its heap nor its stack.
    OutsideMemory {
        address: u32,
    },
    /// A write to a segment that is not writable.
    ReadOnly {
        address: u32,
    },
    StackOverflow,
    IllegalInstruction {
        opcode: u16,
    },
    /// A scaled index or a full extension word, which the 68000 would misread in silence.
    IllegalIndex {
        extension: u16,
    },
    PrivilegeViolation,
    ZeroDivide,
    /// `chk`, `trapv`, or a `trap` other than `#0`.
    Trap {
        vector: u8,
    },
    /// `stop`, which waits for an interrupt that never comes.
    Stopped,
    CycleLimit,
    /// The debugger ended the run, or its connection broke.
    Killed,
}

impl fmt::Display for Cause {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        use r68k::cpu::{EXCEPTION_CHK, EXCEPTION_TRAP_BASE, EXCEPTION_TRAPV};
        match *self {
            Cause::AddressError { address } => write!(out, "address error (word access to odd address {address:#x})"),
            Cause::NullPointer { address } => write!(out, "null pointer (access to {address:#x})"),
            Cause::OutsideMemory { address } => write!(out, "access outside memory ({address:#x})"),
            Cause::ReadOnly { address } => write!(out, "write to read-only memory ({address:#x})"),
            Cause::StackOverflow => write!(out, "stack overflow"),
            Cause::IllegalInstruction { opcode } => write!(out, "illegal instruction (opcode {opcode:#06x})"),
            Cause::IllegalIndex { extension } => {
                write!(out, "illegal instruction (index word {extension:#06x} needs a 68020)")
            }
            Cause::PrivilegeViolation => write!(out, "privilege violation"),
            Cause::ZeroDivide => write!(out, "zero divide"),
            Cause::Trap { vector: EXCEPTION_CHK } => write!(out, "chk out of bounds"),
            Cause::Trap { vector: EXCEPTION_TRAPV } => write!(out, "trapv on overflow"),
            Cause::Trap { vector } => write!(out, "unhandled trap #{}", vector.wrapping_sub(EXCEPTION_TRAP_BASE)),
            Cause::Stopped => write!(out, "stop with no interrupt to wait for"),
            Cause::CycleLimit => write!(out, "cycle limit reached"),
            Cause::Killed => write!(out, "ended by the debugger"),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} at {:#x}", self.cause, self.address)?;
        let Some((innermost, callers)) = self.backtrace.split_first() else { return Ok(()) };
        if innermost.function.is_some() {
            write!(out, " in {innermost}")?;
        }
        callers.iter().take(CALLERS_SHOWN).try_for_each(|caller| write!(out, "\n  called from {caller}"))?;
        if callers.len() > CALLERS_SHOWN {
            write!(out, "\n  and {} more", callers.len() - CALLERS_SHOWN)?;
        }
        Ok(())
    }
}

impl std::error::Error for Fault {}
