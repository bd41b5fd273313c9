//! Decides which known values are worth a copy of the code for each of their values.
//!
//! Those are the ones that find things: that address constant data, as a program counter does, or a part of the frame,
//! as a stack pointer does, or that such a value is computed from. Any other value is known only where all ways agree.

use super::state::{Known, Location, Object, State};
use crate::Pos;
use crate::tree::Ty;
use crate::unit::{Name, Slot};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// An array of which more parts are indexed stays in memory, so its indexes do not matter.
const MOST_PARTS: usize = 64;
/// The most return addresses that are guessed at.
const MOST_POSITIONS: usize = 256;
/// A counter is computed from itself through at most so many other locations.
const LONGEST_CYCLE: usize = 3;

pub(super) type Locations = FxHashSet<Location>;

/// The known values of the controlling locations.
pub(super) type Key = Vec<(Location, Known)>;

/// What the evaluator has seen the locations used for.
#[derive(Default)]
pub(super) struct Notes {
    /// They address constant data or code.
    pub finders: Locations,
    /// Those of them that address what the known arguments lead to.
    pub readers: Locations,
    /// They address the parts of an object, and these are the parts.
    pub indexes: FxHashMap<Object, (Locations, FxHashSet<i64>)>,
    /// They have decided a branch.
    pub tests: Locations,
    /// What each is computed from.
    pub sources: FxHashMap<Location, Locations>,
    /// What the address of each cell is computed from.
    pub steering: FxHashMap<Location, Locations>,
    /// Where arrays start.
    pub arrays: BTreeSet<(Slot, i64)>,
    /// The type of each cell that is read, and whether it was read without an index.
    pub cells: FxHashMap<Location, (Ty, bool)>,
    /// The values of a program counter that were stored out of sight: return addresses.
    pub positions: Vec<Known>,
}

fn closure<'l>(
    relations: &[&FxHashMap<Location, Locations>],
    locations: impl IntoIterator<Item = &'l Location>,
    passes: impl Fn(Location) -> bool,
) -> Locations {
    let (mut found, mut pending) = (Locations::default(), Vec::from_iter(locations.into_iter().copied()));
    while let Some(location) = pending.pop() {
        if passes(location) && found.insert(location) {
            pending.extend(relations.iter().filter_map(|relation| relation.get(&location)).flatten());
        }
    }
    found
}

impl Notes {
    /// The locations, and all that they are computed from, or found by, as far as `passes` lets the search go.
    fn with_sources<'l>(
        &self,
        locations: impl IntoIterator<Item = &'l Location>,
        passes: impl Fn(Location) -> bool,
    ) -> Locations {
        closure(&[&self.sources, &self.steering], locations, passes)
    }

    fn comes_from(&self, location: Location, origin: Location, steps: usize) -> bool {
        let leads_there = |&source: &Location| steps > 0 && self.comes_from(source, origin, steps - 1);
        self.sources.get(&location).is_some_and(|sources| sources.contains(&origin) || sources.iter().any(leads_there))
    }
}

/// What follows from the notes. It stays the same during one search.
#[derive(Default, PartialEq)]
pub(super) struct Roles {
    pub controlling: Locations,
    /// The controlling locations that only decide branches.
    pub tentative: Locations,
    /// Those that go into the address of constant data, and are computed from themselves: program counters.
    pub cursors: Locations,
    /// Those, and what they are computed from.
    pub feeding: Locations,
    /// The cells that are worth a check at run time, after something that may have changed them.
    pub watched: Vec<(Location, Ty)>,
    /// Where the arrays and watched cells start, in the slots that hold a program counter.
    pub boundaries: BTreeSet<(Slot, i64)>,
    pub positions: Vec<Known>,
}

#[derive(Default)]
pub(super) struct Control {
    pub notes: Notes,
    pub roles: Roles,
    /// Where each location is computed, and in which function.
    pub places: FxHashMap<Location, (Name, Pos)>,
    /// The locations that took too many values. They are never known.
    pub given_up: Locations,
    /// The slots that will not become variables anyway.
    pub in_memory: FxHashSet<Slot>,
    /// If not, only what finds constant data controls.
    is_asked: bool,
    pub tests_control: bool,
    /// The variables whose tests would take too many copies to decide.
    pub left_to_test: Locations,
}

impl Control {
    pub fn new(is_asked: bool) -> Control {
        Control { is_asked, ..Control::default() }
    }

