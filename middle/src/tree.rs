//! The attributed tree. `spec/tree.ag` defines it; this file adds the small functions of its domains.

use bumpalo::Bump;

mod generated {
    include!(concat!(env!("OUT_DIR"), "/tree.rs"));
}
pub use generated::*;

/// The arena that trees are built in.
#[derive(Clone, Copy, Debug)]
pub struct Trees<'a>(pub &'a Bump);

impl<'a> Trees<'a> {
    pub fn node(self, node: ExpNode<'a>) -> Exp<'a> {
        self.0.alloc(node)
    }

    pub fn exp(self, ty: Ty, kind: ExpKind<'a>) -> Exp<'a> {
        self.node(ExpNode::new(ty, kind))
    }

    pub fn one<T: Copy>(self, value: T) -> &'a T {
        self.0.alloc(value)
    }

    pub fn list<T: Copy>(self, values: &[T]) -> &'a [T] {
        self.0.alloc_slice_copy(values)
    }
}

impl Ty {
    pub fn bytes(self) -> u32 {
        match self {
            Ty::Void => 0,
            Ty::I8 => 1,
            Ty::I16 => 2,
            Ty::I32 | Ty::F32 => 4,
            Ty::I64 | Ty::F64 => 8,
        }
    }

    pub fn bits(self) -> u32 {
        self.bytes() * 8
    }

    pub fn is_float(self) -> bool {
        matches!(self, Ty::F32 | Ty::F64)
    }

    pub fn integer(bytes: u32) -> Option<Ty> {
        [Ty::I8, Ty::I16, Ty::I32, Ty::I64].into_iter().find(|ty| ty.bytes() == bytes)
    }

    /// The value as a `Const` of this type holds it.
    pub fn wrap(self, value: i64) -> i64 {
        let spare = (64 - self.bits()) % 64;
        value << spare >> spare
    }

    pub fn unsigned(self, value: i64) -> u64 {
        let spare = (64 - self.bits()) % 64;
        (value as u64) << spare >> spare
    }
}

impl Access {
    /// Not volatile, and free to overlap anything.
    pub const PLAIN: Access = Access { volatile: false, class: Class::ANY };
}

impl Class {
    pub const ANY: Class = Class { scalar: 0, record: 0, member: 0 };

    pub(crate) fn excludes(self, other: Class) -> bool {
        self.scalar != other.scalar && self.scalar != 0 && other.scalar != 0
            || self.record == other.record && self.member != other.member
    }

    /// Whether all that this class excludes, the other excludes too.
    pub(crate) fn includes(self, other: Class) -> bool {
        (self.scalar == 0 || self.scalar == other.scalar)
            && (self.record == 0 || (self.record, self.member) == (other.record, other.member))
    }
}

impl<'a> ExpNode<'a> {
    /// Calls `visit` on this node and on all below it, but not on the statement of a `Sequence`.
    pub fn walk(&'a self, visit: &mut impl FnMut(Exp<'a>)) {
        visit(self);
        self.kind.children(|child| child.walk(visit));
    }

    pub fn any(&'a self, test: impl Fn(Exp<'a>) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |node| found |= test(node));
        found
    }

    pub fn is_volatile(&'a self) -> bool {
        self.any(|node| matches!(node.kind, ExpKind::Load(_, access) if access.volatile))
    }
}
