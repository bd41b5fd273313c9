//! The key by which a value is found again.

use crate::nodes::Leaf;
use crate::tree::{BinaryOp, Conversion, ExpKind, Relation, Ty, UnaryOp};

/// An operator on leaves. Equal keys have equal values.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Key {
    Unary(UnaryOp, Leaf),
    Convert(Conversion, Ty, Leaf),
    Binary(BinaryOp, Leaf, Leaf),
    Compare(Relation, Ty, Leaf, Leaf),
    Carry(Leaf, Leaf),
}

impl Key {
    pub fn of(ty: Ty, kind: ExpKind) -> Option<Key> {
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
