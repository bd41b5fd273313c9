//! Character sets: from a file's bytes to text, and from text to the bytes of a string.
//!
//! The compiler's text is always UTF-8. A byte that is not part of a UTF-8 character, such as a Latin-1 letter,
//! travels as one of the last 128 private-use characters, and turns back into that byte on its way out.

use encoding_rs::{DecoderResult, Encoding, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE};

const RAW_BYTE_BASE: u32 = 0x10_FF00;

/// The byte that `character` stands for, if it is a stand-in.
pub(crate) fn raw_byte(character: char) -> Option<u8> {
    (character as u32).checked_sub(RAW_BYTE_BASE).map(|byte| byte as u8).filter(|byte| !byte.is_ascii())
}

fn stand_in(byte: u8) -> char {
    char::from_u32(RAW_BYTE_BASE + u32::from(byte)).expect("the private-use plane holds characters")
}

/// A character set that `-finput-charset` or `-fexec-charset` names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Charset(Coding);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Coding {
    #[default]
    Utf8,
    /// encoding_rs follows the web in reading this name as Windows-1252.
    Latin1,
    Other(&'static Encoding),
}

/// A file that is not in its character set.
pub(crate) struct Undecodable {
    /// The text before the fault.
    pub prefix: String,
    pub message: String,
}

impl Charset {
    /// The character set of a name as iconv spells it, such as `cp932` or `ISO-8859-15`.
    pub fn named(name: &str) -> Option<Charset> {
        let label = match name.to_ascii_lowercase().replace(['-', '_'], "").as_str() {
            "utf8" => return Some(Charset(Coding::Utf8)),
            "latin1" | "l1" | "iso88591" => return Some(Charset(Coding::Latin1)),
            "cp932" | "shiftjis" => "shift_jis",
            "eucjp" => "euc-jp",
            "cp936" => "gbk",
            "cp949" | "euckr" => "euc-kr",
            "cp950" => "big5",
            "latin9" => "iso-8859-15",
            "macroman" => "macintosh",
            _ => name,
        };
        Encoding::for_label_no_replacement(label.as_bytes()).map(|encoding| Charset(Coding::Other(encoding)))
    }

    /// Whether strings can be stored in this character set: C needs ASCII characters to be single bytes.
    pub fn suits_execution(self) -> bool {
        match self.0 {
            Coding::Utf8 | Coding::Latin1 => true,
            Coding::Other(encoding) => encoding.is_ascii_compatible(),
        }
    }

    /// Passes the bytes of `character` to `emit`. Returns false if this character set lacks it.
    pub(crate) fn encode(self, character: char, emit: impl FnMut(u8)) -> bool {
        let mut buffer = [0; 4];
        let text = character.encode_utf8(&mut buffer);
        match self.0 {
            Coding::Utf8 => text.bytes().for_each(emit),
            Coding::Latin1 => return u8::try_from(character).map(emit).is_ok(),
            Coding::Other(encoding) => match encoding.encode(text) {
                (bytes, _, false) => bytes.iter().copied().for_each(emit),
                (_, _, true) => return false,
            },
        }
        true
    }
}

/// Decodes a file. A byte-order mark overrides `charset`.
pub(crate) fn decode(bytes: &[u8], charset: Option<Charset>) -> Result<String, Undecodable> {
    if let Some((encoding, mark)) = Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0))) {
        let bytes = &bytes[mark..];
        return if encoding == UTF_8 { Ok(keep_raw_bytes(bytes)) } else { decode_as(bytes, encoding) };
    }
    match charset.unwrap_or_default().0 {
        Coding::Utf8 => Ok(keep_raw_bytes(bytes)),
        Coding::Latin1 => Ok(bytes.iter().copied().map(char::from).collect()),
        Coding::Other(encoding) => decode_as(bytes, encoding),
    }
}

/// C source starts with ASCII characters, so UTF-16 shows as a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn decode_as(bytes: &[u8], encoding: &'static Encoding) -> Result<String, Undecodable> {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let capacity = decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0);
    let mut text = String::with_capacity(capacity);
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true).0 {
        DecoderResult::InputEmpty => Ok(text),
        _ => Err(Undecodable { prefix: text, message: format!("the file is not valid {} here", encoding.name()) }),
    }
}

pub(crate) fn keep_raw_bytes(bytes: &[u8]) -> String {
    const FIRST_BYTE_OF_STAND_INS: u8 = 0xF4;
    if let Ok(text) = str::from_utf8(bytes)
        && memchr::memchr(FIRST_BYTE_OF_STAND_INS, bytes).is_none()
    {
        return text.to_owned();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match raw_byte(character) {
                Some(_) => text.extend(character.encode_utf8(&mut [0; 4]).bytes().map(stand_in)),
                None => text.push(character),
            }
        }
        text.extend(chunk.invalid().iter().copied().map(stand_in));
    }
    text
}

/// The inverse of [`keep_raw_bytes`].
pub(crate) fn restore_raw_bytes(text: &str, bytes: &mut Vec<u8>) {
    if text.is_ascii() {
        return bytes.extend_from_slice(text.as_bytes());
    }
    for character in text.chars() {
        match raw_byte(character) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
}

/// If the file looks like Shift-JIS, the offset of the first backslash that is the second byte of a character.
pub(crate) fn shift_jis_backslash(bytes: &[u8]) -> Option<usize> {
    if str::from_utf8(bytes).is_ok() || Encoding::for_bom(bytes).is_some() {
        return None;
    }
    SHIFT_JIS.decode_without_bom_handling_and_without_replacement(bytes)?;
    let (mut backslash, mut offset) = (None, 0);
    // Latin-1 text such as "caf\xE9\\n" is valid Shift-JIS too, but it lacks the first bytes of kana and common kanji.
    let mut is_japanese = false;
    while let Some(&byte) = bytes.get(offset) {
        offset += 1;
        if matches!(byte, 0x81..=0x9F | 0xE0..=0xFC) {
            is_japanese |= byte <= 0x9F;
            backslash = backslash.or((bytes.get(offset) == Some(&b'\\')).then_some(offset));
            offset += 1;
        }
    }
    backslash.filter(|_| is_japanese)
}
