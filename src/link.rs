//! Gathers what the linker needs: the machine, its script, the objects and the libraries.

use std::borrow::Cow;
use std::collections::HashSet;
use std::ffi::CStr;
use std::path::{Path, PathBuf};

use cc68k_front::extension::{Extension, IMPORT_SYMBOL};
use cc68k_libc::Machine;
use cc68k_link::{Format, Linked, Script};
use clap::ArgAction;
use clap::builder::PossibleValuesParser;

use crate::input::{self, Binary, BinaryName, Input};
use crate::output::{Outputs, print};
use crate::settings::Settings;
use crate::{Error, Result};

const SIMULATOR: &str = "sim";
/// The libraries that are parts of cc68k's own.
const C_LIBRARIES: [&str; 3] = ["c", "m", "g"];
const OTHER_BUILT_IN_LIBRARIES: [&str; 2] = ["gcc", "nosys"];
const FLOAT_FORMATTER: &str = "__cc68k_format_float";

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Linking")]
pub struct LinkFlags {
    /// The machine that the program is for
    #[arg(long, default_value = SIMULATOR, value_name = "NAME")]
    #[arg(value_parser = PossibleValuesParser::new(cc68k_libc::machines().iter().map(|machine| machine.name)))]
    machine: String,
    /// Where the machine's ROM is, as in 0x0,64K
    #[arg(long, value_name = "START,LENGTH", value_parser = region)]
    rom: Option<(u32, u32)>,
    /// Where the machine's RAM is
    #[arg(long, value_name = "START,LENGTH", value_parser = region)]
    ram: Option<(u32, u32)>,
    /// The file's format: elf, binary, srec, ihex, tos, hunk or megadrive [default: the machine's]
    #[arg(long, alias = "oformat", value_name = "NAME")]
    format: Option<Format>,
    /// Link with libNAME.a
    #[arg(short = 'l', value_name = "NAME")]
    pub libraries: Vec<String>,
    /// Look for libraries and scripts in FOLDER
    #[arg(short = 'L', value_name = "FOLDER")]
    library_directories: Vec<PathBuf>,
    /// Follow a GNU ld script
    #[arg(short = 'T', long = "script", value_name = "FILE")]
    pub scripts: Vec<PathBuf>,
    /// Start the program at SYMBOL
    #[arg(short = 'e', long, value_name = "SYMBOL")]
    entry: Option<String>,
    /// Link and keep SYMBOL, though nothing may use it
    #[arg(short = 'u', long, value_name = "SYMBOL")]
    undefined: Vec<String>,
    /// Define a symbol
    #[arg(long, value_name = "SYMBOL=EXPRESSION")]
    defsym: Vec<String>,
    /// Put an output section at a hexadecimal address
    #[arg(long, value_name = "SECTION=ADDRESS", value_parser = section_start)]
    section_start: Vec<(String, u32)>,
    /// Link neither the C library nor its start-up code
    #[arg(long)]
    nostdlib: bool,
    /// Drop the sections that nothing uses [default, except with -T]
    #[arg(long, overrides_with = "no_gc_sections")]
    gc_sections: bool,
    #[arg(long, hide = true)]
    no_gc_sections: bool,
    /// Link every member of the archives from here to --no-whole-archive
    #[arg(long, action = ArgAction::Append, num_args = 0, default_missing_value = "true")]
    pub whole_archive: Vec<bool>,
    #[arg(long, action = ArgAction::Append, num_args = 0, default_missing_value = "false", hide = true)]
    pub no_whole_archive: Vec<bool>,
    /// Leave out symbols and debugging information
    #[arg(short = 's', long)]
    strip_all: bool,
    /// List where everything went in FILE
    #[arg(long = "Map", value_name = "FILE")]
    map: Option<PathBuf>,
    /// Print how full each region of memory is
    #[arg(long)]
    print_memory_usage: bool,
}

fn region(text: &str) -> std::result::Result<(u32, u32), &'static str> {
    let number = |text: &str| {
        let scaled =
            [('K', 1 << 10), ('M', 1 << 20)].into_iter().find_map(|(unit, by)| Some((text.strip_suffix(unit)?, by)));
        let (digits, scale) = scaled.unwrap_or((text, 1));
        let value = digits.strip_prefix("0x").map_or_else(|| digits.parse(), |digits| u32::from_str_radix(digits, 16));
        value.ok()?.checked_mul(scale)
    };
    let numbers = text.split_once(',').and_then(|(start, length)| number(start).zip(number(length)));
    numbers.filter(|(start, length)| (start | length) % 2 == 0).ok_or("expected two even numbers, as in 0xf00000,64K")
}

fn section_start(text: &str) -> std::result::Result<(String, u32), &'static str> {
    let address = |text: &str| u32::from_str_radix(text.trim_start_matches("0x"), 16).ok();
    let parts = text.split_once('=').and_then(|(name, text)| Some((name.into(), address(text)?)));
    parts.ok_or("expected a name and a hexadecimal address, as in .text=0x400")
}

