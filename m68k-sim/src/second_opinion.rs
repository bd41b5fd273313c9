//! Runs a program on the `m68k` crate, which was written apart from r68k, with this crate's loader and system calls.

use m68k::{AddressBus, CpuCore, CpuType, StepResult};

use crate::cpu::TRAP_CYCLES;
use crate::memory::Memory;
use crate::{Cause, LoadError, Machine, Options, Outcome, Streams};

/// As [`run`](crate::run), for a program that is known to work: a bad access goes unnoticed, and there is no profile.
pub fn run_on_m68k_crate(elf: &[u8], options: &Options, streams: Streams) -> Result<Outcome, LoadError> {
    let mut machine = Machine::load(elf, options, streams)?;
    let Machine { cpu, host, .. } = &mut machine;
    let mut core = CpuCore::new();
    core.set_cpu_type(CpuType::M68000);
    core.pulse_reset();
    (core.dar, core.pc) = (cpu.registers, cpu.pc);
    core.invalidate_prefetch();
    let status = loop {
        cpu.instruction_address = core.pc;
        match core.step(&mut cpu.memory) {
            _ if cpu.cycles >= cpu.cycle_limit => break Err(Cause::CycleLimit),
            StepResult::Ok { cycles } => cpu.cycles += cycles as u64,
            StepResult::TrapInstruction { trap_num: 0 } => {
                cpu.cycles += TRAP_CYCLES;
                cpu.registers = core.dar;
                if let Some(status) = host.system_call(cpu) {
                    break Ok(status);
                }
                core.dar = cpu.registers;
            }
            _ => break Err(Cause::IllegalInstruction { opcode: cpu.memory.read_word(cpu.instruction_address) }),
        }
    };
    Ok(machine.outcome(status))
}

#[rustfmt::skip]
impl AddressBus for Memory {
    fn read_byte(&mut self, address: u32) -> u8 { self.read::<1>(address).unwrap_or(0) as u8 }
    fn read_word(&mut self, address: u32) -> u16 { self.read::<2>(address).unwrap_or(0) as u16 }
    fn read_long(&mut self, address: u32) -> u32 { self.read::<4>(address).unwrap_or(0) }
    fn write_byte(&mut self, address: u32, value: u8) { self.write::<1>(address, value.into()); }
    fn write_word(&mut self, address: u32, value: u16) { self.write::<2>(address, value.into()); }
    fn write_long(&mut self, address: u32, value: u32) { self.write::<4>(address, value); }
}
