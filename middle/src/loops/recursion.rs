//! Turns a function's calls of itself into a loop, where nothing is left to do after them.

use crate::edit::{Code, ENTRY};
use crate::flow::Block;
use crate::program::direct;
use crate::ssa;
use crate::tree::{Argument, CallSite, Stmt, Trees};
use crate::unit::{Label, Linkage, Parameter, Var};

/// Returns whether any call became a jump.
pub(crate) fn make_loop<'a>(code: &mut Code<'a>, trees: Trees<'a>) -> bool {
    // The callee may be given the address of something in the caller's frame.
    let mut uses_frame = code.body.statements().any(|statement| matches!(statement, Stmt::Allocate(..)));
    code.body.nodes(|node| uses_frame |= matches!(node.kind, crate::tree::ExpKind::Local(..)));
    let sites: Vec<_> = code.body.blocks.indices().filter_map(|label| Some((label, last_call(code, label)?))).collect();
    if sites.is_empty() || uses_frame || code.variadic || code.symbol.linkage == Linkage::Weak {
        return false;
    }
    for &(label, _) in &sites {
        code.body.blocks[label].statements.pop();
    }
    ssa::dissolve(code, trees);
    let (parameters, top): (Vec<Var>, _) = (code.parameter_vars().collect(), code.body.blocks.next_idx());
    for (label, call) in sites {
        code.body.blocks[label].exit.statement = Stmt::Jump(top);
        let values = call
            .arguments
            .iter()
            .zip(&parameters)
            .map(|(argument, &var)| trees.resize(argument.operand(), code.vars[var]));
        // An argument may be a parameter that is about to change.
        let saved: Vec<_> =
            values.collect::<Vec<_>>().into_iter().map(|value| (code.vars.push(value.ty), value)).collect();
        let block = &mut code.body.blocks[label];
        saved.iter().for_each(|&(copy, value)| block.push(Stmt::Set(copy, value)));
        saved
            .iter()
            .zip(&parameters)
            .for_each(|(&(copy, value), &var)| block.push(Stmt::Set(var, trees.var(value.ty, copy))));
    }
    let body = std::mem::replace(&mut code.body.blocks[ENTRY], Block::ending(Stmt::Jump(top), code.symbol.at));
    code.body.blocks.push(body);
    ssa::enter(code, trees);
    true
}

/// The call of the function itself that ends the block, if the function then returns what that returned.
fn last_call<'a>(code: &Code<'a>, label: Label) -> Option<&'a CallSite<'a>> {
    let block = &code.body.blocks[label];
    let Stmt::Call(call) = block.statements.last()?.statement else { return None };
    let last = match block.exit.statement {
        Stmt::Jump(next) if code.body.blocks[next].statements.is_empty() => &code.body.blocks[next],
        _ => block,
    };
    let Stmt::Return(values) = last.exit.statement else { return None };
    let source =
        |var: Var| last.phis.iter().find(|phi| phi.var == var).map_or(Some(var), |phi| phi.input(label)?.as_var());
    let passes_result =
        values.iter().map(|value| value.as_var().and_then(source)).eq(call.results.iter().copied().map(Some));
    let fits = |(parameter, argument): (&Parameter, &Argument)| match (*parameter, *argument) {
        (Parameter::Scalar(var), Argument::Scalar(e)) => {
            code.vars[var] == e.ty || code.vars[var].bits() < e.ty.bits() && e.ty.bits() <= 32
        }
        _ => false,
    };
    let arguments_fit =
        code.parameters.len() == call.arguments.len() && code.parameters.iter().zip(call.arguments).all(fits);
    (direct(call.callee) == Some(code.symbol.name) && passes_result && arguments_fit).then_some(call)
}
