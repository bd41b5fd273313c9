//! The pieces of an initialiser, and the bytes that they make.

use std::collections::BTreeMap;

use cc68k_middle::tree::ExpKind;
use cc68k_middle::unit::StoredAddress;
use cc68k_middle::{Pos, Target};
use rustc_hash::FxHashMap;

use super::{Tag, Types, fragments, in_memory_order};
use crate::grammar::{Content, Copies, Member, Piece, Subobject};
use crate::limits::{MAX_INITIALIZED, MAX_REPEATED};

/// More gaps than this are cleared as one, and more constants than this are copied.
const FEW: usize = 4;

const MOST_SEARCHED: usize = 256;

#[derive(Default)]
pub struct Image<'a> {
    pieces: Vec<Piece<'a>>,
    /// The end of the last subobject that has an initialiser.
    reach: u32,
    /// The end of the last piece.
    written: u32,
    /// A range has been met, whose copies may land on earlier pieces.
    has_ranges: bool,
    first_varying: Option<Pos>,
    /// Which member was last initialised in the union at each offset.
    active_members: FxHashMap<(u32, Option<Tag<'a>>), u32>,
}

#[derive(Default)]
pub struct Contents {
    pub(super) bytes: Vec<u8>,
    pub(super) addresses: Vec<StoredAddress>,
    pub(super) reach: u32,
}

impl<'a> Piece<'a> {
    fn of(part: Subobject<'a>, content: Content<'a>, at: Pos) -> Self {
        Piece { offset: part.offset, ty: part.ty, bits: part.bits, content, at }
    }

    /// The bytes that it touches.
    fn span(&self) -> (u32, u32) {
        let (start, end) = match (self.bits, self.content) {
            (Some(bits), _) => ((bits.first / 8) as u32, (bits.first + u64::from(bits.width)).div_ceil(8) as u32),
            (_, Content::Spelled(bytes, _)) => (0, bytes.len() as u32),
            _ => (0, self.ty.size().unwrap_or(0)),
        };
        (self.offset.saturating_add(start), self.offset.saturating_add(end))
    }

    fn is_constant(&self) -> bool {
        match self.content {
            Content::Holding(exp) if self.ty.is_scalar() => {
                matches!((exp.kind, self.bits), (ExpKind::Const(_), _) | (ExpKind::Global(..), None))
            }
            Content::Holding(_) | Content::Again(_) => false,
            Content::Spelled(..) | Content::Zeroed => true,
        }
    }

    fn is_zero(&self) -> bool {
        match self.content {
            Content::Holding(exp) => self.ty.is_scalar() && exp.kind == ExpKind::Const(0),
            content => content == Content::Zeroed,
        }
    }
}

impl<'a> Image<'a> {
    pub fn pieces(&self) -> &[Piece<'a>] {
        &self.pieces
    }

    pub fn reach(&self) -> u32 {
        self.reach
    }

    pub fn written(&self) -> u32 {
        self.written
    }

    /// The place of the first piece that is not known before the program runs.
    pub fn first_varying(&self) -> Option<Pos> {
        self.first_varying
    }

    pub fn with(mut self, part: Subobject<'a>, content: Content<'a>, at: Pos) -> Self {
        self.enter(&part, at);
        self.add(Piece::of(part, content, at), part.container.is_none() && part.ty.is_scalar());
        self
    }

    /// Forgets what a part held, because a list in braces is about to give all of it.
    pub fn reset(mut self, part: Subobject<'a>, at: Pos) -> Self {
        self.enter(&part, at);
        self.add(Piece::of(part, Content::Zeroed, at), false);
        self
    }

