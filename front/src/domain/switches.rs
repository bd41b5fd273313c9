//! The labels that the open `switch` statements have so far.

use std::collections::BTreeMap;

use cc68k_middle::unit::Label;

#[derive(Default)]
pub struct Switches(Vec<Cases>);

#[derive(Default)]
pub struct Cases {
    /// From the lowest value of each range to its highest.
    ranges: BTreeMap<i128, (i128, Label)>,
    pub default: Option<Label>,
}

impl Switches {
    pub fn open(&mut self) -> usize {
        self.0.push(Cases::default());
        self.0.len() - 1
    }

    /// Inner ones may have been left open by a syntax error.
    pub fn close(&mut self, index: usize) -> Cases {
        self.0.drain(index..).next().unwrap_or_default()
    }

    pub fn overlaps(&self, index: usize, low: i128, high: i128) -> bool {
        low <= high && self.0[index].ranges.range(..=high).next_back().is_some_and(|(_, &(end, _))| end >= low)
    }

    pub fn add_case(&mut self, index: usize, low: i128, high: i128, label: Label) {
        if low <= high {
            self.0[index].ranges.insert(low, (high, label));
        }
    }

    pub fn has_default(&self, index: usize) -> bool {
        self.0[index].default.is_some()
    }

    pub fn add_default(&mut self, index: usize, label: Label) {
        self.0[index].default = Some(label);
    }
}

impl Cases {
    pub fn cases(&self) -> impl Iterator<Item = (i64, i64, Label)> {
        self.ranges.iter().map(|(&low, &(high, label))| (low as i64, high as i64, label))
    }
}
