//! The order of the passes over one function.

use crate::analysis::ranges::{self, Ranges};
use crate::context::Context;
use crate::edit::Code;
use crate::finish::{accesses, forms, jumps, layout, repeat, split, steps, trees};
use crate::loops::{Loops, choices, count, induction, invariants, recursion, rotate, unroll, unswitch, widen};
use crate::lower::{legalise, switch};
use crate::program::inline::{self, Templates};
use crate::program::{loans, unfold};
use crate::rules::simplify::Phase;
use crate::scalar::{arms, bounds, branches, dead, phis, sets, sink, states, stores, thread, values, widths};
use crate::ssa;
use crate::tidy::tidy;
use crate::tree::Stmt;

/// How often one cleaning may thread jumps and start again.
const THREADING_ROUNDS: usize = 3;

/// All that `-O0` needs.
pub(crate) fn finish_plainly<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    switch::lower(code, context);
    legalise::legalise(code, context);
    tidy(&mut code.body, context.trees);
    layout::lay_out(code, context);
}

/// What a function goes through before its callers may inline it.
pub(crate) fn begin_and_inline<'a>(code: &mut Code<'a>, context: Context<'a, '_>, templates: &Templates<'a>) {
    begin(code, context);
    // An inlined body may turn a call through a pointer into one that can be inlined.
    for _ in 0..2 {
        if !inline::inline_calls(code, context, templates, true) {
            break;
        }
        begin(code, context);
    }
    if loans::lend_copies(code, context) {
        promote_again(code, context);
    }
    code.rename_vars(context.trees, |var| var);
}

/// Takes a function without phis into SSA form, with its objects as variables where they can be.
pub(crate) fn begin<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    ssa::promote_slots(code, context);
    tidy(&mut code.body, context.trees);
    ssa::enter(code, context.trees);
    clean(code, context);
    promote_again(code, context);
    if recursion::make_loop(code, context) {
        clean(code, context);
    }
}

/// Propagation may have shown that an object's address went nowhere.
fn promote_again<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    if ssa::promote_slots(code, context) {
        ssa::dissolve(code, context.trees);
        ssa::enter(code, context.trees);
        clean(code, context);
    }
}

pub(crate) fn clean<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    for round in 0..=THREADING_ROUNDS {
        let shortcuts = values::simplify(code, context, Phase::Early, &Ranges::default());
        dead::remove_values(code, context);
        if round == THREADING_ROUNDS || !thread::take(code, context, shortcuts) {
            break;
        }
    }
    tidy(&mut code.body, context.trees);
}

/// Like `clean`, but each phi keeps its variable, so that the ranges stay true.
fn rewrite<'a>(code: &mut Code<'a>, context: Context<'a, '_>, phase: Phase, ranges: &Ranges) {
    values::simplify(code, context, phase, ranges);
    tidy(&mut code.body, context.trees);
    dead::remove_values(code, context);
}

/// Takes a function in SSA form the rest of the way.
pub(crate) fn finish<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    for unfold in [unfold::inline_whole, unfold::inline_whole, unfold::inline_base_cases] {
        if unfold(code, context) {
            begin(code, context);
        }
    }
    lower_switches(code, context);
    let has_loops = !Loops::find(code, context.trees).nest.loops.is_empty();
    if has_loops {
        reshape_loops(code, context);
    }
    dead::remove_stores(code, context);
    if legalise::is_needed(code, context) {
        ssa::dissolve(code, context.trees);
        legalise::legalise(code, context);
        ssa::enter(code, context.trees);
        clean(code, context);
    }
    let mut ranges = if has_loops { improve_loops(code, context) } else { Ranges::default() };
    if arms::hoist_common(code, context.trees) {
        rewrite(code, context, Phase::Early, &ranges);
    }
    branches::join_range_tests(code, context.trees);
    bounds::narrow_indexes(code, context);
    rewrite(code, context, Phase::Late, &ranges);
    for _ in 0..2 {
        if widths::narrow(code, context, &mut ranges) {
            rewrite(code, context, Phase::Late, &ranges);
        }
    }
    if sets::join_tests(code, context) {
        rewrite(code, context, Phase::Late, &ranges);
    }
    if has_loops {
        let loops = Loops::prepare(code, context.trees);
        invariants::hoist(code, context, &loops);
    }
    leave(code, context);
    if has_loops {
        if context.wants_speed() {
            split::split_at_loops(code, context);
        }
        repeat::repeat_bodies(code, context);
        tidy(&mut code.body, context.trees);
    }
    jumps::preset_arms(code, context);
    tidy(&mut code.body, context.trees);
    code.rename_vars(context.trees, |var| var);
    ssa::drop_unused_slots(code, context.trees);
    layout::lay_out(code, context);
}

