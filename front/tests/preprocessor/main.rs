//! The preprocessor, through the crate's interface.

mod conditions;
mod diagnostics;
mod encodings;
mod files;
mod macros;
mod text;

use std::fs;

use cc68k_front::{Dependency, Diagnostics, Options, TextFormat, Token, preprocess, preprocess_to_text};
use cc68k_middle::Target;
use tempfile::TempDir;

/// The 68000, with a macro whose name is not reserved.
fn target() -> Target {
    Target { macros: &[("__mc68000__", "1"), ("mc68000", "1")], ..cc68k_back::target(false) }
}

/// A folder of files, and the options to preprocess `main.c` in it with.
struct Project {
    folder: TempDir,
    options: Options,
}

struct Outcome {
    /// Without the final `End`.
    tokens: Vec<Token>,
    /// With the folder left out of file names.
    messages: String,
    dependencies: Vec<Dependency>,
}

impl Project {
    fn new(files: &[(&str, &str)]) -> Project {
        let project = Project { folder: TempDir::new().unwrap(), options: Options::default() };
        for (name, contents) in files {
            let path = project.folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, contents).unwrap();
        }
        project
    }

    fn with(mut self, change: impl FnOnce(&mut Options, &std::path::Path)) -> Project {
        change(&mut self.options, self.folder.path());
        self
    }

    fn without_folder(&self, text: &str) -> String {
        text.replace(&format!("{}/", self.folder.path().display()), "")
    }

    fn run(&self, source: impl AsRef<[u8]>) -> Outcome {
        let (path, diagnostics) = (self.folder.path().join("main.c"), Diagnostics::new(&self.options.warnings));
        let mut result = preprocess(&path, source.as_ref(), &self.options, &target(), &diagnostics);
        result.output.pop();
        let messages = self.without_folder(&diagnostics.report(&result.sources).text);
        Outcome { tokens: result.output, messages, dependencies: result.dependencies }
    }

    /// The tokens with a space between them. There must be no messages.
    #[track_caller]
    fn words(&self, source: impl AsRef<[u8]>) -> String {
        let Outcome { tokens, messages, .. } = self.run(source);
        assert_eq!(messages, "");
        self.without_folder(&tokens.iter().map(|token| token.text.as_str()).collect::<Vec<_>>().join(" "))
    }

    #[track_caller]
    fn text(&self, source: &str, format: TextFormat) -> String {
        let (path, diagnostics) = (self.folder.path().join("main.c"), Diagnostics::new(&self.options.warnings));
        let result = preprocess_to_text(&path, source.as_bytes(), &self.options, &target(), &diagnostics, format);
        assert_eq!(diagnostics.report(&result.sources).text, "");
        self.without_folder(&String::from_utf8(result.output).unwrap())
    }
}

fn alone() -> Project {
    Project::new(&[])
}

fn in_standard(name: &str) -> Project {
    alone().with(|options, _| assert!(options.set_standard(name)))
}

/// Each source must give the same tokens as its result, which uses no macros.
#[track_caller]
fn expand(cases: &[(&str, &str)]) {
    let project = alone();
    for (source, result) in cases {
        assert_eq!(project.words(source), project.words(result), "{source}");
    }
}

/// Each source must give one message, which holds the text beside it.
#[track_caller]
fn complain(cases: &[(&str, &str)]) {
    let project = alone();
    for (source, wanted) in cases {
        let messages = project.run(source).messages;
        let count = messages.matches(": error: ").count() + messages.matches(": warning: ").count();
        assert!(
            count == 1 && messages.contains(wanted),
            "{source:.200}\nshould give `{wanted}`, but gives\n{messages}"
        );
    }
}
