//! Futamura's algorithm over a flow graph: each pair of a block and a known state becomes one block of the residual
//! function, and a pair that comes up again becomes a jump back, so that the interpreted program's loops reappear.

use super::control::{Control, Key};
use super::evaluate::{Ending, Evaluator};
use super::state::{Location, State};
use crate::Pos;
use crate::analysis::alias::Aliases;
use crate::analysis::liveness;
use crate::analysis::shape;
use crate::context::Context;
use crate::edit::{Code, ENTRY};
use crate::flow::{Block, Graph, Located};
use crate::ssa;
use crate::tree::{CallSite, Stmt, Trees};
use crate::unit::{Label, Var};
use bumpalo::Bump;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

const MOST_STATES: usize = 20_000;
/// The most statements and known values that are gone through for one residual function.
pub(super) const MOST_STEPS: usize = 20_000_000;

pub(super) enum Outcome<'a> {
    Residual(Graph<'a>),
    /// These calls are to be unfolded first: each block, with the index in it.
    Calls(BTreeSet<(Label, usize)>),
    /// The budget ran out, or a computed jump stayed unknown.
    Failed,
}

/// A block with a known state.
struct Version {
    label: Label,
    key: Key,
    /// What holds each time that the block is reached with this key.
    state: State,
    residue: usize,
}

pub(super) struct Search<'s, 'a, 'g> {
    code: &'s Code<'a>,
    context: Context<'a, 'g>,
    aliases: Aliases<'g>,
    live_in: IndexVec<Label, Vec<Var>>,
    control: Control,
    versions: IndexVec<Label, Version>,
    numbers: FxHashMap<(Label, Key), Label>,
    pub steps: usize,
    /// Where the last value that had to be given up is computed.
    pub growing: Option<Option<Pos>>,
}

impl<'s, 'a, 'g> Search<'s, 'a, 'g> {
    /// Takes the function out of SSA form.
    pub fn new(code: &'s mut Code<'a>, context: Context<'a, 'g>, steps: usize) -> Self {
        let predecessors = shape::sort(&mut code.body, context.trees);
        let aliases = Aliases::of(code, context);
        ssa::dissolve(code, context.trees);
        let (live_in, (control, versions, numbers)) = (liveness::live_in(code, &predecessors), Default::default());
        Search { code, context, aliases, live_in, control, versions, numbers, steps, growing: None }
    }

