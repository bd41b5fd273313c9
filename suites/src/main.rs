//! Judges a cc68k binary from outside, as a user would drive it. `docs/testing.md` describes each suite.

mod abi;
mod compiler;
mod csmith;
mod fuzz;
mod model;
mod scale;
mod torture;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{Args, Parser, Subcommand};

use compiler::Compiler;

#[derive(Parser)]
#[command(about)]
struct Arguments {
    /// The cc68k binary to judge
    #[arg(long, global = true, default_value = "target/release/cc68k")]
    compiler: PathBuf,
    /// The optimisation levels to try
    #[arg(long, global = true, value_delimiter = ',', default_value = "0,2,s")]
    levels: Vec<String>,
    /// Where unpacked tests, the peer's results and failing inputs are kept
    #[arg(long, global = true, default_value = "target/suites")]
    cache: PathBuf,
    /// How many cases run at once [default: one for each core]
    #[arg(long, short, global = true)]
    jobs: Option<usize>,
    #[command(subcommand)]
    suite: Suite,
}

#[derive(Subcommand)]
enum Suite {
    /// GCC's torture tests, from Debian's gcc-12-source
    Torture {
        /// With -mshort, and only the tests that the peer passes with it
        #[arg(long)]
        short: bool,
        /// With -m68020, under qemu-m68k
        #[arg(long)]
        m68020: bool,
        /// Only the tests whose names start with one of these
        names: Vec<String>,
    },
    /// Csmith's random programs, against the peer's checksums
    Csmith(Seeds),
    /// Random signatures, called between cc68k's objects and the peer's
    Abi(Seeds),
    /// Random functions of integers, arrays and loops, against a model of C. A failure is reduced
    Model(Seeds),
    /// Mutations of the project's own C, assembly and grammars, which may give errors but no crash
    Fuzz {
        #[command(flatten)]
        seeds: Seeds,
        /// Only this parser
        #[arg(long)]
        parser: Option<fuzz::Parser>,
    },
    /// Very large input, which must compile, and input past the limits, which must give an error
    Scale {
        /// Only the checks whose names start with one of these
        names: Vec<String>,
    },
}

#[derive(Args)]
struct Seeds {
    /// The first seed
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// How many seeds to try
    #[arg(long, default_value_t = 100)]
    count: u64,
}

impl Seeds {
    fn range(&self) -> Range<u64> {
        self.seed..self.seed.saturating_add(self.count)
    }
}

/// What all suites share.
struct Bench {
    compiler: Compiler,
    /// As flags: `-O2`.
    levels: Vec<String>,
    cache: PathBuf,
}

impl Bench {
    fn folder(&self, name: &str) -> Result<PathBuf> {
        let folder = self.cache.join(name);
        std::fs::create_dir_all(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
        Ok(folder)
    }

    /// Saves an input that showed a fault.
    fn keep(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<PathBuf> {
        let path = self.folder("failures")?.join(name);
        std::fs::write(&path, contents)?;
        Ok(path)
    }
}

fn project_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate lies in the workspace")
}

/// Whether `name` is among those asked for. Asking for none asks for all.
fn is_chosen(name: &str, prefixes: &[String]) -> bool {
    prefixes.is_empty() || prefixes.iter().any(|prefix| name.starts_with(prefix))
}

fn main() -> Result<ExitCode> {
    let arguments = Arguments::parse();
    rayon::ThreadPoolBuilder::new().num_threads(arguments.jobs.unwrap_or(0)).build_global()?;
    let bench = Bench {
        compiler: Compiler::at(&arguments.compiler)?,
        levels: arguments.levels.iter().map(|level| format!("-O{level}")).collect(),
        cache: std::path::absolute(&arguments.cache)?,
    };
    let faults = match arguments.suite {
        Suite::Torture { short, m68020, names } => torture::run(&bench, short, m68020, &names)?,
        Suite::Csmith(seeds) => csmith::run(&bench, seeds.range())?,
        Suite::Abi(seeds) => abi::run(&bench, seeds.range())?,
        Suite::Model(seeds) => model::run(&bench, seeds.range())?,
        Suite::Fuzz { seeds, parser } => fuzz::run(&bench, seeds.range(), parser)?,
        Suite::Scale { names } => scale::run(&bench, &names)?,
    };
    Ok(if faults == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
