//! The checks that look at several rules together.

mod coverage;
mod director;
mod examples;
mod logic;

pub(crate) use director::{Directors, Terminals};

use crate::error::Log;
use crate::grammar::{Alternative, Grammar, Names, Symbol};
use crate::plan::{Body, BranchKind, Plan};

pub(crate) fn rules(grammar: &Grammar, plans: &[Vec<Plan>], log: &Log) {
    reachability(grammar, plans, log);
    let is_taken = |name: &str| match name {
        "Report" | "Evaluator" => grammar.name.is_some(),
        "Terminal" | "Lookahead" => grammar.input.is_some(),
        _ => name == "Token" && grammar.scans,
    };
    for domain in grammar.domains.0.iter().filter(|domain| is_taken(&domain.name)) {
        log.error(
            &domain.at,
            format!("the evaluator has a type `{}` of its own, so the domain needs another name", domain.name),
        );
    }
    for (index, symbol) in grammar.symbols.iter().enumerate() {
        if let Some(attribute) = symbol.attributes.iter().find(|attribute| grammar.shared(&attribute.name).is_some()) {
            log.error(&symbol.at, format!("every symbol has `{}` already", attribute.name));
        }
        if symbol.function && symbol.reads_tokens {
            log.error(&symbol.at, format!("the function `{}` may not read tokens", symbol.name));
        } else if symbol.cheapest && (symbol.reads_tokens || grammar.stream().is_none()) {
            log.error(&symbol.at, "a cheapest symbol reads no tokens, and needs a stream to give the costs");
        } else if symbol.recovery.is_some() && !symbol.reads_tokens {
            log.error(&symbol.at, "only a symbol that reads tokens can have an `error` rule");
        } else if symbol.rules.is_empty() {
            log.error(&symbol.at, format!("`{}` has no rule", symbol.name));
        } else if symbol.watched && (symbol.reads_tokens || grammar.stream().is_none()) {
            log.error(&symbol.at, "a watched symbol reads no tokens, and needs a stream to watch it");
        } else if symbol.module {
            conditions(grammar, symbol, &plans[index], log);
        } else if !symbol.reads_tokens {
            coverage::check(grammar, plans, index, log);
        }
        plans[index].iter().for_each(|plan| guards(grammar, plan, symbol.fallible, log));
    }
}

fn reachability(grammar: &Grammar, plans: &[Vec<Plan>], log: &Log) {
    let mut reached = Names::new();
    let mut work = Vec::new();
    for start in &grammar.starts {
        match grammar.symbol(&start.text) {
            Some(_) => work.push(&start.text),
            None => log.error(&start.at, format!("`{}` is not declared as a symbol or a function", start.text)),
        }
    }
    while let Some(name) = work.pop() {
        if let Some(symbol) = grammar.symbol(name)
            && reached.insert(name.clone())
        {
            work.extend(plans[symbol].iter().flat_map(|plan| &plan.mentions));
        }
    }
    let mentioned_by_weighing =
        |name: &str| grammar.symbols.iter().flat_map(|it| &it.weighing).any(|it| it.text.contains(name));
    for symbol in grammar.symbols.iter().filter(|it| !reached.contains(&it.name) && !mentioned_by_weighing(&it.name)) {
        log.error(&symbol.at, format!("the rules of `{}` can never fire: no start symbol reaches it", symbol.name));
    }
    if let (None, Some(symbol)) = (&grammar.name, grammar.symbols.first()) {
        log.error(&symbol.at, "a file with symbols needs a `grammar` declaration, or must be included by one");
    }
}

/// A module is deterministic: in every case exactly one of its rules applies.
fn conditions(grammar: &Grammar, module: &Symbol, plans: &[Plan], log: &Log) {
    let rules: Vec<_> = module.rules.iter().map(|rule| &rule.body).collect();
    for (index, this) in rules.iter().enumerate() {
        let overlaps = |other: &&&Alternative| {
            other.rank() == this.rank() && logic::can_hold(other.guards.iter().chain(&this.guards))
        };
        if let Some(other) = rules[..index].iter().find(overlaps) {
            let message =
                format!("it cannot be shown that this rule and the one at {} exclude each other", other.at.brief());
            log.error(&this.at, message + ": negate one `where` in the other, or say `otherwise`");
        }
    }
    if logic::can_all_fail(rules.iter().map(|rule| &rule.guards[..]))
        && !coverage::patterns_suffice(grammar, module, plans)
    {
        log.error(
            &module.at,
            format!("it cannot be shown that the rules of `{}` cover every case: add an `otherwise`", module.name),
        );
    }
}

/// Looks for contradictory tests, and at the groups that `where` alone steers.
fn guards(grammar: &Grammar, plan: &Plan, may_fail: bool, log: &Log) {
    let mut arms = vec![&plan.arm];
    for action in plan.arm.all_actions() {
        let Body::Branch(branch) = &action.body else { continue };
        arms.extend(&branch.arms);
        if branch.arms.iter().any(|arm| grammar.reads_tokens(arm.source)) {
            continue;
        }
        let unconditional: Vec<_> = branch.arms.iter().filter(|arm| arm.guards.is_empty()).collect();
        match (&branch.kind, &unconditional[..]) {
            (_, [_, second, ..]) => {
                log.error(&second.source.at, "this alternative can never fire: another needs no `where`")
            }
            (BranchKind::Repetition, [_]) => log.error(&action.at, "this repetition never ends: it needs a `where`"),
            (BranchKind::Choice, []) if !may_fail => log.error(&action.at, "this choice needs an `otherwise`"),
            _ => {}
        }
    }
    for arm in arms.iter().filter(|arm| !logic::can_hold(arm.source.guards.iter())) {
        log.error(&arm.source.at, "this alternative can never fire: its `where` is contradictory");
    }
}
