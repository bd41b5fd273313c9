//! Lowers each `Switch` to comparisons, with jump tables where the cases are dense.

use super::builder::Builder;
use crate::context::Context;
use crate::edit::Code;
use crate::tree::{BinaryOp, Case, Exp, Relation, Stmt, Trees, Ty};
use crate::unit::Label;

/// A table costs about as much time as three comparisons.
const FEWEST_CASES_IN_A_TABLE: usize = 5;
/// Up to this many cases are tried one after the other.
const LONGEST_CHAIN: usize = 3;

/// The graph is not in SSA form.
pub(crate) fn lower<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    for label in code.body.blocks.indices() {
        if let Stmt::Switch(e, cases, default) = code.body.blocks[label].exit.statement {
            let mut builder = Builder::reopen(code, context.trees, label);
            let value = builder.computed(e);
            let cases = merged(e.ty, cases, default);
            // An entry of a table takes a third of the room of a comparison and its branch.
            let sparsest = if context.wants_speed() { 8 } else { 3 };
            let mut search =
                Search { builder, trees: context.trees, value, default, sparsest, index: context.target.fast };
            let clusters = search.clusters(&cases);
            search.among(&clusters, e.ty.lowest(), e.ty.highest());
        }
    }
}

/// The cases in signed order, with neighbours that go to one place joined.
fn merged(ty: Ty, cases: &[Case], default: Label) -> Vec<Case> {
    let mut sorted = Vec::new();
    for &case in cases.iter().filter(|case| case.target != default) {
        if case.low <= case.high {
            sorted.push(case);
        } else {
            sorted.extend([Case { high: ty.highest(), ..case }, Case { low: ty.lowest(), ..case }]);
        }
    }
    sorted.sort_unstable_by_key(|case| case.low);
    sorted.dedup_by(|next, last| {
        let joins = next.target == last.target && last.high.checked_add(1) == Some(next.low);
        if joins {
            last.high = next.high;
        }
        joins
    });
    sorted
}

fn bounds(cluster: &[Case]) -> (i64, i64) {
    (cluster[0].low, cluster[cluster.len() - 1].high)
}

struct Search<'a, 'c> {
    builder: Builder<'a, 'c>,
    trees: Trees<'a>,
    value: Exp<'a>,
    default: Label,
    /// The most entries that a table may have for each case.
    sparsest: u64,
    index: Ty,
}

impl<'a> Search<'a, '_> {
    /// Cuts the cases into single ones, and runs that fill a table.
    fn clusters<'s>(&self, mut cases: &'s [Case]) -> Vec<&'s [Case]> {
        let mut clusters = Vec::new();
        while let Some(first) = cases.first() {
            let span = |count: usize| cases[count - 1].high.abs_diff(first.low);
            let within_reach = cases.partition_point(|case| case.high.abs_diff(first.low) < 4096);
            let mut counts = (FEWEST_CASES_IN_A_TABLE..=within_reach).rev();
            let count = counts.find(|&count| span(count) < self.sparsest * count as u64).unwrap_or(1);
            clusters.push(&cases[..count]);
            cases = &cases[count..];
        }
        clusters
    }

    /// The value is known to lie between `least` and `most`.
    fn among(&mut self, clusters: &[&[Case]], least: i64, most: i64) {
        if clusters.len() > LONGEST_CHAIN {
            let (lower, upper) = clusters.split_at(clusters.len() / 2);
            let (pivot, below, above) = (upper[0][0].low, self.builder.new_block(), self.builder.new_block());
            self.builder.statement(Stmt::Branch(self.trees.test(Relation::LtS, self.value, pivot), below, above));
            self.builder.start(below);
            self.among(lower, least, pivot - 1);
            self.builder.start(above);
            return self.among(upper, pivot, most);
        }
        let mut largest_first = clusters.to_vec();
        largest_first.sort_by_key(|cluster| std::cmp::Reverse(cluster.len()));
        for cluster in largest_first {
            let next = self.builder.new_block();
            match *cluster {
                [case] => self.builder.statement(Stmt::Branch(self.is_in(case, least, most), case.target, next)),
                _ => self.table(cluster, next, clusters.len() == 1),
            }
            self.builder.start(next);
        }
        self.builder.statement(Stmt::Jump(self.default));
    }

    fn is_in(&self, Case { low, high, .. }: Case, least: i64, most: i64) -> Exp<'a> {
        match (low == least, high == most) {
            (true, true) => self.trees.constant(Ty::I8, 1),
            _ if low == high => self.trees.test(Relation::Eq, self.value, low),
            (true, false) => self.trees.test(Relation::LeS, self.value, high),
            (false, true) => self.trees.test(Relation::GeS, self.value, low),
            (false, false) => self.trees.test(Relation::LeU, self.distance_from(low), high.wrapping_sub(low)),
        }
    }

    fn distance_from(&self, low: i64) -> Exp<'a> {
        self.trees.with_constant(BinaryOp::Sub, self.value, low)
    }

    fn table(&mut self, cluster: &[Case], otherwise: Label, is_alone: bool) {
        let (low, high) = bounds(cluster);
        // A few more entries cost less than a subtraction.
        let low = if (0..=3).contains(&low) && is_alone { 0 } else { low };
        let mut targets = vec![self.default; (high - low) as usize + 1];
        for case in cluster {
            targets[(case.low - low) as usize..=(case.high - low) as usize].fill(case.target);
        }
        let (index, inside) = (self.builder.computed(self.distance_from(low)), self.builder.new_block());
        self.builder.statement(Stmt::Branch(self.trees.test(Relation::LeU, index, high - low), inside, otherwise));
        self.builder.start(inside);
        self.builder.statement(Stmt::JumpTable(self.trees.resize(index, self.index), self.trees.list(&targets)));
    }
}
