//! A unit's symbols, and the values of expressions over them.

use crate::error::Origin;
use crate::expression::{Expression, Operator};
use crate::item::SymbolKind;
use crate::operand::{Symbol, Value};
use crate::section::Place;
use rustc_hash::FxHashMap;
use std::ops::{Index, IndexMut};

/// Bounds the work and the depth of one evaluation, which `.set` could otherwise make endless.
const EVALUATION_STEPS: u32 = 1000;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct SymbolId(pub usize);

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Binding {
    #[default]
    Unstated,
    Local,
    Global,
    Weak,
}

#[derive(Default)]
pub(crate) enum Definition {
    #[default]
    Undefined,
    Label(Place),
    Equal(Expression),
    Common {
        size: u32,
        alignment: u32,
    },
}

#[derive(Default)]
pub(crate) struct Entry {
    /// `None` for `.`, a numeric label, and a value that `.set` has since replaced.
    pub name: Option<Symbol>,
    pub definition: Definition,
    pub binding: Binding,
    pub hidden: bool,
    pub kind: Option<SymbolKind>,
    pub size: Option<Expression>,
    pub origin: Origin,
}

/// What a value counts from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Anchor {
    Zero,
    /// A run of a section's bytes whose distances are known. After the layout, a section is one fragment.
    Fragment {
        section: usize,
        fragment: usize,
    },
    /// A symbol that the linker sees.
    Symbol(SymbolId),
}

#[derive(Clone, Copy)]
pub(crate) struct Resolved {
    pub anchor: Anchor,
    pub offset: i64,
}

/// Which of the symbols that both the unit and the linker know are replaced by their definitions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Follow {
    None,
    /// Those that no other unit can override.
    Strong,
    All,
}

#[derive(Default)]
pub(crate) struct Symbols {
    pub entries: Vec<Entry>,
    by_name: FxHashMap<Symbol, SymbolId>,
}

impl Entry {
    pub fn is_defined(&self) -> bool {
        !matches!(self.definition, Definition::Undefined)
    }

    pub fn is_exported(&self) -> bool {
        matches!(self.binding, Binding::Global | Binding::Weak)
    }

    /// `.globl` leaves a weak symbol weak.
    pub fn export(&mut self) {
        if self.binding != Binding::Weak {
            self.binding = Binding::Global;
        }
    }

    /// The name in the symbol table, which the assembler's own labels do not enter.
    pub fn public_name(&self) -> Option<&'static str> {
        let Some(Symbol::Named(name)) = self.name else { return None };
        (self.is_exported() || !name.starts_with(".L")).then_some(name.as_str())
    }

    pub fn description(&self) -> String {
        self.name.map_or_else(|| "a numeric label".into(), |name| format!("`{name}`"))
    }
}

impl Symbols {
    pub fn id(&mut self, name: Symbol) -> SymbolId {
        *self.by_name.entry(name).or_insert_with(|| {
            self.entries.push(Entry { name: Some(name), ..Entry::default() });
            SymbolId(self.entries.len() - 1)
        })
    }

    pub fn entry(&mut self, name: Symbol) -> &mut Entry {
        let id = self.id(name);
        &mut self[id]
    }

    pub fn unnamed(&mut self, definition: Definition) -> SymbolId {
        self.entries.push(Entry { definition, ..Entry::default() });
        SymbolId(self.entries.len() - 1)
    }

    pub fn is_defined(&self, name: Symbol) -> bool {
        self.by_name.get(&name).is_some_and(|&id| self[id].is_defined())
    }

    pub fn define(&mut self, id: SymbolId, definition: Definition, origin: Origin) -> Result<(), String> {
        let entry = &mut self[id];
        if entry.is_defined() {
            return Err(format!("{} is already defined", entry.description()));
        }
        (entry.definition, entry.origin) = (definition, origin);
        Ok(())
    }

