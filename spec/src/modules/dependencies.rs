//! What each output of a module depends on, and the test of absolute non-circularity.

use crate::error::{Log, Place};
use crate::grammar::{Binding, Direction, EquationKind, Fragment, Grammar, Item, Names, Rule, Symbol};
use crate::rust::Translator;
use std::collections::BTreeMap;

/// A module's rule, with its copy equations written out and a name for every attribute occurrence.
pub(crate) struct Decomposition<'g> {
    pub rule: &'g Rule,
    /// The inputs that its conditions read, and the names that they bind.
    pub tested: Names,
    pub matched: Names,
    pub equations: Vec<Equation>,
    pub children: Vec<Child>,
}

pub(crate) struct Equation {
    pub pattern: Fragment,
    pub value: Fragment,
    pub defines: Names,
    pub uses: Names,
}

/// Each map goes from an attribute to the variable that holds it.
pub(crate) struct Child {
    pub module: usize,
    pub inputs: BTreeMap<String, String>,
    pub outputs: BTreeMap<String, String>,
}

#[derive(Default)]
pub(crate) struct Decompositions<'g> {
    /// For each symbol. One that is no module has none.
    pub of: Vec<Vec<Decomposition<'g>>>,
    /// For each module and output, the inputs that it may need in some tree.
    needs: BTreeMap<(usize, String), Names>,
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_lowercase())
        && text.chars().all(|c| c.is_alphanumeric() || c == '_')
        && text != "true"
        && text != "false"
}

struct Reader<'r, 'g> {
    translator: Translator<'r, 'g>,
    decomposition: Decomposition<'g>,
}

impl<'g> Reader<'_, 'g> {
    fn equation(&mut self, pattern: Fragment, value: Fragment) {
        let (defines, uses) =
            (self.translator.pattern(&pattern, None).names(), self.translator.expression(&value).uses);
        self.decomposition.equations.push(Equation { pattern, value, defines, uses });
    }

    fn child(&mut self, module: usize, inputs: &[Binding], outputs: &[Binding], at: &Place) {
        let (symbol, number) = (&self.translator.grammar.symbols[module], self.decomposition.children.len() + 1);
        let mut child = Child { module, inputs: BTreeMap::new(), outputs: BTreeMap::new() };
        for attribute in &symbol.attributes {
            let is_input = attribute.direction == Direction::Inherited;
            let own = Fragment::new(format!("{}_{number}_{}", attribute.name, if is_input { "in" } else { "out" }), at);
            let variable =
                match if is_input { inputs } else { outputs }.iter().find(|it| it.attribute == attribute.name) {
                    Some(binding) if is_name(&binding.value.text) => binding.value.text.clone(),
                    Some(binding) => {
                        let (pattern, value) = if is_input { (&own, &binding.value) } else { (&binding.value, &own) };
                        self.equation(pattern.clone(), value.clone());
                        own.text
                    }
                    None if is_input => attribute.name.clone(),
                    None => own.text,
                };
            if is_input { &mut child.inputs } else { &mut child.outputs }.insert(attribute.name.clone(), variable);
        }
        self.decomposition.children.push(child);
    }
}

fn read<'g>(grammar: &'g Grammar, symbol: &'g Symbol, rule: &'g Rule, log: &Log) -> Decomposition<'g> {
    let inputs: Names = symbol.inputs().iter().map(|attribute| attribute.name.clone()).collect();
    let translator = Translator { grammar, variables: &inputs, log };
    let (mut tested, mut matched) = (Names::new(), Names::new());
    for guard in &rule.body.guards {
        let code = translator.expression(guard);
        for name in (&(&code.uses - &matched) - &inputs).iter().filter(|name| !grammar.imports_name(name)) {
            log.error(&guard.at, format!("a module's `where` reads only its inputs, and `{name}` is none"));
        }
        tested.extend(&code.uses & &inputs);
        matched.extend(code.binds);
    }
    let mut reader = Reader {
        translator,
        decomposition: Decomposition { rule, tested, matched, equations: vec![], children: vec![] },
    };
    for item in &rule.body.items {
        match item {
            Item::Symbol { symbol, inputs, outputs, at, .. } if grammar.symbols[*symbol].module => {
                reader.child(*symbol, inputs, outputs, at)
            }
            Item::Equation(it)
                if matches!(it.kind, EquationKind::Evaluate | EquationKind::Output) && it.on_error.is_none() =>
            {
                reader.equation(it.pattern.clone(), it.value.clone());
            }
            _ => log.error(&rule.body.at, "a module's rule has only `where`, other modules, `evaluate` and `generate`"),
        }
    }
    let mut decomposition = reader.decomposition;
    let mut defined = &inputs | &decomposition.matched;
    let own = decomposition.equations.iter().flat_map(|equation| &equation.defines);
    for name in own.chain(decomposition.children.iter().flat_map(|child| child.outputs.values())) {
        if !defined.insert(name.clone()) {
            log.error(&rule.body.at, format!("double equation for `{name}`"));
        }
    }
    for output in symbol.outputs().iter().map(|attribute| &attribute.name) {
        let offers = decomposition.children.iter_mut().filter_map(|child| child.outputs.get_mut(output));
        if let [only] = &mut offers.filter(|it| it.ends_with("_out")).collect::<Vec<_>>()[..]
            && defined.insert(output.clone())
        {
            only.clone_from(output);
        }
    }
    let used = decomposition
        .equations
        .iter()
        .flat_map(|it| &it.uses)
        .chain(decomposition.children.iter().flat_map(|it| it.inputs.values()));
    for name in used
        .chain(symbol.outputs().iter().map(|it| &it.name))
        .filter(|it| !defined.contains(*it) && !grammar.imports_name(it))
    {
        log.error(&rule.body.at, format!("missing equation for `{name}`"));
    }
    decomposition
}

