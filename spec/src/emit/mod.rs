//! Writes the evaluator: one module, with the domains, a struct for the shared attributes and a method for each symbol.

mod cheapest;
mod domains;
mod modules;
mod rule;
mod symbol;
mod tokens;
mod watching;

pub(crate) use watching::identity;

use crate::Analysis;
use crate::check::Directors;
use crate::error::{Log, Place};
use crate::grammar::{Attribute, Direction, Grammar};
use crate::modules::Program;
use crate::plan::Plan;
use crate::rust::tuple;

const ALLOWED: &str = "unused, non_camel_case_types, non_snake_case, non_upper_case_globals, irrefutable_let_patterns, \
    unreachable_patterns, non_shorthand_field_patterns, private_interfaces, clippy::all, clippy::pedantic";

struct Emitter<'e, 'g> {
    grammar: &'g Grammar,
    directors: &'e Directors<'g>,
    log: &'e Log,
    counts_rules: bool,
    text: String,
    indent: usize,
}

pub(crate) fn emit(analysis: &Analysis, counts_rules: bool, log: &Log) -> String {
    let Analysis { grammar, plans, directors, program } = analysis;
    let mut emitter = Emitter { grammar, directors, log, counts_rules, text: String::new(), indent: 0 };
    for import in &grammar.imports {
        let prefix = if import.text.starts_with("super::") { "super::" } else { "" };
        emitter.line(&import.at, format!("use {prefix}{};", import.text));
    }
    emitter.domains();
    if let Some(name) = &grammar.name {
        emitter.evaluator(&name.text, &name.at, plans, program);
    }
    let mut body = emitter.text;
    if body.contains("Set<") || body.contains("Set::of") || body.contains("Map<") {
        body += include_str!("../runtime/domains.rs");
        body += &domains::finite_implementations(grammar);
    }
    format!("pub use evaluator::*;\n#[allow({ALLOWED})]\nmod evaluator {{\nuse super::*;\n{body}}}\n")
}

impl<'g> Emitter<'_, 'g> {
    /// Brackets at the ends of the line set the indentation.
    fn line(&mut self, at: &Place, text: impl AsRef<str>) {
        let text = text.as_ref();
        self.indent -= usize::from(text.starts_with('}'));
        self.text += &format!("{}{text} // {}\n", "    ".repeat(self.indent), at.brief());
        self.indent += usize::from(text.ends_with('{'));
    }

    fn parameters(&self, attributes: &[&Attribute], mode: &str) -> String {
        attributes.iter().map(|it| format!("{mode}{}: {}, ", it.name, self.grammar.domains.rust(&it.ty))).collect()
    }

    fn evaluator(&mut self, name: &str, at: &Place, plans: &[Vec<Plan<'g>>], program: &Program) {
        let grammar = self.grammar;
        let shared = Vec::from_iter(&grammar.shared);
        let mut parameters = self.parameters(&shared, "");
        let mut fields = self.parameters(&shared, "pub ");
        let mut values: String = shared.iter().map(|attribute| format!("{}, ", attribute.name)).collect();
        let mut place = "()".to_owned();
        if let Some(token) = &grammar.input {
            let token = grammar.domains.rust(token);
            self.terminals(&token, at);
            if grammar.scans {
                self.scanner(at);
            }
            parameters = format!("tokens: &'g [{token}], most_open_rules: usize, {parameters}");
            fields += &format!("parsing: ParsingState<'g, {token}>, ");
            values += "parsing: ParsingState::new(tokens, most_open_rules), ";
            place = "Pos".into();
        }
        for symbol in &grammar.symbols {
            if let Some((key, _)) = self.memo_key(symbol) {
                let types = |attributes: &[&Attribute]| tuple(attributes.iter().map(|it| grammar.domains.rust(&it.ty)));
                let threads = Vec::from_iter(grammar.shared.iter().filter(|it| it.direction == Direction::Threaded));
                let (threads, outputs) = (types(&threads), types(&symbol.outputs()));
                fields += &format!(
                    "choices_{}: RememberedChoices<{key}, RememberedChoice<{threads}, {outputs}>>, ",
                    symbol.name
                );
                values += &format!("choices_{}: Default::default(), ", symbol.name);
            }
        }
        let globals = self.global_fields(program);
        (fields, values) = (fields + &globals.0, values + &globals.1);
        let place = grammar.place.as_ref().map_or(place, |ty| grammar.domains.rust(ty));
        self.line(at, format!("type ReportPlace = {place};"));
        self.line(at, format!("type Evaluator<'a, 'g> = {name}<'a, 'g>;"));
        self.line(at, format!("pub struct {name}<'a, 'g> {{ {fields}bookkeeping: Bookkeeping<'a, 'g> }}"));
        self.line(at, format!("impl<'a: 'g, 'g> {name}<'a, 'g> {{"));
        self.line(
            at,
            format!("pub fn new({parameters}) -> Self {{ Self {{ {values}bookkeeping: Default::default() }} }}"),
        );
        for (symbol, plans) in grammar.symbols.iter().zip(plans).filter(|(symbol, _)| !symbol.module) {
            self.symbol(symbol, plans);
        }
        self.modules(program);
        self.line(at, "}");
        self.text += include_str!("../runtime/evaluator.rs");
        let optional = [
            (grammar.input.is_some(), include_str!("../runtime/parser.rs")),
            (grammar.scans, include_str!("../runtime/scanner.rs")),
            (!program.procedures.is_empty(), include_str!("../runtime/modules.rs")),
            (self.counts_rules, include_str!("../runtime/counting.rs")),
        ];
        self.text.extend(optional.into_iter().filter(|(is_needed, _)| *is_needed).map(|(_, code)| code));
    }
}
