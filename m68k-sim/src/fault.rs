//! What stops a program before it exits, and how that is worded.

use std::fmt;

/// The end of a run that did not exit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub cause: Cause,
    /// The instruction at fault. After a jump to a bad address, the jump.
    pub address: u32,
    /// The function that holds it, if the executable has symbols.
    pub function: Option<String>,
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
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} at {:#x}", self.cause, self.address)?;
        self.function.iter().try_for_each(|function| write!(out, " in {function}"))
    }
}

impl std::error::Error for Fault {}
