//! Bad input gets a message, never wrong bytes, a panic or a hang.

use crate::try_assemble;
use cc68k_asm::{Instruction, Item, Op, Operand, Reg, Size, Symbol};

#[test]
fn each_mistake_is_named() {
    let nested = format!(".byte {}1", "(".repeat(100_000));
    for (source, message) in [
        ("extb.l d0", "needs a 68020"),
        ("move.w d0,4(pc)", "does not allow"),
        ("move.w 32768(a0),d0", "does not allow"),
        ("move.w 128(a0,d0),d0", "does not allow"),
        ("move.w (a0,d0.w*2),d0", "needs a 68020"),
        ("move.w x(a0),d0; x = 32768", "does not fit 16 bits"),
        ("addq.w #x,d0; x = 9", "not from 1 to 8"),
        ("bra.s 1f; 1:", "cannot go 0 bytes"),
        ("bra.s elsewhere", "cannot leave its section"),
        ("bra.w 1f; .space 40000; 1:", "does not fit 16 bits"),
        ("lea 1f(pc,d0),a0; .space 200; 1:", "does not fit 8 bits"),
        ("jra 1f", "not defined"),
        (".byte 256", "does not fit 8 bits"),
        (".byte 1; nop", "odd address"),
        (".long 1/0", "division by zero"),
        (".long a*b", "neither a number nor an address"),
        ("a = b; b = a; .long a", "circular"),
        ("a: a:", "already defined"),
        (".bss; .byte 1", "only zeros"),
        (".balign 3", "power of two"),
        ("nop; .org 0", "backwards"),
        (".space 1<<40", "larger than"),
        (".if 1", "`.endif` is missing"),
        (".macro m; m; .endm; m", "nest more than"),
        (".macro m a; m \\a\\a; .endm; m x", "expand to more than"),
        (".rept 1<<60; .endr", "expand to more than"),
        (".include \"/dev/zero\"", "cannot find"),
        (&nested, "nested too deeply"),
    ] {
        let error = try_assemble(source).expect_err(source);
        assert!(error.message.contains(message), "{source}: {error}");
    }
}

#[test]
fn an_error_gives_its_place() {
    assert_eq!(
        try_assemble("nop\n/*\n*/\nbad").unwrap_err().to_string(),
        "test.s:4: error: `bad` is not a 68000 instruction"
    );
    assert_eq!(
        try_assemble("# 7 \"x.S\"\nbra.s 1f\n1:").unwrap_err().to_string(),
        "x.S:7: error: a short branch cannot go 0 bytes"
    );
    assert_eq!(cc68k_asm::assemble(&[Item::Text("bad".into(), 42)]).unwrap_err().origin.position, Some(42));
}

#[test]
fn typed_items_are_checked_too() {
    let destination = Operand::Displaced(0x8000, Reg::A0);
    let clear = Instruction { op: Op::Clr, size: Some(Size::Word), source: Operand::None, destination };
    assert!(cc68k_asm::assemble(&[Item::Instruction(clear)]).is_err());
    let (start, end) = (Symbol::Local(0), Symbol::Local(1));
    let table = [Item::Label(start), Item::Difference(Size::Word, end, start), Item::Space(0x8000), Item::Label(end)];
    assert!(cc68k_asm::assemble(&table).is_err());
}

#[test]
fn damaged_text_never_panics() {
    let sampler = include_str!("sampler.s").replace("40000", "200");
    let mut state = 1u64;
    let mut below = |limit: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % limit
    };
    let mut refused = 0;
    for _ in 0..5000 {
        let mut text = sampler.clone().into_bytes();
        let (from, to) = (below(text.len() - 8), below(text.len() - 8));
        text.copy_within(from..from + below(8), to);
        text[to] = if below(4) == 0 { below(256) as u8 } else { text[to] };
        refused += usize::from(cc68k_asm::assemble_source("test.s", &text, &Default::default()).is_err());
    }
    assert!((1000..5000).contains(&refused));
}
