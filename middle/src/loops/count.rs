//! Works out how often a loop turns, and makes it count that down to -1, which many processors do in one instruction.

use super::Loops;
use super::induction::Turns;
use crate::analysis::facts::{Facts, Interval};
use crate::analysis::knowledge::{Knowledge, condition};
use crate::analysis::nest::Loop;
use crate::analysis::ranges::Ranges;
use crate::analysis::size;
use crate::arithmetic::log2;
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Phi;
use crate::tree::{BinaryOp, Conversion, Exp, ExpKind, ExpNode, Relation, Stmt, Trees, Ty};
use crate::unit::{Label, Var};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// How many branches above a loop are read to show that it starts inside its bounds.
const GUARDS: usize = 24;

/// The test at the bottom of a loop: it goes round again as long as `relation` holds between a counter and `limit`.
struct Bound<'a> {
    relation: Relation,
    /// The counter one step before its first test.
    before: Exp<'a>,
    step: i64,
    limit: Exp<'a>,
    tested: Var,
    exit: Label,
    /// Nothing else ends the loop, and nothing that it does can be seen, so C lets a compiler assume that this test does.
    must_end: bool,
}

impl<'a> Bound<'a> {
    fn of(code: &Code<'a>, trees: Trees<'a>, loops: &Loops, each: &Loop, turns: &Turns<'a, '_>) -> Option<Self> {
        let latch = Some(each.latches[0]).filter(|&latch| loops.runs_each_turn(each, latch))?;
        let (relation, a, b) = condition(code.body.blocks[latch].exit.statement, each.header)?;
        let (relation, counter, limit) =
            if turns.is_invariant(b) { (relation, a, b) } else { (relation.swapped(), b, a) };
        let exit = code.body.blocks[latch].successors().into_iter().find(|&to| !each.contains(to))?;
        let progression = turns.of(counter).filter(|_| turns.is_invariant(limit) && Facts::describe(limit.ty))?;
        let step = progression.step.as_constant().filter(|&step| step != 0)?;
        let can_be_seen =
            |statement: &Stmt| matches!(statement, Stmt::Call(_) | Stmt::Assembly(_)) || statement.is_volatile();
        let must_end =
            limit.ty == Ty::I32 && each.exits(&code.body).len() == 1 && !each.statements(&code.body).any(can_be_seen);
        Some(Bound {
            must_end,
            relation,
            before: trees.plus(progression.first, -step),
            step,
            limit,
            tested: counter.as_var()?,
            exit,
        })
    }

    /// How often the loop goes back to its top, as an unsigned number. `known` holds at its start.
    fn repeats(&self, trees: Trees<'a>, known: &Knowledge<'a, '_>) -> Option<Exp<'a>> {
        use Relation::{GeS, GeU, GtS, GtU, LeS, LeU, LtS, LtU, Ne};
        let (ty, stride, rises) = (self.limit.ty, self.step.abs(), self.step > 0);
        let (low, high) = if rises { (self.before, self.limit) } else { (self.limit, self.before) };
        let distance = trees.binary(BinaryOp::Sub, high, low);
        let is_inclusive = match (self.relation, rises) {
            (Ne, _) => {
                let divides = distance.as_constant().map_or_else(
                    || log2(ty, stride).is_some_and(|zeros| self.must_end || known.facts(distance).zeros() >= zeros),
                    |distance| distance != 0 && ty.unsigned(distance) % stride as u64 == 0,
                );
                if !divides {
                    return None;
                }
                false
            }
            (LtS | LtU, true) | (GtS | GtU, false) => false,
            (LeS | LeU, true) | (GeS | GeU, false) => true,
            _ => return None,
        };
        if self.relation != Ne && !(self.starts_inside(trees, known) && self.cannot_wrap(known, is_inclusive)) {
            return None;
        }
        let span = trees.plus(distance, if is_inclusive { 0 } else { -1 });
        (span.as_constant().is_some() || log2(ty, stride).is_some())
            .then(|| trees.with_constant(BinaryOp::DivU, span, stride))
    }

    fn starts_inside(&self, trees: Trees<'a>, known: &Knowledge<'a, '_>) -> bool {
        let (a, b) = (self.before, self.limit);
        let folded = trees.folded(ExpNode::new(Ty::I8, ExpKind::Compare(self.relation, a, b)));
        folded.as_constant() == Some(1)
            || known.decide(self.relation, a, known.facts(a), b, known.facts(b)) == Some(true)
    }

    /// Whether the step from the last value inside the bounds stays within the type.
    fn cannot_wrap(&self, known: &Knowledge<'a, '_>, is_inclusive: bool) -> bool {
        let overshoot = self.step - if is_inclusive { 0 } else { self.step.signum() };
        let facts = known.facts(self.limit);
        let is_signed = self.relation.unsigned() != self.relation;
        let (limits, all) = if is_signed {
            (facts.signed, Interval::signed(facts.ty))
        } else {
            (facts.unsigned, Interval::unsigned(facts.ty))
        };
        // A counter that wraps by a power of two meets the same values again, and never fails the test.
        let would_never_end = self.must_end && log2(facts.ty, self.step.abs()).is_some();
        would_never_end
            || self.limit.is_address()
            || (limits + Interval::new(overshoot, overshoot)).is_within(all.low, all.high)
    }
}

/// Runs `ask` with what the branches above the loop have shown.
fn at_start<'a, 'g, R>(
    code: &Code<'a>,
    loops: &Loops,
    each: &Loop,
    known: &mut Knowledge<'a, 'g>,
    ask: impl FnOnce(&Knowledge<'a, 'g>) -> R,
) -> R {
    let mark = known.mark();
    let above: Vec<Label> = loops.shape.dominators(loops.preheader(each)).take(GUARDS).collect();
    for &label in above.iter().rev() {
        loops
            .shape
            .only_way_in(label)
            .into_iter()
            .for_each(|from| known.follow(code.body.blocks[from].exit.statement, label));
    }
    let answer = ask(known);
    known.forget(mark);
    answer
}

/// A counter whose range is known limits the number of turns, and so the range of the loop's other counters.
pub(crate) fn bound_counters<'a>(
    code: &Code<'a>,
    trees: Trees<'a>,
    loops: &Loops,
    ranges: &mut Ranges,
    known: &mut Knowledge<'a, '_>,
) {
    let (homes, first_new) = (code.defining_blocks(), known.first_unknown());
    known.extend_to(code);
    for each in loops.nest.loops.iter().rev() {
        for statement in code.body.blocks[loops.preheader(each)].all() {
            if matches!(*statement, Stmt::Set(var, _) if var >= first_new) {
                known.pass(statement);
            }
        }
        let turns = Turns::find(code, trees, loops, each, &homes, ranges);
        let counters: Vec<_> =
            turns.counters().filter(|counter| Facts::describe(counter.1.ty) && counter.2 != 0).collect();
        let repeats = |&(phi, _, step): &(Var, Exp, i64)| {
            let values = ranges.get(phi).filter(|_| turns.never_wraps(phi, Conversion::SignExtend))?.signed;
            Some((values.high - values.low) / step.abs())
        };
        let Some(most) = counters.iter().filter_map(repeats).min() else { continue };
        for (phi, first, step) in counters {
            let (first, way) = (known.facts(first), Interval::new(0, most) * Interval::new(step, step));
            let facts = known.of(phi).meet(Facts::modular(first.ty, first.signed + way, first.unsigned + way));
            ranges.insert(phi, facts.with_zeros(first.zeros().min(step.trailing_zeros().into())));
            known.set(phi, facts);
        }
    }
}

