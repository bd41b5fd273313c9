//! Makes a test of each C file under tests/c and tests/errors.
//!
//! - `c/AREA/NAME.c` must exit with 0 at each level. If there is a `NAME.out`, it must print that.
//! - `errors/NAME.c` must get exactly the messages that it marks, with `// error: text` or `// warning: text` on their
//!   lines. A message only has to contain the text, and a line may have several marks.
//!
//! In both, a line `// flags: ...` adds flags or more files, and `$DIR` in it is the test's own folder.

mod support;

use std::path::{Path, PathBuf};
use std::process::Command;

use libtest_mimic::{Arguments, Failed, Trial};
use support::{CC68K, Folder, Ran, checkout};

const LEVELS: [&str; 3] = ["-O0", "-O2", "-Os"];
/// Stops a program that loops.
const MOST_CYCLES: &str = "--max-cycles=4000000000";

fn main() {
    let name = |file: &Path| file.strip_prefix(checkout("tests")).unwrap().with_extension("").display().to_string();
    let mut trials = Vec::new();
    for file in c_files(&checkout("tests/c")) {
        trials.extend(LEVELS.map(|level| {
            let file = file.clone();
            Trial::test(format!("{}{level}", name(&file)), move || runs(&file, level))
        }));
    }
    for file in c_files(&checkout("tests/errors")) {
        trials.push(Trial::test(name(&file), move || gets_its_messages(&file)));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

/// A folder named `parts` holds files that tests name in their flags.
fn c_files(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let within = |path: PathBuf| match path.is_dir() {
        true if !path.ends_with("parts") => c_files(&path),
        _ => Vec::from_iter(path.extension().is_some_and(|extension| extension == "c").then_some(path)),
    };
    paths.into_iter().flat_map(within).collect()
}

fn read(file: &Path) -> std::io::Result<String> {
    Ok(String::from_utf8_lossy(&std::fs::read(file)?).into())
}

fn compile(file: &Path, arguments: &[&str]) -> Result<Ran, Failed> {
    let (text, own_folder) = (read(file)?, file.parent().unwrap().to_string_lossy());
    let flags = text.lines().filter_map(|line| line.strip_prefix("// flags:")).flat_map(str::split_whitespace);
    let flags = flags.map(|flag| flag.replace("$DIR", &own_folder));
    Ok(Folder::with(&[]).run(Command::new(CC68K).args(arguments).arg(file).args(flags)))
}

fn runs(file: &Path, level: &str) -> Result<(), Failed> {
    let Ran { status, out, error } = compile(file, &["run", MOST_CYCLES, level])?;
    if status != Some(0) {
        return Err(format!("exit status {status:?}\n{out}{error}").into());
    }
    let expected = file.with_extension("out");
    if expected.exists() && read(&expected)? != out {
        return Err(format!("the output is not that of {}:\n{out}", expected.display()).into());
    }
    Ok(())
}

#[derive(Debug)]
struct Message<'a> {
    line: usize,
    kind: &'a str,
    text: &'a str,
}

impl<'a> Message<'a> {
    /// From `error: text` or `warning: text`.
    fn new(line: usize, words: &'a str) -> Option<Message<'a>> {
        let (kind, text) = words.trim().split_once(':')?;
        matches!(kind, "error" | "warning").then(|| Message { line, kind, text: text.trim() })
    }

    /// One that is not about a line of the file gets line 0.
    fn printed(words: &'a str, file: &Path) -> Option<Message<'a>> {
        let (place, rest) = words.split_once(": ")?;
        let line = place.strip_prefix(file.to_str()?).and_then(|rest| rest.split(':').nth(1)?.parse().ok());
        Message::new(line.unwrap_or(0), rest).filter(|_| !place.contains('|'))
    }
}

fn gets_its_messages(file: &Path) -> Result<(), Failed> {
    let (source, Ran { status, error, .. }) = (read(file)?, compile(file, &["-c", "-o", "test.o"])?);
    let marks_of = |(text, line)| str::split(text, "//").skip(1).filter_map(move |mark| Message::new(line, mark));
    let mut missing: Vec<_> = source.lines().zip(1..).flat_map(marks_of).collect();
    let wanted_status = Some(missing.iter().any(|mark| mark.kind == "error").into());
    let mut unexpected: Vec<_> = error.lines().filter_map(|line| Message::printed(line, file)).collect();
    unexpected.retain(|message| {
        let is_its =
            |mark: &Message| (mark.line, mark.kind) == (message.line, message.kind) && message.text.contains(mark.text);
        missing.iter().position(is_its).map(|index| missing.remove(index)).is_none()
    });
    if missing.is_empty() && unexpected.is_empty() && status == wanted_status {
        return Ok(());
    }
    let list = |heading, messages: &[Message]| -> String {
        messages.iter().map(|Message { line, kind, text }| format!("{heading} line {line}: {kind}: {text}\n")).collect()
    };
    let details = if status == Some(0) || status == Some(1) { "" } else { &error };
    Err(format!("exit status {status:?}\n{}{}{details}", list("missing", &missing), list("unexpected", &unexpected))
        .into())
}
