//! Runs a compiler, and measures what it spends and what it makes.

use std::ffi::OsStr;
use std::fs;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};
use object::BigEndian;
use object::elf::{SHF_ALLOC, SHT_NOBITS};
use object::read::elf::{ElfFile32, SectionHeader};
use serde::{Deserialize, Serialize};
use wait4::Wait4;

use crate::checkout;
use crate::programs::Program;

pub struct Compiler {
    pub name: &'static str,
    command: PathBuf,
    standing_flags: &'static [&'static str],
}

/// What a compiler spent, on all its threads and in the programs that it started.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Usage {
    pub seconds: f64,
    pub peak_bytes: u64,
}

impl Usage {
    pub fn then(self, next: Usage) -> Usage {
        Usage { seconds: self.seconds + next.seconds, peak_bytes: self.peak_bytes.max(next.peak_bytes) }
    }
}

impl Compiler {
    /// The given binary, or else a fresh release build.
    pub fn cc68k(binary: Option<PathBuf>) -> Result<Compiler> {
        let command = binary.map_or_else(build_cc68k, Ok)?;
        Ok(Compiler { name: "cc68k", command, standing_flags: &["-w"] })
    }

    pub fn peer() -> Compiler {
        let command = checkout().join("tools/peer-cc");
        Compiler { name: "gcc", command, standing_flags: &["-w", "-fomit-frame-pointer"] }
    }

    /// Makes `output` from `inputs` in one command, with `options` and the program's own flags.
    pub fn run(&self, program: &Program, options: &str, inputs: &[impl AsRef<OsStr>], output: &Path) -> Result<Usage> {
        fs::create_dir_all(output.parent().context("an output needs a folder")?)?;
        let mut messages = tempfile::tempfile()?;
        let mut command = Command::new(&self.command);
        command.args(self.standing_flags).args(options.split(' ')).args(&program.flags);
        command.args(inputs).arg("-o").arg(output).stderr(messages.try_clone()?);
        fs::write(output.with_extension("command"), format!("{command:?}\n"))?;
        let spent = command.spawn().with_context(|| format!("cannot run {}", self.command.display()))?.wait4()?;
        if !spent.status.success() {
            let mut text = String::new();
            messages.rewind()?;
            messages.read_to_string(&mut text)?;
            let first_lines: Vec<_> = text.lines().take(8).collect();
            bail!("{} {options} ended with {}\n{}", self.name, spent.status, first_lines.join("\n"));
        }
        Ok(Usage { seconds: (spent.rusage.utime + spent.rusage.stime).as_secs_f64(), peak_bytes: spent.rusage.maxrss })
    }

    /// Makes a file in `folder` from each source: an object with `-c`, or assembly with `-S`.
    pub fn run_on_each(&self, program: &Program, options: &str, folder: &Path) -> Result<(Vec<PathBuf>, Usage)> {
        let extension = if options.contains("-S") { "s" } else { "o" };
        let (mut outputs, mut usage) = (Vec::new(), Usage::default());
        for source in &program.sources {
            let output = folder.join(source.file_name().context("a source needs a name")?).with_extension(extension);
            usage = usage.then(self.run(program, options, &[source], &output)?);
            outputs.push(output);
        }
        Ok((outputs, usage))
    }
}

fn build_cc68k() -> Result<PathBuf> {
    let mut cargo = Command::new("cargo");
    cargo.args(["build", "--release", "--package=cc68k", "--message-format=json-render-diagnostics"]);
    let output = cargo.current_dir(checkout()).stderr(Stdio::inherit()).output().context("cannot run cargo")?;
    ensure!(output.status.success(), "cargo cannot build cc68k");
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
    let executables = messages.flatten().filter_map(|message| message["executable"].as_str().map(PathBuf::from));
    executables.last().context("cargo built no executable")
}

/// The code and initialised data in ELF files: what a ROM would have to hold.
pub fn stored_bytes(files: &[impl AsRef<Path>]) -> Result<u64> {
    let mut total = 0;
    for file in files {
        let bytes = fs::read(file)?;
        for section in ElfFile32::<BigEndian>::parse(&*bytes)?.elf_section_table().iter() {
            if section.sh_flags(BigEndian) & SHF_ALLOC != 0 && section.sh_type(BigEndian) != SHT_NOBITS {
                total += u64::from(section.sh_size(BigEndian));
            }
        }
    }
    Ok(total)
}
