//! What the extensible dialect remembers for the whole unit, whatever the scope.

use std::ops::Range;

use cc68k_middle::unit::Name;
use rustc_hash::FxHashMap;
use ustr::UstrMap;

use crate::grammar::{Dialect, Entity, Formula, Formulas, Type};

#[derive(Default)]
pub struct Growth<'a> {
    instances: FxHashMap<(*const Formula<'a>, Formulas<'a>), Vec<Instance<'a>>>,
    extensions: UstrMap<Dialect<'a>>,
    expansions: FxHashMap<(Name, Name), usize>,
    expanded_tokens: usize,
    is_exhausted: bool,
    /// The function bodies that a saved extension leaves out. Tokens count from the end of the input.
    pub omitted: Vec<Range<usize>>,
}

struct Instance<'a> {
    chosen: &'a [Option<Type<'a>>],
    function: &'a Entity<'a>,
}

/// A generic formula's function depends on the formulas in scope where it is used.
fn key<'a>(formula: &'a Formula<'a>, in_scope: Formulas<'a>) -> (*const Formula<'a>, Formulas<'a>) {
    (formula, in_scope.filter(|_| formula.is_generic))
}

impl<'a> Growth<'a> {
    /// The functions that a formula has become, each with the types that it is for.
    pub fn instances(
        &self,
        formula: &'a Formula<'a>,
        in_scope: Formulas<'a>,
    ) -> impl Iterator<Item = (&'a [Option<Type<'a>>], &'a Entity<'a>)> {
        self.instances.get(&key(formula, in_scope)).into_iter().flatten().map(|it| (it.chosen, it.function))
    }

    pub fn add_instance(
        &mut self,
        formula: &'a Formula<'a>,
        chosen: &'a [Option<Type<'a>>],
        in_scope: Formulas<'a>,
        function: &'a Entity<'a>,
    ) {
        self.instances.entry(key(formula, in_scope)).or_default().push(Instance { chosen, function });
    }

    /// What an imported extension adds to the language.
    pub fn extension(&self, key: Name) -> Dialect<'a> {
        self.extensions.get(&key).copied().unwrap_or(Dialect::EMPTY)
    }

    pub fn add_extension(&mut self, key: Name, dialect: Dialect<'a>) {
        self.extensions.insert(key, dialect);
    }

    /// Returns how many expansions there have been with this title and owner.
    pub fn count(&mut self, title: Name, owner: Name) -> usize {
        let count = self.expansions.entry((title, owner)).or_default();
        *count += 1;
        *count
    }

    /// Returns how many tokens have been expanded.
    pub fn spend(&mut self, tokens: usize) -> usize {
        self.expanded_tokens += tokens;
        self.expanded_tokens
    }

    pub fn is_exhausted(&self) -> bool {
        self.is_exhausted
    }

    pub fn exhaust(&mut self, is_over_limit: bool) {
        self.is_exhausted = is_over_limit;
    }

    pub fn omit(&mut self, start: usize, end: usize) {
        self.omitted.push(end..start);
    }
}