    /// `unfolds` says whether a call is to be unfolded, given it as written and as evaluated.
    pub fn run(&mut self, start: &State, unfolds: &mut impl FnMut(&CallSite, &CallSite) -> bool) -> Outcome<'a> {
        while self.steps < MOST_STEPS {
            let mut calls = BTreeSet::new();
            let is_complete = self.explore(start, unfolds, &mut calls);
            if !calls.is_empty() {
                return Outcome::Calls(calls);
            } else if self.control.learn() {
                continue;
            } else if is_complete {
                return self.residual().map_or(Outcome::Failed, Outcome::Residual);
            } else if !self.control.take_in_tests() {
                self.growing =
                    self.control.give_up_growing(&Vec::from_iter(self.versions.iter().map(|version| &version.key)));
                if !self.control.learn() {
                    break;
                }
            }
        }
        Outcome::Failed
    }

    /// Finds the versions and their states. Returns whether they are within the budget.
    fn explore(
        &mut self,
        start: &State,
        unfolds: &mut impl FnMut(&CallSite, &CallSite) -> bool,
        calls: &mut BTreeSet<(Label, usize)>,
    ) -> bool {
        (self.versions, self.numbers) = Default::default();
        let (mut pending, mut size, mut arena) =
            (BTreeSet::from_iter(self.arrive(ENTRY, start.clone())), 0, Bump::new());
        while let Some((_, number)) = pending.pop_first() {
            if self.versions.len() > MOST_STATES
                || size > self.context.budget(1000, 6000, 12_000)
                || self.steps > MOST_STEPS
            {
                return false;
            }
            arena.reset();
            let Version { label, ref state, .. } = self.versions[number];
            self.steps += self.code.body.blocks[label].statements.len() + state.0.len() + 16;
            let context = Context { trees: Trees(&arena), ..self.context };
            let (code, aliases, control, state) = (self.code, &self.aliases, &mut self.control, state.clone());
            let mut evaluator = Evaluator { code, context, aliases, control, state, residue: Vec::new() };
            let ending = evaluator.block(label, |written, evaluated| unfolds(written, evaluated));
            let Evaluator { state, residue, .. } = evaluator;
            size += residue.len();
            size -= std::mem::replace(&mut self.versions[number].residue, residue.len());
            match ending {
                Ending::Call(index) => calls.extend([(label, index)]),
                Ending::Exit(exit) => {
                    let targets = Block::ending(exit, Pos::default()).successors();
                    pending.extend(targets.into_iter().filter_map(|target| self.arrive(target, state.clone())));
                }
            }
        }
        true
    }

    fn keep_live(&self, label: Label, state: &mut State) {
        // The parameters count as set in the first block, not before it.
        if label == ENTRY {
            return;
        }
        state.0.retain(
            |location, _| !matches!(location, Location::Var(var) if self.live_in[label].binary_search(var).is_err()),
        );
    }

    /// Returns the version that the state leads to, if that must be run, and whether it is old. New versions go first,
    /// so that the first value of a loop's counter gets far enough to show what it is used for.
    fn arrive(&mut self, label: Label, mut state: State) -> Option<(bool, Label)> {
        self.keep_live(label, &mut state);
        let key = self.control.key(&state);
        if let Some(&number) = self.numbers.get(&(label, key.clone())) {
            return self.versions[number].state.meet(&state).then_some((true, number));
        }
        self.numbers.insert((label, key.clone()), self.versions.next_idx());
        Some((false, self.versions.push(Version { label, key, state, residue: 0 })))
    }

    fn residual(&mut self) -> Option<Graph<'a>> {
        let (trees, unreached) = (self.context.trees, Block::ending(Stmt::Unreachable, self.code.symbol.at));
        let mut graph = Graph { blocks: self.versions.iter().map(|_| unreached.clone()).collect() };
        let (mut pending, mut seen) = (vec![ENTRY], BTreeSet::from([ENTRY]));
        while let Some(number) = pending.pop() {
            let (code, context, Version { label, state, .. }) = (self.code, self.context, &self.versions[number]);
            let (original, aliases, control) = (&code.body.blocks[*label], &self.aliases, &mut self.control);
            let mut evaluator =
                Evaluator { code, context, aliases, control, state: state.clone(), residue: Vec::new() };
            let Ending::Exit(exit) = evaluator.block(*label, |_, _| false) else { return None };
            let (Evaluator { state, residue, .. }, mut edges) = (evaluator, FxHashMap::default());
            (!matches!(exit, Stmt::JumpTo(..))).then_some(())?;
            for target in Block::ending(exit, original.exit.at).successors() {
                let mut state = state.clone();
                self.keep_live(target, &mut state);
                let next = *self.numbers.get(&(target, self.control.key(&state)))?;
                pending.extend(seen.insert(next).then_some(next));
                // What the next version does not know must now be in its variable.
                let mut edge = Block::ending(Stmt::Jump(next), original.exit.at);
                for (location, known) in
                    state.0.iter().filter(|(location, _)| !self.versions[next].state.0.contains_key(location))
                {
                    if let Location::Var(var) = *location {
                        edge.push(Stmt::Set(var, known.to_exp(trees)?));
                    }
                }
                edges.insert(target, graph.blocks.push(edge));
            }
            let exit = Located { statement: exit.map_targets(trees, |target| edges[&target]), ..original.exit };
            graph.blocks[number] =
                Block { statements: residue, exit, expected: original.expected, ..unreached.clone() };
        }
        Some(graph)
    }
}
