//! Builds the benchmark's programs with cc68k and with m68k-elf-gcc (the peer), checks that their results agree, and
//! compares cycles, bytes and compile time. `docs/benchmark.md` has the method.

mod chart;
mod check;
mod comparison;
mod compiler;
mod dialect;
mod goals;
mod inputs;
mod lab;
mod machine;
mod outside;
mod programs;
mod study;
mod table;
mod toolchain;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::{Parser, ValueEnum};

use comparison::{Cycles, Sizes};
use compiler::Compiler;
use lab::Lab;
use programs::Program;

#[derive(Parser)]
#[command(about, args_override_self = true)]
struct Arguments {
    #[arg(value_enum, default_value_t = Mode::All)]
    mode: Mode,
    /// Programs by name, or the groups `outside` and `own` [default: all]
    programs: Vec<String>,
    /// The compiler to measure [default: a release build of this checkout]
    #[arg(long, value_name = "FILE")]
    cc68k: Option<PathBuf>,
    /// Holds the peer's builds and results between runs [default: target/bench/peer]
    #[arg(long, value_name = "FOLDER")]
    cache: Option<PathBuf>,
    /// Receives cc68k's builds, and what `study` writes [default: target/bench]
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
    /// The optimisation levels that `check` builds at
    #[arg(long, value_delimiter = ',', default_value = "0,2")]
    levels: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Mode {
    /// Every measure, and the goals
    All,
    /// The same, written to docs/benchmark.md with its chart
    Docs,
    /// Cycles at -O2
    Cycles,
    /// Bytes at -Os and -O2
    Bytes,
    /// Time and memory to compile Lua, and the cost of the smallest programs
    Toolchain,
    /// Cycles with the fixed-point extension, against macros
    Dialect,
    /// Results against the peer's, in m68k-sim and QEMU, and cycles against the `m68k` crate's
    Check,
    /// Profiles, flame graphs, assembly, and listings with each instruction's cycles
    Study,
    /// Only fills the cache of the peer's builds
    Peer,
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    let keep = arguments.keep.unwrap_or_else(|| checkout().join("target/bench"));
    let cache = arguments.cache.unwrap_or_else(|| checkout().join("target/bench/peer"));
    let lab = Lab { cc68k: Compiler::cc68k(arguments.cc68k)?, peer: Compiler::peer(), keep, cache };
    let all = programs::all()?;
    let chosen = programs::choose(&all, &arguments.programs)?;
    match arguments.mode {
        Mode::All => report(&lab, &all, &chosen).map(drop),
        Mode::Docs => {
            ensure!(chosen.len() == all.len(), "the docs show every program");
            report(&lab, &all, &chosen)?.publish()
        }
        Mode::Cycles => comparison::compare::<Cycles>(&lab, &chosen).map(drop),
        Mode::Bytes => comparison::compare::<Sizes>(&lab, &chosen).map(drop),
        Mode::Toolchain => toolchain::measure(&lab, &all).map(drop),
        Mode::Dialect => dialect::measure(&lab).map(drop),
        Mode::Check => check::check(&lab, &chosen, &arguments.levels),
        Mode::Study => chosen.iter().try_for_each(|program| study::study(&lab, program)),
        Mode::Peer => chosen.iter().try_for_each(|program| comparison::fill_cache(&lab, program)),
    }
}

/// The root of the repository that this program was built in.
fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the crate is a folder of the repository")
}

struct Report {
    markdown: String,
    chart: String,
}

fn report(lab: &Lab, all: &[Program], chosen: &[&Program]) -> Result<Report> {
    // First, because a child's peak memory is never reported as less than this process's own.
    let (toolchain, toolchain_table) = toolchain::measure(lab, all)?;
    let (cycles, cycles_table) = comparison::compare::<Cycles>(lab, chosen)?;
    let (sizes, sizes_table) = comparison::compare::<Sizes>(lab, chosen)?;
    let (dialect, dialect_table) = dialect::measure(lab)?;
    let goals = goals::table(&cycles, &sizes, &toolchain, dialect);
    let chart = "![cc68k's cycles as a share of GCC's, for each program](benchmark.svg)\n";
    Ok(Report {
        markdown: [&goals, chart, &cycles_table, &sizes_table, &toolchain_table, &dialect_table].join("\n"),
        chart: chart::draw(cycles.iter().map(|row| (row.name, row.against_best())).collect()),
    })
}

impl Report {
    fn publish(&self) -> Result<()> {
        const START: &str = "<!-- From here to the next comment, `bench docs` writes the text. -->\n";
        const END: &str = "<!-- End of the figures. -->";
        let page = checkout().join("docs/benchmark.md");
        let text = fs::read_to_string(&page)?;
        let (before, after) = text.split_once(START).zip(text.split_once(END)).context("the page lacks its marks")?;
        fs::write(&page, format!("{}{START}\n{}\n{END}{}", before.0, self.markdown, after.1))?;
        Ok(fs::write(page.with_extension("svg"), &self.chart)?)
    }
}
