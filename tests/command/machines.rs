//! Programs for a board. tests/machines runs each machine's library in an outside emulator.

use crate::board::run_rom;
use crate::*;

const FOR_BOARD: &str = r#"
    #include <stdio.h>
    #include <stdlib.h>
    __attribute__((section(".own"), aligned(8))) int own = 3;
    char odd = 4, zeros[3];
    int putchar(int character) { return *(volatile char *)0x200001 = character; }
    __attribute__((interrupt)) void trap1_handler(void) { odd += 10; }
    int main(void) {
      __asm__ volatile("trap #1" ::: "memory");
      printf("%d %d %d %lx", own, odd, zeros[2], (long)malloc(100) >> 16);
      __asm__("stop #0x2700");
    }
"#;

#[test]
fn a_bare_program_runs_from_rom() {
    let folder = Folder::with(&[("a.c", FOR_BOARD)]);
    for (flags, ram, expected) in [("-O0", 0x10_0000, "3 14 0 10"), ("-O2 --ram=0x80000,64K", 0x8_0000, "3 14 0 8")] {
        folder.cc68k(&format!("--machine=bare {flags} a.c")).succeeds();
        assert_eq!(run_rom(&folder.read("a.out"), ram), expected);
    }
    for (format, start) in [("srec", "S0"), ("ihex", ":10000000"), ("elf", "\x7fELF")] {
        folder.cc68k(&format!("--machine=bare --format={format} a.c")).succeeds();
        assert!(folder.text("a.out").starts_with(start), "{format}");
    }
}

#[test]
fn a_program_that_does_not_fit_is_told_by_how_much() {
    let folder = Folder::with(&[("a.s", ".globl _start\n_start: lea big,a0\n.data\nbig: .space 2000")]);
    folder.cc68k("--machine=bare --ram=0x8000,1K a.s").fails_with("overflows the region `ram` by 976 bytes");
    folder.cc68k("--machine=bare --rom=0,1000 a.s").fails_with("overflows the region `rom` by 1006 bytes");
    folder.cc68k("--rom=0,1K a.s").fails_with("`--rom` needs a machine or a script with a region `rom`");
    folder.cc68k("--machine=zx81 a.s").fails_with("amiga, atari-st, bare, megadrive, sim");
}
