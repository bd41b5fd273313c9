use std::path::PathBuf;
use std::{env, fs};

/// The full path of a grammar file whose rules come before the 68000's own, for trying them out.
const MORE_RULES: &str = "CC68K_MORE_RULES";

fn main() {
    let grammars =
        ["steps.ag", "m68k/convention.ag", "m68k/appraise.ag", "m68k/peephole.ag", "rv32/ilp32.ag", "rv32/rv32.ag"];
    grammars.into_iter().for_each(cc68k_spec::build);

    println!("cargo::rerun-if-env-changed={MORE_RULES}");
    let Ok(more) = env::var(MORE_RULES) else { return cc68k_spec::build("m68k/m68k.ag") };
    let both = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it")).join("m68k.ag");
    let text = format!("include {more:?}\ninclude \"m68k/m68k.ag\"\n");
    // Cargo watches the file, so writing it each time would rebuild for ever.
    if !fs::read_to_string(&both).is_ok_and(|old| old == text) {
        fs::write(&both, text).expect("OUT_DIR is writable");
    }
    cc68k_spec::build(both);
}
