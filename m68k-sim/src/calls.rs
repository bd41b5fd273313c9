//! The calls that have not returned. Following them as they happen needs no frame pointer and no unwind table.

pub const RTS: u16 = 0x4E75;

/// `jsr` or `bsr`.
pub fn is_call(opcode: u16) -> bool {
    opcode & 0xFFC0 == 0x4E80 || opcode & 0xFF00 == 0x6100
}

struct Call {
    site: u32,
    return_address_slot: u32,
}

#[derive(Default)]
pub struct CallStack(Vec<Call>);

impl CallStack {
    pub fn enter(&mut self, site: u32, return_address_slot: u32) {
        self.unwind(return_address_slot);
        self.0.push(Call { site, return_address_slot });
    }

    /// Ends the call whose return address is at `slot`, and any deeper ones that a `longjmp` left behind.
    pub fn unwind(&mut self, slot: u32) {
        while self.0.pop_if(|call| call.return_address_slot <= slot).is_some() {}
    }

    pub fn depth(&self) -> usize {
        self.0.len()
    }

    /// The addresses of the calling instructions, innermost first.
    pub fn sites(&self, stack_pointer: u32) -> impl Iterator<Item = u32> {
        self.0.iter().rev().filter(move |call| call.return_address_slot >= stack_pointer).map(|call| call.site)
    }
}
