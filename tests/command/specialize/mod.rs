//! Partial evaluation: a specialised program behaves like its general form, and takes fewer cycles.

mod limits;
mod random;
mod unasked;

use crate::support::{Folder, checkout};

/// The output and the cycles of a run that gets no warning.
fn run(folder: &Folder, arguments: &str) -> (String, u64) {
    let ran = folder.cc68k(&format!("run -O2 -Werror --cycles {arguments}"));
    let cycles = ran.error.trim().strip_prefix("cycles ").and_then(|cycles| cycles.parse().ok());
    (ran.succeeds(), cycles.expect("a count of cycles"))
}

/// How many times as fast the example is as it is with `flag`.
fn speed_against(flag: &str, example: &str) -> f64 {
    let folder = Folder::copy_of("examples/specialize");
    let (specialised, other) = (run(&folder, example), run(&folder, &format!("{flag} {example}")));
    assert_eq!(specialised.0, other.0);
    other.1 as f64 / specialised.1 as f64
}

#[test]
fn the_papers_examples_keep_their_results_and_lose_their_data() {
    assert!(speed_against("-DGENERAL", "paper.c") > 1.0);
    let folder = Folder::copy_of("examples/specialize");
    assert_eq!(run(&folder, "paper.c -- 2").0, "9\n1 2 3 2 10 20 30 2 3 \n17\n");
    let trees = folder.cc68k("-O2 --emit=tree paper.c").succeeds();
    let (_, residuals) = trees.split_once("function Internal polynomial.specialised").expect("a residual function");
    for (function, data) in [("append", "first"), ("concatenate", "prefix"), ("value", "whole")] {
        assert!(residuals.contains(&format!("{function}.specialised")) && !residuals.contains(data), "{residuals}");
    }
}

#[test]
fn interpreted_programs_run_about_as_fast_as_c() {
    for machine in ["stack_machine.c", "register_machine.c"] {
        assert!(speed_against("-DGENERAL", machine) > 10.0, "{machine}");
        assert!(speed_against("-DDIRECT", machine) > 1.0 / 1.5, "{machine}");
    }
}

#[test]
fn a_sprite_is_compiled() {
    assert!(speed_against("-DGENERAL", "sprite.c") > 3.0);
}

#[test]
fn a_specialiser_specialised_to_an_interpreter_is_a_faster_compiler() {
    assert!(speed_against("-DGENERAL", "mix.c") > 1.2);
}

#[test]
#[ignore = "needs the peer"]
fn the_examples_are_faster_than_under_gcc() {
    let folder = Folder::copy_of("examples/specialize");
    println!(
        "| Example | Specialised | `-DGENERAL` | `-DDIRECT` | GCC | Speed against GCC |\n|---|--:|--:|--:|--:|--:|"
    );
    for (example, least) in [("stack_machine.c", 10.0), ("register_machine.c", 10.0), ("sprite.c", 3.0), ("mix.c", 1.0)]
    {
        folder.shell(&format!("peer-cc -O3 -fomit-frame-pointer -w {example} -o theirs")).succeeds();
        let cycles_with = |flag: &str| run(&folder, &format!("{flag} {example}")).1;
        let direct = if example.ends_with("machine.c") { cycles_with("-DDIRECT").to_string() } else { String::new() };
        let (ours, theirs) = (run(&folder, example), run(&folder, "theirs"));
        let speed = theirs.1 as f64 / ours.1 as f64;
        println!("| `{example}` | {} | {} | {direct} | {} | {speed:.1} |", ours.1, cycles_with("-DGENERAL"), theirs.1);
        assert!(ours.0 == theirs.0 && speed >= least, "{example}");
    }
}

/// The programs in styles/, each with how many times as fast as its general form it must be.
const STYLES: [(&str, u64); 11] = [
    ("structure", 20),
    ("handlers", 20),
    ("tail_calls", 10),
    ("brainfuck", 10),
    ("regex", 3),
    ("tree", 5),
    ("recursion", 3),
    ("computed_goto", 2),
    ("memory", 4),
    ("globals", 10),
    ("bit_sprite", 3),
];

#[test]
fn interpreters_of_many_styles_are_compiled() {
    let (folder, examples) = (Folder::copy_of("tests/command/specialize/styles"), checkout("examples/specialize"));
    for (index, (style, least)) in STYLES.into_iter().enumerate() {
        let run_with = |flags: &str| run(&folder, &format!("-I{examples:?} {flags} {style}.c"));
        let (general, specialised) = (run_with("-DGENERAL"), run_with(""));
        assert_eq!(general.0, specialised.0, "{style}");
        assert!(general.1 >= least * specialised.1, "{style}: {} cycles against {}", specialised.1, general.1);
        let flags = ["-O1", "-Os", "-O3 -g", "-mshort"][index % 4];
        assert_eq!(general.0, run_with(flags).0, "{style} {flags}");
    }
}

#[test]
fn a_declaration_marks_a_function_of_another_file() {
    let main = "__attribute__((specialize(1))) int sum(const char *digits, int x);
        int main(int argc, char **argv) { return sum(\"123\", argc); }";
    let sum = "int sum(const char *digits, int x) { int s = 0; while (*digits) s += x * (*digits++ - '0'); return s; }";
    let folder = Folder::with(&[("main.c", main), ("sum.c", sum)]);
    let ran = folder.cc68k("run -O2 -Werror --profile main.c sum.c");
    assert!(ran.error.contains("sum.specialised"), "{ran:?}");
    ran.exits_with(6);
    folder
        .cc68k("-O2 -Werror -c main.c")
        .fails_with("`sum` is not specialised for `main`: its definition is not in this file");
}

#[test]
fn a_division_by_zero_traps_in_its_turn() {
    let source = r#"#include <stdio.h>
        __attribute__((specialize(1))) int run(const char *steps, int value, int zero) {
          for (; *steps; steps++)
            if (*steps == '/') value /= zero;
            else if (*steps == '%') value %= *steps - '%';
            else if (*steps == '0') value = 0;
            else putchar(*steps), fflush(stdout);
          return value;
        }
        int main(int argc, char **argv) { return run(STEPS, argc, argc - 1); }"#;
    let folder = Folder::with(&[("a.c", source)]);
    for steps in ["a/0b", "a0/b", "a%0b", "a0%b"] {
        let ran = folder.cc68k(&format!("run -O2 '-DSTEPS=\"{steps}\"' a.c"));
        assert!(ran.out == "a" && ran.error.contains("zero divide"), "{steps}: {ran:?}");
    }
}
