//! The small functions of the domains that the grammar of C uses, and the state that it threads.

mod chain;
mod describe;
mod expansion;
mod flow;
mod format;
mod frame;
mod globals;
mod growth;
mod image;
mod journal;
mod layout;
mod marks;
mod scope;
mod switches;
mod types;

use cc68k_middle::Target;
use cc68k_middle::tree::{Stmt, Trees, Ty};

use crate::grammar::{Attributes, Parameters, Prototype, Set, Surroundings, Text};
pub use chain::Chain;
pub use describe::mentions_invalid_type;
pub use expansion::{Filling, ended, filled_in, plain_name, rounds};
pub use flow::{Flow, flow_of};
pub use format::format_mismatches;
pub use frame::Frame;
pub use globals::{Body, Exported, Globals};
pub use growth::Growth;
pub use image::{Image, pieces_within};
pub use layout::{fragments, lay_out};
pub use marks::{ASSIGNMENT_LEVEL, CONDITIONAL_LEVEL, UNARY_LEVEL, longest_match, mark_tokens, spelling, written};
pub use scope::Env;
pub use switches::Switches;
pub use types::{Measures, TYPE_VARIABLES, Tag, Types};

pub const NOTHING: Stmt = Stmt::Block(&[]);

impl Attributes {
    pub const NONE: Attributes = Attributes {
        flags: Set::EMPTY,
        align: 0,
        mode: None,
        format: None,
        label: None,
        section: None,
        alias: None,
        constructor: None,
        destructor: None,
        known_parameters: 0,
    };

    pub fn runs_unasked(self) -> bool {
        self.constructor.is_some() || self.destructor.is_some()
    }
}

impl<'a> Prototype<'a> {
    pub const EMPTY: Prototype<'a> = Prototype { parameters: &[], variadic: false, registers: &[] };
}

impl<'a> Parameters<'a> {
    pub const NONE: Parameters<'a> = Parameters { prototype: None, formals: &[], bindings: &[], setup: NOTHING };
}

impl<'a> Surroundings<'a> {
    pub const NONE: Surroundings<'a> = Surroundings {
        function: None,
        exit: None,
        next: None,
        switch: None,
        guards: None,
        stack: None,
        aliases_freely: false,
        dialect: None,
    };
}

impl<'a> Text<'a> {
    /// Without the final zero.
    pub fn as_str(self, trees: Trees<'a>) -> &'a str {
        trees.0.alloc_str(&String::from_utf8_lossy(self.bytes.strip_suffix(&[0]).unwrap_or(self.bytes)))
    }
}

/// The bytes of an integer in memory.
fn in_memory_order(value: u64, width: Ty, target: &Target) -> impl Iterator<Item = u8> + use<> {
    let (count, big_endian) = (width.bytes(), target.big_endian);
    (0..count).map(move |index| (value >> (8 * if big_endian { count - 1 - index } else { index })) as u8)
}

/// The elements of a string and a final zero, as they lie in memory.
pub fn encoded(units: &[u32], width: Ty, target: &Target) -> Vec<u8> {
    units.iter().chain(&[0]).flat_map(|&unit| in_memory_order(unit.into(), width, target)).collect()
}
