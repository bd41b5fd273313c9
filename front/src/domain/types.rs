//! Makes the nodes of `spec/c/types.ag`, and answers the simple questions about them.

use std::cell::OnceCell;
use std::fmt;
use std::hash::{Hash, Hasher};

use bumpalo::Bump;
use cc68k_middle::Target;
use cc68k_middle::tree::Ty;
use cc68k_middle::unit::Name;

use super::layout::Layout;
use super::plain_name;
use crate::grammar::{
    Length, Member, Precision, Qualifier, Qualifiers, Rank, Set, Sign, TagKind, Type, TypeKind, TypeNode,
};
use crate::limits::MAX_SIZE;

/// `any0` to `any9`.
pub const TYPE_VARIABLES: usize = 10;

/// What is worked out once, when a node is made.
#[derive(Clone, Copy, Debug, Default)]
pub struct Measures {
    width: Option<Ty>,
    /// 0 where the element or the members decide.
    align: u32,
    weight: u32,
    is_variably_modified: bool,
}

/// The identity of a structure, union or enumeration. It gets its layout once, at the end of its definition.
#[derive(Clone, Copy)]
pub struct Tag<'a>(&'a Tagged<'a>);

pub struct Tagged<'a> {
    pub kind: TagKind,
    pub name: Option<Name>,
    pub(super) layout: OnceCell<Layout<'a>>,
}

impl<'a> Tag<'a> {
    pub fn layout(self) -> Option<&'a Layout<'a>> {
        self.0.layout.get()
    }
}

impl<'a> std::ops::Deref for Tag<'a> {
    type Target = Tagged<'a>;

    fn deref(&self) -> &Tagged<'a> {
        self.0
    }
}

impl PartialEq for Tag<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Tag<'_> {}

