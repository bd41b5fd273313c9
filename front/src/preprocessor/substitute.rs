//! Builds a macro's expansion from its plan and its arguments: parameters, `#`, `##` and `__VA_OPT__`.

use cc68k_middle::Pos;
use ustr::{Ustr, ustr};

use super::definition::{Definition, Part, PartKind};
use super::expand::Arguments;
use super::{BYTES_PER_TOKEN, Preprocessor, escape};
use crate::{Token, TokenKind, Warning, lexer};

/// Stands for an empty operand until the expansion is complete (C17 6.10.3.3). No argument can hold an `End`.
const PLACEMARKER: TokenKind = TokenKind::End;

struct Substitution<'a> {
    definition: &'a Definition,
    /// The position that this expansion gives to the first token of the body.
    first: Pos,
    arguments: Arguments,
    result: Vec<Token>,
}

impl Preprocessor<'_> {
    pub(super) fn substitute(
        &mut self,
        definition: &Definition,
        plan: &[Part],
        first: Pos,
        arguments: Arguments,
    ) -> Vec<Token> {
        let result = Vec::with_capacity(plan.len() + 2 * arguments.tokens.len());
        let mut substitution = Substitution { definition, first, arguments, result };
        self.append_parts(&mut substitution, plan);
        let mut result = substitution.result;
        let mut carries_space = false;
        result.retain_mut(|token| {
            token.follows_space |= carries_space;
            carries_space = token.kind == PLACEMARKER && token.follows_space;
            token.kind != PLACEMARKER
        });
        if self.gave_up { Vec::new() } else { result }
    }

    fn append_parts(&mut self, substitution: &mut Substitution, parts: &[Part]) {
        for (index, part) in parts.iter().enumerate() {
            let written = substitution.definition.body[part.index as usize];
            let written = Token { pos: Pos(substitution.first.0 + part.index), ..written };
            let start = substitution.result.len();
            let is_operand =
                part.is_pasted || part.is_stringified || parts.get(index + 1).is_some_and(|next| next.is_pasted);
            match &part.kind {
                PartKind::Token => substitution.result.push(written),
                &PartKind::Parameter(number) => {
                    let range = match is_operand {
                        true => substitution.arguments.list[number].written.clone(),
                        false => self.expanded_argument(&mut substitution.arguments, number),
                    };
                    self.spend(range.len(), written.pos);
                    substitution.result.extend_from_slice(&substitution.arguments.tokens[range]);
                }
                PartKind::Optional(parts) => {
                    let variadic = substitution.arguments.list.len() - 1;
                    if !self.expanded_argument(&mut substitution.arguments, variadic).is_empty() {
                        self.append_parts(substitution, parts);
                    }
                }
            }
            if self.gave_up {
                return;
            }
            let result = &mut substitution.result;
            if part.is_stringified {
                let text = self.stringify(&result[start..], written.pos);
                result.truncate(start);
                result.push(Token::new(TokenKind::String, text, written.pos));
            } else if result.len() == start {
                result.push(Token::new(PLACEMARKER, Ustr::default(), written.pos));
            }
            if part.is_pasted {
                self.paste_part(substitution, part, start, written.pos);
            } else {
                result[start].follows_space = written.follows_space;
            }
        }
    }

    /// Joins the part that starts at `start` in the result to the token before it.
    fn paste_part(&mut self, substitution: &mut Substitution, part: &Part, start: usize, pos: Pos) {
        let Substitution { definition, arguments, result, .. } = substitution;
        let is_variadic = definition.parameters.as_ref().is_some_and(|parameters| parameters.is_variadic);
        let is_rest = matches!(part.kind, PartKind::Parameter(number) if number + 1 == arguments.list.len());
        if is_variadic && is_rest && !part.is_stringified && result[start - 1].kind == TokenKind::Comma {
            // GNU C: in `, ## __VA_ARGS__` nothing is pasted, and the comma goes if the arguments are left out.
            if arguments.omits_variadic {
                result.remove(start - 1);
            }
        } else if let Some(joined) = self.paste(result[start - 1], result[start], pos) {
            result[start - 1] = Token { follows_space: result[start - 1].follows_space, ..joined };
            result.remove(start);
        } else {
            result[start].follows_space = false;
        }
    }

    fn paste(&mut self, left: Token, right: Token, pos: Pos) -> Option<Token> {
        if left.kind == PLACEMARKER || right.kind == PLACEMARKER {
            return Some(if left.kind == PLACEMARKER { right } else { left });
        }
        let text = [left.text.as_str(), right.text.as_str()].concat();
        self.spend(text.len() / BYTES_PER_TOKEN, pos);
        let (kind, length) = lexer::recognize(&text, self.has_digit_separators());
        if length == text.len() {
            return Some(Token::new(kind, lexer::spelling(kind, &text), pos));
        }
        if !self.options.assembly {
            self.error(pos, format!("pasting `{}` and `{}` does not give one token", left.text, right.text));
        }
        None
    }

    fn stringify(&mut self, tokens: &[Token], pos: Pos) -> Ustr {
        self.spend(tokens.iter().map(|token| 1 + token.text.len() / BYTES_PER_TOKEN).sum(), pos);
        let (mut text, mut space) = (String::from('"'), false);
        for token in tokens.iter().take_while(|_| !self.gave_up) {
            space |= token.follows_space;
            if token.kind == PLACEMARKER {
                continue;
            }
            if std::mem::take(&mut space) && text.len() > 1 {
                text.push(' ');
            }
            match token.text.contains(['"', '\'']) {
                true => text.push_str(&escape(&token.text)),
                false => text.push_str(&token.text),
            }
        }
        if text.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1 {
            self.diagnostics.warn(Warning::InvalidToken, pos, "`#` drops a final backslash");
            text.pop();
        }
        ustr(&(text + "\""))
    }
}
