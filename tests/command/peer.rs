//! cc68k and m68k-elf-gcc work on each other's files.

use crate::*;

#[test]
#[ignore = "needs the peer"]
fn arithmetic_and_printf_work_with_the_other_compilers_libraries() {
    let source = r#"int printf(const char *, ...);
        volatile int a = 1000003, b = -77; volatile unsigned u = 4000000000; volatile long long w = 1LL << 40; volatile float f = 1.5;
        int main(void) { return !printf("%d %d %d %u %u %lld %.1f", a * b, a / b, a % b, u / a, u % a, w * b / a, f * b); }"#;
    let folder = Folder::with(&[("a.c", source)]);
    for (compiler, linker) in [("cc68k", "peer-cc"), ("peer-cc", "cc68k")] {
        let output = folder.shell(&format!("{compiler} -O2 -c a.c; {linker} a.o; cc68k run a.out")).succeeds();
        assert_eq!(output, "-77000231 -12987 4 3999 988003 -84662141 -115.5", "compiled by {compiler}");
    }
}

#[test]
#[ignore = "needs the peer"]
fn what_gcc_writes_assembles_to_a_program_that_behaves_alike() {
    let folder = Folder::copy_of("bench/programs");
    let script = "for file in *.c; do
        peer-cc -O2 -S $file -o a.s; peer-cc -c a.s -o theirs.o; cc68k -c a.s -o ours.o
        grep -q read_seed $file || continue
        for name in theirs ours; do
            peer-cc $name.o -o program; echo seed | cc68k run --max-cycles=1000000000 program > $name.txt
        done
        cmp theirs.txt ours.txt
    done";
    folder.shell(script).succeeds();
}
