//! The benchmark as a test: cc68k's programs print what the peer's do, and three emulators agree about them.

use anyhow::{Context, Result, ensure};

use crate::lab::{Build, Lab};
use crate::machine;
use crate::programs::Program;
use crate::table::grouped;

const CYCLE_TOLERANCE: f64 = 0.005;

pub fn check(lab: &Lab, programs: &[&Program], levels: &[String]) -> Result<()> {
    let mut failures = 0;
    for program in programs {
        // The peer compiles fastest at -O0, and its results are the same at every level.
        let peers = lab.peer_build(program, "-O0")?.build;
        for options in levels.iter().map(|level| format!("-O{level}")) {
            let verdict = lab.build(program, &options, &peers).and_then(|build| other_emulators(program, &build));
            failures += usize::from(verdict.is_err());
            println!("{:10} {options}  {}", program.name, verdict.unwrap_or_else(|error| format!("FAILED: {error:#}")));
        }
    }
    ensure!(failures == 0, "{failures} builds failed");
    Ok(())
}

fn other_emulators(program: &Program, build: &Build) -> Result<String> {
    machine::expect(&machine::qemu(&build.elf, &program.input)?, &build.run.output).context("under QEMU")?;
    let other = machine::m68k_crate(&build.elf, &program.input).context("on the m68k crate")?;
    machine::expect(&other.output, &build.run.output).context("on the m68k crate")?;
    let cycles = format!("{} cycles, and {} on the m68k crate", grouped(build.run.cycles), grouped(other.cycles));
    ensure!((build.run.cycles as f64 / other.cycles as f64 - 1.0).abs() <= CYCLE_TOLERANCE, "{cycles}");
    Ok(format!("ok: {cycles}"))
}
