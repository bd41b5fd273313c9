//! Checks the optimiser against an interpreter: a random unit must behave the same before and after, at every level.
//!
//! `CASES=100000 cargo test -p cc68k-middle` makes a long run, and `SEED=n` repeats one case and prints it.

mod contract;
mod depth;
mod expressions;
mod machine;
mod operators;
mod programs;

use bumpalo::Bump;
use cc68k_back::target;
use cc68k_middle::tree::{Stmt, Trees, Ty};
use cc68k_middle::unit::Unit;
use cc68k_middle::{Level, optimise};
use fastrand::Rng;
use machine::{Image, Stop};
use programs::Generator;

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().expect("a number"))
}

/// Runs each unit on `inputs` sets of arguments. A set for which the unit has no defined behaviour proves nothing, so
/// at least a third must have one.
fn compare(cases: u64, inputs: usize, generate: for<'a> fn(Generator<'a>) -> Unit<Stmt<'a>>) {
    let seeds = setting("SEED").map_or(0..setting("CASES").unwrap_or(cases), |seed| seed..seed + 1);
    let (mut tried, mut defined) = (0, 0);
    for seed in seeds {
        let arena = Bump::new();
        let source = |folds: bool| generate(Generator::new(seed, Trees(&arena), folds));
        let (reference, mut rng) = (Image::of_source(source(false)), Rng::with_seed(seed));
        let arguments = (0..inputs).map(|_| [(); 3].map(|()| expressions::edge_value(&mut rng, Ty::I32)));
        let expected: Vec<_> =
            arguments.filter_map(|arguments| Some((arguments, reference.run(&arguments).ok()?))).collect();
        (tried, defined) = (tried + inputs, defined + expected.len());
        for level in [Level::O0, Level::O2, Level::Os, Level::O3] {
            let run = std::panic::AssertUnwindSafe(|| optimise(source(true), &target(false), level, &arena));
            let unit = std::panic::catch_unwind(run).unwrap_or_else(|_| panic!("seed {seed} panics at {level:?}"));
            if setting("SEED").is_some() {
                println!("{level:?}:\n{unit}");
            }
            contract::check(&unit).unwrap_or_else(|breach| panic!("seed {seed} at {level:?}: {breach}"));
            let image = Image::of_graphs(unit);
            for (arguments, behaviour) in &expected {
                let found: Result<_, Stop> = image.run(arguments);
                assert_eq!(found.as_ref(), Ok(behaviour), "seed {seed} at {level:?}, with {arguments:?}");
            }
        }
    }
    assert!(defined * 3 >= tried, "only {defined} of {tried} runs were defined");
}

#[test]
fn rewrites_keep_the_value_of_expressions() {
    compare(3000, 40, |generator| generator.expression_unit());
}

#[test]
fn passes_keep_the_behaviour_of_programs() {
    compare(600, 6, |generator| generator.program_unit());
}
