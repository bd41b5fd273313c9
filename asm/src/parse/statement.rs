//! Cuts text into statements without comments, and a statement into its words.

use crate::SourceOptions;
use crate::error::Origin;
use std::fmt::Write;

#[derive(Clone)]
pub(super) struct Statement {
    pub text: String,
    pub origin: Origin,
}

/// Bytes that are not UTF-8 become the escapes that mean them in a string, the one place where they matter.
pub(super) fn decode(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes).utf8_chunks() {
        text.push_str(chunk.valid());
        for byte in chunk.invalid() {
            write!(text, "\\{byte:03o}").expect("writing to a string cannot fail");
        }
    }
    text
}

/// A comment is `/* */`, the rest of a line after `|` or `//`, or a line that starts with `#` or `*`.
/// Within parentheses `|` is an operator, since a comment there could not be valid. `;` separates statements.
pub(super) fn split_statements(text: &str, mut origin: Origin, options: &SourceOptions) -> Vec<Statement> {
    let mut statements = Vec::new();
    let mut current = String::new();
    let mut depth = 0;
    let mut rest = text;
    loop {
        let line_length = || rest.find('\n').unwrap_or(rest.len());
        let next = rest.chars().next();
        let length = match next {
            None | Some('\n' | ';') => {
                if !current.is_empty() {
                    statements.push(Statement { text: current.trim_end().into(), origin });
                    current.clear();
                }
                origin.line = origin.line.wrapping_add((next == Some('\n')).into());
                depth = 0;
                if next.is_none() {
                    return statements;
                }
                1
            }
            Some(blank) if current.is_empty() && (blank.is_whitespace() || blank == '\x1a') => blank.len_utf8(),
            Some('#' | '*') if current.is_empty() => {
                follow_line_marker(&rest[1..line_length()], &mut origin);
                line_length()
            }
            Some('|') if depth == 0 && !options.bar_is_operator => line_length(),
            Some('/') if rest.starts_with("//") => line_length(),
            Some('/') if rest.starts_with("/*") => {
                let length = rest[2..].find("*/").map_or(rest.len(), |end| end + 4);
                origin.line = origin.line.wrapping_add(rest[..length].matches('\n').count() as u32);
                current.extend((!current.is_empty()).then_some(' '));
                length
            }
            Some(other) => {
                depth += i32::from(other == '(') - i32::from(other == ')');
                let length = token_length(rest);
                current.push_str(&rest[..length]);
                length
            }
        };
        rest = &rest[length..];
    }
}

/// The preprocessor's `# 12 "file.S"` names the next line.
fn follow_line_marker(comment: &str, origin: &mut Origin) {
    let mut parts = comment.split('"');
    if let (Some(Ok(line)), Some(file)) = (parts.next().map(|line| line.trim().parse::<u32>()), parts.next()) {
        (origin.file, origin.line) = (Some(file.into()), line.wrapping_sub(1));
    }
}

/// The length of the string, the character constant or else the one character that starts `text`.
pub(super) fn token_length(text: &str) -> usize {
    let mut characters = text.char_indices().peekable();
    let Some((_, first)) = characters.next() else { return 0 };
    let mut on_line = || characters.next_if(|&(_, character)| character != '\n').map(|(_, character)| character);
    match first {
        '"' => {
            while on_line().is_some_and(|character| character != '"' && (character != '\\' || on_line().is_some())) {}
        }
        '\'' => {
            if on_line() == Some('\\') {
                on_line();
            }
            characters.next_if(|&(_, character)| character == '\'');
        }
        _ => {}
    }
    characters.next().map_or(text.len(), |(index, _)| index)
}

/// Splits at each character outside parentheses and quotes for which `separates` holds, given the text on each side.
pub(super) fn split_where(text: &str, separates: impl Fn(&str, &str) -> bool) -> Vec<&str> {
    let mut parts = Vec::new();
    let (mut start, mut index, mut depth) = (0, 0, 0);
    while let Some(character) = text[index..].chars().next() {
        depth += i32::from(character == '(') - i32::from(character == ')');
        let end = index + token_length(&text[index..]);
        if depth == 0 && separates(&text[start..index], &text[index..]) {
            parts.push(text[start..index].trim());
            start = end;
        }
        index = end;
    }
    if !text.trim().is_empty() {
        parts.push(text[start..].trim());
    }
    parts
}

pub(super) fn split_arguments(text: &str) -> Vec<&str> {
    split_where(text, |_, after| after.starts_with(','))
}

pub(super) fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '.' | '$') || !character.is_ascii()
}

/// The name or number that starts `text`, which may be empty, and what follows the blanks after it.
pub(super) fn split_name(text: &str) -> (&str, &str) {
    let (name, rest) = text.split_at(text.find(|character| !is_name_character(character)).unwrap_or(text.len()));
    (name, rest.trim_start())
}

/// A leading `name:`, and the rest of the statement.
pub(super) fn split_label(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = split_name(text);
    Some((name, rest.strip_prefix(':').filter(|_| !name.is_empty())?.trim_start()))
}

/// The directive or mnemonic after any labels, in lower case, and its arguments.
pub(super) fn split_keyword(mut text: &str) -> (String, &str) {
    while let Some((_, rest)) = split_label(text) {
        text = rest;
    }
    let (keyword, arguments) = split_name(text);
    (keyword.to_ascii_lowercase(), arguments)
}

/// The bytes of a quoted string.
pub(super) fn string(text: &str) -> Result<Vec<u8>, String> {
    let whole = text.strip_prefix('"').filter(|_| token_length(text) == text.len());
    let inside = whole.and_then(|rest| rest.strip_suffix('"'));
    Ok(unescape(inside.ok_or_else(|| format!("expected a string, found `{text}`"))?))
}

pub(super) fn unescape(text: &str) -> Vec<u8> {
    let mut result = Vec::with_capacity(text.len());
    let mut bytes = text.bytes().peekable();
    while let Some(byte) = bytes.next() {
        if byte != b'\\' {
            result.push(byte);
            continue;
        }
        let (radix, most, mut value) = match bytes.next().unwrap_or(b'\\') {
            digit @ b'0'..=b'7' => (8, 2, digit - b'0'),
            b'x' | b'X' => (16, usize::MAX, 0),
            letter => (0, 0, b"btnvfr".iter().position(|&known| known == letter).map_or(letter, |at| at as u8 + 8)),
        };
        for _ in 0..most {
            let Some(digit) = bytes.peek().and_then(|&digit| char::from(digit).to_digit(radix)) else { break };
            value = value.wrapping_mul(radix as u8).wrapping_add(digit as u8);
            bytes.next();
        }
        result.push(value);
    }
    result
}
