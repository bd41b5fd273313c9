//! At `-O3`, a call with constant arguments is specialised without being marked, where that pays.

use super::search::Budget;
use super::state::{Known, Object};
use super::{Arguments, Caller, Specialiser};
use crate::Level;
use crate::analysis::nest::Nest;
use crate::analysis::shape::Shape;
use crate::analysis::{frequency, size};
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Block;
use crate::tree::{BinaryOp, ExpKind, Trees};
use crate::unit::{Inlining, Label, Name};
use ustr::UstrSet;

pub(super) const BUDGET: Budget = Budget { versions: 2000, size: 3000, steps: 150_000, is_asked: false };
const LARGEST_CALLEE: u32 = 400;
const LARGEST_RESIDUAL: u32 = 600;
const LONGEST_CHAIN: u32 = 2;
/// The share of the general function's cycles that the residual one may take.
const WORTHWHILE: f32 = 0.85;
/// What optimising a residual function counts for, in steps for each unit of its size.
const OPTIMISING_STEPS: usize = 50;

/// How much a unit may still grow, and how much time may still be spent on it.
pub(super) struct Allowance {
    size: u32,
    steps: usize,
}

impl Allowance {
    pub fn for_unit<'c, 'a: 'c>(functions: impl Iterator<Item = &'c Code<'a>>) -> Allowance {
        let size = size::of_blocks(functions.flat_map(|code| &code.body.blocks));
        Allowance { size: 2 * LARGEST_RESIDUAL + size / 8, steps: 4 * BUDGET.steps + 20 * size as usize }
    }

    /// Keeps a residual function that has done with its data, or is faster by a good share.
    pub fn admit<'a>(
        &mut self,
        residual: Option<Code<'a>>,
        general: &mut Code<'a>,
        data: &UstrSet,
        steps: usize,
        context: Context<'a, '_>,
    ) -> Option<Code<'a>> {
        let size = residual.as_ref().map_or(0, |code| size::of_blocks(&code.body.blocks));
        self.steps = self.steps.saturating_sub(steps + OPTIMISING_STEPS * size as usize);
        let mut residual = residual.filter(|_| size <= LARGEST_RESIDUAL.min(self.size))?;
        let mut has_used_up_data = !data.is_empty();
        residual.body.names(|name| has_used_up_data &= !data.contains(&name));
        // The loops that are written out have no frequency to compare with.
        let has_lost_loops = loop_count(&residual) < loop_count(general);
        estimate(&mut residual, context.trees);
        let is_faster = cycles(&residual) <= WORTHWHILE * cycles(general);
        (is_faster || has_used_up_data && has_lost_loops).then(|| self.size -= size).and(Some(residual))
    }
}

impl Specialiser<'_, '_, '_> {
    /// The arguments that a call in this block is worth a try for.
    pub(super) fn offered(&self, caller: &Caller, label: Label, name: Name, mut known: Arguments) -> Option<Arguments> {
        let (program, own) = (self.context.program, &self.functions[caller.index]);
        (self.context.level == Level::O3 && caller.generation < LONGEST_CHAIN && self.allowance.steps > 0)
            .then_some(())?;
        let tells = |known: &Known| match known.object() {
            Some(Object::Static(name)) => program.constant_object(name).is_some() || self.sources.has(name),
            _ => true,
        };
        known.iter_mut().for_each(|argument| *argument = argument.filter(tells));
        known.iter().any(Option::is_some).then_some(())?;
        let general = &self.functions[*self.indexes.get(&name)?];
        let calls = own.body.blocks[label].frequency * program.heat(own.symbol.name);
        let reads_data = known.iter().flatten().any(|known| known.object().is_some());
        let is_hot = calls >= 2.0 || calls >= 0.5 && !reads_data && loop_count(general) > 0;
        let may_be_copied = general.inlining != Inlining::Never && !general.variadic;
        (is_hot && may_be_copied && size::of_blocks(&general.body.blocks) <= LARGEST_CALLEE).then_some(known)
    }
}

/// Gives the blocks their frequencies.
pub(super) fn estimate<'a>(code: &mut Code<'a>, trees: Trees<'a>) {
    let nest = Nest::of(&Shape::of(&mut code.body, trees));
    frequency::estimate(code, &nest);
}

/// The graph is sorted.
fn loop_count(code: &Code) -> usize {
    let goes_back = |(label, block): &(Label, &Block)| block.successors().iter().any(|to| to <= label);
    code.body.blocks.iter_enumerated().filter(goes_back).count()
}

/// A guess at the time of one call, in instructions. An operation that the processor is slow at is not slow by a constant.
fn cycles(code: &Code) -> f32 {
    use BinaryOp::{DivS, DivU, Mul, RemS, RemU, Shl, ShrS, ShrU};
    let of_block = |block: &Block| {
        let mut count = size::of_blocks([block]);
        for statement in block.all() {
            statement.nodes(|node| match node.kind {
                ExpKind::Binary(_, _, right) if right.as_constant().is_some() => {}
                ExpKind::Binary(DivS | DivU | RemS | RemU, ..) => count += 20,
                ExpKind::Binary(Mul, ..) => count += 8,
                ExpKind::Binary(Shl | ShrS | ShrU, ..) => count += 1,
                _ => {}
            });
        }
        block.frequency * count as f32
    };
    code.body.blocks.iter().map(of_block).sum()
}
