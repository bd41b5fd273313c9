//! Runs every opcode from random states here and in the `m68k` crate, which was written apart from r68k.
//! Both must agree on whether it is legal, and on registers, flags, memory and cycles.

use std::collections::BTreeMap;

use m68k::{AddressBus, CpuCore, CpuType, StepResult};
use r68k::Core;

use crate::cpu::Cpu;
use crate::fault::Cause;
use crate::memory::{Access, Memory, PROGRAM_AREA};

const TRIALS: usize = 24;
const CODE: u32 = 0x2_0000;
/// Holds random bytes. Most addresses that a trial makes fall inside.
const DATA: std::ops::Range<u32> = 0x1_0000..0x10_0000;

struct Random(u64);

impl Random {
    fn next(&mut self) -> u32 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 32) as u32
    }

    fn address(&mut self) -> u32 {
        0x4_0000 + (self.next() & 0x3_FFFE)
    }

    fn data(&mut self) -> u32 {
        const EDGES: [u32; 10] = [0, 1, 0x7F, 0x80, 0x7FFF, 0x8000, 0xFFFF, 0x7FFF_FFFF, 0x8000_0000, 0xFFFF_FFFF];
        match self.next() % 4 {
            0 => EDGES[self.next() as usize % EDGES.len()],
            1 => (self.next() as i32 >> (self.next() % 32)) as u32,
            2 => self.next() & 0xFFFE,
            _ => self.next(),
        }
    }

    /// Often the high half of a valid address, and often a valid index word.
    fn extension(&mut self) -> u16 {
        (self.next() & [0x000E, 0x000E, 0xF8FE, 0xFFFF][self.next() as usize % 4]) as u16
    }
}

/// The other emulator's view of memory: it reads ours, and its writes are kept apart.
struct Overlay<'a> {
    memory: &'a Memory,
    written: BTreeMap<u32, u8>,
}

impl AddressBus for Overlay<'_> {
    fn read_byte(&mut self, address: u32) -> u8 {
        self.written.get(&address).copied().unwrap_or_else(|| self.memory.read::<1>(address).unwrap_or(0) as u8)
    }
    fn read_word(&mut self, address: u32) -> u16 {
        u16::from_be_bytes([self.read_byte(address), self.read_byte(address + 1)])
    }
    fn read_long(&mut self, address: u32) -> u32 {
        u32::from(self.read_word(address)) << 16 | u32::from(self.read_word(address + 2))
    }
    fn write_byte(&mut self, address: u32, value: u8) {
        self.written.insert(address, value);
    }
    fn write_word(&mut self, address: u32, value: u16) {
        self.written.extend((address..).zip(value.to_be_bytes()));
    }
    fn write_long(&mut self, address: u32, value: u32) {
        self.written.extend((address..).zip(value.to_be_bytes()));
    }
}

/// Runs `opcode` once on both. Returns the memory for the next trial, and whether it ran without a fault.
fn trial(opcode: u16, mut memory: Memory, other: &mut CpuCore, random: &mut Random) -> (Memory, bool) {
    memory.write::<2>(CODE, opcode.into());
    for word in 1..5 {
        memory.write::<2>(CODE + 2 * word, random.extension().into());
    }
    let mut cpu = Cpu::new(memory, CODE, 0);
    let status = 0x2700 | random.next() as u16 & 0x1F;
    cpu.sr_to_flags(status);
    cpu.registers = std::array::from_fn(|number| if number < 8 { random.data() } else { random.address() });
    cpu.cycle_limit = 1;

    other.pulse_reset();
    other.set_sr(status);
    other.set_usp(0);
    (other.dar, other.pc) = (cpu.registers, CODE);
    other.invalidate_prefetch();
    let mut bus = Overlay { memory: &cpu.memory, written: BTreeMap::new() };
    let step = other.step(&mut bus);
    let written = bus.written;

    let outcome = cpu.run_to_system_call(&mut ());
    // The vectors are all zero. Only the chip's prefetch, which r68k lacks, finds an odd address this early.
    let other_took_exception = other.pc == 0 || cpu.pc & 1 == 1;
    let compared = match (outcome, step) {
        (Err(Cause::CycleLimit), StepResult::Ok { .. }) if other_took_exception => false,
        (Err(Cause::CycleLimit), StepResult::Ok { cycles }) => {
            assert_eq!((cpu.cycles, cpu.pc), (cycles as u64, other.pc), "cycles and pc of {opcode:#06x}");
            if !has_undefined_results(opcode) {
                let stored = |address| cpu.memory.read::<1>(address).unwrap_or(0) as u8;
                assert!(written.iter().all(|(&address, &byte)| stored(address) == byte), "memory of {opcode:#06x}");
                assert_eq!(cpu.registers, other.dar, "registers of {opcode:#06x}");
                assert_eq!(cpu.status_register(), other.get_sr(), "flags of {opcode:#06x}");
            }
            true
        }
        (Err(Cause::CycleLimit), step) => panic!("{opcode:#06x} ran, against {step:?}"),
        (Err(Cause::IllegalInstruction { .. }), StepResult::Ok { .. }) => {
            let is_32_bit_branch = opcode & 0xF0FF == 0x60FF;
            assert!(other_took_exception || is_32_bit_branch, "{opcode:#06x} is legal");
            false
        }
        _ => false,
    };
    (cpu.memory, compared)
}

/// The manual leaves open the flags of `chk`, and what `abcd`, `sbcd` and `nbcd` make of digits above 9.
fn has_undefined_results(opcode: u16) -> bool {
    opcode & 0xF1C0 == 0x4180 || opcode & 0xB1F0 == 0x8100 || opcode & 0xFFC0 == 0x4800
}

#[test]
fn every_opcode_agrees_with_the_m68k_crate() {
    let mut random = Random(68000);
    let mut memory = Memory::new(PROGRAM_AREA.end).unwrap();
    let contents: Vec<u8> = DATA.step_by(4).flat_map(|_| random.data().to_be_bytes()).collect();
    memory.map(DATA, &contents, Access::Write);
    let mut other = CpuCore::new();
    other.set_cpu_type(CpuType::M68000);
    // Selects the flags that the manual leaves undefined as the SingleStepTests suite has them.
    other.set_sst_m68000_compat(true);

    let mut compared_opcodes = 0;
    for opcode in 0..=u16::MAX {
        let mut any_compared = false;
        for _ in 0..TRIALS {
            let compared;
            (memory, compared) = trial(opcode, memory, &mut other, &mut random);
            any_compared |= compared;
        }
        compared_opcodes += usize::from(any_compared);
    }
    assert!(compared_opcodes > 44_000, "only {compared_opcodes} opcodes ran without a fault");
}
