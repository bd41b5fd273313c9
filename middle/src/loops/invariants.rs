//! Takes out of a loop what does not change in it, and keeps in a variable what it keeps changing in memory.

use super::Loops;
use crate::analysis::alias::{Aliases, Place, Touch};
use crate::analysis::nest::Loop;
use crate::analysis::size;
use crate::context::Context;
use crate::edit::Code;
use crate::nodes::Leaf;
use crate::ssa;
use crate::tree::{Access, BinaryOp, Class, Exp, ExpKind, Stmt, Ty};
use crate::unit::{Label, Var};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// In a loop with more different writes than this, no load is taken to be invariant.
const MOST_WRITES: usize = 64;
/// How many blocks above a loop are searched for uses of a pointer.
const FARTHEST_USE: usize = 12;
/// The most places in memory that one loop keeps in variables.
const MOST_KEPT: usize = 8;

/// What one loop does that limits what may be moved out of it.
struct Survey<'s> {
    loops: &'s Loops,
    exits: Vec<(Label, Label)>,
    writes: Vec<Touch>,
    may_stop: bool,
}

impl<'s> Survey<'s> {
    fn of(code: &Code, context: Context, loops: &'s Loops, each: &Loop, aliases: &Aliases) -> Self {
        let mut writes: Vec<Touch> = Vec::new();
        for touch in each.statements(&code.body).filter_map(|statement| aliases.written(statement)) {
            if writes.len() <= MOST_WRITES && !writes.contains(&touch) {
                writes.push(touch);
            }
        }
        let may_stop = each.statements(&code.body).any(|statement| match statement {
            Stmt::Call(call) => !context.program.may_be_dropped(call),
            _ => matches!(statement, Stmt::Assembly(_)) || statement.is_volatile(),
        });
        let mut exits = each.exits(&code.body);
        exits.push((each.latches[0], each.header));
        Survey { loops, exits, writes, may_stop }
    }

    /// Whether the block runs whenever the loop does.
    fn is_sure(&self, label: Label) -> bool {
        !self.may_stop && self.exits.iter().all(|&(from, _)| self.loops.shape.dominates(label, from))
    }

    fn is_unchanged(&self, place: Place, aliases: &Aliases) -> bool {
        self.writes.len() <= MOST_WRITES && !self.writes.iter().any(|&touch| aliases.may_overlap(touch, place))
    }

    /// Whether all that the statement reads from memory is the same at each turn.
    fn reads_the_same(&self, statement: &Stmt, aliases: &Aliases) -> bool {
        let is_private = |touch: &Touch| matches!(*touch, Touch::Place(it) if !aliases.may_overlap(Touch::Shared, it));
        let mut is_same = true;
        aliases.read(statement, |touch| match touch {
            Touch::Place(place) => is_same &= self.is_unchanged(place, aliases),
            Touch::Shared | Touch::WrittenBy(_) => {
                is_same &= self.writes.len() <= MOST_WRITES && self.writes.iter().all(is_private)
            }
        });
        is_same
    }
}

/// Whether the access is aligned and inside an object, and so cannot fault.
fn is_harmless(code: &Code, context: Context, address: Exp, ty: Ty) -> bool {
    let (offset, size, align) = match address.kind {
        ExpKind::Local(slot, offset) => (offset, code.slots[slot].size, code.slots[slot].align),
        ExpKind::Global(name, offset) => match context.program.object(name) {
            Some(object) => (offset, object.size, object.symbol.align),
            None => return false,
        },
        _ => return false,
    };
    u32::try_from(offset)
        .is_ok_and(|offset| offset + ty.bytes() <= size && (offset | align) % context.target.align_of(ty) == 0)
}

fn may_trap(e: Exp) -> bool {
    use BinaryOp::{DivS, DivU, NarrowDivS, NarrowDivU, NarrowRemS, NarrowRemU, RemS, RemU};
    matches!(e.kind, ExpKind::Binary(DivS | DivU | RemS | RemU | NarrowDivS | NarrowDivU | NarrowRemS | NarrowRemU, _, divisor)
        if divisor.as_constant().is_none_or(|value| value == 0 || value == -1))
}

/// How often a statement must run for each time that the loop starts, to be worth a register. The estimate is rough, so
/// what is dear moves even if it seems to run just once.
fn fewest_turns(statement: &Stmt) -> f32 {
    match statement {
        _ if size::of_statement(statement) > 2 => 0.5,
        Stmt::Set(_, e) if e.var_and_offset().is_some() => 3.0,
        _ => 1.2,
    }
}

