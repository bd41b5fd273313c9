//! The optimiser's main walk. It goes down the dominator tree, and rebuilds each statement through the rules of
//! `spec/opt/simplify.ag`.
//!
//! The rules see each operand as the whole tree that computes it. A node that some variable already holds has that
//! variable as its `home`, and only the nodes without one become new statements. So one walk propagates constants and
//! copies, numbers values, reuses loads and decides branches. It leaves one operator in each `Set`.

mod edges;
mod key;
mod memory;
mod remainders;

use super::available::Available;
use super::thread::Shortcut;
use crate::Pos;
use crate::analysis::alias::Aliases;
use crate::analysis::facts::Facts;
use crate::analysis::knowledge::Knowledge;
use crate::analysis::nest::Nest;
use crate::analysis::ranges::Ranges;
use crate::analysis::shape::Shape;
use crate::context::Context;
use crate::edit::{Code, ENTRY};
use crate::flow::{Located, Phi};
use crate::rules::simplify::Phase;
use crate::tree::{BinaryOp, Exp, ExpKind, ExpNode, Stmt, Trees};
use crate::unit::{Home, Label, Var};
use index_vec::{IndexVec, index_vec};
use key::Key;
use rustc_hash::{FxHashMap, FxHashSet};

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
    let nest = Nest::of(&shape);
    // A remainder tells its range best as it is, so it stays until the last walk that will see it.
    let is_due = |e: Exp| context.wants_speed() && (phase == Phase::Late || e.ty.bits() > context.target.word.bits());
    let mut walk = Walk {
        trees: context.trees,
        has_quotient: remainders::with_quotients(&code.body, &shape, &nest, is_due),
        nest,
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

struct Walk<'w, 'a, 'g> {
    code: &'w mut Code<'a>,
    context: Context<'a, 'g>,
    trees: Trees<'a>,
    phase: Phase,
    shape: &'w Shape,
    nest: Nest,
    has_quotient: FxHashSet<Var>,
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
            Stmt::Call(call) if let Some(instead) = self.without_call(call) => {
                self.statement(instead);
                call.results.iter().for_each(|&var| self.statement(Stmt::Set(var, call.arguments[0].operand())));
            }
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

    fn set(&mut self, var: Var, e: Exp<'a>) -> Exp<'a> {
        if e.is_leaf() {
            return self.expanded(e);
        }
        let node = ExpNode::new(e.ty, e.kind.map(|child| self.expanded(child)));
        let rules = self.known.simplifier(self.phase);
        let shared = self.has_quotient.contains(&var).then(|| rules.from_quotient(self.trees.node(node))).flatten();
        let value = shared.unwrap_or_else(|| rules.simplified(node));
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
}
