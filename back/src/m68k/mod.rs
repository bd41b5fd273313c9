//! The 68000: the evaluators of `spec/m68k`, and the order in which they run on a function.

pub(crate) mod assembly;
pub(crate) mod body;
mod branches;
pub(crate) mod code;
mod cover;
pub(crate) mod description;
pub(crate) mod effects;
mod increments;
pub(crate) mod known;
pub(crate) mod operands;
mod polish;
pub(crate) mod registers;
pub(crate) mod runtime;
mod saves;
mod schedule;
mod shown;
pub(crate) mod signatures;
pub(crate) mod site;
mod tails;

mod appraiser {
    include!(concat!(env!("OUT_DIR"), "/appraise.rs"));
}
mod convention {
    include!(concat!(env!("OUT_DIR"), "/convention.rs"));
}
mod peephole {
    include!(concat!(env!("OUT_DIR"), "/peephole.rs"));
}
mod selector {
    include!(concat!(env!("OUT_DIR"), "/m68k.rs"));
}

pub(crate) use appraiser::{Appraiser, Loss, Wish};

use crate::routine::{Routine, Run, Steps, Variables};
use crate::{Error, Options, early_exits};
use body::Body;
use bumpalo::Bump;
use cc68k_middle::Level;
use cc68k_middle::flow::{Block, Graph};
use cc68k_middle::tree::{CallSite, ExpKind, Stmt, Trees, Ty};
use cc68k_middle::unit::{Function, Parameter, Unit};
use convention::Convention;
use rayon::prelude::*;
use registers::SCRATCH;
use saves::Duties;
use schedule::Schedule;
use signatures::Signatures;

/// A block that runs less often than this for each call is made small.
const COLD: f32 = 0.01;
/// Estimates shrink with each nested test, and real paths seldom do. So a block gets this share of its loop's runs at least.
const LEAST_SHARE: f32 = 0.125;

pub(crate) fn compile_all(
    unit: &Unit<Graph>,
    functions: &[&Function<Graph>],
    options: &Options,
) -> Vec<Result<Body, Vec<Error>>> {
    let mut signatures = Signatures::new(unit, options);
    let Schedule { groups, precedes_callers } =
        if options.level == Level::O0 { Schedule::unordered(functions.len()) } else { Schedule::new(functions) };
    let mut bodies = Vec::new();
    for group in groups {
        let compile = |&index: &usize| {
            let callers_may_save =
                precedes_callers[index] && signatures.is_often_called_in_private(functions[index].symbol.name);
            (index, compile(functions[index], index, callers_may_save, &signatures, options))
        };
        for (index, outcome) in group.par_iter().map(compile).collect::<Vec<_>>() {
            let body = outcome.map(|(body, clobbers)| {
                signatures.note_clobbers(functions[index].symbol.name, clobbers);
                body
            });
            bodies.push((index, body));
        }
    }
    bodies.sort_by_key(|&(index, _)| index);
    bodies.into_iter().map(|(_, body)| body).collect()
}

/// Also gives the registers that a call of the function changes.
fn compile(
    function: &Function<Graph>,
    number: usize,
    callers_may_save: bool,
    signatures: &Signatures,
    options: &Options,
) -> Result<(Body, u16), Vec<Error>> {
    let arena = Bump::new();
    let trees = Trees(&arena);
    let routine = spell_out(function, number, signatures, options, trees)?;
    let duties = Duties::new(function, &routine, options, callers_may_save);
    let task = cover::Task { function, duties, signatures, options, trees };
    let may_wrap =
        matches!(options.level, Level::O2 | Level::O3) && function.named_labels.is_empty() && !duties.has_pointer;
    let wrapped = may_wrap.then(|| early_exits::separate(&routine, trees)).flatten();
    // It pays only if the early exits skip enough.
    let mut covered = match wrapped.and_then(|wrapped| task.cover(wrapped).ok()) {
        Some(covered) if covered.shape.saved.count_ones() + u32::from(covered.shape.locals > 0) >= 2 => covered,
        _ => task.cover(routine).map_err(|error| vec![error])?,
    };
    branches::tidy(&mut covered.entries, covered.labels);
    polish::polish(&mut covered, options.level);
    // Polishing may change a scratch register whose value is dead, as when it steps a pointer.
    let written = || covered.entries.iter().fold(0, |all, entry| all | entry.line.effects().writes.registers());
    let clobbers = if options.level == Level::O0 { SCRATCH } else { covered.clobbers | written() & SCRATCH };
    Ok((Body::new(covered.entries, covered.labels, covered.slots, covered.visits), clobbers))
}

