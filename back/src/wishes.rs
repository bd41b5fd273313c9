//! Adds up what the steps wish of the allocator, and makes variables of the constants that a register would serve.

use crate::dominators::Dominators;
use crate::m68k::{Appraiser, Loss, Wish};
use crate::routine::{Origin, Placed, Routine, Variable};
use crate::step::Step;
use cc68k_middle::tree::{Exp, ExpKind, Trees};
use cc68k_middle::unit::{Label, Name, Var};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The cycles of putting a constant in a register.
const LOADING: f32 = 12.0;
/// A constant is hoisted no further once setting it costs this share of its gain.
const NEGLIGIBLE: f32 = 0.05;
const FURTHEST_HOIST: usize = 200;
/// Addresses this near each other share a register: an indexed mode reaches no further.
const NEIGHBOURHOOD: i32 = 128;

/// The stream that the appraiser writes to.
#[derive(Default)]
pub(crate) struct Wishes<'a>(Vec<Wish<'a>>);

impl<'a> Wishes<'a> {
    pub fn push(&mut self, wish: Wish<'a>, _rule: &str) {
        self.0.push(wish);
    }
}

#[derive(Clone, Default)]
pub(crate) struct Appraisal {
    /// The cycles that a register of each bank saves.
    pub gains: [f32; 2],
    /// Variables that it would share a register with, and the weight of the move that this saves.
    pub partners: SmallVec<[(Var, f32); 2]>,
}

impl Appraisal {
    fn add(&mut self, loss: Loss, weight: f32) {
        self.gains[0] += f32::from(loss.memory - loss.data) * weight;
        self.gains[1] += f32::from(loss.memory - loss.address) * weight;
    }

    pub fn best_gain(&self) -> f32 {
        self.gains[0].max(self.gains[1])
    }
}

/// A constant in one loop, or outside all loops.
struct Candidate<'a> {
    region: Option<Label>,
    constant: Exp<'a>,
    appraisal: Appraisal,
    users: Vec<(Label, usize)>,
}

pub(crate) fn appraise<'a>(
    routine: &mut Routine<'a>,
    trees: Trees<'a>,
    keeps_constants: bool,
) -> IndexVec<Var, Appraisal> {
    let mut appraisals = index_vec![Appraisal::default(); routine.variables.all.len()];
    let mut candidates: Vec<Candidate> = Vec::new();
    let mut numbers: FxHashMap<(Option<Label>, Option<Name>, i64), usize> = FxHashMap::default();
    let mut appraiser = Appraiser::new(Wishes::default());
    for (label, block) in routine.blocks.iter_enumerated() {
        for (index, placed) in block.steps.iter().enumerate() {
            appraiser.step(placed.step);
            for wish in appraiser.wishes.0.drain(..) {
                match wish {
                    Wish::Price(var, loss) => appraisals[var].add(loss, block.weight),
                    Wish::Together(one, other) if one == other => {}
                    Wish::Together(one, other) => {
                        appraisals[one].partners.push((other, block.weight));
                        appraisals[other].partners.push((one, block.weight));
                    }
                    Wish::Resident(..) if !keeps_constants => {}
                    Wish::Resident(constant, loss) => {
                        let region = block.loop_header;
                        let key = match constant.kind {
                            ExpKind::Global(name, offset) => {
                                (region, Some(name), offset.div_euclid(NEIGHBOURHOOD).into())
                            }
                            ExpKind::Const(value) => (region, None, value),
                            _ => continue,
                        };
                        let number = *numbers.entry(key).or_insert(candidates.len());
                        if number == candidates.len() {
                            candidates.push(Candidate {
                                region,
                                constant,
                                appraisal: Appraisal::default(),
                                users: Vec::new(),
                            });
                        }
                        let candidate = &mut candidates[number];
                        candidate.appraisal.add(loss, block.weight);
                        candidate.users.push((label, index));
                        candidate.constant = more_general(candidate.constant, constant);
                    }
                }
            }
        }
    }
    // A parameter is fetched for nothing if it stays on the stack.
    for (variable, appraisal) in routine.variables.all.iter().zip(&mut appraisals) {
        if let Origin::Argument(_) = variable.origin {
            appraisal.gains = appraisal.gains.map(|gain| gain - 4.0 - 4.0 * (variable.ty.bytes().max(2) + 2) as f32);
        }
    }
    add_residents(routine, trees, candidates, &mut appraisals);
    appraisals
}

