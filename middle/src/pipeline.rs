//! The order in which a unit's functions are worked on: up the call graph to inline, down it to pass on what is known of
//! arguments, and then each by itself.

use crate::analysis::facts::Facts;
use crate::analysis::nest::Nest;
use crate::analysis::shape::Shape;
use crate::analysis::size;
use crate::context::Context;
use crate::edit::Code;
use crate::flow::{Block, Graph};
use crate::loops::widen;
use crate::lower::builder;
use crate::partial::source::Sources;
use crate::partial::{self, Specialiser};
use crate::passes;
use crate::program::inline::{self, Template, Templates};
use crate::program::references::{References, names_in_assembly};
use crate::program::summary::{self, Calls, Exposure, Summary};
use crate::program::{Program, merge};
use crate::scratch::{self, Copier};
use crate::tidy::tidy;
use crate::tree::{Stmt, Trees};
use crate::unit::{Inlining, Label, Linkage, Name, Shortfall, Unit};
use crate::{Level, Target};
use bumpalo::Bump;
use ustr::{UstrMap, UstrSet};

const RECURSION_ROUNDS: u32 = 4;
/// The loop passes visit a block once for each loop around it, so a function with deeper loops is not optimised.
const DEEPEST_LOOPS: usize = 100;
/// In a chain of calls, each caller works through all that was inlined below it. Once that has cost so many times the
/// unit's size, and a fixed allowance besides, only small functions are inlined.
const EFFORT_FACTOR: usize = 16;
const FREE_EFFORT: usize = 100_000;
const SMALL_FUNCTION: usize = 40;

/// Turns a front end's unit into one that a code generator can cover.
pub fn optimise<'a>(unit: Unit<Stmt<'a>>, target: &Target, level: Level, arena: &'a Bump) -> Unit<Graph<'a>> {
    run(lowered(unit, target, level, Trees(arena)), target, level, Trees(arena))
}

/// Optimises the units of a program as one. Definitions for which `is_visible` is false become internal.
///
/// Returns `None` if the units must go to the linker one by one, as when two define the same name.
pub fn optimise_program<'a>(
    units: Vec<Unit<Stmt<'a>>>,
    is_visible: &dyn Fn(Name) -> bool,
    target: &Target,
    level: Level,
    arena: &'a Bump,
) -> Option<Unit<Graph<'a>>> {
    let units = units.into_iter().map(|unit| lowered(unit, target, level, Trees(arena))).collect();
    Some(run(merge::merge(units, is_visible, Trees(arena))?, target, level, Trees(arena)))
}

fn lowered<'a>(mut unit: Unit<Stmt<'a>>, target: &Target, level: Level, trees: Trees<'a>) -> Unit<Graph<'a>> {
    if matches!(level, Level::O2 | Level::O3) {
        widen::align_arrays(&mut unit, target);
    }
    let Unit { functions, objects, aliases, declarations, assembly, reserved_registers, warnings } = unit;
    let kept_choices = if level == Level::O0 { target.word.bytes() } else { 0 };
    let functions = functions.into_iter().map(|function| builder::flow_graph(function, trees, kept_choices)).collect();
    Unit { functions, objects, aliases, declarations, assembly, reserved_registers, warnings }
}

