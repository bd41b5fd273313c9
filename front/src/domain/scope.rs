//! The open scopes, as one stack of bindings. A table leads from each name to its innermost binding.

use cc68k_middle::Pos;
use cc68k_middle::tree::Trees;
use cc68k_middle::unit::Name;
use ustr::UstrMap;

use super::describe::suggestion;
use super::journal::{Closed, Journal};
use super::layout::Layout;
use super::{Tag, plain_name};
use crate::grammar::{Binding, Dialect, Entity, Meaning, Space, Surroundings, TagKind, Type};

pub struct Env<'a> {
    trees: Trees<'a>,
    bindings: Vec<Binding<'a>>,
    /// For each binding, the one that it hides.
    hidden: Vec<Option<usize>>,
    innermost: [UstrMap<Option<usize>>; Space::ALL.len()],
    current: Scope<'a>,
    enclosing: Vec<Scope<'a>>,
    is_closed: bool,
    /// How many bindings have been made.
    serial: u32,
    /// Kept only for a debugger.
    pub journal: Option<Journal<'a>>,
}

#[derive(Clone, Copy)]
struct Scope<'a> {
    first_binding: usize,
    surroundings: Surroundings<'a>,
}

impl<'a> Env<'a> {
    pub fn new(trees: Trees<'a>, keeps_journal: bool) -> Self {
        let (bindings, hidden, innermost, enclosing, is_closed) = Default::default();
        Env {
            trees,
            bindings,
            hidden,
            innermost,
            current: Scope { first_binding: 0, surroundings: Surroundings::NONE },
            serial: 0,
            enclosing,
            is_closed,
            journal: keeps_journal.then(Journal::default),
        }
    }

