//! Rewrites GCC's ways of spelling flags into clap's: response files, long flags with one dash, and the lists that
//! GCC passes on to its other programs.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Arg, Command};

use crate::{Error, Result, input};

const MOST_RESPONSE_FILES: usize = 1000;

/// Long flags that GCC or GNU ld writes with one dash. The value of one that has any may be joined to it.
#[rustfmt::skip]
const ONE_DASH: &[&str] = &[
    "MD", "MF", "MG", "MM", "MMD", "MP", "MQ", "MT", "Map", "dM", "dumpmachine", "dumpversion", "idirafter",
    "include", "iquote", "isystem", "nostdinc", "nostdlib", "print-libgcc-file-name", "std",
];

/// The program that GCC would hand a word to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Tool {
    Compiler,
    Preprocessor,
    Assembler,
    Linker,
}

const LISTS: [(&str, &str, Tool); 3] = [
    ("-Wp,", "-Xpreprocessor", Tool::Preprocessor),
    ("-Wa,", "-Xassembler", Tool::Assembler),
    ("-Wl,", "-Xlinker", Tool::Linker),
];

/// Other spellings. A final `*` stands for any text, and a final space for the next word. Flags that ask for what
/// cc68k does anyway, or that change nothing in the program, become no words at all.
const SYNONYMS: &[(Tool, &[&str], &[&str])] = &[
    (Tool::Compiler, &["-O", "-Og"], &["-O1"]),
    (Tool::Compiler, &["-Ofast"], &["-O3"]),
    (Tool::Compiler, &["-Oz"], &["-Os"]),
    (Tool::Compiler, &["-W"], &["-Wextra"]),
    (Tool::Compiler, &["-g"], &["-g2"]),
    (Tool::Compiler, &["-ansi"], &["--std=c89"]),
    (Tool::Compiler, &["-pedantic"], &["-Wpedantic"]),
    (Tool::Compiler, &["-pedantic-errors"], &["-Werror=pedantic"]),
    (Tool::Compiler, &["-nodefaultlibs", "-nolibc"], &["--nostdlib"]),
    (Tool::Compiler, &["-nostartfiles", "-no-pie", "-pipe", "-static", "-static-libgcc", "-n", "-N"], &[]),
    (Tool::Compiler, &["-B ", "-B*", "--param ", "--param=*", "-z "], &[]),
    (Tool::Preprocessor, &["-MD"], &["--MD", "--MF"]),
    (Tool::Preprocessor, &["-MMD"], &["--MMD", "--MF"]),
    (Tool::Assembler, &["--register-prefix-optional", "--noexecstack", "-m68000", "-mcpu=68000", "-W", "-S"], &[]),
    (Tool::Assembler, &["--defsym"], &["--assembler-symbol"]),
    (Tool::Linker, &["--start-group", "--end-group", "-(", "-)", "-static", "-Bstatic", "--as-needed"], &[]),
    (Tool::Linker, &["--warn-*", "--no-warn-*", "--fatal-warnings", "--no-undefined", "--build-id=none"], &[]),
    (Tool::Linker, &["-z ", "-z*", "-O*", "-n", "-N", "--nmagic", "--omagic", "--relax", "--cref"], &[]),
    (Tool::Linker, &["-S", "--strip-debug", "-x", "-X", "--sort-common", "-v"], &[]),
];

/// Gives the words, and the response files that they came from.
pub fn for_clap(words: Vec<OsString>, command: &Command) -> Result<(Vec<OsString>, Vec<PathBuf>)> {
    if words.first().is_some_and(|word| word == "spec") {
        return Ok((words, Vec::new()));
    }
    // `run` has every flag.
    let flags = command.get_subcommands().flat_map(Command::get_arguments).collect();
    let pending = words.into_iter().map(|word| (word, Tool::Compiler)).collect();
    let mut rewriter = Rewriter { flags, pending, done: Vec::new(), response_files: Vec::new() };
    while let Some((word, tool)) = rewriter.pending.pop_front() {
        match word.to_str() {
            Some("--") => {
                rewriter.done.push(word);
                rewriter.done.extend(rewriter.pending.drain(..).map(|(word, _)| word));
            }
            Some(text) if text.starts_with('@') => rewriter.read_response_file(Path::new(&text[1..]), tool)?,
            Some(text) if text.starts_with('-') && text != "-" => rewriter.flag(text, tool)?,
            _ => rewriter.done.push(word),
        }
    }
    Ok((rewriter.done, rewriter.response_files))
}

/// Gives the flags in clap's help and messages the spelling that people use.
pub fn for_people(text: &str) -> String {
    let respell = |word: &str| match word.split_once("--") {
        Some((before, name)) if ONE_DASH.contains(&name.trim_end()) => format!("{before} -{name}"),
        _ => word.into(),
    };
    text.split_inclusive(' ').map(respell).collect::<String>().replace(" -std <", " -std=<").replace("' -", "'-")
}

struct Rewriter<'c> {
    flags: Vec<&'c Arg>,
    pending: VecDeque<(OsString, Tool)>,
    done: Vec<OsString>,
    response_files: Vec<PathBuf>,
}

impl<'c> Rewriter<'c> {
    fn insert(&mut self, words: impl DoubleEndedIterator<Item = impl Into<OsString>>, tool: Tool) {
        words.rev().for_each(|word| self.pending.push_front((word.into(), tool)));
    }