impl Hash for Tag<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl fmt::Debug for Tag<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The arena of types. The plain integer types are made once.
pub struct Types<'a> {
    arena: &'a Bump,
    target: Target,
    integers: [[OnceCell<Type<'a>>; 2]; 7],
    null_tag: OnceCell<Tag<'a>>,
}

impl<'a> Types<'a> {
    pub fn new(arena: &'a Bump, target: &Target) -> &'a Self {
        arena.alloc(Types { arena, target: target.clone(), integers: Default::default(), null_tag: OnceCell::new() })
    }

    pub fn width(&self, rank: Rank) -> Ty {
        match rank {
            Rank::Boolean | Rank::PlainChar | Rank::Char => Ty::I8,
            Rank::Short => Ty::I16,
            Rank::Int => self.target.int,
            Rank::Long => self.target.long,
            Rank::Between(_) | Rank::LongLong => Ty::I64,
        }
    }

    #[inline]
    pub fn node(&self, node: TypeNode<'a>) -> Type<'a> {
        let TypeKind::Integer(rank, sign) = node.kind else { return self.measured(node) };
        let row = match rank {
            Rank::Boolean => 0,
            Rank::PlainChar => 1,
            Rank::Char => 2,
            Rank::Short => 3,
            Rank::Int => 4,
            Rank::Long => 5,
            Rank::LongLong => 6,
            Rank::Between(_) => return self.measured(node),
        };
        self.integers[row][sign as usize].get_or_init(|| self.measured(node))
    }

    fn measured(&self, node: TypeNode<'a>) -> Type<'a> {
        let (width, part) = match node.kind {
            TypeKind::Integer(rank, _) => (self.width(rank), None),
            TypeKind::Floating(Precision::Single) => (Ty::F32, None),
            TypeKind::Floating(_) => (Ty::F64, None),
            TypeKind::VoidType => (self.target.int, None),
            TypeKind::Record(_) | TypeKind::Invalid => (self.target.pointer, None),
            TypeKind::Pointer(part) | TypeKind::Array(part, _) | TypeKind::Function(part, _) => {
                (self.target.pointer, Some(part))
            }
        };
        let parts = part.iter().chain(node.parameters());
        let measures = Measures {
            width: Some(width),
            align: if node.is_scalar() { self.target.align_of(width) } else { 0 },
            weight: parts.fold(1, |weight, part| part.weight().saturating_add(weight)),
            is_variably_modified: node.has_varying_size() || part.is_some_and(|part| part.is_variably_modified()),
        };
        self.arena.alloc(TypeNode { measures, ..node })
    }

    /// With these qualifiers besides its own.
    #[inline]
    pub fn qualified(&self, ty: Type<'a>, qualifiers: Qualifiers) -> Type<'a> {
        self.requalified(ty, ty.qualifiers.union(qualifiers))
    }

    #[inline]
    pub fn unqualified(&self, ty: Type<'a>) -> Type<'a> {
        self.requalified(ty, Set::EMPTY)
    }

    pub fn without(&self, ty: Type<'a>, qualifiers: Qualifiers) -> Type<'a> {
        self.requalified(ty, ty.qualifiers.minus(qualifiers))
    }

    fn requalified(&self, ty: Type<'a>, qualifiers: Qualifiers) -> Type<'a> {
        let kind = match ty.kind {
            _ if qualifiers == ty.qualifiers => return ty,
            TypeKind::Function(..) | TypeKind::Invalid => return ty,
            TypeKind::Integer(..) if qualifiers.is_empty() && ty.tag.is_none() => {
                return self.node(TypeNode { qualifiers, ..*ty });
            }
            TypeKind::Array(element, length) => TypeKind::Array(self.requalified(element, qualifiers), length),
            kind => kind,
        };
        self.arena.alloc(TypeNode { kind, qualifiers, ..*ty })
    }

    pub fn aligned(&self, ty: Type<'a>, align: u32) -> Type<'a> {
        self.arena.alloc(TypeNode { measures: Measures { align, ..ty.measures }, ..*ty })
    }

    pub fn tagged(&self, ty: Type<'a>, tag: Tag<'a>) -> Type<'a> {
        self.arena.alloc(TypeNode { tag: Some(tag), ..*ty })
    }

    pub fn tag(&self, kind: TagKind, name: Option<Name>) -> Tag<'a> {
        Tag(self.arena.alloc(Tagged { kind, name, layout: OnceCell::new() }))
    }

    /// A formula's type variable passes for an enumeration, whose name no program can write.
    pub fn variable(&self, number: usize) -> Type<'a> {
        let integer = self.node(TypeNode::new(Set::EMPTY, TypeKind::Integer(Rank::Int, Sign::Unsigned)));
        self.tagged(integer, self.tag(TagKind::Enumeration, Some(number.to_string().into())))
    }

    pub fn null_tag(&self) -> Tag<'a> {
        *self.null_tag.get_or_init(|| self.tag(TagKind::Enumeration, None))
    }
}

macro_rules! tests {
    ($($name:ident: $pattern:pat,)*) => {
        $(pub fn $name(&self) -> bool {
            use TypeKind::*;
            matches!(self.kind, $pattern)
        })*
    };
}

impl<'a> TypeNode<'a> {
    tests! {
        is_void: VoidType,
        is_integer: Integer(..),
        is_floating: Floating(_),
        is_arithmetic: Integer(..) | Floating(_),
        is_pointer: Pointer(_),
        is_scalar: Integer(..) | Floating(_) | Pointer(_),
        is_array: Array(..),
        is_open_array: Array(_, Length::Unknown),
        is_function: Function(..),
        is_record: Record(_),
        is_aggregate: Array(..) | Record(_),
        is_invalid: Invalid,
    }

    /// Its number, if this is a type variable.
    pub fn variable(&self) -> Option<usize> {
        self.tag?.name?.parse().ok()
    }

    pub fn is_union(&self) -> bool {
        self.tag().is_some_and(|tag| tag.kind == TagKind::Union)
    }

    /// The type of a value in the tree, which for an aggregate is its address.
    pub fn width(&self) -> Ty {
        self.measures.width.unwrap_or(Ty::Void)
    }

    pub fn integer_width(&self) -> Ty {
        Ty::integer(self.width().bytes()).unwrap_or(Ty::Void)
    }

    pub fn weight(&self) -> u32 {
        self.measures.weight
    }

    pub fn sign(&self) -> Sign {
        if let TypeKind::Integer(_, sign) = self.kind { sign } else { Sign::Unsigned }
    }

    /// The bits of an integer's value and sign.
    pub fn precision(&self) -> u32 {
        match self.kind {
            TypeKind::Integer(Rank::Boolean, _) => 1,
            TypeKind::Integer(Rank::Between(width), _) => width,
            _ => self.width().bits(),
        }
    }

    /// The value that `n` has after conversion to this integer type.
    pub fn wrap(&self, n: i128) -> i128 {
        let spare = 128 - self.precision();
        if self.sign() == Sign::Signed { n << spare >> spare } else { ((n as u128) << spare >> spare) as i128 }
    }

    pub fn holds(&self, n: i128) -> bool {
        self.wrap(n) == n
    }

    /// Whether this type would hold `n` if it had the right sign.
    pub fn has_bits_for(&self, n: i128) -> bool {
        (-1 << (self.precision() - 1)..1 << self.precision()).contains(&n)
    }

    /// `None` unless it is known while compiling.
    pub fn size(&self) -> Option<u32> {
        match self.kind {
            TypeKind::Array(element, Length::Fixed(count)) => {
                element.size()?.checked_mul(count).filter(|&size| u64::from(size) <= MAX_SIZE)
            }
            TypeKind::Record(tag) => tag.layout()?.size,
            TypeKind::VoidType | TypeKind::Array(..) | TypeKind::Function(..) => None,
            _ => Some(self.width().bytes()),
        }
    }

    pub fn align(&self) -> u32 {
        match (self.measures.align, self.kind) {
            (0, TypeKind::Array(element, _)) => element.align(),
            (0, _) => self.layout().map_or(1, |layout| layout.align),
            (align, _) => align,
        }
    }

    pub fn ends_in_open_array(&self) -> bool {
        self.members().last().is_some_and(|member| member.ty.is_open_array())
    }

    pub fn is_complete(&self) -> bool {
        self.size().is_some() || self.has_varying_size()
    }

    pub fn has_varying_size(&self) -> bool {
        match self.kind {
            TypeKind::Array(_, Length::Varying(_) | Length::Unspecified) => true,
            TypeKind::Array(element, Length::Fixed(_)) => element.has_varying_size(),
            _ => false,
        }
    }

    pub fn is_variably_modified(&self) -> bool {
        self.measures.is_variably_modified
    }

    pub fn has_unspecified_length(&self) -> bool {
        match self.kind {
            TypeKind::Array(_, Length::Unspecified) => true,
            TypeKind::Array(part, _) | TypeKind::Pointer(part) => {
                self.is_variably_modified() && part.has_unspecified_length()
            }
            _ => false,
        }
    }

    pub fn written_qualifiers(&self) -> Qualifiers {
        self.qualifiers.minus(Set::of([Qualifier::MayAlias, Qualifier::Unaligned]))
    }

    pub fn has_qualifiers_of(&self, other: Type) -> bool {
        self.is_function() || other.written_qualifiers().minus(self.qualifiers).is_empty()
    }

    /// What a pointer points to. Any other type stands for itself.
    pub fn pointee(&'a self) -> Type<'a> {
        if let TypeKind::Pointer(to) = self.kind { to } else { self }
    }

    /// The element of an array of any number of dimensions.
    pub fn innermost(&'a self) -> Type<'a> {
        if let TypeKind::Array(element, _) = self.kind { element.innermost() } else { self }
    }

    pub fn result(&self) -> Option<Type<'a>> {
        if let TypeKind::Function(result, _) = self.kind { Some(result) } else { None }
    }

    pub fn parameters(&self) -> &'a [Type<'a>] {
        if let TypeKind::Function(_, Some(prototype)) = self.kind { prototype.parameters } else { &[] }
    }

    pub fn registers(&self) -> &'a [Option<Name>] {
        if let TypeKind::Function(_, Some(prototype)) = self.kind { prototype.registers } else { &[] }
    }

    pub fn tag(&self) -> Option<Tag<'a>> {
        if let TypeKind::Record(tag) = self.kind { Some(tag) } else { self.tag }
    }

    pub fn layout(&self) -> Option<&'a Layout<'a>> {
        if let TypeKind::Record(tag) = self.kind { tag.layout() } else { None }
    }

    pub fn members(&self) -> &'a [Member<'a>] {
        self.layout().map_or(&[], |layout| layout.members)
    }

    /// The member of this name, or the anonymous one that holds it, and its number.
    pub fn member(&self, name: Name) -> Option<(u32, &'a Member<'a>)> {
        let layout = self.layout()?;
        let index = layout.index_of(name).or_else(|| layout.index_of(plain_name(name)))?;
        Some((index, &self.members()[index as usize]))
    }
}
