//! Linker scripts.

use super::*;

const SAMPLER_SCRIPT: &str = include_str!("sampler.ld");
const SAMPLER_SOURCE: &str = r#"
    .globl reset
    .section .vectors,"a"; .long stack_top, reset
    .text; reset: lea data_load,a0; lea data_start,a1; move.l #data_end,d0; bsr.w later
    .section .text.later,"ax"; later: lea zero,a0; rts
    .section .list.b,"a"; .long 2
    .section .list.a,"a"; .long 1
    .section .rodata.text,"a"; .ascii "odd"
    .section .orphan,"a"; .word 0x1234
    .data; .long later; .byte 5
    .section .more,"aw"; .long bss_end
    .section .banked,"a"; .long larger
    .section .unwanted,"a"; .long 9
    .bss; zero: .space 6
    .comm shared,10,2
"#;

#[test]
#[ignore = "needs m68k-linux-gnu-ld and -objcopy"]
fn gnu_ld_gives_the_same_addresses_and_bytes() {
    let folder = Folder::new();
    folder.write("a.o", object(SAMPLER_SOURCE));
    folder.write("test.ld", SAMPLER_SCRIPT);
    assert_eq!(folder.shell("m68k-linux-gnu-ld -T test.ld a.o -o theirs"), Some(0));
    let (ours, theirs) = (link_by(SAMPLER_SCRIPT, SAMPLER_SOURCE).unwrap(), folder.read("theirs"));
    let names = "STACK_BYTES stack_top never_used reset later list list_end offset text_bytes data_start data_end \
                 data_load bss_start zero shared bss_end larger";
    for name in names.split_whitespace() {
        assert_eq!(symbol(&ours, name), symbol(&theirs, name), "{name}");
    }

    let in_format = |format| link_by(&format!("OUTPUT_FORMAT({format}) {SAMPLER_SCRIPT}"), SAMPLER_SOURCE).unwrap();
    let as_binary = |format: &str, file: &[u8]| {
        folder.write("in", file);
        assert_eq!(folder.shell(&format!("m68k-linux-gnu-objcopy -I {format} -O binary in out")), Some(0));
        folder.read("out")
    };
    let expected = as_binary("elf32-m68k", &theirs);
    assert_eq!(in_format("binary"), expected);
    for format in ["elf32-m68k", "srec", "ihex"] {
        assert_eq!(as_binary(format, &in_format(format)), expected, "{format}");
    }
}

fn binary(sections: &str, source: &str) -> Vec<u8> {
    link_by(&format!("OUTPUT_FORMAT(binary) SECTIONS {{ {sections} }}"), source).unwrap()
}

#[test]
fn data_loads_after_the_code_and_runs_elsewhere() {
    let sections = ".text 0 : { *(.text) } .data 0xff0000 : AT(SIZEOF(.text)) { *(.data) } load = LOADADDR(.data);";
    let bytes = binary(sections, ".long load, value; .data; value: .byte 7");
    assert_eq!(bytes, [0, 0, 0, 8, 0, 0xff, 0, 0, 7]);
}

#[test]
fn a_script_for_whole_files_takes_the_sections_of_single_functions() {
    let source = ".section .data.first; .byte 1; .section .text.f; .long end";
    assert_eq!(binary(".text : { *(.text) } .data : { *(.data) end = .; }", source), [0, 0, 0, 5, 1]);
}

#[test]
fn a_section_without_flags_is_loaded() {
    assert_eq!(binary(".vectors : { *(.vectors) } .text : { *(.text) }", "nop; .section .vectors; .long 1")[3], 1);
}

#[test]
fn provide_yields_to_the_program() {
    let sections = ".text : { *(.text) } PROVIDE(own = 1); PROVIDE(lacking = indirect); PROVIDE(indirect = 2);";
    assert_eq!(binary(sections, ".globl own; own = 3; .byte own, lacking"), [3, 2]);
}

#[test]
fn each_fault_is_named() {
    let message = |script: &str| link_by(script, "nop; nop; .data; .long 0").unwrap_err().to_string();
    for (script, expected) in [
        ("MEMORY { rom : o = 0, l = 2 } SECTIONS { .text : { } > rom }", "overflows the region `rom` by 6 bytes"),
        (
            "MEMORY { rom : o = 0, l = 6 ram : o = 1K, l = 1K } SECTIONS { .text : { } > rom .data : { } > ram AT> rom }",
            "overflows the region `rom` by 2 bytes",
        ),
        ("SECTIONS { .text 0 : { } .data 2 : { } }", "the sections `.text` and `.data` overlap at 0x2"),
        ("SECTIONS { .text : { *(.text) . = 1; } }", "test.ld:1: the location counter would move back by 3 bytes"),
        ("SECTIONS { .text : { } > flash }", "test.ld:1: there is no region `flash`"),
        ("\n\nx = y;", "test.ld:3: `y` is not defined"),
        ("x = 1 / 0;", "test.ld:1: division by zero"),
        ("ASSERT(0, \"too large\")", "test.ld:1: too large"),
        ("SECTIONS { .text SIZEOF(.text) : { *(.text) . += ABSOLUTE(.); } }", "do not settle"),
        ("ENTRY(go)", "the entry point `go` is not defined"),
        ("PHDRS { text PT_LOAD; }", "test.ld:1: `PHDRS` is not supported"),
        ("SECTIONS { OVERLAY 0 : { } }", "test.ld:1: `OVERLAY` is not supported"),
        ("x = LOG2CEIL(4);", "test.ld:1: the function `LOG2CEIL` is not supported"),
        ("OUTPUT_ARCH(arm)", "the script is for the architecture `arm`"),
        ("SECTIONS { .text : {", "test.ld:1: expected a name, found the end of the script"),
        ("int main(void);", "test.ld:1: expected a command or an assignment, found `int`"),
        (&format!("x = {};", "(".repeat(100_000)), "an expression has more than 200 operands"),
    ] {
        assert!(message(script).contains(expected), "{}", message(script));
    }
}

#[test]
fn damaged_scripts_never_panic() {
    let words: Vec<_> = SAMPLER_SCRIPT.split_inclusive([' ', '(', ')', ';']).collect();
    for index in 0..words.len() {
        let (before, after) = (words[..index].concat(), words[index + 1..].concat());
        drop(link_by(&before, SAMPLER_SOURCE));
        for word in ["", "0 ", "-1)", "0x7fffffffffffffff;", "0xffffffff "] {
            drop(link_by(&format!("{before}{word}{after}"), SAMPLER_SOURCE));
        }
    }
}
