//! `-g`: source lines in the emulator's reports, and variables, types and the stack in gdb.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::support::{CC68K, Folder};

const JOURNEY: &str = include_str!("journey.c");

/// The place of the line that has this comment.
fn line(comment: &str) -> String {
    let index = JOURNEY.lines().position(|line| line.ends_with(&format!("/* {comment} */"))).unwrap();
    format!("journey.c:{}", index + 1)
}

/// Builds the program with `build`, gives gdb each command, and expects the texts in what it prints, in order.
fn debug(build: &str, commands: &[&str], expected: &[&str]) {
    let folder = Folder::with(&[("journey.c", JOURNEY)]);
    folder.shell(build).succeeds();
    let mut emulator = Command::new(CC68K);
    emulator.args(["run", "--gdb", "0", "a.out"]).current_dir(folder.path()).stderr(Stdio::piped());
    let mut emulator = emulator.spawn().unwrap();
    let mut messages = BufReader::new(emulator.stderr.take().unwrap()).lines();
    let greeting = messages.next().unwrap().unwrap();
    let target = format!("target remote {}", greeting.rsplit(' ').next().unwrap());
    let script = [target.as_str()].into_iter().chain(commands.iter().copied()).flat_map(|command| ["-ex", command]);
    let gdb =
        Command::new("gdb-multiarch").args(["-nx", "-batch", "a.out"]).args(script).current_dir(folder.path()).output();
    emulator.kill().unwrap();
    emulator.wait().unwrap();
    let transcript = String::from_utf8(gdb.expect("gdb-multiarch runs").stdout).unwrap();
    expected.iter().fold(transcript.as_str(), |rest, text| {
        rest.split_once(text).unwrap_or_else(|| panic!("no `{text}` in\n{transcript}")).1
    });
}

#[test]
fn debugging_information_changes_no_optimised_instruction() {
    let folder = Folder::with(&[("journey.c", JOURNEY)]);
    for level in ["-O1", "-O2", "-Os"] {
        let cycles = |flag| folder.cc68k(&format!("run --cycles -fno-lto {level} {flag} journey.c"));
        let (plain, described) = (cycles(""), cycles("-g"));
        assert_eq!((described.status, described.error), (Some(0), plain.error));
    }
}

#[test]
#[ignore = "needs gdb-multiarch and GNU as"]
fn gdb_prints_variables_of_every_kind_of_type() {
    let stops = [line("inner"), line("outer")].map(|line| format!("break {line}"));
    let commands = [
        &stops[0],
        &stops[1],
        "continue",
        "info locals",
        "continue",
        "print step",
        "print place",
        "print grid",
        "print odometer",
        "up",
        "print home.next->heading",
        "whatis (Place *)0",
        "continue",
    ];
    let expected = [
        "step = 2.5\ni = 7\nvisits = 41\n",
        "$1 = 1\n",
        "$2 = {x = 3, y = -4, heading = EAST, is_wet = 1, depth = -3, name = ",
        "\"home\"",
        "{speed = 1.5, bytes = ",
        "$3 = {{1, 2, 3}, {4, 5, 6}}\n$4 = 5000000000\n",
        "$5 = EAST\ntype = Place *\n",
        "exited normally",
    ];
    debug("cc68k -g journey.c", &commands, &expected);
    debug(
        "cc68k -g -S journey.c; m68k-linux-gnu-as -m68000 journey.s -o journey.o; cc68k journey.o",
        &commands,
        &expected,
    );
}

#[test]
#[ignore = "needs gdb-multiarch"]
fn gdb_stops_in_a_function_once_its_parameters_have_values() {
    let expected = ["mark=113 'q')", "in travel (legs=0, size=13)", "in travel (legs=1, size=10)", "is $1 = 45"];
    debug("cc68k -g journey.c", &["break arrive", "continue", "backtrace", "finish"], &expected);
}

#[test]
#[ignore = "needs gdb-multiarch"]
fn gdb_finds_the_callers_of_optimised_code_from_every_instruction() {
    let (onward, start) = (line("onward"), line("start"));
    let steps = ["nexti", "echo @\\n", "backtrace"].repeat(20);
    let commands = [&["break *arrive", "continue"], &steps[..]].concat();
    let expected = ["@\n#0", "arrive", "#1", &onward, "#2", &onward, "#3", &start].repeat(20);
    for level in ["-O2", "-Os"] {
        debug(&format!("cc68k -g {level} journey.c"), &commands, &expected);
    }
}
