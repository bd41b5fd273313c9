//! Csmith's random programs. Each prints a checksum of its variables, which must be the one that the peer gets.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use rayon::prelude::*;

use crate::Bench;
use crate::compiler::{peer, tool};

const HEADERS: &str = "-I/usr/include/csmith";
/// Some programs never end. One that takes the peer longer than this has no checksum.
const PEER_CYCLES: u64 = 30_000_000;
const MAX_CYCLES: u64 = 20 * PEER_CYCLES;

/// The seeds take these in turn. Without pointers or `volatile`, more of a program is within an optimiser's reach.
/// Csmith takes the addresses of packed members, which a 68000 cannot follow, so packing goes without pointers.
const STYLES: [&[&str]; 4] = [
    &["--no-packed-struct", "--max-funcs", "5"],
    &["--no-pointers", "--max-funcs", "4"],
    &["--no-packed-struct", "--no-volatiles", "--inline-function", "--max-funcs", "4", "--max-array-dim", "2"],
    &["--no-pointers", "--no-volatiles", "--no-structs", "--no-unions", "--no-math64", "--max-funcs", "3"],
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Agreed,
    NoChecksum,
    Fault,
}

/// The program of `seed` and its output by the peer, which is empty if there is none. Both are cached.
fn prepare(bench: &Bench, folder: &Path, seed: u64) -> Result<(PathBuf, String)> {
    let (source, answer) = (folder.join(format!("{seed}.c")), folder.join(format!("{seed}.out")));
    if let Ok(expected) = fs::read_to_string(&answer) {
        return Ok((source, expected));
    }
    let scratch = tempfile::tempdir_in(folder)?;
    let mut csmith = Command::new("csmith");
    csmith.args(["--seed", &seed.to_string(), "--concise", "--no-argc"]).args(STYLES[seed as usize % STYLES.len()]);
    fs::write(&source, tool(csmith.current_dir(&scratch), "Debian's csmith")?)?;
    peer(scratch.path(), &["-O0", HEADERS, "-opeer", &source.to_string_lossy()])?;
    let expected = bench.compiler.emulate(scratch.path(), "peer", PEER_CYCLES)?.unwrap_or_default();
    fs::write(scratch.path().join("answer"), &expected)?;
    fs::rename(scratch.path().join("answer"), answer)?;
    Ok((source, expected))
}

fn judge(bench: &Bench, folder: &Path, seed: u64) -> Result<Outcome> {
    let (source, expected) = prepare(bench, folder, seed)?;
    if expected.is_empty() {
        return Ok(Outcome::NoChecksum);
    }
    for level in &bench.levels {
        let fault = match bench.compiler.compile_and_run(&[level, HEADERS], &source, MAX_CYCLES)? {
            Ok(output) if output == expected => continue,
            Ok(output) => format!("{}, but the peer has {}", output.trim(), expected.trim()),
            Err(failure) => failure.to_string(),
        };
        println!("{} {level}: {fault}", source.display());
        return Ok(Outcome::Fault);
    }
    Ok(Outcome::Agreed)
}

pub fn run(bench: &Bench, seeds: Range<u64>) -> Result<usize> {
    let folder = bench.folder("csmith")?;
    let outcomes: Vec<Outcome> =
        seeds.into_par_iter().map(|seed| judge(bench, &folder, seed)).collect::<Result<_>>()?;
    let count = |wanted| outcomes.iter().filter(|&&outcome| outcome == wanted).count();
    let (agreed, unfinished, faults) = (count(Outcome::Agreed), count(Outcome::NoChecksum), count(Outcome::Fault));
    println!("csmith: {agreed} programs agree with the peer, {unfinished} run too long with it; {faults} faults");
    ensure!(agreed + faults > 0, "the peer finished no program, so nothing was compared");
    Ok(faults)
}
