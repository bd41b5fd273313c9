//! `cc68k spec`, on the examples. Each grammar is built outside the checkout.

use crate::*;

fn examples() -> Folder {
    Folder::copy_of("examples/grammars")
}

fn spec(folder: &Folder, arguments: &str) -> support::Ran {
    folder.shell(&format!("XDG_CACHE_HOME=$PWD/cache {} spec {arguments}", env!("CARGO_BIN_EXE_cc68k")))
}

#[test]
fn modules_run_with_and_without_their_optimisations() {
    let folder = examples();
    for flags in ["", "--without together,globals,sharing,in-place,loops"] {
        assert_eq!(spec(&folder, &format!("run {flags} fibonacci.ag 20")).succeeds(), "6765\n");
        assert_eq!(spec(&folder, &format!("run {flags} sort.ag 3,-1,7,3,0")).succeeds(), "[-1, 0, 3, 3, 7]\n");
    }
    assert_eq!(spec(&folder, "run numerals.ag 1101.01").succeeds(), "13.25\n");
    spec(&folder, "run numerals.ag").fails_with("expected the arguments: TEXT");
}

#[test]
fn a_language_runs_from_its_grammar_alone() {
    let folder = examples();
    folder.write("good", "x = 6; # six\nx * (x + 1);\n1 - 2 - 3;");
    folder.write("bad", "1 + ;\n  y;");
    assert_eq!(spec(&folder, "run calculator.ag good").succeeds(), "42\n-4\n");
    spec(&folder, "run calculator.ag bad")
        .fails_with("bad:1:5: error: expected a number, a name or `(`, found `;`\nbad:2:3: error: `y` has no value");
}

#[test]
fn a_project_is_written_only_over_its_own_kind() {
    let folder = examples();
    (0..2).for_each(|_| _ = spec(&folder, "build fibonacci.ag").succeeds());
    assert_eq!(folder.shell("cd fibonacci-grammar && cargo run --quiet 10").succeeds(), "55\n");
    folder.write("Cargo.toml", "mine");
    spec(&folder, "build fibonacci.ag -o .").fails_with("cc68k did not generate");
    assert_eq!(folder.text("Cargo.toml"), "mine");
}

#[test]
fn reports_tell_what_the_generator_found() {
    let folder = examples();
    let reports =
        ["calculator", "sort", "numerals"].map(|name| spec(&folder, &format!("report {name}.ag")).succeeds()).concat();
    let facts = [
        "5 nonterminals with 9 productions",
        "on a number, a name or `(`",
        "↓keys: Vec<i64>  is global",
        "length of bits; then scale",
    ];
    facts.iter().for_each(|fact| assert!(reports.contains(fact), "{fact}\n{reports}"));
}

#[test]
fn coverage_names_the_rules_that_a_log_lacks() {
    let folder = Folder::with(&[
        ("g/g.ag", "grammar G\nstart s\nsymbol s ↓b: bool\ns↓true ::= s↓false\ns ::= otherwise"),
        ("log", "g/g.ag:4:12\n"),
    ]);
    assert_eq!(
        spec(&folder, "coverage log g/g.ag").succeeds(),
        "g/g.ag:5:7: never fired\n1 of 2 rules fired (50.0%)\n"
    );
}
