//! Which accesses to memory may overlap: by their addresses, by their classes, and by the objects that they lie in.

use crate::context::Context;
use crate::edit::Code;
use crate::nodes::Leaf;
use crate::program::{Program, direct};
use crate::tree::{Access, Argument, BinaryOp, Class, Exp, ExpKind, Stmt};
use crate::unit::{Effects, Name, Slot, Var};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

/// The object that an address is computed from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Origin {
    Static(Name),
    Frame(Slot),
    Unknown,
}

/// Some bytes of memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub origin: Origin,
    pub base: Option<Leaf>,
    pub offset: i64,
    pub size: u32,
    pub class: Class,
}

impl Place {
    pub fn new(origin: Origin, address: Exp, size: u32, class: Class) -> Place {
        let (base, offset) = address.base_and_offset();
        let (base, at) = match base.leaf() {
            Some(Leaf::Global(name, at)) => (Some(Leaf::Global(name, 0)), at.into()),
            Some(Leaf::Local(slot, at)) => (Some(Leaf::Local(slot, 0)), at.into()),
            Some(Leaf::Const(ty, at)) => (Some(Leaf::Const(ty, 0)), at),
            other => (other, 0),
        };
        Place { origin, base, offset: offset + at, size, class }
    }

    fn end(self) -> i64 {
        self.offset + i64::from(self.size)
    }

    pub fn covers(self, other: Place) -> bool {
        self.base.is_some() && self.base == other.base && self.offset <= other.offset && other.end() <= self.end()
    }

    /// Of two places with one base.
    pub fn intersects(self, other: Place) -> bool {
        self.offset < other.end() && other.offset < self.end()
    }

    pub fn is_same(self, other: Place) -> bool {
        self.covers(other) && self.size == other.size
    }
}

/// What a statement reads or writes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Touch {
    Place(Place),
    /// Anything that other code can reach.
    Shared,
    /// What the function's summary says that it may write.
    WrittenBy(Name),
}

pub(crate) struct Aliases<'g> {
    program: &'g Program,
    origins: IndexVec<Var, Option<Origin>>,
    /// The objects whose address goes where this analysis cannot follow it.
    pub escaped: FxHashSet<Origin>,
}

impl<'g> Aliases<'g> {
    /// The function is in SSA form, and sorted.
    pub fn of(code: &Code, context: Context<'_, 'g>) -> Self {
        let origins = index_vec![None; code.vars.len()];
        let mut aliases = Aliases { program: context.program, origins, escaped: FxHashSet::default() };
        code.parameter_vars().for_each(|var| aliases.origins[var] = Some(Origin::Unknown));
        while aliases.trace(code) {}
        for block in &code.body.blocks {
            for phi in &block.phis {
                phi.inputs.iter().for_each(|input| aliases.flows(input.1, aliases.origins[phi.var]));
            }
            block.all().for_each(|statement| aliases.find_escapes(statement));
        }
        aliases
    }

    /// Returns whether a value that comes round a loop may have changed an origin.
    fn trace(&mut self, code: &Code) -> bool {
        let mut has_changed = false;
        for block in &code.body.blocks {
            for phi in &block.phis {
                // A null pointer points into no object.
                let inputs = phi.inputs.iter().filter(|input| input.1.as_constant() != Some(0));
                let is_traced = |e: &Exp| e.as_var().is_none_or(|var| self.origins[var].is_some());
                let mut origins = inputs.map(|input| input.1).filter(is_traced).map(|input| self.origin(input));
                let first = origins.next().unwrap_or(Origin::Unknown);
                let origin = if origins.all(|other| other == first) { first } else { Origin::Unknown };
                has_changed |= self.merge(phi.var, origin);
            }
            for statement in block.all() {
                match *statement {
                    Stmt::Set(var, e) => drop(self.merge(var, self.origin(e))),
                    _ => statement.definitions(|var| self.origins[var] = Some(Origin::Unknown)),
                }
            }
        }
        has_changed
    }

    fn merge(&mut self, var: Var, origin: Origin) -> bool {
        let old = self.origins[var];
        self.origins[var] = Some(if old.is_none_or(|old| old == origin) { origin } else { Origin::Unknown });
        old.unwrap_or(Origin::Unknown) != self.origins[var].unwrap_or(Origin::Unknown)
    }

    pub fn origin(&self, address: Exp) -> Origin {
        match address.kind {
            ExpKind::Global(name, _) if !self.program.has_alias(name) => Origin::Static(name),
            ExpKind::Local(slot, _) => Origin::Frame(slot),
            ExpKind::Var(var) => self.origins.get(var).copied().flatten().unwrap_or(Origin::Unknown),
            ExpKind::Binary(BinaryOp::Add, a, b) => match (self.origin(a), self.origin(b)) {
                (origin, Origin::Unknown) | (Origin::Unknown, origin) => origin,
                _ => Origin::Unknown,
            },
            _ => Origin::Unknown,
        }
    }

