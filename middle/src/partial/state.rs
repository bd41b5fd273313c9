//! What the partial evaluator knows at one place: the values of some variables, and of some parts of memory.

use crate::context::Context;
use crate::tree::{Class, Exp, ExpKind, Trees, Ty};
use crate::unit::{Name, Slot, Var};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Object {
    Frame(Slot),
    Static(Name),
    /// Whatever a parameter of the residual function points to.
    Behind(Var),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Location {
    Var(Var),
    Cell(Object, i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Known {
    Number(Ty, i64),
    Address(Ty, Object, i64),
    /// So many bytes of memory, to be read as any type: a copy of constant data from this offset on, or else zeros.
    Bytes(i64, Option<(Name, i64)>),
}

impl Known {
    /// A constant, or an address that is the same in every call.
    pub fn constant(e: Exp) -> Option<Known> {
        match e.kind {
            ExpKind::Const(value) => Some(Known::Number(e.ty, value)),
            ExpKind::Global(name, offset) => Some(Known::Address(e.ty, Object::Static(name), offset.into())),
            _ => None,
        }
    }

    /// The variables below `first_local` are the residual function's parameters, which never change.
    pub fn of(e: Exp, first_local: Var) -> Option<Known> {
        match (e.kind, e.var_and_offset()) {
            (ExpKind::Local(slot, offset), _) => Some(Known::Address(e.ty, Object::Frame(slot), offset.into())),
            (_, Some((var, offset))) if var < first_local && i32::try_from(offset).is_ok() => {
                Some(Known::Address(e.ty, Object::Behind(var), offset))
            }
            _ => Known::constant(e),
        }
    }

    pub fn to_exp<'a>(self, trees: Trees<'a>) -> Option<Exp<'a>> {
        match self {
            Known::Number(ty, value) => Some(trees.constant(ty, value)),
            Known::Address(ty, object, offset) => Some(object.address(offset, ty, trees)),
            Known::Bytes(..) => None,
        }
    }

    pub fn object(self) -> Option<Object> {
        if let Known::Address(_, object, _) = self { Some(object) } else { None }
    }

    fn size(self) -> i64 {
        match self {
            Known::Number(ty, _) | Known::Address(ty, ..) => ty.bytes().into(),
            Known::Bytes(size, _) => size,
        }
    }
}

impl Object {
    pub fn address<'a>(self, offset: i64, ty: Ty, trees: Trees<'a>) -> Exp<'a> {
        match self {
            Object::Frame(slot) => trees.exp(ty, ExpKind::Local(slot, offset as i32)),
            Object::Static(name) => trees.exp(ty, ExpKind::Global(name, offset as i32)),
            Object::Behind(var) => trees.plus(trees.var(ty, var), offset),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Fact {
    pub known: Known,
    /// The alias class of the store that made a cell.
    pub class: Class,
    /// Whether it is computed from a program counter.
    pub is_position: bool,
}

impl Fact {
    pub fn plain(known: Known) -> Fact {
        Fact { known, class: Class::ANY, is_position: false }
    }

    /// What is left of a cell at `start`, if only these bytes are kept.
    fn within(self, start: i64, bytes: &Range<i64>) -> Option<(i64, Fact)> {
        let (from, to) = (start.max(bytes.start), (start + self.known.size()).min(bytes.end));
        match self.known {
            Known::Bytes(_, original) if from < to => {
                let original = original.map(|(name, offset)| (name, offset + from - start));
                Some((from, Fact::plain(Known::Bytes(to - from, original))))
            }
            _ => (to - from == self.known.size()).then_some((start, self)),
        }
    }
}

/// The memory that an access may touch.
#[derive(Clone)]
pub(super) struct Area {
    /// With none, any object that is not hidden.
    pub object: Option<Object>,
    pub bytes: Range<i64>,
    /// Whether it touches just these bytes, and all of them.
    pub is_exact: bool,
    pub class: Class,
}

impl Area {
    pub const ALL_BYTES: Range<i64> = i32::MIN as i64..1 << 32;
    pub const ANYWHERE: Area = Area { object: None, bytes: Area::ALL_BYTES, is_exact: false, class: Class::ANY };

    pub fn cell(&self) -> Option<(Object, i64)> {
        self.object.filter(|_| self.is_exact).map(|object| (object, self.bytes.start))
    }
}

/// Every store stays in the residual code, so memory is always up to date. A known variable is not: it is set only on
/// the way to a place that no longer knows it.
#[derive(Clone, Default, PartialEq)]
pub(super) struct State {
    /// The cells do not overlap.
    pub facts: BTreeMap<Location, Fact>,
    /// The slots whose address the residual code may hold. The others are hidden.
    pub exposed: BTreeSet<Slot>,
    /// A guess has failed on the way here, so nothing is worth a copy of the code.
    pub is_general: bool,
}

impl State {
    pub fn is_hidden(&self, object: Object) -> bool {
        matches!(object, Object::Frame(slot) if !self.exposed.contains(&slot))
    }

    /// The cells that overlap the bytes, from last to first.
    pub fn cells(&self, object: Object, bytes: &Range<i64>) -> impl Iterator<Item = (i64, Fact)> {
        let before_end = self.facts.range(Location::Cell(object, i64::MIN)..Location::Cell(object, bytes.end));
        before_end.rev().map_while(|(&location, &fact)| match location {
            Location::Cell(_, start) if start + fact.known.size() > bytes.start => Some((start, fact)),
            _ => None,
        })
    }

    /// What is known of just these bytes.
    pub fn contents(&self, object: Object, bytes: &Range<i64>) -> Vec<(i64, Fact)> {
        self.cells(object, bytes).filter_map(|(start, fact)| fact.within(start, bytes)).collect()
    }

    pub fn read(&self, object: Object, offset: i64, ty: Ty, context: Context) -> Option<Fact> {
        let bytes = offset..offset + i64::from(ty.bytes());
        let (start, whole) = self.cells(object, &bytes).next()?;
        let (_, fact) = whole.within(start, &bytes).filter(|(_, part)| part.known.size() == ty.bytes().into())?;
        match fact.known {
            Known::Number(own, _) | Known::Address(own, ..) => (own == ty).then_some(fact),
            Known::Bytes(_, None) => Some(Fact::plain(Known::Number(ty, 0))),
            Known::Bytes(_, Some((name, offset))) => {
                let address = Object::Static(name).address(offset, context.target.pointer, context.trees);
                Known::constant(context.program.constant_at(address, ty, context)?).map(Fact::plain)
            }
        }
    }

    fn touched(&self, area: &Area) -> Vec<(Object, i64, Fact)> {
        let may_alias = |fact: &Fact| !area.class.excludes(fact.class);
        let may_be = |other: Object| match (area.object, other) {
            (Some(object), _) if object == other => false,
            (None, _) => !self.is_hidden(other),
            (Some(Object::Frame(_)), _) | (_, Object::Frame(_)) | (Some(Object::Static(_)), Object::Static(_)) => false,
            _ => true,
        };
        let own = area.object.into_iter().flat_map(|object| {
            let cells = self.cells(object, &area.bytes).filter(|(_, fact)| area.is_exact || may_alias(fact));
            cells.map(move |(start, fact)| (object, start, fact))
        });
        let all = self.facts.iter().take_while(|_| !matches!(area.object, Some(Object::Frame(_))));
        let others = all.filter_map(|(&location, &fact)| match location {
            Location::Cell(object, start) if may_be(object) && may_alias(&fact) => Some((object, start, fact)),
            _ => None,
        });
        own.chain(others).collect()
    }

    /// The residual code reads the area, and so gets any address that it holds.
    pub fn reveal(&mut self, area: &Area) {
        self.touched(area).into_iter().for_each(|(_, _, fact)| self.expose(fact.known));
    }

    pub fn expose(&mut self, known: Known) {
        if let Some(object @ Object::Frame(slot)) = known.object()
            && self.exposed.insert(slot)
        {
            self.reveal(&Area { object: Some(object), ..Area::ANYWHERE });
        }
    }

    pub fn overwrite(&mut self, area: &Area) {
        for (object, start, fact) in self.touched(area) {
            self.facts.remove(&Location::Cell(object, start));
            let is_own = area.object == Some(object);
            let beside = [Area::ALL_BYTES.start..area.bytes.start, area.bytes.end..Area::ALL_BYTES.end];
            let rests = beside.iter().filter(|_| is_own).filter_map(|bytes| fact.within(start, bytes));
            self.facts.extend(rests.map(|(start, rest)| (Location::Cell(object, start), rest)));
            if !(is_own && area.is_exact && fact.within(start, &area.bytes).is_some()) {
                self.expose(fact.known);
            }
        }
    }

    /// Keeps what the other knows too. Returns whether that is a change.
    pub fn meet(&mut self, other: &State, context: Context) -> bool {
        if self == other {
            return false;
        }
        let mut common = State { exposed: &self.exposed | &other.exposed, ..State::default() };
        for (&location, &fact) in &self.facts {
            match (location, fact.known) {
                (Location::Cell(object, start), Known::Bytes(size, _)) => {
                    let theirs = other.contents(object, &(start..start + size)).into_iter();
                    let theirs = theirs.map(|(start, fact)| (Location::Cell(object, start), fact));
                    common.facts.extend(theirs.filter(|&(location, fact)| self.holds(location, fact, context)));
                }
                _ => common.facts.extend(other.holds(location, fact, context).then_some((location, fact))),
            }
        }
        for (location, fact) in self.facts.iter().chain(&other.facts) {
            if !common.facts.contains_key(location) {
                common.expose(fact.known);
            }
        }
        common.is_general = self.is_general;
        std::mem::replace(self, common) != *self
    }

    fn holds(&self, location: Location, fact: Fact, context: Context) -> bool {
        let own = match (location, fact.known) {
            (Location::Var(_), _) => self.facts.get(&location).copied(),
            (Location::Cell(object, start), Known::Bytes(size, _)) => {
                self.contents(object, &(start..start + size)).first().map(|cell| cell.1)
            }
            (Location::Cell(object, start), Known::Number(ty, _) | Known::Address(ty, ..)) => {
                self.read(object, start, ty, context)
            }
        };
        // What lies behind a pointer may change its type, so there the class is part of the fact.
        let is_declared = !matches!(location, Location::Cell(Object::Behind(_), _));
        own.is_some_and(|own| own.known == fact.known && (is_declared || own.class.includes(fact.class)))
    }
}
