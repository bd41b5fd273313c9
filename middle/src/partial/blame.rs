//! Finds what made a search run out of its budget.
//!
//! The search goes deep first, so it ends in the loop or recursion that runs away. A counter is still taking new values
//! then, but a program counter has long been round that loop.

use super::control::{Control, Key};
use super::state::Location;
use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::Hash;

/// Fewer new values in the second half of a search are no sign of growth.
const GROWTH: usize = 8;

#[derive(Clone, Copy, Default)]
struct Variety {
    values: usize,
    /// The values that first came up in the second half.
    late: usize,
}

/// Each of `steps` has the values that some things had, in the order of the search.
fn varieties<Thing: Copy + Eq + Hash, Value: Eq + Hash>(
    steps: impl ExactSizeIterator<Item = impl IntoIterator<Item = (Thing, Value)>>,
) -> FxHashMap<Thing, Variety> {
    let (half, mut seen, mut all) = (steps.len() / 2, FxHashSet::default(), FxHashMap::<Thing, Variety>::default());
    for (index, step) in steps.enumerate() {
        for (thing, value) in step {
            if seen.insert((thing, value)) {
                let variety = all.entry(thing).or_default();
                *variety = Variety { values: variety.values + 1, late: variety.late + usize::from(index >= half) };
            }
        }
    }
    all
}

/// The thing that grows fastest, if any grows.
pub(super) fn growing<Thing: Copy + Ord + Hash, Value: Eq + Hash>(
    steps: impl ExactSizeIterator<Item = Option<(Thing, Value)>>,
) -> Option<Thing> {
    let counts = varieties(steps).into_iter().map(|(thing, variety)| (variety.late, thing));
    counts.max().filter(|&(late, _)| late >= GROWTH).map(|(_, thing)| thing)
}

/// The locations that are most to blame, of those that `is_suspect` lets through. The worst comes first.
///
/// If none grows, the values are few but their combinations many, as on a stack of return addresses. The stack's
/// index is then the one to go.
pub(super) fn culprits<'k>(
    keys: impl ExactSizeIterator<Item = &'k Key>,
    control: &Control,
    is_suspect: impl Fn(&Location) -> bool,
) -> Vec<Location> {
    let mut suspects = varieties(keys.map(|key| key.iter().copied()));
    suspects.retain(|location, variety| is_suspect(location) && variety.values > 1);
    let is_growth = suspects.values().any(|variety| variety.late >= GROWTH);
    let is_stack_index = |location: Location| !control.roles.cursors.contains(&location) && control.is_index(location);
    if !is_growth && suspects.keys().any(|&location| is_stack_index(location)) {
        suspects.retain(|&location, _| is_stack_index(location));
    }
    let score = |variety: Variety| if is_growth { variety.late } else { variety.values };
    let mut scored: Vec<_> = suspects.into_iter().map(|(location, variety)| (score(variety), location)).collect();
    scored.sort_unstable_by(|a, b| b.cmp(a));
    let worst = scored.first().map_or(0, |first| first.0);
    scored.into_iter().take_while(|&(score, _)| 2 * score > worst).map(|(_, location)| location).collect()
}
