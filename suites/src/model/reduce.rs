//! Cuts a failing case down, one small change at a time, for as long as it stays defined and goes on failing.

use super::evaluate::checksum;
use super::syntax::*;

pub fn reduce(mut case: Case, mut fails: impl FnMut(&Case) -> bool) -> Case {
    loop {
        let (mut skip, mut has_shrunk) = (0, false);
        loop {
            let mut smaller = case.clone();
            if !(Cutter { skip }).case(&mut smaller) {
                break;
            }
            if checksum(&smaller).is_some() && fails(&smaller) {
                (case, has_shrunk) = (smaller, true);
            } else {
                skip += 1;
            }
        }
        if !has_shrunk {
            return case;
        }
    }
}

/// Makes one of the possible changes, after passing over `skip` others. Each method returns whether it has.
struct Cutter {
    skip: usize,
}

impl Cutter {
    fn is_due(&mut self) -> bool {
        self.skip.checked_sub(1).map(|left| self.skip = left).is_none()
    }

    fn case(&mut self, case: &mut Case) -> bool {
        self.block(&mut case.body)
            || case.variables.iter_mut().filter(|own| own.is_observed).find(|_| self.is_due()).is_some_and(|variable| {
                variable.is_observed = false;
                true
            })
    }

    fn block(&mut self, block: &mut Block) -> bool {
        for index in 0..block.len() {
            let inner = match &block[index] {
                Statement::If(_, yes, no) => vec![yes, no],
                Statement::Loop(repetition) => vec![&repetition.body],
                _ => Vec::new(),
            };
            // A jump may not leave its loop behind, even where it is never reached.
            let replacements = [Vec::new()].into_iter().chain(inner.into_iter().filter(|inner| !jumps(inner)).cloned());
            if let Some(replacement) = replacements.into_iter().find(|_| self.is_due()) {
                block.splice(index..=index, replacement);
                return true;
            }
        }
        block.iter_mut().any(|statement| self.statement(statement))
    }

    fn statement(&mut self, statement: &mut Statement) -> bool {
        if let Statement::Switch(_, cases, _) = statement
            && let Some(index) = (0..cases.len()).find(|_| self.is_due())
        {
            cases.remove(index);
            return true;
        }
        let (exps, blocks) = statement.parts();
        blocks.into_iter().any(|block| self.block(block)) || exps.into_iter().any(|exp| self.exp(exp))
    }

    fn exp(&mut self, exp: &mut Exp) -> bool {
        let constant = (!matches!(exp, Exp::Constant(..))).then_some(Exp::Constant(INT, 1));
        match constant.iter().chain(&*exp.operands()).find(|_| self.is_due()).cloned() {
            Some(replacement) => *exp = replacement,
            None => return exp.operands().iter_mut().any(|operand| self.exp(operand)),
        }
        true
    }
}

fn jumps(block: &Block) -> bool {
    block.iter().any(|statement| match statement {
        Statement::Break | Statement::Continue => true,
        Statement::If(_, yes, no) => jumps(yes) || jumps(no),
        _ => false,
    })
}
