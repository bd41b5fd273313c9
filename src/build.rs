//! Takes a command's inputs as far as its settings ask, on all cores. Messages and results keep the inputs' order.

use std::path::{Path, PathBuf};

use cc68k_middle::Level;
use rayon::prelude::*;

use crate::input::Language;
use crate::link::Linker;
use crate::output::{Outputs, tell};
use crate::settings::{Settings, Stage};
use crate::translate::{self, File};
use crate::{Error, Result};

pub const DEFAULT_PROGRAM: &str = "a.out";

pub fn build(settings: &Settings) -> Result<()> {
    let mut outputs = Outputs::default();
    if settings.stage == Stage::Program {
        let program = program(settings, &mut outputs)?;
        outputs.add_program(settings.output.as_deref().unwrap_or(Path::new(DEFAULT_PROGRAM)), program);
    } else {
        stop_early(settings, &mut outputs)?;
    }
    outputs.write()
}

fn stop_early(settings: &Settings, outputs: &mut Outputs) -> Result<()> {
    let mut files = read(settings, outputs)?;
    if files.len() < settings.inputs.len() {
        tell("cc68k: warning: objects and libraries are not used, because nothing is linked\n");
    }
    let extension = match settings.stage {
        Stage::Explanation => Some("html"),
        Stage::Assembly => Some("s"),
        Stage::Object => Some("o"),
        Stage::Extension => Some("ext"),
        _ => None,
    };
    if extension.is_some() && settings.output.is_some() && files.len() > 1 {
        return Err(Error::new("with `-c` or `-S`, `-o` can name the output of only one file"));
    }
    if settings.stage == Stage::Extension
        && let Some(file) = files.iter().find(|file| !file.source.language.is_c())
    {
        return Err(Error::of_file("make an extension of", &file.source.path, "it is not C"));
    }
    files.par_iter_mut().for_each(|file| file.translate(settings.stage));
    for (source, product) in settings.sources().into_iter().zip(conclude(settings, files, outputs)?) {
        match (settings.stage, extension.map(|extension| source.product(extension)), &settings.output) {
            (Stage::Dependencies | Stage::Check, ..) => {}
            (_, Some(default), output) => outputs.add(output.as_ref().unwrap_or(&default), product),
            (_, None, output) => outputs.append(output.as_deref().unwrap_or(Path::new("-")), product),
        }
    }
    Ok(())
}

/// Compiles and links. Dependency and map files go to `outputs`.
pub fn program(settings: &Settings, outputs: &mut Outputs) -> Result<Vec<u8>> {
    let mut files = read(settings, outputs)?;
    let mut linker = Linker::new(settings, outputs)?;
    if joins_files(settings) {
        let (mut c_files, mut others): (Vec<_>, Vec<_>) =
            files.iter_mut().partition(|file| file.source.language.is_c());
        others.par_iter_mut().for_each(|file| file.translate(Stage::Object));
        translate::as_one_program(&mut c_files, settings, |parsed| {
            parsed.iter().for_each(|file| linker.add_extensions(&file.imports));
            linker.mentioned_names(others.iter().filter_map(|file| file.product.as_deref()))
        })?;
    }
    files.par_iter_mut().for_each(|file| file.translate(Stage::Object));
    files.iter().for_each(|file| linker.add_extensions(&file.imports));
    linker.add_objects(conclude(settings, files, outputs)?);
    linker.link(outputs)
}

/// Optimising the C files as one program drops what nothing uses, and forgets which file a function came from. Neither
/// suits a debugger, or a linker script of the user's.
fn joins_files(settings: &Settings) -> bool {
    let is_wanted = settings.joins_files.unwrap_or(settings.link.scripts.is_empty());
    is_wanted && settings.level != Level::O0 && !settings.front.describes
}

fn read<'s>(settings: &'s Settings, outputs: &mut Outputs) -> Result<Vec<File<'s>>> {
    outputs.protect(settings.files());
    if let Some(output) = settings.output.as_ref().filter(|output| holds_source(output, settings.stage)) {
        return Err(Error::of_file("write", output, "it is a source file"));
    }
    settings.sources().into_iter().map(|source| File::read(source, settings)).collect()
}

/// Catches the slip `cc68k -o main.c util.c`.
fn holds_source(output: &Path, stage: Stage) -> bool {
    stage.makes_code() && matches!(Language::of(output), Ok(Some(Language::C))) && output.is_file()
}

/// Prints the files' messages, and writes their rules for `make`. Gives their products if all have one.
fn conclude(settings: &Settings, files: Vec<File>, outputs: &mut Outputs) -> Result<Vec<Vec<u8>>> {
    let output = settings.output.as_deref();
    for file in &files {
        tell(&file.messages);
        outputs.protect(file.dependencies.iter().map(|dependency| dependency.path.clone()));
        outputs.protect(file.included.clone());
        if let Some(destination) = settings.dependencies.destination(file.source, output) {
            let product =
                output.filter(|_| settings.stage.makes_code()).map_or(file.source.product("o"), PathBuf::from);
            outputs.append(&destination, settings.dependencies.rule(file.source, &product, &file.dependencies).into());
        }
    }
    files.into_iter().map(|file| file.product).collect::<Option<_>>().ok_or_else(Error::reported)
}
