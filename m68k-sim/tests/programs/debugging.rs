//! Source lines and the gdb stub, on a program that the peer compiles with `-g`.

use std::path::PathBuf;
use std::process::Command;
use std::{fs, io, thread};

use m68k_sim::{Cause, Debugger, Options, Outcome, Streams};
use tempfile::TempDir;

const SOURCE: &str = "tests/programs/orbit.c";

struct Orbit {
    elf: PathBuf,
    options: Options,
    _folder: TempDir,
}

impl Orbit {
    fn new(level: &str, arguments: &[&str]) -> Orbit {
        let folder = tempfile::tempdir().unwrap();
        let elf = folder.path().join("orbit");
        assert!(
            Command::new("../tools/peer-cc").args(["-g", level, SOURCE, "-o"]).arg(&elf).status().unwrap().success()
        );
        let arguments = ["orbit"].iter().chain(arguments).map(Into::into).collect();
        Orbit { elf, options: Options { arguments, profile: true, ..Options::default() }, _folder: folder }
    }

    fn run_with<T>(&self, run: impl FnOnce(&[u8], &Options, Streams) -> T) -> T {
        let (input, output, error) = (&mut io::empty(), &mut io::sink(), &mut io::sink());
        run(&fs::read(&self.elf).unwrap(), &self.options, Streams { input, output, error, terminals: [false; 3] })
    }

    /// Gives gdb each command, and expects the texts in what it prints, in order.
    fn debug(&self, commands: &[&str], expected: &[&str]) -> Outcome {
        let debugger = Debugger::listen(0).unwrap();
        let address = debugger.address().unwrap();
        assert!(address.ip().is_loopback());
        let mut gdb = Command::new("gdb-multiarch");
        gdb.args(["-nx", "-batch", "-ex", &format!("target remote {address}")]).arg(&self.elf);
        gdb.args(commands.iter().flat_map(|command| ["-ex", command])).stdout(std::process::Stdio::piped());
        let gdb = gdb.spawn().expect("gdb-multiarch runs");
        let gdb = thread::spawn(|| gdb.wait_with_output().unwrap());
        let outcome = self.run_with(|elf, options, streams| debugger.run(elf, options, streams)).unwrap();
        let transcript = String::from_utf8(gdb.join().unwrap().stdout).unwrap();
        expected.iter().fold(transcript.as_str(), |rest, text| {
            rest.split_once(text).unwrap_or_else(|| panic!("no `{text}` in\n{transcript}")).1
        });
        outcome
    }
}

#[test]
#[ignore = "needs the peer"]
fn a_fault_has_a_backtrace_with_lines_and_inlined_calls() {
    for level in ["-O0", "-O1"] {
        let fault = Orbit::new(level, &["crash"]).run_with(m68k_sim::run).unwrap().status.unwrap_err().to_string();
        let expected =
            format!("in peek ({SOURCE}:6)\n  called from distance ({SOURCE}:11)\n  called from main ({SOURCE}:16)");
        assert!(fault.starts_with("null pointer") && fault.contains(&expected), "{fault}");
    }
}

#[test]
#[ignore = "needs the peer"]
fn a_profile_has_source_lines() {
    let outcome = Orbit::new("-O0", &[]).run_with(m68k_sim::run).unwrap();
    let (line, cycles) = &outcome.profile.unwrap().by_line[0];
    assert_eq!(*line, format!("{SOURCE}:10"));
    assert!(*cycles > outcome.cycles * 95 / 100);
}

#[test]
#[ignore = "needs the peer and gdb-multiarch"]
fn gdb_stops_at_a_line_and_reads_and_changes_the_program() {
    let outcome = Orbit::new("-O0", &[]).debug(
        &["break orbit.c:11", "continue", "print place", "backtrace", "set var place.y = 10", "finish", "continue"],
        &["Breakpoint 1, distance", "{x = 3000, y = 4}", "#1", "in main", "orbit.c:16", "$2 = 23", "with code 030"],
    );
    assert_eq!(outcome.status, Ok(24));
}

#[test]
#[ignore = "needs the peer and gdb-multiarch"]
fn gdb_sees_a_fault_where_it_happens() {
    let outcome =
        Orbit::new("-O0", &["crash"]).debug(&["continue", "continue"], &["SIGSEGV", "orbit.c:6", "terminated"]);
    assert_eq!(outcome.status.unwrap_err().cause, Cause::NullPointer { address: 0 });
}

#[test]
#[ignore = "needs the peer and gdb-multiarch"]
fn a_program_runs_on_after_detach_and_not_after_kill() {
    let orbit = Orbit::new("-O0", &[]);
    let detached = orbit.debug(&["break distance", "continue", "next", "detach"], &["10\t  for (int i", "detached"]);
    assert_eq!((detached.status, detached.cycles), (Ok(12), orbit.run_with(m68k_sim::run).unwrap().cycles));
    assert_eq!(orbit.debug(&["kill"], &["killed"]).status.unwrap_err().cause, Cause::Killed);
}
