//! The functions as the partial evaluator reads them: as they were written, so that each variable is the programmer's.

use super::webs;
use crate::analysis::{liveness, shape, size};
use crate::context::Context;
use crate::edit::{Code, ENTRY};
use crate::flow::{Block, Located};
use crate::ssa;
use crate::tidy::tidy;
use crate::tree::{BinaryOp, CallSite, Exp, ExpKind, Stmt, Trees, Ty};
use crate::unit::{Label, Linkage, Name, Parameter, Var};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;
use ustr::{UstrMap, UstrSet};

/// Each is prepared when it is first asked for.
pub(crate) struct Sources<'a>(UstrMap<(Code<'a>, OnceCell<Source<'a>>)>);

impl<'a> Sources<'a> {
    /// The functions have only been lowered.
    pub fn of(functions: &[Code<'a>]) -> Self {
        let is_final = |code: &&Code| code.symbol.linkage != Linkage::Weak && !code.interrupt;
        let may_be_copied = |code: &&Code| {
            let is_fine = |block: &Block| block.may_be_copied() || matches!(block.exit.statement, Stmt::JumpTo(..));
            code.body.blocks.iter().all(is_fine)
        };
        let functions = functions.iter().filter(is_final).filter(may_be_copied);
        Sources(functions.map(|code| (code.symbol.name, (code.clone(), OnceCell::new()))).collect())
    }

    pub fn remove(&mut self, names: &UstrSet) {
        self.0.retain(|name, _| !names.contains(name));
    }

    pub(super) fn has(&self, name: Name) -> bool {
        self.0.contains_key(&name)
    }

    pub(super) fn get(&self, name: Name, context: Context<'a, '_>) -> Option<&Source<'a>> {
        self.0.get(&name).map(|(code, source)| source.get_or_init(|| Source::of(code.clone(), context)))
    }
}

/// A call is the last statement of its block, and a division has a statement to itself.
pub(super) struct Source<'a> {
    pub code: Code<'a>,
    pub size: u32,
    pub live_in: IndexVec<Label, Vec<Var>>,
    pub is_join: IndexVec<Label, bool>,
    pub var_names: IndexVec<Var, Option<Name>>,
    /// The functions and static objects that it names.
    pub mentions: UstrSet,
    pub needs_own_frame: bool,
}

impl<'a> Source<'a> {
    fn of(mut code: Code<'a>, context: Context<'a, '_>) -> Self {
        let (trees, promoted) = (context.trees, ssa::promoted_slots(&mut code, context));
        let names: FxHashMap<_, _> = promoted.into_iter().map(|(var, slot)| (var, code.slots[slot].name)).collect();
        ssa::drop_unused_slots(&mut code, trees);
        tidy(&mut code.body, trees);
        drop_unused_results(&mut code, trees);
        copy_parameters(&mut code, trees);
        code.body.blocks.indices().for_each(|label| cut(&mut code, label, trees));
        let var_names = webs::split(&mut code, trees).iter().map(|original| *names.get(original)?).collect();
        let predecessors = shape::sort(&mut code.body, trees);
        let mut live_in = liveness::live_in(&code, &predecessors);
        live_in[ENTRY] = code.parameter_vars().collect();
        live_in[ENTRY].sort_unstable();
        let mut mentions = UstrSet::default();
        code.body.names(|name| mentions.extend([name]));
        let allocates = code.body.statements().any(|statement| matches!(statement, Stmt::Allocate(..)));
        Source {
            size: size::of_blocks(&code.body.blocks),
            is_join: predecessors.iter().map(|sources| sources.len() > 1).collect(),
            needs_own_frame: allocates || code.variadic || code.symbol.section.is_some(),
            live_in,
            var_names,
            mentions,
            code,
        }
    }

    /// Whether the call that ends the block can go to `callee` in the place of this function.
    pub fn is_tail_call(&self, label: Label, results: &[Var], callee: &Source) -> bool {
        let blocks = &self.code.body.blocks;
        let Stmt::Jump(next) = blocks[label].exit.statement else { return false };
        let next = blocks[next].forwards_to().unwrap_or(next);
        let Stmt::Return(values) = blocks[next].exit.statement else { return false };
        let types = |values: &[Exp]| values.iter().map(|value| value.ty).collect::<Vec<Ty>>();
        let agrees = |statement: &Stmt| match statement {
            Stmt::Return(own) => own.is_empty() || types(own) == types(values),
            _ => true,
        };
        self.code.slots.is_empty()
            && blocks[next].statements.is_empty()
            && values.iter().map(|value| value.as_var()).eq(results.iter().copied().map(Some))
            && callee.code.body.blocks.iter().all(|block| agrees(&block.exit.statement))
    }
}

fn drop_unused_results<'a>(code: &mut Code<'a>, trees: Trees<'a>) {
    let uses = code.use_counts();
    for statement in code.body.statements_mut() {
        if let Stmt::Call(call) = *statement
            && call.results.iter().all(|&var| uses[var] == 0)
        {
            *statement = Stmt::Call(trees.one(CallSite { results: &[], ..*call }));
        }
    }
}

/// No argument then reads a parameter, so a tail call can set them one after another.
fn copy_parameters<'a>(code: &mut Code<'a>, trees: Trees<'a>) {
    for parameter in &mut code.parameters {
        if let Parameter::Scalar(var) | Parameter::ResultAddress(var) = parameter {
            let ty = code.vars[*var];
            let copy = std::mem::replace(var, code.vars.push(ty));
            code.body.blocks[ENTRY].prepend([Stmt::Set(copy, trees.var(ty, *var))]);
        }
    }
}

fn cut<'a>(code: &mut Code<'a>, mut label: Label, trees: Trees<'a>) {
    let (Block { statements, exit, expected, .. }, blocks) = (code.body.blocks[label].clone(), &mut code.body.blocks);
    blocks[label] = Block::ending(Stmt::Unreachable, exit.at);
    for Located { statement, at } in statements.into_iter().chain([exit]) {
        let block = &mut blocks[label];
        block.exit.at = at;
        let statement = statement.map_operands(trees, |e| without_divisions(e, &mut code.vars, block, trees));
        if statement.is_exit() {
            (block.exit.statement, block.expected) = (statement, expected);
        } else {
            block.push(statement);
        }
        if let Stmt::Call(_) = statement {
            let next = blocks.push(Block::ending(Stmt::Unreachable, at));
            blocks[std::mem::replace(&mut label, next)].exit.statement = Stmt::Jump(next);
        }
    }
}

fn without_divisions<'a>(e: Exp<'a>, vars: &mut IndexVec<Var, Ty>, block: &mut Block<'a>, trees: Trees<'a>) -> Exp<'a> {
    use BinaryOp::{DivS, DivU, RemS, RemU};
    let e = trees.map_children(e, |child| without_divisions(child, vars, block, trees));
    let ExpKind::Binary(DivS | DivU | RemS | RemU, ..) = e.kind else { return e };
    let var = vars.push(e.ty);
    block.push(Stmt::Set(var, e));
    trees.var(e.ty, var)
}
