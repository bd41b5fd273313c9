//! Joins stores of constants to neighbouring places into wider ones.

use crate::analysis::alias::{Origin, Place};
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Located;
use crate::nodes::Leaf;
use crate::tree::{Access, Class, Exp, Stmt, Ty};

/// How many statements back a neighbour is looked for.
const WINDOW: usize = 12;

#[derive(Clone, Copy)]
struct Constant<'a> {
    address: Exp<'a>,
    place: Place,
    bits: u64,
    access: Access,
}

impl<'a> Constant<'a> {
    fn stored_by(statement: Stmt<'a>) -> Option<Self> {
        let Stmt::Store(address, value, access) = statement else { return None };
        let place = Place::new(Origin::Unknown, address, value.ty.bytes(), Class::ANY);
        // A constant address is likely to be a device's.
        let is_memory = !access.volatile && !matches!(place.base?, Leaf::Const(..));
        is_memory.then_some(Constant { address, place, bits: value.ty.unsigned(value.as_constant()?), access })
    }
}

pub(crate) fn join_constants<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    for label in code.body.blocks.indices() {
        // Any word access shows its base to be aligned.
        let mut aligned = Vec::new();
        let mut done: Vec<Located> = Vec::new();
        for mut located in std::mem::take(&mut code.body.blocks[label].statements) {
            located.statement.accesses(|address, ty| {
                let place = Place::new(Origin::Unknown, address, 0, Class::ANY);
                let is_proof = context.target.align_of(ty) > 1 && place.offset % 2 == 0 && aligned.len() < WINDOW;
                aligned.extend(place.base.filter(|_| is_proof));
            });
            let alignment = |base: Leaf| match base {
                Leaf::Local(slot, _) => code.slots[slot].align,
                Leaf::Global(name, _) if let Some(object) = context.program.object(name) => object.symbol.align,
                _ => 1 + u32::from(aligned.contains(&base)),
            };
            while let Some((index, joined)) = with_neighbour(&done, located.statement, context, alignment) {
                done.remove(index);
                located.statement = joined;
            }
            done.push(located);
        }
        code.body.blocks[label].statements = done;
    }
}

/// An earlier store that can move down to this one, and the store that does the work of both.
fn with_neighbour<'a>(
    done: &[Located<'a>],
    statement: Stmt<'a>,
    context: Context<'a, '_>,
    alignment: impl Fn(Leaf) -> u32,
) -> Option<(usize, Stmt<'a>)> {
    let this = Constant::stored_by(statement)?;
    let size = this.place.size;
    let ty = Ty::integer(2 * size).filter(|ty| ty.bits() <= context.target.word.bits())?;
    let mut crossed: Vec<Place> = Vec::new();
    for (index, earlier) in done.iter().enumerate().rev().take(WINDOW) {
        let place = match earlier.statement {
            Stmt::Set(_, e) if !e.reads_memory() => continue,
            Stmt::Store(address, value, access) if !access.volatile => {
                Place::new(Origin::Unknown, address, value.ty.bytes(), Class::ANY)
            }
            _ => return None,
        };
        (place.base == this.place.base).then_some(())?;
        if let Some(other) = Constant::stored_by(earlier.statement)
            && place.size == size
            && place.offset.abs_diff(this.place.offset) == size.into()
            && !crossed.iter().any(|between| between.intersects(place))
            && let (first, second) = if place.offset < this.place.offset { (other, this) } else { (this, other) }
            && (first.place.offset as u32 | alignment(place.base?)).is_multiple_of(context.target.align_of(ty))
        {
            let (high, low) = if context.target.big_endian { (first, second) } else { (second, first) };
            let value = context.trees.constant(ty, (high.bits << (8 * size) | low.bits) as i64);
            return Some((index, Stmt::Store(first.address, value, Access { class: Class::ANY, ..first.access })));
        }
        crossed.push(place);
    }
    None
}
