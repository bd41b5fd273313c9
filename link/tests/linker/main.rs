//! Links small assembly programs, and runs them or looks at their bytes.

mod formats;
mod scripts;
mod symbols;

use cc68k_link::{Error, Input, Options, Script, write_archive};
use object::{Object, ObjectSymbol};
use std::process::Command;

/// Exits with what `main` leaves in d0.
const START: &str = ".globl _start; _start: jsr main; move.l d0,d1; moveq #1,d0; trap #0";

fn object(source: &str) -> Vec<u8> {
    cc68k_asm::assemble_source("test.s", source.as_bytes(), &Default::default()).unwrap()
}

/// A global function in a section of its own.
fn function(name: &str, body: &str) -> String {
    format!(
        ".section .text.{name}; .globl {name}; .type {name},@function; {name}: {body}; rts; .size {name},.-{name}\n"
    )
}

fn archive(sources: &[&str]) -> Vec<u8> {
    let named = sources.iter().enumerate().map(|(index, source)| ("member".repeat(index + 1) + ".o", object(source)));
    write_archive(&named.collect::<Vec<_>>()).unwrap()
}

fn link_with(files: &[&[u8]], runtime: &[&str], options: &Options) -> Result<Vec<u8>, Error> {
    let runtime = archive(&[&[START], runtime].concat());
    let inputs = files.iter().zip(["a.o", "b.o", "c.o"]).map(|(bytes, name)| Input { name, bytes, is_runtime: false });
    let runtime = Input { name: "libc.a", bytes: &runtime, is_runtime: true };
    cc68k_link::link(&inputs.chain([runtime]).collect::<Vec<_>>(), options)
}

fn link(sources: &[&str], runtime: &[&str]) -> Result<Vec<u8>, Error> {
    let objects: Vec<_> = sources.iter().map(|source| object(source)).collect();
    link_with(&objects.iter().map(Vec::as_slice).collect::<Vec<_>>(), runtime, &Options::default())
}

fn status(program: Result<Vec<u8>, Error>) -> u8 {
    let (input, output, error) = (&mut std::io::empty(), &mut std::io::sink(), &mut std::io::sink());
    let streams = m68k_sim::Streams { input, output, error, terminals: [false; 3] };
    m68k_sim::run(&program.unwrap(), &Default::default(), streams).unwrap().status.unwrap()
}

/// The address and size of a symbol.
fn symbol(program: &[u8], name: &str) -> Option<(u64, u64)> {
    let file = object::read::elf::ElfFile32::<object::BigEndian>::parse(program).unwrap();
    file.symbol_by_name(name).map(|symbol| (symbol.address(), symbol.size()))
}

/// Exits with 42, by way of code, constants, data and zeros in two objects.
fn sampler() -> [String; 2] {
    let body = "move.l constant,d0; add.l variable,d0; add.l zero,d0; move.l d0,zero; bsr.w twice";
    let data =
        ".globl constant, variable; .section .rodata; constant: .long 20; .data; variable: .long 1; .comm zero,4";
    [function("main", body), function("twice", "add.l zero,d0") + data]
}

/// Links one file by a script, keeping all its sections.
fn link_by(script_text: &str, source: &str) -> Result<Vec<u8>, Error> {
    let mut script = Script::default();
    script.read("test.ld", script_text)?;
    link_with(&[&object(source)], &[], &Options { script, drops_unused: false, ..Options::default() })
}

/// A temporary folder to run outside programs in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    fn shell(&self, line: &str) -> Option<i32> {
        Command::new("sh").args(["-c", line]).current_dir(&self.0).status().unwrap().code()
    }
}