    /// Gives a part the pieces of another object.
    pub fn with_all(self, part: Subobject<'a>, pieces: &[Piece<'a>], types: &Types<'a>, at: Pos) -> Self {
        pieces.iter().fold(self.reset(part, at), |mut image, piece| {
            let ty = types.qualified(piece.ty, part.ty.qualifiers);
            image.add(Piece { offset: part.offset.saturating_add(piece.offset), ty, ..*piece }, false);
            image
        })
    }

    /// A union is cleared when an initialiser turns to another of its members.
    fn enter(&mut self, part: &Subobject<'a>, at: Pos) {
        let Some(container) = part.container else { return };
        self.enter(container, at);
        if container.ty.is_union() {
            let earlier = self.active_members.insert((container.offset, container.ty.tag()), part.index);
            if earlier.is_some_and(|index| index != part.index) {
                self.add(Piece::of(*container, Content::Zeroed, at), false);
            }
        }
    }

    /// A zero is left out where it overrides nothing, unless it is `wanted`.
    fn add(&mut self, piece: Piece<'a>, wanted: bool) {
        let (start, end) = piece.span();
        self.reach = self.reach.max(end);
        if wanted || !piece.is_zero() || start < self.written || self.has_ranges && self.written > 0 {
            self.written = self.written.max(end);
            self.first_varying = self.first_varying.or((!piece.is_constant()).then_some(piece.at));
            self.pieces.push(piece);
        }
    }

    pub fn expecting(self, ranges: &[Copies]) -> Self {
        Image { has_ranges: self.has_ranges || ranges.iter().any(|range| range.count > 0), ..self }
    }

    pub fn has_room_for(&self, start: usize, ranges: &[Copies]) -> bool {
        let added = (self.pieces.len() - start) as u64;
        let total = ranges.iter().fold(added, |total, range| total.saturating_mul(u64::from(range.count) + 1));
        total == added || total.saturating_add(start as u64) <= MAX_REPEATED
    }

    /// Repeats the pieces from number `start` on for the lower elements of each range. No value is computed twice.
    pub fn repeated(mut self, start: usize, ranges: &[Copies]) -> Self {
        if self.pieces.len() == start || !self.has_room_for(start, ranges) {
            return self;
        }
        for range in ranges {
            let end = self.pieces.len();
            for (step, index) in (1..=range.count).flat_map(|step| (start..end).map(move |index| (step, index))) {
                let piece = self.pieces[index];
                let content = if piece.is_constant() { piece.content } else { Content::Again(piece.offset) };
                self.pieces.push(Piece { offset: piece.offset.saturating_sub(step * range.stride), content, ..piece });
            }
        }
        self
    }

    pub fn is_worth_a_template(&self) -> bool {
        let has_text = self.pieces.iter().any(|piece| matches!(piece.content, Content::Spelled(..)));
        let given: u64 = self.pieces.iter().map(Piece::span).map(|(start, end)| u64::from(end - start)).sum();
        let is_dense = u64::from(self.written) <= 4 * given && self.written <= MAX_INITIALIZED;
        self.first_varying.is_none() && is_dense && (has_text || self.pieces.len() > FEW)
    }

    /// The ranges of bytes that the pieces do not fill.
    pub fn gaps(&self, size: u32) -> Vec<(u32, u32)> {
        let mut spans: Vec<_> = self.pieces.iter().filter(|piece| piece.bits.is_none()).map(Piece::span).collect();
        spans.sort_unstable();
        let (mut filled, mut gaps) = (0, Vec::new());
        for (start, end) in spans.into_iter().chain([(size, size)]) {
            gaps.extend((filled < start).then_some((filled, start)));
            filled = filled.max(end);
        }
        match gaps[..] {
            [(start, _), .., (_, end)] if gaps.len() > FEW => vec![(start, end)],
            _ => gaps,
        }
    }

    pub fn contents(&self, target: &Target) -> Contents {
        if self.written > MAX_INITIALIZED || self.first_varying.is_some() {
            return Contents::default();
        }
        let (mut bytes, mut addresses) = (vec![0; self.written as usize], BTreeMap::new());
        for piece in &self.pieces {
            let (start, end) = piece.span();
            while let Some((&offset, _)) = addresses.range(start..end).next() {
                addresses.remove(&offset);
            }
            let span = &mut bytes[start as usize..end as usize];
            let number = match piece.content {
                Content::Spelled(text, _) => {
                    span.copy_from_slice(text);
                    continue;
                }
                Content::Holding(exp) => match exp.kind {
                    ExpKind::Const(number) => number as u64,
                    ExpKind::Global(target, addend) => {
                        addresses.insert(start, StoredAddress { offset: start, target, addend });
                        0
                    }
                    _ => 0,
                },
                Content::Zeroed | Content::Again(_) => 0,
            };
            match piece.bits {
                Some(_) => write_bit_field(&mut bytes[piece.offset as usize..], piece, number, target),
                None if number == 0 => span.fill(0),
                None => span
                    .iter_mut()
                    .zip(in_memory_order(number, piece.ty.width(), target))
                    .for_each(|(to, byte)| *to = byte),
            }
        }
        bytes.truncate(bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1));
        Contents { bytes, addresses: addresses.into_values().collect(), reach: self.reach }
    }
}

/// The pieces that make a member, counted from its start. `None` if one lies partly in it or they are too many.
pub fn pieces_within<'a>(pieces: &[Piece<'a>], member: &Member) -> Option<Vec<Piece<'a>>> {
    let (start, end) = (member.offset, member.offset + member.ty.size().filter(|_| pieces.len() <= MOST_SEARCHED)?);
    let touching = pieces.iter().filter(|piece| piece.span().0 < end && piece.span().1 > start);
    let moved = |piece: &Piece<'a>| Some(Piece { offset: piece.offset.checked_sub(start)?, ..*piece });
    touching.map(|piece| moved(piece).filter(|_| piece.span().1 <= end)).collect()
}

fn write_bit_field(record: &mut [u8], piece: &Piece, number: u64, target: &Target) {
    for part in fragments(piece.ty, piece.bits, target) {
        let own = (u64::MAX >> (64 - part.width)) << part.shift;
        let (masks, values) = (own, number >> part.position << part.shift & own);
        let new = in_memory_order(masks, part.unit, target).zip(in_memory_order(values, part.unit, target));
        for (byte, (mask, value)) in record[part.offset as usize..].iter_mut().zip(new) {
            *byte = *byte & !mask | value;
        }
    }
}
