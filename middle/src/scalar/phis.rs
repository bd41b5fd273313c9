//! Finds phis that only pass one value round among themselves.

use crate::edit::Code;
use crate::tree::{Exp, Trees};
use crate::unit::Var;
use rustc_hash::FxHashMap;

/// Each phi is first taken to have the one value that has reached it, until another does.
pub(crate) fn remove_redundant<'a>(code: &mut Code<'a>, trees: Trees<'a>) {
    let phis = || code.body.blocks.iter().flat_map(|block| &block.phis);
    let mut values: FxHashMap<Var, Option<Exp<'a>>> = phis().map(|phi| (phi.var, None)).collect();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for phi in phis() {
            let before = values[&phi.var];
            let resolved =
                |input: Exp<'a>| input.as_var().and_then(|var| values.get(&var).copied()).unwrap_or(Some(input));
            let mut inputs = phi.inputs.iter().filter_map(|input| resolved(input.1));
            let Some(first) = inputs.next().filter(|_| before.is_none_or(|value| value.as_var() != Some(phi.var)))
            else {
                continue;
            };
            let is_one = first.is_leaf() && inputs.all(|other| other == first);
            let value = if is_one { first } else { trees.var(first.ty, phi.var) };
            has_changed |= before != Some(value);
            values.insert(phi.var, Some(value));
        }
    }
    values.retain(|&var, value| value.is_some_and(|value| value.as_var() != Some(var)));
    if !values.is_empty() {
        code.body.substitute(trees, |node| *values.get(&node.as_var()?)?);
    }
}
