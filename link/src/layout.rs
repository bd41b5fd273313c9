//! Follows a script to give each live section its address.

use crate::input::Home;
use crate::program::{Id, Program};
use crate::script::{Command, Script, priority, section_bound};
use object::elf;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// The largest page that Linux uses on this family.
pub(crate) const PAGE_BYTES: u32 = 0x2000;
/// The file's header and two program headers, which are loaded with the code.
const HEADER_BYTES: u64 = 52 + 2 * 32;
/// Whatever follows an output section may be accessed by words.
const LEAST_ALIGNMENT: u32 = 2;

pub(crate) struct OutputSection<'a> {
    pub name: &'a [u8],
    pub address: u32,
    pub size: u32,
    pub alignment: u32,
    pub flags: u32,
    pub has_bytes: bool,
    pub file_offset: u32,
    pub inputs: Vec<Id>,
}

pub(crate) struct Segment {
    pub addresses: Range<u32>,
    pub file_offset: u32,
    pub file_size: u32,
    pub is_writable: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Placement {
    pub address: u32,
    /// The index of the output section, or `None` for an absolute symbol.
    pub output: Option<usize>,
}

pub(crate) struct Layout<'a> {
    pub outputs: Vec<OutputSection<'a>>,
    pub segments: Vec<Segment>,
    /// By object and section.
    placements: Vec<Vec<Option<Placement>>>,
    provided: FxHashMap<&'a [u8], u32>,
    /// The next free address. It is wide, so that the size of an overflow can be reported.
    end: u64,
}

impl<'a> Layout<'a> {
    pub fn new(program: &Program<'a>, script: &Script) -> Result<Layout<'a>, String> {
        let mut inputs = vec![Vec::new(); script.commands.len()];
        for (id, section) in program.sections().filter(|(_, section)| section.is_live) {
            let command = script.command_for(section).filter(|_| section.flags & elf::SHF_TLS == 0);
            let homeless = || format!("there is no place for {}", program.objects[id.object].describe(id.index, 0));
            inputs[command.ok_or_else(homeless)?].push(id);
        }

        let start = script.memory.start;
        let mut layout = Layout {
            outputs: Vec::new(),
            segments: vec![Segment { addresses: start..start, file_offset: 0, file_size: 0, is_writable: false }],
            placements: program.objects.iter().map(|object| vec![None; object.sections.len()]).collect(),
            provided: FxHashMap::default(),
            end: start.into(),
        };
        layout.advance(HEADER_BYTES, true);
        for (command, mut inputs) in script.commands.iter().zip(inputs) {
            match command {
                Command::Output(output) => {
                    if output.is_call_table {
                        inputs.sort_by_key(|&id| priority(program.section(id)));
                    }
                    layout.place(program, output.name.as_bytes(), &inputs);
                }
                Command::Orphans(_) => {
                    let name = |&id: &Id| program.section(id).name;
                    inputs.sort_by_key(name);
                    for group in inputs.chunk_by(|left, right| name(left) == name(right)) {
                        layout.place(program, name(&group[0]), group);
                    }
                }
                Command::Provide(names) => {
                    layout.provided.extend(names.iter().map(|name| (name.as_bytes(), layout.end as u32)));
                }
                Command::WritableSegment => layout.start_writable_segment(),
            }
            if let Some(excess @ 1..) = layout.end.checked_sub(script.memory.end.into()) {
                return Err(format!("the program overflows the machine's memory by at least {excess} bytes"));
            }
        }
        Ok(layout)
    }

    fn segment(&mut self) -> &mut Segment {
        self.segments.last_mut().expect("a layout starts with a segment")
    }

    fn advance(&mut self, bytes: u64, in_file: bool) {
        self.end += bytes;
        let end = self.end as u32;
        let segment = self.segment();
        segment.addresses.end = end;
        if in_file {
            segment.file_size = end.wrapping_sub(segment.addresses.start);
        }
    }

    fn align(&mut self, alignment: u32) {
        self.end = self.end.next_multiple_of(alignment.into());
    }

    /// The file gets no padding: the segment starts at the same place within its page as within the file's.
    fn start_writable_segment(&mut self) {
        let file_offset = (self.segment().file_offset + self.segment().file_size).next_multiple_of(4);
        self.align(PAGE_BYTES);
        self.end += u64::from(file_offset % PAGE_BYTES);
        let start = self.end as u32;
        self.segments.push(Segment { addresses: start..start, file_offset, file_size: 0, is_writable: true });
    }

    fn place(&mut self, program: &Program, name: &'a [u8], inputs: &[Id]) {
        let sections = || inputs.iter().map(|&id| program.section(id));
        let Some(alignment) = sections().map(|section| section.alignment.max(LEAST_ALIGNMENT)).max() else { return };
        let has_bytes = sections().any(|section| section.bytes.is_some());
        let flags = sections().fold(0, |flags, section| flags | section.flags);
        self.align(alignment);
        let address = self.end as u32;
        for (id, section) in inputs.iter().zip(sections()) {
            self.align(section.alignment);
            self.placements[id.object][id.index] =
                Some(Placement { address: self.end as u32, output: Some(self.outputs.len()) });
            self.end += u64::from(section.size);
        }
        let size = (self.end as u32).wrapping_sub(address);
        self.advance(self.end % u64::from(LEAST_ALIGNMENT), has_bytes);
        let file_offset = self.segment().file_offset.wrapping_add(address.wrapping_sub(self.segment().addresses.start));
        self.outputs.push(OutputSection {
            name,
            address,
            size,
            alignment,
            flags: flags & (elf::SHF_ALLOC | elf::SHF_WRITE | elf::SHF_EXECINSTR),
            has_bytes,
            file_offset,
            inputs: inputs.to_vec(),
        });
    }

    /// `None` if the section was left out.
    pub fn section(&self, id: Id) -> Option<Placement> {
        self.placements[id.object][id.index]
    }

    /// Where this object's own definition of the symbol went.
    pub fn definition(&self, program: &Program, id: Id) -> Option<Placement> {
        let symbol = program.symbol(id);
        let home = match symbol.home {
            Home::Undefined => return None,
            Home::Absolute => Placement { address: 0, output: None },
            Home::Section(index) => self.section(Id { index, ..id })?,
        };
        Some(Placement { address: home.address.wrapping_add(symbol.value), ..home })
    }

    /// The address of a symbol that the linker defines.
    pub fn provided(&self, name: &[u8]) -> Option<u32> {
        self.provided.get(name).copied().or_else(|| {
            let (section, is_stop) = section_bound(name)?;
            let output = self.outputs.iter().find(|output| output.name == section)?;
            Some(output.address + if is_stop { output.size } else { 0 })
        })
    }
}
