//! What is known of the whole unit, and the passes that cross from one function to another.

pub(crate) mod heat;
pub(crate) mod inline;
pub(crate) mod loans;
pub(crate) mod merge;
pub(crate) mod references;
pub(crate) mod summary;
pub(crate) mod unfold;

use crate::analysis::alias::Origin;
use crate::analysis::facts::Facts;
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Graph;
use crate::tree::{CallSite, Exp, ExpKind, Ty};
use crate::unit::{Effects, Linkage, Name, Object, Parameter, Traits, Unit, Var};
use rustc_hash::FxHashMap;
use std::sync::{Mutex, PoisonError};
use summary::Summary;
use ustr::{UstrMap, UstrSet};

/// A larger table is not searched for the range of its elements.
const LARGEST_SEARCHED_TABLE: u32 = 1 << 16;

pub(crate) struct Program {
    pub objects: Vec<Object>,
    big_endian: bool,
    /// The objects whose definition here is the one that the program will use.
    indexes: UstrMap<usize>,
    traits: UstrMap<Traits>,
    aliased: UstrSet,
    /// Objects whose address stays in each function that takes it.
    private: UstrSet,
    /// Private objects that nothing writes to.
    unwritten: UstrSet,
    /// Private objects that nothing reads.
    unread: UstrSet,
    summaries: UstrMap<Summary>,
    /// How often each function is guessed to be called.
    calls: UstrMap<f32>,
    /// What all the calls of a function have in common, for each argument.
    arguments: UstrMap<Vec<Facts>>,
    elements: Mutex<FxHashMap<(Name, Ty, i64, i64), Facts>>,
}

impl Program {
    /// Takes the unit's objects.
    pub fn new(unit: &mut Unit<Graph>, big_endian: bool) -> Program {
        let objects = std::mem::take(&mut unit.objects);
        let is_final = |object: &Object| matches!(object.symbol.linkage, Linkage::Internal | Linkage::External);
        Program {
            indexes: objects
                .iter()
                .enumerate()
                .filter(|(_, object)| is_final(object))
                .map(|(index, object)| (object.symbol.name, index))
                .collect(),
            traits: traits(unit),
            aliased: unit.aliases.iter().flat_map(|(alias, original)| [alias.name, *original]).collect(),
            private: UstrSet::default(),
            unwritten: UstrSet::default(),
            unread: UstrSet::default(),
            summaries: UstrMap::default(),
            calls: UstrMap::default(),
            arguments: UstrMap::default(),
            elements: Mutex::default(),
            objects,
            big_endian,
        }
    }

    pub fn traits(&self, name: Name) -> Traits {
        self.traits.get(&name).copied().unwrap_or_default()
    }

    pub fn has_marked_functions(&self) -> bool {
        self.traits.values().any(|traits| traits.known_parameters != 0)
    }

    pub fn has_alias(&self, name: Name) -> bool {
        self.aliased.contains(&name)
    }

    pub fn is_private(&self, name: Name) -> bool {
        self.private.contains(&name)
    }

    pub fn is_never_read(&self, name: Name) -> bool {
        self.unread.contains(&name)
    }

    /// A section of the user's may lay several objects out as one table, so nothing is known of their bounds.
    pub fn object(&self, name: Name) -> Option<&Object> {
        self.indexes.get(&name).map(|&index| &self.objects[index]).filter(|object| object.symbol.section.is_none())
    }

    pub fn constant_object(&self, name: Name) -> Option<&Object> {
        self.object(name).filter(|object| object.read_only || self.unwritten.contains(&name))
    }

    pub fn summary(&self, callee: Exp) -> Option<&Summary> {
        self.summaries.get(&direct(callee)?)
    }

    pub fn written_by(&self, function: Name) -> Option<&[Origin]> {
        self.summaries.get(&function)?.written.as_deref()
    }

    pub fn effects(&self, call: &CallSite) -> Effects {
        let inferred = self.summary(call.callee).map_or(Effects::Writes, |summary| summary.effects);
        inferred.min(self.declared_effects(call))
    }

    fn declared_effects(&self, call: &CallSite) -> Effects {
        let returns_in_memory = matches!(call.arguments.first(), Some(crate::tree::Argument::ResultAddress(_)));
        match direct(call.callee) {
            Some(name) if is_arithmetic(&name) => Effects::None,
            Some(name) if !returns_in_memory => self.traits(name).effects,
            _ => Effects::Writes,
        }
    }

    /// Whether it calls one of the library's functions that read just what their first two arguments point to.
    pub fn reads_only_arguments(&self, call: &CallSite) -> bool {
        let is_standard =
            direct(call.callee).is_some_and(|name| ["strlen", "strcmp", "strncmp", "memcmp"].contains(&&*name));
        is_standard && self.summary(call.callee).is_none() && self.declared_effects(call) == Effects::Reads
    }

    /// Whether the call is known to come back, with nothing to show but its result.
    pub fn may_be_dropped(&self, call: &CallSite) -> bool {
        let has_no_effects = |summary: &Summary| summary.effects != Effects::Writes && summary.always_returns;
        self.summary(call.callee).is_some_and(has_no_effects)
            || !call.results.is_empty() && self.declared_effects(call) != Effects::Writes
    }

