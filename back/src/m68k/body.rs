//! A function's finished code, which outlasts the arena that it was made in.

use super::code::{Entry, Line};
use crate::explanation::{Explanation, ListedLine, Visit};
use cc68k_asm::{Instruction, Item, Symbol};
use cc68k_middle::unit::Name;

/// Its local labels count from 0.
pub(crate) struct Body {
    lines: Vec<Entry<'static>>,
    texts: Vec<String>,
    labels: u32,
    slots: Vec<Item>,
    visits: Vec<Visit>,
}

fn item(line: Line, texts: &mut impl Iterator<Item = String>, position: u32) -> Option<Item> {
    match line {
        Line::Plain(instruction) | Line::Transfer(instruction, ..) => Some(Item::Instruction(instruction)),
        Line::Text(..) => texts.next().map(|text| Item::Text(text, position)),
        Line::Label(label) => Some(Item::Label(label)),
        Line::Distance(size, target, table) => Some(Item::Difference(size, target, table)),
        Line::Delay(_) | Line::Halt => None,
    }
}

impl Body {
    pub fn new(entries: Vec<Entry>, labels: u32, slots: Vec<Item>, visits: Vec<Visit>) -> Body {
        let mut texts = Vec::new();
        let lasting = |Entry { line, at, rule, visit, is_volatile, wants_speed }| {
            let line = match line {
                Line::Text(text, reads, writes) => {
                    texts.push(text.to_owned());
                    Line::Text("", reads, writes)
                }
                Line::Plain(instruction) | Line::Transfer(instruction, ..) => Line::Plain(instruction),
                Line::Label(label) => Line::Label(label),
                Line::Distance(size, target, table) => Line::Distance(size, target, table),
                Line::Delay(_) | Line::Halt => Line::Halt,
            };
            Entry { line, at, rule, visit, is_volatile, wants_speed }
        };
        Body { lines: entries.into_iter().map(lasting).collect(), texts, labels, slots, visits }
    }

    pub fn length(&self) -> usize {
        self.lines.len()
    }

    pub fn explain(self, function: Name) -> Explanation {
        let mut texts = self.texts.into_iter();
        let listed = self.lines.into_iter().filter_map(|Entry { line, visit, .. }| {
            Some(ListedLine {
                text: item(line, &mut texts, 0)?.to_string(),
                cycles: line.instruction().map(Instruction::cycles),
                visit,
            })
        });
        Explanation { function, lines: listed.collect(), visits: self.visits }
    }

    /// Numbers the labels from `first_label`, and returns how many there are.
    pub fn append_to(self, items: &mut Vec<Item>, first_label: u32, verbose: bool) -> u32 {
        let renumbered =
            |label| if let Symbol::Local(number) = label { Symbol::Local(first_label + number) } else { label };
        items.extend(self.slots);
        let (mut texts, mut position) = (self.texts.into_iter(), None);
        for Entry { mut line, at, rule, .. } in self.lines {
            if !matches!(line, Line::Label(_)) && position.replace(at) != Some(at) {
                items.push(Item::Position(at.0));
            }
            line.for_each_label(|label| *label = renumbered(*label));
            if let Line::Label(label) = &mut line {
                *label = renumbered(*label);
            }
            items.extend(item(line, &mut texts, at.0));
            items.extend(
                line.instruction()
                    .filter(|_| verbose)
                    .map(|it| Item::Comment(format!("{} cycles, {rule}", it.cycles()))),
            );
        }
        self.labels
    }
}
