//! The generator: it reads an attribute grammar, checks it, and writes its evaluator in Rust.
//!
//! `syntax` reads the files into a `grammar`. `rust` translates the expressions and patterns in them, `plan` puts each
//! rule's actions in order, `check` looks at the rules together, and `emit` writes the code round the `runtime`.

mod check;
mod domain;
mod emit;
mod error;
mod grammar;
mod plan;
mod rust;
mod syntax;

pub use error::Errors;

use std::path::{Path, PathBuf};
use std::{env, fs, process};

/// Runs every check on the grammar in `file`.
pub fn check(file: &Path) -> Result<(), Errors> {
    generate(file, &mut Vec::new()).map(drop)
}

/// For a build script: turns one of cc68k's grammars, such as `c/c.ag`, into `c.rs` in `OUT_DIR`.
/// An absolute path names any other grammar.
pub fn build(file: impl AsRef<Path>) {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(file);
    let mut files = Vec::new();
    let outcome = generate(&file, &mut files).map_err(|errors| errors.to_string()).and_then(|code| {
        let folder = env::var_os("OUT_DIR").ok_or("error: OUT_DIR is not set")?;
        let output = Path::new(&folder).join(file.file_name().unwrap_or_default()).with_extension("rs");
        fs::write(&output, code).map_err(|error| format!("{}: error: {error}", output.display()))
    });
    for file in files {
        println!("cargo::rerun-if-changed={}", file.display());
    }
    if let Err(message) = outcome {
        eprintln!("{message}");
        process::exit(1);
    }
}

fn generate(file: &Path, files: &mut Vec<PathBuf>) -> Result<String, Errors> {
    let grammar = syntax::read(file, files)?;
    let log = error::Log::default();
    let plans = plan::plan(&grammar, &log);
    let directors = check::Directors::new(&grammar, &log);
    log.verdict()?;
    check::rules(&grammar, &plans, &log);
    let code = emit::emit(&grammar, &plans, &directors, &log);
    log.verdict().map(|()| code)
}
