//! The extensible dialect: its examples, and extensions that are saved and imported.

use crate::support::{Folder, checkout};

/// Has object code, private state, a formula, a mark, a form and a macro.
const MONEY: (&str, &str) = (
    "money.c",
    r#"#pragma cc68k extensible
    #include <stdio.h>
    #define CENTS 100
    typedef struct money { long cents; } money;
    static int sums;
    static money add(money a, money b) { sums++; return (money){ a.cents + b.cents }; }
    void show(money m) { printf("%ld.%02ld after %d\n", m.cents / CENTS, m.cents % CENTS, sums); }
    formula (money) + (money) -> money = add;
    formula (long n) dollars -> money { return (money){ n * CENTS }; }
    mark dollars above all;
    declaration (identifier name, long start) ACCOUNT name with start means { money name = { start * CENTS }; }
    ACCOUNT bank with 1000;
    "#,
);

const TAX: (&str, &str) = (
    "tax.c",
    r#"#import "money"
    static int percent = 10;
    formula (money m) taxed -> money { return m + (money){ m.cents * percent / CENTS }; }
    mark taxed above all, taxed equals dollars;
    "#,
);

const SHOP: (&str, &str) = (
    "shop.c",
    r#"#include <stdio.h>
    #import "money"
    static int sums = 7, add = 8;
    int main(void) { ACCOUNT mine with 5; show(bank + mine + 2 dollars); return sums + add - 15; }
    "#,
);
const RECEIPT: &str = "1007.00 after 2\n";

/// A folder that has money.ext and not its source.
fn with_money(files: &[(&str, &str)], flags: &str) -> Folder {
    let folder = Folder::with(&[&[MONEY], files].concat());
    folder.shell(&format!("cc68k {flags} --emit=extension money.c; rm money.c")).succeeds();
    folder
}

#[test]
fn the_examples_print_what_they_should() {
    let folder = Folder::copy_of("examples/extensions");
    for name in ["matrix", "vectors", "mandelbrot"] {
        for flags in ["-O0 -g", "-O2", "-Os -mshort"] {
            let output = folder.cc68k(&format!("run {flags} -Wall -Werror {name}.c")).succeeds();
            assert_eq!(output, folder.text(&format!("{name}.out")), "{name} {flags}");
        }
    }
}

#[test]
fn an_extension_serves_without_its_source() {
    for flags in ["-O0 -g", "-O2", "-Os -mshort"] {
        let folder = with_money(&[SHOP], flags);
        assert_eq!(folder.cc68k(&format!("run {flags} -Wall -Werror shop.c")).succeeds(), RECEIPT);
    }
}

#[test]
fn the_examples_work_with_their_extensions_saved() {
    let folder = Folder::copy_of("examples/extensions");
    for (extension, program) in [("matrix", "matrix"), ("complex", "mandelbrot")] {
        folder.shell(&format!("cc68k -O2 --emit=extension {extension}.h; rm {extension}.h")).succeeds();
        let (include, import) = (format!("#include \"{extension}.h\""), format!("#import \"{extension}\""));
        folder.write("main.c", folder.text(&format!("{program}.c")).replace(&include, &import));
        assert_eq!(folder.cc68k("run -O2 main.c").succeeds(), folder.text(&format!("{program}.out")));
    }
}

#[test]
fn files_share_one_copy_of_an_extension_and_of_its_base() {
    let main = "#import \"tax\"\nmoney fee(void); int main(void) { show(fee() + 10 dollars taxed); }";
    let fee = "#import \"money\"\n#import \"tax\"\nmoney fee(void) { return 1 dollars + 1 dollars; }";
    let folder = with_money(&[TAX, ("main.c", main), ("fee.c", fee)], "-O2");
    folder.shell("cc68k --emit=extension tax.c; rm tax.c; mkdir moved; mv *.ext moved").succeeds();
    let separately = "cc68k -Imoved -c main.c fee.c; cc68k main.o fee.o moved/*.ext; cc68k run a.out";
    for script in ["cc68k run -Imoved main.c fee.c", "cc68k run -Imoved -O2 main.c fee.c", separately] {
        assert_eq!(folder.shell(script).succeeds(), "13.00 after 3\n", "{script}");
    }
    folder.cc68k("main.o fee.o moved/money.ext").fails_with("it imports an extension that the command does not name");
}

