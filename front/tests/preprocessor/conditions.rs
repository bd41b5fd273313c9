use crate::{alone, complain, expand, in_standard};

#[test]
fn arithmetic_is_that_of_the_widest_types() {
    let project = alone();
    for truth in [
        "1 + 2 * 3 == 7 && 10 - 3 - 2 == 5 && (1 | 6 ^ 3 & 2) == 5",
        "-7 / 2 == -3 && -7 % 2 == -1 && ~0 == -1 && !5 == 0 && +1",
        "0x7fffffff + 1 > 0 && 0xffffffff > -1 && 1 << 40 > 0",
        "-1 > 0u && -1 / 2u == 0x7fffffffffffffff && 0x8000000000000000 > 0",
        "-8 >> 1 == -4 && -8 >> 1u < 0 && -1u >> 63 == 1 && 1 << 64 == 0 && -1 >> 100 == -1 && 4 << -1 == 2",
        "(1 ? -1 : 0u) > 0 && (0 ? 1 : 0 ? 2 : 3) == 3 && (0u < 1) - 2 < 0",
        "(1 || 1 / 0) && !(0 && 1 % 0) && (1 ? 1 : 1 / 0) && (0 ? 1 / 0 : 1)",
        "(-0x7fffffffffffffff - 1) / -1 < 0",
        "'a' == 97 && '\\377' < 0 && L'\\377' == 255 && u'a' - 98 > 0",
        "unknown == 0 && int == 0 && 010 == 8 && 0b11 == 3 && 1'000 == 1000",
        "defined __FILE__ && defined(__STDC__) && !defined unknown",
        "__has_c_attribute(nodiscard) && __has_attribute(__packed__) && !__has_attribute(unknown)",
        "__has_builtin(__builtin_expect) && !__has_builtin(unknown)",
    ] {
        assert_eq!(project.words(format!("#if {truth}\nyes\n#endif\n#if !({truth})\nno\n#endif")), "yes", "{truth}");
    }
}

#[test]
fn true_is_one_from_c23_on() {
    assert_eq!(in_standard("c23").words("#if true\nyes\n#endif"), "yes");
    assert_eq!(in_standard("c17").words("#if true\nyes\n#endif"), "");
}

#[test]
fn only_the_first_true_group_counts() {
    expand(&[
        ("#if 0\na\n#elif 1\nb\n#elif 1 / 0\nc\n#else\nd\n#endif", "b"),
        ("#ifdef A\na\n#elifdef B\nb\n#elifndef C\nc\n#endif", "c"),
        ("#if 0\n#if 1\na\n#else\nb\n#endif\n#else\nc\n#endif", "c"),
        ("#if 0\ndon't\n#nonsense\n\"/*\"\n/*\n#endif */\nx #endif\n#endif\na", "a"),
        ("#define HAS defined(HAS)\n#if HAS\na\n#endif", "a"),
    ]);
}

#[test]
fn mistakes() {
    complain(&[
        ("#if\n#endif", "needs an expression"),
        ("#if 1 +\n#endif", "expected"),
        ("#if (1\n#endif", "`)`"),
        ("#if 1 2\n#endif", "1:7: error"),
        ("#if 1 = 2\n#endif", "`=`"),
        ("#if \"a\"\n#endif", "`\"a\"`"),
        ("#if 1.5\n#endif", "floating"),
        ("#if 1 / 0\n#endif", "division by zero"),
        ("#if MISSING(1)\n#endif", "`MISSING` is not a function-like macro"),
        ("#if defined\n#endif", "needs a macro name"),
        ("#if 1", "has no #endif"),
        ("#endif", "without #if"),
        ("#if 1\n#else\n#elif 1\n#endif", "#elif after #else"),
        ("#if 1\n#endif A", "extra tokens"),
    ]);
}
