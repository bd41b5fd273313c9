//! The limits of the parser. Each is far above real code, and keeps time, memory and the stack in bounds.

/// How many rules may be open at once. A pair of parentheses opens eight, and a block four.
pub const MAX_OPEN_RULES: usize = 20_000;

/// How many infix and postfix operators one function may have, not counting those that yield a constant.
pub const MAX_OPERATIONS: u32 = 250_000;

/// The most nodes that a type may have when it is written out.
pub const MAX_WEIGHT: u32 = 4096;

/// How deep arrays and structures may nest in a structure.
pub const MAX_DEPTH: u32 = 256;

pub const MAX_SIZE: u64 = i32::MAX as u64;

/// The bytes of one function's variables.
pub const MAX_FRAME: u64 = 1 << 30;

/// How far into an object an initialiser may reach.
pub const MAX_INITIALIZED: u32 = 1 << 24;

/// How many values an initialiser may have by way of ranges.
pub const MAX_REPEATED: u64 = 1 << 22;

/// How many formulas may be in scope, and how many marks, shapes and declaration forms.
pub const MAX_ENTRIES: usize = 2000;

/// How deep the bodies of formulas and declaration forms may lead to further ones.
pub const MAX_EXPANSION_DEPTH: u32 = 32;

/// How many tokens of such bodies one unit may have read.
pub const MAX_EXPANDED: usize = 2_000_000;
