//! Files as editors old and new save them.

use cc68k_front::literal::{self, Encodings};
use cc68k_front::{Charset, Diagnostics};

use crate::{Project, alone, in_standard};

const SOURCE: &str = "#define A 1 \\\n + 2 // é\nA \"é\" __LINE__\n";

#[test]
fn every_way_to_save_gives_the_same_tokens() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let (crlf, marked) = (SOURCE.replace('\n', "\r\n"), format!("\u{FEFF}{SOURCE}"));
    let variants: [Vec<u8>; _] = [
        SOURCE.replace('\n', "\r").into(),
        SOURCE.replacen('\n', "\r\n", 1).into(),
        SOURCE.replace("\\\n", "\\ \t\n").into(),
        SOURCE.trim_end().into(),
        format!("{crlf}\x1A\x1A\0\0").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&crlf, u16::to_le_bytes),
        crlf.into(),
        marked.into(),
    ];
    for variant in variants {
        assert_eq!(alone().words(&variant), "1 + 2 \"é\" 3", "{variant:?}");
    }
}

fn string_bytes(project: &Project, source: &[u8]) -> Vec<u32> {
    let (outcome, diagnostics) = (project.run(source), Diagnostics::new(&project.options.warnings));
    let encodings = Encodings { execution_charset: project.options.execution_charset, wchar_bits: 32 };
    let units = literal::string(&outcome.tokens, encodings, &diagnostics).units;
    assert!(outcome.messages.is_empty() && !diagnostics.has_errors(), "{}", outcome.messages);
    units
}

fn with_charsets(input: &str, execution: &str) -> Project {
    alone().with(|options, _| {
        options.input_charset = Charset::named(input);
        options.execution_charset = Charset::named(execution).unwrap();
    })
}

#[test]
fn latin1_bytes_are_kept_unless_a_flag_converts_them() {
    let source = b"/* \xE9 */ \"\xE9\\n\"";
    assert_eq!(string_bytes(&alone(), source), [0xE9, 10]);
    assert_eq!(string_bytes(&with_charsets("latin1", "utf-8"), source), [0xC3, 0xA9, 10]);
    assert_eq!(string_bytes(&with_charsets("utf-8", "iso-8859-1"), "\"é\"".as_bytes()), [0xE9]);
}

#[test]
fn half_a_shift_jis_character_is_no_backslash() {
    let source = b"// \x94\x5C\n\"\x95\x5C\x8E\xA6\"";
    assert_eq!(string_bytes(&with_charsets("cp932", "cp932"), source), [0x95, 0x5C, 0x8E, 0xA6]);
    assert_eq!(
        string_bytes(&with_charsets("shift_jis", "utf-8"), source),
        "表示".bytes().map(u32::from).collect::<Vec<_>>()
    );
    let messages = alone().run(source).messages;
    assert!(messages.starts_with("main.c:1:") && messages.contains("-finput-charset=cp932"), "{messages}");
}

#[test]
fn a_byte_that_the_charset_lacks_is_an_error_at_its_line() {
    let messages = with_charsets("cp932", "utf-8").run(b"a\nb \x81\x20").messages;
    assert!(messages.starts_with("main.c:2:") && messages.contains("not valid Shift_JIS"), "{messages}");
}

#[test]
fn trigraphs_need_a_strict_standard() {
    assert_eq!(in_standard("c99").words("??=define A ??/\n\"???!\"\nA"), "\"?|\"");
    assert_eq!(alone().words("\"??!\""), "\"??!\"");
}
