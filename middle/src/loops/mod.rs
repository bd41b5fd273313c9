//! The passes over the loops of a function in SSA form.

pub(crate) mod choices;
pub(crate) mod count;
pub(crate) mod induction;
pub(crate) mod invariants;
pub(crate) mod recursion;
pub(crate) mod rotate;
pub(crate) mod unroll;
pub(crate) mod unswitch;
pub(crate) mod widen;

use crate::analysis::frequency;
use crate::analysis::nest::{Loop, Nest};
use crate::analysis::shape::Shape;
use crate::edit::{Code, Labels};
use crate::flow::{Block, Phi};
use crate::tree::{Stmt, Trees};
use crate::unit::Label;

/// A function's loops, each with one way in and one way round.
pub(crate) struct Loops {
    pub shape: Shape,
    pub nest: Nest,
}

impl Loops {
    /// Adds blocks where they are needed, which `tidy` takes away again. Also estimates the frequencies.
    pub fn prepare<'a>(code: &mut Code<'a>, trees: Trees<'a>) -> Loops {
        let mut loops = Loops::find(code, trees);
        let count = code.body.blocks.len();
        for each in &loops.nest.loops {
            let entries: Labels =
                loops.shape.predecessors[each.header].iter().copied().filter(|&from| !each.contains(from)).collect();
            if entries.len() > 1 || !matches!(code.body.blocks[entries[0]].exit.statement, Stmt::Jump(_)) {
                funnel(code, trees, &entries, each.header);
            }
            if each.latches.len() > 1 {
                funnel(code, trees, &each.latches, each.header);
            }
        }
        if code.body.blocks.len() > count {
            loops = Loops::find(code, trees);
        }
        frequency::estimate(code, &loops.nest);
        loops
    }

    pub fn find<'a>(code: &mut Code<'a>, trees: Trees<'a>) -> Loops {
        let shape = Shape::of(&mut code.body, trees);
        Loops { nest: Nest::of(&shape), shape }
    }

    /// The block that runs just before the loop, and goes nowhere else.
    pub fn preheader(&self, of: &Loop) -> Label {
        self.shape.dominator[of.header]
    }

    /// Whether the block belongs to no inner loop, and runs at each turn that is completed.
    pub fn runs_each_turn(&self, of: &Loop, label: Label) -> bool {
        self.nest.header_around(label) == Some(of.header) && self.shape.dominates(label, of.latches[0])
    }
}

/// Leads the edges from `sources` to `to` through one new block.
fn funnel<'a>(code: &mut Code<'a>, trees: Trees<'a>, sources: &[Label], to: Label) {
    let mut block = Block::ending(Stmt::Jump(to), code.body.blocks[sources[0]].exit.at);
    let label = code.body.blocks.next_idx();
    for phi in &mut code.body.blocks[to].phis {
        let inputs: Vec<_> = phi.inputs.extract_if(.., |input| sources.binary_search(&input.0).is_ok()).collect();
        let (first, ty) = (inputs[0].1, code.vars[phi.var]);
        if inputs.iter().all(|input| input.1 == first) {
            phi.inputs.push((label, first));
        } else {
            let var = code.vars.push(ty);
            block.phis.push(Phi { var, inputs });
            phi.inputs.push((label, trees.var(ty, var)));
        }
    }
    code.body.blocks.push(block);
    sources.iter().for_each(|&from| code.body.blocks[from].retarget(trees, to, label));
}
