//! Folds the steps of a pointer into the accesses through it, as `(An)+` and `-(An)`.

use super::code::{Entry, Line};
use super::cover::Covered;
use super::operands::{displaced, members, uses};
use super::polish::liveness;
use super::registers::{BANKS, STACK_POINTER};
use cc68k_asm::{Instruction, Op, Operand, Reg, Size};
use smallvec::SmallVec;

/// A longer stretch is cut, which keeps the cost linear.
const MOST_ACCESSES: usize = 64;

#[derive(Clone, Copy)]
struct Access {
    line: usize,
    is_source: bool,
    /// From the register's value at the start of the stretch.
    offset: i32,
    size: i32,
}

/// Straight code in which a register only addresses memory and has constants added to it.
#[derive(Clone, Default)]
struct Stretch {
    accesses: SmallVec<[Access; 4]>,
    steps: SmallVec<[usize; 2]>,
    total: i32,
    last_line: usize,
}

pub(super) fn fold(covered: &mut Covered) {
    let live_after = liveness(covered);
    let entries = &mut covered.entries;
    let mut stretches: [Stretch; 16] = Default::default();
    let mut open = 0u16;
    for index in 0..entries.len() {
        let (line, effects) = (entries[index].line, entries[index].line.effects());
        let is_straight = matches!(line, Line::Plain(_)) && !effects.acts;
        let touched =
            if is_straight { (effects.reads | effects.writes).registers() & BANKS[1] & !STACK_POINTER } else { open };
        for register in members(touched) {
            let stretch = &mut stretches[usize::from(register.0)];
            open |= 1 << register.0;
            if !is_straight || !stretch.extend(index, &line, register) {
                let stretch = std::mem::take(stretch);
                stretch.rewrite(entries, register, live_after[stretch.last_line].needs(register.into()));
                open &= !(1 << register.0);
            }
        }
    }
    entries.retain(|entry| !matches!(entry.line, Line::Delay(_)));
}

impl Stretch {
    /// False if the line does something else with the register.
    fn extend(&mut self, index: usize, line: &Line, register: Reg) -> bool {
        let Line::Plain(instruction @ Instruction { op, size, source, destination }) = *line else { return false };
        if let Some(step) = step_of(instruction, register) {
            self.steps.push(index);
            (self.total, self.last_line) = (self.total.wrapping_add(step), index);
            return true;
        }
        let size = match op {
            Op::Lea | Op::Pea | Op::Movem => return false,
            _ => size.unwrap_or(Size::Byte).bytes() as i32,
        };
        let access = |(operand, is_source)| match operand {
            Operand::Indirect(_) => Some(Access { line: index, is_source, offset: self.total, size }),
            Operand::Displaced(offset, _) => {
                Some(Access { line: index, is_source, offset: self.total.wrapping_add(offset), size })
            }
            _ => None,
        };
        let sides =
            [(source, true), (destination, false)].into_iter().filter(|&(operand, _)| uses(operand, register.into()));
        let accesses: Option<SmallVec<[Access; 2]>> = sides.map(access).collect();
        let Some(accesses) = accesses.filter(|_| self.accesses.len() < MOST_ACCESSES) else { return false };
        self.accesses.extend(accesses);
        self.last_line = index;
        true
    }

    /// A register that is not needed afterwards may end anywhere.
    fn rewrite(&self, entries: &mut [Entry], register: Reg, is_needed: bool) {
        if self.accesses.is_empty() || is_needed && self.steps.is_empty() {
            return;
        }
        let (mut position, mut operands) = (0i32, SmallVec::<[Operand; 8]>::new());
        for (index, &Access { offset, size, .. }) in self.accesses.iter().enumerate() {
            let comes_later = |offset| self.accesses[index + 1..].iter().any(|later| later.offset == offset);
            let may_rise = if is_needed { position + size <= self.total } else { comes_later(position + size) };
            operands.push(if offset == position && may_rise && !comes_later(offset) {
                position += size;
                Operand::PostIncrement(register)
            } else if offset == position - size && (!is_needed || offset >= self.total) {
                position -= size;
                Operand::PreDecrement(register)
            } else {
                displaced(offset.wrapping_sub(position), register)
            });
        }
        let extra = |operand: &Operand| match *operand {
            Operand::Displaced(offset, _) => {
                if i16::try_from(offset).is_ok() {
                    4
                } else {
                    1000
                }
            }
            Operand::PreDecrement(_) => 2,
            _ => 0,
        };
        let before: usize = self.accesses.iter().filter_map(|access| side(entries, access).map(|it| extra(it))).sum();
        if is_needed && position != self.total
            || operands.iter().map(extra).sum::<usize>() >= before + 8 * self.steps.len()
        {
            return;
        }
        for (access, operand) in self.accesses.iter().zip(operands) {
            side(entries, access).into_iter().for_each(|side| *side = operand);
        }
        self.steps.iter().for_each(|&step| entries[step].line = Line::Delay(0));
    }
}

fn side<'e>(entries: &'e mut [Entry], access: &Access) -> Option<&'e mut Operand> {
    let Line::Plain(instruction) = &mut entries[access.line].line else { return None };
    Some(if access.is_source { &mut instruction.source } else { &mut instruction.destination })
}

fn step_of(instruction: Instruction, register: Reg) -> Option<i32> {
    match (instruction.op, instruction.source) {
        _ if instruction.destination != register.into() => None,
        (Op::Addq, Operand::Immediate(value)) => Some(value.offset),
        (Op::Subq, Operand::Immediate(value)) => Some(-value.offset),
        (Op::Lea, Operand::Displaced(offset, base)) if base == register => Some(offset),
        _ => None,
    }
}
