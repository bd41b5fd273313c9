//! Replaces calls with copies of their callees.

use super::direct;
use super::references::References;
use crate::analysis::frequency;
use crate::analysis::nest::Nest;
use crate::analysis::shape::Shape;
use crate::analysis::size;
use crate::context::Context;
use crate::edit::{Code, ENTRY};
use crate::flow::Block;
use crate::ssa;
use crate::tree::{Argument, CallSite, Exp, ExpKind, Stmt, Trees};
use crate::unit::{Inlining, Label, Linkage, Parameter, Slot, Var};
use ustr::UstrMap;

/// No function grows past this by inlining that the user did not demand.
const LARGEST_CALLER: u32 = 4000;
/// Nor past this at all, since demands can multiply.
const LARGEST_FORCED_CALLER: u32 = 1 << 18;
/// The most bytes of frame that a function with several callers may bring along.
const LARGEST_FRAME: u32 = 128;

/// A function that may be inlined, without phis.
pub(crate) struct Template<'a> {
    code: Code<'a>,
    size: u32,
    has_loops: bool,
    /// How many refer to it. The outside world counts as very many.
    callers: u32,
}

pub(crate) type Templates<'a> = UstrMap<Template<'a>>;

impl<'a> Template<'a> {
    /// The graph is sorted.
    pub fn of(code: &Code<'a>, context: Context<'a, '_>, references: &References, is_optimised: bool) -> Option<Self> {
        let is_small = || size::of_blocks(&code.body.blocks) <= 400;
        let callers =
            if code.symbol.linkage == Linkage::Internal { references.count(code.symbol.name) } else { u32::MAX };
        let is_wanted = match code.inlining {
            _ if is_optimised && context.program.traits(code.symbol.name).known_parameters != 0 => false,
            Inlining::Never => false,
            Inlining::Always => true,
            Inlining::Default | Inlining::Hinted => {
                is_optimised && code.symbol.section.is_none() && (callers == 1 || is_small())
            }
        };
        is_wanted.then(|| Template::forced(code, context)).flatten().map(|template| Template { callers, ..template })
    }

    /// Whether or not inlining it would pay.
    pub fn forced(code: &Code<'a>, context: Context<'a, '_>) -> Option<Self> {
        can_be_inlined(code, context).then_some(())?;
        let has_loops =
            code.body.blocks.iter_enumerated().any(|(label, block)| block.successors().iter().any(|&to| to <= label));
        let mut code = code.clone();
        ssa::dissolve(&mut code, context.trees);
        code.rename_vars(context.trees, |var| var);
        ssa::drop_unused_slots(&mut code, context.trees);
        Some(Template { size: size::of_blocks(&code.body.blocks), code, has_loops, callers: u32::MAX })
    }

    /// By how much the program grows, if this call is worth inlining.
    fn growth(&self, context: Context, call: &CallSite<'a>, frequency: f32, heat: f32) -> Option<u32> {
        let call_size = size::of_statement(&Stmt::Call(call));
        let frame: u32 = self.code.slots.iter().map(|slot| slot.size).sum();
        // The registers that a large body needs would be saved on the caller's other paths too.
        let is_rare = context.wants_speed() && frequency < 0.25 && self.size > 30;
        if self.size <= call_size && frame <= LARGEST_FRAME
            || self.callers == 1 && !is_rare && frame <= 16 * LARGEST_FRAME
        {
            return Some(0);
        }
        let known = call.arguments.iter().filter(|argument| argument.operand().as_var().is_none()).count() as u32;
        let usual = match frequency * heat {
            _ if frame > LARGEST_FRAME => 0,
            ..0.1 => 0,
            ..2.0 => 12 + 3 * known,
            ..6.0 => 28 + 4 * known,
            _ if self.has_loops => 32 + 8 * known,
            _ => 56 + 6 * known,
        };
        let hint = if self.code.inlining == Inlining::Hinted { 2 } else { 1 };
        // If all the callers take a copy, the original goes.
        let growth = (self.size - self.size / self.callers.max(2)).saturating_sub(call_size);
        (growth <= context.budget(0, usual, 3 * usual) * hint).then_some(growth)
    }
}

