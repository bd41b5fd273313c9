//! The tokens and the names of an expansion. A name with a dot in it has a suffix already.

use cc68k_middle::Pos;
use cc68k_middle::tree::Trees;
use cc68k_middle::unit::Name;

use crate::TokenKind;
use crate::grammar::{Expansion, OwnNames, Terminal};
use crate::terminal::Token;

/// As it was written.
pub fn plain_name(name: Name) -> Name {
    name.split_once('.').map_or(name, |(plain, _)| plain.into())
}

impl Expansion<'_> {
    pub fn owns(&self, name: Name) -> bool {
        match self.own {
            OwnNames::AllBut(names) => !names.contains(&name),
            OwnNames::Only(names) => names.contains(&name),
        }
    }

    pub fn key(&self, name: Name) -> Name {
        if name.contains('.') { name } else { format!("{name}{}", self.suffix).into() }
    }
}

/// Tokens that the parser can take for its whole input. If there are none, it ends `at` that place.
pub fn ended<'a>(tokens: &[Token], at: Pos, trees: Trees<'a>) -> &'a [Token] {
    let last = Token::identifier(Name::default(), tokens.last().map_or(at, |last| last.at));
    trees.list(&[tokens, &[Token { terminal: Terminal::End, kind: TokenKind::End, ..last }]].concat())
}

/// What a use of a declaration form gave for one blank.
#[derive(Clone, Debug)]
pub struct Filling {
    pub blank: Name,
    pub is_list: bool,
    pub items: Vec<Token>,
}

impl Filling {
    /// `blank...` in the body stands for the whole list.
    fn is_spliced_at(&self, tokens: &[Token]) -> bool {
        self.is_list
            && matches!(tokens, [name, dots, ..] if name.name == self.blank && dots.kind == TokenKind::Ellipsis)
    }

    fn repeats(&self, body: &[Token]) -> bool {
        self.is_list && !body.windows(2).any(|pair| self.is_spliced_at(pair))
    }

    pub fn in_round(&self, body: &[Token], round: usize) -> &[Token] {
        if self.repeats(body) { self.items.get(round..=round).unwrap_or_default() } else { &self.items }
    }
}

/// The body is expanded once for each item of a list that it does not take whole.
pub fn rounds(body: &[Token], fillings: &[Filling]) -> usize {
    fillings.iter().find(|filling| filling.repeats(body)).map_or(1, |filling| filling.items.len())
}

/// The body with its blanks filled in. A name of its own that the user has given too gets its suffix here.
pub fn filled_in(body: &[Token], fillings: &[Filling], round: usize, expansion: &Expansion) -> Vec<Token> {
    let items: Vec<_> = fillings.iter().map(|filling| (filling, filling.in_round(body, round))).collect();
    let (mut tokens, mut rest) = (Vec::new(), body);
    while let [token, after @ ..] = rest {
        match items.iter().find(|(filling, _)| filling.blank == token.name) {
            Some((filling, items)) => {
                let comma = Terminal::spelled(",").unwrap_or(Terminal::End);
                let comma = Token { terminal: comma, kind: TokenKind::Comma, name: ",".into(), ..*token };
                tokens.extend(items.iter().flat_map(|&item| [comma, item]).skip(1));
                rest = &after[usize::from(filling.is_spliced_at(rest))..];
            }
            None => {
                let name = if expansion.owns(token.name) { token.name } else { expansion.key(token.name) };
                tokens.push(Token { name, ..*token });
                rest = after;
            }
        }
    }
    tokens
}
