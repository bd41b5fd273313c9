//! Seeded random programs for the two machines of examples/specialize.

use super::run;
use crate::support::Folder;
use fastrand::Rng;
use std::fmt::Write;

/// Each piece leaves the stack empty. All loops count variable 7 down, and other jumps go forwards.
fn stack_program(rng: &mut Rng) -> String {
    let mut words: Vec<String> = Vec::new();
    let add = |words: &mut Vec<String>, text: String| words.extend(text.split(' ').map(String::from));
    for _ in 0..rng.usize(1..4) {
        add(&mut words, format!("{} PUSH 15 AND STORE 7", ["LOAD 0", "PUSH 5"][rng.usize(..2)]));
        let top = words.len();
        for _ in 0..rng.usize(1..6) {
            let operator = ["ADD", "SUB", "AND", "XOR", "LESS", "HALVE ADD", "DUP ADD XOR"][rng.usize(..7)];
            let operand =
                if rng.bool() { format!("PUSH {}", rng.i16(-9..99)) } else { format!("LOAD {}", rng.u8(..8)) };
            let piece = format!("LOAD {} {operand} {operator} STORE {}", rng.u8(..8), rng.u8(..7));
            if rng.bool() {
                let after = words.len() + 4 + piece.split(' ').count();
                add(&mut words, format!("LOAD {} JUMP_IF_ZERO {after}", rng.u8(..8)));
            }
            add(&mut words, piece);
        }
        let after = words.len() + 13;
        add(&mut words, format!("LOAD 7 JUMP_IF_ZERO {after} LOAD 7 PUSH 1 SUB STORE 7 JUMP {top}"));
    }
    add(&mut words, "LOAD 0 LOAD 1 ADD LOAD 2 XOR LOAD 3 SUB LOAD 4 ADD LOAD 5 XOR LOAD 6 ADD STOP".into());
    words.join(", ")
}

/// Register 7 counts up to register 6, and other jumps go forwards.
fn register_program(rng: &mut Rng) -> String {
    let mut steps: Vec<String> = Vec::new();
    for _ in 0..rng.usize(1..4) {
        steps.extend([format!("MASK, 6, {}, 15", rng.u8(..6)), "SET, 7, 0".into()]);
        let (top, length) = (steps.len(), rng.usize(1..9));
        for at in top..top + length {
            let (a, b, c) = (rng.u8(..6), rng.u8(..8), rng.u8(..8));
            steps.push(match rng.u8(..4) {
                0 => format!(
                    "{}, {a}, {b}, {}",
                    ["GO_IF_LESS", "GO_IF_EQUAL"][rng.usize(..2)],
                    rng.usize(at + 1..=top + length)
                ),
                _ => format!(
                    "{}, {a}, {b}, {c}",
                    ["SET", "MOVE", "PLUS", "MINUS", "MASK", "FLIP", "SHIFT"][rng.usize(..7)]
                ),
            });
        }
        steps.extend(["SET, 5, 1".into(), "PLUS, 7, 7, 5".into(), format!("GO_IF_LESS, 7, 6, {top}")]);
    }
    steps.extend((1..5).map(|register| format!("PLUS, 0, 0, {register}")).chain(["RESULT, 0".into()]));
    format!("{{{}}}", steps.join("}, {"))
}

#[test]
fn random_programs_give_the_same_results() {
    let folder = Folder::copy_of("examples/specialize");
    type Writer = fn(&mut Rng) -> String;
    let machines: [(_, _, Writer); 2] =
        [("stack", "short", stack_program), ("register", "Instruction", register_program)];
    for (machine, unit, program) in machines {
        let mut source = format!("#include \"{machine}_machine.h\"\nint main(int argc, char **argv) {{\n");
        for seed in 0..40 {
            let code = program(&mut Rng::with_seed(seed));
            writeln!(source, "static const {unit} p{seed}[] = {{{code}}};").unwrap();
            writeln!(source, "for (int n = -argc; n < 40; n += 7) printf(\"%d \", run_{machine}_machine(p{seed}, n));")
                .unwrap();
        }
        folder.write("random.c", source + "}\n");
        assert_eq!(run(&folder, "random.c").0, run(&folder, "-O0 random.c").0);
        assert!(!folder.cc68k("-O2 --emit=graph random.c").succeeds().contains("JumpTable"), "an interpreter is left");
    }
}
