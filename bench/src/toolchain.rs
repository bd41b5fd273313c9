//! Measures of the compilers themselves: time and memory to compile, and what the smallest programs cost.
//! Nothing here is cached, so both compilers are timed on the same machine in the same minute.

use anyhow::{Context, Result};

use crate::compiler::{Compiler, Usage, stored_bytes};
use crate::lab::Lab;
use crate::machine;
use crate::programs::{self, Program};
use crate::table::{Table, ratio};

/// A time is the least of this many, since other work on the machine can only add to it.
const TRIALS: usize = 9;

/// cc68k's figure and the peer's.
#[derive(Clone, Copy)]
pub struct Pair(pub f64, pub f64);

impl Pair {
    pub fn ratio(self) -> f64 {
        self.0 / self.1
    }
}

pub struct Toolchain {
    pub lua_seconds_at_o0: Pair,
    pub lua_seconds_at_o2: Pair,
    pub lua_megabytes_at_o0: Pair,
    pub lua_megabytes_at_o2: Pair,
    pub hello_seconds: Pair,
    pub print_number_bytes: Pair,
}

pub fn measure(lab: &Lab, programs: &[Program]) -> Result<(Toolchain, String)> {
    let lua = programs.iter().find(|program| program.name == "lua").context("Lua is missing")?;
    let lua = sample("lua_one_file", lua.flags.clone());
    let mut table = Table::new("The compilers themselves", 50, &["Measure", "cc68k", "GCC", "Ratio"]);
    let mut row = |measure: &str, decimals: usize, [ours, peers]: [f64; 2]| {
        table.row(measure, &[format!("{ours:.decimals$}"), format!("{peers:.decimals$}"), ratio(ours / peers)]);
        Pair(ours, peers)
    };
    let seconds = |usages: [Usage; 2]| usages.map(|usage| usage.seconds);
    let megabytes = |usages: [Usage; 2]| usages.map(|usage| usage.peak_bytes as f64 / 1e6);

    let lua_at_o0 = fastest(lab, &lua, "-O0 -c")?;
    let lua_at_o2 = fastest(lab, &lua, "-O2 -c")?;
    let hello = fastest(lab, &sample("hello", Vec::new()), "-O2")?;
    let print_number = both(lab, |compiler| linked_bytes(lab, compiler))?;
    let toolchain = Toolchain {
        lua_seconds_at_o0: row("Lua as one file, `-O0`: processor seconds", 2, seconds(lua_at_o0)),
        lua_seconds_at_o2: row("Lua as one file, `-O2`: processor seconds", 2, seconds(lua_at_o2)),
        lua_megabytes_at_o0: row("Lua as one file, `-O0`: peak MB", 0, megabytes(lua_at_o0)),
        lua_megabytes_at_o2: row("Lua as one file, `-O2`: peak MB", 0, megabytes(lua_at_o2)),
        hello_seconds: row("Hello world, compiled and linked: seconds", 3, seconds(hello)),
        print_number_bytes: row("`printf(\"%d\\n\", n)`, linked at `-Os`: bytes", 0, print_number),
    };
    Ok((toolchain, table.finish()))
}

fn sample(name: &'static str, flags: Vec<String>) -> Program {
    let sources = vec![programs::folder("toolchain").join(name).with_extension("c")];
    Program { name, is_outside: false, sources, flags, input: Vec::new() }
}

fn both<T>(lab: &Lab, measure: impl Fn(&Compiler) -> Result<T>) -> Result<[T; 2]> {
    Ok([measure(&lab.cc68k)?, measure(&lab.peer)?])
}

/// The compilers take turns, so that a slow spell of the machine falls on both.
fn fastest(lab: &Lab, program: &Program, options: &str) -> Result<[Usage; 2]> {
    let trial = |compiler: &Compiler| {
        compiler.run(program, options, &program.sources, &lab.folder(program, compiler, options).join("output"))
    };
    let mut best = both(lab, trial)?;
    for _ in 1..TRIALS {
        for (best, usage) in best.iter_mut().zip(both(lab, trial)?).filter(|(best, usage)| usage.seconds < best.seconds)
        {
            *best = usage;
        }
    }
    Ok(best)
}

fn linked_bytes(lab: &Lab, compiler: &Compiler) -> Result<f64> {
    let program = sample("print_number", Vec::new());
    let elf = lab.folder(&program, compiler, "-Os").join("program.elf");
    compiler.run(&program, "-Os", &program.sources, &elf)?;
    machine::expect(&machine::m68k_sim(&elf, &[])?.output, "1\n")?;
    Ok(stored_bytes(&[elf])? as f64)
}
