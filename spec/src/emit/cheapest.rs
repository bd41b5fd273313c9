//! Writes the methods of a symbol whose rules are chosen by cost.
//!
//! The stream keeps the accounts: between `begin_trial` and `end_trial` it only adds up what its items would cost.
//! `charge` adds the cost of a visit that was tried before, and returns false outside a trial.

use super::Emitter;
use super::rule::{Exit, chain};
use super::symbol::{columns, names};
use crate::domain::Type;
use crate::grammar::{Direction, Symbol};
use crate::plan::Plan;
use crate::rust::{Translator, tuple};

impl<'g> Emitter<'_, 'g> {
    /// The type and the value by which a choice is remembered. A tree counts by its address.
    pub(super) fn memo_key(&self, symbol: &Symbol) -> Option<(String, String)> {
        let domains = &self.grammar.domains;
        let parts = symbol.inputs().into_iter().map(|attribute| match &attribute.ty {
            _ if !symbol.cheapest => None,
            Type::Named(name, _) if domains.named(name).is_some_and(|domain| domain.is_tree()) => {
                Some(("usize".to_owned(), format!("std::ptr::from_ref({}).addr()", attribute.name)))
            }
            ty => (!domains.traits(ty).lacks_hash).then(|| (domains.rust(ty), attribute.name.clone())),
        });
        let (types, values): (Vec<_>, Vec<_>) = parts.collect::<Option<_>>().filter(|_| symbol.cheapest)?;
        Some((tuple(types), tuple(values)))
    }

    pub(super) fn cheapest(&mut self, symbol: &'g Symbol, plans: &[&Plan<'g>]) {
        let Symbol { name, at, .. } = symbol;
        let (scrutinee, patterns) = columns(symbol, plans);
        let (mut tests, mut rules) = (Vec::new(), Vec::new());
        for (pattern, &plan) in patterns.iter().zip(plans) {
            let guard = chain(&plan.arm).map(|guard| format!(" if {guard}")).unwrap_or_default();
            let is_last_resort = if plan.arm.source.otherwise { "candidates.is_empty() && " } else { "" };
            let mut numbered = Vec::new();
            for order in pattern.orders() {
                let number = tests.len();
                let applies = format!("match {scrutinee} {{ {order}{guard} => true, _ => false }}");
                tests.push((
                    &plan.arm.source.at,
                    format!("if {is_last_resort}{applies} {{ candidates.add({number}); }}"),
                ));
                numbered.push(format!("({number}, {order})"));
            }
            rules.push((numbered.join(" | "), plan));
        }

        let (words, parameters) = (tests.len().div_ceil(64), self.parameters(&symbol.inputs(), ""));
        self.line(at, format!("fn candidates_{name}(&self, {parameters}) -> MemberBits<{words}> {{"));
        self.line(at, format!("let mut candidates = MemberBits([0; {words}]);"));
        tests.into_iter().for_each(|(at, test)| self.line(at, test));
        self.line(at, "candidates");
        self.line(at, "}");

        self.open_method(symbol, &format!("fn apply_{name}"), "rule_number: usize, ");
        self.prologue(symbol);
        self.match_rules(
            &format!("(rule_number, {scrutinee})"),
            rules,
            Exit { symbol, may_loop: false, closes_rule: false },
        );
        self.line(at, "}");
        self.chooser(symbol);
    }

    fn chooser(&mut self, symbol: &Symbol) {
        let (Symbol { name, at, .. }, grammar) = (symbol, self.grammar);
        let (inputs, outputs) = (names(&symbol.inputs()), names(&symbol.outputs()));
        let apply = format!("self.apply_{name}(rule_number, {})", inputs.join(", "));
        let stream = grammar.stream().map_or("", |stream| &stream.name);
        let threads = grammar.shared.iter().filter(|attribute| attribute.direction == Direction::Threaded);
        let threads: Vec<_> = threads.map(|thread| format!("self.{}", thread.name)).collect();
        let translator =
            Translator { grammar, variables: &inputs.iter().chain(&outputs).cloned().collect(), log: self.log };
        let weight = symbol.weighing.as_ref().map_or("0".into(), |cost| translator.expression(cost).text);
        let key = self.memo_key(symbol).map(|(_, key)| key);
        let (threads, copy) = (tuple(threads.clone()), tuple(threads.iter().map(|thread| format!("{thread}.clone()"))));
        let conclude = format!(
            "if {copy} == choice.before && self.{stream}.charge(choice.cost) {{ {threads} = choice.after; return choice.outcome; }} \
             let rule_number = choice.rule_number; return {apply};"
        );

        self.open_method(symbol, &format!("fn {}_{name}", symbol.method()), "");
        self.line(at, format!("let candidates = self.candidates_{name}({});", inputs.join(", ")));
        self.line(at, "let rule_number = candidates.members().next()?;");
        self.line(at, format!("if candidates.members().nth(1).is_none() {{ return {apply}; }}"));
        if let Some(key) = &key {
            self.line(at, format!("if let Some(choice) = self.choices_{name}.get(&{key}).cloned() {{ {conclude} }}"));
        }
        self.line(at, format!("let (before, mut least) = ({copy}, None);"));
        self.line(at, "for rule_number in candidates.members() {");
        self.line(at, format!("let trial = self.{stream}.begin_trial();"));
        self.line(at, format!("let outcome = {apply};"));
        self.line(at, format!("let cost = self.{stream}.end_trial(trial);"));
        self.line(at, format!("if let (Some(cost), Some({})) = (cost, outcome) {{", tuple(outputs)));
        self.line(at, format!("let total = cost + ({weight});"));
        self.line(at, "if least.as_ref().is_none_or(|&(least, _)| total < least) {");
        self.line(
            at,
            format!(
                "least = Some((total, RememberedChoice {{ rule_number, cost, outcome, before: before.clone(), after: {copy} }}));"
            ),
        );
        self.line(at, "}");
        self.line(at, "}");
        self.line(at, format!("{threads} = before.clone();"));
        self.line(at, "}");
        self.line(at, "let (_, choice) = least?;");
        if let Some(key) = &key {
            self.line(at, format!("self.choices_{name}.insert({key}, choice.clone());"));
        }
        self.line(at, conclude);
        self.line(at, "}");
    }
}
