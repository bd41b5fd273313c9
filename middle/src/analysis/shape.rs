//! The shape of a flow graph: each block's predecessors, and the dominator tree.

use crate::edit::{ENTRY, Labels};
use crate::flow::Graph;
use crate::tree::Trees;
use crate::unit::Label;
use index_vec::{IndexVec, index_vec};

/// Drops the blocks that nothing reaches, and numbers the rest in reverse postorder: only an edge that closes a cycle
/// goes to a lower number. Returns each block's predecessors, in order.
pub(crate) fn sort<'a>(graph: &mut Graph<'a>, trees: Trees<'a>) -> IndexVec<Label, Labels> {
    graph.reorder(trees, &reverse_postorder(graph));
    let mut predecessors = index_vec![Labels::new(); graph.blocks.len()];
    for (label, block) in graph.blocks.iter_enumerated() {
        block.exit.statement.targets(|target| {
            if predecessors[target].last() != Some(&label) {
                predecessors[target].push(label);
            }
        });
    }
    for (block, sources) in graph.blocks.iter_mut().zip(&predecessors) {
        for phi in block.phis.iter_mut().filter(|phi| phi.inputs.len() != sources.len()) {
            phi.inputs.retain(|input| sources.binary_search(&input.0).is_ok());
        }
    }
    predecessors
}

/// Of two successors, the one with the lower number stays in front where it can, which keeps the source's order.
pub(crate) fn reverse_postorder(graph: &Graph) -> Vec<Label> {
    let mut seen: IndexVec<Label, bool> = index_vec![false; graph.blocks.len()];
    let mut order = Vec::with_capacity(graph.blocks.len());
    let mut stack = vec![(ENTRY, false)];
    while let Some((label, is_finished)) = stack.pop() {
        if is_finished {
            order.push(label);
        } else if !std::mem::replace(&mut seen[label], true) {
            stack.push((label, true));
            let first = stack.len();
            graph.blocks[label].exit.statement.targets(|target| stack.push((target, false)));
            stack[first..].sort_unstable();
        }
    }
    order.reverse();
    order
}

pub(crate) struct Shape {
    pub predecessors: IndexVec<Label, Labels>,
    /// The nearest block that every way to this one goes through.
    pub dominator: IndexVec<Label, Label>,
    /// A walk of the dominator tree that also meets each block after its lower-numbered predecessors.
    pub preorder: Vec<Label>,
    /// Where each block's subtree lies in `preorder`.
    subtree: IndexVec<Label, (u32, u32)>,
}

impl Shape {
    /// Sorts the graph first.
    pub fn of<'a>(graph: &mut Graph<'a>, trees: Trees<'a>) -> Shape {
        let predecessors = sort(graph, trees);
        let dominator = dominators(&predecessors);
        let mut subtree: IndexVec<Label, (u32, u32)> = index_vec![(0, 1); dominator.len()];
        for label in dominator.indices().skip(1).rev() {
            subtree[dominator[label]].1 += subtree[label].1;
        }
        let mut preorder = vec![ENTRY; dominator.len()];
        let mut next_free: IndexVec<Label, u32> = index_vec![1; dominator.len()];
        for label in dominator.indices().skip(1) {
            let start = next_free[dominator[label]];
            next_free[dominator[label]] += subtree[label].1;
            (subtree[label].0, next_free[label], preorder[start as usize]) = (start, start + 1, label);
        }
        Shape { predecessors, dominator, preorder, subtree }
    }

    /// A block dominates itself.
    pub fn dominates(&self, above: Label, below: Label) -> bool {
        let (start, size) = self.subtree[above];
        self.subtree[below].0.wrapping_sub(start) < size
    }

    /// The block, its dominator, and so on up to the entry.
    pub fn dominators(&self, label: Label) -> impl Iterator<Item = Label> {
        std::iter::successors(Some(label), |&label| (label != ENTRY).then(|| self.dominator[label]))
    }

    /// The one block from which this one is entered, not counting the ways back from blocks that it dominates.
    pub fn only_way_in(&self, label: Label) -> Option<Label> {
        let mut ways = self.predecessors[label].iter().filter(|&&from| !self.dominates(label, from));
        ways.next().copied().filter(|_| ways.next().is_none())
    }
}

/// Cooper, Harvey and Kennedy's iteration. A climb stops where an earlier one for the same block has been, which keeps
/// the join of a long `else if` chain linear.
fn dominators(predecessors: &IndexVec<Label, Labels>) -> IndexVec<Label, Label> {
    let mut dominator: IndexVec<Label, Label> = index_vec![ENTRY; predecessors.len()];
    let mut climbed_in: IndexVec<Label, usize> = index_vec![0; predecessors.len()];
    let (mut turn, mut is_first_round) = (0, true);
    loop {
        let mut changed = is_first_round;
        for (label, sources) in predecessors.iter_enumerated().skip(1) {
            turn += 1;
            let mut common = sources[0];
            for mut other in sources[1..].iter().copied().filter(|&source| source < label || !is_first_round) {
                while other != common && climbed_in[other] != turn {
                    let lower = if other > common { &mut other } else { &mut common };
                    climbed_in[*lower] = turn;
                    *lower = dominator[*lower];
                }
            }
            changed |= std::mem::replace(&mut dominator[label], common) != common;
        }
        is_first_round = false;
        if !changed {
            return dominator;
        }
    }
}
