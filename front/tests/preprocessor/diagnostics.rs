use crate::{Project, alone, complain};

#[test]
fn a_message_shows_its_macros_and_includes() {
    let project = Project::new(&[("a.h", "#define INNER 1 @\n#define OUTER INNER\n\tx = OUTER;")]);
    let expected = "\
a.h:3:6: error: stray `@` in the program
    3 | \tx = OUTER;
      | \t    ^
a.h:2:15: note: in the expansion of macro `OUTER`
    2 | #define OUTER INNER
      |               ^
a.h:1:17: note: in the expansion of macro `INNER`
    1 | #define INNER 1 @
      |                 ^
main.c:2:10: note: in the file included here
";
    assert_eq!(project.run("\n#include \"a.h\"").messages, expected);
}

#[test]
fn pragmas_switch_warnings_for_a_stretch() {
    let source = "#if A\n#endif\n#pragma GCC diagnostic push\n#pragma GCC diagnostic error \"-Wundef\"\n\
                  #if B\n#endif\n#pragma GCC diagnostic pop\n#if C\n#endif";
    let messages = alone().run(source).messages;
    assert!(messages.starts_with("main.c:5:5: error: `B`") && messages.lines().count() == 3, "{messages}");
}

#[test]
fn system_headers_give_no_warnings() {
    let project = alone().with(|options, _| options.builtin_headers = &[("a.h", b"#define A 1\n#define A 2")]);
    assert_eq!(project.words("#include <a.h>\nA"), "2");
}

#[test]
fn mistakes() {
    complain(&[
        ("#error don't  go", "error: #error don't  go"),
        ("#warning careful", "warning: #warning careful"),
        ("_Pragma(\"GCC error \\\"stop\\\"\")", "error: stop"),
        ("#defien A", "unknown directive #defien"),
        ("#line x", "not a line number"),
        ("#line 1 2", "not a file name"),
        ("a /* b", "1:3: error: the comment has no end"),
        ("a = \"b;\nc;", "missing terminating \""),
        ("a\u{A0}b", "U+00A0"),
        ("#pragma scalar_storage_order little-endian", "not supported"),
    ]);
}
