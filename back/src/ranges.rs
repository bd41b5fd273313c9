//! Where each variable is live.
//!
//! A step has two points: one where its operands are live, and the next for what is live all through it. Its results are
//! live from the point after that, so they may take the registers of operands that die.

use crate::routine::Routine;
use cc68k_middle::unit::{Label, Var};
use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;
use std::ops::Range;

pub(crate) struct Ranges {
    pub of: IndexVec<Var, SmallVec<[Range<usize>; 2]>>,
    pub live_in: IndexVec<Label, Vec<Var>>,
    /// For each point, the registers that lose their values there.
    pub clobbers: Vec<u16>,
    first_points: IndexVec<Label, usize>,
}

impl Ranges {
    pub fn new(routine: &Routine) -> Ranges {
        let mut points = 0;
        let first_point = |steps: usize| {
            points += 2 * steps + 1;
            points - (2 * steps + 1)
        };
        let first_points = routine.blocks.iter().map(|block| block.steps.len()).map(first_point).collect();
        let of = index_vec![SmallVec::new(); routine.variables.all.len()];
        let mut ranges = Ranges { of, live_in: live_in(routine), clobbers: vec![0; points], first_points };
        let mut ends = index_vec![None; ranges.of.len()];
        routine.blocks.indices().rev().for_each(|label| ranges.scan(routine, label, &mut ends));
        ranges
    }

    /// The first point of a block's step.
    pub fn point(&self, label: Label, step: usize) -> usize {
        self.first_points[label] + 2 * step
    }

    /// `ends` holds, for each variable that is live at the step under way, where that range ends.
    fn scan(&mut self, routine: &Routine, label: Label, ends: &mut IndexVec<Var, Option<usize>>) {
        let block = &routine.blocks[label];
        let block_end = self.point(label, block.steps.len()) + 1;
        block.targets(|target| self.live_in[target].iter().for_each(|&var| ends[var] = Some(block_end)));
        for (index, placed) in block.steps.iter().enumerate().rev() {
            let point = self.point(label, index);
            self.clobbers[point + 1] = placed.step.clobbers();
            for &var in placed.step.definitions() {
                self.add(var, point + 2..ends[var].take().unwrap_or(point + 3));
            }
            placed.residents.iter().for_each(|&var| _ = ends[var].get_or_insert(point + 2));
            placed.step.uses(|var| _ = ends[var].get_or_insert(point + 1));
        }
        for index in 0..self.live_in[label].len() {
            let var = self.live_in[label][index];
            if let Some(end) = ends[var].take() {
                self.add(var, self.first_points[label]..end);
            }
        }
    }

    /// Ranges come from the last to the first.
    fn add(&mut self, var: Var, range: Range<usize>) {
        match self.of[var].last_mut() {
            Some(next) if next.start <= range.end => next.start = range.start,
            _ => self.of[var].push(range),
        }
    }

    pub fn overlap(&self, one: Var, other: Var) -> bool {
        let (mut left, mut right) = (&self.of[one][..], &self.of[other][..]);
        while let ([a, ..], [b, ..]) = (left, right) {
            if a.start < b.end && b.start < a.end {
                return true;
            }
            if a.start > b.start { left = &left[1..] } else { right = &right[1..] }
        }
        false
    }
}

/// Follows each variable back from its uses, so that the cost is in proportion to the result.
pub(crate) fn live_in(routine: &Routine) -> IndexVec<Label, Vec<Var>> {
    type Labels = SmallVec<[Label; 2]>;
    let mut exposed: IndexVec<Var, Labels> = index_vec![Labels::new(); routine.variables.all.len()];
    let mut defined = exposed.clone();
    for (label, block) in routine.blocks.iter_enumerated() {
        for placed in &block.steps {
            let mut read = |var: Var| {
                if defined[var].last() != Some(&label) && exposed[var].last() != Some(&label) {
                    exposed[var].push(label);
                }
            };
            placed.residents.iter().copied().for_each(&mut read);
            placed.step.uses(read);
            placed.step.definitions().iter().for_each(|&var| defined[var].push(label));
        }
    }
    let predecessors = routine.predecessors();
    let mut live_in: IndexVec<Label, Vec<Var>> = index_vec![Vec::new(); routine.blocks.len()];
    let mut defines: IndexVec<Label, Option<Var>> = index_vec![None; routine.blocks.len()];
    for (var, work) in exposed.iter_mut_enumerated() {
        defined[var].iter().for_each(|&label| defines[label] = Some(var));
        while let Some(label) = work.pop() {
            if live_in[label].last() != Some(&var) {
                live_in[label].push(var);
                work.extend(predecessors[label].iter().copied().filter(|&from| defines[from] != Some(var)));
            }
        }
    }
    live_in
}