    pub fn parameter_facts(&self, code: &Code) -> impl Iterator<Item = (Var, Facts)> {
        let known = self.arguments.get(&code.symbol.name).filter(|known| known.len() == code.parameters.len());
        code.parameters.iter().zip(known.into_iter().flatten()).filter_map(|(parameter, &facts)| match *parameter {
            Parameter::Scalar(var)
                if Facts::describe(facts.ty)
                    && code.vars[var].bits() <= facts.ty.bits()
                    && Facts::describe(code.vars[var]) =>
            {
                Some((var, Facts::modular(code.vars[var], facts.signed, facts.unsigned).with_ones(facts.ones)))
            }
            _ => None,
        })
    }

    /// What a load from a fixed place in a constant object gives.
    pub fn constant_at<'a>(&self, address: Exp<'a>, ty: Ty, context: Context<'a, '_>) -> Option<Exp<'a>> {
        let ExpKind::Global(name, offset) = address.kind else { return None };
        let object = self.constant_object(name)?;
        let offset = u32::try_from(offset).ok().filter(|offset| offset + ty.bytes() <= object.size)?;
        let pointer = context.target.pointer;
        match object.addresses.get(object.addresses.partition_point(|stored| stored.offset + pointer.bytes() <= offset))
        {
            Some(stored) if stored.offset == offset && ty == pointer => {
                Some(context.trees.exp(ty, ExpKind::Global(stored.target, stored.addend)))
            }
            Some(stored) if stored.offset < offset + ty.bytes() => None,
            _ => Some(context.trees.constant(ty, self.read(object, offset, ty))),
        }
    }

    /// The string at a place in a constant object, without its final zero.
    pub fn text_at(&self, name: Name, offset: i32) -> Option<&[u8]> {
        let object = self.constant_object(name).filter(|object| object.addresses.is_empty())?;
        let bytes = object.bytes.get(usize::try_from(offset).ok()?..)?;
        let has_zeros_after = object.bytes.len() < object.size as usize;
        Some(&bytes[..bytes.iter().position(|&byte| byte == 0).or(has_zeros_after.then_some(bytes.len()))?])
    }

    fn read(&self, object: &Object, offset: u32, ty: Ty) -> i64 {
        let byte = |index: u32| i64::from(object.bytes.get((offset + index) as usize).copied().unwrap_or(0));
        let place = |index: u32| 8 * if self.big_endian { ty.bytes() - 1 - index } else { index };
        ty.wrap((0..ty.bytes()).fold(0, |value, index| value | byte(index) << place(index)))
    }

    /// The facts of a load at `offset` plus any multiple of `stride`.
    pub fn elements(&self, name: Name, ty: Ty, offset: i64, stride: i64) -> Facts {
        let is_searched = |object: &&Object| object.addresses.is_empty() && object.size <= LARGEST_SEARCHED_TABLE;
        let Some(object) = self.constant_object(name).filter(is_searched) else { return Facts::any(ty) };
        let first = offset.rem_euclid(stride);
        *self.elements.lock().unwrap_or_else(PoisonError::into_inner).entry((name, ty, first, stride)).or_insert_with(
            || {
                let offsets = (first as u32..(object.size + 1).saturating_sub(ty.bytes())).step_by(stride as usize);
                offsets
                    .map(|offset| Facts::exactly(ty, self.read(object, offset, ty)))
                    .reduce(Facts::join)
                    .unwrap_or(Facts::any(ty))
            },
        )
    }
}

/// Several files may declare a name. One that the program defines is not the library's.
fn traits(unit: &Unit<Graph>) -> UstrMap<Traits> {
    let mut all = UstrMap::<Traits>::default();
    for &(name, new) in &unit.declarations {
        let old = all.entry(name).or_insert(new);
        let (weak, known_parameters) = (old.weak || new.weak, old.known_parameters | new.known_parameters);
        *old = Traits { weak, known_parameters, is_standard: old.is_standard && new.is_standard, ..new };
    }
    for symbol in unit.functions.iter().map(|code| &code.symbol).chain(unit.aliases.iter().map(|alias| &alias.0)) {
        all.entry(symbol.name).and_modify(|traits| traits.is_standard = false);
    }
    all
}

/// The function that a call names.
pub(crate) fn direct(callee: Exp) -> Option<Name> {
    if let ExpKind::Global(name, 0) = callee.kind { Some(name) } else { None }
}

/// Whether the name is like those of the library functions that `spec/opt/legalise.ag` calls.
fn is_arithmetic(name: &str) -> bool {
    const STEMS: [&str; 26] = [
        "add", "sub", "mul", "umul", "div", "udiv", "mod", "umod", "ashl", "ashr", "lshr", "eq", "ne", "lt", "le",
        "gt", "ge", "unord", "float", "floatun", "fix", "fixuns", "extend", "trunc", "clz", "ctz",
    ];
    fn without_mode(name: &str) -> Option<&str> {
        ["si", "di", "sf", "df"].into_iter().find_map(|mode| name.strip_suffix(mode))
    }
    let stem = name.strip_prefix("__").and_then(|name| without_mode(name.trim_end_matches(['2', '3'])));
    stem.is_some_and(|stem| STEMS.contains(&without_mode(stem).unwrap_or(stem)))
}
