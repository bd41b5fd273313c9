//! The bytes of the machines' file formats. The command's tests run such files in emulators.

use super::*;

fn link_as(format: &str, source: &str) -> Result<Vec<u8>, Error> {
    link_by(&format!("OUTPUT_FORMAT({format}) SECTIONS {{ .text : {{ }} .data : {{ }} .bss : {{ }} }}"), source)
}

fn longs(bytes: &[u8]) -> Vec<u32> {
    bytes.as_chunks().0.iter().copied().map(u32::from_be_bytes).collect()
}

#[test]
fn tos_lists_the_pointers_that_move() {
    let file =
        link_as("tos", "nop; .long here, 0xff8240; .space 504; .data; here: .long zero; .bss; zero: .space 6").unwrap();
    let (header, rest) = file.split_at(28);
    assert_eq!((&header[..2], &longs(&header[2..])[..3]), (&[0x60, 0x1a][..], &[514, 4, 6][..]));
    assert_eq!(longs(&rest[2..10]), [514, 0xff8240]);
    assert_eq!(rest[518..], [0, 0, 0, 2, 1, 1, 4, 0]);
}

#[test]
fn each_section_is_a_hunk() {
    let file =
        link_as("hunk", ".long zero+1, sample; .bss; zero: .space 6; .section .datachip,\"aw\"; sample: .byte 9");
    let header = [0x3f3, 0, 3, 0, 2, 2, 0x4000_0001, 2];
    let code = [0x3e9, 2, 1, 0, 0x3ec, 1, 1, 4, 1, 2, 0, 0, 0x3f2];
    assert_eq!(
        longs(&file.unwrap()),
        [&header[..], &code, &[0x3ea, 1, 0x0900_0000, 0x3f2], &[0x3eb, 2, 0x3f2]].concat()
    );
}

#[test]
fn a_reference_that_a_loader_would_break_is_refused() {
    for (format, source) in [
        ("tos", "nop; .word value; .data; value: .long 0"),
        ("tos", "nop; .byte 0; .long value; .data; value: .long 0"),
        ("hunk", "lea value(pc),a0; .data; value: .long 0"),
    ] {
        assert!(link_as(format, source).unwrap_err().to_string().contains("cannot relocate the reference"), "{source}");
    }
    assert!(link_as("tos", "lea value(pc),a0; .data; value: .long 0").is_ok());
    assert!(link_as("tos", ".globl _start; nop; _start: rts").unwrap_err().to_string().contains("must come first"));
}

#[test]
fn a_cartridge_gets_its_length_and_checksum() {
    let rom = link_as("megadrive", ".org 0x100; .ascii \"SEGA\"; .org 0x200; .word 0xffff, 3").unwrap();
    assert_eq!((rom.len(), &rom[0x18e..0x190], longs(&rom[0x1a4..0x1a8])), (0x4000, &[0, 2][..], vec![0x3fff]));
    assert!(link_as("megadrive", "nop").unwrap_err().to_string().contains("a header with `SEGA`"));
}

#[test]
fn text_formats_carry_addresses_and_checksums() {
    let text = |format| {
        let file = link_by(&format!("OUTPUT_FORMAT({format}) SECTIONS {{ .text 0x1fffe : {{ }} }}"), "nop; rts");
        String::from_utf8(file.unwrap()).unwrap().replace("\r\n", " ")
    };
    assert_eq!(text("srec"), "S0030000FC S20601FFFE4E713C S2060200004E7534 S80401FFFEFD ");
    assert_eq!(
        text("ihex"),
        ":020000040001F9 :02FFFE004E7142 :020000040002F8 :020000004E753B :040000050001FFFEF9 :00000001FF "
    );
}
