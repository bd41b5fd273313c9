//! The C front end of cc68k.

mod diagnostic;
mod lexer;
pub mod literal;
mod options;
mod preprocessor;
mod source;
mod token;

pub use diagnostic::{Diagnostic, Diagnostics, Report, Warning, WarningSwitches};
pub use options::{MacroOption, Options, Standard};
pub use preprocessor::{Dependency, Preprocessed, TextFormat, preprocess, preprocess_to_text};
pub use source::{Charset, Location, Sources};
pub use token::{Token, TokenKind};

/// No builtin or attribute exists until the grammar of C does.
mod dialect {
    pub fn has_builtin(_: &str) -> bool {
        false
    }

    pub fn has_gnu_attribute(_: &str) -> bool {
        false
    }
}