    #[inline]
    pub fn around(&self) -> Surroundings<'a> {
        self.current.surroundings
    }

    pub fn amend(&mut self, surroundings: Surroundings<'a>) {
        self.current.surroundings = surroundings;
    }

    #[inline]
    pub fn is_extended(&self) -> bool {
        self.current.surroundings.dialect.is_some()
    }

    pub fn dialect(&self) -> Dialect<'a> {
        self.current.surroundings.dialect.copied().unwrap_or(Dialect::EMPTY)
    }

    /// Sets the dialect for the rest of the scope.
    pub fn extend(&mut self, dialect: Dialect<'a>) {
        self.current.surroundings.dialect = Some(self.trees.one(dialect));
    }

    /// How many scopes are open inside the file's.
    pub fn depth(&self) -> usize {
        self.enclosing.len()
    }

    pub fn is_file_scope(&self) -> bool {
        self.enclosing.is_empty()
    }

    /// Whether the file's own scope has ended.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub fn open(&mut self, surroundings: Surroundings<'a>) {
        let scope = Scope { first_binding: self.bindings.len(), surroundings };
        self.enclosing.push(std::mem::replace(&mut self.current, scope));
    }

    /// Returns what the scope declared.
    pub fn close(&mut self) -> &'a [Binding<'a>] {
        let first = self.current.first_binding;
        let closed = self.trees.list(&self.bindings[first..]);
        for (binding, hidden) in self.bindings.drain(first..).zip(self.hidden.drain(first..)) {
            self.innermost[binding.space as usize].insert(binding.name, hidden);
        }
        self.is_closed = self.enclosing.is_empty();
        self.current = self.enclosing.pop().unwrap_or(self.current);
        closed
    }

    /// Closes a block, a function or the file, which ends before `end`.
    pub fn close_before(&mut self, end: Pos) -> &'a [Binding<'a>] {
        let (depth, function) = (self.depth(), self.around().function.map(|function| function.name));
        let bindings = self.close();
        let depth = if function == self.around().function.map(|outer| outer.name) { depth } else { 1 };
        self.journal.iter_mut().for_each(|journal| journal.closed(Closed { bindings, depth, function, end }));
        bindings
    }

    /// Closes the scopes that a syntax error has left open.
    pub fn unwind(&mut self, depth: usize) {
        while self.depth() > depth {
            self.close();
        }
    }

    /// Goes back to the file's scope, until `take_up` opens the others again.
    pub fn set_aside(&mut self) -> Vec<(Surroundings<'a>, &'a [Binding<'a>])> {
        (0..self.depth()).map(|_| (self.around(), self.close())).collect()
    }

    pub fn take_up(&mut self, scopes: Vec<(Surroundings<'a>, &'a [Binding<'a>])>) {
        for (surroundings, bindings) in scopes.into_iter().rev() {
            self.open(surroundings);
            self.restore(bindings);
        }
    }

    /// The name under which a declaration of `name` is bound here.
    #[inline]
    pub fn key(&self, name: Name) -> Name {
        let Some(dialect) = self.current.surroundings.dialect else { return name };
        let mut expansions = std::iter::successors(dialect.expansion, |expansion| expansion.caller);
        expansions.find(|expansion| expansion.owns(name)).map_or(name, |expansion| expansion.key(name))
    }

    #[inline]
    fn index(&self, space: Space, name: Name) -> Option<usize> {
        match self.current.surroundings.dialect {
            None => self.innermost(space, name),
            Some(dialect) => self.index_in(dialect, space, name),
        }
    }

    #[inline]
    fn innermost(&self, space: Space, key: Name) -> Option<usize> {
        *self.innermost[space as usize].get(&key)?
    }

    /// Follows a name out of the expansions, as `Expansion` in the grammar describes.
    fn index_in(&self, dialect: &Dialect, space: Space, mut name: Name) -> Option<usize> {
        let before = |key: Name, horizon: u32| {
            let mut outwards = std::iter::successors(self.innermost(space, key), |&index| self.hidden[index]);
            outwards.find(|&index| self.bindings[index].serial < horizon)
        };
        let (mut next, mut horizon) = (dialect.expansion, u32::MAX);
        while let Some(expansion) = next {
            if !expansion.owns(name) {
                next = expansion.caller;
            } else if let Some(index) = before(expansion.key(name), horizon) {
                return Some(index);
            } else {
                name = name.strip_suffix(expansion.suffix.as_str()).map_or(name, Name::from);
                (next, horizon) = (expansion.home, horizon.min(expansion.horizon));
            }
        }
        before(name, horizon)
    }

    /// The serial of the next binding.
    pub fn serial(&self) -> u32 {
        self.serial
    }

    pub fn serial_of(&self, name: Name) -> Option<u32> {
        self.index(Space::Ordinary, name).map(|index| self.bindings[index].serial)
    }

    pub fn find(&self, space: Space, name: Name) -> Option<Meaning<'a>> {
        self.index(space, name).map(|index| self.bindings[index].meaning)
    }

    /// Looks in the innermost scope only.
    pub fn local(&self, space: Space, name: Name) -> Option<Meaning<'a>> {
        let index = self.innermost(space, self.key(name)).filter(|&index| index >= self.current.first_binding)?;
        Some(self.bindings[index].meaning)
    }

    pub fn local_meanings(&self) -> impl Iterator<Item = Meaning<'a>> {
        self.bindings[self.current.first_binding..].iter().map(|binding| binding.meaning)
    }

    /// Finds an ordinary name, and notes that it is used.
    pub fn refer(&mut self, name: Name) -> Option<Meaning<'a>> {
        let index = self.index(Space::Ordinary, name)?;
        self.bindings[index].is_used = true;
        Some(self.bindings[index].meaning)
    }

    /// A second binding in one scope takes the place of the first.
    pub fn bind(&mut self, space: Space, name: Name, meaning: Meaning<'a>, at: Pos) {
        self.journal.iter_mut().for_each(|journal| journal.bound(name, meaning));
        self.add(Binding { space, name: self.key(name), meaning, is_used: false, serial: self.serial, at });
        self.serial += 1;
    }

    pub fn restore(&mut self, bindings: &[Binding<'a>]) {
        bindings.iter().for_each(|&binding| self.add(binding));
    }

    fn add(&mut self, binding: Binding<'a>) {
        let innermost = self.innermost[binding.space as usize].entry(binding.name).or_default();
        match *innermost {
            Some(index) if index >= self.current.first_binding => {
                let Binding { is_used, serial, .. } = self.bindings[index];
                self.bindings[index] = Binding { is_used, serial, ..binding };
            }
            _ => {
                self.hidden.push(innermost.replace(self.bindings.len()));
                self.bindings.push(binding);
            }
        }
    }

    /// Gives the name of `old` a new meaning, if it has the old one.
    pub fn redefine(&mut self, old: &'a Entity<'a>, new: &'a Entity<'a>) {
        if let Some(index) = self.index(Space::Ordinary, old.name)
            && let Meaning::Designator(entity) = &mut self.bindings[index].meaning
            && std::ptr::eq(*entity, old)
        {
            *entity = new;
        }
    }

    /// A tag keeps its first definition.
    pub fn complete(&mut self, tag: Tag<'a>, layout: Layout<'a>) {
        tag.layout.get_or_init(|| layout);
        self.journal.iter_mut().filter(|_| tag.kind == TagKind::Enumeration).for_each(|journal| journal.completed(tag));
    }

    /// Suggests a name in scope for one that is not.
    pub fn near(&self, name: Name) -> String {
        let ordinary = self.bindings.iter().rev().filter(|binding| binding.space == Space::Ordinary);
        suggestion(name, ordinary.map(|binding| binding.name).filter(|&name| name == plain_name(name)))
    }
}

impl<'a> Meaning<'a> {
    pub fn ty(self) -> Option<Type<'a>> {
        if let Meaning::TypeName(ty) = self { Some(ty) } else { None }
    }
}
