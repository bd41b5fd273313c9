//! The values that are known to be in memory at one place in a function.

use crate::analysis::alias::{Aliases, Place, Touch};
use crate::tree::Exp;

/// Older entries are forgotten. Their values would hardly stay in registers.
const CAPACITY: usize = 24;

#[derive(Clone, Default)]
pub(super) struct Available<'a>(Vec<(Place, Exp<'a>)>);

impl<'a> Available<'a> {
    /// An entry has outlived the stores that its own class excludes, so it serves no other class.
    pub fn get(&self, place: Place) -> Option<Exp<'a>> {
        let serves = |known: Place| known.is_same(place) && (known.class == place.class || known.class == 0);
        self.0.iter().rev().find(|entry| serves(entry.0)).map(|entry| entry.1)
    }

    pub fn insert(&mut self, place: Place, value: Exp<'a>) {
        if self.0.len() == CAPACITY {
            self.0.remove(0);
        }
        self.0.push((place, value));
    }

    pub fn overwrite(&mut self, touch: Touch, aliases: &Aliases) {
        self.0.retain(|entry| !aliases.may_overlap(touch, entry.0));
    }

    pub fn keep_common(&mut self, other: &Available<'a>) {
        self.0.retain(|&(place, value)| other.get(place).is_some_and(|same| same.leaf() == value.leaf()));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
