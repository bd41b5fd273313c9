//! The evaluator's loads, stores and copies.

use super::evaluate::{Evaluator, Operand, Origins};
use super::state::{Area, Fact, Known, Location, Object};
use crate::tree::{Access, Class, Exp, Extent, Stmt, Ty};

/// How much may be known before a store adds no more: to the frame, and to other memory, which is seldom read back.
const MOST_FRAME_FACTS: usize = 256;
const MOST_OTHER_FACTS: usize = 32;

impl<'t, 'a: 't> Evaluator<'_, 't, 'a, '_> {
    pub fn area(&self, address: Exp<'t>, size: u32, class: Class) -> Area {
        let is_distinct =
            |object: &Object| !matches!(*object, Object::Static(name) if self.context.program.has_alias(name));
        let anywhere = Area { class, ..Area::ANYWHERE };
        if let Some(Known::Address(_, object, start)) = self.known(address) {
            let exact = Area { object: Some(object), bytes: start..start + i64::from(size), is_exact: true, class };
            return if is_distinct(&object) { exact } else { anywhere };
        }
        let Some(sum) = self.by_rules(|rules| rules.indexing(address)) else { return anywhere };
        let object = self.known(sum.base).and_then(Known::object).filter(is_distinct);
        if let Some(checked) = self.bounded.iter().find(|it| it.address == address && it.size == size) {
            return Area { object, bytes: checked.bytes.clone(), ..anywhere };
        } else if object.is_none() {
            return anywhere;
        }
        let offsets = self.frames.knowledge.facts(sum.offset).signed;
        Area { object, bytes: offsets.low..offsets.high + i64::from(size), ..anywhere }
    }

    /// The residual code accesses the area. A plain access to a fixed place could be one to a variable instead.
    pub fn reach(&mut self, address: Exp<'t>, area: &Area, is_plain: bool) {
        let Some(Object::Frame(slot)) = area.object else { return self.hand_over(address) };
        self.by_rules(|rules| rules.indexing(address)).into_iter().for_each(|sum| self.hand_over(sum.offset));
        self.usage.in_memory.extend((!is_plain).then(|| (slot, area.bytes.clone())));
    }

    fn is_constant(&self, area: &Area) -> bool {
        matches!(area.object, Some(Object::Static(name)) if self.context.program.constant_object(name).is_some())
    }

    fn note_address(&mut self, address: &Operand<'t>, area: &Area) {
        let Some((object, offset)) = area.cell().filter(|_| !address.origins.is_empty()) else { return };
        let is_data = self.known(address.exp).is_some_and(|known| self.frames.is_data(known));
        let (is_constant, notes) = (self.is_constant(area), &mut self.control.notes);
        if is_constant {
            notes.finders.extend(&address.origins);
            notes.readers.extend(address.origins.iter().filter(|_| is_data));
        } else {
            let (indexes, parts) = notes.indexes.entry(object).or_default();
            indexes.extend(&address.origins);
            parts.insert(offset);
        }
    }

    /// The value, if it is known. Adds what it comes from to `origins`.
    pub fn load(
        &mut self,
        ty: Ty,
        address: &Operand<'t>,
        access: Access,
        is_member: bool,
        origins: &mut Origins,
    ) -> Option<Exp<'t>> {
        let area = self.area(address.exp, ty.bytes(), access.class);
        self.note_address(address, &area);
        if self.is_constant(&area) {
            return self.context.program.constant_at(address.exp, ty, self.context);
        }
        // One place that no object has stands for all the cells of an unknown index.
        let cell = Location::Cell(area.object?, if area.is_exact { area.bytes.start } else { i64::MAX });
        origins.push(cell);
        self.control.notes.steering.entry(cell).or_default().extend(&address.origins);
        let (object, offset) = area.cell()?;
        self.control.notes.cells.entry(cell).or_insert((ty, is_member));
        // What lies behind a pointer may have changed its type.
        let serves = |fact: &Fact| !matches!(object, Object::Behind(_)) || fact.class.includes(access.class);
        self.state.read(object, offset, ty, self.context).filter(serves)?.known.to_exp(self.context.trees)
    }

    pub fn store(&mut self, address: &Operand<'t>, value: &Operand<'t>, access: Access) {
        let (trees, ty) = (self.context.trees, value.exp.ty);
        let area = self.area(address.exp, ty.bytes(), access.class);
        self.note_address(address, &area);
        let (mut kept, mut is_kept_track_of) = (None, false);
        if let Some((object, offset)) = area.cell().filter(|_| !access.volatile) {
            let location = Location::Cell(object, offset);
            let fact = self.assigned(location, trees.load(ty, address.exp, access), value);
            self.control.notes.steering.entry(location).or_default().extend(&address.origins);
            kept = fact.filter(|_| self.has_room(location)).map(|it| (location, Fact { class: access.class, ..it }));
            is_kept_track_of =
                kept.is_some_and(|(_, fact)| self.state.is_hidden(object) || self.frames.is_data(fact.known));
        } else if let Some(Fact { known, is_position: true, .. }) = self.fact(value)
            && (known.object().is_none() || self.frames.is_data(known))
            && !self.state.is_general
        {
            let positions = &mut self.control.notes.positions;
            positions.extend((!positions.contains(&known)).then_some(known));
            is_kept_track_of = true;
        }
        self.reach(address.exp, &area, area.is_exact && !access.volatile);
        if !is_kept_track_of {
            self.hand_over(value.exp);
        }
        self.overwrite(&area);
        self.state.facts.extend(kept);
        self.emit(Stmt::Store(address.exp, value.exp, access));
    }

    fn has_room(&self, cell: Location) -> bool {
        let Location::Cell(object, offset) = cell else { return true };
        let count = self.state.facts.len();
        match object {
            Object::Frame(slot) if !(0..self.frames.code.slots[slot].size.into()).contains(&offset) => false,
            _ if self.control.roles.watched.iter().any(|watched| watched.0 == cell) => true,
            Object::Frame(_) => count < MOST_FRAME_FACTS,
            Object::Static(_) | Object::Behind(_) => count < MOST_OTHER_FACTS,
        }
    }

    /// A copy, or without a source a clearing.
    pub fn fill(&mut self, statement: Stmt<'t>, to: &Operand<'t>, from: Option<&Operand<'t>>, extent: Extent) {
        let (area, size) = (self.area(to.exp, extent.size, Class::ANY), i64::from(extent.size));
        self.note_address(to, &area);
        let mut contents = match from {
            None => vec![(0, Fact::plain(Known::Bytes(size, None)))],
            Some(from) => self.copied(from, &area, extent),
        };
        contents.retain(|_| !extent.volatile && size > 0);
        self.reach(to.exp, &area, area.is_exact && !extent.volatile);
        self.overwrite(&area);
        if let Some((object, start)) = area.cell() {
            let cells = contents.into_iter().map(|(offset, fact)| (Location::Cell(object, start + offset), fact));
            let cells: Vec<_> = cells.filter(|&(cell, _)| self.has_room(cell)).collect();
            self.state.facts.extend(cells);
        }
        self.emit(statement);
    }

    /// What is known of the bytes that a copy reads, by their offset in it.
    fn copied(&mut self, from: &Operand<'t>, to: &Area, extent: Extent) -> Vec<(i64, Fact)> {
        let area = self.area(from.exp, extent.size, Class::ANY);
        self.note_address(from, &area);
        self.reach(from.exp, &area, false);
        self.state.reveal(&area);
        let contents = match area.cell() {
            Some((Object::Static(name), start)) if self.is_constant(&area) => {
                return vec![(0, Fact::plain(Known::Bytes(extent.size.into(), Some((name, start)))))];
            }
            Some((Object::Behind(_), _)) | None => return Vec::new(),
            Some((object, _)) => self.state.contents(object, &area.bytes),
        };
        let contents: Vec<_> = contents.into_iter().map(|(start, fact)| (start - area.bytes.start, fact)).collect();
        if let (Some((object, start)), Some((original, first))) = (to.cell(), area.cell()) {
            for &(offset, _) in &contents {
                let sources = self.control.notes.sources.entry(Location::Cell(object, start + offset)).or_default();
                let cell = Location::Cell(original, first + offset);
                sources.insert(cell);
                self.control.notes.steering.entry(cell).or_default().extend(&from.origins);
            }
        }
        contents
    }

    /// Forgets what the area held. If that may cost a program counter, the watched cells are to be checked.
    pub fn overwrite(&mut self, area: &Area) {
        let is_certain = |object: Object| area.is_exact && area.object == Some(object);
        let read = |this: &Self, &(cell, ty): &(Location, Ty)| match cell {
            Location::Cell(object, offset) if !is_certain(object) && !ty.is_float() && ty.bits() <= 32 => {
                this.state.read(object, offset, ty, this.context).map(|fact| (cell, fact))
            }
            _ => None,
        };
        let watched = if self.is_asked && !self.state.is_general { &self.control.roles.watched[..] } else { &[] };
        let before: Vec<_> = watched.iter().filter_map(|it| Some((*it, read(self, it)?))).collect();
        self.state.overwrite(area);
        let lost: Vec<_> = before.into_iter().filter(|(it, _)| read(self, it).is_none()).map(|it| it.1).collect();
        if lost.iter().any(|(cell, _)| self.control.roles.cursors.contains(cell)) {
            self.doubted = lost;
        }
    }
}
