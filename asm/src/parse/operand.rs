//! Reads an operand in Motorola's syntax, `4(%a0,%d1.w)`, or in MIT's, `%a0@(4,%d1:w)`.

use super::Parser;
use super::statement::split_arguments;
use crate::expression::Expression;
use crate::operand::{Index, Operand, Reg, Size, Symbol, Value};

/// Stands in an operand for an expression that has no value yet.
const UNKNOWN: Value = Value { symbol: Some(Symbol::Local(0)), offset: 0 };

/// An operand, and the expression that its value stands in for.
pub(super) type Parsed = (Operand, Option<Expression>);

#[derive(Clone, Copy)]
enum Base {
    Register(Reg),
    Pc,
}

impl Parser<'_> {
    pub(super) fn operand(&mut self, text: &str) -> Result<Parsed, String> {
        if let Some(value) = text.strip_prefix(['#', '&']) {
            let (value, expression) = self.value(value)?;
            return Ok((Operand::Immediate(value), expression));
        }
        if let Some(operand) = self.operand_without_value(text) {
            return Ok((operand, None));
        }
        if let Some((base, rest)) = text.split_once('@')
            && let Some(inside) = parenthesised(rest)
        {
            return self.displaced("", &[vec![base], split_arguments(inside)].concat());
        }
        if let Some((displacement, inside)) = split_last_group(text) {
            let parts = split_arguments(inside);
            if parts.iter().any(|part| self.base(part).is_some() || self.index(part).is_some()) {
                return self.displaced(displacement, &parts);
            }
        }
        let (address, size) = split_size(text);
        Ok(match size {
            None => self.value(address).map(|(value, expression)| (Operand::Absolute(value), expression))?,
            Some(Size::Long) => (Operand::Absolute(UNKNOWN), Some(self.expression(address)?)),
            Some(_) => (Operand::AbsoluteShort(UNKNOWN), Some(self.expression(address)?)),
        })
    }

    fn value(&mut self, text: &str) -> Result<(Value, Option<Expression>), String> {
        match self.expression(text)? {
            Expression::Number(number) if (-1 << 32..1 << 32).contains(&number) => Ok(((number as i32).into(), None)),
            Expression::Number(number) => Err(format!("{number} does not fit 32 bits")),
            expression => Ok((UNKNOWN, Some(expression))),
        }
    }

    fn operand_without_value(&self, text: &str) -> Option<Operand> {
        let in_parentheses = |text| self.register(parenthesised(text)?);
        let before = |suffix| self.register(text.strip_suffix(suffix)?);
        let special = [("sr", Operand::Sr), ("ccr", Operand::Ccr), ("usp", Operand::Usp)];
        (self.register(text).map(Operand::Reg))
            .or_else(|| in_parentheses(text).or_else(|| before("@")).map(Operand::Indirect))
            .or_else(|| text.strip_suffix('+').and_then(in_parentheses).or(before("@+")).map(Operand::PostIncrement))
            .or_else(|| text.strip_prefix('-').and_then(in_parentheses).or(before("@-")).map(Operand::PreDecrement))
            .or_else(|| special.iter().find(|(name, _)| self.names_register(text, name)).map(|row| row.1))
            .or_else(|| self.register_list(text).map(Operand::RegList))
            .or_else(|| {
                text.split_once(':')
                    .and_then(|(high, low)| Some(Operand::Pair(self.register(high)?, self.register(low)?)))
            })
    }

    fn register_name<'a>(&self, text: &'a str) -> Option<&'a str> {
        let text = text.trim();
        text.strip_prefix('%').or((!self.registers_need_prefix).then_some(text))
    }

    fn names_register(&self, text: &str, name: &str) -> bool {
        self.register_name(text).is_some_and(|given| given.eq_ignore_ascii_case(name))
    }

    fn register(&self, text: &str) -> Option<Reg> {
        Reg::from_name(self.register_name(text)?)
    }

    fn register_list(&self, text: &str) -> Option<u16> {
        text.split('/').try_fold(0, |mask, range| {
            let (first, last) = range.split_once('-').unwrap_or((range, range));
            let (first, last) = (self.register(first)?, self.register(last)?);
            (first <= last).then(|| (first.0..=last.0).fold(mask, |mask, number| mask | 1 << number))
        })
    }

    fn base(&self, text: &str) -> Option<Base> {
        let register = self.register(text).filter(|register| register.is_address());
        register.map(Base::Register).or_else(|| self.names_register(text, "pc").then_some(Base::Pc))
    }

    /// As in GNU as, an index without a size is a long word.
    fn index(&self, text: &str) -> Option<Index> {
        let scaled = text.rsplit_once(['*', ':']).and_then(|(index, scale)| Some((index, scale.trim().parse().ok()?)));
        let (unscaled, scale) = scaled.unwrap_or((text, 1));
        let (register, size) = split_size(unscaled.trim_end());
        Some(Index { register: self.register(register)?, size: size.unwrap_or(Size::Long), scale })
    }

    /// `parts` holds a base, maybe an index, and the displacement unless that stands `outside` the parentheses.
    fn displaced<'a>(&mut self, outside: &'a str, parts: &[&'a str]) -> Result<Parsed, String> {
        let (mut displacement, mut base, mut index) = (outside.trim(), None, None);
        for &part in parts {
            match (self.base(part), self.index(part)) {
                (found @ Some(_), _) if base.is_none() => base = found,
                (_, found @ Some(_)) if index.is_none() => index = found,
                (None, None) if displacement.is_empty() => displacement = part,
                _ => return Err(format!("the 68000 has no addressing mode with `{part}` in this place")),
            }
        }
        let (displacement, size) = split_size(if displacement.is_empty() { "0" } else { displacement });
        let (value, expression) = match size {
            None => self.value(displacement)?,
            Some(Size::Long) => return Err("the 68000 has no 32-bit displacement".into()),
            Some(_) => (UNKNOWN, Some(self.expression(displacement)?)),
        };
        // Any displacement but 0 keeps its extension word.
        let offset = value.constant().unwrap_or(1);
        let operand = match (base.ok_or("this addressing mode needs an address register or `pc`")?, index) {
            (Base::Register(base), None) => Operand::Displaced(offset, base),
            (Base::Register(base), Some(index)) => Operand::Indexed { offset, base, index },
            (Base::Pc, None) => Operand::PcRelative(value),
            (Base::Pc, Some(index)) => Operand::PcIndexed { target: value, index },
        };
        Ok((operand, expression))
    }
}

fn parenthesised(text: &str) -> Option<&str> {
    text.trim().strip_prefix('(')?.strip_suffix(')')
}

/// For `a(b)`, `a` and `b`.
fn split_last_group(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_suffix(')')?;
    let mut depth = 1;
    let open = text.rfind(|character| {
        depth += i32::from(character == ')') - i32::from(character == '(');
        depth == 0
    })?;
    Some((&text[..open], &text[open + 1..]))
}

/// Takes off a final `.w`, `:l` or the like.
fn split_size(text: &str) -> (&str, Option<Size>) {
    let size = match text.as_bytes() {
        [_, .., b':', b'b' | b'B'] => Size::Byte,
        [_, .., b'.' | b':', b'w' | b'W'] => Size::Word,
        [_, .., b'.' | b':', b'l' | b'L'] => Size::Long,
        _ => return (text, None),
    };
    (&text[..text.len() - 2], Some(size))
}
