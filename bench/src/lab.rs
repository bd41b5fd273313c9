//! Builds and runs one program with one compiler. The peer's results are cached, because they seldom change.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::compiler::{Compiler, Usage, stored_bytes};
use crate::machine::{self, Run};
use crate::programs::{self, Program};

pub struct Lab {
    pub cc68k: Compiler,
    pub peer: Compiler,
    pub keep: PathBuf,
    pub cache: PathBuf,
}

/// An executable that has run to its end.
#[derive(Clone, Serialize, Deserialize)]
pub struct Build {
    pub options: String,
    pub elf: PathBuf,
    pub usage: Usage,
    pub run: Run,
}

#[derive(Serialize, Deserialize)]
pub struct PeerBuild {
    pub build: Build,
    /// Of the objects, so without the libraries. It means nothing under `-flto`.
    pub bytes: u64,
}

impl Lab {
    /// Where the files that `compiler` makes from `program` are kept.
    pub fn folder(&self, program: &Program, compiler: &Compiler, options: &str) -> PathBuf {
        self.keep.join(program.name).join(compiler.name.to_owned() + &options.replace(' ', ""))
    }

    /// Gives cc68k all the sources in one command, and checks that the program prints what the peer's does.
    pub fn build(&self, program: &Program, options: &str, peers: &Build) -> Result<Build> {
        let elf = self.folder(program, &self.cc68k, options).join("program.elf");
        let usage = self.cc68k.run(program, options, &program.sources, &elf)?;
        fs::write(elf.with_file_name("input"), &program.input)?;
        let run = machine::m68k_sim(&elf, &program.input)
            .and_then(|run| machine::expect(&run.output, &peers.run.output).map(|()| run))
            .with_context(|| elf.display().to_string())?;
        Ok(Build { options: options.to_owned(), elf, usage, run })
    }

    /// The bytes of cc68k's objects, each source compiled by itself as for the peer.
    pub fn bytes(&self, program: &Program, options: &str) -> Result<u64> {
        let folder = self.folder(program, &self.cc68k, options);
        stored_bytes(&self.cc68k.run_on_each(program, &format!("{options} -c"), &folder)?.0)
    }

    pub fn peer_build(&self, program: &Program, options: &str) -> Result<PeerBuild> {
        let name = format!("{}{}-{:016x}", program.name, options.replace(' ', ""), fingerprint(program)?);
        let folder = std::path::absolute(self.cache.join(name))?;
        let (elf, record) = (folder.join("program.elf"), folder.join("result.json"));
        if let Ok(Ok(cached)) = fs::read(&record).map(|json| serde_json::from_slice::<PeerBuild>(&json)) {
            return Ok(PeerBuild { build: Build { elf, ..cached.build }, ..cached });
        }
        let (objects, compiling) = self.peer.run_on_each(program, &format!("{options} -c"), &folder)?;
        let usage = compiling.then(self.peer.run(program, options, &objects, &elf)?);
        let run = machine::m68k_sim(&elf, &program.input).with_context(|| elf.display().to_string())?;
        let build = Build { options: options.to_owned(), elf, usage, run };
        let fresh = PeerBuild { build, bytes: stored_bytes(&objects)? };
        fs::write(record, serde_json::to_vec(&fresh)?)?;
        Ok(fresh)
    }
}

/// Changes when the program's text, macros or input do, and not when the checkout moves.
fn fingerprint(program: &Program) -> Result<u64> {
    let mut hasher = DefaultHasher::new();
    let mut headers = Vec::new();
    for entry in fs::read_dir(programs::folder("programs"))? {
        headers.extend(Some(entry?.path()).filter(|path| path.extension().is_some_and(|extension| extension == "h")));
    }
    headers.sort();
    for file in program.sources.iter().chain(&headers) {
        fs::read(file).with_context(|| format!("cannot read {}", file.display()))?.hash(&mut hasher);
    }
    program.flags.iter().filter(|flag| !flag.starts_with("-I")).for_each(|flag| flag.hash(&mut hasher));
    program.input.hash(&mut hasher);
    Ok(hasher.finish())
}
