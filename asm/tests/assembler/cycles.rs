//! The table's cycles against the emulator's.

use cc68k_asm::{Condition, Index, Instruction, Item, Op, Operand, Reg, Size, Symbol};
use std::collections::HashSet;

/// Every address register and every indexed address is even and in memory, and every word there is 0x00ff.
/// The data registers hold the shift count that the table assumes.
const START: &str = "
    .data
    .globl _start, external
    _start: movem.l registers,%d0-%d7/%a0-%a6
    jra 1f
    registers: .fill 8, 4, 8; .rept 8; .long external; .endr
    .fill 400, 2, 0xff
    external: .fill 400, 2, 0xff
    1:";

fn measure(items: &[Item]) -> u64 {
    let text = |text: &str| [Item::Text(text.into(), 0)];
    let object = cc68k_asm::assemble(&[&text(START), items, &text("moveq #1,%d0; trap #0")].concat()).unwrap();
    let input = cc68k_link::Input { name: "test.o", bytes: &object, is_runtime: false };
    let program = cc68k_link::link(&[input], &Default::default()).unwrap();
    let (input, output, error) = (&mut std::io::empty(), &mut std::io::sink(), &mut std::io::sink());
    let streams = m68k_sim::Streams { input, output, error, terminals: [false; 3] };
    let outcome = m68k_sim::run(&program, &Default::default(), streams).unwrap();
    assert!(outcome.status.is_ok(), "{}{:?}", cc68k_asm::print(items), outcome.status);
    outcome.cycles
}

fn external() -> Operand {
    Operand::Absolute(Symbol::Named("external".into()).into())
}

/// The operand in a form that can run after `START`, or `None` if its mode cannot.
fn runnable(operand: Operand) -> Option<Operand> {
    Some(match operand {
        Operand::Indexed { .. } => {
            Operand::Indexed { offset: 2, base: Reg::A0, index: Index::new(Reg::D0, Size::Word) }
        }
        Operand::PcRelative(_) => Operand::PcRelative((-20).into()),
        Operand::PcIndexed { .. } => {
            Operand::PcIndexed { target: (-30).into(), index: Index::new(Reg::D0, Size::Word) }
        }
        Operand::Absolute(address) if address.offset >= 0 => external(),
        Operand::Absolute(_) | Operand::AbsoluteShort(_) | Operand::Reg(Reg::SP) => return None,
        other => other,
    })
}

/// How far the time may stray from the table's, where it depends on data.
fn tolerance(instruction: &Instruction) -> u64 {
    match (instruction.op, instruction.source, instruction.destination) {
        (Op::Divu | Op::Divs, ..) => 16,
        (Op::Mulu | Op::Muls, Operand::Immediate(_), _) => 0,
        (Op::Mulu | Op::Muls, ..) => 14,
        (Op::Scc(_) | Op::Bchg | Op::Bclr | Op::Bset, _, Operand::Reg(_)) => 2,
        _ => 0,
    }
}

#[test]
fn straight_line_instructions_take_the_cycles_of_the_table() {
    use Op::*;
    let baseline = measure(&[]);
    let mut seen = HashSet::new();
    let mut differences = Vec::new();
    for mut instruction in crate::gnu_as::candidates() {
        let (Some(source), Some(destination)) = (runnable(instruction.source), runnable(instruction.destination))
        else {
            continue;
        };
        (instruction.source, instruction.destination) = (source, destination);
        let may_leave = match instruction.op {
            Jmp | Jsr | Rts | Rte | Rtr | Trap | Illegal | Stop | Reset | Unlk => true,
            Move | And | Andi | Eor | Eori if destination == Operand::Sr => true,
            Link => destination != Operand::Immediate(0.into()),
            Divu | Divs | Chk => matches!(source, Operand::Immediate(value) if value.offset < 8),
            _ => false,
        };
        if may_leave || !instruction.is_valid() || instruction.needs_68020() || !seen.insert(instruction.to_string()) {
            continue;
        }
        let measured = measure(&[Item::Instruction(instruction)]) - baseline;
        if measured.abs_diff(instruction.cycles().into()) > tolerance(&instruction) {
            differences.push(format!("{instruction}: {} against {measured}", instruction.cycles()));
        }
    }
    assert!(seen.len() > 5000 && differences.is_empty(), "{differences:#?}");
}

#[test]
fn jumps_take_the_cycles_of_the_table() {
    let target = Symbol::Local(0);
    let modes = [
        Operand::Absolute(target.into()),
        Operand::Indirect(Reg::A0),
        Operand::Displaced(2, Reg::A1),
        Operand::Indexed { offset: -8, base: Reg::A0, index: Index::new(Reg::D0, Size::Word) },
        Operand::PcRelative(target.into()),
        Operand::PcIndexed { target: (4 - 8).into(), index: Index::new(Reg::D0, Size::Long) },
    ];
    let instruction = |op, size, source, destination| Instruction { op, size, source, destination };
    let mut jumps = vec![
        instruction(Op::Rts, None, Operand::None, Operand::None),
        instruction(Op::Dbcc(Condition::False), None, Reg::D0.into(), modes[0]),
    ];
    for op in [Op::Jmp, Op::Jsr] {
        jumps.extend(modes.map(|mode| instruction(op, None, Operand::None, mode)));
    }
    for op in [Op::Bra, Op::Bsr, Op::Bcc(Condition::Ne)] {
        jumps.extend([Size::Byte, Size::Word].map(|size| instruction(op, Some(size), Operand::None, modes[0])));
    }
    let setup = || Item::Text("lea .L0,%a0; lea -2(%a0),%a1; move.l %a0,-(%sp)".into(), 0);
    let baseline = measure(&[setup(), Item::Label(target)]);
    for jump in jumps {
        let items = [setup(), Item::Instruction(jump), Item::Text("illegal".into(), 0), Item::Label(target)];
        assert_eq!(measure(&items) - baseline, u64::from(jump.cycles()), "{jump}");
    }
}
