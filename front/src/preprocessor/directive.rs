//! Reads a directive's line and sends it to its handler. The small directives are here too.

use cc68k_middle::Pos;
use ustr::ustr;

use super::print::Step;
use super::{Preprocessor, spell};
use crate::literal::{self, Encodings};
use crate::source::charset::keep_raw_bytes;
use crate::{Charset, Standard, Token, TokenKind, Warning};

const MAX_LINE_NUMBER: u32 = i32::MAX as u32;

impl Preprocessor<'_> {
    /// Obeys the directive that starts at `hash`. Returns false if the line is ordinary text after all.
    pub(super) fn directive(&mut self, hash: Token) -> bool {
        let Some(file) = self.files.last_mut() else { return true };
        let (opens_file, after_hash) = (file.first_token == hash.pos, file.lexer.clone());
        let name = file.lexer.next_on_line();
        match name.text.as_str() {
            "" => {}
            "define" => self.define(name),
            "undef" => self.undefine(name),
            "include" | "include_next" => self.include(name),
            "import" if !self.options.assembly => self.import(name),
            "embed" => self.embed(name),
            "if" | "ifdef" | "ifndef" => self.open_conditional(name, opens_file),
            "elif" | "elifdef" | "elifndef" | "else" | "endif" => self.continue_conditional(name),
            "line" => {
                let line = self.read_line();
                let line = self.expand_line(&line, Self::next_expanded);
                self.renumber(name, &line, false);
            }
            "error" | "warning" => {
                let message = format!("#{} {}", name.text, spell(&self.read_line()));
                match name.text == "error" {
                    true => self.error(name.pos, message.trim_end()),
                    false => self.diagnostics.warn(Warning::Cpp, name.pos, message.trim_end()),
                }
            }
            "pragma" => {
                let line = self.read_tokens(false);
                self.pragma(name.pos, &line);
            }
            // They ask for a comment in the object file, which changes nothing in the program.
            "ident" | "sccs" => file.lexer.skip_line(),
            _ if self.options.assembly => {
                file.lexer = after_hash;
                return false;
            }
            _ if name.kind == TokenKind::Number => {
                let line = [vec![name], self.read_line()].concat();
                self.renumber(name, &line, true);
            }
            _ => {
                file.lexer.skip_line();
                self.error(name.pos, format!("unknown directive #{}", name.text));
            }
        }
        true
    }

    /// The rest of the directive's line.
    pub(super) fn read_line(&mut self) -> Vec<Token> {
        let line = self.read_tokens(false);
        line.iter().for_each(|&token| self.check_poison(token));
        line
    }

    /// The rest of the line, with header names where they are due.
    pub(super) fn read_tokens(&mut self, starts_with_header: bool) -> Vec<Token> {
        let mut line: Vec<Token> = Vec::new();
        let Some(file) = self.files.last_mut() else { return line };
        loop {
            let header_is_due = match line.as_slice() {
                [] => starts_with_header,
                [.., operator, open] if open.kind == TokenKind::LeftParen => {
                    matches!(operator.text.as_str(), "__has_include" | "__has_include_next" | "__has_embed")
                }
                _ => false,
            };
            let header = if header_is_due { file.lexer.header_name() } else { None };
            match header.unwrap_or_else(|| file.lexer.next_on_line()) {
                end if end.kind == TokenKind::End => break,
                token => line.push(token),
            }
        }
        self.spend(line.len(), line.first().map_or(Pos::default(), |first| first.pos));
        line
    }

    pub(super) fn expect_no_more(&self, directive: Token, rest: &[Token]) {
        if let Some(extra) = rest.first() {
            self.diagnostics.warn(Warning::ExtraTokens, extra.pos, format!("extra tokens after #{}", directive.text));
        }
    }

    /// Obeys `#line`, or a line marker as `-E` writes them.
    fn renumber(&mut self, directive: Token, line: &[Token], is_marker: bool) {
        let Some((number, rest)) = line.split_first() else {
            return self.error(directive.pos, "#line needs a line number");
        };
        let Some(value) = number.text.replace('\'', "").parse().ok().filter(|_| number.kind == TokenKind::Number)
        else {
            return self.error(number.pos, format!("`{}` is not a line number", number.text));
        };
        if value > MAX_LINE_NUMBER {
            return self.error(number.pos, "the line number is out of range");
        }
        let (name, flags) = match rest.split_first() {
            Some((&name, flags)) if name.text.starts_with('"') && name.kind == TokenKind::String => {
                (ustr(&self.string_value(name)), flags)
            }
            Some((other, _)) => return self.error(other.pos, format!("`{}` is not a file name", other.text)),
            None => (self.sources.locate(directive.pos).map(|place| place.file).unwrap_or_default(), rest),
        };
        if !is_marker {
            self.expect_no_more(directive, flags);
        }
        let Some(file) = self.files.last_mut() else { return };
        if is_marker {
            file.found.is_system = flags.iter().any(|flag| flag.text == "3");
        }
        let (next_line, is_system) = (Pos(file.lexer.pos().0 + 1), file.found.is_system);
        self.sources.renumber(next_line, name, value, is_system);
        self.mark_line(name, value, is_system, Step::Stay);
    }

    /// The text that a string literal stands for.
    pub(super) fn string_value(&self, string: Token) -> String {
        let encodings = Encodings { execution_charset: Charset::default(), wchar_bits: u32::BITS };
        let units = literal::string(&[string], encodings, self.diagnostics).units;
        keep_raw_bytes(&units.into_iter().map(|unit| unit as u8).collect::<Vec<u8>>())
    }

    pub(super) fn has_digit_separators(&self) -> bool {
        self.options.has_features_of(Standard::C23) && !self.options.assembly
    }
}