fn spell_out<'a>(
    function: &Function<Graph<'a>>,
    number: usize,
    signatures: &Signatures,
    options: &Options,
    trees: Trees<'a>,
) -> Result<Routine<'a>, Vec<Error>> {
    let target = description::target(options.short_int);
    let steps = Steps::new(number, function.symbol.at);
    let mut convention = Convention::new(trees, &target, signatures, Variables::of(function), steps);
    let at = function.symbol.at;
    let types = function.parameters.iter().map(|&parameter| match parameter {
        Parameter::Scalar(var) => function.vars[var],
        _ => Ty::Void,
    });
    let bound = signatures.bound(&function.registers, types).map_err(|message| vec![Error { at, message }])?;
    convention.entry(&function.parameters, if bound.is_empty() { signatures.of(function.symbol.name) } else { &bound });
    let may_leave_early = options.level != Level::O0 && !function.interrupt && !has_storage(function, signatures);
    let run = |block: &Block<'a>| {
        let Block { statements, exit, frequency, loop_header, .. } = block;
        let mut has_ended = false;
        for (index, located) in statements.iter().enumerate() {
            convention.steps.at = located.at;
            has_ended = index + 1 == statements.len()
                && match located.statement {
                    Stmt::Call(site) if may_leave_early && is_returned(site, exit.statement) => {
                        convention.tail_call(site)
                    }
                    last => convention.count_down(last, exit.statement),
                }
                .is_some();
            if !has_ended {
                convention.statement(located.statement, located.at);
            }
        }
        if !has_ended {
            convention.steps.at = exit.at;
            convention.statement(exit.statement, exit.at);
        }
        let weight = match loop_header.map_or(1.0, |header| function.body.blocks[header].frequency) {
            _ if options.level == Level::Os => 1.0,
            _ if *frequency < COLD / 10.0 => *frequency,
            enclosing => frequency.max(LEAST_SHARE * enclosing),
        };
        let wants_speed = !matches!(options.level, Level::Os | Level::O0) && *frequency >= COLD;
        Run { steps: convention.steps.end_block(), weight, wants_speed, is_early: false, loop_header: *loop_header }
    };
    let blocks = function.body.blocks.iter().map(run).collect();
    let errors: Vec<_> =
        convention.reports().into_iter().map(|report| Error { at: report.at, message: report.message }).collect();
    if errors.is_empty() {
        Ok(Routine { order: function.body.blocks.indices().collect(), blocks, variables: convention.variables })
    } else {
        Err(errors)
    }
}

/// Whether a callee could need this function's frame.
fn has_storage(function: &Function<Graph>, signatures: &Signatures) -> bool {
    let mut found = false;
    for located in function.body.blocks.iter().flat_map(|block| block.statements.iter().chain([&block.exit])) {
        found |= matches!(located.statement, Stmt::Allocate(..));
        found |= matches!(located.statement, Stmt::Call(site) if signatures.returns_twice(site.callee));
        located.statement.nodes(|node| found |= matches!(node.kind, ExpKind::Local(..) | ExpKind::Variadic));
    }
    found
}

fn is_returned(site: &CallSite, exit: Stmt) -> bool {
    let Stmt::Return(values) = exit else { return false };
    values.is_empty() || values.iter().map(|value| value.kind).eq(site.results.iter().map(|&var| ExpKind::Var(var)))
}