impl LinkFlags {
    pub fn is_for_simulator(&self) -> bool {
        self.machine == SIMULATOR
    }

    /// Such as `__CC68K_ATARI_ST__`.
    pub fn machine_macro(&self) -> String {
        format!("__CC68K_{}__", self.machine.to_uppercase().replace('-', "_"))
    }

    fn machine(&self) -> &'static Machine {
        cc68k_libc::machines().iter().find(|machine| machine.name == self.machine).expect("clap has checked the name")
    }

    fn script(&self, outputs: &mut Outputs) -> Result<Script> {
        let mut script = Script::default();
        script.search_directories = self.library_directories.clone();
        for definition in &self.defsym {
            script.read("--defsym", &format!("{definition};"))?;
        }
        for name in &self.scripts {
            let path = find(name, &script).unwrap_or(name.clone());
            script.read(&path.to_string_lossy(), &String::from_utf8_lossy(&input::read(&path)?))?;
            outputs.protect([path]);
        }
        outputs.protect(script.included.clone());
        if self.scripts.is_empty() {
            script.read(&self.machine, self.machine().script.unwrap_or(Script::FOR_SIMULATOR))?;
        }
        for (name, region) in [("rom", self.rom), ("ram", self.ram)] {
            if region.is_some_and(|(start, length)| !script.set_region(name, start, length)) {
                return Err(Error::new(format_args!("`--{name}` needs a machine or a script with a region `{name}`")));
            }
        }
        self.section_start.iter().for_each(|(name, address)| script.set_section_address(name, *address));
        script.entry = self.entry.clone().or(script.entry);
        script.format = self.format.unwrap_or(script.format);
        Ok(script)
    }
}

/// Looks in the working directory, then where `-L` and the script say.
fn find(name: &Path, script: &Script) -> Option<PathBuf> {
    let elsewhere = script.search_directories.iter().map(|directory| directory.join(name));
    [name.to_owned()].into_iter().chain(elsewhere).find(|path| path.is_file())
}

pub struct Linker<'s> {
    flags: &'s LinkFlags,
    options: cc68k_link::Options,
    /// In the order of the command line, with the C library last.
    files: Vec<File>,
    /// The keys of the saved extensions among them.
    extensions: HashSet<String>,
}

struct File {
    name: String,
    /// Empty for a source that has no object of its own.
    bytes: Cow<'static, [u8]>,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Source,
    Binary,
    Runtime,
}

