//! What is known of an SSA function's values at one place, as a walk goes down the dominator tree.
//!
//! A variable's facts come from its definition. Each branch on the way adds to them, for the blocks below it.

use super::facts::{Facts, Interval};
use super::shape::Shape;
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Graph;
use crate::nodes::Leaf;
use crate::rules::simplify::{Phase, Simplifier};
use crate::tree::{BinaryOp, Conversion, Exp, ExpKind, ExpNode, Relation, Stmt, Ty};
use crate::unit::{Home, Label, Name, Slot, Var};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;

/// A set of the five ways in which two integers can stand: equal, or one of two signed and two unsigned orders.
type Orders = u8;

const EQUAL: Orders = 0b00001;
const LESS: Orders = 0b00110;
const BELOW: Orders = 0b01010;
const ALL: Orders = 0b11111;
const GREATER: Orders = ALL & !(LESS | EQUAL);
const ABOVE: Orders = ALL & !(BELOW | EQUAL);

fn orders(relation: Relation) -> Option<Orders> {
    Some(match relation {
        Relation::Eq => EQUAL,
        Relation::Ne => ALL & !EQUAL,
        Relation::LtS => LESS,
        Relation::LeS => LESS | EQUAL,
        Relation::GtS => GREATER,
        Relation::GeS => GREATER | EQUAL,
        Relation::LtU => BELOW,
        Relation::LeU => BELOW | EQUAL,
        Relation::GtU => ABOVE,
        Relation::GeU => ABOVE | EQUAL,
        _ => return None,
    })
}

fn orders_within(a: Interval, b: Interval, less: Orders, greater: Orders) -> Orders {
    let only_if = |is_possible: bool, orders: Orders| if is_possible { orders } else { 0 };
    only_if(a.low < b.high, less)
        | only_if(a.high > b.low, greater)
        | only_if(a.low <= b.high && b.low <= a.high, EQUAL)
}

#[derive(Clone, Copy)]
struct Value<'a> {
    facts: Facts,
    definition: Option<Exp<'a>>,
    uses: u32,
}

enum Undo {
    Facts(Var, Facts),
    Orders((Leaf, Leaf), Orders),
}

pub struct Knowledge<'a, 'g> {
    context: Context<'a, 'g>,
    values: IndexVec<Var, Value<'a>>,
    orders: FxHashMap<(Leaf, Leaf), Orders>,
    slot_alignments: IndexVec<Slot, u32>,
    undo: Vec<Undo>,
    /// The dominators of the current block, each with the length of `undo` before it.
    scopes: Vec<(Label, usize)>,
}

impl<'a, 'g> Knowledge<'a, 'g> {
    pub(crate) fn new(code: &Code<'a>, context: Context<'a, 'g>) -> Self {
        let (values, orders) = (IndexVec::new(), FxHashMap::default());
        let slot_alignments = IndexVec::new();
        let mut known = Knowledge { context, values, orders, slot_alignments, undo: Vec::new(), scopes: Vec::new() };
        known.extend_to(code);
        for (var, facts) in context.program.parameter_facts(code) {
            known.values[var].facts = facts;
        }
        known
    }

    pub(crate) fn simplifier(&self, phase: Phase) -> Simplifier<'a, '_> {
        Simplifier::new(self.context.trees, self, phase, self.context.target.fast, self.context.wants_speed())
    }

    pub(crate) fn facts(&self, e: Exp<'a>) -> Facts {
        self.simplifier(Phase::Early).facts(e)
    }

    pub(crate) fn of(&self, var: Var) -> Facts {
        self.values[var].facts
    }

    pub(crate) fn set(&mut self, var: Var, facts: Facts) {
        self.values[var].facts = facts;
    }

    pub(crate) fn first_unknown(&self) -> Var {
        self.values.next_idx()
    }

    /// Takes in the variables and slots that the function has gained.
    pub(crate) fn extend_to(&mut self, code: &Code) {
        self.slot_alignments.extend(code.slots.raw[self.slot_alignments.len()..].iter().map(|slot| slot.align.max(1)));
        let new = &code.vars.raw[self.values.len()..];
        self.values.extend(new.iter().map(|&ty| Value { facts: Facts::any(ty), definition: None, uses: 0 }));
    }

