//! Domains, the types that attributes have, and what Rust may assume of them.

use crate::error::Place;
use crate::grammar::Fragment;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Type {
    /// A domain, a Rust type or a lifetime, with its arguments.
    Named(String, Vec<Type>),
    Sequence(Box<Type>),
    Slice(Box<Type>),
    Array(Box<Type>, String),
    Set(Box<Type>),
    Map(Box<Type>, Box<Type>),
    Tuple(Vec<Type>),
    /// The text before the type, such as `&'a mut`, and the type.
    Reference(String, Box<Type>),
}

pub(crate) struct Domain {
    pub name: String,
    pub at: Place,
    pub shape: Shape,
    pub imported: bool,
    pub traits: Traits,
}

pub(crate) enum Shape {
    Alias(Type),
    Product(Vec<Field>),
    Sum(Vec<Variant>),
    Tree { intrinsic: Vec<Field>, variants: Vec<Variant> },
}

pub(crate) struct Field {
    pub name: String,
    pub ty: Type,
}

pub(crate) struct Variant {
    pub name: String,
    pub fields: Vec<Field>,
    /// For the intrinsic attributes of a tree, in order.
    pub equations: Vec<Fragment>,
}

/// Each is true if some part of a type makes it so.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Traits {
    pub in_arena: bool,
    pub borrows: bool,
    pub lacks_copy: bool,
    pub lacks_eq: bool,
    pub lacks_hash: bool,
}

impl Traits {
    fn join(self, other: Traits) -> Traits {
        Traits {
            in_arena: self.in_arena | other.in_arena,
            borrows: self.borrows | other.borrows,
            lacks_copy: self.lacks_copy | other.lacks_copy,
            lacks_eq: self.lacks_eq | other.lacks_eq,
            lacks_hash: self.lacks_hash | other.lacks_hash,
        }
    }

    pub fn lifetimes(self) -> &'static str {
        ["", "<'a>", "<'g>", "<'a, 'g>"][usize::from(self.in_arena) + 2 * usize::from(self.borrows)]
    }
}

impl Domain {
    pub fn variants(&self) -> &[Variant] {
        match &self.shape {
            Shape::Sum(variants) | Shape::Tree { variants, .. } => variants,
            _ => &[],
        }
    }

    pub fn is_tree(&self) -> bool {
        matches!(self.shape, Shape::Tree { .. })
    }

    pub fn is_finite(&self) -> bool {
        matches!(&self.shape, Shape::Sum(variants) if variants.iter().all(|variant| variant.fields.is_empty()))
    }

    /// The intrinsic attribute that may lead a tree node's fields.
    pub fn leading(&self) -> Option<&Field> {
        match &self.shape {
            Shape::Tree { intrinsic, .. } => intrinsic.first(),
            _ => None,
        }
    }

    fn parts(&self) -> Vec<&Type> {
        let own = match &self.shape {
            Shape::Alias(ty) => return vec![ty],
            Shape::Product(fields) | Shape::Tree { intrinsic: fields, .. } => fields.as_slice(),
            Shape::Sum(_) => &[],
        };
        own.iter().chain(self.variants().iter().flat_map(|variant| &variant.fields)).map(|field| &field.ty).collect()
    }
}

#[derive(Default)]
pub(crate) struct Domains(pub Vec<Domain>);

impl Domains {
    pub fn named(&self, name: &str) -> Option<&Domain> {
        self.0.iter().find(|domain| domain.name == name)
    }

    /// Like `named`, but a tree also answers to the names of its node and its kind.
    pub fn owning(&self, name: &str) -> Option<&Domain> {
        let tree = || self.named(name.strip_suffix("Node").or(name.strip_suffix("Kind"))?).filter(|it| it.is_tree());
        self.named(name).or_else(tree)
    }

    pub fn of(&self, ty: &Type) -> Option<&Domain> {
        match self.unaliased(ty) {
            Type::Named(name, _) => self.owning(name),
            _ => None,
        }
    }

    pub fn unaliased<'t>(&'t self, mut ty: &'t Type) -> &'t Type {
        // The bound stops a cycle of aliases, which rustc reports.
        for _ in &self.0 {
            let Type::Named(name, _) = ty else { break };
            let Some(Domain { shape: Shape::Alias(meaning), .. }) = self.named(name) else { break };
            ty = meaning;
        }
        ty
    }

    /// Domains may refer to each other, so their traits are a least fixed point.
    pub fn infer_traits(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for index in 0..self.0.len() {
                let domain = &self.0[index];
                let own = Traits { in_arena: domain.is_tree(), lacks_hash: domain.is_tree(), ..domain.traits };
                let traits = self.joined(domain.parts()).join(own).join(domain.traits);
                changed |= std::mem::replace(&mut self.0[index].traits, traits) != traits;
            }
        }
    }

    fn joined<'t>(&self, types: impl IntoIterator<Item = &'t Type>) -> Traits {
        types.into_iter().map(|ty| self.traits(ty)).fold(Traits::default(), Traits::join)
    }

    pub fn traits(&self, ty: &Type) -> Traits {
        let owned = Traits { lacks_copy: true, lacks_eq: true, lacks_hash: true, ..Traits::default() };
        let lifetime =
            |text: &str| Traits { in_arena: text.contains("'a"), borrows: text.contains("'g"), ..Traits::default() };
        match ty {
            Type::Named(name, arguments) => self.joined(arguments).join(match (self.owning(name), name.as_str()) {
                (Some(domain), _) => domain.traits,
                (None, "Vec" | "String" | "Box" | "Rc") => owned,
                (None, "f32" | "f64") => Traits { lacks_copy: false, ..owned },
                (None, name) => lifetime(name),
            }),
            Type::Sequence(element) => self.traits(element).join(owned),
            Type::Map(key, value) => self.joined([&**key, value]).join(owned),
            Type::Slice(element) => Traits { in_arena: true, lacks_copy: false, ..self.traits(element) },
            Type::Reference(prefix, target) => {
                Traits { lacks_copy: false, ..self.traits(target) }.join(lifetime(prefix))
            }
            Type::Array(element, _) | Type::Set(element) => self.traits(element),
            Type::Tuple(elements) => self.joined(elements),
        }
    }

    pub fn rust(&self, ty: &Type) -> String {
        let list = |types: &[Type]| types.iter().map(|ty| self.rust(ty)).collect::<Vec<_>>();
        match ty {
            Type::Named(name, arguments) if arguments.is_empty() => {
                format!("{name}{}", self.owning(name).map_or("", |domain| domain.traits.lifetimes()))
            }
            Type::Named(name, arguments) => format!("{name}<{}>", list(arguments).join(", ")),
            Type::Sequence(element) => format!("Vec<{}>", self.rust(element)),
            Type::Slice(element) => format!("&'a [{}]", self.rust(element)),
            Type::Array(element, length) => format!("[{}{length}]", self.rust(element)),
            Type::Set(element) => format!("Set<{}>", self.rust(element)),
            Type::Map(key, value) => format!("Map<{}, {}>", self.rust(key), self.rust(value)),
            Type::Tuple(elements) => crate::rust::tuple(list(elements)),
            Type::Reference(prefix, target) => format!("{prefix} {}", self.rust(target)),
        }
    }
}
