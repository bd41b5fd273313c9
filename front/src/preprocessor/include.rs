//! `#include`, and the stack of open files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cc68k_middle::Pos;
use rustc_hash::FxHashSet;

use super::conditional::Conditional;
use super::print::Step;
use super::search::{File, Found, HeaderName, Origin};
use super::{Preprocessor, spell};
use crate::lexer::Lexer;
use crate::source::{Text, charset};
use crate::{Diagnostic, Standard, Token, TokenKind, Warning};

const MAX_DEPTH: usize = 200;
const MAX_INCLUSIONS: usize = 500_000;
/// For all the files of a unit, each as often as it is included.
const MAX_MEGABYTES: usize = 256;
pub(super) const MAX_BYTES: usize = MAX_MEGABYTES << 20;

pub(super) struct OpenFile {
    pub lexer: Lexer,
    pub found: Found,
    pub first_token: Pos,
    pub conditionals: Vec<Conditional>,
    pub role: Role,
    /// How many tokens were put out before its first.
    pub output_start: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// A part of the user's source.
    Own,
    /// The compiler supplies it, or an import led to it.
    Supplied,
    /// The text of a saved extension, whose macros were expanded when it was saved.
    Saved,
}

#[derive(Default)]
pub(super) struct History {
    inclusions: usize,
    bytes: usize,
    /// The identities of the files that said `#pragma once`.
    pub once_only: FxHashSet<PathBuf>,
}

