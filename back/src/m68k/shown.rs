//! How the code generator's attributes read in an explanation.

use super::operands::members;
use super::registers::RegStat;
use super::selector::{Context, Destination, Goal};
use crate::explanation::Shown;
use crate::step::Step;
use cc68k_asm::Operand;
use cc68k_middle::tree::Exp;

impl Shown for Exp<'_> {
    fn shown(&self) -> String {
        self.to_string()
    }
}

impl Shown for u32 {
    fn shown(&self) -> String {
        self.to_string()
    }
}

impl Shown for Operand {
    fn shown(&self) -> String {
        if *self == Operand::None { "none".into() } else { self.to_string() }
    }
}

impl Shown for RegStat {
    fn shown(&self) -> String {
        members(self.free).fold("free:".into(), |text, register| format!("{text} {register}"))
    }
}

impl Shown for Context {
    fn shown(&self) -> String {
        let goal = |goal| if let Goal::To(label) = goal { format!("{label}") } else { "Next".into() };
        if let Context::Flow(yes, no) = *self {
            format!("Flow({}, {})", goal(yes), goal(no))
        } else {
            format!("{self:?}")
        }
    }
}

impl Shown for Destination {
    fn shown(&self) -> String {
        match self {
            Destination::Anywhere => "Anywhere".into(),
            Destination::Prefer(register) => format!("Prefer({register})"),
            Destination::Exactly(register) => format!("Exactly({register})"),
        }
    }
}

impl Shown for Step<'_> {
    fn shown(&self) -> String {
        let debugged = format!("{self:?}");
        let mut parts = Vec::new();
        match self {
            Step::Assign(place, value) => parts.extend([place, value].map(Shown::shown)),
            Step::Pop(bytes) => parts.push(bytes.to_string()),
            _ => self.trees(|tree| parts.push(tree.shown())),
        }
        self.targets(|label| parts.push(format!(".{label}")));
        let name = debugged.split('(').next().unwrap_or_default();
        if parts.is_empty() { name.into() } else { format!("{name}({})", parts.join(", ")) }
    }
}
