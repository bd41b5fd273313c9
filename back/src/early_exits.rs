//! Shrink-wrapping. A function that often returns before it does much builds its frame only on the other paths.
//!
//! The early blocks get variables of their own, which are copied where the frame is opened. So the registers that the rest
//! of the function needs are not touched before then.

use crate::ranges;
use crate::routine::{Origin, Placed, Routine, Run};
use crate::step::Step;
use cc68k_middle::tree::{ExpKind, Trees};
use cc68k_middle::unit::{Label, Var};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// Each takes a copy of the prologue.
const MOST_OPENINGS: usize = 4;
const MOST_EARLY_BLOCKS: usize = 48;
/// The steps of an exit that may be copied.
const LONGEST_EXIT: usize = 10;
/// The share of calls that must be expected to end early.
const LEAST_CHANCE: f32 = 0.1;

fn needs_frame(routine: &Routine, block: &Run) -> bool {
    let mut found = block.loop_header.is_some();
    for Placed { step, .. } in &block.steps {
        found |= matches!(step, Step::Invoke(..) | Step::Inline(..) | Step::Pop(_) | Step::Push(_) | Step::Halt);
        step.trees(|tree| {
            found |= tree.any(|node| matches!(node.kind, ExpKind::Local(slot, _) if routine.variables.slots[slot].argument_offset.is_none()));
        });
    }
    found
}

fn leaves(block: &Run) -> bool {
    block.steps.last().is_some_and(|exit| matches!(exit.step, Step::Leave(..)))
}

/// Makes late the blocks on the list, and all that can come after them.
fn spread_lateness(routine: &Routine, is_late: &mut IndexVec<Label, bool>, work: &mut Vec<Label>) {
    while let Some(label) = work.pop() {
        if !std::mem::replace(&mut is_late[label], true) {
            routine.blocks[label].targets(|target| work.push(target));
        }
    }
}

fn late_blocks(routine: &Routine) -> IndexVec<Label, bool> {
    let mut is_late = index_vec![false; routine.blocks.len()];
    let mut work = routine.blocks.indices().filter(|&label| needs_frame(routine, &routine.blocks[label])).collect();
    spread_lateness(routine, &mut is_late, &mut work);
    is_late
}

/// A short exit that early and late blocks share is copied for the early ones.
fn with_own_exits<'r, 'a>(whole: &'r Routine<'a>, trees: Trees<'a>) -> Cow<'r, Routine<'a>> {
    let (is_late, predecessors, mut routine) = (late_blocks(whole), whole.predecessors(), Cow::Borrowed(whole));
    let is_short_exit = |block: &Run| leaves(block) && block.steps.len() <= LONGEST_EXIT && !needs_frame(whole, block);
    for (exit, block) in whole.blocks.iter_enumerated().filter(|&(label, block)| is_late[label] && is_short_exit(block))
    {
        let sources = || predecessors[exit].iter().copied().filter(|&from| !is_late[from]);
        let Some(entering) = sources().map(|from| whole.blocks[from].weight / 2.0).reduce(|a, b| a + b) else {
            continue;
        };
        let Routine { blocks, order, .. } = routine.to_mut();
        let copy = blocks.push(Run { weight: block.weight.min(entering), ..block.clone() });
        order.insert(order.iter().position(|&label| label == exit).map_or(order.len(), |place| place + 1), copy);
        for from in sources() {
            let retarget = |to: Label| if to == exit { copy } else { to };
            blocks[from]
                .steps
                .last_mut()
                .into_iter()
                .for_each(|it| it.step = it.step.renamed(trees, &mut |var| var, retarget));
        }
    }
    routine
}

/// The early blocks, and the late ones that they go to.
fn early_blocks(routine: &Routine) -> Option<(Vec<Label>, Vec<Label>)> {
    let blocks = &routine.blocks;
    let (mut is_late, mut work) = (late_blocks(routine), Vec::new());
    loop {
        spread_lateness(routine, &mut is_late, &mut work);
        let early: Vec<_> = blocks.indices().filter(|&label| !is_late[label]).take(MOST_EARLY_BLOCKS + 1).collect();
        let chance: f32 =
            early.iter().map(|&label| &blocks[label]).filter(|block| leaves(block)).map(|block| block.weight).sum();
        if is_late[0] || early.len() > MOST_EARLY_BLOCKS || chance < LEAST_CHANCE {
            return None;
        }
        let mut edges = Vec::new();
        for &label in &early {
            let (before, mut count) = (edges.len(), 0);
            blocks[label].targets(|target| {
                count += 1;
                edges.extend(is_late[target].then_some((label, target)));
            });
            // A block with no way to an early exit gains nothing by being early.
            work.extend((count > 0 && edges.len() - before == count).then_some(label));
        }
        let mut openings: Vec<_> = edges.iter().map(|&(_, target)| target).collect();
        openings.sort();
        openings.dedup();
        if work.is_empty() && openings.len() <= MOST_OPENINGS {
            return (!openings.is_empty()).then_some((early, openings));
        } else if work.is_empty() {
            work.extend(
                edges.iter().map(|&(from, _)| from).min_by(|&a, &b| blocks[a].weight.total_cmp(&blocks[b].weight)),
            );
        }
    }
}

pub(crate) fn separate<'a>(whole: &Routine<'a>, trees: Trees<'a>) -> Option<Routine<'a>> {
    let whole = &*with_own_exits(whole, trees);
    let (early, openings) = early_blocks(whole)?;
    let (live_in, predecessors) = (ranges::live_in(whole), whole.predecessors());
    let mut routine = whole.clone();
    let Routine { blocks, variables, order } = &mut routine;
    let mut twins: FxHashMap<Var, Var> = FxHashMap::default();
    let mut twin = |var: Var| match variables.all[var] {
        variable if matches!(variable.origin, Origin::Fixed(_)) => var,
        variable => *twins.entry(var).or_insert_with(|| variables.all.push(variable)),
    };
    let opening_of =
        |target: Label| openings.binary_search(&target).map_or(target, |index| whole.blocks.next_idx() + index);
    for &label in &early {
        let block = &mut blocks[label];
        block.is_early = true;
        block.steps.retain(|placed| !matches!(placed.step, Step::Open));
        block.steps.iter_mut().for_each(|placed| placed.step = placed.step.renamed(trees, &mut twin, opening_of));
    }
    for &target in &openings {
        let variable = |var: Var, like: Var| trees.exp(whole.variables.ty(like), ExpKind::Var(var));
        let copies = live_in[target].iter().map(|&var| Step::Assign(variable(var, var), variable(twin(var), var)));
        let steps = [Step::Open].into_iter().chain(copies).chain([Step::Goto(target)]);
        let late = &whole.blocks[target];
        let entering: f32 = predecessors[target]
            .iter()
            .filter(|from| early.contains(from))
            .map(|&from| whole.blocks[from].weight)
            .sum();
        let opening = blocks.push(Run {
            steps: steps.map(|step| Placed::new(step, late.steps[0].at, 0)).collect(),
            weight: late.weight.min(entering),
            loop_header: None,
            ..*late
        });
        order.insert(order.iter().position(|&label| label == target)?, opening);
    }
    Some(routine)
}
