//! A PL/0 compiler for the 68000. Only the front end is its own.

mod program;

use bumpalo::Bump;
use cc68k_link::Input;
use cc68k_middle::Level;
use cc68k_middle::tree::Trees;
use std::error::Error;
use std::process::ExitCode;
use std::time::Instant;

const USAGE: &str = "usage: pl0 regular|plain FILE OUT    compiles a program for `cc68k run`\n       pl0 time FILE                 times both evaluators";
const MOST_OPEN_RULES: usize = 1000;
const ROUNDS: usize = 20_000;

/// The two grammars give different types with the same names.
macro_rules! front_end {
    ($grammar:ident) => {
        mod $grammar {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($grammar), ".rs"));

            pub fn tokens<'a>(file: &str, text: &'a str) -> Result<Vec<Token<'a>>, String> {
                scan(text).map_err(|report| report.worded(file, text))
            }

            pub fn parse<'a>(
                file: &str,
                text: &str,
                tokens: &[Token<'a>],
                trees: crate::Trees<'a>,
            ) -> Result<crate::Unit<'a>, String> {
                let mut parser =
                    Parser::new(tokens, crate::MOST_OPEN_RULES, trees, crate::program::Program::new(trees));
                parser.whole();
                let messages: Vec<_> = parser.reports().iter().map(|report| report.worded(file, text)).collect();
                if messages.is_empty() { Ok(parser.program.unit) } else { Err(messages.join("\n")) }
            }
        }
    };
}
front_end!(regular);
front_end!(plain);

type Unit<'a> = cc68k_middle::unit::Unit<cc68k_middle::tree::Stmt<'a>>;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let outcome = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [grammar @ ("regular" | "plain"), file, output] => compile(grammar, file, output),
        ["time", file] => time(file),
        _ => Err(USAGE.into()),
    };
    outcome.inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn compile(grammar: &str, file: &str, output: &str) -> Result<(), Box<dyn Error>> {
    let (text, arena) = (std::fs::read_to_string(file)?, Bump::new());
    let unit = match grammar {
        "regular" => regular::parse(file, &text, &regular::tokens(file, &text)?, Trees(&arena))?,
        _ => plain::parse(file, &text, &plain::tokens(file, &text)?, Trees(&arena))?,
    };
    let unit = cc68k_middle::optimise(unit, &cc68k_back::target(false), Level::O2, &arena);
    let options = cc68k_back::Options { level: Level::O2, ..Default::default() };
    let items = cc68k_back::generate(&unit, &options).map_err(|errors| errors[0].message.clone())?;
    let object = cc68k_asm::assemble(&items).map_err(|error| error.to_string())?;

    let (libraries, machine) =
        (cc68k_libc::libraries(false), cc68k_libc::machines().iter().find(|it| it.name == "sim").ok_or("no emulator")?);
    let runtime = [machine.archive(false), libraries.c, libraries.support].map(|bytes| Input {
        name: "library",
        bytes,
        is_runtime: true,
    });
    let inputs: Vec<_> = [Input { name: file, bytes: &object, is_runtime: false }].into_iter().chain(runtime).collect();
    let program = cc68k_link::link(&inputs, &Default::default()).map_err(|error| error.messages.join("\n"))?;
    Ok(std::fs::write(output, program)?)
}

/// The least time that each evaluator takes to build the tree from the tokens.
fn time(file: &str) -> Result<(), Box<dyn Error>> {
    let text = std::fs::read_to_string(file)?;
    let least = |parse: &dyn Fn(&Bump) -> bool| {
        let (mut arena, mut least) = (Bump::new(), f64::MAX);
        for _ in 0..ROUNDS {
            arena.reset();
            let start = Instant::now();
            parse(&arena).then_some(()).ok_or("the program has errors")?;
            least = least.min(start.elapsed().as_secs_f64());
        }
        Ok::<_, &str>(least * 1e6)
    };
    let (one, other) = (regular::tokens(file, &text)?, plain::tokens(file, &text)?);
    println!("regular {:.1} µs", least(&|arena| regular::parse(file, &text, &one, Trees(arena)).is_ok())?);
    println!("plain   {:.1} µs", least(&|arena| plain::parse(file, &text, &other, Trees(arena)).is_ok())?);
    Ok(())
}
