//! Random signatures, with the callers compiled by cc68k and the callees by the peer, and the other way round.

use std::fs;
use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use fastrand::Rng;
use rayon::prelude::*;

use crate::Bench;
use crate::compiler::{Verdict, peer};

const FUNCTIONS: usize = 24;
const MAX_CYCLES: u64 = 10_000_000;

const INTEGERS: &[(&str, u32)] = &[
    ("signed char", 8),
    ("unsigned char", 8),
    ("short", 16),
    ("unsigned short", 16),
    ("int", 32),
    ("unsigned long", 32),
    ("long long", 64),
];
const OTHER_SCALARS: &[&str] = &["float", "double", "_Bool", "char *"];

/// A type, as its name and the scalars in it.
#[derive(Clone)]
struct Type {
    name: String,
    /// Each with the path to it, such as `.m1[2]`, and its type.
    scalars: Vec<(String, &'static str)>,
    is_record: bool,
}

/// Two files that share a header.
#[derive(Default)]
struct Program {
    header: String,
    callers: String,
    callees: String,
    records: Vec<Type>,
}

fn scalar(rng: &mut Rng) -> Type {
    let name = match rng.u8(..3) {
        0 => OTHER_SCALARS[rng.usize(..OTHER_SCALARS.len())],
        _ => INTEGERS[rng.usize(..INTEGERS.len())].0,
    };
    Type { name: name.into(), scalars: vec![(String::new(), name)], is_record: false }
}

fn value(ty: &str, rng: &mut Rng) -> String {
    match ty {
        "float" | "double" => format!("({ty}){}.3", rng.i16(..)),
        "_Bool" => rng.u8(..2).to_string(),
        "char *" => format!("(char *){:#x}", rng.u32(..)),
        _ => format!("({ty}){:#x}", rng.u64(..)),
    }
}

impl Program {
    fn any_type(&mut self, rng: &mut Rng) -> Type {
        match rng.u8(..4) {
            0 => self.new_record(rng),
            1 => rng
                .choice(&self.records)
                .filter(|known| known.scalars.len() < 12)
                .cloned()
                .unwrap_or_else(|| scalar(rng)),
            _ => scalar(rng),
        }
    }

    fn new_record(&mut self, rng: &mut Rng) -> Type {
        let (mut members, mut scalars, is_union) = (String::new(), Vec::new(), rng.u8(..6) == 0);
        let (most, has_bit_fields) = (if rng.bool() { 2 } else { 6 }, rng.u8(..3) == 0);
        for number in 0..rng.usize(1..=most) {
            let before = scalars.len();
            if has_bit_fields && rng.u8(..4) > 0 {
                let (name, bits) = INTEGERS[rng.usize(..INTEGERS.len())];
                if rng.u8(..5) == 0 {
                    members += &format!("{name} : {}; ", rng.u32(..3) * rng.u32(..4));
                }
                members += &format!("{name} m{number} : {}; ", rng.u32(1..=bits));
                scalars.push((format!(".m{number}"), "bit-field"));
            } else {
                let (ty, length) = (if rng.bool() { self.any_type(rng) } else { scalar(rng) }, rng.usize(..12));
                let indexes: Vec<String> = (0..length).map(|index| format!("[{index}]")).collect();
                let (suffix, indexes) = if (1..4).contains(&length) {
                    (format!("[{length}]"), indexes)
                } else {
                    (String::new(), vec![String::new()])
                };
                members += &format!("{} m{number}{suffix}; ", ty.name);
                for index in indexes {
                    scalars.extend(ty.scalars.iter().map(|(path, ty)| (format!(".m{number}{index}{path}"), *ty)));
                }
            }
            if is_union {
                scalars.drain(..before);
            }
        }
        let name = format!("{} r{}", if is_union { "union" } else { "struct" }, self.records.len());
        let packed = if rng.u8(..8) == 0 { " __attribute__((packed))" } else { "" };
        let layout = format!("layout{}", self.records.len());
        let measures = format!("(sizeof({name}) << 4 | _Alignof({name}))");
        self.header += &format!("{name} {{ {members}}}{packed};\nextern const long {layout};\n");
        self.callees += &format!("const long {layout} = {measures};\n");
        self.callers += &format!("    CHECK({layout} == {measures});\n");
        self.records.push(Type { name, scalars, is_record: true });
        self.records[self.records.len() - 1].clone()
    }

