//! Turns a function's calls of itself into a loop, where nothing is left to do after them but to combine the result with
//! other values by an associative operator. An accumulator then gathers those values.

use crate::context::Context;
use crate::edit::{Code, ENTRY};
use crate::finish::forms::spread_returns;
use crate::flow::Block;
use crate::rules::fold::Folder;
use crate::ssa;
use crate::tidy::tidy;
use crate::tree::{Argument, BinaryOp, CallSite, Exp, ExpKind, Stmt, Trees};
use crate::unit::{Label, Linkage, Parameter, Var};

/// A call that can become a jump.
struct Site<'a> {
    label: Label,
    index: usize,
    call: &'a CallSite<'a>,
    /// What is applied to the result before it is returned.
    operator: Option<BinaryOp>,
}

#[derive(Clone, Copy)]
struct Accumulator<'a> {
    var: Var,
    operator: BinaryOp,
    first: Exp<'a>,
}

/// Returns whether any call became a jump.
pub(crate) fn make_loop<'a>(code: &mut Code<'a>, context: Context<'a, '_>) -> bool {
    let (trees, name) = (context.trees, code.symbol.name);
    if code.body.blocks.iter().all(|block| block.calls(name) == 0) || !may_reuse_frame(code) {
        return false;
    }
    spread_returns(code, trees);
    tidy(&mut code.body, trees);
    let keeps_memory = code.body.statements().all(|statement| {
        let is_quiet = matches!(statement, Stmt::Set(..)) || statement.is_exit() || statement.call_of(name).is_some();
        is_quiet && !statement.is_volatile()
    });
    let mut sites: Vec<_> =
        code.body.blocks.indices().filter_map(|label| Site::of(code, label, keeps_memory)).collect();
    let accumulator = sites.iter().filter(|_| context.wants_speed()).find_map(|site| site.accumulator(code, trees));
    sites.retain(|site| site.operator.is_none_or(|op| accumulator.is_some_and(|it| it.operator == op)));
    if sites.is_empty() {
        return false;
    }
    // No site's block has successors, so dissolving only puts a statement for each phi in front.
    sites.iter_mut().for_each(|site| site.index += code.body.blocks[site.label].phis.len());
    ssa::dissolve(code, trees);
    let top = code.body.blocks.next_idx();
    sites.iter().for_each(|site| site.jump(code, trees, top, accumulator));
    let body = std::mem::replace(&mut code.body.blocks[ENTRY], Block::ending(Stmt::Jump(top), code.symbol.at));
    code.body.blocks.push(body);
    if let Some(Accumulator { var, operator, first }) = accumulator {
        code.body.blocks[ENTRY].push(Stmt::Set(var, first));
        for block in &mut code.body.blocks {
            if let Stmt::Return([value]) = block.exit.statement {
                let total = trees.binary(operator, trees.var(first.ty, var), trees.resize(value, first.ty));
                block.exit.statement = Stmt::Return(trees.list(&[total]));
            }
        }
    }
    ssa::enter(code, trees);
    true
}

/// A callee may be given the address of something in its caller's frame.
fn may_reuse_frame(code: &Code) -> bool {
    let mut uses_frame = code.body.statements().any(|statement| matches!(statement, Stmt::Allocate(..)));
    code.body.nodes(|node| uses_frame |= matches!(node.kind, ExpKind::Local(..)));
    !uses_frame && !code.variadic && code.symbol.linkage != Linkage::Weak
}

impl<'a> Site<'a> {
    /// What follows the call will run before it, so it may load only if the function `keeps_memory` as it is.
    fn of(code: &Code<'a>, label: Label, keeps_memory: bool) -> Option<Self> {
        let block = &code.body.blocks[label];
        let Stmt::Return(values) = block.exit.statement else { return None };
        let index = block
            .statements
            .iter()
            .rposition(|located| !matches!(located.statement, Stmt::Set(_, e) if keeps_memory || !e.reads_memory()))?;
        let call = block.statements[index].statement.call_of(code.symbol.name).filter(|call| fits(code, call))?;
        // The result, and each value that is made from the one before.
        let (mut chain, mut operator) = (call.results.to_vec(), None);
        for located in &block.statements[index + 1..] {
            let Stmt::Set(var, e) = located.statement else { return None };
            let is_chained = |e: Exp<'a>| e.any(|node| node.as_var().is_some_and(|var| chain.contains(&var)));
            let continues = |link: Exp, other| link.as_var() == chain.last().copied() && !is_chained(other);
            match e.kind {
                _ if !is_chained(e) => {}
                ExpKind::Binary(op, a, b) if call.results.len() == 1 && (continues(a, b) || continues(b, a)) => {
                    (*operator.get_or_insert(op) == op).then(|| chain.push(var))?;
                }
                _ => return None,
            }
        }
        let returned = chain[chain.len() - call.results.len()..].iter().copied().map(Some);
        values.iter().map(|value| value.as_var()).eq(returned).then_some(Site { label, index, call, operator })
    }

    fn accumulator(&self, code: &mut Code<'a>, trees: Trees<'a>) -> Option<Accumulator<'a>> {
        let operator = self.operator?;
        let first = Folder::new(trees).neutral(operator, code.vars[self.call.results[0]])?;
        let agrees = |statement: &Stmt| !matches!(statement, Stmt::Return([value]) if value.ty != first.ty);
        let all_agree = code.body.statements().all(agrees);
        all_agree.then(|| Accumulator { var: code.vars.push(first.ty), operator, first })
    }

    /// With the accumulator in the result's place, what was returned is the accumulator's next value.
    fn jump(&self, code: &mut Code<'a>, trees: Trees<'a>, top: Label, accumulator: Option<Accumulator<'a>>) {
        let parameters: Vec<Var> = code.parameter_vars().collect();
        let block = &mut code.body.blocks[self.label];
        match (accumulator, std::mem::replace(&mut block.exit.statement, Stmt::Jump(top))) {
            (Some(Accumulator { var, first, .. }), Stmt::Return([next])) => {
                block.statements[self.index].statement = Stmt::Set(self.call.results[0], trees.var(first.ty, var));
                block.push(Stmt::Set(var, next));
            }
            _ => block.statements.truncate(self.index),
        }
        // An argument may be a parameter that is about to change.
        let copies: Vec<Var> = parameters.iter().map(|&var| code.vars.push(code.vars[var])).collect();
        for (&copy, argument) in copies.iter().zip(self.call.arguments) {
            block.push(Stmt::Set(copy, trees.resize(argument.operand(), code.vars[copy])));
        }
        for (&var, &copy) in parameters.iter().zip(&copies) {
            block.push(Stmt::Set(var, trees.var(code.vars[copy], copy)));
        }
    }
}

/// A call through an old-style declaration may disagree with the definition.
fn fits(code: &Code, call: &CallSite) -> bool {
    let fits = |(parameter, argument): (&Parameter, &Argument)| match (*parameter, *argument) {
        (Parameter::Scalar(var), Argument::Scalar(e)) => {
            code.vars[var] == e.ty || code.vars[var].bits() < e.ty.bits() && e.ty.bits() <= 32
        }
        _ => false,
    };
    code.parameters.len() == call.arguments.len() && code.parameters.iter().zip(call.arguments).all(fits)
}
