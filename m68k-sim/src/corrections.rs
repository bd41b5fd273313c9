//! r68k's dispatch table, mended where r68k differs from the chip: cycles that depend on the operands, a few fixed
//! counts, the overflow of a divide, and index words that only a 68020 understands. Calls and returns also
//! keep the call stack.

use std::sync::LazyLock;

use r68k::cpu::{Handler, ops};
use r68k::{Core, Cycles};

use crate::calls;
use crate::cpu::Cpu;
use crate::fault::Cause;

type Table = [Handler<Cpu>; 0x1_0000];
type Executed = r68k::Result<Cycles>;

static UNCORRECTED: LazyLock<Box<Table>> =
    LazyLock::new(|| ops::instruction_set().try_into().expect("r68k has a handler for every opcode"));

static CORRECTED: LazyLock<Box<Table>> = LazyLock::new(|| {
    let mut table = UNCORRECTED.clone();
    for (opcode, handler) in (0..=u16::MAX).zip(table.iter_mut()) {
        *handler = if index_words(opcode) == [None; 2] { exact(opcode) } else { check_indexes };
    }
    table
});

/// The function that executes each opcode.
pub fn handlers() -> &'static Table {
    &CORRECTED
}

// What r68k charges whatever the operands.
const FLAT_DIVU_CYCLES: i32 = 140;
const FLAT_DIVS_CYCLES: i32 = 158;

// Addressing modes, and the registers that extend mode 7.
const DATA_REGISTER: u16 = 0;
const ADDRESS_REGISTER: u16 = 1;
const DISPLACEMENT: u16 = 5;
const INDEX: u16 = 6;
const OTHER: u16 = 7;
const ABSOLUTE_LONG: u16 = 1;
const PC_INDEX: u16 = 3;
const IMMEDIATE: u16 = 4;

// The top four bits of an opcode.
const OR: u16 = 0x8;
const SUB: u16 = 0x9;
const AND: u16 = 0xC;
const ADD: u16 = 0xD;

/// An opcode as the manual splits it: line, register, operation mode, addressing mode, and that mode's register.
fn fields(opcode: u16) -> (u16, u16, u16, u16, u16) {
    (opcode >> 12, opcode >> 9 & 7, opcode >> 6 & 7, opcode >> 3 & 7, opcode & 7)
}

fn exact(opcode: u16) -> Handler<Cpu> {
    match fields(opcode) {
        (AND, _, 3, _, _) => mulu,
        (AND, _, 7, _, _) => muls,
        (OR, _, 3, _, _) => divu,
        (OR, _, 7, _, _) => divs,
        // Bytes and words: `add #n,Dn` and its kin, and `adda.w #n,An`.
        (OR | SUB | AND | ADD, _, 0 | 1 | 3, OTHER, IMMEDIATE) => adjust::<-2>,
        // Long words from a register: `add.l Rn,Dn` and its kin, and `adda.l Rn,An`.
        (OR | SUB | AND | ADD, _, 2 | 7, DATA_REGISTER | ADDRESS_REGISTER, _) => adjust::<2>,
        (0, 1, 2, DATA_REGISTER, _) => adjust::<2>,    // andi.l #n,Dn
        (5, _, 1, ADDRESS_REGISTER, _) => adjust::<4>, // addq.w #n,An
        (4, 5, 3, 2.., _) => adjust::<-4>,             // tas on memory
        (0, _, 4, OTHER, IMMEDIATE) => adjust::<2>,    // btst Dn,#n
        (0, 4, 0, OTHER, IMMEDIATE) => ops::illegal,   // btst #n,#n
        (0, _, 5..=7, DATA_REGISTER, _) => change_bit_by_register,
        (0, 4, 1..=3, DATA_REGISTER, _) => change_bit_by_constant,
        _ if calls::is_call(opcode) => call,
        _ if opcode == calls::RTS => rts,
        _ => UNCORRECTED[usize::from(opcode)],
    }
}

/// Executes the instruction as r68k does, and adds cycles that depend on its last word operand.
fn execute(cpu: &mut Cpu, extra_cycles: impl FnOnce(u16) -> i32) -> Executed {
    let (.., mode, register) = fields(cpu.opcode);
    let in_register = (mode == DATA_REGISTER).then(|| cpu.registers[usize::from(register)] as u16);
    let cycles = UNCORRECTED[usize::from(cpu.opcode)](cpu)?;
    Ok(cycles + Cycles(extra_cycles(in_register.unwrap_or(cpu.last_word))))
}

fn adjust<const CYCLES: i32>(cpu: &mut Cpu) -> Executed {
    execute(cpu, |_| CYCLES)
}

fn call(cpu: &mut Cpu) -> Executed {
    let cycles = UNCORRECTED[usize::from(cpu.opcode)](cpu)?;
    cpu.calls.enter(cpu.instruction_address, cpu.stack_pointer());
    Ok(cycles)
}

fn rts(cpu: &mut Cpu) -> Executed {
    cpu.calls.unwind(cpu.stack_pointer());
    ops::rts_32(cpu)
}

fn change_bit_by_register(cpu: &mut Cpu) -> Executed {
    change_bit(cpu.registers[cpu.x()], cpu)
}

