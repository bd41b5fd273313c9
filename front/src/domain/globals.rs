//! The functions and static objects of the unit, as far as it has been read.

use std::mem::take;

use cc68k_middle::Pos;
use cc68k_middle::tree::Stmt;
use cc68k_middle::unit::{Function, Inlining, Label, Linkage, Name, Object, Symbol, Traits, Unit};
use rustc_hash::FxHashMap;
use ustr::{UstrMap, UstrSet};

use super::Frame;
use super::image::Contents;
use crate::grammar::{Flag, Home, Resident, State, Type};

#[derive(Default)]
pub struct Globals<'a> {
    residents: Vec<Resident<'a>>,
    /// The number of each resident that has linkage.
    linked: UstrMap<usize>,
    symbols: UstrMap<usize>,
    contents: FxHashMap<usize, Contents>,
    bodies: FxHashMap<usize, Body<'a>>,
    weakened: UstrSet,
    required: UstrSet,
    strings: Vec<Object>,
    string_names: FxHashMap<(&'a [u8], u32), Name>,
    string_bytes: UstrMap<&'a [u8]>,
    assembly: Vec<(String, Pos)>,
    reserved_registers: Vec<(Name, Pos)>,
    names_made: usize,
}

pub struct Body<'a> {
    pub tree: Stmt<'a>,
    pub frame: Frame,
    pub is_variadic: bool,
    pub named_labels: Vec<(Name, Label)>,
}

/// What the linker and the optimiser learn of a resident, once the whole unit has been read.
pub struct Exported {
    pub symbol: Symbol,
    pub size: u32,
    pub read_only: bool,
    pub traits: Traits,
    pub inlining: Inlining,
}

impl<'a> std::ops::Index<usize> for Globals<'a> {
    type Output = Resident<'a>;

    fn index(&self, index: usize) -> &Resident<'a> {
        &self.residents[index]
    }
}

impl<'a> Globals<'a> {
    pub fn iter(&self) -> impl Iterator<Item = Resident<'a>> {
        self.residents.iter().copied()
    }

    pub fn find(&self, name: Name) -> Option<Resident<'a>> {
        self.linked.get(&name).map(|&index| self.residents[index])
    }

    /// The definition that an `alias` attribute names.
    pub fn aliased(&self, name: Name) -> Option<Resident<'a>> {
        self.find_symbol(name).or(self.find(name)).filter(|resident| resident.state != State::Mentioned)
    }

    /// By the name that the linker knows.
    pub fn find_symbol(&self, symbol: Name) -> Option<Resident<'a>> {
        self.symbols.get(&symbol).map(|&index| self.residents[index])
    }

    pub fn is_weakened(&self, name: Name) -> bool {
        self.weakened.contains(&name)
    }

    /// The bytes of the string literal that has this name.
    pub fn string(&self, name: Name) -> Option<&'a [u8]> {
        self.string_bytes.get(&name).copied()
    }

    /// A name like the given one that no C program can spell.
    pub fn unique(&mut self, name: Name) -> Name {
        self.names_made += 1;
        format!("{name}.{}", self.names_made).into()
    }

    /// Adds a resident without linkage.
    pub fn add(&mut self, resident: Resident<'a>) -> usize {
        self.symbols.insert(resident.symbol, self.residents.len());
        self.residents.push(resident);
        self.residents.len() - 1
    }

    /// Adds or replaces a resident with linkage.
    pub fn record(&mut self, resident: Resident<'a>) -> usize {
        let index = *self.linked.entry(resident.name).or_insert(self.residents.len());
        self.symbols.insert(resident.symbol, index);
        match self.residents.get_mut(index) {
            Some(earlier) => *earlier = resident,
            None => self.residents.push(resident),
        }
        index
    }

    pub fn initialize(&mut self, index: usize, ty: Type<'a>, contents: Contents) {
        self.residents[index].ty = ty;
        self.contents.insert(index, contents);
    }

    pub fn define(&mut self, home: Home, body: Body<'a>) {
        if let Home::Linked(index) = home {
            self.bodies.insert(index, body);
        }
    }

    pub fn weaken(&mut self, name: Name) {
        self.weakened.insert(name);
    }

    pub fn add_assembly(&mut self, text: &str, at: Pos) {
        self.assembly.push((text.into(), at));
    }

    pub fn reserve(&mut self, register: Name, at: Pos) {
        self.reserved_registers.push((register, at));
    }

    /// Asks the linker for a symbol that no code refers to.
    pub fn require(&mut self, symbol: &str, at: Pos) {
        if self.required.insert(symbol.into()) {
            self.add_assembly(&format!(".globl {symbol}"), at);
        }
    }

    /// The object of a string literal. Equal literals share one.
    pub fn intern(&mut self, bytes: &'a [u8], align: u32, at: Pos) -> Name {
        if let Some(&name) = self.string_names.get(&(bytes, align)) {
            return name;
        }
        let name = self.unique("string".into());
        self.string_names.insert((bytes, align), name);
        self.string_bytes.insert(name, bytes);
        let symbol = Symbol { name, linkage: Linkage::Internal, section: None, align, used: false, at };
        let size = bytes.len() as u32;
        self.strings.push(Object { symbol, size, read_only: true, bytes: bytes.into(), addresses: Vec::new() });
        name
    }

    /// `exports` has an entry for each resident, in order.
    pub fn finish(&mut self, exports: Vec<Exported>) -> Unit<Stmt<'a>> {
        let (functions, objects, aliases, declarations, warnings) = Default::default();
        let (assembly, reserved_registers) = (take(&mut self.assembly), take(&mut self.reserved_registers));
        let mut unit = Unit { functions, objects, aliases, declarations, assembly, reserved_registers, warnings };
        for (index, Exported { symbol, size, read_only, traits, inlining }) in exports.into_iter().enumerate() {
            let Resident { attributes, state, ty, .. } = self.residents[index];
            if traits != Traits::default() {
                unit.declarations.push((symbol.name, traits));
            }
            // An extension's object code has these. An inline function's body is still of use.
            let is_imported = attributes.flags.has(Flag::Imported);
            if is_imported && (!attributes.flags.has(Flag::Inline) || attributes.runs_unasked()) {
                continue;
            }
            if let Some(other) = attributes.alias.and_then(|name| self.aliased(name)) {
                unit.aliases.push((symbol, other.symbol));
            } else if let Some(Body { tree, frame, is_variadic, named_labels }) = self.bodies.remove(&index) {
                unit.functions.push(Function {
                    symbol,
                    parameters: frame.parameters,
                    registers: ty.registers().into(),
                    variadic: is_variadic,
                    inlining,
                    interrupt: attributes.flags.has(Flag::Interrupt),
                    constructor: attributes.constructor,
                    destructor: attributes.destructor,
                    vars: frame.vars.into(),
                    slots: frame.slots.into(),
                    named_labels,
                    body: tree,
                });
            } else if state != State::Mentioned && !ty.is_function() {
                let Contents { bytes, addresses, reach } = self.contents.remove(&index).unwrap_or_default();
                unit.objects.push(Object { symbol, size: size.max(reach), read_only, bytes, addresses });
            }
        }
        unit.objects.append(&mut self.strings);
        unit
    }
}
