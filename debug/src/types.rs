//! The entries that describe types.

use cc68k_middle::description::{Encoding, Member, Signature, Type, TypeId};
use cc68k_middle::unit::Name;
use gimli::constants::*;
use gimli::write::{AttributeValue, Unit, UnitEntryId};

pub type Attributes = Vec<(DwAt, AttributeValue)>;

pub fn add(unit: &mut Unit, parent: UnitEntryId, tag: DwTag, attributes: Attributes) -> UnitEntryId {
    let id = unit.add(parent, tag);
    attributes.into_iter().for_each(|(name, value)| unit.get_mut(id).set(name, value));
    id
}

pub fn named(name: Option<Name>) -> Attributes {
    name.iter().map(|name| (DW_AT_name, AttributeValue::String(name.as_bytes().to_vec()))).collect()
}

pub fn number(name: DwAt, value: Option<impl Into<u64>>) -> Attributes {
    value.into_iter().map(|value| (name, AttributeValue::Udata(value.into()))).collect()
}

pub fn flag(name: DwAt, is_set: bool) -> Attributes {
    is_set.then_some((name, AttributeValue::FlagPresent)).into_iter().collect()
}

/// Each type's entry. DWARF has none for `void`.
pub struct Types(Vec<Option<UnitEntryId>>);

impl Types {
    pub fn write(unit: &mut Unit, types: &[Type]) -> Types {
        let root = unit.root();
        // All entries exist before any is filled, because a record may point to itself.
        let entries = Types(types.iter().map(|ty| Some(unit.add(root, tag(ty)?))).collect());
        for (ty, id) in types.iter().zip(&entries.0).filter_map(|(ty, id)| Some((ty, (*id)?))) {
            entries.attributes(ty).into_iter().for_each(|(name, value)| unit.get_mut(id).set(name, value));
            for (tag, attributes) in entries.children(ty) {
                add(unit, id, tag, attributes);
            }
        }
        entries
    }

    pub fn of(&self, ty: TypeId) -> Attributes {
        self.0[ty.index()].iter().map(|&id| (DW_AT_type, AttributeValue::UnitRef(id))).collect()
    }

    pub fn returning(&self, signature: &Signature) -> Attributes {
        [self.of(signature.result), flag(DW_AT_prototyped, signature.parameters.is_some())].concat()
    }

    fn attributes(&self, ty: &Type) -> Attributes {
        let bytes = |size: Option<u32>| number(DW_AT_byte_size, size);
        match *ty {
            Type::Void => Vec::new(),
            Type::Scalar { ref name, encoding, size } => {
                let encoding = vec![(DW_AT_encoding, AttributeValue::Encoding(code(encoding)))];
                [named(Some(name.into())), encoding, bytes(Some(size))].concat()
            }
            Type::Pointer(to) => [self.of(to), bytes(Some(4))].concat(),
            Type::Constant(base) | Type::Volatile(base) | Type::Array { element: base, .. } => self.of(base),
            Type::Alias(name, base) => [named(Some(name)), self.of(base)].concat(),
            Type::Record { name, size, .. } => {
                [named(name), bytes(size), flag(DW_AT_declaration, size.is_none())].concat()
            }
            Type::Enumeration { name, base, size, .. } => [named(name), self.of(base), bytes(Some(size))].concat(),
            Type::Function(ref signature) => self.returning(signature),
        }
    }

    fn children(&self, ty: &Type) -> Vec<(DwTag, Attributes)> {
        match ty {
            Type::Array { length, .. } => vec![(DW_TAG_subrange_type, number(DW_AT_count, *length))],
            Type::Record { members, .. } => members.iter().map(|member| (DW_TAG_member, self.member(member))).collect(),
            Type::Enumeration { constants, .. } => {
                let constant = |&(name, value): &(Name, i64)| {
                    let value = vec![(DW_AT_const_value, AttributeValue::Sdata(value))];
                    (DW_TAG_enumerator, [named(Some(name)), value].concat())
                };
                constants.iter().map(constant).collect()
            }
            Type::Function(Signature { parameters, variadic, .. }) => {
                let fixed = parameters.iter().flatten().map(|&ty| (DW_TAG_formal_parameter, self.of(ty)));
                fixed.chain(variadic.then(|| (DW_TAG_unspecified_parameters, Vec::new()))).collect()
            }
            _ => Vec::new(),
        }
    }

    fn member(&self, member: &Member) -> Attributes {
        let place = match member.width {
            Some(_) => number(DW_AT_data_bit_offset, Some(member.bit_offset)),
            None => number(DW_AT_data_member_location, Some(member.bit_offset / 8)),
        };
        [named(member.name), self.of(member.ty), place, number(DW_AT_bit_size, member.width)].concat()
    }
}

fn tag(ty: &Type) -> Option<DwTag> {
    Some(match ty {
        Type::Void => return None,
        Type::Scalar { .. } => DW_TAG_base_type,
        Type::Pointer(_) => DW_TAG_pointer_type,
        Type::Constant(_) => DW_TAG_const_type,
        Type::Volatile(_) => DW_TAG_volatile_type,
        Type::Alias(..) => DW_TAG_typedef,
        Type::Array { .. } => DW_TAG_array_type,
        Type::Record { is_union: false, .. } => DW_TAG_structure_type,
        Type::Record { is_union: true, .. } => DW_TAG_union_type,
        Type::Enumeration { .. } => DW_TAG_enumeration_type,
        Type::Function(_) => DW_TAG_subroutine_type,
    })
}

fn code(encoding: Encoding) -> DwAte {
    match encoding {
        Encoding::Boolean => DW_ATE_boolean,
        Encoding::SignedCharacter => DW_ATE_signed_char,
        Encoding::UnsignedCharacter => DW_ATE_unsigned_char,
        Encoding::Signed => DW_ATE_signed,
        Encoding::Unsigned => DW_ATE_unsigned,
        Encoding::Floating => DW_ATE_float,
    }
}
