//! The C library that cc68k carries.
