//! What a debugger needs to know of a unit's source: its types, functions and variables, in no language's terms.

use crate::Pos;
use crate::unit::Name;
use index_vec::{IndexVec, define_index_type};

define_index_type! {
    pub struct TypeId = u32;
}

#[derive(Clone, Debug, Default)]
pub struct Description {
    pub types: IndexVec<TypeId, Type>,
    pub functions: Vec<Function>,
    /// The variables outside functions.
    pub variables: Vec<Variable>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Void,
    Scalar {
        name: String,
        encoding: Encoding,
        size: u32,
    },
    Pointer(TypeId),
    Constant(TypeId),
    Volatile(TypeId),
    Alias(Name, TypeId),
    Array {
        element: TypeId,
        length: Option<u32>,
    },
    /// One with no size is only declared.
    Record {
        name: Option<Name>,
        is_union: bool,
        size: Option<u32>,
        members: Vec<Member>,
    },
    Enumeration {
        name: Option<Name>,
        base: TypeId,
        size: u32,
        constants: Vec<(Name, i64)>,
    },
    Function(Signature),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Encoding {
    Boolean,
    SignedCharacter,
    UnsignedCharacter,
    Signed,
    Unsigned,
    Floating,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Member {
    pub name: Option<Name>,
    pub ty: TypeId,
    /// From the start of the record, in the order of memory.
    pub bit_offset: u64,
    /// Of a bit-field.
    pub width: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub result: TypeId,
    /// `None` where there is no prototype.
    pub parameters: Option<Vec<TypeId>>,
    pub variadic: bool,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    /// Its name in the unit.
    pub symbol: Name,
    pub is_external: bool,
    pub signature: Signature,
    pub at: Pos,
    pub parameters: Vec<Variable>,
    pub body: Scope,
}

#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub start: Pos,
    pub end: Pos,
    pub variables: Vec<Variable>,
    pub inner: Vec<Scope>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Name,
    pub ty: TypeId,
    pub storage: Storage,
    pub at: Pos,
}

#[derive(Clone, Copy, Debug)]
pub enum Storage {
    /// In the slot that was declared at this place, unless the optimiser has removed it.
    Frame(Pos),
    Static {
        symbol: Name,
        is_external: bool,
    },
    Unknown,
}
