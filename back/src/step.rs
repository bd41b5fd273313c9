//! Steps. `spec/steps.ag` defines them; this file finds their operands.

use cc68k_middle::tree::{Exp, ExpKind, Trees};
use cc68k_middle::unit::{Label, Var};

mod generated {
    include!(concat!(env!("OUT_DIR"), "/steps.rs"));
}
pub use generated::*;

impl<'a> Step<'a> {
    /// The trees that it evaluates. A variable that is only assigned is not among them.
    pub fn trees(&self, mut visit: impl FnMut(Exp<'a>)) {
        use Step::*;
        match *self {
            Assign(place, value) if matches!(place.kind, ExpKind::Var(_)) => visit(value),
            Assign(first, second) | Transcribe(first, second, _) => [first, second].into_iter().for_each(visit),
            Evaluate(e) | Erase(e, _) | Push(e) | Invoke(e, _) | Leave(Some(e), _) => visit(e),
            Test(e, ..) | CountDown(e, ..) | Dispatch(e, _) | GotoAddress(e, _) => visit(e),
            Enter(_) | Open | Pop(_) | Inline(..) | Goto(_) | Leave(None, _) | Halt => {}
        }
    }

    /// Once for each use.
    pub fn uses(&self, mut visit: impl FnMut(Var)) {
        self.trees(|tree| variables_in(tree, &mut visit));
        if let Step::Invoke(_, Transfer { inputs, .. })
        | Step::Inline(_, Transfer { inputs, .. })
        | Step::Leave(_, inputs) = *self
        {
            inputs.iter().copied().for_each(visit);
        }
    }

    pub fn definitions(&self) -> &[Var] {
        match self {
            Step::Assign(place, _) | Step::CountDown(place, ..) if let ExpKind::Var(var) = &place.kind => {
                std::slice::from_ref(var)
            }
            Step::Enter(outputs)
            | Step::Invoke(_, Transfer { outputs, .. })
            | Step::Inline(_, Transfer { outputs, .. }) => outputs,
            _ => &[],
        }
    }

    pub fn clobbers(&self) -> u16 {
        if let Step::Invoke(_, transfer) | Step::Inline(_, transfer) = self { transfer.clobbers } else { 0 }
    }

    pub fn targets(&self, mut visit: impl FnMut(Label)) {
        match *self {
            Step::Goto(label) => visit(label),
            Step::Test(_, yes, no) | Step::CountDown(_, yes, no) => [yes, no].into_iter().for_each(visit),
            Step::Dispatch(_, labels) | Step::GotoAddress(_, labels) => labels.iter().copied().for_each(visit),
            _ => {}
        }
    }

    /// The step with other variables in its trees, and other labels.
    pub fn renamed(self, trees: Trees<'a>, var: &mut impl FnMut(Var) -> Var, label: impl Fn(Label) -> Label) -> Self {
        use Step::*;
        let mut tree = |e| with_variables(e, trees, var);
        let labels = |all: &[Label]| &*trees.0.alloc_slice_fill_iter(all.iter().copied().map(&label));
        match self {
            Assign(place, value) => Assign(tree(place), tree(value)),
            Evaluate(e) => Evaluate(tree(e)),
            Transcribe(to, from, extent) => Transcribe(tree(to), tree(from), extent),
            Erase(to, extent) => Erase(tree(to), extent),
            Push(e) => Push(tree(e)),
            Invoke(callee, transfer) => Invoke(tree(callee), transfer),
            Goto(target) => Goto(label(target)),
            Test(e, yes, no) => Test(tree(e), label(yes), label(no)),
            CountDown(e, again, done) => CountDown(tree(e), label(again), label(done)),
            Dispatch(e, all) => Dispatch(tree(e), labels(all)),
            GotoAddress(e, all) => GotoAddress(tree(e), labels(all)),
            Leave(callee, fixed) => Leave(callee.map(tree), fixed),
            Enter(_) | Open | Pop(_) | Inline(..) | Halt => self,
        }
    }

    pub fn is_volatile(&self) -> bool {
        let mut found = matches!(self, Step::Transcribe(.., extent) | Step::Erase(_, extent) if extent.volatile);
        self.trees(|tree| found |= tree.is_volatile());
        found
    }
}

fn with_variables<'a>(tree: Exp<'a>, trees: Trees<'a>, rename: &mut impl FnMut(Var) -> Var) -> Exp<'a> {
    let kind = match tree.kind {
        ExpKind::Var(var) => ExpKind::Var(rename(var)),
        kind => kind.map(|child| with_variables(child, trees, rename)),
    };
    trees.exp(tree.ty, kind)
}

pub(crate) fn variables_in(tree: Exp, visit: &mut impl FnMut(Var)) {
    match tree.kind {
        ExpKind::Var(var) => visit(var),
        kind => kind.children(|child| variables_in(child, visit)),
    }
}
