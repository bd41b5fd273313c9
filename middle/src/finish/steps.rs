//! Places the steps of pointers and counters.
//!
//! The rewrite rules express every address as the pointer's first value plus a constant. This pass undoes that where it
//! pays: a pointer steps right beside an access of that size, which costs nothing, and after a step the old value is no
//! longer used, so that both can live in one register.

use crate::analysis::frequency;
use crate::edit::Code;
use crate::flow::{Block, Located};
use crate::loops::Loops;
use crate::tree::{Exp, ExpKind, Relation, Stmt, Trees};
use crate::unit::{Label, Var};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

/// A variable with more uses than this is left alone.
const MOST_USES: usize = 500;
/// How many statements a step is moved past.
const WINDOW: usize = 64;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// At this offset, of this many bytes.
    Access(i64, i64),
    /// Sets a variable to this one plus the constant.
    Step(Var, i64),
    /// A test for equality with a constant, which can test a stepped value as well.
    Test,
    Other,
}

#[derive(Clone, Copy)]
struct Use {
    label: Label,
    index: usize,
    role: Role,
    frequency: f32,
}

fn as_step(statement: &Stmt) -> Option<(Var, Var, i64)> {
    let Stmt::Set(var, e) = *statement else { return None };
    e.var_and_offset().filter(|step| step.1 != 0).map(|(source, by)| (var, source, by))
}

fn tested_for_equality(e: Exp) -> Option<(Var, i64)> {
    let ExpKind::Compare(Relation::Eq | Relation::Ne, a, b) = e.kind else { return None };
    a.as_var().zip(b.as_constant())
}

pub(crate) fn place<'a>(code: &mut Code<'a>, trees: Trees<'a>) {
    let loops = Loops::find(code, trees);
    frequency::estimate(code, &loops.nest);
    code.body.blocks.iter_mut().for_each(delay_steps);
    code.body.blocks.iter_mut().for_each(hasten_steps);
    let homes = code.defining_blocks();
    let mut goes_round: IndexVec<Var, bool> = index_vec![false; code.vars.len()];
    for (label, block) in code.body.blocks.iter_enumerated() {
        for &(from, input) in block.phis.iter().flat_map(|phi| &phi.inputs) {
            let enters_loop = loops.nest.headed_by(label).is_some_and(|each| !each.contains(from));
            input.vars(|var| goes_round[var] |= !enters_loop);
        }
    }
    let mut uses = uses_of_stepped(code);
    uses.retain(|&var, uses| {
        let is_local = uses.iter().all(|used| used.label == homes[var]);
        let is_carried = uses.iter().any(|used| matches!(used.role, Role::Step(next, _) if goes_round[next]));
        uses.len() <= MOST_USES && (is_local || is_carried)
    });
    let mut walk =
        Walk { trees, loops: &loops, homes, goes_round, uses, cursors: FxHashMap::default(), shadowed: Vec::new() };
    loops.shape.preorder.iter().for_each(|&label| walk.block(code, label));
}

/// Moves each step down to the first statement that needs its result.
fn delay_steps(block: &mut Block) {
    for index in (0..block.statements.len()).rev() {
        if let Some((var, source, _)) = as_step(&block.statements[index].statement) {
            let following = &block.statements[index + 1..];
            let free = following.iter().take(WINDOW).take_while(|later| !later.statement.reads(var)).count();
            if let Some(last_use) = following[..free].iter().rposition(|later| later.statement.reads(source)) {
                block.statements[index..=index + 1 + last_use].rotate_left(1);
            }
        }
    }
}

