//! The attributed tree and the optimiser of cc68k.

pub mod flow;
mod target;
pub mod tree;
pub mod unit;

pub use target::{Level, Target};

/// A place in the source text. Only the front end can turn it into a file, line and column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pos(pub u32);
