//! Turns Rust's syntax for a pattern into a `Pattern`, guided by the domain that is expected.

use super::pattern::MOST_ORDERS;
use super::template::{DEEPEST_EXPANSION, Use};
use super::{NodeForm, Pattern, Translator};
use crate::domain::{Shape, Type};
use crate::error::Place;
use quote::ToTokens;
use syn::Pat;

#[derive(Clone, Copy)]
pub(super) struct Lowering<'t, 'g> {
    pub translator: Translator<'t, 'g>,
    pub at: &'t Place,
    pub depth: usize,
}

fn spelling(syntax: &impl ToTokens) -> String {
    syntax.to_token_stream().to_string().replace(" :: ", "::")
}

impl<'g> Lowering<'_, 'g> {
    pub fn text(self, text: &str, expected: Option<&'g Type>) -> Pattern<'g> {
        let syntax = self.translator.parse(Pat::parse_multi_with_leading_vert, text, self.at);
        syntax.map_or(Pattern::Any, |syntax| self.lower(&syntax, expected))
    }

    fn error(self, message: impl Into<String>) -> Pattern<'g> {
        self.translator.log.error(self.at, message);
        Pattern::Any
    }

    pub fn lower(self, syntax: &Pat, expected: Option<&'g Type>) -> Pattern<'g> {
        let expected = expected.map(|ty| self.translator.grammar.domains.unaliased(ty));
        match (syntax, expected) {
            (Pat::Wild(_), _) => Pattern::Any,
            (Pat::Rest(_), _) => Pattern::Rest,
            (Pat::Paren(inner), _) => self.lower(&inner.pat, expected),
            (Pat::Lit(_) | Pat::Range(_) | Pat::Const(_), _) => Pattern::Literal(spelling(syntax)),
            (Pat::Or(or), _) => Pattern::Or(or.cases.iter().map(|case| self.lower(case, expected)).collect()),
            (Pat::Ident(name), _) if name.ident.to_string().starts_with(char::is_uppercase) => {
                self.constructor(&name.ident.clone().into(), None, expected)
            }
            (Pat::Ident(name), _) => Pattern::Bind {
                name: name.ident.to_string(),
                mode: if name.by_ref.is_some() { "ref " } else { name.mutability.map_or("", |_| "mut ") },
                inner: name.subpat.as_ref().map_or(Pattern::Any, |(_, inner)| self.lower(inner, expected)).into(),
            },
            (Pat::Macro(call), _) => self.macro_call(&call.mac, expected),
            (Pat::Reference(inner), Some(Type::Slice(_) | Type::Reference(..))) => {
                match self.lower(&inner.pat, expected) {
                    reference @ Pattern::Reference(_) => reference,
                    other => Pattern::Reference(other.into()),
                }
            }
            (Pat::Reference(inner), _) => Pattern::Reference(self.lower(&inner.pat, None).into()),
            // A pattern looks through the references of the domain, and binds copies.
            (_, Some(Type::Reference(_, target))) => Pattern::Reference(self.lower(syntax, Some(target)).into()),
            (Pat::Slice(slice), Some(Type::Slice(element))) => Pattern::Reference(self.slice(slice, element).into()),
            (Pat::Slice(slice), Some(Type::Array(element, _))) => self.slice(slice, element),
            (Pat::Slice(slice), _) => Pattern::Slice(slice.elems.iter().map(|part| self.lower(part, None)).collect()),
            (Pat::Path(path), _) => self.constructor(&path.path, None, expected),
            (Pat::TupleStruct(call), _) => self.constructor(&call.path, Some(call.elems.iter().collect()), expected),
            (Pat::Tuple(tuple), _) => {
                let types = match expected {
                    Some(Type::Tuple(types)) if types.len() == tuple.elems.len() => &types[..],
                    _ => &[],
                };
                Pattern::Tuple(tuple.elems.iter().enumerate().map(|(n, part)| self.lower(part, types.get(n))).collect())
            }
            (Pat::Struct(record), _) => self.record(record),
            _ => self.error(format!("the pattern `{}` is not supported", spelling(syntax))),
        }
    }

    fn slice(self, slice: &syn::PatSlice, element: &'g Type) -> Pattern<'g> {
        let parts = slice.elems.iter().map(|part| match self.lower(part, Some(element)) {
            Pattern::Bind { name, inner, .. } if matches!(*inner, Pattern::Rest) => {
                Pattern::Bind { name, mode: "ref ", inner }
            }
            other => other,
        });
        Pattern::Slice(parts.collect())
    }

    fn record(self, record: &syn::PatStruct) -> Pattern<'g> {
        let path = spelling(&record.path);
        let declared = match self.translator.grammar.domains.named(&path).map(|domain| &domain.shape) {
            Some(Shape::Product(fields)) => &fields[..],
            _ => &[],
        };
        let field = |field: &syn::FieldPat| {
            let name = spelling(&field.member);
            let pattern = self.lower(&field.pat, declared.iter().find(|it| it.name == name).map(|it| &it.ty));
            (name, pattern)
        };
        let (names, fields) = record.fields.iter().map(field).unzip();
        Pattern::Struct { path, names, fields, open: record.rest.is_some() }
    }

    fn macro_call(self, call: &syn::Macro, expected: Option<&'g Type>) -> Pattern<'g> {
        match (spelling(&call.path).as_str(), call.parse_body_with(Pat::parse_multi)) {
            _ if self.depth > DEEPEST_EXPANSION => self.error("this pattern expands without end"),
            ("template", _) => match self.translator.expand(call, Use::Pattern, self.at) {
                Some(text) => Lowering { depth: self.depth + 1, ..self }.text(&text, expected),
                None => Pattern::Any,
            },
            ("commutes", Ok(inner)) => {
                let mut pattern = self.lower(&inner, expected);
                if !pattern.commute() {
                    return self.error("`commutes` needs a node with two subtrees");
                }
                if pattern.orders().len() >= MOST_ORDERS { self.error("too many nodes commute") } else { pattern }
            }
            _ => Pattern::Literal(spelling(call)),
        }
    }

    fn constructor(self, path: &syn::Path, arguments: Option<Vec<&Pat>>, expected: Option<&'g Type>) -> Pattern<'g> {
        let domain = expected.and_then(|ty| self.translator.grammar.domains.of(ty));
        let Some(resolved) = self.translator.resolve(path, arguments.as_ref().map(Vec::len), domain, self.at) else {
            let inner = match expected {
                Some(Type::Named(name, inner)) if name == "Option" => inner.first(),
                _ => None,
            };
            let fields = arguments.map(|fields| fields.iter().map(|field| self.lower(field, inner)).collect());
            return Pattern::Foreign { path: spelling(path), fields };
        };
        let (constructor, fields) = (resolved.constructor, resolved.written_fields());
        let wild = syn::parse_quote!(_);
        let mut arguments = arguments.unwrap_or_default();
        if let Some(rest) = arguments.iter().position(|argument| matches!(argument, Pat::Rest(_))) {
            let missing = (fields.len() + 1).saturating_sub(arguments.len());
            arguments.splice(rest..=rest, vec![&wild; missing]);
        }
        if !resolved.accepts(arguments.len()) {
            return self.error(format!("`{}` has {} fields, not {}", spelling(path), fields.len(), arguments.len()));
        }
        let leading = if arguments.len() > fields.len() { arguments.remove(0) } else { &wild };
        let constant = resolved.constant.map(|constructor| Pattern::Variant {
            constructor,
            parts: Vec::new(),
            form: NodeForm::Kind,
            commutes: false,
        });
        let written = arguments.iter().zip(fields).chain(constructor.domain.leading().map(|field| (&leading, field)));
        let parts =
            constant.into_iter().chain(written.map(|(part, field)| self.lower(part, Some(&field.ty)))).collect();
        let expects = |suffix| matches!(expected, Some(Type::Named(name, _)) if *name == format!("{}{suffix}", constructor.domain.name));
        let form = match constructor.domain.is_tree() && !resolved.kind_only && !expects("Kind") {
            true if expects("Node") => NodeForm::Node,
            true => NodeForm::Pointer,
            false => NodeForm::Kind,
        };
        Pattern::Variant { constructor, parts, form, commutes: false }
    }
}
