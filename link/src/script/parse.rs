//! The syntax of a script's commands.

use super::scanner::{Parsed, Scanner};
use super::{Action, Command, Content, Expression, Operator, Output, Region, Script, Selector, Statement};
use crate::Format;
use std::path::{Path, PathBuf};

const MOST_INCLUDES: u32 = 100;

/// The rest of GNU ld's keywords.
const UNSUPPORTED: &str = "
    AS_NEEDED ASCIZ INPUT_SECTION_FLAGS INSERT LD_FEATURE NOCROSSREFS NOCROSSREFS_TO ONLY_IF_RO ONLY_IF_RW OUTPUT
    OVERLAY PHDRS VERSION";

const COMPOUND_ASSIGNMENTS: &[(&str, Operator)] = &[
    ("+=", Operator::Add),
    ("-=", Operator::Subtract),
    ("*=", Operator::Multiply),
    ("/=", Operator::Divide),
    ("<<=", Operator::ShiftLeft),
    (">>=", Operator::ShiftRight),
    ("&=", Operator::And),
    ("|=", Operator::Or),
];

const DATA: &[(&str, u32)] = &[("BYTE", 1), ("SHORT", 2), ("LONG", 4), ("QUAD", 8), ("SQUAD", 8)];

pub(super) fn read(script: &mut Script, name: &str, text: &str) -> Parsed<()> {
    Parser { script, includes: 0, contents: Vec::new() }.file(name, text, Parser::command)
}

struct Parser<'s> {
    script: &'s mut Script,
    includes: u32,
    /// Of the output section being read.
    contents: Vec<Content>,
}

/// Reads one of the things that a file or a pair of braces holds.
type Item<'s> = fn(&mut Parser<'s>, &mut Scanner) -> Parsed<()>;

impl<'s> Parser<'s> {
    fn file(&mut self, name: &str, text: &str, item: Item<'s>) -> Parsed<()> {
        let scanner = &mut Scanner::new(name, text);
        while !scanner.is_at_end() {
            self.item(scanner, item)?;
        }
        Ok(())
    }

    fn braces(&mut self, scanner: &mut Scanner, item: Item<'s>) -> Parsed<()> {
        refuse_unsupported(scanner)?;
        scanner.expect("{")?;
        while !scanner.eat("}") {
            self.item(scanner, item)?;
        }
        Ok(())
    }

    fn item(&mut self, scanner: &mut Scanner, item: Item<'s>) -> Parsed<()> {
        refuse_unsupported(scanner)?;
        if scanner.eat(";") || scanner.eat(",") {
            Ok(())
        } else if scanner.sees("INCLUDE") {
            self.include(scanner, item)
        } else {
            item(self, scanner)
        }
    }

    fn include(&mut self, scanner: &mut Scanner, item: Item<'s>) -> Parsed<()> {
        let start = scanner.clone();
        let name = scanner.expect("INCLUDE").and_then(|()| scanner.path())?;
        self.includes += 1;
        if self.includes > MOST_INCLUDES {
            return start.error(format_args!("the script includes more than {MOST_INCLUDES} files"));
        }
        let directories =
            [Path::new("")].into_iter().chain(self.script.search_directories.iter().map(PathBuf::as_path));
        let path = directories.map(|directory| directory.join(name)).find(|path| path.is_file());
        self.script.included.extend(path.clone());
        match path.map(std::fs::read) {
            Some(Ok(text)) => self.file(name, &crate::lossy(&text), item),
            Some(Err(cause)) => start.error(format_args!("cannot read {name}: {cause}")),
            None => start.error(format_args!("cannot find {name}")),
        }
    }

