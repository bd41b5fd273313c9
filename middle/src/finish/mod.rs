//! The way from SSA form to the large trees and the order of blocks that a code generator wants.

pub(crate) mod accesses;
pub(crate) mod forms;
pub(crate) mod jumps;
pub(crate) mod layout;
pub(crate) mod repeat;
pub(crate) mod split;
pub(crate) mod steps;
pub(crate) mod trees;
