//! Turns one source file of the library into an object.

use std::fs;
use std::path::Path;

use bumpalo::Bump;
use cc68k_front::{Diagnostics, Preprocessed};
use cc68k_middle::Level;

/// The folders in which programs spend their time. The rest is built for size.
const BUILT_FOR_SPEED: [&str; 5] = ["math", "number", "real", "stdlib", "string"];

pub fn object(path: &Path, has_short_int: bool) -> Result<Vec<u8>, String> {
    let text = fs::read(path).map_err(|error| error.to_string())?;
    let is_c = path.extension().is_some_and(|extension| extension == "c");
    if is_c { compile(path, &text, has_short_int) } else { assemble(path, &text, has_short_int) }
}

fn compile(path: &Path, text: &[u8], short_int: bool) -> Result<Vec<u8>, String> {
    let is_hot = BUILT_FOR_SPEED.iter().any(|folder| crate::place(path).starts_with(folder));
    let level = if is_hot { Level::O2 } else { Level::Os };
    let system_directories = vec![crate::HEADERS.into()];
    let options = cc68k_front::Options { optimize: true, system_directories, ..Default::default() };
    let (target, diagnostics, arena) =
        (cc68k_back::target(short_int), Diagnostics::new(&options.warnings), Bump::new());

    let Preprocessed { output, sources, .. } = cc68k_front::preprocess(path, text, &options, &target, &diagnostics);
    let (unit, _) = cc68k_front::parse(output, &options, &target, &diagnostics, &arena);
    if !diagnostics.has_errors() {
        let unit = cc68k_middle::optimise(unit, &target, level, &arena);
        match cc68k_back::generate(&unit, &cc68k_back::Options { level, short_int, ..Default::default() }) {
            Ok(items) => return cc68k_asm::assemble(&items).map_err(|error| error.to_string()),
            Err(errors) => errors.into_iter().for_each(|error| diagnostics.error(error.at, error.message)),
        }
    }
    Err(diagnostics.report(&sources).text)
}

fn assemble(path: &Path, text: &[u8], has_short_int: bool) -> Result<Vec<u8>, String> {
    let options = cc68k_asm::SourceOptions {
        include_directories: vec![crate::TARGET.into()],
        definitions: vec![format!("INT={}", if has_short_int { 2 } else { 4 })],
        ..Default::default()
    };
    cc68k_asm::assemble_source(&path.to_string_lossy(), text, &options).map_err(|error| error.to_string())
}
