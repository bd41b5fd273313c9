//! Partial evaluation. A call whose marked arguments are known goes to a residual function: the callee with all that
//! depends on those arguments alone done already.

mod blame;
mod cells;
mod control;
pub(crate) mod evaluate;
pub(crate) mod formats;
mod frames;
mod guess;
mod memory;
mod residual;
mod search;
pub(crate) mod source;
mod state;
mod unasked;
mod walk;
mod webs;

use crate::context::Context;
use crate::edit::Code;
use crate::program::inline::{self, Templates};
use crate::program::{Program, direct};
use crate::tree::{Argument, CallSite, ExpKind, Stmt};
use crate::unit::{Label, Name, Parameter, Shortfall};
use crate::{Level, Pos};
use residual::Residual;
use rustc_hash::FxHashMap;
use search::{Budget, Cause};
use source::Sources;
use state::{Known, Object};
use ustr::{UstrMap, UstrSet};

/// What a residual function's name has after that of the general one.
pub(crate) const INFIX: &str = ".specialised.";

const BUDGET: Budget = Budget { versions: 50_000, size: 50_000, steps: 30_000_000, is_asked: true };
const MOST_STEPS_IN_ALL: usize = 8 * BUDGET.steps;
/// How many residual functions may each ask for the next.
const LONGEST_CHAIN: u32 = 16;

/// For each parameter, its value if it is to be known.
type Arguments = Vec<Option<Known>>;
type Request = (Name, Arguments);

/// Whether any call in the unit may be specialised.
pub(crate) fn is_wanted(level: Level, program: &Program) -> bool {
    level == Level::O3 || level != Level::O0 && program.has_marked_functions()
}

/// Without what the compiler has added to make it unique.
fn as_written(name: &str) -> &str {
    name.split('.').next().unwrap_or(name)
}

/// For each parameter, whether it is marked.
fn marked_arguments(code: &Code, program: &Program) -> impl Iterator<Item = bool> + use<> {
    let has_result_address = matches!(code.parameters.first(), Some(Parameter::ResultAddress(_)));
    marks(program.traits(code.symbol.name).known_parameters, has_result_address).take(code.parameters.len())
}

fn marks(bits: u32, has_result_address: bool) -> impl Iterator<Item = bool> {
    let bits = u64::from(bits) << u32::from(has_result_address);
    (0..).map(move |index| index < 64 && bits >> index & 1 != 0)
}

/// A function whose calls are to be looked at.
#[derive(Default)]
struct Caller {
    index: usize,
    /// How many residual functions have led to it.
    generation: u32,
    /// The calls that its own evaluation left for other residual functions, and the callees that it gave up on.
    recurring: Vec<Request>,
    abandoned: UstrSet,
}

pub(crate) struct Specialiser<'s, 'a, 'g> {
    context: Context<'a, 'g>,
    sources: &'s Sources<'a>,
    templates: &'s Templates<'a>,
    functions: &'s mut Vec<Code<'a>>,
    indexes: UstrMap<usize>,
    callers: Vec<Caller>,
    residuals: FxHashMap<Request, Option<Name>>,
    steps: usize,
    allowance: unasked::Allowance,
    shortfalls: Vec<Shortfall>,
}

impl<'s, 'a, 'g> Specialiser<'s, 'a, 'g> {
    /// `callers` number the functions that are needed and in SSA form.
    pub fn new(
        context: Context<'a, 'g>,
        sources: &'s Sources<'a>,
        templates: &'s Templates<'a>,
        functions: &'s mut Vec<Code<'a>>,
        callers: impl Iterator<Item = usize>,
    ) -> Self {
        let indexes = functions.iter().enumerate().map(|(index, code)| (code.symbol.name, index)).collect();
        let callers: Vec<_> = callers.map(|index| Caller { index, ..Caller::default() }).collect();
        let allowance = unasked::Allowance::for_unit(callers.iter().map(|caller| &functions[caller.index]));
        let (residuals, steps, shortfalls) = Default::default();
        Specialiser {
            context,
            sources,
            templates,
            functions,
            indexes,
            callers,
            residuals,
            steps,
            allowance,
            shortfalls,
        }
    }

    /// Adds the residual functions, and specialises their calls in turn.
    pub fn run(mut self) -> Vec<Shortfall> {
        let mut done = 0;
        while let Some(caller) = self.callers.get_mut(done).map(std::mem::take) {
            if self.context.level == Level::O3 {
                unasked::estimate(&mut self.functions[caller.index], self.context.trees);
            }
            for (label, index, call) in calls(&self.functions[caller.index]) {
                let redirected = self.specialised(&caller, label, call);
                let statement = &mut self.functions[caller.index].body.blocks[label].statements[index].statement;
                *statement = redirected.unwrap_or(*statement);
            }
            done += 1;
        }
        self.shortfalls
    }

