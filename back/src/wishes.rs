//! Adds up what the steps wish of the allocator, and makes variables of the constants that a register would serve.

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

/// A wider constant serves as a narrower one, and a lower address as a base for a higher one.
fn more_general<'a>(one: Exp<'a>, other: Exp<'a>) -> Exp<'a> {
    match (one.kind, other.kind) {
        (ExpKind::Global(_, first), ExpKind::Global(_, second)) if second < first => other,
        _ if other.ty.bits() > one.ty.bits() => other,
        _ => one,
    }
}

/// Each constant is set on the ways into its loop, or just before the steps that use it outside loops begin.
fn add_residents<'a>(
    routine: &mut Routine<'a>,
    trees: Trees<'a>,
    candidates: Vec<Candidate<'a>>,
    appraisals: &mut IndexVec<Var, Appraisal>,
) {
    let predecessors = routine.predecessors();
    let mut loads: Vec<(Label, usize, Step)> = Vec::new();
    let after_entry =
        routine.blocks[0].steps.iter().take_while(|placed| takes_a_parameter(routine, &placed.step)).count();
    for Candidate { region, constant, mut appraisal, users } in candidates {
        let places: Vec<(Label, usize)> = match region {
            Some(header) => {
                let entering = predecessors[header].iter().filter(|&&from| routine.blocks[from].loop_header != region);
                entering.map(|&from| (from, routine.blocks[from].steps.len() - 1)).collect()
            }
            None if users.iter().all(|user| user.0 == users[0].0) || users[0].0 == 0 => vec![users[0]],
            None => vec![(Label::new(0), after_entry)],
        };
        let cost: f32 = places.iter().map(|&(label, _)| LOADING * routine.blocks[label].weight).sum();
        appraisal.gains = appraisal.gains.map(|gain| gain - cost);
        if appraisal.best_gain() > 0.0 {
            let var = routine.variables.all.push(Variable { ty: constant.ty, origin: Origin::Constant(constant) });
            appraisals.push(appraisal);
            let load = Step::Assign(trees.exp(constant.ty, ExpKind::Var(var)), constant);
            loads.extend(places.into_iter().map(|(label, index)| (label, index, load)));
            users.into_iter().for_each(|(label, index)| routine.blocks[label].steps[index].residents.push(var));
        }
    }
    loads.sort_by_key(|&(label, index, _)| std::cmp::Reverse((label, index)));
    for (label, index, step) in loads {
        let steps = &mut routine.blocks[label].steps;
        let Placed { at, stacked, .. } = steps[index];
        steps.insert(index, Placed { step, at, stacked, residents: SmallVec::new() });
    }
}

fn takes_a_parameter(routine: &Routine, step: &Step) -> bool {
    match *step {
        Step::Assign(_, value) if let ExpKind::Var(var) = value.kind => {
            matches!(routine.variables.all[var].origin, Origin::Fixed(_))
        }
        step => matches!(step, Step::Enter(_)),
    }
}
