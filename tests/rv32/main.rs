//! `--target=rv32`. Programs are built by `tools/rv32-cc`, and run in QEMU.

#[path = "../support/mod.rs"]
mod support;

use support::{Folder, checkout};

/// The library is built once for each compiler.
fn rv32_cc() -> String {
    format!("RV32_CACHE={:?} rv32-cc", concat!(env!("CARGO_TARGET_TMPDIR"), "/rv32"))
}

#[test]
fn it_prints_assembly_and_refuses_the_rest() {
    let folder = Folder::with(&[("a.c", "short pick(short *p, int i) { return i < 0 ? -1 : p[i]; }")]);
    let text = folder.cc68k("--target=rv32 -O2 -S a.c -o -").succeeds();
    assert!(text.contains("slli") && text.contains("jr ra"), "{text}");
    folder.cc68k("--target=rv32 a.c").fails_with("add `-S`");
    folder.cc68k("--target=rv32 -mshort -S a.c").fails_with("`-mshort` is not supported");
    folder.cc68k("--target=rv32 -g -S a.c").fails_with("`-g` is not supported");
}

#[test]
#[ignore = "needs binutils-riscv64-unknown-elf and qemu-user"]
fn programs_run() {
    let library = ["calendar", "endings", "files", "heap", "mathematics", "printf", "scanf", "sort", "strings"];
    let sources = library.map(|name| format!("tests/c/libc/{name}.c"));
    let folder = Folder::with(&[]);
    for source in sources.iter().map(String::as_str).chain(["tests/rv32/convention.c"]).map(checkout) {
        for level in ["-O0", "-O2"] {
            folder.shell(&format!("{} {level} -w {source:?} -o program; qemu-riscv32 program", rv32_cc())).succeeds();
        }
    }
}

#[test]
#[ignore = "needs binutils-riscv64-unknown-elf, qemu-user and the crate lua-src"]
fn lua_gives_what_it_gives_on_the_68000() {
    let manifest = "package = { name = 'sources', edition = '2024' }\ndependencies.lua-src = '=551.1.1'\n[workspace]";
    let folder = Folder::with(&[("Cargo.toml", manifest), ("src/lib.rs", "")]);
    folder
        .shell("cargo vendor --quiet --offline --respect-source-config || cargo vendor --quiet --respect-source-config")
        .succeeds();
    let (lua, bench) = ("vendor/lua-src/lua-5.4.9", checkout("bench"));
    let sources = format!("-w -I{lua} -I{bench:?}/programs {lua}/*.c {bench:?}/outside/lua_driver.c");
    let script = format!("< {bench:?}/outside/workload.lua");
    let expected = folder.shell(&format!("cc68k run {sources} {script}")).succeeds();
    let output = folder.shell(&format!("{} -O2 {sources} -o lua; qemu-riscv32 lua {script}", rv32_cc())).succeeds();
    assert!(!expected.is_empty());
    assert_eq!(output, expected);
}
