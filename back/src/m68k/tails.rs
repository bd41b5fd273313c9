//! Where size matters more than time, code that ends like other code jumps there instead.

use super::code::{Entry, Line};
use super::operands::plain;
use cc68k_asm::{Instruction, Op, Operand, Symbol};
use rustc_hash::FxHashMap;

/// What a jump is expected to take.
const JUMP_BYTES: u32 = 3;
/// Each end is compared with this many others at most, which keeps the cost linear.
const MOST_RIVALS: usize = 12;

/// True if it joined any.
pub(super) fn join(entries: &mut Vec<Entry>, labels: &mut u32) -> bool {
    // An end is the place just after a line, found by that line and by the jump or exit that follows.
    let mut ends: FxHashMap<(Instruction, Instruction), Vec<usize>> = FxHashMap::default();
    let mut joiners = Vec::new();
    for end in 1..entries.len() {
        let Some(&last) = entries[end - 1].line.instruction().filter(|_| !entries[end - 1].line.ends_flow()) else {
            continue;
        };
        let falls_to =
            entries[end..].iter().map_while(|it| if let Line::Label(label) = it.line { Some(label) } else { None });
        falls_to.for_each(|label| ends.entry((last, jump(label))).or_default().push(end));
        let exit = entries[end].line.instruction().copied().unwrap_or(plain(Op::Illegal, Operand::None, Operand::None));
        if entries[end].line.ends_flow() && !is_table_jump(&exit) {
            if entries[end].wants_speed {
                ends.entry((last, exit)).or_default().push(end)
            } else {
                joiners.push((end, (last, exit)))
            }
        }
    }
    let mut new_labels: FxHashMap<usize, Symbol> = FxHashMap::default();
    for (end, key) in joiners {
        let rivals = ends.entry(key).or_default();
        let common = |&rival: &usize| {
            let is_alike = |(own, other): &(&Entry, &Entry)| {
                own.line.instruction().is_some_and(|it| Some(it) == other.line.instruction()) && !own.line.ends_flow()
            };
            (entries[..end].iter().rev().zip(entries[..rival].iter().rev()).take_while(is_alike).count(), rival)
        };
        let bytes = |lines| {
            entries[end - lines..=end]
                .iter()
                .filter_map(|it| it.line.instruction())
                .map(Instruction::bytes)
                .sum::<u32>()
        };
        match rivals
            .iter()
            .rev()
            .take(MOST_RIVALS)
            .map(common)
            .max()
            .filter(|&(lines, _)| lines > 0 && bytes(lines) > JUMP_BYTES + 1)
        {
            Some((lines, rival)) => {
                let label = *new_labels
                    .entry(rival - lines)
                    .or_insert_with(|| Symbol::Local(std::mem::replace(labels, *labels + 1)));
                entries[end - lines..end].iter_mut().for_each(|entry| entry.line = Line::Delay(0));
                entries[end].line = jump(label).into();
            }
            None => rivals.push(end),
        }
    }
    let labelled = std::mem::take(entries).into_iter().enumerate().flat_map(|(index, entry)| {
        new_labels.get(&index).map(|&label| Entry { line: Line::Label(label), ..entry }).into_iter().chain([entry])
    });
    entries.extend(labelled.filter(|entry| !matches!(entry.line, Line::Delay(_))));
    !new_labels.is_empty()
}

fn jump(label: Symbol) -> Instruction {
    plain(Op::Bra, Operand::None, label)
}

fn is_table_jump(instruction: &Instruction) -> bool {
    matches!(instruction.destination, Operand::PcIndexed { .. })
}
