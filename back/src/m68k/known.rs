//! What the registers and flags are known to hold before each line, by a forward flow analysis.

use super::branches::number;
use super::code::{Entry, Line};
use super::effects::{Effects, Live};
use super::operands::{immediate, is_data, is_memory, is_still, members, registers_of};
use cc68k_asm::{Instruction, Op, Operand, Reg, Size};

/// After so many rounds, a label whose facts still change loses them all.
const MOST_ROUNDS: usize = 4;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Known {
    /// For each register in `copies`, an operand that has the same value, over so much of it.
    values: [Option<(Operand, Size)>; 16],
    copies: u16,
    zeros: Live,
    /// The comparison that the flags show.
    flags: Option<Instruction>,
}

impl Known {
    pub fn is_equal(&self, one: Operand, other: Operand, size: Size) -> bool {
        let copies = |copy, original| {
            matches!(copy, Operand::Reg(register)
                if self.values[usize::from(register.0)].is_some_and(|(value, width)| value == original && (width == size || width > size && !is_memory(value))))
        };
        copies(one, other) || copies(other, one)
    }

    pub fn holder_of(&self, operand: Operand, size: Size) -> Option<Operand> {
        members(self.copies).map(Operand::Reg).find(|&register| self.is_equal(register, operand, size))
    }

    /// Whether the live parts of the data register that `mask` would clear are zero already.
    pub fn is_clear(&self, register: Operand, size: Size, mask: i32, live: Live) -> bool {
        let Operand::Reg(register) = register else { return false };
        let cleared = Live::part(register, size) - Live::zero_parts(register, !mask);
        !live.meets(cleared - self.zeros)
    }

    pub fn shows(&self, comparison: Instruction) -> bool {
        self.flags == Some(comparison)
    }

    fn is_constant(&self, register: Reg) -> bool {
        matches!(self.values[usize::from(register.0)], Some((Operand::Immediate(_), _)))
    }

    /// True if it loses a fact.
    fn meet(&mut self, other: &Known) -> bool {
        let before = (self.copies, self.zeros, self.flags.is_some());
        for register in members(self.copies) {
            if self.values[usize::from(register.0)] != other.values[usize::from(register.0)] {
                self.set(register, None);
            }
        }
        self.zeros = self.zeros & other.zeros;
        self.flags = self.flags.filter(|_| self.flags == other.flags);
        before != (self.copies, self.zeros, self.flags.is_some())
    }

    fn set(&mut self, register: Reg, value: Option<(Operand, Size)>) {
        self.values[usize::from(register.0)] = value;
        self.copies = self.copies & !(1 << register.0) | u16::from(value.is_some()) << register.0;
    }

    fn forget(&mut self, effects: Effects) {
        let written = effects.writes.registers();
        let is_stale = |operand: Operand| {
            effects.stores && is_memory(operand)
                || registers_of(operand).iter().flatten().any(|it| written >> it.0 & 1 != 0)
        };
        for register in members(self.copies) {
            if is_stale(register.into())
                || self.values[usize::from(register.0)].is_some_and(|(value, _)| is_stale(value))
            {
                self.set(register, None);
            }
        }
        self.zeros = self.zeros - effects.writes;
        self.flags.take_if(|it| effects.writes.needs_flags() || is_stale(it.source) || is_stale(it.destination));
    }

    /// A line may be dropped if it changes only parts that are not `live`, so nothing is learnt about those.
    fn pass(&mut self, entry: &Entry, live: Live) {
        let (effects, zeros) = (entry.line.effects(), self.zeros);
        self.forget(effects);
        let Line::Plain(instruction @ Instruction { op, size, source, destination }) = entry.line else {
            return;
        };
        let size = size.unwrap_or(Size::Long);
        let written = effects.writes.registers();
        let lasts = |operand: Operand| {
            let is_steady = is_still(operand) && !(entry.is_volatile && is_memory(operand));
            is_steady && registers_of(operand).iter().flatten().all(|register| written >> register.0 & 1 == 0)
        };
        match (op, source, destination) {
            (_, _, Operand::Reg(to)) if source == immediate(0) && Live::part(to, size) - live != Live::NOTHING => {}
            (Op::Move | Op::Moveq, _, Operand::Reg(to)) if lasts(source) && (to.is_data() || size == Size::Long) => {
                self.set(to, Some((source, size)));
            }
            (Op::Move, Operand::Reg(from), _)
                if lasts(destination) && is_memory(destination) && !self.is_constant(from) =>
            {
                self.set(from, Some((destination, size)));
            }
            (Op::Lea, Operand::Absolute(address), Operand::Reg(to)) => {
                self.set(to, Some((Operand::Immediate(address), size)))
            }
            (Op::Cmp | Op::Tst, ..) if lasts(source) && lasts(destination) => self.flags = Some(instruction),
            _ => {}
        }
        if let (true, Operand::Reg(to)) = (is_data(destination), destination) {
            let constant = if let Operand::Immediate(value) = source { value.constant() } else { None };
            let written_zeros =
                constant.map_or(Live::NOTHING, |constant| Live::zero_parts(to, constant)) & effects.writes;
            self.zeros |= live
                & match op {
                    Op::Move | Op::Moveq => written_zeros,
                    Op::And => written_zeros | zeros & Live::part(to, Size::Long),
                    Op::Clr => Live::part(to, size),
                    _ => Live::NOTHING,
                };
        }
    }
}

/// The facts at each label. A label has none until some way to it has been seen.
pub(super) struct Flow(Vec<Option<Box<Known>>>);

impl Flow {
    pub fn of(entries: &[Entry], live_after: &[Live], labels: u32) -> Flow {
        let mut flow = Flow(vec![None; labels as usize]);
        for entry in entries {
            if let Line::Distance(_, target, table) = entry.line {
                [target, table].into_iter().filter_map(number).for_each(|label| flow.0[label] = Some(Box::default()));
            }
        }
        let mut rounds = 0;
        while flow.sweep(entries, live_after, rounds >= MOST_ROUNDS) {
            rounds += 1;
        }
        flow
    }

    /// True if a branch has changed the facts at a label behind it.
    fn sweep(&mut self, entries: &[Entry], live_after: &[Live], gives_up: bool) -> bool {
        let (mut known, mut is_reached, mut changed) = (Known::default(), true, false);
        let mut is_behind = vec![false; self.0.len()];
        for (entry, &live) in entries.iter().zip(live_after) {
            if let Line::Label(label) = entry.line {
                if let Some(label) = number(label) {
                    is_behind[label] = true;
                    if is_reached {
                        self.reach(label, &known);
                    }
                }
                is_reached = number(label).is_none_or(|label| self.0[label].is_some());
            }
            self.advance(entry, live, &mut known);
            if let Some(label) = entry.line.target().and_then(number).filter(|_| is_reached) {
                changed |= self.reach(label, &if gives_up { Known::default() } else { known }) && is_behind[label];
            }
            is_reached &= !entry.line.ends_flow();
        }
        changed
    }

    fn reach(&mut self, label: usize, known: &Known) -> bool {
        match &mut self.0[label] {
            Some(facts) => facts.meet(known),
            none => none.replace(Box::new(*known)).is_none(),
        }
    }

    /// Turns what is known before the line into what is known after it.
    pub fn advance(&self, entry: &Entry, live: Live, known: &mut Known) {
        match entry.line {
            Line::Label(label) => {
                *known = number(label).and_then(|label| self.0[label].as_deref().copied()).unwrap_or_default()
            }
            _ => known.pass(entry, live),
        }
    }
}
