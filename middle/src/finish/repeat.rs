//! Repeats the body of a small counted loop, so that it counts and branches less often.

use crate::analysis::nest::Loop;
use crate::analysis::size;
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Block;
use crate::loops::unroll::{Turn, replicate};
use crate::loops::{Loops, widen};
use crate::tree::{BinaryOp, Exp, ExpKind, Relation, Stmt, Trees};
use crate::unit::{Label, Var};
use index_vec::IndexVec;

/// A loop that ends by counting a variable down to -1, which nothing else uses.
struct Countdown<'a> {
    counter: Exp<'a>,
    var: Var,
    preheader: Label,
    /// How often it turns, if that is a constant.
    turns: Option<u64>,
}

/// The graph has no phis.
pub(crate) fn repeat_bodies<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    let (loops, uses) = (Loops::prepare(code, context.trees), code.use_counts());
    for each in loops.nest.loops.iter().filter(|each| each.is_innermost) {
        let blocks = || each.blocks.iter().map(|&label| &code.body.blocks[label]);
        let Some(countdown) = Countdown::of(code, &loops, each, &uses) else { continue };
        let is_plain = blocks().all(Block::may_be_copied)
            && !each.statements(&code.body).any(|statement| matches!(statement, Stmt::Call(_)));
        let steps = each.statements(&code.body).filter(|statement| matches!(statement, Stmt::Set(var, e) if e.var_and_offset().is_some_and(|step| step.0 == *var))).count();
        let body = size::of_blocks(blocks()).saturating_sub(steps as u32 + 2).max(1);
        let budget =
            if is_plain && context.program.is_busy(code, countdown.preheader) { context.budget(0, 24, 64) } else { 0 };
        let most = (budget / body).min(if each.exits(&code.body).len() == 1 { 8 } else { 4 });
        let factor = match countdown.turns {
            Some(turns) => (2..=most)
                .rev()
                .find(|&factor| turns % u64::from(factor) == 0)
                .or((most > 1 && turns > 16).then_some(most)),
            // Finding where to start takes time too, which only a tiny body wins back.
            None if streams(code, each) && !widen::is_left_over(code, each, context) => {
                [4, 2].into_iter().find(|&factor| most >= 2 * factor)
            }
            None => None,
        };
        if let Some(factor) = factor {
            let turns = replicate(&mut code.body, context.trees, each, factor);
            countdown.chain(code, context.trees, &turns);
        }
    }
}

/// Whether the loop goes through an array of scalars one by one, and so is likely to turn often.
fn streams(code: &Code, each: &Loop) -> bool {
    let (mut accesses, mut found) = (Vec::new(), false);
    for statement in each.statements(&code.body) {
        statement.accesses(|address, ty| {
            accesses.extend(address.var_and_offset().map(|(var, _)| (var, i64::from(ty.bytes()))))
        });
    }
    for statement in each.statements(&code.body) {
        found |= matches!(*statement, Stmt::Set(var, e) if e.var_and_offset().is_some_and(|step| step.0 == var && accesses.contains(&step)));
    }
    found
}

impl<'a> Countdown<'a> {
    fn of(code: &Code<'a>, loops: &Loops, each: &Loop, uses: &IndexVec<Var, u32>) -> Option<Self> {
        let (latch, preheader) = (&code.body.blocks[each.latches[0]], loops.preheader(each));
        let (Stmt::Branch(test, again, _), Stmt::Set(var, step)) =
            (latch.exit.statement, latch.statements.last()?.statement)
        else {
            return None;
        };
        let ExpKind::Compare(Relation::Ne, counter, end) = test.kind else { return None };
        let sets_counter = |statement: &&Stmt| matches!(statement, Stmt::Set(defined, _) if *defined == var);
        let counts_down =
            step.var_and_offset() == Some((var, -1)) && counter.as_var() == Some(var) && end.as_constant() == Some(-1);
        let is_private = uses[var] == 2 && each.statements(&code.body).filter(sets_counter).count() == 1;
        let turns = match code.body.blocks[preheader].all().rfind(sets_counter) {
            Some(Stmt::Set(_, first)) => first.as_constant().map(|repeats| first.ty.unsigned(repeats) + 1),
            _ => None,
        };
        (counts_down && is_private && again == each.header).then_some(Countdown { counter, var, preheader, turns })
    }

    /// Joins the copies into one loop, which is entered at the copy that leaves whole rounds after it.
    fn chain(&self, code: &mut Code<'a>, trees: Trees<'a>, turns: &[Turn]) {
        let (last, blocks) = (turns.len() - 1, &mut code.body.blocks);
        for pair in turns.windows(2) {
            blocks[pair[0].latch].statements.pop();
            blocks[pair[0].latch].exit.statement = Stmt::Jump(pair[1].header);
        }
        blocks[turns[last].latch].retarget(trees, turns[last].header, turns[0].header);
        let factor = turns.len() as u64;
        if let Some(count) = self.turns {
            let preheader = &mut blocks[self.preheader];
            preheader.statements.retain(|located| !matches!(located.statement, Stmt::Set(var, e) if var == self.var && e.as_constant().is_some()));
            preheader.push(Stmt::Set(self.var, trees.constant(self.counter.ty, ((count - 1) / factor) as i64)));
            preheader.exit.statement = Stmt::Jump(turns[last - ((count - 1) % factor) as usize].header);
            return;
        }
        let low = trees.resize(self.counter, self.counter.ty.at_most(crate::tree::Ty::I16));
        let odd = code.computed_in(trees, self.preheader, trees.with_constant(BinaryOp::And, low, factor as i64 - 1));
        let (blocks, rounds) =
            (&mut code.body.blocks, trees.with_constant(BinaryOp::DivU, self.counter, factor as i64));
        blocks[self.preheader].push(Stmt::Set(self.var, rounds));
        let (at, mut entry) = (blocks[self.preheader].exit.at, turns[last].header);
        for extra in 1..=last {
            let is_this =
                if last == 1 { trees.test(Relation::Ne, odd, 0) } else { trees.test(Relation::Eq, odd, extra as i64) };
            entry = blocks.push(Block::ending(Stmt::Branch(is_this, turns[last - extra].header, entry), at));
        }
        blocks[self.preheader].exit.statement = Stmt::Jump(entry);
    }
}
