//! The attributed tree and the optimiser of cc68k.
