//! Strength reduction. A value that moves by a fixed step at each turn (`spec/opt/induction.ag`) gets a variable of its
//! own, if stepping that is cheaper than computing it.

use super::Loops;
use crate::analysis::facts::Interval;
use crate::analysis::nest::Loop;
use crate::analysis::ranges::Ranges;
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Phi;
use crate::rules::induction::{Inducer, Progression};
use crate::tree::{BinaryOp, Conversion, Exp, ExpKind, Stmt, Trees, Ty};
use crate::unit::{Label, Var};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

/// A progression that costs more than this has grown out of many others, and is not followed further.
const DEAREST: u32 = 400;
/// The cycles that it takes to step a variable.
const STEP: f32 = 8.0;

/// The progressions of one loop.
pub struct Turns<'a, 'g> {
    trees: Trees<'a>,
    each: &'g Loop,
    homes: &'g IndexVec<Var, Label>,
    ranges: &'g Ranges,
    progressions: FxHashMap<Var, Progression<'a>>,
    /// The phis that are stepped, and their values for the next turn, each with its phi.
    counters: FxHashMap<Var, Var>,
}

impl<'a, 'g> Turns<'a, 'g> {
    pub(super) fn find(
        code: &Code<'a>,
        trees: Trees<'a>,
        loops: &Loops,
        each: &'g Loop,
        homes: &'g IndexVec<Var, Label>,
        ranges: &'g Ranges,
    ) -> Self {
        let mut turns =
            Turns { trees, each, homes, ranges, progressions: FxHashMap::default(), counters: FxHashMap::default() };
        for phi in &code.body.blocks[each.header].phis {
            turns.add_counter(code, phi, loops.preheader(each));
        }
        for statement in each.statements(&code.body) {
            if let Stmt::Set(var, e) = *statement
                && !turns.counters.is_empty()
                && !turns.is_invariant(e)
                && let Some(progression) = turns.of(e).filter(|progression| progression.cost <= DEAREST)
            {
                turns.progressions.insert(var, progression);
            }
        }
        turns
    }

    fn add_counter(&mut self, code: &Code<'a>, phi: &Phi<'a>, preheader: Label) -> Option<()> {
        let (first, next) = (phi.input(preheader)?, phi.input(self.each.latches[0])?.as_var()?);
        let definition = code.body.blocks[self.homes[next]].all().find_map(|statement| match *statement {
            Stmt::Set(var, e) if var == next => Some(e.kind),
            _ => None,
        });
        let step = match definition? {
            ExpKind::Binary(BinaryOp::Add, a, step) if a.as_var() == Some(phi.var) => step,
            ExpKind::Binary(BinaryOp::Add, step, b) if b.as_var() == Some(phi.var) => step,
            _ => return None,
        };
        self.is_invariant(step).then(|| {
            self.progressions.insert(phi.var, Progression { first, step, cost: 0 });
            self.counters.extend([(phi.var, phi.var), (next, phi.var)]);
        })
    }

    pub(super) fn of(&self, e: Exp<'a>) -> Option<Progression<'a>> {
        Inducer::new(self.trees, self).progression(e)
    }

    /// The phis that move by a constant, each with its first value and its step.
    pub(super) fn counters(&self) -> impl Iterator<Item = (Var, Exp<'a>, i64)> {
        let phis = self.counters.iter().filter(|(var, phi)| var == phi).map(|(&phi, _)| (phi, self.progressions[&phi]));
        phis.filter_map(|(phi, progression)| Some((phi, progression.first, progression.step.as_constant()?)))
    }

    pub(super) fn counter_of(&self, var: Var) -> Option<Var> {
        self.counters.get(&var).copied()
    }

    pub(crate) fn is_invariant(&self, e: Exp<'a>) -> bool {
        !e.any(|node| match node.kind {
            ExpKind::Var(var) => self.homes.get(var).is_none_or(|&home| self.each.contains(home)),
            // These may trap, and the first value is computed even if the loop never wants it.
            ExpKind::Binary(op, ..) => !matches!(op, BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Shl),
            ExpKind::Load(..) => true,
            _ => false,
        })
    }

    pub(crate) fn progression(&self, var: Var) -> Option<Progression<'a>> {
        self.progressions.get(&var).copied()
    }

