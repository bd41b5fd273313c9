//! Short ways for the passes to build and inspect expressions.

use crate::tree::{Access, BinaryOp, Conversion, Exp, ExpKind, ExpNode, Relation, Trees, Ty};
use crate::unit::{Name, Slot, Var};
use std::cmp::Ordering;

impl<'a> Trees<'a> {
    pub(crate) fn constant(self, ty: Ty, value: i64) -> Exp<'a> {
        self.exp(ty, ExpKind::Const(ty.wrap(value)))
    }

    pub(crate) fn var(self, ty: Ty, var: Var) -> Exp<'a> {
        self.exp(ty, ExpKind::Var(var))
    }

    pub(crate) fn load(self, ty: Ty, address: Exp<'a>, access: Access) -> Exp<'a> {
        self.exp(ty, ExpKind::Load(address, access))
    }

    pub(crate) fn binary(self, op: BinaryOp, left: Exp<'a>, right: Exp<'a>) -> Exp<'a> {
        self.folded(ExpNode::new(left.ty, ExpKind::Binary(op, left, right)))
    }

    pub(crate) fn with_constant(self, op: BinaryOp, left: Exp<'a>, right: i64) -> Exp<'a> {
        self.binary(op, left, self.constant(left.ty, right))
    }

    pub(crate) fn plus(self, e: Exp<'a>, offset: i64) -> Exp<'a> {
        if offset == 0 { e } else { self.with_constant(BinaryOp::Add, e, offset) }
    }

    /// A comparison for a branch to test.
    pub(crate) fn test(self, relation: Relation, left: Exp<'a>, right: i64) -> Exp<'a> {
        self.folded(ExpNode::new(Ty::I8, ExpKind::Compare(relation, left, self.constant(left.ty, right))))
    }

    pub(crate) fn convert(self, conversion: Conversion, ty: Ty, e: Exp<'a>) -> Exp<'a> {
        self.folded(ExpNode::new(ty, ExpKind::Convert(conversion, e)))
    }

    /// The bits of `e` as a `ty`: the low ones, or all with zeros above them.
    pub(crate) fn resize(self, e: Exp<'a>, ty: Ty) -> Exp<'a> {
        let integer = |ty: Ty| Ty::integer(ty.bytes()).unwrap_or(ty);
        match ty.bytes().cmp(&e.ty.bytes()) {
            _ if e.ty == ty => e,
            Ordering::Equal => self.convert(Conversion::Reinterpret, ty, e),
            _ if e.ty.is_float() => self.resize(self.resize(e, integer(e.ty)), ty),
            _ if ty.is_float() => self.resize(self.resize(e, integer(ty)), ty),
            Ordering::Less => self.convert(Conversion::Truncate, ty, e),
            Ordering::Greater => self.convert(Conversion::ZeroExtend, ty, e),
        }
    }

    /// The node with each child mapped, and nothing folded. It is `e` itself if no child changes.
    pub(crate) fn map_children(self, e: Exp<'a>, mut map: impl FnMut(Exp<'a>) -> Exp<'a>) -> Exp<'a> {
        let mut changed = false;
        let kind = e.kind.map(|child| {
            let new = map(child);
            changed |= !std::ptr::eq(new, child);
            new
        });
        if changed { self.exp(e.ty, kind) } else { e }
    }

    /// Replaces each outermost node for which `replace` has an answer.
    pub(crate) fn substitute(self, e: Exp<'a>, replace: &mut impl FnMut(Exp<'a>) -> Option<Exp<'a>>) -> Exp<'a> {
        replace(e).unwrap_or_else(|| self.map_children(e, |child| self.substitute(child, replace)))
    }
}

/// An expression without subtrees, as a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Leaf {
    Const(Ty, i64),
    Var(Var),
    Global(Name, i32),
    Local(Slot, i32),
    Variadic,
}

impl<'a> ExpNode<'a> {
    pub(crate) fn as_constant(&self) -> Option<i64> {
        if let ExpKind::Const(value) = self.kind { Some(value) } else { None }
    }

    pub(crate) fn as_var(&self) -> Option<Var> {
        if let ExpKind::Var(var) = self.kind { Some(var) } else { None }
    }

    /// The variable that holds the node's value, if any does.
    pub(crate) fn holder(&self) -> Option<Var> {
        self.home.var().or(self.as_var())
    }

    pub(crate) fn is_leaf(&self) -> bool {
        use ExpKind::{Const, Global, Local, Var, Variadic};
        matches!(self.kind, Const(_) | Var(_) | Global(..) | Local(..) | Variadic)
    }

    pub(crate) fn is_address(&self) -> bool {
        matches!(self.kind, ExpKind::Global(..) | ExpKind::Local(..))
    }

    /// The node as a key, if it is a leaf or a variable holds it.
    pub(crate) fn leaf(&self) -> Option<Leaf> {
        match self.kind {
            ExpKind::Const(value) => Some(Leaf::Const(self.ty, value)),
            ExpKind::Global(name, offset) => Some(Leaf::Global(name, offset)),
            ExpKind::Local(slot, offset) => Some(Leaf::Local(slot, offset)),
            ExpKind::Variadic => Some(Leaf::Variadic),
            _ => self.holder().map(Leaf::Var),
        }
    }

    /// Splits off the constant that is added last.
    pub(crate) fn base_and_offset(&'a self) -> (Exp<'a>, i64) {
        match self.kind {
            ExpKind::Binary(BinaryOp::Add, base, &ExpNode { kind: ExpKind::Const(offset), .. }) => (base, offset),
            _ => (self, 0),
        }
    }

    /// The variable and the constant, if the node is a variable or the sum of the two.
    pub(crate) fn var_and_offset(&'a self) -> Option<(Var, i64)> {
        let (base, offset) = self.base_and_offset();
        Some((base.as_var()?, offset))
    }

    pub(crate) fn vars(&'a self, mut visit: impl FnMut(Var)) {
        self.walk(&mut |node| node.as_var().into_iter().for_each(&mut visit));
    }

    pub(crate) fn reads_memory(&'a self) -> bool {
        self.any(|node| matches!(node.kind, ExpKind::Load(..)))
    }
}

/// What a tree asks of a code generator, which covers trees only up to a bound.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bulk {
    depth: u8,
    registers: u8,
}

impl Bulk {
    pub fn of(e: Exp) -> Bulk {
        let mut bulk = Bulk::default();
        e.kind.children(|child| bulk = bulk.with_child(Bulk::of(child)));
        bulk
    }

    /// The bulk of a node after one more child is counted. A leaf needs no register of its own.
    pub fn with_child(self, child: Bulk) -> Bulk {
        let are_both_held = self.registers == child.registers && self.depth > 1;
        let registers = self.registers.max(child.registers + u8::from(are_both_held)).max(1);
        Bulk { depth: self.depth.max(child.depth + 1), registers }
    }

    /// Whether the tree may become a subtree.
    pub fn has_room(self) -> bool {
        self.depth < 10 && self.registers < 3
    }

    pub fn is_coverable(self) -> bool {
        self.depth <= 10 && self.registers <= 3
    }
}
