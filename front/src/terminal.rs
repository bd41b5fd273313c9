//! Tells which terminal of the grammar each token is.

use cc68k_middle::Pos;
use cc68k_middle::unit::Name;
use logos::Logos;
use ustr::UstrMap;

use crate::dialect::{self, Builtin};
use crate::grammar::Terminal;
use crate::{Diagnostics, Options, TokenKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Token {
    pub terminal: Terminal,
    /// The token as it is written.
    pub name: Name,
    pub at: Pos,
    pub kind: TokenKind,
    pub follows_space: bool,
}

impl Token {
    pub fn identifier(name: Name, at: Pos) -> Token {
        Token { terminal: Terminal::IDENTIFIER, name, at, kind: TokenKind::Identifier, follows_space: true }
    }

    pub fn source(self) -> crate::Token {
        crate::Token::new(self.kind, self.name, self.at)
    }
}

struct Classifier<'g> {
    options: &'g Options,
    punctuators: Vec<Option<Terminal>>,
    words: UstrMap<Option<Terminal>>,
    /// The built-in functions that have been mentioned.
    builtins: Vec<Builtin>,
}

/// The parser's input: the declarations of the built-in functions that the unit mentions, and then the unit.
pub fn classify(tokens: Vec<crate::Token>, options: &Options, diagnostics: &Diagnostics) -> Vec<Token> {
    let punctuators = TokenKind::PUNCTUATORS.iter().map(|(_, spelling)| Terminal::spelled(spelling)).collect();
    // `__extension__` only silences pedantic warnings, and may stand almost anywhere.
    let words = [(Name::from("__extension__"), None)].into_iter().collect();
    let mut classifier = Classifier { options, punctuators, words, builtins: Vec::new() };
    let classified = tokens.into_iter().filter_map(|token| {
        if matches!(token.kind, TokenKind::Hash | TokenKind::HashHash) {
            diagnostics.error(token.pos, format!("stray `{}` in the program", token.text));
        }
        classifier.token(token)
    });
    let mut tokens: Vec<Token> = classified.collect();
    join_attribute_brackets(&mut tokens);

    let builtins = std::mem::take(&mut classifier.builtins);
    let prelude: Vec<Token> =
        builtins.into_iter().flat_map(declaration).filter_map(|it| classifier.token(it)).collect();
    tokens.splice(0..0, prelude);
    tokens
}

impl Classifier<'_> {
    #[inline]
    fn token(&mut self, token: crate::Token) -> Option<Token> {
        let terminal = match token.kind {
            TokenKind::Identifier => {
                (*self.words.entry(token.text).or_insert_with(|| {
                    self.builtins.extend(dialect::find_builtin(token.text));
                    dialect::keyword(&token.text, self.options).or(Some(Terminal::IDENTIFIER))
                }))?
            }
            TokenKind::Number => Terminal::NUMBER,
            TokenKind::Character => Terminal::CHARACTER,
            TokenKind::String => Terminal::STRING,
            TokenKind::Pragma => Terminal::PRAGMA,
            TokenKind::PragmaEnd => Terminal::PRAGMA_END,
            TokenKind::Other => Terminal::SYMBOL,
            TokenKind::End => Terminal::End,
            punctuator => (*self.punctuators.get(punctuator as usize)?)?,
        };
        Some(Token { terminal, name: token.text, at: token.pos, kind: token.kind, follows_space: token.follows_space })
    }
}

/// Two `[` in a row can only start an attribute (C23 6.7.13.1).
fn join_attribute_brackets(tokens: &mut Vec<Token>) {
    let Some(joined) = Terminal::spelled("[[") else { return };
    tokens.dedup_by(|second, first| {
        let is_pair = first.kind == TokenKind::LeftBracket && second.kind == first.kind && first.terminal != joined;
        first.terminal = if is_pair { joined } else { first.terminal };
        is_pair
    });
}

fn declaration(builtin: Builtin) -> impl Iterator<Item = crate::Token> {
    TokenKind::lexer(builtin.declaration).spanned().filter_map(move |(kind, span)| {
        let text = &builtin.declaration[span];
        let text = if text == builtin.name { dialect::prefixed(text) } else { text.into() };
        Some(crate::Token::new(kind.ok()?, text, Pos::default()))
    })
}