impl Preprocessor<'_> {
    pub(super) fn include(&mut self, directive: Token) {
        let line = self.read_tokens(true);
        let line = self.expand_line(&line, Self::next_expanded);
        let Some((header, rest)) = self.header_name(directive, &line) else { return self.stop() };
        self.expect_no_more(directive, rest);
        match self.find(&header, directive.text == "include_next") {
            Some(found) => self.open_header(found, Some(line[0].pos)),
            None => self.report_missing(&header, line[0].pos),
        }
    }

    pub(super) fn has_include(&mut self, operator: Token, operand: &[Token], next: bool) -> bool {
        let Some((header, rest)) = self.header_name(operator, operand) else { return false };
        if let Some(extra) = rest.first() {
            self.error(extra.pos, format!("expected `)` after the header name, found `{}`", extra.text));
        }
        self.find(&header, next).is_some()
    }

    /// The header name that starts `tokens`, and the tokens after it.
    pub(super) fn header_name<'t>(&mut self, user: Token, tokens: &'t [Token]) -> Option<(HeaderName, &'t [Token])> {
        let length = match tokens.first() {
            Some(open) if open.kind == TokenKind::Less => {
                tokens.iter().position(|token| token.kind == TokenKind::Greater).map_or(0, |close| close + 1)
            }
            first => usize::from(first.is_some()),
        };
        let text = spell(&tokens[..length]);
        let is_angled = match text.as_bytes() {
            [b'<', _, .., b'>'] => true,
            [b'"', _, .., b'"'] => false,
            _ => {
                let pos = tokens.first().map_or(user.pos, |first| first.pos);
                self.error(pos, format!("`{}` needs \"file\" or <file>", user.text));
                return None;
            }
        };
        Some((HeaderName { name: text[1..text.len() - 1].to_owned(), is_angled }, &tokens[length..]))
    }

    pub(super) fn find(&mut self, header: &HeaderName, next: bool) -> Option<Found> {
        let includer = &self.files.last()?.found;
        // Sources from DOS and TOS separate folders with backslashes.
        let with_slashes = || HeaderName { name: header.name.replace('\\', "/"), ..*header };
        self.search.find(header, includer, next).or_else(|| self.search.find(&with_slashes(), includer, next))
    }

    pub(super) fn report_missing(&mut self, header: &HeaderName, pos: Pos) {
        if self.options.allows_missing_headers {
            return self.search.add_missing_dependency(&header.name);
        }
        let mut message = format!("cannot find `{}`", header.name);
        if header.is_angled && self.find(&HeaderName { name: header.name.clone(), is_angled: false }, false).is_some() {
            message += "; write the name in quotes to search beside this file";
        }
        self.give_up(pos, message);
    }

    pub(super) fn open_main_file(&mut self, path: &Path, bytes: &[u8]) {
        let found = Found { file: File::on_disk(path), is_system: false, next_directory: None };
        self.open_bytes(found, bytes, None, Step::Stay);
    }

    /// Opens the file of `-include`, for which the search starts in the working directory.
    pub(super) fn open_forced_include(&mut self, path: &Path) {
        let header = HeaderName { name: path.to_string_lossy().into_owned(), is_angled: false };
        let includer = Found { file: File::on_disk(Path::new("")), is_system: false, next_directory: None };
        match self.search.find(&header, &includer, false) {
            Some(found) => self.open_header(found, None),
            None => self.give_up(Pos::default(), format!("cannot find `{}`, which -include names", header.name)),
        }
    }

    /// Opens directives that no file holds.
    pub(super) fn open_definitions(&mut self, name: &str, directives: String, is_system: bool) {
        let found = Found { file: File::new(name, Origin::Builtin(&[])), is_system, next_directory: None };
        self.open_text(found, Arc::new(Text::new(directives, false)), None, None);
    }

    fn open_header(&mut self, found: Found, from: Option<Pos>) {
        self.search.add_dependency(&found);
        if let Origin::Builtin(_) = found.file.origin {
            self.outline_need(|| format!("#include {}", found.file.name));
        }
        let (file, once_only) = (found.file.clone(), &self.history.once_only);
        let is_guarded = file.guard.get().is_some_and(|guard| self.macros.contains_key(&guard));
        if is_guarded || (!once_only.is_empty() && once_only.contains(file.identity())) {
            return;
        }
        let step = if from.is_some() { Step::Enter } else { Step::Stay };
        if let Some(text) = file.text.get() {
            self.open_text(found, text.clone(), from, Some(step));
            return;
        }
        match file.read(MAX_BYTES as u64 + 1) {
            Ok(bytes) => self.open_bytes(found, &bytes, from, step),
            Err(error) => self.give_up(from.unwrap_or_default(), format!("cannot read `{}`: {error}", file.name)),
        }
    }

    fn open_bytes(&mut self, found: Found, bytes: &[u8], from: Option<Pos>, step: Step) {
        let trigraphs = self.options.strict && self.options.standard < Standard::C23;
        let end_of = |start: Pos, text: &Text| Pos(start.0 + text.as_str().len() as u32 - 1);
        let (content, fault) = match charset::decode(bytes, self.options.input_charset) {
            Ok(content) => (content, None),
            Err(charset::Undecodable { prefix, message }) => (prefix + " ", Some(message)),
        };
        let text = found.file.text.get_or_init(|| Arc::new(Text::new(content, trigraphs))).clone();
        let Some(start) = self.open_text(found, text.clone(), from, Some(step)) else { return };
        if let Some(message) = fault {
            self.give_up(end_of(start, &text), message);
        } else if self.options.input_charset.is_none()
            && let Some(backslash) = charset::shift_jis_backslash(bytes)
        {
            let before = Text::new(charset::keep_raw_bytes(&bytes[..backslash - 1]), trigraphs);
            let message = "this looks like Shift-JIS, and half a character is read as a backslash; \
                           use -finput-charset=cp932, and -fexec-charset=cp932 to keep strings as they are";
            self.diagnostics.warn(Warning::ShiftJis, end_of(start, &before).min(end_of(start, &text)), message);
        }
    }

    /// Returns the position of the file's first byte.
    pub(super) fn open_text(
        &mut self,
        found: Found,
        text: Arc<Text>,
        from: Option<Pos>,
        step: Option<Step>,
    ) -> Option<Pos> {
        self.history.inclusions += 1;
        self.history.bytes += text.as_str().len();
        let excess = if self.files.len() > MAX_DEPTH {
            Some(format!("#include nests more deeply than the limit of {MAX_DEPTH}"))
        } else if self.history.inclusions > MAX_INCLUSIONS {
            Some(format!("files are included more often than the limit of {MAX_INCLUSIONS} times"))
        } else if self.history.bytes > MAX_BYTES {
            Some(format!("the source text is larger than the limit of {MAX_MEGABYTES} MB"))
        } else {
            None
        };
        if let Some(message) = excess {
            self.give_up(from.unwrap_or_default(), message);
        }
        if self.gave_up {
            return None;
        }
        let start = self.sources.add_file(found.file.name, text.clone(), from, found.is_system);
        if let Some(step) = step {
            self.mark_line(found.file.name, 1, found.is_system, step);
        }
        let mut lexer = Lexer::new(text, start, self.has_digit_separators());
        lexer.peek();
        let is_own = self.is_in_own_file() && matches!(found.file.origin, Origin::Disk(_));
        let (role, output_start) = (if is_own { Role::Own } else { Role::Supplied }, self.output.len());
        let (first_token, conditionals) = (lexer.pos(), Vec::new());
        self.files.push(OpenFile { first_token, lexer, found, conditionals, role, output_start });
        Some(start)
    }

    pub(super) fn is_in_own_file(&self) -> bool {
        self.files.last().is_none_or(|file| file.role == Role::Own)
    }

    pub(super) fn close_file(&mut self) {
        let Some(file) = self.files.pop() else { return };
        self.outline_file(&file);
        if let Some(comment) = file.lexer.unclosed_comment {
            return self.give_up(comment, "the comment has no end".into());
        }
        for Conditional { directive, .. } in file.conditionals {
            self.diagnostics.push(Diagnostic::error(directive.pos, format!("#{} has no #endif", directive.text)));
            self.output_is_spoiled = true;
        }
        if self.makes_text
            && let Some(includer) = self.files.last()
            && let Some(place) = self.sources.locate(includer.lexer.pos())
        {
            self.mark_line(place.file, place.line + 1, includer.found.is_system, Step::Return);
        }
    }

    /// Cuts text that no file holds into tokens, which all get the position `pos`.
    pub(super) fn tokens_of(&self, text: &str, pos: Pos) -> Vec<Token> {
        let mut lexer = Lexer::new(Arc::new(Text::new(text.to_owned(), false)), Pos(0), self.has_digit_separators());
        let tokens = std::iter::repeat_with(|| lexer.next()).take_while(|token| token.kind != TokenKind::End);
        tokens.map(|token| Token { pos, starts_line: false, ..token }).collect()
    }
}
