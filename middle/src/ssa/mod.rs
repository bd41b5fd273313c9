//! Static single assignment form: the way in, and two ways out.
//!
//! A pass that copies or adds blocks first calls `dissolve`, and need not care for phis. `enter` then puts them back.

mod coalesce;
mod construct;
mod slots;

pub(crate) use coalesce::leave;
pub(crate) use construct::enter;
pub(crate) use slots::{drop_unused_slots, promote_slots, promoted_slots};

use crate::edit::Code;
use crate::tree::{Stmt, Trees};

/// Turns each phi into copies through a variable of its own, which is right on any edge.
pub(crate) fn dissolve<'a>(code: &mut Code<'a>, trees: Trees<'a>) {
    for label in code.body.blocks.indices() {
        let mut arrivals = Vec::new();
        for phi in std::mem::take(&mut code.body.blocks[label].phis) {
            let ty = code.vars[phi.var];
            let carrier = code.vars.push(ty);
            phi.inputs.iter().for_each(|&(from, input)| code.body.blocks[from].push(Stmt::Set(carrier, input)));
            arrivals.push(Stmt::Set(phi.var, trees.var(ty, carrier)));
        }
        if !arrivals.is_empty() {
            code.body.blocks[label].prepend(arrivals);
        }
    }
}