    /// Simplifies a small tree, and looks one step into the definitions of its variables.
    pub(crate) fn simplified(&self, e: Exp<'a>) -> Exp<'a> {
        match e.kind {
            ExpKind::Var(var) => self.values[var]
                .definition
                .filter(|e| !e.reads_memory())
                .map_or(e, |definition| self.context.trees.node(ExpNode { home: Home::of(var), ..*definition })),
            _ => {
                self.simplifier(Phase::Early).simplified(ExpNode::new(e.ty, e.kind.map(|child| self.simplified(child))))
            }
        }
    }

    pub(crate) fn define(&mut self, var: Var, e: Exp<'a>, facts: Facts) {
        self.values[var] = Value { facts, definition: Some(e), ..self.values[var] };
    }

    /// Learns of the variables that the statement sets.
    pub(crate) fn pass(&mut self, statement: &Stmt<'a>) {
        match *statement {
            Stmt::Set(var, e) => self.define(var, e, self.facts(e)),
            Stmt::Call(call) => {
                let returned = self.context.program.summary(call.callee).and_then(|summary| summary.result);
                if let (&[var], Some(facts)) = (call.results, returned.filter(|_| call.results.len() == 1))
                    && facts.ty == self.of(var).ty
                {
                    self.set(var, facts);
                }
            }
            _ => {}
        }
    }

    pub(crate) fn uses(&self, var: Var) -> u32 {
        self.values[var].uses
    }

    pub(crate) fn add_uses(&mut self, var: Var, count: u32) {
        self.values[var].uses += count;
    }

    pub(crate) fn has_one_use(&self, e: Exp) -> bool {
        e.holder().is_none_or(|var| self.uses(var) <= 1)
    }

    /// The variable's definition, if that converts another variable.
    pub(crate) fn conversion(&self, var: Var) -> Option<Exp<'a>> {
        let is_of_a_plain_value = |x: Exp| {
            x.holder()
                .and_then(|var| self.values[var].definition)
                .is_none_or(|e| !matches!(e.kind, ExpKind::Convert(..)))
        };
        self.values[var].definition.filter(|e| matches!(e.kind, ExpKind::Convert(_, x) if is_of_a_plain_value(x)))
    }

    pub(crate) fn alignment(&self, name: Name) -> i64 {
        self.context.program.object(name).map_or(1, |object| object.symbol.align.max(1).into())
    }

    pub(crate) fn slot_alignment(&self, slot: Slot) -> i64 {
        self.slot_alignments[slot].into()
    }

    pub(crate) fn is_never_null(&self, name: Name) -> bool {
        !self.context.program.traits(name).weak
    }

    /// An element of a constant table is one of those that the table holds.
    pub(crate) fn of_load(&self, ty: Ty, address: Exp<'a>) -> Facts {
        let ((mut base, offset), mut zeros) = (address.base_and_offset(), 5);
        for _ in 0..4 {
            match base.holder().and_then(|var| self.values[var].definition).unwrap_or(base).kind {
                ExpKind::Global(name, at) => {
                    return self.context.program.elements(name, ty, offset + i64::from(at), 1 << zeros);
                }
                ExpKind::Binary(BinaryOp::Add, inner, index) => {
                    (base, zeros) = (inner, zeros.min(self.facts(index).zeros()))
                }
                _ => break,
            }
        }
        Facts::any(ty)
    }

    /// Whether the relation holds, if that is known.
    pub(crate) fn decide(&self, relation: Relation, a: Exp, of_a: Facts, b: Exp, of_b: Facts) -> Option<bool> {
        let wanted = orders(relation)?;
        let mut possible = match a.leaf().zip(b.leaf()) {
            Some((a, b)) if a == b => EQUAL,
            Some(pair) => self.orders.get(&pair).copied().unwrap_or(ALL),
            None => ALL,
        };
        if Facts::describe(a.ty) {
            possible &= orders_within(of_a.signed, of_b.signed, LESS, GREATER);
            possible &= orders_within(of_a.unsigned, of_b.unsigned, BELOW, ABOVE);
            if of_b.constant().is_some() && of_b.unsigned.low & !of_a.ones != 0 {
                possible &= !EQUAL;
            }
        }
        (possible & wanted == 0 || possible & !wanted == 0).then_some(possible & wanted != 0)
    }

