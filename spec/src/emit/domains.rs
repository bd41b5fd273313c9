//! Writes the Rust types of the domains.

use super::Emitter;
use crate::domain::{Domain, Field, Shape, Type, Variant};
use crate::grammar::{Grammar, Names};
use crate::rust::Translator;

/// A `Set` is one word.
const MOST_MEMBERS: usize = 64;

pub(super) fn finite_implementations(grammar: &Grammar) -> String {
    let small = grammar.domains.0.iter().filter(|it| it.is_finite() && it.variants().len() <= MOST_MEMBERS);
    small.map(|it| format!("impl Finite for {} {{ fn number(self) -> u32 {{ self as u32 }} }}\n", it.name)).collect()
}

fn fields_of(variant: &Variant, field: impl Fn(&Field) -> String) -> String {
    let fields: Vec<_> = variant.fields.iter().map(field).collect();
    if fields.is_empty() { variant.name.clone() } else { format!("{}({})", variant.name, fields.join(", ")) }
}

impl Emitter<'_, '_> {
    pub(super) fn domains(&mut self) {
        let domains = &self.grammar.domains;
        for domain in domains.0.iter().filter(|domain| !domain.imported) {
            let Domain { name, at, traits, .. } = domain;
            let lifetimes = traits.lifetimes();
            let derived = [
                ("Clone, Debug", true),
                ("Copy", !traits.lacks_copy),
                ("PartialEq, Eq", !traits.lacks_eq),
                ("Hash", !traits.lacks_hash),
                ("PartialOrd, Ord", domain.is_finite()),
            ];
            let derived: Vec<_> = derived.iter().filter(|(_, holds)| *holds).map(|(traits, _)| *traits).collect();
            let derive = format!("#[derive({})]", derived.join(", "));
            let public = |fields: &[Field]| {
                fields.iter().map(|it| format!("pub {}: {}, ", it.name, domains.rust(&it.ty))).collect::<String>()
            };
            let variants: Vec<_> =
                domain.variants().iter().map(|it| fields_of(it, |field| domains.rust(&field.ty))).collect();
            let variants = variants.join(", ");
            match &domain.shape {
                Shape::Alias(ty) => self.line(at, format!("pub type {name}{lifetimes} = {};", domains.rust(ty))),
                Shape::Product(fields) => {
                    self.line(at, format!("{derive} pub struct {name}{lifetimes} {{ {}}}", public(fields)))
                }
                Shape::Sum(_) => self.line(at, format!("{derive} pub enum {name}{lifetimes} {{ {variants} }}")),
                Shape::Tree { intrinsic, .. } => {
                    let (node, kind) = (format!("{name}Node{lifetimes}"), format!("{name}Kind{lifetimes}"));
                    self.line(at, format!("pub type {name}{lifetimes} = &'a {node};"));
                    self.line(at, format!("{derive} pub enum {kind} {{ {variants} }}"));
                    self.line(
                        at,
                        format!(
                            "#[derive(Clone, Copy, Debug)] pub struct {node} {{ pub kind: {kind}, {}}}",
                            public(intrinsic)
                        ),
                    );
                    self.node_methods(domain, intrinsic);
                    self.kind_methods(domain);
                }
            }
            if domain.is_finite() {
                let all: String = domain.variants().iter().map(|variant| format!("Self::{}, ", variant.name)).collect();
                self.line(
                    at,
                    format!("impl {name} {{ pub const ALL: [Self; {}] = [{all}]; }}", domain.variants().len()),
                );
            }
        }
    }

    fn node_methods(&mut self, domain: &Domain, intrinsic: &[Field]) {
        let Domain { name, at, .. } = domain;
        let (domains, lifetimes) = (&self.grammar.domains, domain.traits.lifetimes());
        let typed = |fields: &[Field]| {
            fields.iter().map(|it| format!("{}: {}, ", it.name, domains.rust(&it.ty))).collect::<String>()
        };
        let filled = |values: Vec<String>| -> String {
            let values = values.into_iter().chain(std::iter::repeat("Default::default()".into()));
            intrinsic.iter().zip(values).map(|(field, value)| format!("{}: {value}, ", field.name)).collect()
        };
        let leading = &intrinsic[..intrinsic.len().min(1)];
        let same: String = leading.iter().map(|field| format!("self.{0} == other.{0} && ", field.name)).collect();
        self.line(at, format!("impl{lifetimes} Eq for {name}Node{lifetimes} {{}}"));
        self.line(at, format!("impl{lifetimes} PartialEq for {name}Node{lifetimes} {{"));
        self.line(
            at,
            format!(
                "fn eq(&self, other: &Self) -> bool {{ std::ptr::eq(self, other) || {same}self.kind == other.kind }}"
            ),
        );
        self.line(at, "}");
        self.line(at, format!("impl{lifetimes} {name}Node{lifetimes} {{"));
        let values = filled(leading.iter().map(|field| field.name.clone()).collect());
        self.line(
            at,
            format!("pub fn new({}kind: {name}Kind{lifetimes}) -> Self {{ Self {{ {values}kind }} }}", typed(leading)),
        );
        for variant in domain.variants().iter().filter(|variant| !variant.equations.is_empty()) {
            let variables: Names = variant.fields.iter().map(|field| field.name.clone()).collect();
            let translator = Translator { grammar: self.grammar, variables: &variables, log: self.log };
            let values =
                filled(variant.equations.iter().map(|equation| translator.expression(equation).text).collect());
            let node =
                format!("Self {{ {values}kind: {name}Kind::{} }}", fields_of(variant, |field| field.name.clone()));
            let function =
                format!("#[doc(hidden)] pub fn new_{}({}) -> Self {{ {node} }}", variant.name, typed(&variant.fields));
            self.line(&variant.equations[0].at, function);
        }
        self.line(at, "}");
    }

    fn kind_methods(&mut self, domain: &Domain) {
        let Domain { name, at, .. } = domain;
        let lifetimes = domain.traits.lifetimes();
        let is_subtree = |field: &Field| field.ty == Type::Named(name.clone(), Vec::new());
        let (mut visits, mut rewrites) = (String::new(), String::new());
        for variant in domain.variants() {
            let pattern = fields_of(variant, |field| field.name.clone());
            let calls: String =
                variant.fields.iter().filter(|it| is_subtree(it)).map(|it| format!("visit({}); ", it.name)).collect();
            visits += &format!("Self::{pattern} => {{ {calls}}} ");
            let rebuilt =
                fields_of(variant, |it| if is_subtree(it) { format!("rewrite({})", it.name) } else { it.name.clone() });
            rewrites += &format!("Self::{pattern} => Self::{rebuilt}, ");
        }
        let tree = format!("{name}{lifetimes}");
        self.line(at, format!("impl{lifetimes} {name}Kind{lifetimes} {{"));
        self.line(at, format!("pub fn children(&self, mut visit: impl FnMut({tree})) {{ match *self {{ {visits}}} }}"));
        self.line(
            at,
            format!(
                "pub fn map(self, mut rewrite: impl FnMut({tree}) -> {tree}) -> Self {{ match self {{ {rewrites}}} }}"
            ),
        );
        self.line(at, "}");
    }
}
