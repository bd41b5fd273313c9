//! The C front end of cc68k.
