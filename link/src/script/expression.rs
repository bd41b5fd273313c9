//! The expressions of a script, and their syntax, which is C's.

use super::scanner::{Parsed, Scanner};

/// This bounds the depth of every walk over an expression.
const MOST_OPERANDS: u32 = 200;
/// The header of an ELF file with two segments.
const HEADER_BYTES: i64 = 52 + 2 * 32;
/// The largest page that Linux uses on this family.
const PAGE_BYTES: i64 = crate::format::PAGE_BYTES as i64;

#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Number(i64),
    Dot,
    Symbol(String),
    Binary(Operator, Box<[Expression; 2]>),
    Conditional(Box<[Expression; 3]>),
    Call(Function, Box<[Expression; 2]>),
    Absolute(Box<Expression>),
    Query(Query, String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Xor,
    Or,
    Both,
    Either,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Align,
    Max,
    Min,
}

/// A question about a symbol, an output section or a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Query {
    Defined,
    Address,
    LoadAddress,
    Size,
    Alignment,
    Origin,
    Length,
}

/// Each with its precedence. A spelling comes before those that are its beginning.
const OPERATORS: &[(&str, (Operator, u8))] = &[
    ("||", (Operator::Either, 1)),
    ("&&", (Operator::Both, 2)),
    ("|", (Operator::Or, 3)),
    ("^", (Operator::Xor, 4)),
    ("&", (Operator::And, 5)),
    ("==", (Operator::Equal, 6)),
    ("!=", (Operator::NotEqual, 6)),
    ("<<", (Operator::ShiftLeft, 8)),
    (">>", (Operator::ShiftRight, 8)),
    ("<=", (Operator::LessOrEqual, 7)),
    (">=", (Operator::GreaterOrEqual, 7)),
    ("<", (Operator::Less, 7)),
    (">", (Operator::Greater, 7)),
    ("+", (Operator::Add, 9)),
    ("-", (Operator::Subtract, 9)),
    ("*", (Operator::Multiply, 10)),
    ("/", (Operator::Divide, 10)),
    ("%", (Operator::Remainder, 10)),
];

/// A unary operator is a binary one with a fixed left operand.
const UNARY_OPERATORS: &[(&str, (i64, Operator))] = &[
    ("-", (0, Operator::Subtract)),
    ("+", (0, Operator::Add)),
    ("~", (-1, Operator::Xor)),
    ("!", (0, Operator::Equal)),
];

const QUERIES: &[(&str, Query)] = &[
    ("DEFINED", Query::Defined),
    ("ADDR", Query::Address),
    ("LOADADDR", Query::LoadAddress),
    ("SIZEOF", Query::Size),
    ("ALIGNOF", Query::Alignment),
    ("ORIGIN", Query::Origin),
    ("LENGTH", Query::Length),
];

const FUNCTIONS: &[(&str, Function)] =
    &[("ALIGN", Function::Align), ("BLOCK", Function::Align), ("MAX", Function::Max), ("MIN", Function::Min)];

impl Operator {
    /// `None` for a division by zero.
    pub fn apply(self, left: i64, right: i64) -> Option<i64> {
        let distance = u32::try_from(right).unwrap_or(u32::MAX);
        Some(match self {
            Operator::Multiply => left.wrapping_mul(right),
            Operator::Divide => left.checked_div(right)?,
            Operator::Remainder => left.checked_rem(right)?,
            Operator::Add => left.wrapping_add(right),
            Operator::Subtract => left.wrapping_sub(right),
            Operator::ShiftLeft => left.unbounded_shl(distance),
            Operator::ShiftRight => (left as u64).unbounded_shr(distance) as i64,
            Operator::Less => ((left as u64) < right as u64).into(),
            Operator::LessOrEqual => (left as u64 <= right as u64).into(),
            Operator::Greater => (left as u64 > right as u64).into(),
            Operator::GreaterOrEqual => (left as u64 >= right as u64).into(),
            Operator::Equal => (left == right).into(),
            Operator::NotEqual => (left != right).into(),
            Operator::And => left & right,
            Operator::Xor => left ^ right,
            Operator::Or => left | right,
            Operator::Both => (left != 0 && right != 0).into(),
            Operator::Either => (left != 0 || right != 0).into(),
        })
    }

    /// Whether its result is true or false.
    pub fn is_test(self) -> bool {
        use Operator::*;
        matches!(self, Less | LessOrEqual | Greater | GreaterOrEqual | Equal | NotEqual | Both | Either)
    }
}

impl Expression {
    pub(super) fn parse(scanner: &mut Scanner) -> Parsed<Expression> {
        Parser { scanner, operands: 0 }.conditional()
    }

    pub(super) fn named(name: &str) -> Expression {
        if name == "." { Expression::Dot } else { Expression::Symbol(name.into()) }
    }

