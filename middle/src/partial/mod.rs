//! Partial evaluation. A call whose marked arguments are known goes to a residual function: the callee with all that
//! depends on those arguments alone done already.

mod control;
mod evaluate;
mod search;
mod state;
mod unfold;

use crate::Pos;
use crate::analysis::size;
use crate::context::Context;
use crate::edit::Code;
use crate::passes;
use crate::program::direct;
use crate::program::inline::Templates;
use crate::tree::{Argument, CallSite, ExpKind, Stmt};
use crate::unit::{Linkage, Name, Parameter};
use rustc_hash::FxHashMap;
use search::{MOST_STEPS, Outcome, Search};
use state::{Known, Location, State};
use unfold::Unfolder;
use ustr::{UstrMap, UstrSet};

/// How many residual functions may each ask for the next.
const LONGEST_CHAIN: u32 = 3;
const MOST_RESIDUALS: usize = 1024;
/// The steps that all the residual functions of a unit may take, and what unfolding costs for each statement.
const MOST_STEPS_IN_ALL: usize = 8 * MOST_STEPS;
const UNFOLDING_STEPS: usize = 200;

/// For each parameter, its value if it is marked.
type Arguments = Vec<Option<Known>>;

pub(crate) struct Specialiser<'s, 'a, 'g> {
    pub context: Context<'a, 'g>,
    pub templates: &'s Templates<'a>,
    /// The functions that are not in SSA form.
    pub unoptimised: &'s UstrSet,
    pub warnings: &'s mut Vec<(Pos, String)>,
    pub steps: usize,
}

impl<'a> Specialiser<'_, 'a, '_> {
    /// Adds the residual functions, and specialises their calls in turn.
    pub fn run(&mut self, functions: &mut Vec<Code<'a>>) {
        let indexes: UstrMap<usize> = functions
            .iter()
            .enumerate()
            .filter(|(_, code)| self.is_known(code))
            .map(|(index, code)| (code.symbol.name, index))
            .collect();
        let mut residuals: FxHashMap<(Name, Arguments), Option<Name>> = FxHashMap::default();
        let (mut generations, mut caller) = (vec![0; functions.len()], 0);
        while caller < functions.len() {
            let mut body = functions[caller].body.clone();
            for located in body.blocks.iter_mut().flat_map(|block| &mut block.statements) {
                let Stmt::Call(call) = located.statement else { continue };
                let Some(general) =
                    direct(call.callee).and_then(|name| indexes.get(&name)).map(|&index| &functions[index])
                else {
                    continue;
                };
                let Some(arguments) = self.known_arguments(general, call) else { continue };
                let (request, count) = ((general.symbol.name, arguments), residuals.len());
                if !residuals.contains_key(&request) {
                    let residual = if generations[caller] < LONGEST_CHAIN
                        && count < MOST_RESIDUALS
                        && self.steps < MOST_STEPS_IN_ALL
                    {
                        self.residual(
                            general,
                            &request.1,
                            count,
                            &|name| Some(&functions[*indexes.get(&name)?]),
                            located.at,
                        )
                    } else {
                        self.warn(
                            located.at,
                            general,
                            "is not specialised here: the marked arguments take too many values",
                        );
                        None
                    };
                    residuals.insert(request.clone(), residual.as_ref().map(|code| code.symbol.name));
                    generations.extend(residual.as_ref().map(|_| generations[caller] + 1));
                    functions.extend(residual);
                }
                located.statement =
                    residuals[&request].map_or(located.statement, |name| self.redirected(call, name, &request.1));
            }
            functions[caller].body = body;
            caller += 1;
        }
    }

    fn is_known(&self, code: &Code) -> bool {
        code.symbol.linkage != Linkage::Weak && !self.unoptimised.contains(&code.symbol.name)
    }

