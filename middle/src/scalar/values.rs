//! The optimiser's main walk. It goes down the dominator tree, and rebuilds each statement through the rules of
//! `spec/opt/simplify.ag`.
//!
//! The rules see each operand as the whole tree that computes it. A node that some variable already holds has that
//! variable as its `home`, and only the nodes without one become new statements. So one walk propagates constants and
//! copies, numbers values, reuses loads and decides branches. It leaves one operator in each `Set`.

use super::available::Available;
use super::thread::Shortcut;
use crate::Pos;
use crate::analysis::alias::{Aliases, Origin, Place, Touch};
use crate::analysis::facts::Facts;
use crate::analysis::knowledge::Knowledge;
use crate::analysis::nest::Nest;
use crate::analysis::ranges::Ranges;
use crate::analysis::shape::Shape;
use crate::context::Context;
use crate::edit::{Code, ENTRY};
use crate::flow::{Located, Phi};
use crate::nodes::Leaf;
use crate::rules::simplify::Phase;
use crate::tidy::only_target;
use crate::tree::{Access, BinaryOp, Conversion, Exp, ExpKind, ExpNode, Extent, Relation, Stmt, Trees, Ty, UnaryOp};
use crate::unit::{Home, Label, Var};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

/// The most statements that are looked through to foresee a block's branch.
const FORESIGHT: usize = 8;
/// A value whose tree is this deep is a leaf to its users, which bounds the work of any one rewrite.
const DEEPEST: u8 = 24;

/// Returns the edges whose target's branch is better taken at once. The graph is left unsorted.
pub(crate) fn simplify<'a>(
    code: &mut Code<'a>,
    context: Context<'a, '_>,
    phase: Phase,
    ranges: &Ranges,
) -> Vec<Shortcut> {
    let shape = Shape::of(&mut code.body, context.trees);
    let mut known = Knowledge::new(code, context);
    code.use_counts().into_iter_enumerated().for_each(|(var, count)| known.add_uses(var, count));
    let mut walk = Walk {
        trees: context.trees,
        nest: Nest::of(&shape),
        aliases: Aliases::of(code, context),
        values: index_vec![None; code.vars.len()],
        depths: IndexVec::new(),
        memory_after: index_vec![None; code.body.blocks.len()],
        arrivals: index_vec![Vec::new(); code.body.blocks.len()],
        numbered: FxHashMap::default(),
        incoming: FxHashMap::default(),
        memory: Available::default(),
        shortcuts: Vec::new(),
        output: Vec::new(),
        label: ENTRY,
        at: Pos::default(),
        shape: &shape,
        code,
        context,
        phase,
        ranges,
        known,
    };
    shape.preorder.iter().for_each(|&label| walk.block(label));
    walk.shortcuts
}

/// An operator on leaves. Equal keys have equal values.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Unary(UnaryOp, Leaf),
    Convert(Conversion, Ty, Leaf),
    Binary(BinaryOp, Leaf, Leaf),
    Compare(Relation, Ty, Leaf, Leaf),
    Carry(Leaf, Leaf),
}

impl Key {
    fn of(ty: Ty, kind: ExpKind) -> Option<Key> {
        use BinaryOp::{Add, And, Mul, Or, WideMulS, WideMulU, Xor};
        Some(match kind {
            ExpKind::Unary(op, x) => Key::Unary(op, x.leaf()?),
            ExpKind::Convert(how, x) => Key::Convert(how, ty, x.leaf()?),
            ExpKind::Binary(op @ (Add | Mul | And | Or | Xor | WideMulS | WideMulU), a, b)
                if a.holder() > b.holder() =>
            {
                Key::Binary(op, b.leaf()?, a.leaf()?)
            }
            ExpKind::Binary(op, a, b) => Key::Binary(op, a.leaf()?, b.leaf()?),
            ExpKind::Compare(relation, a, b) => Key::Compare(relation, ty, a.leaf()?, b.leaf()?),
            ExpKind::Carry(a, b) => Key::Carry(a.leaf()?, b.leaf()?),
            _ => return None,
        })
    }
}