/// For a processor whose registers are all alike, and whose instructions take no operand from memory.
pub(crate) fn appraise_evenly(routine: &Routine) -> IndexVec<Var, Appraisal> {
    let mut appraisals = index_vec![Appraisal::default(); routine.variables.all.len()];
    for (step, weight) in routine.blocks.iter().flat_map(|it| it.steps.iter().map(|placed| (placed.step, it.weight))) {
        let mut price = |var: Var| appraisals[var].add(Loss { data: 0, address: 0, memory: 4 }, weight);
        step.uses(&mut price);
        step.definitions().iter().copied().for_each(price);
        if let Step::Assign(place, value) = step
            && let (ExpKind::Var(one), ExpKind::Var(other)) = (place.kind, value.kind)
        {
            appraisals[one].partners.push((other, weight));
            appraisals[other].partners.push((one, weight));
        }
    }
    appraisals
}

/// A wider constant serves as a narrower one, and a lower address as a base for a higher one.
fn more_general<'a>(one: Exp<'a>, other: Exp<'a>) -> Exp<'a> {
    match (one.kind, other.kind) {
        (ExpKind::Global(_, first), ExpKind::Global(_, second)) if second < first => other,
        _ if other.ty.bits() > one.ty.bits() => other,
        _ => one,
    }
}

/// Each constant is set in a block that dominates its users: the nearest that runs seldom enough.
fn add_residents<'a>(
    routine: &mut Routine<'a>,
    trees: Trees<'a>,
    mut candidates: Vec<Candidate<'a>>,
    appraisals: &mut IndexVec<Var, Appraisal>,
) {
    candidates.retain(|candidate| candidate.region.is_some() || candidate.users.len() > 1);
    if candidates.is_empty() {
        return;
    }
    let dominators = Dominators::new(routine);
    let mut loads: Vec<(Label, usize, Step)> = Vec::new();
    for Candidate { constant, mut appraisal, users, .. } in candidates {
        let Some(nearest) = dominators.common(users.iter().map(|user| user.0)) else { continue };
        let cost = |label: Label| LOADING * routine.blocks[label].weight;
        let is_as_early = |&label: &Label| routine.blocks[label].is_early == routine.blocks[nearest].is_early;
        let is_better = |best, other| cost(best) > NEGLIGIBLE * appraisal.best_gain() && cost(other) < 0.7 * cost(best);
        let choices = dominators.upwards(nearest).take_while(is_as_early).take(FURTHEST_HOIST);
        let label = choices.fold(nearest, |best, other| if is_better(best, other) { other } else { best });
        appraisal.gains = appraisal.gains.map(|gain| gain - cost(label));
        if appraisal.best_gain() > 0.0 {
            let var = routine.variables.all.push(Variable { ty: constant.ty, origin: Origin::Constant(constant) });
            appraisals.push(appraisal);
            let index =
                users.iter().find(|user| user.0 == label).map_or(routine.blocks[label].steps.len() - 1, |user| user.1);
            loads.push((label, index, Step::Assign(trees.exp(constant.ty, ExpKind::Var(var)), constant)));
            users.into_iter().for_each(|(label, index)| routine.blocks[label].steps[index].residents.push(var));
        }
    }
    loads.sort_by_key(|&(label, index, _)| std::cmp::Reverse((label, index)));
    for (label, index, step) in loads {
        let steps = &mut routine.blocks[label].steps;
        steps.insert(index, Placed::new(step, steps[index].at, steps[index].stacked));
    }
}
