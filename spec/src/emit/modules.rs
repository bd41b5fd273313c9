//! Writes the procedures of modules.

use super::Emitter;
use crate::domain::Type;
use crate::grammar::{Attribute, Names};
use crate::modules::{Decomposition, Optimisation, Procedure, Program, Statement, copy_of, with_copies};
use crate::rust::{Translator, tuple};

/// A procedure's place in its program.
#[derive(Clone, Copy)]
struct Body<'p> {
    program: &'p Program<'p>,
    index: usize,
    rule: &'p Decomposition<'p>,
    statements: &'p [Statement],
}

impl Program<'_> {
    fn parameters(&self, index: usize) -> Names {
        &self.procedures[index].inputs - &self.storage.globals
    }
}

impl Body<'_> {
    fn uses(self, statement: Statement) -> Vec<String> {
        match statement {
            Statement::Equation(index) => self.rule.equations[index].uses.iter().cloned().collect(),
            Statement::Call { child, procedure } => self
                .program
                .parameters(procedure)
                .iter()
                .map(|input| self.rule.children[child].inputs[input].clone())
                .collect(),
        }
    }

    /// Whether its last statement can start the procedure anew. A value that is lent must outlive the round.
    fn loops(self) -> bool {
        let Some(&Statement::Call { child, procedure }) = self.statements.last() else { return false };
        let (child, lent) = (&self.rule.children[child], &self.program.storage.lent[self.index]);
        procedure == self.index
            && !self.program.without.contains(&Optimisation::Loops)
            && self.program.procedures[procedure].outputs.iter().all(|output| child.outputs[output] == *output)
            && lent.iter().all(|input| lent.contains(&child.inputs[input]))
    }
}