    pub(super) fn binary(operator: Operator, left: Expression, right: Expression) -> Expression {
        Expression::Binary(operator, Box::new([left, right]))
    }

    /// The symbols whose values it may read.
    pub fn symbols(&self) -> Vec<&str> {
        let operands: &[Expression] = match self {
            Expression::Symbol(name) => return vec![name],
            Expression::Number(_) | Expression::Dot | Expression::Query(..) => &[],
            Expression::Binary(_, operands) | Expression::Call(_, operands) => &**operands,
            Expression::Conditional(operands) => &**operands,
            Expression::Absolute(operand) => std::slice::from_ref(operand),
        };
        operands.iter().flat_map(Expression::symbols).collect()
    }
}

struct Parser<'s, 'a> {
    scanner: &'s mut Scanner<'a>,
    operands: u32,
}

impl Parser<'_, '_> {
    fn conditional(&mut self) -> Parsed<Expression> {
        let test = self.binary(0)?;
        if !self.scanner.eat("?") {
            return Ok(test);
        }
        let yes = self.conditional()?;
        self.scanner.expect(":")?;
        Ok(Expression::Conditional(Box::new([test, yes, self.conditional()?])))
    }

    fn binary(&mut self, weaker_than: u8) -> Parsed<Expression> {
        let mut left = self.operand()?;
        loop {
            let mut ahead = self.scanner.clone();
            match ahead.eat_any(OPERATORS) {
                Some((operator, precedence)) if precedence > weaker_than && !self.scanner.sees("/DISCARD/") => {
                    *self.scanner = ahead;
                    left = Expression::binary(operator, left, self.binary(precedence)?);
                }
                _ => return Ok(left),
            }
        }
    }

    fn operand(&mut self) -> Parsed<Expression> {
        self.operands += 1;
        if self.operands > MOST_OPERANDS {
            return self.scanner.error(format_args!("an expression has more than {MOST_OPERANDS} operands"));
        }
        if let Some((left, operator)) = self.scanner.eat_any(UNARY_OPERATORS) {
            Ok(Expression::binary(operator, Expression::Number(left), self.operand()?))
        } else if let Some(query) = self.scanner.eat_any(QUERIES) {
            Ok(Expression::Query(query, self.scanner.parenthesized(Scanner::name)?.into()))
        } else if let Some(function) = self.scanner.eat_any(FUNCTIONS) {
            self.call(function)
        } else if self.scanner.eat("ABSOLUTE") {
            Ok(Expression::Absolute(Box::new(self.parenthesized()?)))
        } else if self.scanner.eat("CONSTANT") {
            self.scanner.parenthesized(Scanner::symbol).map(|_| Expression::Number(PAGE_BYTES))
        } else if self.scanner.eat("SIZEOF_HEADERS") {
            Ok(Expression::Number(HEADER_BYTES))
        } else if self.scanner.sees("(") {
            self.parenthesized()
        } else {
            self.word()
        }
    }

    fn parenthesized(&mut self) -> Parsed<Expression> {
        self.scanner.expect("(")?;
        let inside = self.conditional()?;
        self.scanner.expect(")").map(|()| inside)
    }

    fn call(&mut self, function: Function) -> Parsed<Expression> {
        self.scanner.expect("(")?;
        let first = self.conditional()?;
        let arguments = match function {
            Function::Align if !self.scanner.sees(",") => [Expression::Dot, first],
            _ => self.scanner.expect(",").and_then(|()| Ok([first, self.conditional()?]))?,
        };
        self.scanner.expect(")").map(|()| Expression::Call(function, Box::new(arguments)))
    }

    fn word(&mut self) -> Parsed<Expression> {
        let start = self.scanner.clone();
        let word = self.scanner.word("an expression", super::scanner::is_symbol_character)?;
        if word.starts_with(|first: char| first.is_ascii_digit() || first == '$') {
            number(word).map_or_else(|| start.expected("a number"), |number| Ok(Expression::Number(number)))
        } else if self.scanner.sees("(") && super::parse::section_type(&mut self.scanner.clone()).is_none() {
            start.error(format_args!("the function `{word}` is not supported"))
        } else {
            Ok(Expression::named(word))
        }
    }
}

fn number(text: &str) -> Option<i64> {
    let text = text.to_ascii_lowercase();
    let scaled =
        [('k', 1 << 10), ('m', 1 << 20)].into_iter().find_map(|(unit, scale)| Some((text.strip_suffix(unit)?, scale)));
    let (text, scale) = scaled.unwrap_or((&text, 1));
    let (digits, radix) = match text.strip_prefix("0x").or(text.strip_prefix('$')).or(text.strip_suffix('h')) {
        Some(digits) => (digits, 16),
        None => (text, if text.starts_with('0') { 8 } else { 10 }),
    };
    Some(u64::from_str_radix(digits, radix).ok()?.checked_mul(scale)? as i64)
}
