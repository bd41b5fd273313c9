//! GCC's flags and its ways of spelling them.

use crate::*;

fn expand(flags: &str, text: &str) -> String {
    let files = [
        ("in.c", text),
        ("first.h", "#define FIRST 1"),
        ("inc/found.h", "found"),
        ("list", "-DA='1 + 2'\r\n@more"),
        ("more", "-DB"),
    ];
    Folder::with(&files).cc68k(&format!("-E -P {flags} in.c")).succeeds().trim().into()
}

#[test]
fn macros_are_defined_and_undefined_in_order() {
    assert_eq!(expand("-DA=1 -UA -UB -D B=2 -DC '-DF(x)=x+x' -Wp,-DD=-4", "A B C F(3) D"), "A 2 1 3+3 -4");
}

#[test]
fn a_value_may_be_joined_or_apart() {
    for flags in ["-Iinc", "-I inc", "-isystem inc", "-isysteminc", "-iquote inc", "-idirafter inc"] {
        assert_eq!(expand(flags, "#include \"found.h\""), "found", "{flags}");
    }
    assert_eq!(expand("-include first.h", "FIRST"), "1");
}

#[test]
fn the_last_flag_of_a_kind_wins() {
    assert_eq!(expand("-std=c11 -std=gnu99 -O3 -Os", "__STDC_VERSION__ __OPTIMIZE_SIZE__"), "199901L 1");
    assert_eq!(
        expand("-O -O0 -funsigned-char -fsigned-char", "__OPTIMIZE__ __CHAR_UNSIGNED__"),
        "__OPTIMIZE__ __CHAR_UNSIGNED__"
    );
}

#[test]
fn response_files_nest() {
    assert_eq!(expand("@list", "A B"), "1 + 2 1");
    Folder::with(&[("loop", "@loop")]).cc68k("@loop").fails_with("nest without end");
}

#[test]
fn what_real_projects_pass_is_accepted() {
    let flags = "-m68000 -mcpu=68000 -march=68000 -mtune=68010 -msoft-float -Ofast -g -flto -fomit-frame-pointer \
        -ffunction-sections -fdata-sections -ffreestanding -fno-builtin -fno-common -fno-strict-aliasing -fshort-enums \
        -fms-extensions -fno-web -fno-gcse -fno-unit-at-a-time -fuse-linker-plugin -std=c23 -Wall -Wextra -W -Werror \
        -Wno-shift-negative-value -Wstrict-prototypes -pedantic -pipe -B bin --param max-inline-insns-auto=9 -static \
        -nostartfiles -Wl,--gc-sections,-z,noexecstack -Wl,--start-group -lgcc -lm -Wl,--end-group -Xlinker -O1";
    Folder::with(&[MAIN, TWICE]).cc68k(&format!("run {flags} main.c twice.c")).exits_with(42);
}

#[test]
fn a_flag_that_would_change_the_meaning_is_refused() {
    let folder = Folder::with(&[MAIN, TWICE]);
    for flag in [
        "-m68060",
        "-mcpu=5206",
        "-mrtd",
        "-mpcrel",
        "-fPIC",
        "-ffixed-d0",
        "-fpack-struct",
        "-ftrapv",
        "-shared",
        "-r",
        "-std=c++11",
    ] {
        folder.cc68k(&format!("{flag} main.c twice.c")).fails_with(&format!("`{flag}`"));
    }
    folder.cc68k("-Wl,--wrap=malloc main.c twice.c").fails_with("the linker's flag `--wrap=malloc` is not supported");
    folder.cc68k("-Wl,-E main.c twice.c").fails_with("the linker's flag `-E` is not supported");
    folder.cc68k("-O7 main.c").fails_with("invalid value '7'");
    folder.cc68k("main.c -o").fails_with("a value is required");
    folder.cc68k("-O2").fails_with("no input files");
    assert_eq!(folder.listing(), "main.c twice.c");
}

#[test]
fn questions_are_answered() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.cc68k("-m68000 -dumpmachine").succeeds(), "m68k-elf\n");
    assert!(folder.cc68k("--version").succeeds().starts_with("cc68k "));
    assert!(folder.cc68k("--help").succeeds().contains(" -std=<NAME>"));
    assert!(folder.shell("cc68k -E -dM - </dev/null").succeeds().contains("#define __mc68000__ 1\n"));
}