    /// Statements that fill the object `name`, and statements that check it.
    fn fill_and_check(ty: &Type, name: &str, rng: &mut Rng) -> (String, String) {
        let statements = |(path, scalar): &(String, &str)| match *scalar {
            // A second object cuts the value down to the width and sign of the field.
            "bit-field" => {
                let bits = format!("{:#x}", rng.u64(..));
                let check = format!("    {{ {} t; t{path} = {bits}; CHECK({name}{path} == t{path}); }}\n", ty.name);
                (format!("    {name}{path} = {bits};\n"), check)
            }
            _ => {
                let value = value(scalar, rng);
                (format!("    {name}{path} = {value};\n"), format!("    CHECK({name}{path} == {value});\n"))
            }
        };
        ty.scalars.iter().map(statements).unzip()
    }

    fn add_function(&mut self, number: usize, rng: &mut Rng) {
        let (result, count) = (if rng.bool() { self.new_record(rng) } else { scalar(rng) }, rng.usize(1..7));
        let named = if rng.u8(..3) == 0 { rng.usize(1..=count) } else { count };
        let (mut parameters, mut arguments, mut caller, mut callee) =
            (Vec::new(), Vec::new(), String::new(), String::new());
        for index in 0..count {
            let (ty, name) = (self.any_type(rng), format!("a{index}"));
            let (fill, check) = Self::fill_and_check(&ty, &name, rng);
            caller += &format!("    {} {name};\n{fill}", ty.name);
            if index < named {
                parameters.push(format!("{} {name}", ty.name));
            } else {
                if index == named {
                    parameters.push("...".into());
                    callee += &format!("    va_list rest;\n    va_start(rest, a{});\n", named - 1);
                }
                let promoted = match ty.name.as_str() {
                    "float" => "double".into(),
                    own if ty.is_record => own.into(),
                    _ => format!("__typeof__(({})0 + 0)", ty.name),
                };
                callee += &format!("    {} {name} = va_arg(rest, {promoted});\n", ty.name);
            }
            callee += &check;
            arguments.push(name);
        }
        let (fill, check) = Self::fill_and_check(&result, "result", rng);
        let signature = format!("{} f{number}({})", result.name, parameters.join(", "));
        self.header += &format!("{signature};\n");
        self.callees += &format!("{signature} {{\n{callee}    {} result;\n{fill}    return result;\n}}\n", result.name);
        self.callers +=
            &format!("  {{\n{caller}    {} result = f{number}({});\n{check}  }}\n", result.name, arguments.join(", "));
    }

    fn write(seed: u64, folder: &Path) -> Result<()> {
        let (mut program, mut rng) = (Program::default(), Rng::with_seed(seed));
        (0..FUNCTIONS).for_each(|number| program.add_function(number, &mut rng));
        fs::write(folder.join("shared.h"), include_str!("abi.h").to_owned() + &program.header)?;
        fs::write(folder.join("callees.c"), format!("#include \"shared.h\"\n{}", program.callees))?;
        Ok(fs::write(
            folder.join("callers.c"),
            format!("#include \"shared.h\"\nint main(void) {{\n{}}}\n", program.callers),
        )?)
    }
}

/// Compiles `ours` with cc68k, and runs it with the peer's object `theirs` under each linker.
fn mix(bench: &Bench, folder: &Path, level: &str, ours: &str, theirs: &str) -> Verdict<()> {
    let compiler = &bench.compiler;
    for (flags, file) in [(["-w", level, "-c", "-oours.o"], ours), (["-w", level, theirs, "-oby-cc68k"], "ours.o")] {
        if let Err(failure) = compiler.invoke(folder, &flags, Path::new(file))? {
            return Ok(Err(failure));
        }
    }
    peer(folder, &["ours.o", theirs, "-oby-peer"])?;
    Ok(compiler
        .emulate(folder, "by-cc68k", MAX_CYCLES)?
        .and(compiler.emulate(folder, "by-peer", MAX_CYCLES)?)
        .map(drop))
}

/// Returns whether there was a fault.
fn judge(bench: &Bench, seed: u64) -> Result<bool> {
    let folder = bench.folder(&format!("failures/abi-{seed}"))?;
    Program::write(seed, &folder)?;
    peer(&folder, &["-O1", "-c", "callers.c", "callees.c"])?;
    for level in &bench.levels {
        for (ours, theirs) in [("callers.c", "callees.o"), ("callees.c", "callers.o")] {
            if let Err(failure) = mix(bench, &folder, level, ours, theirs)? {
                println!("{} {level}: {failure}", folder.join(ours).display());
                return Ok(true);
            }
        }
    }
    fs::remove_dir_all(folder)?;
    Ok(false)
}

pub fn run(bench: &Bench, seeds: Range<u64>) -> Result<usize> {
    let faults =
        seeds.clone().into_par_iter().map(|seed| judge(bench, seed).map(usize::from)).sum::<Result<usize>>()?;
    println!("abi: {} signatures; {faults} faults", seeds.count() * FUNCTIONS);
    Ok(faults)
}
