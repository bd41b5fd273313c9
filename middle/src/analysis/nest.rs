//! The natural loops of a flow graph, and how they nest.

use super::shape::Shape;
use crate::edit::Labels;
use crate::flow::Graph;
use crate::tree::Stmt;
use crate::unit::Label;
use index_vec::{IndexVec, index_vec};

pub(crate) struct Loop {
    pub header: Label,
    /// The blocks that go back to the header.
    pub latches: Labels,
    /// In order, with those of the loops inside.
    pub blocks: Vec<Label>,
    pub is_innermost: bool,
    parent: Option<usize>,
    /// The blocks that lead into it past the header, until the loop around it has been found.
    side_entries: Vec<Label>,
}

pub(crate) struct Nest {
    /// Each loop comes before the one around it.
    pub loops: Vec<Loop>,
    innermost: IndexVec<Label, Option<usize>>,
}

impl Nest {
    pub fn of(shape: &Shape) -> Nest {
        Nest::closed_by(&shape.predecessors, |from, header| shape.dominates(header, from))
    }

    /// The loops and the cycles that have several ways in, if the sorted graph has any of those. Such a cycle's header
    /// is only its first block, so this serves for estimates alone.
    pub fn with_tangles(&self, graph: &Graph) -> Option<Nest> {
        let edges = || {
            graph
                .blocks
                .iter_enumerated()
                .flat_map(|(from, block)| block.successors().into_iter().map(move |to| (from, to)))
        };
        edges().find(|&(from, to)| to <= from && self.headed_by(to).is_none_or(|each| !each.contains(from)))?;
        let mut predecessors = index_vec![Labels::new(); graph.blocks.len()];
        edges().for_each(|(from, to)| predecessors[to].push(from));
        Some(Nest::closed_by(&predecessors, |from, header| from >= header))
    }

    fn closed_by(predecessors: &IndexVec<Label, Labels>, is_latch: impl Fn(Label, Label) -> bool) -> Nest {
        let mut nest = Nest { loops: Vec::new(), innermost: index_vec![None; predecessors.len()] };
        for (header, sources) in predecessors.iter_enumerated().rev() {
            let latches: Labels = sources.iter().copied().filter(|&from| is_latch(from, header)).collect();
            if !latches.is_empty() {
                nest.add(predecessors, header, latches);
            }
        }
        for label in nest.innermost.indices() {
            let mut next = nest.innermost[label];
            while let Some(index) = next {
                nest.loops[index].blocks.push(label);
                next = nest.loops[index].parent;
            }
        }
        nest
    }

    /// Walks back from the latches, and steps over the inner loops, which are known already.
    fn add(&mut self, predecessors: &IndexVec<Label, Labels>, header: Label, latches: Labels) {
        let (index, mut pending) = (self.loops.len(), latches.to_vec());
        self.loops.push(Loop {
            header,
            latches,
            blocks: Vec::new(),
            is_innermost: true,
            parent: None,
            side_entries: Vec::new(),
        });
        self.innermost[header] = Some(index);
        while let Some(label) = pending.pop() {
            match self.indices_around(label).last() {
                _ if label < header => self.loops[index].side_entries.push(label),
                None => {
                    self.innermost[label] = Some(index);
                    pending.extend(&predecessors[label]);
                }
                Some(inner) if inner != index => {
                    (self.loops[inner].parent, self.loops[index].is_innermost) = (Some(index), false);
                    pending.extend(&predecessors[self.loops[inner].header]);
                    pending.append(&mut self.loops[inner].side_entries);
                }
                Some(_) => {}
            }
        }
    }

    fn indices_around(&self, label: Label) -> impl Iterator<Item = usize> {
        std::iter::successors(self.innermost[label], |&index| self.loops[index].parent)
    }

    /// The header of the outermost loop that the edge enters, or else the edge's target.
    pub fn entered(&self, from: Label, to: Label) -> Label {
        let headers = self.indices_around(to).map(|index| self.loops[index].header);
        headers.take_while(|&header| header > from).last().unwrap_or(to)
    }

    pub fn depth(&self) -> usize {
        self.loops.iter().map(|each| self.indices_around(each.header).count()).max().unwrap_or(0)
    }

    /// The innermost loop that the block lies in.
    pub fn around(&self, label: Label) -> Option<&Loop> {
        Some(&self.loops[(*self.innermost.get(label)?)?])
    }

    pub fn header_around(&self, label: Label) -> Option<Label> {
        self.around(label).map(|around| around.header)
    }

    pub fn headed_by(&self, label: Label) -> Option<&Loop> {
        self.around(label).filter(|around| around.header == label)
    }
}

impl Loop {
    pub fn contains(&self, label: Label) -> bool {
        self.blocks.binary_search(&label).is_ok()
    }

    pub fn statements<'g, 'a>(&'g self, graph: &'g Graph<'a>) -> impl Iterator<Item = &'g Stmt<'a>> {
        self.blocks.iter().flat_map(|&label| graph.blocks[label].all())
    }

    /// The edges that leave the loop.
    pub fn exits(&self, graph: &Graph) -> Vec<(Label, Label)> {
        let edges = |&from: &Label| graph.blocks[from].successors().into_iter().map(move |to| (from, to));
        self.blocks.iter().flat_map(edges).filter(|&(_, to)| !self.contains(to)).collect()
    }
}
