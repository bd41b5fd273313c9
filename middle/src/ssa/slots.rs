//! Turns objects in the frame into variables, where the address is used only to load, store, copy and clear fixed parts.

use crate::context::Context;
use crate::edit::{Code, ENTRY};
use crate::flow::Located;
use crate::tree::{Access, BinaryOp, Exp, ExpKind, Extent, Stmt, Trees, Ty};
use crate::unit::{Parameter, Slot, Var};
use index_vec::{IndexVec, index_vec};

/// For each slot that may become variables, the offset and type of each part that is loaded or stored.
type Fields = IndexVec<Slot, Option<Vec<(u32, Ty)>>>;

/// A variable that holds some of a slot's bytes.
#[derive(Clone, Copy)]
struct Piece {
    offset: u32,
    ty: Ty,
    var: Var,
}

/// The graph has no phis. Returns whether any slot was promoted.
pub(crate) fn promote_slots<'a>(code: &mut Code<'a>, context: Context<'a, '_>) -> bool {
    !promoted_slots(code, context).is_empty()
}

/// Returns each new variable, with the slot that it was part of.
pub(crate) fn promoted_slots<'a>(code: &mut Code<'a>, context: Context<'a, '_>) -> Vec<(Var, Slot)> {
    let mut fields = find_fields(code, context);
    if split_copies(code, context, &mut fields) {
        fields = find_fields(code, context);
    }
    let pieces: IndexVec<Slot, Vec<Piece>> =
        fields.into_iter().map(|fields| fields.and_then(|fields| pieces(code, fields)).unwrap_or_default()).collect();
    let promoted = pieces.iter_enumerated().flat_map(|(slot, pieces)| pieces.iter().map(move |it| (it.var, slot)));
    let promoted: Vec<_> = promoted.collect();
    if promoted.is_empty() {
        return promoted;
    }
    let promotion = Promotion { trees: context.trees, pieces, big_endian: context.target.big_endian };
    code.body.statements_mut().for_each(|statement| *statement = promotion.statement(*statement));
    for parameter in &code.parameters {
        if let Parameter::Aggregate(slot) = *parameter {
            code.body.blocks[ENTRY].prepend(promotion.pieces[slot].iter().map(|piece| {
                let address = context.trees.exp(context.target.pointer, ExpKind::Local(slot, piece.offset as i32));
                Stmt::Set(piece.var, context.trees.load(piece.ty, address, Access::PLAIN))
            }));
        }
    }
    promoted
}

fn find_fields(code: &Code, context: Context) -> Fields {
    let mut fields: Fields = index_vec![Some(Vec::new()); code.slots.len()];
    // A slot is in the running as long as each mention of it turns out to be an access.
    let mut mentions: IndexVec<Slot, i32> = index_vec![0; code.slots.len()];
    let mut is_written: IndexVec<Slot, bool> = index_vec![true; code.slots.len()];
    code.parameters.iter().for_each(|parameter| {
        if let Parameter::Aggregate(slot) = *parameter {
            is_written[slot] = false
        }
    });
    let largest_copy = if context.wants_speed() { 32 } else { 8 };
    code.body.nodes(|node| {
        if let ExpKind::Local(slot, _) = node.kind {
            mentions[slot] += 1
        }
    });
    let mut access = |address: Exp, size: u32, ty: Option<Ty>, is_plain: bool| {
        if let ExpKind::Local(slot, offset) = address.kind
            && is_plain
            && u32::try_from(offset).is_ok_and(|offset| offset + size <= code.slots[slot].size)
        {
            mentions[slot] -= 1;
            fields[slot].iter_mut().for_each(|fields| fields.extend(ty.map(|ty| (offset as u32, ty))));
        }
    };
    for statement in code.body.statements() {
        statement.nodes(|node| {
            if let ExpKind::Load(address, how) = node.kind {
                access(address, node.ty.bytes(), Some(node.ty), !how.volatile);
            }
        });
        match *statement {
            Stmt::Store(address, value, how) => access(address, value.ty.bytes(), Some(value.ty), !how.volatile),
            Stmt::CopyBytes(_, _, extent) | Stmt::ClearBytes(_, extent) => {
                let is_small = extent.size <= largest_copy.min(if extent.align > 1 { 32 } else { 8 });
                statement.operands(|address| access(address, extent.size, None, is_small && !extent.volatile));
            }
            _ => {}
        }
        if let Stmt::Store(to, ..) | Stmt::CopyBytes(to, ..) | Stmt::ClearBytes(to, _) = *statement
            && let ExpKind::Local(slot, _) = to.kind
        {
            is_written[slot] = true;
        }
    }
    for (slot, fields) in fields.iter_mut_enumerated() {
        fields.take_if(|_| mentions[slot] > 0 || !is_written[slot]);
        fields.iter_mut().for_each(in_order);
    }
    fields
}

