//! Threads a state machine: where a loop switches on a variable that its cases set to constants, each state gets its own copy
//! of the way back to the switch, which goes straight to that state's case.

use crate::analysis::shape;
use crate::analysis::size;
use crate::context::Context;
use crate::edit::{Code, ENTRY, Labels};
use crate::flow::{Graph, Located};
use crate::ssa;
use crate::tidy::only_target;
use crate::tree::{Conversion, Exp, ExpKind, Stmt, Trees};
use crate::unit::{Label, Var};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;

/// How many of a function's switches are tried.
const MOST_TRIALS: usize = 8;

/// A block, and the state that it is entered in, if that is known.
type Node = (Label, Option<i64>);

struct Machine<'m, 'a> {
    graph: &'m Graph<'a>,
    trees: Trees<'a>,
    switch: Label,
    /// What the switch tests: the state, or an extension of it.
    tested: Exp<'a>,
    /// For each block on the way to the switch, the variable that holds the state.
    carriers: IndexVec<Label, Option<Var>>,
}

/// The function is in SSA form. Returns whether a machine was found; `clean` then removes the tests that each state decides.
pub(crate) fn thread<'a>(code: &mut Code<'a>, context: Context<'a, '_>) -> bool {
    let (trees, allowance) = (context.trees, context.budget(0, 120, 400));
    if allowance == 0 {
        return false;
    }
    let predecessors = shape::sort(&mut code.body, trees);
    let (graph, definitions) = (&code.body, code.definitions());
    let switches = graph.blocks.iter_enumerated().filter_map(|(label, block)| match block.exit.statement {
        Stmt::Switch(e, ..) => Some((label, definitions[e.as_var()?].unwrap_or(e))),
        _ => None,
    });
    let found = switches.take(MOST_TRIALS).find_map(|(switch, tested)| {
        let carriers = carriers(code, &predecessors, switch, state_in(tested)?)?;
        let machine = Machine { graph, trees, switch, tested, carriers };
        Some((machine.unfolded(allowance)?, machine.carriers))
    });
    let Some((nodes, carriers)) = found else { return false };
    let phi_counts: IndexVec<Label, usize> = graph.blocks.iter().map(|block| block.phis.len()).collect();
    ssa::dissolve(code, trees);
    let copy = |((label, state), exit): (Node, Stmt<'a>)| {
        let mut block = code.body.blocks[label].clone();
        if let (Some(var), Some(state)) = (carriers[label], state) {
            let statement = Stmt::Set(var, trees.constant(code.vars[var], state));
            block.statements.insert(phi_counts[label], Located { statement, at: block.exit.at });
        }
        block.exit.statement = exit;
        block
    };
    code.body.blocks = nodes.into_iter().map(copy).collect();
    ssa::enter(code, trees);
    true
}

fn state_in(tested: Exp) -> Option<Var> {
    match tested.kind {
        ExpKind::Convert(Conversion::SignExtend | Conversion::ZeroExtend, narrow) => narrow.as_var(),
        _ => tested.as_var(),
    }
}

/// Follows the state back from the switch, through the phis that pass it on.
fn carriers(
    code: &Code,
    predecessors: &IndexVec<Label, Labels>,
    switch: Label,
    state: Var,
) -> Option<IndexVec<Label, Option<Var>>> {
    let blocks = &code.body.blocks;
    let mut is_phi: IndexVec<Var, bool> = index_vec![false; code.vars.len()];
    blocks.iter().flat_map(|block| &block.phis).for_each(|phi| is_phi[phi.var] = true);
    let mut carriers: IndexVec<Label, Option<Var>> = index_vec![None; blocks.len()];
    let mut pending = vec![(switch, state)];
    while let Some((label, var)) = pending.pop() {
        if is_phi[var] && carriers[label].is_none() {
            carriers[label] = Some(blocks[label].may_be_copied().then_some(var)?);
            let source = |&from: &Label| Some((from, arriving(&code.body, var, from, label).as_var()?));
            pending.extend(predecessors[label].iter().filter_map(source));
        }
    }
    carriers[switch].and(Some(carriers))
}

/// What a variable of a block is on the edge into it.
enum Arrival {
    Variable(Var),
    Constant(i64),
    Other,
}

impl Arrival {
    fn as_var(&self) -> Option<Var> {
        if let Arrival::Variable(var) = *self { Some(var) } else { None }
    }
}

fn arriving(graph: &Graph, var: Var, from: Label, to: Label) -> Arrival {
    let Some(phi) = graph.blocks[to].phis.iter().find(|phi| phi.var == var) else { return Arrival::Variable(var) };
    match phi.input(from).map(|input| input.kind) {
        Some(ExpKind::Var(var)) => Arrival::Variable(var),
        Some(ExpKind::Const(value)) => Arrival::Constant(value),
        _ => Arrival::Other,
    }
}

impl<'a> Machine<'_, 'a> {
    /// The nodes that can be reached, each with its exit to the others' numbers. `None` unless the switch is decided for
    /// several states and the code grows by no more than the allowance.
    fn unfolded(&self, allowance: u32) -> Option<Vec<(Node, Stmt<'a>)>> {
        let mut room = size::of_blocks(&self.graph.blocks) + self.graph.blocks.len() as u32 + allowance;
        let mut nodes: IndexVec<Label, Node> = index_vec![(ENTRY, None)];
        let (mut numbers, mut exits) = (FxHashMap::default(), Vec::new());
        while let Some(&(label, state)) = nodes.get(Label::new(exits.len())) {
            let (block, exit) = (&self.graph.blocks[label], self.exit(label, state));
            let statements = block.statements.iter().map(|located| &located.statement).chain([&exit]);
            room = room.checked_sub(1 + statements.map(size::of_statement).sum::<u32>())?;
            exits.push(exit.map_targets(self.trees, |to| {
                let next = (to, self.state_at(label, state, to));
                *numbers.entry(next).or_insert_with(|| nodes.push(next))
            }));
        }
        let decided = nodes.iter().filter(|(label, state)| *label == self.switch && state.is_some()).count();
        (decided > 1).then(|| nodes.into_iter().zip(exits).collect())
    }

    fn exit(&self, label: Label, state: Option<i64>) -> Stmt<'a> {
        let exit = self.graph.blocks[label].exit.statement;
        let Some(state) = state.filter(|_| label == self.switch) else { return exit };
        let value = match self.tested.kind {
            ExpKind::Convert(how, narrow) => {
                self.trees.convert(how, self.tested.ty, self.trees.constant(narrow.ty, state))
            }
            _ => self.trees.constant(self.tested.ty, state),
        };
        only_target(exit.map_operands(self.trees, |_| value)).map_or(exit, Stmt::Jump)
    }

    fn state_at(&self, from: Label, state: Option<i64>, to: Label) -> Option<i64> {
        match arriving(self.graph, self.carriers[to]?, from, to) {
            Arrival::Constant(value) => Some(value),
            Arrival::Variable(var) if self.carriers[from] == Some(var) => state.or_else(|| self.case_of(from, to)),
            _ => None,
        }
    }

    /// The one state for which the switch goes this way.
    fn case_of(&self, from: Label, to: Label) -> Option<i64> {
        let Stmt::Switch(_, cases, default) = self.graph.blocks[from].exit.statement else { return None };
        let mut ways = cases.iter().filter(|case| case.target == to);
        let only = ways.next().filter(|case| case.low == case.high && ways.next().is_none())?;
        (from == self.switch && default != to).then_some(only.low)
    }
}
