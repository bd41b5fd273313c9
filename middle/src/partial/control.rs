//! Decides which known values are worth a copy of the code for each of their values.
//!
//! Those are the ones that find things: that address constant data, as a program counter does, or a part of the frame,
//! as a stack pointer does, or that such a value is computed from. Any other value is known only where all ways agree.

use super::state::{Known, Location, State};
use crate::Pos;
use rustc_hash::{FxHashMap, FxHashSet};

/// The known values of the controlling locations.
pub(super) type Key = Vec<(Location, Known)>;

#[derive(Default)]
pub(super) struct Control {
    addresses: FxHashSet<Location>,
    sources: FxHashMap<Location, FxHashSet<Location>>,
    /// The variables that have decided a branch.
    tests: FxHashSet<Location>,
    /// Where each location is computed.
    places: FxHashMap<Location, Pos>,
    /// Locations that took too many values.
    given_up: FxHashSet<Location>,
    controlling: FxHashSet<Location>,
}

impl Control {
    pub fn note_address(&mut self, location: Location) {
        self.addresses.insert(location);
    }

    pub fn note_test(&mut self, sources: &[Location]) {
        self.tests.extend(sources);
    }

    /// An address may run away only because the count that ends its loop was not kept. Returns whether keeping what
    /// decides branches changes the keys.
    pub fn take_in_tests(&mut self) -> bool {
        self.addresses.extend(self.tests.drain());
        self.learn()
    }

    pub fn note_assignment(&mut self, location: Location, sources: &[Location], at: Pos) {
        self.sources.entry(location).or_default().extend(sources);
        // A copy is more likely the compiler's than the programmer's.
        if sources.len() != 1 || !self.places.contains_key(&location) {
            self.places.insert(location, at);
        }
    }

    /// Takes in what has been noted. Returns whether that changes the keys.
    pub fn learn(&mut self) -> bool {
        let (mut controlling, mut pending) = (FxHashSet::default(), Vec::from_iter(self.addresses.iter().copied()));
        while let Some(location) = pending.pop() {
            if !self.given_up.contains(&location) && controlling.insert(location) {
                pending.extend(self.sources.get(&location).into_iter().flatten());
            }
        }
        std::mem::replace(&mut self.controlling, controlling) != self.controlling
    }

    pub fn key(&self, state: &State) -> Key {
        state
            .0
            .iter()
            .filter(|(location, _)| self.controlling.contains(location))
            .map(|(&location, &known)| (location, known))
            .collect()
    }

    /// Gives up the locations that were still taking new values when the budget ran out: a counter does, but a program
    /// counter has been round its loop by then. `keys` are in the order found. Returns where the worst is computed.
    pub fn give_up_growing(&mut self, keys: &[&Key]) -> Option<Option<Pos>> {
        let (mut seen, mut late) = (FxHashSet::default(), FxHashMap::<Location, usize>::default());
        for (index, key) in keys.iter().enumerate() {
            for &entry in key.iter().filter(|&&entry| seen.insert(entry)) {
                *late.entry(entry.0).or_default() += if 2 * index >= keys.len() { keys.len() } else { 1 };
            }
        }
        let (&worst, &most) = late.iter().max_by_key(|&(&location, &count)| (count, location))?;
        self.given_up.extend(late.iter().filter(|&(_, &count)| 2 * count > most).map(|(&location, _)| location));
        Some(self.places.get(&worst).copied())
    }
}
