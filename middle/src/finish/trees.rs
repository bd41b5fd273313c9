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
    let mut grower =
        Grower { trees, definitions, uses: code.use_counts(), seen: index_vec![0; code.vars.len()], done: Vec::new() };
    for block in &mut code.body.blocks {
        for located in std::mem::take(&mut block.statements) {
            let (statement, steps) = grower.grown(located.statement);
            grower.done.push(Located { statement, ..located });
            grower.done.extend(steps);
        }
        block.exit.statement = grower.grown(block.exit.statement).0;
        block.statements = std::mem::take(&mut grower.done);
        join_steps(&mut block.statements, trees);
        end_with_count(&mut block.statements, block.exit.statement);
    }
}

struct Grower<'a> {
    trees: Trees<'a>,
    definitions: IndexVec<Var, u32>,
    uses: IndexVec<Var, u32>,
    /// How many of those uses have been passed.
    seen: IndexVec<Var, u32>,
    /// The block's statements so far.
    done: Vec<Located<'a>>,
}

/// The variable that the statement adds a constant to, in place, and the constant.
fn stepped(statement: &Stmt) -> Option<(Var, i64)> {
    let Stmt::Set(var, e) = *statement else { return None };
    e.var_and_offset().filter(|step| step.0 == var)
}

impl<'a> Grower<'a> {
    /// Also returns the steps that stood in the way, and now follow the statement.
    fn grown(&mut self, mut statement: Stmt<'a>) -> (Stmt<'a>, Vec<Located<'a>>) {
        let mut displaced = Vec::new();
        statement.uses(|var| self.seen[var] += 1);
        for index in (self.done.len().saturating_sub(WINDOW)..self.done.len()).rev() {
            let Stmt::Set(var, e) = self.done[index].statement else { continue };
            if self.definitions[var] != 1 || !self.holds_all_uses(&statement, var) {
                continue;
            }
            let Some((e, steps)) = self.moved(index, e, &statement) else { continue };
            let larger = statement.substitute(self.trees, |node| (node.as_var() == Some(var)).then_some(e));
            let mut is_coverable = !(e.is_volatile() && (self.uses[var] > 1 || reads_volatile(&statement)));
            larger.operands(|operand| is_coverable &= Bulk::of(operand).is_coverable());
            if is_coverable {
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

    /// If the tree at `index` can move into `user`: what it becomes there, and the steps of its variables that are to move
    /// behind `user`. A step that cannot is allowed for in the tree's addresses.
    fn moved(&self, index: usize, mut e: Exp<'a>, user: &Stmt<'a>) -> Option<(Exp<'a>, Vec<usize>)> {
        let (reads_memory, is_volatile, mut steps) = (e.reads_memory(), e.is_volatile(), Vec::new());
        let crossed = &self.done[index + 1..];
        if !crossed.iter().all(|located| stepped(&located.statement).is_some()) && self.last_uses(e, user) > 1 {
            return None;
        }
        for (position, Located { statement, .. }) in crossed.iter().enumerate() {
            let is_crossable = match statement {
                Stmt::Set(..) | Stmt::Discard(_) => !(is_volatile && statement.is_volatile()),
                Stmt::Store(..) => !reads_memory,
                _ => false,
            };
            is_crossable.then_some(())?;
            if e.any(|node| node.as_var().is_some_and(|var| statement.defines(var))) {
                let (var, by) = stepped(statement)?;
                let mut later = crossed[position + 1..].iter().map(|located| &located.statement).chain([user]);
                if matches!(user, Stmt::Set(..) | Stmt::Store(..))
                    && !later.any(|later| later.reads(var) || later.defines(var))
                {
                    steps.push(index + 1 + position);
                } else {
                    e = self.behind_step(e, var, by)?;
                }
            }
        }
        Some((e, steps))
    }

    /// How many temporaries would stay alive just for this tree.
    fn last_uses(&self, e: Exp<'a>, user: &Stmt<'a>) -> usize {
        let mut count = 0;
        e.vars(|var| {
            count += usize::from(self.definitions[var] == 1 && self.seen[var] >= self.uses[var] && !user.reads(var))
        });
        count
    }

    /// The tree for after the variable has grown by so much, if it only loads through it.
    fn behind_step(&self, e: Exp<'a>, var: Var, by: i64) -> Option<Exp<'a>> {
        let mut others = 0;
        e.vars(|used| others += i32::from(used == var));
        let rebased = self.trees.substitute(e, &mut |node| {
            let ExpKind::Load(address, access) = node.kind else { return None };
            address.var_and_offset().filter(|split| split.0 == var)?;
            others -= 1;
            Some(self.trees.load(node.ty, self.trees.plus(address, -by), access))
        });
        (others == 0 && by.abs() <= 4).then_some(rebased)
    }
}

fn reads_volatile(statement: &Stmt) -> bool {
    let mut found = false;
    statement.operands(|operand| found |= operand.is_volatile());
    found
}

/// Makes one step of those that follow each other with no use of the variable between.
fn join_steps<'a>(statements: &mut Vec<Located<'a>>, trees: Trees<'a>) {
    let mut done: Vec<Located> = Vec::with_capacity(statements.len());
    for mut located in statements.drain(..) {
        if let (Some((var, _)), Stmt::Set(_, e)) = (stepped(&located.statement), located.statement)
            && let Some(back) = done
                .iter()
                .rev()
                .take(WINDOW)
                .position(|other| other.statement.reads(var) || other.statement.defines(var))
            && let Some((_, by)) = stepped(&done[done.len() - 1 - back].statement)
        {
            done.remove(done.len() - 1 - back);
            located.statement = Stmt::Set(var, trees.plus(e, by));
        }
        done.push(located);
    }
    *statements = done;
}

/// Puts the step of a counter right before the branch that tests it, which can then use its flags.
fn end_with_count(statements: &mut [Located], exit: Stmt) {
    let Stmt::Branch(test, ..) = exit else { return };
    let ExpKind::Compare(_, counter, _) = test.kind else { return };
    let Some(var) = counter.as_var() else { return };
    let last_mention =
        statements.iter().rposition(|located| located.statement.reads(var) || located.statement.defines(var));
    if let Some(index) =
        last_mention.filter(|&index| stepped(&statements[index].statement).is_some_and(|step| step.0 == var))
    {
        statements[index..].rotate_left(1);
    }
}
