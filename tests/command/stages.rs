//! Stopping early, and starting from what an earlier command wrote.

use crate::*;

/// The example of the paper that the design comes from.
#[test]
fn a_conditional_assignment_from_source_to_assembly() {
    let source = "int a, b, c, d;\nvoid example(void) { a = b ? c : d; }\n";
    let folder = Folder::with(&[("example.c", source)]);
    let [tree, assembly] =
        ["--emit=tree", "-S -o -"].map(|flags| folder.cc68k(&format!("{flags} example.c")).succeeds());
    let function = assembly.lines().skip_while(|line| *line != "example:").take_while(|line| !line.contains(".size"));
    let function: Vec<_> = function.collect();
    insta::assert_snapshot!(format!("{source}\n{tree}\n{}", function.join("\n")));
}

#[test]
fn each_stage_takes_what_the_one_before_wrote() {
    let folder = Folder::with(&[MAIN, TWICE]);
    for step in ["-E twice.c -o twice.i", "-S twice.i", "-c twice.s main.c", "main.o twice.o"] {
        folder.cc68k(step).succeeds();
    }
    assert_eq!(folder.listing(), "a.out main.c main.o twice.c twice.i twice.o twice.s");
    folder.cc68k("run a.out").exits_with(42);
}

#[test]
fn assembly_files_may_use_the_preprocessor() {
    let twice = "#include \"factor.h\"\n.globl twice\ntwice: move.l 4(sp),d0\n mulu #FACTOR,d0 | it's enough\n rts\n";
    let folder = Folder::with(&[MAIN, ("twice.S", twice), ("twice.asm", twice), ("factor.h", "#define FACTOR 2")]);
    folder.cc68k("run -O2 main.c twice.S").exits_with(42);
    folder.cc68k("run -x assembler-with-cpp twice.asm -x none main.c").exits_with(42);
    folder.write("bad.S", "#include \"factor.h\"\n\n frob d0\n");
    folder.cc68k("-c bad.S").fails_with("bad.S:3: error: `frob` is not a 68000 instruction");
}

#[test]
fn the_assembler_takes_its_own_flags() {
    let folder = Folder::with(&[("main.s", ".globl main\nmain: moveq #HIGH|2,d0\n rts")]);
    folder.cc68k("run -Wa,--register-prefix-optional,--bitwise-or,--defsym,HIGH=40 main.s").exits_with(42);
}

#[test]
fn a_source_may_come_from_standard_input() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.shell("echo __CC68K_SIM__ | cc68k -E -P -").succeeds().trim(), "1");
    folder.shell("echo 'int main(void) { return 7; }' | cc68k run -x c -").exits_with(7);
}

#[test]
fn checking_writes_nothing() {
    let folder = Folder::with(&[TWICE, ("bad.c", "int x = y;")]);
    folder.cc68k("-fsyntax-only twice.c").succeeds();
    folder.cc68k("-fsyntax-only bad.c").fails_with("bad.c:1:9: error: ");
    assert_eq!(folder.listing(), "bad.c twice.c");
}

#[test]
fn verbose_assembly_shows_the_source_and_is_the_same_code() {
    let folder = Folder::with(&[TWICE]);
    folder.cc68k("-O2 -S -fverbose-asm twice.c").succeeds();
    assert!(folder.text("twice.s").contains(&format!("| twice.c:1: {}", TWICE.1)));
    folder.shell("cc68k -c twice.s -o read.o; cc68k -O2 -c twice.c; cmp read.o twice.o").succeeds();
}

#[test]
fn many_files_give_the_same_bytes_and_messages_every_time() {
    let folder = Folder::with(&[MAIN, TWICE]);
    let mut names = String::new();
    for index in 0..12 {
        folder.write(
            &format!("{index}.c"),
            format!("#warning {index}\nstatic int n; int f{index}(void) {{ return n++; }}"),
        );
        names += &format!(" {index}.c -u f{index}");
    }
    for level in ["-O0", "-O2"] {
        let [first, second] =
            [(); 2].map(|()| (folder.cc68k(&format!("{level} main.c twice.c{names}")).error, folder.read("a.out")));
        assert!(first == second);
        let files =
            first.0.lines().filter(|line| line.contains("warning: ")).map(|line| line.split('.').next().unwrap());
        assert!(files.eq((0..12).map(|index| index.to_string())), "{}", first.0);
    }
}

#[test]
fn a_grammar_is_checked() {
    let folder = Folder::with(&[("bad.ag", "start ::= missing\n")]);
    folder.cc68k(&format!("spec check '{}'", checkout("spec/c/c.ag").display())).succeeds();
    folder.cc68k("spec check bad.ag").fails_with("bad.ag:1");
    folder.cc68k("spec check absent.ag").fails_with("absent.ag");
}

#[test]
fn a_name_in_capitals_is_c() {
    Folder::with(&[("MAIN.C", "int main(void) { return 7; }")]).cc68k("run MAIN.C").exits_with(7);
}

#[test]
fn every_run_is_estimated_to_leave_a_cycle_that_has_two_entries() {
    let source = "void a(void), b(void), after(void);
                  void f(int n, int odd) { if (odd) goto second; do { a(); second: b(); } while (--n); after(); }";
    let graph = Folder::with(&[("f.c", source)]).cc68k("-Os --emit=graph f.c").succeeds();
    let frequency_of = |call: &str| {
        let (_, rest) = graph[..graph.find(call).unwrap()].rsplit_once("frequency ").unwrap();
        rest.split([',', '\n']).next().unwrap().parse::<f32>().unwrap()
    };
    assert_eq!(frequency_of("&after("), 1.0, "{graph}");
    assert!(frequency_of("&b(") > 5.0, "{graph}");
}
