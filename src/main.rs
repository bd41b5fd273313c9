//! The `cc68k` command.
//!
//! `arguments` turns the command line into `settings`. `build` takes each `input` as far as they ask, through
//! `translate` and `link`, and `output` writes the results. `run` hands a program to the emulator, and
//! `grammars` a grammar to the generator.

mod arguments;
mod build;
mod dependencies;
mod error;
mod explain;
mod grammars;
mod input;
mod link;
mod listing;
mod output;
mod run;
mod sections;
mod settings;
mod translate;

use std::process::ExitCode;

use arguments::Request;
use error::{Error, Result};

/// The system's allocator and its small pages would take a fifth of a compile's time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The parsers and tree walks recurse as deeply as the input nests, within the front end's limits.
const STACK_BYTES: usize = 256 << 20;
/// More would gain little, and their stacks would not fit under a limit on address space.
const MOST_THREADS: usize = 8;

fn main() -> ExitCode {
    start_threads().and_then(|()| rayon::scope(|_| serve())).unwrap_or_else(|error| {
        output::tell(error);
        ExitCode::FAILURE
    })
}

fn start_threads() -> Result<()> {
    let threads = std::thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
    pool.build_global().map_err(|cause| Error::new(format_args!("cannot start a thread: {cause}")))
}

fn serve() -> Result<ExitCode> {
    match arguments::parse(std::env::args_os().skip(1))? {
        Request::Print(text) => output::print(text.as_bytes())?,
        Request::Build(settings) => build::build(&settings)?,
        Request::Run(settings, flags) => return run::run(&settings, &flags),
        Request::Grammar(command) => return grammars::serve(command),
    }
    Ok(ExitCode::SUCCESS)
}
