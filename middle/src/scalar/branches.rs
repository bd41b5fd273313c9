//! Removes branches that the shape of the flow graph shows to be needless.

use crate::analysis::knowledge::condition;
use crate::analysis::shape;
use crate::edit::Code;
use crate::flow::Graph;
use crate::tree::{Exp, ExpKind, Relation, Stmt, Trees};
use crate::unit::Label;

/// `x >= 0 && x < n`, in either order, is one unsigned comparison if `n` is a positive constant.
pub(crate) fn join_range_tests<'a>(code: &mut Code<'a>, trees: Trees<'a>) {
    let graph = &mut code.body;
    let predecessors = shape::sort(graph, trees);
    for first in graph.blocks.indices() {
        let Stmt::Branch(_, yes, no) = graph.blocks[first].exit.statement else { continue };
        for (second, outside) in [(yes, no), (no, yes)] {
            let block = &graph.blocks[second];
            let is_bare = predecessors[second].len() == 1 && block.is_bare();
            let joined = || {
                let inside = match block.exit.statement {
                    Stmt::Branch(_, inside, other) | Stmt::Branch(_, other, inside) if other == outside => inside,
                    _ => return None,
                };
                let (a, b) =
                    (condition(graph.blocks[first].exit.statement, second)?, condition(block.exit.statement, inside)?);
                let agree = graph.blocks[outside].phis_agree(first, second);
                unsigned_test(trees, a, b).or(unsigned_test(trees, b, a)).filter(|_| agree).map(|test| (test, inside))
            };
            if let Some((test, inside)) = is_bare.then(joined).flatten() {
                graph.blocks[first].exit.statement = Stmt::Jump(second);
                graph.blocks[second].exit.statement = Stmt::Branch(test, inside, outside);
                graph.blocks[second].expected = None;
                break;
            }
        }
    }
}

type Condition<'a> = (Relation, Exp<'a>, Exp<'a>);

fn unsigned_test<'a>(trees: Trees<'a>, lower: Condition<'a>, (relation, x, limit): Condition<'a>) -> Option<Exp<'a>> {
    let is_natural = lower.0 == Relation::GeS && lower.1 == x && lower.2.as_constant() == Some(0);
    let limit = limit.as_constant().filter(|&limit| is_natural && limit > 0)?;
    matches!(relation, Relation::LtS | Relation::LeS).then(|| trees.test(relation.unsigned(), x, limit))
}

/// A branch to a place that is never reached has told all that it can by now.
pub(crate) fn drop_impossible_arms(graph: &mut Graph) {
    for label in graph.blocks.indices() {
        let is_impossible = |to: Label| graph.blocks[to].all().all(|statement| matches!(statement, Stmt::Unreachable));
        match graph.blocks[label].exit.statement {
            Stmt::Branch(_, to, other) | Stmt::Branch(_, other, to) if is_impossible(other) => {
                graph.blocks[label].exit.statement = Stmt::Jump(to);
            }
            _ => {}
        }
    }
}

/// A comparison takes its operands in the order of the one just before it, whose flags may then serve both.
pub(crate) fn align_comparisons<'a>(code: &mut Code<'a>, trees: Trees<'a>) {
    let graph = &mut code.body;
    for (label, sources) in shape::sort(graph, trees).iter_enumerated() {
        if let [before] = sources[..]
            && let Stmt::Branch(earlier, ..) = graph.blocks[before].exit.statement
            && let Stmt::Branch(test, ..) = &mut graph.blocks[label].exit.statement
            && let (ExpKind::Compare(_, a, b), ExpKind::Compare(relation, c, d)) = (earlier.kind, test.kind)
            && (a, b) == (d, c)
        {
            *test = trees.exp(test.ty, ExpKind::Compare(relation.swapped(), a, b));
        }
    }
}
