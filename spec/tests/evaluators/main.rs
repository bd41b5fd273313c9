//! Generates two evaluators, compiles them with a driver that checks their results, and runs it.

use std::path::Path;
use std::process::Command;

#[test]
fn generated_evaluators_run() {
    let (here, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/evaluators"), tempfile::tempdir().unwrap());
    // SAFETY: this is the only test of its process.
    unsafe { std::env::set_var("OUT_DIR", folder.path()) };
    cc68k_spec::build(here.join("calculator.ag"));
    cc68k_spec::build(here.join("machine.ag"));
    std::fs::copy(here.join("driver.rs"), folder.path().join("driver.rs")).unwrap();
    let rustc = std::env::var_os("RUSTC").unwrap_or("rustc".into());
    let compiled = Command::new(rustc).args(["--edition=2024", "driver.rs"]).current_dir(&folder).output().unwrap();
    assert!(compiled.status.success(), "{}", String::from_utf8_lossy(&compiled.stderr));
    let ran = Command::new(folder.path().join("driver")).output().unwrap();
    assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
}
