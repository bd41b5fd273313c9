//! A pointer is lent to a function that only accesses memory through it. A variable whose address is only lent can live in a
//! register, and be copied to memory and back around those calls.

use super::Program;
use crate::analysis::frequency;
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Located;
use crate::loops::Loops;
use crate::tree::{Access, Argument, CallSite, Exp, ExpKind, Stmt, Ty};
use crate::unit::{Parameter, Slot, Var};
use index_vec::{IndexVec, index_vec};

/// A bit for each of the first parameters.
pub(crate) type Parameters = u32;

/// How many accesses it takes to pay for the copies around one call.
const ACCESSES_PER_LOAN: f32 = 3.0;

/// The parameters whose values end with the call. The function is in SSA form.
pub(super) fn borrowed(code: &Code, program: &Program) -> Parameters {
    let (mut sources, mut all): (IndexVec<Var, Parameters>, _) = (index_vec![0; code.vars.len()], 0);
    for (index, parameter) in code.parameters.iter().enumerate().take(Parameters::BITS as usize) {
        if let Parameter::Scalar(var) = *parameter {
            sources[var] = 1 << index;
            all |= 1 << index;
        }
    }
    let mut has_grown = all != 0;
    while std::mem::take(&mut has_grown) {
        let mut flows = |var: Var, e: Exp| {
            let grown = sources[var] | carried(e, &sources);
            has_grown |= std::mem::replace(&mut sources[var], grown) != grown;
        };
        for block in &code.body.blocks {
            block.phis.iter().for_each(|phi| phi.inputs.iter().for_each(|input| flows(phi.var, input.1)));
            for statement in block.all() {
                if let Stmt::Set(var, e) = *statement {
                    flows(var, e);
                }
            }
        }
    }
    let mut keeps = |e: Exp| all &= !carried(e, &sources);
    for statement in code.body.statements() {
        match *statement {
            Stmt::Set(..) | Stmt::Branch(..) | Stmt::CopyBytes(..) | Stmt::ClearBytes(..) => {}
            Stmt::Store(_, value, _) => keeps(value),
            Stmt::Call(call) => {
                let kept = call.arguments.iter().enumerate().filter(|&(index, _)| !is_lent(call, index, program));
                kept.for_each(|(_, argument)| keeps(argument.operand()));
            }
            _ => statement.operands(&mut keeps),
        }
    }
    all
}

/// The parameters that the value may be computed from.
fn carried(e: Exp, sources: &IndexVec<Var, Parameters>) -> Parameters {
    let mut found = 0;
    match e.kind {
        ExpKind::Var(var) => found = sources[var],
        ExpKind::Load(..) | ExpKind::Compare(..) => {}
        kind => kind.children(|child| found |= carried(child, sources)),
    }
    found
}

fn is_lent(call: &CallSite, index: usize, program: &Program) -> bool {
    let is_borrowed = |parameters: Parameters| parameters.checked_shr(index as u32).is_some_and(|bits| bits & 1 != 0);
    matches!(call.arguments[index], Argument::Scalar(_))
        && program.summary(call.callee).is_some_and(|summary| is_borrowed(summary.borrowed))
}

/// The slots whose start the statement lends.
fn loans<'s>(statement: &Stmt<'s>, program: &Program) -> Vec<Slot> {
    let Stmt::Call(call) = statement else { return Vec::new() };
    let lent = call.arguments.iter().enumerate().filter(|&(index, _)| is_lent(call, index, program));
    lent.filter_map(|(_, argument)| start_of(argument.operand())).collect()
}

fn start_of(address: Exp) -> Option<Slot> {
    if let ExpKind::Local(slot, 0) = address.kind { Some(slot) } else { None }
}

#[derive(Clone, Default)]
struct Usage {
    /// The mentions that are neither a loan nor a plain access to the whole slot.
    others: i32,
    ty: Option<Ty>,
    accesses: f32,
    loans: f32,
}

/// Lends a copy in place of each busy variable, whose own slot can then be promoted. Returns whether there was any.
pub(crate) fn lend_copies<'a>(code: &mut Code<'a>, context: Context<'a, '_>) -> bool {
    let (trees, program) = (context.trees, context.program);
    if !context.wants_speed() || code.body.statements().all(|statement| loans(statement, program).is_empty()) {
        return false;
    }
    let nest = Loops::find(code, trees).nest;
    frequency::estimate(code, &nest);
    let mut copies: IndexVec<Slot, Option<(Slot, Ty)>> = IndexVec::new();
    for (slot, it) in usages(code, program).iter_enumerated() {
        let is_worth_it = it.others == 0 && it.loans > 0.0 && it.accesses > ACCESSES_PER_LOAN * it.loans;
        copies.push(it.ty.filter(|_| is_worth_it).map(|ty| (code.slots.push(code.slots[slot]), ty)));
    }
    let address = |slot: Slot| trees.exp(context.target.pointer, ExpKind::Local(slot, 0));
    for label in code.body.blocks.indices() {
        for located in std::mem::take(&mut code.body.blocks[label].statements) {
            let lent = loans(&located.statement, program).into_iter();
            let lent: Vec<_> = lent.filter_map(|slot| copies[slot].map(|(copy, ty)| (slot, copy, ty))).collect();
            let copy_of = |node: Exp| lent.iter().find(|it| start_of(node) == Some(it.0)).map(|it| address(it.1));
            let mut copied = |from: Slot, to: Slot, ty: Ty| {
                let var = code.vars.push(ty);
                let load = Stmt::Set(var, trees.load(ty, address(from), Access::PLAIN));
                [load, Stmt::Store(address(to), trees.var(ty, var), Access::PLAIN)]
            };
            let mut all: Vec<_> = lent.iter().flat_map(|&(slot, copy, ty)| copied(slot, copy, ty)).collect();
            all.push(located.statement.map_operands(trees, |operand| copy_of(operand).unwrap_or(operand)));
            all.extend(lent.iter().flat_map(|&(slot, copy, ty)| copied(copy, slot, ty)));
            code.body.blocks[label]
                .statements
                .extend(all.into_iter().map(|statement| Located { statement, ..located }));
        }
    }
    copies.iter().any(Option::is_some)
}

fn usages(code: &Code, program: &Program) -> IndexVec<Slot, Usage> {
    let mut usages = index_vec![Usage::default(); code.slots.len()];
    code.body.nodes(|node| {
        if let ExpKind::Local(slot, _) = node.kind {
            usages[slot].others += 1;
        }
    });
    for block in &code.body.blocks {
        for statement in block.all().filter(|statement| !statement.is_volatile()) {
            statement.accesses(|address, ty| {
                if let Some(slot) = start_of(address).filter(|&slot| code.slots[slot].size == ty.bytes()) {
                    let usage = &mut usages[slot];
                    (usage.others, usage.ty) = (usage.others - 1, Some(ty));
                    usage.accesses += block.frequency;
                }
            });
            for slot in loans(statement, program) {
                usages[slot].others -= 1;
                usages[slot].loans += block.frequency;
            }
        }
    }
    usages
}