/// Moves each step up past the accesses at the address that it steps to.
fn hasten_steps(block: &mut Block) {
    for index in 0..block.statements.len() {
        let Some((_, source, by)) = as_step(&block.statements[index].statement) else { continue };
        let mut earliest = index;
        for (at, earlier) in block.statements[..index].iter().enumerate().rev().take(WINDOW) {
            let (mut uses, mut at_target) = (0, 0);
            earlier.statement.uses(|used| uses += i32::from(used == source));
            earlier
                .statement
                .accesses(|address, _| at_target += i32::from(address.var_and_offset() == Some((source, by))));
            if uses > at_target || earlier.statement.defines(source) || matches!(earlier.statement, Stmt::Call(_)) {
                break;
            }
            earliest = if at_target > 0 { at } else { earliest };
        }
        block.statements[earliest..=index].rotate_right(1);
    }
}

fn uses_of_stepped(code: &Code) -> FxHashMap<Var, Vec<Use>> {
    let mut uses: FxHashMap<Var, Vec<Use>> =
        code.body.statements().filter_map(as_step).map(|step| (step.1, Vec::new())).collect();
    for (label, block) in code.body.blocks.iter_enumerated() {
        let mut note = |var: Var, used: Use| uses.get_mut(&var).into_iter().for_each(|all| all.push(used));
        for &(from, input) in block.phis.iter().flat_map(|phi| &phi.inputs) {
            let frequency = block.frequency.min(code.body.blocks[from].frequency);
            input.vars(|var| note(var, Use { label: from, index: usize::MAX, role: Role::Other, frequency }));
        }
        for (index, statement) in block.all().enumerate() {
            let mut roles: Vec<(Var, Role)> = Vec::new();
            roles.extend(as_step(statement).map(|(var, source, by)| (source, Role::Step(var, by))));
            statement.accesses(|address, ty| {
                roles.extend(address.var_and_offset().map(|(var, at)| (var, Role::Access(at, ty.bytes().into()))))
            });
            statement.nodes(|node| roles.extend(tested_for_equality(node).map(|(var, _)| (var, Role::Test))));
            statement.uses(|var| {
                let role = roles.iter().find(|role| role.0 == var).map(|role| role.1);
                roles.retain(|role| role.0 != var);
                note(var, Use { label, index, role: role.unwrap_or(Role::Other), frequency: block.frequency });
            });
        }
    }
    uses
}

/// The variable that now stands for a stepped one, and how far ahead of it that is.
type Cursor = (Var, i64);

struct Walk<'w, 'a> {
    trees: Trees<'a>,
    loops: &'w Loops,
    homes: IndexVec<Var, Label>,
    /// The variables that go into a phi, other than as a loop's first value.
    goes_round: IndexVec<Var, bool>,
    uses: FxHashMap<Var, Vec<Use>>,
    cursors: FxHashMap<Var, Cursor>,
    shadowed: Vec<(Label, Var, Cursor)>,
}

