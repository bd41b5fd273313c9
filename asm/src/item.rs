//! The stream of items that makes a unit, and its text for GNU as.

use crate::instruction::Instruction;
use crate::operand::{Size, Symbol, Value};
use std::fmt::{self, Display, Formatter, Write};
use ustr::Ustr;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum SectionKind {
    Code,
    ReadOnly,
    Data,
    /// Starts as zeros, and takes no room in a file.
    Zero,
    /// Addresses of functions to call before `main`.
    InitArray,
    /// Addresses of functions to call at exit.
    FiniArray,
    /// Information about the program, which is not loaded.
    Note,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum SymbolKind {
    Function,
    Object,
}

/// A unit starts in the section `.text`. A symbol that it uses and does not define is another unit's.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub enum Item {
    Instruction(Instruction),
    Label(Symbol),
    /// The unit may use the 68020's instructions.
    For68020,
    /// Starts or continues a section.
    Section(Ustr, SectionKind),
    /// The same for a section that shares its name with others, and is told from them by a number.
    NumberedSection(Ustr, SectionKind, u32),
    Global(Symbol),
    Weak(Symbol),
    Hidden(Symbol),
    Type(Symbol, SymbolKind),
    /// The function or object that starts at the symbol ends here.
    Size(Symbol),
    /// Zeroed storage that the linker merges with others of its name.
    Common {
        symbol: Symbol,
        size: u32,
        alignment: u32,
    },
    /// Pads to a multiple of so many bytes, a power of two.
    Align(u32),
    Bytes(Vec<u8>),
    Data(Size, Value),
    /// The first symbol's address minus the second's, as in a jump table. It must fit as a signed number.
    Difference(Size, Symbol, Symbol),
    /// So many zero bytes.
    Space(u32),
    /// Makes the symbol another name for the value.
    Set(Symbol, Value),
    /// The code that follows comes from this position. It means something only to the caller.
    Position(u32),
    /// For a debugger: the variable declared at this position starts so many bytes below the function's first argument.
    Slot {
        declared_at: u32,
        depth: i32,
    },
    Comment(String),
    /// Assembly as GNU as takes it, and a position that an error in it hands back.
    Text(String, u32),
}

/// The unit as text that GNU as accepts.
pub fn print(items: &[Item]) -> String {
    let mut text = String::new();
    for item in items.iter().filter(|item| !matches!(item, Item::Position(_) | Item::Slot { .. })) {
        writeln!(text, "{item}").expect("writing to a string cannot fail");
    }
    text
}

impl Display for Item {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let directive = |size: &Size| [".byte", ".word", ".long"][*size as usize];
        match self {
            Item::Instruction(instruction) => write!(f, "\t{instruction}"),
            Item::For68020 => f.write_str("\t.cpu 68020"),
            Item::Label(symbol) => write!(f, "{symbol}:"),
            Item::Section(name, kind) => write!(f, "\t.section {name},{}", section_flags(*kind)),
            Item::NumberedSection(name, kind, number) => {
                write!(f, "\t.section {name},{},unique,{number}", section_flags(*kind))
            }
            Item::Global(symbol) => write!(f, "\t.globl {symbol}"),
            Item::Weak(symbol) => write!(f, "\t.weak {symbol}"),
            Item::Hidden(symbol) => write!(f, "\t.hidden {symbol}"),
            Item::Type(symbol, SymbolKind::Function) => write!(f, "\t.type {symbol},@function"),
            Item::Type(symbol, SymbolKind::Object) => write!(f, "\t.type {symbol},@object"),
            Item::Size(symbol) => write!(f, "\t.size {symbol},.-{symbol}"),
            Item::Common { symbol, size, alignment } => write!(f, "\t.comm {symbol},{size},{alignment}"),
            Item::Align(bytes) => write!(f, "\t.balign {bytes}"),
            Item::Bytes(bytes) => write_bytes(f, bytes),
            Item::Data(size, value) => write!(f, "\t{} {value}", directive(size)),
            Item::Difference(size, end, start) => write!(f, "\t{} {end}-{start}", directive(size)),
            Item::Space(bytes) => write!(f, "\t.zero {bytes}"),
            Item::Set(symbol, value) => write!(f, "\t.set {symbol},{value}"),
            Item::Position(_) | Item::Slot { .. } => Ok(()),
            Item::Comment(text) => write!(f, "\t| {}", text.replace('\n', "\n\t| ")),
            Item::Text(text, _) => write!(f, "\t{text}"),
        }
    }
}

fn section_flags(kind: SectionKind) -> &'static str {
    match kind {
        SectionKind::Code => r#""ax",@progbits"#,
        SectionKind::ReadOnly => r#""a",@progbits"#,
        SectionKind::Data => r#""aw",@progbits"#,
        SectionKind::Zero => r#""aw",@nobits"#,
        SectionKind::InitArray => r#""aw",@init_array"#,
        SectionKind::FiniArray => r#""aw",@fini_array"#,
        SectionKind::Note => r#""",@progbits"#,
    }
}

fn write_bytes(f: &mut Formatter, bytes: &[u8]) -> fmt::Result {
    for (index, line) in bytes.chunks(64).enumerate() {
        f.write_str(if index == 0 { "\t.ascii " } else { "\n\t.ascii " })?;
        write_string(f, line)?;
    }
    Ok(())
}

fn write_string(f: &mut Formatter, bytes: &[u8]) -> fmt::Result {
    f.write_char('"')?;
    for &byte in bytes {
        match byte {
            b'"' | b'\\' => write!(f, "\\{}", char::from(byte)),
            b'\n' => f.write_str("\\n"),
            b' '..=b'~' => f.write_char(byte.into()),
            _ => write!(f, "\\{byte:03o}"),
        }?;
    }
    f.write_char('"')
}
