//! Finds the cases that no rule covers and the rules that earlier ones cover, by Maranget's usefulness algorithm.

use crate::domain::{Domains, Shape};
use crate::error::Log;
use crate::grammar::{Grammar, Names, Symbol};
use crate::plan::{Body, Plan};
use crate::rust::{Pattern, Translator};
use std::rc::Rc;

/// The search is exponential at worst. When it runs out, the cases are left to rustc.
const MOST_STEPS: usize = 2_000_000;
const LONGEST_CHAIN: usize = 4;

#[derive(Clone)]
enum Case {
    Any,
    Or(Vec<Case>),
    Head(Head, Family, Vec<Case>),
}

#[derive(Clone, PartialEq)]
struct Head {
    name: String,
    arity: usize,
    /// Its last part is a tree's leading attribute.
    leads: bool,
}

#[derive(Clone)]
enum Family {
    Known(Rc<Vec<Head>>),
    /// Numbers and strings.
    Endless,
    /// A type of Rust's, whose constructors only rustc knows.
    Foreign,
}

type Row = Vec<Case>;

fn head(name: &str, arity: usize) -> Head {
    Head { name: name.into(), arity, leads: false }
}

fn among(heads: &[(&str, usize)], name: &str, parts: Vec<Case>) -> Case {
    let family = Family::Known(Rc::new(heads.iter().map(|&(name, arity)| head(name, arity)).collect()));
    Case::Head(head(name, parts.len()), family, parts)
}

fn case(pattern: &Pattern, domains: &Domains) -> Case {
    let cases = |patterns: &[Pattern]| patterns.iter().map(|it| case(it, domains)).collect::<Vec<_>>();
    let has_rest = |patterns: &[Pattern]| patterns.iter().any(|it| it.to_string().ends_with(".."));
    let list = [("[]", 0), ("cons", 2)];
    match pattern {
        Pattern::Any | Pattern::Rest => Case::Any,
        Pattern::Bind { inner, .. } | Pattern::Reference(inner) => case(inner, domains),
        Pattern::Or(all) => Case::Or(cases(all)),
        Pattern::Variant { commutes: true, .. } => Case::Or(cases(&pattern.orders())),
        Pattern::Variant { constructor, parts, .. } => {
            let leads = constructor.domain.leading().is_some();
            let head = |it: &crate::domain::Variant| Head {
                name: it.name.clone(),
                arity: it.fields.len() + usize::from(leads),
                leads,
            };
            let family = Family::Known(Rc::new(constructor.domain.variants().iter().map(head).collect()));
            Case::Head(head(constructor.variant), family, cases(parts))
        }
        Pattern::Literal(truth) if truth == "true" || truth == "false" => {
            among(&[("false", 0), ("true", 0)], truth, vec![])
        }
        Pattern::Literal(text) => Case::Head(head(text, 0), Family::Endless, vec![]),
        Pattern::Foreign { path, fields } if !has_rest(fields.as_deref().unwrap_or_default()) => {
            let parts = cases(fields.as_deref().unwrap_or_default());
            match path.as_str() {
                "Some" | "None" => among(&[("None", 0), ("Some", 1)], path, parts),
                _ => Case::Head(head(path, parts.len()), Family::Foreign, parts),
            }
        }
        Pattern::Tuple(parts) if !has_rest(parts) => among(&[("", parts.len())], "", cases(parts)),
        Pattern::Slice(parts) if !has_rest(&parts[..parts.len().saturating_sub(1)]) => {
            let end = if has_rest(parts) { Case::Any } else { among(&list, "[]", vec![]) };
            let elements = cases(&parts[..parts.len() - usize::from(has_rest(parts))]);
            elements.into_iter().rfold(end, |tail, element| among(&list, "cons", vec![element, tail]))
        }
        Pattern::Struct { path, names, fields, .. }
            if let Some(Shape::Product(all)) = domains.named(path).map(|it| &it.shape) =>
        {
            let part =
                |name| names.iter().position(|it| it == name).map_or(Case::Any, |index| case(&fields[index], domains));
            among(&[(path, all.len())], path, all.iter().map(|field| part(&field.name)).collect())
        }
        _ => Case::Head(head(&pattern.to_string(), 0), Family::Foreign, vec![]),
    }
}

