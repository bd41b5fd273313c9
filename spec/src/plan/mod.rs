//! A plan is a rule as actions in an order that respects their dependencies.
//!
//! `lower` turns the items of a rule into actions, and `schedule` orders them.

mod lower;
mod schedule;

use crate::error::{Log, Place};
use crate::grammar::{Alternative, Direction, Grammar, Names, Rule, Symbol};
use crate::rust::{Pattern, Translator};

pub(crate) struct Plan<'g> {
    /// One for each of the symbol's inputs, if the rule matches it.
    pub patterns: Vec<Option<Pattern<'g>>>,
    pub arm: Arm<'g>,
    /// The functions that the rule calls.
    pub mentions: Names,
}

/// An alternative.
pub(crate) struct Arm<'g> {
    pub source: &'g Alternative,
    /// Tests, and the equations that they need. Each is a link of a `let` chain.
    pub guards: Vec<Action<'g>>,
    pub actions: Vec<Action<'g>>,
    /// The scope at its end.
    pub scope: Scope,
}

#[derive(Clone, Default)]
pub(crate) struct Scope {
    pub bound: Names,
    /// Bound on some paths only, and so held in an `Option`.
    pub optional: Names,
    /// Bound by a condition, and so known only while none has failed.
    pub checked: Names,
}

pub(crate) struct Action<'g> {
    pub at: Place,
    pub body: Body<'g>,
    /// Statements that follow, and store what was bound in a thread or a sequence.
    pub after: String,
    pub uses: Names,
    /// Used only while no condition has failed.
    pub checked_uses: Names,
    pub defines: Names,
    pub gathers: Names,
    pub mobility: Mobility,
    /// What it reads, as messages name it.
    pub terminal: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mobility {
    /// An `evaluate`.
    Equation,
    Movable,
    /// A step or a `generate`, whose place is its meaning.
    Fixed,
    ReadsTokens,
}

pub(crate) enum Body<'g> {
    Rust(String),
    Guard(String),
    Let { pattern: String, value: String, on_error: Option<String>, is_output: bool },
    Visit { symbol: &'g Symbol, arguments: Vec<String>, results: Vec<String> },
    Condition { test: String, binds: Names, report: String, is_warning: bool },
    Branch(Branch<'g>),
}

pub(crate) struct Branch<'g> {
    pub kind: BranchKind,
    pub arms: Vec<Arm<'g>>,
    /// The scope before it.
    pub scope: Scope,
}

pub(crate) enum BranchKind {
    Choice,
    Option,
    Repetition,
    Each { header: String, binds: Names, uses: Names },
}

impl<'g> Arm<'g> {
    pub fn steps(&self) -> impl DoubleEndedIterator<Item = &Action<'g>> {
        self.guards.iter().chain(&self.actions)
    }

    pub fn defines(&self) -> Names {
        self.steps().flat_map(|action| action.defines.iter().cloned()).collect()
    }

    /// Every action, also inside groups.
    pub fn all_actions(&self) -> Vec<&Action<'g>> {
        let mut actions = Vec::from_iter(self.steps());
        for action in self.steps() {
            if let Body::Branch(branch) = &action.body {
                actions.extend(branch.arms.iter().flat_map(Arm::all_actions));
            }
        }
        actions
    }

    /// The variables whose values at its start matter, given those that matter at its end.
    pub fn live_before(&self, live: &Names) -> Names {
        self.steps().rfold(live.clone(), |live, action| action.live_before(&live))
    }
}

impl Action<'_> {
    pub fn live_before(&self, live: &Names) -> Names {
        let Body::Branch(Branch { kind, arms, .. }) = &self.body else {
            return &(&(live - &self.defines) | &self.uses) | &self.gathers;
        };
        let inside: Names = arms.iter().flat_map(|arm| arm.live_before(live)).collect();
        match kind {
            BranchKind::Choice => inside,
            BranchKind::Each { binds, uses, .. } => &(&(&inside - binds) | uses) | live,
            _ => &inside | live,
        }
    }
}

/// For each symbol, the plans of its rules, with the `error` rule last.
pub(crate) fn plan<'g>(grammar: &'g Grammar, log: &Log) -> Vec<Vec<Plan<'g>>> {
    let plans = |symbol: &'g Symbol| symbol.all_rules().map(|rule| plan_rule(grammar, symbol, rule, log)).collect();
    grammar.symbols.iter().map(plans).collect()
}

fn plan_rule<'g>(grammar: &'g Grammar, symbol: &'g Symbol, rule: &'g Rule, log: &Log) -> Plan<'g> {
    let mut inputs: Names = symbol.inputs().iter().map(|attribute| attribute.name.clone()).collect();
    let lower = |variables: &Names| lower::rule(Translator { grammar, variables, log }, symbol, rule);
    let mut plan = lower(&inputs);
    if symbol.module {
        return plan;
    }
    inputs.extend(plan.patterns.iter().flatten().flat_map(Pattern::names));

    // Which names are variables is known only now, and matters only if one hides something.
    let mut variables = inputs.clone();
    for action in plan.arm.all_actions() {
        variables.extend(action.defines.iter().chain(&action.gathers).cloned());
        if let Body::Condition { binds, .. } | Body::Branch(Branch { kind: BranchKind::Each { binds, .. }, .. }) =
            &action.body
        {
            variables.extend(binds.iter().cloned());
        }
    }
    if !variables.is_disjoint(&plan.mentions) {
        plan = lower(&variables);
    }

    let mut scope = Scope { bound: inputs.clone(), ..Scope::default() };
    scope.bound.extend(grammar.input.as_ref().map(|_| "at".into()));
    schedule::Scheduler { grammar, variables: &variables, log }.arm(&mut plan.arm, scope, inputs);
    for output in symbol.attributes.iter().filter(|attribute| attribute.direction == Direction::Synthesized) {
        let Scope { bound, optional, .. } = &plan.arm.scope;
        let is_option = grammar.domains.rust(grammar.domains.unaliased(&output.ty)).starts_with("Option<");
        if !bound.contains(&output.name) || optional.contains(&output.name) && !is_option {
            log.error(&rule.body.at, format!("missing equation for `{}` of `{}`", output.name, symbol.name));
        }
    }
    plan
}
