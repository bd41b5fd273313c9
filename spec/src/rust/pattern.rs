//! Patterns, with their constructors resolved.

use super::constructor::Constructor;
use crate::grammar::Names;
use std::fmt::{self, Display, Formatter};

#[derive(Clone)]
pub(crate) enum Pattern<'g> {
    Any,
    Rest,
    /// `mode` is Rust's `ref ` or `mut `, or empty.
    Bind {
        name: String,
        mode: &'static str,
        inner: Box<Pattern<'g>>,
    },
    Or(Vec<Pattern<'g>>),
    /// The parts are all the fields, and then a tree node's leading attribute.
    Variant {
        constructor: Constructor<'g>,
        parts: Vec<Pattern<'g>>,
        form: NodeForm,
        commutes: bool,
    },
    /// A constructor or a constant of Rust's.
    Foreign {
        path: String,
        fields: Option<Vec<Pattern<'g>>>,
    },
    Struct {
        path: String,
        names: Vec<String>,
        fields: Vec<Pattern<'g>>,
        open: bool,
    },
    Tuple(Vec<Pattern<'g>>),
    Slice(Vec<Pattern<'g>>),
    Reference(Box<Pattern<'g>>),
    Literal(String),
}

/// How much of a tree node is matched: `Exp`, `ExpNode` or `ExpKind`. A sum is like the last.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NodeForm {
    Pointer,
    Node,
    Kind,
}

impl<'g> Pattern<'g> {
    pub fn parts_mut(&mut self) -> &mut [Pattern<'g>] {
        use Pattern::*;
        match self {
            Any | Rest | Literal(_) | Foreign { fields: None, .. } => &mut [],
            Bind { inner, .. } | Reference(inner) => std::slice::from_mut(inner),
            Or(parts) | Tuple(parts) | Slice(parts) | Variant { parts, .. } => parts,
            Foreign { fields: Some(fields), .. } | Struct { fields, .. } => fields,
        }
    }

    fn walk(&mut self, visit: &mut impl FnMut(&mut Pattern<'g>)) {
        visit(self);
        self.parts_mut().iter_mut().for_each(|part| part.walk(visit));
    }

    pub fn names(&self) -> Names {
        let mut names = Names::new();
        self.clone().walk(&mut |pattern| {
            if let Pattern::Bind { name, .. } = pattern {
                names.insert(name.clone());
            }
        });
        names
    }

    /// Threads and gathered sequences change in place, so the variables of a `let` are all `mut`.
    pub fn mutable(mut self) -> Self {
        self.walk(&mut |pattern| {
            if let Pattern::Bind { mode: mode @ "", .. } = pattern {
                *mode = "mut ";
            }
        });
        self
    }

    pub fn set_form(&mut self, wanted: NodeForm) {
        match self {
            Pattern::Variant { constructor, form, .. } if constructor.domain.is_tree() => *form = wanted,
            Pattern::Bind { .. } | Pattern::Or(_) => self.parts_mut().iter_mut().for_each(|part| part.set_form(wanted)),
            _ => {}
        }
    }

    /// Renames each repeated variable, and adds the test that it equals the first.
    pub fn separate_twins(&mut self, seen: &mut Vec<String>, tests: &mut Names) {
        if let Pattern::Bind { name, .. } = self {
            let earlier = seen.iter().filter(|other| *other == name).count();
            seen.push(name.clone());
            if earlier > 0 {
                let twin = format!("{name}_twin{earlier}");
                tests.insert(format!("{name} == {twin}"));
                *name = twin;
            }
        }
        let (is_choice, before) = (matches!(self, Pattern::Or(_)), seen.len());
        for part in self.parts_mut() {
            seen.truncate(if is_choice { before } else { usize::MAX });
            part.separate_twins(seen, tests);
        }
    }

    /// Marks the outermost node whose last two fields are subtrees. False if there is none.
    pub fn commute(&mut self) -> bool {
        match self {
            Pattern::Variant { constructor, commutes, .. }
                if let [.., left, right] = &constructor.variant.fields[..]
                    && constructor.domain.is_tree()
                    && left.ty == right.ty =>
            {
                *commutes = true;
                true
            }
            Pattern::Or(cases) => cases.iter_mut().map(Pattern::commute).filter(|&found| found).count() > 0,
            _ => self.parts_mut().iter_mut().any(Pattern::commute),
        }
    }

    /// The pattern once for each order of its commuting operands.
    pub fn orders(&self) -> Vec<Pattern<'g>> {
        let mut orders = vec![self.clone()];
        let mut copy = self.clone();
        for (index, part) in copy.parts_mut().iter().enumerate() {
            let mut product = Vec::new();
            for choice in part.orders() {
                for mut order in orders.iter().cloned() {
                    order.parts_mut()[index] = choice.clone();
                    product.push(order);
                }
            }
            product.truncate(MOST_ORDERS);
            orders = product;
        }
        let mut swapped = Vec::new();
        for order in &mut orders {
            if let Pattern::Variant { constructor, commutes: commutes @ true, .. } = order {
                *commutes = false;
                let last = constructor.variant.fields.len() - 1;
                swapped.push(order.clone());
                order.parts_mut().swap(last - 1, last);
            }
        }
        swapped.extend(orders);
        swapped
    }
}

/// Each commuting node doubles the orders. A pattern that reaches this many is refused.
pub(super) const MOST_ORDERS: usize = 64;

fn list(patterns: &[Pattern], separator: &str) -> String {
    patterns.iter().map(Pattern::to_string).collect::<Vec<_>>().join(separator)
}

impl Display for Pattern<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Pattern::Any => f.write_str("_"),
            Pattern::Rest => f.write_str(".."),
            Pattern::Bind { name, mode, inner } if matches!(**inner, Pattern::Any) => write!(f, "{mode}{name}"),
            Pattern::Bind { name, mode, inner } => write!(f, "{mode}{name} @ {inner}"),
            Pattern::Or(cases) => write!(f, "({})", list(cases, " | ")),
            Pattern::Variant { commutes: true, .. } => Pattern::Or(self.orders()).fmt(f),
            Pattern::Variant { constructor, parts, form, .. } => {
                let (fields, leading) = parts.split_at(constructor.variant.fields.len());
                let kind = constructor.path()
                    + &if fields.is_empty() { String::new() } else { format!("({})", list(fields, ", ")) };
                let leading = constructor.domain.leading().map(|field| format!("{}: {}, ", field.name, leading[0]));
                let node =
                    format!("{}Node {{ {}kind: {kind}, .. }}", constructor.domain.name, leading.unwrap_or_default());
                match form {
                    NodeForm::Pointer => write!(f, "&{node}"),
                    NodeForm::Node => f.write_str(&node),
                    NodeForm::Kind => f.write_str(&kind),
                }
            }
            Pattern::Foreign { path, fields: None } | Pattern::Literal(path) => f.write_str(path),
            Pattern::Foreign { path, fields: Some(fields) } => write!(f, "{path}({})", list(fields, ", ")),
            Pattern::Struct { path, names, fields, open } => {
                write!(f, "{path} {{ ")?;
                names.iter().zip(fields).try_for_each(|(name, field)| write!(f, "{name}: {field}, "))?;
                f.write_str(if *open { ".. }" } else { "}" })
            }
            Pattern::Tuple(parts) => write!(f, "({}{})", list(parts, ", "), if parts.len() == 1 { "," } else { "" }),
            Pattern::Slice(parts) => write!(f, "[{}]", list(parts, ", ")),
            Pattern::Reference(inner) => write!(f, "&({inner})"),
        }
    }
}
