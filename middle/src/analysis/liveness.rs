//! Where a variable is live, in a graph without phis. Each is traced by itself, back from its uses.

use crate::edit::{Code, ENTRY, Labels};
use crate::unit::{Label, Var};
use index_vec::{IndexVec, index_vec};

#[derive(Clone, Default)]
pub(crate) struct Occurrences {
    /// A block appears once for each definition in it.
    pub definitions: Labels,
    /// The blocks that read the variable before they set it.
    pub exposed_uses: Labels,
}

/// The graph has no phis.
pub(crate) fn occurrences(code: &Code) -> IndexVec<Var, Occurrences> {
    let mut all: IndexVec<Var, Occurrences> = index_vec![Occurrences::default(); code.vars.len()];
    code.parameter_vars().for_each(|var| all[var].definitions.push(ENTRY));
    for (label, block) in code.body.blocks.iter_enumerated() {
        for statement in block.all() {
            statement.uses(|var| {
                let Occurrences { definitions, exposed_uses } = &mut all[var];
                if definitions.last() != Some(&label) && exposed_uses.last() != Some(&label) {
                    exposed_uses.push(label);
                }
            });
            statement.definitions(|var| all[var].definitions.push(label));
        }
    }
    all
}

/// Finds the blocks at whose start one variable after another is live.
pub(crate) struct Liveness<'s> {
    predecessors: &'s IndexVec<Label, Labels>,
    defined: IndexVec<Label, u32>,
    live: IndexVec<Label, u32>,
    /// The number of the latest trace, which it has left in the blocks that it marked.
    trace: u32,
}

impl<'s> Liveness<'s> {
    pub fn new(predecessors: &'s IndexVec<Label, Labels>) -> Self {
        let unmarked = index_vec![0; predecessors.len()];
        Liveness { predecessors, defined: unmarked.clone(), live: unmarked, trace: 0 }
    }

    /// Calls `live_out` on each block at whose end the variable is live, perhaps more than once.
    pub fn trace(&mut self, variable: &Occurrences, mut live_out: impl FnMut(Label)) {
        self.trace += 1;
        variable.definitions.iter().for_each(|&label| self.defined[label] = self.trace);
        let mut pending = variable.exposed_uses.clone();
        while let Some(label) = pending.pop() {
            if std::mem::replace(&mut self.live[label], self.trace) != self.trace {
                for &from in &self.predecessors[label] {
                    live_out(from);
                    if self.defined[from] != self.trace {
                        pending.push(from);
                    }
                }
            }
        }
    }

    /// Whether the variable that was traced last is live at the start of the block.
    pub fn is_live(&self, label: Label) -> bool {
        self.live[label] == self.trace
    }
}

/// The variables that are live at the start of each block, in order.
pub(crate) fn live_in(code: &Code, predecessors: &IndexVec<Label, Labels>) -> IndexVec<Label, Vec<Var>> {
    let mut live_in: IndexVec<Label, Vec<Var>> = index_vec![Vec::new(); code.body.blocks.len()];
    let mut liveness = Liveness::new(predecessors);
    for (var, found) in occurrences(code).iter_enumerated() {
        let mut candidates = found.exposed_uses.clone();
        liveness.trace(found, |label| candidates.push(label));
        for label in candidates.into_iter().filter(|&label| liveness.is_live(label)) {
            if live_in[label].last() != Some(&var) {
                live_in[label].push(var);
            }
        }
    }
    live_in
}
