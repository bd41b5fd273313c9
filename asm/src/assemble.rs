//! The assembler's two doors: typed items from the compiler, and an assembly file.

use crate::error::{Error, Origin};
use crate::expression::{Expression, Operator};
use crate::field::Field;
use crate::item::Item;
use crate::parse::Parser;
use crate::section::Alignment;
use crate::symbols::Binding;
use crate::unit::Unit;
use std::path::PathBuf;

/// How to read an assembly file.
#[derive(Clone, Debug, Default)]
pub struct SourceOptions {
    /// Where `.include` and `.incbin` look after the working directory.
    pub include_directories: Vec<PathBuf>,
    /// `|` never starts a comment, as under GNU as's `--bitwise-or`.
    pub bar_is_operator: bool,
    /// Each like `NAME=VALUE`.
    pub definitions: Vec<String>,
    /// Records the line of each instruction for a debugger.
    pub records_lines: bool,
    pub is_68020: bool,
}

/// An ELF relocatable object.
pub struct Object {
    pub bytes: Vec<u8>,
    /// The files that `.include` and `.incbin` read.
    pub included: Vec<PathBuf>,
}

impl Object {
    pub fn of_items(items: &[Item]) -> Result<Object, Error> {
        let options = SourceOptions::default();
        let mut parser = Parser::new(&options);
        for item in items {
            if let Item::Text(text, position) = item {
                parser.parse(text.as_bytes(), Origin { position: Some(*position), file: None, line: 1 })?;
            } else {
                add(&mut parser.unit, item).map_err(|message| Origin::default().error(message))?;
            }
        }
        Object::finish(parser)
    }

    /// `text` is that of the assembly file `name`.
    pub fn of_source(name: &str, text: &[u8], options: &SourceOptions) -> Result<Object, Error> {
        let mut parser = Parser::new(options);
        parser.unit.is_68020 = options.is_68020;
        let definitions = options.definitions.join("\n");
        parser
            .parse(definitions.as_bytes(), Origin { position: None, file: Some("<command line>".into()), line: 1 })?;
        parser.parse(text, Origin { position: None, file: Some(name.into()), line: 1 })?;
        Object::finish(parser)
    }

    fn finish(Parser { mut unit, included, .. }: Parser) -> Result<Object, Error> {
        crate::layout::lay_out(&mut unit)?;
        crate::lines::describe(&mut unit).map_err(|message| Origin::default().error(message))?;
        Ok(Object { bytes: crate::elf::write(unit)?, included })
    }
}

/// The bytes of [`Object::of_items`].
pub fn assemble(items: &[Item]) -> Result<Vec<u8>, Error> {
    Object::of_items(items).map(|object| object.bytes)
}

/// The bytes of [`Object::of_source`].
pub fn assemble_source(name: &str, text: &[u8], options: &SourceOptions) -> Result<Vec<u8>, Error> {
    Object::of_source(name, text, options).map(|object| object.bytes)
}

fn add(unit: &mut Unit, item: &Item) -> Result<(), String> {
    let symbols = &mut unit.symbols;
    match *item {
        Item::Instruction(ref instruction) => unit.instruction(instruction, [None, None])?,
        Item::Label(symbol) => {
            let id = symbols.id(symbol);
            unit.label(id)?;
        }
        Item::For68020 => unit.is_68020 = true,
        Item::Section(name, kind) => unit.enter(name, kind),
        Item::NumberedSection(name, kind, number) => unit.enter_numbered(name, kind, Some(number)),
        Item::Global(symbol) => symbols.entry(symbol).export(),
        Item::Weak(symbol) => symbols.entry(symbol).binding = Binding::Weak,
        Item::Hidden(symbol) => symbols.entry(symbol).hidden = true,
        Item::Type(symbol, kind) => symbols.entry(symbol).kind = Some(kind),
        Item::Size(symbol) => {
            let id = symbols.id(symbol);
            unit.end_of(id)?;
        }
        Item::Common { symbol, size, alignment } => {
            let id = symbols.id(symbol);
            unit.common(id, size, alignment)?;
        }
        Item::Align(bytes) => unit.align(Alignment::to(bytes))?,
        Item::Bytes(ref bytes) => unit.bytes(bytes)?,
        Item::Data(size, value) => {
            let value = symbols.expression(value);
            unit.datum(Field::Data(size), value)?;
        }
        Item::Difference(size, end, start) => {
            let [end, start] = [end, start].map(|symbol| symbols.expression(symbol.into()));
            unit.datum(Field::Signed(size), Expression::binary(Operator::Subtract, end, start)?)?;
        }
        Item::Space(bytes) => unit.repeat(&[0], bytes.into())?,
        Item::Set(symbol, value) => {
            let value = symbols.expression(value);
            symbols.assign(symbol, value, Origin::default())?;
        }
        Item::Position(_) | Item::Slot { .. } | Item::Comment(_) | Item::Text(..) => {}
    }
    Ok(())
}
