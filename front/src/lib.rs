//! The C front end of cc68k.

mod diagnostic;
mod dialect;
mod domain;
pub mod extension;
mod grammar;
mod lexer;
mod limits;
pub mod literal;
mod options;
mod preprocessor;
mod source;
mod terminal;
mod token;

pub use diagnostic::{Diagnostic, Diagnostics, Report, Warning, WarningSwitches};
pub use grammar::parse;
pub use options::{MacroOption, Options, Standard};
pub use preprocessor::{Dependency, Outline, Preprocessed, TextFormat, preprocess, preprocess_to_text};
pub use source::{Charset, Location, Sources};
pub use token::{Token, TokenKind};
