//! Feeds each parser mutations of the project's own files. Any answer will do but a crash or a hang.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use fastrand::Rng;
use rayon::prelude::*;

use crate::compiler::Failure;
use crate::{Bench, project_root};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Parser {
    Preprocessor,
    C,
    Assembler,
    Grammar,
}

/// Words that lie at the edges of what any of the parsers takes.
const EDGES: &[&str] = &[
    "0",
    "-1",
    "32768",
    "65536",
    "2147483647",
    "0x80000000",
    "4294967296",
    "9223372036854775807",
    "0xffffffffffffffff",
    "1e999",
    "0.5",
    "''",
    "\"",
    "'",
    "\\\n",
    "\\",
    "/*",
    "\n",
    "\r",
    "\0",
    "é",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "...",
    "#",
    "##",
    "\n#",
    "\\u00e9",
    "\\U00110000",
    "??/",
    "void",
    "__VA_OPT__",
    "__VA_ARGS__",
    "defined",
    "_Pragma",
];

impl Parser {
    /// The folders that hold samples, and their extensions.
    fn samples(self) -> (&'static [&'static str], &'static [&'static str]) {
        match self {
            Parser::Preprocessor => (&["libc/include", "front/tests", "tests/c/preprocessor"], &["h", "c"]),
            Parser::C => (&["tests", "examples"], &["c"]),
            Parser::Assembler => (&["asm", "libc", "tests", "examples"], &["s", "S"]),
            Parser::Grammar => (&["spec"], &["ag"]),
        }
    }
}

struct Sample {
    /// From the root of the project.
    path: PathBuf,
    text: Vec<u8>,
}

fn gather(folder: &Path, extensions: &[&str], samples: &mut Vec<Sample>) -> Result<()> {
    let Ok(entries) = fs::read_dir(project_root().join(folder)) else { return Ok(()) };
    let mut entries = entries.collect::<Result<Vec<_>, _>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    for entry in entries {
        let path = folder.join(entry.file_name());
        if entry.file_type()?.is_dir() {
            gather(&path, extensions, samples)?;
        } else if path.extension().is_some_and(|own| extensions.iter().any(|&extension| own == extension)) {
            samples.push(Sample { path, text: fs::read(entry.path())? });
        }
    }
    Ok(())
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

fn words(text: &[u8]) -> Vec<&[u8]> {
    text.chunk_by(|&left, &right| is_in_word(left) && is_in_word(right) || left == b' ' && right == b' ').collect()
}

/// A few small changes, so that most of the input still makes sense and later stages are reached.
fn mutate(text: &[u8], donor: &[u8], rng: &mut Rng) -> Vec<u8> {
    let (mut result, own, foreign) = (words(text), words(text), words(donor));
    let span = |length: usize, rng: &mut Rng| {
        let (start, most) = (rng.usize(..=length), if rng.bool() { 2 } else { 24 });
        start..length.min(start + rng.usize(1..=most))
    };
    for _ in 0..rng.usize(1..=3) {
        let place = span(result.len(), rng);
        let (before, first) = (place.start..place.start, place.start..place.end.min(place.start + 1));
        let (replaced, new) = match rng.u8(..16) {
            0 | 1 => (place, Vec::new()),
            2 => (before, result[place].repeat(rng.usize(1..4))),
            3 => (place, foreign[span(foreign.len(), rng)].to_vec()),
            4 => (before, own[span(own.len(), rng)].to_vec()),
            5 | 6 => (first, vec![EDGES[rng.usize(..EDGES.len())].as_bytes()]),
            7 if rng.u8(..4) == 0 => (place.start..result.len(), Vec::new()),
            // A name for a name, or a number for a number, usually keeps the syntax whole.
            _ => {
                let Some(index) = (place.start..result.len()).find(|&index| is_in_word(result[index][0])) else {
                    continue;
                };
                let is_number = result[index][0].is_ascii_digit();
                let pool =
                    if is_number { EDGES[..9].iter().map(|edge| edge.as_bytes()).collect() } else { own.clone() };
                let alike: Vec<&[u8]> =
                    pool.into_iter().filter(|word| is_number || word[0].is_ascii_alphabetic()).collect();
                (index..index + 1, rng.choice(alike).into_iter().collect())
            }
        };
        result.splice(replaced, new);
    }
    result.concat()
}

/// The file that includes `part`: the nearest one that names a grammar.
fn grammar_of<'a>(part: &'a Sample, samples: &'a [Sample]) -> &'a Path {
    let is_whole =
        |sample: &&Sample| sample.text.split(|&byte| byte == b'\n').any(|line| line.starts_with(b"grammar "));
    let beside = |folder| samples.iter().filter(is_whole).find(|sample| sample.path.parent() == Some(folder));
    &Some(part).filter(is_whole).or_else(|| part.path.ancestors().find_map(beside)).unwrap_or(part).path
}

/// Returns whether the compiler crashed.
fn try_seed(bench: &Bench, parser: Parser, samples: &[Sample], seed: u64) -> Result<bool> {
    let mut rng = Rng::with_seed(seed);
    let [sample, donor] = [(); 2].map(|()| &samples[rng.usize(..samples.len())]);
    let mutant = mutate(&sample.text, &donor.text, &mut rng);
    let scratch = tempfile::tempdir()?;
    let write = |path: &Path, text: &[u8]| {
        let path = scratch.path().join(path);
        path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, text))
    };
    if parser == Parser::Grammar {
        samples.iter().try_for_each(|sample| write(&sample.path, &sample.text))?;
    }
    write(&sample.path, &mutant)?;
    let home = project_root().join(&sample.path).with_file_name("").to_string_lossy().into_owned();
    let level = rng.choice(&bench.levels).context("no level is given")?;
    let (flags, file): (&[&str], &Path) = match parser {
        Parser::Preprocessor => (&["-x", "c", "-E", "-I", &home, "-o", "output"], &sample.path),
        Parser::C | Parser::Assembler => {
            (&["-c", level, "-Wall", "-Wextra", "-I", &home, "-o", "output"], &sample.path)
        }
        Parser::Grammar => (&["spec", "check"], grammar_of(sample, samples)),
    };
    let Err(failure @ Failure::Crashed(_)) = bench.compiler.invoke(scratch.path(), flags, file)? else {
        return Ok(false);
    };
    let name = format!("fuzz-{seed}-{}", sample.path.file_name().unwrap_or_default().display());
    println!("{} (from {}, {level}): {failure}", bench.keep(&name, mutant)?.display(), sample.path.display());
    Ok(true)
}

pub fn run(bench: &Bench, seeds: Range<u64>, only: Option<Parser>) -> Result<usize> {
    let mut faults = 0;
    for &parser in Parser::value_variants().iter().filter(|&&parser| only.is_none_or(|only| only == parser)) {
        let ((folders, extensions), mut samples) = (parser.samples(), Vec::new());
        folders.iter().try_for_each(|folder| gather(Path::new(folder), extensions, &mut samples))?;
        ensure!(!samples.is_empty(), "there are no samples for {parser:?}");
        let crashes =
            seeds.clone().into_par_iter().map(|seed| try_seed(bench, parser, &samples, seed).map(usize::from));
        let crashes = crashes.sum::<Result<usize>>()?;
        println!("fuzz: {parser:?}: {} mutants of {} files; {crashes} faults", seeds.end - seeds.start, samples.len());
        faults += crashes;
    }
    Ok(faults)
}