    fn find_escapes(&mut self, statement: &Stmt) {
        match *statement {
            Stmt::Set(var, e) => self.flows(e, self.origins[var]),
            Stmt::Store(address, value, _) => {
                self.stays(address);
                self.flows(value, None);
            }
            Stmt::CopyBytes(..) | Stmt::ClearBytes(..) => statement.operands(|address| self.stays(address)),
            Stmt::Call(call) => {
                self.stays(call.callee);
                for argument in call.arguments {
                    match *argument {
                        Argument::Aggregate(address, _) => self.stays(address),
                        _ => self.flows(argument.operand(), None),
                    }
                }
            }
            _ => statement.operands(|operand| self.flows(operand, None)),
        }
    }

    /// The value goes into something that is known to have this origin.
    fn flows(&mut self, e: Exp, into: Option<Origin>) {
        let origin = self.origin(e);
        if origin != Origin::Unknown && Some(origin) != into {
            self.escaped.insert(origin);
        }
        self.stays(e);
    }

    /// The value itself goes no further.
    fn stays(&mut self, e: Exp) {
        match e.kind {
            ExpKind::Load(..) | ExpKind::Compare(..) => e.kind.children(|child| self.stays(child)),
            _ if e.is_leaf() => {}
            _ => {
                let origin = self.origin(e);
                e.kind.children(|child| self.flows(child, Some(origin)));
            }
        }
    }

    pub fn place(&self, address: Exp, size: u32, class: Class) -> Place {
        Place::new(self.origin(address), address, size, class)
    }

    pub fn loaded(&self, e: Exp) -> Option<(Place, Access)> {
        let ExpKind::Load(address, access) = e.kind else { return None };
        Some((self.place(address, e.ty.bytes(), access.class), access))
    }

    pub fn written(&self, statement: &Stmt) -> Option<Touch> {
        match *statement {
            Stmt::Store(to, value, access) => Some(Touch::Place(self.place(to, value.ty.bytes(), access.class))),
            Stmt::CopyBytes(to, _, extent) | Stmt::ClearBytes(to, extent) => {
                Some(Touch::Place(self.place(to, extent.size, Class::ANY)))
            }
            Stmt::Call(call) if self.program.effects(call) != Effects::Writes => None,
            Stmt::Call(call) => Some(direct(call.callee).map_or(Touch::Shared, Touch::WrittenBy)),
            Stmt::Assembly(assembly) => assembly.touches_memory().then_some(Touch::Shared),
            Stmt::RestoreStack(_) => Some(Touch::Shared),
            _ => None,
        }
    }

    pub fn read(&self, statement: &Stmt, mut visit: impl FnMut(Touch)) {
        statement.nodes(|node| self.loaded(node).into_iter().for_each(|(place, _)| visit(Touch::Place(place))));
        match *statement {
            Stmt::CopyBytes(_, from, extent) => visit(Touch::Place(self.place(from, extent.size, Class::ANY))),
            Stmt::Call(call) => {
                for argument in call.arguments {
                    if let Argument::Aggregate(address, extent) = *argument {
                        visit(Touch::Place(self.place(address, extent.size, Class::ANY)));
                    }
                }
                if self.program.reads_only_arguments(call) {
                    let anywhere_in = |address| Place { base: None, ..self.place(address, 0, Class::ANY) };
                    call.arguments.iter().take(2).for_each(|it| visit(Touch::Place(anywhere_in(it.operand()))));
                } else if self.program.effects(call) != Effects::None {
                    visit(Touch::Shared);
                }
            }
            Stmt::Assembly(_) => visit(Touch::Shared),
            _ => {}
        }
    }

    /// Whether a pointer of unknown origin may point into the object.
    fn is_exposed(&self, origin: Origin) -> bool {
        match origin {
            Origin::Static(name) if !self.program.is_private(name) => true,
            Origin::Unknown => true,
            _ => self.escaped.contains(&origin),
        }
    }

    pub fn may_overlap(&self, touch: Touch, b: Place) -> bool {
        if matches!(b.origin, Origin::Static(name) if self.program.constant_object(name).is_some()) {
            return false;
        }
        match touch {
            Touch::WrittenBy(name) if let Some(origins) = self.program.written_by(name) => {
                origins.iter().any(|&origin| self.may_be_one(origin, b.origin))
            }
            Touch::Shared | Touch::WrittenBy(_) => matches!(b.origin, Origin::Static(_)) || self.is_exposed(b.origin),
            Touch::Place(a) if a.base.is_some() && a.base == b.base => a.intersects(b),
            Touch::Place(a) if a.class.excludes(b.class) => false,
            Touch::Place(a) => self.may_be_one(a.origin, b.origin),
        }
    }

    fn may_be_one(&self, a: Origin, b: Origin) -> bool {
        match (a, b) {
            (Origin::Unknown, other) | (other, Origin::Unknown) => self.is_exposed(other),
            _ => a == b,
        }
    }
}

impl crate::tree::InlineAssembly<'_> {
    pub(crate) fn touches_memory(&self) -> bool {
        let names_memory = self.operands.iter().any(|operand| matches!(operand.role, crate::tree::Role::InMemory(_)));
        !self.extended || names_memory || self.clobbers.iter().any(|clobber| clobber == "memory")
    }
}