    /// Gives `name` a new value from here on. Earlier uses keep the old one.
    pub fn assign(&mut self, name: Symbol, value: Expression, origin: Origin) -> Result<(), String> {
        let mut id = self.id(name);
        if let Definition::Equal(_) = self[id].definition {
            let binding = std::mem::take(&mut self[id].binding);
            self[id].name = None;
            self.by_name.remove(&name);
            id = self.id(name);
            self[id].binding = binding;
        }
        self.define(id, Definition::Equal(value), origin)
    }

    pub fn expression(&mut self, value: Value) -> Expression {
        match value.symbol {
            Some(symbol) => Expression::Symbol(self.id(symbol), value.offset.into()),
            None => Expression::Number(value.offset.into()),
        }
    }

    /// The expression's value, if what is known so far makes it a number.
    pub fn number(&self, expression: &Expression) -> Option<i64> {
        let value = self.evaluate(expression, Follow::Strong).ok()?;
        (value.anchor == Anchor::Zero).then_some(value.offset)
    }

    pub fn evaluate(&self, expression: &Expression, follow: Follow) -> Result<Resolved, String> {
        self.evaluate_within(expression, follow, &mut { EVALUATION_STEPS })
    }

    fn evaluate_within(&self, expression: &Expression, follow: Follow, steps: &mut u32) -> Result<Resolved, String> {
        *steps = steps.checked_sub(1).ok_or("the expression is circular or too complex")?;
        match *expression {
            Expression::Number(offset) => Ok(Resolved { anchor: Anchor::Zero, offset }),
            Expression::Symbol(id, addend) => {
                let Resolved { anchor, offset } = self.evaluate_symbol(id, follow, steps)?;
                Ok(Resolved { anchor, offset: offset.wrapping_add(addend) })
            }
            Expression::Binary(operator, ref operands) => {
                let follow = if operator == Operator::Add { follow } else { Follow::All };
                let left = self.evaluate_within(&operands[0], follow, steps)?;
                let right = self.evaluate_within(&operands[1], follow, steps)?;
                let anchor = match (operator, left.anchor, right.anchor) {
                    (_, Anchor::Zero, Anchor::Zero) => Anchor::Zero,
                    (Operator::Add, anchor, Anchor::Zero) | (Operator::Add, Anchor::Zero, anchor) => anchor,
                    (Operator::Subtract, anchor, Anchor::Zero) => anchor,
                    (Operator::Subtract, left, right) if left == right => Anchor::Zero,
                    _ => return Err("the expression is neither a number nor an address plus a number".into()),
                };
                Ok(Resolved { anchor, offset: operator.apply(left.offset, right.offset)? })
            }
        }
    }

    fn evaluate_symbol(&self, id: SymbolId, follow: Follow, steps: &mut u32) -> Result<Resolved, String> {
        let entry = &self[id];
        let for_linker = Resolved { anchor: Anchor::Symbol(id), offset: 0 };
        let value = match &entry.definition {
            Definition::Label(place) => Resolved {
                anchor: Anchor::Fragment { section: place.section, fragment: place.fragment },
                offset: place.offset.into(),
            },
            Definition::Equal(value) => self.evaluate_within(value, follow, steps)?,
            _ if entry.public_name().is_some() => for_linker,
            _ => return Err(format!("{} is not defined", entry.description())),
        };
        let followed = match entry.binding {
            Binding::Weak => follow == Follow::All,
            Binding::Global => follow != Follow::None || value.anchor == Anchor::Zero,
            Binding::Unstated | Binding::Local => true,
        };
        Ok(if followed || entry.public_name().is_none() { value } else { for_linker })
    }
}

impl Index<SymbolId> for Symbols {
    type Output = Entry;

    fn index(&self, id: SymbolId) -> &Entry {
        &self.entries[id.0]
    }
}

impl IndexMut<SymbolId> for Symbols {
    fn index_mut(&mut self, id: SymbolId) -> &mut Entry {
        &mut self.entries[id.0]
    }
}
