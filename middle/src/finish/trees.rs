//! Grows large trees again: a variable that is set once and used once, in one block, gives way to its definition.

use crate::edit::Code;
use crate::flow::Located;
use crate::nodes::Bulk;
use crate::tree::{BinaryOp, Exp, ExpKind, Stmt, Trees};
use crate::unit::Var;
use index_vec::{IndexVec, index_vec};

/// How many statements back a definition is looked for.
const WINDOW: usize = 16;

/// The graph has no phis.
pub(crate) fn grow<'a>(code: &mut Code<'a>, trees: Trees<'a>) {
    let mut definitions: IndexVec<Var, u32> = index_vec![0; code.vars.len()];
    code.parameter_vars().for_each(|var| definitions[var] += 1);
    code.body.statements().for_each(|statement| statement.definitions(|var| definitions[var] += 1));
    let mut grower = Grower { trees, definitions, uses: code.use_counts(), done: Vec::new() };
    for block in &mut code.body.blocks {
        for located in std::mem::take(&mut block.statements) {
            let (statement, steps) = grower.grown(located.statement);
            grower.done.push(Located { statement, ..located });
            grower.done.extend(steps);
        }
        block.exit.statement = grower.grown(block.exit.statement).0;
        block.statements = std::mem::take(&mut grower.done);
        join_steps(&mut block.statements);
        end_with_count(&mut block.statements, block.exit.statement);
    }
}

struct Grower<'a> {
    trees: Trees<'a>,
    definitions: IndexVec<Var, u32>,
    uses: IndexVec<Var, u32>,
    /// The block's statements so far.
    done: Vec<Located<'a>>,
}

/// The variable that the statement adds a constant to, in place.
fn stepped(statement: &Stmt) -> Option<Var> {
    let Stmt::Set(var, e) = *statement else { return None };
    e.var_and_offset().map(|step| step.0).filter(|&source| source == var)
}

impl<'a> Grower<'a> {
    /// Also returns the steps that stood in the way, and now follow the statement.
    fn grown(&mut self, mut statement: Stmt<'a>) -> (Stmt<'a>, Vec<Located<'a>>) {
        let mut displaced = Vec::new();
        for index in (self.done.len().saturating_sub(WINDOW)..self.done.len()).rev() {
            let Stmt::Set(var, e) = self.done[index].statement else { continue };
            if self.definitions[var] != 1 || !self.holds_all_uses(&statement, var) {
                continue;
            }
            let larger = statement.substitute(self.trees, |node| (node.as_var() == Some(var)).then_some(e));
            let mut is_coverable = !(e.is_volatile() && (self.uses[var] > 1 || reads_volatile(&statement)));
            larger.operands(|operand| is_coverable &= Bulk::of(operand).is_coverable());
            if let Some(steps) = self.obstacles(index, e, &statement).filter(|_| is_coverable) {
                steps.into_iter().rev().for_each(|step| displaced.insert(0, self.done.remove(step)));
                self.done.remove(index);
                let copies = self.uses[var];
                e.vars(|operand| self.uses[operand] += copies - 1);
                statement = larger;
            }
        }
        (statement, displaced)
    }

    /// An address that is read and written back counts as used once.
    fn holds_all_uses(&self, statement: &Stmt<'a>, var: Var) -> bool {
        match (self.uses[var], *statement) {
            (_, Stmt::Assembly(_)) => false,
            (1, _) => statement.reads(var),
            (2, Stmt::Store(address, value, _)) if address.any(|node| node.as_var() == Some(var)) => {
                let is_old_value = |e: Exp| matches!(e.kind, ExpKind::Load(from, _) if from == address);
                match value.kind {
                    ExpKind::Binary(BinaryOp::Add | BinaryOp::And | BinaryOp::Or | BinaryOp::Xor, a, b) => {
                        is_old_value(a) || is_old_value(b)
                    }
                    ExpKind::Binary(BinaryOp::Sub, a, _) => is_old_value(a),
                    _ => false,
                }
            }
            _ => false,
        }
    }

    /// If the tree at `index` can move into `user`: the steps of its variables that must then move behind `user`.
    fn obstacles(&self, index: usize, e: Exp<'a>, user: &Stmt<'a>) -> Option<Vec<usize>> {
        let (reads_memory, is_volatile, mut steps) = (e.reads_memory(), e.is_volatile(), Vec::new());
        for (position, Located { statement, .. }) in self.done.iter().enumerate().skip(index + 1) {
            let is_crossable = match statement {
                Stmt::Set(..) | Stmt::Discard(_) => !(is_volatile && statement.is_volatile()),
                Stmt::Store(..) => !reads_memory,
                _ => false,
            };
            if !is_crossable {
                return None;
            }
            if e.any(|node| node.as_var().is_some_and(|var| statement.defines(var))) {
                let var = stepped(statement).filter(|_| matches!(user, Stmt::Set(..) | Stmt::Store(..)))?;
                let mut later = self.done[position + 1..].iter().map(|located| &located.statement).chain([user]);
                if later.any(|later| later.reads(var) || later.defines(var)) {
                    return None;
                }
                steps.push(position);
            }
        }
        Some(steps)
    }
}

fn reads_volatile(statement: &Stmt) -> bool {
    let mut found = false;
    statement.operands(|operand| found |= operand.is_volatile());
    found
}

/// Moves a step up to just after the access that it follows, or down to just before the one that it precedes.
fn join_steps(statements: &mut [Located]) {
    for index in 0..statements.len() {
        let Stmt::Set(_, e) = statements[index].statement else { continue };
        let Some(var) = stepped(&statements[index].statement) else { continue };
        let mentions = |located: &Located| located.statement.reads(var) || located.statement.defines(var);
        let is_access = |located: &Located| {
            let mut found = false;
            located.statement.accesses(|address, _| found |= address.as_var() == Some(var));
            found
        };
        if e.base_and_offset().1 > 0 {
            let start = index.saturating_sub(WINDOW);
            if let Some(last) =
                statements[start..index].iter().rposition(mentions).filter(|&at| is_access(&statements[start + at]))
            {
                statements[start + last + 1..=index].rotate_right(1);
            }
        } else if let Some(next) = statements[index + 1..].iter().take(WINDOW).position(mentions)
            && is_access(&statements[index + 1 + next])
        {
            statements[index..=index + next].rotate_left(1);
        }
    }
}

/// Puts the step of a counter right before the branch that tests it, which can then use its flags.
fn end_with_count(statements: &mut [Located], exit: Stmt) {
    let Stmt::Branch(test, ..) = exit else { return };
    let ExpKind::Compare(_, counter, _) = test.kind else { return };
    let Some(var) = counter.as_var() else { return };
    let last_mention =
        statements.iter().rposition(|located| located.statement.reads(var) || located.statement.defines(var));
    if let Some(index) = last_mention.filter(|&index| stepped(&statements[index].statement) == Some(var)) {
        statements[index..].rotate_left(1);
    }
}
