//! The passes over a function in SSA form that know nothing of loops.

pub(crate) mod arms;
mod available;
pub(crate) mod bounds;
pub(crate) mod branches;
pub(crate) mod dead;
pub(crate) mod phis;
pub(crate) mod sets;
pub(crate) mod sink;
pub(crate) mod states;
pub(crate) mod stores;
pub(crate) mod thread;
pub(crate) mod values;
pub(crate) mod widths;
