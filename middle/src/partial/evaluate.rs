//! Runs statements on what is known, and emits those that must wait for run time.
//!
//! A known value needs no statement. Stores, calls, volatile accesses and divisions that may trap stay, in their order.

use super::cells::Usage;
use super::control::Control;
use super::frames::{Activation, FrameId, Frames};
use super::guess::{Bounded, Stray};
use super::state::{Area, Fact, Known, Location, Object, State};
use crate::Pos;
use crate::context::Context;
use crate::flow::Located;
use crate::rules::partial::{Reducer, Trap};
use crate::tree::{Argument, AssemblyOperand, BinaryOp, Exp, ExpKind, ExpNode, InlineAssembly, Role, Stmt};
use crate::unit::{Effects, Name, Var};
use smallvec::SmallVec;

pub(super) type Origins = SmallVec<[Location; 4]>;

/// An evaluated expression, with the locations that it was computed from.
#[derive(Clone)]
pub(super) struct Operand<'t> {
    pub exp: Exp<'t>,
    pub origins: Origins,
}

/// Its trees live as long as `'t`, which is short unless they are kept.
pub(super) struct Evaluator<'e, 't, 'a, 'g> {
    pub context: Context<'t, 'g>,
    pub frames: &'e mut Frames<'a, 'g>,
    pub control: &'e mut Control,
    pub usage: &'e mut Usage,
    /// Whether the programmer asked for this. If not, calls stay, and a division whose result is unused may go.
    pub is_asked: bool,
    pub state: State,
    pub frame: FrameId,
    pub at: Pos,
    pub residue: Vec<Located<'t>>,
    /// The accesses of the current statement whose index is checked first.
    pub bounded: Vec<Bounded<'t>>,
    /// The watched cells that the last statement may have changed, as they were.
    pub doubted: Vec<(Location, Fact)>,
    /// What the last statement may have given a return address.
    pub strayed: Option<Stray<'t>>,
}

/// What the rules of `spec/opt/partial.ag` may ask about objects.
pub struct Objects<'o> {
    context: Context<'o, 'o>,
    slots: &'o [crate::unit::SlotInfo],
    is_function: &'o dyn Fn(Name) -> bool,
}

impl Objects<'_> {
    pub(crate) fn slot(&self, slot: crate::unit::Slot) -> crate::unit::SlotInfo {
        self.slots[slot.index()]
    }

    /// Of a function or static object that has an address of its own.
    pub(crate) fn size(&self, name: Name) -> Option<u32> {
        let program = self.context.program;
        let size = program.object(name).map(|object| object.size).or((self.is_function)(name).then_some(1));
        size.filter(|_| !program.has_alias(name))
    }

    pub(crate) fn text(&self, name: Name, offset: i32) -> Option<&[u8]> {
        self.context.program.text_at(name, offset)
    }

    pub(crate) fn standard_name(&self, name: Name) -> &'static str {
        if self.context.program.traits(name).is_standard { name.as_str() } else { "" }
    }
}

impl<'t, 'a: 't, 'g> Evaluator<'_, 't, 'a, 'g> {
    pub fn activation(&self) -> Activation<'a, 'g> {
        self.frames.activation(self.frame)
    }

    pub fn known(&self, e: Exp) -> Option<Known> {
        Known::of(e, self.frames.first_local)
    }

    pub fn by_rules<R>(&self, apply: impl FnOnce(Reducer<'t, '_>) -> R) -> R {
        let is_function = |name: Name| self.frames.sources.has(name);
        let objects = Objects { context: self.context, slots: &self.frames.code.slots.raw, is_function: &is_function };
        apply(Reducer::new(self.context.trees, &objects))
    }