fn lower_switches<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    if code.body.blocks.iter().any(|block| matches!(block.exit.statement, Stmt::Switch(..))) {
        if states::thread(code, context) {
            clean(code, context);
        }
        ssa::dissolve(code, context.trees);
        switch::lower(code, context);
        ssa::enter(code, context.trees);
    }
    clean(code, context);
}

fn reshape_loops<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    // Rotation would take a call in a loop's test to where it no longer runs for sure.
    if invariants::may_hoist_calls(code, context) {
        let loops = Loops::prepare(code, context.trees);
        invariants::hoist(code, context, &loops);
        tidy(&mut code.body, context.trees);
    }
    if rotate::rotate(code, context) {
        clean(code, context);
        phis::remove_offset_twins(code, context.trees);
    }
    // Once a loop is written out, each copy would make its invariant choices again.
    if context.wants_speed() {
        let loops = Loops::prepare(code, context.trees);
        invariants::hoist(code, context, &loops);
        choices::hoist(code, context.trees, &loops);
    }
    for _ in 0..3 {
        if !unroll::write_out(code, context) {
            break;
        }
        clean(code, context);
        promote_again(code, context);
    }
    phis::remove_redundant(code, context.trees);
    dead::remove_values(code, context);
    let loops = Loops::prepare(code, context.trees);
    invariants::hoist(code, context, &loops);
    if context.wants_speed() {
        let loops =
            if choices::hoist(code, context.trees, &loops) { Loops::prepare(code, context.trees) } else { loops };
        invariants::keep_in_variables(code, context, &loops);
    }
    clean(code, context);
    let mut allowance = context.budget(0, 120, 480);
    while allowance > 0 && unswitch::unswitch(code, context, &mut allowance) {
        clean(code, context);
    }
}

/// Returns the ranges of the loops' phis, which could not be found again once the loops count down.
fn improve_loops<'a>(code: &mut Code<'a>, context: Context<'a, '_>) -> Ranges {
    let loops = Loops::find(code, context.trees);
    let ranges = ranges::find(code, &loops.shape, context).0;
    rewrite(code, context, Phase::Early, &ranges);
    let loops = Loops::prepare(code, context.trees);
    invariants::hoist(code, context, &loops);
    let (mut ranges, mut known) = ranges::find(code, &loops.shape, context);
    count::bound_counters(code, context.trees, &loops, &mut ranges, &mut known);
    induction::reduce(code, context, &loops, &ranges);
    count::bound_counters(code, context.trees, &loops, &mut ranges, &mut known);
    dead::remove_values(code, context);
    count::count_down(code, context, &loops, &ranges, &mut known);
    dead::remove_values(code, context);
    if context.budget(false, true, true) {
        widen::widen(code, context, &ranges);
    }
    rewrite(code, context, Phase::Early, &ranges);
    ranges
}

fn leave<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    branches::drop_impossible_arms(&mut code.body);
    branches::align_comparisons(code, context.trees);
    tidy(&mut code.body, context.trees);
    forms::spread_returns(code, context.trees);
    tidy(&mut code.body, context.trees);
    stores::join_constants(code, context);
    accesses::place(code, context);
    forms::finish_expressions(code, context);
    dead::remove_values(code, context);
    sink::sink(code, context.trees);
    steps::place(code, context.trees);
    ssa::leave(code, context.trees);
    tidy(&mut code.body, context.trees);
    trees::grow(code, context.trees);
}
