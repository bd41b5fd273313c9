//! Wraps instruction words in an ELF executable, and runs it.

use m68k_sim::{Options, Outcome, Streams};

pub const START: u32 = 0x1_0000;
/// Writable, and holds the `data` of a [`Program`].
pub const DATA: u32 = 0x2_0000;

pub const RTS: u16 = 0x4E75;
/// `moveq #1,d0; trap #0`: exits with the status in d1.
pub const EXIT: [u16; 2] = [0x7001, 0x4E40];

/// `move.l #value,Dn`
pub fn set(register: u16, value: u32) -> [u16; 3] {
    [0x203C | register << 9, (value >> 16) as u16, value as u16]
}

/// Makes a system call, and pushes its result.
pub fn call(number: u32, arguments: &[u32]) -> Vec<u16> {
    let values = [number].into_iter().chain(arguments.iter().copied());
    (0..).zip(values).flat_map(|(register, value)| set(register, value)).chain([0x4E40, 0x2F00]).collect()
}

#[derive(Default)]
pub struct Program {
    /// Laid out in order from `START`, where the run begins.
    pub functions: Vec<(&'static str, Vec<u16>)>,
    pub data: Vec<u8>,
    pub input: &'static [u8],
    pub options: Options,
}

impl Program {
    pub fn new(code: &[&[u16]]) -> Program {
        Program { functions: vec![("main", code.concat())], ..Program::default() }
    }

    pub fn elf(&self) -> Vec<u8> {
        let longs = |values: &[u32]| values.iter().flat_map(|value| value.to_be_bytes()).collect::<Vec<u8>>();
        let (mut code, mut symbols, mut names) = (Vec::new(), vec![0; 16], vec![0]);
        for (name, words) in &self.functions {
            const GLOBAL_FUNCTION_IN_SECTION_1: u32 = 0x1200_0001;
            let (address, size) = (START + code.len() as u32, 2 * words.len() as u32);
            symbols.extend(longs(&[names.len() as u32, address, size, GLOBAL_FUNCTION_IN_SECTION_1]));
            names.extend(name.bytes().chain([0]));
            code.extend(words.iter().flat_map(|word| word.to_be_bytes()));
        }
        let parts = [symbols, code, names, self.data.clone()];
        let size = |part: usize| parts[part].len() as u32;
        let offset = |part: usize| 52 + 2 * 32 + 4 * 40 + (0..part).map(size).sum::<u32>();
        let headers: [&[u32]; 8] = [
            &[0x7F45_4C46, 0x0102_0100, 0, 0, 0x0002_0004, 1, START, 52, 52 + 2 * 32, 0],
            &[52 << 16 | 32, 2 << 16 | 40, 4 << 16 | 3],
            &[1, offset(1), START, START, size(1), size(1), 5, 2],
            &[1, offset(3), DATA, DATA, size(3), 0x1000, 6, 2],
            &[0; 10],
            &[0, 1, 6, START, offset(1), size(1), 0, 0, 2, 0],
            &[0, 2, 0, 0, offset(0), size(0), 3, 1, 4, 16],
            &[0, 3, 0, 0, offset(2), size(2), 0, 0, 1, 0],
        ];
        [longs(&headers.concat()), parts.concat()].concat()
    }

    /// The outcome, and what the program wrote to its standard output.
    pub fn run(&self) -> (Outcome, Vec<u8>) {
        let (mut input, mut output, mut error) = (self.input, Vec::new(), Vec::new());
        let terminals = [false, false, true];
        let streams = Streams { input: &mut input, output: &mut output, error: &mut error, terminals };
        (m68k_sim::run(&self.elf(), &self.options, streams).unwrap(), output)
    }
}