fn run<'a>(mut unit: Unit<Graph<'a>>, target: &Target, level: Level, trees: Trees<'a>) -> Unit<Graph<'a>> {
    let mut pinned = names_in_assembly(&unit);
    pinned.extend(unit.aliases.iter().map(|alias| alias.1));
    let program = Program::new(&mut unit, target.big_endian);
    let mut pipeline = Pipeline { trees, target, level, program, pinned, unoptimised: UstrSet::default() };
    let functions = &mut unit.functions;
    if level != Level::O0 || functions.iter().any(|code| code.inlining == Inlining::Always) {
        let sources = partial::is_wanted(level, &pipeline.program).then(|| Sources::of(functions));
        let templates = pipeline.inline(functions);
        if let Some(sources) = sources {
            unit.warnings = pipeline.specialise(functions, sources, &templates);
        }
        pipeline.references(functions).retain(functions);
    } else {
        functions.retain(|code| code.symbol.linkage != Linkage::InlineOnly);
    }
    if matches!(level, Level::O2 | Level::O3) && target.has_library_entries {
        partial::formats::compile(functions, &mut pipeline.program, trees);
    }
    if level != Level::O0 {
        pipeline.find_private_objects(functions);
        pipeline.pass_arguments(functions);
    }
    pipeline.finish(functions);
    let references = pipeline.references(functions);
    references.retain(functions);
    unit.objects = pipeline.program.objects;
    unit.objects.retain(|object| references.count(object.symbol.name) > 0);
    unit
}

fn has_deep_loops<'a>(code: &Code<'a>, trees: Trees<'a>) -> bool {
    let goes_back = |(label, block): &(Label, &Block)| block.successors().iter().any(|to| to <= label);
    code.body.blocks.iter_enumerated().filter(goes_back).count() > DEEPEST_LOOPS
        && Nest::of(&Shape::of(&mut code.body.clone(), trees)).depth() > DEEPEST_LOOPS
}

struct Pipeline<'a, 'g> {
    trees: Trees<'a>,
    target: &'g Target,
    level: Level,
    program: Program,
    /// The names that assembly text or an alias refers to.
    pinned: UstrSet,
    /// The functions that never enter SSA form.
    unoptimised: UstrSet,
}

