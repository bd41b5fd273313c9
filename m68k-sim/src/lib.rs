//! A 68000 that runs one static ELF program and counts its cycles exactly.
//!
//! The program starts in supervisor mode, with `argc` and `argv` at the stack pointer as on Linux, and calls the host
//! with `trap #0`. Any other exception ends the run with a [`Fault`].
//!
//! ```no_run
//! let elf = std::fs::read("hello.elf")?;
//! let mut output = Vec::new();
//! let streams = m68k_sim::Streams {
//!     input: &mut std::io::empty(),
//!     output: &mut output,
//!     error: &mut std::io::stderr(),
//!     terminals: [false; 3],
//! };
//! let outcome = m68k_sim::run(&elf, &m68k_sim::Options::default(), streams)?;
//! assert_eq!(outcome.status, Ok(0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod calls;
mod corrections;
mod cpu;
mod debugger;
mod fault;
mod files;
mod host;
mod loader;
mod memory;
#[cfg(test)]
mod opcode_trials;
mod profile;
#[cfg(feature = "second-opinion")]
mod second_opinion;
mod symbols;

use std::ffi::OsString;
use std::io::{Read, Write};
use std::path::PathBuf;

use cpu::{Cpu, Observer};
pub use debugger::Debugger;
pub use fault::{Cause, Fault};
use host::Host;
pub use loader::LoadError;
pub use profile::Profile;
use profile::Profiler;
#[cfg(feature = "second-opinion")]
pub use second_opinion::run_on_m68k_crate;
pub use symbols::Frame;
use symbols::Symbols;

/// How to run a program.
#[derive(Clone, Debug)]
pub struct Options {
    /// `argv`, from the program's name on.
    pub arguments: Vec<OsString>,
    /// Stops a run that has used this many cycles.
    pub max_cycles: Option<u64>,
    /// Where relative paths start. The program can reach the files under it.
    pub working_folder: PathBuf,
    /// More files and folders that the program can reach.
    pub allowed_paths: Vec<PathBuf>,
    /// The date at the start, in seconds since 1970, in place of the host's. From there it advances with the cycles.
    pub start_time: Option<u32>,
    /// Whether to gather [`Outcome::profile`].
    pub profile: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            arguments: vec!["a.out".into()],
            max_cycles: None,
            working_folder: ".".into(),
            allowed_paths: Vec::new(),
            start_time: None,
            profile: false,
        }
    }
}

/// The program's file descriptors 0, 1 and 2.
pub struct Streams<'a> {
    pub input: &'a mut dyn Read,
    pub output: &'a mut dyn Write,
    pub error: &'a mut dyn Write,
    /// What `isatty` answers for each.
    pub terminals: [bool; 3],
}

/// How a run ended.
#[derive(Debug)]
pub struct Outcome {
    /// The exit status, or what stopped the program.
    pub status: Result<u8, Fault>,
    /// Clock cycles with no wait states. A system call costs only its `trap`.
    pub cycles: u64,
    pub profile: Option<Profile>,
}

/// Runs the executable `elf` to its end.
pub fn run(elf: &[u8], options: &Options, streams: Streams) -> Result<Outcome, LoadError> {
    let mut machine = Machine::load(elf, options, streams)?;
    if !options.profile {
        let status = machine.run_to_exit(&mut ());
        return Ok(machine.outcome(status));
    }
    let mut profiler = Profiler::new(Symbols::read(elf));
    let status = machine.run_to_exit(&mut profiler);
    Ok(Outcome { profile: Some(profiler.finish()), ..machine.outcome(status) })
}

struct Machine<'elf, 'streams> {
    elf: &'elf [u8],
    cpu: Cpu,
    host: Host<'streams>,
}

impl<'elf, 'streams> Machine<'elf, 'streams> {
    fn load(elf: &'elf [u8], options: &Options, streams: Streams<'streams>) -> Result<Self, LoadError> {
        let mut cpu = loader::load(elf, &options.arguments)?;
        cpu.cycle_limit = options.max_cycles.unwrap_or(u64::MAX);
        Ok(Machine { elf, cpu, host: Host::new(options, streams) })
    }

    fn run_to_exit(&mut self, observer: &mut impl Observer) -> Result<u8, Cause> {
        loop {
            self.cpu.run_to_system_call(observer)?;
            if let Some(status) = self.host.system_call(&mut self.cpu) {
                return Ok(status);
            }
        }
    }

    fn outcome(&self, status: Result<u8, Cause>) -> Outcome {
        let status = status.map_err(|cause| Fault::new(cause, &self.cpu, &Symbols::read(self.elf)));
        Outcome { status, cycles: self.cpu.cycles, profile: None }
    }
}
