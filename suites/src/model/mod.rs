//! Property tests of arithmetic, folding and loops: random functions, whose results a small model of C predicts.
//!
//! The model also knows when behaviour is undefined. So `generate` can keep only valid functions, and `reduce` can cut
//! a failing one down without turning it into nonsense.

mod evaluate;
mod generate;
mod print;
mod reduce;
mod syntax;

use std::mem::discriminant;
use std::ops::Range;

use anyhow::Result;
use rayon::prelude::*;

use crate::Bench;
use crate::compiler::{Failure, Verdict};
use syntax::Case;

/// Cases share a program, because starting the compiler costs more than one of them.
const CASES_PER_PROGRAM: usize = 20;
const MAX_CYCLES: u64 = 400_000_000;

fn attempt(bench: &Bench, level: &str, cases: &[Case]) -> Verdict<String> {
    let source = tempfile::Builder::new().suffix(".c").tempfile()?;
    std::fs::write(&source, print::program(cases))?;
    bench.compiler.compile_and_run(&[level], source.path(), MAX_CYCLES)
}

/// Saves the smallest program that can be found to fail as `cases` do.
fn report(bench: &Bench, level: &str, cases: &[Case], mut failure: Failure) -> Result<()> {
    let mut fails_alike = |case: &Case| match attempt(bench, level, std::slice::from_ref(case)) {
        Ok(Err(own)) if discriminant(&own) == discriminant(&failure) => {
            failure = own;
            true
        }
        _ => false,
    };
    let culprits = match cases.iter().find(|case| fails_alike(case)) {
        Some(case) => vec![reduce::reduce(case.clone(), fails_alike)],
        None => cases.to_vec(),
    };
    let path = bench.keep(&format!("model-{}.c", culprits[0].seed), print::program(&culprits))?;
    println!("{} {level}: {failure}", path.display());
    Ok(())
}

/// Returns whether there was a fault.
fn judge(bench: &Bench, seeds: &[u64]) -> Result<bool> {
    let cases: Vec<Case> = seeds.iter().map(|&seed| generate::case(seed)).collect();
    for level in &bench.levels {
        if let Err(failure) = attempt(bench, level, &cases)? {
            report(bench, level, &cases, failure)?;
            return Ok(true);
        }
    }
    Ok(false)
}

pub fn run(bench: &Bench, seeds: Range<u64>) -> Result<usize> {
    let seeds: Vec<u64> = seeds.collect();
    let faults = seeds.par_chunks(CASES_PER_PROGRAM).map(|seeds| judge(bench, seeds).map(usize::from));
    let faults = faults.sum::<Result<usize>>()?;
    println!("model: {} functions; {faults} faults", seeds.len());
    Ok(faults)
}
