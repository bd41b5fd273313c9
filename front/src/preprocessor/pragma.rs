//! `#pragma` and `_Pragma`.

use std::rc::Rc;

use cc68k_middle::Pos;
use ustr::{Ustr, UstrMap, ustr};

use super::definition::Macro;
use super::{Preprocessor, spell};
use crate::diagnostic::Severity;
use crate::{Token, TokenKind, Warning, WarningSwitches};

/// How many tokens before a `_Pragma` in a macro are searched for arguments of that macro.
const ARGUMENT_WINDOW: usize = 64;

pub(super) struct State {
    /// What `push_macro` saved. `None` stands for no definition.
    saved_macros: UstrMap<Vec<Option<Rc<Macro>>>>,
    switches: WarningSwitches,
    saved_switches: Vec<WarningSwitches>,
    switched_at: Pos,
}

impl State {
    pub fn new(switches: &WarningSwitches) -> State {
        let (saved_macros, saved_switches, switched_at) = Default::default();
        State { saved_macros, switches: switches.clone(), saved_switches, switched_at }
    }
}

impl Preprocessor<'_> {
    pub(super) fn pragma_operator(&mut self, operator: Token, operand: &[Token]) {
        let [Token { kind: TokenKind::String, text, .. }] = operand else {
            return self.error(operator.pos, "`_Pragma` needs one string literal");
        };
        let inside = text.split_once('"').and_then(|(_, rest)| rest.strip_suffix('"')).unwrap_or_default();
        let unescaped: Vec<String> = inside.split("\\\\").map(|piece| piece.replace("\\\"", "\"")).collect();
        self.spend(inside.len(), operator.pos);
        let tokens = self.tokens_of(&unescaped.join("\\"), operator.pos);
        self.pragma(operator.pos, &tokens);
    }

    pub(super) fn pragma(&mut self, pos: Pos, tokens: &[Token]) {
        let words: Vec<&str> = tokens.iter().map(|token| token.text.as_str()).collect();
        let string_at = |index: usize| tokens.get(index).copied().filter(|token| token.kind == TokenKind::String);
        match words.as_slice() {
            ["once"] => {
                let identity = self.files.last().map(|file| file.found.file.identity().to_owned());
                self.history.once_only.extend(identity);
            }
            [action @ ("push_macro" | "pop_macro"), rest @ ..] => match (string_at(2), rest) {
                (Some(name), ["(", _, ")"]) => self.move_macro(ustr(&self.string_value(name)), *action == "push_macro"),
                _ => self.error(pos, format!("#pragma {action} needs a macro's name as a string in parentheses")),
            },
            ["GCC", "poison", ..] => tokens[2..].iter().for_each(|&name| self.poison(name)),
            ["GCC", "system_header"] => self.become_system_header(),
            ["GCC", action @ ("error" | "warning"), ..] => match string_at(2).or(string_at(3)) {
                Some(message) if *action == "error" => self.error(pos, self.string_value(message)),
                Some(message) => self.diagnostics.warn(Warning::Cpp, pos, self.string_value(message)),
                None => self.error(pos, format!("#pragma GCC {action} needs a string")),
            },
            ["GCC", "diagnostic", action, ..] => {
                self.switch_warnings(pos, action, string_at(3));
                self.pass_on(pos, tokens, false);
            }
            ["cc68k", ..] => {
                self.imports.has_dialect = true;
                self.pass_on(pos, tokens, true);
            }
            ["pack" | "weak", ..] => self.pass_on(pos, tokens, true),
            ["GCC", "optimize", flags @ ..] if flags.iter().any(|flag| flag.contains("no-strict-aliasing")) => {
                self.pass_on(pos, tokens, true);
            }
            _ if self.makes_text => self.pass_on(pos, tokens, false),
            ["message", ..] => {
                let expanded = self.expand_line(&tokens[1..], Self::next_expanded);
                let strings = expanded.into_iter().filter(|token| token.kind == TokenKind::String);
                let message: String = strings.map(|string| self.string_value(string)).collect();
                self.diagnostics.warn(Warning::PragmaMessage, pos, message);
            }
            ["scalar_storage_order" | "redefine_extname", ..] => {
                self.error(pos, format!("#pragma {} is not supported", words[0]));
            }
            // Advice that changes no meaning.
            []
            | ["STDC" | "region" | "endregion", ..]
            | ["GCC", "optimize" | "push_options" | "pop_options" | "reset_options", ..]
            | ["GCC", "unroll" | "ivdep" | "visibility" | "dependency", ..] => {}
            _ => self.diagnostics.warn(Warning::UnknownPragmas, pos, format!("ignoring #pragma {}", spell(tokens))),
        }
    }

    /// Adds a pragma to the output, if that is text or the pragma `is_for_parser`.
    fn pass_on(&mut self, pos: Pos, tokens: &[Token], is_for_parser: bool) {
        if self.makes_text || is_for_parser {
            self.emit(Token::new(TokenKind::Pragma, ustr("#pragma"), pos));
            tokens.iter().for_each(|&token| self.emit(token));
            self.emit(Token::new(TokenKind::PragmaEnd, Ustr::default(), tokens.last().map_or(pos, |last| last.pos)));
        }
    }

    fn move_macro(&mut self, name: Ustr, is_push: bool) {
        let saved = self.pragmas.saved_macros.entry(name).or_default();
        if is_push {
            return saved.push(self.macros.get(&name).cloned());
        }
        match saved.pop() {
            Some(Some(definition)) => _ = self.macros.insert(name, definition),
            Some(None) => _ = self.macros.remove(&name),
            None => {}
        }
    }

    fn poison(&mut self, name: Token) {
        if name.kind != TokenKind::Identifier {
            return self.error(name.pos, "#pragma GCC poison takes only identifiers");
        }
        self.macros.remove(&name.text);
        self.poisoned.insert(name.text);
    }

    #[inline]
    pub(super) fn check_poison(&mut self, token: Token) {
        if !self.poisoned.is_empty() && self.poisoned.contains(&token.text) {
            self.error(token.pos, format!("`{}` is poisoned", token.text));
        }
    }

    fn become_system_header(&mut self) {
        if let [_, .., file] = self.files.as_mut_slice()
            && let Some(place) = self.sources.locate(file.lexer.pos())
        {
            file.found.is_system = true;
            self.sources.renumber(file.lexer.pos(), place.file, place.line, true);
        }
    }

    fn switch_warnings(&mut self, pos: Pos, action: &str, switch: Option<Token>) {
        let name = switch.map(|switch| self.string_value(switch));
        let State { switches, saved_switches, .. } = &mut self.pragmas;
        // A warning that this compiler lacks needs no switching, so an unknown name is fine.
        match (action, name.as_ref().and_then(|name| name.strip_prefix("-W"))) {
            ("push", _) => saved_switches.push(switches.clone()),
            ("pop", _) => *switches = saved_switches.pop().unwrap_or_else(|| self.options.warnings.clone()),
            ("ignored", Some(name)) => switches.set_severity(name, Severity::Ignored),
            ("warning", Some(name)) => switches.set_severity(name, Severity::Warning),
            ("error", Some(name)) => switches.set_severity(name, Severity::Error),
            _ => {
                let message = "expected `push`, `pop`, or `ignored`, `warning` or `error` and a -W switch in quotes";
                return self.diagnostics.warn(Warning::Pragmas, pos, message);
            }
        }
        // A macro's arguments lie after its name in the source, even those that come before a pragma in its body.
        let window = if self.sources.is_from_macro(pos) { ARGUMENT_WINDOW } else { 0 };
        let earlier =
            self.output.iter().rev().take(window).map(|token| token.pos).chain([self.pragmas.switched_at, pos]);
        self.pragmas.switched_at = earlier.max_by_key(|&pos| self.sources.reading_order(pos)).unwrap_or(pos);
        self.diagnostics.change_switches(self.pragmas.switched_at, self.pragmas.switches.clone());
    }
}
