//! Analyses of one function. None changes what the function computes.

pub(crate) mod alias;
pub(crate) mod facts;
pub(crate) mod frequency;
pub(crate) mod knowledge;
pub(crate) mod liveness;
pub(crate) mod nest;
pub(crate) mod ranges;
pub(crate) mod shape;
pub(crate) mod size;