/// By offset, and the widest first.
fn in_order(fields: &mut Vec<(u32, Ty)>) {
    fields.sort_unstable_by_key(|&(offset, ty)| (offset, std::cmp::Reverse(ty.bytes()), ty.is_float()));
    fields.dedup();
}

/// The fields that lie in a copy's operand, by their offset from its address.
fn fields_in(fields: &Fields, address: Exp, size: u32) -> Option<Vec<(u32, Ty)>> {
    let ExpKind::Local(slot, start) = address.kind else { return None };
    let inside =
        |&(offset, ty): &(u32, Ty)| Some((offset.checked_sub(start as u32).filter(|at| at + ty.bytes() <= size)?, ty));
    Some(fields[slot].as_ref()?.iter().filter_map(inside).collect())
}

/// Turns each copy to or from such a slot into loads and stores, cut as the slots' fields are.
fn split_copies<'a>(code: &mut Code<'a>, context: Context<'a, '_>, fields: &mut Fields) -> bool {
    for _ in 0..2 {
        for statement in code.body.statements() {
            if let Stmt::CopyBytes(a, b, extent) = *statement {
                share_fields(fields, a, b, extent.size);
                share_fields(fields, b, a, extent.size);
            }
        }
    }
    let (trees, mut any_split) = (context.trees, false);
    for label in code.body.blocks.indices() {
        for located in std::mem::take(&mut code.body.blocks[label].statements) {
            let (to, from, extent) = match located.statement {
                Stmt::CopyBytes(to, from, extent) => (to, Some(from), extent),
                Stmt::ClearBytes(to, extent) => (to, None, extent),
                _ => {
                    code.body.blocks[label].statements.push(located);
                    continue;
                }
            };
            let Some(cuts) = [to].into_iter().chain(from).find_map(|address| fields_in(fields, address, extent.size))
            else {
                code.body.blocks[label].statements.push(located);
                continue;
            };
            let (to, from) =
                (code.computed_in(trees, label, to), from.map(|from| code.computed_in(trees, label, from)));
            for (offset, ty) in chunks(&cuts, extent, context) {
                let value = from.map_or(trees.constant(ty, 0), |from| {
                    trees.load(ty, trees.plus(from, offset.into()), Access::PLAIN)
                });
                let statement = Stmt::Store(trees.plus(to, offset.into()), value, Access::PLAIN);
                code.body.blocks[label].statements.push(Located { statement, ..located });
            }
            any_split = true;
        }
    }
    any_split
}

fn share_fields(fields: &mut Fields, from: Exp, to: Exp, size: u32) {
    if let (Some(shared), ExpKind::Local(slot, start)) = (fields_in(fields, from, size), to.kind)
        && let Some(own) = &mut fields[slot]
    {
        own.extend(shared.into_iter().map(|(offset, ty)| (offset + start as u32, ty)));
        in_order(own);
    }
}

