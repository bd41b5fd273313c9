//! What a code generator may count on in the optimiser's output.

use cc68k_middle::flow::Graph;
use cc68k_middle::tree::{BinaryOp, Conversion, Exp, ExpKind, Stmt, Ty, UnaryOp};
use cc68k_middle::unit::{Function, Unit};

pub fn check(unit: &Unit<Graph>) -> Result<(), String> {
    for function in &unit.functions {
        for block in &function.body.blocks {
            for statement in block.all() {
                let mut is_sound = block.phis.is_empty() && !matches!(statement, Stmt::Switch(..));
                is_sound &= !matches!(statement, Stmt::Set(var, e) if function.vars[*var] != e.ty);
                statement.nodes(|node| is_sound &= is_well_typed(function, node));
                statement.operands(|operand| is_sound &= depth(operand) <= 12);
                statement.targets(|target| is_sound &= target.index() != 0);
                is_sound.then_some(()).ok_or_else(|| format!("{statement} in {}", function.symbol.name))?;
            }
        }
    }
    Ok(())
}

fn depth(e: Exp) -> u32 {
    let mut deepest = 0;
    e.kind.children(|child| deepest = deepest.max(depth(child)));
    deepest + 1
}

fn is_well_typed(function: &Function<Graph>, e: Exp) -> bool {
    use BinaryOp::*;
    matches!(e.ty, Ty::I8 | Ty::I16 | Ty::I32)
        && match e.kind {
            ExpKind::Const(value) => e.ty.wrap(value) == value,
            ExpKind::Var(var) => function.vars[var] == e.ty,
            ExpKind::Load(address, _) => address.ty == Ty::I32,
            ExpKind::Unary(op, x) => matches!(op, UnaryOp::Neg | UnaryOp::Not | UnaryOp::SwapBytes) && x.ty == e.ty,
            ExpKind::Convert(Conversion::SignExtend | Conversion::ZeroExtend, x) => x.ty.bits() < e.ty.bits(),
            ExpKind::Convert(how, x) => how == Conversion::Truncate && x.ty.bits() > e.ty.bits(),
            ExpKind::Binary(Shl | ShrS | ShrU | RotateLeft, x, _) => x.ty == e.ty,
            ExpKind::Binary(NarrowDivS | NarrowDivU | NarrowRemS | NarrowRemU, a, b) => {
                a.ty.bits() == 2 * e.ty.bits() && b.ty == e.ty
            }
            ExpKind::Binary(WideMulS | WideMulU | DivExact, ..) | ExpKind::Sequence(..) => false,
            ExpKind::Binary(_, a, b) | ExpKind::Carry(a, b) | ExpKind::Select(_, a, b) => a.ty == e.ty && b.ty == e.ty,
            ExpKind::Compare(_, a, b) => a.ty == b.ty,
            _ => true,
        }
}
