use cc68k_front::MacroOption;

use crate::{alone, complain, expand, in_standard};

#[test]
fn rescanning_stops_at_the_macro_itself() {
    expand(&[
        ("#define a a + b\n#define b a - b\na; b", "a + a - b; a + b - b"),
        ("#define f(x) x f\nf(1)(2)", "1 f(2)"),
        ("#define id(x) x\n#define me id(me)\nid(id(me))", "me"),
        ("#define id(x) x\nid(id)(1)", "id(1)"),
        ("#define open f(open\n#define f(x) [x]\nopen)", "[open]"),
        ("#define f(a) a * g\n#define g(a) f(a)\nf(2)(9)", "2 * 9 * g"),
        ("#define none\n#define later(m) m none\n#define f() 1\n#define id(x) x\nlater(f)() id(later(f)())", "f() 1"),
    ]);
}

#[test]
fn arguments() {
    expand(&[
        ("#define f(a, b) b a\nf((1, 2), [3)", "[3 (1, 2)"),
        ("#define f(a, b) <a|b>\nf(,) f( , x)", "<|> <|x>"),
        ("#define f() 1\nf f\n(\n) f;", "f 1 f;"),
        ("#define f (x) x\nf(1)", "(x) x(1)"),
        ("#define comma ,\n#define two(a, b) b a\n#define one(a) two(a)\none(1 comma 2)", "2 1"),
        ("#define f(a) a\nf(1\n#ifdef f\n+ 2\n#else\n+ 3\n#endif\n)", "1 + 2"),
        ("#define twice(a) a a\ntwice(__COUNTER__) __COUNTER__", "0 0 1"),
    ]);
}

#[test]
fn stringifying() {
    expand(&[
        ("#define s(x) #x\ns(  a  +/**/b\n c ) s()", r#""a + b c" """#),
        ("#define s(x) #x\ns(\"a\\n\" '\\'' '\"' \\n)", r#""\"a\\n\" '\\'' '\"' \n""#),
        ("#define s(x) #x\n#define t(x) s(x)\n#define N 4\ns(N) t(N) t(-N) t(a N)", r#""N" "4" "-4" "a 4""#),
        ("#define s(...) #__VA_ARGS__\ns(a,b , c) s(<: %>)", r#""a,b , c" "<: %>""#),
    ]);
}

#[test]
fn pasting() {
    expand(&[
        ("#define p(a, b) a ## b\np(x, 1) p(1, e) p(<, <=) p(L, 'a') p(., 5)", "x1 1e <<= L'a' .5"),
        ("#define p(a, b, c) a ## b ## c\np(,,) p(1,,) p(,2,) p(1,,3) p(x 1, 2, 3 y)", "1 2 13 x 123 y"),
        ("#define p(a, b) a ## b\n#define A 1\n#define AB 2\np(A, B) p(A, A)", "2 AA"),
        ("#define wide(x) L ## #x\nwide(a)", "L\"a\""),
        ("#define both # ## #\n#define s(x) #x\n#define t(x) s(x)\nt(a both b)", "\"a ## b\""),
    ]);
}

#[test]
fn variable_arguments() {
    expand(&[
        ("#define f(a, ...) a: __VA_ARGS__\nf(1) f(1,) f(1, 2, 3)", "1: 1: 1: 2, 3"),
        ("#define f(rest...) [rest]\nf(1, 2)", "[1, 2]"),
        ("#define f(a, ...) g(a, ## __VA_ARGS__)\nf(1) f(1,) f(1, 2)", "g(1) g(1,) g(1, 2)"),
        ("#define none\n#define f(...) 0 __VA_OPT__(, __VA_ARGS__)\nf() f(none) f(1)", "0 0 0, 1"),
        ("#define f(a, ...) a ## __VA_OPT__(x y) ## z\nf(w) f(w, 1)", "wz wx yz"),
        ("#define f(a, ...) #__VA_OPT__(a a)\nf(1) f(1, 2)", r#""" "1 1""#),
    ]);
}

#[test]
fn definitions_come_and_go() {
    expand(&[
        ("#define A 1  +  2\n#define A 1 /**/ + 2\nA\n#undef A\nA", "1 + 2 A"),
        ("#define A 1\n#pragma push_macro(\"A\")\n#undef A\nA\n#pragma pop_macro(\"A\")\nA", "A 1"),
        ("%:define A 1\n  /**/ # /**/ define B 2\n#\nA B", "1 2"),
        ("#define caf\\u00e9 1\ncafé", "1"),
    ]);
}

#[test]
fn flags_define_in_order() {
    let define = |text: &str| MacroOption::Define(text.into());
    let flags = vec![define("A"), define("B="), define("F(x)=x==2"), define("C=3"), MacroOption::Undefine("C".into())];
    assert_eq!(alone().with(|options, _| options.macros = flags).words("A B F(1) C"), "1 1 == 2 C");
}

#[test]
fn places_and_dates() {
    assert_eq!(
        alone().words("#define L __LINE__\n\\\nL __FILE__\n#line 70 \"b.y\"\nL __FILE__"),
        r#"3 "main.c" 70 "b.y""#
    );
    let leap_day = alone().with(|options, _| options.source_date_epoch = Some(951_827_696));
    assert_eq!(leap_day.words("__DATE__ __TIME__"), r#""Feb 29 2000" "12:34:56""#);
}

#[test]
fn predefined_macros_follow_the_target_and_the_standard() {
    assert_eq!(
        alone().words("__SIZE_TYPE__, __INT_MAX__, __UINT32_C(1), __UINT8_C(1)"),
        "unsigned long , 0x7fffffff , 1UL , 1"
    );
    assert_eq!(alone().words("__CC68K__ __mc68000__ __BYTE_ORDER__ __STDC_VERSION__"), "1 1 4321 201710L");
    assert_eq!(in_standard("c99").words("__STDC_VERSION__ __STRICT_ANSI__ mc68000"), "199901L 1 mc68000");
}

#[test]
fn mistakes() {
    complain(&[
        ("#define", "needs a macro name"),
        ("#define 1", "must be an identifier"),
        ("#define defined", "cannot be a macro name"),
        ("#define f(a, a)", "duplicate macro parameter `a`"),
        ("#define f(a,)", "expected a parameter name"),
        ("#define f(..., a)", "`)` after `...`"),
        ("#define f(a", "has no `)`"),
        ("#define f(a) #b", "not followed by a macro parameter"),
        ("#define f(a) a ##", "a token on each side"),
        ("#define f(a) __VA_ARGS__", "last parameter is `...`"),
        ("#define f(...) __VA_OPT__(__VA_OPT__())", "cannot be nested"),
        ("#define A 1\n#define A 2", "`A` is redefined"),
        ("#define f(a) a\nf(1, 2)", "takes 1 argument, not 2"),
        ("#define f(a) a\nf(1", "no closing `)`"),
        ("#define p(a, b) a ## b\np(/, /)", "does not give one token"),
        ("#pragma GCC poison gets\ngets", "`gets` is poisoned"),
    ]);
}
