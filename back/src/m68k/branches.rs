//! Tidies jumps: those to jumps, to the next line and over a jump, and the code and labels that nothing reaches.

use super::code::{Entry, Line};
use super::operands::plain;
use cc68k_asm::{Instruction, Op, Operand, Symbol};

/// A chain of jumps is followed this far, since it may be a circle.
const LONGEST_CHAIN: usize = 8;

pub(super) fn number(label: Symbol) -> Option<usize> {
    if let Symbol::Local(number) = label { Some(number as usize) } else { None }
}

pub(super) fn tidy(entries: &mut Vec<Entry>, labels: u32) {
    loop {
        let before = entries.len();
        thread(entries, labels as usize);
        prune(entries, labels as usize);
        if entries.len() == before {
            return;
        }
    }
}

fn is_jump(line: &Line) -> bool {
    matches!(line, Line::Plain(Instruction { op: Op::Bra, .. }))
}

fn thread(entries: &mut [Entry], labels: usize) {
    let (mut first_lines, mut next) = (vec![None; labels], None);
    for entry in entries.iter().rev() {
        match entry.line {
            Line::Label(label) => number(label).into_iter().for_each(|label| first_lines[label] = next),
            line => next = Some(line),
        }
    }
    let first_line = |label: Symbol| first_lines[number(label)?];
    for Entry { line, .. } in entries {
        line.for_each_label(|label| {
            let onward = |&label: &Symbol| first_line(label).filter(is_jump)?.target();
            *label = std::iter::successors(Some(*label), onward).take(LONGEST_CHAIN).last().unwrap_or(*label);
        });
        if is_jump(line)
            && let Some(exit @ Line::Transfer(Instruction { op: Op::Rts, .. }, ..)) = line.target().and_then(first_line)
        {
            *line = exit;
        }
    }
}

fn prune(entries: &mut Vec<Entry>, labels: usize) {
    let mut is_used = vec![false; labels];
    for entry in entries.iter_mut() {
        entry.line.for_each_label(|label| number(*label).into_iter().for_each(|label| is_used[label] = true));
    }
    let mut kept: Vec<Entry> = Vec::with_capacity(entries.len());
    for &entry in entries.iter() {
        match entry.line {
            Line::Label(label) if number(label).is_some_and(|label| !is_used[label]) => continue,
            Line::Label(label) => shorten_before(label, &mut kept),
            _ if kept.last().is_some_and(|last| last.line.ends_flow()) => continue,
            _ => {}
        }
        kept.push(entry);
    }
    *entries = kept;
}

/// Removes a branch to the label that follows it, and turns a branch over a jump round.
fn shorten_before(label: Symbol, kept: &mut Vec<Entry>) {
    while let Some(last) = kept.iter().rposition(|entry| !matches!(entry.line, Line::Label(_))) {
        let goes_here = |entry: &Entry| entry.line.target() == Some(label);
        match (last.checked_sub(1).map(|index| kept[index]), kept[last].line) {
            (_, Line::Plain(Instruction { op: Op::Bra | Op::Bcc(_), .. })) if goes_here(&kept[last]) => {}
            (Some(branch), Line::Plain(Instruction { op: Op::Bra, destination, .. }))
                if let Line::Plain(Instruction { op: Op::Bcc(condition), .. }) = branch.line
                    && goes_here(&branch) =>
            {
                kept[last - 1].line = plain(Op::Bcc(condition.negated()), Operand::None, destination).into();
            }
            _ => return,
        }
        kept.remove(last);
    }
}
