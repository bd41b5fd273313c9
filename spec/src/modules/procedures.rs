//! Slices the rules of modules into procedures.

use super::dependencies::{Decomposition, Decompositions};
use super::storage::updates;
use crate::grammar::{Grammar, Names};

pub(crate) struct Procedure {
    pub module: usize,
    pub outputs: Names,
    pub inputs: Names,
    /// For each rule of the module.
    pub bodies: Vec<Vec<Statement>>,
}

/// Equations and children are numbered within their rule.
#[derive(Clone, Copy)]
pub(crate) enum Statement {
    Equation(usize),
    Call { child: usize, procedure: usize },
}

impl Procedure {
    pub fn name(&self, grammar: &Grammar) -> String {
        self.outputs
            .iter()
            .fold(format!("module_{}", grammar.symbols[self.module].name), |name, output| format!("{name}__{output}"))
    }
}

struct Slicer<'s> {
    decompositions: &'s Decompositions<'s>,
    together: bool,
    wanted: Vec<(usize, Names)>,
}

/// The first procedures are those of the start modules, in order.
pub(super) fn slice(grammar: &Grammar, decompositions: &Decompositions, together: bool) -> Vec<Procedure> {
    let mut slicer = Slicer { decompositions, together, wanted: Vec::new() };
    for module in
        grammar.starts.iter().filter_map(|start| grammar.symbol(&start.text)).filter(|&it| grammar.symbols[it].module)
    {
        slicer.procedure(module, grammar.symbols[module].outputs().iter().map(|output| output.name.clone()).collect());
    }
    let mut procedures = Vec::new();
    while let Some((module, outputs)) = slicer.wanted.get(procedures.len()).cloned() {
        let bodies = decompositions.of[module].iter().map(|rule| slicer.body(rule, &outputs)).collect();
        procedures.push(Procedure { module, inputs: decompositions.needs(module, &outputs), outputs, bodies });
    }
    procedures
}

impl Slicer<'_> {
    fn procedure(&mut self, module: usize, outputs: Names) -> usize {
        let key = (module, outputs);
        self.wanted.iter().position(|known| *known == key).unwrap_or_else(|| {
            self.wanted.push(key);
            self.wanted.len() - 1
        })
    }

    /// Sorts what the outputs need by its dependencies. An update waits while anything else is ready, so that it is
    /// more often the last user of its value; so does a call that would have to come back for more outputs.
    fn body(&mut self, rule: &Decomposition, outputs: &Names) -> Vec<Statement> {
        let computed = rule
            .equations
            .iter()
            .flat_map(|it| &it.defines)
            .chain(rule.children.iter().flat_map(|it| it.outputs.values()));
        let mut missing = &self.decompositions.closure(rule, outputs.clone()) & &computed.cloned().collect();
        let mut body = Vec::new();
        loop {
            let is_ready =
                |name: &String| missing.contains(name) && self.decompositions.sources(rule, name).is_disjoint(&missing);
            let equations =
                rule.equations.iter().enumerate().filter(|(_, equation)| equation.defines.iter().any(is_ready));
            let equations =
                equations.map(|(index, equation)| (if updates(&equation.value) { 2 } else { 0 }, index, None));
            let calls = rule.children.iter().enumerate().filter_map(|(index, child)| {
                let ready =
                    child.outputs.iter().filter(|(_, variable)| is_ready(variable)).map(|(output, _)| output.clone());
                let ready: Names = ready.take(if self.together { usize::MAX } else { 1 }).collect();
                let is_whole =
                    child.outputs.values().filter(|variable| missing.contains(*variable)).count() == ready.len();
                (!ready.is_empty()).then_some((if is_whole { 1 } else { 3 }, index, Some(ready)))
            });
            body.push(match equations.chain(calls).min() {
                None => return body,
                Some((_, index, None)) => {
                    missing = &missing - &rule.equations[index].defines;
                    Statement::Equation(index)
                }
                Some((_, child, Some(ready))) => {
                    ready.iter().for_each(|output| _ = missing.remove(&rule.children[child].outputs[output]));
                    Statement::Call { child, procedure: self.procedure(rule.children[child].module, ready) }
                }
            });
        }
    }
}
