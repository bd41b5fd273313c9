//! Grammars that must fail. Each faulty line ends with `// error: ` and a part of its message.

const TOKENS: &str = "grammar G\ninput Token\ntoken NAME ↑name: Name\nstart s\n";
const TREES: &str = "grammar G\ndomain Op = Add | Mul\ntree E = Leaf(i32) | Neg(E) | Binary(Op, E, E)\nstart s\n";

fn errors(text: impl AsRef<[u8]>) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("g.ag");
    std::fs::write(&file, text).unwrap();
    let printed = cc68k_spec::check(&file).err().map(|errors| errors.to_string()).unwrap_or_default();
    printed.lines().map(|line| line.strip_prefix(file.to_str().unwrap()).unwrap().to_owned()).collect()
}

#[track_caller]
fn check(prelude: &str, lines: &[&str]) {
    let text = prelude.to_owned() + &lines.join("\n");
    let marks = text.lines().zip(1..).filter_map(|(line, number)| Some((number, line.split_once("// error: ")?.1)));
    let (expected, found): (Vec<_>, _) = (marks.collect(), errors(&text));
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    for (error, (line, part)) in found.iter().zip(expected) {
        assert!(error.starts_with(&format!(":{line}:")) && error.contains(part), "{error}\nis not at {line}: {part}");
    }
}

#[test]
fn missing_equations() {
    check(TOKENS, &["symbol s ↑v: i32", "s ::= NAME // error: missing equation for `v` of `s`"]);
    check(TOKENS, &["symbol s ↑v: i32", "s ::= [ NAME generate 1 ] // error: missing equation for `v`"]);
    check(
        TOKENS,
        &["symbol s", "symbol t ↓depth: i32", "t ::= NAME", "s ::= t // error: missing equation for `depth`"],
    );
    check(TOKENS, &["symbol s ↑v: Name", "s ::= { NAME↑last } generate last // error: missing equation for `last`"]);
}

#[test]
fn double_equations() {
    check(
        TOKENS,
        &["symbol s ↑v: i32", "s ::= NAME evaluate v = 1", "  evaluate v = 2 // error: double equation for `v`"],
    );
    check(TOKENS, &["symbol s ↑v: i32", "s↑1 ::= NAME generate 2 // error: double equation for `v`"]);
    check(TOKENS, &["symbol s, t ↑v: i32", "t↑1 ::= NAME", "s ::= t t // error: two symbols offer `v`"]);
    check(TOKENS, &["symbol s", "symbol t ↓a: i32", "s ::= t(↓a = 1, ↓a = 2) // error: double equation for `a`"]);
}

#[test]
fn a_cycle_is_shown_with_its_path() {
    let lines = [
        "symbol s ↑v: i32",
        "s ::= NAME evaluate v = a",
        "  evaluate a = b",
        "  evaluate b = a // error: cycle: `a` needs `b`, which needs `a`",
    ];
    check(TOKENS, &lines);
}

#[test]
fn a_rule_over_tokens_must_be_l_attributed() {
    let prelude = format!("{TOKENS}symbol s\nsymbol t ↓n: Name\nt ::= \"t\"\n");
    check(&prelude, &["s ::= t↓later NAME↑later // error: not L-attributed: `later`"]);
    check(&prelude, &["s ::= NAME↑earlier t↓copy evaluate copy = earlier"]);
}

#[test]
fn a_tree_may_be_visited_from_right_to_left() {
    let lines =
        ["symbol s ↓e: E ↓given: i32 ↑v: i32", "s ::= Binary(_, s↓right↑v, s↓given↑right) | otherwise generate given"];
    check(TREES, &lines);
}

#[test]
fn director_sets() {
    let prelude = format!("{TOKENS}symbol s ↓k: Kind\n");
    check(&prelude, &["s ::= NAME \"a\"", "  | NAME \"b\" // error: director-set conflict on NAME"]);
    check(&prelude, &["s ::= NAME \"a\" where f(k)", "  | NAME \"b\" where g(k) // error: director-set conflict"]);
    check(&prelude, &["s ::= NAME \"a\" where f(k) && g(k) | NAME \"b\" where !f(k)"]);
    check(&prelude, &["s ::= NAME \"a\" where k == One | NAME \"b\" where matches!(k, Two | Three)"]);
    check(&prelude, &["s ::= NAME \"a\" where f(k) | NAME \"b\" otherwise"]);
    check(
        &prelude,
        &["s ::= \"if\" s [ \"else\" s ] | NAME // error: what may follow the group, as in `if NAME • else`"],
    );
    check(&prelude, &["s ::= \"if\" s [ greedy \"else\" s ] | NAME"]);
    check(&prelude, &["s ::= [ \"-\" ] s \"+\" | NAME // error: left recursion"]);
}

