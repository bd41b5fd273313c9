//! Finds the remainders whose quotient is computed as well.

use crate::analysis::nest::Nest;
use crate::analysis::shape::Shape;
use crate::flow::Graph;
use crate::tree::{BinaryOp, Exp, ExpKind, Stmt};
use crate::unit::{Label, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many quotients of the same operands are considered.
const MOST_TWINS: usize = 8;

/// Of the operations that `is_wanted`, those that can share a division: it has been made, or is likely to follow.
pub(super) fn with_quotients(
    graph: &Graph,
    shape: &Shape,
    nest: &Nest,
    is_wanted: impl Fn(Exp) -> bool,
) -> FxHashSet<Var> {
    let (mut quotients, mut remainders) = (FxHashMap::<_, Vec<Label>>::default(), Vec::new());
    for (label, block) in graph.blocks.iter_enumerated() {
        for located in &block.statements {
            if let Stmt::Set(var, e) = located.statement
                && let ExpKind::Binary(op @ (BinaryOp::DivS | BinaryOp::DivU | BinaryOp::RemS | BinaryOp::RemU), a, b) =
                    e.kind
                && let (Some(a), Some(b), true) = (a.leaf(), b.leaf(), is_wanted(e))
            {
                let key = (matches!(op, BinaryOp::DivS | BinaryOp::RemS), a, b);
                match op {
                    BinaryOp::DivS | BinaryOp::DivU => quotients.entry(key).or_default().push(label),
                    _ => remainders.push((var, key, label)),
                }
            }
        }
    }
    let can_share = |remainder: Label, quotient: Label| {
        shape.dominates(quotient, remainder)
            || shape.dominates(remainder, quotient) && nest.header_around(remainder) == nest.header_around(quotient)
    };
    remainders.retain(|(_, key, label)| {
        quotients.get(key).into_iter().flatten().take(MOST_TWINS).any(|&twin| can_share(*label, twin))
    });
    remainders.into_iter().map(|(var, ..)| var).collect()
}
