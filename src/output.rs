//! Writes the command's results. A file appears whole or not at all, and never in the place of an input.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::input::is_standard_stream;
use crate::{Error, Result};

/// Results wait here until the whole command has succeeded.
#[derive(Default)]
pub struct Outputs {
    files: Vec<File>,
    inputs: Vec<PathBuf>,
}

struct File {
    path: PathBuf,
    bytes: Vec<u8>,
    is_program: bool,
}

impl Outputs {
    /// Notes files that the command has read.
    pub fn protect(&mut self, inputs: impl IntoIterator<Item = PathBuf>) {
        self.inputs.extend(inputs);
    }

    pub fn add(&mut self, path: &Path, bytes: Vec<u8>) {
        self.files.push(File { path: path.into(), bytes, is_program: false });
    }

    pub fn add_program(&mut self, path: &Path, bytes: Vec<u8>) {
        self.files.push(File { path: path.into(), bytes, is_program: true });
    }

    /// Adds to the text that is already meant for the file.
    pub fn append(&mut self, path: &Path, text: Vec<u8>) {
        match self.files.iter_mut().find(|file| file.path == path) {
            Some(file) => file.bytes.extend(text),
            None => self.add(path, text),
        }
    }

    /// Writes the results so far. The inputs stay protected from later ones.
    pub fn write(&mut self) -> Result<()> {
        let results = std::mem::take(&mut self.files);
        let (streams, files): (Vec<_>, Vec<_>) = results.iter().partition(|file| is_stream(&file.path));
        let mut staged: Vec<(NamedTempFile, PathBuf)> = Vec::new();
        for file in files {
            let failure = |cause: &dyn Display| Error::of_file("write", &file.path, cause);
            let place = resolve(&file.path).map_err(|cause| failure(&cause))?;
            if place.exists() && self.inputs.iter().any(|input| input.canonicalize().is_ok_and(|it| it == place)) {
                return Err(failure(&"it is an input"));
            } else if staged.iter().any(|(_, earlier)| *earlier == place) {
                return Err(failure(&"two outputs have this name"));
            }
            staged.push((file.stage(&place).map_err(|cause| failure(&cause))?, place));
        }
        for File { path, bytes, .. } in streams {
            match is_standard_stream(path) {
                true => print(bytes)?,
                false => std::fs::write(path, bytes).map_err(|cause| Error::of_file("write", path, cause))?,
            }
        }
        staged.into_iter().try_for_each(|(temporary, place)| {
            temporary.persist(&place).map(drop).map_err(|cause| Error::of_file("write", &place, cause.error))
        })
    }
}

impl File {
    /// Writes it under a temporary name beside `place`.
    fn stage(&self, place: &Path) -> io::Result<NamedTempFile> {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(if self.is_program { 0o777 } else { 0o666 }));
        let mut temporary = builder.tempfile_in(place.parent().unwrap_or(place))?;
        temporary.as_file_mut().write_all(&self.bytes)?;
        Ok(temporary)
    }
}

/// Standard output, a device or a pipe is written to, not replaced.
fn is_stream(path: &Path) -> bool {
    is_standard_stream(path) || path.metadata().is_ok_and(|metadata| !metadata.is_file())
}

/// The one true name of a file that may not exist yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|cause| {
        let path = Path::new(".").join(path);
        let (folder, name) = path.parent().zip(path.file_name()).ok_or(cause)?;
        Ok(folder.canonicalize()?.join(name))
    })
}

/// Writes to standard output. A reader that stops early, as `head` does, is no failure.
pub fn print(bytes: &[u8]) -> Result<()> {
    let mut out = io::stdout();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format_args!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error. If that fails, there is nowhere to say so.
pub fn tell(text: impl Display) {
    drop(io::stderr().write_all(text.to_string().as_bytes()));
}
