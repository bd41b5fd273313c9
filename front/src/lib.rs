//! The C front end of cc68k.

mod diagnostic;
pub mod literal;
mod options;
mod source;
mod token;

pub use diagnostic::{Diagnostic, Diagnostics, Report, Warning, WarningSwitches};
pub use options::{MacroOption, Options, Standard};
pub use source::{Charset, Location, Sources};
pub use token::{Token, TokenKind};
