//! Modules: grammars as functional programs, after Katayama's HFP.
//!
//! A module's rules choose by their inputs, and each output is computed only from what it depends on. `dependencies` finds
//! that and refuses cycles. `procedures` slices the rules into one procedure for each set of outputs that is wanted
//! together, and `storage` decides which values are moved, lent or copied.

mod dependencies;
mod procedures;
mod storage;

pub(crate) use dependencies::{Decomposition, Decompositions};
pub(crate) use procedures::{Procedure, Statement};
pub(crate) use storage::{Storage, copy_of, with_copies};

use crate::error::Log;
use crate::grammar::Grammar;

/// The generator applies them all unless it is told to leave some out, which shows what each is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Optimisation {
    /// One procedure computes all the outputs that can be had at once.
    Together,
    /// An input that is only ever handed on is stored once.
    Globals,
    /// A large value that is only read is lent.
    Sharing,
    /// A value's last user takes it, and may change it where it lies.
    InPlace,
    /// A rule that ends by handing over to its own module is a loop.
    Loops,
}

impl std::str::FromStr for Optimisation {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        use Optimisation::*;
        let names = [
            ("together", Together),
            ("globals", Globals),
            ("sharing", Sharing),
            ("in-place", InPlace),
            ("loops", Loops),
        ];
        let found = names.into_iter().find(|(known, _)| *known == name);
        found.map(|(_, it)| it).ok_or("expected together, globals, sharing, in-place or loops")
    }
}

#[derive(Default)]
pub(crate) struct Program<'g> {
    pub decompositions: Decompositions<'g>,
    pub procedures: Vec<Procedure>,
    pub storage: Storage,
    pub without: Vec<Optimisation>,
}

impl<'g> Program<'g> {
    pub fn new(grammar: &'g Grammar, without: &[Optimisation], log: &Log) -> Program<'g> {
        let decompositions = Decompositions::new(grammar, log);
        if !log.is_empty() {
            return Program::default();
        }
        let procedures = procedures::slice(grammar, &decompositions, !without.contains(&Optimisation::Together));
        let storage = Storage::new(grammar, &decompositions, &procedures, without);
        Program { decompositions, procedures, storage, without: without.to_vec() }
    }
}
