//! Runs the command, and outside programs, in a temporary folder.

// Each test binary uses a part of this.
#![allow(dead_code)]

use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

pub const CC68K: &str = env!("CARGO_BIN_EXE_cc68k");

/// A path in the repository.
pub fn checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub struct Folder(tempfile::TempDir);

/// How a command ended.
#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub out: String,
    pub error: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    /// With a copy of the files in one of the repository's folders.
    pub fn copy_of(source: &str) -> Folder {
        let folder = Folder::with(&[]);
        for file in checkout(source).read_dir().unwrap().map(|entry| entry.unwrap()) {
            if file.path().is_file() {
                std::fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
            }
        }
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path().join(name)).unwrap()
    }

    #[track_caller]
    pub fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.read(name)).into()
    }

    /// The names of its files, sorted, with blanks between them.
    pub fn listing(&self) -> String {
        let mut names: Vec<_> =
            self.path().read_dir().unwrap().map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names.join(" ")
    }

    /// Splits `arguments` as a shell would.
    pub fn cc68k(&self, arguments: &str) -> Ran {
        self.run(Command::new(CC68K).args(shlex::split(arguments).unwrap()))
    }

    /// `cc68k` and the scripts in tools/ are on the shell's path.
    pub fn shell(&self, line: &str) -> Ran {
        let ours = [Path::new(CC68K).parent().unwrap().into(), checkout("tools")];
        let path =
            ours.into_iter().chain(std::env::split_paths(&std::env::var_os("PATH").unwrap()).collect::<Vec<_>>());
        self.run(Command::new("sh").args(["-ec", line]).env("PATH", std::env::join_paths(path).unwrap()))
    }

    pub fn run(&self, command: &mut Command) -> Ran {
        let Output { status, stdout, stderr } = command.current_dir(self.path()).stdin(Stdio::null()).output().unwrap();
        let [out, error] = [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into());
        Ran { status: status.code(), out, error }
    }
}

impl Ran {
    /// Gives its output.
    #[track_caller]
    pub fn succeeds(self) -> String {
        self.exits_with(0)
    }

    #[track_caller]
    pub fn exits_with(self, status: i32) -> String {
        assert_eq!(self.status, Some(status), "{}{}", self.out, self.error);
        self.out
    }

    #[track_caller]
    pub fn fails_with(self, message: &str) {
        assert!(self.status == Some(1) && self.error.contains(message), "expected `{message}`, got {self:?}");
    }
}