    fn specialised(&mut self, caller: &Caller, label: Label, call: &CallSite<'a>) -> Option<Stmt<'a>> {
        let name = direct(call.callee).filter(|name| !caller.abandoned.contains(name))?;
        let known: Arguments = call.arguments.iter().map(|argument| self.known(argument)).collect();
        let asked = self.asked_for(name, call, &known, caller);
        let is_asked = asked.is_some();
        let mut arguments = asked.or_else(|| self.offered(caller, label, name, known))?;
        let Some(source) = self.sources.get(name, self.context) else {
            let has_body = self.indexes.contains_key(&name);
            let why = if has_body { "its code cannot be copied" } else { "its definition is not in this file" };
            let place = (self.functions[caller.index].symbol.name, self.functions[caller.index].symbol.at);
            let message = format!("is not specialised for `{}`: {why}", as_written(&place.0));
            return is_asked.then(|| self.warn(name, Some(place), &message)).and(None);
        };
        let named = source.code.parameters.len().min(call.arguments.len());
        let count = if source.code.variadic { named } else { call.arguments.len() };
        let fixed = CallSite { arguments: &call.arguments[..count], ..*call };
        inline::fits(&source.code, &self.functions[caller.index], &fixed).then_some(())?;
        arguments.truncate(count);
        let request = (name, arguments);
        let residual = match self.residuals.get(&request) {
            Some(&known) => known,
            None => self.add_residual(&request, &fixed, caller, is_asked.then_some(BUDGET)),
        };
        Some(self.redirected(call, residual?, &request.1))
    }

    /// A structure is known by its address, if that is one of constant data.
    fn known(&self, argument: &Argument) -> Option<Known> {
        let is_constant = |known: &Known| matches!(known.object(), Some(Object::Static(name)) if self.context.program.constant_object(name).is_some());
        match *argument {
            Argument::Scalar(e) => Known::constant(e),
            Argument::Aggregate(address, _) => Known::constant(address).filter(is_constant),
            Argument::ResultAddress(_) => None,
        }
    }

    fn asked_for(&self, name: Name, call: &CallSite, known: &Arguments, caller: &Caller) -> Option<Arguments> {
        let agrees = |(wanted, given): (&Option<Known>, &Option<Known>)| wanted.is_none() || wanted == given;
        let is_this = |(callee, wanted): &&Request| *callee == name && wanted.iter().zip(known).all(agrees);
        if let Some((_, wanted)) = caller.recurring.iter().find(is_this) {
            return Some(wanted.clone());
        }
        let has_result_address = matches!(call.arguments.first(), Some(Argument::ResultAddress(_)));
        let marks = marks(self.context.program.traits(name).known_parameters, has_result_address);
        let marked =
            known.iter().zip(marks).map(|(&known, is_marked)| if is_marked { known.map(Some) } else { Some(None) });
        marked.collect::<Option<Arguments>>().filter(|arguments| arguments.iter().any(Option::is_some))
    }

    fn add_residual(
        &mut self,
        request: &Request,
        call: &CallSite<'a>,
        caller: &Caller,
        asked: Option<Budget>,
    ) -> Option<Name> {
        let general = request.0;
        self.residuals.insert(request.clone(), None);
        if asked.is_some() && (caller.generation >= LONGEST_CHAIN || self.steps >= MOST_STEPS_IN_ALL) {
            self.warn(general, None, "is not specialised for every call: its marked arguments take too many values");
            return None;
        }
        let name = Name::from(&format!("{general}{INFIX}{}", self.residuals.len() - 1));
        let source = self.sources.get(general, self.context)?;
        let budget = asked.unwrap_or(unasked::BUDGET);
        let Residual { code, data, recurring, abandoned, cause, steps } =
            Residual::of(source, request, call, name, budget, self.sources, self.context);
        let code = code.map(|code| residual::optimised(code, self.context, self.templates));
        let code = if asked.is_some() {
            self.steps += steps;
            self.report(general, code.is_some(), cause);
            code?
        } else {
            self.allowance.admit(code, &mut self.functions[self.indexes[&general]], &data, steps, self.context)?
        };
        self.callers.push(Caller {
            index: self.functions.len(),
            generation: caller.generation + 1,
            recurring,
            abandoned,
        });
        self.functions.push(code);
        self.residuals.insert(request.clone(), Some(name));
        Some(name)
    }

    fn report(&mut self, general: Name, has_residual: bool, cause: Option<Cause>) {
        match cause {
            Some(Cause { what, place, .. }) if !has_residual => {
                self.warn(general, place, &format!("is not specialised: {what}"))
            }
            Some(Cause { what, place, hides_data: true }) => {
                self.warn(general, place, &format!("is only partly specialised: {what}"))
            }
            None if !has_residual => {
                self.warn(general, None, "is not specialised: it is too large, or has a `goto` to an unknown label")
            }
            _ => {}
        }
    }

    /// `place` is a function and a position in it. By default it is the general function's own.
    fn warn(&mut self, general: Name, place: Option<(Name, Pos)>, message: &str) {
        let within = place.map_or(general, |place| place.0);
        let symbol = &self.functions[self.indexes[&within.split(INFIX).next().map_or(within, Name::from)]].symbol;
        let shortfall = Shortfall {
            function: (as_written(&symbol.name).into(), symbol.at),
            at: place.map_or(symbol.at, |place| place.1),
            message: format!("`{}` {message}", as_written(&general)),
        };
        if !self.shortfalls.contains(&shortfall) {
            self.shortfalls.push(shortfall);
        }
    }

    fn redirected(&self, call: &CallSite<'a>, name: Name, known: &Arguments) -> Stmt<'a> {
        let (trees, mut known) = (self.context.trees, known.iter());
        let rest: Vec<_> =
            call.arguments.iter().copied().filter(|_| known.next().is_none_or(Option::is_none)).collect();
        let callee = trees.exp(call.callee.ty, ExpKind::Global(name, 0));
        Stmt::Call(trees.one(CallSite { callee, arguments: trees.list(&rest), results: call.results, registers: &[] }))
    }
}

/// Each call, with its block and its index there.
fn calls<'a>(code: &Code<'a>) -> Vec<(Label, usize, &'a CallSite<'a>)> {
    let mut calls = Vec::new();
    for (label, block) in code.body.blocks.iter_enumerated() {
        for (index, located) in block.statements.iter().enumerate() {
            if let Stmt::Call(call) = located.statement {
                calls.push((label, index, call));
            }
        }
    }
    calls
}