    fn read_response_file(&mut self, path: &Path, tool: Tool) -> Result<()> {
        self.response_files.push(path.into());
        if self.response_files.len() > MOST_RESPONSE_FILES {
            return Err(Error::of_file("read", path, "response files nest without end"));
        }
        let words = shlex::split(&String::from_utf8_lossy(&input::read(path)?).replace('\r', ""));
        self.insert(words.ok_or_else(|| Error::of_file("read", path, "a quote is not closed"))?.into_iter(), tool);
        Ok(())
    }

    fn flag(&mut self, word: &str, tool: Tool) -> Result<()> {
        for (prefix, single, receiver) in LISTS {
            if let Some(list) = word.strip_prefix(prefix) {
                self.insert(list.split(',').filter(|word| !word.is_empty()), receiver);
                return Ok(());
            } else if word == single {
                let (next, _) =
                    self.pending.front().ok_or_else(|| Error::new(format_args!("`{word}` needs a value")))?;
                self.pending[0] = (next.clone(), receiver);
                return Ok(());
            }
        }
        if let Some(replacement) = self.synonym(word, tool) {
            self.insert(replacement.iter(), Tool::Compiler);
            return Ok(());
        }
        let word = respell(word);
        let flag = self.find(&word).filter(|flag| flag.serves(tool));
        if flag.is_none() && (tool != Tool::Compiler || !word.starts_with("--") && !matches!(&*word, "-h" | "-V")) {
            let whose = ["", "preprocessor's ", "assembler's ", "linker's "][tool as usize];
            return Err(Error::new(format_args!("the {whose}flag `{word}` is not supported")));
        }
        let lacks_value = flag.is_some_and(|flag| flag.takes_value()) && (word.len() == 2 || is_bare_long_flag(&word));
        self.done.push(word.into());
        if lacks_value {
            self.take_value();
        }
        Ok(())
    }

    /// The value may itself come in a list, as in `-Wl,-T -Wl,board.ld`.
    fn take_value(&mut self) {
        match self.pending.pop_front() {
            Some((word, _)) if word == "-Xlinker" => self.take_value(),
            Some((word, _)) => match word.to_str().and_then(|word| word.strip_prefix("-Wl,")) {
                Some(list) => {
                    self.insert(list.split(','), Tool::Linker);
                    self.take_value();
                }
                None => self.done.push(word),
            },
            None => {}
        }
    }

    fn synonym(&mut self, word: &str, tool: Tool) -> Option<&'static [&'static str]> {
        let spells =
            |pattern: &&&str| pattern.strip_suffix('*').map_or(pattern.trim_end() == word, |it| word.starts_with(it));
        let mut entries = SYNONYMS.iter().filter(|(owner, ..)| *owner == tool);
        let (pattern, replacement) =
            entries.find_map(|(_, patterns, words)| Some((patterns.iter().find(spells)?, words)))?;
        if pattern.ends_with(' ') {
            let kept = self.done.len();
            self.take_value();
            self.done.truncate(kept);
        }
        Some(replacement)
    }

    /// Short flags are never bundled: `-shared` is not `-s -h -a ...`.
    fn find(&self, word: &str) -> Option<&'c Arg> {
        let is_spelled = |flag: &&Arg| match word.strip_prefix("--") {
            Some(long) => {
                let name = long.split('=').next();
                flag.get_long() == name
                    || flag.get_all_aliases().unwrap_or_default().into_iter().any(|it| Some(it) == name)
            }
            None => flag.get_short() == word.chars().nth(1) && (word.len() == 2 || flag.takes_value()),
        };
        self.flags.iter().copied().find(is_spelled)
    }
}

fn is_bare_long_flag(word: &str) -> bool {
    word.starts_with("--") && !word.contains('=')
}

fn respell(word: &str) -> String {
    let name = &word[1..];
    if let Some((section @ ("Ttext" | "Tdata" | "Tbss"), address)) = name.split_once('=') {
        return format!("--section-start=.{}={address}", &section[1..]);
    }
    match ONE_DASH.iter().rev().find_map(|flag| Some((flag, name.strip_prefix(flag)?))) {
        Some((flag, "")) => format!("--{flag}"),
        Some((flag, value)) => format!("--{flag}={}", value.strip_prefix('=').unwrap_or(value)),
        None => word.into(),
    }
}

trait Flag {
    fn takes_value(&self) -> bool;
    /// Whether it means here what it means to the tool.
    fn serves(&self, tool: Tool) -> bool;
}

impl Flag for Arg {
    fn takes_value(&self) -> bool {
        self.get_action().takes_values()
            && self.get_num_args().is_none_or(|count| count.takes_values() && count.min_values() > 0)
    }

    fn serves(&self, tool: Tool) -> bool {
        match (tool, self.get_help_heading()) {
            (Tool::Compiler, _) | (Tool::Linker, Some("Linking")) | (Tool::Assembler, Some("Assembling")) => true,
            (Tool::Preprocessor, heading) => matches!(heading, Some("Preprocessing" | "Dependencies")),
            (tool, _) => tool == Tool::Assembler && self.get_short() == Some('I'),
        }
    }
}