#[test]
fn rules_that_never_fire() {
    let prelude = format!("{TREES}symbol s ↓e: E\n");
    check(&prelude, &["s ::= Binary(..)", "  | Add(Leaf(0), _) // error: earlier ones cover it", "  | otherwise"]);
    check(&prelude, &["s ::= Leaf(n) where n < 0 && n >= 0 // error: contradictory", "  | otherwise"]);
    check(&prelude, &["s ::= otherwise", "symbol t // error: no start symbol reaches it", "t ::="]);
    check(TOKENS, &["symbol s", "s ::= NAME", "  | NAME \"a\" otherwise // error: others take all its terminals"]);
}

#[test]
fn uncovered_trees_come_with_an_example() {
    check(TREES, &["symbol s ↓e: E // error: `e = Binary(Mul, _, _)`", "s ::= Leaf(_) | Neg(_) | Add(_, _)"]);
    check(TREES, &["symbol s ↓e: E // error: `e = Leaf(_)`", "s ::= Leaf(n) where n > 0 | Neg(_) | Binary(..)"]);
    check(TREES, &["symbol s ↓e: E except Mul(_, _)", "s ::= Leaf(_) | Neg(_) | Add(_, _)"]);
    let chain = ["partial symbol t ↓e: E", "t ::= Neg(_) | Binary(..)", "s ::= Leaf(_) | t"];
    check(&format!("{TREES}symbol s ↓e: E\n"), &chain);
}

#[test]
fn misspelled_and_malformed() {
    check(TOKENS, &["symbol s", "s ::= statment // error: `statment` is not declared"]);
    check(TOKENS, &["symbol s", "s ::= NAME(↑size = n) // error: no synthesized attribute `size`"]);
    check(TOKENS, &["symbol s", "s ::= ( NAME // error: never closed"]);
    check(TOKENS, &["include \"absent.ag\" // error: cannot read"]);
    check(TREES, &["symbol s ↓e: E", "s ::= Neg(_, _) // error: `Neg` has 1 fields, not 2"]);
    check(TREES, &["every symbol ↑code: Code", "symbol s", "s ::= generate `move a,b` // error: no form gives"]);
}

#[test]
fn wildcards_and_other_input() {
    let prelude = format!("{TOKENS}token ANY matches any\nsymbol s\n");
    check(&prelude, &["s ::= NAME", "  | ANY // error: can start with any token"]);
    check(&prelude, &["s ::= { where !lookahead.is(\";\") ANY } \";\""]);
    check(&prelude, &["symbol t", "t ::=", "s ::= NAME t reading (&[]) // error: only a symbol that reads tokens"]);
}

#[test]
fn modules() {
    let prelude = "grammar G\nstart m\n";
    let rules = |lines: &[&str]| check(&format!("{prelude}module m ↓n: u32 ↑v: u32\n"), lines);
    rules(&["m ::= where n < 2 generate n | where n >= 2 m↓(n - 1)"]);
    rules(&["m ::= where n < 2 generate n", "  | where n > 5 m↓1 // error: exclude each other", "  | otherwise m↓0"]);
    rules(&["m ::= m↓v↑w generate w + n // error: cycle, in some tree"]);
    rules(&["m ::= evaluate w = n // error: missing equation for `v`"]);
    check(prelude, &["module m ↓n: u32 ↑v: u32 // error: cover every case", "m ::= where n < 2 generate n"]);
    // A child's input may come from one of its own outputs, if that does not need it.
    rules(&["m ::= two↓n↓first↑first↑v", "module two ↓a: u32 ↓b: u32 ↑c: u32 ↑d: u32", "two↑a↑b ::="]);
}

#[test]
fn files_as_they_are_saved() {
    let text = "\u{feff}grammar G\r\nstart s\r\nsymbol s ↑v: u8\r\ns ::=";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(errors(text), [":4:3: error: missing equation for `v` of `s`"]);
    assert_eq!(errors(utf16), errors(text));
    assert!(errors(b"// caf\xe9")[0].contains("must be saved as UTF-8"));
}