struct Search {
    /// Whether the constructors that appear of a foreign type are taken to be all it has.
    trusts_foreign: bool,
    steps: usize,
}

/// The rows that can match a value that starts with `head`, or with a constructor that no row names.
fn specialise(rows: &[Row], head: Option<&Head>) -> Vec<Row> {
    fn add(first: &Case, rest: &[Case], head: Option<&Head>, rows: &mut Vec<Row>) {
        match first {
            Case::Any => rows.push([&vec![Case::Any; head.map_or(0, |head| head.arity)], rest].concat()),
            Case::Or(cases) => cases.iter().for_each(|case| add(case, rest, head, rows)),
            Case::Head(own, _, parts) if Some(own) == head => rows.push([parts, rest].concat()),
            Case::Head(..) => {}
        }
    }
    let mut result = Vec::new();
    rows.iter().for_each(|row| add(&row[0], &row[1..], head, &mut result));
    result
}

impl Search {
    /// An example, column by column, of what `query` matches and no row does.
    fn example(&mut self, rows: &[Row], query: &[Case]) -> Option<Vec<String>> {
        self.steps = self.steps.checked_sub(1 + rows.len())?;
        let Some((first, rest)) = query.split_first() else { return rows.is_empty().then(Vec::new) };
        match first {
            Case::Or(cases) => {
                cases.iter().find_map(|case| self.example(rows, &[std::slice::from_ref(case), rest].concat()))
            }
            Case::Head(head, _, parts) => self.example_under(rows, head, parts, rest),
            Case::Any => {
                let (mut work, mut used, mut family) =
                    (Vec::from_iter(rows.iter().map(|row| &row[0])), Vec::new(), &Family::Endless);
                while let Some(case) = work.pop() {
                    match case {
                        Case::Or(cases) => work.extend(cases),
                        Case::Head(head, its_family, _) if !used.contains(head) => {
                            used.push(head.clone());
                            family = its_family;
                        }
                        _ => {}
                    }
                }
                let missing = match family {
                    Family::Known(all) => {
                        all.iter().find(|head| !used.contains(head)).map(|it| show(it, vec!["_".into(); it.arity]))
                    }
                    Family::Foreign if self.trusts_foreign => None,
                    _ => Some("_".into()),
                };
                match missing {
                    Some(missing) => Some([vec![missing], self.example(&specialise(rows, None), rest)?].concat()),
                    None => {
                        used.iter().rev().find_map(|it| self.example_under(rows, it, &vec![Case::Any; it.arity], rest))
                    }
                }
            }
        }
    }

    fn example_under(&mut self, rows: &[Row], head: &Head, parts: &[Case], rest: &[Case]) -> Option<Vec<String>> {
        let mut columns = self.example(&specialise(rows, Some(head)), &[parts, rest].concat())?;
        let shown = show(head, columns.drain(..head.arity).collect());
        columns.insert(0, shown);
        Some(columns)
    }
}

fn show(head: &Head, mut parts: Vec<String>) -> String {
    if let Some(leading) = parts.pop_if(|_| head.leads).filter(|leading| leading != "_") {
        parts.insert(0, leading);
    }
    match (head.name.as_str(), &parts[..]) {
        (name, []) => name.into(),
        ("cons", [first, tail]) if tail == "[]" => format!("[{first}]"),
        ("cons", [first, tail]) => format!("[{first}, {}", tail.strip_prefix('[').unwrap_or("..]")),
        (name, _) => format!("{name}({})", parts.join(", ")),
    }
}

fn row(plan: &Plan, domains: &Domains) -> Row {
    plan.patterns.iter().map(|pattern| pattern.as_ref().map_or(Case::Any, |it| case(it, domains))).collect()
}

