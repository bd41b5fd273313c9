//! The command line. Clap reads it, after `spelling` has rewritten what is peculiar to GCC.

mod features;
mod flags;
mod spelling;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgMatches, CommandFactory, FromArgMatches};

use crate::grammars::GrammarCommand;
use crate::run::RunFlags;
use crate::settings::{Processor, Settings, Stage};
use crate::{Error, Result};
use flags::BuildFlags;

pub enum Request {
    Print(String),
    Build(Box<Settings>),
    Run(Box<Settings>, RunFlags),
    Grammar(GrammarCommand),
}

/// A C compiler for the Motorola 68000
#[derive(clap::Parser)]
#[command(name = "cc68k", version, args_conflicts_with_subcommands = true, args_override_self = true)]
#[command(disable_help_subcommand = true, arg_required_else_help = true)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    build: BuildFlags,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Compile if need be, and run the program in the emulator
    Run {
        #[command(flatten)]
        build: Box<BuildFlags>,
        #[command(flatten)]
        run: RunFlags,
    },
    /// Write a page that shows a C file's source, attributed trees and assembly side by side
    Explain(Box<BuildFlags>),
    /// Work with attribute grammars
    #[command(subcommand)]
    Spec(GrammarCommand),
}

pub fn parse(words: impl Iterator<Item = OsString>) -> Result<Request> {
    let command = CommandLine::command();
    let (words, response_files) = spelling::for_clap(words.collect(), &command)?;
    match command.try_get_matches_from([OsString::from("cc68k")].into_iter().chain(words)) {
        Ok(matches) => request(&matches, response_files),
        Err(error) => {
            let text = spelling::for_people(&error.to_string());
            match text.strip_prefix("error: ") {
                Some(message) => Err(Error::new(message.trim_end())),
                None if error.use_stderr() => Err(Error::worded(text)),
                None => Ok(Request::Print(text)),
            }
        }
    }
}

fn request(matches: &ArgMatches, response_files: Vec<PathBuf>) -> Result<Request> {
    let CommandLine { command, build } = CommandLine::from_arg_matches(matches).map_err(Error::worded)?;
    let matches = matches.subcommand().map_or(matches, |(_, inner)| inner);
    let settings = |build: BuildFlags| build.settings(matches).map(|settings| Settings { response_files, ..settings });
    Ok(match command {
        None => match build.answer() {
            Some(answer) => Request::Print(answer + "\n"),
            None => Request::Build(Box::new(settings(build)?)),
        },
        Some(Command::Run { run, build }) => Request::Run(Box::new(settings(*build)?), run),
        Some(Command::Explain(build)) => {
            let settings = settings(*build)?;
            if settings.processor != Processor::M68k {
                return Err(Error::new("`cc68k explain` shows only the 68000's code"));
            }
            Request::Build(Box::new(Settings { stage: Stage::Explanation, ..settings }))
        }
        Some(Command::Spec(command)) => Request::Grammar(command),
    })
}
