//! The command, driven as a user or a build tool drives it.

#[path = "../support/mod.rs"]
mod support;

mod board;
mod build_tools;
mod debugging;
mod explaining;
mod extensions;
mod flags;
mod grammars;
mod linking;
mod machines;
mod outputs;
mod peer;
mod running;
mod specialize;
mod stages;

use support::{Folder, checkout};

/// With `TWICE`, a program in two files that exits with 42.
const MAIN: (&str, &str) = ("main.c", "int twice(int); int main(void) { return twice(21); }");
const TWICE: (&str, &str) = ("twice.c", "int twice(int n) { return 2 * n; }");
