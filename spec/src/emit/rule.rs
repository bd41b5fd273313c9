//! Writes the statements of a rule. A variable is a `let`, and a group hands out the ones that are needed after it.

use super::Emitter;
use super::symbol::names;
use crate::error::Place;
use crate::grammar::{Names, Symbol};
use crate::plan::{Action, Arm, Body, Branch, BranchKind, Mobility, Scope};
use crate::rust::tuple;

/// How a symbol's rules end.
#[derive(Clone, Copy)]
pub(super) struct Exit<'s> {
    pub symbol: &'s Symbol,
    pub may_loop: bool,
    pub closes_rule: bool,
}

impl Exit<'_> {
    /// The arguments, if the rule's last action hands everything over to its own symbol.
    pub fn tail_call(self, arm: &Arm) -> Option<String> {
        let last = arm.actions.last().filter(|last| self.may_loop && last.after.is_empty())?;
        let outputs: Vec<_> = names(&self.symbol.outputs()).iter().map(|name| format!("mut {name}")).collect();
        match &last.body {
            Body::Visit { symbol, arguments, results } if symbol.name == self.symbol.name && *results == outputs => {
                Some(tuple(arguments.clone()))
            }
            Body::Let { pattern, value, on_error: None, .. } if outputs == [without_type(pattern)] => {
                let is_whole_call = matches!(syn::parse_str(value), Ok(syn::Expr::MethodCall(call)) if matches!(*call.receiver, syn::Expr::Path(_)));
                let arguments =
                    value.strip_prefix(&format!("self.eval_{}(", self.symbol.name)).filter(|_| is_whole_call);
                arguments.map(|arguments| format!("({arguments}"))
            }
            _ => None,
        }
    }
}

fn without_type(pattern: &str) -> &str {
    pattern.split_once(" : ").map_or(pattern, |(pattern, _)| pattern)
}

/// The alternative's `where` tests as one `let` chain.
pub(super) fn chain(arm: &Arm) -> Option<String> {
    let links = arm.guards.iter().filter_map(|guard| match &guard.body {
        Body::Guard(test) => Some(test.clone()),
        Body::Let { pattern, value, .. } => Some(format!("let {} = ({value})", without_type(pattern))),
        _ => None,
    });
    links.reduce(|chain, link| format!("{chain} && {link}"))
}

/// A test that holds if no condition has failed, and binds the variables of conditions that the action uses.
fn unfailed(action: &Action) -> String {
    action
        .checked_uses
        .iter()
        .fold("!failed".into(), |test, name| format!("{test} && let Some({name}) = checked_{name}.clone()"))
}

