//! Character constants and string literals.

use std::iter::Peekable;
use std::str::Chars;

use cc68k_middle::Pos;

use crate::source::charset::raw_byte;
use crate::{Charset, Diagnostics, Token, Warning};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    None,
    /// `u8`
    Utf8,
    /// `u`
    Utf16,
    /// `U`
    Utf32,
    /// `L`
    Wide,
}

/// How the program stores its characters.
#[derive(Clone, Copy, Debug)]
pub struct Encodings {
    pub execution_charset: Charset,
    pub wchar_bits: u32,
}

/// The elements of a string, without the final zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quoted {
    pub prefix: Prefix,
    pub units: Vec<u32>,
}

/// The value of adjacent `String` tokens, joined.
pub fn string(tokens: &[Token], encodings: Encodings, diagnostics: &Diagnostics) -> Quoted {
    let mut prefix = Prefix::None;
    for token in tokens {
        match split_prefix(token).0 {
            Prefix::None => {}
            own if prefix == Prefix::None || prefix == own => prefix = own,
            _ => diagnostics.error(token.pos, "string literals with different prefixes cannot be joined"),
        }
    }
    let (unit_bits, charset) = match prefix {
        Prefix::None => (8, encodings.execution_charset),
        Prefix::Utf8 => (8, Charset::default()),
        Prefix::Utf16 => (16, Charset::default()),
        Prefix::Utf32 => (32, Charset::default()),
        Prefix::Wide => (encodings.wchar_bits, Charset::default()),
    };
    let mut units = Vec::new();
    for token in tokens {
        let rest = split_prefix(token).1.chars().peekable();
        Decoder { rest, units: &mut units, unit_bits, charset, pos: token.pos, diagnostics }.run();
    }
    Quoted { prefix, units }
}

/// The prefix and value of a `Character` token, to be converted to the constant's type.
/// `char_is_signed` decides the value of a plain constant of one byte. More bytes are packed, first byte highest.
pub fn character(
    token: &Token,
    encodings: Encodings,
    char_is_signed: bool,
    diagnostics: &Diagnostics,
) -> (Prefix, i64) {
    let Quoted { prefix, units } = string(&[*token], encodings, diagnostics);
    let value = match (prefix, units.as_slice()) {
        (Prefix::None, &[unit]) if char_is_signed => i64::from(unit as i8),
        (_, &[unit]) => i64::from(unit),
        (_, []) => {
            diagnostics.error(token.pos, "empty character constant");
            0
        }
        (Prefix::None, _) => {
            let message = if units.len() > 4 { "character constant is too long" } else { "multi-character constant" };
            diagnostics.warn(Warning::Multichar, token.pos, message);
            i64::from(units.iter().fold(0, |value, &unit| value << 8 | unit) as i32)
        }
        (_, &[first, ..]) => {
            diagnostics.error(token.pos, "character constant does not fit in one element of its type");
            i64::from(first)
        }
    };
    (prefix, value)
}

/// A literal's prefix, and what stands between its quotes.
fn split_prefix(token: &Token) -> (Prefix, &'static str) {
    let text = token.text.as_str();
    let (prefix, length) = match text.as_bytes() {
        [b'u', b'8', ..] => (Prefix::Utf8, 2),
        [b'u', ..] => (Prefix::Utf16, 1),
        [b'U', ..] => (Prefix::Utf32, 1),
        [b'L', ..] => (Prefix::Wide, 1),
        _ => (Prefix::None, 0),
    };
    (prefix, &text[length + 1..text.len() - 1])
}

struct Decoder<'a> {
    rest: Peekable<Chars<'static>>,
    units: &'a mut Vec<u32>,
    unit_bits: u32,
    charset: Charset,
    pos: Pos,
    diagnostics: &'a Diagnostics,
}

impl Decoder<'_> {
    fn run(mut self) {
        while let Some(character) = self.rest.next() {
            if character == '\\' { self.escape() } else { self.source_character(character) }
        }
    }

    fn source_character(&mut self, character: char) {
        match raw_byte(character) {
            None => self.character(character),
            Some(byte) if self.unit_bits == 8 => self.units.push(byte.into()),
            Some(byte) => self.error(format!(
                "byte 0x{byte:02X} in a wide literal is not UTF-8; name the file's character set with -finput-charset"
            )),
        }
    }

    fn character(&mut self, character: char) {
        if character.is_ascii() || self.unit_bits == 32 {
            self.units.push(character.into());
        } else if self.unit_bits == 16 {
            self.units.extend(character.encode_utf16(&mut [0; 2]).iter().map(|&unit| u32::from(unit)));
        } else if !self.charset.encode(character, |byte| self.units.push(byte.into())) {
            self.error(format!("the character set of -fexec-charset has no `{character}`"));
        }
    }

    fn escape(&mut self) {
        if let (value, 1..) = self.digits(8, 3) {
            return self.unit(value);
        }
        match self.rest.next().unwrap_or('\\') {
            'a' => self.unit(7),
            'b' => self.unit(8),
            't' => self.unit(9),
            'n' => self.unit(10),
            'v' => self.unit(11),
            'f' => self.unit(12),
            'r' => self.unit(13),
            'e' | 'E' => self.unit(27),
            'x' => match self.digits(16, usize::MAX) {
                (_, 0) => self.error("`\\x` has no hexadecimal digits".into()),
                (value, _) => self.unit(value),
            },
            'u' => self.universal_character(4),
            'U' => self.universal_character(8),
            plain @ ('\\' | '\'' | '"' | '?' | '(' | '[' | '{' | '%') => self.character(plain),
            other => {
                self.diagnostics.warn(Warning::UnknownEscape, self.pos, format!("unknown escape sequence `\\{other}`"));
                self.source_character(other);
            }
        }
    }

    /// Reads up to `limit` digits, and returns their value and number.
    fn digits(&mut self, radix: u32, limit: usize) -> (u64, usize) {
        let (mut value, mut count) = (0u64, 0);
        while count < limit
            && let Some(digit) = self.rest.peek().and_then(|digit| digit.to_digit(radix))
        {
            self.rest.next();
            value = value.saturating_mul(radix.into()).saturating_add(digit.into());
            count += 1;
        }
        (value, count)
    }

    fn unit(&mut self, value: u64) {
        if value >> self.unit_bits != 0 {
            self.diagnostics.warn(Warning::Overflow, self.pos, "escape sequence is out of range");
        }
        self.units.push(value as u32 & u32::MAX >> (32 - self.unit_bits));
    }

    fn universal_character(&mut self, length: usize) {
        let (value, count) = self.digits(16, length);
        match char::from_u32(value as u32) {
            _ if count < length => self.error(format!("a universal character name needs {length} hexadecimal digits")),
            Some(character) => self.character(character),
            None => self.error(format!("U+{value:04X} is not a character")),
        }
    }

    fn error(&mut self, message: String) {
        self.diagnostics.error(self.pos, message);
        self.units.push('?'.into());
    }
}
