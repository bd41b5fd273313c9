//! Cuts a file into preprocessing tokens (translation phase 3).
//!
//! logos recognises the tokens. This file adds what the preprocessor needs around them: whether a token follows a
//! space or starts a line, reading up to the end of a directive, header names, and a quick way over skipped groups.

use std::sync::{Arc, LazyLock};

use cc68k_middle::Pos;
use logos::Logos;
use ustr::{Ustr, ustr};

use crate::source::Text;
use crate::{Token, TokenKind};

static PUNCTUATORS: LazyLock<Vec<Ustr>> =
    LazyLock::new(|| TokenKind::PUNCTUATORS.iter().map(|&(_, spelling)| ustr(spelling)).collect());

#[derive(Clone)]
pub(crate) struct Lexer {
    text: Arc<Text>,
    start: Pos,
    offset: usize,
    digit_separators: bool,
    follows_space: bool,
    starts_line: bool,
    /// The start of a comment that ran to the end of the file.
    pub unclosed_comment: Option<Pos>,
}

impl Lexer {
    /// A lexer for `text`, whose first byte has the position `start`.
    pub fn new(text: Arc<Text>, start: Pos, digit_separators: bool) -> Lexer {
        let unclosed_comment = None;
        Lexer { text, start, offset: 0, digit_separators, follows_space: false, starts_line: true, unclosed_comment }
    }

    pub fn pos(&self) -> Pos {
        Pos(self.start.0 + self.offset as u32)
    }

    fn rest(&self) -> &str {
        &self.text.as_str()[self.offset..]
    }

    /// The next token, or `End` at the end of the file.
    #[inline]
    pub fn next(&mut self) -> Token {
        self.peek();
        self.next_on_line()
    }

    /// The first byte of the next token.
    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match self.peek_on_line() {
                Some(b'\n') => {
                    self.offset += 1;
                    (self.starts_line, self.follows_space) = (true, true);
                }
                byte => return byte,
            }
        }
    }

    /// The next token, or `End` at the end of the line.
    pub fn next_on_line(&mut self) -> Token {
        if matches!(self.peek_on_line(), None | Some(b'\n')) {
            return Token::new(TokenKind::End, Ustr::default(), self.pos());
        }
        let rest = self.rest();
        let (kind, length) = recognize(rest, self.digit_separators);
        self.take(kind, spelling(kind, &rest[..length]), length)
    }

    /// Reads `<name>` or `"name"` if one comes next. Unlike in a string, a backslash escapes nothing.
    pub fn header_name(&mut self) -> Option<Token> {
        let (kind, close) = match self.peek_on_line()? {
            b'<' => (TokenKind::Other, b'>'),
            b'"' => (TokenKind::String, b'"'),
            _ => return None,
        };
        let rest = self.rest();
        let length = memchr::memchr2(close, b'\n', &rest.as_bytes()[1..])? + 2;
        let text = (rest.as_bytes()[length - 1] == close).then(|| ustr(&rest[..length]))?;
        Some(self.take(kind, text, length))
    }

    fn take(&mut self, kind: TokenKind, text: Ustr, length: usize) -> Token {
        let (follows_space, starts_line) = (self.follows_space, self.starts_line);
        let token = Token { follows_space, starts_line, ..Token::new(kind, text, self.pos()) };
        (self.follows_space, self.starts_line) = (false, false);
        self.offset += length;
        token
    }

    /// Skips blanks and comments, and returns the byte after them.
    #[inline]
    fn peek_on_line(&mut self) -> Option<u8> {
        loop {
            let bytes = self.text.as_str().as_bytes();
            match *bytes.get(self.offset)? {
                b' ' | b'\t' | b'\x0B' | b'\x0C' | b'\0' => self.offset += 1,
                b'/' if matches!(bytes[self.offset + 1], b'*' | b'/') => self.skip_comment(),
                byte => return Some(byte),
            }
            self.follows_space = true;
        }
    }

    fn skip_comment(&mut self) {
        let rest = self.rest().as_bytes();
        let length = match rest[1] {
            b'/' => memchr::memchr(b'\n', rest),
            _ => memchr::memchr_iter(b'/', rest).find(|&at| at >= 3 && rest[at - 1] == b'*').map(|at| at + 1),
        };
        let to_last_newline = rest.len() - 1;
        if length.is_none() {
            self.unclosed_comment = Some(self.pos());
        }
        self.offset += length.unwrap_or(to_last_newline);
    }

    /// Moves to the end of the line without making tokens.
    pub fn skip_line(&mut self) {
        self.starts_line = false;
        while let Some(byte) = self.peek_on_line().filter(|&byte| byte != b'\n') {
            let rest = &self.text.as_str().as_bytes()[self.offset..];
            self.offset += match byte {
                b'"' | b'\'' | b'0'..=b'9' => recognize(self.rest(), self.digit_separators).1,
                _ => 1 + rest[1..].iter().take_while(|byte| !b"\n/\"' ".contains(byte)).count(),
            };
        }
    }

    /// From inside a line, moves past the `#` of the next directive. Returns false at the end of the file.
    pub fn skip_to_directive(&mut self) -> bool {
        loop {
            self.skip_line();
            match self.peek() {
                None => return false,
                Some(b'#' | b'%') if self.next_on_line().kind == TokenKind::Hash => return true,
                Some(_) => {}
            }
        }
    }
}

