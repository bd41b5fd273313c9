//! The order in which functions are compiled: callees first, so that a caller knows which registers they change.

use super::signatures::calls;
use cc68k_middle::flow::Graph;
use cc68k_middle::unit::Function;
use rustc_hash::FxHashMap;

/// Groups of functions, by index. The members of a group need nothing from each other, or call in circles.
pub(crate) struct Schedule {
    pub groups: Vec<Vec<usize>>,
    /// For each function, whether all its callers come in later groups.
    pub precedes_callers: Vec<bool>,
}

impl Schedule {
    pub fn unordered(functions: usize) -> Schedule {
        Schedule { groups: vec![(0..functions).collect()], precedes_callers: vec![false; functions] }
    }

    pub fn new(functions: &[&Function<Graph>]) -> Schedule {
        let indices: FxHashMap<_, _> =
            functions.iter().enumerate().map(|(index, it)| (it.symbol.name, index)).collect();
        let callees =
            |function: &&Function<Graph>| calls(function).filter_map(|(name, _)| indices.get(&name).copied()).collect();
        let callees: Vec<Vec<usize>> = functions.iter().map(callees).collect();
        // A function's height exceeds its callees', but for those that the search is still inside.
        let (mut heights, mut seen) = (vec![0; functions.len()], vec![false; functions.len()]);
        let mut work: Vec<_> = (0..functions.len()).map(|index| (index, false)).collect();
        while let Some((index, is_finished)) = work.pop() {
            if is_finished {
                heights[index] = 1 + callees[index].iter().map(|&callee| heights[callee]).max().unwrap_or(0);
            } else if !std::mem::replace(&mut seen[index], true) {
                work.push((index, true));
                work.extend(callees[index].iter().map(|&callee| (callee, false)));
            }
        }
        let mut groups = vec![Vec::new(); heights.iter().copied().max().unwrap_or(0)];
        let mut precedes_callers = vec![true; functions.len()];
        for (index, &height) in heights.iter().enumerate() {
            groups[height - 1].push(index);
            callees[index].iter().for_each(|&callee| precedes_callers[callee] &= heights[callee] < height);
        }
        Schedule { groups, precedes_callers }
    }
}
