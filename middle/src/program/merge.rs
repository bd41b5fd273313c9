//! Joins the units of a whole program into one.

use super::references::names_in_assembly;
use crate::flow::Graph;
use crate::tree::{ExpKind, Trees};
use crate::unit::{Linkage, Name, Symbol, Unit};
use ustr::{UstrMap, UstrSet};

fn symbols<'u>(unit: &'u mut Unit<Graph>) -> impl Iterator<Item = &'u mut Symbol> {
    let functions = unit.functions.iter_mut().map(|function| &mut function.symbol);
    let objects = unit.objects.iter_mut().map(|object| &mut object.symbol);
    functions.chain(objects).chain(unit.aliases.iter_mut().map(|alias| &mut alias.0))
}

/// `None` if only a linker can settle which definition of a name counts.
pub(crate) fn merge<'a>(
    mut units: Vec<Unit<Graph<'a>>>,
    is_visible: &dyn Fn(Name) -> bool,
    trees: Trees<'a>,
) -> Option<Unit<Graph<'a>>> {
    let mut taken = UstrSet::default();
    let mut defined = UstrSet::default();
    let in_assembly: UstrSet = units.iter().flat_map(names_in_assembly).collect();
    for unit in &mut units {
        let own = own_names(unit);
        mentions(unit, |name| taken.extend(Some(name).filter(|name| !own.contains(name))));
        for symbol in symbols(unit).filter(|symbol| !matches!(symbol.linkage, Linkage::Internal | Linkage::InlineOnly))
        {
            defined.insert(symbol.name).then_some(())?;
        }
    }
    taken.extend(&defined);
    let mut whole = Unit::default();
    for (number, mut unit) in units.into_iter().enumerate() {
        let clashes = own_names(&mut unit).into_iter().filter(|&name| !taken.insert(name));
        let new_names: UstrMap<Name> =
            clashes.map(|name| (name, Name::from(&format!("{name}.unit{number}")))).collect();
        if new_names.keys().any(|name| in_assembly.contains(name)) {
            return None;
        }
        rename(&mut unit, &new_names, trees);
        unit.functions
            .retain(|function| function.symbol.linkage != Linkage::InlineOnly || defined.insert(function.symbol.name));
        whole.functions.append(&mut unit.functions);
        whole.objects.append(&mut unit.objects);
        whole.aliases.append(&mut unit.aliases);
        whole.declarations.append(&mut unit.declarations);
        whole.assembly.append(&mut unit.assembly);
        whole.reserved_registers.append(&mut unit.reserved_registers);
    }
    for symbol in symbols(&mut whole).filter(|symbol| symbol.linkage == Linkage::External) {
        // Code that is yet to be generated may call a library function that the program defines itself.
        let is_reserved = symbol.name.starts_with("__");
        if !(is_visible(symbol.name)
            || is_reserved
            || symbol.used
            || symbol.section.is_some()
            || in_assembly.contains(&symbol.name))
        {
            symbol.linkage = Linkage::Internal;
        }
    }
    Some(whole)
}

/// The names that mean something in this unit only.
fn own_names(unit: &mut Unit<Graph>) -> UstrSet {
    let mut names: UstrSet =
        unit.functions.iter().flat_map(|function| &function.named_labels).map(|label| label.0).collect();
    names.extend(symbols(unit).filter(|symbol| symbol.linkage == Linkage::Internal).map(|symbol| symbol.name));
    names
}

fn mentions(unit: &Unit<Graph>, mut visit: impl FnMut(Name)) {
    unit.functions.iter().for_each(|function| function.body.names(&mut visit));
    unit.objects.iter().flat_map(|object| &object.addresses).for_each(|stored| visit(stored.target));
}

fn rename<'a>(unit: &mut Unit<Graph<'a>>, new_names: &UstrMap<Name>, trees: Trees<'a>) {
    let rename = |name: &mut Name| *name = new_names.get(name).copied().unwrap_or(*name);
    symbols(unit).for_each(|symbol| rename(&mut symbol.name));
    unit.objects.iter_mut().flat_map(|object| &mut object.addresses).for_each(|stored| rename(&mut stored.target));
    unit.aliases.iter_mut().for_each(|alias| rename(&mut alias.1));
    unit.declarations.iter_mut().for_each(|declaration| rename(&mut declaration.0));
    for function in &mut unit.functions {
        function.named_labels.iter_mut().for_each(|label| rename(&mut label.0));
        function.body.substitute(trees, |node| match node.kind {
            ExpKind::Global(name, offset) => Some(trees.exp(node.ty, ExpKind::Global(*new_names.get(&name)?, offset))),
            _ => None,
        });
    }
}
