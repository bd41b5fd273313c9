//! Keeps what each closed scope declared, and describes it for a debugger once the unit is complete.

use cc68k_middle::Pos;
use cc68k_middle::description::{self, Description, Encoding, Scope, Signature, Storage, TypeId, Variable};
use cc68k_middle::tree::{ExpKind, Stmt};
use cc68k_middle::unit::{Function, Name, Unit};
use rustc_hash::FxHashMap;
use ustr::{UstrMap, UstrSet};

use super::{Globals, Tag, Types, plain_name};
use crate::grammar::{Binding, Entity, Flag, Home, Length, Meaning, Qualifier, Rank, Sign, Space, Type, TypeKind};

#[derive(Default)]
pub struct Journal<'a> {
    /// In the order of their ends, so each comes after those inside it.
    scopes: Vec<Closed<'a>>,
    constants: FxHashMap<Tag<'a>, Vec<(Name, i64)>>,
    /// Those of the enumeration that is being read.
    loose_constants: Vec<(Name, i64)>,
}

pub(super) struct Closed<'a> {
    pub bindings: &'a [Binding<'a>],
    /// 0 for the file's scope, and 1 for a function's outermost.
    pub depth: usize,
    pub function: Option<Name>,
    pub end: Pos,
}

impl<'a> Journal<'a> {
    pub(super) fn closed(&mut self, scope: Closed<'a>) {
        self.scopes.push(scope);
    }

    pub(super) fn bound(&mut self, name: Name, meaning: Meaning) {
        if let Meaning::Enumerator(_, value) = meaning {
            self.loose_constants.push((name, value));
        }
    }

    pub(super) fn completed(&mut self, enumeration: Tag<'a>) {
        self.constants.insert(enumeration, std::mem::take(&mut self.loose_constants));
    }

    pub fn describe(&self, unit: &Unit<Stmt<'a>>, globals: &Globals<'a>, types: &Types<'a>) -> Description {
        let (description, known, unfinished) = Default::default();
        let objects = unit.objects.iter().map(|object| object.symbol.name).collect();
        let mut describer = Describer { journal: self, globals, types, objects, description, known, unfinished };
        let bodies: UstrMap<_> = unit.functions.iter().map(|function| (function.symbol.name, function)).collect();
        // A formula's function may be read in the middle of another.
        let mut open_in: FxHashMap<Option<Name>, Vec<(usize, Scope)>> = FxHashMap::default();
        for closed in &self.scopes {
            let open = open_in.entry(closed.function).or_default();
            let resident = closed.function.and_then(|name| globals.find(name));
            let body = resident.and_then(|resident| bodies.get(&resident.symbol).copied());
            let (parameters, variables) = describer.variables(closed, body);
            let first_inner = open.iter().rposition(|(depth, _)| *depth <= closed.depth).map_or(0, |last| last + 1);
            let inner = open.drain(first_inner..).map(|(_, scope)| scope).collect();
            let start = closed.bindings.first().map_or(closed.end, |binding| binding.at);
            match (closed.depth, resident.zip(body)) {
                (0, _) => describer.description.variables = variables,
                (1, Some((resident, body))) => {
                    let signature = describer.signature(resident.ty);
                    describer.description.functions.push(description::Function {
                        name: resident.name,
                        symbol: resident.symbol,
                        is_external: resident.is_external,
                        signature,
                        at: body.symbol.at,
                        parameters,
                        body: Scope { start, end: closed.end, variables, inner },
                    });
                }
                (1, None) => {}
                (depth, _) if variables.is_empty() => open.extend(inner.into_iter().map(|scope| (depth, scope))),
                (depth, _) => open.push((depth, Scope { start, end: closed.end, variables, inner })),
            }
        }
        describer.finish()
    }
}

struct Describer<'a, 'g> {
    journal: &'g Journal<'a>,
    globals: &'g Globals<'a>,
    types: &'g Types<'a>,
    /// The static objects that the unit defines.
    objects: UstrSet,
    description: Description,
    known: FxHashMap<Key<'a>, TypeId>,
    /// Records whose members are described later, so that no chain of pointers deepens the recursion.
    unfinished: Vec<(TypeId, Type<'a>)>,
}

#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Tagged(Tag<'a>),
    Other(description::Type),
}

