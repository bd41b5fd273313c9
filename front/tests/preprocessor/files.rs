use crate::{Project, complain};

#[test]
fn headers_are_searched_in_gccs_order() {
    let files =
        [("a.h", "beside"), ("q/a.h", "quote"), ("q/b.h", "quote"), ("i/a.h", "i"), ("s/a.h", "s"), ("s/c.h", "s")];
    let project = Project::new(&files).with(|options, folder| {
        options.quote_directories = vec![folder.join("q")];
        options.include_directories = vec![folder.join("i")];
        options.system_directories = vec![folder.join("s")];
        options.builtin_headers = &[("c.h", b"builtin"), ("d.h", b"builtin")];
    });
    let source = "#include \"a.h\"\n#include \"b.h\"\n#include <a.h>\n#include <c.h>\n#include \"d.h\"";
    assert_eq!(project.words(source), "beside quote i s builtin");
}

#[test]
fn include_next_goes_on_to_the_builtin_headers() {
    let files = [
        ("1/a.h", "one\n#include_next <a.h>"),
        ("2/a.h", "two\n#if __has_include_next(<a.h>)\n#include_next <a.h>\n#endif"),
    ];
    let project = Project::new(&files).with(|options, folder| {
        options.include_directories = vec![folder.join("1"), folder.join("1"), folder.join("2")];
        options.builtin_headers = &[("a.h", b"three")];
    });
    assert_eq!(project.words("#include <a.h>"), "one two three");
}

#[test]
fn names_may_be_computed_and_hold_anything() {
    let project = Project::new(&[("sub/a.h", "a"), ("é b.h", "b")])
        .with(|options, folder| options.include_directories = vec![folder.into()]);
    let source =
        "#define H(n) <sub/n.h>\n#include H(a)\n#include \"sub\\a.h\"\n#include <sub//a.h>\n#include \"é b.h\"";
    assert_eq!(project.words(source), "a a a b");
    assert_eq!(project.words("#if __has_include(<sub/a.h>) && !__has_include(\"sub\")\nyes\n#endif"), "yes");
}

#[test]
fn only_a_true_guard_keeps_a_file_out() {
    let project = Project::new(&[
        ("once.h", "#pragma once\nonce"),
        ("sub/guard.h", "#ifndef G\n#define G\nguard\n#endif"),
        ("tail.h", "#ifndef T\n#define T\n#endif\ntail"),
        ("else.h", "#ifndef E\n#define E\n#else\nelse\n#endif"),
    ]);
    let twice =
        |name: &str, between: &str| project.words(format!("#include \"{name}\"\n{between}\n#include \"{name}\""));
    assert_eq!(twice("once.h", "#include \"sub/../once.h\""), "once");
    assert_eq!(twice("sub/guard.h", ""), "guard");
    assert_eq!(twice("sub/guard.h", "#undef G"), "guard guard");
    assert_eq!(twice("tail.h", ""), "tail tail");
    assert_eq!(twice("else.h", ""), "else");
}

#[test]
fn dependencies_are_listed_once() {
    let project = Project::new(&[("first.h", "#define A 1"), ("a.h", ""), ("data", "x")]).with(|options, folder| {
        options.forced_includes = vec![folder.join("first.h")];
        options.allows_missing_headers = true;
    });
    let outcome =
        project.run("#include \"a.h\"\n#include \"a.h\"\n#include \"made.h\"\n#if A\n#embed \"data\"\n#endif");
    let paths = outcome.dependencies.iter().map(|file| project.without_folder(file.path.to_str().unwrap()));
    assert_eq!(paths.collect::<Vec<_>>(), ["first.h", "a.h", "made.h", "data"]);
}

#[test]
fn embed() {
    let project = Project::new(&[("data", "AB\n"), ("empty", "")]);
    assert_eq!(project.words("{\n#embed \"data\"\n}"), "{ 65 , 66 , 10 }");
    assert_eq!(project.words("#embed \"data\" limit(1 + 1) prefix(a,) __suffix__(,0) if_empty(no)"), "a , 65 , 66 , 0");
    assert_eq!(project.words("#embed \"empty\" prefix(a) if_empty(none)"), "none");
    let queries =
        "__has_embed(\"data\") __has_embed(\"data\" limit(0)) __has_embed(\"data\" other) __has_embed(\"no\")";
    assert_eq!(project.words(queries), "1 2 0 0");
}

#[test]
fn mistakes() {
    complain(&[
        ("#include", "needs \"file\" or <file>"),
        ("#include <a.h", "needs \"file\" or <file>"),
        ("#include \"a.h\"\n#error after", "cannot find `a.h`"),
        ("#include \".\"", "cannot find"),
        ("#embed \"a\" size(1)", "no parameter `size`"),
        ("#embed \"a\" limit(-1)", "negative"),
    ]);
}

#[test]
fn endless_inclusion_meets_a_limit() {
    let messages = Project::new(&[("a.h", "#include \"a.h\"\n#include \"a.h\"")]).run("#include \"a.h\"").messages;
    assert!(messages.contains("limit of 200") && messages.lines().count() < 10, "{messages}");
}
