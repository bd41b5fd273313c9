//! Gives each unrelated use of a variable a variable of its own. An interpreter's `a` may hold a jump's target in one
//! case and a sum in the next, and only the first is worth keeping known.

use crate::analysis::{liveness, shape};
use crate::edit::Code;
use crate::tree::Trees;
use crate::unit::{Label, Var};
use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

/// Each stretch of a variable's life in one block is a strand. Those that meet are joined.
struct Strands {
    originals: IndexVec<Var, Var>,
    parents: IndexVec<Var, Var>,
}

impl Strands {
    fn add(&mut self, original: Var) -> Var {
        self.originals.push(original);
        self.parents.push(self.parents.next_idx())
    }

    fn root(&mut self, mut strand: Var) -> Var {
        while self.parents[strand] != strand {
            self.parents[strand] = self.parents[self.parents[strand]];
            strand = self.parents[strand];
        }
        strand
    }
}

/// Returns the variable that each new one comes from.
pub(super) fn split<'a>(code: &mut Code<'a>, trees: Trees<'a>) -> IndexVec<Var, Var> {
    let predecessors = shape::sort(&mut code.body, trees);
    let mut strands = Strands { originals: code.vars.indices().collect(), parents: code.vars.indices().collect() };
    let mut first_strands = |live: &Vec<Var>| live.iter().map(|&var| (var, strands.add(var))).collect();
    let firsts: IndexVec<Label, FxHashMap<Var, Var>> =
        liveness::live_in(code, &predecessors).iter().map(&mut first_strands).collect();
    for (block, first) in code.body.blocks.iter_mut().zip(&firsts) {
        let mut current = first.clone();
        for statement in block.all_mut() {
            let renamed = statement.substitute(trees, |node| Some(trees.var(node.ty, *current.get(&node.as_var()?)?)));
            *statement = renamed.map_definitions(trees, |var| *current.entry(var).insert_entry(strands.add(var)).get());
        }
        for (var, &next) in block.successors().into_iter().flat_map(|target| &firsts[target]) {
            let (last, next) = (strands.root(*current.get(var).unwrap_or(var)), strands.root(next));
            strands.parents[next] = last;
        }
    }
    code.vars = strands.originals.iter().map(|&original| code.vars[original]).collect();
    // The new numbers are given in the order in which the roots first come up.
    let (mut seen, mut originals) = (FxHashSet::default(), IndexVec::new());
    code.rename_vars(trees, |strand| {
        let root = strands.root(strand);
        originals.extend(seen.insert(root).then_some(strands.originals[root]));
        root
    });
    originals
}
