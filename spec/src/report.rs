//! What the generator has found out about a grammar, for people.

use crate::check::Directors;
use crate::grammar::{Alternative, Attribute, Direction, Grammar, Item, Names, Symbol};
use crate::modules::{Program, Statement};
use crate::plan::{Arm, Body, Plan};

struct Reporter<'r, 'g> {
    grammar: &'r Grammar,
    directors: &'r Directors<'g>,
    lines: Vec<String>,
}

fn listed(names: &Names) -> String {
    Vec::from_iter(names.clone()).join(", ")
}

pub(crate) fn report(grammar: &Grammar, plans: &[Vec<Plan>], directors: &Directors, program: &Program) -> String {
    let mut reporter = Reporter { grammar, directors, lines: Vec::new() };
    reporter.counts();
    if !grammar.shared.is_empty() {
        reporter.lines.push("\nevery symbol".into());
    }
    for attribute in &grammar.shared {
        let storage = ["one field, never changed", "one stream, appended to", "one field, updated in place"];
        reporter.attribute(attribute, storage[attribute.direction as usize]);
    }
    for (index, (symbol, plans)) in grammar.symbols.iter().zip(plans).enumerate() {
        reporter.lines.push(format!("\n{} ({})", symbol.name, symbol.at.brief()));
        if symbol.module { reporter.module(index, program) } else { reporter.symbol(symbol, plans) }
    }
    reporter.lines.join("\n") + "\n"
}

/// The clauses of a right part, and one equation for each attribute that it hands down, written or not.
fn semantic_rules(grammar: &Grammar, alternative: &Alternative) -> usize {
    let count = |item: &Item| match item {
        Item::Terminal { .. } => 0,
        Item::Symbol { symbol, .. } => grammar.symbols[*symbol].inputs().len(),
        Item::Group(group) => group.alternatives.iter().map(|inner| semantic_rules(grammar, inner)).sum(),
        Item::Condition { .. } | Item::Equation(_) | Item::Emit { .. } => 1,
    };
    alternative.items.iter().map(count).sum()
}

/// The synthesized attributes that a rule copies without saying so.
fn copies_up(symbol: &Symbol, alternative: &Alternative) -> usize {
    let is_written = |name: &str| {
        let names_it = |text: &str| text.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name);
        alternative
            .items
            .iter()
            .any(|item| matches!(item, Item::Equation(equation) if names_it(&equation.pattern.text)))
    };
    symbol.outputs().iter().filter(|output| !is_written(&output.name)).count()
}

impl Reporter<'_, '_> {
    fn counts(&mut self) {
        let grammar = self.grammar;
        let kinds = [
            ("nonterminals", "productions", (|it| it.reads_tokens) as fn(&Symbol) -> bool),
            ("modules", "decompositions", |it| it.module),
            ("functions", "rules", |it| it.function),
            ("other symbols", "rules", |it| !it.reads_tokens && !it.module && !it.function),
        ];
        for (kind, rules, is_kind) in kinds {
            let symbols: Vec<_> = grammar.symbols.iter().filter(|symbol| is_kind(symbol)).collect();
            let count: usize = symbols.iter().map(|symbol| symbol.all_rules().count()).sum();
            self.lines.extend((count > 0).then(|| format!("{} {kind} with {count} {rules}", symbols.len())));
        }
        let of_symbol = |it: &Symbol| {
            it.all_rules().map(|rule| semantic_rules(grammar, &rule.body) + copies_up(it, &rule.body)).sum::<usize>()
        };
        self.lines.push(format!(
            "{} semantic rules, with the copies that are left out",
            grammar.symbols.iter().map(of_symbol).sum::<usize>()
        ));
        self.lines.extend(grammar.input.iter().map(|_| format!("{} terminals", grammar.terminals.len() - 1)));
    }

    fn attribute(&mut self, attribute: &Attribute, storage: &str) {
        let arrow = ["↓", "↑", "↕"][attribute.direction as usize];
        self.lines.push(format!(
            "  {arrow}{}: {}  is {storage}",
            attribute.name,
            self.grammar.domains.rust(&attribute.ty)
        ));
    }

    fn symbol(&mut self, symbol: &Symbol, plans: &[Plan]) {
        for attribute in &symbol.attributes {
            self.attribute(attribute, ["a parameter", "a result", "moved in and out"][attribute.direction as usize]);
        }
        plans.iter().for_each(|plan| self.arm(&plan.arm, "rule", "  "));
    }

    fn arm(&mut self, arm: &Arm, kind: &str, indent: &str) {
        let director =
            self.directors.of(arm.source).map(|it| format!(", on {}", self.directors.describe(&it.terminals, "or")));
        self.lines.push(format!("{indent}{kind} at {}{}", arm.source.at.brief(), director.unwrap_or_default()));
        for action in arm.steps() {
            let what = match &action.body {
                Body::Branch(branch) => {
                    branch.arms.iter().for_each(|inner| self.arm(inner, "alternative", &format!("{indent}  ")));
                    continue;
                }
                Body::Rust(_) if let Some(terminal) = &action.terminal => format!("read {terminal}"),
                Body::Visit { symbol, .. } => format!("visit {}", symbol.name),
                Body::Guard(_) => "where".into(),
                Body::Condition { .. } => "condition".into(),
                Body::Let { .. } | Body::Rust(_) => "evaluate".into(),
            };
            let flow = [("from", &action.uses | &action.checked_uses), ("giving", &action.defines | &action.gathers)];
            let flow: String = flow
                .iter()
                .filter(|(_, names)| !names.is_empty())
                .map(|(word, names)| format!(", {word} {}", listed(names)))
                .collect();
            self.lines.push(format!("{indent}  {what}{flow}"));
        }
    }

    fn module(&mut self, module: usize, program: &Program) {
        let procedures = || program.procedures.iter().zip(&program.storage.lent).filter(|(it, _)| it.module == module);
        for attribute in &self.grammar.symbols[module].attributes {
            let storage = match attribute.direction {
                Direction::Synthesized => format!(
                    "a result, which needs {}",
                    listed(&program.decompositions.needs(module, [&attribute.name]))
                ),
                _ if program.storage.globals.contains(&attribute.name) => "global".into(),
                _ if procedures().any(|(_, lent)| lent.contains(&attribute.name)) => "lent".into(),
                _ => "a parameter".into(),
            };
            self.attribute(attribute, &storage);
        }
        for (procedure, _) in procedures() {
            self.lines.push(format!("  procedure for {}", listed(&procedure.outputs)));
            for (rule, body) in program.decompositions.of[module].iter().zip(&procedure.bodies) {
                let step = |statement: &Statement| match *statement {
                    Statement::Equation(index) => listed(&rule.equations[index].defines),
                    Statement::Call { procedure, .. } => {
                        let callee = &program.procedures[procedure];
                        format!("{} of {}", listed(&callee.outputs), self.grammar.symbols[callee.module].name)
                    }
                };
                self.lines.push(format!(
                    "    rule at {}: {}",
                    rule.rule.body.at.brief(),
                    Vec::from_iter(body.iter().map(step)).join("; then ")
                ));
            }
        }
    }
}
