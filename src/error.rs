//! Why the command failed, in the words that the user sees.

use std::fmt::{self, Display, Formatter};

pub type Result<T> = std::result::Result<T, Error>;

/// Whole lines for standard error.
#[derive(Debug, Default)]
pub struct Error(String);

impl Error {
    pub fn new(message: impl Display) -> Error {
        Error(format!("cc68k: error: {message}\n"))
    }

    /// From a text that already says where it comes from.
    pub fn worded(text: impl Display) -> Error {
        Error(text.to_string().trim_end().lines().flat_map(|line| [line, "\n"]).collect())
    }

    /// For a failure whose messages have been printed.
    pub fn reported() -> Error {
        Error::default()
    }

    pub fn of_file(action: &str, path: &std::path::Path, cause: impl Display) -> Error {
        Error::new(format_args!("cannot {action} {}: {cause}", path.display()))
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl From<cc68k_link::Error> for Error {
    fn from(error: cc68k_link::Error) -> Error {
        Error(error.messages.iter().map(|message| Error::new(message).0).collect())
    }
}
