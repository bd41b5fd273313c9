//! Input far larger than people write. Within the limits it must work, and past them it must give an error.
//!
//! The sizes are such that a quadratic algorithm looks like a hang. The times are printed, and not judged.

use std::fs;
use std::time::Instant;

use anyhow::{Result, ensure};
use rayon::prelude::*;

use crate::compiler::Failure;
use crate::{Bench, is_chosen};

const MAX_CYCLES: u64 = 1_000_000_000;
const TOO_DEEP: usize = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Expectation {
    /// The program exits with status 0.
    Works,
    /// The compiler gives an error, or the program exits with status 0.
    WorksOrIsRefused,
    IsRefused,
}

fn each(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), core, &close.repeat(depth)].concat()
}

/// A program that checks `f(argument) == result`, where `f(int x)` has the given body.
fn function(body: String, argument: i64, result: i64) -> String {
    format!(
        "volatile int in = {argument};\nint f(int x) {{\n{body}\n}}\nint main(void) {{ return f(in) != {result}; }}\n"
    )
}

type Check = (&'static str, fn() -> String);

const WITHIN_LIMITS: &[Check] = &[
    ("else-if", || {
        function(each(5000, |n| format!("if (x == {n}) x = in + {n}; else\n")) + "x = 0; return x;", 4321, 8642)
    }),
    ("sum", || function(format!("return {}0;", each(20_000, |n| format!("(x ^ {}) +\n", n % 2))), 2, 50_000)),
    ("table", || {
        let bytes = each(2_000_000, |n| format!("{},", n % 251));
        format!("const unsigned char t[] = {{{bytes}}};\n")
            + &function("return t[x];".into(), 1_999_999, 1_999_999 % 251)
    }),
    ("string", || {
        let lines = each(50_000, |_| "\"0123456789012345678901234567890123456789\"\n".into());
        format!("const char t[] = {lines};\n") + &function("return t[x];".into(), 1_999_997, '7' as i64)
    }),
    ("cases", || {
        let cases = each(10_000, |n| format!("case {}: return in - {n};\n", 3 * n));
        function(format!("switch (x) {{ {cases} }} return 0;"), 27_000, 18_000)
    }),
    ("statements", || function(each(20_000, |_| "x += in;\n".into()) + "return x;", 3, 60_003)),
    ("locals", || {
        let (declare, sum) = (each(3000, |n| format!("int v{n} = in;\n")), each(3000, |n| format!("x += v{n};\n")));
        function(format!("{declare}{sum}return x;"), 2, 6002)
    }),
    ("labels", || function(each(5000, |n| format!("l{n}: if (in > x++) goto l{};\n", n / 2)) + "return x;", 1, 5001)),
    ("loops", || function(each(2000, |_| "for (int i = 0; i < in; i++) x += i;\n".into()) + "return x;", 3, 6003)),
    ("logical", || function(format!("return {}1;", each(5000, |n| format!("in != {n} &&\n"))), -1, 1)),
    ("functions", || {
        let chain = each(5000, |n| format!("static int g{}(int x) {{ return g{n}(x) + in; }}\n", n + 1));
        format!("extern volatile int in; int g0(int x) {{ return x; }}\n{chain}")
            + &function("return g5000(x);".into(), 1, 5001)
    }),
    ("globals", || each(50_000, |n| format!("int g{n} = {n};\n")) + &function("return g49999 + x;".into(), 1, 50_000)),
    ("members", || {
        let (members, values) = (each(20_000, |n| format!("int m{n};\n")), each(20_000, |n| format!(".m{n} = {n},\n")));
        format!("struct {{ {members} }} s = {{ {values} }};\n") + &function("return s.m19999 + x;".into(), 1, 20_000)
    }),
    ("enumerators", || {
        format!("enum {{ {} }};\n", each(50_000, |n| format!("e{n},\n")))
            + &function("return e49999 + x;".into(), 1, 50_000)
    }),
    ("macros", || {
        let chain = each(50_000, |n| format!("#define M{} M{n}\n", n + 1));
        format!("#define M0 x\n{chain}") + &function("return M50000;".into(), 1, 1)
    }),
    ("conditionals", || nested("#if 1\n", &function("return x;".into(), 1, 1), "#endif\n", 100_000)),
    ("parentheses", || function(format!("return {};", nested("(1 + ", "x", ")", 256)), 1, 257)),
    ("blocks", || function(nested("if (in) { x++;", "", "}", 256) + "return x;", 1, 257)),
];

/// Each is valid C, so a compiler without the limit would have to get it right.
const NEAR_OR_PAST_LIMITS: &[Check] = &[
    ("deep-parentheses", || function(format!("return {};", nested("(", "x", ")", TOO_DEEP)), 1, 1)),
    ("deep-blocks", || function(nested("{", "return x;", "}", TOO_DEEP), 1, 1)),
    ("deep-negations", || function(format!("return {};", nested("~", "x", "", TOO_DEEP)), 1, 1)),
    ("deep-casts", || function(format!("return {};", nested("(int)", "x", "", TOO_DEEP)), 1, 1)),
    ("deep-assignments", || function(format!("{}; return x;", nested("in = ", "x", "", TOO_DEEP)), 1, 1)),
    ("deep-choices", || function(format!("return {};", nested("!x ? 0 : ", "x", "", TOO_DEEP)), 1, 1)),
    ("deep-loops", || function(nested("while (x) ", "return x;", "", TOO_DEEP), 1, 1)),
    ("deep-pointers", || function(format!("int {} = 0; return !p;", nested("*", "p", "", TOO_DEEP)), 1, 1)),
    ("deep-arrays", || function(format!("char {}; return sizeof a;", nested("", "a", "[1]", TOO_DEEP)), 1, 1)),
    ("deep-members", || {
        let walk = nested("", "p", "->next", TOO_DEEP);
        function(format!("static struct s {{ struct s *next; }} s = {{ &s }}, *p = &s; return {walk} == p;"), 1, 1)
    }),
    ("deep-structures", || function(nested("struct { ", "int m;", "} s;", TOO_DEEP) + "return x;", 1, 1)),
    ("deep-initializers", || function(format!("int y = {}; return y;", nested("{", "x", "}", TOO_DEEP)), 1, 1)),
    ("deep-condition", || {
        format!("#if {}\n{}#endif\n", nested("(", "1", ")", TOO_DEEP), function("return x;".into(), 1, 1))
    }),
    ("deep-arguments", || {
        "#define F(x) x\n".to_owned() + &function(format!("return {};", nested("F(", "x", ")", 100_000)), 1, 1)
    }),
];

const PAST_LIMITS: &[Check] = &[
    ("endless-include", || "#include __FILE__\n#include __FILE__\n".into()),
    ("endless-expansion", || each(64, |n| format!("#define M{} M{n} M{n}\n", n + 1)) + "#define M0 ;\nM64\n"),
    ("endless-paste", || format!("#define P(x) x##x\n#define D(x) P(x)\nint {};\n", nested("D(", "a", ")", 64))),
    ("huge-array", || "char a[0x7fffffff][0x7fffffff]; int main(void) { return a[1][1]; }".into()),
    ("huge-data", || "char a[2000000000] = { [1999999999] = 1 }; int main(void) { return a[1]; }".into()),
    ("huge-range", || "int a[] = { [0 ... 500000000] = 1 }; int main(void) { return a[1]; }".into()),
    ("huge-frame", || "int main(void) { volatile char a[0x7fffff00], b[0x7fffff00]; return a[0] + b[0]; }".into()),
];

/// Returns whether there was a fault.
fn judge(bench: &Bench, (name, text): Check, expectation: Expectation) -> Result<bool> {
    let source = bench.folder("scale")?.join(format!("{name}.c"));
    fs::write(&source, text())?;
    let mut has_fault = false;
    for level in &bench.levels {
        let start = Instant::now();
        let result = bench.compiler.compile_and_run(&[level], &source, MAX_CYCLES)?;
        let is_fine = match result {
            Ok(_) => expectation != Expectation::IsRefused,
            Err(Failure::Refused(_)) => expectation != Expectation::Works,
            Err(_) => false,
        };
        let outcome = result.map_or_else(|failure| failure.to_string(), |_| "works".into());
        let outcome = outcome.replace(&source.display().to_string(), "");
        let seconds = start.elapsed().as_secs_f32();
        println!("{:5} {name:18} {level} {seconds:5.1} s  {outcome}", if is_fine { "ok" } else { "FAULT" });
        has_fault |= !is_fine;
    }
    Ok(has_fault)
}

pub fn run(bench: &Bench, names: &[String]) -> Result<usize> {
    let tables = [
        (WITHIN_LIMITS, Expectation::Works),
        (NEAR_OR_PAST_LIMITS, Expectation::WorksOrIsRefused),
        (PAST_LIMITS, Expectation::IsRefused),
    ];
    let all =
        tables.into_iter().flat_map(|(checks, expectation)| checks.iter().map(move |&check| (check, expectation)));
    let checks: Vec<_> = all.filter(|((name, _), _)| is_chosen(name, names)).collect();
    ensure!(!checks.is_empty(), "no check has such a name");
    let faults = checks.par_iter().map(|&(check, expectation)| judge(bench, check, expectation).map(usize::from));
    let faults = faults.sum::<Result<usize>>()?;
    println!("scale: {} checks; {faults} faults", checks.len());
    Ok(faults)
}
