//! `#embed` and `__has_embed` (C23 6.10.4): a file's bytes as a list of numbers.

use ustr::{Ustr, ustr};

use super::{Preprocessor, split_parenthesized, without_underscores};
use crate::{Token, TokenKind};

/// The values of `__STDC_EMBED_NOT_FOUND__`, `__STDC_EMBED_FOUND__` and `__STDC_EMBED_EMPTY__`.
pub(super) const NOT_FOUND: u32 = 0;
pub(super) const FOUND: u32 = 1;
pub(super) const EMPTY: u32 = 2;

#[derive(Default)]
struct Parameters<'t> {
    limit: Option<&'t [Token]>,
    prefix: Option<&'t [Token]>,
    suffix: Option<&'t [Token]>,
    if_empty: Option<&'t [Token]>,
    /// The first one that this compiler does not know.
    unknown: Option<Token>,
}

impl Preprocessor<'_> {
    pub(super) fn embed(&mut self, directive: Token) {
        let line = self.read_tokens(true);
        let is_written_out = line.first().is_some_and(|first| first.kind != TokenKind::Identifier);
        let line = if is_written_out { line } else { self.expand_line(&line, Self::next_expanded) };
        let Some((header, rest)) = self.header_name(directive, &line) else { return self.stop() };
        let Some(parameters) = self.embed_parameters(rest) else { return self.stop() };
        if let Some(name) = parameters.unknown {
            return self.give_up(name.pos, format!("#embed has no parameter `{}`", name.text));
        }
        let pos = line[0].pos;
        let Some(limit) = self.embed_limit(directive, &parameters) else { return self.stop() };
        let Some(found) = self.find(&header, false) else { return self.report_missing(&header, pos) };
        self.search.add_dependency(&found);
        let bytes = match found.file.read(limit.min(self.tokens_left as u64)) {
            Ok(bytes) => bytes,
            Err(error) => return self.give_up(pos, format!("cannot read `{}`: {error}", found.file.name)),
        };
        if 2 * bytes.len() > self.tokens_left {
            return self.spend(2 * bytes.len(), pos);
        }
        let Some(last) = bytes.len().checked_sub(1) else {
            return self.expansion.unread(parameters.if_empty.unwrap_or_default());
        };
        let numbers: Vec<Ustr> = (0..=u8::MAX).map(|byte| ustr(&byte.to_string())).collect();
        let comma = Token::new(TokenKind::Comma, ustr(","), pos);
        self.expansion.unread(parameters.suffix.unwrap_or_default());
        for (index, &byte) in bytes.iter().enumerate().rev() {
            let number = Token::new(TokenKind::Number, numbers[usize::from(byte)], pos);
            self.expansion.unread(&[number, comma][..if index == last { 1 } else { 2 }]);
        }
        self.expansion.unread(parameters.prefix.unwrap_or_default());
    }

    pub(super) fn has_embed(&mut self, operator: Token, operand: &[Token]) -> u32 {
        let mut first_bytes = || {
            let (header, rest) = self.header_name(operator, operand)?;
            let parameters = self.embed_parameters(rest).filter(|parameters| parameters.unknown.is_none())?;
            let limit = self.embed_limit(operator, &parameters)?;
            self.find(&header, false)?.file.read(limit.min(1)).ok()
        };
        first_bytes().map_or(NOT_FOUND, |bytes| if bytes.is_empty() { EMPTY } else { FOUND })
    }

    fn embed_parameters<'t>(&mut self, mut rest: &'t [Token]) -> Option<Parameters<'t>> {
        let mut parameters = Parameters::default();
        while let Some((&name, after_name)) = rest.split_first() {
            let slot = match without_underscores(&name.text) {
                "limit" => &mut parameters.limit,
                "prefix" => &mut parameters.prefix,
                "suffix" => &mut parameters.suffix,
                "if_empty" => &mut parameters.if_empty,
                _ => return Some(Parameters { unknown: Some(name), ..parameters }),
            };
            let Some((inside, after)) = split_parenthesized(after_name) else {
                self.error(name.pos, format!("`{}` needs tokens in parentheses", name.text));
                return None;
            };
            if slot.replace(inside).is_some() {
                self.error(name.pos, format!("`{}` is given twice", name.text));
                return None;
            }
            rest = after;
        }
        Some(parameters)
    }

    fn embed_limit(&mut self, user: Token, parameters: &Parameters) -> Option<u64> {
        let Some(limit) = parameters.limit else { return Some(u64::MAX) };
        let tokens = self.expand_line(limit, Self::next_in_condition);
        let value = u64::try_from(self.evaluate(user, &tokens)?).ok();
        if value.is_none() {
            self.error(user.pos, "the limit of #embed is negative");
        }
        value
    }
}
