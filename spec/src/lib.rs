//! The generator: it reads an attribute grammar, checks it, and writes its evaluator in Rust.
//!
//! `syntax` reads the files into a `grammar`. `rust` translates the expressions and patterns in them, `plan` puts each
//! rule's actions in order, `check` looks at the rules together, and `emit` writes the code round the `runtime`.
//! `modules` does the work of `plan` for grammars that are functional programs.

mod check;
mod domain;
mod emit;
mod error;
mod grammar;
mod modules;
mod plan;
mod project;
mod report;
mod rust;
mod syntax;

pub use error::Errors;
pub use modules::Optimisation;
pub use project::Project;

use grammar::Grammar;
use std::path::{Path, PathBuf};
use std::{env, fs, process};

/// Set while building, it makes evaluators log each rule that fires to the file that `CC68K_RULE_LOG` names.
const COUNT_RULES: &str = "CC68K_COUNT_RULES";

/// Runs every check on the grammar in `file`.
pub fn check(file: &Path) -> Result<(), Errors> {
    analyse(&syntax::read(file, &mut Vec::new())?, &[], |analysis, log| drop(emit::emit(analysis, false, log)))
}

/// Counts, director sets, the order of evaluation and the storage of attributes, as text.
pub fn report(file: &Path) -> Result<String, Errors> {
    let grammar = syntax::read(file, &mut Vec::new())?;
    analyse(&grammar, &[], |it, _| report::report(&grammar, &it.plans, &it.directors, &it.program))
}

/// Each rule of the grammar, as a log of fired rules names it.
pub fn rules(file: &Path) -> Result<Vec<String>, Errors> {
    let grammar = syntax::read(file, &mut Vec::new())?;
    let rules = grammar.symbols.iter().filter(|symbol| !symbol.module).flat_map(|symbol| symbol.all_rules());
    Ok(rules.map(|rule| emit::identity(&rule.body.at)).collect())
}

/// A Rust project whose command runs the grammar. Rust that it needs lies beside `file`, with the extension `rs`.
pub fn project(file: &Path, without: &[Optimisation]) -> Result<Project, Errors> {
    let grammar = syntax::read(file, &mut Vec::new())?;
    let evaluator = analyse(&grammar, without, |analysis, log| emit::emit(analysis, false, log))?;
    Ok(Project::new(file, &grammar, evaluator)?)
}

/// For a build script: turns a grammar such as `src/c.ag` into `c.rs` in `OUT_DIR`.
/// A file that the package does not have is looked for among cc68k's own grammars.
pub fn build(file: impl AsRef<Path>) {
    let file = syntax::own_or_bundled(file.as_ref().into(), file.as_ref());
    let mut files = Vec::new();
    let generate = |grammar| analyse(&grammar, &[], |it, log| emit::emit(it, env::var_os(COUNT_RULES).is_some(), log));
    let outcome =
        syntax::read(&file, &mut files).and_then(generate).map_err(|errors| errors.to_string()).and_then(|code| {
            let folder = env::var_os("OUT_DIR").map(PathBuf::from).ok_or("error: OUT_DIR is not set")?;
            let output = folder.join(file.file_name().unwrap_or_default()).with_extension("rs");
            fs::write(&output, code).map_err(|error| format!("{}: error: {error}", output.display()))
        });
    println!("cargo::rerun-if-env-changed={COUNT_RULES}");
    for file in files {
        println!("cargo::rerun-if-changed={}", file.display());
    }
    if let Err(message) = outcome {
        eprintln!("{message}");
        process::exit(1);
    }
}

/// All that is known of a grammar which has passed its checks.
struct Analysis<'g> {
    grammar: &'g Grammar,
    plans: Vec<Vec<plan::Plan<'g>>>,
    directors: check::Directors<'g>,
    program: modules::Program<'g>,
}

fn analyse<T>(
    grammar: &Grammar,
    without: &[Optimisation],
    then: impl FnOnce(&Analysis, &error::Log) -> T,
) -> Result<T, Errors> {
    let log = error::Log::default();
    let (plans, directors) = (plan::plan(grammar, &log), check::Directors::new(grammar, &log));
    let analysis = Analysis { grammar, plans, directors, program: modules::Program::new(grammar, without, &log) };
    log.verdict()?;
    check::rules(grammar, &analysis.plans, &log);
    log.verdict()?;
    let result = then(&analysis, &log);
    log.verdict().map(|()| result)
}
