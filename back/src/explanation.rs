//! A record of how the code generator covered a function: each visit of a step or a tree, with its attributes.

use cc68k_middle::Pos;
use cc68k_middle::unit::Name;

pub struct Explanation {
    pub function: Name,
    /// Each comes before those of its subtrees.
    pub visits: Vec<Visit>,
    pub lines: Vec<ListedLine>,
}

#[derive(Clone, Default)]
pub struct Visit {
    /// Differs from the other numbers of the function. They may have gaps.
    pub number: u32,
    pub depth: usize,
    pub at: Pos,
    /// Attributes by name, as the visit begins and as it ends. The first is the step or the tree itself.
    pub inherited: Vec<(&'static str, String)>,
    pub synthesized: Vec<(&'static str, String)>,
    /// The place and the text of each rule that fired, other than for a subtree.
    pub rules: Vec<(&'static str, &'static str)>,
}

/// A line of the finished assembly.
pub struct ListedLine {
    pub text: String,
    pub cycles: Option<u32>,
    /// The number of the visit that made it.
    pub visit: Option<u32>,
}

/// How an attribute's value reads.
pub(crate) trait Shown {
    fn shown(&self) -> String;
}

pub(crate) type Attributes<'v> = &'v [(&'static str, &'v dyn Shown)];

/// Writes the record, as the stream of a grammar with watched symbols.
#[derive(Default)]
pub(crate) struct Recorder {
    pub visits: Vec<Visit>,
    open: Vec<usize>,
    begun: u32,
}

fn texts(attributes: Attributes) -> Vec<(&'static str, String)> {
    attributes.iter().map(|&(name, value)| (name, value.shown())).collect()
}

impl Recorder {
    pub fn enter(&mut self, attributes: Attributes, at: Pos) {
        let visit =
            Visit { number: self.begun, depth: self.open.len(), at, inherited: texts(attributes), ..Visit::default() };
        self.begun += 1;
        self.open.push(self.visits.len());
        self.visits.push(visit);
    }

    pub fn fired(&mut self, place: &'static str, text: &'static str) {
        self.open.last().into_iter().for_each(|&current| self.visits[current].rules.push((place, text)));
    }

    pub fn leave(&mut self, attributes: Attributes) {
        self.open.pop().into_iter().for_each(|current| self.visits[current].synthesized = texts(attributes));
    }

    pub fn current(&self) -> Option<u32> {
        self.open.last().map(|&current| self.visits[current].number)
    }
}