/// Covers the extent with aligned parts: the fields where they can be, and integers between them.
fn chunks(fields: &[(u32, Ty)], extent: Extent, context: Context) -> Vec<(u32, Ty)> {
    let (mut chunks, mut offset) = (Vec::new(), 0);
    while offset < extent.size {
        let is_aligned = |ty: &Ty| (offset | extent.align).is_multiple_of(context.target.align_of(*ty));
        let next = fields.iter().find(|field| field.0 > offset).map_or(extent.size, |field| field.0);
        let own = fields.iter().filter(|field| field.0 == offset).map(|field| field.1);
        let filling = [context.target.word, Ty::I16].into_iter().filter(|ty| offset + ty.bytes() <= next);
        let ty = own.chain(filling).find(is_aligned).unwrap_or(Ty::I8);
        chunks.push((offset, ty));
        offset += ty.bytes();
    }
    chunks
}

/// One variable for each field that lies in no other. Fields that overlap in any other way keep the slot in memory.
fn pieces(code: &mut Code, fields: Vec<(u32, Ty)>) -> Option<Vec<Piece>> {
    let mut pieces: Vec<Piece> = Vec::new();
    for (offset, ty) in fields {
        match pieces.last().map(|last| last.offset + last.ty.bytes()) {
            Some(end) if offset + ty.bytes() <= end => {}
            Some(end) if offset < end => return None,
            _ => pieces.push(Piece { offset, ty, var: code.vars.push(ty) }),
        }
    }
    Some(pieces)
}

struct Promotion<'a> {
    trees: Trees<'a>,
    pieces: IndexVec<Slot, Vec<Piece>>,
    big_endian: bool,
}

impl<'a> Promotion<'a> {
    /// The piece that holds the field, and how many bits lie below the field in it.
    fn find(&self, address: Exp, ty: Ty) -> Option<(Piece, i64)> {
        let ExpKind::Local(slot, offset) = address.kind else { return None };
        let pieces = &self.pieces[slot];
        let piece = *pieces[..pieces.partition_point(|piece| piece.offset <= offset as u32)].last()?;
        let before = offset as u32 - piece.offset;
        Some((piece, 8 * i64::from(if self.big_endian { piece.ty.bytes() - ty.bytes() - before } else { before })))
    }

    fn bits(&self, piece: Piece) -> Exp<'a> {
        self.trees.resize(self.trees.var(piece.ty, piece.var), Ty::integer(piece.ty.bytes()).unwrap_or(piece.ty))
    }

    fn statement(&self, statement: Stmt<'a>) -> Stmt<'a> {
        let trees = self.trees;
        let statement = statement.substitute(trees, |node| {
            let ExpKind::Load(address, _) = node.kind else { return None };
            let (piece, shift) = self.find(address, node.ty)?;
            Some(if piece.ty == node.ty {
                trees.var(piece.ty, piece.var)
            } else {
                trees.resize(trees.with_constant(BinaryOp::ShrU, self.bits(piece), shift), node.ty)
            })
        });
        let Stmt::Store(address, value, _) = statement else { return statement };
        let Some((piece, shift)) = self.find(address, value.ty) else { return statement };
        if value.ty.bytes() == piece.ty.bytes() {
            return Stmt::Set(piece.var, trees.resize(value, piece.ty));
        }
        let old = self.bits(piece);
        let others = trees.with_constant(BinaryOp::And, old, !((value.ty.mask() as i64) << shift));
        let field = trees.with_constant(BinaryOp::Shl, trees.resize(value, old.ty), shift);
        Stmt::Set(piece.var, trees.resize(trees.binary(BinaryOp::Or, others, field), piece.ty))
    }
}

pub(crate) fn drop_unused_slots<'a>(code: &mut Code<'a>, trees: Trees<'a>) {
    let old = std::mem::take(&mut code.slots);
    let mut numbers: IndexVec<Slot, Option<Slot>> = index_vec![None; old.len()];
    let mut renumbered = |slot: Slot| *numbers[slot].get_or_insert_with(|| code.slots.push(old[slot]));
    for parameter in &mut code.parameters {
        if let Parameter::Aggregate(slot) = parameter {
            *slot = renumbered(*slot);
        }
    }
    if !old.is_empty() {
        code.body.substitute(trees, |node| match node.kind {
            ExpKind::Local(slot, offset) => Some(trees.exp(node.ty, ExpKind::Local(renumbered(slot), offset))),
            _ => None,
        });
    }
}
