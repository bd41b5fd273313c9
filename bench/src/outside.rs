//! Finds the C sources that come with other crates. Cargo downloads them, and builds nothing.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

const MANIFEST: &str = r#"
package = { name = "sources", edition = "2024" }
lib = { path = "none.rs" }
workspace = {}

[dependencies]
bzip2-sys = "=0.1.13"
libsqlite3-sys = { version = "=0.41.0", default-features = false }
libz-sys = "=1.1.33"
lua-src = "=551.1.1"
lz4-sys = "=1.11.1"
"#;

#[derive(Deserialize)]
pub struct Crates {
    packages: Vec<Package>,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    manifest_path: PathBuf,
}

impl Crates {
    pub fn fetch() -> Result<Crates> {
        let folder = tempfile::tempdir()?;
        let manifest = folder.path().join("Cargo.toml");
        fs::write(&manifest, MANIFEST)?;
        let metadata = || {
            let mut cargo = Command::new("cargo");
            cargo.args(["metadata", "--quiet", "--format-version=1", "--manifest-path"]).arg(&manifest);
            cargo
        };
        let mut output = metadata().arg("--offline").output().context("cannot run cargo")?;
        if !output.status.success() {
            output = metadata().stderr(Stdio::inherit()).output()?;
        }
        ensure!(output.status.success(), "cargo cannot fetch the outside programs");
        Ok(serde_json::from_slice(&output.stdout)?)
    }

    pub fn folder(&self, name: &str, inside: &str) -> Result<PathBuf> {
        let package = self.packages.iter().find(|package| package.name == name);
        Ok(package.with_context(|| format!("no crate {name}"))?.manifest_path.with_file_name(inside))
    }
}
