//! Steps down from a front end's statements to those that a code generator covers.

pub(crate) mod builder;
pub(crate) mod legalise;
pub(crate) mod switch;
