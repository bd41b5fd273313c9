//! The 68000: the evaluators of `spec/m68k`, and the order in which they run on a function.

pub(crate) mod assembly;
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
use crate::{Error, Options};
use bumpalo::Bump;
use cc68k_middle::Level;
use cc68k_middle::flow::{Block, Graph};
use cc68k_middle::tree::{CallSite, ExpKind, Stmt, Trees};
use cc68k_middle::unit::Function;
use convention::Convention;
use signatures::Signatures;

/// A block that runs less often than this for each call is made small.
const COLD: f32 = 0.01;

pub(crate) fn compile(
    function: &Function<Graph>,
    number: usize,
    signatures: &Signatures,
    options: &Options,
) -> Result<code::Body, Vec<Error>> {
    let arena = Bump::new();
    let trees = Trees(&arena);
    let mut routine = spell_out(function, number, signatures, options, trees)?;
    let appraisals = crate::wishes::appraise(&mut routine, trees, options.level != Level::O0);
    let mut covered =
        cover::cover(function, &routine, &appraisals, signatures, options, trees).map_err(|error| vec![error])?;
    branches::tidy(&mut covered.entries, covered.labels);
    polish::polish(&mut covered, options.level);
    Ok(code::Body::new(covered.entries, covered.labels))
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
    convention.entry(&function.parameters, signatures.of(function.symbol.name));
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
        let weight = if options.level == Level::Os { 1.0 } else { *frequency };
        let wants_speed = !matches!(options.level, Level::Os | Level::O0) && *frequency >= COLD;
        Run { steps: convention.steps.end_block(), weight, wants_speed, loop_header: *loop_header }
    };
    let blocks = function.body.blocks.iter().map(run).collect();
    let errors: Vec<_> =
        convention.reports().into_iter().map(|report| Error { at: report.at, message: report.message }).collect();
    if errors.is_empty() { Ok(Routine { blocks, variables: convention.variables }) } else { Err(errors) }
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
