//! A section before the layout: fixed bytes, cut into fragments by gaps whose sizes depend on addresses.

use crate::error::Origin;
use crate::expression::Expression;
use crate::field::Field;
use crate::item::SectionKind;
use ustr::Ustr;

/// A place among a section's fixed bytes. Its address is `offset` plus the sizes of the first `fragment` gaps.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub section: usize,
    pub fragment: usize,
    pub offset: u32,
}

/// A field whose value waits for the layout, or for the linker.
pub(crate) struct Fixup {
    pub fragment: usize,
    pub offset: u32,
    pub field: Field,
    pub value: Expression,
    pub origin: Origin,
}

pub(crate) struct Gap {
    pub offset: u32,
    pub size: u32,
    pub kind: GapKind,
    pub origin: Origin,
}

pub(crate) enum GapKind {
    Branch {
        branch: Branch,
        target: Expression,
    },
    Align(Alignment),
    /// `.org`: fills up to this distance from the section's start.
    Until {
        address: u32,
        fill: u8,
    },
}

#[derive(Clone, Copy)]
pub(crate) struct Branch {
    /// That of the word form.
    pub opcode: u16,
    /// The processor has 32-bit distances.
    pub may_be_long: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Alignment {
    pub bytes: u32,
    /// A word to repeat. By default code is padded with `nop`, and data with zeros.
    pub fill: Option<u16>,
    /// If more padding than this is needed, there is none.
    pub most: u32,
}

impl Alignment {
    pub fn to(bytes: u32) -> Alignment {
        Alignment { bytes, fill: None, most: u32::MAX }
    }

    pub fn padding(self, address: u32) -> u32 {
        let padding = address.wrapping_neg() & (self.bytes - 1);
        if padding <= self.most { padding } else { 0 }
    }
}

pub(crate) struct Section {
    pub name: Ustr,
    pub kind: SectionKind,
    pub alignment: u32,
    /// Stays empty in a section of zeros, where only `reserved` grows.
    pub bytes: Vec<u8>,
    pub reserved: u32,
    pub gaps: Vec<Gap>,
    pub fixups: Vec<Fixup>,
    /// Whether the gaps so far add up to an odd size.
    pub odd_gaps: bool,
}

impl Section {
    pub fn new(name: Ustr, kind: SectionKind) -> Section {
        // Assembly files count on the three classic sections being aligned.
        let alignment = if matches!(name.as_str(), ".text" | ".data" | ".bss") { 2 } else { 1 };
        let (bytes, gaps, fixups) = Default::default();
        Section { name, kind, alignment, bytes, reserved: 0, gaps, fixups, odd_gaps: false }
    }

    /// Without the gaps.
    pub fn length(&self) -> u32 {
        self.bytes.len() as u32 + self.reserved
    }

    pub fn ends_odd(&self) -> bool {
        (self.length() % 2 == 1) != self.odd_gaps
    }
}
