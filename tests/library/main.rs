//! The library's arithmetic, soft float, `<math.h>`, `printf` and `strtod` against the host, on seeded operands.
//! `CC68K_CASES` sets how many each operation gets.

mod linking;
mod operands;
#[path = "../support/mod.rs"]
mod support;

use fastrand::Rng;
use operands::{F32, F64, Format, integer};
use std::fs::{self, File};
use std::process::Command;
use tempfile::TempDir;

fn cases() -> usize {
    std::env::var("CC68K_CASES").map_or(4000, |count| count.parse().expect("CC68K_CASES is a number"))
}

fn cc68k() -> Command {
    Command::new(support::CC68K)
}

struct Program {
    folder: TempDir,
    /// Divides the number of cases.
    slowness: usize,
}

impl Program {
    fn new(source: &str, flags: &[&str], slowness: usize) -> Program {
        let folder = TempDir::new().unwrap();
        let source = format!("{}/tests/library/{source}", env!("CARGO_MANIFEST_DIR"));
        let status = cc68k().args(["-O2", &source, "-o"]).arg(folder.path().join("program")).args(flags).status();
        assert!(status.unwrap().success());
        Program { folder, slowness }
    }

    fn run(&self, argument: &str, input: &[u8]) -> Vec<u8> {
        let [program, input_path] = ["program", "input"].map(|name| self.folder.path().join(name));
        fs::write(&input_path, input).unwrap();
        let mut command = cc68k();
        command.arg("run").arg(program).args(["--", argument]).stdin(File::open(input_path).unwrap());
        let output = command.output().unwrap();
        assert!(output.status.success(), "{argument}: {}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }

    /// `expected` gives `None` where C leaves the result undefined.
    fn check(
        &self,
        name: &str,
        operands: impl Fn(&mut Rng) -> (u64, u64),
        expected: impl Fn(u64, u64) -> Option<u64>,
        agree: impl Fn(u64, u64) -> bool,
    ) {
        let mut rng = Rng::with_seed(68000);
        let drawn = std::iter::repeat_with(|| operands(&mut rng)).filter_map(|(a, b)| Some((a, b, expected(a, b)?)));
        let cases: Vec<_> = drawn.take(cases() / self.slowness).collect();
        let input: Vec<_> = cases.iter().flat_map(|&(a, b, _)| [a, b]).flat_map(u64::to_be_bytes).collect();
        let output = self.run(name, &input);
        assert_eq!(output.len(), 8 * cases.len(), "{name}");
        for (&(a, b, expected), bytes) in cases.iter().zip(output.chunks(8)) {
            let result = u64::from_be_bytes(bytes.try_into().unwrap());
            assert!(agree(result, expected), "{name}({a:#x}, {b:#x}) gave {result:#x}, not {expected:#x}");
        }
    }
}

fn calculators() -> [Program; 2] {
    [Program::new("calculator.c", &[], 1), Program::new("calculator.c", &["-DPORTABLE"], 8)]
}

fn same(a: u64, b: u64) -> bool {
    a == b
}

fn within(format: Format, last_places: u64) -> impl Fn(u64, u64) -> bool {
    move |a, b| a.abs_diff(b) <= last_places || format.is_nan(a) && format.is_nan(b)
}

fn float(bits: u64) -> f32 {
    f32::from_bits(bits as u32)
}

fn float_bits(value: f32) -> u64 {
    value.to_bits().into()
}

macro_rules! check_integers {
    ($program:expr, $($type:ident as $unsigned:ident),*) => {$({
        let (name, width) = (stringify!($type), $type::BITS);
        let pair = |rng: &mut Rng| (integer(rng, width), integer(rng, width));
        let shift = |rng: &mut Rng| (integer(rng, width), rng.u64(0..width.into()));
        let bits = |value: $type| u64::from(value as $unsigned);
        let check = |operation: &str, operands: &dyn Fn(&mut Rng) -> _, host: fn($type, $type) -> Option<$type>| {
            $program.check(&format!("{operation}_{name}"), operands, |a, b| host(a as _, b as _).map(bits), same)
        };
        check("mul", &pair, |a, b| a.checked_mul(b).or(($type::MIN == 0).then(|| a.wrapping_mul(b))));
        check("div", &pair, $type::checked_div);
        check("rem", &pair, $type::checked_rem);
        check("shl", &shift, |a, b| Some(a << b));
        check("shr", &shift, |a, b| Some(a >> b));
        $program.check(&format!("{name}_to_f32"), pair, |a, _| Some(float_bits(a as $type as f32)), same);
        $program.check(&format!("{name}_to_f64"), pair, |a, _| Some((a as $type as f64).to_bits()), same);
        let truncated = |value: f64| $type::try_from(value as i128).ok().filter(|_| !value.is_nan()).map(bits);
        $program.check(&format!("f32_to_{name}"), |rng| F32.pair(rng), |a, _| truncated(float(a).into()), same);
        $program.check(&format!("f64_to_{name}"), |rng| F64.pair(rng), |a, _| truncated(f64::from_bits(a)), same);
    })*};
}

#[test]
fn integers() {
    for program in calculators() {
        check_integers!(program, u32 as u32, i32 as u32, u64 as u64, i64 as u64);
        let pair = |rng: &mut Rng| (integer(rng, 32), integer(rng, 32));
        program.check("product_u32", pair, |a, b| Some(a * b), same);
        program.check("product_i32", pair, |a, b| Some((i64::from(a as i32) * i64::from(b as i32)) as u64), same);
        for width in [32, 64] {
            let check = |name: &str, host: &dyn Fn(u64) -> u32| {
                let expected = |a, _| (a != 0).then(|| host(a).into());
                program.check(&format!("{name}_u{width}"), |rng| (integer(rng, width), 0), expected, same);
            };
            check("leading", &|a| a.leading_zeros() - (64 - width));
            check("trailing", &u64::trailing_zeros);
            check("ones", &u64::count_ones);
        }
    }
}

type Function = fn(f64, f64) -> f64;

/// Checks both formats. A double has so many more bits than a float that rounding twice does no harm.
fn check_floating(program: &Program, last_places: u64, functions: &[(&str, Function)]) {
    // C does not know signalling NaNs, which the host's library may treat apart.
    let quiet = |value: f64| if value.is_nan() { f64::NAN } else { value };
    for (name, function) in functions {
        let host = |a, b| function(quiet(a), quiet(b));
        let wide = |a, b| Some(host(f64::from_bits(a), f64::from_bits(b)).to_bits());
        let narrow = |a, b| Some(float_bits(host(float(a).into(), float(b).into()) as f32));
        program.check(&format!("{name}_f64"), |rng| F64.pair(rng), wide, within(F64, last_places));
        program.check(&format!("{name}_f32"), |rng| F32.pair(rng), narrow, within(F32, last_places.min(1)));
    }
}

#[test]
fn soft_float_is_correctly_rounded() {
    let compare = |a: f64, b: f64| {
        Some([a < b, a <= b, a == b, a != b, a >= b, a > b].iter().rfold(0, |bits, &holds| 2 * bits + u64::from(holds)))
    };
    let operations: [(_, Function); 5] = [
        ("add", |a, b| a + b),
        ("sub", |a, b| a - b),
        ("mul", |a, b| a * b),
        ("div", |a, b| a / b),
        ("sqrt", |a, _| a.sqrt()),
    ];
    let (floats, doubles) = (|rng: &mut Rng| F32.pair(rng), |rng: &mut Rng| F64.pair(rng));
    for program in calculators() {
        check_floating(&program, 0, &operations);
        program.check("compare_f32", floats, |a, b| compare(float(a).into(), float(b).into()), same);
        program.check("compare_f64", doubles, |a, b| compare(f64::from_bits(a), f64::from_bits(b)), same);
        program.check("f32_to_f64", floats, |a, _| Some(f64::from(float(a)).to_bits()), within(F64, 0));
        program.check("f64_to_f32", doubles, |a, _| Some(float_bits(f64::from_bits(a) as f32)), within(F32, 0));
    }
}

#[test]
fn exact_mathematics() {
    let program = Program::new("calculator.c", &[], 4);
    let functions: [(_, Function); 6] = [
        ("floor", |a, _| a.floor()),
        ("ceil", |a, _| a.ceil()),
        ("trunc", |a, _| a.trunc()),
        ("round", |a, _| a.round()),
        ("rint", |a, _| a.round_ties_even()),
        ("fmod", |a, b| a % b),
    ];
    check_floating(&program, 0, &functions);
    let error = |a: f64, b: f64| Some(a.mul_add(b, -(a * b)).to_bits());
    let expected = |a, b| error(f64::from_bits(a), f64::from_bits(b));
    program.check("product_error_f64", |rng| F64.pair(rng), expected, within(F64, 0));
}

/// The margin is mostly for the host's own error.
#[test]
fn transcendental_mathematics() {
    macro_rules! unary {
        ($($name:ident = $host:ident),*) => { [$((stringify!($name), (|a, _| a.$host()) as Function)),*] };
    }
    let program = Program::new("calculator.c", &[], 8);
    check_floating(&program, 1, &unary![sin = sin, cos = cos, tan = tan, asin = asin, acos = acos, atan = atan]);
    check_floating(&program, 1, &unary![exp = exp, exp2 = exp2, expm1 = exp_m1, log = ln, log2 = log2, log1p = ln_1p]);
    check_floating(&program, 1, &[("atan2", f64::atan2), ("hypot", f64::hypot)]);
    check_floating(&program, 3, &unary![sinh = sinh, cosh = cosh, tanh = tanh, log10 = log10, cbrt = cbrt]);
    check_floating(&program, 3, &[("pow", f64::powf)]);
}

/// Digits that are shortest, or exact, or right at a float's tie, or cut off anywhere.
fn decimal_number(rng: &mut Rng) -> String {
    let mut finite = |format: Format, value: fn(u64) -> f64| {
        std::iter::repeat_with(|| format.any(rng)).find(|&bits| value(bits + 1).is_finite() && value(bits).is_finite())
    };
    let wide = f64::from_bits(finite(F64, f64::from_bits).unwrap());
    let narrow = finite(F32, |bits| float(bits).into()).unwrap();
    match rng.u32(0..5) {
        0 => format!("{wide:e}"),
        1 => format!("{wide:.*e}", rng.usize(0..40)),
        2 => format!("{:.150e}", f64::from(float(narrow)).midpoint(float(narrow + 1).into())),
        3 => format!("{}", (u128::from(rng.u64(1 << 53..1 << 54) | 1) << rng.u32(0..70)) + rng.u128(0..2)),
        _ => format!("{}.{}e{}", rng.u32(..), integer(rng, 64), rng.i32(-345..310)),
    }
}

#[test]
fn text_is_exact_both_ways() {
    let mut rng = Rng::with_seed(68000);
    let numbers: Vec<_> = (0..cases() / 4).map(|_| (rng.usize(0..30), decimal_number(&mut rng))).collect();
    let input: String = numbers.iter().map(|(precision, number)| format!("{precision} {number}\n")).collect();
    let output = String::from_utf8(Program::new("text.c", &[], 1).run("", input.as_bytes())).unwrap();
    assert_eq!(output.lines().count(), numbers.len());
    for ((precision, number), line) in numbers.iter().zip(output.lines()) {
        let (wide, narrow): (f64, f32) = (number.parse().unwrap(), number.parse().unwrap());
        let mut scientific = format!("{wide:.precision$e}");
        if let Some((digits, exponent)) = scientific.split_once('e') {
            scientific = format!("{digits}e{:+03}", exponent.parse::<i32>().unwrap());
        }
        let expected = format!("{:x} {:x} {scientific} {wide:.precision$}", wide.to_bits(), narrow.to_bits());
        assert_eq!(line, expected, "for {number}");
    }
}
