//! The grammars of cc68k, and the generator that turns them into Rust.
