//! Writes the method that evaluates a symbol.

use super::Emitter;
use super::rule::{Exit, chain};
use crate::grammar::{Attribute, Recovery, Symbol};
use crate::plan::Plan;
use crate::rust::{Pattern, tuple};

pub(super) fn names(attributes: &[&Attribute]) -> Vec<String> {
    attributes.iter().map(|attribute| attribute.name.clone()).collect()
}

/// The inputs that some rule matches, and each rule's pattern for them all.
pub(super) fn columns<'g>(symbol: &Symbol, plans: &[&Plan<'g>]) -> (String, Vec<Pattern<'g>>) {
    let inputs = symbol.inputs();
    let matched: Vec<_> =
        (0..inputs.len()).filter(|&it| plans.iter().any(|plan| plan.patterns[it].is_some())).collect();
    let row = |plan: &&Plan<'g>| {
        Pattern::Tuple(matched.iter().map(|&it| plan.patterns[it].clone().unwrap_or(Pattern::Any)).collect())
    };
    (
        format!("({})", matched.iter().map(|&it| format!("{}, ", inputs[it].name)).collect::<String>()),
        plans.iter().map(row).collect(),
    )
}

impl<'g> Emitter<'_, 'g> {
    pub(super) fn open_method(&mut self, symbol: &Symbol, name: &str, extra: &str) {
        let outputs = tuple(symbol.outputs().iter().map(|attribute| self.grammar.domains.rust(&attribute.ty)));
        let result = if symbol.fallible { format!("Option<{outputs}>") } else { outputs };
        let receiver = if symbol.function { "&self" } else { "&mut self" };
        let parameters = self.parameters(&symbol.inputs(), "mut ");
        self.line(&symbol.at, format!("{name}({receiver}, {extra}{parameters}) -> {result} {{"));
    }

    pub(super) fn symbol(&mut self, symbol: &'g Symbol, plans: &[Plan<'g>]) {
        let Symbol { name, at, .. } = symbol;
        if self.grammar.starts.iter().any(|start| start.text == *name) {
            self.start(symbol);
        }
        let mut rules = Vec::from_iter(&plans[..symbol.rules.len()]);
        rules.sort_by_key(|plan| plan.arm.source.rank());
        if symbol.watched {
            self.watch(symbol);
        }
        if symbol.cheapest {
            return self.cheapest(symbol, &rules);
        }
        if let Some((recovery, _)) = &symbol.recovery {
            self.recovering(symbol, recovery, &plans[rules.len()]);
        }
        self.open_method(
            symbol,
            &format!("fn {}_{name}", if symbol.recovery.is_some() { "attempt" } else { symbol.method() }),
            "",
        );
        if symbol.reads_tokens {
            self.line(at, "self.open_rule()?;");
        }
        let exit =
            Exit { symbol, may_loop: symbol.recovery.is_none() && !symbol.watched, closes_rule: symbol.reads_tokens };
        let loops = rules.iter().any(|plan| exit.tail_call(&plan.arm).is_some());
        if loops {
            let inputs = names(&symbol.inputs());
            self.line(at, format!("let mut inherited = {};", tuple(inputs.clone())));
            self.line(at, "'again: loop {");
            self.line(at, format!("let {} = inherited;", tuple(inputs.iter().map(|input| format!("mut {input}")))));
        }
        self.prologue(symbol);
        if symbol.reads_tokens {
            self.choice_of_rules(&rules.iter().map(|plan| &plan.arm).collect::<Vec<_>>(), exit);
        } else {
            let (scrutinee, patterns) = columns(symbol, &rules);
            self.match_rules(&scrutinee, patterns.iter().map(Pattern::to_string).zip(rules).collect(), exit);
        }
        if loops {
            self.line(at, "}");
        }
        self.line(at, "}");
    }

    pub(super) fn prologue(&mut self, symbol: &Symbol) {
        self.line(&symbol.at, "let mut failed = false;");
        if self.grammar.input.is_some() && symbol.inputs().iter().all(|attribute| attribute.name != "at") {
            self.line(&symbol.at, "let mut at = self.lookahead().at;");
        }
    }

    pub(super) fn match_rules(&mut self, scrutinee: &str, rules: Vec<(String, &Plan<'g>)>, exit: Exit) {
        let Symbol { name, at, .. } = exit.symbol;
        self.line(at, format!("match {scrutinee} {{"));
        for (pattern, plan) in rules {
            let guard = chain(&plan.arm).map(|guard| format!(" if {guard}")).unwrap_or_default();
            self.line(&plan.arm.source.at, format!("{pattern}{guard} => {{"));
            self.rule(&plan.arm, exit);
            self.line(&plan.arm.source.at, "}");
        }
        if exit.symbol.fallible {
            self.line(at, "_ => return None,");
        } else if !exit.symbol.except.is_empty() {
            self.line(at, format!("_ => unreachable!(\"`{name}` got a case that it excepts\"),"));
        }
        self.line(at, "}");
    }

    fn start(&mut self, symbol: &Symbol) {
        let Symbol { name, at, .. } = symbol;
        self.open_method(symbol, &format!("pub fn r#{name}"), "");
        // A choice by cost holds only for the threads' values at the time.
        for other in self.grammar.symbols.iter().filter(|other| !symbol.function && other.cheapest) {
            if self.memo_key(other).is_some() {
                self.line(at, format!("self.choices_{}.clear();", other.name));
            }
        }
        self.line(at, format!("let result = self.eval_{name}({});", names(&symbol.inputs()).join(", ")));
        if symbol.reads_tokens {
            self.line(at, "if result.is_some() { self.shift(Terminal::End)?; }");
        }
        self.line(at, "result");
        self.line(at, "}");
    }

    fn recovering(&mut self, symbol: &Symbol, recovery: &Recovery, plan: &Plan<'g>) {
        let Symbol { name, at, .. } = symbol;
        let terminal = |&index: &usize| format!("Terminal::{}", self.grammar.terminals[index].name);
        let ends: Vec<_> = recovery.ends.iter().map(terminal).collect();
        let brackets: Vec<_> =
            recovery.brackets.iter().map(|(open, close)| tuple([open, close].map(terminal))).collect();
        let copies: String = symbol.inputs().iter().map(|input| format!("Clone::clone(&{}), ", input.name)).collect();
        self.open_method(symbol, &format!("fn {}_{name}", symbol.method()), "");
        self.prologue(symbol);
        self.line(at, "let beginning = (self.parsing.position, self.parsing.open_rules);");
        self.line(at, format!("if let Some(result) = self.attempt_{name}({copies}) {{ return Some(result); }}"));
        self.line(at, format!("self.recover(beginning, &[{}], &[{}])?;", ends.join(", "), brackets.join(", ")));
        self.rule(&plan.arm, Exit { symbol, may_loop: false, closes_rule: false });
        self.line(at, "}");
    }
}