/// For each pointer, the offsets between which it has been used on every way through the block, by accesses of words.
/// What lies between is in the same object, and a load from there cannot fault.
fn used_spans(code: &Code, loops: &Loops, label: Label) -> FxHashMap<Var, Range<i64>> {
    let mut spans: FxHashMap<Var, Range<i64>> = FxHashMap::default();
    for statement in loops.shape.dominators(label).take(FARTHEST_USE).flat_map(|above| code.body.blocks[above].all()) {
        statement.accesses(|address, ty| {
            if let Some((var, offset)) =
                address.var_and_offset().filter(|split| ty != Ty::I8 && split.1 % 2 == 0 && !statement.is_volatile())
            {
                let span = spans.entry(var).or_insert(offset..offset);
                *span = span.start.min(offset)..span.end.max(offset + i64::from(ty.bytes()));
            }
        });
    }
    spans
}

/// Whether any call has no effects, and so may be an invariant.
pub(crate) fn may_hoist_calls(code: &Code, context: Context) -> bool {
    code.body
        .statements()
        .any(|statement| matches!(statement, Stmt::Call(call) if context.program.may_be_dropped(call)))
}

pub(crate) fn hoist<'a>(code: &mut Code<'a>, context: Context<'a, '_>, loops: &Loops) {
    let (aliases, mut homes) = (Aliases::of(code, context), code.defining_blocks());
    for each in &loops.nest.loops {
        let (survey, preheader) = (Survey::of(code, context, loops, each, &aliases), loops.preheader(each));
        let spans = used_spans(code, loops, preheader);
        let is_in_span = |address: Exp, ty: Ty| {
            let covers = |(var, offset): (Var, i64)| {
                let is_aligned = offset % i64::from(context.target.align_of(ty)) == 0 && context.target.max_align <= 2;
                is_aligned
                    && spans
                        .get(&var)
                        .is_some_and(|span| span.start <= offset && offset + i64::from(ty.bytes()) <= span.end)
            };
            address.var_and_offset().is_some_and(covers)
        };
        for &label in &each.blocks {
            let turns = code.body.blocks[label].frequency / code.body.blocks[preheader].frequency;
            let is_sure = survey.is_sure(label);
            let may_move = |node: Exp| match (node.kind, aliases.loaded(node)) {
                (ExpKind::Load(address, _), Some((place, access))) => {
                    !access.volatile
                        && (is_sure || is_in_span(address, node.ty) || is_harmless(code, context, address, node.ty))
                        && survey.is_unchanged(place, &aliases)
                }
                _ => is_sure || !may_trap(node),
            };
            let (mut moved, mut staying) = (Vec::new(), code.body.blocks[label].statements.clone());
            staying.retain(|located| {
                let statement = &located.statement;
                let mut stays = match statement {
                    Stmt::Set(..) => turns < fewest_turns(statement),
                    // Where a block is sure to run, no call in the loop has effects.
                    Stmt::Call(_) => !(is_sure && survey.reads_the_same(statement, &aliases)),
                    _ => true,
                };
                let varies = |node: Exp| node.as_var().is_some_and(|used| each.contains(homes[used]));
                statement.nodes(|node| stays = stays || varies(node) || !may_move(node));
                if !stays {
                    statement.definitions(|var| homes[var] = preheader);
                    moved.push(*located);
                }
                stays
            });
            code.body.blocks[label].statements = staying;
            code.body.blocks[preheader].statements.extend(moved);
        }
    }
}

/// A place that a loop stores to at an invariant address.
#[derive(Clone, Copy)]
struct Cell<'a> {
    address: Exp<'a>,
    ty: Ty,
    access: Access,
    place: Place,
}

/// Loads each such place before the loop and stores it after, if nothing else in the loop can touch it. Returns whether
/// any was found. `loops` is then out of date.
pub(crate) fn keep_in_variables<'a>(code: &mut Code<'a>, context: Context<'a, '_>, loops: &Loops) -> bool {
    let (aliases, homes) = (Aliases::of(code, context), code.defining_blocks());
    let mut has_changed = false;
    for each in loops.nest.loops.iter().rev() {
        let mut cells = cells(code, context, loops, each, &aliases, &homes);
        cells.retain(|cell| is_worth_keeping(code, loops, each, &aliases, cell));
        for cell in cells.into_iter().take(MOST_KEPT) {
            keep(code, context, loops, each, cell);
            has_changed = true;
        }
    }
    if has_changed {
        ssa::dissolve(code, context.trees);
        ssa::enter(code, context.trees);
    }
    has_changed
}

