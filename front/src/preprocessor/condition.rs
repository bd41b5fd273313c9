//! Feeds the tokens of an `#if` to the grammar `spec/c/directive/condition.ag`, and has the functions of its values.

mod generated {
    include!(concat!(env!("OUT_DIR"), "/condition.rs"));
}

use cc68k_middle::Pos;

use super::Preprocessor;
use crate::literal::{self, Encodings, Number, Prefix};
use crate::{TokenKind, Warning};
use generated::{Condition, Terminal, Value};

/// A pair of parentheses opens thirteen rules.
const MAX_OPEN_RULES: usize = 13 * 300;

#[derive(Clone, Copy)]
struct Token {
    terminal: Terminal,
    at: Pos,
    value: Value,
}

impl Value {
    fn truth(holds: bool) -> Value {
        Value { bits: holds.into(), is_unsigned: false }
    }

    fn holds(self) -> bool {
        self.bits != 0
    }

    fn number(self) -> i128 {
        if self.is_unsigned { (self.bits as u64).into() } else { self.bits.into() }
    }

    /// `bits`, in the type that the usual arithmetic conversions give this value and `other`.
    fn with(self, other: Value, bits: i64) -> Value {
        Value { bits, is_unsigned: self.is_unsigned || other.is_unsigned }
    }

    /// This number, as an operand beside `other`.
    fn beside(self, other: Value) -> i128 {
        self.with(other, self.bits).number()
    }

    /// Times two to the power of `exponent`, rounded down.
    fn scaled(self, exponent: i128) -> Value {
        let count = exponent.abs().min(64);
        Value { bits: if exponent < 0 { self.number() >> count } else { self.number() << count } as i64, ..self }
    }
}

impl Preprocessor<'_> {
    /// The value of the expression `tokens`, whose macros are replaced, or `None` after an error.
    pub(super) fn evaluate(&mut self, user: crate::Token, tokens: &[crate::Token]) -> Option<i128> {
        let Some(last) = tokens.last() else {
            self.error(user.pos, format!("`{}` needs an expression", user.text));
            return None;
        };
        let terminals = (0..tokens.len()).map(|index| self.terminal(tokens[index], tokens.get(index + 1)));
        let mut input = terminals.collect::<Option<Vec<Token>>>()?;
        input.push(Token { terminal: Terminal::End, at: last.pos, value: Value::truth(false) });
        let mut parser = Condition::new(&input, MAX_OPEN_RULES);
        let value = parser.condition();
        if let Some(report) = parser.reports().into_iter().next() {
            self.error(report.at, report.message);
            return None;
        }
        value.map(Value::number)
    }

    fn terminal(&mut self, token: crate::Token, next: Option<&crate::Token>) -> Option<Token> {
        let constant = |bits, is_unsigned| Token {
            terminal: Terminal::CONSTANT,
            at: token.pos,
            value: Value { bits, is_unsigned },
        };
        let message = match token.kind {
            TokenKind::Number => match literal::number(&token, self.diagnostics) {
                Number::Integer(integer) => {
                    let bits = integer.value as i64;
                    return Some(constant(bits, integer.has_unsigned_suffix || bits < 0));
                }
                Number::Floating(..) => "a condition cannot hold a floating constant".to_owned(),
            },
            TokenKind::Character => {
                let encodings = Encodings {
                    execution_charset: self.options.execution_charset,
                    wchar_bits: self.target.long.bits(),
                };
                let (prefix, bits) =
                    literal::character(&token, encodings, self.target.char_is_signed, self.diagnostics);
                return Some(constant(bits, !matches!(prefix, Prefix::None | Prefix::Wide)));
            }
            TokenKind::Identifier if next.is_some_and(|next| next.kind == TokenKind::LeftParen) => {
                format!("`{}` is not a function-like macro", token.text)
            }
            TokenKind::Identifier => {
                self.diagnostics.warn(
                    Warning::Undef,
                    token.pos,
                    format!("`{}` is not defined, and counts as 0", token.text),
                );
                return Some(constant(0, false));
            }
            _ => match Terminal::spelled(&token.text) {
                Some(terminal) => return Some(Token { terminal, ..constant(0, false) }),
                None => format!("a condition cannot hold `{}`", token.text),
            },
        };
        self.error(token.pos, message);
        None
    }
}