fn change_bit_by_constant(cpu: &mut Cpu) -> Executed {
    change_bit(cpu.read_program_word(cpu.pc)?, cpu)
}

/// `bchg`, `bclr` and `bset` are quicker in the low half of a register.
fn change_bit(bit: u32, cpu: &mut Cpu) -> Executed {
    execute(cpu, |_| if bit % 32 < 16 { -2 } else { 0 })
}

fn mulu(cpu: &mut Cpu) -> Executed {
    execute(cpu, |multiplier| 2 * multiplier.count_ones() as i32)
}

/// Booth's method adds or subtracts wherever a bit differs from the one below it.
fn muls(cpu: &mut Cpu) -> Executed {
    execute(cpu, |multiplier| 2 * (multiplier ^ multiplier << 1).count_ones() as i32)
}

fn divu(cpu: &mut Cpu) -> Executed {
    divide(
        cpu,
        |dividend, divisor| dividend >> 16 < divisor.into(),
        |dividend, divisor| divu_cycles(dividend, divisor) - FLAT_DIVU_CYCLES,
    )
}

fn divs(cpu: &mut Cpu) -> Executed {
    divide(
        cpu,
        |dividend, divisor| i16::try_from(i64::from(dividend as i32) / i64::from(divisor as i16)).is_ok(),
        |dividend, divisor| divs_cycles(dividend as i32, divisor as i16) - FLAT_DIVS_CYCLES,
    )
}

/// A quotient that does not fit leaves the register alone, sets N and V, and clears Z and C.
fn divide(cpu: &mut Cpu, fits: fn(u32, u16) -> bool, extra_cycles: fn(u32, u16) -> i32) -> Executed {
    let dividend = cpu.registers[cpu.x()];
    let mut overflowed = false;
    let cycles = execute(cpu, |divisor| {
        overflowed = !fits(dividend, divisor);
        extra_cycles(dividend, divisor)
    })?;
    if overflowed {
        *cpu.dx() = dividend;
        cpu.ccr_to_flags(cpu.condition_code_register() & 0b1_0000 | 0b0_1010);
    }
    Ok(cycles)
}

/// Each of the quotient's upper 15 bits costs 4 cycles if it is 0, and 2 if it is 1, unless the partial remainder
/// carried out of the register and so needed no comparison.
fn divu_cycles(dividend: u32, divisor: u16) -> i32 {
    let divisor = u32::from(divisor);
    if dividend >> 16 >= divisor {
        return 10;
    }
    let step_cycles = |bit: u32| match ((dividend >> (bit + 1)) % divisor) << 1 | dividend >> bit & 1 {
        0x1_0000.. => 0,
        partial if partial >= divisor => 2,
        _ => 4,
    };
    76 + (1..16).map(step_cycles).sum::<i32>()
}

/// The signs set a base, and each 0 in the upper 15 bits of the quotient's magnitude costs 2 cycles.
fn divs_cycles(dividend: i32, divisor: i16) -> i32 {
    let Ok(quotient) = u16::try_from(dividend.unsigned_abs() / u32::from(divisor.unsigned_abs())) else {
        return if dividend < 0 { 18 } else { 16 };
    };
    let base = match (dividend < 0, divisor < 0) {
        (false, false) => 120,
        (false, true) => 122,
        (true, true) => 124,
        (true, false) => 126,
    };
    base + 2 * (quotient | 1).count_zeros() as i32
}

/// How many words lie between the opcode and the index word of each operand that has one.
fn index_words(opcode: u16) -> [Option<u32>; 2] {
    let (line, register, operation, mode, mode_register) = fields(opcode);
    let words_before = match (line, register, operation) {
        (0, 4, 0..=3) => Some(1),          // bit number
        (0, _, 0 | 1) => Some(1),          // immediate byte or word
        (0, _, 2) => Some(2),              // immediate long word
        (4, 4 | 6, 2 | 3) => Some(1),      // movem's register mask
        (4, 7, 1) => None,                 // rts, trap and others with no effective address
        (6 | 7 | 0xA | 0xF, _, _) => None, // branches, moveq, and the unassigned lines
        (0xE, _, 0..=2 | 4..=6) => None,   // shifts of a register
        _ => Some(0),
    };
    let source_words = match (mode, mode_register) {
        (OTHER, ABSOLUTE_LONG) => 2,
        (OTHER, IMMEDIATE) if line == 2 => 2,
        (DISPLACEMENT.., _) => 1,
        _ => 0,
    };
    let is_move_to_index = (1..=3).contains(&line) && operation == INDEX;
    [
        words_before.filter(|_| matches!((mode, mode_register), (INDEX, _) | (OTHER, PC_INDEX))),
        is_move_to_index.then_some(source_words),
    ]
}

fn check_indexes(cpu: &mut Cpu) -> Executed {
    const SCALE_AND_FULL_FORMAT: u16 = 0x0700;
    for words in index_words(cpu.opcode).into_iter().flatten() {
        let extension = cpu.read_program_word(cpu.pc + 2 * words)? as u16;
        if extension & SCALE_AND_FULL_FORMAT != 0 {
            return Err(cpu.stop(Cause::IllegalIndex { extension }));
        }
    }
    exact(cpu.opcode)(cpu)
}