impl<'g> Emitter<'_, 'g> {
    pub(super) fn rule(&mut self, arm: &Arm<'g>, exit: Exit) {
        let outputs = names(&exit.symbol.outputs());
        let tail_call = exit.tail_call(arm);
        self.note_firing(arm, exit.symbol);
        self.actions(&arm.actions, usize::from(tail_call.is_some()), &outputs.iter().cloned().collect(), exit.symbol);
        let close = if exit.closes_rule { "self.parsing.open_rules -= 1; " } else { "" };
        let last = match tail_call {
            Some(arguments) => format!("inherited = {arguments}; continue 'again;"),
            None if exit.symbol.fallible => format!("{close}return Some({});", tuple(outputs)),
            None => format!("return {};", tuple(outputs)),
        };
        self.line(arm.actions.last().map_or(&arm.source.at, |last| &last.at), last);
    }

    pub(super) fn choice_of_rules(&mut self, arms: &[&Arm<'g>], exit: Exit) {
        self.choose(arms, &BranchKind::Choice, "", exit.symbol, |this, arm| this.rule(arm, exit), None);
        self.line(&exit.symbol.at, "}");
    }

    /// Writes all but the last `held_back` actions. `live` are the variables that matter after them all.
    fn actions(&mut self, actions: &[Action<'g>], held_back: usize, live: &Names, symbol: &Symbol) {
        for (index, action) in actions[..actions.len() - held_back].iter().enumerate() {
            let statement = match &action.body {
                Body::Rust(text) | Body::Guard(text) => text.clone(),
                Body::Let { pattern, value, on_error: None, .. } => format!("let {pattern} = {value};"),
                Body::Let { pattern, value, on_error: Some(other), .. } => {
                    format!("let {pattern} = if {} {{ {value} }} else {{ {other} }};", unfailed(action))
                }
                Body::Visit { symbol, arguments, results } => {
                    let failure = if symbol.fallible { "?" } else { "" };
                    format!(
                        "let {} = self.eval_{}({}){failure};",
                        tuple(results.clone()),
                        symbol.name,
                        arguments.join(", ")
                    )
                }
                Body::Condition { test, binds, report, is_warning } => {
                    let each = |text: &dyn Fn(&String) -> String| tuple(binds.iter().map(text));
                    let (none, fail) = (each(&|_| "None".into()), if *is_warning { "" } else { "failed = true;" });
                    let tested = format!(
                        "if {test} {{ {} }} else {{ {report} {fail} {none} }}",
                        each(&|it| format!("Some({it})"))
                    );
                    format!(
                        "let {} = if {} {{ {tested} }} else {{ {none} }};",
                        each(&|it| format!("checked_{it}")),
                        unfailed(action)
                    )
                }
                Body::Branch(branch) => {
                    let live = actions[index + 1..].iter().rfold(live.clone(), |live, later| later.live_before(&live));
                    self.branch(action, branch, &live, symbol);
                    continue;
                }
            };
            self.line(&action.at, statement + &action.after);
        }
    }

    /// Writes a chain of `if`s, all but its last brace. `leave` is what happens when no alternative applies.
    fn choose(
        &mut self,
        arms: &[&Arm<'g>],
        kind: &BranchKind,
        prefix: &str,
        symbol: &Symbol,
        mut body: impl FnMut(&mut Self, &Arm<'g>),
        leave: Option<String>,
    ) {
        let directors = self.directors;
        let is_default =
            |arm: &Arm| arm.guards.is_empty() && directors.of(arm.source).is_none_or(|it| it.start.may_be_empty);
        let mut arms = arms.to_vec();
        arms.sort_by_key(|arm| (arm.source.rank(), is_default(arm)));
        let mut joint = prefix.to_owned();
        for (index, arm) in arms.iter().enumerate() {
            let is_forced = matches!(kind, BranchKind::Choice) && arms.len() == 1 && arm.guards.is_empty();
            let test = self.director_test(arm, chain(arm), matches!(kind, BranchKind::Repetition) && arms.len() == 1);
            let test = test.filter(|_| !is_forced && (index + 1 < arms.len() || !is_default(arm)));
            self.line(
                &arm.source.at,
                test.as_ref().map_or(format!("{joint}{{"), |test| format!("{joint}if {test} {{")),
            );
            body(self, arm);
            if test.is_none() {
                return;
            }
            joint = "} else ".into();
        }
        let failure = match directors.of(arms[0].source) {
            Some(_) => format!("return self.expected({:?});", self.expectation(&arms, symbol)),
            None => "return None;".into(),
        };
        self.line(&arms[0].source.at, "} else {");
        self.line(&arms[0].source.at, leave.unwrap_or(failure));
    }

    fn branch(&mut self, action: &Action<'g>, branch: &Branch<'g>, live: &Names, symbol: &Symbol) {
        let (at, Branch { kind, arms, scope }) = (&action.at, branch);
        let repeats = matches!(kind, BranchKind::Repetition | BranchKind::Each { .. });
        let live = if repeats { action.live_before(live) } else { live.clone() };
        let exported = &action.defines & &live;
        let is_plain = |path: &Scope, name: &String| path.bound.contains(name) && !path.optional.contains(name);
        let may_skip = !matches!(kind, BranchKind::Choice);
        let is_optional =
            |name| may_skip && !is_plain(scope, name) || !repeats && arms.iter().any(|arm| !is_plain(&arm.scope, name));
        let values = |path: &Scope| {
            tuple(exported.iter().map(|name| match path.bound.contains(name) {
                false => "None".into(),
                true if is_plain(path, name) && is_optional(name) => format!("Some({name})"),
                true => name.clone(),
            }))
        };
        let body = |this: &mut Self, arm: &Arm<'g>| {
            this.actions(&arm.actions, 0, &live, symbol);
            this.line(&arm.source.at, values(&arm.scope));
        };
        let arms = Vec::from_iter(arms);
        let declaration = format!("let {} = ", tuple(exported.iter().map(|name| format!("mut {name}"))));
        if !repeats {
            self.choose(&arms, kind, &declaration, symbol, body, may_skip.then(|| values(scope)));
            return self.line(at, "};");
        }

        let folds = tuple(exported.iter().cloned());
        self.line(at, format!("{declaration}{folds};"));
        let (header, leave) =
            if let BranchKind::Each { header, .. } = kind { (header.as_str(), &*folds) } else { ("loop", "break") };
        let checks = arms.iter().flat_map(|arm| arm.all_actions()).any(|it| matches!(it.body, Body::Condition { .. }));
        let must_advance =
            action.mobility == Mobility::ReadsTokens && self.grammar.symbols.iter().any(|it| it.recovery.is_some());
        // A condition that fails in one round does not silence the next.
        self.line_if(checks, at, "let (failed_before, mut failed_within) = (failed, false);");
        self.line(at, format!("{header} {{"));
        self.line_if(must_advance, at, "let round_start = self.parsing.position;");
        self.choose(&arms, kind, &format!("{folds} = "), symbol, body, Some(leave.into()));
        self.line(at, "};");
        self.line_if(checks, at, "failed_within |= std::mem::replace(&mut failed, failed_before);");
        self.line_if(must_advance, at, "self.advance_from(round_start)?;");
        self.line(at, "}");
        self.line_if(checks, at, "failed |= failed_within;");
    }

    fn line_if(&mut self, wanted: bool, at: &Place, text: &str) {
        if wanted {
            self.line(at, text);
        }
    }
}
