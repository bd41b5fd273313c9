//! The text that `-E` writes. Read again, it gives the same tokens on the same lines.

use ustr::Ustr;

use super::definition::{Definition, Macro, Parameters};
use super::{Preprocessor, escape, spell};
use crate::source::charset::restore_raw_bytes;
use crate::{Sources, Token, TokenKind, lexer};

/// A longer gap becomes a line marker.
const MAX_BLANK_LINES: u32 = 8;
const MAX_INDENT: u32 = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextFormat {
    /// With line markers.
    Marked,
    /// `-P`.
    Plain,
    /// `-dM`: only the macros that are defined at the end.
    Macros,
}

/// Says that the line `line` of `file` comes next, after `tokens` tokens of output.
#[derive(Clone, Copy)]
pub(super) struct Marker {
    tokens: usize,
    file: Ustr,
    line: u32,
    is_system: bool,
    step: Step,
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    Stay,
    Enter,
    Return,
}

impl Preprocessor<'_> {
    pub(super) fn mark_line(&mut self, file: Ustr, line: u32, is_system: bool, step: Step) {
        if self.makes_text {
            self.markers.push(Marker { tokens: self.output.len(), file, line, is_system, step });
        }
    }

    pub(super) fn print(&self, format: TextFormat) -> Vec<u8> {
        if format == TextFormat::Macros {
            return self.print_macros();
        }
        let mut printer = Printer::new(&self.sources, format == TextFormat::Marked, false);
        printer.text.reserve(self.output.len() * super::BYTES_PER_TOKEN);
        let mut markers = self.markers.iter().peekable();
        for (index, &token) in self.output.iter().enumerate() {
            while let Some(&marker) = markers.next_if(|marker| marker.tokens == index) {
                printer.marker(marker);
            }
            printer.token(token);
        }
        printer.text
    }

    fn print_macros(&self) -> Vec<u8> {
        let mut lines = Vec::new();
        for (name, found) in &self.macros {
            if let Macro::Defined(definition) = &**found {
                lines.push(spell_definition(*name, definition) + "\n");
            }
        }
        lines.sort();
        let mut text = Vec::new();
        restore_raw_bytes(&lines.concat(), &mut text);
        text
    }
}

pub(super) fn spell_definition(name: Ustr, definition: &Definition) -> String {
    let parameters = definition.parameters.as_ref().map_or(String::new(), spell_parameters);
    format!("#define {name}{parameters} {}", spell(&definition.body))
}

fn spell_parameters(parameters: &Parameters) -> String {
    let names: Vec<&str> = parameters.names.iter().map(Ustr::as_str).filter(|&name| name != "__VA_ARGS__").collect();
    let needs_comma = !names.is_empty() && names.len() < parameters.names.len();
    let ellipsis = if parameters.is_variadic { "..." } else { "" };
    format!("({}{}{ellipsis})", names.join(","), if needs_comma { "," } else { "" })
}

pub(super) struct Printer<'a> {
    sources: &'a Sources,
    has_markers: bool,
    pub text: Vec<u8>,
    /// The line being written.
    place: Marker,
    /// The last token on that line.
    previous: Option<Token>,
}

impl<'a> Printer<'a> {
    pub fn new(sources: &'a Sources, has_markers: bool, is_system: bool) -> Self {
        let place = Marker { tokens: 0, file: Ustr::default(), line: 0, is_system, step: Step::Stay };
        Printer { sources, has_markers, text: Vec::new(), place, previous: None }
    }

    pub fn directive(&mut self, line: &str) {
        self.end_line();
        restore_raw_bytes(line, &mut self.text);
        self.text.push(b'\n');
        // A marker may be in a group that is skipped, so the next token gets a new one.
        self.place.file = Ustr::default();
    }

    pub fn token(&mut self, token: Token) {
        match (token.kind, self.previous) {
            (TokenKind::End | TokenKind::PragmaEnd, _) => return self.end_line(),
            (TokenKind::Pragma, _) => self.start_line(token),
            (_, Some(previous)) if !token.starts_line => {
                if token.follows_space
                    || previous.kind == TokenKind::Pragma
                    || would_join(previous, token, self.sources)
                {
                    self.text.push(b' ');
                }
            }
            _ => self.start_line(token),
        }
        restore_raw_bytes(&token.text, &mut self.text);
        self.previous = Some(token);
    }

    fn start_line(&mut self, first: Token) {
        self.end_line();
        let Some(location) = self.sources.locate(first.pos) else { return };
        match location.line.checked_sub(self.place.line) {
            _ if !self.has_markers => {}
            Some(gap @ 0..MAX_BLANK_LINES) if location.file == self.place.file => {
                self.text.extend(std::iter::repeat_n(b'\n', gap as usize));
                self.place.line = location.line;
            }
            _ => self.marker(Marker { file: location.file, line: location.line, step: Step::Stay, ..self.place }),
        }
        if first.kind != TokenKind::Pragma {
            self.text.extend(std::iter::repeat_n(b' ', (location.column - 1).min(MAX_INDENT) as usize));
        }
    }

    fn end_line(&mut self) {
        if self.previous.take().is_some() {
            self.text.push(b'\n');
            self.place.line += 1;
        }
    }

    fn marker(&mut self, marker: Marker) {
        self.end_line();
        self.place = marker;
        if self.has_markers {
            let step = match marker.step {
                Step::Stay => "",
                Step::Enter => " 1",
                Step::Return => " 2",
            };
            let system = if marker.is_system { " 3" } else { "" };
            let line = format!("# {} \"{}\"{step}{system}\n", marker.line, escape(&marker.file));
            restore_raw_bytes(&line, &mut self.text);
        }
    }
}

/// Whether two tokens with nothing between them would be read as something else.
fn would_join(left: Token, right: Token, sources: &Sources) -> bool {
    use TokenKind::*;
    let stands_alone = |kind| matches!(kind, LeftParen | RightParen | Comma | Semicolon);
    let were_adjacent = !sources.is_from_macro(left.pos) && left.pos.0 + left.text.len() as u32 == right.pos.0;
    match (left.kind, right.kind) {
        (Slash, Slash | SlashEqual | Star | StarEqual) => true,
        (Dot, Dot | Ellipsis) | (Hash, Percent) => !were_adjacent,
        _ if were_adjacent || stands_alone(left.kind) || stands_alone(right.kind) => false,
        _ => lexer::recognize(&[left.text.as_str(), right.text.as_str()].concat(), true).1 != left.text.len(),
    }
}
