//! Follows the stack through a function's instructions, so the code generator need not say what it pushes.
//!
//! A depth counts bytes down from the stack pointer as it was before the call, which DWARF names the CFA.

use cc68k_asm::{Instruction, Item, Op, Operand, Reg, Size, Symbol};
use rustc_hash::FxHashMap;

pub const RETURN_ADDRESS_DEPTH: i32 = 4;
const CALLER_SAVED: [Reg; 5] = [Reg::D0, Reg::D1, Reg::A0, Reg::A1, Reg::SP];

#[derive(Clone, Copy, PartialEq)]
pub struct Stack {
    /// Of the stack pointer. After `alloca` it is wrong, but then there is a frame pointer.
    depth: i32,
    /// The register that `link` has set, and its depth.
    frame_pointer: Option<(Reg, i32)>,
    /// Where the caller's value of each register is kept.
    pub saved: [Option<i32>; 16],
}

impl Stack {
    pub const AT_ENTRY: Stack = Stack { depth: RETURN_ADDRESS_DEPTH, frame_pointer: None, saved: [None; 16] };

    /// A register and its depth, from which the CFA follows.
    pub fn anchor(&self) -> (Reg, i32) {
        self.frame_pointer.unwrap_or((Reg::SP, self.depth))
    }

    pub fn unwinds_like(&self, other: &Stack) -> bool {
        (self.anchor(), self.saved) == (other.anchor(), other.saved)
    }

    /// The first push of a register holds the caller's value, since a function saves it before it changes it.
    fn save(&mut self, register: Reg, depth: i32) {
        if !CALLER_SAVED.contains(&register) {
            self.saved[usize::from(register.0)].get_or_insert(depth);
        }
    }

    fn execute(&mut self, &Instruction { op, size, source, destination }: &Instruction) {
        let unit = size.unwrap_or(Size::Word).bytes().max(2) as i32;
        let immediate = source.value().map_or(0, |value| value.offset);
        let (top, pushed, popped) = (Reg::SP.into(), Operand::PreDecrement(Reg::SP), Operand::PostIncrement(Reg::SP));
        match (op, source) {
            (Op::Link, Operand::Reg(register)) => {
                self.depth += 4;
                self.save(register, self.depth);
                self.frame_pointer = Some((register, self.depth));
                self.depth -= destination.value().map_or(0, |value| value.offset);
            }
            (Op::Unlk, _) => self.depth = self.frame_pointer.take().map_or(self.depth, |(_, depth)| depth - 4),
            (Op::Pea, _) => self.depth += 4,
            (Op::Movem, Operand::RegList(mask)) if destination == pushed => {
                for register in (0..16).rev().filter(|number| mask >> number & 1 == 1) {
                    self.depth += unit;
                    self.save(Reg(register), self.depth);
                }
            }
            (Op::Movem, _) if source == popped => {
                if let Operand::RegList(mask) = destination {
                    self.depth -= unit * mask.count_ones() as i32;
                }
            }
            (Op::Move, Operand::Reg(register)) if destination == pushed && unit == 4 => {
                self.depth += 4;
                self.save(register, self.depth);
            }
            (Op::Add | Op::Adda | Op::Addq, Operand::Immediate(_)) if destination == top => self.depth -= immediate,
            (Op::Sub | Op::Suba | Op::Subq, Operand::Immediate(_)) if destination == top => self.depth += immediate,
            (Op::Lea, Operand::Displaced(offset, Reg::SP)) if destination == top => self.depth -= offset,
            _ => {
                let count = |operand| i32::from(source == operand) + i32::from(destination == operand);
                self.depth += unit * (count(pushed) - count(popped));
            }
        }
        self.saved = self.saved.map(|saved| saved.filter(|&depth| depth <= self.depth));
    }
}

/// The stack before each item of a function.
pub fn follow(code: &[Item]) -> Vec<Stack> {
    let mut at_label = FxHashMap::default();
    // The second pass knows the labels that only a later branch reaches.
    pass(code, &mut at_label);
    pass(code, &mut at_label)
}

fn pass(code: &[Item], at_label: &mut FxHashMap<Symbol, Stack>) -> Vec<Stack> {
    let (mut stack, mut falls_through) = (Stack::AT_ENTRY, true);
    // Stands in at a label that only a jump through a table or a pointer reaches.
    let mut at_computed_jump = None;
    let step = |item: &Item| {
        if let Item::Label(label) = item {
            let guess = at_computed_jump.filter(|_| !falls_through);
            stack = at_label.get(label).copied().or(guess).unwrap_or(stack);
            falls_through |= at_label.contains_key(label);
        }
        let before = stack;
        if let Item::Instruction(instruction) = item {
            stack.execute(instruction);
            match (instruction.op, instruction.destination) {
                (Op::Bra | Op::Bcc(_) | Op::Dbcc(_) | Op::Jmp, Operand::Absolute(target)) => {
                    at_label.extend(target.symbol.map(|label| (label, stack)));
                }
                (Op::Jmp, _) if stack != Stack::AT_ENTRY => at_computed_jump = Some(stack),
                _ => {}
            }
            falls_through = !matches!(instruction.op, Op::Bra | Op::Jmp | Op::Rts | Op::Rte);
        }
        before
    };
    code.iter().map(step).collect()
}
