//! The code generator of cc68k.
