//! Libraries, scripts, and the whole program.

use crate::*;

/// Has `lib/libtwice.a`, whose second member nothing refers to.
fn with_library() -> Folder {
    let folder = Folder::with(&[
        MAIN,
        TWICE,
        ("noisy.c", "int puts(const char *); __attribute__((constructor)) void f(void) { puts(\"in\"); }"),
    ]);
    folder.cc68k("-c twice.c noisy.c").succeeds();
    folder.write(
        "lib/libtwice.a",
        cc68k_link::write_archive(&["twice.o", "noisy.o"].map(|name| (name, folder.read(name)))).unwrap(),
    );
    folder
}

#[test]
fn a_library_gives_only_what_is_needed() {
    let folder = with_library();
    for inputs in ["main.c lib/libtwice.a", "-ltwice -L lib main.c", "main.c -Wl,-Llib,-l:libtwice.a"] {
        assert_eq!(folder.cc68k(&format!("run -O2 {inputs}")).exits_with(42), "");
    }
    let whole = "run main.c -Wl,--whole-archive lib/libtwice.a -Wl,--no-whole-archive";
    assert_eq!(folder.cc68k(whole).exits_with(42), "in\n");
    folder.cc68k("main.c -ltwice").fails_with("cannot find libtwice.a");
}

#[test]
fn a_cut_off_or_foreign_file_is_named() {
    let folder = with_library();
    folder.write("cut.o", &folder.read("twice.o")[..100]);
    folder.write("cut.a", &folder.read("lib/libtwice.a")[..200]);
    folder.cc68k("main.c cut.o").fails_with("cannot use cut.o");
    folder.cc68k("-O2 main.c cut.a").fails_with("cannot use cut.a");
    folder.cc68k(&format!("main.c '{}'", support::CC68K)).fails_with("is not an ELF object for the 68000");
    folder.cc68k("main.c -T twice.o").fails_with("twice.o:1: expected a command");
}

#[test]
fn without_the_library_arithmetic_still_links() {
    let start = ".globl go\ngo: jsr main; move.l d0,d1; moveq #1,d0; trap #0";
    let main = "volatile long long n = 420000000000; int main(void) { return n / 10000000000; }";
    let folder = Folder::with(&[
        ("start.s", start),
        ("main.c", main),
        ("prints.c", "int puts(const char *); int main(void) { puts(\"\"); }"),
    ]);
    folder.cc68k("run -nostdlib -e go start.s main.c").exits_with(42);
    folder.cc68k("-nostdlib -e go start.s prints.c").fails_with("undefined reference to `puts`");
    folder.cc68k("-nostdlib -e go start.s prints.c -lc").succeeds();
    folder.cc68k("-nostdlib main.c").fails_with("the entry point `_start` is not defined");
}

#[test]
fn a_script_may_include_another_and_name_inputs() {
    let folder = with_library();
    folder.write("lib/memory.ld", "MEMORY { ram : ORIGIN = BASE, LENGTH = 1M }");
    folder.write(
        "board.ld",
        "SEARCH_DIR(lib) INCLUDE memory.ld GROUP(-ltwice) ENTRY(_start) SECTIONS { .text : { *(.text) } > ram }",
    );
    let usage =
        folder.cc68k("main.c -Wl,-T -Wl,board.ld -Wl,--defsym,BASE=0x20000,-Map=map,--print-memory-usage").succeeds();
    assert!(usage.contains("ram              0x00020000    1048576"), "{usage}");
    assert!(folder.text("map").contains(".text in lib/libtwice.a(twice.o)"));
    folder.cc68k("run a.out").exits_with(42);
}

#[test]
fn one_command_optimises_across_files() {
    let folder = Folder::with(&[MAIN, TWICE]);
    for (flags, keeps_twice) in [("-O2", false), ("-O2 -fno-lto", true), ("-O2 -u twice", true)] {
        folder.cc68k(&format!("run {flags} main.c twice.c -Wl,-Map=map")).exits_with(42);
        assert_eq!(folder.text("map").lines().any(|line| line.ends_with(" twice")), keeps_twice, "{flags}");
    }
}

#[test]
fn the_whole_program_keeps_what_others_use() {
    let own_malloc = "static char pool[99]; int used; void *malloc(unsigned long n) { used = 20; return pool; }";
    let main = "void *calloc(unsigned long, unsigned long); int relay(int); extern int used; void *volatile kept;
                int main(void) { kept = calloc(1, 1); return relay(used + 1); }";
    let folder = Folder::with(&[
        ("malloc.c", own_malloc),
        ("main.c", main),
        TWICE,
        ("relay.s", ".globl relay\nrelay: jmp twice"),
    ]);
    folder.cc68k("run -O2 -fno-builtin main.c malloc.c twice.c relay.s").exits_with(42);
}

#[test]
fn the_whole_program_has_the_errors_of_its_files() {
    let folder = Folder::with(&[
        MAIN,
        TWICE,
        ("again.c", TWICE.1),
        ("bad.c", "\nint twice(int n) { __asm__(\"frob\"); return n; }"),
    ]);
    folder.cc68k("-O2 main.c twice.c again.c").fails_with("multiple definition of `twice`, in twice.c and in again.c");
    folder.cc68k("-O2 main.c bad.c").fails_with("bad.c:2:");
}

#[test]
fn sections_have_gccs_names_and_can_still_be_dropped() {
    let source = r#"int unused(void) { return 1; } int value = 42;
        __attribute__((section(".text.chosen"))) int chosen(void) { return value; }
        int main(void) { __asm__(".data; .long 0; .text"); return chosen(); }"#;
    let folder = Folder::with(&[("a.c", source)]);
    folder.cc68k("run a.c -Wl,-Map=plain").exits_with(42);
    let map = folder.text("plain");
    assert!(map.contains(".text.chosen in a.c") && map.contains(".data in a.c") && !map.contains("unused"), "{map}");
    let assembly = folder.cc68k("-S -o - -ffunction-sections -fdata-sections a.c").succeeds();
    assert!(assembly.contains(".text.unused") && assembly.contains(".data.value"));
}
