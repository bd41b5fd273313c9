//! The end of a block: its test, what its edges bring to phis, and where they lead on to.

use super::Walk;
use crate::scalar::thread::Shortcut;
use crate::tidy::only_target;
use crate::tree::{Exp, ExpKind, ExpNode, Relation, Stmt, Ty};
use crate::unit::{Label, Var};

/// The most statements that are looked through to foresee a block's branch.
const FORESIGHT: usize = 8;

impl<'a> Walk<'_, 'a, '_> {
    pub(super) fn exit(&mut self, exit: Stmt<'a>) -> Stmt<'a> {
        let exit = match exit {
            Stmt::Branch(test, yes, no) => Stmt::Branch(self.test(test), yes, no),
            _ => exit.map_operands(self.trees, |operand| self.operand(operand)),
        };
        only_target(exit).map_or(exit, Stmt::Jump)
    }

    /// A constant, or a comparison of two integer leaves. It stays in its branch, since a truth value is dear to keep.
    fn test(&mut self, e: Exp<'a>) -> Exp<'a> {
        let value = self.expanded(e);
        let test = self.is_not_zero(value);
        match test.kind {
            ExpKind::Compare(_, left, _) if !left.ty.is_float() => {
                let kind = test.kind.map(|child| self.named(child, None));
                self.trees.exp(Ty::I8, kind.map(|child| self.atom(child)))
            }
            _ => {
                let truth = self.named(test, None);
                self.trees.test(Relation::Ne, self.atom(truth), 0)
            }
        }
    }

    fn is_not_zero(&self, e: Exp<'a>) -> Exp<'a> {
        let test = ExpKind::Compare(Relation::Ne, e, self.trees.constant(e.ty, 0));
        self.known.simplifier(self.phase).simplified(ExpNode::new(Ty::I8, test))
    }

    pub(super) fn edge(&mut self, exit: Stmt<'a>, to: Label) {
        self.arrivals[to].push(self.label);
        let mut arriving = Vec::with_capacity(self.code.body.blocks[to].phis.len());
        for index in 0..self.code.body.blocks[to].phis.len() {
            let phi = &self.code.body.blocks[to].phis[index];
            let Some(position) = phi.inputs.iter().position(|input| input.0 == self.label) else { continue };
            let (var, input) = (phi.var, phi.inputs[position].1);
            // A variable that a branch has shown to be constant stays: it needs no copy on this edge.
            let value =
                input.as_var().map(|var| self.values[var].unwrap_or(input)).unwrap_or_else(|| self.expanded(input));
            let value = self.named(value, None);
            self.code.body.blocks[to].phis[index].inputs[position].1 = self.atom(value);
            arriving.push((var, value));
        }
        if self.shape.predecessors[to].len() == 1 && arriving.is_empty() {
            return;
        }
        let mark = self.known.mark();
        self.known.follow(exit, to);
        for &(var, value) in &arriving {
            let facts = self.known.facts(value);
            let (all, only) = self.incoming.entry(var).or_insert((facts, Some(value)));
            (*all, *only) = (all.join(facts), only.filter(|only| only.leaf() == value.leaf()));
        }
        self.shortcuts.extend(self.foresee(to, arriving));
        self.known.forget(mark);
    }

    /// Runs through a small join with the values that it gets from this block, to see where it will go.
    fn foresee(&self, via: Label, mut values: Vec<(Var, Exp<'a>)>) -> Option<Shortcut> {
        let (block, sources) = (&self.code.body.blocks[via], &self.shape.predecessors[via]);
        let is_plain_join = sources.len() > 1 && sources.last().is_some_and(|&last| last < via);
        let (Stmt::Branch(tested, ..) | Stmt::Switch(tested, ..)) = block.exit.statement else { return None };
        if !is_plain_join || block.statements.len() > FORESIGHT {
            return None;
        }
        let has_comparison = values.iter().any(|(var, value)| {
            matches!(value.kind, ExpKind::Compare(..)) && tested.any(|node| node.as_var() == Some(*var))
        });
        for located in &block.statements {
            if let Stmt::Set(var, e) = located.statement {
                values.extend(self.preview(e, &values).map(|value| (var, value)));
            }
        }
        let tested = self.preview(tested, &values)?;
        let to = only_target(block.exit.statement.map_operands(self.trees, |_| tested));
        // A second way round a loop would hide how the loop counts.
        let is_wanted = to.map_or(has_comparison && block.successors().iter().all(|&to| to > via), |to| to > via);
        is_wanted.then_some(Shortcut { from: self.label, via, to })
    }

    fn preview(&self, e: Exp<'a>, values: &[(Var, Exp<'a>)]) -> Option<Exp<'a>> {
        let mut is_known = true;
        let kind = e.kind.map(|child| {
            self.preview(child, values).unwrap_or_else(|| {
                is_known = false;
                child
            })
        });
        match e.kind {
            ExpKind::Var(var) => {
                Some(values.iter().find(|pair| pair.0 == var).map(|pair| pair.1).or(self.value_of(var)).unwrap_or(e))
            }
            ExpKind::Load(..) => None,
            _ => is_known.then(|| self.known.simplifier(self.phase).simplified(ExpNode::new(e.ty, kind))),
        }
    }
}
