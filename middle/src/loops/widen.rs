//! Puts a loop of whole words in front of one that fills or copies bytes or halves. The narrow loop does what is left.

use super::Loops;
use super::induction::{Turns, split_constant};
use crate::Target;
use crate::analysis::alias::{Aliases, Origin};
use crate::analysis::knowledge::condition;
use crate::analysis::nest::Loop;
use crate::analysis::ranges::Ranges;
use crate::context::Context;
use crate::edit::Code;
use crate::flow::{Block, Phi};
use crate::tree::{Access, BinaryOp, Exp, ExpKind, Relation, Stmt, Trees, Ty};
use crate::unit::{Function, Label, Linkage, Parameter, Slot, Symbol, Unit, Var};
use std::ops::RangeInclusive;

/// A loop that is known to turn less often is left alone.
const FEW_TURNS: u64 = 32;
/// How many words a round takes if the number of turns is not known, and how many it may take if it is.
const USUAL_WORDS: i64 = 4;
const WORDS: RangeInclusive<i64> = 2..=8;

/// A loop of one block that counts down to -1, and whose only effect is to store the next element of an array.
struct Stream<'a> {
    header: Label,
    preheader: Label,
    element: Ty,
    to: Cursor,
    source: Source<'a>,
    countdown: Counter<'a>,
    /// The loop's other phis.
    counters: Vec<Counter<'a>>,
    /// How many turns one round of the wide loop stands for.
    round: i64,
}

#[derive(Clone, Copy)]
struct Counter<'a> {
    phi: Var,
    first: Exp<'a>,
    step: i64,
}

/// An address: a distance from the counter that has this index.
#[derive(Clone, Copy)]
struct Cursor(usize, i64);

#[derive(Clone, Copy)]
enum Source<'a> {
    Value(Exp<'a>),
    Memory(Cursor),
}

/// Aligns the long arrays of bytes whose place is the compiler's to choose, so that they can go by words.
pub(crate) fn align_arrays(unit: &mut Unit<Stmt>, target: &Target) {
    let is_free =
        |symbol: &Symbol| symbol.section.is_none() && matches!(symbol.linkage, Linkage::Internal | Linkage::External);
    let objects = unit.objects.iter_mut().filter(|it| is_free(&it.symbol)).map(|it| (it.size, &mut it.symbol.align));
    let slots = unit.functions.iter_mut().flat_map(|Function { slots, parameters, .. }| {
        let is_own = |slot: Slot| !parameters.contains(&Parameter::Aggregate(slot));
        slots.iter_mut_enumerated().filter(move |&(slot, _)| is_own(slot)).map(|(_, it)| (it.size, &mut it.align))
    });
    for (_, align) in objects.chain(slots).filter(|&(size, _)| u64::from(size) > FEW_TURNS) {
        *align = target.align_of(target.word).max(*align);
    }
}

/// The function is in SSA form.
pub(crate) fn widen<'a>(code: &mut Code<'a>, context: Context<'a, '_>, ranges: &Ranges) {
    let loops = Loops::prepare(code, context.trees);
    let homes = code.defining_blocks();
    let is_busy = |each: &&Loop| context.program.is_busy(code, loops.preheader(each));
    let streams = loops.nest.loops.iter().filter(|each| each.blocks.len() == 1).filter(is_busy).filter_map(|each| {
        let turns = Turns::find(code, context.trees, &loops, each, &homes, ranges);
        Stream::of(code, context, &turns, each.header, loops.preheader(each))
    });
    let streams: Vec<Stream> = streams.collect();
    if !streams.is_empty() {
        let aliases = Aliases::of(code, context);
        streams.iter().for_each(|stream| stream.widen(code, context, &aliases));
    }
}

/// Whether a finished loop has the look of one that `widen` has left few turns to: one narrow store, and steps.
pub(crate) fn is_left_over(code: &Code, each: &Loop, context: Context) -> bool {
    let is_step = |statement: &Stmt| matches!(*statement, Stmt::Set(var, e) if e.var_and_offset().is_some_and(|step| step.0 == var));
    let mut others = code.body.blocks[each.header].statements.iter().map(|it| it.statement).filter(|it| !is_step(it));
    let (Some(store @ Stmt::Store(_, value, _)), None) = (others.next(), others.next()) else { return false };
    each.blocks.len() == 1
        && value.ty.bits() < context.target.word.bits()
        && (value.is_leaf() || matches!(value.kind, ExpKind::Load(..)))
        && !store.is_volatile()
}

