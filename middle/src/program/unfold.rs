//! Inlines a function into itself: the whole of a small one, and of any other the tests that end the recursion.

use super::inline::{self, Template};
use crate::analysis::size;
use crate::context::Context;
use crate::edit::{Code, ENTRY};
use crate::flow::Block;
use crate::tidy::tidy;
use crate::tree::{Argument, CallSite, Exp, Stmt, Trees};
use crate::unit::{Inlining, Label, Parameter, Var};
use index_vec::{IndexVec, index_vec};

/// Each copy brings its objects along, and a deep recursion must still fit the stack.
const LARGEST_FRAME: u32 = 16;

/// The function is in SSA form, and sorted. Returns whether any call was inlined; it then has no phis.
pub(crate) fn inline_whole<'a>(code: &mut Code<'a>, context: Context<'a, '_>) -> bool {
    let copies = own_calls(code);
    copies > 0
        && (1 + copies) * size::of_blocks(&code.body.blocks) <= context.budget(0, 64, 200)
        && inline_own_calls(code, context, Template::forced(code, context))
}

/// Where calls branch out, most of them are the last of their line. So each call is put behind a copy of the tests that the
/// function starts with, and of what it does if they spare it further calls. The terms are those of `inline_whole`.
pub(crate) fn inline_base_cases<'a>(code: &mut Code<'a>, context: Context<'a, '_>) -> bool {
    let copies = own_calls(code);
    if copies == 0 || !branches_out(code) {
        return false;
    }
    let Some(head) = head(code, context.trees) else { return false };
    let size = size::of_blocks(&head.body.blocks);
    size <= context.budget(0, 28, 48)
        && copies * size <= context.budget(0, 100, 300)
        && inline_own_calls(code, context, Template::forced(&head, context))
}

/// None count if the function may not be inlined.
fn own_calls(code: &Code) -> u32 {
    let count = code.body.blocks.iter().map(|block| block.calls(code.symbol.name)).sum();
    let frame: u32 = code.slots.iter().map(|slot| slot.size).sum();
    if code.inlining != Inlining::Never && frame <= LARGEST_FRAME { count } else { 0 }
}

fn inline_own_calls<'a>(code: &mut Code<'a>, context: Context<'a, '_>, template: Option<Template<'a>>) -> bool {
    let (name, template) = (code.symbol.name, template.as_ref());
    let sites = inline::sites(code, |statement| Some((statement.call_of(name)?, template?)));
    inline::splice_all(code, context, sites)
}

/// Whether one run of the function may call it more than once.
fn branches_out(code: &Code) -> bool {
    let (blocks, name) = (&code.body.blocks, code.symbol.name);
    let mut comes_after_call: IndexVec<Label, bool> = index_vec![false; blocks.len()];
    let mut pending: Vec<Label> =
        blocks.iter().filter(|block| block.calls(name) > 0).flat_map(Block::successors).collect();
    while let Some(label) = pending.pop() {
        if !std::mem::replace(&mut comes_after_call[label], true) {
            pending.extend(blocks[label].successors());
        }
    }
    blocks.iter().zip(comes_after_call).any(|(block, is_after)| block.calls(name) + u32::from(is_after) > 1)
}

/// A function that does the same, by calling this one on all but the ways that end without a call or a loop.
fn head<'a>(code: &Code<'a>, trees: Trees<'a>) -> Option<Code<'a>> {
    let blocks = &code.body.blocks;
    // From an easy block all ways are such. A kept block is easy, or has a way to one and has done nothing on the way.
    let mut is_easy: IndexVec<Label, bool> = index_vec![false; blocks.len()];
    let mut is_kept = is_easy.clone();
    for (label, block) in blocks.iter_enumerated().rev() {
        let successors = block.successors();
        let has_calls = block.all().any(|statement| matches!(statement, Stmt::Call(_) | Stmt::Assembly(_)));
        let only_computes = block
            .all()
            .all(|statement| (matches!(statement, Stmt::Set(..)) || statement.is_exit()) && !statement.is_volatile());
        is_easy[label] = !has_calls && successors.iter().all(|&to| is_easy[to]);
        is_kept[label] = is_easy[label]
            || only_computes && successors.iter().all(|&to| to > label) && successors.iter().any(|&to| is_kept[to]);
    }
    is_kept[ENTRY].then_some(())?;
    let mut head = code.clone();
    let restart = restart(&mut head, trees)?;
    for (label, block) in head.body.blocks.iter_mut_enumerated().filter(|(label, _)| *label != restart) {
        let onward = |to: Label| if is_kept[label] && is_kept[to] { to } else { restart };
        block.exit.statement = block.exit.statement.map_targets(trees, onward);
    }
    tidy(&mut head.body, trees);
    Some(head)
}

/// Adds a block that passes the function's parameters to it, and returns its result.
fn restart<'a>(code: &mut Code<'a>, trees: Trees<'a>) -> Option<Label> {
    let model = code.body.statements().find_map(|statement| statement.call_of(code.symbol.name))?;
    let passed = |(parameter, argument): (&Parameter, &Argument)| match (*parameter, *argument) {
        (Parameter::Scalar(var), Argument::Scalar(e)) if code.vars[var] == e.ty => {
            Some(Argument::Scalar(trees.var(e.ty, var)))
        }
        _ => None,
    };
    (code.parameters.len() == model.arguments.len()).then_some(())?;
    let arguments: Vec<_> = code.parameters.iter().zip(model.arguments).map(passed).collect::<Option<_>>()?;
    let returned = code.body.statements().find_map(|statement| match *statement {
        Stmt::Return(values @ [_, ..]) => Some(values),
        _ => None,
    });
    let results: Vec<Var> = returned.unwrap_or_default().iter().map(|value| code.vars.push(value.ty)).collect();
    let values: Vec<Exp> = results.iter().map(|&var| trees.var(code.vars[var], var)).collect();
    let mut block = Block::ending(Stmt::Return(trees.list(&values)), code.symbol.at);
    let call = CallSite { arguments: trees.list(&arguments), results: trees.list(&results), ..*model };
    block.push(Stmt::Call(trees.one(call)));
    Some(code.body.blocks.push(block))
}
