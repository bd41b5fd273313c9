//! The processor's state, and the loop that runs r68k's instructions on it.
//!
//! r68k's instructions are generic over its `Core` trait. Implementing that here, in place of using its own core, lets
//! a bad access stop the run and lets all runs share one dispatch table.

use r68k::cpu::{EXCEPTION_TRAP_BASE, EXCEPTION_ZERO_DIVIDE};
use r68k::{Core, Exception};

use crate::calls::CallStack;
use crate::corrections;
use crate::fault::Cause;
use crate::memory::{Access, Memory, PROGRAM_AREA, STACK};

const A0: usize = 8;
const SP: usize = 15;
pub const TRAP_CYCLES: u64 = 34;

/// Unwinds an instruction whose cause is in `Cpu::fault`.
const ABANDONED: Exception = Exception::Trap(2, 0);

// The bits of the status register above the condition codes.
const SUPERVISOR: u16 = 0x2000;
const TRACE_AND_INTERRUPT_MASK: u16 = 0x8700;

// Where r68k keeps each flag in its word. Z is set when its word is zero.
const CARRY_BIT: u32 = 0x100;
const SIGN_BIT: u32 = 0x80;

/// Sees each instruction after it has run. `()` sees nothing and costs nothing.
pub trait Observer {
    fn executed(&mut self, _cpu: &Cpu, _cycles: u64) {}
}

impl Observer for () {}

pub struct Cpu {
    /// d0 to d7, then a0 to a7.
    pub registers: [u32; 16],
    pub pc: u32,
    /// The instruction that is running, or ran last.
    pub instruction_address: u32,
    pub opcode: u16,
    /// The last word read from memory or from the instruction: the operand of a multiply or a divide.
    pub last_word: u16,
    pub cycles: u64,
    pub cycle_limit: u64,
    pub memory: Memory,
    pub calls: CallStack,
    extend: u32,
    negative: u32,
    not_zero: u32,
    overflow: u32,
    carry: u32,
    supervisor: u32,
    trace_and_interrupt_mask: u16,
    /// The stack pointer of the mode that the processor is not in.
    other_stack_pointer: u32,
    fault: Option<Cause>,
}

impl Cpu {
    pub fn new(memory: Memory, entry: u32, stack_pointer: u32) -> Cpu {
        let mut registers = [0; 16];
        registers[SP] = stack_pointer;
        Cpu {
            registers,
            pc: entry,
            instruction_address: entry,
            opcode: 0,
            last_word: 0,
            cycles: 0,
            cycle_limit: u64::MAX,
            memory,
            calls: CallStack::default(),
            extend: 0,
            negative: 0,
            not_zero: 1,
            overflow: 0,
            carry: 0,
            supervisor: 1,
            trace_and_interrupt_mask: 0,
            other_stack_pointer: 0,
            fault: None,
        }
    }

    pub fn stack_pointer(&self) -> u32 {
        self.registers[SP]
    }

    /// Runs up to and including the next `trap #0`.
    pub fn run_to_system_call(&mut self, observer: &mut impl Observer) -> Result<(), Cause> {
        let handlers = corrections::handlers();
        while self.cycles < self.cycle_limit {
            let address = self.pc;
            let Ok(opcode) = self.read::<2>(address) else { break };
            (self.instruction_address, self.opcode, self.pc) = (address, opcode as u16, address + 2);
            match handlers[usize::from(self.opcode)](self) {
                Ok(cycles) => self.charge(cycles.0 as u64, observer),
                Err(Exception::Trap(EXCEPTION_TRAP_BASE, _)) => {
                    self.charge(TRAP_CYCLES, observer);
                    return Ok(());
                }
                Err(Exception::Trap(EXCEPTION_ZERO_DIVIDE, _)) => return Err(Cause::ZeroDivide),
                Err(Exception::Trap(vector, _)) => return Err(self.fault.unwrap_or(Cause::Trap { vector })),
                Err(Exception::PrivilegeViolation(..)) => return Err(Cause::PrivilegeViolation),
                Err(_) => return Err(Cause::IllegalInstruction { opcode: self.opcode }),
            }
        }
        Err(self.fault.unwrap_or(Cause::CycleLimit))
    }

    /// Runs one instruction, and returns whether it was a `trap #0`.
    pub fn step(&mut self) -> Result<bool, Cause> {
        let limit = self.cycle_limit;
        self.cycle_limit = limit.min(self.cycles + 1);
        let outcome = self.run_to_system_call(&mut ());
        self.cycle_limit = limit;
        match outcome {
            Err(Cause::CycleLimit) if self.cycles < limit => Ok(false),
            _ => outcome.map(|()| true),
        }
    }

    #[inline]
    fn charge(&mut self, cycles: u64, observer: &mut impl Observer) {
        self.cycles += cycles;
        observer.executed(self, cycles);
    }

