//! Expands instruction text in backquotes by the grammar's forms.

use super::Translator;
use crate::error::Place;
use crate::syntax::{Kind, join, tokens};

pub(super) const DEEPEST_EXPANSION: usize = 8;
const MOST_PIECES: usize = 32;
const MOST_ATTEMPTS: usize = 200_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Expression,
    Pattern,
}

#[derive(PartialEq, Eq)]
enum Piece<'t> {
    Text(&'t str),
    Hole(&'t str),
}

fn pieces(mut text: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    while let Some(first) = text.chars().next() {
        let run = |part: fn(char) -> bool| text.find(|c| !part(c)).unwrap_or(text.len());
        let mut depth = 0;
        let closes_hole = |c| {
            depth += i32::from(c == '{') - i32::from(c == '}');
            depth == 0
        };
        let (piece, length) = match first {
            '{' if let Some(end) = text.find(closes_hole) => (Piece::Hole(&text[1..end]), end + 1),
            _ if first.is_whitespace() => (Piece::Text(" "), run(char::is_whitespace)),
            _ if first.is_alphanumeric() => {
                (Piece::Text(&text[..run(char::is_alphanumeric)]), run(char::is_alphanumeric))
            }
            _ => (Piece::Text(&text[..first.len_utf8()]), first.len_utf8()),
        };
        pieces.push(piece);
        text = &text[length..];
    }
    pieces
}

struct Matcher<'g> {
    forms: Vec<(Vec<Piece<'g>>, &'g str)>,
    mnemonics: Option<&'g str>,
    attempts: usize,
}

impl<'g> Matcher<'g> {
    fn meaning(&mut self, text: &[Piece]) -> Option<String> {
        if let [Piece::Hole(value)] = text {
            return Some((*value).into());
        }
        for form in 0..self.forms.len() {
            if let Some(values) = self.fit(form, 0, text) {
                return substitute(self.forms[form].1, &values);
            }
        }
        let is_number = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
        match text {
            [Piece::Text(number)] if is_number(number) => Some((*number).into()),
            [Piece::Text("-"), Piece::Text(number)] if is_number(number) => Some(format!("-{number}")),
            [Piece::Text(word)] if word.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                Some(format!("{}::{}{}", self.mnemonics?, word[..1].to_uppercase(), &word[1..]))
            }
            _ => None,
        }
    }

    /// The values of a form's holes from piece `from` on. Each hole takes as little text as it can.
    fn fit(&mut self, form: usize, from: usize, text: &[Piece]) -> Option<Vec<(&'g str, String)>> {
        self.attempts = self.attempts.checked_sub(1)?;
        match self.forms[form].0.get(from) {
            None => text.is_empty().then(Vec::new),
            Some(&Piece::Hole(name)) => (1..=text.len()).find_map(|length| {
                let mut values = self.fit(form, from + 1, &text[length..])?;
                values.push((name, self.meaning(&text[..length])?));
                Some(values)
            }),
            piece if piece == text.first() => self.fit(form, from + 1, &text[1..]),
            _ => None,
        }
    }
}

fn substitute(body: &str, values: &[(&str, String)]) -> Option<String> {
    let mut tokens = tokens(body, "".into()).ok()?;
    for index in 0..tokens.len() {
        let is_field =
            index > 0 && tokens[index - 1].text == "." || tokens.get(index + 1).is_some_and(|it| it.text == ":");
        if let Some((_, value)) = values.iter().find(|(name, _)| *name == tokens[index].text && !is_field) {
            (tokens[index].kind, tokens[index].text) = (Kind::Literal, format!("({value})"));
        }
    }
    Some(join(&tokens).text)
}

impl Translator<'_, '_> {
    /// The text, still in the notation, that `template!("…")` stands for.
    pub(super) fn expand(self, call: &syn::Macro, role: Use, at: &Place) -> Option<String> {
        let text = call.parse_body::<syn::LitStr>().map(|literal| literal.value()).unwrap_or_default();
        let forms = self.grammar.forms.iter().map(|form| {
            (pieces(&form.template.text), if role == Use::Pattern { form.pattern.as_str() } else { &form.expression })
        });
        // A form that is one hole would match for ever.
        let forms = forms.filter(|(pieces, _)| !matches!(pieces[..], [Piece::Hole(_)])).collect();
        let mut matcher = Matcher { forms, mnemonics: self.grammar.mnemonics.as_deref(), attempts: MOST_ATTEMPTS };
        let meaning = Some(pieces(&text)).filter(|all| all.len() <= MOST_PIECES).and_then(|all| matcher.meaning(&all));
        self.log.keep(meaning.ok_or_else(|| at.error(format!("no form gives `{text}` a meaning"))))
    }
}