    fn command(&mut self, scanner: &mut Scanner) -> Parsed<()> {
        if let Some(statement) = statement(scanner)? {
            self.script.commands.push(Command::Statement(statement));
            return Ok(());
        }
        let start = scanner.clone();
        let owned = |words: Vec<&str>| words.into_iter().map(String::from).collect::<Vec<_>>();
        match scanner.word("a command", super::scanner::is_symbol_character)? {
            "MEMORY" => self.braces(scanner, Parser::region)?,
            "SECTIONS" => self.braces(scanner, Parser::section_command)?,
            "ENTRY" => self.script.entry = Some(scanner.parenthesized(Scanner::symbol)?.into()),
            "EXTERN" => self.script.externs.extend(owned(scanner.list(Scanner::symbol)?)),
            "INPUT" | "GROUP" => self.script.inputs.extend(owned(scanner.list(Scanner::path)?)),
            "STARTUP" => self.script.inputs.insert(0, scanner.parenthesized(Scanner::path)?.into()),
            "SEARCH_DIR" => self.script.search_directories.push(scanner.parenthesized(Scanner::path)?.into()),
            "REGION_ALIAS" => match scanner.list(Scanner::name)?[..] {
                [alias, region] => self.script.aliases.push((alias.into(), region.into())),
                _ => return start.error("`REGION_ALIAS` takes two names"),
            },
            "OUTPUT_FORMAT" => {
                let name = scanner.list(Scanner::path)?.first().copied().unwrap_or_default();
                self.script.format = name.parse::<Format>().or_else(|message| start.error(message))?;
            }
            "OUTPUT_ARCH" => match scanner.parenthesized(Scanner::path)? {
                name if name.starts_with("m68k") => {}
                name => return start.error(format_args!("the script is for the architecture `{name}`")),
            },
            "FORCE_COMMON_ALLOCATION" => {}
            _ => return start.expected("a command or an assignment"),
        }
        Ok(())
    }

    fn region(&mut self, scanner: &mut Scanner) -> Parsed<()> {
        let name = scanner.name()?.into();
        let attributes = if scanner.sees("(") { scanner.list(Scanner::path)?.concat() } else { String::new() };
        scanner.expect(":")?;
        let mut bound = |spellings: [&str; 3]| {
            if !spellings.iter().any(|spelling| scanner.eat(spelling)) {
                return scanner.expected(&format!("`{}`", spellings[0]));
            }
            let value = scanner.expect("=").and_then(|()| Expression::parse(scanner));
            scanner.eat(",");
            value
        };
        let (origin, length) = (bound(["ORIGIN", "org", "o"])?, bound(["LENGTH", "len", "l"])?);
        self.script.regions.push(Region { name, attributes: attributes.to_ascii_lowercase(), origin, length });
        Ok(())
    }

    fn section_command(&mut self, scanner: &mut Scanner) -> Parsed<()> {
        if scanner.sees("ENTRY") {
            return self.command(scanner);
        }
        let command = match statement(scanner)? {
            Some(statement) => Command::Statement(statement),
            None => Command::Output(Box::new(self.output(scanner)?)),
        };
        self.script.commands.push(command);
        Ok(())
    }

    fn output(&mut self, scanner: &mut Scanner) -> Parsed<Output> {
        let mut output = Output { origin: scanner.origin(), name: scanner.name()?.into(), ..Output::default() };
        if !scanner.sees(":") && section_type(&mut scanner.clone()).is_none() {
            output.address = Some(Expression::parse(scanner)?);
        }
        output.is_no_load = section_type(scanner).unwrap_or(false);
        scanner.expect(":")?;
        output.load_address = argument_of("AT", scanner)?;
        output.alignment = argument_of("ALIGN", scanner)?;
        scanner.eat("ALIGN_WITH_INPUT");
        output.input_alignment = argument_of("SUBALIGN", scanner)?;
        self.braces(scanner, Parser::content)?;
        output.contents = std::mem::take(&mut self.contents);
        if scanner.eat(">") {
            output.region = Some(scanner.name()?.into());
        }
        if scanner.eat("AT") {
            output.load_region = Some(scanner.expect(">").and_then(|()| scanner.name())?.into());
        }
        if scanner.eat("=") {
            output.contents.insert(0, Content::Statement(fill(scanner)?));
        }
        Ok(output)
    }

