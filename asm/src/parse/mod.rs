//! Reads assembly text as GNU as does, and adds it to a unit.
//! This file decides which statements are assembled: conditionals, macros, repetition and included files.

mod directive;
mod expression;
mod instruction;
mod macros;
mod operand;
mod statement;

use crate::SourceOptions;
use crate::error::{Error, Origin};
use crate::symbols::{Definition, SymbolId};
use crate::unit::{MOST_BYTES, Unit};
use expression::symbol;
use macros::{Bindings, Macro, block, split_words, substitute, unquoted};
use rustc_hash::FxHashMap;
use statement::{Statement, decode, split_arguments, split_keyword, split_label, split_name, split_statements, string};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// How deeply macros, repetitions and included files may nest.
const MOST_NESTING: u32 = 100;
/// How much text they may add to a unit. A statement counts as its length plus `STATEMENT_COST`.
const MOST_EXPANSION: usize = 64 << 20;
const STATEMENT_COST: usize = 16;

pub(crate) struct Parser<'a> {
    pub unit: Unit,
    pub included: Vec<PathBuf>,
    options: &'a SourceOptions,
    /// GCC's output may name a variable `a0`. It starts with `#NO_APP`, and always writes `%`.
    registers_need_prefix: bool,
    section_stack: Vec<(usize, usize)>,
    /// For each number, its latest label and its next one.
    numeric_labels: FxHashMap<u32, [Option<SymbolId>; 2]>,
    macros: FxHashMap<String, Rc<Macro>>,
    macros_expanded: u32,
    expansion_left: usize,
    nesting: u32,
}

/// Why a run of statements stopped early.
enum Stop {
    Error(String),
    ExitMacro,
    End,
}

impl From<String> for Stop {
    fn from(message: String) -> Stop {
        Stop::Error(message)
    }
}

/// The state of an open `.if`.
#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Taken,
    Waiting,
    Past,
}

impl<'a> Parser<'a> {
    pub fn new(options: &'a SourceOptions) -> Self {
        Parser {
            unit: Unit::new(),
            included: Vec::new(),
            options,
            registers_need_prefix: false,
            section_stack: Vec::new(),
            numeric_labels: FxHashMap::default(),
            macros: FxHashMap::default(),
            macros_expanded: 0,
            expansion_left: MOST_EXPANSION,
            nesting: 0,
        }
    }

    pub fn parse(&mut self, text: &[u8], origin: Origin) -> Result<(), Error> {
        self.registers_need_prefix = text.starts_with(b"#NO_APP");
        let outcome = self.run(&split_statements(&decode(text), origin, self.options));
        let origin = std::mem::take(&mut self.unit.origin);
        match outcome {
            Ok(()) | Err(Stop::End) => Ok(()),
            Err(Stop::ExitMacro) => Err(origin.error("`.exitm` is outside a macro")),
            Err(Stop::Error(message)) => Err(origin.error(message)),
        }
    }

    fn run(&mut self, mut statements: &[Statement]) -> Result<(), Stop> {
        let mut branches = Vec::new();
        while let [statement, rest @ ..] = statements {
            statements = rest;
            self.unit.origin = statement.origin;
            let active = branches.last().is_none_or(|&branch| branch == Branch::Taken);
            let text = if active { self.labels(&statement.text)? } else { &statement.text };
            let (keyword, arguments) = split_keyword(text);
            if self.conditional(&keyword, arguments, active, &mut branches)? || !active {
                continue;
            }
            let body = match keyword.as_str() {
                ".macro" => block(rest, &[".macro"], ".endm")?,
                ".rept" | ".irp" | ".irpc" => block(rest, &[".rept", ".irp", ".irpc"], ".endr")?,
                _ => {
                    self.statement(text, &keyword, arguments)?;
                    continue;
                }
            };
            self.block_statement(&keyword, arguments, body)?;
            statements = &rest[body.len() + 1..];
        }
        if branches.is_empty() { Ok(()) } else { Err(Stop::Error("`.endif` is missing".into())) }
    }