    /// Whether no step takes the counter over the edge of the numbers that the extension reads it as.
    pub(crate) fn never_wraps(&self, var: Var, how: Conversion) -> bool {
        let facts_and_step = |phi: Var| Some((self.ranges.get(phi)?, self.progressions[&phi].step.as_constant()?));
        self.counter_of(var).and_then(facts_and_step).is_some_and(|(facts, step)| {
            let is_signed = how == Conversion::SignExtend;
            let (values, all) = if is_signed {
                (facts.signed, Interval::signed(facts.ty))
            } else {
                (facts.unsigned, Interval::unsigned(facts.ty))
            };
            (values + Interval::new(step, step)).is_within(all.low, all.high)
        })
    }
}

/// Variables whose progressions differ by a constant at most, so that one new variable can serve them all.
struct Family<'a> {
    first: Exp<'a>,
    step: Exp<'a>,
    /// Each with its distance from `first`.
    members: Vec<(Var, i64)>,
    /// The distance and the type of each access at every turn.
    accesses: Vec<(i64, Ty)>,
    is_address: bool,
    /// Cycles for each turn.
    saving: f32,
}

impl Family<'_> {
    /// The distance from `first` at which the variable's step is free: just after an access, or just before it.
    fn free_bias(&self) -> Option<i64> {
        let step = self.step.as_constant()?;
        let (low, high) = (
            self.accesses.iter().map(|access| access.0).min()?,
            self.accesses.iter().map(|&(at, ty)| at + i64::from(ty.bytes())).max()?,
        );
        let covers_step = |from: i64| {
            let next = |&at: &i64| {
                self.accesses.iter().find(|access| access.0 == at).map(|access| at + i64::from(access.1.bytes()))
            };
            std::iter::successors(Some(from), next).any(|at| at == from + step.abs())
        };
        if step > 0 { covers_step(low).then_some(low) } else { covers_step(high + step).then_some(high) }
    }
}

pub(crate) fn reduce<'a>(code: &mut Code<'a>, context: Context<'a, '_>, loops: &Loops, ranges: &Ranges) {
    let mut homes = code.defining_blocks();
    for each in &loops.nest.loops {
        let turns = Turns::find(code, context.trees, loops, each, &homes, ranges);
        let mut families = families(code, context, loops, each, &turns);
        let gain = |family: &Family| family.saving - if family.free_bias().is_some() { 0.0 } else { STEP };
        families.sort_by(|a, b| gain(b).total_cmp(&gain(a)));
        // The variable of an outer loop is likely to live in the frame, and so is one more than the registers hold.
        let has_calls = each.statements(&code.body).any(|statement| matches!(statement, Stmt::Call(_)));
        let mut room =
            if each.is_innermost { context.target.registers as usize / if has_calls { 5 } else { 3 } + 1 } else { 0 };
        // Only a loop whose counters move by constants can count down instead.
        let may_count_down = turns.counters.values().all(|phi| turns.progressions[phi].step.as_constant().is_some());
        let counters_die = may_count_down && families.iter().all(|family| family.is_address) && families.len() <= room;
        for family in families {
            let least = if room == 0 {
                24.0
            } else if counters_die && context.wants_speed() {
                -2.0
            } else {
                2.0
            };
            if gain(&family) > least {
                room = room.saturating_sub(1);
                add_variable(code, context.trees, loops, each, &family, &mut homes);
            }
        }
    }
}

