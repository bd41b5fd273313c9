//! Reads expressions, with the operators and the precedence of GNU as.

use super::Parser;
use super::statement::{split_name, token_length, unescape};
use crate::expression::{Expression, Operator};
use crate::operand::Symbol;

const MOST_NESTING: u32 = 100;
/// Bounds the depth of an expression that does not fold to a number.
const MOST_OPERATORS: u32 = 400;

/// Spelling, operator and precedence. A spelling comes before those that it starts with.
const OPERATORS: [(&str, Operator, u8); 19] = [
    ("||", Operator::LogicalOr, 1),
    ("&&", Operator::LogicalAnd, 2),
    ("<<", Operator::ShiftLeft, 6),
    (">>", Operator::ShiftRight, 6),
    ("==", Operator::Equal, 3),
    ("!=", Operator::NotEqual, 3),
    ("<>", Operator::NotEqual, 3),
    ("<=", Operator::LessOrEqual, 3),
    (">=", Operator::GreaterOrEqual, 3),
    ("<", Operator::Less, 3),
    (">", Operator::Greater, 3),
    ("+", Operator::Add, 4),
    ("-", Operator::Subtract, 4),
    ("|", Operator::Or, 5),
    ("&", Operator::And, 5),
    ("^", Operator::Xor, 5),
    ("*", Operator::Multiply, 6),
    ("/", Operator::Divide, 6),
    ("%", Operator::Remainder, 6),
];

struct Reader<'a, 'p> {
    parser: &'a mut Parser<'p>,
    rest: &'a str,
    operators: u32,
}

/// `.L12` in text is the typed items' `Symbol::Local(12)`.
pub(super) fn symbol(text: &str) -> Result<Symbol, String> {
    if text.is_empty() || split_name(text).0 != text || text.starts_with(|first: char| first.is_ascii_digit()) {
        return Err(format!("expected a name, found `{text}`"));
    }
    let digits = text.strip_prefix(".L").filter(|digits| !digits.starts_with('0') || *digits == "0");
    Ok(digits.and_then(|digits| digits.parse().ok()).map_or_else(|| Symbol::Named(text.into()), Symbol::Local))
}

impl Parser<'_> {
    /// Folds to a number whatever is known by now.
    pub(super) fn expression(&mut self, text: &str) -> Result<Expression, String> {
        let mut reader = Reader { parser: self, rest: text.trim_start(), operators: 0 };
        let expression = reader.binary(0, 0)?;
        if !reader.rest.is_empty() {
            return Err(format!("unexpected `{}` in an expression", reader.rest));
        }
        Ok(self.folded(expression))
    }

    fn folded(&self, expression: Expression) -> Expression {
        self.unit.symbols.number(&expression).map_or(expression, Expression::Number)
    }

    /// An expression whose value is needed before the layout.
    pub(super) fn number<T: TryFrom<i64>>(&mut self, text: &str) -> Result<T, String> {
        match self.expression(text)? {
            Expression::Number(number) => number.try_into().map_err(|_| format!("{number} is out of range here")),
            _ => Err(format!("`{text}` must be a number that is known at this point")),
        }
    }
}

impl Reader<'_, '_> {
    fn eat(&mut self, spelling: &str) -> bool {
        self.rest.strip_prefix(spelling).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn combine(&mut self, operator: Operator, left: Expression, right: Expression) -> Result<Expression, String> {
        let result = Expression::binary(operator, left, right)?;
        self.operators += u32::from(matches!(result, Expression::Binary(..)));
        if self.operators > MOST_OPERATORS { Err("the expression is too complex".into()) } else { Ok(result) }
    }

    fn binary(&mut self, above: u8, depth: u32) -> Result<Expression, String> {
        let mut left = self.unary(depth)?;
        while let Some(&(spelling, operator, precedence)) = OPERATORS.iter().find(|row| self.rest.starts_with(row.0))
            && precedence > above
        {
            self.eat(spelling);
            let right = self.binary(precedence, depth + 1)?;
            left = self.combine(operator, left, right)?;
        }
        Ok(left)
    }

    fn unary(&mut self, depth: u32) -> Result<Expression, String> {
        if depth > MOST_NESTING {
            return Err("the expression is nested too deeply".into());
        }
        for (spelling, operator, left) in
            [("+", Operator::Add, 0), ("-", Operator::Subtract, 0), ("~", Operator::Xor, -1)]
        {
            if self.eat(spelling) {
                let operand = self.unary(depth + 1)?;
                return self.combine(operator, Expression::Number(left), operand);
            }
        }
        if self.eat("!") {
            let operand = self.unary(depth + 1)?;
            let is_zero = self.combine(Operator::Equal, Expression::Number(0), operand)?;
            return self.combine(Operator::And, Expression::Number(1), is_zero);
        }
        if self.eat("(") {
            let inside = self.binary(0, depth + 1)?;
            return if self.eat(")") { Ok(inside) } else { Err("expected `)`".into()) };
        }
        self.primary()
    }

    fn primary(&mut self) -> Result<Expression, String> {
        if self.rest.starts_with('\'') {
            let (constant, rest) = self.rest.split_at(token_length(self.rest));
            self.rest = rest.trim_start();
            let byte = unescape(&constant[1..]).first().copied().ok_or("expected a character after `'`")?;
            return Ok(Expression::Number(byte.into()));
        }
        let (word, rest) = split_name(self.rest);
        self.rest = rest;
        match word.as_bytes() {
            [] if rest.is_empty() => Err("expected an expression".into()),
            [] => Err(format!("expected an expression, found `{rest}`")),
            b"." => Ok(self.parser.unit.here()),
            [b'0'..=b'9', ..] => self.numeral(word),
            _ => {
                let id = self.parser.unit.symbols.id(symbol(word)?);
                Ok(self.parser.folded(Expression::Symbol(id, 0)))
            }
        }
    }

    fn numeral(&mut self, word: &str) -> Result<Expression, String> {
        if let Some(Ok(label)) = word.strip_suffix(['b', 'f']).map(str::parse) {
            return Ok(Expression::Symbol(self.parser.numeric_label(label, word.ends_with('f'))?, 0));
        }
        let (radix, prefix) = match word.as_bytes() {
            [b'0', b'x' | b'X', ..] => (16, 2),
            [b'0', b'b' | b'B', ..] => (2, 2),
            [b'0', ..] => (8, 0),
            _ => (10, 0),
        };
        let number = u64::from_str_radix(&word[prefix..], radix).map_err(|_| format!("`{word}` is not a number"))?;
        Ok(Expression::Number(number as i64))
    }
}
