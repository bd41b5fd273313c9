//! The sections and symbols of a unit. Each definition has a section of its own, so that the linker can drop it.

use crate::m68k::runtime::Entry;
use cc68k_asm::{Item, SectionKind, Size, Symbol, SymbolKind, Value};
use cc68k_middle::Pos;
use cc68k_middle::flow::Graph;
use cc68k_middle::tree::Ty;
use cc68k_middle::unit::{self, Function, Linkage, Name, Object, Unit};

/// A run of zeros this long is written as its length.
const LONG_GAP: usize = 32;

fn export(symbol: &unit::Symbol, items: &mut Vec<Item>) {
    match symbol.linkage {
        Linkage::Internal | Linkage::InlineOnly => {}
        Linkage::Weak => items.push(Item::Weak(Symbol::Named(symbol.name))),
        Linkage::External | Linkage::Common => items.push(Item::Global(Symbol::Named(symbol.name))),
    }
}

fn define(symbol: &unit::Symbol, kind: SectionKind, items: &mut Vec<Item>, contents: impl FnOnce(&mut Vec<Item>)) {
    let (prefix, symbol_kind, least_align) = match kind {
        SectionKind::Code => (".text", SymbolKind::Function, 2),
        SectionKind::ReadOnly => (".rodata", SymbolKind::Object, 1),
        SectionKind::Zero => (".bss", SymbolKind::Object, 1),
        _ => (".data", SymbolKind::Object, 1),
    };
    let name = Symbol::Named(symbol.name);
    let section = symbol.section.unwrap_or_else(|| format!("{prefix}.{}", symbol.name.trim_start_matches('.')).into());
    items.extend([Item::Section(section, kind), Item::Align(symbol.align.max(least_align))]);
    export(symbol, items);
    items.extend([Item::Type(name, symbol_kind), Item::Label(name)]);
    contents(items);
    items.push(Item::Size(name));
}

/// `host` is the function whose section it goes in.
pub(crate) fn function(
    function: &Function<Graph>,
    host: Option<Name>,
    items: &mut Vec<Item>,
    code: impl FnOnce(&mut Vec<Item>),
) {
    let section = host.map(|host| format!(".text.{host}").into()).or(function.symbol.section);
    define(&unit::Symbol { section, ..function.symbol.clone() }, SectionKind::Code, items, code);
    let lists = [
        (function.constructor, ".init_array", SectionKind::InitArray),
        (function.destructor, ".fini_array", SectionKind::FiniArray),
    ];
    for (priority, list, kind) in lists {
        let section = match priority {
            None => continue,
            Some(u16::MAX) => list.into(),
            Some(priority) => format!("{list}.{priority:05}").into(),
        };
        let address = Symbol::Named(function.symbol.name).into();
        items.extend([Item::Section(section, kind), Item::Align(2), Item::Data(Size::Long, address)]);
    }
}

/// For each of the library's register entries that the items call.
pub(crate) fn stand_ins(int: Ty, items: &mut Vec<Item>) {
    for entry in Entry::used_by(items) {
        let (name, linkage) = (entry.name, Linkage::Weak);
        let symbol = unit::Symbol { name, linkage, section: None, align: 2, used: false, at: Pos::default() };
        define(&symbol, SectionKind::Code, items, |items| {
            items.extend(entry.stand_in(int).into_iter().map(Item::Instruction))
        });
    }
}

pub(crate) fn data(unit: &Unit<Graph>, items: &mut Vec<Item>) {
    for object in unit.objects.iter().filter(|object| object.symbol.linkage != Linkage::InlineOnly) {
        let Object { symbol, size, .. } = object;
        let is_zero = object.addresses.is_empty() && object.bytes.iter().all(|&byte| byte == 0);
        let may_be_empty = symbol.section.is_none_or(|name| [".bss", ".noinit"].iter().any(|it| name.starts_with(it)));
        match symbol.linkage {
            Linkage::Common => {
                items.push(Item::Common { symbol: Symbol::Named(symbol.name), size: *size, alignment: symbol.align })
            }
            _ if object.read_only => define(symbol, SectionKind::ReadOnly, items, |items| contents(object, items)),
            _ if is_zero && may_be_empty => {
                define(symbol, SectionKind::Zero, items, |items| items.push(Item::Space(*size)))
            }
            _ => define(symbol, SectionKind::Data, items, |items| contents(object, items)),
        }
    }
    for (alias, original) in &unit.aliases {
        export(alias, items);
        items.push(Item::Set(Symbol::Named(alias.name), Symbol::Named(*original).into()));
    }
    let weak = unit.declarations.iter().filter(|(_, traits)| traits.weak);
    items.extend(weak.map(|&(name, _)| Item::Weak(Symbol::Named(name))));
}

fn contents(object: &Object, items: &mut Vec<Item>) {
    let mut start = 0;
    for address in object.addresses.iter().map(Some).chain([None]) {
        let end = address.map_or(object.size, |address| address.offset) as usize;
        let given = &object.bytes[start.min(object.bytes.len())..end.min(object.bytes.len())];
        let significant = given.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
        let written = if given.len() - significant < LONG_GAP { given.len() } else { significant };
        items.extend((written > 0).then(|| Item::Bytes(given[..written].to_vec())));
        items.extend((end - start > written).then(|| Item::Space((end - start - written) as u32)));
        items.extend(
            address
                .map(|it| Item::Data(Size::Long, Value { symbol: Some(Symbol::Named(it.target)), offset: it.addend })),
        );
        start = end + Size::Long.bytes() as usize;
    }
}
