//! Turns the items of a rule into actions, and writes the copy equations that the rule leaves out.

use super::{Action, Arm, Body, Branch, BranchKind, Mobility, Plan, Scope};
use crate::domain::Type;
use crate::error::Place;
use crate::grammar::*;
use crate::rust::{Code, Pattern, Translator, tuple};
use quote::ToTokens;

struct Lowering<'t, 'g> {
    translator: Translator<'t, 'g>,
    grammar: &'g Grammar,
    symbol: &'g Symbol,
    mentions: Names,
}

pub(super) fn rule<'g>(translator: Translator<'_, 'g>, symbol: &'g Symbol, rule: &'g Rule) -> Plan<'g> {
    let pattern = |attribute: &&'g Attribute| {
        let (_, fragment) = rule.patterns.iter().find(|(name, _)| *name == attribute.name)?;
        Some(translator.pattern(fragment, Some(&attribute.ty)))
    };
    let mut patterns: Vec<_> = symbol.inputs().iter().map(pattern).collect();
    if rule.commutes && !patterns.iter_mut().flatten().any(Pattern::commute) {
        translator.log.error(&rule.body.at, "`commutes` needs a node with two subtrees");
    }
    let matched: Names = patterns.iter().flatten().flat_map(Pattern::names).collect();
    let (mut seen, mut twins) = (Vec::new(), Names::new());
    patterns.iter_mut().flatten().for_each(|pattern| pattern.separate_twins(&mut seen, &mut twins));

    let synthesized = symbol.attributes.iter().filter(|attribute| attribute.direction == Direction::Synthesized);
    let wanted = &synthesized.map(|attribute| attribute.name.clone()).collect() - &matched;
    let mut lowering = Lowering { translator, grammar: translator.grammar, symbol, mentions: Names::new() };
    let mut arm = lowering.arm(&rule.body, &wanted);
    arm.guards.splice(0..0, twins.into_iter().map(|test| action(&rule.body.at, Body::Guard(test), Mobility::Movable)));
    Plan { patterns, arm, mentions: lowering.mentions }
}

fn action<'g>(at: &Place, body: Body<'g>, mobility: Mobility) -> Action<'g> {
    let [uses, checked_uses, defines, gathers] = Default::default();
    Action {
        at: at.clone(),
        body,
        after: String::new(),
        uses,
        checked_uses,
        defines,
        gathers,
        mobility,
        terminal: None,
    }
}

