//! Removes values that nothing uses, and stores that nothing can read.

use crate::analysis::alias::{Aliases, Origin, Place, Touch};
use crate::context::Context;
use crate::edit::Code;
use crate::nodes::Leaf;
use crate::tree::{CallSite, Class, Role, Stmt};
use crate::unit::{Label, Var};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

/// How many overwritten places the backward scan of a block remembers.
const MOST_PLACES: usize = 32;

#[derive(Clone, Copy)]
enum Definition {
    Phi(Label, usize),
    Statement(Label, usize),
}

fn has_effects(statement: &Stmt, context: Context) -> bool {
    match *statement {
        Stmt::Set(_, e) | Stmt::Discard(e) => e.is_volatile(),
        Stmt::SaveStack(_) => false,
        Stmt::Call(call) => !context.program.may_be_dropped(call),
        Stmt::Assembly(assembly) => {
            let has_results =
                assembly.operands.iter().any(|operand| matches!(operand.role, Role::Output(_) | Role::Updated(..)));
            assembly.volatile || assembly.touches_memory() || !has_results
        }
        _ => true,
    }
}

pub(crate) fn remove_values<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    let mut definitions: IndexVec<Var, Option<Definition>> = index_vec![None; code.vars.len()];
    let mut pending = Vec::new();
    for (label, block) in code.body.blocks.iter_enumerated() {
        block
            .phis
            .iter()
            .enumerate()
            .for_each(|(index, phi)| definitions[phi.var] = Some(Definition::Phi(label, index)));
        for (index, statement) in block.all().enumerate() {
            if has_effects(statement, context) {
                statement.uses(|var| pending.push(var));
            } else {
                statement.definitions(|var| definitions[var] = Some(Definition::Statement(label, index)));
            }
        }
    }
    let mut is_used: IndexVec<Var, bool> = index_vec![false; code.vars.len()];
    while let Some(var) = pending.pop() {
        is_used[var] = true;
        match definitions[var].take() {
            Some(Definition::Phi(label, index)) => {
                code.body.blocks[label].phis[index]
                    .inputs
                    .iter()
                    .for_each(|input| input.1.vars(|var| pending.push(var)));
            }
            Some(Definition::Statement(label, index)) => {
                code.body.blocks[label].statements[index].statement.uses(|var| pending.push(var));
            }
            None => {}
        }
    }
    for block in &mut code.body.blocks {
        block.phis.retain(|phi| is_used[phi.var]);
        block.statements.retain_mut(|located| {
            let mut is_needed = false;
            located.statement.definitions(|var| is_needed |= is_used[var]);
            located.statement = match located.statement {
                _ if is_needed => return true,
                statement if !has_effects(&statement, context) => return false,
                Stmt::Set(_, e) => Stmt::Discard(e),
                Stmt::Call(call) if !call.results.is_empty() => {
                    Stmt::Call(context.trees.one(CallSite { results: &[], ..*call }))
                }
                statement => statement,
            };
            true
        });
    }
}

/// The graph is sorted.
pub(crate) fn remove_stores<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    let aliases = Aliases::of(code, context);
    let mut read: FxHashSet<Origin> = aliases.escaped.clone();
    for statement in code.body.statements() {
        aliases.read(statement, |touch| {
            read.extend(if let Touch::Place(place) = touch { Some(place.origin) } else { None })
        });
    }
    let whole_slots = code.slots.iter_enumerated().take(MOST_PLACES / 2).map(|(slot, info)| Place {
        origin: Origin::Frame(slot),
        base: Some(Leaf::Local(slot, 0)),
        offset: 0,
        size: info.size,
        class: Class::ANY,
    });
    let whole_slots: Vec<Place> = whole_slots.collect();
    // What is overwritten on all ways from each block's start. Nothing is, for a way that goes back.
    let mut doomed_at: IndexVec<Label, Vec<Place>> = index_vec![Vec::new(); code.body.blocks.len()];
    for (label, block) in code.body.blocks.iter_mut_enumerated().rev() {
        let successors = block.successors();
        let mut doomed = match block.exit.statement {
            Stmt::Return(_) => whole_slots.clone(),
            _ => successors.first().map(|&first| doomed_at[first].clone()).unwrap_or_default(),
        };
        doomed.retain(|&place| successors.iter().all(|&to| doomed_at[to].iter().any(|later| later.covers(place))));
        aliases.read(&block.exit.statement, |touch| doomed.retain(|&place| !aliases.may_overlap(touch, place)));
        block.statements.reverse();
        block.statements.retain(|located| {
            if let Some(Touch::Place(place)) =
                aliases.written(&located.statement).filter(|_| !located.statement.is_volatile())
            {
                let is_never_read = match place.origin {
                    Origin::Frame(_) => !read.contains(&place.origin),
                    Origin::Static(name) => context.program.is_never_read(name),
                    Origin::Unknown => false,
                };
                if is_never_read || doomed.iter().any(|later| later.covers(place)) {
                    return false;
                }
                // A load of the earlier store's class may come between, so the later one's class says nothing.
                doomed.extend((doomed.len() < MOST_PLACES).then_some(Place { class: Class::ANY, ..place }));
            }
            aliases.read(&located.statement, |touch| doomed.retain(|&place| !aliases.may_overlap(touch, place)));
            true
        });
        block.statements.reverse();
        doomed_at[label] = doomed;
    }
}
