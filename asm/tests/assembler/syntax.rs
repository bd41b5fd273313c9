//! Spellings of operands and statements.

use crate::{code, words};

#[test]
fn each_spelling_of_an_operand_gives_the_same_bytes() {
    for (expected, spellings) in [
        ("2018", &["move.l (%a0)+,%d0", "movel a0@+,d0", "MOVE.L (A0)+, D0", "mov.l ( %a0 )+ , %d0"][..]),
        ("302e fffe", &["move.w -2(%a6),%d0", "movew fp@(-2),d0", "move (-2,a6),d0", "move.w (1-3)(a6),d0"]),
        ("1030 1004", &["move.b 4(a0,d1.w),d0", "moveb %a0@(4,%d1:w),%d0", "move.b (4,a0,d1.w*1),d0"]),
        ("4a78 8000", &["tst.w 0xffff8000", "tst.w 0xffff8000.w", "tst.w (-0x8000):w"]),
        ("4a79 0000 0004", &["tst.w 4.l", "tst.w (4):l"]),
        ("48e7 3080", &["movem.l d2-d3/a0,-(sp)", "movem.l #0x3080,-(sp)", "moveml %d2/%d3/%a0,%sp@-"]),
        ("5048", &["addq.w #8,a0", "add.w #8,a0", "addq.w #later,a0; later = 8"]),
        ("7003", &["moveq #3,d0", "move.l #(1|2),d0", "moveq #later,d0; later = 3"]),
    ] {
        for spelling in spellings {
            assert_eq!(words(spelling), expected, "{spelling}");
        }
    }
}

#[test]
fn a_variable_may_have_the_name_of_a_register() {
    assert_eq!(words("tst.w d1"), "4a41");
    assert_eq!(words("tst.w d1+0"), "4a79 0000 0000");
    assert_eq!(words("#NO_APP\ntst.w d1"), "4a79 0000 0000");
}

#[test]
fn macros_take_defaults_names_and_the_rest() {
    let definition = ".macro m a, b=2, c:vararg\n.byte \\a, \\b\n.ifb \\c\n.exitm\n.endif\n.byte \\c\n.endm\n";
    assert_eq!(code(&format!("{definition}m 1\nm b=4, a=3\nm 5 6, 7, 8")), [1, 2, 3, 4, 5, 6, 7, 8]);
}

#[test]
fn files_are_included_as_text_and_as_bytes() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("text.inc"), b".ascii \"\xe9\"\r\n").unwrap();
    std::fs::write(folder.path().join("data.bin"), [1, 2, 3, 4]).unwrap();
    let source = b".include \"text.inc\"\n.incbin \"data.bin\", 1, 2";
    let options = cc68k_asm::SourceOptions { include_directories: vec![folder.path().into()], ..Default::default() };
    let object = cc68k_asm::assemble_source("test.s", source, &options).unwrap();
    assert_eq!(crate::section(&object, ".text"), [0xe9, 2, 3]);
}
