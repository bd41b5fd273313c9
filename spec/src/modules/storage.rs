//! Where the attributes of modules are kept: once for the whole run, lent by the caller, or owned.

use super::{Decompositions, Optimisation, Procedure, Statement};
use crate::grammar::{Fragment, Grammar, Names};
use std::ops::Range;
use syn::Expr;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};

/// The methods that give a sequence with one change. They take the old one.
const UPDATES: [&str; 3] = ["with", "swapped", "appended"];

#[derive(Default)]
pub(crate) struct Storage {
    pub globals: Names,
    /// For each procedure, the inputs that it borrows.
    pub lent: Vec<Names>,
}

struct Mention {
    name: String,
    place: Range<usize>,
    /// The value itself is wanted, and not just a look at it.
    takes: bool,
    is_updated: bool,
}

#[derive(Default)]
struct Mentions(Vec<Mention>);

impl Mentions {
    fn of(value: &Fragment) -> Vec<Mention> {
        let mut mentions = Mentions::default();
        syn::parse_str(&value.text).iter().for_each(|expression| mentions.visit_expr(expression));
        mentions.0
    }

    fn note(&mut self, expression: &Expr, takes: bool, is_updated: bool) {
        match expression {
            Expr::Path(path) if let Some(name) = path.path.get_ident() => {
                self.0.push(Mention { name: name.to_string(), place: path.span().byte_range(), takes, is_updated });
            }
            _ => visit::visit_expr(self, expression),
        }
    }
}

impl Visit<'_> for Mentions {
    fn visit_expr(&mut self, expression: &Expr) {
        self.note(expression, true, false);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        let is_update = UPDATES.iter().any(|name| call.method == name);
        self.note(&call.receiver, is_update, is_update);
        call.args.iter().for_each(|argument| self.visit_expr(argument));
    }

    fn visit_expr_index(&mut self, index: &syn::ExprIndex) {
        self.note(&index.expr, false, false);
        self.visit_expr(&index.index);
    }

    fn visit_expr_field(&mut self, field: &syn::ExprField) {
        self.note(&field.base, false, false);
    }

    fn visit_expr_reference(&mut self, reference: &syn::ExprReference) {
        self.note(&reference.expr, false, false);
    }

    /// Rust moves a field's shorthand as it is.
    fn visit_field_value(&mut self, field: &syn::FieldValue) {
        self.note(&field.expr, field.colon_token.is_some(), false);
    }
}

pub(super) fn updates(value: &Fragment) -> bool {
    Mentions::of(value).iter().any(|mention| mention.is_updated)
}

/// An owned tree is a reference itself, which a method call would look through.
pub(crate) fn copy_of(variable: &String, lent: &Names) -> String {
    if lent.contains(variable) { format!("{variable}.clone()") } else { format!("Clone::clone(&{variable})") }
}

/// The expression with a copy wherever it takes one of the `variables`, unless that is `expendable` and taken only here.
pub(crate) fn with_copies(
    value: &Fragment,
    variables: &Names,
    lent: &Names,
    expendable: &Names,
    in_place: bool,
) -> Fragment {
    let (mentions, mut text) = (Mentions::of(value), value.text.clone());
    for Mention { name, place, is_updated, .. } in
        mentions.iter().rev().filter(|it| it.takes && variables.contains(&it.name))
    {
        let is_only = mentions.iter().filter(|other| other.name == *name).count() == 1;
        if !is_only || !expendable.contains(name) || *is_updated && !in_place {
            text.replace_range(place.clone(), &copy_of(name, lent));
        }
    }
    Fragment::new(text, &value.at)
}

impl Storage {
    pub fn new(
        grammar: &Grammar,
        decompositions: &Decompositions,
        procedures: &[Procedure],
        without: &[Optimisation],
    ) -> Storage {
        let mut globals = Names::new();
        if let ([_], Some(start), false) =
            (&grammar.starts[..], procedures.first(), without.contains(&Optimisation::Globals))
        {
            globals.clone_from(&start.inputs);
            for (symbol, rules) in grammar.symbols.iter().zip(&decompositions.of) {
                let is_own = |name: &String| symbol.inputs().iter().any(|attribute| attribute.name == *name);
                for rule in rules {
                    let is_copy = |input: &String, variable: &String| {
                        input == variable && is_own(input) && !rule.matched.contains(input)
                    };
                    let given = rule.children.iter().flat_map(|child| &child.inputs);
                    given
                        .filter(|(input, variable)| !is_copy(input, variable))
                        .for_each(|(input, _)| _ = globals.remove(input));
                }
            }
        }
        let large = |procedure: &Procedure| {
            let inputs = grammar.symbols[procedure.module]
                .inputs()
                .into_iter()
                .filter(|it| grammar.domains.traits(&it.ty).lacks_copy);
            let may_lend = |name: &String| globals.contains(name) || !without.contains(&Optimisation::Sharing);
            inputs.map(|attribute| attribute.name.clone()).filter(may_lend).collect()
        };
        let mut storage = Storage { lent: procedures.iter().map(large).collect(), globals };
        while storage.own_what_is_taken(decompositions, procedures) {}
        storage
    }

    /// True if some input can no longer be lent.
    fn own_what_is_taken(&mut self, decompositions: &Decompositions, procedures: &[Procedure]) -> bool {
        let before = self.lent.clone();
        for (procedure, lent) in procedures.iter().zip(&mut self.lent) {
            let mut taken = procedure.outputs.clone();
            for (rule, body) in decompositions.of[procedure.module].iter().zip(&procedure.bodies) {
                for statement in body {
                    match *statement {
                        Statement::Equation(index) => {
                            taken.extend(
                                Mentions::of(&rule.equations[index].value)
                                    .into_iter()
                                    .filter(|it| it.takes)
                                    .map(|it| it.name),
                            );
                        }
                        Statement::Call { child, procedure } => {
                            let owned = &procedures[procedure].inputs - &before[procedure];
                            taken.extend(owned.iter().map(|input| rule.children[child].inputs[input].clone()));
                        }
                    }
                }
            }
            *lent = &*lent - &(&taken - &self.globals);
        }
        before != self.lent
    }
}
