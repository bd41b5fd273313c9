//! Narrows each variable of which only a low part is wanted (`spec/opt/demand.ag`), also round loops.
//!
//! The pass only says so: it sets the variable to the extension of its own low part. The rewrite rules then narrow the
//! definition, and the extension cancels against the uses.

use crate::analysis::facts::Interval;
use crate::analysis::ranges::Ranges;
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Phi;
use crate::rules::demand::Demander;
use crate::tree::{Conversion, Exp, ExpKind, Stmt, Ty};
use crate::unit::Var;
use index_vec::{IndexVec, index_vec};

pub struct Demands {
    widths: IndexVec<Var, Ty>,
    has_changed: bool,
}

impl Demands {
    pub(crate) fn raise(&mut self, var: Var, width: Ty) {
        if width.bits() > self.widths[var].bits() {
            (self.widths[var], self.has_changed) = (width, true);
        }
    }
}

fn demands(code: &Code, fast: Ty) -> IndexVec<Var, Ty> {
    let mut demander =
        Demander::new(fast, Demands { widths: index_vec![Ty::Void; code.vars.len()], has_changed: true });
    while std::mem::take(&mut demander.demands.has_changed) {
        for block in code.body.blocks.iter().rev() {
            for statement in block.all().rev() {
                statement.operands(|operand| {
                    let width =
                        if let Stmt::Set(var, _) = *statement { demander.demands.widths[var] } else { operand.ty };
                    demander.demand(operand, width);
                });
            }
            for phi in &block.phis {
                let width = demander.demands.widths[phi.var];
                phi.inputs.iter().for_each(|input| demander.demand(input.1, width));
            }
        }
    }
    demander.demands.widths
}

/// Returns whether anything changed. `ranges` learns of the new phis.
pub(crate) fn narrow<'a>(code: &mut Code<'a>, context: Context<'a, '_>, ranges: &mut Ranges) -> bool {
    let (trees, fast) = (context.trees, context.target.fast);
    let (widths, definitions) = (demands(code, fast), code.definitions());
    let is_narrower = |var: Var, ty: Ty| widths[var] != Ty::Void && widths[var].bits() < ty.bits();
    let mut is_stepped: IndexVec<Var, bool> = index_vec![false; code.vars.len()];
    code.body.blocks.iter().flat_map(|block| &block.phis).for_each(|phi| is_stepped[phi.var] = true);
    let mut has_changed = false;
    for block in &mut code.body.blocks {
        for statement in block.all_mut() {
            let Stmt::Set(var, e) = *statement else { continue };
            let low = match e.kind {
                _ if !is_narrower(var, e.ty) => continue,
                // A pointer that walks through an array steps for nothing only if it reads whole elements.
                ExpKind::Load(address, access)
                    if access.volatile || address.as_var().is_some_and(|base| is_stepped[base]) =>
                {
                    continue;
                }
                ExpKind::Load(address, access) => {
                    let offset = if context.target.big_endian { e.ty.bytes() - widths[var].bytes() } else { 0 };
                    trees.load(widths[var], trees.plus(address, offset.into()), access)
                }
                _ => trees.convert(Conversion::Truncate, widths[var], e),
            };
            *statement = Stmt::Set(var, trees.exp(e.ty, ExpKind::Convert(Conversion::SignExtend, low)));
            has_changed = true;
        }
        let mut extensions = Vec::new();
        for phi in &mut block.phis {
            let ty = code.vars[phi.var];
            let demanded = is_narrower(phi.var, ty).then(|| (widths[phi.var], Conversion::SignExtend));
            let Some((width, how)) = demanded.or_else(|| extension_of(phi, &definitions, ranges, fast)) else {
                continue;
            };
            let (wide, narrow) = (phi.var, code.vars.push(width));
            ranges.narrow(wide, narrow, width);
            phi.var = narrow;
            phi.inputs.iter_mut().for_each(|input| input.1 = trees.resize(input.1, width));
            extensions.push(Stmt::Set(wide, trees.convert(how, ty, trees.var(width, narrow))));
        }
        has_changed |= !extensions.is_empty();
        block.prepend(extensions);
    }
    has_changed
}

/// A phi of extended values is the extension of a phi.
fn extension_of(
    phi: &Phi,
    definitions: &IndexVec<Var, Option<Exp>>,
    ranges: &Ranges,
    fast: Ty,
) -> Option<(Ty, Conversion)> {
    let extension = |e: Exp| match definitions[e.as_var()?]?.kind {
        ExpKind::Convert(how @ (Conversion::SignExtend | Conversion::ZeroExtend), x) if x.ty.bits() <= fast.bits() => {
            Some((x.ty, how))
        }
        _ => None,
    };
    let extensions = || phi.inputs.iter().filter_map(|input| extension(input.1));
    let (width, how) = extensions().max_by_key(|&(ty, how)| (ty.bits(), how == Conversion::SignExtend))?;
    let is_signed = how == Conversion::SignExtend;
    let all = if is_signed { Interval::signed(width) } else { Interval::unsigned(width) };
    let fits = |e: Exp| match extension(e) {
        Some((from, its_way)) => its_way == how || is_signed && from != width,
        None => e.as_constant().is_some_and(|value| (all.low..=all.high).contains(&value)),
    };
    let is_in_range = is_signed
        && width == fast
        && ranges.get(phi.var).is_some_and(|facts| facts.signed.is_within(all.low, all.high));
    // A constant needs no extension, so one is not worth adding to its path.
    let is_worth_it = is_signed && width == fast || extensions().count() == phi.inputs.len();
    (is_worth_it && (is_in_range || phi.inputs.iter().all(|input| fits(input.1)))).then_some((width, how))
}
