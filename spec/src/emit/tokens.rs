//! Writes the terminals of a grammar over tokens, and the tests of the lookahead.

use super::Emitter;
use crate::check::Terminals;
use crate::domain::Type;
use crate::error::Place;
use crate::grammar::Attribute;
use crate::grammar::{Item, Symbol};
use crate::plan::Arm;
use std::collections::BTreeMap;

impl Emitter<'_, '_> {
    pub(super) fn terminals(&mut self, token: &str, at: &Place) {
        let terminals = &self.grammar.terminals;
        let each = |text: &dyn Fn(&crate::grammar::Terminal) -> String| terminals.iter().map(text).collect::<String>();
        let spelled =
            each(&|it| if it.quoted { format!("{:?} => Self::{}, ", it.spelling, it.name) } else { String::new() });
        let lookup = |text: String| format!("{{ const TEXTS: &[&str] = &[{text}]; TEXTS[self as usize] }}");
        let spellings = lookup(each(&|it| format!("{:?}, ", it.spelling)));
        let descriptions = lookup(each(&|it| format!("{:?}, ", it.description())));
        self.line(at, format!("type InputToken<'a> = {token};"));
        self.line(at, "#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]");
        self.line(at, format!("pub enum Terminal {{ {}}}", each(&|it| format!("{}, ", it.name))));
        self.line(at, "impl Terminal {");
        self.line(
            at,
            format!(
                "pub fn spelled(text: &str) -> Option<Self> {{ Some(match text {{ {spelled}_ => return None }}) }}"
            ),
        );
        self.line(at, format!("pub fn spelling(self) -> &'static str {spellings}"));
        self.line(at, format!("pub fn description(self) -> &'static str {descriptions}"));
        self.line(at, "}");
        for (symbol, first) in self.grammar.symbols.iter().zip(&self.directors.first).filter(|(it, _)| it.reads_tokens)
        {
            let words = terminals.len().div_ceil(64);
            self.line(
                &symbol.at,
                format!("const FIRST_{}: MemberBits<{words}> = {};", symbol.name, self.bits(&first.terminals)),
            );
        }
    }

    /// The token type of a grammar over text, and what its scanner looks for.
    pub(super) fn scanner(&mut self, at: &Place) {
        let grammar = self.grammar;
        let (mut attributes, mut patterns, mut quoted) = (BTreeMap::new(), String::new(), String::new());
        for terminal in &grammar.terminals[1..] {
            match &terminal.pattern {
                Some(pattern) => patterns += &format!("(Some(Terminal::{}), {pattern:?}), ", terminal.name),
                None if terminal.quoted => quoted += &format!("Terminal::{}, ", terminal.name),
                None if terminal.is_wildcard => {}
                None => self
                    .log
                    .error(at, format!("the input is text, so the token `{}` needs `matches \"…\"`", terminal.name)),
            }
            for Attribute { name, ty, .. } in
                terminal.attributes.iter().filter(|it| it.name != "at" && it.name != "text")
            {
                let value = if matches!(ty, Type::Reference(..)) { "text" } else { "text.parse().ok()?" };
                attributes.entry(name).or_insert((ty, String::new())).1 +=
                    &format!("Terminal::{} => {value}, ", terminal.name);
            }
        }
        patterns.extend(grammar.skips.iter().map(|pattern| format!("(None, {pattern:?}), ")));
        let fields: String =
            attributes.iter().map(|(name, (ty, _))| format!("pub {name}: {}, ", grammar.domains.rust(ty))).collect();
        let values: String = attributes
            .iter()
            .map(|(name, (_, arms))| format!("{name}: match terminal {{ {arms}_ => Default::default() }}, "))
            .collect();
        self.line(at, format!("const PATTERNS: &[(Option<Terminal>, &str)] = &[{patterns}];"));
        self.line(at, format!("const QUOTED: &[Terminal] = &[{quoted}];"));
        self.line(at, format!("#[derive(Clone, Copy, Debug)] pub struct Token<'a> {{ pub terminal: Terminal, pub at: usize, pub text: &'a str, {fields}}}"));
        self.line(at, "impl<'a> Token<'a> {");
        self.line(at, format!("fn new(terminal: Terminal, at: usize, text: &'a str) -> Option<Self> {{ Some(Token {{ terminal, at, text, {values}}}) }}"));
        self.line(at, "}");
    }

    fn bits(&self, terminals: &Terminals) -> String {
        let mut words = vec![0u64; self.grammar.terminals.len().div_ceil(64)];
        terminals.iter().for_each(|terminal| words[terminal / 64] |= 1 << (terminal % 64));
        format!("MemberBits([{}])", words.iter().map(|word| format!("{word:#x}")).collect::<Vec<_>>().join(", "))
    }

    fn sees(&self, terminals: &Terminals) -> String {
        match Vec::from_iter(terminals)[..] {
            [&only] => format!("self.parsing.next == Terminal::{}", self.grammar.terminals[only].name),
            _ => format!("const {{ &{} }}.has(self.parsing.next as usize)", self.bits(terminals)),
        }
    }

    /// The test that chooses an alternative, given its `where` as a chain.
    pub(super) fn director_test(&self, arm: &Arm, guard: Option<String>, repeats: bool) -> Option<String> {
        let Some(director) = self.directors.of(arm.source) else { return guard };
        if self.directors.takes_any(&director.start) {
            let sees = (!director.start.may_be_empty).then(|| "self.parsing.next != Terminal::End".into());
            return sees.into_iter().chain(guard).reduce(|sees, guard| format!("{sees} && {guard}"));
        }
        let mut terminals = director.terminals.clone();
        // A repetition of a symbol that can recover takes stray tokens too, so that they are skipped.
        if repeats
            && let Some(Item::Symbol { symbol, source: None, .. }) = arm.source.items.first()
            && self.grammar.symbols[*symbol].recovery.is_some()
        {
            terminals.extend((1..self.grammar.terminals.len()).filter(|terminal| !director.follow.contains(terminal)));
        }
        let sees = format!("({})", self.sees(&terminals));
        let always_asks = director.contested.is_empty() || arm.guards.iter().any(|guard| !guard.defines.is_empty());
        Some(match guard {
            None => sees,
            Some(guard) if always_asks || director.contested == terminals => format!("{sees} && {guard}"),
            Some(guard) => {
                format!("{sees} && (!({}) || if {guard} {{ true }} else {{ false }})", self.sees(&director.contested))
            }
        })
    }

    /// What a syntax error says was expected, when no alternative applies.
    pub(super) fn expectation(&self, arms: &[&Arm], symbol: &Symbol) -> String {
        let starts = arms.iter().filter_map(|arm| self.directors.of(arm.source));
        let terminals: Terminals = starts.flat_map(|director| director.start.terminals.clone()).collect();
        match terminals.len() {
            ..=4 if terminals.iter().all(|&it| !self.grammar.terminals[it].is_wildcard) => {
                self.directors.describe(&terminals, "or")
            }
            _ => symbol.description.clone().unwrap_or_else(|| symbol.name.replace('_', " ")),
        }
    }
}