/// The kind and length of the token that starts `text`, which is not empty.
#[inline]
pub(crate) fn recognize(text: &str, digit_separators: bool) -> (TokenKind, usize) {
    let mut lexer = TokenKind::lexer(text);
    let Some(Ok(kind)) = lexer.next() else { return (TokenKind::Other, stray_length(text)) };
    let found = lexer.slice();
    match kind {
        TokenKind::Number => {
            let is_end = |character| character == '\'' && !digit_separators || !may_be_in_name(character);
            (kind, found.find(is_end).unwrap_or(found.len()))
        }
        // Tables of Unicode's letters would swell the automaton, so it takes them all and they are checked here.
        TokenKind::Identifier if !found.is_ascii() => match found.find(|character| !may_be_in_name(character)) {
            Some(0) => (TokenKind::Other, stray_length(text)),
            length => (kind, length.unwrap_or(found.len())),
        },
        _ => (kind, found.len()),
    }
}

fn may_be_in_name(character: char) -> bool {
    // C23 takes Unicode's letters and digits. C17 also takes superscripts, fractions and the pictures above U+FFFF.
    let is_in_c17 =
        matches!(character, '²' | '³' | '¹' | '¼'..='¾' | '\u{2070}'..='\u{218F}' | '\u{10000}'..='\u{EFFFD}');
    character.is_ascii() || is_in_c17 || unicode_ident::is_xid_continue(character)
}

/// A quote without its partner takes the rest of the line with it.
fn stray_length(text: &str) -> usize {
    match text.chars().next() {
        Some('"' | '\'') => text.find('\n').unwrap_or(text.len()),
        other => other.map_or(0, char::len_utf8),
    }
}

/// Interns a token's text. Universal character names in an identifier become the characters that they name.
#[inline]
pub(crate) fn spelling(kind: TokenKind, text: &str) -> Ustr {
    match PUNCTUATORS.get(kind as usize) {
        Some(&usual) if text.len() == 1 || usual == text => usual,
        _ if kind == TokenKind::Identifier && text.bytes().any(|byte| byte == b'\\') => universal_name(text),
        _ => ustr(text),
    }
}

/// A name that is not allowed in an identifier stays as it is, and is reported if it reaches the parser.
#[cold]
fn universal_name(text: &str) -> Ustr {
    let mut pieces = text.split('\\');
    let mut name = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (escape, rest) = piece.split_at(if piece.starts_with('u') { 5 } else { 9 });
        let character = u32::from_str_radix(&escape[1..], 16).ok().and_then(char::from_u32);
        match character.filter(|&character| character == '$' || (!character.is_ascii() && may_be_in_name(character))) {
            Some(character) => name.extend([character.encode_utf8(&mut [0; 4]), rest]),
            None => name.extend(["\\", piece]),
        }
    }
    ustr(&name)
}
