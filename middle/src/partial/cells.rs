//! Turns the parts of a residual function's frame into variables, where every access to them has a fixed place. The
//! other parts of the same object may stay in memory.

use super::state::Object;
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Located;
use crate::tree::{Access, Exp, ExpKind, Extent, Stmt, Trees, Ty};
use crate::unit::{Label, Parameter, Slot, Var};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::ops::Range;

/// What the residual code does with the frame, other than plain accesses to fixed places.
#[derive(Default)]
pub(super) struct Usage {
    /// The slots whose address it holds.
    pub exposed: FxHashSet<Slot>,
    /// The bytes that it indexes, copies from, or accesses as volatile.
    pub in_memory: Vec<(Slot, Range<i64>)>,
    /// Whether it names what the known arguments lead to.
    pub reads_data: bool,
}

/// The general code that follows a wrong guess. It keeps the frame in memory.
#[derive(Default)]
pub(super) struct Fallback {
    pub blocks: FxHashSet<Label>,
    /// For each of the blocks that other code goes to, an empty one on the way.
    pub doors: BTreeMap<Label, Label>,
}

fn overlap(a: &Range<i64>, b: &Range<i64>) -> bool {
    a.start < b.end && b.start < a.end
}

fn place(address: Exp, size: u32) -> Option<(Slot, Range<i64>)> {
    let ExpKind::Local(slot, offset) = address.kind else { return None };
    Some((slot, offset.into()..i64::from(offset) + i64::from(size)))
}

/// The place that a copy or a clearing fills.
fn filled(statement: &Stmt) -> Option<(Slot, Range<i64>)> {
    let (Stmt::CopyBytes(to, _, extent) | Stmt::ClearBytes(to, extent)) = *statement else { return None };
    place(to, extent.size)
}

/// A slot that is not exposed.
#[derive(Default)]
struct Layout {
    variables: BTreeMap<i64, (Ty, Var)>,
    in_memory: Vec<Range<i64>>,
    /// General code may read any part of it.
    is_kept_whole: bool,
}

/// What the specialised code does with a slot.
#[derive(Default)]
struct Accesses {
    fields: Vec<(Range<i64>, Ty)>,
    fills: FxHashSet<Range<i64>>,
    in_memory: Vec<Range<i64>>,
}

impl Layout {
    fn of(code: &mut Code, Accesses { mut fields, fills, in_memory }: Accesses, is_kept_whole: bool) -> Layout {
        fields.sort_unstable_by_key(|(bytes, ty)| (bytes.start, bytes.end, ty.is_float()));
        fields.dedup();
        let (mut layout, pinned, mut reach) =
            (Layout { is_kept_whole, ..Layout::default() }, merged(in_memory), i64::MIN);
        for (index, (bytes, ty)) in fields.iter().enumerate() {
            let is_cut = |fill: &Range<i64>| overlap(fill, bytes) && (bytes.start < fill.start || fill.end < bytes.end);
            let is_alone = reach <= bytes.start && fields.get(index + 1).is_none_or(|next| bytes.end <= next.0.start);
            reach = reach.max(bytes.end);
            if is_alone && !fills.iter().any(is_cut) && !pinned.iter().any(|other| overlap(other, bytes)) {
                layout.variables.insert(bytes.start, (*ty, code.vars.push(*ty)));
            } else {
                layout.in_memory.push(bytes.clone());
            }
        }
        layout.in_memory = merged([layout.in_memory, pinned].concat());
        layout
    }
}

fn merged(mut ranges: Vec<Range<i64>>) -> Vec<Range<i64>> {
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, last| overlap(next, last).then(|| last.end = last.end.max(next.end)).is_some());
    ranges
}

