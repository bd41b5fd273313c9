//! Small programs, encoded word by word, run through the public interface.

mod debugging;
mod executable;
mod system_calls;

use executable::{DATA, EXIT, Program, RTS, START, call, set};
use m68k_sim::{Cause, Options, Streams};

fn cycles(code: &[&[u16]]) -> u64 {
    Program::new(&[&code.concat(), &EXIT]).run().0.cycles
}

#[test]
fn cycles_are_the_manuals() {
    assert_eq!(cycles(&[]), 4 + 34);
    let with_operands = |d1, d2, opcode| cycles(&[&set(1, d1), &set(2, d2), &[opcode]]) - cycles(&[]) - 24;
    let (mulu, muls, divu, divs, add_long, bset) = (0xC2C2, 0xC3C2, 0x82C2, 0x83C2, 0xD282, 0x05C1);
    assert_eq!(with_operands(7, 0, mulu), 38);
    assert_eq!(with_operands(7, 0xFFFF, mulu), 70);
    assert_eq!(with_operands(7, 0xFFFF, muls), 40);
    assert_eq!(with_operands(7, 0x5555, muls), 70);
    assert_eq!(with_operands(0, 1, divu), 136);
    assert_eq!(with_operands(0x1_0000, 1, divu), 10);
    assert_eq!(with_operands(u32::MAX, 2, divs), 156);
    assert_eq!(with_operands(1, 1, add_long), 8);
    assert_eq!(with_operands(0, 15, bset), 6);
    assert_eq!(with_operands(0, 16, bset), 8);
}

#[test]
fn each_fault_has_its_cause() {
    let read_long = |address: u32| vec![0x2039, (address >> 16) as u16, address as u16];
    let cases = [
        (read_long(DATA + 1), Cause::AddressError { address: DATA + 1 }),
        (read_long(8), Cause::NullPointer { address: 8 }),
        (read_long(0x50_0000), Cause::OutsideMemory { address: 0x50_0000 }),
        (read_long(DATA + 0xFFE), Cause::OutsideMemory { address: DATA + 0xFFE }),
        (read_long(0xFFFF_FFFE), Cause::OutsideMemory { address: 0xFFFF_FFFE }),
        (vec![0x4239, 1, 0], Cause::ReadOnly { address: START }), // clr.b START
        (vec![0x4E90], Cause::NullPointer { address: 0 }),        // jsr (a0)
        (vec![0x6001], Cause::AddressError { address: START + 3 }), // bra.s to an odd address
        (vec![0x61FE], Cause::StackOverflow),                     // bsr.s to itself
        (vec![0x4AFC], Cause::IllegalInstruction { opcode: 0x4AFC }),
        (vec![0x60FF, 0, 4], Cause::IllegalInstruction { opcode: 0x60FF }), // bra.l
        (vec![0x49C0], Cause::IllegalInstruction { opcode: 0x49C0 }),       // extb.l d0
        (vec![0x4C00, 0], Cause::IllegalInstruction { opcode: 0x4C00 }),    // mulu.l d0,d0
        (vec![0xF200, 0], Cause::IllegalInstruction { opcode: 0xF200 }),    // fmove
        (vec![0x2037, 0x0400], Cause::IllegalIndex { extension: 0x0400 }),  // move.l (sp,d0.w*4),d0
        (vec![0x2FBC, 0, 0, 0x0200], Cause::IllegalIndex { extension: 0x0200 }), // move.l #0,(sp,d0.w*2)
        (vec![0x06B7, 0, 0, 0x0130], Cause::IllegalIndex { extension: 0x0130 }), // addi.l with a full extension
        (vec![0x4EFB, 0x0200], Cause::IllegalIndex { extension: 0x0200 }),  // jmp (pc,d0.w*2)
        (vec![0x80C1], Cause::ZeroDivide),
        (vec![0x4E47], Cause::Trap { vector: 39 }),
        (vec![0x4E72, 0x2000], Cause::Stopped),
    ];
    for (code, cause) in cases {
        let fault = Program::new(&[&code, &EXIT]).run().0.status.unwrap_err();
        assert_eq!((fault.cause, fault.address), (cause, START), "{code:x?}");
    }
}

#[test]
fn a_large_frame_or_a_movem_overflows_the_stack() {
    let link_and_store = [0x4E56, 0x8000, 0x4297, 0x60F8];
    let movem = [0x48E7, 0xFFFE, 0x60FA];
    for code in [&link_and_store[..], &movem] {
        assert_eq!(Program::new(&[code]).run().0.status.unwrap_err().cause, Cause::StackOverflow);
    }
}