fn cells<'a>(
    code: &Code<'a>,
    context: Context,
    loops: &Loops,
    each: &Loop,
    aliases: &Aliases,
    homes: &IndexVec<Var, Label>,
) -> Vec<Cell<'a>> {
    let (survey, mut cells) = (Survey::of(code, context, loops, each, aliases), Vec::<Cell>::new());
    for &label in &each.blocks {
        for statement in code.body.blocks[label].all() {
            let Stmt::Store(address, value, access) = *statement else { continue };
            let place = aliases.place(address, value.ty.bytes(), access.class);
            let is_invariant = match place.base {
                Some(Leaf::Var(base)) => homes.get(base).is_some_and(|&home| !each.contains(home)),
                base => base.is_some(),
            };
            let is_writable =
                !matches!(address.kind, ExpKind::Global(name, _) if context.program.constant_object(name).is_some());
            if is_invariant
                && cells.len() < MOST_WRITES
                && !cells.iter().any(|cell| cell.place.is_same(place))
                && (is_writable && is_harmless(code, context, address, value.ty) || survey.is_sure(label))
            {
                cells.push(Cell { address, ty: value.ty, access, place });
            }
        }
    }
    cells
}

fn is_worth_keeping(code: &Code, loops: &Loops, each: &Loop, aliases: &Aliases, cell: &Cell) -> bool {
    // A store of another class may reuse the bytes, unless the loop starts by reading what they held.
    let is_cell = |address: Exp| address == cell.address;
    let first_use = each.statements(&code.body).find_map(|statement| {
        let mut loads = false;
        statement.nodes(|node| loads |= matches!(node.kind, ExpKind::Load(address, _) if is_cell(address)));
        (loads || matches!(*statement, Stmt::Store(address, ..) if is_cell(address))).then_some(loads)
    });
    let place = Place { class: if first_use == Some(true) { cell.access.class } else { Class::ANY }, ..cell.place };
    let mut saved = 0.0;
    for block in each.blocks.iter().map(|&label| &code.body.blocks[label]) {
        for statement in block.all() {
            let (mut touches, mut own) = (0, 0);
            let mut count = |touch: Touch| touches += i32::from(aliases.may_overlap(touch, place));
            aliases.read(statement, &mut count);
            aliases.written(statement).into_iter().for_each(count);
            statement.accesses(|address, ty| own += i32::from(address == cell.address && ty == cell.ty));
            if touches > own || own > 0 && statement.is_volatile() {
                return false;
            }
            saved += block.frequency * own as f32;
        }
    }
    saved > 3.0 * code.body.blocks[loops.preheader(each)].frequency
}

fn keep<'a>(code: &mut Code<'a>, context: Context<'a, '_>, loops: &Loops, each: &Loop, cell: Cell<'a>) {
    let (trees, var) = (context.trees, code.vars.push(cell.ty));
    let (value, is_cell) = (trees.var(cell.ty, var), |address: Exp, ty: Ty| address == cell.address && ty == cell.ty);
    for &label in &each.blocks {
        for statement in code.body.blocks[label].all_mut() {
            let read = |node: Exp| {
                matches!(node.kind, ExpKind::Load(address, _) if is_cell(address, node.ty)).then_some(value)
            };
            *statement = match statement.substitute(trees, read) {
                Stmt::Store(address, new, _) if is_cell(address, new.ty) => Stmt::Set(var, new),
                other => other,
            };
        }
    }
    code.body.blocks[loops.preheader(each)].push(Stmt::Set(var, trees.load(cell.ty, cell.address, cell.access)));
    let mut ways_out = FxHashMap::default();
    for (from, to) in each.exits(&code.body) {
        match ways_out.get(&to) {
            Some(&shared) if code.body.blocks[to].phis.is_empty() => code.body.blocks[from].retarget(trees, to, shared),
            _ => {
                let way_out = code.body.split_edge(trees, from, to);
                code.body.blocks[way_out].push(Stmt::Store(cell.address, value, cell.access));
                ways_out.insert(to, way_out);
            }
        }
    }
}
