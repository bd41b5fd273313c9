//! A 68000 emulator with exact cycles.
