//! What one function's code tells about others: its effects and result, the objects whose address it gives away, and the
//! arguments that it passes.

use super::{Program, direct, loans};
use crate::analysis::alias::{Aliases, Origin, Place, Touch};
use crate::analysis::facts::Facts;
use crate::analysis::ranges;
use crate::analysis::shape::Shape;
use crate::context::Context;
use crate::edit::{Code, ENTRY};
use crate::flow::Graph;
use crate::nodes::Leaf;
use crate::tree::{Argument, CallSite, Exp, Stmt, Trees};
use crate::unit::{Effects, Linkage, Name, Parameter};
use ustr::{UstrMap, UstrSet};

pub(crate) struct Summary {
    pub effects: Effects,
    pub always_returns: bool,
    pub result: Option<Facts>,
    /// The objects outside its frame that it or its callees may store to, if they are known and few.
    pub written: Option<Vec<Origin>>,
    /// By their positions before unused parameters are dropped.
    pub borrowed: loans::Parameters,
}

const MOST_WRITTEN: usize = 16;

/// A function that makes a volatile access may be waiting for an interrupt's work, so it counts as writing anything.
fn written(code: &Code, context: Context, aliases: &Aliases) -> Option<Vec<Origin>> {
    // A pointer from a linker's symbol may sweep over other objects.
    let has_unknown_bounds = |place: &Place| match place.origin {
        Origin::Static(name) => context.program.object(name).is_none() && !matches!(place.base, Some(Leaf::Global(..))),
        _ => false,
    };
    let mut written = Vec::new();
    for statement in code.body.statements() {
        (!statement.is_volatile() && !matches!(statement, Stmt::Assembly(_))).then_some(())?;
        let origins = match &aliases.written(statement) {
            Some(Touch::Place(place)) if has_unknown_bounds(place) => return None,
            Some(Touch::Place(place)) if !matches!(place.origin, Origin::Frame(_)) => &[place.origin][..],
            Some(Touch::WrittenBy(name)) if *name != code.symbol.name => context.program.written_by(*name)?,
            Some(Touch::Shared) => return None,
            _ => &[],
        };
        for origin in origins {
            written.extend((!written.contains(origin)).then_some(*origin));
        }
        (written.len() <= MOST_WRITTEN).then_some(())?;
    }
    Some(written)
}

/// Calls `visit` on each statement, with a way to ask for the facts that hold there.
fn walk_with_facts<'a>(
    code: &Code<'a>,
    shape: &Shape,
    context: Context<'a, '_>,
    mut visit: impl FnMut(&Stmt<'a>, &dyn Fn(Exp<'a>) -> Facts),
) {
    let mut known = ranges::find(code, shape, context).1;
    for &label in &shape.preorder {
        known.enter(&code.body, shape, label);
        code.body.blocks[label].all().for_each(|statement| visit(statement, &|e| known.facts(e)));
    }
}

fn has_cycle(graph: &Graph) -> bool {
    graph.blocks.iter_enumerated().any(|(label, block)| block.successors().iter().any(|&to| to <= label))
}

impl Summary {
    /// The function is in SSA form.
    pub fn of<'a>(code: &mut Code<'a>, context: Context<'a, '_>) -> Summary {
        let shape = Shape::of(&mut code.body, context.trees);
        let aliases = Aliases::of(code, context);
        let is_outside =
            |touch: Touch| !matches!(touch, Touch::Place(place) if matches!(place.origin, Origin::Frame(_)));
        let (always_returns, written) = (!has_cycle(&code.body), written(code, context, &aliases));
        let borrowed = loans::borrowed(code, context.program);
        let mut summary = Summary { effects: Effects::None, always_returns, result: None, written, borrowed };
        let mut returns_facts = true;
        for statement in code.body.statements() {
            let is_opaque = statement.is_volatile() || matches!(statement, Stmt::Assembly(_));
            if is_opaque || aliases.written(statement).is_some_and(is_outside) {
                summary.effects = Effects::Writes;
            }
            aliases.read(statement, |touch| {
                summary.effects = summary.effects.max(if is_outside(touch) { Effects::Reads } else { Effects::None })
            });
            match *statement {
                Stmt::Call(call) => summary.always_returns &= context.program.may_be_dropped(call),
                Stmt::Unreachable => summary.always_returns = false,
                Stmt::Return(values) => returns_facts &= matches!(values, [value] if Facts::describe(value.ty)),
                _ => {}
            }
        }
        if returns_facts {
            walk_with_facts(code, &shape, context, |statement, facts| {
                if let Stmt::Return([value]) = statement {
                    summary.result = Some(summary.result.map_or(facts(value), |others| others.join(facts(value))));
                }
            });
        }
        summary
    }
}

