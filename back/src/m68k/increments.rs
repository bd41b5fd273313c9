//! Finds the stretches in which `spec/m68k/increments.ag` may fold the steps of a pointer into the accesses through it.

use super::code::{Entry, Line};
use super::cover::Covered;
use super::operands::{members, uses};
use super::peephole::{Access, Ending, Peephole};
use super::polish::liveness;
use super::registers::{BANKS, STACK_POINTER};
use cc68k_asm::Operand;
use smallvec::SmallVec;

/// A longer stretch is cut, which keeps the cost linear.
const MOST_USES: usize = 64;

type Operands = SmallVec<[Operand; 8]>;

/// An operand that addresses memory through the register.
#[derive(Clone, Copy)]
struct Use {
    line: usize,
    is_source: bool,
    operand: Operand,
    /// From the register's value at the start of the stretch.
    offset: i32,
    size: i32,
}

/// Straight code in which a register only addresses memory and has constants added to it.
#[derive(Clone, Default)]
struct Stretch {
    uses: SmallVec<[Use; 4]>,
    steps: SmallVec<[usize; 2]>,
    total: i32,
    last_line: usize,
}

pub(super) fn fold(covered: &mut Covered) {
    let (live_after, rules) = (liveness(covered), Peephole::new(false));
    let entries = &mut covered.entries;
    let mut stretches: [Stretch; 16] = Default::default();
    let mut open = 0u16;
    for index in 0..entries.len() {
        let (line, effects) = (entries[index].line, entries[index].line.effects());
        let is_straight = matches!(line, Line::Plain(_)) && !effects.acts;
        let touched =
            if is_straight { (effects.reads | effects.writes).registers() & BANKS[1] & !STACK_POINTER } else { open };
        for register in members(touched) {
            let (stretch, pointer) = (&mut stretches[usize::from(register.0)], register.into());
            open |= 1 << register.0;
            if !is_straight || stretch.extend(index, &line, pointer, &rules).is_none() {
                let stretch = std::mem::take(stretch);
                stretch.rewrite(entries, pointer, live_after[stretch.last_line].needs(pointer), &rules);
                open &= !(1 << register.0);
            }
        }
    }
    entries.retain(|entry| !matches!(entry.line, Line::Delay(_)));
}

impl Stretch {
    /// `None` if the line does something else with the register.
    fn extend(&mut self, index: usize, line: &Line, pointer: Operand, rules: &Peephole) -> Option<()> {
        let Line::Plain(instruction) = *line else { return None };
        if let Some(step) = rules.step_of(instruction, pointer) {
            self.steps.push(index);
            self.total = self.total.wrapping_add(step);
        } else {
            let size = rules.width(instruction).filter(|_| self.uses.len() < MOST_USES)?;
            let as_use = |(operand, is_source)| {
                let offset = self.total.wrapping_add(rules.distance(operand)?);
                Some(Use { line: index, is_source, operand, offset, size })
            };
            let sides = [(instruction.source, true), (instruction.destination, false)].into_iter();
            let found: SmallVec<[Use; 2]> =
                sides.filter(|side| uses(side.0, pointer)).map(as_use).collect::<Option<_>>()?;
            self.uses.extend(found);
        }
        self.last_line = index;
        Some(())
    }

    fn rewrite(&self, entries: &mut [Entry], pointer: Operand, is_needed: bool, rules: &Peephole) {
        if self.uses.is_empty() || is_needed && self.steps.is_empty() {
            return;
        }
        let ending = if is_needed { Ending::At(self.total) } else { Ending::Anywhere };
        let (mut position, mut new) = (0, Operands::new());
        for (index, &Use { offset, size, .. }) in self.uses.iter().enumerate() {
            let comes_later = |offset| self.uses[index + 1..].iter().any(|later| later.offset == offset);
            let (is_last, is_followed) = (!comes_later(offset), comes_later(offset.wrapping_add(size)));
            let (operand, after) =
                rules.addressed(Access { offset, size, is_last, is_followed }, pointer, position, ending);
            new.push(operand);
            position = after;
        }
        let old: Operands = self.uses.iter().map(|it| it.operand).collect();
        if is_needed && position != self.total || !rules.saves_time(&new, &old, self.steps.len() as u32) {
            return;
        }
        for (&Use { line, is_source, .. }, operand) in self.uses.iter().zip(new) {
            if let Line::Plain(instruction) = &mut entries[line].line {
                *(if is_source { &mut instruction.source } else { &mut instruction.destination }) = operand;
            }
        }
        self.steps.iter().for_each(|&step| entries[step].line = Line::Delay(0));
    }
}