impl<'a> Describer<'a, '_> {
    /// The scope's parameters, and its other variables. Its type names go straight to the description.
    fn variables(&mut self, closed: &Closed<'a>, body: Option<&Function<Stmt>>) -> (Vec<Variable>, Vec<Variable>) {
        let (mut parameters, mut others) = (Vec::new(), Vec::new());
        for &Binding { space, name, meaning, at, .. } in closed.bindings {
            let name = plain_name(name);
            match meaning {
                Meaning::TypeName(ty) => {
                    let ty = self.id(ty);
                    if space == Space::Ordinary {
                        self.intern(description::Type::Alias(name, ty));
                    }
                }
                Meaning::Designator(entity) if !entity.ty.is_function() => {
                    let list = if entity.attributes.flags.has(Flag::Formal) { &mut parameters } else { &mut others };
                    list.extend(self.stored(entity, body).map(|(ty, storage)| Variable { name, ty, storage, at }));
                }
                _ => {}
            }
        }
        (parameters, others)
    }

    /// `None` for an object that another unit defines.
    fn stored(&mut self, entity: &Entity<'a>, body: Option<&Function<Stmt>>) -> Option<(TypeId, Storage)> {
        let (ty, storage) = match (entity.home, entity.address.kind) {
            (Home::Private(index) | Home::Linked(index), _) => {
                let resident = self.globals[index];
                let symbol = *self.objects.get(&resident.symbol)?;
                (resident.ty, Storage::Static { symbol, is_external: resident.is_external })
            }
            (_, ExpKind::Local(slot, 0)) => (entity.ty, Storage::Frame(body?.slots.get(slot)?.at)),
            _ => (entity.ty, Storage::Unknown),
        };
        Some((self.id(ty), storage))
    }

    fn intern(&mut self, ty: description::Type) -> TypeId {
        *self.known.entry(Key::Other(ty.clone())).or_insert_with(|| self.description.types.push(ty))
    }

    fn id(&mut self, ty: Type<'a>) -> TypeId {
        let mut id = self.unqualified(self.types.unqualified(ty), ty);
        if ty.qualifiers.has(Qualifier::Constant) && !ty.is_array() {
            id = self.intern(description::Type::Constant(id));
        }
        if ty.qualifiers.has(Qualifier::Volatile) && !ty.is_array() {
            id = self.intern(description::Type::Volatile(id));
        }
        id
    }

    fn unqualified(&mut self, ty: Type<'a>, written: Type<'a>) -> TypeId {
        let described = match (written.kind, ty.tag()) {
            (TypeKind::Record(_) | TypeKind::Integer(..), Some(tag)) => return self.tagged(tag, ty),
            (TypeKind::Integer(..) | TypeKind::Floating(_), _) => scalar(ty),
            (TypeKind::Pointer(to), _) => description::Type::Pointer(self.id(to)),
            (TypeKind::Array(element, length), _) => {
                let length = if let Length::Fixed(count) = length { Some(count) } else { None };
                description::Type::Array { element: self.id(element), length }
            }
            (TypeKind::Function(..), _) => description::Type::Function(self.signature(ty)),
            _ => description::Type::Void,
        };
        self.intern(described)
    }

    fn tagged(&mut self, tag: Tag<'a>, ty: Type<'a>) -> TypeId {
        if let Some(&id) = self.known.get(&Key::Tagged(tag)) {
            return id;
        }
        let described = if ty.is_record() {
            self.unfinished.push((self.description.types.next_idx(), ty));
            description::Type::Void
        } else {
            let base = self.intern(scalar(self.types.node(crate::grammar::TypeNode { tag: None, ..*ty })));
            let constants = self.journal.constants.get(&tag).cloned().unwrap_or_default();
            description::Type::Enumeration { name: tag.name, base, size: ty.width().bytes(), constants }
        };
        let id = self.description.types.push(described);
        self.known.insert(Key::Tagged(tag), id);
        id
    }

    fn signature(&mut self, function: Type<'a>) -> Signature {
        let (result, prototype) = if let TypeKind::Function(result, prototype) = function.kind {
            (result, prototype)
        } else {
            (function, None)
        };
        Signature {
            result: self.id(result),
            parameters: prototype.map(|prototype| prototype.parameters.iter().map(|&ty| self.id(ty)).collect()),
            variadic: prototype.is_some_and(|prototype| prototype.variadic),
        }
    }

    fn finish(mut self) -> Description {
        while let Some((id, ty)) = self.unfinished.pop() {
            let members = ty.members().iter().map(|member| description::Member {
                name: member.name,
                ty: self.id(member.ty),
                bit_offset: member.bits.map_or(8 * u64::from(member.offset), |bits| bits.first),
                width: member.bits.map(|bits| bits.width),
            });
            let (name, members) = (ty.tag().and_then(|tag| tag.name), members.collect());
            self.description.types[id] =
                description::Type::Record { name, is_union: ty.is_union(), size: ty.size(), members };
        }
        self.description
    }
}

fn scalar(ty: Type) -> description::Type {
    let encoding = match ty.kind {
        TypeKind::Integer(Rank::Boolean, _) => Encoding::Boolean,
        TypeKind::Integer(Rank::PlainChar | Rank::Char, Sign::Signed) => Encoding::SignedCharacter,
        TypeKind::Integer(Rank::PlainChar | Rank::Char, Sign::Unsigned) => Encoding::UnsignedCharacter,
        TypeKind::Integer(_, Sign::Signed) => Encoding::Signed,
        TypeKind::Integer(_, Sign::Unsigned) => Encoding::Unsigned,
        _ => Encoding::Floating,
    };
    description::Type::Scalar { name: ty.to_string(), encoding, size: ty.width().bytes() }
}
