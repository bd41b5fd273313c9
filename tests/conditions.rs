//! Every context condition in the grammar of C fails in some file under tests/errors.

mod support;

use std::path::PathBuf;
use std::process::Command;

use support::{CC68K, Folder, checkout};

/// The text of each file in a folder of the repository that has the extension.
fn files(folder: &str, extension: &str) -> Vec<(PathBuf, String)> {
    let paths = checkout(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let chosen = paths.filter(|path| path.extension().is_some_and(|it| it == extension));
    chosen.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

/// The quoted text that follows each `else` or `report`, after the name of the warning if there is one.
fn messages(grammar: &str) -> Vec<&str> {
    let pieces: Vec<&str> = grammar.split('"').collect();
    let message_after = |index: usize| match pieces[index].split_whitespace().next_back()? {
        "else" | "report" => pieces.get(index + 1),
        "warning" => pieces.get(index + 3),
        _ => None,
    };
    (0..pieces.len()).step_by(2).filter_map(message_after).copied().collect()
}

/// Whether `line` has the fixed parts of `message`, in order.
fn is_instance(line: &str, message: &str) -> bool {
    let mut fixed_parts = message.split(['{', '}']).step_by(2);
    fixed_parts.try_fold(line, |rest, part| Some(rest.split_once(part)?.1)).is_some()
}

#[test]
fn each_condition_has_a_test() {
    let mut printed = String::new();
    for (path, text) in files("tests/errors", "c") {
        let flags = text.lines().filter_map(|line| line.strip_prefix("// flags:")).flat_map(str::split_whitespace);
        printed += &Folder::with(&[]).run(Command::new(CC68K).arg("-fsyntax-only").arg(path).args(flags)).error;
    }
    // A quoted source line holds the test's own mark.
    let reports: Vec<_> = printed.lines().filter(|line| !line.contains(" | ")).collect();

    let grammars = [files("spec/c", "ag"), files("spec/c/gnu", "ag")].concat();
    let all: Vec<_> = grammars.iter().flat_map(|(_, text)| messages(text)).collect();
    let untested: Vec<_> =
        all.iter().filter(|message| !reports.iter().any(|line| is_instance(line, message))).collect();
    assert!(!all.is_empty() && untested.is_empty(), "no file in tests/errors gets these: {untested:#?}");
}
