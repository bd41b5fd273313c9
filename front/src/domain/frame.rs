//! The variables, slots and labels of the function that is being read.

use cc68k_middle::Pos;
use cc68k_middle::tree::Ty;
use cc68k_middle::unit::{Label, Name, Parameter, Slot, SlotInfo, Var};

#[derive(Default)]
pub struct Frame {
    pub(super) vars: Vec<Ty>,
    pub(super) slots: Vec<SlotInfo>,
    pub(super) parameters: Vec<Parameter>,
    pub(super) label_count: usize,
    /// The slots of scalar variables, which have no value until something is stored.
    pub(super) watched: Vec<Slot>,
    entry_stack: Option<Var>,
    operations: u32,
}

impl Frame {
    pub fn clear(&mut self) {
        self.vars.clear();
        self.slots.clear();
        self.parameters.clear();
        self.watched.clear();
        (self.label_count, self.entry_stack, self.operations) = (0, None, 0);
    }

    pub fn finish(&mut self) -> Frame {
        std::mem::take(self)
    }

    pub fn temporary(&mut self, ty: Ty) -> Var {
        self.vars.push(ty);
        Var::new(self.vars.len() - 1)
    }

    pub fn label(&mut self) -> Label {
        self.label_count += 1;
        Label::new(self.label_count - 1)
    }

    pub fn slot(&mut self, name: Option<Name>, size: u32, align: u32, at: Pos) -> Slot {
        self.slots.push(SlotInfo { name, size, align, at });
        Slot::new(self.slots.len() - 1)
    }

    pub fn watch(&mut self, slot: Slot, is_scalar: bool) {
        self.watched.extend(is_scalar.then_some(slot));
    }

    /// An array gets its size from its initialiser, which may already use its address.
    pub fn enlarge(&mut self, slot: Slot, size: u32) {
        if let Some(info) = self.slots.get_mut(slot.index()) {
            info.size = size;
        }
    }

    /// Returns how many there have been.
    pub fn count_operation(&mut self) -> u32 {
        self.operations += 1;
        self.operations
    }

    pub fn size(&self) -> u64 {
        self.slots.iter().map(|info| u64::from(info.size)).sum()
    }

    /// The words of the parameters so far, but for those that are records.
    pub fn words_received(&self, word: Ty) -> u32 {
        let words = |parameter: &Parameter| match *parameter {
            Parameter::Scalar(var) | Parameter::ResultAddress(var) => {
                self.vars[var.index()].bytes().div_ceil(word.bytes())
            }
            Parameter::Aggregate(_) => 0,
        };
        self.parameters.iter().map(words).sum()
    }

    pub fn receive(&mut self, parameter: Parameter) {
        self.parameters.push(parameter);
    }

    /// The variable that holds the stack pointer as it is at the start. It is made when it is first asked for.
    pub fn entry_stack(&mut self, ty: Ty) -> Var {
        let var = self.entry_stack.unwrap_or_else(|| self.temporary(ty));
        *self.entry_stack.insert(var)
    }

    pub fn saved_stack(&self) -> Option<Var> {
        self.entry_stack
    }

    pub fn align_of(&self, slot: Slot) -> u32 {
        self.slots.get(slot.index()).map_or(1, |info| info.align)
    }
}
