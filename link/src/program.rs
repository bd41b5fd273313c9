//! Loads objects, resolves their global symbols, and finds the sections that the program can reach.

use crate::archive::Archive;
use crate::input::{Home, Object, Section, Symbol};
use crate::script::{Action, Expression, Output, Selector};
use crate::{Error, Input, Options, lossy};
use object::BigEndian;
use rustc_hash::FxHashMap;

/// A section or a symbol of one object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Id {
    pub object: usize,
    pub index: usize,
}

pub(crate) struct Global<'a> {
    pub name: &'a [u8],
    pub definition: Option<Id>,
    /// Whether live code refers to it.
    pub is_used: bool,
    /// Whether the script defines it, which overrides the objects.
    pub is_assigned: bool,
}

#[derive(Default)]
pub(crate) struct Program<'a> {
    pub objects: Vec<Object<'a>>,
    pub globals: Vec<Global<'a>>,
    global_by_name: FxHashMap<&'a [u8], usize>,
}

/// Of two definitions of a name, the stronger wins.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Strength {
    StandIn,
    RuntimeWeak,
    Runtime,
    Weak,
    Common { size: u32 },
    Strong,
}

struct Loader<'a> {
    program: Program<'a>,
    options: &'a Options,
    selectors: Vec<(&'a Output, &'a Selector)>,
    /// The values of the script's `PROVIDE`s that nothing has asked for yet.
    offers: FxHashMap<&'a [u8], &'a Expression>,
    archives: Vec<Archive<'a>>,
    /// Globals that a loaded object needs, whether or not its live sections do.
    mentioned: Vec<usize>,
    /// Globals that an object declares and never refers to. That asks for them, as `-u` does.
    requested: Vec<usize>,
    /// Live sections whose relocations have not been followed yet.
    unvisited: Vec<Id>,
    duplicates: Vec<String>,
}

impl<'a> Program<'a> {
    pub fn load(inputs: &[Input<'a>], options: &'a Options) -> Result<Program<'a>, Error> {
        let script = &options.script;
        let selectors = script.outputs().flat_map(|output| output.selectors().map(move |it| (output, it))).collect();
        let (program, offers, archives, mentioned, requested, unvisited, duplicates) = Default::default();
        let mut loader =
            Loader { program, options, selectors, offers, archives, mentioned, requested, unvisited, duplicates };
        for statement in script.statements() {
            match &statement.action {
                Action::Assign(name) => {
                    let global = loader.program.global(name.as_bytes());
                    loader.program.globals[global].is_assigned = true;
                }
                Action::Provide(name) => drop(loader.offers.insert(name.as_bytes(), &statement.value)),
                _ => {}
            }
        }
        for &input in inputs {
            match Archive::read(input)? {
                Some(archive) => loader.archives.push(archive),
                None => loader.add(Object::read(input.name.into(), input.bytes, input.is_runtime)?),
            }
        }
        loader.use_names(script.needed_names().chain(options.undefined.iter().map(String::as_str)))?;
        let entry = loader.program.global(script.entry_symbol().as_bytes());
        loader.use_global(entry, false)?;
        loader.reach_all()?;
        if loader.duplicates.is_empty() { Ok(loader.program) } else { Err(Error { messages: loader.duplicates }) }
    }

    pub fn section(&self, id: Id) -> &Section<'a> {
        &self.objects[id.object].sections[id.index]
    }

    pub fn symbol(&self, id: Id) -> &Symbol<'a> {
        &self.objects[id.object].symbols[id.index]
    }

    pub fn sections(&self) -> impl Iterator<Item = (Id, &Section<'a>)> {
        let of_object = |object: usize| {
            self.objects[object]
                .sections
                .iter()
                .enumerate()
                .map(move |(index, section)| (Id { object, index }, section))
        };
        (0..self.objects.len()).flat_map(of_object)
    }

    pub fn definition(&self, name: &[u8]) -> Option<Id> {
        self.globals[*self.global_by_name.get(name)?].definition
    }

    /// Whether the symbol is used, and no object defines it.
    pub fn lacks(&self, name: &str) -> bool {
        let global = self.global_by_name.get(name.as_bytes()).map(|&index| &self.globals[index]);
        global.is_some_and(|global| global.is_used && global.definition.is_none())
    }

    fn global(&mut self, name: &'a [u8]) -> usize {
        *self.global_by_name.entry(name).or_insert_with(|| {
            self.globals.push(Global { name, definition: None, is_used: false, is_assigned: false });
            self.globals.len() - 1
        })
    }

    fn strength(&self, id: Id) -> Strength {
        let symbol = self.symbol(id);
        match (self.objects[id.object].is_runtime, symbol.is_weak()) {
            _ if symbol.is_stand_in() => {
                if self.calls_the_program(id) {
                    Strength::Weak
                } else {
                    Strength::StandIn
                }
            }
            (true, true) => Strength::RuntimeWeak,
            (true, false) => Strength::Runtime,
            (false, true) => Strength::Weak,
            _ if symbol.is_common => Strength::Common { size: symbol.size },
            _ => Strength::Strong,
        }
    }

    /// Whether the symbol's section refers to something that the program defines, and not the library.
    fn calls_the_program(&self, id: Id) -> bool {
        let relocations = self.home_section(id).map_or(&[][..], |section| self.section(section).relocations);
        relocations.iter().any(|relocation| {
            let name = self.symbol(Id { index: relocation.r_sym(BigEndian) as usize, ..id }).name;
            self.global_by_name.get(name).map(|&global| &self.globals[global]).is_some_and(|global| {
                global.is_assigned || global.definition.is_some_and(|it| !self.objects[it.object].is_runtime)
            })
        })
    }

    pub fn home_section(&self, symbol: Id) -> Option<Id> {
        let Home::Section(index) = self.symbol(symbol).home else { return None };
        Some(Id { index, ..symbol })
    }
}

