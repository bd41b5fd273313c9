//! Each machine's programs, on emulators written elsewhere.

use crate::board::run_rom;
use crate::*;

/// Uses constructors, pointers in data, the heap, floats, a file and an exit status.
const HOSTED: &str = r#"
    #include <stdio.h>
    #include <stdlib.h>
    const char *words[] = {"one", "two"};
    int early, zeros[500];
    __attribute__((constructor)) static void prepare(void) { early = 7; }
    int main(int argc, char **argv) {
      char *line = malloc(20000);
      FILE *file = fopen("NOTE.TXT", "wb+");
      fprintf(file, "%s %d %.2f", words[1], early + zeros[499], early / 4.0);
      rewind(file);
      printf("read %s, argument %s.\n", fgets(line, 99, file), argc > 1 ? argv[1] : "none");
      return fclose(file) ? 1 : 5;
    }
"#;

#[test]
#[ignore = "needs vamos, from amitools"]
fn an_amiga_program_runs_in_vamos() {
    for level in ["-O0", "-O2"] {
        let folder = Folder::with(&[("a.c", HOSTED)]);
        let output = folder.shell(&format!("cc68k {level} --machine=amiga a.c -o a; HOME=$PWD vamos -C 68000 a word"));
        assert_eq!(output.exits_with(5), "read two 7 1.75, argument word.\n");
        assert_eq!(folder.text("NOTE.TXT"), "two 7 1.75");
    }
}

#[test]
#[ignore = "needs hatari"]
fn an_atari_program_runs_in_hatari() {
    for level in ["-O0", "-O2"] {
        let folder = Folder::with(&[("a.c", HOSTED)]);
        folder.cc68k(&format!("{level} --machine=atari-st a.c -o A.TOS")).succeeds();
        let hatari = "HOME=$PWD SDL_VIDEODRIVER=dummy SDL_AUDIODRIVER=dummy \
                      hatari --tos none --conout 2 --fast-forward on --sound off --run-vbls 1000 A.TOS";
        assert!(folder.shell(hatari).exits_with(5).contains("read two 7 1.75, argument none."));
        assert_eq!(folder.text("NOTE.TXT"), "two 7 1.75");
    }
}

#[test]
#[ignore = "needs blastem and xvfb-run"]
fn the_mega_drive_example_runs_in_blastem() {
    let folder = Folder::copy_of("examples/megadrive");
    folder.cc68k("-O2 -Wall -Wextra -Werror --machine=megadrive sprite.c -o sprite.md").succeeds();
    let log =
        folder.shell("HOME=$PWD SDL_AUDIODRIVER=dummy xvfb-run -a /usr/games/blastem -g -b 200 sprite.md").succeeds();
    assert!(log.contains("After 60 frames the ball is at 136,160"), "{log}");
}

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
