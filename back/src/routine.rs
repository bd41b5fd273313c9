//! A function as blocks of steps, with its variables and slots.

use crate::step::Step;
use cc68k_asm::Reg;
use cc68k_middle::Pos;
use cc68k_middle::flow::Graph;
use cc68k_middle::tree::{Exp, Ty};
use cc68k_middle::unit::{Function, Label, Slot, Var};
use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

#[derive(Clone)]
pub(crate) struct Routine<'a> {
    /// The blocks as they are laid out.
    pub order: Vec<Label>,
    pub blocks: IndexVec<Label, Run<'a>>,
    pub variables: Variables<'a>,
}

/// A block. Its last step ends it.
#[derive(Clone)]
pub(crate) struct Run<'a> {
    pub steps: Vec<Placed<'a>>,
    /// What a cycle here counts for, where the function's entry counts 1.
    pub weight: f32,
    pub wants_speed: bool,
    /// It runs before the frame is opened.
    pub is_early: bool,
    pub loop_header: Option<Label>,
}

#[derive(Clone)]
pub(crate) struct Placed<'a> {
    pub step: Step<'a>,
    pub at: Pos,
    /// The bytes of arguments that lie below the frame when it begins.
    pub stacked: u32,
    /// Variables that hold constants which it can use, if they get registers.
    pub residents: SmallVec<[Var; 2]>,
}

impl<'a> Placed<'a> {
    pub fn new(step: Step<'a>, at: Pos, stacked: u32) -> Self {
        Placed { step, at, stacked, residents: SmallVec::new() }
    }
}

/// The LOCATION attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Location {
    Register(Reg),
    Frame(Slot),
    /// It is never read, or it is a constant that stays in the instructions.
    Nowhere,
}

#[derive(Clone, Copy)]
pub(crate) struct Variable<'a> {
    pub ty: Ty,
    pub origin: Origin<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    Program,
    Fixed(Reg),
    Argument(Slot),
    Constant(Exp<'a>),
}

#[derive(Clone, Copy)]
pub(crate) struct Storage {
    pub size: u32,
    pub align: u32,
    /// For an argument, how far above the first one it lies.
    pub argument_offset: Option<u32>,
}

#[derive(Clone)]
pub(crate) struct Variables<'a> {
    pub all: IndexVec<Var, Variable<'a>>,
    pub slots: IndexVec<Slot, Storage>,
}

impl<'a> Variables<'a> {
    pub fn of(function: &Function<Graph>) -> Self {
        Variables {
            all: function.vars.iter().map(|&ty| Variable { ty, origin: Origin::Program }).collect(),
            slots: function
                .slots
                .iter()
                .map(|it| Storage { size: it.size, align: it.align, argument_offset: None })
                .collect(),
        }
    }

    pub fn ty(&self, var: Var) -> Ty {
        self.all[var].ty
    }

    pub fn size_of(&self, slot: Slot) -> u32 {
        self.slots[slot].size
    }

    pub fn fixed(&mut self, ty: Ty, register: Reg) -> Var {
        self.all.push(Variable { ty, origin: Origin::Fixed(register) })
    }

    pub fn place_argument(&mut self, slot: Slot, offset: u32) {
        self.slots[slot].argument_offset = Some(offset);
    }

    /// The slot that a scalar parameter arrives in.
    pub fn argument(&mut self, var: Var, offset: u32) -> Slot {
        let slot = self.slots.push(Storage { size: self.ty(var).bytes(), align: 1, argument_offset: Some(offset) });
        self.all[var].origin = Origin::Argument(slot);
        slot
    }
}

/// The stream that the calling convention writes to.
pub(crate) struct Steps<'a> {
    pub at: Pos,
    steps: Vec<Placed<'a>>,
    stacked: u32,
    function_number: usize,
    written: usize,
}

impl<'a> Steps<'a> {
    pub fn new(function_number: usize, at: Pos) -> Self {
        Steps { at, steps: Vec::new(), stacked: 0, function_number, written: 0 }
    }

    pub fn push(&mut self, step: Step<'a>, _rule: &str) {
        self.steps.push(Placed::new(step, self.at, self.stacked));
        self.written += 1;
        match step {
            Step::Push(value) => self.stacked += value.ty.bytes().next_multiple_of(2),
            Step::Pop(bytes) => self.stacked = self.stacked.wrapping_sub(bytes as u32),
            _ => {}
        }
    }

    pub fn stacked(&self) -> u32 {
        self.stacked
    }

    /// Differs from that of every other step in the unit.
    pub fn unique_number(&self) -> u64 {
        (self.function_number as u64 + 1) * 10_000_000 + self.written as u64
    }

    pub fn end_block(&mut self) -> Vec<Placed<'a>> {
        self.stacked = 0;
        std::mem::take(&mut self.steps)
    }
}

impl<'a> Routine<'a> {
    pub fn steps(&self) -> impl Iterator<Item = &Step<'a>> {
        self.blocks.iter().flat_map(|block| &block.steps).map(|placed| &placed.step)
    }

    pub fn predecessors(&self) -> IndexVec<Label, SmallVec<[Label; 2]>> {
        let mut predecessors: IndexVec<Label, SmallVec<_>> = index_vec![SmallVec::new(); self.blocks.len()];
        for (label, block) in self.blocks.iter_enumerated() {
            block.targets(|target| {
                if predecessors[target].last() != Some(&label) {
                    predecessors[target].push(label);
                }
            });
        }
        predecessors
    }
}

impl Run<'_> {
    pub fn targets(&self, visit: impl FnMut(Label)) {
        if let Some(exit) = self.steps.last() {
            exit.step.targets(visit);
        }
    }
}
