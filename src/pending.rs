//! The back end's interface, until its crate exports it. Generating code fails with a message that says so.

#![allow(dead_code)]

use cc68k_middle::flow::Graph;
use cc68k_middle::tree::Ty;
use cc68k_middle::unit::Unit;
use cc68k_middle::{Level, Pos, Target};

pub mod cc68k_back_ {
    use super::*;
    #[derive(Default)]
    pub struct Options {
        pub level: Level,
        pub verbose: bool,
    }
    pub struct Error {
        pub at: Pos,
        pub message: String,
    }
    pub fn generate(_: &Unit<Graph>, _: &Options) -> Result<Vec<cc68k_asm::Item>, Vec<Error>> {
        Err(vec![Error { at: Pos(0), message: "this build cannot generate code".into() }])
    }
    pub fn target() -> Target {
        Target {
            int: Ty::I32,
            long: Ty::I32,
            pointer: Ty::I32,
            word: Ty::I32,
            big_endian: true,
            char_is_signed: true,
            max_align: 2,
            stack_align: 2,
            argument_unit: 4,
            largest_register_result: 8,
            bit_field_type_matters: true,
            registers: 12,
            fast: Ty::I16,
            macros: &[("__mc68000__", "1"), ("mc68000", "1")],
        }
    }
}