impl<'s> Linker<'s> {
    pub fn new(settings: &'s Settings, outputs: &mut Outputs) -> Result<Linker<'s>> {
        let flags = &settings.link;
        let options = cc68k_link::Options {
            script: flags.script(outputs)?,
            undefined: flags.undefined.clone(),
            drops_unused: flags.gc_sections || flags.scripts.is_empty() && !flags.no_gc_sections,
            strips: flags.strip_all,
        };
        let of_script: Vec<_> = options.script.inputs.iter().map(|name| script_input(name, &options.script)).collect();
        let mut linker = Linker { flags, options, files: Vec::new(), extensions: HashSet::new() };
        let mut has_c_library = !flags.nostdlib;
        for input in settings.inputs.iter().chain(&of_script) {
            match input {
                Input::Source(source) => linker.add(source.path.to_string_lossy(), Vec::new(), Role::Source),
                Input::Binary(binary) => match linker.locate(&binary.name)? {
                    Some(path) => linker.add_binary(path, binary.is_whole, outputs)?,
                    None => {
                        has_c_library |=
                            matches!(&binary.name, BinaryName::Library(name) if C_LIBRARIES.contains(&&**name))
                    }
                },
            }
        }
        linker.add_runtime(has_c_library, settings.has_short_int());
        Ok(linker)
    }

    fn add(&mut self, name: impl Into<String>, bytes: impl Into<Cow<'static, [u8]>>, role: Role) {
        self.files.push(File { name: name.into(), bytes: bytes.into(), role });
    }

    /// `None` for a library that is built in.
    fn locate(&self, name: &BinaryName) -> Result<Option<PathBuf>> {
        let library = match name {
            BinaryName::File(path) => return Ok(Some(path.clone())),
            BinaryName::Library(library) => library.as_str(),
        };
        let file = library.strip_prefix(':').map_or(format!("lib{library}.a"), String::from);
        let mut paths = self.options.script.search_directories.iter().map(|directory| directory.join(&file));
        match paths.find(|path| path.is_file()) {
            None if !C_LIBRARIES.contains(&library) && !OTHER_BUILT_IN_LIBRARIES.contains(&library) => {
                Err(Error::new(format_args!("cannot find {file} for `-l{library}`; name its folder with `-L`")))
            }
            found => Ok(found),
        }
    }

    fn add_binary(&mut self, path: PathBuf, is_whole: bool, outputs: &mut Outputs) -> Result<()> {
        let (name, bytes) = (path.to_string_lossy().into_owned(), input::read(&path)?);
        outputs.protect([path]);
        // cc68k's objects ask for printf's floating conversions when they may need them. GCC's cannot.
        if ["GCC: (", "printf"].iter().all(|text| memchr::memmem::find(&bytes, text.as_bytes()).is_some()) {
            self.options.undefined.push(FLOAT_FORMATTER.into());
        }
        if Extension::is_claimed_by(&bytes) || name.ends_with(".ext") {
            let extension = Extension::read(&bytes).map_err(|reason| Error::of_file("link", name.as_ref(), reason))?;
            self.add_extensions(&[(name, extension)]);
        } else if is_whole {
            let archive = cc68k_link::Input { name: &name, bytes: &bytes, is_runtime: false };
            for (name, bytes) in cc68k_link::archive_members(archive)? {
                self.add(name, bytes.to_vec(), Role::Binary);
            }
        } else if !self.files.iter().any(|file| file.name == name && file.bytes == bytes) {
            // A script's `STARTUP` or `INPUT` often repeats the command line.
            self.add(name, bytes, Role::Binary);
        }
        Ok(())
    }

    /// Each is linked once, however many files import it.
    pub fn add_extensions(&mut self, extensions: &[(String, Extension)]) {
        for (name, extension) in extensions.iter().filter(|(_, extension)| self.extensions.insert(extension.key())) {
            let place = self.files.iter().position(|file| file.role == Role::Runtime).unwrap_or(self.files.len());
            let file = File { name: name.clone(), bytes: extension.object.clone().into(), role: Role::Binary };
            self.files.insert(place, file);
        }
    }

    /// An object names the extensions that it was compiled with. An archive's members may not be needed.
    fn check_imports(&self) -> Result<()> {
        let prefix = format!("{IMPORT_SYMBOL}.");
        for File { name, bytes, .. } in self.files.iter().filter(|file| file.bytes.starts_with(b"\x7fELF")) {
            let symbols = memchr::memmem::find_iter(bytes, &prefix).map(|at| &bytes[at + prefix.len()..]);
            let mut keys = symbols.filter_map(|rest| CStr::from_bytes_until_nul(rest).ok()?.to_str().ok());
            if keys.any(|key| !self.extensions.contains(key)) {
                let reason = "it imports an extension that the command does not name, or that has changed since";
                return Err(Error::of_file("link", name.as_ref(), reason));
            }
        }
        Ok(())
    }

    fn add_runtime(&mut self, has_c_library: bool, has_short_int: bool) {
        let libraries = cc68k_libc::libraries(has_short_int);
        if has_c_library {
            self.add("libmachine.a", self.flags.machine().archive(has_short_int), Role::Runtime);
            self.add("libc.a", libraries.c, Role::Runtime);
        }
        self.add("libgcc.a", libraries.support, Role::Runtime);
    }

    /// One for each source, in order.
    pub fn add_objects(&mut self, objects: Vec<Vec<u8>>) {
        let sources = self.files.iter_mut().filter(|file| file.role == Role::Source);
        sources.zip(objects).for_each(|(file, object)| file.bytes = object.into());
    }

    fn inputs(&self) -> impl Iterator<Item = cc68k_link::Input<'_>> {
        let files = self.files.iter().filter(|file| file.role != Role::Source || !file.bytes.is_empty());
        files.map(|File { name, bytes, role }| cc68k_link::Input { name, bytes, is_runtime: *role == Role::Runtime })
    }

    /// The names that anything but the C files may use or define.
    pub fn mentioned_names<'a>(&'a self, assembled: impl Iterator<Item = &'a [u8]>) -> Result<HashSet<Vec<u8>>> {
        let assembled = assembled.map(|bytes| cc68k_link::Input { name: "", bytes, is_runtime: false });
        let inputs: Vec<_> = self.inputs().chain(assembled).collect();
        Ok(cc68k_link::mentioned_names(&inputs, &self.options)?.into_iter().map(Vec::from).collect())
    }

    pub fn link(&self, outputs: &mut Outputs) -> Result<Vec<u8>> {
        self.check_imports()?;
        let linked = Linked::new(&self.inputs().collect::<Vec<_>>(), &self.options)?;
        let file = linked.file()?;
        if let Some(path) = &self.flags.map {
            outputs.add(path, linked.map().into());
        }
        if self.flags.print_memory_usage {
            print(linked.memory_usage().as_bytes())?;
        }
        Ok(file)
    }
}

fn script_input(name: &str, script: &Script) -> Input {
    let name = match name.strip_prefix("-l") {
        Some(library) => BinaryName::Library(library.into()),
        None => BinaryName::File(find(name.as_ref(), script).unwrap_or(name.into())),
    };
    Input::Binary(Binary { name, is_whole: false })
}
