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
}

pub(crate) struct Nest {
    /// Each loop comes before the one around it.
    pub loops: Vec<Loop>,
    innermost: IndexVec<Label, Option<usize>>,
}

impl Nest {
    pub fn of(shape: &Shape) -> Nest {
        let mut nest = Nest { loops: Vec::new(), innermost: index_vec![None; shape.predecessors.len()] };
        for (header, sources) in shape.predecessors.iter_enumerated().rev() {
            let latches: Labels = sources.iter().copied().filter(|&from| shape.dominates(header, from)).collect();
            if !latches.is_empty() {
                nest.add(shape, header, latches);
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
    fn add(&mut self, shape: &Shape, header: Label, latches: Labels) {
        let (index, mut pending) = (self.loops.len(), latches.to_vec());
        self.loops.push(Loop { header, latches, blocks: Vec::new(), is_innermost: true, parent: None });
        self.innermost[header] = Some(index);
        while let Some(label) = pending.pop() {
            match self.indices_around(label).last() {
                None => {
                    self.innermost[label] = Some(index);
                    pending.extend(&shape.predecessors[label]);
                }
                Some(inner) if inner != index => {
                    (self.loops[inner].parent, self.loops[index].is_innermost) = (Some(index), false);
                    pending.extend(&shape.predecessors[self.loops[inner].header]);
                }
                Some(_) => {}
            }
        }
    }

    fn indices_around(&self, label: Label) -> impl Iterator<Item = usize> {
        std::iter::successors(self.innermost[label], |&index| self.loops[index].parent)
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
