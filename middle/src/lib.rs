//! The attributed tree and the optimiser of cc68k.

mod analysis;
mod arithmetic;
mod context;
pub mod description;
mod edit;
mod finish;
pub mod flow;
mod loops;
mod lower;
mod nodes;
mod partial;
mod passes;
mod pipeline;
mod print;
mod program;
mod rules;
mod scalar;
mod scratch;
mod ssa;
mod statement;
mod target;
mod tidy;
pub mod tree;
pub mod unit;

pub use pipeline::{optimise, optimise_program};
pub use target::{Level, Target};

/// A place in the source text. Only the front end can turn it into a file, line and column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pos(pub u32);