    fn content(&mut self, scanner: &mut Scanner) -> Parsed<()> {
        let origin = scanner.origin();
        // These have a meaning only in formats older than ELF.
        if scanner.eat("CONSTRUCTORS") || scanner.eat("CREATE_OBJECT_SYMBOLS") {
            return Ok(());
        }
        let content = if let Some(statement) = statement(scanner)? {
            Content::Statement(statement)
        } else if let Some(bytes) = scanner.eat_any(DATA) {
            let value = scanner.parenthesized(Expression::parse)?;
            Content::Statement(Statement { action: Action::Store { bytes }, value, origin })
        } else if scanner.eat("FILL") {
            Content::Statement(scanner.parenthesized(fill)?)
        } else {
            Content::Inputs(Selector::parse(scanner)?)
        };
        self.contents.push(content);
        Ok(())
    }
}

fn refuse_unsupported(scanner: &Scanner) -> Parsed<()> {
    match UNSUPPORTED.split_whitespace().find(|keyword| scanner.sees(keyword)) {
        Some(keyword) => scanner.error(format_args!("`{keyword}` is not supported")),
        None => Ok(()),
    }
}

/// Takes an output section's type, such as `(NOLOAD)`, if one comes next. Gives whether its bytes are left out.
pub(super) fn section_type(scanner: &mut Scanner) -> Option<bool> {
    let mut ahead = scanner.clone();
    let is_no_load = match ahead.parenthesized(Scanner::symbol).ok()? {
        "NOLOAD" | "COPY" | "INFO" | "DSECT" => true,
        "READONLY" => false,
        _ => return None,
    };
    *scanner = ahead;
    Some(is_no_load)
}

fn argument_of(keyword: &str, scanner: &mut Scanner) -> Parsed<Option<Expression>> {
    scanner.eat(keyword).then(|| scanner.parenthesized(Expression::parse)).transpose()
}

/// A pattern is four bytes long, except that a plain hexadecimal number is as long as it is written.
fn fill(scanner: &mut Scanner) -> Parsed<Statement> {
    let digits = scanner.clone().symbol().ok().and_then(|word| word.strip_prefix("0x"));
    let (origin, value) = (scanner.origin(), Expression::parse(scanner)?);
    let bytes = match (digits, &value) {
        (Some(digits), Expression::Number(_)) => digits.len().div_ceil(2).min(size_of::<i64>()),
        _ => 4,
    };
    Ok(Statement { action: Action::Fill { bytes }, value, origin })
}

/// An assignment or an assertion, if one comes next.
fn statement(scanner: &mut Scanner) -> Parsed<Option<Statement>> {
    let origin = scanner.origin();
    let assigning = |name: &str| if name == "." { Action::MoveDot } else { Action::Assign(name.into()) };
    let required_assignment = |scanner: &mut Scanner| match assignment(scanner)? {
        Some((name, value)) => Ok((name.to_owned(), value)),
        None => scanner.expected("an assignment"),
    };
    let (action, value) = if scanner.eat("PROVIDE") || scanner.eat("PROVIDE_HIDDEN") {
        scanner.parenthesized(required_assignment).map(|(name, value)| (Action::Provide(name), value))?
    } else if scanner.eat("HIDDEN") {
        scanner.parenthesized(required_assignment).map(|(name, value)| (assigning(&name), value))?
    } else if scanner.eat("ASSERT") {
        scanner.parenthesized(|scanner| {
            let test = Expression::parse(scanner)?;
            scanner.expect(",")?;
            Ok((Action::Assert(scanner.path()?.into()), test))
        })?
    } else if let Some((name, value)) = assignment(scanner)? {
        if !scanner.eat(",") {
            scanner.expect(";")?;
        }
        (assigning(name), value)
    } else {
        return Ok(None);
    };
    Ok(Some(Statement { action, value, origin }))
}

fn assignment<'a>(scanner: &mut Scanner<'a>) -> Parsed<Option<(&'a str, Expression)>> {
    let mut ahead = scanner.clone();
    let Ok(name) = ahead.symbol() else { return Ok(None) };
    let operator = ahead.eat_any(COMPOUND_ASSIGNMENTS);
    if operator.is_none() && !ahead.eat("=") {
        return Ok(None);
    }
    *scanner = ahead;
    let value = Expression::parse(scanner)?;
    Ok(Some(match operator {
        Some(operator) => (name, Expression::binary(operator, Expression::named(name), value)),
        None => (name, value),
    }))
}
