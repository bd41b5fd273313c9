//! Each machine's start-up code and system calls, in emulators that were written elsewhere.

#[path = "../support/mod.rs"]
mod support;

use support::Folder;

/// BlastEm prints a program's messages only on a terminal, which `script` lends it.
fn blastem(arguments: &str) -> String {
    format!("HOME=$PWD SDL_AUDIODRIVER=dummy timeout 100 script -qec '/usr/games/blastem {arguments}' /dev/null")
}

fn messages(output: &str) -> Vec<&str> {
    output.lines().filter_map(|line| line.strip_prefix("KDEBUG MESSAGE: ")).collect()
}

fn check_tour(machine: &str, program: &str, emulator: &str, expected: &str) {
    for flags in ["-O2", "-Os -mshort"] {
        let folder = Folder::copy_of("tests/machines");
        folder.cc68k(&format!("{flags} --machine={machine} tour.c -o {program}")).succeeds();
        let output = folder.shell(emulator).exits_with(42);
        assert_eq!(output.replace("\r\n", "\n"), format!("{expected}4 two\nrenamed\nthe end\n"));
        assert_eq!(folder.text("NOTES.TXT"), "one\ntwo\n");
        assert!(!folder.listing().to_lowercase().contains(".tmp"));
    }
}

#[test]
#[ignore = "needs Hatari"]
fn atari_st() {
    let hatari = "HOME=$PWD SDL_VIDEODRIVER=dummy SDL_AUDIODRIVER=dummy \
                  hatari --tos none --conout 2 --sound off --fast-forward on --run-vbls 2000 TOUR.TOS";
    check_tour("atari-st", "TOUR.TOS", hatari, "hello world 2.50\n");
}

#[test]
#[ignore = "needs vamos"]
fn amiga() {
    // vamos warns of memory and libraries that a program has not given back.
    let vamos = "vamos -C 68000 tour one 'two words' 2>&1";
    check_tour("amiga", "tour", vamos, "hello world 7.50\n[one]\n[two words]\n");
}

#[test]
#[ignore = "needs BlastEm"]
fn bare_board() {
    let folder = Folder::copy_of("tests/machines");
    folder.cc68k("-O2 --machine=bare --ram=0xff0000,64K board.c -o board.bin").succeeds();
    let output = folder.shell(&blastem("-m gen -b 30 board.bin")).succeeds();
    assert_eq!(messages(&output), ["sum 42", "traps 1, heap bounded"]);
}

/// The place of the first red pixel in an X window dump of four bytes a pixel.
fn first_red_pixel(dump: &[u8]) -> Option<usize> {
    let field = |index: usize| u32::from_be_bytes(dump[4 * index..][..4].try_into().unwrap()) as usize;
    let (header_bytes, colours) = (field(0), field(19));
    dump[header_bytes + 12 * colours..].chunks(4).position(|pixel| matches!(*pixel, [0..40, 0..40, 150..=255, _]))
}

#[test]
#[ignore = "needs BlastEm and Xvfb"]
fn mega_drive() {
    let folder = Folder::copy_of("examples/megadrive");
    folder.cc68k("-O2 --machine=megadrive ball.c -o ball.md").succeeds();
    let play = format!(
        "{} >log &
         for bounce in 1 2; do
           until grep -q \"bounce $bounce\" log; do kill -0 $!; sleep 0.1; done
           xwd -root -out shot$bounce
         done
         kill $!; wait",
        blastem("-g ball.md 640 480")
    );
    folder.write("play", play);
    folder.shell("xvfb-run -a -s '-screen 0 640x480x24' sh -e play").succeeds();
    let [first, second] = ["shot1", "shot2"].map(|name| first_red_pixel(&folder.read(name)).expect("the ball shows"));
    assert_ne!(first, second);
}
