//! Trades a little repeated work, or a little repeated code, for a jump. The graph has no phis.

use crate::Level;
use crate::analysis::liveness::{Liveness, occurrences};
use crate::analysis::{frequency, size};
use crate::context::Context;
use crate::edit::Code;
use crate::flow::{Graph, Located};
use crate::loops::Loops;
use crate::tree::{Exp, Stmt};
use crate::unit::Label;

/// The cycles of a jump, and of a copy or a small constant.
const JUMP: f32 = 10.0;
const COPY: f32 = 4.0;

/// An arm that only sets variables which the other arm has no use for moves before the branch, and needs no jump:
/// `if (c) x = a; else x = b;` becomes `x = b; if (c) x = a;`.
pub(crate) fn preset_arms<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    let loops = Loops::find(code, context.trees);
    frequency::estimate(code, &loops.nest);
    let (predecessors, occurrences) = (&loops.shape.predecessors, occurrences(code));
    let (graph, mut liveness) = (&mut code.body, Liveness::new(predecessors));
    for label in graph.blocks.indices() {
        let exit = graph.blocks[label].exit.statement;
        let Stmt::Branch(_, yes, no) = exit else { continue };
        let can_be_preset = |&(arm, other): &(Label, Label)| {
            let block = &graph.blocks[arm];
            let is_cheap =
                |e: Exp| e.as_var().is_some() || e.as_constant().is_some_and(|value| i8::try_from(value).is_ok());
            let may_move = |located: &Located| {
                let Stmt::Set(var, e) = located.statement else { return false };
                // A variable with very many uses would be traced again for each.
                let may_be_traced = occurrences[var].definitions.len() < 200;
                is_cheap(e) && !exit.reads(var) && may_be_traced && {
                    liveness.trace(&occurrences[var], |_| {});
                    !liveness.is_live(other)
                }
            };
            // An arm that runs into the other one is skipped by the branch, and ends in no jump.
            let has_jump = matches!(block.exit.statement, Stmt::Jump(next) if next != other);
            let pays = JUMP * block.frequency
                > COPY * block.statements.len() as f32 * (graph.blocks[label].frequency - block.frequency);
            has_jump
                && predecessors[arm].len() == 1
                && (pays || !context.wants_speed())
                && block.statements.iter().all(may_move)
        };
        let mut arms = [(no, yes), (yes, no)];
        arms.sort_by(|a, b| graph.blocks[b.0].frequency.total_cmp(&graph.blocks[a.0].frequency));
        if let Some((arm, _)) = arms.into_iter().find(can_be_preset) {
            for preset in std::mem::take(&mut graph.blocks[arm].statements) {
                insert_before_flags(&mut graph.blocks[label].statements, preset);
            }
        }
    }
}

/// The last statement may leave flags for the branch, so it stays last if it can.
fn insert_before_flags<'a>(statements: &mut Vec<Located<'a>>, new: Located<'a>) {
    let behind = statements.last().is_some_and(|last| {
        let mut is_independent = matches!(last.statement, Stmt::Set(..));
        new.statement.uses(|var| is_independent &= !last.statement.defines(var));
        new.statement.definitions(|var| is_independent &= !last.statement.defines(var) && !last.statement.reads(var));
        is_independent
    });
    statements.insert(statements.len() - usize::from(behind), new);
}

/// A busy jump that the layout's `chains` leave in place is replaced by a copy of its target, if that is short and ends
/// by going elsewhere in any case: round a loop, or through a computed jump. Returns whether any was.
pub(super) fn copy_short_targets(graph: &mut Graph, context: Context, chains: &[Vec<Label>]) -> bool {
    let mut has_copied = false;
    for &last in chains.iter().filter_map(|chain| chain.last()).filter(|_| context.level != Level::O0) {
        let (block, Stmt::Jump(next)) = (&graph.blocks[last], graph.blocks[last].exit.statement) else { continue };
        let target = &graph.blocks[next];
        let budget = match target.exit.statement {
            Stmt::JumpTo(..) => context.budget(0, 16, 24),
            Stmt::Branch(_, yes, no)
                if block.frequency > 1.5
                    && block.loop_header == target.loop_header
                    && (yes.min(no) <= next || block.loop_header == Some(next)) =>
            {
                context.budget(0, 6, 10)
            }
            _ => 0,
        };
        let has_assembly = target.all().any(|statement| matches!(statement, Stmt::Assembly(_)));
        if next != last && budget > 0 && size::of_blocks([target]) <= budget && !has_assembly {
            let (statements, exit) = (target.statements.clone(), target.exit);
            graph.blocks[last].statements.extend(statements);
            (graph.blocks[last].exit, has_copied) = (exit, true);
        }
    }
    has_copied
}
