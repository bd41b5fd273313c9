//! GCC's torture tests. Each checks itself, and exits with status 0 if all is well.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, bail, ensure};
use rayon::prelude::*;

use crate::compiler::{Failure, tool};
use crate::{Bench, is_chosen};

const ARCHIVE: &str = "/usr/src/gcc-12/gcc-12.2.0-dfsg.tar.xz";
const TESTSUITE: &str = "gcc-12.2.0/gcc/testsuite";
/// A few tests include files from `gcc.dg`.
const FOLDERS: [&str; 2] = ["gcc.c-torture/execute", "gcc.dg"];
const MAX_CYCLES: u64 = 4_000_000_000;

struct Test {
    name: &'static str,
    is_core: bool,
    works_with_short_int: bool,
    flags: Vec<&'static str>,
    exception: Option<Exception>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Exception {
    Refused,
    Fails,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Passed,
    Excused(Exception),
    Fault,
}

fn rows(table: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    table.lines().filter(|line| !line.starts_with('#') && !line.is_empty()).map(|line| line.split('\t').collect())
}

fn tests() -> Result<Vec<Test>> {
    let test = |row: Vec<_>| Test {
        name: row[0],
        is_core: row[1] == "core",
        works_with_short_int: row[2] == "16",
        flags: row[3..].to_vec(),
        exception: None,
    };
    let mut tests: Vec<Test> = rows(include_str!("../torture/tests.tsv")).map(test).collect();
    for row in rows(include_str!("../torture/exceptions.tsv")) {
        let Some(test) = tests.iter_mut().find(|test| test.name == row[0]) else {
            bail!("no test is called {}", row[0])
        };
        test.exception = match row[1..] {
            ["refused", _reason] => Some(Exception::Refused),
            ["fails", _reason] => Some(Exception::Fails),
            _ => bail!("the exception for {} needs `refused` or `fails`, and a reason", row[0]),
        };
    }
    Ok(tests)
}

fn unpack(bench: &Bench) -> Result<PathBuf> {
    let folder = bench.cache.join("torture");
    if !folder.exists() {
        let partial = tempfile::tempdir_in(bench.folder("")?)?;
        let mut tar = Command::new("tar");
        tar.args(["-xJf", ARCHIVE, "-C"]).arg(partial.path()).args(FOLDERS.map(|name| format!("{TESTSUITE}/{name}")));
        tool(&mut tar, "Debian's tar, xz-utils and gcc-12-source")?;
        std::fs::rename(partial.path().join(TESTSUITE), &folder)?;
    }
    Ok(folder.join(FOLDERS[0]))
}

fn judge(bench: &Bench, folder: &Path, test: &Test) -> Result<Outcome> {
    let mut outcome = Outcome::Passed;
    for level in &bench.levels {
        let flags = [&[level.as_str()], &test.flags[..]].concat();
        match (bench.compiler.compile_and_run(&flags, &folder.join(test.name), MAX_CYCLES)?, test.exception) {
            (Ok(_), _) => {}
            (Err(Failure::Refused(_)), Some(exception @ Exception::Refused))
            | (Err(Failure::Failed(_)), Some(exception @ Exception::Fails)) => outcome = Outcome::Excused(exception),
            (Err(failure), _) => {
                println!(
                    "{} {level}: {}",
                    test.name,
                    failure.to_string().replace(&format!("{}/", folder.display()), "")
                );
                return Ok(Outcome::Fault);
            }
        }
    }
    if outcome == Outcome::Passed && test.exception.is_some() {
        println!("{}: passes, but is listed in exceptions.tsv", test.name);
    }
    Ok(outcome)
}

pub fn run(bench: &Bench, short_int: bool, for_68020: bool, names: &[String]) -> Result<usize> {
    let folder = unpack(bench)?;
    let mut tests = tests()?;
    tests.retain(|test| is_chosen(test.name, names) && (test.works_with_short_int || !short_int));
    if short_int {
        tests.iter_mut().for_each(|test| test.flags.push("-mshort"));
    }
    if for_68020 {
        tests.iter_mut().for_each(|test| test.flags.push("-m68020"));
    }
    ensure!(!tests.is_empty(), "no test has such a name");
    let outcomes: Vec<Outcome> = tests.par_iter().map(|test| judge(bench, &folder, test)).collect::<Result<_>>()?;
    let count = |wanted| outcomes.iter().filter(|&&outcome| outcome == wanted).count();
    let refused = Outcome::Excused(Exception::Refused);
    println!(
        "torture: of {} tests {} pass, {} are refused as listed ({} of the class core), {} fail as listed; {} faults",
        tests.len(),
        count(Outcome::Passed),
        count(refused),
        tests.iter().zip(&outcomes).filter(|&(test, &outcome)| test.is_core && outcome == refused).count(),
        count(Outcome::Excused(Exception::Fails)),
        count(Outcome::Fault),
    );
    Ok(count(Outcome::Fault))
}
