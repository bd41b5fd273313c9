//! Resolving symbols, and dropping what is not used.

use super::*;

#[test]
fn code_and_data_of_several_objects_work_together() {
    let [first, second] = sampler();
    assert_eq!(status(link(&[&first, &second], &[])), 42);
}

#[test]
#[ignore = "needs qemu-m68k and m68k-linux-gnu-as, -ar and -ld"]
fn gnu_tools_and_qemu_agree() {
    let folder = Folder::new();
    let [first, second] = sampler();
    folder.write("ours", link(&[&first, &second], &[]).unwrap());
    assert_eq!(folder.shell("chmod +x ours && qemu-m68k -cpu m68000 ours"), Some(42));

    folder.write("start.o", object(START));
    folder.write("ours.a", archive(&["", &first, &second]));
    assert_eq!(folder.shell("m68k-linux-gnu-ld start.o ours.a -o theirs && qemu-m68k -cpu m68000 theirs"), Some(42));

    folder.write("all.s", (first + &second + "\n").as_bytes());
    let build = "m68k-linux-gnu-as -m68000 --register-prefix-optional all.s && m68k-linux-gnu-ar rcs theirs.a a.out";
    assert_eq!(folder.shell(build), Some(0));
    let theirs = folder.read("theirs.a");
    assert_eq!(status(link_with(&[&theirs], &[], &Options::default())), 42);

    assert_eq!(folder.shell("m68k-linux-gnu-ar rcS no_index.a start.o a.out"), Some(0));
    assert_eq!(status(link_with(&[&folder.read("no_index.a")], &[], &Options::default())), 42);
}

#[test]
fn unused_sections_are_dropped_with_their_references() {
    let source = function("main", "nop") + &function("unused", "jsr missing; jsr library");
    let program = link(&[&source], &[&function("library", "")]).unwrap();
    assert_eq!(symbol(&program, "main").unwrap().1, 4);
    assert_eq!((symbol(&program, "unused"), symbol(&program, "library")), (None, None));
}

#[test]
fn a_forced_symbol_is_drawn_in_and_satisfies_weak_references() {
    let main = object(&function("main", ".weak hook; move.l #hook,d0; sne d0"));
    let hook = function("hook", "");
    assert_eq!(status(link_with(&[&main], &[&hook], &Options::default())), 0);
    assert_eq!(
        status(link_with(&[&main], &[&hook], &Options { undefined: vec!["hook".into()], ..Options::default() })),
        255
    );
}

#[test]
fn a_bare_declaration_asks_for_a_symbol() {
    let main = function("main", ".weak hook; move.l #hook,d0; sne d0");
    assert_eq!(status(link(&[&main, ".globl hook, missing"], &[&function("hook", "")])), 255);
}

#[test]
fn strong_definitions_beat_weak_ones_and_the_runtime() {
    let (main, strong) = (function("main", "jsr f"), function("f", "moveq #2,d0"));
    let weak = function("f", ".weak f; moveq #1,d0");
    assert_eq!(status(link(&[&main, &weak], &[])), 1);
    assert_eq!(status(link(&[&main, &weak, &strong], &[])), 2);
    assert_eq!(status(link(&[&strong, &weak, &main], &[])), 2);
    let member = function("f", "moveq #3,d0") + &function("g", "jsr f");
    assert_eq!(status(link(&[&function("main", "jsr g"), &strong], &[&member])), 2);
}

#[test]
fn common_symbols_merge() {
    let main = function("main", "move.b shared+3,d0") + ".comm shared,4,64";
    let (address, size) = symbol(&link(&[&main, ".comm shared,100,2"], &[]).unwrap(), "shared").unwrap();
    assert_eq!((address % 64, size), (0, 100));
    assert_eq!(status(link(&[&main, ".data; .globl shared; shared: .long 7"], &[])), 7);
}

#[test]
fn constructors_are_kept_in_order_of_priority() {
    let digits =
        "moveq #0,d0; lea __init_array_start,a0; 1: lsl.b #2,d0; add.l (a0)+,d0; cmp.l #__init_array_end,a0; jne 1b";
    let tables =
        ".section .init_array; .long 0; .section .init_array.00200; .long 3; .section .ctors.65434,\"aw\"; .long 2, 1";
    assert_eq!(status(link(&[&function("main", digits), tables], &[])), 0b01_10_11_00);
}

#[test]
fn the_linker_defines_the_ends_of_sections() {
    let zeros = function("main", "lea buffer,a0; move.l #_end,d0; sub.l #__bss_start,d0") + ".lcomm buffer,10,2";
    assert_eq!(status(link(&[&zeros], &[])), 10);
    let entry = ".section list,\"a\"; .long 0\n";
    let list = function("main", "move.l #__stop_list,d0; sub.l #__start_list,d0") + entry;
    assert_eq!(status(link(&[&list, entry], &[])), 8);
}

#[test]
fn each_fault_is_named() {
    let message = |sources: &[&str]| link(sources, &[]).unwrap_err().to_string();
    let main = |body| function("main", body);
    assert_eq!(message(&[&main("jsr f; jsr f")]), "undefined reference to `f`, from `main` in a.o");
    assert_eq!(message(&[&main(""), &main("")]), "multiple definition of `main`, in a.o and in b.o");
    let far = ".section .text.far; .globl f; .space 40000; f: rts";
    assert_eq!(message(&[&main("bsr.w f"), far]), "`f` is out of the reach of a 16-bit field, from `main` in a.o");
    assert!(message(&[&(main("lea big,a0") + ".comm big,0x7fffffff")]).contains("overflows the machine's memory"));
    let foreign = link_with(&[b"text"], &[], &Options::default());
    assert_eq!(foreign.unwrap_err().to_string(), "a.o is not an ELF object for the 68000");
}

#[test]
fn damaged_files_never_panic() {
    let [first, second] = sampler();
    for file in [object(&(first.clone() + &second)), archive(&[&first, &second])] {
        let link = |bytes: &[u8]| link_with(&[bytes], &[], &Options::default());
        for index in 0..file.len() {
            assert!(link(&file[..index]).is_err());
            for byte in [0, 1, 0x7f, 0xff] {
                let mut damaged = file.clone();
                damaged[index] = byte;
                drop(link(&damaged));
            }
        }
    }
}