    /// Ends the run after this instruction, even where r68k has no way to pass the exception on.
    #[cold]
    pub fn stop(&mut self, cause: Cause) -> Exception {
        self.fault.get_or_insert(cause);
        self.cycle_limit = 0;
        ABANDONED
    }

    #[cold]
    #[inline(never)]
    fn refuse(&mut self, address: u32, size: usize, access: Access) {
        let sp = self.stack_pointer();
        // `movem` stores below the stack pointer before it moves it.
        let is_near_stack = (sp.saturating_sub(64)..STACK.start).contains(&address);
        let stack_is_spent = is_near_stack && !self.memory.allows(sp.wrapping_sub(64), Access::Write);
        let refused = if self.memory.allows(address, access) { address + 2 } else { address };
        self.stop(match address {
            _ if address < PROGRAM_AREA.start => Cause::NullPointer { address },
            _ if size > 1 && address & 1 == 1 => Cause::AddressError { address },
            _ if stack_is_spent => Cause::StackOverflow,
            _ if self.memory.allows(refused, Access::Read) => Cause::ReadOnly { address },
            _ => Cause::OutsideMemory { address },
        });
    }

    #[inline]
    fn read<const BYTES: usize>(&mut self, address: u32) -> r68k::Result<u32> {
        self.memory.read::<BYTES>(address).ok_or_else(|| {
            self.refuse(address, BYTES, Access::Read);
            ABANDONED
        })
    }

    #[inline]
    fn write<const BYTES: usize>(&mut self, address: u32, value: u32) -> r68k::Result<()> {
        self.memory.write::<BYTES>(address, value).ok_or_else(|| {
            self.refuse(address, BYTES, Access::Write);
            ABANDONED
        })
    }

    #[inline]
    fn read_word(&mut self, address: u32) -> r68k::Result<u32> {
        self.read::<2>(address).inspect(|&word| self.last_word = word as u16)
    }

    #[inline]
    fn push<const BYTES: usize>(&mut self, value: u32) -> u32 {
        let sp = self.registers[SP].wrapping_sub(BYTES as u32);
        self.registers[SP] = sp;
        // A refused write has stopped the run already.
        let _ = self.write::<BYTES>(sp, value);
        sp
    }

    #[inline]
    fn pop<const BYTES: usize>(&mut self) -> u32 {
        let sp = self.registers[SP];
        let value = self.read::<BYTES>(sp).unwrap_or_default();
        self.registers[SP] = sp.wrapping_add(BYTES as u32);
        value
    }

    /// The register whose number is in bits 9 to 11 of the opcode.
    pub fn x(&self) -> usize {
        usize::from(self.opcode >> 9 & 7)
    }

    /// The register whose number is in bits 0 to 2 of the opcode.
    pub fn y(&self) -> usize {
        usize::from(self.opcode & 7)
    }
}

// A table of one-line accessors reads better than five lines for each.
#[rustfmt::skip]
impl Core for Cpu {
    fn pc(&mut self) -> &mut u32 { &mut self.pc }
    fn ir(&mut self) -> u16 { self.opcode }
    fn dar(&mut self) -> &mut [u32; 16] { &mut self.registers }
    fn dx(&mut self) -> &mut u32 { &mut self.registers[self.x()] }
    fn dy(&mut self) -> &mut u32 { &mut self.registers[self.y()] }
    fn ax(&mut self) -> &mut u32 { &mut self.registers[A0 + self.x()] }
    fn ay(&mut self) -> &mut u32 { &mut self.registers[A0 + self.y()] }
    fn inactive_ssp(&self) -> u32 { self.other_stack_pointer }
    fn inactive_usp(&mut self) -> &mut u32 { &mut self.other_stack_pointer }

    fn x_flag(&mut self) -> &mut u32 { &mut self.extend }
    fn n_flag(&mut self) -> &mut u32 { &mut self.negative }
    fn not_z_flag(&mut self) -> &mut u32 { &mut self.not_zero }
    fn v_flag(&mut self) -> &mut u32 { &mut self.overflow }
    fn c_flag(&mut self) -> &mut u32 { &mut self.carry }
    fn s_flag(&mut self) -> &mut u32 { &mut self.supervisor }
    fn x_flag_as_1(&self) -> u32 { u32::from(self.extend & CARRY_BIT != 0) }

    fn cond_t(&self) -> bool { true }
    fn cond_f(&self) -> bool { false }
    fn cond_cs(&self) -> bool { self.carry & CARRY_BIT != 0 }
    fn cond_eq(&self) -> bool { self.not_zero == 0 }
    fn cond_vs(&self) -> bool { self.overflow & SIGN_BIT != 0 }
    fn cond_mi(&self) -> bool { self.negative & SIGN_BIT != 0 }
    fn cond_ls(&self) -> bool { self.cond_cs() | self.cond_eq() }
    fn cond_lt(&self) -> bool { self.cond_mi() != self.cond_vs() }
    fn cond_le(&self) -> bool { self.cond_lt() | self.cond_eq() }
    fn cond_cc(&self) -> bool { !self.cond_cs() }
    fn cond_ne(&self) -> bool { !self.cond_eq() }
    fn cond_vc(&self) -> bool { !self.cond_vs() }
    fn cond_pl(&self) -> bool { !self.cond_mi() }
    fn cond_hi(&self) -> bool { !self.cond_ls() }
    fn cond_ge(&self) -> bool { !self.cond_lt() }
    fn cond_gt(&self) -> bool { !self.cond_le() }