impl<'g> Emitter<'_, 'g> {
    fn type_of(&self, attributes: Vec<&'g Attribute>, name: &str) -> String {
        self.grammar
            .domains
            .rust(attributes.iter().find(|it| it.name == name).map_or(&Type::Tuple(vec![]), |it| &it.ty))
    }

    /// The evaluator's fields for global attributes, and their first values.
    pub(super) fn global_fields(&self, program: &Program) -> (String, String) {
        let field = |name: &String| {
            let ty = self.type_of(self.grammar.symbols[program.procedures[0].module].inputs(), name);
            (format!("global_{name}: Option<{ty}>, "), format!("global_{name}: None, "))
        };
        program.storage.globals.iter().map(field).unzip()
    }

    pub(super) fn modules(&mut self, program: &Program) {
        let starts = self.grammar.starts.iter().filter_map(|start| self.grammar.symbol(&start.text));
        for module in starts.filter(|&symbol| self.grammar.symbols[symbol].module) {
            let Some(index) = program.procedures.iter().position(|procedure| procedure.module == module) else {
                continue;
            };
            let (symbol, procedure) = (&self.grammar.symbols[module], &program.procedures[index]);
            self.open_method(symbol, &format!("pub fn r#{}", symbol.name), "");
            program
                .storage
                .globals
                .iter()
                .for_each(|name| self.line(&symbol.at, format!("self.global_{name} = Some({name});")));
            let lent = |name: &String| {
                format!("{}{name}, ", if program.storage.lent[index].contains(name) { "&" } else { "" })
            };
            let arguments: String = program.parameters(index).iter().map(lent).collect();
            self.line(
                &symbol.at,
                format!(
                    "let {} = self.{}({arguments});",
                    tuple(procedure.outputs.clone()),
                    procedure.name(self.grammar)
                ),
            );
            self.line(&symbol.at, tuple(symbol.outputs().iter().map(|output| &*output.name)));
            self.line(&symbol.at, "}");
        }
        (0..program.procedures.len()).for_each(|index| self.procedure(program, index));
    }

    fn procedure(&mut self, program: &Program, index: usize) {
        let procedure @ Procedure { module, inputs, outputs, bodies } = &program.procedures[index];
        let (symbol, lent, parameters) =
            (&self.grammar.symbols[*module], &program.storage.lent[index], program.parameters(index));
        let typed = |name: &String| {
            format!("{name}: {}{}, ", if lent.contains(name) { "&" } else { "" }, self.type_of(symbol.inputs(), name))
        };
        let result = tuple(outputs.iter().map(|output| self.type_of(symbol.outputs(), output)));
        let at = &symbol.at;
        self.line(
            at,
            format!(
                "fn {}(&self, {}) -> {result} {{",
                procedure.name(self.grammar),
                parameters.iter().map(typed).collect::<String>()
            ),
        );
        for name in inputs & &program.storage.globals {
            let access = if lent.contains(&name) { ".as_ref()" } else { "" };
            self.line(at, format!("let {name} = self.global_{name}{access}.expect(\"the start module has set it\");"));
        }
        self.line(at, format!("let mut inherited = {};", tuple(parameters.clone())));
        self.line(at, "loop {");
        self.line(at, format!("let {} = inherited;", tuple(parameters)));
        let rules = program.decompositions.of[*module].iter().zip(bodies);
        let mut bodies: Vec<_> = rules.map(|(rule, statements)| Body { program, index, rule, statements }).collect();
        bodies.sort_by_key(|body| body.rule.rule.body.rank());
        bodies.into_iter().for_each(|body| self.decomposition(body));
        self.line(at, "unreachable!(\"the conditions cover every case\");");
        self.line(at, "}");
        self.line(at, "}");
    }

    fn decomposition(&mut self, body: Body) {
        let Body { program, index, rule, statements } = body;
        let (procedure, lent, at) = (&program.procedures[index], &program.storage.lent[index], &rule.rule.body.at);
        let mut variables = &procedure.inputs | &rule.matched;
        variables.extend(
            rule.equations
                .iter()
                .flat_map(|it| &it.defines)
                .chain(rule.children.iter().flat_map(|it| it.outputs.values()))
                .cloned(),
        );
        let translator = Translator { grammar: self.grammar, variables: &variables, log: self.log };
        let tests = rule.rule.body.guards.iter().map(|guard| translator.expression(guard).link());
        self.line(
            at,
            format!("if {} {{", tests.reduce(|all, test| format!("{all} && {test}")).unwrap_or("true".into())),
        );
        for (position, &statement) in statements.iter().enumerate() {
            let needed_later =
                statements[position + 1..].iter().flat_map(|&later| body.uses(later)).chain(procedure.outputs.clone());
            let expendable = &(&variables - &needed_later.collect()) - lent;
            let (child, callee) = match statement {
                Statement::Call { child, procedure } => (&rule.children[child], procedure),
                Statement::Equation(index) => {
                    let (equation, in_place) =
                        (&rule.equations[index], !program.without.contains(&Optimisation::InPlace));
                    let value = translator
                        .expression(&with_copies(&equation.value, &variables, lent, &expendable, in_place))
                        .text;
                    self.line(
                        &equation.value.at,
                        format!("let {} = {value};", translator.pattern(&equation.pattern, None)),
                    );
                    continue;
                }
            };
            let (parameters, given) = (program.parameters(callee), body.uses(statement));
            let may_move =
                |it: &String| expendable.contains(it) && given.iter().filter(|other| *other == it).count() == 1;
            let arguments = parameters.iter().zip(&given).map(|(input, variable)| {
                match program.storage.lent[callee].contains(input) {
                    true if lent.contains(variable) => variable.clone(),
                    true => format!("&{variable}"),
                    false if may_move(variable) => variable.clone(),
                    false => copy_of(variable, lent),
                }
            });
            let arguments: Vec<_> = arguments.collect();
            if position + 1 == statements.len() && body.loops() {
                self.line(at, format!("inherited = {}; continue;", tuple(arguments)));
                return self.line(at, "}");
            }
            let results = tuple(program.procedures[callee].outputs.iter().map(|output| &*child.outputs[output]));
            self.line(
                at,
                format!(
                    "let {results} = self.{}({});",
                    program.procedures[callee].name(self.grammar),
                    arguments.join(", ")
                ),
            );
        }
        self.line(
            at,
            format!(
                "return {};",
                tuple(procedure.outputs.iter().map(|it| it.clone() + if lent.contains(it) { ".clone()" } else { "" }))
            ),
        );
        self.line(at, "}");
    }
}
