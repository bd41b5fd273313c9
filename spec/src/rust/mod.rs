//! Translates the notation's expressions and patterns into plain Rust, and finds the variables that they use and bind.

mod constructor;
mod expression;
mod lower;
mod pattern;
mod template;

pub(crate) use pattern::{NodeForm, Pattern};

use crate::domain::Type;
use crate::error::{Log, Place};
use crate::grammar::{Fragment, Grammar, Names};
use std::borrow::Borrow;
use syn::parse::Parser;

#[derive(Clone, Default)]
pub(crate) struct Code {
    pub text: String,
    pub uses: Names,
    /// What its `let` patterns bind.
    pub binds: Names,
    /// The functions of the grammar that it calls, and the shared attributes that it reads.
    pub mentions: Names,
    pub has_let: bool,
}

impl Code {
    /// As a link of a chain of tests. Parentheses would break a `let`, which needs none.
    pub fn link(&self) -> String {
        if self.has_let { self.text.clone() } else { format!("({})", self.text) }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Translator<'t, 'g> {
    pub grammar: &'g Grammar,
    /// The rule's own variables, which hide functions and shared attributes of the same name.
    pub variables: &'t Names,
    pub log: &'t Log,
}

/// A lone element stands for itself.
pub(crate) fn tuple<T: Borrow<str>>(elements: impl IntoIterator<Item = T>) -> String {
    let elements: Vec<T> = elements.into_iter().collect();
    if let [only] = &elements[..] { only.borrow().into() } else { format!("({})", elements.join(", ")) }
}

impl<'g> Translator<'_, 'g> {
    pub fn expression(self, fragment: &Fragment) -> Code {
        expression::Rewriter::new(self, &fragment.at).translate(&fragment.text)
    }

    pub fn pattern(self, fragment: &Fragment, expected: Option<&'g Type>) -> Pattern<'g> {
        lower::Lowering { translator: self, at: &fragment.at, depth: 0 }.text(&fragment.text, expected)
    }

    /// In a message, any expression may stand between braces.
    pub fn message(self, fragment: &Fragment) -> Code {
        let Ok(literal) = syn::parse_str::<syn::LitStr>(&fragment.text) else {
            return self.expression(&Fragment::new(format!("({}).to_string()", fragment.text), &fragment.at));
        };
        let (mut format, mut arguments) = (String::new(), String::new());
        let text = literal.value();
        let mut rest = text.as_str();
        while let Some((before, after)) = rest.split_once('{') {
            format = format + before + "{";
            rest = after;
            if let Some(after) = rest.strip_prefix('{') {
                (format, rest) = (format + "{", after);
            } else if let Some((hole, _)) = rest.split_once('}') {
                let has_style = |(value, _): &(&str, &str)| syn::parse_str::<syn::Expr>(value).is_ok();
                let value = hole.rsplit_once(':').filter(has_style).map_or(hole, |(value, _)| value);
                (arguments, rest) = (arguments + ", " + value, &rest[value.len()..]);
            }
        }
        self.expression(&Fragment::new(format!("format!({:?}{arguments})", format + rest), &fragment.at))
    }

    fn parse<T>(self, parser: impl Parser<Output = T>, text: &str, at: &Place) -> Option<T> {
        self.log.keep(parser.parse_str(text).map_err(|error| at.error(format!("{error}, in `{text}`"))))
    }
}
