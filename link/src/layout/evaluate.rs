//! The value of a script's expression, by GNU ld's rules for numbers and addresses.

use super::Placement;
use super::pass::Pass;
use crate::script::{Expression, Function, Operator, Query};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Value {
    /// For an address, the whole address and not an offset.
    pub amount: i64,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// Assigned within an output section, a number counts from the section's start.
    Number,
    Absolute,
    /// It moves with this output section.
    Within(usize),
}

impl Value {
    pub fn number(amount: impl Into<i64>) -> Value {
        Value { amount: amount.into(), kind: Kind::Number }
    }

    pub fn placement(self) -> Placement {
        let output = if let Kind::Within(output) = self.kind { Some(output) } else { None };
        Placement { address: self.amount as u32, output }
    }
}

pub(super) fn align(address: i64, alignment: i64) -> i64 {
    (address as u64).checked_next_multiple_of(alignment as u64).map_or(address, |aligned| aligned as i64)
}

impl Pass<'_> {
    pub(super) fn evaluate(&self, expression: &Expression) -> Result<Value, String> {
        Ok(match expression {
            &Expression::Number(number) => Value::number(number),
            Expression::Dot => self.dot,
            Expression::Symbol(name) => self.symbol(name).ok_or_else(|| format!("`{name}` is not defined"))?,
            Expression::Binary(operator, operands) => {
                self.binary(*operator, self.evaluate(&operands[0])?, self.evaluate(&operands[1])?)?
            }
            Expression::Conditional(operands) => {
                self.evaluate(&operands[if self.evaluate(&operands[0])?.amount != 0 { 1 } else { 2 }])?
            }
            Expression::Call(function, operands) => {
                let (left, right) = (self.evaluate(&operands[0])?, self.evaluate(&operands[1])?);
                match function {
                    Function::Align => Value { amount: align(left.amount, right.amount), ..left },
                    Function::Max => std::cmp::max_by_key(left, right, |value| value.amount as u64),
                    Function::Min => std::cmp::min_by_key(left, right, |value| value.amount as u64),
                }
            }
            // The address is the same, and a format that is relocated when loaded must still move it.
            Expression::Absolute(operand) => match self.evaluate(operand)? {
                Value { amount, kind: Kind::Number } => Value { amount, kind: Kind::Absolute },
                address if self.script.format.is_relocatable() => address,
                address => Value { kind: Kind::Absolute, ..address },
            },
            Expression::Query(query, name) => self.query(*query, name)?,
        })
    }

    /// An assignment counts from its place on, but one that is still to come may be all there is.
    fn symbol(&self, name: &str) -> Option<Value> {
        let of_program = self.program.definition(name.as_bytes()).filter(|_| !self.assigned.contains(name));
        let placed = |Placement { address, output }| Value {
            amount: address.into(),
            kind: output.map_or(Kind::Absolute, Kind::Within),
        };
        let value = match of_program {
            Some(id) => placed(self.layout.definition(self.program, id)?),
            None => {
                self.layout.symbols.get(name).copied().or_else(|| self.layout.bound(name.as_bytes()).map(placed))?
            }
        };
        Some(if value.kind == Kind::Absolute { Value::number(value.amount) } else { value })
    }

    fn binary(&self, operator: Operator, left: Value, right: Value) -> Result<Value, String> {
        use Kind::{Absolute, Number, Within};
        let apply = |left, right| operator.apply(left, right).ok_or("division by zero");
        let is_inside = self.current.is_some();
        let kind = match (left.kind, right.kind) {
            _ if operator.is_test() => Number,
            (Within(_), Within(_)) if is_inside && left.kind == right.kind => Number,
            (Number, Number) => Number,
            (Within(output), Number) if is_inside => {
                let start = i64::from(self.layout.outputs[output].address);
                let offset = apply(left.amount.wrapping_sub(start), right.amount)?;
                return Ok(Value { amount: start.wrapping_add(offset), kind: left.kind });
            }
            (Within(_), Number) if matches!(operator, Operator::Add | Operator::Subtract | Operator::And) => left.kind,
            (Number, Within(_)) if operator == Operator::Add => right.kind,
            _ => Absolute,
        };
        Ok(Value { amount: apply(left.amount, right.amount)?, kind })
    }

    fn query(&self, query: Query, name: &str) -> Result<Value, String> {
        let absolute = |amount| Value { amount, kind: Kind::Absolute };
        let region = || self.region(name).map(|index| &self.layout.regions[index].addresses);
        let outputs = &self.layout.outputs;
        let output = || {
            let index = outputs.iter().position(|output| output.name == name);
            index.ok_or_else(|| format!("there is no output section `{name}`"))
        };
        Ok(match query {
            Query::Defined => {
                Value::number(self.assigned.contains(name) || self.program.definition(name.as_bytes()).is_some())
            }
            Query::Address => Value { amount: outputs[output()?].address.into(), kind: Kind::Within(output()?) },
            Query::LoadAddress => absolute(outputs[output()?].load_address.into()),
            Query::Size => Value::number(outputs[output()?].size),
            Query::Alignment => Value::number(outputs[output()?].alignment),
            Query::Origin => absolute(region()?.start),
            Query::Length => Value::number(region()?.end.wrapping_sub(region()?.start)),
        })
    }
}