impl<'g> Lowering<'_, 'g> {
    fn noted(&mut self, code: Code, uses: &mut Names) -> Code {
        self.mentions.extend(code.mentions.iter().cloned());
        uses.extend(code.uses.iter().cloned());
        code
    }

    fn expression(&mut self, fragment: &Fragment, uses: &mut Names) -> Code {
        self.noted(self.translator.expression(fragment), uses)
    }

    /// `wanted` are the synthesized attributes of the left side that no enclosing part defines.
    fn arm(&mut self, source: &'g Alternative, wanted: &Names) -> Arm<'g> {
        let mut guards: Vec<_> = source.guards.iter().map(|guard| self.guard(guard)).collect();
        let written = source.items.iter().flat_map(|item| match item {
            Item::Terminal { outputs, .. } | Item::Symbol { outputs, .. } => {
                outputs.iter().map(|it| &it.value).collect()
            }
            Item::Equation(equation) if equation.kind != EquationKind::Step => vec![&equation.pattern],
            _ => Vec::new(),
        });
        let written: Names = written.flat_map(|pattern| self.translator.pattern(pattern, None).names()).collect();
        let wanted = &(wanted - &written) - &guards.iter().flat_map(|guard| guard.defines.clone()).collect();
        let mut copied = Names::new();
        let mut actions = Vec::new();
        for item in &source.items {
            let mut copies = |attribute: &Attribute, at: &Place, log: &crate::error::Log| {
                let copies = wanted.contains(&attribute.name);
                if copies && !copied.insert(attribute.name.clone()) {
                    log.error(
                        at,
                        format!("double equation: two symbols offer `{}`, so name the one you mean", attribute.name),
                    );
                }
                copies
            };
            let action = match item {
                Item::Terminal { terminal, outputs, at } => {
                    self.shift(&self.grammar.terminals[*terminal], outputs, at, &wanted)
                }
                Item::Symbol { symbol, inputs, outputs, source, at } => {
                    let (symbol, log) = (&self.grammar.symbols[*symbol], self.translator.log);
                    let visit = self.visit(symbol, inputs, outputs, at, |attribute| copies(attribute, at, log));
                    if let Some(source) = source { self.reading(source, visit) } else { visit }
                }
                Item::Group(group) => self.group(group, &wanted),
                Item::Condition { test, message, warning, place } => self.condition(test, message, warning, place),
                Item::Equation(equation) => self.equation(equation),
                Item::Emit { value, on_error } => self.emit(value, on_error.as_ref()),
            };
            if matches!(action.body, Body::Guard(_)) { guards.push(action) } else { actions.push(action) }
        }
        Arm { source, guards, actions, scope: Scope::default() }
    }

    fn guard(&mut self, guard: &Fragment) -> Action<'g> {
        let mut uses = Names::new();
        let code = self.expression(guard, &mut uses);
        if self.symbol.cheapest
            && let Some(thread) = code.mentions.iter().find(|name| self.is_shared_thread(name))
        {
            self.translator
                .log
                .error(&guard.at, format!("the `where` of a cheapest symbol may not read the thread `{thread}`"));
        }
        Action { uses, defines: code.binds.clone(), ..action(&guard.at, Body::Guard(code.link()), Mobility::Movable) }
    }

    fn is_shared_thread(&self, name: &str) -> bool {
        self.grammar.shared(name).is_some_and(|attribute| attribute.direction == Direction::Threaded)
    }

    /// The Rust pattern that receives a value. The action learns what it defines.
    fn receive(&self, binding: &Binding, ty: Option<&'g Type>, action: &mut Action) -> String {
        let name = &binding.value.text;
        if binding.gathers {
            action.gathers.insert(name.clone());
            action.after += &format!(" {name}.push(one_of_{name});");
            return format!("one_of_{name}");
        }
        let pattern = self.translator.pattern(&binding.value, ty);
        for name in pattern.names() {
            if !action.defines.insert(name.clone()) {
                self.translator.log.error(&action.at, format!("double equation for `{name}`"));
            }
        }
        pattern.mutable().to_string()
    }

    fn shift(&mut self, terminal: &'g Terminal, outputs: &[Binding], at: &Place, wanted: &Names) -> Action<'g> {
        let mut action = action(at, Body::Rust(String::new()), Mobility::ReadsTokens);
        let left_out = terminal.attributes.iter().map(|attribute| &attribute.name);
        let copies = left_out.filter(|name| wanted.contains(*name) && outputs.iter().all(|it| it.attribute != **name));
        let copies =
            copies.map(|name| Binding { attribute: name.clone(), value: Fragment::new(name, at), gathers: false });
        let read = if terminal.is_wildcard { "shift_any" } else { "shift" };
        let mut text = format!("let shifted = self.{read}(Terminal::{})?;", terminal.name);
        for binding in outputs.iter().cloned().chain(copies) {
            let dot = if binding.attribute.is_empty() { "" } else { "." };
            text += &format!(" let {} = shifted{dot}{};", self.receive(&binding, None, &mut action), binding.attribute);
        }
        Action { body: Body::Rust(text), terminal: Some(terminal.description()), ..action }
    }

    fn visit(
        &mut self,
        symbol: &'g Symbol,
        inputs: &[Binding],
        outputs: &[Binding],
        at: &Place,
        mut copies: impl FnMut(&Attribute) -> bool,
    ) -> Action<'g> {
        if symbol.module && !self.symbol.module {
            self.translator.log.error(at, format!("only a module may use the module `{}`", symbol.name));
        } else if self.symbol.function && !symbol.function {
            self.translator
                .log
                .error(at, format!("a function may use only functions, and `{}` is a symbol", symbol.name));
        }
        self.mentions.insert(symbol.name.clone());
        let mut action = action(at, Body::Rust(String::new()), Mobility::Movable);
        let given = |bindings: &[Binding], attribute: &Attribute| {
            bindings.iter().find(|it| it.attribute == attribute.name).cloned()
        };
        let (mut arguments, mut results) = (Vec::new(), Vec::new());
        for attribute in symbol.inputs() {
            arguments.push(match given(inputs, attribute) {
                Some(binding) => self.expression(&binding.value, &mut action.uses).text,
                None => {
                    action.uses.insert(attribute.name.clone());
                    attribute.name.clone()
                }
            });
        }
        for attribute in symbol.outputs() {
            let binding = given(outputs, attribute).unwrap_or_else(|| {
                let name =
                    if attribute.direction == Direction::Threaded || copies(attribute) { &attribute.name } else { "_" };
                Binding { attribute: attribute.name.clone(), value: Fragment::new(name, at), gathers: false }
            });
            results.push(self.receive(&binding, Some(&attribute.ty), &mut action));
        }
        let call = format!("self.eval_{}({})", symbol.name, arguments.join(", "));
        let body = match symbol.function {
            true if symbol.partial => Body::Guard(format!("let Some({}) = {call}", results[0])),
            true => Body::Let { pattern: results.remove(0), value: call, on_error: None, is_output: false },
            false => Body::Visit { symbol, arguments, results },
        };
        Action { body, mobility: if symbol.reads_tokens { Mobility::ReadsTokens } else { Mobility::Movable }, ..action }
    }

    /// The same visit, with other tokens for its input.
    fn reading(&mut self, source: &Source, mut visit: Action<'g>) -> Action<'g> {
        let (Body::Visit { symbol, arguments, results }, Mobility::ReadsTokens) = (&visit.body, visit.mobility) else {
            self.translator.log.error(&visit.at, "only a symbol that reads tokens can have `reading`");
            return visit;
        };
        let tokens = self.expression(&source.tokens, &mut visit.uses).text;
        let mut text = format!(
            "let outer_input = self.begin_reading({tokens}); let outcome = self.eval_{}({}); \
             let (outcome, found_errors) = self.end_reading(outer_input, outcome);",
            symbol.name,
            arguments.join(", ")
        );
        if let Some(message) = &source.message {
            let message = self.noted(self.translator.message(message), &mut visit.uses).text;
            let place = self.expression(&Fragment::new("at", &visit.at), &mut visit.uses).text;
            text += &format!(" if found_errors {{ self.report({place}, {message}, None); }}");
        }
        text += &format!(" let {} = outcome?;", tuple(results.clone()));
        Action { body: Body::Rust(text), mobility: Mobility::Fixed, ..visit }
    }

    fn group(&mut self, group: &'g Group, wanted: &Names) -> Action<'g> {
        let arms: Vec<_> = group.alternatives.iter().map(|alternative| self.arm(alternative, wanted)).collect();
        let reads = group.alternatives.iter().any(|alternative| self.grammar.reads_tokens(alternative));
        let mut action =
            action(&group.at, Body::Rust(String::new()), if reads { Mobility::ReadsTokens } else { Mobility::Movable });
        for arm in &arms {
            let movable = arm.steps().filter(|step| step.mobility != Mobility::Fixed);
            let mut own: Names = movable.flat_map(|step| step.defines.clone()).collect();
            for step in arm.steps() {
                action.uses.extend(&(&step.uses | &step.checked_uses) - &own);
                own.extend(step.defines.iter().cloned());
            }
            action.gathers.extend(arm.steps().flat_map(|step| step.gathers.clone()));
            action.defines.extend(arm.defines());
        }
        let kind = match &group.kind {
            GroupKind::Choice => BranchKind::Choice,
            GroupKind::Option => BranchKind::Option,
            GroupKind::Repetition => BranchKind::Repetition,
            GroupKind::Each { pattern, sequence } => {
                let (pattern, mut uses) = (self.translator.pattern(pattern, None), Names::new());
                let header = format!("for {pattern} in {}", self.expression(sequence, &mut uses).text);
                action.uses = &(&action.uses - &pattern.names()) | &uses;
                BranchKind::Each { header, binds: pattern.names(), uses }
            }
        };
        Action { body: Body::Branch(Branch { kind, arms, scope: Scope::default() }), ..action }
    }

    fn condition(
        &mut self,
        test: &Fragment,
        message: &Fragment,
        warning: &Option<String>,
        place: &Option<Fragment>,
    ) -> Action<'g> {
        let mut uses = Names::new();
        let code = self.expression(test, &mut uses);
        let message = self.noted(self.translator.message(message), &mut uses).text;
        let default = Fragment::new(
            if self.grammar.place.is_some() || self.grammar.input.is_some() { "at" } else { "()" },
            &test.at,
        );
        let place = self.expression(place.as_ref().unwrap_or(&default), &mut uses).text;
        let report = format!("self.report({place}, {message}, {warning:?});");
        let is_warning = warning.is_some();
        let body = Body::Condition {
            test: code.link(),
            binds: if is_warning { Names::new() } else { code.binds },
            report,
            is_warning,
        };
        Action { checked_uses: uses, ..action(&test.at, body, Mobility::Movable) }
    }

    /// An action that binds `value`, or `on_error` after a failed condition, to a pattern that is still empty.
    fn value(&mut self, value: &Fragment, on_error: Option<&Fragment>, mobility: Mobility) -> Action<'g> {
        let (mut uses, mut checked_uses) = (Names::new(), Names::new());
        let text = self.expression(value, if on_error.is_some() { &mut checked_uses } else { &mut uses }).text;
        let on_error = on_error.map(|other| self.expression(other, &mut uses).text);
        let body = Body::Let { pattern: String::new(), value: text, on_error, is_output: false };
        Action { uses, checked_uses, ..action(&value.at, body, mobility) }
    }

    fn emit(&mut self, value: &Fragment, on_error: Option<&Fragment>) -> Action<'g> {
        let stream = self.grammar.stream().map_or("", |stream| &stream.name);
        let mut action = self.value(value, on_error, Mobility::Fixed).binding("item_of_stream".into(), false);
        let is_sequence =
            self.grammar.stream().is_some_and(|it| matches!(self.grammar.domains.unaliased(&it.ty), Type::Sequence(_)));
        let rule = if is_sequence { String::new() } else { format!(", {:?}", value.at.brief()) };
        action.after = format!(" self.{stream}.push(item_of_stream{rule});");
        action
    }

    fn equation(&mut self, equation: &'g Equation) -> Action<'g> {
        let Equation { kind, pattern, ty, value, on_error } = equation;
        if let Some(action) = self.update_in_place(equation) {
            return action;
        }
        let mobility = if *kind == EquationKind::Evaluate { Mobility::Equation } else { Mobility::Fixed };
        let mut action = self.value(value, on_error.as_ref(), mobility);
        let binding =
            Binding { attribute: String::new(), value: pattern.clone(), gathers: *kind == EquationKind::Gather };
        let mut text = self.receive(&binding, ty.as_ref(), &mut action);
        text.extend(ty.iter().map(|ty| format!(" : {}", self.grammar.domains.rust(ty))));
        for thread in action.defines.extract_if(.., |name| self.is_shared_thread(name)) {
            action.after += &format!(" self.{thread} = {thread};");
            self.check_may_change(&thread, &pattern.at);
        }
        action.binding(text, *kind == EquationKind::Output)
    }

    fn check_may_change(&self, thread: &str, at: &Place) {
        if self.symbol.function && self.is_shared_thread(thread) {
            self.translator.log.error(at, format!("a function may not change the thread `{thread}`"));
        }
    }

    /// `=: t = t.method(…)` and `=: (t, x) = t.method(…)`, where `t` is a thread.
    fn update_in_place(&mut self, equation: &Equation) -> Option<Action<'g>> {
        let Equation { kind, pattern, value, on_error, .. } = equation;
        let syn::Expr::MethodCall(call) = syn::parse_str(&value.text).ok()? else { return None };
        let receiver = call.receiver.to_token_stream().to_string().replace(' ', "");
        let thread = receiver.split('.').next().filter(|_| !receiver.contains(['(', '[']))?;
        let attribute = self.symbol.attributes.iter().chain(&self.grammar.shared).find(|it| it.name == thread)?;
        let results = match self.translator.pattern(pattern, None) {
            Pattern::Tuple(parts) if parts.len() > 1 && parts[0].to_string() == thread => parts[1..].to_vec(),
            whole if whole.to_string() == thread => Vec::new(),
            _ => return None,
        };
        let keeps_thread = on_error.as_ref().is_none_or(|other| other.text.trim_start_matches('(').starts_with(thread));
        if attribute.direction != Direction::Threaded || *kind == EquationKind::Gather || !keeps_thread {
            return None;
        }
        self.check_may_change(thread, &value.at);

        let is_map = matches!(self.grammar.domains.unaliased(&attribute.ty), Type::Map(..));
        let method = if is_map && call.method == "with" { "set".into() } else { call.method.to_string() };
        let arguments = &value.text[call.method.span().byte_range().end..];
        let update = Fragment::new(format!("THREAD{}.{method}{arguments}", &receiver[thread.len()..]), &value.at);
        let other = on_error.as_ref().map(|other| match results.is_empty() {
            true => Fragment::new("()", &other.at),
            false => Fragment::new(format!("({}", other.text.split_once(',').map_or(")", |(_, rest)| rest)), &other.at),
        });
        let mut action = self.value(&update, other.as_ref(), Mobility::Fixed);
        let place = if self.is_shared_thread(thread) { format!("self.{thread}") } else { thread.into() };
        if place == thread {
            action.uses.insert(place.clone());
            action.defines.insert(place.clone());
        }
        if let Body::Let { value, .. } = &mut action.body {
            *value = value.replacen("THREAD", &place, 1);
            if results.is_empty() {
                *value = format!("{{ let outcome = ThreadOutcome({value}); outcome.store(&mut {place}) }}");
            }
        }
        action.defines.extend(results.iter().flat_map(Pattern::names));
        Some(action.binding(tuple(results.into_iter().map(|result| result.mutable().to_string())), false))
    }
}

impl Action<'_> {
    fn binding(mut self, text: String, output: bool) -> Self {
        if let Body::Let { pattern, is_output, .. } = &mut self.body {
            (*pattern, *is_output) = (text, output);
        }
        self
    }
}
