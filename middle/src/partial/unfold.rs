//! Follows the calls of a function that is being specialised, by putting the callee's body in their place.

use super::Arguments;
use super::state::Known;
use crate::analysis::size;
use crate::context::Context;
use crate::edit::Code;
use crate::passes;
use crate::program::direct;
use crate::program::inline::Template;
use crate::tree::{Argument, CallSite, ExpKind, Stmt};
use crate::unit::{Label, Name};
use rustc_hash::{FxHashMap, FxHashSet};
use ustr::UstrSet;

/// No call is unfolded once the function has this size.
const LARGEST_UNFOLDED: u32 = 8000;
/// How often a function that calls itself is unfolded with the same arguments, and any function at all.
const MOST_REPEATS: u32 = 3;
const MOST_UNFOLDINGS: u32 = 300;
/// A recursion that only counts may never end.
const DEEPEST_COUNTED: u32 = 16;

pub(super) struct Unfolder<'u, 'f, 'a, 'g> {
    context: Context<'a, 'g>,
    functions: &'u dyn Fn(Name) -> Option<&'f Code<'a>>,
    data: &'u UstrSet,
    /// How often each function has been unfolded: at all, and with each list of known arguments.
    counts: FxHashMap<(Name, Option<Arguments>), u32>,
    has_room: bool,
}

impl<'u, 'f, 'a, 'g> Unfolder<'u, 'f, 'a, 'g> {
    /// `data` are the constant objects that the marked arguments lead to.
    pub fn new(
        context: Context<'a, 'g>,
        functions: &'u dyn Fn(Name) -> Option<&'f Code<'a>>,
        data: &'u UstrSet,
    ) -> Self {
        Unfolder { context, functions, data, counts: FxHashMap::default(), has_room: true }
    }

    /// A call is followed if it is given something that the marked arguments have made known, or a part of the frame.
    pub fn wants(&self, written: &CallSite, evaluated: &CallSite, chosen: &mut Vec<(Name, Arguments)>) -> bool {
        let Some((name, callee)) = direct(written.callee).and_then(|name| Some((name, (self.functions)(name)?))) else {
            return false;
        };
        let is_telling = |(written, evaluated): (&Argument, &Argument)| match evaluated.operand().kind {
            ExpKind::Const(_) => written.operand().as_constant().is_none(),
            ExpKind::Global(name, _) => self.data.contains(&name),
            ExpKind::Local(..) => true,
            _ => false,
        };
        let count = |key: Option<Arguments>| self.counts.get(&(name, key)).copied().unwrap_or(0);
        if !self.has_room
            || count(None) >= MOST_UNFOLDINGS
            || !written.arguments.iter().zip(evaluated.arguments).any(is_telling)
        {
            return false;
        }
        // Each level of a recursion has a frame of its own, which is no sign of progress.
        let outside_frame = |argument: &Argument| {
            Known::of(argument.operand()).filter(|_| !matches!(argument.operand().kind, ExpKind::Local(..)))
        };
        let (arguments, mut calls_itself): (Arguments, _) =
            (evaluated.arguments.iter().map(outside_frame).collect(), false);
        callee.body.names(|mentioned| calls_itself |= mentioned == name);
        let walks_data = evaluated
            .arguments
            .iter()
            .any(|argument| matches!(argument.operand().kind, ExpKind::Global(name, _) if self.data.contains(&name)));
        let is_wanted = !calls_itself
            || count(Some(arguments.clone())) < MOST_REPEATS && (walks_data || count(None) < DEEPEST_COUNTED);
        chosen.extend(is_wanted.then_some((name, arguments)));
        is_wanted
    }

    /// The sites come from last to first. The function ends in SSA form again.
    pub fn unfold(
        &mut self,
        code: &mut Code<'a>,
        sites: impl Iterator<Item = (Label, usize)>,
        chosen: Vec<(Name, Arguments)>,
        has_time: bool,
    ) {
        for (name, arguments) in FxHashSet::from_iter(chosen) {
            *self.counts.entry((name, Some(arguments))).or_default() += 1;
        }
        for (label, index) in sites {
            let Stmt::Call(call) = code.body.blocks[label].statements[index].statement else { continue };
            let Some(callee) = direct(call.callee).and_then(self.functions) else { continue };
            let is_done = Template::forced(callee, self.context)
                .is_some_and(|template| template.replace(code, self.context, (label, index)));
            *self.counts.entry((callee.symbol.name, None)).or_default() += if is_done { 1 } else { MOST_UNFOLDINGS };
        }
        passes::begin(code, self.context);
        self.has_room = has_time && size::of_blocks(&code.body.blocks) < LARGEST_UNFOLDED;
    }
}