    /// Also gives the statement's operands, in order.
    pub fn evaluated(&mut self, written: Stmt<'t>) -> (Stmt<'t>, SmallVec<[Operand<'t>; 2]>) {
        let (trees, first_var, mut operands) = (self.context.trees, self.activation().var, SmallVec::new());
        let statement = written.map_operands(trees, |operand| {
            let mut origins = Origins::new();
            let exp = self.value(operand, &mut origins);
            operands.push(Operand { exp, origins });
            exp
        });
        (statement.map_definitions(trees, |var| first_var + var), operands)
    }

    fn value(&mut self, e: Exp<'t>, origins: &mut Origins) -> Exp<'t> {
        let trees = self.context.trees;
        match e.kind {
            ExpKind::Var(var) => {
                let var = self.activation().var + var;
                origins.push(Location::Var(var));
                let known = self.state.facts.get(&Location::Var(var)).and_then(|fact| fact.known.to_exp(trees));
                known.unwrap_or_else(|| trees.var(e.ty, var))
            }
            ExpKind::Local(slot, offset) => trees.exp(e.ty, ExpKind::Local(self.activation().slot + slot, offset)),
            ExpKind::Load(written, access) => {
                let mut address = Operand { exp: written, origins: Origins::new() };
                address.exp = self.value(written, &mut address.origins);
                let is_member = written.base_and_offset().0.is_leaf();
                let known = if access.volatile { None } else { self.load(e.ty, &address, access, is_member, origins) };
                known.unwrap_or_else(|| trees.load(e.ty, address.exp, access))
            }
            _ if e.is_leaf() => e,
            kind => {
                let node = ExpNode::new(e.ty, kind.map(|child| self.value(child, origins)));
                self.note_array(e, &node);
                self.by_rules(|rules| rules.reduced(trees.folded(node)))
            }
        }
    }

    /// An index is added to the start of a slot, or to a member of it.
    fn note_array(&mut self, written: Exp, evaluated: &ExpNode) {
        if let ExpKind::Binary(BinaryOp::Add, array, index) = written.kind
            && let ExpKind::Binary(_, &ExpNode { kind: ExpKind::Local(slot, start), .. }, _) = evaluated.kind
            && index.as_constant().is_none()
            && (start == 0 || array.is_address() || array.base_and_offset().1 != 0)
        {
            self.control.notes.arrays.insert((slot, start.into()));
        }
    }

    pub fn carry_out(&mut self, statement: Stmt<'t>, operands: &[Operand<'t>]) {
        match (statement, operands) {
            (Stmt::Set(var, _), [value]) => self.assign(var, value),
            (Stmt::Store(_, _, access), [address, value]) => self.store(address, value, access),
            (Stmt::CopyBytes(_, _, extent), [to, from]) => self.fill(statement, to, Some(from), extent),
            (Stmt::ClearBytes(_, extent), [to]) => self.fill(statement, to, None, extent),
            _ => self.leave_to_run_time(statement),
        }
    }

    pub fn assign(&mut self, var: Var, value: &Operand<'t>) {
        let (location, ty) = (Location::Var(var), self.frames.code.vars[var]);
        let value = Operand { exp: self.context.trees.resize(value.exp, ty), origins: value.origins.clone() };
        if let Some(fact) = self.assigned(location, self.context.trees.var(ty, var), &value) {
            self.state.facts.insert(location, fact);
            return;
        }
        match self.by_rules(|rules| rules.trap(value.exp, self.context.trees.var(ty, var))).filter(|_| self.is_asked) {
            Some(trap) => self.keep_trap(var, trap),
            None => self.leave_to_run_time(Stmt::Set(var, value.exp)),
        }
    }

    /// Notes that the location, which `holder` reads, gets the value. Returns what is then known of it.
    pub fn assigned(&mut self, location: Location, holder: Exp<'t>, value: &Operand<'t>) -> Option<Fact> {
        // A value may be unknown only because its sources have not yet been found worth keeping apart.
        self.control.notes.sources.entry(location).or_default().extend(&value.origins);
        if !value.origins.is_empty() {
            self.control.places.insert(location, (self.activation().source.code.symbol.name, self.at));
        }
        let fact = self.fact(value).filter(|_| !self.control.given_up.contains(&location));
        if fact.is_none() {
            self.note_stray(location, holder, value);
        }
        fact
    }

    pub fn fact(&self, value: &Operand<'t>) -> Option<Fact> {
        let is_position = |origin: &Location| {
            self.control.roles.cursors.contains(origin)
                || self.state.facts.get(origin).is_some_and(|fact| fact.is_position)
        };
        Some(Fact { is_position: value.origins.iter().any(is_position), ..Fact::plain(self.known(value.exp)?) })
    }

    /// Empty assembly text hides an operand from the optimiser, and keeps the result from being dropped or put off.
    fn keep_trap(&mut self, var: Var, trap: Trap<'t>) {
        trap.hidden.into_iter().for_each(|operand| self.empty_assembly("+r", Role::Updated(operand, var)));
        self.leave_to_run_time(Stmt::Set(var, trap.division));
        self.empty_assembly("r", Role::Input(self.context.trees.var(trap.division.ty, var)));
    }

    fn empty_assembly(&mut self, constraint: &'t str, role: Role<'t>) {
        let (trees, operand) = (
            self.context.trees,
            AssemblyOperand { name: None, constraint, register: None, role, second_word_of: None },
        );
        let (operands, at) = (trees.list(&[operand]), self.at);
        let assembly = InlineAssembly { template: "", extended: true, volatile: true, operands, clobbers: &[], at };
        self.leave_to_run_time(Stmt::Assembly(trees.one(assembly)));
    }

    pub fn emit(&mut self, statement: Stmt<'t>) {
        self.residue.push(Located { statement, at: self.at });
    }

    fn leave_to_run_time(&mut self, statement: Stmt<'t>) {
        statement.operands(|operand| self.hand_over(operand));
        let writes = match statement {
            Stmt::Call(call) => self.context.program.effects(call) == Effects::Writes,
            Stmt::Assembly(assembly) => assembly.touches_memory(),
            _ => false,
        };
        if writes {
            self.overwrite(&Area::ANYWHERE);
        }
        statement.definitions(|var| _ = self.state.facts.remove(&Location::Var(var)));
        self.emit(statement);
    }

    /// The residual code computes the value, and may do anything with it.
    pub fn hand_over(&mut self, e: Exp<'t>) {
        match e.kind {
            ExpKind::Load(address, access) => {
                let area = self.area(address, e.ty.bytes(), access.class);
                self.reach(address, &area, area.is_exact && !access.volatile);
                self.state.reveal(&area);
            }
            ExpKind::Local(slot, _) => self.state.expose(Known::Address(e.ty, Object::Frame(slot), 0)),
            ExpKind::Global(name, _) => self.usage.reads_data |= self.frames.data.contains(&name),
            kind => kind.children(|child| self.hand_over(child)),
        }
    }

    /// Whether the argument leads to something that would be lost to a call that is not followed.
    pub fn leads_to_knowledge(&self, argument: &Argument<'t>) -> bool {
        let known = self.known(argument.operand());
        known.is_some_and(|known| self.frames.is_data(known))
            || known.and_then(Known::object).is_some_and(|it| matches!(it, Object::Frame(_)) || self.is_watched(it))
    }

    pub fn is_watched(&self, object: Object) -> bool {
        self.control.roles.watched.iter().any(|(cell, _)| matches!(*cell, Location::Cell(own, _) if own == object))
            || self.state.cells(object, &Area::ALL_BYTES).next().is_some()
    }
}
