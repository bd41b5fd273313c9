//! A board with 64 KB each of ROM and RAM and a serial port, round the `m68k` crate's processor.

use m68k::{AddressBus, CpuCore, CpuType, StepResult};

const MEMORY_BYTES: usize = 0x1_0000;
const SERIAL_DATA: u32 = 0x20_0001;
const MOST_INSTRUCTIONS: u32 = 10_000_000;

struct Board<'a> {
    rom: &'a [u8],
    ram_start: u32,
    ram: Vec<u8>,
    printed: String,
}

/// Runs from reset to a `stop` instruction. Gives what went to the serial port.
pub fn run_rom(rom: &[u8], ram_start: u32) -> String {
    // Real RAM does not start as zeros.
    let mut board = Board { rom, ram_start, ram: vec![0xa5; MEMORY_BYTES], printed: String::new() };
    let mut processor = CpuCore::new();
    processor.set_cpu_type(CpuType::M68000);
    processor.reset(&mut board);
    for _ in 0..MOST_INSTRUCTIONS {
        match processor.step(&mut board) {
            StepResult::Ok { .. } => {}
            StepResult::TrapInstruction { trap_num } => drop(processor.take_trap_exception(&mut board, trap_num)),
            StepResult::Stopped => return board.printed,
            other => panic!("{other:?} at {:#x}", processor.pc),
        }
    }
    panic!("the program does not stop; it printed {:?}", board.printed)
}

impl AddressBus for Board<'_> {
    fn read_byte(&mut self, address: u32) -> u8 {
        match address.checked_sub(self.ram_start) {
            Some(offset) => self.ram[offset as usize],
            None => self.rom.get(address as usize).copied().unwrap_or(0xff),
        }
    }

    fn write_byte(&mut self, address: u32, value: u8) {
        match address {
            SERIAL_DATA => self.printed.push(value.into()),
            _ => self.ram[(address - self.ram_start) as usize] = value,
        }
    }

    fn read_word(&mut self, address: u32) -> u16 {
        assert_eq!(address % 2, 0);
        u16::from_be_bytes([self.read_byte(address), self.read_byte(address + 1)])
    }

    fn write_word(&mut self, address: u32, value: u16) {
        assert_eq!(address % 2, 0);
        (address..).zip(value.to_be_bytes()).for_each(|(address, byte)| self.write_byte(address, byte));
    }

    fn read_long(&mut self, address: u32) -> u32 {
        u32::from(self.read_word(address)) << 16 | u32::from(self.read_word(address + 2))
    }

    fn write_long(&mut self, address: u32, value: u32) {
        self.write_word(address, (value >> 16) as u16);
        self.write_word(address + 2, value as u16);
    }
}
