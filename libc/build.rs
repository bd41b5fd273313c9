//! Embeds the headers.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    println!("cargo::rerun-if-changed=include");
    let mut table = String::from("&[\n");
    for path in files_under(Path::new("include")) {
        let name = path.strip_prefix("include").unwrap().to_str().unwrap().replace('\\', "/");
        writeln!(table, "({name:?}, include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/include/{name}\"))),")
            .unwrap();
    }
    fs::write(out.join("headers.rs"), table + "]").unwrap();
}

/// Every file below `folder`, sorted so that the build is reproducible.
fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        entries.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect();
    files.sort();
    files
}
