//! An access lies inside its object. If that is small, the offset from its start can be computed at half the width.

use crate::context::Context;
use crate::edit::Code;
use crate::tree::{BinaryOp, Conversion, Exp, ExpKind, Stmt};
use crate::unit::Var;
use index_vec::{IndexVec, index_vec};

/// Constants up to this may be added to an address before or after its index.
const SLACK: i64 = 1024;

pub(crate) fn narrow_indexes<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    let (trees, fast) = (context.trees, context.target.fast);
    if fast.bits() >= context.target.pointer.bits() {
        return;
    }
    let (uses, definitions, homes) = (code.use_counts(), code.definitions(), code.defining_blocks());
    let mut accesses: IndexVec<Var, u32> = index_vec![0; code.vars.len()];
    let mut is_accessed_at_once: IndexVec<Var, bool> = index_vec![false; code.vars.len()];
    for (label, block) in code.body.blocks.iter_enumerated() {
        // A call may not return, and the access may then never happen.
        let mut defined_since_call = Vec::new();
        for statement in block.all() {
            statement.addresses(|address| {
                if let Some((var, _)) = address.var_and_offset().filter(|split| split.1.abs() <= SLACK) {
                    accesses[var] += 1;
                    is_accessed_at_once[var] |=
                        homes[var] == label && defined_since_call.iter().rev().take(32).any(|&seen| seen == var);
                }
            });
            match *statement {
                Stmt::Set(var, _) => defined_since_call.push(var),
                Stmt::Call(_) | Stmt::Assembly(_) => defined_since_call.clear(),
                _ => {}
            }
        }
    }
    let is_small = |base: Exp| {
        let (size, offset) = match base.kind {
            ExpKind::Global(name, offset) => (context.program.object(name).map(|object| object.size), offset),
            ExpKind::Local(slot, offset) => (Some(code.slots[slot].size), offset),
            _ => return false,
        };
        size.is_some_and(|size| size > 0 && i64::from(size) + i64::from(offset).abs() + SLACK <= fast.highest())
    };
    let sum = |e: Exp<'a>| if let ExpKind::Binary(BinaryOp::Add, a, b) = e.kind { Some((a, b)) } else { None };
    for statement in code.body.statements_mut() {
        let Stmt::Set(var, e) = *statement else { continue };
        let Some((mut base, mut index)) = sum(e).filter(|_| accesses[var] == uses[var] || is_accessed_at_once[var])
        else {
            continue;
        };
        // An element of a row: only the sum of the two offsets is known to be small.
        if let Some(row) = base.as_var().filter(|&row| uses[row] == 1 && homes[row] == homes[var])
            && let Some((start, row_offset)) = definitions[row].and_then(sum)
        {
            (base, index) = (start, trees.binary(BinaryOp::Add, row_offset, index));
        }
        if is_small(base) {
            let index = trees.convert(Conversion::SignExtend, index.ty, trees.resize(index, fast));
            *statement = Stmt::Set(var, trees.binary(BinaryOp::Add, base, index));
        }
    }
}
