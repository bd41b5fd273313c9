//! The stages that the command calls and their crates do not export yet. Each fails with a message that says so.

#![allow(dead_code)]

use bumpalo::Bump;
use cc68k_front::{Diagnostics, Sources, Token};
use cc68k_middle::flow::Graph;
use cc68k_middle::tree::{Stmt, Ty};
use cc68k_middle::unit::{Name, Unit};
use cc68k_middle::{Level, Pos, Target};

fn empty<Body>() -> Unit<Body> {
    let (functions, objects, aliases, declarations, assembly) = Default::default();
    Unit { functions, objects, aliases, declarations, assembly }
}

pub mod cc68k_front_ {
    use super::*;
    pub fn parse<'a>(
        _: &[Token],
        _: &Sources,
        _: &cc68k_front::Options,
        _: &Target,
        found: &Diagnostics,
        _: &'a Bump,
    ) -> Unit<Stmt<'a>> {
        found.error(Pos(0), "this build cannot parse C");
        empty()
    }
}

pub mod cc68k_middle_ {
    use super::*;
    pub fn optimise<'a>(_: Unit<Stmt<'a>>, _: &Target, _: Level, _: &'a Bump) -> Unit<Graph<'a>> {
        empty()
    }
    pub fn optimise_program<'a>(
        _: Vec<Unit<Stmt<'a>>>,
        _: &dyn Fn(Name) -> bool,
        _: &Target,
        _: Level,
        _: &'a Bump,
    ) -> Option<Unit<Graph<'a>>> {
        None
    }
}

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
            bit_field_type_matters: false,
            registers: 12,
            fast: Ty::I16,
            macros: &[("__mc68000__", "1"), ("mc68000", "1")],
        }
    }
}