/// What a rule is sure to cover. A chain rule, which hands its whole tree to a partial symbol, covers what that does.
fn sure_rows(grammar: &Grammar, plans: &[Vec<Plan>], symbol: usize, plan: &Plan, chain: usize) -> Vec<Row> {
    let own = row(plan, &grammar.domains);
    let partial_visits = plan.arm.all_actions().into_iter().filter_map(|action| match &action.body {
        Body::Visit { symbol, arguments, .. } if symbol.partial => {
            Some((grammar.symbol(&symbol.name)?, arguments.first()))
        }
        _ => None,
    });
    let mut whole: Names = plan.patterns.first().into_iter().flatten().flat_map(Pattern::names).collect();
    whole.extend(grammar.symbols[symbol].inputs().first().map(|attribute| attribute.name.clone()));
    match partial_visits.collect::<Vec<_>>()[..] {
        _ if !plan.arm.guards.is_empty() => Vec::new(),
        [] => vec![own],
        [(other, Some(tree))]
            if whole.contains(tree) && matches!(own.first(), Some(Case::Any)) && chain < LONGEST_CHAIN =>
        {
            let rows = plans[other].iter().flat_map(|plan| sure_rows(grammar, plans, other, plan, chain + 1));
            rows.filter(|row| row[1..].iter().all(|case| matches!(case, Case::Any)))
                .map(|row| [&row[..1], &own[1..]].concat())
                .collect()
        }
        _ => Vec::new(),
    }
}

/// Whether the rules of a module that have only patterns, and no other `where`, cover every case.
pub(super) fn patterns_suffice(grammar: &Grammar, module: &Symbol, plans: &[Plan]) -> bool {
    let only_matches = |plan: &&Plan| {
        let is_test = |pattern: &&Pattern| !matches!(case(pattern, &grammar.domains), Case::Any);
        plan.arm.guards.len() == plan.patterns.iter().flatten().filter(is_test).count()
    };
    let rows: Vec<_> = plans.iter().filter(only_matches).map(|plan| row(plan, &grammar.domains)).collect();
    let mut search = Search { trusts_foreign: false, steps: MOST_STEPS };
    search.example(&rows, &vec![Case::Any; module.inputs().len()]).is_none() && search.steps > rows.len()
}

pub(super) fn check(grammar: &Grammar, plans: &[Vec<Plan>], index: usize, log: &Log) {
    let symbol = &grammar.symbols[index];
    let inputs = symbol.inputs();
    let mut ordered = Vec::from_iter(&plans[index]);
    ordered.sort_by_key(|plan| plan.arm.source.rank());
    let mut rows = Vec::new();
    for plan in ordered {
        let mut search = Search { trusts_foreign: false, steps: MOST_STEPS };
        if !symbol.cheapest
            && search.example(&rows, &row(plan, &grammar.domains)).is_none()
            && search.steps > rows.len()
        {
            log.error(&plan.arm.source.at, "this rule can never fire: earlier ones cover it");
        }
        rows.extend(sure_rows(grammar, plans, index, plan, 0));
    }
    for case_text in symbol.except.iter().filter(|_| !inputs.is_empty()) {
        let pattern = Translator { grammar, variables: &Names::new(), log }.pattern(case_text, Some(&inputs[0].ty));
        rows.push([vec![case(&pattern, &grammar.domains)], vec![Case::Any; inputs.len() - 1]].concat());
    }
    let mut search = Search { trusts_foreign: true, steps: MOST_STEPS };
    if let Some(example) = search.example(&rows, &vec![Case::Any; inputs.len()]).filter(|_| !symbol.partial) {
        let columns = inputs.iter().zip(example).filter(|(_, case)| case != "_");
        let example: Vec<_> = columns.map(|(attribute, case)| format!("{} = {case}", attribute.name)).collect();
        let example = if example.is_empty() { "every case".into() } else { format!("`{}`", example.join(", ")) };
        log.error(&symbol.at, format!("no rule of `{}` without `where` covers {example}", symbol.name));
    }
}
