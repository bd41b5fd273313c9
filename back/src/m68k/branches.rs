//! Applies `spec/m68k/branches.ag` to a function's jumps, and drops the code and labels that nothing reaches.

use super::code::{Entry, Line};
use super::peephole::{Peephole, Verdict};
use cc68k_asm::{Operand, Symbol};

/// A chain of jumps is followed this far, since it may be a circle.
const LONGEST_CHAIN: usize = 8;

pub(super) fn number(label: Symbol) -> Option<usize> {
    if let Symbol::Local(number) = label { Some(number as usize) } else { None }
}

pub(super) fn tidy(entries: &mut Vec<Entry>, labels: u32) {
    let rules = Peephole::new(false);
    loop {
        let before = entries.len();
        let is_used = thread(entries, labels as usize, &rules);
        prune(entries, &is_used, &rules);
        if entries.len() == before {
            return;
        }
    }
}

/// Returns which labels are still used.
fn thread<'a>(entries: &mut [Entry<'a>], labels: usize, rules: &Peephole<'a, '_>) -> Vec<bool> {
    let (mut landings, mut next) = (vec![None; labels], None);
    for (index, entry) in entries.iter().enumerate().rev() {
        match entry.line {
            Line::Label(label) => number(label).into_iter().for_each(|label| landings[label] = next),
            _ => next = Some(index),
        }
    }
    let mut is_used = vec![false; labels];
    for index in 0..entries.len() {
        let mut has_labels = false;
        entries[index].line.for_each_label(|_| has_labels = true);
        if !has_labels {
            continue;
        }
        let mut line = entries[index].line;
        let landing = |label: Symbol| Some(entries[landings[number(label)?]?].line);
        line.for_each_label(|label| {
            let onward = |&label: &Symbol| rules.onward(landing(label)?);
            *label = std::iter::successors(Some(*label), onward).take(LONGEST_CHAIN).last().unwrap_or(*label);
        });
        let shortcut = || rules.shortcut(*line.instruction()?, landing(line.target()?)?);
        entries[index].line = shortcut().unwrap_or(line);
        entries[index].line.for_each_label(|label| number(*label).into_iter().for_each(|it| is_used[it] = true));
    }
    is_used
}

fn prune(entries: &mut Vec<Entry>, is_used: &[bool], rules: &Peephole) {
    let mut kept = 0;
    for index in 0..entries.len() {
        match entries[index].line {
            Line::Label(label) if number(label).is_some_and(|label| !is_used[label]) => continue,
            Line::Label(label) => {
                while shorten_before(Operand::Absolute(label.into()), &mut entries[..kept], rules).is_some() {
                    kept -= 1;
                }
            }
            _ if entries[..kept].last().is_some_and(|last| last.line.ends_flow()) => continue,
            _ => {}
        }
        if kept < index {
            entries[kept] = entries[index];
        }
        kept += 1;
    }
    entries.truncate(kept);
}

/// Applies one rule to the last instructions before a label, if any fits. That frees the last entry.
fn shorten_before(here: Operand, kept: &mut [Entry], rules: &Peephole) -> Option<()> {
    let last = kept.iter().rposition(|entry| !matches!(entry.line, Line::Label(_)))?;
    let plain = |index: usize| if let Line::Plain(instruction) = kept[index].line { Some(instruction) } else { None };
    let second = plain(last)?;
    let of_both = || rules.around_jump(plain(last.checked_sub(1)?)?, second, here);
    if let Verdict::Replaced(both) = rules.before_label(second, here).or_else(of_both)? {
        kept[last - 1].line = both.into();
    }
    kept.copy_within(last + 1.., last);
    Some(())
}