impl<'a> Walk<'_, 'a> {
    fn block(&mut self, code: &mut Code<'a>, label: Label) {
        while let Some((_, var, before)) = self.shadowed.pop_if(|entry| !self.loops.shape.dominates(entry.0, label)) {
            self.cursors.insert(var, before);
        }
        let frequency = code.body.blocks[label].frequency;
        for (index, located) in std::mem::take(&mut code.body.blocks[label].statements).into_iter().enumerate() {
            let here = Use { label, index, role: Role::Other, frequency };
            let mut advance = None;
            located.statement.accesses(|address, ty| {
                advance = self.advance_at(address, ty.bytes().into(), here).map(|to| (to, address.ty))
            });
            let mut step = |walk: &mut Self, code: &mut Code<'a>, is_before: bool| {
                if let Some(((var, to), ty)) =
                    advance.take_if(|((var, to), _)| (*to < walk.cursor(*var).1) == is_before)
                {
                    let (next, value) =
                        (code.vars.push(ty), walk.rebased(walk.trees.plus(walk.trees.var(ty, var), to)));
                    code.body.blocks[label].statements.push(Located { statement: Stmt::Set(next, value), ..located });
                    walk.move_cursor(label, var, (next, to));
                }
            };
            step(self, code, true);
            let statement = located.statement.map_operands(self.trees, |operand| self.rebased(operand));
            code.body.blocks[label].statements.push(Located { statement, ..located });
            step(self, code, false);
            if let Some((next, var, by)) =
                as_step(&located.statement).filter(|step| self.goes_round[step.0] && self.dies_at(step.1, here))
            {
                self.move_cursor(label, var, (next, by));
            }
        }
        let exit = &mut code.body.blocks[label].exit.statement;
        *exit = exit.map_operands(self.trees, |operand| self.rebased(operand));
        for next in code.body.blocks[label].successors() {
            let inputs = code.body.blocks[next].phis.iter_mut().flat_map(|phi| &mut phi.inputs);
            inputs.filter(|input| input.0 == label).for_each(|input| input.1 = self.rebased(input.1));
        }
    }

    fn cursor(&self, var: Var) -> Cursor {
        self.cursors.get(&var).copied().unwrap_or((var, 0))
    }

    fn move_cursor(&mut self, label: Label, var: Var, cursor: Cursor) {
        self.shadowed.push((label, var, self.cursor(var)));
        self.cursors.insert(var, cursor);
    }

    fn rebased(&self, e: Exp<'a>) -> Exp<'a> {
        let moved = |var: Var| Some(self.cursor(var)).filter(|cursor| cursor.0 != var);
        self.trees.substitute(e, &mut |node| match (node.kind, tested_for_equality(node)) {
            (ExpKind::Compare(relation, a, _), Some((var, value))) => moved(var).map(|(now, ahead)| {
                let test = ExpKind::Compare(
                    relation,
                    self.trees.var(a.ty, now),
                    self.trees.constant(a.ty, value.wrapping_add(ahead)),
                );
                self.trees.exp(node.ty, test)
            }),
            _ => {
                let (var, offset) = node.var_and_offset()?;
                moved(var).map(|(now, ahead)| self.trees.plus(self.trees.var(node.ty, now), offset - ahead))
            }
        })
    }

    /// The uses that can only come after `here`, if that lies in the loop that defines the variable.
    fn later_uses(&self, var: Var, here: Use) -> Option<impl Iterator<Item = &Use> + Clone> {
        let nest = &self.loops.nest;
        let uses =
            self.uses.get(&var).filter(|_| nest.header_around(here.label) == nest.header_around(self.homes[var]))?;
        Some(uses.iter().filter(move |used| {
            if used.label == here.label {
                used.index > here.index
            } else {
                self.loops.shape.dominates(here.label, used.label)
            }
        }))
    }

    /// Whether the later uses can take a stepped value for nothing, or are rare.
    fn dies_at(&self, var: Var, here: Use) -> bool {
        self.later_uses(var, here).is_some_and(|later| {
            later.filter(|used| used.role == Role::Other).map(|used| used.frequency).sum::<f32>() < 0.4 * here.frequency
        })
    }

    /// The pointer that should step at this access, and how far ahead of its first value it then is.
    fn advance_at(&self, address: Exp, size: i64, here: Use) -> Option<(Var, i64)> {
        let (var, offset) = address.var_and_offset().filter(|&(var, _)| self.dies_at(var, here))?;
        let (ahead, later) = (self.cursor(var).1, self.later_uses(var, here)?);
        let steps = later
            .clone()
            .filter(|used| used.frequency > 0.2 * here.frequency)
            .filter_map(|used| if let Role::Step(_, by) = used.role { Some(by) } else { None });
        let accessed_at =
            |at: i64| later.clone().filter(move |used| matches!(used.role, Role::Access(other, _) if other == at));
        let (least, most) = (steps.clone().min()?, steps.max()?);
        if offset == ahead && least >= offset + size {
            let is_used_again = accessed_at(offset).map(|used| used.frequency).sum::<f32>() >= 0.99 * here.frequency;
            let leads_on = least == offset + size || accessed_at(offset + size).next().is_some();
            (leads_on && !is_used_again).then_some((var, offset + size))
        } else {
            let leads_on = most == offset || accessed_at(offset - size).next().is_some();
            (offset == ahead - size && most <= offset && leads_on).then_some((var, offset))
        }
    }
}
