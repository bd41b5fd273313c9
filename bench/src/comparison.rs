//! The two tables with a row for each program: cycles and bytes.

use anyhow::{Result, ensure};

use crate::lab::{Build, Lab};
use crate::machine;
use crate::programs::Program;
use crate::table::{Table, grouped, ratio};

pub trait Row: Sized {
    const TITLE: &str;
    const HEADINGS: &[&str];
    fn measure(lab: &Lab, program: &Program) -> Result<Self>;
    fn cells(&self) -> Vec<String>;
    fn means(rows: &[Self]) -> Vec<String>;
}

/// Measures every program, even after one has failed. Returns the rows and their table.
pub fn compare<R: Row>(lab: &Lab, programs: &[&Program]) -> Result<(Vec<R>, String)> {
    let mut table = Table::new(R::TITLE, 14, R::HEADINGS);
    let (mut rows, mut failed) = (Vec::new(), Vec::new());
    for program in programs {
        match R::measure(lab, program) {
            Ok(row) => {
                table.row(program.name, &row.cells());
                rows.push(row);
            }
            Err(error) => {
                eprintln!("{} failed: {error:#}", program.name);
                failed.push(program.name);
            }
        }
    }
    table.row("Geometric mean", &R::means(&rows));
    ensure!(failed.is_empty(), "the mean leaves out programs that failed: {}", failed.join(", "));
    Ok((rows, table.finish()))
}

pub fn geometric_mean<R>(rows: impl IntoIterator<Item = R>, ratio: impl Fn(R) -> f64) -> f64 {
    let logarithms: Vec<_> = rows.into_iter().map(|row| ratio(row).ln()).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}

pub fn fill_cache(lab: &Lab, program: &Program) -> Result<()> {
    let [plain, _] = peers_fast_builds(lab, program)?;
    println!("{}: {} cycles\n{}", program.name, grouped(plain.run.cycles), plain.run.output);
    ["-O0", "-Os"]
        .into_iter()
        .try_for_each(|options| machine::expect(&lab.peer_build(program, options)?.build.run.output, &plain.run.output))
}

pub fn peers_fast_builds(lab: &Lab, program: &Program) -> Result<[Build; 2]> {
    let (plain, whole) = (lab.peer_build(program, "-O2")?.build, lab.peer_build(program, "-O3 -flto")?.build);
    machine::expect(&whole.run.output, &plain.run.output)?;
    Ok([plain, whole])
}

pub struct Cycles {
    pub name: &'static str,
    pub is_outside: bool,
    pub ours: Build,
    /// At `-O2`, and at `-O3 -flto`.
    peers: [Build; 2],
}

impl Cycles {
    pub fn against_o2(&self) -> f64 {
        self.ours.run.cycles as f64 / self.peers[0].run.cycles as f64
    }

    pub fn against_best(&self) -> f64 {
        self.ours.run.cycles as f64 / self.peers[0].run.cycles.min(self.peers[1].run.cycles) as f64
    }
}

impl Row for Cycles {
    const TITLE: &str = "Cycles, and seconds to compile";
    const HEADINGS: &[&str] =
        &["Program", "cc68k -O2", "GCC -O2", "GCC -O3 -flto", "Against best", "cc68k, s", "GCC -O2, s"];

    fn measure(lab: &Lab, program: &Program) -> Result<Self> {
        let peers = peers_fast_builds(lab, program)?;
        let ours = lab.build(program, "-O2", &peers[0])?;
        Ok(Cycles { name: program.name, is_outside: program.is_outside, ours, peers })
    }

    fn cells(&self) -> Vec<String> {
        let cycles = [&self.ours, &self.peers[0], &self.peers[1]].map(|build| grouped(build.run.cycles));
        let seconds = [&self.ours, &self.peers[0]].map(|build| format!("{:.2}", build.usage.seconds));
        [&cycles[..], &[ratio(self.against_best())], &seconds].concat()
    }

    fn means(rows: &[Self]) -> Vec<String> {
        ["", "", "", &ratio(geometric_mean(rows, Cycles::against_best)), "", ""].map(String::from).into()
    }
}

/// cc68k's bytes and the peer's.
pub struct Bytes(u64, u64);

impl Bytes {
    pub fn ratio(&self) -> f64 {
        self.0 as f64 / self.1 as f64
    }
}

pub struct Sizes {
    pub at_os: Bytes,
    pub at_o2: Bytes,
}

impl Row for Sizes {
    const TITLE: &str = "Bytes of code and data, without libraries";
    const HEADINGS: &[&str] = &["Program", "cc68k -Os", "GCC -Os", "Ratio", "cc68k -O2", "GCC -O2", "Ratio"];

    fn measure(lab: &Lab, program: &Program) -> Result<Self> {
        // Small code counts only if it is right.
        lab.build(program, "-Os", &lab.peer_build(program, "-Os")?.build)?;
        let bytes = |options| anyhow::Ok(Bytes(lab.bytes(program, options)?, lab.peer_build(program, options)?.bytes));
        Ok(Sizes { at_os: bytes("-Os")?, at_o2: bytes("-O2")? })
    }

    fn cells(&self) -> Vec<String> {
        [&self.at_os, &self.at_o2].map(|bytes| [grouped(bytes.0), grouped(bytes.1), ratio(bytes.ratio())]).concat()
    }

    fn means(rows: &[Self]) -> Vec<String> {
        let at_os = ratio(geometric_mean(rows, |row| row.at_os.ratio()));
        let at_o2 = ratio(geometric_mean(rows, |row| row.at_o2.ratio()));
        ["", "", &at_os, "", "", &at_o2].map(String::from).into()
    }
}
