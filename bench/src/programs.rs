//! The list of programs: each one's sources, flags and input.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use crate::checkout;
use crate::inputs::{picture, seed, sound, text};
use crate::outside::Crates;

pub struct Program {
    pub name: &'static str,
    /// Whether it was written elsewhere, and only its driver here.
    pub is_outside: bool,
    pub sources: Vec<PathBuf>,
    /// `-I` and `-D`, the same for both compilers.
    pub flags: Vec<String>,
    /// The standard input.
    pub input: Vec<u8>,
}

pub fn folder(name: &str) -> PathBuf {
    checkout().join("bench").join(name)
}

pub fn all() -> Result<Vec<Program>> {
    let crates = Crates::fetch()?;
    let lua = crates.folder("lua-src", "lua-5.4.9")?;
    let zlib = crates.folder("libz-sys", "src/zlib")?;
    let lz4 = crates.folder("lz4-sys", "liblz4/lib")?;
    let bzip2 = crates.folder("bzip2-sys", "bzip2-1.0.8")?;
    let sqlite = crates.folder("libsqlite3-sys", "sqlite3")?;
    let lua_files = "lapi lauxlib lbaselib lcode lcorolib lctype ldblib ldebug ldo ldump lfunc lgc linit liolib llex \
        lmathlib lmem loadlib lobject lopcodes loslib lparser lstate lstring lstrlib ltable ltablib ltm lundump \
        lutf8lib lvm lzio";
    let zlib_files = "adler32 compress crc32 deflate inffast inflate inftrees trees uncompr zutil";
    let bzip2_files = "blocksort bzlib compress crctable decompress huffman randtable";
    let sqlite_macros = "SQLITE_OS_OTHER=1 SQLITE_THREADSAFE=0 SQLITE_TEMP_STORE=3 SQLITE_OMIT_LOAD_EXTENSION";
    Ok(vec![
        outside("lua", &lua, lua_files, "", fs::read(folder("outside/workload.lua"))?),
        outside("zlib", &zlib, zlib_files, "", text(24_000)),
        outside("lz4", &lz4, "lz4 lz4hc", "", text(60_000)),
        outside("bzip2", &bzip2, bzip2_files, "BZ_NO_STDIO", text(16_000)),
        outside("sqlite", &sqlite, "sqlite3", sqlite_macros, seed()),
        own("adpcm", sound()),
        own("bitplanes", picture()),
        own("checksums", text(12_000)),
        own("ciphers", text(4096)),
        own("image", picture()),
        own("mixer", sound()),
        own("pathfind", seed()),
        own("physics", seed()),
        own("polygons", seed()),
        own("raycast", seed()),
        own("reversi", seed()),
        own("script", fs::read(folder("programs/script.txt"))?),
        own("shooter", seed()),
        own("sorting", seed()),
        own("spectrum", sound()),
        own("terminal", text(10_000)),
        own("tiles", picture()),
        own("unpack", text(8192)),
        own("wide", seed()),
        own("words", text(12_000)),
    ])
}

fn own(name: &'static str, input: Vec<u8>) -> Program {
    let sources = vec![folder("programs").join(name).with_extension("c")];
    Program { name, is_outside: false, sources, flags: Vec::new(), input }
}

fn outside(name: &'static str, library: &Path, files: &str, macros: &str, input: Vec<u8>) -> Program {
    let driver = folder("outside").join(format!("{name}_driver.c"));
    let sources = files.split_whitespace().map(|file| library.join(file).with_extension("c")).chain([driver]);
    let includes = [library, &folder("programs")].map(|folder| format!("-I{}", folder.display()));
    let flags = macros.split_whitespace().map(|definition| format!("-D{definition}")).chain(includes);
    Program { name, is_outside: true, sources: sources.collect(), flags: flags.collect(), input }
}

/// The programs that `names` select, or all of them if there are no names.
pub fn choose<'a>(all: &'a [Program], names: &[String]) -> Result<Vec<&'a Program>> {
    let selects = |name: &String, program: &Program| {
        name == program.name || name == if program.is_outside { "outside" } else { "own" }
    };
    if let Some(unknown) = names.iter().find(|name| !all.iter().any(|program| selects(name, program))) {
        let known: Vec<_> = all.iter().map(|program| program.name).collect();
        bail!("there is no program `{unknown}`; there are {}", known.join(", "));
    }
    Ok(all.iter().filter(|program| names.is_empty() || names.iter().any(|name| selects(name, program))).collect())
}
