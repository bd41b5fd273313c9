//! Links small assembly programs and runs them.

use cc68k_link::{Error, Input, Options, write_archive};
use object::{Object, ObjectSymbol};
use std::process::Command;

/// Exits with what `main` leaves in d0.
const START: &str = ".globl _start; _start: jsr main; move.l d0,d1; moveq #1,d0; trap #0";

fn object(source: &str) -> Vec<u8> {
    cc68k_asm::assemble_source("test.s", source.as_bytes(), &[]).unwrap()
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

#[test]
fn code_and_data_of_several_objects_work_together() {
    let [first, second] = sampler();
    assert_eq!(status(link(&[&first, &second], &[])), 42);
}

#[test]
#[ignore = "needs qemu-m68k and m68k-linux-gnu-as, -ar and -ld"]
fn gnu_tools_and_qemu_agree() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, bytes: &[u8]| std::fs::write(folder.path().join(name), bytes).unwrap();
    let shell = |line: &str| Command::new("sh").args(["-c", line]).current_dir(&folder).status().unwrap().code();
    let [first, second] = sampler();
    write("ours", &link(&[&first, &second], &[]).unwrap());
    assert_eq!(shell("chmod +x ours && qemu-m68k -cpu m68000 ours"), Some(42));

    write("start.o", &object(START));
    write("ours.a", &archive(&["", &first, &second]));
    assert_eq!(shell("m68k-linux-gnu-ld start.o ours.a -o theirs && qemu-m68k -cpu m68000 theirs"), Some(42));

    write("all.s", (first + &second + "\n").as_bytes());
    let build = "m68k-linux-gnu-as -m68000 --register-prefix-optional all.s && m68k-linux-gnu-ar rcs theirs.a a.out";
    assert_eq!(shell(build), Some(0));
    let theirs = std::fs::read(folder.path().join("theirs.a")).unwrap();
    assert_eq!(status(link_with(&[&theirs], &[], &Options::default())), 42);
}

#[test]
fn unused_sections_are_dropped_with_their_references() {
    let source = function("main", "nop") + &function("unused", "jsr missing; jsr library");
    let program = link(&[&source], &[&function("library", "")]).unwrap();
    assert_eq!(symbol(&program, "main").unwrap().1, 4);
    assert_eq!((symbol(&program, "unused"), symbol(&program, "library")), (None, None));
}

#[test]
fn a_forced_symbol_is_drawn_in_and_satisfies_weak_references() {
    let main = object(&function("main", ".weak hook; move.l #hook,d0; sne d0"));
    let hook = function("hook", "");
    assert_eq!(status(link_with(&[&main], &[&hook], &Options::default())), 0);
    assert_eq!(
        status(link_with(&[&main], &[&hook], &Options { undefined: vec!["hook".into()], ..Options::default() })),
        255
    );
}

#[test]
fn strong_definitions_beat_weak_ones_and_the_runtime() {
    let (main, strong) = (function("main", "jsr f"), function("f", "moveq #2,d0"));
    let weak = function("f", ".weak f; moveq #1,d0");
    assert_eq!(status(link(&[&main, &weak], &[])), 1);
    assert_eq!(status(link(&[&main, &weak, &strong], &[])), 2);
    assert_eq!(status(link(&[&strong, &weak, &main], &[])), 2);
    let member = function("f", "moveq #3,d0") + &function("g", "jsr f");
    assert_eq!(status(link(&[&function("main", "jsr g"), &strong], &[&member])), 2);
}

#[test]
fn common_symbols_merge() {
    let main = function("main", "move.b shared+3,d0") + ".comm shared,4,64";
    let (address, size) = symbol(&link(&[&main, ".comm shared,100,2"], &[]).unwrap(), "shared").unwrap();
    assert_eq!((address % 64, size), (0, 100));
    assert_eq!(status(link(&[&main, ".data; .globl shared; shared: .long 7"], &[])), 7);
}

#[test]
fn constructors_are_kept_in_order_of_priority() {
    let digits =
        "moveq #0,d0; lea __init_array_start,a0; 1: lsl.b #2,d0; add.l (a0)+,d0; cmp.l #__init_array_end,a0; jne 1b";
    let tables =
        ".section .init_array; .long 0; .section .init_array.00200; .long 3; .section .ctors.65434,\"aw\"; .long 2, 1";
    assert_eq!(status(link(&[&function("main", digits), tables], &[])), 0b01_10_11_00);
}

#[test]
fn the_linker_defines_the_ends_of_sections() {
    let zeros = function("main", "lea buffer,a0; move.l #_end,d0; sub.l #__bss_start,d0") + ".lcomm buffer,10,2";
    assert_eq!(status(link(&[&zeros], &[])), 10);
    let entry = ".section list,\"a\"; .long 0\n";
    let list = function("main", "move.l #__stop_list,d0; sub.l #__start_list,d0") + entry;
    assert_eq!(status(link(&[&list, entry], &[])), 8);
}

#[test]
fn each_fault_is_named() {
    let message = |sources: &[&str]| link(sources, &[]).unwrap_err().to_string();
    let main = |body| function("main", body);
    assert_eq!(message(&[&main("jsr f; jsr f")]), "undefined reference to `f`, from `main` in a.o");
    assert_eq!(message(&[&main(""), &main("")]), "multiple definition of `main`, in a.o and in b.o");
    let far = ".section .text.far; .globl f; .space 40000; f: rts";
    assert_eq!(message(&[&main("bsr.w f"), far]), "`f` is out of the reach of a 16-bit field, from `main` in a.o");
    assert!(message(&[&(main("lea big,a0") + ".comm big,0x7fffffff")]).contains("overflows the machine's memory"));
    let foreign = link_with(&[b"text"], &[], &Options::default());
    assert_eq!(foreign.unwrap_err().to_string(), "a.o is not an ELF object for the 68000");
}

#[test]
fn damaged_files_never_panic() {
    let [first, second] = sampler();
    for file in [object(&(first.clone() + &second)), archive(&[&first, &second])] {
        let link = |bytes: &[u8]| link_with(&[bytes], &[], &Options::default());
        for index in 0..file.len() {
            assert!(link(&file[..index]).is_err());
            for byte in [0, 1, 0x7f, 0xff] {
                let mut damaged = file.clone();
                damaged[index] = byte;
                drop(link(&damaged));
            }
        }
    }
}
