//! Estimates how often each block runs, from the look of the branches (after Wu and Larus).

use super::nest::Nest;
use crate::edit::{Code, ENTRY};
use crate::flow::{Block, Graph};
use crate::tree::{ExpKind, Relation, Stmt};
use crate::unit::Label;
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// How many turns a loop is taken to make at most.
const MOST_TURNS: f32 = 24.0;
/// On average a function calls itself less than once for each call, so a loop that does so at every turn is short.
const MOST_RECURSIVE_TURNS: f32 = 2.0;

/// Each block's successors, with the chance of going there.
pub(crate) type Chances = IndexVec<Label, SmallVec<[(Label, f32); 2]>>;

/// Fills in `frequency` and `loop_header`. The graph is sorted.
pub(crate) fn estimate(code: &mut Code, nest: &Nest) -> Chances {
    let (name, graph) = (code.symbol.name, &mut code.body);
    let tangled = nest.with_tangles(graph);
    let nest = tangled.as_ref().unwrap_or(nest);
    let true_chances = chances(graph, nest);
    let through_headers = tangled.as_ref().map(|nest| through_headers(&true_chances, nest));
    let chances = through_headers.as_ref().unwrap_or(&true_chances);
    let mut turns: IndexVec<Label, f32> = index_vec![1.0; chances.len()];
    let mut flow: IndexVec<Label, f32> = index_vec![0.0; chances.len()];
    for each in &nest.loops {
        let again = spread(&each.blocks, chances, &turns, &mut flow);
        // An interpreter goes through most of its cases several times.
        let cases = each.blocks.iter().map(|&label| chances[label].len()).max().unwrap_or(0);
        let recursion: f32 =
            each.blocks.iter().filter(|&&label| graph.blocks[label].calls(name) > 0).map(|&label| flow[label]).sum();
        let most = MOST_TURNS.max(4.0 * cases as f32).min(MOST_RECURSIVE_TURNS / recursion.clamp(1e-3, 1.0));
        turns[each.header] = 1.0 / (1.0 - again).max(1.0 / most);
    }
    spread(&Vec::from_iter(chances.indices()), chances, &turns, &mut flow);
    for (label, block) in graph.blocks.iter_mut_enumerated() {
        (block.frequency, block.loop_header) = (flow[label].clamp(1e-6, 1e9), nest.header_around(label));
    }
    true_chances
}

/// A run that enters a cycle from the side is counted as entering at its header.
fn through_headers(chances: &Chances, nest: &Nest) -> Chances {
    let of_block = |from: Label| chances[from].iter().map(|&(to, chance)| (nest.entered(from, to), chance)).collect();
    chances.indices().map(of_block).collect()
}

/// Sends one run through the blocks, and returns the share of it that comes back to the first.
fn spread(blocks: &[Label], chances: &Chances, turns: &IndexVec<Label, f32>, flow: &mut IndexVec<Label, f32>) -> f32 {
    let mut again = 0.0;
    blocks.iter().for_each(|&label| flow[label] = 0.0);
    flow[blocks[0]] = 1.0;
    for &label in blocks {
        flow[label] = (flow[label] * turns[label]).min(1e9);
        for &(to, chance) in &chances[label] {
            if to > label {
                flow[to] += flow[label] * chance;
            } else if to == blocks[0] {
                again += flow[label] * chance;
            }
        }
    }
    again
}

fn chances(graph: &Graph, nest: &Nest) -> Chances {
    let is_doomed = doomed_blocks(graph);
    let mut ways_in: IndexVec<Label, u32> = index_vec![0; graph.blocks.len()];
    graph.blocks.iter().for_each(|block| block.exit.statement.targets(|target| ways_in[target] += 1));
    let starts_loop = |label: Label| nest.headed_by(label).is_some();
    let exits: FxHashMap<Label, f32> =
        nest.loops.iter().map(|each| (each.header, each.exits(graph).len() as f32)).collect();
    // An arm that is there to call something is more often the exception than the rule.
    let only_calls = |from: Label, to: Label| {
        let calls = |label: Label| graph.blocks[label].all().any(|statement| matches!(statement, Stmt::Call(_)));
        let rejoins = |other: &Label| graph.blocks[to].successors().contains(other);
        calls(to)
            && graph.blocks[from].successors().iter().any(|other| *other != to && (rejoins(other) || !calls(*other)))
    };
    // A loop's guard goes into the loop, or else to something after it.
    let is_first_successor =
        |from: Label, to: Label| graph.blocks[from].successors().iter().all(|&other| other >= to || other <= from);
    let weight = |from: Label, to: Label| {
        let around = nest.around(from);
        let next = if let Stmt::Jump(next) = graph.blocks[to].exit.statement { next } else { to };
        match around {
            _ if is_doomed[to] && !is_doomed[from] => 0.001,
            _ if is_unexpected(&graph.blocks[from], to) => 0.02,
            Some(around) if !around.contains(to) => {
                let is_main_test = around.header == from || around.latches.contains(&from) || next == around.header;
                if is_main_test { 0.1 } else { 0.1 / (1.0 + exits[&around.header]) }
            }
            _ if to > from && (starts_loop(to) || next > to && starts_loop(next)) && is_first_successor(from, to) => {
                4.0
            }
            _ => match graph.blocks[from].exit.statement {
                Stmt::Branch(..) if only_calls(from, to) && ways_in[to] == 1 => 0.5,
                Stmt::Branch(test, yes, no) => match test.kind {
                    ExpKind::Compare(Relation::Eq, ..) if to == yes => 0.6,
                    ExpKind::Compare(Relation::Ne, ..) if to == no => 0.6,
                    _ => 1.0,
                },
                _ => 1.0,
            },
        }
    };
    let of_block = |from: Label| {
        let mut edges: SmallVec<[(Label, f32); 2]> = SmallVec::new();
        edges.extend(graph.blocks[from].successors().into_iter().map(|to| (to, weight(from, to))));
        let total: f32 = edges.iter().map(|edge| edge.1).sum();
        edges.iter_mut().for_each(|edge| edge.1 /= total);
        edges
    };
    graph.blocks.indices().map(of_block).collect()
}

fn is_unexpected(from: &Block, to: Label) -> bool {
    matches!(from.exit.statement, Stmt::Branch(_, yes, _) if from.expected == Some(to != yes))
}

/// The blocks from which every way ends, without a loop, in a call that does not return.
fn doomed_blocks(graph: &Graph) -> IndexVec<Label, bool> {
    let mut is_doomed: IndexVec<Label, bool> = index_vec![false; graph.blocks.len()];
    for (label, block) in graph.blocks.iter_enumerated().rev() {
        let mut all_are = label != ENTRY && !matches!(block.exit.statement, Stmt::Return(_));
        block.exit.statement.targets(|target| all_are &= is_doomed[target]);
        is_doomed[label] = all_are;
    }
    is_doomed
}