impl<'g> Decompositions<'g> {
    pub fn new(grammar: &'g Grammar, log: &Log) -> Self {
        let of = |symbol: &'g Symbol| {
            symbol.rules.iter().filter(|_| symbol.module).map(|rule| read(grammar, symbol, rule, log)).collect()
        };
        let mut this = Decompositions { of: grammar.symbols.iter().map(of).collect(), needs: BTreeMap::new() };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (module, symbol) in grammar.symbols.iter().enumerate().filter(|(_, symbol)| symbol.module) {
                let inputs: Names = symbol.inputs().iter().map(|attribute| attribute.name.clone()).collect();
                for output in symbol.outputs().iter().map(|attribute| &attribute.name) {
                    let needed =
                        |rule: &Decomposition| &(&this.closure(rule, [output.clone()].into()) & &inputs) | &rule.tested;
                    let needs: Names = this.of[module].iter().flat_map(needed).collect();
                    changed |= this.needs.insert((module, output.clone()), needs.clone()) != Some(needs);
                }
            }
        }
        this.of.iter().flatten().for_each(|rule| this.refuse_cycles(rule, log));
        this
    }

    pub fn needs<'n>(&self, module: usize, outputs: impl IntoIterator<Item = &'n String>) -> Names {
        outputs.into_iter().filter_map(|output| self.needs.get(&(module, output.clone()))).flatten().cloned().collect()
    }

    /// The variables that one is computed from directly.
    pub fn sources(&self, rule: &Decomposition, name: &String) -> Names {
        let equations = rule.equations.iter().filter(|it| it.defines.contains(name)).flat_map(|it| it.uses.clone());
        let through_children = rule.children.iter().flat_map(|child| {
            let outputs = child.outputs.iter().filter(|(_, variable)| *variable == name).map(|(output, _)| output);
            self.needs(child.module, outputs).into_iter().map(|input| child.inputs[&input].clone())
        });
        equations.chain(through_children).collect()
    }

    pub fn closure(&self, rule: &Decomposition, mut names: Names) -> Names {
        let mut work = Vec::from_iter(names.clone());
        while let Some(name) = work.pop() {
            work.extend(self.sources(rule, &name).into_iter().filter(|source| names.insert(source.clone())));
        }
        names
    }

    fn refuse_cycles(&self, rule: &Decomposition, log: &Log) {
        let lies_on_cycle = |name: &String| self.closure(rule, self.sources(rule, name)).contains(name);
        let mut names = rule
            .equations
            .iter()
            .flat_map(|it| &it.defines)
            .chain(rule.children.iter().flat_map(|it| it.outputs.values()));
        let Some(start) = names.find(|name| lies_on_cycle(name)) else { return };
        let mut path = vec![start.clone()];
        while !path[..path.len() - 1].contains(&path[path.len() - 1]) {
            let leads_back = |source: &String| self.closure(rule, [source.clone()].into()).contains(start);
            path.extend(self.sources(rule, &path[path.len() - 1]).into_iter().find(leads_back));
        }
        log.error(&rule.rule.body.at, format!("cycle, in some tree: `{}`", path.join("` needs `")));
    }
}
