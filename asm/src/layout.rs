//! Chooses each branch's length and each padding's size, then closes the gaps, so that every label has its address.
//!
//! Branches start short and only grow. A pass is linear, and real code settles in a few.

use crate::error::Error;
use crate::field::Field;
use crate::item::SectionKind;
use crate::m68020::LONG_BRANCH;
use crate::operand::Size;
use crate::section::{Branch, Fixup, Gap, GapKind, Section};
use crate::symbols::{Anchor, Definition, Follow, Resolved, Symbols};
use crate::unit::{MOST_BYTES, Unit};

/// After so many passes, one that assumes the worst of every gap ends a chain of branches that push each other out.
const EXACT_PASSES: u32 = 24;

const BRA: u16 = 0x6000;
const BSR: u16 = 0x6100;
const JSR_ABSOLUTE: u16 = 0x4eb9;
const JMP_ABSOLUTE: u16 = 0x4ef9;
const NOP: u16 = 0x4e71;
const NEGATE_CONDITION: u16 = 0x0100;

pub(crate) fn lay_out(unit: &mut Unit) -> Result<(), Error> {
    let mut room = MOST_BYTES;
    let mut shifts = Vec::with_capacity(unit.sections.len());
    for (index, section) in unit.sections.iter_mut().enumerate() {
        let shift = if section.gaps.is_empty() { Vec::new() } else { relax(section, index, &unit.symbols) };
        if let (Some(&growth), Some(gap)) = (shift.last(), section.gaps.last()) {
            room = room.checked_sub(growth as u64).ok_or_else(|| gap.origin.error("the padding is too large"))?;
            close_gaps(section, &shift)?;
        }
        shifts.push(shift);
    }
    for entry in &mut unit.symbols.entries {
        if let Definition::Label(place) = &mut entry.definition {
            place.offset += shifts[place.section].get(place.fragment).map_or(0, |&shift| shift as u32);
            place.fragment = 0;
        }
    }
    Ok(())
}

/// Sizes the gaps, and gives the distance that they move each fragment.
fn relax(section: &mut Section, index: usize, symbols: &Symbols) -> Vec<i64> {
    let near_target = |gap: &Gap| {
        let GapKind::Branch { target, .. } = &gap.kind else { return None };
        match symbols.evaluate(target, Follow::Strong).ok()? {
            Resolved { anchor: Anchor::Fragment { section, fragment }, offset } if section == index => {
                Some((fragment, i64::from(i32::try_from(offset).ok()?)))
            }
            _ => None,
        }
    };
    let targets: Vec<_> = section.gaps.iter().map(near_target).collect();
    let mut shift = vec![0; section.gaps.len() + 1];
    for pass in 0.. {
        let pessimistic = pass == EXACT_PASSES;
        for (fragment, gap) in section.gaps.iter_mut().enumerate() {
            let address = (i64::from(gap.offset) + shift[fragment]) as u32;
            let (size, worst) = match gap.kind {
                GapKind::Branch { branch, .. } => {
                    (gap.size.max(branch_size(branch, Some(2))), branch_size(branch, None))
                }
                GapKind::Align(alignment) => (alignment.padding(address), alignment.bytes - 1),
                GapKind::Until { address: end, .. } => (end.saturating_sub(address), end.saturating_sub(address)),
            };
            gap.size = size;
            shift[fragment + 1] = shift[fragment] + i64::from(if pessimistic { worst } else { size });
        }
        let mut settled = !pessimistic;
        for (fragment, gap) in section.gaps.iter_mut().enumerate() {
            let GapKind::Branch { branch, .. } = gap.kind else { continue };
            let from = i64::from(gap.offset) + shift[fragment] + 2;
            let size = branch_size(branch, targets[fragment].map(|(to, offset)| offset + shift[to] - from));
            if size > gap.size {
                (gap.size, settled) = (size, false);
            }
        }
        if settled {
            break;
        }
    }
    shift
}

fn is_counted(opcode: u16) -> bool {
    opcode >> 12 == 5
}

/// `jmp` and `jsr` are as short as a long branch, so only a condition gains by one.
fn has_long_form(Branch { opcode, may_be_long }: Branch) -> bool {
    may_be_long && !is_counted(opcode) && !matches!(opcode, BRA | BSR)
}

fn branch_size(branch @ Branch { opcode, .. }: Branch, distance: Option<i64>) -> u32 {
    match distance {
        Some(distance) if Field::ShortBranch.holds(distance) && !is_counted(opcode) => 2,
        Some(distance) if Field::WordBranch.holds(distance) => 4,
        _ if has_long_form(branch) => 6,
        _ => 2 * far_branch(opcode).count() as u32 + 4,
    }
}

/// The words before the target's address, in a sequence that reaches anywhere.
fn far_branch(opcode: u16) -> impl Iterator<Item = u16> {
    let (test, length) = match opcode {
        BRA | BSR => ([0; 3], 0),
        _ if is_counted(opcode) => ([opcode, 4, BRA | 6], 3),
        _ => ([opcode ^ NEGATE_CONDITION | 6, 0, 0], 1),
    };
    test.into_iter().take(length).chain([if opcode == BSR { JSR_ABSOLUTE } else { JMP_ABSOLUTE }])
}

fn close_gaps(section: &mut Section, shift: &[i64]) -> Result<(), Error> {
    for fixup in &mut section.fixups {
        fixup.offset += shift[std::mem::take(&mut fixup.fragment)] as u32;
    }
    for (gap, shift) in section.gaps.iter().zip(shift) {
        if matches!(gap.kind, GapKind::Until { address, .. } if i64::from(gap.offset) + shift > address.into()) {
            return Err(gap.origin.error("`.org` cannot move backwards"));
        }
    }
    let growth = shift[section.gaps.len()] as u32;
    if section.kind == SectionKind::Zero {
        section.reserved += growth;
        return Ok(());
    }
    let mut bytes = Vec::with_capacity(section.bytes.len() + growth as usize);
    let mut copied = 0;
    for Gap { offset, size, kind, origin } in std::mem::take(&mut section.gaps) {
        bytes.extend_from_slice(&section.bytes[copied..offset as usize]);
        copied = offset as usize;
        let end = bytes.len() + size as usize;
        match kind {
            GapKind::Branch { branch, target } => {
                let field = match size {
                    2 => Field::ShortBranch,
                    4 => Field::WordBranch,
                    _ if has_long_form(branch) => Field::Relative(Size::Long),
                    _ => Field::Data(Size::Long),
                };
                match field {
                    Field::Data(_) => bytes.extend(far_branch(branch.opcode).flat_map(u16::to_be_bytes)),
                    Field::Relative(_) => bytes.extend((branch.opcode | LONG_BRANCH).to_be_bytes()),
                    _ => bytes.extend(branch.opcode.to_be_bytes()),
                }
                bytes.resize(end, 0);
                let offset = end as u32 - field.size().bytes();
                section.fixups.push(Fixup { fragment: 0, offset, field, value: target, origin });
            }
            GapKind::Align(alignment) => {
                let is_code = section.kind == SectionKind::Code;
                bytes.resize(bytes.len() + size as usize % 2, alignment.fill.unwrap_or(0) as u8);
                let word = alignment.fill.unwrap_or(if is_code { NOP } else { 0 }).to_be_bytes();
                bytes.extend(word.iter().cycle().take(end - bytes.len()));
            }
            GapKind::Until { fill, .. } => bytes.resize(end, fill),
        }
    }
    bytes.extend_from_slice(&section.bytes[copied..]);
    section.bytes = bytes;
    Ok(())
}
