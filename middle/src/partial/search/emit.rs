//! Builds the residual function's body from the versions that the last search found.

use super::Search;
use crate::Pos;
use crate::edit::ENTRY;
use crate::flow::{Block, Graph, Located};
use crate::partial::cells::{self, Fallback};
use crate::partial::state::{Location, State};
use crate::partial::walk::Stretch;
use crate::tree::{Exp, ExpKind, ExpNode, Relation, Stmt, Trees, Ty};
use crate::unit::{Label, Name};
use index_vec::IndexVec;
use std::collections::BTreeSet;

impl Search<'_, '_> {
    /// `None` if a computed jump stays unknown.
    pub(super) fn emit(&mut self) -> Option<()> {
        let (trees, unreached) = (self.frames.context.trees, Block::ending(Stmt::Unreachable, Pos::default()));
        let mut graph = Graph { blocks: self.versions.iter().map(|_| unreached.clone()).collect() };
        let (mut pending, mut seen, mut fallback) = (vec![ENTRY], BTreeSet::from([ENTRY]), Fallback::default());
        (self.usage, self.frames.recurring) = Default::default();
        while let Some(number) = pending.pop() {
            let Stretch { mut block, ways, names, .. } = self.walk(trees, number);
            let (is_general, at, mut edges) =
                (self.versions[number].state.is_general, block.exit.at, IndexVec::<Label, Label>::new());
            for (point, state) in ways {
                let mut next = *self.numbers.get(&(point, state.is_general, self.control.key(&state)))?;
                pending.extend(seen.insert(next).then_some(next));
                let (forgotten, is_wrong_guess) =
                    (forgotten(&state, &self.versions[next].state, trees), state.is_general);
                if is_wrong_guess && !is_general {
                    let door = || graph.blocks.push(Block::ending(Stmt::Jump(next), at));
                    next = *fallback.doors.entry(next).or_insert_with(door);
                }
                let is_data = |e: Exp| matches!(e.kind, ExpKind::Global(name, _) if self.frames.data.contains(&name));
                forgotten
                    .iter()
                    .for_each(|set| set.operands(|e| self.usage[0].reads_data |= is_data(e) && !is_wrong_guess));
                let statements = forgotten.into_iter().map(|statement| Located { statement, at }).collect();
                edges.push(graph.blocks.push(Block { statements, ..Block::ending(Stmt::Jump(next), at) }));
            }
            block.exit.statement = block.exit.statement.map_targets(trees, |way| edges[way]);
            if let Stmt::JumpTo(address, targets) = block.exit.statement {
                // This is far slower than the general function, so it may only follow a wrong guess.
                is_general.then_some(())?;
                let computed = self.frames.code.vars.push(address.ty);
                block.push(Stmt::Set(computed, address));
                let address = trees.var(address.ty, computed);
                block.exit.statement = Stmt::Jump(comparisons(&mut graph, address, &names, targets, at, trees));
            }
            fallback.blocks.extend(is_general.then_some(number));
            graph.blocks[number] = block;
        }
        let [usage, _] = &self.usage;
        self.cause.iter_mut().for_each(|cause| cause.hides_data &= usage.reads_data);
        self.frames.code.body = graph;
        cells::make_variables(&mut self.frames.code, usage, &fallback, self.frames.context);
        Some(())
    }
}

/// What the next version does not know must now be in its variable.
fn forgotten<'a>(state: &State, next: &State, trees: Trees<'a>) -> Vec<Stmt<'a>> {
    let sets = state.facts.iter().filter_map(|(location, fact)| match *location {
        Location::Var(var) if !next.facts.contains_key(location) => Some(Stmt::Set(var, fact.known.to_exp(trees)?)),
        _ => None,
    });
    sets.collect()
}

/// The addresses of labels lie in the general function, so a computed jump compares with each. Returns the first block.
fn comparisons<'a>(
    graph: &mut Graph<'a>,
    address: Exp<'a>,
    names: &[Name],
    targets: &[Label],
    at: Pos,
    trees: Trees<'a>,
) -> Label {
    let none = graph.blocks.push(Block::ending(Stmt::Unreachable, at));
    names.iter().zip(targets).fold(none, |others, (&name, &target)| {
        let label = trees.exp(address.ty, ExpKind::Global(name, 0));
        let test = trees.node(ExpNode::new(Ty::I8, ExpKind::Compare(Relation::Eq, address, label)));
        graph.blocks.push(Block::ending(Stmt::Branch(test, target, others), at))
    })
}
