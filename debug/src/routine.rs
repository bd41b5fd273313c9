//! Finds the functions among a unit's items, and puts a label wherever their source line or their stack changes.

use cc68k_asm::{Item, Symbol, SymbolKind};
use cc68k_middle::Pos;
use rustc_hash::FxHashMap;

use crate::stack::{self, Stack};
use crate::{Location, Source};

pub struct Routine {
    pub start: Symbol,
    pub end: Symbol,
    /// Where the code from each label on comes from.
    pub rows: Vec<(Symbol, Location)>,
    /// The stack from each label on.
    pub stacks: Vec<(Symbol, Stack)>,
    /// The depth of each slot, by the place of its declaration.
    pub slots: FxHashMap<Pos, i32>,
    pub name: Symbol,
}

struct Labeller {
    items: Vec<Item>,
    count: usize,
}

impl Labeller {
    fn here(&mut self) -> Symbol {
        self.count += 1;
        let label = Symbol::Named(format!(".Ldebug{}", self.count).into());
        self.items.push(Item::Label(label));
        label
    }
}

pub fn label(items: Vec<Item>, source: &Source) -> (Vec<Item>, Vec<Routine>) {
    let (mut labeller, mut routines) = (Labeller { items: Vec::new(), count: 0 }, Vec::new());
    let mut items = items.into_iter().peekable();
    while let Some(item) = items.next() {
        let function = if let Item::Type(name, SymbolKind::Function) = item { Some(name) } else { None };
        labeller.items.push(item);
        if let Some(name) = function {
            let code = std::iter::from_fn(|| items.next_if(|item| *item != Item::Size(name))).collect();
            routines.push(label_function(name, code, source, &mut labeller));
        }
    }
    (labeller.items, routines)
}

fn label_function(name: Symbol, code: Vec<Item>, source: &Source, labeller: &mut Labeller) -> Routine {
    // Not the function's own name, which stands for another unit's code if this definition is weak.
    let start = labeller.here();
    let mut routine =
        Routine { name, start, end: start, rows: Vec::new(), stacks: Vec::new(), slots: FxHashMap::default() };
    let (stacks, mut location) = (stack::follow(&code), None);
    for (item, stack) in code.into_iter().zip(stacks) {
        match item {
            Item::Position(at) => location = (source.locate)(Pos(at)).or(location),
            Item::Slot { declared_at, depth } => drop(routine.slots.entry(Pos(declared_at)).or_insert(depth)),
            Item::Instruction(_) | Item::Text(..) => {
                if let Some(location) = location.filter(|&now| routine.rows.last().is_none_or(|row| row.1 != now)) {
                    routine.rows.push((labeller.here(), location));
                }
                if !stack.unwinds_like(routine.stacks.last().map_or(&Stack::AT_ENTRY, |(_, latest)| latest)) {
                    routine.stacks.push((labeller.here(), stack));
                }
            }
            _ => {}
        }
        labeller.items.push(item);
    }
    Routine { end: labeller.here(), ..routine }
}
