//! Finds the file that a header name stands for, and reads each file once.

use std::cell::{Cell, OnceCell};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use ustr::{Ustr, ustr};

use super::Dependency;
use crate::Options;
use crate::source::Text;

pub(super) struct HeaderName {
    pub name: String,
    pub is_angled: bool,
}

pub(super) struct File {
    pub name: Ustr,
    pub origin: Origin,
    pub text: OnceCell<Arc<Text>>,
    /// While this macro is defined, including the file adds nothing.
    pub guard: Cell<Option<Ustr>>,
    is_listed: Cell<bool>,
    identity: OnceCell<PathBuf>,
}

pub(super) enum Origin {
    Disk(PathBuf),
    Builtin(&'static [u8]),
}

impl File {
    pub fn new(name: &str, origin: Origin) -> Rc<File> {
        let (text, guard, is_listed, identity) = Default::default();
        Rc::new(File { name: ustr(name), origin, text, guard, is_listed, identity })
    }

    pub fn on_disk(path: &Path) -> Rc<File> {
        File::new(&path.to_string_lossy(), Origin::Disk(path.to_owned()))
    }

    /// At most the first `limit` bytes of the file.
    pub fn read(&self, limit: u64) -> std::io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        match &self.origin {
            Origin::Builtin(contents) => contents.take(limit).read_to_end(&mut bytes)?,
            Origin::Disk(path) => {
                let file = std::fs::File::open(path)?;
                bytes.reserve(file.metadata()?.len().min(limit) as usize);
                file.take(limit).read_to_end(&mut bytes)?
            }
        };
        Ok(bytes)
    }

    /// The same for all the paths that lead to this file.
    pub fn identity(&self) -> &Path {
        self.identity.get_or_init(|| match &self.origin {
            Origin::Disk(path) => path.canonicalize().unwrap_or_else(|_| path.clone()),
            Origin::Builtin(_) => PathBuf::from(self.name.as_str()),
        })
    }
}

#[derive(Clone)]
pub(super) struct Found {
    pub file: Rc<File>,
    pub is_system: bool,
    /// Where in the list of directories `#include_next` goes on.
    pub next_directory: Option<usize>,
}

pub(super) struct Search<'a> {
    /// Each with whether it holds system headers.
    directories: Vec<(&'a Path, bool)>,
    first_for_angled: usize,
    builtin_headers: &'static [(&'static str, &'static [u8])],
    on_disk: FxHashMap<PathBuf, Option<Rc<File>>>,
    builtin: FxHashMap<&'static str, Rc<File>>,
    dependencies: Vec<Dependency>,
}

impl<'a> Search<'a> {
    pub fn new(options: &'a Options) -> Self {
        let mut directories: Vec<_> = options.quote_directories.iter().map(|path| (path.as_path(), false)).collect();
        let first_for_angled = directories.len();
        let ordinary = options.include_directories.iter().filter(|path| !options.system_directories.contains(path));
        let system = options.system_directories.iter().map(|path| (path.as_path(), true));
        for directory in ordinary.map(|path| (path.as_path(), false)).chain(system) {
            // With a directory in the list twice, `#include_next` would find the same file again.
            if !directories[first_for_angled..].contains(&directory) {
                directories.push(directory);
            }
        }
        let (on_disk, builtin, dependencies) = Default::default();
        Search {
            directories,
            first_for_angled,
            builtin_headers: options.builtin_headers,
            on_disk,
            builtin,
            dependencies,
        }
    }

    /// Looks for `header` on behalf of the file `includer`. `next` asks for the search of `#include_next`.
    pub fn find(&mut self, header: &HeaderName, includer: &Found, next: bool) -> Option<Found> {
        let name = Path::new(&header.name);
        if name.is_absolute() {
            return Some(Found { file: self.probe(name.to_owned())?, is_system: false, next_directory: None });
        }
        let resumed = includer.next_directory.filter(|_| next);
        if !header.is_angled
            && resumed.is_none()
            && let Some(file) = self.beside(&includer.file, name)
        {
            return Some(Found { file, is_system: includer.is_system, next_directory: Some(0) });
        }
        let first = resumed.unwrap_or(if header.is_angled { self.first_for_angled } else { 0 });
        for index in first..self.directories.len() {
            let (directory, is_system) = self.directories[index];
            if let Some(file) = self.probe(directory.join(name)) {
                return Some(Found { file, is_system, next_directory: Some(index + 1) });
            }
        }
        let file = self.builtin(&header.name).filter(|_| first <= self.directories.len())?;
        Some(Found { file, is_system: true, next_directory: Some(self.directories.len() + 1) })
    }

    fn beside(&mut self, includer: &File, name: &Path) -> Option<Rc<File>> {
        match &includer.origin {
            Origin::Disk(path) => self.probe(path.parent().unwrap_or(path).join(name)),
            Origin::Builtin(_) => self.builtin(name.to_str()?),
        }
    }

    /// Only a regular file counts, because reading a pipe or a device might never end.
    fn probe(&mut self, path: PathBuf) -> Option<Rc<File>> {
        let open = |path: &PathBuf| (path.is_file() || path == Path::new("/dev/null")).then(|| File::on_disk(path));
        self.on_disk.entry(path).or_insert_with_key(open).clone()
    }

    pub fn builtin(&mut self, name: &str) -> Option<Rc<File>> {
        let &(name, contents) = self.builtin_headers.iter().find(|(own_name, _)| *own_name == name)?;
        // Tools that read line markers, such as ccache, know that a name in angle brackets is not on disk.
        let file = || File::new(&format!("<{name}>"), Origin::Builtin(contents));
        Some(self.builtin.entry(name).or_insert_with(file).clone())
    }

    pub fn add_dependency(&mut self, found: &Found) {
        if let Origin::Disk(path) = &found.file.origin
            && !found.file.is_listed.replace(true)
        {
            self.dependencies.push(Dependency { path: path.clone(), is_system: found.is_system });
        }
    }

    pub fn add_missing_dependency(&mut self, name: &str) {
        let dependency = Dependency { path: name.into(), is_system: false };
        if !self.dependencies.contains(&dependency) {
            self.dependencies.push(dependency);
        }
    }

    pub fn into_dependencies(self) -> Vec<Dependency> {
        self.dependencies
    }
}
