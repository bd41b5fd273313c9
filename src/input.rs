//! The files and libraries that a command names.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::{Error, Result};

/// This bounds what a device or a pipe can feed in.
const MOST_BYTES: u64 = 512 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Language {
    #[value(alias = "c-header")]
    C,
    /// C that is already preprocessed.
    CppOutput,
    Assembler,
    AssemblerWithCpp,
    /// Go by the file's extension.
    None,
}

#[derive(Clone, Debug)]
pub struct Source {
    pub path: PathBuf,
    pub language: Language,
}

#[derive(Clone, Debug)]
pub enum Input {
    Source(Source),
    Binary(Binary),
}

/// An object or an archive.
#[derive(Clone, Debug)]
pub struct Binary {
    pub name: BinaryName,
    /// `--whole-archive`: every member is linked.
    pub is_whole: bool,
}

#[derive(Clone, Debug)]
pub enum BinaryName {
    File(PathBuf),
    /// What follows `-l`.
    Library(String),
}

impl Language {
    /// `None` for a file that is the linker's.
    pub fn of(path: &Path) -> Result<Option<Language>> {
        Ok(Some(match path.extension().and_then(|extension| extension.to_str()).unwrap_or_default() {
            // TOS and DOS spell every name in capitals.
            "c" | "C" | "h" | "H" => Language::C,
            "i" => Language::CppOutput,
            "s" => Language::Assembler,
            "S" | "sx" => Language::AssemblerWithCpp,
            "cc" | "cpp" | "cxx" => return Err(Error::of_file("compile", path, "C++ is not supported")),
            _ if is_standard_stream(path) => Language::C,
            _ => return Ok(None),
        }))
    }

    pub fn is_c(self) -> bool {
        matches!(self, Language::C | Language::CppOutput)
    }
}

impl Source {
    /// The name of what it becomes, in the working directory.
    pub fn product(&self, extension: &str) -> PathBuf {
        Path::new(self.path.file_name().unwrap_or_default()).with_extension(extension)
    }
}

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let outcome = match is_standard_stream(path) {
        true => std::io::stdin().take(MOST_BYTES).read_to_end(&mut bytes),
        false => std::fs::File::open(path).and_then(|file| file.take(MOST_BYTES).read_to_end(&mut bytes)),
    };
    match outcome {
        Ok(length) if (length as u64) < MOST_BYTES => Ok(bytes),
        Ok(_) => Err(Error::of_file("read", path, format_args!("it is larger than {} MB", MOST_BYTES >> 20))),
        Err(cause) => Err(Error::of_file("read", path, cause)),
    }
}