    /// Moves to a block. The walk follows the shape's preorder.
    pub(crate) fn enter(&mut self, graph: &Graph<'a>, shape: &Shape, label: Label) {
        while let Some(&(above, mark)) = self.scopes.last()
            && (above == label || !shape.dominates(above, label))
        {
            self.scopes.pop();
            self.forget(mark);
        }
        self.scopes.push((label, self.undo.len()));
        if let Some(from) = shape.only_way_in(label) {
            self.follow(graph.blocks[from].exit.statement, label);
        }
    }

    /// Ends a walk. Each variable keeps the facts that hold where it is defined.
    pub(crate) fn leave(&mut self) {
        self.scopes.clear();
        self.forget(0);
    }

    pub(crate) fn mark(&self) -> usize {
        self.undo.len()
    }

    pub(crate) fn forget(&mut self, mark: usize) {
        for undo in self.undo.drain(mark..).rev() {
            match undo {
                Undo::Facts(var, facts) => self.values[var].facts = facts,
                Undo::Orders(pair, orders) => drop(self.orders.insert(pair, orders)),
            }
        }
    }

    pub(crate) fn follow(&mut self, exit: Stmt<'a>, to: Label) {
        let Some((relation, a, b)) = condition(exit, to) else { return };
        let (of_a, of_b) = (self.facts(a), self.facts(b));
        for (relation, x, y, of_x, of_y) in [(relation, a, b, of_a, of_b), (relation.swapped(), b, a, of_b, of_a)] {
            if let Some(pair) = x.leaf().zip(y.leaf()).filter(|_| x.holder().is_some())
                && let Some(orders) = orders(relation)
            {
                let entry = self.orders.entry(pair).or_insert(ALL);
                self.undo.push(Undo::Orders(pair, *entry));
                *entry &= orders;
            }
            self.assume(x, of_x.given(relation, of_y));
        }
    }

    /// The facts hold from here on, in this block and those that it dominates.
    pub(crate) fn assume(&mut self, e: Exp<'a>, facts: Facts) {
        self.refine(e, facts, 3);
    }

    /// Adds to the facts of a value, and to those of the values up to `depth` steps back that it was computed from.
    fn refine(&mut self, e: Exp<'a>, facts: Facts, depth: u32) {
        let Some(var) = e.holder().filter(|_| Facts::describe(e.ty)) else { return };
        let Value { facts: before, definition, .. } = self.values[var];
        let facts = before.meet(facts);
        self.undo.extend((facts != before).then_some(Undo::Facts(var, before)));
        self.set(var, facts);
        let (operand, claim) = match definition.filter(|_| depth > 0).map(|definition| definition.kind) {
            Some(ExpKind::Binary(BinaryOp::Add, x, c)) if c.as_constant().is_some() => {
                let c = self.facts(c);
                (x, Facts::modular(x.ty, facts.signed - c.signed, facts.unsigned - c.signed))
            }
            Some(ExpKind::Convert(Conversion::SignExtend | Conversion::ZeroExtend, x)) => {
                (x, Facts::modular(x.ty, facts.signed, facts.unsigned))
            }
            Some(ExpKind::Convert(Conversion::Truncate, x))
                if self.facts(x).signed.is_within(e.ty.lowest(), e.ty.highest()) =>
            {
                (x, Facts::within(x.ty, facts.signed))
            }
            _ => return,
        };
        self.refine(operand, claim, depth - 1);
    }
}

/// What holds on the edge from a block with this exit.
pub(crate) fn condition<'a>(exit: Stmt<'a>, to: Label) -> Option<(Relation, Exp<'a>, Exp<'a>)> {
    let Stmt::Branch(test, yes, no) = exit else { return None };
    let ExpKind::Compare(relation, a, b) = test.kind else { return None };
    match (to == yes, to == no) {
        (true, false) => Some((relation, a, b)),
        (false, true) => Some((relation.negated()?, a, b)),
        _ => None,
    }
}
