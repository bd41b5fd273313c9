//! Input that is long in one direction must not overflow a test thread's small stack, nor take long.

use crate::machine::Image;
use crate::programs::Generator;
use bumpalo::Bump;
use cc68k_back::target;
use cc68k_middle::tree::{BinaryOp, Exp, ExpKind, Relation, Trees, Ty};
use cc68k_middle::{Level, optimise};

/// Folds `term` over the numbers up to `length`, starting from the first argument, and checks the result for it being 7.
fn check(length: i64, expected: i64, term: for<'a> fn(&Generator<'a>, Exp<'a>, Exp<'a>, i64) -> Exp<'a>) {
    for level in [Level::O0, Level::O2] {
        let arena = Bump::new();
        let unit = Generator::new(0, Trees(&arena), true)
            .returning(|generator, x| (1..=length).fold(x, |all, n| term(generator, all, x, n)));
        let image = Image::of_graphs(optimise(unit, &target(false), level, &arena));
        assert_eq!(image.run(&[7, 0, 0]).map(|behaviour| behaviour.result), Ok(vec![expected]));
    }
}

fn equals<'a>(generator: &Generator<'a>, x: Exp<'a>, n: i64) -> Exp<'a> {
    generator.node(Ty::I32, ExpKind::Compare(Relation::Eq, x, generator.constant(Ty::I32, n)))
}

#[test]
fn long_sum() {
    let expected = 7 + (1..=20_000).map(|n| 7 ^ n).sum::<i64>();
    check(20_000, expected, |generator, sum, x, n| {
        generator.binary(BinaryOp::Add, sum, generator.with(BinaryOp::Xor, x, n))
    });
}

#[test]
fn long_chain_of_choices() {
    check(5_000, 21, |generator, rest, x, n| {
        generator.node(Ty::I32, ExpKind::Select(equals(generator, x, n), generator.constant(Ty::I32, 3 * n), rest))
    });
}

#[test]
fn long_disjunction() {
    check(5_000, 1, |generator, rest, x, n| {
        generator
            .node(Ty::I32, ExpKind::OrElse(generator.with(BinaryOp::And, rest, 8), equals(generator, x, 5_007 - n)))
    });
}
