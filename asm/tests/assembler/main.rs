//! The assembler, through its public interface.

mod cycles;
mod errors;
mod gnu_as;
mod relaxation;
mod syntax;

use object::{Object, ObjectSection};

fn section(object: &[u8], name: &str) -> Vec<u8> {
    let file = object::read::elf::ElfFile32::<object::BigEndian>::parse(object).unwrap();
    file.section_by_name(name).unwrap().data().unwrap().to_vec()
}

fn try_assemble(source: &str) -> Result<Vec<u8>, cc68k_asm::Error> {
    cc68k_asm::assemble_source("test.s", source.as_bytes(), &Default::default())
}

/// The bytes of `.text`.
fn code(source: &str) -> Vec<u8> {
    section(&try_assemble(source).unwrap_or_else(|error| panic!("{error}, in: {source}")), ".text")
}

/// The same in hexadecimal, a word at a time.
fn words(source: &str) -> String {
    hexadecimal(&code(source))
}

fn hexadecimal(bytes: &[u8]) -> String {
    let word = |word: &[u8]| word.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    bytes.chunks(2).map(word).collect::<Vec<_>>().join(" ")
}
