//! Moves a computation down to where it is used, if that place runs less often.

use crate::analysis::frequency;
use crate::edit::Code;
use crate::flow::{Graph, Located};
use crate::loops::Loops;
use crate::tree::{Exp, Stmt, Trees};
use crate::unit::{Label, Var};
use index_vec::{IndexVec, index_vec};

/// How many blocks a load may move through.
const FARTHEST_LOAD: usize = 8;

/// For each variable, the lowest block that dominates the uses seen so far.
struct Users<'l> {
    loops: &'l Loops,
    common: IndexVec<Var, Option<Label>>,
}

impl Users<'_> {
    fn add(&mut self, var: Var, label: Label) {
        let shape = &self.loops.shape;
        let above = |earlier: Label| shape.dominators(earlier).find(|&above| shape.dominates(above, label));
        self.common[var] = self.common[var].map_or(Some(label), above);
    }
}

pub(crate) fn sink<'a>(code: &mut Code<'a>, trees: Trees<'a>) {
    // What a loop computes only for a phi after it needs a block on the way out.
    let nest = Loops::find(code, trees).nest;
    for (from, to) in nest.loops.iter().flat_map(|each| each.exits(&code.body)).collect::<Vec<_>>() {
        if code.body.blocks[to].phis.iter().any(|phi| phi.input(from).is_some()) {
            code.body.split_edge(trees, from, to);
        }
    }
    let loops = Loops::find(code, trees);
    frequency::estimate(code, &loops.nest);
    let graph = &mut code.body;
    let mut users = Users { loops: &loops, common: index_vec![None; code.vars.len()] };
    for phi in graph.blocks.iter().flat_map(|block| &block.phis) {
        phi.inputs.iter().for_each(|&(from, input)| input.vars(|var| users.add(var, from)));
    }
    // Backwards, so that a value's users have found their places before it.
    for label in graph.blocks.indices().rev() {
        graph.blocks[label].exit.statement.uses(|var| users.add(var, label));
        let (mut staying, mut precedes_write) = (Vec::new(), false);
        for located in std::mem::take(&mut graph.blocks[label].statements).into_iter().rev() {
            let below = match located.statement {
                Stmt::Set(var, e) if !(e.is_volatile() || precedes_write && e.reads_memory()) => {
                    users.common[var].filter(|&below| may_sink(graph, &loops, e, label, below))
                }
                _ => None,
            };
            precedes_write |= may_write(&located);
            located.statement.uses(|var| users.add(var, below.unwrap_or(label)));
            match below {
                Some(below) => graph.blocks[below].statements.insert(0, located),
                None => staying.push(located),
            }
        }
        staying.reverse();
        graph.blocks[label].statements = staying;
    }
}

fn may_write(located: &Located) -> bool {
    !matches!(located.statement, Stmt::Set(..) | Stmt::Discard(_))
}

fn may_sink(graph: &Graph, loops: &Loops, e: Exp, from: Label, to: Label) -> bool {
    if graph.blocks[to].frequency > 0.8 * graph.blocks[from].frequency
        || loops.nest.around(to).is_some_and(|around| !around.contains(from))
    {
        return false;
    }
    let way = || loops.shape.dominators(to).take_while(|&label| label != from);
    let is_straight = way().take(FARTHEST_LOAD + 1).count() <= FARTHEST_LOAD
        && way().all(|label| {
            loops.shape.predecessors[label].len() == 1
                && (label == to || !graph.blocks[label].statements.iter().any(may_write))
        });
    // One operand takes the result's register on the way. Two need another, which a long way may not have.
    let mut operands = 0;
    e.vars(|_| operands += 1);
    is_straight
        || !e.reads_memory() && (operands <= 1 || loops.nest.header_around(to) != loops.nest.header_around(from))
}
