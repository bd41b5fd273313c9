//! Jump threading: an edge into a join whose branch it decides gets a copy of the join, which goes straight on.

use crate::analysis::size;
use crate::context::Context;
use crate::edit::Code;
use crate::ssa;
use crate::tree::Stmt;
use crate::unit::Label;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) struct Shortcut {
    pub from: Label,
    pub via: Label,
    /// `None` if the edge brings a comparison, which the copy can branch on without making a truth value of it.
    pub to: Option<Label>,
}

/// Returns whether any shortcut was taken.
pub(crate) fn take<'a>(code: &mut Code<'a>, context: Context<'a, '_>, mut shortcuts: Vec<Shortcut>) -> bool {
    // What was foreseen for a block's own edges need not hold for those of its copies, which leave them as they were.
    let mut copied = FxHashSet::default();
    shortcuts.retain(|shortcut| {
        let block = &code.body.blocks[shortcut.via];
        let size: u32 = block.statements.iter().map(|located| size::of_statement(&located.statement)).sum();
        let is_taken = size <= context.budget(0, 3, 6) && block.may_be_copied() && !copied.contains(&shortcut.from);
        copied.extend(is_taken.then_some(shortcut.via));
        is_taken
    });
    if shortcuts.is_empty() {
        return false;
    }
    ssa::dissolve(code, context.trees);
    let mut copies = FxHashMap::default();
    for Shortcut { from, via, to } in shortcuts {
        let copy = *copies.entry((via, to.ok_or(from))).or_insert_with(|| {
            let mut block = code.body.blocks[via].clone();
            block.exit.statement = to.map_or(block.exit.statement, Stmt::Jump);
            code.body.blocks.push(block)
        });
        code.body.blocks[from].retarget(context.trees, via, copy);
    }
    ssa::enter(code, context.trees);
    true
}
