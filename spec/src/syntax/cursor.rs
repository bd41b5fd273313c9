//! A position in one declaration, and the ways to find where a piece of Rust in it ends.

use super::lexer::{Kind, Token};
use crate::error::{Error, Place};
use crate::grammar::Fragment;

const LONGEST_FRAGMENT: usize = 1000;
const OPERATORS: [&str; 17] =
    ["+", "-", "*", "/", "%", "^", "&", "&&", "||", "==", "!=", "<", ">", "<=", ">=", "<<", "as"];

#[derive(Clone)]
pub(super) struct Cursor<'t> {
    pub tokens: &'t [Token],
    pub position: usize,
}

impl<'t> Cursor<'t> {
    pub fn peek(&self, ahead: usize) -> Option<&'t Token> {
        self.tokens.get(self.position + ahead)
    }

    pub fn text(&self, ahead: usize) -> &'t str {
        self.peek(ahead).map_or("", |token| &token.text)
    }

    pub fn kind(&self) -> Option<Kind> {
        self.peek(0).map(|token| token.kind)
    }

    pub fn at(&self) -> &'t Place {
        &self.tokens[self.position.min(self.tokens.len() - 1)].at
    }

    pub fn at_arrow(&self, ahead: usize) -> bool {
        self.peek(ahead).is_some_and(Token::is_arrow)
    }

    /// Whether the next token is `text`, with no space before it.
    pub fn touches(&self, text: &str) -> bool {
        self.peek(0).is_some_and(|token| token.text == text && !token.follows_space)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.text(0) == text;
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, text: &str) -> Result<(), Error> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn expected(&self, what: &str) -> Error {
        self.at().error(match self.peek(0) {
            Some(token) => format!("expected {what}, found `{}`", token.text),
            None => format!("expected {what} before the declaration ends"),
        })
    }

    pub fn take(&mut self, kind: Kind, what: &str) -> Result<&'t Token, Error> {
        let token = self.peek(0).filter(|token| token.kind == kind).ok_or_else(|| self.expected(what))?;
        self.position += 1;
        Ok(token)
    }

    pub fn name(&mut self) -> Result<Fragment, Error> {
        self.take(Kind::Word, "a name").map(|token| Fragment::new(&token.text, &token.at))
    }

    pub fn names(&mut self) -> Result<Vec<Fragment>, Error> {
        let mut names = vec![self.name()?];
        while self.eat(",") {
            names.push(self.name()?);
        }
        Ok(names)
    }

    pub fn string(&mut self) -> Result<String, Error> {
        let token = self.take(Kind::String, "a string")?;
        syn::parse_str::<syn::LitStr>(&token.text).map(|text| text.value()).map_err(|e| token.at.error(e.to_string()))
    }

    pub fn finish(&self) -> Result<(), Error> {
        self.peek(0).map_or(Ok(()), |_| Err(self.expected("the end of the declaration")))
    }

    /// Steps over one token, or over a bracket and all that it holds.
    pub fn skip(&mut self) {
        let mut depth = 0;
        while let Some(token) = self.peek(0) {
            self.position += 1;
            depth += i32::from(token.opens()) - i32::from(token.closes());
            if depth <= 0 {
                break;
            }
        }
    }

    fn can_skip(&self) -> bool {
        self.peek(0).is_some_and(|token| !token.closes())
    }

    /// What `scan` steps over.
    fn scanned(&mut self, what: &str, scan: impl FnOnce(&mut Self)) -> Result<Fragment, Error> {
        let start = self.position;
        scan(self);
        match self.position - start {
            0 => Err(self.expected(what)),
            1..LONGEST_FRAGMENT => Ok(join(&self.tokens[start..self.position])),
            _ => Err(self.tokens[start].at.error(format!("{what} may have at most {LONGEST_FRAGMENT} tokens"))),
        }
    }

    /// Everything up to `stop`, or to the end of the enclosing bracket.
    pub fn until(&mut self, what: &str, stop: impl Fn(&Self) -> bool) -> Result<Fragment, Error> {
        self.scanned(what, |cursor| {
            while cursor.can_skip() && !stop(cursor) {
                cursor.skip();
            }
        })
    }

    /// An operand with no space in it, but for its brackets: what may follow an arrow.
    pub fn short_expression(&mut self) -> Result<Fragment, Error> {
        self.scanned("an expression", |cursor| {
            while ["-", "!", "&", "*"].iter().any(|prefix| cursor.eat(prefix)) {}
            cursor.operand(false);
        })
    }

    pub fn expression(&mut self) -> Result<Fragment, Error> {
        self.scanned("an expression", |cursor| cursor.operations(true))
    }

    /// A pattern without alternatives at its top.
    pub fn skip_pattern(&mut self) {
        while self.text(1) == "@" {
            self.position += 2;
        }
        self.eat("&");
        self.operand(true);
    }

    fn operations(&mut self, structs: bool) {
        // The `if`s and `match`es whose blocks are still to come.
        let mut heads = 0;
        loop {
            loop {
                match self.text(0) {
                    "-" | "!" | "&" | "&&" | "*" | "mut" | "move" | "||" => {}
                    "if" | "match" => heads += 1,
                    "let" => self.skip_to("="),
                    "|" => self.skip_to("|"),
                    _ => break,
                }
                self.position = self.tokens.len().min(self.position + 1);
            }
            self.operand(structs && heads == 0);
            while heads > 0 && self.text(0) == "{" {
                heads -= 1;
                self.operand(false);
                if self.text(0) == "else" && self.text(1) == "{" {
                    self.position += 1;
                    self.operand(false);
                }
            }
            let chained = self.text(0) == "else" && self.text(1) == "if";
            if !chained && !OPERATORS.contains(&self.text(0)) && !self.text(0).starts_with("..") {
                return;
            }
            self.position += 1;
            self.eat(">");
        }
    }

    fn skip_to(&mut self, end: &str) {
        self.position += 1;
        while self.can_skip() && self.text(0) != end {
            self.skip();
        }
    }

    fn operand(&mut self, structs: bool) {
        if !self.peek(0).is_some_and(|token| token.kind != Kind::Mark || token.opens()) {
            return;
        }
        self.skip();
        loop {
            if self.text(0) == "::" && self.text(1) == "<" {
                self.skip_to(">");
                while self.eat(">") {}
            } else if matches!(self.text(0), "." | "::") && self.peek(1).is_some_and(|next| next.kind != Kind::Mark) {
                self.position += 2;
            } else if ["(", "[", "!", "?"].iter().any(|mark| self.touches(mark)) || structs && self.at_struct_body() {
                self.skip();
            } else {
                return;
            }
        }
    }

    fn at_struct_body(&self) -> bool {
        let field =
            self.peek(1).is_some_and(|token| token.kind == Kind::Word) && matches!(self.text(2), ":" | "," | "}");
        self.text(0) == "{" && self.tokens[self.position - 1].is_capitalised() && (field || self.text(1) == "..")
    }
}

/// The tokens on one line. A template becomes a macro call, so that the whole parses as Rust.
pub(crate) fn join(tokens: &[Token]) -> Fragment {
    let mut text = String::new();
    for token in tokens {
        if token.follows_space && !text.is_empty() {
            text.push(' ');
        }
        match token.kind {
            Kind::Template => text += &format!("template!({:?})", token.text.trim_matches('`')),
            _ => text += &token.text,
        }
    }
    Fragment { text, at: tokens.first().map(|token| token.at.clone()).unwrap_or_default() }
}
