//! Trades a little repeated work, or a little repeated code, for a jump. The graph has no phis.

use crate::Level;
use crate::analysis::{shape, size};
use crate::context::Context;
use crate::flow::Graph;
use crate::tree::{Stmt, Trees};
use crate::unit::Label;

/// `if (c) x = a; else x = b;` becomes `x = b; if (c) x = a;`, where `b` is a variable or a small constant.
pub(crate) fn preset_one_arm<'a>(graph: &mut Graph<'a>, trees: Trees<'a>) {
    let predecessors = shape::sort(graph, trees);
    for label in graph.blocks.indices() {
        let exit = graph.blocks[label].exit.statement;
        let Stmt::Branch(_, yes, no) = exit else { continue };
        let can_be_preset = |&(arm, other): &(Label, Label)| {
            let ([only], Stmt::Jump(_)) = (&graph.blocks[arm].statements[..], graph.blocks[arm].exit.statement) else {
                return false;
            };
            let Stmt::Set(var, value) = only.statement else { return false };
            let is_cheap =
                value.as_var().is_some() || value.as_constant().is_some_and(|value| i8::try_from(value).is_ok());
            let first_mention =
                graph.blocks[other].all().find(|statement| statement.reads(var) || statement.defines(var));
            is_cheap
                && predecessors[arm].len() == 1
                && !exit.reads(var)
                && first_mention.is_some_and(|statement| !statement.reads(var))
        };
        if let Some((arm, _)) = [(no, yes), (yes, no)].into_iter().find(can_be_preset) {
            let preset = graph.blocks[arm].statements.remove(0);
            let statements = &mut graph.blocks[label].statements;
            // The last statement may leave flags for the branch.
            let Stmt::Set(var, value) = preset.statement else { continue };
            let is_independent = |last: &Stmt| {
                !last.reads(var) && !last.defines(var) && value.as_var().is_none_or(|source| !last.defines(source))
            };
            let behind = statements
                .last()
                .is_some_and(|last| matches!(last.statement, Stmt::Set(..)) && is_independent(&last.statement));
            statements.insert(statements.len() - usize::from(behind), preset);
        }
    }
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
                if block.frequency > 1.5 && block.loop_header == target.loop_header && yes.min(no) <= next =>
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
