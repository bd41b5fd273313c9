//! Runs the peephole rules over a function, from its end to its start, so that what is live is known at each line.

use super::branches::{self, number};
use super::code::{Entry, Line};
use super::cover::Covered;
use super::effects::Live;
use super::known::{Flow, Known};
use super::peephole::{Peephole, Verdict};
use super::{increments, tails};
use cc68k_middle::Level;

/// What is live at each label: as the backward scan found it, or else as the allocator knows it.
pub(super) struct Scan {
    at_labels: Vec<Live>,
}

impl Scan {
    pub fn new(covered: &Covered) -> Scan {
        let mut at_labels = covered.live_in.clone();
        at_labels.resize(covered.labels as usize, Live::EVERYTHING - Live::FLAGS);
        Scan { at_labels }
    }

    /// What is live after the line, given what is live before the next.
    pub fn after(&self, line: &Line, following: Live) -> Live {
        let at_target = line.target().and_then(number).map(|label| self.at_labels[label]);
        match line {
            Line::Plain(_) if line.ends_flow() => at_target.unwrap_or(Live::EVERYTHING - Live::FLAGS),
            _ if line.ends_flow() => Live::NOTHING,
            _ => following | at_target.unwrap_or_default(),
        }
    }

    pub fn before(&mut self, line: &Line, after: Live) -> Live {
        if let Line::Label(label) = *line {
            number(label).into_iter().for_each(|label| self.at_labels[label] = after);
        }
        line.effects().live_before(after)
    }
}

/// What is live after each line.
pub(super) fn liveness(covered: &Covered) -> Vec<Live> {
    let mut scan = Scan::new(covered);
    let mut live_after = vec![Live::NOTHING; covered.entries.len()];
    covered.entries.iter().zip(&mut live_after).rfold(Live::NOTHING, |following, (entry, after)| {
        *after = scan.after(&entry.line, following);
        scan.before(&entry.line, *after)
    });
    live_after
}

pub(super) fn polish(covered: &mut Covered, level: Level) {
    if level == Level::O0 {
        return improve(covered);
    }
    increments::fold(covered);
    improve(covered);
    // From here on, values live longer than the allocator knows.
    reuse(covered);
    branches::tidy(&mut covered.entries, covered.labels);
    while tails::join(&mut covered.entries, &mut covered.labels) {
        branches::tidy(&mut covered.entries, covered.labels);
    }
}

/// Applies the rules that rest on what the registers and flags are known to hold.
fn reuse(covered: &mut Covered) {
    let live_after = liveness(covered);
    let flow = Flow::of(&covered.entries, &live_after, covered.labels);
    let (mut known, mut peephole) = (Known::default(), Peephole::new(false));
    let mut lives = live_after.into_iter();
    covered.entries.retain_mut(|entry| {
        peephole.volatile = entry.is_volatile;
        let live = lives.next().unwrap_or(Live::EVERYTHING);
        let verdict =
            if let Line::Plain(instruction) = entry.line { peephole.informed(instruction, &known, live) } else { None };
        flow.advance(entry, live, &mut known);
        if let Some(Verdict::Replaced(instruction)) = verdict {
            entry.line = instruction.into();
        }
        verdict != Some(Verdict::Dropped)
    });
}

fn improve(covered: &mut Covered) {
    let mut scan = Scan::new(covered);
    let mut peephole = Peephole::new(false);
    // Backwards, each line with what is live after it and before it.
    let mut done: Vec<(Entry, Live, Live)> = Vec::with_capacity(covered.entries.len());
    while let Some(mut entry) = covered.entries.pop() {
        let live = scan.after(&entry.line, done.last().map_or(Live::NOTHING, |&(.., before)| before));
        let mut verdict = None;
        if let Line::Plain(first) = entry.line {
            peephole.volatile = entry.is_volatile;
            verdict = peephole.single(first, live);
            if verdict.is_none()
                && let Some(&(Entry { line: Line::Plain(second), is_volatile, .. }, after, _)) = done.last()
            {
                peephole.volatile |= is_volatile;
                verdict = peephole.pair(first, second, after);
                entry.is_volatile |= verdict.and_then(|_| done.pop()).is_some() && is_volatile;
            }
        }
        match verdict {
            Some(Verdict::Dropped) => {}
            Some(Verdict::Both(first, second)) => {
                covered.entries.extend([first, second].map(|it| Entry { line: it.into(), ..entry }))
            }
            Some(Verdict::Replaced(instruction)) => covered.entries.push(Entry { line: instruction.into(), ..entry }),
            None => done.push((entry, live, scan.before(&entry.line, live))),
        }
    }
    covered.entries.extend(done.into_iter().rev().map(|(entry, ..)| entry));
}