#[test]
fn a_fault_names_its_function_and_callers() {
    let functions = vec![("main", vec![0x6102, RTS]), ("divide", vec![0x4E71, 0x80C1])];
    let fault = Program { functions, ..Program::default() }.run().0.status.unwrap_err();
    assert_eq!(fault.to_string(), "zero divide at 0x10006 in divide\n  called from main");
}

#[test]
fn max_cycles_ends_a_loop() {
    let mut program = Program::new(&[&[0x60FE]]);
    program.options.max_cycles = Some(1000);
    let (outcome, _) = program.run();
    assert_eq!((outcome.status.unwrap_err().cause, outcome.cycles), (Cause::CycleLimit, 1000));
}

#[test]
fn the_status_register_is_writable() {
    let (write_sr, read_sr, shift_right_8) = ([0x46FC, 0x2700], 0x40C1, 0xE049);
    assert_eq!(Program::new(&[&write_sr, &[read_sr, shift_right_8], &EXIT]).run().0.status, Ok(0x27));
}

#[test]
fn arguments_are_on_the_stack() {
    let (second_argument_to_d2, argc_to_d1) = ([0x242F, 8], 0x2217);
    let write = [&set(0, 4)[..], &set(1, 1), &set(3, 4), &[0x4E40]].concat();
    let mut program = Program::new(&[&second_argument_to_d2, &write, &[argc_to_d1], &EXIT]);
    program.options.arguments = vec!["name".into(), "one".into(), "two".into()];
    let (outcome, output) = program.run();
    assert_eq!((outcome.status, &output[..]), (Ok(3), &b"one\0"[..]));
}

#[test]
fn the_heap_ends_at_the_break() {
    let heap = DATA + 0x1000;
    let store = [0x4239, (heap >> 16) as u16, heap as u16];
    let status = |code: &[u16]| Program::new(&[code, &store, &set(1, 0), &EXIT]).run().0.status.map_err(|f| f.cause);
    assert_eq!(status(&call(45, &[heap + 1])), Ok(0));
    assert_eq!(
        status(&[call(45, &[heap + 1]), call(45, &[heap])].concat()),
        Err(Cause::OutsideMemory { address: heap })
    );
}

#[test]
fn a_profile_follows_calls_and_tail_calls() {
    let functions = vec![
        ("main", [&[0x6106, 0x6108][..], &EXIT].concat()), // Calls outer, then leaf.
        ("outer", vec![0x6102, 0x4E71]),                   // Calls leaf, then runs on into it.
        ("leaf", vec![RTS]),
    ];
    let options = Options { profile: true, ..Options::default() };
    let (outcome, _) = Program { functions, options, ..Program::default() }.run();
    let profile = outcome.profile.unwrap();
    let named = |pairs: &[(&str, u64)]| pairs.iter().map(|&(name, cycles)| (name.into(), cycles)).collect::<Vec<_>>();
    assert_eq!(profile.by_function, named(&[("main", 74), ("leaf", 48), ("outer", 22)]));
    assert_eq!(
        profile.by_stack,
        named(&[("main", 74), ("main;leaf", 32), ("main;outer", 22), ("main;outer;leaf", 16)])
    );
    assert!(profile.to_string().contains("\n          74   51.4%  main\n"), "{profile}");
    let mut picture = Vec::new();
    profile.write_flame_graph(&mut picture).unwrap();
    assert!(String::from_utf8(picture).unwrap().contains("<title>outer (38 cycles, 26.39%)</title>"));
    assert_eq!(profile.by_address.last(), Some(&(START + 12, 48)));
    assert_eq!(profile.by_address.iter().map(|(_, cycles)| cycles).sum::<u64>(), outcome.cycles);
}

#[test]
fn a_damaged_executable_is_refused_or_runs() {
    let run = |elf: &[u8]| {
        let (input, output, error) = (&mut std::io::empty(), &mut std::io::sink(), &mut std::io::sink());
        let options = Options { max_cycles: Some(1000), profile: true, ..Options::default() };
        m68k_sim::run(elf, &options, Streams { input, output, error, terminals: [false; 3] })
    };
    let elf = Program::new(&[&EXIT]).elf();
    assert_eq!(run(b"#!/bin/sh").unwrap_err().to_string(), "not an ELF file for the 68000");
    assert_eq!(run(&elf[..120]).unwrap_err().to_string(), "the executable is cut off or damaged");
    let with_byte_set = |index| [&elf[..index], &[0xFF], &elf[index + 1..]].concat();
    let refused = (0..elf.len()).filter(|&index| run(&with_byte_set(index)).is_err()).count();
    assert!((20..elf.len()).contains(&refused), "{refused}");
}
