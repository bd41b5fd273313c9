//! Links ELF objects and `ar` archives into a program for the 68000.
//!
//! `program` loads what the entry point can reach, `layout` gives it addresses by the rules of a `script`,
//! `image` fills in those addresses, and a `format` writes the file.

mod archive;
mod format;
mod image;
mod input;
mod layout;
mod map;
mod program;
mod script;

pub use archive::{archive_members, write_archive};
pub use format::Format;
use image::Image;
use layout::Layout;
use program::Program;
use rustc_hash::FxHashSet;
pub use script::Script;
use std::fmt::{self, Display, Formatter};

/// An object or an archive. Every archive is searched for every symbol, the earlier ones first.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    /// For messages, and for the patterns of a script.
    pub name: &'a str,
    pub bytes: &'a [u8],
    /// Marks the C library. Its definitions yield to the program's own, and only live code draws members from it.
    pub is_runtime: bool,
}

#[derive(Clone, Debug)]
pub struct Options {
    pub script: Script,
    /// Symbols to draw from the archives and keep, though nothing may use them.
    pub undefined: Vec<String>,
    /// Leaves out the sections that nothing uses. They may then name symbols that nothing defines.
    pub drops_unused: bool,
    /// Leaves out the symbol table and the debugging information.
    pub strips: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options { script: Script::for_simulator(), undefined: Vec::new(), drops_unused: true, strips: false }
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

/// A program in which everything has its address.
pub struct Linked<'a> {
    program: Program<'a>,
    layout: Layout,
    options: &'a Options,
}

impl<'a> Linked<'a> {
    pub fn new(inputs: &[Input<'a>], options: &'a Options) -> Result<Linked<'a>, Error> {
        let program = Program::load(inputs, options)?;
        let layout = Layout::new(&program, &options.script)?;
        Ok(Linked { program, layout, options })
    }

    /// The file, in the script's format.
    pub fn file(&self) -> Result<Vec<u8>, Error> {
        let image = Image::new(&self.program, &self.layout, self.options)?;
        Ok(self.options.script.format.write(&image)?)
    }

    /// Lists where each section and symbol went.
    pub fn map(&self) -> String {
        format!("{}\n{}", self.memory_usage(), map::Sections { program: &self.program, layout: &self.layout })
    }

    /// A table of how full each region of memory is.
    pub fn memory_usage(&self) -> String {
        map::Regions(&self.layout.regions).to_string()
    }
}

/// Gives the program's file.
pub fn link(inputs: &[Input], options: &Options) -> Result<Vec<u8>, Error> {
    Linked::new(inputs, options)?.file()
}

/// Every global name that the inputs or the options define or use. A name outside this set is private to the rest of
/// the program.
pub fn mentioned_names<'a>(inputs: &[Input<'a>], options: &'a Options) -> Result<FxHashSet<&'a [u8]>, Error> {
    let of_options = options.script.mentioned_names().chain(options.undefined.iter().map(String::as_str));
    let mut names: FxHashSet<_> = of_options.map(str::as_bytes).collect();
    for &input in inputs {
        for (name, bytes) in archive_members(input)? {
            let symbols = input::Object::read(name, bytes, input.is_runtime)?.symbols;
            names.extend(symbols.iter().filter(|symbol| !symbol.is_local()).map(|symbol| symbol.name));
        }
    }
    Ok(names)
}

/// A name from a file, for a message.
fn lossy(name: &[u8]) -> std::borrow::Cow<'_, str> {
    String::from_utf8_lossy(name)
}