    /// Takes in what has been noted. Returns whether that changes anything.
    pub fn learn(&mut self) -> bool {
        let notes = &self.notes;
        let is_kept = |location: Location| !self.given_up.contains(&location);
        let is_var = |location: Location| matches!(location, Location::Var(_));
        let becomes_variables = |object: &Object, parts: usize| {
            self.is_asked
                && parts <= MOST_PARTS
                && matches!(object, Object::Frame(slot) if !self.in_memory.contains(slot))
        };
        let indexes = notes.indexes.iter().filter(|(object, (_, parts))| becomes_variables(object, parts.len()));
        let finding = notes.with_sources(&notes.finders, is_kept);
        let needed = &finding | &notes.with_sources(indexes.flat_map(|(_, (indexes, _))| indexes), is_kept);
        let is_tried = |it: Location| self.tests_control && is_var(it) && !self.left_to_test.contains(&it);
        let tentative = &notes.with_sources(&notes.tests, |it| is_tried(it) && is_kept(it)) - &needed;
        let mut cursors = closure(&[&notes.sources], &notes.finders, is_kept);
        cursors.retain(|&location| notes.comes_from(location, location, LONGEST_CYCLE));
        let feeding = closure(&[&notes.sources], &cursors, is_kept);
        let (watched, positions) =
            (self.watched(&finding), notes.positions.iter().copied().take(MOST_POSITIONS).collect());
        let boundaries = self.boundaries(&cursors, &watched);
        let roles =
            Roles { controlling: &needed | &tentative, tentative, cursors, feeding, watched, boundaries, positions };
        std::mem::replace(&mut self.roles, roles) != self.roles
    }

    /// The cells that find data, and the members that index something.
    fn watched(&self, finding: &Locations) -> Vec<(Location, Ty)> {
        let Notes { indexes, cells, .. } = &self.notes;
        let is_direct = |location: Location| cells.get(&location).is_none_or(|&(_, is_member)| is_member);
        let indexes = closure(&[&self.notes.sources], indexes.values().flat_map(|(indexes, _)| indexes), is_direct);
        let watched = cells.iter().filter(|(cell, _)| finding.contains(cell) || indexes.contains(cell));
        let mut watched: Vec<_> = watched.map(|(&cell, &(ty, _))| (cell, ty)).collect();
        watched.sort_unstable_by_key(|&(cell, _)| cell);
        watched
    }

    fn boundaries(&self, cursors: &Locations, watched: &[(Location, Ty)]) -> BTreeSet<(Slot, i64)> {
        let members = watched.iter().filter(|(cell, _)| self.is_asked && self.notes.cells[cell].1);
        let members = members.filter_map(|&(cell, _)| match cell {
            Location::Cell(Object::Frame(slot), offset) => Some((slot, offset, cursors.contains(&cell))),
            _ => None,
        });
        let slots: FxHashSet<Slot> = members.clone().filter(|member| member.2).map(|member| member.0).collect();
        let all = members.map(|(slot, offset, _)| (slot, offset)).chain(self.notes.arrays.iter().copied());
        all.filter(|(slot, _)| slots.contains(slot)).collect()
    }

    pub fn key(&self, state: &State) -> Key {
        let is_constant = |known: Known| !matches!(known, Known::Bytes(..) | Known::Address(_, Object::Behind(_), _));
        let facts = state.facts.iter().filter(|_| !state.is_general).map(|(&location, fact)| (location, fact.known));
        facts.filter(|&(location, known)| is_constant(known) && self.roles.controlling.contains(&location)).collect()
    }

    pub fn is_index(&self, location: Location) -> bool {
        let indexes = self.notes.indexes.values().flat_map(|(indexes, _)| indexes);
        let passes = |it: Location| it == location || matches!(it, Location::Var(_));
        closure(&[&self.notes.sources], indexes, passes).contains(&location)
    }

    /// Whether what the known arguments lead to is found by this location.
    pub fn is_reader(&self, location: Location) -> bool {
        self.notes.with_sources(&self.notes.readers, |_| true).contains(&location)
    }

    /// What was noted while these were known no longer holds, so the search starts afresh.
    pub fn give_up(&mut self, locations: impl IntoIterator<Item = Location>) {
        self.given_up.extend(locations);
        (self.notes, self.roles, self.in_memory, self.tests_control) = Default::default();
    }
}
