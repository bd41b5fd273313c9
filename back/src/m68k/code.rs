//! The CODE attribute: a stream of typed instructions, which can also just add up what they would cost.

use super::effects::{Effects, Live};
use super::operands::{plain, sized};
use crate::explanation::{Attributes, Recorder};
use cc68k_asm::{Instruction, Op, Operand, Reg, Size, Symbol};
use cc68k_middle::Pos;
use cc68k_middle::tree::Ty;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Line<'a> {
    Plain(Instruction),
    /// A call or an exit, with what the code at its other end reads and writes.
    Transfer(Instruction, Live, Live),
    /// Inline assembly, likewise.
    Text(&'a str, Live, Live),
    Label(Symbol),
    /// An entry of a jump table: the first label's distance from the second.
    Distance(Size, Symbol, Symbol),
    /// Time that the instructions before it take beyond what their table says. It is no code.
    Delay(u32),
    /// Control never gets here. It is no code either.
    Halt,
}

impl From<Instruction> for Line<'_> {
    fn from(instruction: Instruction) -> Self {
        Line::Plain(instruction)
    }
}

impl Line<'_> {
    pub fn helper(name: &str) -> Self {
        let call = plain(Op::Jsr, Operand::None, Symbol::Named(name.into()));
        Line::Transfer(call, Live::whole(0b11), Live::whole(0b11) | Live::FLAGS)
    }

    pub fn instruction(&self) -> Option<&Instruction> {
        if let Line::Plain(instruction) | Line::Transfer(instruction, ..) = self { Some(instruction) } else { None }
    }

    pub fn effects(&self) -> Effects {
        let own = self.instruction().map(Effects::of).unwrap_or_default();
        match *self {
            Line::Transfer(_, reads, writes) | Line::Text(_, reads, writes) => {
                Effects { reads: own.reads | reads, writes: own.writes | writes, loads: true, stores: true, acts: true }
            }
            _ => own,
        }
    }

    /// Where a branch goes.
    pub fn target(&self) -> Option<Symbol> {
        match *self {
            Line::Plain(Instruction { op: Op::Bra | Op::Bcc(_) | Op::Dbcc(_), destination, .. }) => {
                destination.value()?.symbol
            }
            _ => None,
        }
    }

    /// Whether control never goes on to the next line.
    pub fn ends_flow(&self) -> bool {
        matches!(self, Line::Halt)
            || self.instruction().is_some_and(|it| matches!(it.op, Op::Bra | Op::Jmp | Op::Rts | Op::Rte))
    }

    pub fn for_each_label(&mut self, mut visit: impl FnMut(&mut Symbol)) {
        match self {
            Line::Plain(instruction) => {
                for operand in [&mut instruction.source, &mut instruction.destination] {
                    if let Operand::Absolute(value) | Operand::PcIndexed { target: value, .. } = operand {
                        value
                            .symbol
                            .iter_mut()
                            .filter(|symbol| matches!(symbol, Symbol::Local(_)))
                            .for_each(&mut visit);
                    }
                }
            }
            Line::Distance(_, target, table) => [target, table].into_iter().for_each(visit),
            _ => {}
        }
    }

    /// At most its length. Inline assembly is taken to hold an instruction of the longest kind for every few characters.
    pub fn most_bytes(&self) -> usize {
        match self {
            Line::Plain(_) if self.target().is_some() => 12,
            Line::Plain(instruction) | Line::Transfer(instruction, ..) => instruction.bytes() as usize,
            Line::Text(text, ..) => 2 * text.len(),
            Line::Distance(size, ..) => size.bytes() as usize,
            Line::Label(_) | Line::Delay(_) | Line::Halt => 0,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry<'a> {
    pub line: Line<'a>,
    pub at: Pos,
    /// The grammar's file and line that made it.
    pub rule: &'static str,
    /// The number of the visit that made it, if visits are recorded.
    pub visit: Option<u32>,
    pub is_volatile: bool,
    pub wants_speed: bool,
}

/// How cycles and bytes weigh against each other.
#[derive(Clone, Copy, Default)]
pub(crate) struct Prices {
    pub cycle: u32,
    pub byte: u32,
}

impl Prices {
    pub fn new(wants_speed: bool) -> Prices {
        if wants_speed { Prices { cycle: 4, byte: 1 } } else { Prices { cycle: 1, byte: 24 } }
    }
}

#[derive(Default)]
pub(crate) struct Code<'a> {
    pub entries: Vec<Entry<'a>>,
    pub at: Pos,
    pub is_volatile: bool,
    pub prices: Prices,
    pub recorder: Option<Recorder>,
    /// In a trial, the cost so far.
    trial: Option<u32>,
}

/// The cost of a trial that has tried an instruction which does not exist.
const IMPOSSIBLE: u32 = 1 << 30;

impl<'a> Code<'a> {
    pub fn new(records_visits: bool) -> Self {
        Code { recorder: records_visits.then(Recorder::default), ..Code::default() }
    }

    #[inline]
    pub fn push(&mut self, line: impl Into<Line<'a>>, rule: &'static str) {
        self.push_line(line.into(), rule);
    }

    fn push_line(&mut self, line: Line<'a>, rule: &'static str) {
        match (self.trial, line) {
            (Some(so_far), Line::Delay(cycles)) => self.trial = Some(so_far + cycles * self.prices.cycle),
            (Some(so_far), _) => {
                self.trial = Some(IMPOSSIBLE.min(so_far + line.instruction().map_or(0, |it| self.cost(it))))
            }
            (None, Line::Delay(_)) => {}
            (None, _) => self.entries.push(Entry {
                line,
                at: self.at,
                rule,
                visit: self.recorder.as_ref().and_then(Recorder::current),
                is_volatile: self.is_volatile,
                wants_speed: self.prices.cycle > self.prices.byte,
            }),
        }
    }

    fn cost(&self, instruction: &Instruction) -> u32 {
        instruction
            .cycles_and_bytes()
            .map_or(IMPOSSIBLE, |(cycles, bytes)| cycles * self.prices.cycle + bytes * self.prices.byte)
    }

    /// What the operand adds to an instruction that reads it.
    pub fn cost_of_fetching(&self, operand: Operand, ty: Ty) -> u32 {
        match operand {
            Operand::Reg(_) => 0,
            _ => self.cost(&sized(Op::Cmp, ty, operand, Reg::D0)) - self.cost(&sized(Op::Cmp, ty, Reg::D0, Reg::D0)),
        }
    }

    #[inline]
    pub fn is_watching(&self) -> bool {
        self.recorder.is_some() && self.trial.is_none()
    }

    pub fn enter(&mut self, attributes: Attributes) {
        self.recorder.iter_mut().for_each(|recorder| recorder.enter(attributes, self.at));
    }

    #[cold]
    pub fn fired(&mut self, place: &'static str, text: &'static str) {
        self.recorder.iter_mut().for_each(|recorder| recorder.fired(place, text));
    }

    pub fn leave(&mut self, attributes: Attributes) {
        self.recorder.iter_mut().for_each(|recorder| recorder.leave(attributes));
    }

    pub fn charge(&mut self, cost: u32) -> bool {
        self.trial = self.trial.map(|so_far| IMPOSSIBLE.min(so_far + cost));
        self.trial.is_some()
    }

    pub fn begin_trial(&mut self) -> Option<u32> {
        self.trial.replace(0)
    }

    pub fn end_trial(&mut self, enclosing: Option<u32>) -> Option<u32> {
        std::mem::replace(&mut self.trial, enclosing).filter(|&cost| cost < IMPOSSIBLE)
    }
}