    fn read_data_byte(&mut self, address: u32) -> r68k::Result<u32> { self.read::<1>(address) }
    fn read_data_word(&mut self, address: u32) -> r68k::Result<u32> { self.read_word(address) }
    fn read_data_long(&mut self, address: u32) -> r68k::Result<u32> { self.read::<4>(address) }
    fn read_program_byte(&mut self, address: u32) -> r68k::Result<u32> { self.read::<1>(address) }
    fn read_program_word(&mut self, address: u32) -> r68k::Result<u32> { self.read_word(address) }
    fn read_program_long(&mut self, address: u32) -> r68k::Result<u32> { self.read::<4>(address) }
    fn write_data_byte(&mut self, address: u32, value: u32) -> r68k::Result<()> { self.write::<1>(address, value) }
    fn write_data_word(&mut self, address: u32, value: u32) -> r68k::Result<()> { self.write::<2>(address, value) }
    fn write_data_long(&mut self, address: u32, value: u32) -> r68k::Result<()> { self.write::<4>(address, value) }
    fn write_program_byte(&mut self, address: u32, value: u32) -> r68k::Result<()> { self.write::<1>(address, value) }
    fn write_program_word(&mut self, address: u32, value: u32) -> r68k::Result<()> { self.write::<2>(address, value) }
    fn write_program_long(&mut self, address: u32, value: u32) -> r68k::Result<()> { self.write::<4>(address, value) }

    fn push_16(&mut self, value: u16) -> u32 { self.push::<2>(value.into()) }
    fn push_32(&mut self, value: u32) -> u32 { self.push::<4>(value) }
    fn push_sp(&mut self) -> u32 { self.push::<4>(self.stack_pointer()) }
    fn pop_16(&mut self) -> u16 { self.pop::<2>() as u16 }
    fn pop_32(&mut self) -> u32 { self.pop::<4>() }

    fn jump(&mut self, pc: u32) { self.pc = pc }
    fn branch_8(&mut self, offset: i8) { self.pc = self.pc.wrapping_add_signed(offset.into()) }
    fn branch_16(&mut self, offset: i16) { self.pc = self.pc.wrapping_add_signed(offset.into()) }

    fn reset_external_devices(&mut self) {}
    fn resume_normal_processing(&mut self) {}
    fn stop_instruction_processing(&mut self) { self.stop(Cause::Stopped); }
    fn allow_tas_writeback(&mut self) -> bool { true }

    fn read_imm_i16(&mut self) -> r68k::Result<i16> { self.read_imm_u16().map(u16::cast_signed) }

    #[inline]
    fn read_imm_u16(&mut self) -> r68k::Result<u16> {
        self.read_word(self.pc).map(|word| word as u16).inspect(|_| self.pc += 2)
    }

    #[inline]
    fn read_imm_u32(&mut self) -> r68k::Result<u32> {
        self.read::<4>(self.pc).inspect(|_| self.pc += 4)
    }

    fn condition_code_register(&self) -> u16 {
        let flags = [self.x_flag_as_1() == 1, self.cond_mi(), self.cond_eq(), self.cond_vs(), self.cond_cs()];
        flags.into_iter().fold(0, |bits, flag| bits << 1 | u16::from(flag))
    }

    fn status_register(&self) -> u16 {
        let supervisor = if self.supervisor == 0 { 0 } else { SUPERVISOR };
        self.trace_and_interrupt_mask | supervisor | self.condition_code_register()
    }

    fn ccr_to_flags(&mut self, ccr: u16) {
        let [x, n, z, v, c] = [4, 3, 2, 1, 0].map(|bit| u32::from(ccr >> bit & 1));
        (self.extend, self.carry) = (x * CARRY_BIT, c * CARRY_BIT);
        (self.negative, self.overflow) = (n * SIGN_BIT, v * SIGN_BIT);
        self.not_zero = 1 - z;
    }

    fn sr_to_flags(&mut self, sr: u16) {
        self.ccr_to_flags(sr);
        self.trace_and_interrupt_mask = sr & TRACE_AND_INTERRUPT_MASK;
        let supervisor = u32::from(sr & SUPERVISOR != 0);
        if supervisor != self.supervisor {
            self.supervisor = supervisor;
            std::mem::swap(&mut self.registers[SP], &mut self.other_stack_pointer);
        }
    }
}
