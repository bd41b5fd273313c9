//! The dominator tree of a routine (after Cooper, Harvey and Kennedy).

use crate::routine::Routine;
use cc68k_middle::unit::Label;
use index_vec::{IndexVec, index_vec};

pub(crate) struct Dominators {
    /// None for the entry, and for a block that cannot be reached.
    parents: IndexVec<Label, Option<Label>>,
    postorder: IndexVec<Label, usize>,
}

impl Dominators {
    pub fn new(routine: &Routine) -> Dominators {
        let (entry, count) = (Label::new(0), routine.blocks.len());
        let (mut order, mut work, mut seen) = (Vec::new(), vec![(entry, false)], index_vec![false; count]);
        while let Some((label, is_finished)) = work.pop() {
            if is_finished {
                order.push(label);
            } else if !std::mem::replace(&mut seen[label], true) {
                work.push((label, true));
                routine.blocks[label].targets(|target| work.push((target, false)));
            }
        }
        let mut this = Dominators { parents: index_vec![None; count], postorder: index_vec![0; count] };
        order.iter().enumerate().for_each(|(number, &label)| this.postorder[label] = number);
        let (predecessors, mut changed) = (routine.predecessors(), true);
        while std::mem::take(&mut changed) {
            for &label in order.iter().rev().skip(1) {
                let parent = this.common(predecessors[label].iter().copied());
                changed |= std::mem::replace(&mut this.parents[label], parent) != parent;
            }
        }
        this
    }

    /// The nearest block that dominates all those of the labels that can be reached.
    pub fn common(&self, labels: impl Iterator<Item = Label>) -> Option<Label> {
        labels.filter(|&label| label == 0 || self.parents[label].is_some()).reduce(|mut one, mut other| {
            while one != other {
                let lower = if self.postorder[one] < self.postorder[other] { &mut one } else { &mut other };
                *lower = self.parents[*lower].unwrap_or(Label::new(0));
            }
            one
        })
    }

    /// The block and its dominators, from the nearest.
    pub fn upwards(&self, label: Label) -> impl Iterator<Item = Label> {
        std::iter::successors(Some(label), |&label| self.parents[label])
    }
}
