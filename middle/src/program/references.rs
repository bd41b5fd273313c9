//! Which definitions refer to which: to drop those that nothing needs, and to order the functions.

use crate::edit::Code;
use crate::flow::Graph;
use crate::tree::Stmt;
use crate::unit::{Linkage, Name, Object, Symbol, Unit};
use ustr::{UstrMap, UstrSet};

/// Every word of the unit's assembly text that may be a name.
pub(crate) fn names_in_assembly(unit: &Unit<Graph>) -> UstrSet {
    let statements = unit.functions.iter().flat_map(|code| code.body.statements());
    let templates = statements
        .filter_map(|statement| if let Stmt::Assembly(assembly) = statement { Some(assembly.template) } else { None });
    let texts = unit.assembly.iter().map(|(text, _)| text.as_str()).chain(templates);
    let words = texts.flat_map(|text| text.split(|c: char| !(c.is_alphanumeric() || c == '_' || c == '$')));
    words.filter_map(Name::from_existing).collect()
}

/// Whether something that the unit does not show may refer to the definition.
fn is_visible(symbol: &Symbol) -> bool {
    symbol.used || !matches!(symbol.linkage, Linkage::Internal | Linkage::InlineOnly)
}

pub(crate) struct References {
    /// The functions that are needed, each after those that it refers to, but for cycles.
    pub bottom_up: Vec<usize>,
    /// How often each name is mentioned in what is needed. Being visible from outside counts as many times.
    pub counts: UstrMap<u32>,
}

const MANY: u32 = 1 << 20;

impl References {
    /// `pinned` are the names that assembly text or an alias refers to.
    pub fn of(functions: &[Code], objects: &[Object], pinned: &UstrSet) -> References {
        let mut mentions: UstrMap<(Option<usize>, Vec<Name>)> = UstrMap::default();
        let mut roots = Vec::new();
        for object in objects {
            mentions.insert(object.symbol.name, (None, object.addresses.iter().map(|stored| stored.target).collect()));
            roots.extend(Some(object.symbol.name).filter(|name| is_visible(&object.symbol) || pinned.contains(name)));
        }
        for (index, code) in functions.iter().enumerate() {
            let (name, mut names) = (code.symbol.name, Vec::new());
            code.body.names(|name| names.push(name));
            if code.symbol.linkage != Linkage::InlineOnly || !mentions.contains_key(&name) {
                mentions.insert(name, (Some(index), names));
            }
            mentions.extend(code.named_labels.iter().map(|&(label, _)| (label, (None, vec![name]))));
            let runs_by_itself = code.constructor.or(code.destructor).is_some();
            roots.extend((is_visible(&code.symbol) || runs_by_itself || pinned.contains(&name)).then_some(name));
        }
        let mut references =
            References { bottom_up: Vec::new(), counts: roots.iter().map(|&name| (name, MANY)).collect() };
        // A depth-first search. A function's number on the stack stands for its end.
        let mut stack: Vec<Result<Name, usize>> = roots.into_iter().rev().map(Ok).collect();
        while let Some(next) = stack.pop() {
            match next {
                Err(index) => references.bottom_up.push(index),
                Ok(name) => {
                    let Some((index, names)) = mentions.remove(&name) else { continue };
                    names.iter().for_each(|&name| *references.counts.entry(name).or_default() += 1);
                    stack.extend(index.map(Err).into_iter().chain(names.into_iter().rev().map(Ok)));
                }
            }
        }
        references
    }

    pub fn count(&self, name: Name) -> u32 {
        self.counts.get(&name).copied().unwrap_or(0)
    }

    /// Whether all references to the name are in the unit's own code and data.
    pub fn are_all_known(&self, name: Name) -> bool {
        self.count(name) < MANY
    }

    /// Keeps the functions that are needed, in their order. Bodies that were only for inlining go too.
    pub fn retain(&self, functions: &mut Vec<Code>) {
        let mut is_needed = vec![false; functions.len()];
        self.bottom_up.iter().for_each(|&index| is_needed[index] = true);
        let mut is_needed = is_needed.into_iter();
        functions.retain(|code| is_needed.next() == Some(true) && code.symbol.linkage != Linkage::InlineOnly);
    }
}
