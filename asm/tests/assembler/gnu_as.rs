//! Compares the assembler with GNU as.

use crate::{code, hexadecimal, section, try_assemble};
use cc68k_asm::{Condition, Index, Instruction, Item, Op, Operand, Reg, SectionKind, Size, Symbol, SymbolKind, Value};
use object::read::elf::ElfFile32;
use object::{Object, ObjectSection, ObjectSymbol};
use std::collections::{BTreeSet, HashSet};
use std::process::Command;

/// The object, or the error messages.
fn gnu_as(source: &str) -> Result<Vec<u8>, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in.s"), source).unwrap();
    let processor = if source.contains(".cpu 68020") { "-m68020" } else { "-m68000" };
    let mut command = Command::new("m68k-linux-gnu-as");
    let output = command.args([processor, "in.s", "-o", "out.o"]).current_dir(&folder).output().unwrap();
    std::fs::read(folder.path().join("out.o")).map_err(|_| String::from_utf8_lossy(&output.stderr).into())
}

/// Every operation but the branches, with every size and every pair of operands, valid or not.
pub fn candidates() -> Vec<Instruction> {
    let external = Value { symbol: Some(Symbol::Named("external".into())), offset: 0 };
    let mut operands = vec![
        Operand::None,
        Operand::Indirect(Reg::A2),
        Operand::PostIncrement(Reg::A3),
        Operand::PreDecrement(Reg::A4),
        Operand::Displaced(-300, Reg::A5),
        Operand::Displaced(0, Reg::A1),
        Operand::Indexed { offset: -5, base: Reg::A6, index: Index::new(Reg::D3, Size::Word) },
        Operand::Indexed { offset: 0, base: Reg::SP, index: Index::new(Reg::A1, Size::Long) },
        Operand::Absolute(0x123456.into()),
        Operand::Absolute((-2).into()),
        Operand::Absolute(external),
        Operand::AbsoluteShort(0x1234.into()),
        Operand::PcRelative(20.into()),
        Operand::PcIndexed { target: 6.into(), index: Index::new(Reg::D7, Size::Long) },
        Operand::RegList(0b0101_1100_0000_1110),
        Operand::Indexed { offset: 2, base: Reg::A0, index: Index { register: Reg::D2, size: Size::Word, scale: 4 } },
        Operand::Pair(Reg::D2, Reg::D5),
        Operand::Sr,
        Operand::Ccr,
        Operand::Usp,
    ];
    operands.extend([Reg::D1, Reg::D6, Reg::A3, Reg::SP].map(Operand::Reg));
    operands.extend([0, 3, 8, 9, 100].map(|number| Operand::Immediate(number.into())));
    let plain = Op::PLAIN.iter().copied().filter(|op| !matches!(op, Op::Bra | Op::Bsr));
    let mut instructions = Vec::new();
    for op in plain.chain(Condition::ALL.map(Op::Scc)) {
        for size in [None, Some(Size::Byte), Some(Size::Word), Some(Size::Long)] {
            for &source in &operands {
                instructions.extend(operands.iter().map(|&destination| Instruction { op, size, source, destination }));
            }
        }
    }
    instructions.retain(|instruction| instruction.source == Operand::None || instruction.destination != Operand::None);
    instructions
}

fn valid_items() -> Vec<Item> {
    candidates().into_iter().filter(|it| it.is_valid() && !it.needs_68020()).map(Item::Instruction).collect()
}

fn assert_same_code(items: &[Item], mut expected: &[u8]) {
    let mut differences = Vec::new();
    for item in items {
        let Item::Instruction(instruction) = item else { continue };
        let ours = section(&cc68k_asm::assemble(std::slice::from_ref(item)).unwrap(), ".text");
        assert_eq!(ours.len(), instruction.bytes() as usize, "{instruction}");
        let theirs = expected.split_off(..ours.len()).unwrap();
        if ours != theirs {
            differences.push(format!("{instruction}: {} against {}", hexadecimal(&ours), hexadecimal(theirs)));
        }
    }
    assert!(differences.is_empty() && expected.is_empty(), "{:#?}", &differences[..differences.len().min(10)]);
}

#[test]
fn printed_instructions_parse_to_the_same_bytes() {
    let items = valid_items();
    assert_same_code(&items, &code(&cc68k_asm::print(&items)));
}

#[test]
#[ignore = "needs m68k-linux-gnu-as"]
fn every_instruction_has_the_bytes_of_gnu_as() {
    let items = valid_items();
    assert!(items.len() > 5000);
    assert_same_code(&items, &section(&gnu_as(&cc68k_asm::print(&items)).unwrap(), ".text"));
}

#[test]
#[ignore = "needs m68k-linux-gnu-as"]
fn the_68020s_additions_have_the_bytes_of_gnu_as() {
    let added = candidates().into_iter().filter(|it| it.is_valid() && it.needs_68020()).map(Item::Instruction);
    let branches = "1: beq.l 1b; bsr.l 1b; .space 40000; jne 1b";
    let items: Vec<_> = [Item::For68020].into_iter().chain(added).chain([Item::Text(branches.into(), 0)]).collect();
    let text = cc68k_asm::print(&items);
    assert!(items.len() > 500 && try_assemble(&text.replace(".cpu 68020", "")).is_err());
    let (ours, theirs) = (code(&text), section(&gnu_as(&text).unwrap(), ".text"));
    assert_eq!(ours.chunks(8).zip(theirs.chunks(8)).find(|(ours, theirs)| ours != theirs), None);
    assert!(ours == theirs && ours == section(&cc68k_asm::assemble(&items).unwrap(), ".text"));
}

