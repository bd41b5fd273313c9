//! `cc68k run`.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use m68k_sim::{Cause, Debugger, Outcome, Streams};

use crate::input::{self, Binary, BinaryName, Input};
use crate::output::{Outputs, tell};
use crate::settings::{Settings, Stage};
use crate::{Error, Result, build};

/// The status that `timeout` gives.
const OUT_OF_CYCLES: u8 = 124;
const FAULT: u8 = 125;

#[derive(clap::Args)]
#[command(next_help_heading = "Running")]
pub struct RunFlags {
    /// End standard error with the line `cycles N`
    #[arg(long)]
    cycles: bool,
    /// Stop the program after N cycles
    #[arg(long, value_name = "N")]
    max_cycles: Option<u64>,
    /// Print the cycles by function, and with -g by source line
    #[arg(long)]
    profile: bool,
    /// Draw the cycles by call stack, as SVG
    #[arg(long, value_name = "FILE")]
    flame_graph: Option<PathBuf>,
    /// Let the program reach PATH, as well as the working folder
    #[arg(long, value_name = "PATH")]
    allow: Vec<PathBuf>,
    /// Wait for gdb on this port of the loopback address
    #[arg(long, value_name = "PORT", conflicts_with_all = ["profile", "flame_graph"])]
    gdb: Option<u16>,
    /// The program's arguments
    #[arg(last = true, value_name = "ARGUMENT")]
    arguments: Vec<OsString>,
}

pub fn run(settings: &Settings, flags: &RunFlags) -> Result<ExitCode> {
    let mut outputs = Outputs::default();
    let (name, program) = program(settings, &mut outputs)?;
    let options = m68k_sim::Options {
        arguments: [name.into()].into_iter().chain(flags.arguments.iter().cloned()).collect(),
        max_cycles: flags.max_cycles,
        allowed_paths: flags.allow.clone(),
        profile: flags.profile || flags.flame_graph.is_some(),
        ..Default::default()
    };
    let (mut input, mut output, mut error) = (io::stdin(), io::stdout(), io::stderr());
    let terminals = [input.is_terminal(), output.is_terminal(), error.is_terminal()];
    let streams = Streams { input: &mut input, output: &mut output, error: &mut error, terminals };
    let outcome = match flags.gdb {
        Some(port) => listen(port)?.run(&program, &options, streams).map_err(|cause| cause.to_string()),
        None => m68k_sim::run(&program, &options, streams).map_err(|cause| cause.to_string()),
    };
    drop(output.flush());
    report(outcome.map_err(|cause| Error::of_file("run", name, cause))?, flags, &mut outputs)
}

/// The program's name and bytes.
fn program<'s>(settings: &'s Settings, outputs: &mut Outputs) -> Result<(&'s Path, Vec<u8>)> {
    if settings.stage != Stage::Program {
        return Err(Error::new("`run` needs a whole program, but a flag stops before linking"));
    } else if settings.is_68020 {
        return Err(Error::new("`run` emulates only the 68000; try `qemu-m68k -cpu m68020`"));
    } else if !settings.link.is_for_simulator() {
        return Err(Error::new("`run` emulates only `--machine=sim`"));
    }
    if let [Input::Binary(Binary { name: BinaryName::File(path), .. })] = &settings.inputs[..] {
        let bytes = input::read(path)?;
        if is_executable(&bytes) {
            outputs.protect(settings.files());
            return Ok((path, bytes));
        }
    }
    let program = build::program(settings, outputs)?;
    if let Some(path) = &settings.output {
        outputs.add_program(path, program.clone());
    }
    outputs.write()?;
    Ok((settings.output.as_deref().unwrap_or(Path::new(build::DEFAULT_PROGRAM)), program))
}

fn is_executable(bytes: &[u8]) -> bool {
    const TYPE: std::ops::Range<usize> = 16..18;
    const EXECUTABLE: &[u8] = &[0, 2];
    bytes.starts_with(b"\x7fELF") && bytes.get(TYPE) == Some(EXECUTABLE)
}

fn listen(port: u16) -> Result<Debugger> {
    let failure = |cause| Error::new(format_args!("cannot listen on port {port}: {cause}"));
    let debugger = Debugger::listen(port).map_err(failure)?;
    tell(format_args!("cc68k: waiting for gdb on {}\n", debugger.address().map_err(failure)?));
    Ok(debugger)
}

fn report(outcome: Outcome, flags: &RunFlags, outputs: &mut Outputs) -> Result<ExitCode> {
    let status = outcome.status.unwrap_or_else(|fault| {
        let status = if fault.cause == Cause::CycleLimit { OUT_OF_CYCLES } else { FAULT };
        tell(Error::new(fault));
        status
    });
    if let Some(profile) = outcome.profile.as_ref().filter(|_| flags.profile) {
        tell(profile);
    }
    if let Some((profile, path)) = outcome.profile.zip(flags.flame_graph.as_ref()) {
        let mut picture = Vec::new();
        profile.write_flame_graph(&mut picture).map_err(|cause| Error::of_file("write", path, cause))?;
        outputs.add(path, picture);
        outputs.write()?;
    }
    if flags.cycles {
        tell(format_args!("cycles {}\n", outcome.cycles));
    }
    Ok(status.into())
}