impl<'a> Loader<'a> {
    fn add(&mut self, object: Object<'a>) {
        let (symbols, sections) = (object.symbols.len(), object.sections.len());
        let mut is_referred_to = vec![false; symbols];
        let relocations = object.sections.iter().flat_map(|section| section.relocations);
        relocations.for_each(|relocation| is_referred_to[relocation.r_sym(BigEndian) as usize] = true);
        self.program.objects.push(object);
        let object = self.program.objects.len() - 1;
        for id in (0..symbols).map(|index| Id { object, index }) {
            let symbol = self.program.symbol(id);
            if symbol.is_local() {
                continue;
            }
            let (is_defined, is_weak) = (symbol.home != Home::Undefined, symbol.is_weak());
            let global = self.program.global(symbol.name);
            self.program.objects[object].symbols[id.index].global = Some(global);
            if is_defined {
                self.define(global, id);
            } else if !is_weak {
                if is_referred_to[id.index] { &mut self.mentioned } else { &mut self.requested }.push(global);
            }
        }
        for id in (0..sections).map(|index| Id { object, index }) {
            if self.is_root(id) {
                self.keep(id);
            }
        }
    }

    /// Whether the section stays even if nothing refers to it.
    fn is_root(&self, id: Id) -> bool {
        let (object, section) = (&self.program.objects[id.object], self.program.section(id));
        if !section.is_loaded() {
            return section.is_debug() && !self.options.strips;
        }
        let name = lossy(section.name);
        let keeps_all = !self.options.drops_unused && !object.is_runtime && name != "COMMON";
        keeps_all
            || section.flags & object::elf::SHF_GNU_RETAIN != 0
            || name.starts_with(".init_array")
            || name.starts_with(".fini_array")
            || self.selectors.iter().any(|(_, selector)| selector.keeps && selector.matches(&object.name, &name))
    }

    /// The first selector that matches. The C library has sections such as `.text.memcpy`, which a script that was
    /// written for whole files does not name; such a section then counts as `.text`.
    fn selector(&self, id: Id) -> Option<usize> {
        let (file, name) = (&self.program.objects[id.object].name, lossy(self.program.section(id).name));
        let first = |name: &str| self.selectors.iter().position(|(_, selector)| selector.matches(file, name));
        let is_family = |family: &&str| name.strip_prefix(*family).is_some_and(|rest| rest.starts_with('.'));
        let family = [".text", ".rodata", ".data", ".bss"].into_iter().find(is_family);
        first(&name).or_else(|| first(family.or((name == "COMMON").then_some(".bss"))?))
    }

    fn define(&mut self, global: usize, new: Id) {
        let program = &mut self.program;
        let mut winner = new;
        if let Some(old) = program.globals[global].definition {
            let (old_strength, new_strength) = (program.strength(old), program.strength(new));
            winner = if new_strength > old_strength { new } else { old };
            match (old_strength, new_strength) {
                (Strength::Strong, Strength::Strong) | (Strength::Runtime, Strength::Runtime) => {
                    let [first, second] = [old, new].map(|id| &program.objects[id.object].name);
                    let name = lossy(program.globals[global].name);
                    self.duplicates.push(format!("multiple definition of `{name}`, in {first} and in {second}"));
                }
                (Strength::Common { .. }, Strength::Common { .. }) => {
                    let homes = [old, new].map(|id| program.home_section(id)).into_iter().flatten();
                    let alignment = homes.clone().fold(1, |most, home| most.max(program.section(home).alignment));
                    homes.for_each(|home| program.objects[home.object].sections[home.index].alignment = alignment);
                }
                _ => {}
            }
        }
        program.globals[global].definition = Some(winner);
        if program.globals[global].is_used || !self.options.drops_unused && !program.objects[winner.object].is_runtime {
            self.keep_home(winner);
        }
    }