struct Walk<'w, 'a, 'g> {
    code: &'w mut Code<'a>,
    context: Context<'a, 'g>,
    trees: Trees<'a>,
    phase: Phase,
    shape: &'w Shape,
    nest: Nest,
    ranges: &'w Ranges,
    /// About the statements as they were before the walk.
    aliases: Aliases<'g>,
    known: Knowledge<'a, 'g>,
    /// What each of the old variables has turned out to be: a leaf, or a node with a home.
    values: IndexVec<Var, Option<Exp<'a>>>,
    /// The depth of the node that each variable is home to.
    depths: IndexVec<Var, u8>,
    /// The latest node for each key, and the block that computes it.
    numbered: FxHashMap<Key, (Exp<'a>, Label)>,
    /// The facts of the values that have reached each phi so far, and the value itself if all were the same.
    incoming: FxHashMap<Var, (Facts, Option<Exp<'a>>)>,
    /// The predecessors that have been found to go to each block.
    arrivals: IndexVec<Label, Vec<Label>>,
    memory: Available<'a>,
    memory_after: IndexVec<Label, Option<Available<'a>>>,
    shortcuts: Vec<Shortcut>,
    output: Vec<Located<'a>>,
    label: Label,
    at: Pos,
}

impl<'a> Walk<'_, 'a, '_> {
    fn block(&mut self, label: Label) {
        let sources = &self.shape.predecessors[label];
        let later = &sources[sources.partition_point(|&from| from < label)..];
        let has_side_entry = later.iter().any(|&from| !self.shape.dominates(label, from));
        if label != ENTRY && self.arrivals[label].is_empty() && !has_side_entry {
            return;
        }
        self.label = label;
        self.known.enter(&self.code.body, self.shape, label);
        self.memory = if has_side_entry { Available::default() } else { self.memory_before(label) };
        for phi in std::mem::take(&mut self.code.body.blocks[label].phis) {
            self.phi(phi, !later.is_empty(), has_side_entry);
        }
        for Located { statement, at } in std::mem::take(&mut self.code.body.blocks[label].statements) {
            self.at = at;
            self.statement(statement);
        }
        self.at = self.code.body.blocks[label].exit.at;
        let exit = self.exit(self.code.body.blocks[label].exit.statement);
        self.code.body.blocks[label].exit.statement = exit;
        self.code.body.blocks[label].successors().into_iter().for_each(|to| self.edge(exit, to));
        self.code.body.blocks[label].statements = std::mem::take(&mut self.output);
        self.memory_after[label] = Some(std::mem::take(&mut self.memory));
    }

    fn memory_before(&self, label: Label) -> Available<'a> {
        let mut ways = self.arrivals[label].iter().filter_map(|&from| self.memory_after[from].as_ref());
        let mut memory = ways.next().cloned().unwrap_or_default();
        ways.for_each(|other| memory.keep_common(other));
        for statement in self.nest.headed_by(label).into_iter().flat_map(|around| around.statements(&self.code.body)) {
            if memory.is_empty() {
                break;
            }
            self.aliases.written(statement).into_iter().for_each(|touch| memory.overwrite(touch, &self.aliases));
        }
        memory
    }

    /// The inputs from further down are not rewritten yet.
    fn phi(&mut self, mut phi: Phi<'a>, is_reentered: bool, has_side_entry: bool) {
        let (facts, only) = self.incoming.remove(&phi.var).unwrap_or((self.known.of(phi.var), None));
        let keeps = |value: Exp, &(from, input): &(Label, Exp)| {
            from < self.label || input.as_var() == Some(phi.var) || input.leaf() == value.leaf()
        };
        if let Some(value) = only.filter(|&value| !has_side_entry && phi.inputs.iter().all(|input| keeps(value, input)))
        {
            return self.bind(phi.var, value);
        }
        phi.inputs.sort_unstable_by_key(|input| input.0);
        let phis = &mut self.code.body.blocks[self.label].phis;
        if let Some(twin) = phis.iter().rev().take(32).find(|other| other.inputs == phi.inputs) {
            let twin = self.trees.var(facts.ty, twin.var);
            return self.bind(phi.var, twin);
        }
        if let Some(facts) = if is_reentered { self.ranges.get(phi.var) } else { Some(facts) } {
            self.known.set(phi.var, facts);
        }
        phis.push(phi);
    }

    fn bind(&mut self, var: Var, value: Exp<'a>) {
        self.values[var] = Some(value);
        if let Some(holder) = value.holder().filter(|&holder| holder != var) {
            self.known.add_uses(holder, self.known.uses(var));
        }
        // The users of a conversion may well take its operand instead.
        if let ExpKind::Convert(_, operand) = value.kind {
            operand
                .holder()
                .into_iter()
                .for_each(|inner| self.known.add_uses(inner, self.known.uses(var).saturating_sub(1)));
        }
    }

    fn emit(&mut self, statement: Stmt<'a>) {
        self.output.push(Located { statement, at: self.at });
    }

    fn statement(&mut self, statement: Stmt<'a>) {
        match statement {
            Stmt::Set(var, e) => {
                let value = match e.kind {
                    ExpKind::Load(address, access) => self.load(e.ty, address, access, Some(var)),
                    _ => self.set(var, e),
                };
                self.bind(var, value);
            }
            Stmt::Store(address, value, access) => self.store(address, value, access),
            Stmt::Discard(e) => drop(self.expanded(e)),
            Stmt::CopyBytes(to, from, extent) if let Some((ty, access)) = self.as_scalar(extent) => {
                self.store(to, self.trees.load(ty, from, access), access);
            }
            Stmt::ClearBytes(to, extent) if let Some((ty, access)) = self.as_scalar(extent) => {
                self.store(to, self.trees.constant(ty, 0), access);
            }
            _ => {
                let touch = self.aliases.written(&statement);
                let statement = match statement.map_operands(self.trees, |operand| self.operand(operand)) {
                    Stmt::CopyBytes(to, from, extent) => Stmt::CopyBytes(to, from, self.aligned(extent, [to, from])),
                    Stmt::ClearBytes(to, extent) => Stmt::ClearBytes(to, self.aligned(extent, [to, to])),
                    other => other,
                };
                touch.into_iter().for_each(|touch| self.memory.overwrite(touch, &self.aliases));
                self.known.pass(&statement);
                self.emit(statement);
            }
        }
    }

    /// The one access that moves so many bytes.
    fn as_scalar(&self, extent: Extent) -> Option<(Ty, Access)> {
        let target = self.context.target;
        let ty = Ty::integer(extent.size)
            .filter(|&ty| ty.bits() <= target.word.bits() && target.align_of(ty) <= extent.align)?;
        Some((ty, Access { volatile: extent.volatile, class: 0 }))
    }

    fn aligned(&self, extent: Extent, addresses: [Exp<'a>; 2]) -> Extent {
        let [a, b] = addresses.map(|address| self.known.facts(address).zeros().min(8));
        Extent { align: extent.align.max((1 << a.min(b)).min(self.context.target.max_align)), ..extent }
    }

    fn set(&mut self, var: Var, e: Exp<'a>) -> Exp<'a> {
        if e.is_leaf() {
            return self.expanded(e);
        }
        let node = ExpNode::new(e.ty, e.kind.map(|child| self.expanded(child)));
        let value = self.known.simplifier(self.phase).simplified(node);
        let value = self.named(value, Some(var));
        // The instructions that a division becomes say less about its range than the division did.
        if matches!(e.kind, ExpKind::Binary(BinaryOp::DivS | BinaryOp::DivU | BinaryOp::RemS | BinaryOp::RemU, ..)) {
            self.known.assume(value, self.known.facts(self.trees.node(node)));
        }
        value
    }

    /// The tree that computes `e`, simplified.
    fn expanded(&mut self, e: Exp<'a>) -> Exp<'a> {
        match e.kind {
            ExpKind::Var(var) => self.value_of(var).unwrap_or(e),
            ExpKind::Load(address, access) => self.load(e.ty, address, access, None),
            _ if e.is_leaf() => e,
            _ => {
                let node = ExpNode::new(e.ty, e.kind.map(|child| self.expanded(child)));
                self.known.simplifier(self.phase).simplified(node)
            }
        }
    }

    fn value_of(&self, var: Var) -> Option<Exp<'a>> {
        let value = self.values[var];
        let facts = self.known.of(value.map_or(Some(var), ExpNode::holder).unwrap_or(var));
        facts.constant().map(|constant| self.trees.constant(facts.ty, constant)).or(value)
    }

    /// Emits the statements that compute the tree. `name` is a variable that the root may take.
    fn named(&mut self, e: Exp<'a>, name: Option<Var>) -> Exp<'a> {
        if e.leaf().is_some() {
            return e;
        }
        let kind = e.kind.map(|child| self.named(child, None));
        let key = Key::of(e.ty, kind);
        if let Some(&(earlier, label)) = key.as_ref().and_then(|key| self.numbered.get(key))
            && self.shape.dominates(label, self.label)
        {
            earlier.holder().into_iter().for_each(|var| self.known.add_uses(var, u32::from(name.is_none())));
            return earlier;
        }
        let flat = self.trees.exp(e.ty, kind.map(|child| self.atom(child)));
        let facts = self.known.facts(flat);
        if let Some(constant) = facts.constant() {
            return self.trees.constant(e.ty, constant);
        }
        let var = self.define(name, flat, facts);
        let mut depth = 0;
        kind.children(|child| depth = depth.max(child.home.var().map_or(0, |var| self.depths[var]) + 1));
        self.depths[var] = depth;
        let node = self.trees.node(ExpNode { home: Home::of(var), ..ExpNode::new(e.ty, kind) });
        let node = if depth < DEEPEST || matches!(kind, ExpKind::Convert(..)) && depth < 2 * DEEPEST {
            node
        } else {
            self.atom(node)
        };
        self.numbered.extend(key.map(|key| (key, (node, self.label))));
        node
    }

    fn define(&mut self, name: Option<Var>, e: Exp<'a>, facts: Facts) -> Var {
        let var = name.unwrap_or_else(|| self.code.vars.push(e.ty));
        self.values.resize(self.code.vars.len(), None);
        self.depths.resize(self.code.vars.len(), 0);
        self.known.extend_to(self.code);
        self.known.add_uses(var, u32::from(name.is_none()));
        self.known.define(var, e, facts);
        self.emit(Stmt::Set(var, e));
        var
    }

    /// A named node as a statement's operand.
    fn atom(&self, e: Exp<'a>) -> Exp<'a> {
        e.home.var().map_or(e, |var| self.trees.var(e.ty, var))
    }

    fn operand(&mut self, e: Exp<'a>) -> Exp<'a> {
        let value = self.expanded(e);
        let value = self.named(value, None);
        self.atom(value)
    }

    /// A leaf, or a leaf plus a constant.
    fn address(&mut self, e: Exp<'a>) -> Exp<'a> {
        let address = self.expanded(e);
        let (base, offset) = self.known.simplifier(self.phase).address(address).base_and_offset();
        let base = self.named(base, None);
        self.trees.plus(self.atom(base), offset)
    }

    fn load(&mut self, ty: Ty, old_address: Exp<'a>, access: Access, name: Option<Var>) -> Exp<'a> {
        let address = self.address(old_address);
        let place = self.place(old_address, address, ty, access);
        if !access.volatile {
            if let Some(constant) = self.context.program.constant_at(address, ty, self.context) {
                return constant;
            }
            if let Some(value) = self.memory.get(place) {
                value.holder().into_iter().for_each(|var| self.known.add_uses(var, 1));
                let same_bits = ExpNode::new(ty, ExpKind::Convert(Conversion::Reinterpret, value));
                let value =
                    if value.ty == ty { value } else { self.known.simplifier(self.phase).simplified(same_bits) };
                return self.named(value, name);
            }
        }
        let load = self.trees.load(ty, address, access);
        let value = self.trees.var(ty, self.define(name, load, self.known.facts(load)));
        if !access.volatile {
            self.memory.insert(place, value);
        }
        value
    }

    fn place(&mut self, old_address: Exp<'a>, address: Exp<'a>, ty: Ty, access: Access) -> Place {
        let origin = self.aliases.origin(old_address);
        let origin = if origin == Origin::Unknown && address.as_var().is_none() && address.is_leaf() {
            self.aliases.origin(address)
        } else {
            origin
        };
        // No object lies at address zero, though a device may.
        if let (Origin::Static(_) | Origin::Frame(_), Some((base, 0..256))) = (origin, address.var_and_offset()) {
            let (base, any) = (self.trees.var(address.ty, base), Facts::any(address.ty));
            self.known.assume(base, any.given(Relation::Ne, Facts::exactly(address.ty, 0)));
        }
        if let Some((base, offset)) = address.var_and_offset().filter(|_| ty != Ty::I8) {
            let alignment = Facts::multiple_of(address.ty, offset | i64::from(self.context.target.align_of(ty)));
            self.known.assume(self.trees.var(address.ty, base), alignment);
        }
        Place::new(origin, address, ty.bytes(), access.class)
    }

    fn store(&mut self, old_address: Exp<'a>, value: Exp<'a>, access: Access) {
        let (value, address) = (self.expanded(value), self.address(old_address));
        let (value, place) = (self.named(value, None), self.place(old_address, address, value.ty, access));
        if access.volatile || !self.memory.holds(place, value) {
            self.emit(Stmt::Store(address, self.atom(value), access));
            self.memory.overwrite(Touch::Place(place), &self.aliases);
        }
        if !access.volatile {
            self.memory.insert(place, value);
        }
    }

    fn exit(&mut self, exit: Stmt<'a>) -> Stmt<'a> {
        let exit = match exit {
            Stmt::Branch(test, yes, no) => Stmt::Branch(self.test(test), yes, no),
            _ => exit.map_operands(self.trees, |operand| self.operand(operand)),
        };
        only_target(exit).map_or(exit, Stmt::Jump)
    }

    /// A constant, or a comparison of two integer leaves. It stays in its branch, since a truth value is dear to keep.
    fn test(&mut self, e: Exp<'a>) -> Exp<'a> {
        let value = self.expanded(e);
        let test = self.is_not_zero(value);
        match test.kind {
            ExpKind::Compare(_, left, _) if !left.ty.is_float() => {
                let kind = test.kind.map(|child| self.named(child, None));
                self.trees.exp(Ty::I8, kind.map(|child| self.atom(child)))
            }
            _ => {
                let truth = self.named(test, None);
                self.trees.test(Relation::Ne, self.atom(truth), 0)
            }
        }
    }

    fn is_not_zero(&self, e: Exp<'a>) -> Exp<'a> {
        let test = ExpKind::Compare(Relation::Ne, e, self.trees.constant(e.ty, 0));
        self.known.simplifier(self.phase).simplified(ExpNode::new(Ty::I8, test))
    }

    fn edge(&mut self, exit: Stmt<'a>, to: Label) {
        self.arrivals[to].push(self.label);
        let mut arriving = Vec::with_capacity(self.code.body.blocks[to].phis.len());
        for index in 0..self.code.body.blocks[to].phis.len() {
            let phi = &self.code.body.blocks[to].phis[index];
            let Some(position) = phi.inputs.iter().position(|input| input.0 == self.label) else { continue };
            let (var, input) = (phi.var, phi.inputs[position].1);
            // A variable that a branch has shown to be constant stays: it needs no copy on this edge.
            let value =
                input.as_var().map(|var| self.values[var].unwrap_or(input)).unwrap_or_else(|| self.expanded(input));
            let value = self.named(value, None);
            self.code.body.blocks[to].phis[index].inputs[position].1 = self.atom(value);
            arriving.push((var, value));
        }
        if self.shape.predecessors[to].len() == 1 && arriving.is_empty() {
            return;
        }
        let mark = self.known.mark();
        self.known.follow(exit, to);
        for &(var, value) in &arriving {
            let facts = self.known.facts(value);
            let (all, only) = self.incoming.entry(var).or_insert((facts, Some(value)));
            (*all, *only) = (all.join(facts), only.filter(|only| only.leaf() == value.leaf()));
        }
        self.shortcuts.extend(self.foresee(to, arriving));
        self.known.forget(mark);
    }

    /// Runs through a small join with the values that it gets from this block, to see where it will go.
    fn foresee(&self, via: Label, mut values: Vec<(Var, Exp<'a>)>) -> Option<Shortcut> {
        let (block, sources) = (&self.code.body.blocks[via], &self.shape.predecessors[via]);
        let is_plain_join = sources.len() > 1 && sources.last().is_some_and(|&last| last < via);
        let (Stmt::Branch(tested, ..) | Stmt::Switch(tested, ..)) = block.exit.statement else { return None };
        if !is_plain_join || block.statements.len() > FORESIGHT {
            return None;
        }
        let has_comparison = values.iter().any(|(var, value)| {
            matches!(value.kind, ExpKind::Compare(..)) && tested.any(|node| node.as_var() == Some(*var))
        });
        for located in &block.statements {
            if let Stmt::Set(var, e) = located.statement {
                values.extend(self.preview(e, &values).map(|value| (var, value)));
            }
        }
        let tested = self.preview(tested, &values)?;
        let to = only_target(block.exit.statement.map_operands(self.trees, |_| tested));
        // A second way round a loop would hide how the loop counts.
        let is_wanted = to.map_or(has_comparison && block.successors().iter().all(|&to| to > via), |to| to > via);
        is_wanted.then_some(Shortcut { from: self.label, via, to })
    }

    fn preview(&self, e: Exp<'a>, values: &[(Var, Exp<'a>)]) -> Option<Exp<'a>> {
        let mut is_known = true;
        let kind = e.kind.map(|child| {
            self.preview(child, values).unwrap_or_else(|| {
                is_known = false;
                child
            })
        });
        match e.kind {
            ExpKind::Var(var) => {
                Some(values.iter().find(|pair| pair.0 == var).map(|pair| pair.1).or(self.value_of(var)).unwrap_or(e))
            }
            ExpKind::Load(..) => None,
            _ => is_known.then(|| self.known.simplifier(self.phase).simplified(ExpNode::new(e.ty, kind))),
        }
    }
}