#[test]
#[ignore = "needs m68k-linux-gnu-as"]
fn what_is_refused_gnu_as_refuses_too() {
    let texts: BTreeSet<_> = candidates().iter().map(|instruction| format!("{instruction}\n")).collect();
    // GNU as lets `subq.b` to an address register through, though the processor traps on it, and takes `:`
    // for a comma.
    let is_illegal = |text: &str| text.starts_with("sub") && text.contains(".b #") || text.contains(":%");
    let refused: Vec<_> = texts.into_iter().filter(|text| try_assemble(text).is_err() && !is_illegal(text)).collect();
    let messages = gnu_as(&refused.concat()).unwrap_err();
    let lines: HashSet<usize> = messages.lines().filter_map(|line| line.split(':').nth(1)?.parse().ok()).collect();
    let accepted: Vec<_> =
        (1..).zip(&refused).filter(|(line, _)| !lines.contains(line)).map(|(_, text)| text).collect();
    assert!(accepted.is_empty(), "{} accepted: {accepted:?}", accepted.len());
}

/// Each loaded section's bytes and relocations, and the global symbols.
fn summary(object: &[u8]) -> BTreeSet<String> {
    let file = ElfFile32::<object::BigEndian>::parse(object).unwrap();
    let place = |symbol: object::read::elf::ElfSymbol32<_>| match symbol.section_index() {
        Some(index) if !symbol.is_weak() => {
            (file.section_by_index(index).unwrap().name().unwrap().to_owned(), symbol.address())
        }
        _ => (symbol.name().unwrap().to_owned(), 0),
    };
    let mut lines = BTreeSet::new();
    for section in file.sections().filter(|section| section.size() > 0) {
        let name = section.name().unwrap();
        if section.kind() != object::SectionKind::Metadata && name != ".comment" {
            lines.insert(format!("{name} {} {}", section.size(), hexadecimal(section.data().unwrap())));
        }
        for (offset, relocation) in section.relocations() {
            let object::RelocationTarget::Symbol(index) = relocation.target() else { unreachable!() };
            let (target, address) = place(file.symbol_by_index(index).unwrap());
            let addend = address as i64 + relocation.addend();
            lines.insert(format!("{name}+{offset} {:?} {target}+{addend}", relocation.flags()));
        }
    }
    for symbol in file.symbols().filter(|symbol| symbol.is_global()) {
        let (name, info) = (symbol.name().unwrap(), symbol.elf_symbol().st_bind());
        lines.insert(format!("{name} {info} {} {:?}", symbol.size(), place(symbol)));
    }
    lines
}

fn assert_same_object(ours: &[u8], source: &str) {
    let (ours, theirs) = (summary(ours), summary(&gnu_as(source).unwrap()));
    assert!(ours == theirs, "{:#?}", ours.symmetric_difference(&theirs).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs m68k-linux-gnu-as"]
fn a_file_with_every_kind_of_statement_gives_the_object_of_gnu_as() {
    let source = include_str!("sampler.s");
    assert_same_object(&try_assemble(source).unwrap(), source);
}

#[test]
#[ignore = "needs m68k-linux-gnu-as"]
fn printed_items_give_the_same_object() {
    let [function, table, alias, a0, weak] = ["f", "table", "alias", "a0", "w"].map(|name| Symbol::Named(name.into()));
    let branch = |op, target: Symbol| {
        Item::Instruction(Instruction {
            op,
            size: None,
            source: Operand::None,
            destination: Operand::Absolute(target.into()),
        })
    };
    let items = [
        Item::Section(".text.f".into(), SectionKind::Code),
        Item::Global(function),
        Item::Type(function, SymbolKind::Function),
        Item::Weak(weak),
        Item::Label(function),
        Item::Comment("two\nlines".into()),
        branch(Op::Bcc(Condition::Eq), Symbol::Local(1)),
        branch(Op::Bsr, weak),
        branch(Op::Jsr, a0),
        Item::Label(Symbol::Local(0)),
        Item::Difference(Size::Word, Symbol::Local(1), Symbol::Local(0)),
        Item::Text("nop; jra .L0".into(), 0),
        Item::Label(Symbol::Local(1)),
        Item::Size(function),
        Item::Section(".rodata.table".into(), SectionKind::ReadOnly),
        Item::Bytes((0..=254).collect()),
        Item::Align(4),
        Item::Label(table),
        Item::Data(Size::Long, Value { symbol: Some(Symbol::Local(1)), offset: -2 }),
        Item::Global(alias),
        Item::Set(alias, table.into()),
        Item::Section(".bss.zeros".into(), SectionKind::Zero),
        Item::Space(100),
        Item::Common { symbol: Symbol::Named("shared".into()), size: 6, alignment: 2 },
    ];
    let text = cc68k_asm::print(&items);
    assert_same_object(&cc68k_asm::assemble(&items).unwrap(), &text);
    assert_same_object(&try_assemble(&text).unwrap(), &text);
}
