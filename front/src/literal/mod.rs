//! The values of constants and string literals (C17 6.4.4 and 6.4.5). Their types are the grammar's business.
//!
//! Each function reports what is wrong with its token and still returns a value, so that the parser goes on.

mod number;
mod quoted;

pub use number::{FloatSuffix, Integer, Number, number};
pub use quoted::{Encodings, Prefix, Quoted, character, string};