/// The objects that a function gives away, and those that it writes to and reads.
#[derive(Default)]
pub(crate) struct Exposure {
    pub escaped: UstrSet,
    written: UstrSet,
    read: UstrSet,
}

impl Exposure {
    /// The function is in SSA form, and sorted.
    pub fn add(&mut self, code: &Code, context: Context) {
        let aliases = Aliases::of(code, context);
        let name = |origin: Origin| if let Origin::Static(name) = origin { Some(name) } else { None };
        self.escaped.extend(aliases.escaped.iter().copied().filter_map(name));
        for statement in code.body.statements() {
            if let Some(Touch::Place(place)) = aliases.written(statement) {
                self.written.extend(name(place.origin));
            }
            aliases.read(statement, |touch| {
                let object = if let Touch::Place(place) = touch { name(place.origin) } else { None };
                self.read.extend(object);
                // Something that the program does not show may change a volatile object.
                self.written.extend(object.filter(|_| statement.is_volatile()));
            });
        }
    }
}

/// What the calls of one function have had in common so far, for each argument: its facts, and itself if it is always
/// the same constant.
pub(crate) type Common<'a> = Vec<(Facts, Option<Exp<'a>>)>;

/// The direct calls that have been seen, for each function that only direct calls can reach.
pub(crate) struct Calls<'a>(pub UstrMap<(u32, Option<Common<'a>>)>);

impl<'a> Calls<'a> {
    /// The function is in SSA form.
    pub fn add(&mut self, code: &mut Code<'a>, context: Context<'a, '_>) {
        let is_wanted = |statement: &Stmt| matches!(statement, Stmt::Call(call) if !call.arguments.is_empty() && direct(call.callee).is_some_and(|name| self.0.contains_key(&name)));
        if !code.body.statements().any(is_wanted) {
            return;
        }
        let (shape, definitions) = (Shape::of(&mut code.body, context.trees), code.definitions());
        walk_with_facts(code, &shape, context, |statement, facts| {
            let Stmt::Call(call) = statement else { return };
            let Some((unseen, common)) = direct(call.callee).and_then(|name| self.0.get_mut(&name)) else { return };
            let describe = |argument: &Argument<'a>| {
                let e = argument.operand();
                let e = e.as_var().and_then(|var| definitions[var]).filter(|copied| copied.is_leaf()).unwrap_or(e);
                (
                    facts(e),
                    Some(e).filter(|e| {
                        matches!(e.kind, crate::tree::ExpKind::Const(_) | crate::tree::ExpKind::Global(..))
                    }),
                )
            };
            let these: Common = call.arguments.iter().map(describe).collect();
            let common = common.get_or_insert_with(|| these.clone());
            if common.len() == these.len() && common.iter().zip(&these).all(|(a, b)| a.0.ty == b.0.ty) {
                common
                    .iter_mut()
                    .zip(these)
                    .for_each(|(all, this)| *all = (all.0.join(this.0), all.1.filter(|_| all.1 == this.1)));
                *unseen = unseen.saturating_sub(1);
            }
        });
    }

    /// What the function's arguments are, if just so many references to it are not yet seen.
    pub fn but_for(&self, name: Name, unseen: u32) -> Option<Common<'a>> {
        self.0.get(&name).filter(|entry| entry.0 == unseen)?.1.clone()
    }

    /// What the function's arguments are, if every reference to it has been seen to be a call.
    pub fn take(&mut self, name: Name) -> Option<Common<'a>> {
        self.0.remove(&name).filter(|entry| entry.0 == 0)?.1
    }
}