fn families<'a>(
    code: &Code<'a>,
    context: Context<'a, '_>,
    loops: &Loops,
    each: &Loop,
    turns: &Turns<'a, '_>,
) -> Vec<Family<'a>> {
    let (trees, mut families, mut counter_uses) = (context.trees, Vec::<Family>::new(), 0);
    let turn = code.body.blocks[each.header].frequency;
    let mut note = |var: Var, access: Option<(i64, Ty)>, label: Label| {
        counter_uses += u32::from(turns.counter_of(var).is_some());
        let Some(progression) =
            turns.progression(var).filter(|_| turns.counter_of(var).is_none_or(|phi| phi == var && access.is_some()))
        else {
            return;
        };
        let ((first, distance), step) = (split_constant(trees, progression.first), progression.step);
        let index =
            families.iter().position(|family| family.first == first && family.step == step).unwrap_or_else(|| {
                families.push(Family {
                    first,
                    step,
                    members: Vec::new(),
                    accesses: Vec::new(),
                    is_address: false,
                    saving: 0.0,
                });
                families.len() - 1
            });
        let family = &mut families[index];
        if !family.members.contains(&(var, distance)) {
            family.members.push((var, distance));
            family.saving += if progression.cost == 0 { STEP } else { 0.0 };
            family.saving += progression.cost as f32 * code.body.blocks[turns.homes[var]].frequency.min(turn) / turn;
        }
        family.is_address |= access.is_some();
        family
            .accesses
            .extend(access.filter(|_| loops.runs_each_turn(each, label)).map(|(offset, ty)| (distance + offset, ty)));
    };
    for &label in &each.blocks {
        let block = &code.body.blocks[label];
        block.phis.iter().flat_map(|phi| &phi.inputs).for_each(|input| input.1.vars(|var| note(var, None, label)));
        for statement in block.all() {
            if matches!(*statement, Stmt::Set(var, _) if turns.progression(var).is_some()) {
                continue;
            }
            statement.uses(|var| note(var, None, label));
            statement.accesses(|address, ty| {
                address.var_and_offset().into_iter().for_each(|(var, offset)| note(var, Some((offset, ty)), label))
            });
        }
    }
    // A counter plus a constant is no cheaper as a variable of its own, unless it takes the counter's place. The counter is
    // then used only by its phi and by the test, and the loop can count down instead.
    let is_slight = |family: &Family| !family.is_address && family.saving <= 2.0 * STEP;
    let mut is_tested = false;
    code.body.blocks[each.latches[0]].exit.statement.uses(|var| is_tested |= turns.counter_of(var).is_some());
    let frees_counter = is_tested && counter_uses == 2 && each.is_innermost && context.wants_speed();
    match &mut families.iter_mut().filter(|family| is_slight(family)).collect::<Vec<_>>()[..] {
        [only] if frees_counter && only.saving > STEP / 2.0 => only.saving += STEP,
        _ => families.retain(|family| !is_slight(family)),
    }
    // A pointer that is stepped already is replaced only to bring its accesses in step with it, as in `*++p`.
    families.retain(|family| {
        let counter = family.members.iter().find(|member| turns.counter_of(member.0).is_some());
        counter.is_none_or(|&(_, distance)| {
            family.members.len() == 1 && family.free_bias().is_some_and(|bias| bias != distance)
        })
    });
    families
}

pub(super) fn split_constant<'a>(trees: Trees<'a>, e: Exp<'a>) -> (Exp<'a>, i64) {
    match e.kind {
        ExpKind::Global(name, offset) if offset.abs() < 1 << 14 => {
            (trees.exp(e.ty, ExpKind::Global(name, 0)), offset.into())
        }
        _ => e.base_and_offset(),
    }
}

fn add_variable<'a>(
    code: &mut Code<'a>,
    trees: Trees<'a>,
    loops: &Loops,
    each: &Loop,
    family: &Family<'a>,
    homes: &mut IndexVec<Var, Label>,
) {
    let (preheader, latch, ty) = (loops.preheader(each), each.latches[0], family.first.ty);
    let bias = family.free_bias().or(family.accesses.first().map(|access| access.0)).unwrap_or(family.members[0].1);
    let bias = if family.step.as_constant().is_some_and(|step| step.abs() <= 4) || family.free_bias().is_some() {
        bias
    } else {
        family.members[0].1
    };
    let first = code.computed_in(trees, preheader, trees.plus(family.first, bias));
    let step = code.computed_in(trees, preheader, family.step);
    homes.resize(code.vars.len(), preheader);
    let var = code.vars.push(ty);
    let next = code.computed_in(trees, latch, trees.binary(BinaryOp::Add, trees.var(ty, var), step));
    homes.push(each.header);
    homes.resize(code.vars.len(), latch);
    code.body.blocks[each.header].phis.push(Phi { var, inputs: vec![(preheader, first), (latch, next)] });
    for &(member, distance) in &family.members {
        let header = &mut code.body.blocks[each.header];
        if header.phis.extract_if(.., |phi| phi.var == member).count() > 0 {
            header.prepend([Stmt::Set(member, first)]);
        }
        for statement in code.body.blocks[homes[member]].all_mut() {
            if matches!(*statement, Stmt::Set(defined, _) if defined == member) {
                *statement = Stmt::Set(member, trees.plus(trees.var(ty, var), distance - bias));
            }
        }
    }
}
