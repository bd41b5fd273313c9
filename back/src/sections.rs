//! Which functions share a section. A call within one is a short branch, but the linker keeps or drops it as a whole.

use cc68k_middle::flow::Graph;
use cc68k_middle::tree::ExpKind;
use cc68k_middle::unit::{Linkage, Name, Unit};
use rustc_hash::FxHashMap;

/// For each internal function that only one exported name leads to, that name.
pub(crate) fn hosts(unit: &Unit<Graph>) -> FxHashMap<Name, Name> {
    let mut references: FxHashMap<Name, Vec<Name>> = FxHashMap::default();
    let (mut work, mut is_internal) = (Vec::new(), FxHashMap::default());
    for function in &unit.functions {
        let names = references.entry(function.symbol.name).or_default();
        for located in function.body.blocks.iter().flat_map(|block| block.statements.iter().chain([&block.exit])) {
            located
                .statement
                .nodes(|node| names.extend(if let ExpKind::Global(name, _) = node.kind { Some(name) } else { None }));
        }
    }
    for object in &unit.objects {
        references.insert(object.symbol.name, object.addresses.iter().map(|address| address.target).collect());
    }
    let functions = unit.functions.iter().map(|it| (&it.symbol, true));
    for (symbol, is_function) in functions.chain(unit.objects.iter().map(|it| (&it.symbol, false))) {
        let may_host = is_function && symbol.section.is_none() && symbol.linkage == Linkage::External;
        match symbol.linkage {
            Linkage::Internal if !symbol.used => {
                _ = is_internal.insert(symbol.name, is_function && symbol.section.is_none())
            }
            _ => work.push((symbol.name, may_host.then_some(symbol.name))),
        }
    }
    // `None` stands for several hosts. A name changes its host twice at most.
    let mut hosts: FxHashMap<Name, Option<Name>> = FxHashMap::default();
    while let Some((name, host)) = work.pop() {
        for &used in references[&name].iter().filter(|used| is_internal.contains_key(used)) {
            let joined = hosts.get(&used).map_or(host, |&earlier| host.filter(|_| earlier == host));
            if hosts.insert(used, joined) != Some(joined) {
                work.push((used, joined));
            }
        }
    }
    hosts.into_iter().filter(|(name, _)| is_internal[name]).filter_map(|(name, host)| Some((name, host?))).collect()
}
