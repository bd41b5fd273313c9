//! Expressions over symbols, which may have to wait for the layout before they have a value.

use crate::symbols::SymbolId;

#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Number(i64),
    /// A symbol plus a number.
    Symbol(SymbolId, i64),
    Binary(Operator, Box<[Expression; 2]>),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Operator {
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    Or,
    And,
    Xor,
    Add,
    Subtract,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    LogicalAnd,
    LogicalOr,
}

impl Expression {
    pub fn binary(operator: Operator, left: Expression, right: Expression) -> Result<Expression, String> {
        Ok(match (operator, left, right) {
            (_, Expression::Number(left), Expression::Number(right)) => {
                Expression::Number(operator.apply(left, right)?)
            }
            (Operator::Add | Operator::Subtract, Expression::Symbol(symbol, left), Expression::Number(right)) => {
                Expression::Symbol(symbol, operator.apply(left, right)?)
            }
            (_, left, right) => Expression::Binary(operator, Box::new([left, right])),
        })
    }
}

impl Operator {
    /// As in GNU as, a true comparison is -1 and a true `&&` or `||` is 1.
    pub fn apply(self, left: i64, right: i64) -> Result<i64, String> {
        let count = u32::try_from(right).unwrap_or(u32::MAX);
        Ok(match self {
            Operator::Divide | Operator::Remainder if right == 0 => return Err("division by zero".into()),
            Operator::Multiply => left.wrapping_mul(right),
            Operator::Divide => left.wrapping_div(right),
            Operator::Remainder => left.wrapping_rem(right),
            Operator::ShiftLeft => left.checked_shl(count).unwrap_or(0),
            Operator::ShiftRight => (left as u64).checked_shr(count).unwrap_or(0) as i64,
            Operator::Or => left | right,
            Operator::And => left & right,
            Operator::Xor => left ^ right,
            Operator::Add => left.wrapping_add(right),
            Operator::Subtract => left.wrapping_sub(right),
            Operator::Equal => -i64::from(left == right),
            Operator::NotEqual => -i64::from(left != right),
            Operator::Less => -i64::from(left < right),
            Operator::LessOrEqual => -i64::from(left <= right),
            Operator::Greater => -i64::from(left > right),
            Operator::GreaterOrEqual => -i64::from(left >= right),
            Operator::LogicalAnd => i64::from(left != 0 && right != 0),
            Operator::LogicalOr => i64::from(left != 0 || right != 0),
        })
    }
}
