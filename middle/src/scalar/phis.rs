//! Finds phis that are not needed.

use crate::analysis::alias::{Origin, Place};
use crate::edit::Code;
use crate::flow::Phi;
use crate::tree::{Class, Exp, Stmt, Trees};
use crate::unit::Var;
use rustc_hash::FxHashMap;

/// A block with more phis than this is not searched for twins.
const MOST_COMPARED: usize = 32;

/// Some only pass one value round among themselves. Each phi is first taken to have the one value that has reached it, until another does.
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

/// Of two phis whose inputs all differ by one constant, as `p` and `p + 1` do in a rotated loop, one is enough. The one
/// that stays is the one whose inputs are computed from the other's.
pub(crate) fn remove_offset_twins<'a>(code: &mut Code<'a>, trees: Trees<'a>) {
    let definitions = code.definitions();
    let split = |input: Exp<'a>| {
        let (base, offset) = input
            .as_var()
            .and_then(|var| definitions[var])
            .filter(|e| e.var_and_offset().is_some())
            .unwrap_or(input)
            .base_and_offset();
        let place = Place::new(Origin::Unknown, base, 0, Class::ANY);
        (place.base, place.offset.wrapping_add(offset))
    };
    for block in code.body.blocks.iter_mut().filter(|block| (2..=MOST_COMPARED).contains(&block.phis.len())) {
        block.phis.iter_mut().for_each(|phi| phi.inputs.sort_unstable_by_key(|input| input.0));
        let distance = |a: &Phi<'a>, b: &Phi<'a>| {
            let mut distances = a.inputs.iter().zip(&b.inputs).map(|(a, b)| {
                let (of_a, of_b) = (split(a.1), split(b.1));
                (of_a.0 == of_b.0 && a.1.ty == b.1.ty).then(|| of_a.1.wrapping_sub(of_b.1))
            });
            distances.next()?.filter(|&first| distances.all(|other| other == Some(first)))
        };
        let reach = |phi: &Phi<'a>| phi.inputs.last().map_or(0, |input| split(input.1).1.unsigned_abs());
        let (mut kept, mut derived) = (Vec::<Phi>::new(), Vec::new());
        block.phis.sort_by_key(|phi| std::cmp::Reverse(reach(phi)));
        for phi in std::mem::take(&mut block.phis) {
            match kept.iter().find_map(|twin| Some((twin.var, distance(&phi, twin)?))) {
                Some((twin, by)) => derived.push(Stmt::Set(phi.var, trees.plus(trees.var(code.vars[twin], twin), by))),
                None => kept.push(phi),
            }
        }
        block.phis = kept;
        block.prepend(derived);
    }
}
