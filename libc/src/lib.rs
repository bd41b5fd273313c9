//! The C library that cc68k carries. The build script compiles it with cc68k's own stages.

include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

/// An `ar` archive, built once for each size of `int`.
struct Archive {
    long_int: &'static [u8],
    short_int: &'static [u8],
}

impl Archive {
    fn bytes(&self, has_short_int: bool) -> &'static [u8] {
        if has_short_int { self.short_int } else { self.long_int }
    }
}

/// The archives that all machines share.
pub struct Libraries {
    pub c: &'static [u8],
    /// What compiled code calls by itself, such as division and soft float.
    pub support: &'static [u8],
}

/// A folder of `machines/`.
pub struct Machine {
    pub name: &'static str,
    /// A GNU ld script, unless the linker's default serves.
    pub script: Option<&'static str>,
    archive: Archive,
}

impl Machine {
    /// The start-up code and the system calls. It must be searched before the C library, whose files it may replace.
    pub fn archive(&self, has_short_int: bool) -> &'static [u8] {
        self.archive.bytes(has_short_int)
    }
}

/// Each header's name, as `#include <...>` spells it, with its text.
pub fn headers() -> &'static [(&'static str, &'static [u8])] {
    HEADERS
}

pub fn libraries(has_short_int: bool) -> Libraries {
    Libraries { c: C.bytes(has_short_int), support: SUPPORT.bytes(has_short_int) }
}

pub fn machines() -> &'static [Machine] {
    MACHINES
}
