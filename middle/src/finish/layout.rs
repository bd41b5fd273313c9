//! Orders the blocks, so that the busiest edges need no jump (after Pettis and Hansen).

use super::jumps;
use crate::analysis::frequency::{self, Chances};
use crate::analysis::nest::Nest;
use crate::analysis::shape::{Shape, reverse_postorder};
use crate::context::Context;
use crate::edit::{Code, ENTRY};
use crate::flow::Graph;
use crate::tree::Stmt;
use crate::unit::Label;
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

/// A chain of blocks that all run less often than this goes to the end of the function.
const COLD: f32 = 0.005;
/// What a branch gains by falling through, as a share of a jump.
const BRANCH_SHARE: f32 = 0.25;

pub(crate) fn lay_out<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    let nest = Nest::of(&Shape::of(&mut code.body, context.trees));
    let chances = frequency::estimate(code, &nest);
    let mut chains = chains(&code.body, &nest, &chances, context.wants_speed());
    if jumps::copy_short_targets(&mut code.body, context, &chains) {
        let reached: FxHashSet<Label> = reverse_postorder(&code.body).into_iter().collect();
        chains.iter_mut().for_each(|chain| chain.retain(|label| reached.contains(label)));
    }
    chains.sort_by_cached_key(|chain| {
        let is_cold = context.wants_speed() && chain.iter().all(|&label| code.body.blocks[label].frequency < COLD);
        (is_cold, chain.iter().copied().min())
    });
    code.body.reorder(context.trees, &chains.concat());
    name_blocks(code);
}

fn chains(graph: &Graph, nest: &Nest, chances: &Chances, wants_speed: bool) -> Vec<Vec<Label>> {
    let mut edges = Vec::new();
    for (from, block) in graph.blocks.iter_enumerated() {
        let frequency = if wants_speed { block.frequency } else { 1.0 };
        for &(to, chance) in &chances[from] {
            // Falling through saves a whole jump. A branch costs much the same taken or not, but needs a jump as well
            // if neither successor follows it.
            match block.exit.statement {
                Stmt::Jump(_) if to > from => edges.push((frequency, from, to)),
                Stmt::Jump(_) => edges.push((frequency * 0.9, from, to)),
                Stmt::Branch(..) if to > from => edges.push((frequency * chance * BRANCH_SHARE, from, to)),
                _ => {}
            }
        }
    }
    edges.sort_by(|a, b| b.0.total_cmp(&a.0).then((a.1, a.2).cmp(&(b.1, b.2))));
    let mut next: IndexVec<Label, Option<Label>> = index_vec![None; chances.len()];
    let mut is_first: IndexVec<Label, bool> = index_vec![true; chances.len()];
    // For the first and the last block of a chain, the other one.
    let mut other_end: IndexVec<Label, Label> = chances.indices().collect();
    for (_, from, to) in edges {
        let (first, last) = (other_end[from], other_end[to]);
        // A chain that left a loop would push the loop's other busy blocks far away, out of reach of short branches.
        let strands_blocks = || {
            let left =
                nest.around(from).filter(|around| wants_speed && around.blocks.len() < 32 && !around.contains(to));
            let is_busy = |label: Label| graph.blocks[label].frequency > 2.0 * graph.blocks[to].frequency;
            left.is_some_and(|left| {
                left.blocks
                    .iter()
                    .any(|&label| is_first[label] && label != first && label != left.header && is_busy(label))
            })
        };
        if next[from].is_none() && is_first[to] && first != to && !strands_blocks() {
            (next[from], is_first[to]) = (Some(to), false);
            (other_end[first], other_end[last]) = (last, first);
        }
    }
    let firsts = chances.indices().filter(|&label| is_first[label]);
    firsts.map(|first| std::iter::successors(Some(first), |&label| next[label]).collect()).collect()
}

/// Reads the blocks of the named labels off the `JumpTo`. Without one, nothing can go to them, and any block will do.
fn name_blocks(code: &mut Code) {
    let targets = code.body.blocks.iter().find_map(|block| match block.exit.statement {
        Stmt::JumpTo(_, targets) => Some(targets),
        _ => None,
    });
    for (index, (_, label)) in code.named_labels.iter_mut().enumerate() {
        *label = targets.map_or(ENTRY, |targets| targets[index]);
    }
}
