//! Steps. `spec/steps.ag` defines them; this file finds their operands.

use cc68k_middle::tree::{Exp, ExpKind};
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
            Enter(_) | Pop(_) | Inline(..) | Goto(_) | Leave(None, _) | Halt => {}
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

    pub fn is_volatile(&self) -> bool {
        let mut found = matches!(self, Step::Transcribe(.., extent) | Step::Erase(_, extent) if extent.volatile);
        self.trees(|tree| found |= tree.is_volatile());
        found
    }
}

pub(crate) fn variables_in(tree: Exp, visit: &mut impl FnMut(Var)) {
    match tree.kind {
        ExpKind::Var(var) => visit(var),
        kind => kind.children(|child| variables_in(child, visit)),
    }
}
