//! Gives a loop its own copies of the variables that it needs and that are short of a register elsewhere.
//!
//! A register allocator that finds one home for each variable can then serve the loop and the rest apart.

use crate::analysis::liveness::live_in;
use crate::analysis::nest::Loop;
use crate::context::Context;
use crate::edit::Code;
use crate::loops::Loops;
use crate::tree::{Stmt, Trees};
use crate::unit::{Label, Var};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

/// The registers that trees and constants take, and those that a call takes besides.
const TAKEN_BY_TREES: usize = 4;
const TAKEN_BY_CALLS: usize = 1;

/// The graph has no phis.
pub(crate) fn split_at_loops<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    let loops = Loops::prepare(code, context.trees);
    let live_in = live_in(code, &loops.shape.predecessors);
    let is_crowded = |label: Label| {
        let has_calls = code.body.blocks[label].all().any(|statement| matches!(statement, Stmt::Call(_)));
        live_in[label].len() + TAKEN_BY_TREES + usize::from(has_calls) * TAKEN_BY_CALLS
            > context.target.registers as usize
    };
    let crowded: IndexVec<Label, bool> = live_in.indices().map(is_crowded).collect();
    let mut crowds: IndexVec<Var, usize> = index_vec![0; code.vars.len()];
    live_in
        .iter_enumerated()
        .filter(|&(label, _)| crowded[label])
        .flat_map(|(_, live)| live)
        .for_each(|&var| crowds[var] += 1);
    let mut is_done: IndexVec<Label, bool> = index_vec![false; live_in.len()];
    for each in loops.nest.loops.iter().rev() {
        let weights = weights(code, each);
        let live_and_used = live_in[each.header].iter().filter(|var| weights.contains_key(var));
        let fits = live_and_used.clone().count() + TAKEN_BY_TREES <= context.target.registers as usize / 2;
        // A call would keep the copies from most of the registers.
        let has_calls = each.statements(&code.body).any(|statement| matches!(statement, Stmt::Call(_)));
        if is_done[each.header] || has_calls || !(each.is_innermost || fits) {
            continue;
        }
        each.blocks.iter().for_each(|&label| is_done[label] = true);
        let entries = code.body.blocks[loops.preheader(each)].frequency;
        let is_worth_it = |&var: &Var| {
            let crowds_inside = each
                .blocks
                .iter()
                .filter(|&&label| crowded[label] && live_in[label].binary_search(&var).is_ok())
                .count();
            // The block before the loop sets its counters.
            crowds[var] > crowds_inside + 1 && weights[&var] > 4.0 * entries
        };
        let chosen: Vec<Var> = live_and_used.copied().filter(is_worth_it).collect();
        give_copies(code, context.trees, &loops, each, &chosen, &live_in);
    }
}

/// How often the loop mentions each variable.
fn weights(code: &Code, each: &Loop) -> FxHashMap<Var, f32> {
    let mut weights = FxHashMap::default();
    for block in each.blocks.iter().map(|&label| &code.body.blocks[label]) {
        for statement in block.all() {
            statement.uses(|var| *weights.entry(var).or_default() += block.frequency);
            statement.definitions(|var| *weights.entry(var).or_default() += block.frequency);
        }
    }
    weights
}

fn give_copies<'a>(
    code: &mut Code<'a>,
    trees: Trees<'a>,
    loops: &Loops,
    each: &Loop,
    vars: &[Var],
    live_in: &IndexVec<Label, Vec<Var>>,
) {
    let copies: FxHashMap<Var, Var> = vars.iter().map(|&var| (var, code.vars.push(code.vars[var]))).collect();
    let copy_of = |var: Var| copies.get(&var).copied();
    let changed: Vec<Var> = vars
        .iter()
        .copied()
        .filter(|&var| each.statements(&code.body).any(|statement| statement.defines(var)))
        .collect();
    for &label in each.blocks.iter().filter(|_| !vars.is_empty()) {
        for statement in code.body.blocks[label].all_mut() {
            let renamed = statement.substitute(trees, |node| Some(trees.var(node.ty, copy_of(node.as_var()?)?)));
            *statement = renamed.map_definitions(trees, |var| copy_of(var).unwrap_or(var));
        }
    }
    vars.iter().for_each(|&var| {
        code.body.blocks[loops.preheader(each)].push(Stmt::Set(copies[&var], trees.var(code.vars[var], var)))
    });
    let mut ways_out = FxHashMap::default();
    for (from, to) in each.exits(&code.body) {
        let needed: Vec<Var> = changed.iter().copied().filter(|var| live_in[to].binary_search(var).is_ok()).collect();
        if let Some(&shared) = ways_out.get(&to) {
            code.body.blocks[from].retarget(trees, to, shared);
        } else if !needed.is_empty() {
            let way_out = code.body.split_edge(trees, from, to);
            needed.into_iter().for_each(|var| {
                code.body.blocks[way_out].push(Stmt::Set(var, trees.var(code.vars[var], copies[&var])))
            });
            ways_out.insert(to, way_out);
        }
    }
}