/// `known` has the facts of the variables that the function had before strength reduction.
pub(crate) fn count_down<'a>(
    code: &mut Code<'a>,
    context: Context<'a, '_>,
    loops: &Loops,
    ranges: &Ranges,
    known: &mut Knowledge<'a, '_>,
) {
    let (trees, homes, uses) = (context.trees, code.defining_blocks(), code.use_counts());
    let (weights, mut derived) = (use_weights(code), FxHashMap::default());
    known.extend_to(code);
    for each in &loops.nest.loops {
        let turns = Turns::find(code, trees, loops, each, &homes, ranges);
        let Some(bound) = Bound::of(code, trees, loops, each, &turns) else { continue };
        let repeats = at_start(code, loops, each, known, |known| {
            let repeats = bound.repeats(trees, known)?;
            Some((repeats, bound.most_repeats(known, repeats) <= context.target.fast.mask() as i64))
        });
        let Some((repeats, is_short)) = repeats else { continue };
        // The phi, its step and the test are then all that mention the counter.
        let next = |phi: Var| {
            code.body.blocks[each.header].phis.iter().find(|other| other.var == phi)?.input(each.latches[0])?.as_var()
        };
        let frees_counter =
            turns.counter_of(bound.tested).is_some_and(|phi| next(phi).is_some_and(|next| uses[phi] + uses[next] == 3));
        // Another counter that ends at zero needs no comparison either.
        let ends_at_zero = |&(phi, first, step): &(Var, Exp<'a>, i64)| {
            let left = || known.simplified(trees.binary(BinaryOp::Sub, first, trees.plus(repeats, 1)));
            step == -1
                && first.ty == repeats.ty
                && turns.counter_of(bound.tested) != Some(phi)
                && left().as_constant() == Some(0)
        };
        if let Some(other) = turns.counters().find(ends_at_zero).and_then(|it| next(it.0)).filter(|_| frees_counter) {
            let test = trees.test(Relation::Ne, trees.var(repeats.ty, other), 0);
            close_with(code, each, test, bound.exit);
            continue;
        }
        let has_calls = each.statements(&code.body).any(|statement| matches!(statement, Stmt::Call(_)));
        let is_cheap = is_short
            && each.is_innermost
            && !has_calls
            && context.wants_speed()
            && size::of_blocks(each.blocks.iter().map(|&label| &code.body.blocks[label])) < 24;
        let has_test_of_its_own = bound.limit.as_constant() != Some(0);
        let rare = turns
            .counter_of(bound.tested)
            .filter(|_| !frees_counter && bound.step.abs() == 1 && each.is_innermost && context.wants_speed());
        let rare = rare
            .and_then(|phi| Some((phi, next(phi)?)))
            .filter(|&(phi, next)| is_rarely_used(code, each, phi, next, &weights));
        if let Some((phi, next)) = rare.filter(|_| !has_calls && has_test_of_its_own && repeats.ty == Ty::I32) {
            let first = turns.progression(phi).map(|progression| progression.first);
            let last = first
                .map(|first| trees.binary(if bound.step > 0 { BinaryOp::Add } else { BinaryOp::Sub }, first, repeats));
            let Some(last) = last.map(|last| code.computed_in(trees, loops.preheader(each), last)) else { continue };
            let left = add_counter(
                code,
                trees,
                loops,
                each,
                if is_short { trees.resize(repeats, context.target.fast) } else { repeats },
                bound.exit,
            );
            let value = trees.binary(
                if bound.step > 0 { BinaryOp::Sub } else { BinaryOp::Add },
                last,
                trees.resize(left, last.ty),
            );
            derived.extend([(phi, value), (next, trees.plus(value, bound.step))]);
            known.extend_to(code);
        } else if frees_counter && (is_short || context.wants_speed() && each.is_innermost)
            || is_cheap && has_test_of_its_own
        {
            let repeats = if is_short { trees.resize(repeats, context.target.fast) } else { repeats };
            add_counter(code, trees, loops, each, repeats, bound.exit);
            known.extend_to(code);
        }
    }
    compute_where_used(code, trees, &derived);
}