/// A call through an old-style declaration may disagree with the definition.
pub(crate) fn fits(callee: &Code, caller: &Code, call: &CallSite) -> bool {
    let fits = |(parameter, argument): (&Parameter, &Argument)| match (*parameter, *argument) {
        (Parameter::Scalar(var), Argument::Scalar(e)) => {
            let ty = callee.vars[var];
            ty == e.ty || !ty.is_float() && !e.ty.is_float() && ty.bits() < e.ty.bits() && e.ty.bits() <= 32
        }
        (Parameter::Aggregate(slot), Argument::Aggregate(_, extent)) => callee.slots[slot].size == extent.size,
        (Parameter::ResultAddress(_), Argument::ResultAddress(_)) => true,
        _ => false,
    };
    let returns_what_is_wanted = callee.body.statements().all(|statement| match statement {
        Stmt::Return(values) if !values.is_empty() && !call.results.is_empty() => {
            values.len() == call.results.len()
                && values.iter().zip(call.results).all(|(e, &var)| e.ty.bits() >= caller.vars[var].bits())
        }
        _ => true,
    });
    let parameters = &callee.parameters;
    parameters.len() == call.arguments.len()
        && parameters.iter().zip(call.arguments).all(fits)
        && returns_what_is_wanted
}

fn can_be_inlined(code: &Code, context: Context) -> bool {
    let mut needs_own_frame = code.variadic || code.interrupt || !code.named_labels.is_empty();
    needs_own_frame |= code.inlining != Inlining::Always
        && code.body.statements().any(|statement| matches!(statement, Stmt::Allocate(..)));
    code.body.nodes(|node| {
        needs_own_frame |= matches!(node.kind, ExpKind::Global(name, _) if context.program.traits(name).returns_twice)
    });
    !needs_own_frame && code.symbol.linkage != Linkage::Weak && code.body.blocks.iter().all(Block::may_be_copied)
}

/// Returns whether any call was inlined. The function then has no phis.
pub(crate) fn inline_calls<'a>(
    code: &mut Code<'a>,
    context: Context<'a, '_>,
    templates: &Templates<'a>,
    is_optimised: bool,
) -> bool {
    let template_for = |statement: &Stmt<'a>| match *statement {
        Stmt::Call(call) => Some((call, templates.get(&direct(call.callee)?)?)),
        _ => None,
    };
    if !code.body.statements().any(|statement| template_for(statement).is_some()) {
        return false;
    }
    let nest = Nest::of(&Shape::of(&mut code.body, context.trees));
    frequency::estimate(code, &nest);
    let mut sites = sites(code, template_for);
    let merit = |site: &Site| site.frequency / (site.template.size + 4) as f32;
    sites.sort_by(|a, b| merit(b).total_cmp(&merit(a)));
    let mut size = size::of_blocks(&code.body.blocks);
    let mut allowance = context.budget(0, 200 + size / 4, 600 + size);
    sites.retain(|&Site { call, template, frequency, .. }| {
        let growth = template
            .growth(context, call, frequency, context.program.heat(code.symbol.name))
            .filter(|&growth| is_optimised && growth <= allowance);
        let is_forced = template.code.inlining == Inlining::Always && size <= LARGEST_FORCED_CALLER;
        let is_chosen = is_forced || growth.is_some() && (size + template.size <= LARGEST_CALLER || template.size < 8);
        if is_chosen {
            (size, allowance) = (size + template.size, allowance - growth.unwrap_or(0));
        }
        is_chosen
    });
    splice_all(code, context, sites)
}

/// A call that could be inlined.
pub(super) struct Site<'a, 't> {
    /// Counted from the block's start, past the copies that will stand for its phis.
    place: (Label, usize),
    call: &'a CallSite<'a>,
    template: &'t Template<'a>,
    frequency: f32,
}

