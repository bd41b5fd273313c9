//! `cc68k spec`: the generator, for anyone's grammar.

use std::collections::HashSet;
use std::ffi::OsString;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use cc68k_spec::{Optimisation, Project};

use crate::output::{Outputs, print};
use crate::{Error, Result};

#[derive(clap::Subcommand)]
pub enum GrammarCommand {
    /// Check a grammar
    Check { file: PathBuf },
    /// Print a grammar's counts, director sets, order of evaluation and storage of attributes
    Report { file: PathBuf },
    /// Write a Rust project whose command runs a grammar
    Build {
        #[command(flatten)]
        grammar: Generation,
        /// The project's folder [default: the grammar's name, with `-grammar`]
        #[arg(short = 'o', value_name = "FOLDER")]
        output: Option<PathBuf>,
    },
    /// Build a grammar with cargo, and run it
    Run {
        #[command(flatten)]
        grammar: Generation,
        /// The file to parse, and then the start symbol's inherited attributes
        #[arg(allow_hyphen_values = true)]
        input: Vec<OsString>,
    },
    /// List the rules of the grammars that are missing from a log of fired rules
    Coverage {
        log: PathBuf,
        #[arg(required = true)]
        files: Vec<PathBuf>,
    },
}

#[derive(clap::Args)]
pub struct Generation {
    file: PathBuf,
    /// Leave out optimisations of modules: together, globals, sharing, in-place, loops
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    without: Vec<Optimisation>,
}

impl Generation {
    fn project(&self) -> Result<Project> {
        cc68k_spec::project(&self.file, &self.without).map_err(Error::worded)
    }
}

pub fn serve(command: GrammarCommand) -> Result<ExitCode> {
    match command {
        GrammarCommand::Check { file } => cc68k_spec::check(&file).map_err(Error::worded)?,
        GrammarCommand::Report { file } => print(cc68k_spec::report(&file).map_err(Error::worded)?.as_bytes())?,
        GrammarCommand::Build { grammar, output } => {
            let project = grammar.project()?;
            write(&project, &output.unwrap_or_else(|| project.name.clone().into()))?;
        }
        GrammarCommand::Run { grammar, input } => return run(&grammar, &input),
        GrammarCommand::Coverage { log, files } => coverage(&log, &files)?,
    }
    Ok(ExitCode::SUCCESS)
}

/// A file that is already right keeps its date, so that cargo has nothing to do.
fn write(project: &Project, folder: &Path) -> Result<()> {
    let is_ours = fs::read_to_string(folder.join("Cargo.toml")).is_ok_and(|text| text.starts_with(Project::MARK));
    if !is_ours && project.files.iter().any(|(name, _)| folder.join(name).exists()) {
        return Err(Error::of_file("write", folder, "it holds a project that cc68k did not generate"));
    }
    fs::create_dir_all(folder.join("src")).map_err(|cause| Error::of_file("write", folder, cause))?;
    let mut outputs = Outputs::default();
    for (name, text) in &project.files {
        if fs::read_to_string(folder.join(name)).ok().as_ref() != Some(text) {
            outputs.add(&folder.join(name), text.clone().into());
        }
    }
    outputs.write()
}

fn run(grammar: &Generation, input: &[OsString]) -> Result<ExitCode> {
    let project = grammar.project()?;
    let cache = ["XDG_CACHE_HOME", "LOCALAPPDATA"].into_iter().find_map(env::var_os).map(PathBuf::from);
    let cache = cache
        .or_else(|| Some(env::home_dir()?.join(".cache")))
        .ok_or_else(|| Error::new("there is no home folder to build in"))?;
    let mut identity = DefaultHasher::new();
    grammar.file.canonicalize().ok().hash(&mut identity);
    let folder = cache.join("cc68k").join(format!("{}-{:016x}", project.name, identity.finish()));
    write(&project, &folder)?;
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args(["run", "--quiet", "--release", "--manifest-path"]).arg(folder.join("Cargo.toml")).arg("--").args(input);
    let status = cargo
        .status()
        .map_err(|cause| Error::new(format_args!("cannot run cargo, which builds a grammar: {cause}")))?;
    Ok(if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn coverage(log: &Path, files: &[PathBuf]) -> Result<()> {
    let log = fs::read_to_string(log).map_err(|cause| Error::of_file("read", log, cause))?;
    let (fired, mut seen, mut rules): (HashSet<_>, _, _) = (log.lines().collect(), HashSet::new(), Vec::new());
    for file in files {
        rules.extend(
            cc68k_spec::rules(file).map_err(Error::worded)?.into_iter().filter(|rule| seen.insert(rule.clone())),
        );
    }
    let idle: Vec<_> = rules
        .iter()
        .filter(|rule| !fired.contains(rule.as_str()))
        .map(|rule| format!("{rule}: never fired\n"))
        .collect();
    let count = rules.len() - idle.len();
    let share = 100.0 * count as f64 / rules.len().max(1) as f64;
    print(format!("{}{count} of {} rules fired ({share:.1}%)\n", idle.concat(), rules.len()).as_bytes())
}