    /// Defines the labels that start a statement, and gives what follows them.
    fn labels<'t>(&mut self, mut text: &'t str) -> Result<&'t str, String> {
        while let Some((name, rest)) = split_label(text) {
            let id = match name.parse() {
                Ok(number) => {
                    let id = self.numeric_label(number, true)?;
                    self.numeric_labels.insert(number, [Some(id), None]);
                    id
                }
                Err(_) => self.unit.symbols.id(symbol(name)?),
            };
            self.unit.label(id)?;
            text = rest;
        }
        Ok(text)
    }

    fn numeric_label(&mut self, number: u32, forward: bool) -> Result<SymbolId, String> {
        let [latest, next] = self.numeric_labels.entry(number).or_default();
        match forward {
            true => Ok(*next.get_or_insert_with(|| self.unit.symbols.unnamed(Definition::Undefined))),
            false => latest.ok_or_else(|| format!("no label `{number}:` comes before this line")),
        }
    }

    /// Whether the statement is one of the `.if` family.
    fn conditional(&mut self, keyword: &str, test: &str, active: bool, open: &mut Vec<Branch>) -> Result<bool, String> {
        let branch = |holds| if holds { Branch::Taken } else { Branch::Waiting };
        if let Some(kind) = keyword.strip_prefix(".if") {
            open.push(if active { branch(self.holds(kind, test)?) } else { Branch::Past });
            return Ok(true);
        }
        if !matches!(keyword, ".else" | ".elseif" | ".endif") {
            return Ok(false);
        }
        match (keyword, open.pop().ok_or_else(|| format!("`{keyword}` has no `.if`"))?) {
            (".endif", _) => {}
            (_, Branch::Waiting) => open.push(branch(keyword == ".else" || self.holds("", test)?)),
            _ => open.push(Branch::Past),
        }
        Ok(true)
    }

    fn holds(&mut self, kind: &str, test: &str) -> Result<bool, String> {
        let same_text = || match split_arguments(test)[..] {
            [left, right] => Ok(unquoted(left) == unquoted(right)),
            _ => Err(format!("`.if{kind}` needs two strings")),
        };
        Ok(match kind {
            "def" => self.unit.symbols.is_defined(symbol(test)?),
            "ndef" | "notdef" => !self.unit.symbols.is_defined(symbol(test)?),
            "b" => test.is_empty(),
            "nb" => !test.is_empty(),
            "c" | "eqs" => same_text()?,
            "nc" | "nes" => !same_text()?,
            "" | "ne" => self.number::<i64>(test)? != 0,
            "eq" => self.number::<i64>(test)? == 0,
            "lt" => self.number::<i64>(test)? < 0,
            "le" => self.number::<i64>(test)? <= 0,
            "gt" => self.number::<i64>(test)? > 0,
            "ge" => self.number::<i64>(test)? >= 0,
            _ => return Err(format!("the directive `.if{kind}` is not supported")),
        })
    }

    fn statement(&mut self, text: &str, keyword: &str, arguments: &str) -> Result<(), Stop> {
        if let Some(value) = arguments.strip_prefix('=') {
            return Ok(self.assign(split_name(text).0, value)?);
        }
        if let Some(definition) = self.macros.get(keyword).cloned() {
            self.macros_expanded += 1;
            return match self.expand(&definition.body, &definition.bind(arguments)?) {
                Err(Stop::ExitMacro) => Ok(()),
                outcome => outcome,
            };
        }
        match keyword {
            "" if text.is_empty() => {}
            "" => return Err(format!("expected an instruction or a directive, found `{text}`").into()),
            ".exitm" => return Err(Stop::ExitMacro),
            ".end" => return Err(Stop::End),
            ".endm" | ".endr" => return Err(format!("`{keyword}` closes nothing").into()),
            ".purgem" => drop(self.macros.remove(&arguments.to_ascii_lowercase())),
            ".include" => {
                let (path, text) = self.read(arguments)?;
                self.spend(text.len() + STATEMENT_COST)?;
                let origin = Origin { file: Some(path.to_string_lossy().as_ref().into()), line: 1, ..self.unit.origin };
                self.run_nested(&split_statements(&decode(&text), origin, self.options))?;
            }
            _ if keyword.starts_with('.') => self.directive(&keyword[1..], arguments)?,
            _ if matches!(keyword.split('.').next(), Some("dc" | "dcb" | "ds")) => {
                self.directive(keyword, arguments)?
            }
            _ => self.instruction(keyword, arguments)?,
        }
        Ok(())
    }

    fn block_statement(&mut self, keyword: &str, arguments: &str, body: &[Statement]) -> Result<(), Stop> {
        let (name, rest) = split_name(arguments);
        let rest = rest.strip_prefix(',').unwrap_or(rest).trim_start();
        let values: Vec<String> = match keyword {
            ".rept" => return (0..self.number::<i64>(arguments)?).try_for_each(|_| self.expand(body, &Vec::new())),
            _ if name.is_empty() => return Err(format!("`{keyword}` needs a name").into()),
            ".macro" => {
                self.spend(body.iter().map(|statement| statement.text.len() + STATEMENT_COST).sum())?;
                return match self.macros.insert(name.to_ascii_lowercase(), Rc::new(Macro::new(rest, body))) {
                    Some(_) => Err(format!("the macro `{name}` is already defined").into()),
                    None => Ok(()),
                };
            }
            _ if rest.is_empty() => vec![String::new()],
            ".irp" => split_words(rest).into_iter().map(|value| unquoted(value).into()).collect(),
            _ => unquoted(rest).chars().map(String::from).collect(),
        };
        values.into_iter().try_for_each(|value| self.expand(body, &vec![(name, value)]))
    }

    fn expand(&mut self, body: &[Statement], bindings: &Bindings) -> Result<(), Stop> {
        self.spend(STATEMENT_COST * (1 + bindings.len()))?;
        let serial = self.macros_expanded.saturating_sub(1);
        let mut statements = Vec::with_capacity(body.len());
        for Statement { text, origin } in body {
            let expanded = substitute(text, bindings, serial, self.expansion_left);
            self.spend(expanded.as_ref().map_or(usize::MAX, |new| new.len().max(text.len()) + STATEMENT_COST))?;
            statements.extend(split_statements(&expanded.unwrap_or_default(), *origin, self.options));
        }
        self.run_nested(&statements)
    }

    fn spend(&mut self, bytes: usize) -> Result<(), String> {
        let too_much = || format!("macros and included files expand to more than {} MB", MOST_EXPANSION >> 20);
        self.expansion_left = self.expansion_left.checked_sub(bytes).ok_or_else(too_much)?;
        Ok(())
    }

    fn run_nested(&mut self, statements: &[Statement]) -> Result<(), Stop> {
        if self.nesting == MOST_NESTING {
            return Err(format!("macros and included files nest more than {MOST_NESTING} deep").into());
        }
        self.nesting += 1;
        let outcome = self.run(statements);
        self.nesting -= 1;
        outcome
    }

    /// Finds and reads the file that a quoted string names. Devices and pipes, which may never end, do not count.
    fn read(&mut self, quoted: &str) -> Result<(PathBuf, Vec<u8>), String> {
        let name = String::from_utf8_lossy(&string(quoted)?).into_owned();
        let directories =
            [Path::new("")].into_iter().chain(self.options.include_directories.iter().map(PathBuf::as_path));
        let path = directories.map(|directory| directory.join(&name)).find(|path| path.is_file());
        let path = path.ok_or_else(|| format!("cannot find the file {quoted}"))?;
        if path.metadata().is_ok_and(|metadata| metadata.len() > MOST_BYTES) {
            return Err(format!("{quoted} is larger than {} MB", MOST_BYTES >> 20));
        }
        let bytes = std::fs::read(&path).map_err(|error| format!("cannot read {quoted}: {error}"))?;
        self.included.push(path.clone());
        Ok((path, bytes))
    }
}
