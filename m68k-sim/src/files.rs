//! A program's file descriptors, and the fence that keeps its paths inside the folders it was given.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::{Options, Streams};

/// One of Linux's error numbers.
#[derive(Clone, Copy, PartialEq)]
pub struct Errno(pub u8);

impl Errno {
    pub const IO: Errno = Errno(5);
    pub const BAD_DESCRIPTOR: Errno = Errno(9);
    pub const DENIED: Errno = Errno(13);
    pub const BAD_ADDRESS: Errno = Errno(14);
    pub const INVALID: Errno = Errno(22);
    pub const TOO_MANY_FILES: Errno = Errno(24);
    pub const NOT_A_TERMINAL: Errno = Errno(25);
    pub const NOT_SEEKABLE: Errno = Errno(29);
    pub const BROKEN_PIPE: Errno = Errno(32);
    pub const NO_SUCH_CALL: Errno = Errno(38);
    pub const OVERFLOW: Errno = Errno(75);
}

impl From<io::Error> for Errno {
    fn from(error: io::Error) -> Errno {
        match error.kind() {
            ErrorKind::NotFound => Errno(2),
            ErrorKind::PermissionDenied => Errno::DENIED,
            ErrorKind::AlreadyExists => Errno(17),
            ErrorKind::CrossesDevices => Errno(18),
            ErrorKind::NotADirectory => Errno(20),
            ErrorKind::IsADirectory => Errno(21),
            ErrorKind::InvalidInput => Errno::INVALID,
            ErrorKind::StorageFull => Errno(28),
            ErrorKind::NotSeekable => Errno::NOT_SEEKABLE,
            ErrorKind::ReadOnlyFilesystem => Errno(30),
            ErrorKind::BrokenPipe => Errno::BROKEN_PIPE,
            ErrorKind::InvalidFilename => Errno(36),
            ErrorKind::DirectoryNotEmpty => Errno(39),
            _ => Errno::IO,
        }
    }
}

const MAX_DESCRIPTORS: usize = 256;

const O_ACCMODE: u32 = 3;
const O_RDONLY: u32 = 0;
const O_WRONLY: u32 = 1;
const O_CREAT: u32 = 0o100;
const O_EXCL: u32 = 0o200;
const O_TRUNC: u32 = 0o1000;
const O_APPEND: u32 = 0o2000;

enum Descriptor<'a> {
    Input { stream: &'a mut dyn Read, terminal: bool },
    Output { stream: &'a mut dyn Write, terminal: bool },
    File { file: File, readable: bool, writable: bool },
}

pub struct Files<'a> {
    descriptors: Vec<Option<Descriptor<'a>>>,
    working_folder: PathBuf,
    /// What the program can reach, with links and `..` resolved.
    roots: Vec<PathBuf>,
}

impl<'a> Files<'a> {
    pub fn new(options: &Options, streams: Streams<'a>) -> Self {
        let descriptors = vec![
            Some(Descriptor::Input { stream: streams.input, terminal: streams.terminals[0] }),
            Some(Descriptor::Output { stream: streams.output, terminal: streams.terminals[1] }),
            Some(Descriptor::Output { stream: streams.error, terminal: streams.terminals[2] }),
        ];
        let roots = options.allowed_paths.iter().chain([&options.working_folder]);
        let roots = roots.filter_map(|root| root.canonicalize().ok()).collect();
        Files { descriptors, working_folder: options.working_folder.clone(), roots }
    }