    fn warn(&mut self, at: Pos, general: &Code, message: &str) {
        let warning = (at, format!("`{}` {message}", general.symbol.name));
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// `None` unless the function has marked parameters, and the call a constant for each.
    fn known_arguments(&self, general: &Code, call: &CallSite<'a>) -> Option<Arguments> {
        let hidden = usize::from(matches!(general.parameters.first(), Some(Parameter::ResultAddress(_))));
        let is_marked = |index: usize| {
            index.checked_sub(hidden).is_some_and(|index| index < 32 && general.known_parameters >> index & 1 != 0)
        };
        let value = |(index, (parameter, argument)): (usize, (&Parameter, &Argument<'a>))| match (*parameter, *argument)
        {
            _ if !is_marked(index) => Some(None),
            (Parameter::Scalar(var), Argument::Scalar(e)) if !matches!(e.kind, ExpKind::Local(..)) => {
                Known::of(self.context.trees.resize(e, general.vars[var])).map(Some)
            }
            _ => None,
        };
        (general.known_parameters != 0 && !general.variadic && general.parameters.len() == call.arguments.len())
            .then_some(())?;
        general.parameters.iter().zip(call.arguments).enumerate().map(value).collect()
    }

    fn redirected(&self, call: &CallSite<'a>, name: Name, known: &Arguments) -> Stmt<'a> {
        let trees = self.context.trees;
        let rest: Vec<Argument> =
            call.arguments.iter().zip(known).filter(|pair| pair.1.is_none()).map(|pair| *pair.0).collect();
        let callee = trees.exp(call.callee.ty, ExpKind::Global(name, 0));
        Stmt::Call(trees.one(CallSite { callee, arguments: trees.list(&rest), ..*call }))
    }

    fn residual<'f>(
        &mut self,
        general: &Code<'a>,
        arguments: &Arguments,
        number: usize,
        functions: &dyn Fn(Name) -> Option<&'f Code<'a>>,
        call_at: Pos,
    ) -> Option<Code<'a>>
    where
        'a: 'f,
    {
        let (context, mut code, mut steps) = (self.context, general.clone(), 0);
        let known_vars = general.parameters.iter().zip(arguments).filter_map(|pair| match pair {
            (&Parameter::Scalar(var), &Some(known)) => Some((Location::Var(var), known)),
            _ => None,
        });
        let (start, data) = (State(known_vars.collect()), self.data_reached_from(arguments));
        let mut unfolder = Unfolder::new(context, functions, &data);
        let (graph, growing) = loop {
            let mut search = Search::new(&mut code, context, steps);
            let mut chosen = Vec::new();
            let outcome = search.run(&start, &mut |written, evaluated| unfolder.wants(written, evaluated, &mut chosen));
            let growing = search.growing;
            steps = search.steps + UNFOLDING_STEPS * size::of_blocks(&code.body.blocks) as usize;
            match outcome {
                Outcome::Residual(graph) => break (Some(graph), growing),
                Outcome::Failed => break (None, growing),
                Outcome::Calls(sites) => {
                    unfolder.unfold(&mut code, sites.into_iter().rev(), chosen, steps < MOST_STEPS / 2)
                }
            }
        };
        self.steps += steps;
        let residual = graph.map(|body| self.finished(Code { body, ..code }, arguments, number));
        let mut reads_data = false;
        residual.iter().for_each(|code| code.body.names(|name| reads_data |= data.contains(&name)));
        match growing.map(|at| at.unwrap_or(call_at)) {
            Some(at) if residual.is_none() => {
                self.warn(at, general, "is not specialised: the value computed here varies too much")
            }
            Some(at) if reads_data => {
                self.warn(at, general, "is only partly specialised: the value computed here varies too much")
            }
            None if residual.is_none() => {
                self.warn(call_at, general, "is not specialised for this call, which would take too long")
            }
            _ => {}
        }
        residual
    }

    /// The constant objects that the arguments point to, and those that these point to.
    fn data_reached_from(&self, arguments: &Arguments) -> UstrSet {
        let addresses = arguments.iter().flatten().filter_map(|known| known.to_exp(self.context.trees));
        let mut pending: Vec<Name> =
            addresses.filter_map(|e| if let ExpKind::Global(name, _) = e.kind { Some(name) } else { None }).collect();
        let mut data = UstrSet::default();
        while let Some(name) = pending.pop() {
            if let Some(object) = self.context.program.constant_object(name).filter(|_| !data.contains(&name)) {
                data.insert(name);
                pending.extend(object.addresses.iter().map(|stored| stored.target));
            }
        }
        data
    }

    fn finished(&self, mut code: Code<'a>, arguments: &Arguments, number: usize) -> Code<'a> {
        let mut arguments = arguments.iter();
        code.parameters.retain(|_| arguments.next().is_some_and(Option::is_none));
        code.symbol.name = Name::from(&format!("{}.specialised.{number}", code.symbol.name));
        (code.symbol.linkage, code.symbol.used, code.known_parameters) = (Linkage::Internal, false, 0);
        (code.constructor, code.destructor, code.named_labels) = (None, None, Vec::new());
        passes::begin_and_inline(&mut code, self.context, self.templates);
        code
    }
}
