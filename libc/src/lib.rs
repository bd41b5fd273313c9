//! The C library that cc68k carries.

/// Each header's name, as `#include <...>` spells it, with its text.
pub fn headers() -> &'static [(&'static str, &'static [u8])] {
    include!(concat!(env!("OUT_DIR"), "/headers.rs"))
}
