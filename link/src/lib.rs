//! The linker of cc68k.