#[test]
fn rules_for_make_name_the_headers() {
    let source = "#include <stdio.h>\n#include <system.h>\n#include \"my $.h\"\n";
    let folder =
        Folder::with(&[("src/a.c", source), ("src/my $.h", ""), ("sys/system.h", ""), ("b.c", "#include \"made.h\"")]);
    let rule = |flags: &str| folder.cc68k(&format!("-isystem sys {flags}")).succeeds().replace(" \\\n", "");
    assert_eq!(rule("-M src/a.c"), "a.o: src/a.c sys/system.h src/my\\ $$.h\n");
    assert_eq!(rule("-MM -MP -MT x -MQ '$y' src/a.c"), "x $$y: src/a.c src/my\\ $$.h\nsrc/my\\ $$.h:\n");
    assert_eq!(rule("-MM -MG b.c"), "b.o: b.c made.h\n");
    for (flags, file) in [("-MMD", "src/out.d"), ("-MD -MF deps", "deps"), ("-Wp,-MMD,more", "more")] {
        rule(&format!("{flags} -c src/a.c -o src/out.o"));
        assert!(folder.text(file).starts_with("src/out.o: src/a.c"), "{flags}");
    }
}

#[test]
fn short_ints_have_their_own_library() {
    let source = "#include <stdio.h>\nint main(void) { return printf(\"%d %ld %x %d\", (int)sizeof(int), 70000L, -1, '\\xff'); }";
    let output = Folder::with(&[("a.c", source)]).cc68k("run -funsigned-char -mshort a.c").exits_with(16);
    assert_eq!(output, "2 70000 ffff 255");
}

#[test]
fn registers_can_be_kept_from_the_compiler_and_given_to_callees() {
    let source = "int spoil(int); volatile int v = 7;
        int main(void) { int a = v, b = v * 2, c = v * 3; spoil(a); return a + b + c; }";
    let spoil = ".globl spoil\nspoil: moveq #0,d2; moveq #0,d3; rts";
    let folder = Folder::with(&[("a.c", source), ("spoil.s", spoil)]);
    folder.cc68k("run -O2 -fcall-used-d2 -fcall-used-d3 a.c spoil.s").exits_with(42);
    let names_d2 = |flags| folder.cc68k(&format!("-O2 -S -o - {flags} a.c")).succeeds().contains("%d2");
    assert!(names_d2("") && !names_d2("-ffixed-d2"));
}

const FOR_68020: &str = "
    volatile int n = -1000003, d = 70001, i = 2; volatile unsigned u = 4000000000; volatile signed char c = -3; int *volatile table = (int[]){1, 2, 3};
    int main(void) {
      return n * d == -1281733267 && n / d == -14 && n % d == -19989 && u / d == 57142 && u % d == 2858 && table[i] + c == 0 ? 42 : 1;
    }";

#[test]
fn the_68020_gets_its_own_instructions() {
    let folder = Folder::with(&[("a.c", FOR_68020), ("b.s", "extb.l d0")]);
    let [plain, added] =
        ["-m68020 -m68000", "-m68020"].map(|flags| folder.cc68k(&format!("-O2 -S -o - {flags} a.c")).succeeds());
    for text in ["muls.l", "divs.l", "divu.l", "divsl.l", "divul.l", "extb.l", "*4)"] {
        assert!(added.contains(text) && !plain.contains(text), "{text} in {added}");
    }
    folder.cc68k("-c b.s").fails_with("this `extb` needs a 68020");
    folder.cc68k("-c -mcpu=68020 b.s").succeeds();
    folder.cc68k("run -m68020 a.c").fails_with("only the 68000");
}

#[test]
#[ignore = "needs qemu-m68k"]
fn code_for_the_68020_runs() {
    for level in ["-O0", "-O2", "-Os"] {
        Folder::with(&[("a.c", FOR_68020)])
            .shell(&format!("cc68k {level} -fwrapv -m68020 a.c; qemu-m68k -cpu m68020 a.out"))
            .exits_with(42);
    }
}
