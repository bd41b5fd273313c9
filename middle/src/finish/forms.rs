//! Puts an SSA function's expressions in their final forms (`spec/opt/finish.ag`).

use crate::context::Context;
use crate::edit::Code;
use crate::rules::finish::Finisher;
use crate::tree::{Exp, Stmt, Trees};
use crate::unit::Var;
use index_vec::{IndexVec, index_vec};

pub(crate) type Definitions<'a> = IndexVec<Var, Option<Exp<'a>>>;

pub(crate) fn finish_expressions<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    let definitions = code.definitions();
    let mut is_address: IndexVec<Var, bool> = index_vec![false; code.vars.len()];
    for statement in code.body.blocks.iter().rev().flat_map(|block| block.all().rev()) {
        statement.addresses(|address| address.vars(|var| is_address[var] = true));
        if let Stmt::Set(var, e) = *statement
            && let Some((base, _)) = e.var_and_offset()
        {
            is_address[base] |= is_address[var];
        }
    }
    let finisher = Finisher::new(context.trees, &definitions, context.target.fast);
    for statement in code.body.statements_mut() {
        *statement = match *statement {
            Stmt::Set(var, e) if is_address[var] => Stmt::Set(var, finisher.summed_address(e)),
            _ => statement.map_operands(context.trees, |operand| finisher.finished(operand)),
        };
    }
}

/// A jump to a block that only returns becomes the return. Its value can then be computed where the caller expects it,
/// and a call before it can be a jump.
pub(crate) fn spread_returns<'a>(code: &mut Code<'a>, trees: Trees<'a>) {
    for label in code.body.blocks.indices().rev() {
        let Stmt::Jump(next) = code.body.blocks[label].exit.statement else { continue };
        let last = &code.body.blocks[next];
        if last.statements.is_empty() && matches!(last.exit.statement, Stmt::Return(_)) {
            let input = |node: Exp| last.phis.iter().find(|phi| Some(phi.var) == node.as_var())?.input(label);
            code.body.blocks[label].exit.statement = last.exit.statement.substitute(trees, input);
        }
    }
}
