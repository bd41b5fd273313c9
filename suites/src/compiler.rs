//! Runs the compiler under limits, and sorts out what became of it.

use std::ffi::OsStr;
use std::fmt::{self, Display};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use anyhow::{Context, Result, ensure};

/// Processor time and not the clock's, so that a busy machine does not look like a hang.
const HANG_SECONDS: u32 = 60;
const MEMORY_KILOBYTES: u32 = 4 << 20;

pub struct Compiler(PathBuf);

/// Why there is no result. Each holds the most telling line of the messages.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// An error message and exit status 1.
    Refused(String),
    /// A panic, a signal, a hang or a lack of memory.
    Crashed(String),
    /// The compiled program did not exit with status 0.
    Failed(String),
}

impl Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Failure::Refused(message) => write!(out, "refused: {message}"),
            Failure::Crashed(message) => write!(out, "the compiler crashed: {message}"),
            Failure::Failed(message) => write!(out, "the program failed: {message}"),
        }
    }
}

/// The outer error is the suite's own, and the inner one the compiler's.
pub type Verdict<T> = Result<Result<T, Failure>>;

impl Compiler {
    pub fn at(path: &Path) -> Result<Compiler> {
        let missing = || format!("there is no compiler at {}; build it or give --compiler", path.display());
        Ok(Compiler(path.canonicalize().with_context(missing)?))
    }

    fn output(&self, folder: &Path, arguments: &[&OsStr]) -> Result<Output> {
        let script = format!("ulimit -t {HANG_SECONDS}; ulimit -v {MEMORY_KILOBYTES}; exec \"$0\" \"$@\"");
        Ok(Command::new("sh").args(["-c", &script]).arg(&self.0).args(arguments).current_dir(folder).output()?)
    }

    /// Runs `cc68k FLAGS FILE` in `folder`.
    pub fn invoke(&self, folder: &Path, flags: &[&str], file: &Path) -> Verdict<()> {
        let arguments: Vec<&OsStr> = flags.iter().map(OsStr::new).chain([file.as_os_str()]).collect();
        let Output { status, stderr, .. } = self.output(folder, &arguments)?;
        let messages = String::from_utf8_lossy(&stderr);
        let from_line_with = |word: &str, count: usize| {
            let lines: Vec<&str> = messages.lines().skip_while(|line| !line.contains(word)).take(count).collect();
            (!lines.is_empty()).then(|| shorten(&lines.join(" ")))
        };
        let panic = from_line_with("panicked at", 2).or_else(|| from_line_with("internal error", 2));
        Ok(match (status.code(), panic, from_line_with("error", 1)) {
            (Some(0), None, _) => Ok(()),
            (Some(1), None, Some(error)) => Err(Failure::Refused(error)),
            (_, Some(panic), _) => Err(Failure::Crashed(panic)),
            _ => Err(Failure::Crashed(format!("{status} {}", shorten(&messages)))),
        })
    }

    /// Runs an executable in the emulator, and returns what it printed.
    pub fn emulate(&self, folder: &Path, executable: &str, max_cycles: u64) -> Verdict<String> {
        let limit = format!("--max-cycles={max_cycles}");
        self.output(folder, &["run", &limit, executable].map(OsStr::new)).map(printed)
    }

    /// Compiles and links `source`, runs it, and returns what it printed.
    pub fn compile_and_run(&self, flags: &[&str], source: &Path, max_cycles: u64) -> Verdict<String> {
        let folder = tempfile::tempdir()?;
        match self.invoke(folder.path(), &[flags, &["-w", "-o", "program"]].concat(), source)? {
            Ok(()) if flags.contains(&"-m68020") => in_qemu(folder.path(), "qemu-m68k -cpu m68020"),
            Ok(()) => self.emulate(folder.path(), "program", max_cycles),
            Err(failure) => Ok(Err(failure)),
        }
    }
}

fn printed(Output { status, stdout, stderr }: Output) -> Result<String, Failure> {
    match status.success() {
        true => Ok(String::from_utf8_lossy(&stdout).into_owned()),
        false => Err(Failure::Failed(format!("{status} {}", shorten(&String::from_utf8_lossy(&stderr))))),
    }
}

/// Runs the program in `folder` on a processor that m68k-sim lacks.
fn in_qemu(folder: &Path, qemu: &str) -> Verdict<String> {
    let script = format!("ulimit -t {HANG_SECONDS}; ulimit -c 0; exec {qemu} program");
    Ok(printed(Command::new("sh").args(["-c", &script]).current_dir(folder).output()?))
}

fn shorten(text: &str) -> String {
    text.trim().replace('\n', " ").chars().take(300).collect()
}

/// Runs m68k-elf-gcc in `folder`.
pub fn peer(folder: &Path, arguments: &[&str]) -> Result<()> {
    let mut command = Command::new(crate::project_root().join("tools/peer-cc"));
    tool(command.args(["-m68000", "-w"]).args(arguments).current_dir(folder), "tools/build-peer-gcc").map(drop)
}

/// Runs an outside program that has to succeed, and returns what it printed.
pub fn tool(command: &mut Command, provider: &str) -> Result<Vec<u8>> {
    let name = command.get_program().to_string_lossy().into_owned();
    let output = command.output().with_context(|| format!("cannot run {name}, which comes from {provider}"))?;
    ensure!(output.status.success(), "{name} (from {provider}) failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(output.stdout)
}
