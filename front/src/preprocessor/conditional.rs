//! `#if` and its kin: which groups of lines count (C17 6.10.1). It also spots include guards.

use cc68k_middle::Pos;
use ustr::Ustr;

use super::Preprocessor;
use crate::{Diagnostic, Standard, Token, TokenKind};

/// An `#if` whose `#endif` is still to come.
pub(super) struct Conditional {
    pub directive: Token,
    was_taken: bool,
    else_pos: Option<Pos>,
    /// `NAME`, while this may be an `#ifndef NAME` that wraps the whole file.
    guard: Option<Ustr>,
}

impl Preprocessor<'_> {
    pub(super) fn open_conditional(&mut self, directive: Token, opens_file: bool) {
        let line = self.read_line();
        let guard = if opens_file { tested_for_absence(directive, &line) } else { None };
        let was_taken = self.test(directive, &line);
        let Some(file) = self.files.last_mut() else { return };
        file.conditionals.push(Conditional { directive, was_taken, else_pos: None, guard });
        if !was_taken {
            self.skip_groups();
        }
    }

    /// Obeys an `#elif`, `#else` or `#endif` that ends a group which counts.
    pub(super) fn continue_conditional(&mut self, directive: Token) {
        if !self.next_group_counts(directive) {
            self.skip_groups();
        }
    }

    fn next_group_counts(&mut self, directive: Token) -> bool {
        let line = self.read_line();
        let Some(file) = self.files.last_mut() else { return true };
        let Some(mut conditional) = file.conditionals.pop() else {
            self.error(directive.pos, format!("#{} without #if", directive.text));
            return true;
        };
        if directive.text == "endif" {
            if conditional.guard.is_some() && file.lexer.peek().is_none() {
                file.found.file.guard.set(conditional.guard);
            }
            self.expect_no_more(directive, &line);
            return true;
        }
        if let Some(else_pos) = conditional.else_pos {
            let error = Diagnostic::error(directive.pos, format!("#{} after #else", directive.text));
            self.diagnostics.push(error.with_note(else_pos, "the #else is here"));
        }
        if directive.text == "else" {
            self.expect_no_more(directive, &line);
            conditional.else_pos = Some(directive.pos);
        }
        let counts = !conditional.was_taken && (directive.text == "else" || self.test(directive, &line));
        if let Some(file) = self.files.last_mut() {
            file.conditionals.push(Conditional {
                was_taken: conditional.was_taken || counts,
                guard: None,
                ..conditional
            });
        }
        counts
    }

    /// Moves on to the first group that counts, or past the `#endif`.
    fn skip_groups(&mut self) {
        let mut depth = 0usize;
        while let Some(file) = self.files.last_mut()
            && file.lexer.skip_to_directive()
        {
            let directive = file.lexer.next_on_line();
            match directive.text.as_str() {
                "if" | "ifdef" | "ifndef" => depth += 1,
                "endif" if depth > 0 => depth -= 1,
                "elif" | "elifdef" | "elifndef" | "else" | "endif"
                    if depth == 0 && self.next_group_counts(directive) =>
                {
                    return;
                }
                _ => {}
            }
        }
    }

    fn test(&mut self, directive: Token, line: &[Token]) -> bool {
        if matches!(directive.text.as_str(), "if" | "elif") {
            let tokens = self.expand_line(line, Self::next_in_condition);
            return !self.gave_up && self.evaluate(directive, &tokens).is_some_and(|value| value != 0);
        }
        let Some(name) = self.macro_name(directive, line) else { return false };
        self.expect_no_more(directive, &line[1..]);
        self.macros.contains_key(&name.text) != directive.text.ends_with("ndef")
    }

    /// The next token of a condition, in which `defined`, `true` and `false` become numbers.
    pub(super) fn next_in_condition(&mut self) -> Token {
        let token = self.next_expanded();
        if token.kind != TokenKind::Identifier {
            return token;
        }
        let has_booleans = self.options.standard >= Standard::C23;
        let value = match token.text.as_str() {
            "defined" => self.defined_operand(token),
            "true" | "false" if has_booleans => token.text == "true",
            _ => return token,
        };
        Self::truth_token(value, token.pos)
    }

    fn defined_operand(&mut self, operator: Token) -> bool {
        let first = self.next_unexpanded();
        let is_parenthesized = first.kind == TokenKind::LeftParen;
        let name = if is_parenthesized { self.next_unexpanded() } else { first };
        let is_closed = !is_parenthesized || self.next_unexpanded().kind == TokenKind::RightParen;
        if name.kind != TokenKind::Identifier {
            self.error(operator.pos, "`defined` needs a macro name");
        } else if !is_closed {
            self.error(first.pos, "the `(` after `defined` has no `)`");
        }
        self.macros.contains_key(&name.text)
    }
}

/// `NAME`, if the directive is `#ifndef NAME` or means the same.
fn tested_for_absence(directive: Token, line: &[Token]) -> Option<Ustr> {
    let words: Vec<&str> = line.iter().map(|token| token.text.as_str()).collect();
    match (directive.text.as_str(), words.as_slice()) {
        ("ifndef", [name]) | ("if", ["!", "defined", name] | ["!", "defined", "(", name, ")"]) => {
            Some(Ustr::from(name))
        }
        _ => None,
    }
}
