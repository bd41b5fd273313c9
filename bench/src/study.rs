//! Shows where a program spends its cycles, under cc68k and under the peer.

use std::collections::HashMap;
use std::fmt::Write;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use m68k_sim::Profile;

use crate::comparison::peers_fast_builds;
use crate::compiler::Compiler;
use crate::lab::{Build, Lab};
use crate::machine;
use crate::programs::Program;
use crate::table::grouped;

const FUNCTIONS_SHOWN: usize = 12;

pub fn study(lab: &Lab, program: &Program) -> Result<()> {
    let peers = peers_fast_builds(lab, program)?;
    peers.iter().try_for_each(|build| study_build(lab, program, &lab.peer, build))?;
    study_build(lab, program, &lab.cc68k, &lab.build(program, "-O2", &peers[0])?)
}

fn study_build(lab: &Lab, program: &Program, compiler: &Compiler, build: &Build) -> Result<()> {
    let folder = lab.folder(program, compiler, &build.options);
    let profile = machine::profile(&build.elf, &program.input)?;
    println!("{}: {} cycles", folder.display(), grouped(build.run.cycles));
    for (function, cycles) in profile.by_function.iter().take(FUNCTIONS_SHOWN) {
        println!("{:>14} {:5.1}%  {function}", grouped(*cycles), 100.0 * *cycles as f64 / build.run.cycles as f64);
    }
    fs::create_dir_all(&folder)?;
    fs::write(folder.join("listing.txt"), listing(&build.elf, &profile)?)?;
    profile.write_flame_graph(File::create(folder.join("flames.svg"))?)?;
    // Several sources compiled one by one would not give the code that ran.
    if program.sources.len() == 1 && !build.options.contains("-flto") {
        compiler.run_on_each(program, &format!("{} -S -fverbose-asm", build.options), &folder)?;
    }
    Ok(())
}

/// The disassembly of the functions that ran, the costliest first, with the cycles spent in each instruction.
fn listing(elf: &Path, profile: &Profile) -> Result<String> {
    let objdump = Command::new("m68k-linux-gnu-objdump").args(["-d", "--no-show-raw-insn"]).arg(elf).output();
    let objdump = objdump.context("cannot run m68k-linux-gnu-objdump")?;
    ensure!(objdump.status.success(), "objdump ended with {}", objdump.status);
    let cycles_at: HashMap<_, _> = profile.by_address.iter().copied().collect();
    let mut functions = Vec::new();
    for function in String::from_utf8_lossy(&objdump.stdout).split("\n\n") {
        let (mut total, mut text) = (0, String::new());
        for line in function.lines() {
            let address = line.split_once(':').and_then(|(address, _)| u32::from_str_radix(address.trim(), 16).ok());
            let cycles = address.and_then(|address| cycles_at.get(&address)).copied();
            total += cycles.unwrap_or(0);
            writeln!(text, "{:>11} {}", cycles.map(grouped).unwrap_or_default(), line.replace('%', ""))?;
        }
        functions.extend((total > 0).then_some((total, text)));
    }
    functions.sort_by(|a, b| b.cmp(a));
    Ok(functions.into_iter().map(|(total, text)| format!("{} cycles\n{text}\n", grouped(total))).collect())
}
