//! Builds the library with cc68k's own stages, and embeds it with the headers and the machines' linker scripts.

mod compile;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use rayon::prelude::*;

const HEADERS: &str = "include";
const PORTABLE: &str = "portable";
/// A file here replaces the portable one of the same folder and stem.
const TARGET: &str = "m68k";
/// The folders that compiled code calls by itself: libgcc's part of the library.
const SUPPORT: [&str; 2] = ["real", "runtime"];
const STACK_BYTES: usize = 64 << 20;

fn main() {
    for folder in [HEADERS, PORTABLE, TARGET, "machines"] {
        println!("cargo::rerun-if-changed={folder}");
    }
    rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build_global().unwrap();
    let (support, c): (Vec<_>, _) =
        library_sources().into_iter().partition(|path| SUPPORT.iter().any(|folder| place(path).starts_with(folder)));

    let mut code = String::from("const HEADERS: &[(&str, &[u8])] = &[\n");
    for path in files_under(HEADERS) {
        writeln!(code, "({:?}, {}),", name(place(&path)), embedded("bytes", &path)).unwrap();
    }
    writeln!(code, "];\nconst C: Archive = {};", archive("c", &c)).unwrap();
    writeln!(code, "const SUPPORT: Archive = {};", archive("support", &support)).unwrap();
    code += "const MACHINES: &[Machine] = &[\n";
    for folder in entries("machines") {
        let (name, script) = (name(place(&folder)), folder.join("link.ld"));
        let script = if script.exists() { format!("Some({})", embedded("str", &script)) } else { "None".into() };
        let archive = archive(&name, &sources_under(&folder));
        writeln!(code, "Machine {{ name: {name:?}, script: {script}, archive: {archive} }},").unwrap();
    }
    fs::write(output("embedded.rs"), code + "];").unwrap();
}

fn library_sources() -> Vec<PathBuf> {
    let (mut portable, target) = (sources_under(PORTABLE), sources_under(TARGET));
    portable.retain(|path| !target.iter().any(|other| place(other) == place(path).with_extension("s")));
    [target, portable].concat()
}

/// Compiles the sources for both sizes of `int`, and gives the expression that embeds the result.
fn archive(archive_name: &str, sources: &[PathBuf]) -> String {
    let [long_int, short_int] = [false, true].map(|has_short_int| {
        let member = |path: &PathBuf| match compile::object(path, has_short_int) {
            Ok(object) => Some((name(&place(path).with_extension("o")).replace('/', "-"), object)),
            Err(message) => {
                format!("in {}:\n{message}", path.display()).lines().for_each(|line| println!("cargo::error={line}"));
                None
            }
        };
        let members: Vec<_> = sources.par_iter().filter_map(member).collect();
        let path = output(&format!("{archive_name}{}.a", if has_short_int { "-short" } else { "" }));
        fs::write(&path, cc68k_link::write_archive(&members).unwrap()).unwrap();
        embedded("bytes", &path)
    });
    format!("Archive {{ long_int: {long_int}, short_int: {short_int} }}")
}

fn embedded(kind: &str, path: &Path) -> String {
    format!("include_{kind}!({:?})", std::path::absolute(path).unwrap())
}

fn output(name: &str) -> PathBuf {
    Path::new(&env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR")).join(name)
}

/// The path within its top folder.
fn place(path: &Path) -> &Path {
    let mut components = path.components();
    components.next();
    components.as_path()
}

fn name(path: &Path) -> String {
    path.to_str().unwrap().replace('\\', "/")
}

/// Sorted, so that the build is reproducible.
fn entries(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let mut entries: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    entries.sort();
    entries
}

fn files_under(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    entries(folder).into_iter().flat_map(|path| if path.is_dir() { files_under(path) } else { vec![path] }).collect()
}

fn sources_under(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let is_source = |path: &PathBuf| path.extension().is_some_and(|extension| extension == "c" || extension == "s");
    files_under(folder).into_iter().filter(is_source).collect()
}
