//! A linker script in GNU ld's language: the memory of a machine, and the rules that place sections in it.

mod expression;
mod parse;
mod scanner;
mod selector;

use crate::{Error, Format};
pub(crate) use expression::{Expression, Function, Operator, Query};
pub(crate) use selector::{Order, Selector};
use std::path::PathBuf;

#[derive(Clone, Debug, Default)]
pub struct Script {
    /// Without one, the program starts at `_start` if it has that symbol, and else at its first code.
    pub entry: Option<String>,
    pub format: Format,
    /// The files and `-l` libraries of `INPUT`, `GROUP` and `STARTUP`. Finding them is the caller's job.
    pub inputs: Vec<String>,
    /// Where `INCLUDE` looks after the working directory. `SEARCH_DIR` adds to it.
    pub search_directories: Vec<PathBuf>,
    /// The files that `INCLUDE` has read.
    pub included: Vec<PathBuf>,
    pub(crate) regions: Vec<Region>,
    /// Each `REGION_ALIAS`, with the name of its region.
    pub(crate) aliases: Vec<(String, String)>,
    pub(crate) externs: Vec<String>,
    pub(crate) commands: Vec<Command>,
}

#[derive(Clone, Debug)]
pub(crate) struct Region {
    pub name: String,
    /// Such as `rx` or `rw!x`.
    pub attributes: String,
    pub origin: Expression,
    pub length: Expression,
}

#[derive(Clone, Debug)]
pub(crate) enum Command {
    Statement(Statement),
    Output(Box<Output>),
}

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub action: Action,
    pub value: Expression,
    /// The file and line.
    pub origin: String,
}

/// What a statement does with its value. The last two occur only within an output section.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Assign(String),
    /// Assigns only if the program uses the symbol and does not define it.
    Provide(String),
    MoveDot,
    Assert(String),
    Store {
        bytes: u32,
    },
    Fill {
        bytes: usize,
    },
}

/// The description of an output section.
#[derive(Clone, Debug, Default)]
pub(crate) struct Output {
    pub name: String,
    pub address: Option<Expression>,
    pub load_address: Option<Expression>,
    pub alignment: Option<Expression>,
    pub input_alignment: Option<Expression>,
    pub is_no_load: bool,
    pub region: Option<String>,
    pub load_region: Option<String>,
    pub contents: Vec<Content>,
    pub origin: String,
}

#[derive(Clone, Debug)]
pub(crate) enum Content {
    Statement(Statement),
    Inputs(Selector),
}

impl Script {
    /// The text of the default script, for m68k-sim and Linux.
    pub const FOR_SIMULATOR: &str = include_str!("simulator.ld");

    pub(crate) fn for_simulator() -> Script {
        let mut script = Script::default();
        script.read("simulator.ld", Script::FOR_SIMULATOR).expect("the default script is valid");
        script
    }

    /// Adds the commands in `text`, the contents of the file `name`.
    pub fn read(&mut self, name: &str, text: &str) -> Result<(), Error> {
        Ok(parse::read(self, name, text)?)
    }

    /// Moves the region of memory that has this name, in either case. False if there is none.
    pub fn set_region(&mut self, name: &str, origin: u32, length: u32) -> bool {
        let Some(region) = self.regions.iter_mut().find(|region| region.name.eq_ignore_ascii_case(name)) else {
            return false;
        };
        [region.origin, region.length] = [origin, length].map(|number| Expression::Number(number.into()));
        true
    }

    /// Fixes the address of an output section. One that the script lacks is added.
    pub fn set_section_address(&mut self, name: &str, address: u32) {
        let address = Some(Expression::Number(address.into()));
        match self.commands.iter_mut().filter_map(Command::output_mut).find(|output| output.name == name) {
            Some(output) => output.address = address,
            None => {
                self.commands.push(Command::Output(Output { name: name.into(), address, ..Output::default() }.into()))
            }
        }
    }

    pub(crate) fn outputs(&self) -> impl Iterator<Item = &Output> {
        self.commands.iter().filter_map(Command::output)
    }

    pub(crate) fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.commands.iter().flat_map(|command| match command {
            Command::Statement(statement) => vec![statement],
            Command::Output(output) => output.statements().collect(),
        })
    }

    pub(crate) fn entry_symbol(&self) -> &str {
        self.entry.as_deref().unwrap_or("_start")
    }

    /// The symbols that the script needs whatever the program does: all that it reads, except to `PROVIDE` another.
    pub(crate) fn needed_names(&self) -> impl Iterator<Item = &str> {
        let statements = self.statements().filter(|statement| !matches!(statement.action, Action::Provide(_)));
        let addresses = self.outputs().flat_map(|output| output.address.iter().chain(&output.load_address));
        let bounds = self.regions.iter().flat_map(|region| [&region.origin, &region.length]);
        let expressions = statements.map(|statement| &statement.value).chain(addresses).chain(bounds);
        expressions.flat_map(Expression::symbols).chain(self.entry.iter().chain(&self.externs).map(String::as_str))
    }

    pub(crate) fn mentioned_names(&self) -> impl Iterator<Item = &str> {
        let of_statements =
            self.statements().flat_map(|statement| statement.value.symbols().into_iter().chain(statement.symbol()));
        self.needed_names().chain(of_statements).chain([self.entry_symbol()])
    }
}

impl Command {
    pub fn output(&self) -> Option<&Output> {
        if let Command::Output(output) = self { Some(output) } else { None }
    }

    pub fn output_mut(&mut self) -> Option<&mut Output> {
        if let Command::Output(output) = self { Some(output) } else { None }
    }
}

impl Statement {
    /// The symbol that it defines.
    pub fn symbol(&self) -> Option<&str> {
        if let Action::Assign(name) | Action::Provide(name) = &self.action { Some(name) } else { None }
    }
}

impl Output {
    pub fn discards(&self) -> bool {
        self.name == "/DISCARD/"
    }

    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.contents.iter().filter_map(|content| if let Content::Statement(it) = content { Some(it) } else { None })
    }

    pub fn selectors(&self) -> impl Iterator<Item = &Selector> {
        self.contents.iter().filter_map(|content| if let Content::Inputs(it) = content { Some(it) } else { None })
    }
}