pub(super) fn sites<'a, 't>(
    code: &Code<'a>,
    template_for: impl Fn(&Stmt<'a>) -> Option<(&'a CallSite<'a>, &'t Template<'a>)>,
) -> Vec<Site<'a, 't>> {
    let mut sites = Vec::new();
    for (label, block) in code.body.blocks.iter_enumerated() {
        for (index, statement) in block.all().enumerate() {
            if let Some((call, template)) = template_for(statement).filter(|(call, it)| fits(&it.code, code, call)) {
                let place = (label, block.phis.len() + index);
                sites.push(Site { place, call, template, frequency: block.frequency });
            }
        }
    }
    sites
}

/// Returns whether there were any. The function then has no phis.
pub(super) fn splice_all<'a>(code: &mut Code<'a>, context: Context<'a, '_>, mut sites: Vec<Site<'a, '_>>) -> bool {
    if !sites.is_empty() {
        ssa::dissolve(code, context.trees);
    }
    sites.sort_by_key(|site| std::cmp::Reverse(site.place));
    sites.iter().for_each(|site| splice(code, context, site.place, site.call, &site.template.code));
    !sites.is_empty()
}

/// Where the callee's variables, slots and blocks are numbered from in the caller.
#[derive(Clone, Copy)]
struct Placement {
    var: Var,
    slot: Slot,
    label: Label,
}

impl Placement {
    fn statement<'a>(self, trees: Trees<'a>, statement: Stmt<'a>) -> Stmt<'a> {
        let moved = |node: Exp<'a>| match node.kind {
            ExpKind::Var(var) => Some(trees.var(node.ty, self.var + var)),
            ExpKind::Local(slot, offset) => Some(trees.exp(node.ty, ExpKind::Local(self.slot + slot, offset))),
            _ => None,
        };
        statement
            .substitute(trees, moved)
            .map_definitions(trees, |var| self.var + var)
            .map_targets(trees, |label| self.label + label)
    }
}

fn splice<'a>(
    code: &mut Code<'a>,
    context: Context<'a, '_>,
    (label, index): (Label, usize),
    call: &CallSite<'a>,
    callee: &Code<'a>,
) {
    let (trees, blocks) = (context.trees, &mut code.body.blocks);
    let statements = blocks[label].statements.split_off(index + 1);
    let after = blocks.push(Block {
        statements,
        expected: blocks[label].expected,
        ..Block::ending(blocks[label].exit.statement, blocks[label].exit.at)
    });
    let placement = Placement { var: code.vars.next_idx(), slot: code.slots.next_idx(), label: blocks.next_idx() };
    code.vars.extend(callee.vars.iter().copied());
    code.slots.extend(callee.slots.iter().copied());
    let before = &mut blocks[label];
    before.exit = before.statements.remove(index);
    before.exit.statement = Stmt::Jump(placement.label + ENTRY);
    for (parameter, argument) in callee.parameters.iter().zip(call.arguments) {
        match (*parameter, *argument) {
            (Parameter::Aggregate(slot), Argument::Aggregate(from, extent)) => {
                before.push(Stmt::CopyBytes(
                    trees.exp(from.ty, ExpKind::Local(placement.slot + slot, 0)),
                    from,
                    extent,
                ));
            }
            (Parameter::Scalar(var) | Parameter::ResultAddress(var), _) => {
                before.push(Stmt::Set(placement.var + var, trees.resize(argument.operand(), callee.vars[var])));
            }
            (Parameter::Aggregate(_), _) => unreachable!("the call matches the definition"),
        }
    }
    for mut block in callee.body.blocks.iter().cloned() {
        block.all_mut().for_each(|statement| *statement = placement.statement(trees, *statement));
        if let Stmt::Return(values) = block.exit.statement {
            call.results
                .iter()
                .zip(values)
                .for_each(|(&var, value)| block.push(Stmt::Set(var, trees.resize(value, code.vars[var]))));
            block.exit.statement = Stmt::Jump(after);
        }
        blocks.push(block);
    }
}
