//! Makes one residual function: its parameters, then its body.

use super::frames::Frames;
use super::search::{Budget, Cause, Search};
use super::source::{Source, Sources};
use super::state::{Known, Object};
use super::{Arguments, Request};
use crate::context::Context;
use crate::edit::Code;
use crate::flow::Graph;
use crate::program::Program;
use crate::program::inline::Templates;
use crate::scratch::Copier;
use crate::tree::{Argument, CallSite, Trees};
use crate::unit::{Linkage, Name, Parameter, Symbol};
use crate::{passes, ssa};
use bumpalo::Bump;
use ustr::UstrSet;

pub(super) struct Residual<'a> {
    pub code: Option<Code<'a>>,
    /// The constant objects that the known arguments lead to.
    pub data: UstrSet,
    /// The recursive calls that it leaves for other residual functions, and the callees whose recursion has no end.
    pub recurring: Vec<Request>,
    pub abandoned: UstrSet,
    pub cause: Option<Cause>,
    pub steps: usize,
}

impl<'a> Residual<'a> {
    /// `call` is one that makes the request.
    pub fn of<'g>(
        source: &'g Source<'a>,
        request: &Request,
        call: &CallSite<'a>,
        name: Name,
        budget: Budget,
        sources: &'g Sources<'a>,
        context: Context<'a, 'g>,
    ) -> Self {
        let general = &source.code;
        let symbol = Symbol { name, linkage: Linkage::Internal, used: false, ..general.symbol };
        let mut code = Code { variadic: general.variadic, ..Code::new(symbol, Graph::default()) };
        let given = general.parameters.iter().zip(call.arguments).zip(&request.1);
        let arguments = given.map(|((&parameter, &argument), known)| match known {
            Some(_) => argument,
            None => passed_on(parameter, argument, general, &mut code, context.trees),
        });
        let arguments = arguments.collect();
        let frames = Frames::new(code, data_reached_from(&request.1, context.program), sources, context);
        let mut search = Search::new(frames, source, request, arguments, budget);
        let is_found = search.run();
        let Search { frames, cause, steps, .. } = search;
        let abandoned = frames.abandoned();
        let Frames { code, data, recurring, .. } = frames;
        Residual { code: is_found.then_some(code), data, recurring, abandoned, cause, steps }
    }
}

/// Gives `code` a parameter like that of the general function, and returns the argument that hands it on.
fn passed_on<'a>(
    parameter: Parameter,
    argument: Argument<'a>,
    general: &Code,
    code: &mut Code,
    trees: Trees<'a>,
) -> Argument<'a> {
    let (own, argument) = match (parameter, argument) {
        (Parameter::Aggregate(slot), Argument::Aggregate(address, extent)) => {
            let own = code.slots.push(general.slots[slot]);
            (Parameter::Aggregate(own), Argument::Aggregate(Object::Frame(own).address(0, address.ty, trees), extent))
        }
        (Parameter::Scalar(var) | Parameter::ResultAddress(var), _) => {
            let (ty, own) = (general.vars[var], code.vars.push(general.vars[var]));
            let kind = if let Parameter::Scalar(_) = parameter { Parameter::Scalar } else { Parameter::ResultAddress };
            (kind(own), Argument::Scalar(trees.var(ty, own)))
        }
        (Parameter::Aggregate(_), _) => unreachable!("the call fits the definition"),
    };
    code.parameters.push(own);
    argument
}

/// The constant objects that the arguments point to, and those that these point to.
fn data_reached_from(arguments: &Arguments, program: &Program) -> UstrSet {
    let objects = arguments.iter().flatten().copied().filter_map(Known::object);
    let mut pending: Vec<Name> =
        objects.filter_map(|it| if let Object::Static(name) = it { Some(name) } else { None }).collect();
    let mut data = UstrSet::default();
    while let Some(name) = pending.pop() {
        if let Some(object) = program.constant_object(name).filter(|_| data.insert(name)) {
            pending.extend(object.addresses.iter().map(|stored| stored.target));
        }
    }
    data
}

/// Takes it as far as the other functions have come.
pub(super) fn optimised<'a>(code: Code<'a>, context: Context<'a, '_>, templates: &Templates<'a>) -> Code<'a> {
    let arena = Bump::new();
    let (mut code, scratch) = (code, Context { trees: Trees(&arena), ..context });
    ssa::drop_unused_slots(&mut code, scratch.trees);
    code.rename_vars(scratch.trees, |var| var);
    passes::begin_and_inline(&mut code, scratch, templates);
    Copier(context.trees).function(code)
}