impl Program {
    pub fn add_summary(&mut self, code: &Code, summary: Summary) {
        if code.symbol.linkage != Linkage::Weak && code.symbol.linkage != Linkage::InlineOnly {
            self.summaries.insert(code.symbol.name, summary);
        }
    }

    /// `exposure` covers every function, and the names that assembly text mentions.
    pub fn find_private_objects(&mut self, mut exposure: Exposure) {
        exposure.escaped.extend(self.objects.iter().flat_map(|object| &object.addresses).map(|stored| stored.target));
        for symbol in self.objects.iter().map(|object| &object.symbol) {
            let is_hidden = symbol.linkage == Linkage::Internal && !symbol.used && symbol.section.is_none();
            if is_hidden && !exposure.escaped.contains(&symbol.name) && !self.aliased.contains(&symbol.name) {
                self.private.insert(symbol.name);
                self.unwritten.extend(Some(symbol.name).filter(|name| !exposure.written.contains(name)));
                self.unread.extend(Some(symbol.name).filter(|name| !exposure.read.contains(name)));
            }
        }
    }

    /// Tells the function what its arguments are.
    pub fn assume_arguments<'a>(&mut self, code: &mut Code<'a>, trees: Trees<'a>, common: Common<'a>) {
        if code.variadic || !code.registers.is_empty() || common.len() != code.parameters.len() {
            return;
        }
        let mut constants = Vec::new();
        for (parameter, &(_, constant)) in code.parameters.iter_mut().zip(&common) {
            if let (Parameter::Scalar(var), Some(constant)) = (parameter, constant)
                && code.vars[*var].bits() <= constant.ty.bits()
            {
                constants.push(Stmt::Set(*var, trees.resize(constant, code.vars[*var])));
                *var = code.vars.push(code.vars[*var]);
            }
        }
        code.body.blocks[ENTRY].prepend(constants);
        self.arguments.insert(code.symbol.name, common.into_iter().map(|argument| argument.0).collect());
    }

    pub fn forget_arguments(&mut self, name: Name) {
        self.arguments.remove(&name);
    }

    /// Takes away the parameters that the function does not use. Returns which ones it keeps, if not all.
    pub fn drop_unused_parameters(&mut self, code: &mut Code) -> Option<Vec<bool>> {
        let (facts, uses) = (self.arguments.get_mut(&code.symbol.name)?, code.use_counts());
        let is_kept: Vec<bool> = code
            .parameters
            .iter()
            .map(|parameter| !matches!(*parameter, Parameter::Scalar(var) if uses[var] == 0))
            .collect();
        *facts = kept(facts, &is_kept);
        code.parameters = kept(&code.parameters, &is_kept);
        is_kept.contains(&false).then_some(is_kept)
    }
}

fn kept<T: Copy>(items: &[T], is_kept: &[bool]) -> Vec<T> {
    items.iter().zip(is_kept).filter(|pair| *pair.1).map(|pair| *pair.0).collect()
}

/// `signatures` says which parameters each changed function has kept.
pub(crate) fn drop_unused_arguments<'a>(code: &mut Code<'a>, trees: Trees<'a>, signatures: &UstrMap<Vec<bool>>) {
    for statement in code.body.statements_mut() {
        if let Stmt::Call(call) = *statement
            && let Some(is_kept) = direct(call.callee).and_then(|name| signatures.get(&name))
        {
            *statement =
                Stmt::Call(trees.one(CallSite { arguments: trees.list(&kept(call.arguments, is_kept)), ..*call }));
        }
    }
}
