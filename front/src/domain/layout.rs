//! Where the members of a structure lie, and in which units a bit-field is reached.

use cc68k_middle::tree::{Trees, Ty};
use cc68k_middle::unit::Name;
use cc68k_middle::{Pos, Target};

use crate::grammar::{Attributes, BitRange, Field, Flag, Fragment, Member, Qualifier, Set, TagKind, Type, TypeKind};
use crate::limits::MAX_SIZE;

#[derive(Clone, Copy, Debug)]
pub struct Layout<'a> {
    /// `None` if it is too large.
    pub size: Option<u32>,
    pub align: u32,
    /// Without the bit-fields that have no name.
    pub members: &'a [Member<'a>],
    pub has_constant_member: bool,
    /// Each member's size is 0 or a power of two, and likewise for their parts.
    pub has_regular_members: bool,
    /// How deep arrays and structures nest in it.
    pub depth: u32,
    /// A name that two members have, and the second's place.
    pub repeated: Option<(Name, Pos)>,
    /// Equal for compatible types, also in different units. It is never 0.
    pub fingerprint: u32,
    /// Each name with the number of the member that has or holds it, in the order of `key`.
    index: &'a [(Name, u32)],
}

fn key(name: Name) -> (u64, usize) {
    (name.precomputed_hash(), name.as_char_ptr() as usize)
}

impl Layout<'_> {
    pub(super) fn index_of(&self, name: Name) -> Option<u32> {
        let found = self.index.binary_search_by_key(&key(name), |&(name, _)| key(name));
        found.ok().map(|position| self.index[position].1)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = Name> {
        self.index.iter().map(|&(name, _)| name)
    }
}

/// `limit` is the alignment that `#pragma pack` allows.
pub fn lay_out<'a>(
    kind: TagKind,
    fields: &[Field<'a>],
    attributes: Attributes,
    limit: Option<u32>,
    target: &Target,
    trees: Trees<'a>,
) -> Layout<'a> {
    let (mut end, mut align, mut placed) = (0u64, attributes.align.max(1), Vec::new());
    for field in fields {
        let field = Field { is_packed: field.is_packed || attributes.flags.has(Flag::Packed), ..*field };
        let (first, own_align) = place(field, if kind == TagKind::Union { 0 } else { end }, limit, target);
        end = end.max(first + field.width.map_or(8 * u64::from(field.ty.size().unwrap_or(0)), u64::from));
        if field.name.is_some() || field.width.is_none() {
            align = align.max(own_align);
            placed.push((field, first));
        }
    }
    let size = end.div_ceil(8).next_multiple_of(align.into());
    let size = (size <= MAX_SIZE).then_some(size as u32);

    let member = |&(Field { name, ty, width, at, .. }, first): &(Field<'a>, u64)| {
        let offset = if width.is_some() || size.is_none() { 0 } else { (first / 8) as u32 };
        let needed = ty.align().min(target.max_align);
        let is_unaligned = width.is_none() && (align < needed || offset % needed != 0);
        let may_alias = kind == TagKind::Union || attributes.flags.has(Flag::Aliasing);
        let reach = if may_alias { Set::of([Qualifier::MayAlias]) } else { Set::EMPTY };
        let reach = if is_unaligned { reach.with(Qualifier::Unaligned) } else { reach };
        let bits =
            width.filter(|_| size.is_some()).map(|width| BitRange { first, width, room: size.unwrap_or(0), align });
        Member { name, ty, offset, bits, reach, at }
    };
    let members = &*trees.0.alloc_slice_fill_iter(placed.iter().map(member));
    let index = trees.list(&index_of_names(members));
    let repeats = index.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| pair[1]);
    let inner = |member: &Member<'a>| member.ty.innermost().layout();
    Layout {
        size,
        align,
        members,
        has_constant_member: members.iter().any(|member| {
            member.ty.qualifiers.has(Qualifier::Constant) || inner(member).is_some_and(|it| it.has_constant_member)
        }),
        has_regular_members: members.iter().all(|member| is_regular(member.ty)),
        depth: 1 + members.iter().map(|member| depth(member.ty)).max().unwrap_or(0),
        repeated: repeats.min_by_key(|&(_, number)| number).map(|(name, number)| (name, members[number as usize].at)),
        index,
        fingerprint: fingerprint(members),
    }
}

