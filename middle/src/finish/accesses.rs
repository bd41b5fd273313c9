//! Moves stores up to their values and loads down to their uses, within a block. A structure that is read, computed with
//! and written back as a whole then needs no more registers than one that is taken member by member.
//!
//! A store may change an object's type, so alias classes do not show that it can pass an earlier load.

use crate::analysis::alias::{Aliases, Place};
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Located;
use crate::tree::{Class, Stmt};

/// How many statements an access is moved past.
const WINDOW: usize = 24;

/// The function is in SSA form, and sorted.
pub(crate) fn place(code: &mut Code, context: Context) {
    let order = Order { aliases: Aliases::of(code, context), context };
    for block in &mut code.body.blocks {
        (0..block.statements.len()).for_each(|index| order.hasten_store(&mut block.statements[..=index]));
        (0..block.statements.len()).rev().for_each(|index| order.delay_load(&mut block.statements[index..]));
    }
}

struct Order<'a, 'g> {
    aliases: Aliases<'g>,
    context: Context<'a, 'g>,
}

impl Order<'_, '_> {
    /// Whether it does nothing but compute values and access memory plainly.
    fn is_quiet(&self, statement: &Stmt) -> bool {
        match statement {
            Stmt::Set(..) | Stmt::Store(..) => !statement.is_volatile(),
            Stmt::Call(call) => self.context.program.may_be_dropped(call) && !statement.is_volatile(),
            _ => false,
        }
    }

    /// Moves the last statement. Stores keep their order.
    fn hasten_store(&self, statements: &mut [Located]) {
        let [earlier @ .., Located { statement: store @ Stmt::Store(address, value, _), .. }] = &*statements else {
            return;
        };
        if value.as_var().is_none() || store.is_volatile() || address.reads_memory() {
            return;
        }
        let place = self.aliases.place(address, value.ty.bytes(), Class::ANY);
        let may_pass = |Located { statement, .. }: &&Located| {
            let mut is_free = self.is_quiet(statement) && !matches!(statement, Stmt::Store(..));
            statement.definitions(|var| is_free &= !store.reads(var));
            self.aliases.read(statement, |touch| is_free &= !self.aliases.may_overlap(touch, place));
            is_free
        };
        let start = earlier.len() - earlier.iter().rev().take(WINDOW).take_while(may_pass).count();
        let follows_value = start > 0 && value.as_var().is_some_and(|var| earlier[start - 1].statement.defines(var));
        if follows_value {
            statements[start..].rotate_right(1);
        }
    }

    /// Moves the first statement, if that takes it past a store or a call.
    fn delay_load(&self, statements: &mut [Located]) {
        let [Located { statement: Stmt::Set(var, load), .. }, later @ ..] = &*statements else { return };
        let Some((place, _)) = self.aliases.loaded(load).filter(|(place, _)| place.base.is_some()) else { return };
        let place = Place { class: Class::ANY, ..place };
        let may_pass = |Located { statement, .. }: &&Located| {
            let is_changed = self.aliases.written(statement).is_some_and(|it| self.aliases.may_overlap(it, place));
            self.is_quiet(statement) && !statement.reads(*var) && !is_changed
        };
        let count = later.iter().take(WINDOW).take_while(may_pass).count();
        let reaches_use = later.get(count).is_some_and(|user| user.statement.reads(*var));
        let is_parted = later[..count].iter().any(|passed| !matches!(passed.statement, Stmt::Set(..)));
        if reaches_use && is_parted && !load.is_volatile() {
            statements[..=count].rotate_left(1);
        }
    }
}
