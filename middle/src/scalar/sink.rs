//! Moves a computation down to the one block that uses it, if that runs less often.

use crate::analysis::frequency;
use crate::analysis::nest::Nest;
use crate::analysis::shape::Shape;
use crate::edit::Code;
use crate::tree::{Stmt, Trees};
use crate::unit::{Label, Var};
use index_vec::{IndexVec, index_vec};

#[derive(Clone, Copy, PartialEq)]
enum Users {
    None,
    In(Label),
    Many,
}

impl Users {
    fn add(&mut self, label: Label) {
        *self = if *self == Users::None || *self == Users::In(label) { Users::In(label) } else { Users::Many };
    }
}

pub(crate) fn sink<'a>(code: &mut Code<'a>, trees: Trees<'a>) {
    let nest = Nest::of(&Shape::of(&mut code.body, trees));
    frequency::estimate(&mut code.body, &nest);
    let mut users: IndexVec<Var, Users> = index_vec![Users::None; code.vars.len()];
    for phi in code.body.blocks.iter().flat_map(|block| &block.phis) {
        phi.inputs.iter().for_each(|&(from, input)| input.vars(|var| users[var].add(from)));
    }
    // Backwards, so that a value's users have found their places before it.
    for label in code.body.blocks.indices().rev() {
        code.body.blocks[label].exit.statement.uses(|var| users[var].add(label));
        let mut staying = Vec::new();
        for located in std::mem::take(&mut code.body.blocks[label].statements).into_iter().rev() {
            let mut place = label;
            if let Stmt::Set(var, e) = located.statement
                && let Users::In(below) = users[var]
                && code.body.blocks[below].frequency < 0.8 * code.body.blocks[label].frequency
                && nest.around(below).is_none_or(|around| around.contains(label))
                && !e.reads_memory()
            {
                // One operand takes the result's register on the way. Two would need another.
                let mut operands = 0;
                e.vars(|_| operands += 1);
                if operands <= 1 || nest.header_around(below) != nest.header_around(label) {
                    place = below;
                }
            }
            located.statement.uses(|var| users[var].add(place));
            if place == label { staying.push(located) } else { code.body.blocks[place].statements.insert(0, located) }
        }
        staying.reverse();
        code.body.blocks[label].statements = staying;
    }
}
