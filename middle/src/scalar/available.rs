//! The values that are known to be in memory at one place in a function.

use crate::analysis::alias::{Aliases, Place, Touch};
use crate::tree::{Class, Exp};

/// Older entries are forgotten. Their values would hardly stay in registers.
const CAPACITY: usize = 24;

#[derive(Clone, Copy)]
struct Entry<'a> {
    place: Place,
    value: Exp<'a>,
    /// Not even a store of another class has come since. One may have given the bytes a new type, after which they
    /// cannot be loaded as the old one, but can be stored as it.
    is_untouched: bool,
}

#[derive(Clone, Default)]
pub(super) struct Available<'a>(Vec<Entry<'a>>);

impl<'a> Available<'a> {
    /// An entry that has outlived stores which its class excludes serves no wider class.
    fn entry(&self, place: Place) -> Option<Entry<'a>> {
        let serves = |it: &&Entry| it.place.is_same(place) && (it.is_untouched || it.place.class.includes(place.class));
        self.0.iter().rev().find(serves).copied()
    }

    pub fn get(&self, place: Place) -> Option<Exp<'a>> {
        self.entry(place).map(|entry| entry.value)
    }

    /// Whether storing the value would change nothing.
    pub fn holds(&self, place: Place, value: Exp<'a>) -> bool {
        self.entry(place).is_some_and(|entry| entry.is_untouched && entry.value.leaf() == value.leaf())
    }

    pub fn insert(&mut self, place: Place, value: Exp<'a>) {
        if self.0.len() == CAPACITY {
            self.0.remove(0);
        }
        self.0.push(Entry { place, value, is_untouched: true });
    }

    pub fn overwrite(&mut self, touch: Touch, aliases: &Aliases) {
        self.0.retain_mut(|entry| {
            let is_near = aliases.may_overlap(touch, Place { class: Class::ANY, ..entry.place });
            entry.is_untouched &= !is_near;
            !is_near || !aliases.may_overlap(touch, entry.place)
        });
    }

    pub fn keep_common(&mut self, other: &Available<'a>) {
        self.0.retain_mut(|entry| {
            let same = other.entry(entry.place).filter(|same| same.value.leaf() == entry.value.leaf());
            entry.is_untouched &= same.is_some_and(|same| same.is_untouched);
            same.is_some()
        });
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
