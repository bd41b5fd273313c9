//! Runs an executable on one of three emulators. A run that does not exit with status 0 is an error.

use std::fs;
use std::io::{self, Seek, Write};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use m68k_sim::{LoadError, Options, Outcome, Profile, Streams};
use serde::{Deserialize, Serialize};

/// Several times the longest run at `-O0`.
const MAX_CYCLES: u64 = 5_000_000_000;

#[derive(Clone, Serialize, Deserialize)]
pub struct Run {
    pub output: String,
    pub cycles: u64,
}

type Emulator = fn(&[u8], &Options, Streams) -> Result<Outcome, LoadError>;

pub fn m68k_sim(elf: &Path, input: &[u8]) -> Result<Run> {
    Ok(emulate(m68k_sim::run, elf, input, false)?.0)
}

pub fn m68k_crate(elf: &Path, input: &[u8]) -> Result<Run> {
    Ok(emulate(m68k_sim::run_on_m68k_crate, elf, input, false)?.0)
}

pub fn profile(elf: &Path, input: &[u8]) -> Result<Profile> {
    emulate(m68k_sim::run, elf, input, true)?.1.context("the emulator made no profile")
}

fn emulate(emulator: Emulator, elf: &Path, mut input: &[u8], profile: bool) -> Result<(Run, Option<Profile>)> {
    // Lua seeds its hashes from the date, so a fixed date keeps its cycles fixed.
    let options = Options { max_cycles: Some(MAX_CYCLES), start_time: Some(0), profile, ..Options::default() };
    let mut output = Vec::new();
    let streams = Streams { input: &mut input, output: &mut output, error: &mut io::stderr(), terminals: [false; 3] };
    let outcome = emulator(&fs::read(elf)?, &options, streams)?;
    let (status, output) = (outcome.status?, String::from_utf8_lossy(&output).into_owned());
    ensure!(status == 0, "exit status {status} after `{}`", output.lines().last().unwrap_or_default());
    Ok((Run { output, cycles: outcome.cycles }, outcome.profile))
}

/// What the program prints under QEMU.
pub fn qemu(elf: &Path, input: &[u8]) -> Result<String> {
    let mut file = tempfile::tempfile()?;
    file.write_all(input)?;
    file.rewind()?;
    let run = Command::new("qemu-m68k").args(["-cpu", "m68000"]).arg(elf).stdin(file).output();
    let run = run.context("cannot run qemu-m68k")?;
    ensure!(run.status.success(), "QEMU ended with {}: {}", run.status, String::from_utf8_lossy(&run.stderr));
    Ok(String::from_utf8_lossy(&run.stdout).into_owned())
}

/// Fails with the first line of `output` that is not the peer's.
pub fn expect(output: &str, peers: &str) -> Result<()> {
    let lines = |text: &str| text.split('\n').chain(["(the end)"]).map(str::to_owned).collect::<Vec<_>>();
    for (line, expected) in lines(output).into_iter().zip(lines(peers)) {
        ensure!(line == expected, "printed `{line}` where the peer prints `{expected}`");
    }
    Ok(())
}

#[test]
fn any_difference_in_output_is_an_error() {
    assert!(expect("size 1\ncrc 2\n", "size 1\ncrc 2\n").is_ok());
    for output in ["", "size 1\n", "size 1\ncrc 2", "size 1\ncrc 3\n", "size 1\ncrc 2\n\n"] {
        assert!(expect(output, "size 1\ncrc 2\n").is_err(), "{output:?}");
    }
}
