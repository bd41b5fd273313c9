//! Reads marks in tokens, and lists those of a dialect. A mark such as `**` or `<=>` is several of C's tokens.

use cc68k_middle::unit::Name;

use super::Chain;
use crate::TokenKind;
use crate::grammar::{Dialect, Entry, Form, MarkSet, Owner};
use crate::terminal::Token;

pub const ASSIGNMENT_LEVEL: u32 = 1;
pub const CONDITIONAL_LEVEL: u32 = 2;
pub const UNARY_LEVEL: u32 = u32::MAX;

fn is_symbol(token: &Token) -> bool {
    use TokenKind::*;
    let is_punctuator = (token.kind as usize) < TokenKind::PUNCTUATORS.len();
    let is_bracket = matches!(token.kind, LeftParen | RightParen | LeftBracket | RightBracket | LeftBrace | RightBrace);
    token.kind == Other || is_punctuator && !is_bracket && !matches!(token.kind, Comma | Semicolon | Arrow)
}

/// The word or the run of symbols that `tokens` start with. It may be empty.
pub fn mark_tokens(tokens: &[Token]) -> &[Token] {
    let is_part = |(index, token): &(usize, &Token)| is_symbol(token) && (*index == 0 || !token.follows_space);
    let is_word = tokens.first().is_some_and(|first| first.kind == TokenKind::Identifier);
    &tokens[..tokens.iter().enumerate().take_while(is_part).count() + usize::from(is_word)]
}

pub fn spelling(tokens: &[Token]) -> String {
    tokens.iter().map(|token| token.name.as_str()).collect()
}

/// With a space wherever the source has any.
pub fn written(tokens: &[Token]) -> String {
    let spaced = |token: &Token| [if token.follows_space { " " } else { "" }, token.name.as_str()];
    tokens.iter().flat_map(spaced).collect::<String>().trim_start().into()
}

/// The longest of `marks` that `tokens` start with, and how many tokens it takes.
pub fn longest_match(tokens: &[Token], marks: impl Iterator<Item = &'static str>) -> Option<(&'static str, usize)> {
    marks.filter_map(|mark| Some((mark, length_of(mark, tokens)?))).max_by_key(|&(_, count)| count)
}

fn length_of(mut mark: &str, tokens: &[Token]) -> Option<usize> {
    for (index, token) in tokens.iter().enumerate() {
        let is_joined = index == 0 || !token.follows_space && is_symbol(token) && is_symbol(&tokens[0]);
        mark = mark.strip_prefix(token.name.as_str()).filter(|_| is_joined)?;
        if mark.is_empty() {
            return Some(index + 1);
        }
    }
    None
}

impl MarkSet<'_> {
    pub fn has(self, mark: Name) -> bool {
        self.names.contains(&mark) != self.is_all_but
    }
}

impl<'a> Dialect<'a> {
    pub const EMPTY: Dialect<'a> =
        Dialect { syntax: None, formulas: None, expansion: None, owner: Owner::Nobody, boundary: 0 };

    /// How many expansions are under way.
    pub fn depth(self) -> u32 {
        self.expansion.map_or(0, |expansion| expansion.depth)
    }

    pub fn forms(self) -> impl Iterator<Item = &'a Form<'a>> {
        Chain::items(self.syntax).filter_map(|it| if let Entry::DeclarationForm(form) = it { Some(form) } else { None })
    }

    pub fn declared_marks(self) -> impl Iterator<Item = &'static str> {
        Chain::items(self.syntax)
            .filter_map(|it| if let Entry::DeclaredMark(it) = it { Some(it.as_str()) } else { None })
    }

    fn shapes(self) -> impl Iterator<Item = (&'static str, u32)> {
        Chain::items(self.syntax)
            .filter_map(|it| if let Entry::Shape(shape, serial) = it { Some((shape.as_str(), serial)) } else { None })
    }

    pub fn has_shape(self, wanted: Name) -> bool {
        self.shapes().any(|(shape, _)| wanted == shape)
    }

    pub fn has_part(self, wanted: &str) -> bool {
        self.shapes().any(|(shape, _)| shape.split(' ').any(|part| part == wanted))
    }

    /// Each with its shape's serial.
    pub fn first_parts(self) -> impl Iterator<Item = (&'static str, u32)> {
        self.shapes().filter_map(|(shape, serial)| Some((shape.split(' ').next()?, serial)))
    }

    /// What comes next in the shapes that start so.
    pub fn parts_after(self, start: &str) -> impl Iterator<Item = &'static str> {
        self.shapes().filter_map(move |(shape, _)| shape.strip_prefix(start)?.strip_prefix(' ')?.split(' ').next())
    }
}

impl Owner {
    pub fn suffix(self) -> Option<Name> {
        if let Owner::Saving(suffix) | Owner::Saved(suffix) = self { Some(suffix) } else { None }
    }
}
