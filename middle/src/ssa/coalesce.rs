//! Leaves SSA form. Phis become copies, and variables that a copy joins share a name unless they interfere, the busiest
//! copies first (after Chaitin).

use crate::analysis::frequency;
use crate::analysis::liveness::{Liveness, occurrences};
use crate::analysis::nest::Nest;
use crate::analysis::shape::Shape;
use crate::edit::{Code, ENTRY};
use crate::tree::{Exp, Stmt, Trees};
use crate::unit::{Label, Var};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

pub(crate) fn leave<'a>(code: &mut Code<'a>, trees: Trees<'a>) {
    replace_phis(code, trees);
    let shape = Shape::of(&mut code.body, trees);
    frequency::estimate(code, &Nest::of(&shape));
    let mut wishes = wishes(code);
    let mut is_wished: IndexVec<Var, bool> = index_vec![false; code.vars.len()];
    wishes.iter().for_each(|&(_, a, b)| (is_wished[a], is_wished[b]) = (true, true));
    let mut classes =
        Classes { parent: code.vars.indices().collect(), enemies: interference(code, &shape, &is_wished) };
    wishes.sort_by(|a, b| b.0.total_cmp(&a.0));
    wishes.into_iter().for_each(|(_, a, b)| classes.unite(a, b));
    code.rename_vars(trees, |var| classes.find(var));
    for block in &mut code.body.blocks {
        block.statements.retain(|located| !matches!(located.statement, Stmt::Set(var, e) if e.as_var() == Some(var)));
    }
}

fn replace_phis<'a>(code: &mut Code<'a>, trees: Trees<'a>) {
    for label in code.body.blocks.indices() {
        let mut phis = std::mem::take(&mut code.body.blocks[label].phis);
        phis.iter_mut().for_each(|phi| phi.inputs.sort_unstable_by_key(|input| input.0));
        let sources = phis.first().map_or(0, |phi| phi.inputs.len());
        for index in 0..sources {
            let from = phis[0].inputs[index].0;
            let is_alone = matches!(code.body.blocks[from].exit.statement, Stmt::Jump(_));
            let edge = if is_alone { from } else { code.body.split_edge(trees, from, label) };
            copy_at_once(code, trees, edge, phis.iter().map(|phi| (phi.var, phi.inputs[index].1)).collect());
        }
    }
}

/// Orders the copies so that none overwrites what another has yet to read.
fn copy_at_once<'a>(code: &mut Code<'a>, trees: Trees<'a>, label: Label, mut copies: Vec<(Var, Exp<'a>)>) {
    copies.retain(|&(var, value)| value.as_var() != Some(var));
    // Constants go last, where they keep nothing else from sharing their variable's name.
    copies.sort_by_key(|copy| copy.1.as_var().is_none());
    while let Some(&(first, _)) = copies.first() {
        let is_read = |var: Var| copies.iter().any(|copy| copy.1.as_var() == Some(var));
        if let Some(index) = copies.iter().position(|copy| !is_read(copy.0)) {
            let (var, value) = copies.remove(index);
            code.body.blocks[label].push(Stmt::Set(var, value));
        } else {
            let ty = code.vars[first];
            let saved = code.vars.push(ty);
            code.body.blocks[label].push(Stmt::Set(saved, trees.var(ty, first)));
            copies
                .iter_mut()
                .filter(|copy| copy.1.as_var() == Some(first))
                .for_each(|copy| copy.1 = trees.var(ty, saved));
        }
    }
}

/// The pairs that had better share a name: those of a copy, and after them those of a step by a constant.
fn wishes(code: &Code) -> Vec<(f32, Var, Var)> {
    let (mut wishes, uses) = (Vec::new(), code.use_counts());
    for block in &code.body.blocks {
        for statement in block.all() {
            if let Stmt::Set(var, e) = *statement
                && let Some((source, step)) = e.var_and_offset()
                && (step == 0 || uses[source] > 1)
            {
                wishes.push((if step == 0 { block.frequency } else { block.frequency * 1e-3 }, var, source));
            }
        }
    }
    wishes
}

fn interference(code: &Code, shape: &Shape, is_wished: &IndexVec<Var, bool>) -> IndexVec<Var, FxHashSet<Var>> {
    let mut live_out: IndexVec<Label, Vec<Var>> = index_vec![Vec::new(); code.body.blocks.len()];
    let mut liveness = Liveness::new(&shape.predecessors);
    for (var, found) in occurrences(code).iter_enumerated().filter(|&(var, _)| is_wished[var]) {
        liveness.trace(found, |label| add(&mut live_out[label], var));
    }
    let mut enemies: IndexVec<Var, FxHashSet<Var>> = index_vec![FxHashSet::default(); code.vars.len()];
    let mut clash = |var: Var, live: &[Var], source: Option<Var>| {
        for &other in live.iter().filter(|&&other| other != var && Some(other) != source) {
            enemies[var].insert(other);
            enemies[other].insert(var);
        }
    };
    for (label, mut live) in live_out.into_iter_enumerated() {
        for statement in code.body.blocks[label].all().rev() {
            let source = if let Stmt::Set(_, e) = statement { e.as_var() } else { None };
            statement.definitions(|var| live.extend(Some(var).filter(|&var| is_wished[var])));
            statement.definitions(|var| {
                if is_wished[var] {
                    clash(var, &live, source);
                    live.retain(|&other| other != var);
                }
            });
            statement.uses(|var| {
                if is_wished[var] && !live.contains(&var) {
                    live.push(var);
                }
            });
        }
        if label == ENTRY {
            live.extend(code.parameter_vars());
            code.parameter_vars().for_each(|var| clash(var, &live, None));
        }
    }
    enemies
}

fn add(live: &mut Vec<Var>, var: Var) {
    if live.last() != Some(&var) {
        live.push(var);
    }
}

struct Classes {
    parent: IndexVec<Var, Var>,
    /// For the variable that stands for a class, those that interfere with any of its members.
    enemies: IndexVec<Var, FxHashSet<Var>>,
}

impl Classes {
    fn find(&self, mut var: Var) -> Var {
        while self.parent[var] != var {
            var = self.parent[var];
        }
        var
    }

    fn unite(&mut self, a: Var, b: Var) {
        let (a, b) = (self.find(a), self.find(b));
        if a == b || self.enemies[a].contains(&b) {
            return;
        }
        let (kept, gone) = if (self.enemies[a].len(), b) >= (self.enemies[b].len(), a) { (a, b) } else { (b, a) };
        self.parent[gone] = kept;
        for enemy in std::mem::take(&mut self.enemies[gone]) {
            self.enemies[enemy].remove(&gone);
            self.enemies[enemy].insert(kept);
            self.enemies[kept].insert(enemy);
        }
    }
}
