//! `cc68k run`.

use crate::*;

#[test]
fn the_example_greets_its_argument() {
    let folder = Folder::copy_of("examples");
    assert_eq!(folder.cc68k("run hello.c").succeeds(), "Hello from the 68000, world!\n");
    assert_eq!(folder.cc68k("run -O2 hello.c -- -o").succeeds(), "Hello from the 68000, -o!\n");
    assert_eq!(folder.listing(), "hello.c");
}

#[test]
fn a_program_has_the_commands_input() {
    let source = "#include <stdio.h>\nint main(void) { int n; scanf(\"%d\", &n); fputs(\"!\", stderr); return n; }";
    assert_eq!(Folder::with(&[("a.c", source)]).shell("echo 9 | cc68k run a.c 2>&1").exits_with(9), "!");
}

#[test]
fn cycles_are_counted_and_bounded() {
    let folder = Folder::with(&[
        ("a.s", ".globl _start\n_start: moveq #3,d1; moveq #1,d0; trap #0"),
        ("loop.c", "int main(void) { for (;;); }"),
    ]);
    let ran = folder.cc68k("run --cycles -nostdlib a.s");
    assert_eq!((ran.status, ran.error.as_str()), (Some(3), "cycles 42\n"));
    let ran = folder.cc68k("run --max-cycles 100000 --cycles loop.c");
    assert!(
        ran.status == Some(124) && ran.error.contains("cycle limit") && ran.error.contains("\ncycles 1000"),
        "{ran:?}"
    );
}

#[test]
fn a_fault_is_traced_to_its_line() {
    let folder =
        Folder::with(&[("a.c", "int peek(int *p) {\n  return *p;\n}\nint main(void) {\n  return peek(0) + 1;\n}")]);
    let ran = folder.cc68k("run -g a.c");
    let says = |text| ran.error.contains(text);
    assert!(ran.status == Some(125) && says("null pointer") && says("peek (a.c:2)") && says("main (a.c:5)"), "{ran:?}");
}

#[test]
fn a_profile_names_functions_and_lines() {
    let folder = Folder::with(&[MAIN, TWICE]);
    let profile = folder.cc68k("run -g --profile --flame-graph=flames.svg main.c twice.c").error;
    assert!(profile.contains("twice.c:1") && profile.contains("main"), "{profile}");
    assert!(folder.text("flames.svg").contains("twice"));
}

#[test]
fn files_outside_the_working_folder_need_a_flag() {
    let source = "#include <stdio.h>\nint main(void) { return !fopen(\"../data\", \"r\"); }";
    let folder = Folder::with(&[("work/a.c", source), ("data", "")]);
    folder.shell("cd work; cc68k run a.c").exits_with(1);
    folder.shell("cd work; cc68k run --allow .. a.c").succeeds();
}

#[test]
fn what_cannot_run_is_refused() {
    let folder = Folder::with(&[MAIN, TWICE, ("notes", "text")]);
    folder.cc68k("run notes").fails_with("notes is not an ELF object for the 68000");
    folder.cc68k("run -c main.c").fails_with("needs a whole program");
    folder.cc68k("run --machine=amiga main.c twice.c").fails_with("only `--machine=sim`");
}
