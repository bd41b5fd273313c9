//! Where a program counter cannot be known, it is guessed, and the guess is checked at run time. A wrong one leads to
//! a general copy of the code.

use super::evaluate::{Evaluator, Operand};
use super::state::{Fact, Known, Location, Object, State};
use super::walk::{Next, Point, way};
use crate::tree::{Access, BinaryOp, Case, Class, Exp, ExpKind, ExpNode, Relation, Stmt};
use std::ops::Range;

/// An access with an unknown index, and the bytes of its object that it is taken to stay within.
pub(super) struct Bounded<'t> {
    pub address: Exp<'t>,
    pub size: u32,
    pub bytes: Range<i64>,
    offset: Exp<'t>,
}

/// A location with an unknown value, which `holder` reads, and the values that it is likely to have.
pub(super) struct Stray<'t> {
    location: Location,
    holder: Exp<'t>,
    values: Vec<Known>,
}

impl<'t, 'a: 't> Evaluator<'_, 't, 'a, '_> {
    fn way_if_wrong(&self, point: Point) -> (Point, State) {
        (point, State { is_general: true, ..self.state.clone() })
    }

    fn unless(&mut self, failures: Vec<Exp<'t>>, point: Point, right: (Point, State)) -> Option<Next<'t>> {
        let failure = failures.into_iter().reduce(|all, next| self.context.trees.binary(BinaryOp::Or, all, next))?;
        self.hand_over(failure);
        Some(Next::Stop(Stmt::Branch(failure, way(0), way(1)), vec![self.way_if_wrong(point), right]))
    }

    /// An index into a structure that also holds a program counter is taken to stay within its array.
    pub fn bounded_accesses(&self, statement: &Stmt<'t>) -> Vec<Bounded<'t>> {
        let mut found = Vec::new();
        if !self.control.roles.boundaries.is_empty() && !self.state.is_general && !statement.is_volatile() {
            statement.accesses(|address, ty| found.extend(self.bounded(address, ty.bytes())));
        }
        found
    }

    fn bounded(&self, address: Exp<'t>, size: u32) -> Option<Bounded<'t>> {
        let area = self.area(address, size, Class::ANY);
        let Some(Object::Frame(slot)) = area.object.filter(|_| !area.is_exact) else { return None };
        let (boundaries, offset) =
            (&self.control.roles.boundaries, self.by_rules(|rules| rules.indexing(address))?.offset);
        let (near, size_of_slot) =
            (offset.base_and_offset().1.clamp(0, i32::MAX.into()), self.frames.code.slots[slot].size);
        let start = boundaries.range((slot, 0)..=(slot, near)).next_back()?.1;
        let end =
            boundaries.range((slot, near + 1)..(slot, i64::MAX)).next().map_or(size_of_slot.into(), |next| next.1);
        let is_needed = area.bytes.start < start || end < area.bytes.end;
        (is_needed && i64::from(size) < end - start).then_some(Bounded { address, size, bytes: start..end, offset })
    }

    /// Comes back to the same statement once the checks have passed.
    pub fn check_bounds(&mut self, point: Point) -> Option<Next<'t>> {
        let trees = self.context.trees;
        let is_outside = |it: &Bounded<'t>| {
            let last = it.bytes.end - it.bytes.start - i64::from(it.size);
            trees.test(Relation::GtU, trees.plus(it.offset, -it.bytes.start), last)
        };
        let failures: Vec<_> = self.bounded.iter().filter(|_| !point.is_checked).map(is_outside).collect();
        let right = (!failures.is_empty()).then(|| (Point { is_checked: true, ..point }, self.state.clone()))?;
        self.unless(failures, point, right)
    }

    /// A call or a store that may have changed a program counter hardly ever has.
    pub fn check_doubts(&mut self, point: Point) -> Option<Next<'t>> {
        let (trees, pointer) = (self.context.trees, self.context.target.pointer);
        let mut unchanged = (!self.doubted.is_empty()).then(|| self.state.clone())?;
        let differences = std::mem::take(&mut self.doubted).into_iter().filter_map(|(location, fact)| {
            let (Location::Cell(object, offset), old) = (location, fact.known.to_exp(trees)?) else { return None };
            let bytes = offset..offset + i64::from(old.ty.bytes());
            unchanged.cells(object, &bytes).next().is_none().then_some(())?;
            unchanged.facts.insert(location, fact);
            let new = trees.load(old.ty, object.address(offset, pointer, trees), Access::PLAIN);
            Some(trees.resize(trees.binary(BinaryOp::Sub, new, old), pointer))
        });
        let differences = differences.collect();
        self.unless(differences, point, (point, unchanged))
    }

    /// An unknown value that is loaded on its way to a program counter is most likely a return address.
    pub fn note_stray(&mut self, location: Location, holder: Exp<'t>, value: &Operand<'t>) {
        let roles = &self.control.roles;
        let is_lost_already =
            self.state.is_general || value.origins.iter().any(|origin| roles.cursors.contains(origin));
        if is_lost_already || !roles.feeding.contains(&location) || !value.exp.reads_memory() || holder.ty.is_float() {
            return;
        }
        let values = roles.positions.iter().filter_map(|&position| self.with_loaded(value.exp, position));
        let values = values.filter_map(Known::constant).collect();
        self.strayed = Some(Stray { location, holder, values });
    }

    fn with_loaded(&self, e: Exp<'t>, loaded: Known) -> Option<Exp<'t>> {
        let trees = self.context.trees;
        match e.kind {
            ExpKind::Load(..) => loaded.to_exp(trees).filter(|value| value.ty == e.ty),
            kind => Some(
                trees.folded(ExpNode::new(e.ty, kind.map(|child| self.with_loaded(child, loaded).unwrap_or(child)))),
            ),
        }
    }

    /// Each likely value is a case of a switch.
    pub fn guess_position(&mut self, point: Point) -> Option<Next<'t>> {
        let (Stray { location, holder, values }, trees) = (self.strayed.take()?, self.context.trees);
        let object = values.first()?.object();
        let (mut ways, mut cases) = (vec![self.way_if_wrong(point)], Vec::<Case>::new());
        for known in values.into_iter().filter(|known| known.object() == object) {
            if let Known::Number(_, value) | Known::Address(_, _, value) = known
                && cases.iter().all(|case| case.low != value)
            {
                let mut state = self.state.clone();
                state.facts.insert(location, Fact::plain(known));
                cases.push(Case { low: value, high: value, target: way(ways.len()) });
                ways.push((point, state));
            }
        }
        let origin = object.map_or(trees.constant(holder.ty, 0), |object| object.address(0, holder.ty, trees));
        Some(Next::Stop(Stmt::Switch(trees.binary(BinaryOp::Sub, holder, origin), trees.list(&cases), way(0)), ways))
    }
}
