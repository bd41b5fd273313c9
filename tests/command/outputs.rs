//! No command harms a file.

use crate::*;

#[test]
fn an_input_is_never_overwritten() {
    let files =
        [MAIN, TWICE, ("uses.c", "#include \"table.inc\""), ("table.inc", "int t;"), ("empty.ld", ""), ("a.s", "rts")];
    let folder = Folder::with(&files);
    folder.shell("ln -s a.s link").succeeds();
    for command in [
        "-E main.c -o ./main.c",
        "-c uses.c -o table.inc",
        "-c a.s -o link",
        "-S a.s",
        "-c -MD -MF main.c main.c",
        "main.c twice.c a.s -Wl,-Map=a.s",
        "-T empty.ld a.s -o empty.ld",
    ] {
        folder.cc68k(command).fails_with("it is an input");
    }
    folder.cc68k("-c -o main.c twice.c").fails_with("it is a source file");
    files.iter().for_each(|(name, text)| assert_eq!(folder.text(name), *text));
    assert_eq!(folder.listing(), "a.s empty.ld link main.c table.inc twice.c uses.c");
}

#[test]
fn a_file_that_an_input_names_is_never_replaced() {
    let files = [
        ("data.bin", "data"),
        ("data.s", ".incbin \"data.bin\""),
        ("flags", "-c main.c"),
        ("inner.ld", "x = 1;"),
        ("main.c", "#include \"main.h\"\nasm(\".incbin \\\"data.bin\\\"\"); int main(void) {}"),
        ("main.h", "int n;"),
        ("outer.ld", "INCLUDE inner.ld"),
        ("outer.s", ".include \"data.s\""),
    ];
    let folder = Folder::with(&files);
    for command in [
        "@flags -o flags",
        "-c data.s -o data.bin",
        "-c outer.s -o data.s",
        "-c main.c -o data.bin",
        "-O2 main.c -o data.bin",
        "-T outer.ld data.s -o inner.ld",
        "run main.c --flame-graph main.h",
    ] {
        folder.cc68k(command).fails_with("it is an input");
    }
    files.iter().for_each(|(name, text)| assert_eq!(folder.text(name), *text));
}

#[test]
fn a_failed_command_writes_nothing_and_keeps_the_old_output() {
    let folder = Folder::with(&[MAIN, ("bad.c", "int x = ;"), ("old", "old")]);
    folder.cc68k("-c -MD main.c bad.c").fails_with("bad.c:1:9: error: ");
    folder.cc68k("main.c -o old -Wl,-Map,map").fails_with("undefined reference to `twice`");
    folder.cc68k("-c -MD -MF deps main.c -o absent/main.o").fails_with("cannot write absent/main.o");
    folder.cc68k("absent.c").fails_with("cannot read absent.c");
    assert_eq!((folder.listing().as_str(), folder.text("old").as_str()), ("bad.c main.c old", "old"));
}

#[test]
fn two_results_cannot_share_a_name() {
    let folder = Folder::with(&[("a/x.c", ""), ("b/x.c", "")]);
    folder.cc68k("-c a/x.c b/x.c").fails_with("two outputs have this name");
    folder.cc68k("-c a/x.c b/x.c -o x.o").fails_with("only one file");
}

#[test]
fn a_device_is_written_to_and_a_link_is_followed() {
    let folder = Folder::with(&[TWICE, ("target", "")]);
    folder.shell("cc68k -c twice.c -o /dev/null; test -c /dev/null").succeeds();
    folder.shell("ln -s target link; cc68k -S twice.c -o link; test -L link; grep twice target").succeeds();
    folder.cc68k("-S twice.c -o /dev/full").fails_with("cannot write /dev/full");
}

#[test]
fn paths_may_have_blanks_and_accents() {
    let folder = Folder::with(&[MAIN, ("mes données/é.c", TWICE.1)]);
    folder
        .shell("cc68k -g main.c 'mes données/é.c' -o 'mes données/ça va'; test -x mes*/ça*; cc68k run mes*/ça*")
        .exits_with(42);
}