#[test]
fn build_tools_see_an_import() {
    let folder = with_money(&[SHOP], "");
    assert_eq!(folder.cc68k("-MM shop.c").succeeds(), "shop.o: shop.c \\\n money.ext\n");
    assert_eq!(folder.shell("cc68k -E shop.c -o shop.i; cc68k run shop.i money.ext").succeeds(), RECEIPT);
    let original = folder.read("money.ext");
    folder.cc68k("shop.c -o money.ext").exits_with(1);
    assert_eq!(folder.read("money.ext"), original);
}

#[test]
fn a_file_of_the_first_format_still_opens() {
    let folder = Folder::with(&[SHOP]);
    folder.write("money.ext", std::fs::read(checkout("tests/command/snapshots/money-1.ext")).unwrap());
    assert_eq!(folder.cc68k("run -O2 shop.c").succeeds(), RECEIPT);
}

#[test]
fn a_bad_file_gets_a_clear_error() {
    let folder = with_money(&[SHOP], "");
    folder.cc68k("-mshort shop.c").fails_with("it was built for a big-endian 32-bit `int`");
    let whole = folder.read("money.ext");
    let changed = |at: usize| [&whole[..at], &[whole[at] ^ 2], &whole[at + 1..]].concat();
    let cut = [0, 5, 18, 30, 100, whole.len() - 1].map(|length| (whole[..length].to_vec(), "it is cut off"));
    let others = [
        (changed(19), "its format has version 3"),
        (changed(whole.len() / 2), "it is damaged"),
        (b"int x;\n".to_vec(), "it is no extension"),
    ];
    for (bytes, message) in cut.into_iter().chain(others) {
        folder.write("money.ext", bytes);
        folder.cc68k("shop.c").fails_with(&format!("cannot import `money.ext`: {message}"));
        folder.cc68k("money.ext").fails_with(message);
    }
    assert_eq!(folder.listing(), "money.ext shop.c");
}

#[test]
fn a_faulty_source_leaves_no_extension() {
    for (source, message) in
        [("#include <stdio.h>\n#include \"absent.h\"", "absent.h"), ("void f(void) { {", "expected")]
    {
        let folder = Folder::with(&[("a.c", source)]);
        folder.cc68k("--emit=extension a.c").fails_with(message);
        assert_eq!(folder.listing(), "a.c");
    }
}

#[test]
fn what_was_built_on_an_older_extension_is_stale() {
    let folder = with_money(&[TAX, SHOP, ("main.c", "#import \"tax\"\nint main(void) {}")], "");
    folder.shell("cc68k --emit=extension tax.c; cc68k -c shop.c").succeeds();
    folder.write(MONEY.0, MONEY.1.replace("long cents", "long spare, cents"));
    folder.cc68k("--emit=extension money.c").succeeds();
    folder.cc68k("main.c").fails_with("`tax.ext` is stale: it was built on another `money.ext`");
    folder.cc68k("shop.o money.ext").fails_with("or that has changed since");
}

#[test]
fn endless_expansion_is_an_error() {
    for source in [
        "declaration (identifier v) AGAIN v means { AGAIN v; } AGAIN x;",
        "declaration (identifier v) TWICE v means { TWICE a; TWICE b; } void f(void) { TWICE x; }",
        "formula deeper (any0 x) -> int { return deeper &x; } int f(void) { return deeper 1; }",
    ] {
        let folder = Folder::with(&[("a.c", &format!("#pragma cc68k extensible\n{source}"))]);
        folder.cc68k("-c a.c").fails_with("expands without end");
    }
}
