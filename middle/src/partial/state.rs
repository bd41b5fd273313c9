//! What the partial evaluator knows at one place: the values of some variables, and of some parts of the frame.

use crate::nodes::Leaf;
use crate::tree::{Exp, ExpKind, Trees, Ty};
use crate::unit::{Slot, Var};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Location {
    Var(Var),
    Cell(Slot, i32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Known {
    /// A constant or an address.
    Value(Ty, Leaf),
    /// So many bytes of memory, to be read as any type.
    Zeros(i32),
}

impl Known {
    pub fn of(e: Exp) -> Option<Known> {
        e.leaf().filter(|leaf| !matches!(leaf, Leaf::Var(_) | Leaf::Variadic)).map(|leaf| Known::Value(e.ty, leaf))
    }

    pub fn to_exp<'a>(self, trees: Trees<'a>) -> Option<Exp<'a>> {
        let Known::Value(ty, leaf) = self else { return None };
        let kind = match leaf {
            Leaf::Const(_, value) => ExpKind::Const(value),
            Leaf::Global(name, offset) => ExpKind::Global(name, offset),
            Leaf::Local(slot, offset) => ExpKind::Local(slot, offset),
            Leaf::Var(_) | Leaf::Variadic => return None,
        };
        Some(trees.exp(ty, kind))
    }

    pub fn size(self) -> i32 {
        match self {
            Known::Value(ty, _) => ty.bytes() as i32,
            Known::Zeros(size) => size,
        }
    }
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct State(pub BTreeMap<Location, Known>);

impl State {
    pub fn set(&mut self, location: Location, value: Option<Known>) {
        match value {
            Some(value) => self.0.insert(location, value),
            None => self.0.remove(&location),
        };
    }

    /// The cell that starts last before `end`.
    fn cell_before(&self, slot: Slot, end: i32) -> Option<(i32, Known)> {
        match self.0.range(Location::Cell(slot, i32::MIN)..Location::Cell(slot, end)).next_back()? {
            (&Location::Cell(_, start), &known) => Some((start, known)),
            (Location::Var(_), _) => None,
        }
    }

    pub fn read(&self, slot: Slot, offset: i32, ty: Ty) -> Option<Known> {
        let end = offset.saturating_add(ty.bytes() as i32);
        match self.cell_before(slot, end)? {
            (start, value @ Known::Value(own, _)) if start == offset && own == ty => Some(value),
            (start, Known::Zeros(size)) if start <= offset && end <= start + size => {
                Some(Known::Value(ty, Leaf::Const(ty, 0)))
            }
            _ => None,
        }
    }

    pub fn write(&mut self, slot: Slot, offset: i32, size: i32, value: Option<Known>) {
        let end = offset.saturating_add(size);
        while let Some((start, old)) = self.cell_before(slot, end).filter(|&(start, old)| start + old.size() > offset) {
            let zeros = |size: i32| (size > 0 && matches!(old, Known::Zeros(_))).then_some(Known::Zeros(size));
            self.set(Location::Cell(slot, start), zeros(offset - start));
            self.0.extend(zeros(start + old.size() - end).map(|rest| (Location::Cell(slot, end), rest)));
        }
        self.0.extend(value.filter(|_| size > 0).map(|value| (Location::Cell(slot, offset), value)));
    }

    /// Keeps what the other knows too. Returns whether anything was forgotten.
    pub fn meet(&mut self, other: &State) -> bool {
        let before = self.0.len();
        self.0.retain(|location, known| match (*location, *known) {
            (Location::Cell(slot, offset), Known::Value(ty, _)) => other.read(slot, offset, ty) == Some(*known),
            _ => other.0.get(location) == Some(known),
        });
        self.0.len() < before
    }
}