    fn reach_all(&mut self) -> Result<(), String> {
        loop {
            // As with GNU ld, a member of the user's archives comes in for any mention, with its constructors.
            if let Some(global) = self.mentioned.pop() {
                self.search_archives(global, false)?;
            } else if let Some(global) = self.requested.pop() {
                self.use_global(global, true)?;
            } else if let Some(section) = self.unvisited.pop() {
                self.visit(section)?;
            } else if !self.keep_bounded_sections() {
                return Ok(());
            }
        }
    }

    fn visit(&mut self, section: Id) -> Result<(), String> {
        for relocation in self.program.section(section).relocations {
            let id = Id { index: relocation.r_sym(BigEndian) as usize, ..section };
            let symbol = self.program.symbol(id);
            match symbol.global {
                Some(global) => self.use_global(global, !symbol.is_weak() || symbol.is_stand_in())?,
                None => self.keep_home(id),
            }
        }
        Ok(())
    }

    fn use_names(&mut self, names: impl IntoIterator<Item = &'a str>) -> Result<(), String> {
        for name in names {
            let global = self.program.global(name.as_bytes());
            self.use_global(global, true)?;
        }
        Ok(())
    }

    fn use_global(&mut self, global: usize, is_required: bool) -> Result<(), String> {
        self.program.globals[global].is_used = true;
        if is_required {
            self.search_archives(global, true)?;
        }
        let Global { name, definition, .. } = self.program.globals[global];
        if let Some(definition) = definition {
            self.keep_home(definition);
        } else if let Some(value) = self.offers.remove(name) {
            self.use_names(value.symbols())?;
        }
        Ok(())
    }

    fn search_archives(&mut self, global: usize, with_runtime: bool) -> Result<(), String> {
        let Global { name, definition, is_assigned, .. } = self.program.globals[global];
        if is_assigned || definition.is_some_and(|it| self.program.strength(it) != Strength::StandIn) {
            return Ok(());
        }
        let archives = self
            .archives
            .iter_mut()
            .filter(|archive| if archive.input.is_runtime { with_runtime } else { definition.is_none() });
        if let Some(member) = archives.map(|archive| archive.take(name)).find_map(Result::transpose) {
            self.add(member?);
        }
        Ok(())
    }

    /// Keeps the sections that live code reaches through `__start_NAME` or `__stop_NAME`. Whether any were new.
    fn keep_bounded_sections(&mut self) -> bool {
        let unresolved = self.program.globals.iter().filter(|global| global.is_used && global.definition.is_none());
        let names: Vec<_> = unresolved.filter_map(|global| Some(section_bound(global.name)?.0)).collect();
        let bounded = self.program.sections().filter(|(_, section)| names.contains(&section.name));
        bounded.map(|(id, _)| id).collect::<Vec<_>>().into_iter().for_each(|id| self.keep(id));
        !self.unvisited.is_empty()
    }

    fn keep_home(&mut self, symbol: Id) {
        if let Some(section) = self.program.home_section(symbol) {
            self.keep(section);
        }
    }

    fn keep(&mut self, id: Id) {
        let section = self.program.section(id);
        if section.is_live || !(section.is_loaded() || section.is_debug()) {
            return;
        }
        let selector = self.selector(id);
        if selector.is_some_and(|index| self.selectors[index].0.discards()) {
            return;
        }
        let section = &mut self.program.objects[id.object].sections[id.index];
        (section.is_live, section.selector) = (true, selector);
        // Being described keeps nothing alive.
        if section.is_loaded() {
            self.unvisited.push(id);
        }
    }
}

/// The linker defines `__start_NAME` and `__stop_NAME` as the ends of the output section `NAME`, and likewise the ends
/// of the tables of constructors and destructors. Gives the section's name, and whether the symbol is its end.
pub(crate) fn section_bound(symbol: &[u8]) -> Option<(&[u8], bool)> {
    let tables = [".preinit_array", ".init_array", ".fini_array"].map(str::as_bytes);
    let name = symbol.strip_prefix(b"__")?;
    let table =
        |suffix: &str| tables.into_iter().find(|table| name.strip_suffix(suffix.as_bytes()) == Some(&table[1..]));
    let start = name.strip_prefix(b"start_").or_else(|| table("_start"));
    let end = name.strip_prefix(b"stop_").or_else(|| table("_end"));
    start.map(|name| (name, false)).or(end.map(|name| (name, true)))
}
