//! Finds facts that hold for the phis of loops at every turn.
//!
//! Each round walks the function with a guess for those phis. A guess that the loop's own values break is widened, until
//! all hold. One more round then sharpens them.

use super::facts::{Facts, Interval};
use super::knowledge::{Knowledge, condition};
use super::shape::Shape;
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Phi;
use crate::tree::{Relation, Ty};
use crate::unit::{Label, Var};
use rustc_hash::FxHashMap;

/// After this many rounds, a guess that still fails is given up.
const PATIENCE: u32 = 6;

/// The facts of the phis that take a value from further down.
#[derive(Default)]
pub(crate) struct Ranges(FxHashMap<Var, Facts>);

impl Ranges {
    pub fn get(&self, var: Var) -> Option<Facts> {
        self.0.get(&var).copied()
    }

    pub fn insert(&mut self, var: Var, facts: Facts) {
        self.0.insert(var, facts);
    }

    /// `narrow` is a new phi that holds the low part of `wide`.
    pub fn narrow(&mut self, wide: Var, narrow: Var, ty: Ty) {
        if let Some(facts) = self.get(wide) {
            self.insert(narrow, Facts::modular(ty, facts.signed, facts.unsigned));
        }
    }
}

#[derive(Clone, Copy)]
struct Guess {
    facts: Facts,
    /// What the test that closes the loop allows.
    limit: Option<Facts>,
    failures: u32,
}

struct Search<'c, 'a, 'g> {
    code: &'c Code<'a>,
    shape: &'c Shape,
    known: Knowledge<'a, 'g>,
    guesses: FxHashMap<Var, Guess>,
    /// The values that have reached each phi in this round.
    incoming: FxHashMap<Var, Facts>,
}

/// Also returns the facts of every other variable, as they are where it is defined.
pub(crate) fn find<'a, 'g>(code: &Code<'a>, shape: &Shape, context: Context<'a, 'g>) -> (Ranges, Knowledge<'a, 'g>) {
    let known = Knowledge::new(code, context);
    let mut search = Search { code, shape, known, guesses: FxHashMap::default(), incoming: FxHashMap::default() };
    for round in 0.. {
        search.walk();
        if !search.widen(round >= PATIENCE) {
            break;
        }
    }
    search.guesses.iter_mut().for_each(|(var, guess)| guess.facts = search.incoming[var]);
    search.walk();
    let ranges = search.guesses.keys().map(|&var| (var, search.incoming[&var])).collect();
    search.known.leave();
    (Ranges(ranges), search.known)
}

impl<'a> Search<'_, 'a, '_> {
    fn walk(&mut self) {
        self.incoming.clear();
        let graph = &self.code.body;
        for &label in &self.shape.preorder {
            let block = &graph.blocks[label];
            self.known.enter(graph, self.shape, label);
            let is_reentered = self.shape.predecessors[label].last().is_some_and(|&last| last >= label);
            for phi in block.phis.iter().filter(|phi| Facts::describe(self.code.vars[phi.var])) {
                let mut facts = self.incoming[&phi.var];
                if is_reentered {
                    let guess = self.guesses.entry(phi.var).or_insert(Guess { facts, limit: None, failures: 0 });
                    guess.facts = guess.facts.join(facts);
                    facts = guess.facts;
                }
                self.known.set(phi.var, facts);
            }
            block.all().for_each(|statement| self.known.pass(statement));
            for to in block.successors().into_iter().filter(|&to| !graph.blocks[to].phis.is_empty()) {
                let mark = self.known.mark();
                self.known.follow(block.exit.statement, to);
                graph.blocks[to].phis.iter().for_each(|phi| self.deliver(phi, label, to));
                self.known.forget(mark);
            }
        }
    }

    fn deliver(&mut self, phi: &Phi<'a>, from: Label, to: Label) {
        let Some(input) = phi.input(from).filter(|input| Facts::describe(input.ty)) else { return };
        let facts = self.known.facts(input);
        self.incoming.entry(phi.var).and_modify(|all| *all = all.join(facts)).or_insert(facts);
        if let Some(guess) = self.guesses.get_mut(&phi.var).filter(|_| from >= to)
            && let Some((relation, a, b)) = condition(self.code.body.blocks[from].exit.statement, to)
            && let Some((relation, bound)) =
                (a == input).then_some((relation, b)).or((b == input).then_some((relation.swapped(), a)))
        {
            let (any, bound) = (Facts::any(input.ty), self.known.facts(bound));
            let is_below = guess.facts.signed.high < bound.signed.low;
            let towards = if is_below { Relation::LtS } else { Relation::GtS };
            guess.limit = Some(any.given(if relation == Relation::Ne { towards } else { relation }, bound));
        }
    }

    /// Returns whether any guess failed.
    fn widen(&mut self, gives_up: bool) -> bool {
        let mut any_failed = false;
        for (var, guess) in &mut self.guesses {
            let (old, new) = (guess.facts, guess.facts.join(self.incoming[var]));
            if new == old {
                continue;
            }
            any_failed = true;
            guess.failures += 1;
            let (any, stage) = (Facts::any(old.ty), if gives_up { u32::MAX } else { guess.failures });
            let limit = guess.limit.unwrap_or(any);
            let signed = widened(old.signed, new.signed, limit.signed, any.signed, stage);
            let unsigned = widened(old.unsigned, new.unsigned, limit.unsigned, any.unsigned, stage);
            let ones = if gives_up { any.ones } else { any.with_zeros(new.zeros()).ones };
            guess.facts = if gives_up { any } else { Facts { signed, unsigned, ones, ..any }.meet(any).join(new) };
        }
        any_failed
    }
}

/// An end that moves goes first to the loop's limit, then halfway to the type's, where a step cannot wrap, and then all
/// the way.
fn widened(old: Interval, new: Interval, limit: Interval, all: Interval, stage: u32) -> Interval {
    let tries = |end: i64| if stage <= 2 { Some(end) } else { None };
    let lows = [tries(limit.low).filter(|&low| low > all.low), tries(0), tries(all.low / 2)];
    let highs = [tries(limit.high).filter(|&high| high < all.high), tries(all.high / 2)];
    let low = lows.into_iter().flatten().find(|&low| low <= new.low).unwrap_or(all.low);
    let high = highs.into_iter().flatten().find(|&high| high >= new.high).unwrap_or(all.high);
    Interval::new(if new.low < old.low { low } else { old.low }, if new.high > old.high { high } else { old.high })
}