/// How often each variable is read.
fn use_weights(code: &Code) -> IndexVec<Var, f32> {
    let mut weights: IndexVec<Var, f32> = index_vec![0.0; code.vars.len()];
    for block in &code.body.blocks {
        for &(from, input) in block.phis.iter().flat_map(|phi| &phi.inputs) {
            let before = &code.body.blocks[from];
            input.vars(|var| weights[var] += block.frequency.min(before.frequency / before.successors().len() as f32));
        }
        block.all().for_each(|statement| statement.uses(|var| weights[var] += block.frequency));
    }
    weights
}

/// Whether few turns need the counter for more than counting, as in a search that returns the index.
fn is_rarely_used(code: &Code, each: &Loop, phi: Var, next: Var, weights: &IndexVec<Var, f32>) -> bool {
    let (turns, ends) = (code.body.blocks[each.header].frequency, code.body.blocks[each.latches[0]].frequency);
    // The step and the test run at the end of each turn, and the way back is one of two.
    weights[phi] + weights[next] - 2.5 * ends < 0.3 * turns
}

/// Replaces each of the variables with its tree. One for a phi is computed on the edge.
fn compute_where_used<'a>(code: &mut Code<'a>, trees: Trees<'a>, values: &FxHashMap<Var, Exp<'a>>) {
    for label in code.body.blocks.indices().filter(|_| !values.is_empty()) {
        let phis = code.body.blocks[label].phis.iter().filter(|phi| !values.contains_key(&phi.var));
        let inputs = phis
            .flat_map(|phi| &phi.inputs)
            .filter(|input| input.1.as_var().is_some_and(|var| values.contains_key(&var)));
        for from in inputs.map(|input| input.0).collect::<BTreeSet<Label>>() {
            code.body.split_edge(trees, from, label);
        }
    }
    if !values.is_empty() {
        code.body.substitute(trees, |node| values.get(&node.as_var()?).copied());
    }
}

impl<'a> Bound<'a> {
    fn most_repeats(&self, known: &Knowledge<'a, '_>, repeats: Exp<'a>) -> i64 {
        let (before, limit) = (known.facts(self.before), known.facts(self.limit));
        let is_signed = self.relation.unsigned() != self.relation;
        let distance = if is_signed { limit.signed - before.signed } else { limit.unsigned - before.unsigned };
        let farthest = if self.step > 0 { distance.high } else { -distance.low };
        let simplified = known.facts(known.simplified(repeats)).unsigned.high;
        if self.relation == Relation::Ne { simplified } else { simplified.min(farthest / self.step.abs()) }
    }
}

fn add_counter<'a>(
    code: &mut Code<'a>,
    trees: Trees<'a>,
    loops: &Loops,
    each: &Loop,
    repeats: Exp<'a>,
    exit: Label,
) -> Exp<'a> {
    let (preheader, latch, var) = (loops.preheader(each), each.latches[0], code.vars.push(repeats.ty));
    let first = code.computed_in(trees, preheader, repeats);
    let next = code.computed_in(trees, latch, trees.plus(trees.var(repeats.ty, var), -1));
    code.body.blocks[each.header].phis.push(Phi { var, inputs: vec![(preheader, first), (latch, next)] });
    close_with(code, each, trees.test(Relation::Ne, next, -1), exit);
    trees.var(repeats.ty, var)
}

fn close_with<'a>(code: &mut Code<'a>, each: &Loop, goes_on: Exp<'a>, exit: Label) {
    let latch = &mut code.body.blocks[each.latches[0]];
    (latch.expected, latch.exit.statement) = (None, Stmt::Branch(goes_on, each.header, exit));
}
