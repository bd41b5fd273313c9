//! What went wrong, and where in the text.

use std::fmt::{self, Display, Formatter};
use ustr::Ustr;

/// A line of assembly text. Typed items have the default origin, whose line is 0.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub struct Origin {
    /// The position that came with the `Item::Text`.
    pub position: Option<u32>,
    pub file: Option<Ustr>,
    pub line: u32,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Error {
    pub origin: Origin,
    pub message: String,
}

impl Origin {
    pub(crate) fn error(self, message: impl Into<String>) -> Error {
        Error { origin: self, message: message.into() }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if let Some(file) = self.origin.file {
            write!(f, "{file}:{}: ", self.origin.line)?;
        }
        write!(f, "error: {}", self.message)
    }
}

impl std::error::Error for Error {}
