//! Joins a row of tests such as `c == ' ' || c == '\t' || ...` into a test of a range and one of a bit.

use crate::analysis::knowledge::condition;
use crate::analysis::shape;
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Graph;
use crate::tree::{BinaryOp, Exp, Relation, Stmt};
use crate::unit::Label;

/// Shorter rows are as cheap as what would replace them.
const FEWEST_IN_A_RANGE: usize = 3;
const FEWEST_IN_A_SET: usize = 4;

/// A block that goes to `hit` if `value` is `member`, and else to `miss`.
#[derive(Clone, Copy)]
struct Test<'a> {
    block: Label,
    value: Exp<'a>,
    member: i64,
    hit: Label,
    miss: Label,
}

/// Returns whether it joined any.
pub(crate) fn join_tests<'a>(code: &mut Code<'a>, context: Context<'a, '_>) -> bool {
    let (graph, trees, word) = (&mut code.body, context.trees, context.target.word);
    let predecessors = shape::sort(graph, trees);
    let mut has_joined = false;
    for block in graph.blocks.indices() {
        let Some(first) = test_in(graph, block) else { continue };
        let (mut row, mut low, mut high) = (vec![first], first.member, first.member);
        while let Some(next) = test_in(graph, row[row.len() - 1].miss)
            && predecessors[next.block].len() == 1
            && continues(graph, first, next)
            && high.max(next.member).abs_diff(low.min(next.member)) < word.bits().into()
            && row.iter().all(|earlier| earlier.member != next.member)
        {
            (low, high) = (low.min(next.member), high.max(next.member));
            row.push(next);
        }
        let is_range = row.len() as i64 == high - low + 1;
        if row.len() < if is_range { FEWEST_IN_A_RANGE } else { FEWEST_IN_A_SET } {
            continue;
        }
        // A set that starts near zero needs no subtraction.
        let low = if !is_range && low >= 0 && high < word.bits().into() { 0 } else { low };
        let index = trees.with_constant(BinaryOp::Sub, first.value, low);
        let set = trees.constant(word, word.wrap(row.iter().fold(0, |set, test| set | 1 << (test.member - low))));
        let bit = trees.with_constant(BinaryOp::And, trees.binary(BinaryOp::ShrU, set, index), 1);
        // Misses still leave through the last block, so that the phis beyond it stay as they are.
        let (second, last) = (row[1].block, row[row.len() - 1]);
        let inside = if is_range { first.hit } else { second };
        for (block, exit) in [
            (first.block, Stmt::Branch(trees.test(Relation::LeU, index, high - low), inside, last.block)),
            (second, Stmt::Branch(trees.test(Relation::Ne, bit, 0), first.hit, last.block)),
            (last.block, Stmt::Jump(last.miss)),
        ] {
            graph.blocks[block].exit.statement = exit;
        }
        has_joined = true;
    }
    has_joined
}

fn test_in<'a>(graph: &Graph<'a>, block: Label) -> Option<Test<'a>> {
    let exit = graph.blocks[block].exit.statement;
    let (Stmt::Branch(_, yes, no), None) = (exit, graph.blocks[block].expected) else { return None };
    [(yes, no), (no, yes)].into_iter().find_map(|(hit, miss)| match condition(exit, hit)? {
        (Relation::Eq, value, member) => Some(Test { block, value, member: member.as_constant()?, hit, miss }),
        _ => None,
    })
}

/// Whether nothing but the member tells `next` from `first`.
fn continues<'a>(graph: &Graph<'a>, first: Test<'a>, next: Test<'a>) -> bool {
    (next.value, next.hit) == (first.value, first.hit)
        && graph.blocks[next.block].is_bare()
        && graph.blocks[first.hit].phis_agree(first.block, next.block)
}
