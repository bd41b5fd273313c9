//! Integer and floating constants.

use std::borrow::Cow;

use crate::{Diagnostics, Token, Warning};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(Integer),
    /// With the suffix `f`, the value is rounded once, straight to `float`.
    Floating(f64, FloatSuffix),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Integer {
    pub value: u64,
    /// A decimal constant has an unsigned type only by its suffix.
    pub is_decimal: bool,
    pub has_unsigned_suffix: bool,
    /// 1 for the suffix `l`, 2 for `ll`.
    pub longs: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FloatSuffix {
    None,
    Float,
    Long,
}

/// The value of a `Number` token.
pub fn number(token: &Token, diagnostics: &Diagnostics) -> Number {
    let number = parse(token.text.as_str()).unwrap_or_else(|message| {
        diagnostics.error(token.pos, message);
        Number::Integer(Integer { value: 1, ..Integer::default() })
    });
    if matches!(number, Number::Floating(value, _) if value.is_infinite()) {
        diagnostics.warn(Warning::Overflow, token.pos, "floating constant is too large for its type");
    }
    number
}

fn parse(text: &str) -> Result<Number, String> {
    let (radix, body) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        _ => (10, text),
    };
    let body = without_separators(body, radix)?;
    let (digits, rest) = split_digits(&body, radix.max(10));
    match (radix, rest.as_bytes().first()) {
        (10, Some(b'.' | b'e' | b'E')) | (16, Some(b'.' | b'p' | b'P')) => floating(&body, radix),
        _ if digits.is_empty() => Err(format!("`{text}` has no digits")),
        (10, _) if digits.starts_with('0') => integer(digits, 8, rest),
        _ => integer(digits, radix, rest),
    }
}

fn without_separators(text: &str, radix: u32) -> Result<Cow<'_, str>, String> {
    if !text.as_bytes().contains(&b'\'') {
        return Ok(Cow::Borrowed(text));
    }
    let is_digit = |character: char| character.is_digit(radix.max(10));
    match text.match_indices('\'').all(|(at, _)| text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit))
    {
        true => Ok(Cow::Owned(text.replace('\'', ""))),
        false => Err("a digit separator must stand between two digits".into()),
    }
}

fn split_digits(text: &str, radix: u32) -> (&str, &str) {
    text.split_at(text.bytes().position(|byte| !char::from(byte).is_digit(radix)).unwrap_or(text.len()))
}

fn integer(digits: &str, radix: u32, suffix: &str) -> Result<Number, String> {
    if let Some(digit) = digits.chars().find(|digit| !digit.is_digit(radix)) {
        return Err(format!(
            "invalid digit `{digit}` in {} constant",
            if radix == 8 { "an octal" } else { "a binary" }
        ));
    }
    let length = suffix.strip_prefix(['u', 'U']).or_else(|| suffix.strip_suffix(['u', 'U']));
    let longs = match length.unwrap_or(suffix) {
        "" => 0,
        "l" | "L" => 1,
        "ll" | "LL" => 2,
        "wb" | "WB" => return Err("`_BitInt` constants are not supported".into()),
        _ => return Err(bad_suffix(suffix, "an integer")),
    };
    let value = u64::from_str_radix(digits, radix).map_err(|_| "integer constant is too large for any type")?;
    Ok(Number::Integer(Integer { value, is_decimal: radix == 10, has_unsigned_suffix: length.is_some(), longs }))
}

fn bad_suffix(suffix: &str, kind: &str) -> String {
    match suffix.to_ascii_lowercase().trim_matches(['f', 'l', 'u']) {
        "i" | "j" => "imaginary constants are not supported, because `_Complex` is not".into(),
        _ => format!("invalid suffix `{suffix}` on {kind} constant"),
    }
}

fn floating(text: &str, radix: u32) -> Result<Number, String> {
    let (whole, rest) = split_digits(text, radix);
    let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), |rest| split_digits(rest, radix));
    if whole.is_empty() && fraction.is_empty() {
        return Err("floating constant has no digits".into());
    }
    let (exponent, suffix_text) = match rest.strip_prefix(if radix == 16 { ['p', 'P'] } else { ['e', 'E'] }) {
        Some(rest) => split_exponent(rest)?,
        None if radix == 16 => return Err("a hexadecimal floating constant needs an exponent".into()),
        None => (0, rest),
    };
    let suffix = match suffix_text {
        "" => FloatSuffix::None,
        "f" | "F" => FloatSuffix::Float,
        "l" | "L" => FloatSuffix::Long,
        _ => return Err(bad_suffix(suffix_text, "a floating")),
    };
    let decimal = &text[..text.len() - suffix_text.len()];
    let value = match (radix, suffix) {
        (16, FloatSuffix::Float) => {
            Ok(f64::from(hexadecimal(whole, fraction, exponent, f32::MANTISSA_DIGITS, f32::MIN_EXP) as f32))
        }
        (16, _) => Ok(hexadecimal(whole, fraction, exponent, f64::MANTISSA_DIGITS, f64::MIN_EXP)),
        (_, FloatSuffix::Float) => decimal.parse::<f32>().map(f64::from),
        _ => decimal.parse::<f64>(),
    };
    Ok(Number::Floating(value.map_err(|error| error.to_string())?, suffix))
}

fn split_exponent(text: &str) -> Result<(i64, &str), String> {
    let (digits, rest) = split_digits(text.strip_prefix(['+', '-']).unwrap_or(text), 10);
    if digits.is_empty() {
        return Err("the exponent has no digits".into());
    }
    let magnitude = i64::from(digits.parse::<u32>().unwrap_or(u32::MAX));
    Ok((if text.starts_with('-') { -magnitude } else { magnitude }, rest))
}

/// `whole.fraction` × 2^`exponent`, rounded to the nearest value of a binary format, ties to even.
fn hexadecimal(whole: &str, fraction: &str, exponent: i64, precision: u32, min_exponent: i32) -> f64 {
    let (mut mantissa, mut exponent) = (0u128, exponent - 4 * fraction.len() as i64);
    for digit in whole.chars().chain(fraction.chars()).filter_map(|digit| digit.to_digit(16)) {
        if mantissa >> 64 == 0 {
            mantissa = mantissa << 4 | u128::from(digit);
        } else {
            // Far below the rounding point, all that counts is whether any bit is set.
            mantissa |= u128::from(digit != 0);
            exponent += 4;
        }
    }
    let length = i64::from(u128::BITS - mantissa.leading_zeros());
    let last_place = (exponent + length).max(i64::from(min_exponent)) - i64::from(precision);
    if last_place > exponent {
        let dropped = (last_place - exponent).min(100);
        let is_odd = mantissa >> dropped & 1;
        mantissa = (mantissa + (1 << (dropped - 1)) - 1 + is_odd) >> dropped;
        exponent = last_place;
    }
    // Two steps, because 2^exponent alone may be out of range.
    let power_of_two = |exponent: i64| f64::from_bits(((exponent.min(1023) + 1023) as u64) << 52);
    mantissa as f64 * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
}
