//! The 68000's registers, as gdb names and orders them.

use gdbstub::arch::{self, Arch};

pub enum M68000 {}

impl Arch for M68000 {
    type Usize = u32;
    type Registers = Registers;
    type BreakpointKind = usize;
    type RegId = ();

    /// Without a description, gdb expects a floating-point unit.
    fn target_description_xml() -> Option<&'static str> {
        Some(include_str!("registers.xml"))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Registers {
    pub general: [u32; 16],
    pub status: u32,
    pub pc: u32,
}

impl arch::Registers for Registers {
    type ProgramCounter = u32;

    fn pc(&self) -> u32 {
        self.pc
    }

    fn gdb_serialize(&self, write_byte: impl FnMut(Option<u8>)) {
        self.general
            .into_iter()
            .chain([self.status, self.pc])
            .flat_map(u32::to_be_bytes)
            .map(Some)
            .for_each(write_byte);
    }

    fn gdb_deserialize(&mut self, bytes: &[u8]) -> Result<(), ()> {
        let values: Vec<_> = bytes.as_chunks().0.iter().copied().map(u32::from_be_bytes).collect();
        let [general @ .., status, pc] = <[u32; 18]>::try_from(values).map_err(drop)?;
        *self = Registers { general, status, pc };
        Ok(())
    }
}