pub(super) fn make_variables<'a>(code: &mut Code<'a>, usage: &Usage, fallback: &Fallback, context: Context<'a, '_>) {
    let (layouts, trees) = (layouts(code, usage, fallback), context.trees);
    let variable = |address: Exp| {
        let (slot, bytes) = place(address, 0)?;
        layouts.get(&slot)?.variables.get(&bytes.start).map(|variable| variable.1)
    };
    let loaded = |node: Exp| match node.kind {
        ExpKind::Load(address, _) => variable(address).map(|var| trees.var(node.ty, var)),
        _ => None,
    };
    for (_, block) in code.body.blocks.iter_mut_enumerated().filter(|(label, _)| !fallback.blocks.contains(label)) {
        block.all_mut().for_each(|statement| *statement = statement.substitute(trees, loaded));
        for Located { statement, at } in std::mem::take(&mut block.statements) {
            let statements = match (statement, filled(&statement)) {
                (Stmt::Store(address, value, _), _) if let Some(var) = variable(address) => vec![Stmt::Set(var, value)],
                (_, Some((slot, bytes))) if let Some(layout) = layouts.get(&slot) => {
                    fill(statement, &bytes, layout, trees)
                }
                _ => vec![statement],
            };
            block.statements.extend(statements.into_iter().map(|statement| Located { statement, at }));
        }
    }
    for (&slot, layout) in layouts.iter().filter(|(_, layout)| layout.is_kept_whole) {
        let is_inside = |(offset, _): &(&i64, _)| (0..code.slots[slot].size.into()).contains(*offset);
        for (&offset, &(ty, var)) in layout.variables.iter().filter(is_inside) {
            let address = Object::Frame(slot).address(offset, context.target.pointer, trees);
            let store = Stmt::Store(address, trees.var(ty, var), Access::PLAIN);
            fallback.doors.values().for_each(|&door| code.body.blocks[door].push(store));
        }
    }
}

fn layouts(code: &mut Code, usage: &Usage, fallback: &Fallback) -> BTreeMap<Slot, Layout> {
    let mut slots = BTreeMap::<Slot, Accesses>::new();
    let blocks = code.body.blocks.iter_enumerated().filter(|(label, _)| !fallback.blocks.contains(label));
    for statement in blocks.flat_map(|(_, block)| block.all()) {
        statement.accesses(|address, ty| {
            if let Some((slot, bytes)) = place(address, ty.bytes()) {
                slots.entry(slot).or_default().fields.push((bytes, ty));
            }
        });
        filled(statement).into_iter().for_each(|(slot, bytes)| _ = slots.entry(slot).or_default().fills.insert(bytes));
    }
    usage.in_memory.iter().for_each(|(slot, bytes)| slots.entry(*slot).or_default().in_memory.push(bytes.clone()));
    slots.retain(|slot, _| !usage.exposed.contains(slot) && !code.parameters.contains(&Parameter::Aggregate(*slot)));
    let is_kept_whole = !fallback.doors.is_empty();
    slots.into_iter().map(|(slot, accesses)| (slot, Layout::of(code, accesses, is_kept_whole))).collect()
}

/// A copy is followed by loads of the variables. A clearing shrinks to the parts that are in memory.
fn fill<'a>(statement: Stmt<'a>, bytes: &Range<i64>, layout: &Layout, trees: Trees<'a>) -> Vec<Stmt<'a>> {
    let variables = layout.variables.range(bytes.clone());
    match statement {
        Stmt::ClearBytes(to, extent) if !extent.volatile => {
            let parts = layout.in_memory.iter().filter(|part| overlap(part, bytes)).map(|part| {
                let (start, end) = (part.start.max(bytes.start) - bytes.start, part.end.min(bytes.end) - bytes.start);
                let align = 1 << (start | i64::from(extent.align)).trailing_zeros();
                Stmt::ClearBytes(trees.plus(to, start), Extent { size: (end - start) as u32, align, ..extent })
            });
            let parts = if layout.is_kept_whole { vec![statement] } else { parts.collect() };
            parts.into_iter().chain(variables.map(|(_, &(ty, var))| Stmt::Set(var, trees.constant(ty, 0)))).collect()
        }
        Stmt::CopyBytes(to, ..) => {
            let load = |start: i64, ty: Ty| trees.load(ty, trees.plus(to, start - bytes.start), Access::PLAIN);
            let loads: Vec<_> = variables.map(|(&start, &(ty, var))| Stmt::Set(var, load(start, ty))).collect();
            let is_read = !loads.is_empty() || layout.in_memory.iter().any(|part| overlap(part, bytes));
            (is_read || layout.is_kept_whole || statement.is_volatile())
                .then_some(statement)
                .into_iter()
                .chain(loads)
                .collect()
        }
        _ => vec![statement],
    }
}