    fn descriptor(&mut self, number: u32) -> Result<&mut Descriptor<'a>, Errno> {
        self.descriptors.get_mut(number as usize).and_then(Option::as_mut).ok_or(Errno::BAD_DESCRIPTOR)
    }

    fn fenced(&self, resolved: PathBuf) -> Result<PathBuf, Errno> {
        if self.roots.iter().any(|root| resolved.starts_with(root)) { Ok(resolved) } else { Err(Errno::DENIED) }
    }

    /// The directory entry that `path` names. It need not exist, and may be a link.
    fn entry(&self, path: &Path) -> Result<PathBuf, Errno> {
        let path = self.working_folder.join(path);
        let (folder, name) = path.parent().zip(path.file_name()).ok_or(Errno::DENIED)?;
        let folder = self.fenced(folder.canonicalize()?)?;
        Ok(folder.join(name))
    }

    /// The file that `path` leads to, or where a new one would go.
    fn target(&self, path: &Path) -> Result<PathBuf, Errno> {
        if path.as_os_str().is_empty() {
            return Err(io::Error::from(ErrorKind::NotFound).into());
        }
        if let Ok(resolved) = self.working_folder.join(path).canonicalize() {
            return self.fenced(resolved);
        }
        // Creating a file through a dangling link could put it anywhere.
        Some(self.entry(path)?).filter(|entry| !entry.is_symlink()).ok_or(Errno::DENIED)
    }

    pub fn open(&mut self, path: &Path, flags: u32) -> Result<u32, Errno> {
        let number = self.descriptors.iter().position(Option::is_none).unwrap_or(self.descriptors.len());
        if number == MAX_DESCRIPTORS {
            return Err(Errno::TOO_MANY_FILES);
        }
        let path = self.target(path)?;
        let has = |flag| flags & flag != 0;
        let (readable, writable) = (flags & O_ACCMODE != O_WRONLY, flags & O_ACCMODE != O_RDONLY);
        let file = OpenOptions::new()
            .read(readable)
            .write(writable || has(O_CREAT))
            .append(writable && has(O_APPEND))
            .truncate(has(O_TRUNC))
            .create(has(O_CREAT))
            .create_new(has(O_CREAT) && has(O_EXCL))
            .open(path)?;
        if number == self.descriptors.len() {
            self.descriptors.push(None);
        }
        self.descriptors[number] = Some(Descriptor::File { file, readable, writable });
        Ok(number as u32)
    }

    pub fn close(&mut self, number: u32) -> Result<(), Errno> {
        self.descriptors.get_mut(number as usize).and_then(Option::take).map(drop).ok_or(Errno::BAD_DESCRIPTOR)
    }

    pub fn read(&mut self, number: u32, buffer: &mut [u8]) -> Result<u32, Errno> {
        let count = match self.descriptor(number)? {
            Descriptor::Input { stream, .. } => stream.read(buffer)?,
            Descriptor::File { file, readable: true, .. } => file.read(buffer)?,
            _ => return Err(Errno::BAD_DESCRIPTOR),
        };
        Ok(count as u32)
    }

    pub fn write(&mut self, number: u32, bytes: &[u8]) -> Result<u32, Errno> {
        let stream: &mut dyn Write = match self.descriptor(number)? {
            Descriptor::Output { stream, .. } => stream,
            Descriptor::File { file, writable: true, .. } => file,
            _ => return Err(Errno::BAD_DESCRIPTOR),
        };
        stream.write_all(bytes)?;
        stream.flush()?;
        Ok(bytes.len() as u32)
    }

    pub fn seek(&mut self, number: u32, offset: i32, whence: u32) -> Result<u32, Errno> {
        let Descriptor::File { file, .. } = self.descriptor(number)? else { return Err(Errno::NOT_SEEKABLE) };
        let position = file.seek(match whence {
            0 if offset >= 0 => SeekFrom::Start(offset as u64),
            1 => SeekFrom::Current(offset.into()),
            2 => SeekFrom::End(offset.into()),
            _ => return Err(Errno::INVALID),
        })?;
        i32::try_from(position).map(i32::cast_unsigned).map_err(|_| Errno::OVERFLOW)
    }

    pub fn is_terminal(&mut self, number: u32) -> Result<bool, Errno> {
        Ok(match self.descriptor(number)? {
            Descriptor::Input { terminal, .. } | Descriptor::Output { terminal, .. } => *terminal,
            Descriptor::File { .. } => false,
        })
    }

    pub fn unlink(&self, path: &Path) -> Result<(), Errno> {
        Ok(fs::remove_file(self.entry(path)?)?)
    }

    pub fn rename(&self, from: &Path, to: &Path) -> Result<(), Errno> {
        Ok(fs::rename(self.entry(from)?, self.entry(to)?)?)
    }
}