impl<'a> Pipeline<'a, '_> {
    fn context(&self) -> Context<'a, '_> {
        Context { trees: self.trees, target: self.target, level: self.level, program: &self.program }
    }

    fn references(&self, functions: &[Code]) -> References {
        References::of(functions, &self.program.objects, &self.pinned)
    }

    fn is_optimised(&self, code: &Code) -> bool {
        self.level != Level::O0 && !self.unoptimised.contains(&code.symbol.name)
    }

    fn inline(&mut self, functions: &mut [Code<'a>]) -> Templates<'a> {
        let (references, mut templates) = (self.references(functions), Templates::default());
        if self.level != Level::O0 {
            self.program.guess_calls(functions, &references, self.trees);
        }
        let is_plain = self.level == Level::O0;
        let size_of = |code: &Code| if is_plain { 0 } else { size::of_blocks(&code.body.blocks) as usize };
        let mut effort_left = FREE_EFFORT + EFFORT_FACTOR * functions.iter().map(size_of).sum::<usize>();
        for &index in &references.bottom_up {
            let code = &mut functions[index];
            // A `longjmp` comes back along no edge of the flow graph, so a caller of `setjmp` keeps its objects in memory.
            if self.level != Level::O0 {
                code.body.names(|name| {
                    self.unoptimised.extend(self.program.traits(name).returns_twice.then_some(code.symbol.name))
                });
                self.unoptimised.extend(has_deep_loops(code, self.trees).then_some(code.symbol.name));
            }
            if self.is_optimised(code) {
                let arena = Bump::new();
                let (mut borrowed, context) =
                    (scratch::taken(code), Context { trees: Trees(&arena), ..self.context() });
                passes::begin_and_inline(&mut borrowed, context, &templates);
                let summary = Summary::of(&mut borrowed, context);
                *code = Copier(self.trees).function(borrowed);
                self.program.add_summary(code, summary);
            } else {
                inline::inline_calls(code, self.context(), &templates, false);
                tidy(&mut code.body, self.trees);
            }
            let size = size_of(code);
            effort_left = effort_left.saturating_sub(size);
            let is_affordable = self.is_optimised(code) && (effort_left > 0 || size <= SMALL_FUNCTION);
            let template = Template::of(code, self.context(), &references, is_affordable);
            templates.extend(template.map(|template| (code.symbol.name, template)));
        }
        templates
    }

    /// A residual function may call one that was inlined everywhere else, so none has been dropped yet.
    fn specialise(
        &mut self,
        functions: &mut Vec<Code<'a>>,
        mut sources: Sources<'a>,
        templates: &Templates<'a>,
    ) -> Vec<Shortfall> {
        sources.remove(&self.unoptimised);
        let (count, mut callers) = (functions.len(), self.references(functions).bottom_up);
        callers.retain(|&index| self.is_optimised(&functions[index]));
        let shortfalls = Specialiser::new(self.context(), &sources, templates, functions, callers.into_iter()).run();
        for residual in functions[count..].iter_mut().rev() {
            let summary = Summary::of(residual, self.context());
            self.program.add_summary(residual, summary);
        }
        shortfalls
    }

    fn finish(&self, functions: &mut [Code<'a>]) {
        let Pipeline { target, level, ref program, ref unoptimised, .. } = *self;
        if level == Level::O0 {
            return functions.iter_mut().for_each(|code| passes::finish_plainly(code, self.context()));
        }
        scratch::work_on_each(functions, self.trees, |code, trees| {
            let finish = if unoptimised.contains(&code.symbol.name) { passes::finish_plainly } else { passes::finish };
            finish(code, Context { trees, target, level, program });
        });
    }

    fn find_private_objects(&mut self, functions: &[Code<'a>]) {
        let mut exposure = Exposure::default();
        exposure.escaped.extend(&self.pinned);
        for code in functions {
            if self.is_optimised(code) {
                exposure.add(code, self.context());
            } else {
                code.body.names(|name| exposure.escaped.extend([name]));
            }
        }
        self.program.find_private_objects(exposure);
    }

    /// A function that calls itself is guessed to pass what its other callers pass. The guess is widened until it holds.
    fn follow_recursion(&mut self, code: &mut Code<'a>, calls: &mut Calls<'a>) {
        let (name, mut own_calls) = (code.symbol.name, 0);
        code.body.names(|mentioned| own_calls += u32::from(mentioned == name));
        let Some(mut guess) = calls.but_for(name, own_calls).filter(|_| own_calls > 0) else { return };
        for round in 0..=RECURSION_ROUNDS {
            let mut trial = code.clone();
            self.program.assume_arguments(&mut trial, self.trees, guess.clone());
            let mut found = Calls(UstrMap::from_iter([(name, (own_calls, Some(guess.clone())))]));
            found.add(&mut trial, self.context());
            self.program.forget_arguments(name);
            let Some(mut found) = found.take(name) else { return };
            if found == guess {
                return drop(calls.0.insert(name, (0, Some(guess))));
            }
            for (new, _) in found.iter_mut().zip(&guess).filter(|(new, old)| round > 0 && new != old) {
                new.0 = Facts::any(new.0.ty);
            }
            guess = found;
        }
    }

    fn pass_arguments(&mut self, functions: &mut [Code<'a>]) {
        let references = self.references(functions);
        let is_closed = |code: &&Code| {
            code.symbol.linkage == Linkage::Internal
                && references.are_all_known(code.symbol.name)
                && self.is_optimised(code)
        };
        let names = functions.iter().filter(is_closed).map(|code| code.symbol.name);
        let mut calls = Calls(names.map(|name| (name, (references.count(name), None))).collect());
        let mut signatures = UstrMap::default();
        for &index in references.bottom_up.iter().rev() {
            let code = &mut functions[index];
            self.follow_recursion(code, &mut calls);
            if let Some(common) = calls.take(code.symbol.name) {
                self.program.assume_arguments(code, self.trees, common);
                signatures.extend(self.program.drop_unused_parameters(code).map(|is_kept| (code.symbol.name, is_kept)));
            }
            if self.is_optimised(code) {
                calls.add(code, self.context());
            }
        }
        functions.iter_mut().for_each(|code| summary::drop_unused_arguments(code, self.trees, &signatures));
    }
}
