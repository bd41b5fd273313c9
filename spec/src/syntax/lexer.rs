//! Splits a grammar file into tokens, and the tokens into declarations.

use crate::error::{Error, Place};
use std::sync::Arc;

const DEEPEST_BRACKET: usize = 40;
const LONG_MARKS: [&str; 14] = ["::=", "..=", "=:", "::", "->", "=>", "..", "==", "!=", "<=", ">=", "&&", "||", "<<"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    /// A number or a character.
    Literal,
    String,
    Lifetime,
    Template,
    Mark,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub text: String,
    pub at: Place,
    pub follows_space: bool,
}

impl Token {
    pub fn opens(&self) -> bool {
        matches!(self.text.as_str(), "(" | "[" | "{")
    }

    pub fn closes(&self) -> bool {
        matches!(self.text.as_str(), ")" | "]" | "}")
    }

    pub fn is_arrow(&self) -> bool {
        matches!(self.text.as_str(), "↓" | "↑" | "↕")
    }

    pub fn is_capitalised(&self) -> bool {
        self.kind == Kind::Word && self.text.starts_with(char::is_uppercase)
    }
}

pub(crate) fn tokens(source: &str, file: Arc<str>) -> Result<Vec<Token>, Error> {
    let mut at = Place { file, line: 1, column: 1 };
    let mut rest = source.strip_prefix('\u{feff}').unwrap_or(source);
    let mut tokens = Vec::new();
    let mut follows_space = true;
    while !rest.is_empty() {
        let (kind, length) = next(rest).ok_or_else(|| at.error("this quotation never ends"))?;
        let text;
        (text, rest) = rest.split_at(length);
        if let Some(kind) = kind {
            tokens.push(Token { kind, text: text.replace("\r\n", "\n"), at: at.clone(), follows_space });
        }
        follows_space = kind.is_none();
        for (index, character) in text.char_indices() {
            let ends_line = character == '\n' || character == '\r' && !text[index..].starts_with("\r\n");
            (at.line, at.column) = if ends_line { (at.line + 1, 1) } else { (at.line, at.column + 1) };
        }
    }
    Ok(tokens)
}

/// The kind and length of the first token. Space and comments have no kind.
fn next(text: &str) -> Option<(Option<Kind>, usize)> {
    let run = |from: usize, part: fn(char) -> bool| text[from..].find(|c| !part(c)).map_or(text.len(), |n| from + n);
    let in_word = |c: char| c.is_alphanumeric() || c == '_';
    let is_space = |c: char| c.is_whitespace() || c == '\x1a';
    let first = text.chars().next()?;
    let (kind, length) = match first {
        _ if is_space(first) => return Some((None, run(0, is_space))),
        '/' if text.starts_with("//") => return Some((None, run(0, |c| c != '\n' && c != '\r'))),
        '0'..='9' => (Kind::Literal, run(0, in_word)),
        'b' if text[1..].starts_with(['\'', '"']) => (Kind::Literal, 1 + quoted(&text[1..])?),
        _ if in_word(first) => (Kind::Word, run(0, in_word)),
        '"' => (Kind::String, quoted(text)?),
        '`' => (Kind::Template, quoted(text)?),
        '\'' if run(1, in_word) > 1 && !text[run(1, in_word)..].starts_with('\'') => (Kind::Lifetime, run(1, in_word)),
        '\'' => (Kind::Literal, quoted(text)?),
        _ => {
            (Kind::Mark, LONG_MARKS.iter().find(|mark| text.starts_with(**mark)).map_or(first.len_utf8(), |m| m.len()))
        }
    };
    Some((Some(kind), length))
}

fn quoted(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut index = 1;
    while *bytes.get(index)? != bytes[0] {
        index += if bytes[index] == b'\\' { 2 } else { 1 };
    }
    Some(index + 1)
}

/// Each declaration starts in the first column, and its brackets match.
pub(crate) fn declarations(tokens: &[Token]) -> impl Iterator<Item = Result<Vec<Token>, Error>> {
    tokens.chunk_by(|_, next| next.at.column > 1 || next.closes()).map(|declaration| {
        let mut open: Vec<&Token> = Vec::new();
        for token in declaration {
            if token.opens() {
                open.push(token);
            }
            if open.len() > DEEPEST_BRACKET {
                return Err(token.at.error(format!("brackets nest more than {DEEPEST_BRACKET} deep")));
            }
            let matches = |opener: &Token| ["()", "[]", "{}"].contains(&(opener.text.clone() + &token.text).as_str());
            if token.closes() && !open.pop().is_some_and(matches) {
                return Err(token.at.error(format!("this `{}` closes nothing", token.text)));
            }
        }
        match open.pop() {
            Some(token) => Err(token.at.error(format!("this `{}` is never closed", token.text))),
            None => Ok(declaration.to_vec()),
        }
    })
}