fn fingerprint(members: &[Member]) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    for member in members {
        hasher.update(member.name.unwrap_or_default().as_bytes());
        hasher.update(&member.offset.to_be_bytes());
    }
    hasher.finalize().max(1)
}

fn is_regular(ty: Type) -> bool {
    ty.size().is_some_and(|size| size.count_ones() <= 1)
        && ty.innermost().layout().is_none_or(|it| it.has_regular_members)
}

fn depth(ty: Type) -> u32 {
    match ty.kind {
        TypeKind::Array(element, _) => 1 + depth(element),
        _ => ty.layout().map_or(0, |layout| layout.depth),
    }
}

/// The first bit of a field that may start at `free`, and the alignment that it asks of the whole.
fn place(field: Field, free: u64, limit: Option<u32>, target: &Target) -> (u64, u32) {
    let limited = |align: u32| align.min(limit.unwrap_or(u32::MAX));
    let aligned = |bit: u64, align: u32| bit.next_multiple_of((8 * u64::from(align)).max(1));
    let natural = field.ty.align();
    let Some(width) = field.width else {
        let align = limited(if field.is_packed { 1 } else { natural }.max(field.align));
        return (aligned(free, align), align);
    };
    if width == 0 {
        return (aligned(free, natural.max(field.align)), 1);
    }
    let first = aligned(free, limited(field.align));
    if field.is_packed && limit.is_none() || !target.bit_field_type_matters {
        return (first, limited(field.align).max(1));
    }
    // A bit-field may not cover more aligned units than an object of its type does.
    let unit = 8 * u64::from(natural);
    let straddles = (first % unit + u64::from(width)).div_ceil(unit) > u64::from(field.ty.width().bits()) / unit;
    (if straddles && limit.is_none() { aligned(first, natural) } else { first }, limited(natural.max(field.align)))
}

fn index_of_names(members: &[Member]) -> Vec<(Name, u32)> {
    let mut index = Vec::with_capacity(members.len());
    for (member, number) in members.iter().zip(0..) {
        match (member.name, member.ty.layout()) {
            (None, Some(inner)) => index.extend(inner.names().map(|name| (name, number))),
            (name, _) => index.extend(name.map(|name| (name, number))),
        }
    }
    index.sort_unstable_by_key(|&(name, number)| (key(name), number));
    index
}

/// The aligned units that hold a bit-field or an unaligned scalar, the most significant first.
pub fn fragments(ty: Type, bits: Option<&BitRange>, target: &Target) -> Vec<Fragment> {
    let whole = BitRange { first: 0, width: ty.width().bits(), room: ty.width().bytes(), align: 1 };
    let BitRange { first, width, room, align } = *bits.unwrap_or(&whole);
    let align = if ty.qualifiers.has(Qualifier::Unaligned) { 1 } else { align };
    let units = [Ty::I8, Ty::I16, Ty::I32].into_iter().filter(|&unit| target.align_of(unit) <= align);
    let (end, mut next, mut parts) = (first + u64::from(width), first, Vec::new());
    while next < end {
        let (byte, end_byte) = ((next / 8) as u32, end.div_ceil(8) as u32);
        let spans = units.clone().map(|unit| (byte - byte % target.align_of(unit), unit));
        let covering = spans.clone().find(|&(start, unit)| (end_byte..=room).contains(&(start + unit.bytes())));
        let longest = || spans.clone().rfind(|&(start, unit)| start == byte && start + unit.bytes() <= end_byte);
        let (offset, unit) = covering.or_else(longest).unwrap_or((byte, Ty::I8));
        let unit_start = 8 * u64::from(offset);
        let stop = end.min(unit_start + u64::from(unit.bits()));
        let (shift, position) = match target.big_endian {
            true => (unit_start + u64::from(unit.bits()) - stop, end - stop),
            false => (next - unit_start, next - first),
        };
        parts.push(Fragment {
            offset,
            unit,
            shift: shift as u32,
            width: (stop - next) as u32,
            position: position as u32,
        });
        next = stop;
    }
    parts.sort_by_key(|part| std::cmp::Reverse(part.position));
    parts
}
