//! Futamura's algorithm: each pair of a place and a known state becomes one block of the residual function, and a pair
//! that comes up again becomes a jump back, so that the interpreted program's loops reappear.
//!
//! One search shows what the values are used for. It is repeated until it shows nothing new and keeps to the budget.

mod emit;
mod retreat;

use super::Request;
use super::cells::Usage;
use super::control::{Control, Key};
use super::evaluate::{Evaluator, Operand, Origins};
use super::frames::{FrameId, Frames};
use super::source::Source;
use super::state::State;
use super::walk::{Point, Stretch};
use crate::Pos;
use crate::analysis::size;
use crate::context::Context;
use crate::edit::ENTRY;
use crate::tree::{Argument, Trees};
use crate::unit::{Label, Name};
use bumpalo::Bump;
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

#[derive(Clone, Copy)]
pub(super) struct Budget {
    /// Pairs of a place and a state.
    pub versions: usize,
    /// Statements and operations in the residual function.
    pub size: usize,
    /// Statements and known values that are gone through, in all searches together.
    pub steps: usize,
    pub is_asked: bool,
}

/// What made the evaluator leave more to run time.
pub(super) struct Cause {
    pub what: String,
    /// A function, and a place in it.
    pub place: Option<(Name, Pos)>,
    /// Whether it is why the known data is still read.
    pub hides_data: bool,
}

/// A place with a known state.
struct Version {
    point: Point,
    key: Key,
    /// What holds each time that the place is reached with this key.
    state: State,
    size: usize,
}

/// The search is made with and without a copy of the code for each value that decides a branch.
#[derive(Clone, Copy, PartialEq)]
enum Trial {
    Ahead,
    Running { size: usize, failures: u32 },
    Over,
}

pub(super) struct Search<'a, 'g> {
    pub frames: Frames<'a, 'g>,
    root: FrameId,
    /// What the root's parameters are given.
    arguments: Vec<Argument<'a>>,
    budget: Budget,
    control: Control,
    /// Of the specialised code, and of the general code that follows a wrong guess.
    usage: [Usage; 2],
    versions: IndexVec<Label, Version>,
    numbers: FxHashMap<(Point, bool, Key), Label>,
    trial: Trial,
    pub steps: usize,
    pub cause: Option<Cause>,
}

impl<'a, 'g> Search<'a, 'g> {
    pub fn new(
        mut frames: Frames<'a, 'g>,
        source: &'g Source<'a>,
        request: &Request,
        arguments: Vec<Argument<'a>>,
        budget: Budget,
    ) -> Self {
        let (root, control) = (frames.root(source, request), Control::new(budget.is_asked));
        let trial = if budget.is_asked { Trial::Ahead } else { Trial::Over };
        let (usage, versions, numbers, steps, cause) = Default::default();
        Search { frames, root, arguments, budget, control, usage, versions, numbers, trial, steps, cause }
    }

    /// Gives `frames.code` its body. Returns false if the budget runs out, or a computed jump stays unknown.
    pub fn run(&mut self) -> bool {
        while self.steps < self.budget.steps {
            match self.explore() {
                _ if self.control.learn() => {}
                Some(size) if self.leave_in_memory() || self.start_trial(size) => {}
                Some(_) => return self.emit().is_some(),
                None if self.retreat() => {}
                None => break,
            }
        }
        false
    }

    fn evaluator<'t>(&mut self, trees: Trees<'t>, frame: FrameId, state: State) -> Evaluator<'_, 't, 'a, 'g>
    where
        'a: 't,
    {
        let (context, at) = (Context { trees, ..self.frames.context }, self.frames.code.symbol.at);
        let Search { frames, control, usage, budget: Budget { is_asked, .. }, .. } = self;
        let (is_asked, (residue, bounded, doubted, strayed)) = (*is_asked, Default::default());
        let usage = &mut usage[usize::from(state.is_general)];
        Evaluator { context, frames, control, usage, is_asked, state, frame, at, residue, bounded, doubted, strayed }
    }

    /// The first version starts by giving the parameters their values.
    fn walk<'t>(&mut self, trees: Trees<'t>, number: Label) -> Stretch<'t>
    where
        'a: 't,
    {
        let (point, state) = (self.versions[number].point, self.versions[number].state.clone());
        let arguments = if number == ENTRY { self.arguments.clone() } else { Vec::new() };
        let operands = arguments.iter().map(|argument| Operand { exp: argument.operand(), origins: Origins::new() });
        let mut evaluator = self.evaluator(trees, point.frame, state);
        evaluator.bind(&arguments, &operands.collect::<Vec<_>>());
        evaluator.walk(point)
    }

    /// Finds the versions and their states. Returns the size of their code, if they are within the budget.
    ///
    /// New versions go first, so that the first value of a loop's counter gets far enough to show what it is used for.
    fn explore(&mut self) -> Option<usize> {
        (self.versions, self.numbers, self.usage, self.frames.runaway) = Default::default();
        let point = Point::start(self.root, ENTRY);
        let mut new = vec![self.versions.push(Version { point, key: Key::new(), state: State::default(), size: 0 })];
        let (mut changed, mut size, mut arena) = (BTreeSet::new(), 0, Bump::new());
        let largest = if let Trial::Running { size, .. } = self.trial { size } else { self.budget.size };
        while let Some(number) = new.pop().or_else(|| changed.pop_first()) {
            arena.reset();
            let Stretch { block, ways, steps, .. } = self.walk(Trees(&arena), number);
            let own_size = block.statements.len() + size::of_blocks([&block]) as usize;
            size = size + own_size - std::mem::replace(&mut self.versions[number].size, own_size);
            self.steps += steps;
            for (point, state) in ways {
                self.steps += state.facts.len() + 4;
                let (next, key) = (self.versions.next_idx(), self.control.key(&state));
                let found = *self.numbers.entry((point, state.is_general, key.clone())).or_insert(next);
                if found == next {
                    new.push(self.versions.push(Version { point, key, state, size: 0 }));
                } else if self.versions[found]
                    .state
                    .meet(&state, Context { trees: Trees(&arena), ..self.frames.context })
                {
                    changed.insert(found);
                }
            }
            let is_spent =
                size > largest || self.versions.len() > self.budget.versions || self.steps > self.budget.steps;
            if is_spent || self.frames.runaway.is_some() {
                return None;
            }
        }
        Some(size)
    }

    /// A slot that stays in memory gains nothing from copies for its indexes. Returns whether any are saved.
    fn leave_in_memory(&mut self) -> bool {
        let [usage, _] = &self.usage;
        let indexed = usage
            .in_memory
            .iter()
            .filter(|(slot, bytes)| bytes.start <= 0 && bytes.end > self.frames.code.slots[*slot].size.into());
        self.control.in_memory.extend(indexed.map(|it| it.0).chain(usage.exposed.iter().copied()));
        self.control.learn()
    }

    fn start_trial(&mut self, size: usize) -> bool {
        if self.trial != Trial::Ahead || self.control.tests_control {
            return false;
        }
        let allowed = if self.frames.context.wants_speed() { 4 * size + 1000 } else { size };
        self.trial = Trial::Running { size: allowed.min(self.budget.size), failures: 0 };
        self.control.tests_control = true;
        self.control.learn()
    }
}
