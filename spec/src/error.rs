//! Errors, each at a line of a grammar.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub file: Arc<str>,
    pub line: u32,
    pub column: u32,
}

impl Place {
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error { at: self.clone(), message: message.into() }
    }

    /// The file's own name and the line, which is all that generated code says of a place.
    pub fn brief(&self) -> String {
        format!("{}:{}", self.file.rsplit(['/', '\\']).next().unwrap_or_default(), self.line)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Error {
    at: Place,
    message: String,
}

/// What is wrong with a grammar. It prints as one `file:line:column: error: …` for each fault.
#[derive(Clone, Debug)]
pub struct Errors(BTreeSet<Error>);

impl Display for Errors {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let lines = self.0.iter().map(|Error { at, message }| match at.line {
            0 => format!("{}: error: {message}", at.file),
            line => format!("{}:{line}:{}: error: {message}", at.file, at.column),
        });
        f.write_str(&lines.collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for Errors {}

impl From<Error> for Errors {
    fn from(error: Error) -> Errors {
        Errors([error].into())
    }
}

/// Gathers errors, so that one run reports them all.
#[derive(Default)]
pub(crate) struct Log(RefCell<BTreeSet<Error>>);

impl Log {
    pub fn error(&self, at: &Place, message: impl Into<String>) {
        self.0.borrow_mut().insert(at.error(message));
    }

    pub fn keep<T>(&self, result: Result<T, Error>) -> Option<T> {
        result.map_err(|error| self.0.borrow_mut().insert(error)).ok()
    }

    pub fn is_empty(&self) -> bool {
        self.0.borrow().is_empty()
    }

    pub fn verdict(&self) -> Result<(), Errors> {
        let errors = self.0.take();
        if errors.is_empty() { Ok(()) } else { Err(Errors(errors)) }
    }
}
