//! The output of `-E`.

use cc68k_front::TextFormat;

use crate::{Project, alone};

#[test]
fn markers_name_each_file_and_long_gap() {
    let source = format!("a\n#include \"a.h\"\n\n  b{}c\n_Pragma(\"pack(1)\") d", "\n".repeat(20));
    let expected = r#"# 0 "main.c"
# 1 "main.c"
a
# 1 "a.h" 1
inner
# 3 "main.c" 2

  b
# 24 "main.c"
c
#pragma pack(1)
# 25 "main.c"
                   d
"#;
    assert_eq!(Project::new(&[("a.h", "inner")]).text(&source, TextFormat::Marked), expected);
}

#[test]
fn tokens_that_would_join_are_kept_apart() {
    let source =
        "#define I(x) x\n#define E\nI(+)+ -I(-) I(a)I(b) I(1)I(.) I(1e)+ /E/ /E* .E.E. L I(L)\"s\" <I(:) I(f)(x);";
    let project = alone();
    assert_eq!(project.words(project.text(source, TextFormat::Plain)), project.words(source));
}

#[test]
fn assembly_keeps_what_c_would_refuse() {
    let project = alone().with(|options, _| options.assembly = true);
    let source = "#define N 4\n#define LOAD(r) moveq #N,r\n# a remark\nLOAD(%d0) | it's N\nmove.l a0@+,\\to";
    assert_eq!(project.text(source, TextFormat::Plain), "# a remark\nmoveq #4,%d0 | it's N\nmove.l a0@+,\\to\n");
}

#[test]
fn macros_are_listed_as_definitions() {
    let listing = alone().text("#define F(a, ...) a  + 1\n#define G(rest...)", TextFormat::Macros);
    assert!(listing.starts_with("#define F(a,...) a + 1\n#define G(rest...) \n"), "{listing}");
}
