//! Writes cases as a C program that exits with status 0 if each has the checksum that the model predicts.

use std::fmt::{Display, Formatter, Result};

use super::evaluate::checksum;
use super::syntax::*;

const PRELUDE: &str = "static unsigned long sum;
__attribute__((noinline)) static void see(const void *object, unsigned size) {
    for (const unsigned char *byte = object; size--;) sum = sum * 33 + *byte++;
}
";

pub fn program(cases: &[Case]) -> String {
    let definitions: String = cases.iter().map(Case::to_string).collect();
    let calls: Vec<String> = cases.iter().map(|case| format!("fails{}()", case.seed)).collect();
    format!("{PRELUDE}{definitions}\nint main(void) {{ return {}; }}\n", calls.join(" || "))
}

impl Display for Type {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let name = match self.bits {
            8 => "char",
            16 => "short",
            64 => "long long",
            _ => "int",
        };
        write!(out, "{} {name}", if self.is_signed { "signed" } else { "unsigned" })
    }
}

fn literal(ty: Type, value: i128) -> String {
    match (i32::try_from(value.abs()), ty) {
        (Ok(_), INT) => format!("{value}"),
        (Ok(_), _) => format!("({ty}){value}"),
        (Err(_), _) => format!("({ty}){:#x}ULL", value as u64),
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

impl Display for Case {
    fn fmt(&self, out: &mut Formatter) -> Result {
        writeln!(out)?;
        self.objects(out)?;
        self.helpers(out)?;
        self.function(out)?;
        self.driver(out)
    }
}

impl Case {
    fn stored_as(&self, storage: Storage) -> impl Iterator<Item = (usize, &Variable)> {
        self.variables.iter().enumerate().filter(move |(_, variable)| variable.storage == storage)
    }

    fn observed(&self) -> impl Iterator<Item = (usize, &Variable)> {
        self.variables.iter().enumerate().filter(|(_, variable)| variable.is_observed)
    }

    fn name(&self, number: usize) -> String {
        match self.variables[number].storage {
            Storage::Parameter | Storage::Local => format!("v{number}"),
            Storage::Global | Storage::Volatile => format!("g{}_{number}", self.seed),
            Storage::BitField => format!("s{}.f{number}", self.seed),
        }
    }

    fn define(&self, out: &mut Formatter, storage: Storage, prefix: &str) -> Result {
        self.stored_as(storage).try_for_each(|(number, Variable { ty, values, .. })| {
            writeln!(out, "{prefix}{ty} {} = {};", self.name(number), literal(*ty, values[0]))
        })
    }

    fn objects(&self, out: &mut Formatter) -> Result {
        let seed = self.seed;
        self.define(out, Storage::Global, "")?;
        self.define(out, Storage::Volatile, "volatile ")?;
        let fields = || self.stored_as(Storage::BitField);
        if fields().next().is_some() {
            let member = |(number, Variable { ty, .. }): (usize, &Variable)| {
                format!("{} f{number} : {}; ", Type { bits: 32, ..*ty }, ty.bits)
            };
            let values = list(fields().map(|(_, field)| field.values[0].to_string()));
            writeln!(out, "struct {{ {}}} s{seed} = {{ {values} }};", fields().map(member).collect::<String>())?;
        }
        for (number, Array { ty, values }) in self.arrays.iter().enumerate() {
            let values = list(values.iter().map(|&value| literal(if ty.bits < 32 { INT } else { *ty }, value)));
            writeln!(out, "{ty} a{seed}_{number}[] = {{ {values} }};")?;
        }
        self.observed()
            .try_for_each(|(number, variable)| writeln!(out, "{} o{seed}_{number};", variable.observed_type()))
    }

    /// The type and name of each variable and pointer that the function has to itself.
    fn locals(&self) -> impl Iterator<Item = (String, String)> {
        let scalars = self.stored_as(Storage::Parameter).chain(self.stored_as(Storage::Local));
        let pointer =
            |(number, to): (usize, &Pointer)| (format!("{} *", self.arrays[to.array].ty), format!("p{number}"));
        scalars
            .map(|(number, own)| (own.ty.to_string(), self.name(number)))
            .chain(self.pointers.iter().enumerate().map(pointer))
    }

    /// Equal expressions share a function.
    fn helper_number(&self, ty: Type, value: &Exp) -> u32 {
        format!("{ty}{}", self.exp(value))
            .bytes()
            .fold(0, |hash, byte| hash.wrapping_mul(65599).wrapping_add(byte.into()))
    }

    /// The functions of `Exp::Called`. Some may be inlined, and some may be called from outside.
    fn helpers(&self, out: &mut Formatter) -> Result {
        let (parameters, mut definitions) = (list(self.locals().map(|(ty, name)| format!("{ty} {name}"))), Vec::new());
        visit_block(&mut self.body.clone(), &mut |exp| {
            if let Exp::Called(ty, value) = exp {
                let number = self.helper_number(*ty, value);
                let start = ["static", "static __attribute__((noinline))", "__attribute__((noinline, used))"]
                    [number as usize % 3];
                let head = format!("{start} {ty} h{}_{number}({parameters})", self.seed);
                if !definitions.iter().any(|(known, _)| *known == head) {
                    definitions.push((head, self.exp(value)));
                }
            }
        });
        definitions.iter().try_for_each(|(head, value)| writeln!(out, "{head} {{ return {value}; }}"))
    }

    /// Half of the functions are static, which lets the compiler choose how to pass their arguments.
    fn function(&self, out: &mut Formatter) -> Result {
        let scalars = self.stored_as(Storage::Parameter).map(|(number, variable)| format!("{} v{number}", variable.ty));
        let pointers =
            self.pointers.iter().enumerate().map(|(number, to)| format!("{} *p{number}", self.arrays[to.array].ty));
        let linkage = if self.seed.is_multiple_of(2) { "static " } else { "" };
        writeln!(out, "__attribute__((noinline)) {linkage}void f{}({}) {{", self.seed, list(scalars.chain(pointers)))?;
        self.define(out, Storage::Local, "    ")?;
        self.block(out, &self.body, 1)?;
        self.observed()
            .try_for_each(|(number, _)| writeln!(out, "    o{}_{number} = {};", self.seed, self.name(number)))?;
        writeln!(out, "}}")
    }

    fn driver(&self, out: &mut Formatter) -> Result {
        let seed = self.seed;
        let see = |prefix: char, number: usize| {
            format!("    see(&{prefix}{seed}_{number}, sizeof {prefix}{seed}_{number});\n")
        };
        writeln!(out, "int fails{seed}(void) {{\n    sum = 0;")?;
        for call in 0..CALLS {
            let scalars =
                self.stored_as(Storage::Parameter).map(|(_, variable)| literal(variable.ty, variable.values[call]));
            let pointers = self.pointers.iter().map(|Pointer { array, start }| format!("a{seed}_{array} + {start}"));
            writeln!(out, "    f{seed}({});", list(scalars.chain(pointers)))?;
            self.observed().try_for_each(|(number, _)| out.write_str(&see('o', number)))?;
        }
        (0..self.arrays.len()).try_for_each(|number| out.write_str(&see('a', number)))?;
        writeln!(out, "    return sum != {:#x};\n}}", checksum(self).expect("only defined cases are printed"))
    }

    fn block(&self, out: &mut Formatter, block: &Block, depth: usize) -> Result {
        let indent = "    ".repeat(depth);
        for statement in block {
            let parts = self.parts(statement);
            for (line, inner) in parts {
                writeln!(out, "{indent}{line}")?;
                inner.map_or(Ok(()), |inner| self.block(out, inner, depth + 1))?;
            }
        }
        Ok(())
    }

    /// The lines of a statement, each with the block that follows it.
    fn parts<'s>(&self, statement: &'s Statement) -> Vec<(String, Option<&'s Block>)> {
        let close = ("}".to_owned(), None);
        match statement {
            Statement::Assign(place, operator, exp) => {
                vec![(format!("{} {operator}= {};", self.place(place), self.exp(exp)), None)]
            }
            Statement::Advance(pointer, distance) => vec![(format!("p{pointer} += {distance};"), None)],
            Statement::If(test, yes, no) => {
                vec![(format!("if ({}) {{", self.exp(test)), Some(yes)), ("} else {".into(), Some(no)), close]
            }
            Statement::Loop(Loop { form, counter, first, relation, bound, step, body }) => {
                let i = self.name(*counter);
                let (start, test) = (format!("{i} = {}", self.exp(first)), format!("{relation} {}", self.exp(bound)));
                let (head, tail) = match form {
                    LoopForm::For => (format!("for ({start}; {i} {test}; {i} += {step}) {{"), close.0),
                    LoopForm::Do => (format!("{start}; do {{"), format!("}} while (({i} += {step}) {test});")),
                    LoopForm::While => {
                        (format!("{start}; while ({i}{} {test}) {{", if *step > 0 { "++" } else { "--" }), close.0)
                    }
                };
                vec![(head, Some(body)), (tail, None)]
            }
            Statement::Switch(exp, cases, default) => {
                let cases = cases.iter().map(|(label, block)| (format!("case {label}:;"), Some(block)));
                let head = (format!("switch ({}) {{", self.exp(exp)), None);
                [head].into_iter().chain(cases).chain([("default:;".into(), Some(default)), close]).collect()
            }
            Statement::Return => vec![("return;".into(), None)],
            Statement::Break => vec![("break;".into(), None)],
            Statement::Continue => vec![("continue;".into(), None)],
        }
    }

    fn place(&self, place: &Place) -> String {
        match place {
            Place::Variable(number) => self.name(*number),
            Place::Element(array, index) => format!("a{}_{array}[{}]", self.seed, self.exp(index)),
            Place::Pointee(pointer, index) => format!("p{pointer}[{}]", self.exp(index)),
        }
    }

    fn exp(&self, exp: &Exp) -> String {
        match exp {
            Exp::Constant(ty, value) => literal(*ty, *value),
            Exp::Read(place) => self.place(place),
            Exp::Cast(ty, operand) => format!("({ty}){}", self.exp(operand)),
            Exp::Unary(operator, operand) => format!("{operator} {}", self.exp(operand)),
            Exp::Binary(operator, operands) => {
                format!("({} {operator} {})", self.exp(&operands[0]), self.exp(&operands[1]))
            }
            Exp::Choice(operands) => {
                let [test, yes, no] = operands.each_ref().map(|operand| self.exp(operand));
                format!("({test} ? {yes} : {no})")
            }
            Exp::Called(ty, value) => format!(
                "h{}_{}({})",
                self.seed,
                self.helper_number(*ty, value),
                list(self.locals().map(|(_, name)| name))
            ),
            Exp::Folded(ty, operand) => format!("({{ static {ty} folded = {}; folded; }})", self.exp(operand)),
        }
    }
}
