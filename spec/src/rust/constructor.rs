//! Finds the constructor that a name stands for.

use super::Translator;
use crate::domain::{Domain, Field, Variant};
use crate::error::Place;

#[derive(Clone, Copy)]
pub(crate) struct Constructor<'g> {
    pub domain: &'g Domain,
    pub variant: &'g Variant,
}

impl Constructor<'_> {
    pub fn path(self) -> String {
        format!("{}{}::{}", self.domain.name, if self.domain.is_tree() { "Kind" } else { "" }, self.variant.name)
    }
}

/// A constructor as it is used: `Add(a, b)` is `Binary`, with the constant `Add` for its first field.
#[derive(Clone, Copy)]
pub(super) struct Resolved<'g> {
    pub constructor: Constructor<'g>,
    pub constant: Option<Constructor<'g>>,
    /// Written with the prefix `ExpKind::`, which asks for no node.
    pub kind_only: bool,
}

impl<'g> Resolved<'g> {
    pub fn written_fields(self) -> &'g [Field] {
        &self.constructor.variant.fields[usize::from(self.constant.is_some())..]
    }

    pub fn accepts(self, arguments: usize) -> bool {
        let fields = self.written_fields().len();
        arguments == fields || arguments == fields + 1 && self.constructor.domain.leading().is_some()
    }
}

impl<'g> Translator<'_, 'g> {
    /// `None` if the path is Rust's business. `arguments` is `None` where no parentheses follow.
    pub(super) fn resolve(
        self,
        path: &syn::Path,
        arguments: Option<usize>,
        expected: Option<&Domain>,
        at: &Place,
    ) -> Option<Resolved<'g>> {
        let domains = &self.grammar.domains;
        let segments: Vec<_> = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
        let (prefix, name) = match &segments[..] {
            [name] => (None, name),
            [prefix, name] => (Some(domains.owning(prefix)?), name),
            _ => return None,
        };
        let kind_only = prefix.is_some_and(|domain| domain.name != segments[0]);
        let all = || {
            domains
                .0
                .iter()
                .flat_map(|domain| domain.variants().iter().map(move |variant| Constructor { domain, variant }))
        };
        let mut found = Vec::new();
        for named in all().filter(|it| it.variant.name == *name) {
            found.push(Resolved { constructor: named, constant: None, kind_only });
            if arguments.is_some() && named.domain.is_finite() {
                let first_field = |it: &Constructor<'g>| domains.of(&it.variant.fields.first()?.ty);
                let takes_it =
                    |it: &Constructor<'g>| first_field(it).is_some_and(|first| first.name == named.domain.name);
                let nodes = all().filter(|it| it.domain.is_tree()).filter(takes_it);
                found.extend(nodes.map(|constructor| Resolved { constructor, constant: Some(named), kind_only }));
            }
        }
        let is_in = |it: &Resolved, domain: &Domain| {
            it.constant.iter().chain([&it.constructor]).any(|constructor| constructor.domain.name == domain.name)
        };
        found.retain(|it| prefix.is_none_or(|domain| is_in(it, domain)));
        let mut prefer = |test: &dyn Fn(&Resolved) -> bool| {
            if found.iter().any(test) {
                found.retain(test);
            }
        };
        prefer(&|it| arguments.is_some() != it.constructor.domain.is_finite());
        prefer(&|it| expected.is_some_and(|domain| domain.name == it.constructor.domain.name));
        prefer(&|it| arguments.is_some() != it.constructor.variant.fields.is_empty());
        prefer(&|it| it.accepts(arguments.unwrap_or(0)));
        if let [first, second, ..] = &found[..] {
            let [first, second] = [first, second].map(|it| &it.constructor.domain.name);
            self.log.error(at, format!("`{name}` is ambiguous: write `{first}::{name}` or `{second}::{name}`"));
        }
        found.first().copied()
    }
}