impl<'a> Stream<'a> {
    fn of(
        code: &Code<'a>,
        context: Context<'a, '_>,
        turns: &Turns<'a, '_>,
        header: Label,
        preheader: Label,
    ) -> Option<Self> {
        let (block, trees, word) = (&code.body.blocks[header], context.trees, context.target.word);
        let statements = || block.statements.iter().map(|located| located.statement);
        let mut effects = statements().filter(|statement| !matches!(statement, Stmt::Set(..)));
        let (Some(Stmt::Store(address, value, _)), None) = (effects.next(), effects.next()) else { return None };
        let (Relation::Ne, left, end) = condition(block.exit.statement, header)? else { return None };
        let mut counters: Vec<_> = turns.counters().map(|(phi, first, step)| Counter { phi, first, step }).collect();
        if value.ty.bits() >= word.bits() || counters.len() < block.phis.len() || block.all().any(Stmt::is_volatile) {
            return None;
        }
        counters.sort_unstable_by_key(|counter| counter.phi);
        let tested = turns.counter_of(left.as_var()?).filter(|&phi| Some(phi) != left.as_var())?;
        let counts_down = |counter: &Counter| (counter.phi, counter.step, end.as_constant()) == (tested, -1, Some(-1));
        let countdown = counters.remove(counters.iter().position(counts_down)?);
        let repeats = countdown.first.as_constant().map(|repeats| countdown.first.ty.unsigned(repeats));
        if repeats.is_some_and(|repeats| repeats < FEW_TURNS) || countdown.first.ty.bits() > word.bits() {
            return None;
        }
        let size = i64::from(value.ty.bytes());
        let cursor = |address: Exp<'a>| {
            let (base, at) =
                split_constant(trees, turns.of(address).filter(|it| it.step.as_constant() == Some(size))?.first);
            counters.iter().enumerate().find_map(|(index, counter)| {
                let (own_base, own) = split_constant(trees, counter.first);
                (counter.step == size && own_base == base).then_some(Cursor(index, at - own))
            })
        };
        let source = match turns.is_invariant(value) {
            true => Source::Value(value),
            false => statements().find_map(|statement| match statement {
                Stmt::Set(var, e)
                    if value.as_var() == Some(var)
                        && let ExpKind::Load(from, _) = e.kind =>
                {
                    cursor(from).map(Source::Memory)
                }
                _ => None,
            })?,
        };
        let round_of = |words: i64| words * i64::from(word.bytes()) / size;
        // Ending a round takes about as long as a turn of the narrow loop.
        let best = |repeats: i64| WORDS.map(round_of).min_by_key(|round| repeats / round + repeats % round);
        let (to, round) =
            (cursor(address)?, repeats.and_then(|repeats| best(repeats as i64)).unwrap_or(round_of(USUAL_WORDS)));
        Some(Stream { header, preheader, element: value.ty, to, source, countdown, counters, round })
    }

    fn widen(&self, code: &mut Code<'a>, context: Context<'a, '_>, aliases: &Aliases) {
        let (trees, at) = (context.trees, code.body.blocks[self.preheader].exit.at);
        let new_block = |code: &mut Code<'a>| code.body.blocks.push(Block::ending(Stmt::Jump(self.header), at));
        let [wide, done, narrow] = [(); 3].map(|()| new_block(code));
        let (mut current, mut misses) = (self.preheader, Vec::new());
        for test in self.conditions(context, aliases) {
            let next = new_block(code);
            code.body.blocks[current].exit.statement = Stmt::Branch(test, next, narrow);
            misses.push(std::mem::replace(&mut current, next));
        }
        let advanced = self.write_rounds(code, context, [current, wide, done]);
        code.body.blocks[done].exit.statement = Stmt::Jump(narrow);
        code.body.blocks[self.header].rename_predecessor(self.preheader, narrow);
        for (counter, advanced) in self.counters.iter().chain([&self.countdown]).zip(advanced) {
            let inputs = misses.iter().map(|&miss| (miss, counter.first)).chain([(done, advanced)]).collect();
            let var = code.vars.push(advanced.ty);
            code.body.blocks[narrow].phis.push(Phi { var, inputs });
            let phis = code.body.blocks[self.header].phis.iter_mut().filter(|phi| phi.var == counter.phi);
            for input in phis.flat_map(|phi| &mut phi.inputs).filter(|input| input.0 == narrow) {
                input.1 = trees.var(advanced.ty, var);
            }
        }
    }

    fn first_address(&self, trees: Trees<'a>, Cursor(index, distance): Cursor) -> Exp<'a> {
        trees.plus(self.counters[index].first, distance)
    }

    /// The value of a fill that one more element aligns, wherever it starts.
    fn aligning_value(&self, context: Context) -> Option<Exp<'a>> {
        let Source::Value(value) = self.source else { return None };
        (context.target.align_of(context.target.word) == 2 * self.element.bytes()).then_some(value)
    }

    /// What must hold for the wide loop to run: it is long enough, it is aligned, and no word reads what it writes.
    fn conditions(&self, context: Context<'a, '_>, aliases: &Aliases) -> Vec<Exp<'a>> {
        let (trees, word, to) = (context.trees, context.target.word, self.first_address(context.trees, self.to));
        let repeats = self.countdown.first;
        // A count with the word's top bit set would look like the end of the wide loop.
        let exceeds = if repeats.ty == word { Relation::GtS } else { Relation::GtU };
        let (mut conditions, mut addresses) = (vec![trees.test(exceeds, repeats, self.round)], to);
        if let Source::Memory(cursor) = self.source {
            let from = self.first_address(trees, cursor);
            addresses = trees.binary(BinaryOp::Or, to, from);
            let origins = [to, from].map(|address| aliases.origin(address));
            if origins[0] == origins[1] || origins.contains(&Origin::Unknown) {
                conditions.push(trees.test(Relation::GeU, trees.binary(BinaryOp::Sub, to, from), word.bytes().into()));
            }
        }
        let align = context.target.align_of(word);
        if align > self.element.bytes() && self.aligning_value(context).is_none() {
            conditions.push(trees.test(
                Relation::Eq,
                trees.with_constant(BinaryOp::And, addresses, i64::from(align) - 1),
                0,
            ));
        }
        conditions
    }

    /// Returns the values that the counters have in the block `done`, with the countdown's last.
    fn write_rounds(
        &self,
        code: &mut Code<'a>,
        context: Context<'a, '_>,
        [before, wide, done]: [Label; 3],
    ) -> Vec<Exp<'a>> {
        let (trees, word, size) = (context.trees, context.target.word, i64::from(self.element.bytes()));
        let mut skipped = trees.constant(word, 0);
        if let Some(value) = self.aligning_value(context) {
            let to = self.first_address(trees, self.to);
            code.body.blocks[before].push(Stmt::Store(to, value, Access::PLAIN));
            skipped = trees.with_constant(BinaryOp::DivU, trees.with_constant(BinaryOp::And, to, size), size);
        }
        // Gives a counter's values at the start of a round and at its end.
        let mut stepped = |first: Exp<'a>, step: i64| {
            let head = trees.with_constant(BinaryOp::Mul, trees.resize(skipped, first.ty), step);
            let (first, var) =
                (code.computed_in(trees, before, trees.binary(BinaryOp::Add, first, head)), code.vars.push(first.ty));
            let next =
                code.computed_in(trees, wide, trees.plus(trees.var(first.ty, var), step.wrapping_mul(self.round)));
            code.body.blocks[wide].phis.push(Phi { var, inputs: vec![(before, first), (wide, next)] });
            (trees.var(first.ty, var), next)
        };
        let (starts, mut ends): (Vec<_>, Vec<_>) = self.counters.iter().map(|it| stepped(it.first, it.step)).unzip();
        let spare = stepped(trees.plus(trees.resize(self.countdown.first, word), -self.round), -1).1;
        let source = match self.source {
            Source::Value(value) => Source::Value(code.computed_in(trees, before, repeated(trees, value, word))),
            memory => memory,
        };
        for offset in (0..self.round * size).step_by(word.bytes() as usize) {
            let address = |Cursor(index, distance)| trees.plus(starts[index], distance + offset);
            let value = match source {
                Source::Value(value) => value,
                Source::Memory(from) => code.computed_in(trees, wide, trees.load(word, address(from), Access::PLAIN)),
            };
            code.body.blocks[wide].push(Stmt::Store(address(self.to), value, Access::PLAIN));
        }
        code.body.blocks[before].exit.statement = Stmt::Jump(wide);
        code.body.blocks[wide].exit.statement = Stmt::Branch(trees.test(Relation::GeS, spare, 0), wide, done);
        ends.push(code.computed_in(trees, done, trees.resize(trees.plus(spare, self.round), self.countdown.first.ty)));
        ends
    }
}

/// The value as many times over as it takes to fill the type.
fn repeated<'a>(trees: Trees<'a>, value: Exp<'a>, ty: Ty) -> Exp<'a> {
    match Ty::integer(2 * value.ty.bytes()).filter(|_| value.ty != ty) {
        Some(double) => {
            let low = trees.resize(value, double);
            let high = trees.with_constant(BinaryOp::Shl, low, value.ty.bits().into());
            repeated(trees, trees.binary(BinaryOp::Or, high, low), ty)
        }
        None => value,
    }
}
