//! The entries that take arguments in registers, and the stand-ins that serve where they are missing.

use crate::support::{Folder, checkout};

const PROGRAM: &str = "unsigned long strlen(const char *);
    int length(const char *text, int divisor) { return strlen(text) / divisor; }";

#[test]
fn our_library_replaces_the_stand_ins() {
    let main = "int length(const char *, int); int main(void) { return length(\"abcdef\", 2); }";
    let folder = Folder::with(&[("length.c", PROGRAM), ("main.c", main)]);
    folder.cc68k("-O2 -c length.c").succeeds();
    folder.cc68k("main.c length.o -o program").succeeds();
    let ran = folder.cc68k("run --profile program");
    let functions: Vec<_> = ran.error.lines().filter_map(|line| line.split_whitespace().last()).collect();
    assert!(functions.contains(&"__cc68k_strlen") && functions.contains(&"__cc68k_udiv"), "{}", ran.error);
    assert!(!functions.contains(&"strlen") && !functions.contains(&"__udivsi3"), "{}", ran.error);
    ran.exits_with(3);
}

#[test]
#[ignore = "needs the peer"]
fn an_object_links_with_the_peers_libraries_alone() {
    let folder = Folder::with(&[]);
    for level in ["-O0", "-O2", "-Os"] {
        folder.cc68k(&format!("{level} -c {:?}", checkout("tests/library/runtime_calls.c"))).succeeds();
        folder.shell("peer-cc runtime_calls.o -o program").succeeds();
        folder.cc68k("run program").succeeds();
    }
}
