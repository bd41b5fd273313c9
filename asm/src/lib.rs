//! The 68000 instruction table and assembler of cc68k.
