//! Links ELF objects and `ar` archives into a static ELF executable for the 68000.
//!
//! `program` loads what the entry point can reach, `layout` gives it addresses by the rules of a `script`,
//! `relocate` fills in those addresses, and `executable` writes the file.

mod archive;
mod executable;
mod input;
mod layout;
mod program;
mod relocate;
mod script;

pub use archive::write_archive;
use std::fmt::{self, Display, Formatter};

/// An object or an archive. Every archive is searched for every symbol, the earlier ones first.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    /// For messages.
    pub name: &'a str,
    pub bytes: &'a [u8],
    /// Marks the C library. Its definitions yield to the program's own, and only live code draws members from it.
    pub is_runtime: bool,
}

#[derive(Clone, Debug)]
pub struct Options {
    pub entry: String,
    /// Symbols to draw from the archives and keep, though nothing may use them.
    pub undefined: Vec<String>,
}

impl Default for Options {
    fn default() -> Options {
        Options { entry: "_start".into(), undefined: Vec::new() }
    }
}

/// One message for each fault, such as each undefined symbol.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Error {
    pub messages: Vec<String>,
}

impl From<String> for Error {
    fn from(message: String) -> Error {
        Error { messages: vec![message] }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&self.messages.join("\n"))
    }
}

impl std::error::Error for Error {}

/// Gives the executable. Sections that nothing uses are left out, and may name symbols that nothing defines.
pub fn link(inputs: &[Input], options: &Options) -> Result<Vec<u8>, Error> {
    let script = &script::SIMULATOR;
    let program = program::Program::load(inputs, options, script)?;
    let layout = layout::Layout::new(&program, script)?;
    executable::write(&program, &layout, &options.entry)
}

/// A name from a file, for a message.
fn lossy(name: &[u8]) -> std::borrow::Cow<'_, str> {
    String::from_utf8_lossy(name)
}
