//! Follows a script to give each live section its address.
//!
//! A script may use an address before it fixes it, so the commands run again until a pass changes nothing.

mod assign;
mod evaluate;
mod pass;

use crate::input::Home;
use crate::program::{Id, Program, section_bound};
use crate::script::Script;
use std::collections::BTreeMap;
use std::ops::Range;

const MOST_PASSES: u32 = 20;
/// The bytes that a file's sections may hold together, several times the 68000's address space.
pub(crate) const MOST_BYTES: u64 = 128 << 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Placement {
    pub address: u32,
    /// The index of the output section that it moves with, or `None` for an absolute address.
    pub output: Option<usize>,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct OutputSection {
    pub name: String,
    pub address: u32,
    pub load_address: u32,
    pub size: u32,
    pub alignment: u32,
    /// ELF's `sh_flags`.
    pub flags: u32,
    pub has_bytes: bool,
    /// Each with its offset.
    pub pieces: Vec<(u32, Piece)>,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Piece {
    Input(Id),
    /// So many bytes of a number, which is an address if it has an output section.
    Value {
        bytes: u32,
        value: i64,
        output: Option<usize>,
    },
    Padding {
        bytes: u32,
        pattern: Vec<u8>,
    },
}

#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Region {
    pub name: String,
    pub addresses: Range<i64>,
    /// The first address after all that it holds.
    pub free: i64,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Layout {
    /// One for each that the script describes, even if it is empty.
    pub outputs: Vec<OutputSection>,
    pub regions: Vec<Region>,
    /// Those that the script defines.
    symbols: BTreeMap<String, evaluate::Value>,
    /// By object and section.
    placements: Vec<Vec<Option<Placement>>>,
}

impl OutputSection {
    pub fn is_loaded(&self) -> bool {
        self.flags & object::elf::SHF_ALLOC != 0
    }

    pub fn is_writable(&self) -> bool {
        self.flags & object::elf::SHF_WRITE != 0
    }

    pub fn is_code(&self) -> bool {
        self.flags & object::elf::SHF_EXECINSTR != 0
    }
}

impl Layout {
    pub fn new(program: &Program, script: &Script) -> Result<Layout, String> {
        let commands = assign::assign_sections(program, script)?;
        let outputs = commands.iter().filter_map(|command| command.output());
        let mut layout = Layout {
            outputs: outputs.map(|output| OutputSection { name: output.name.clone(), ..Default::default() }).collect(),
            regions: script.regions.iter().map(|it| Region { name: it.name.clone(), ..Region::default() }).collect(),
            symbols: BTreeMap::new(),
            placements: program.objects.iter().map(|object| vec![None; object.sections.len()]).collect(),
        };
        for _ in 0..MOST_PASSES {
            let previous = layout.clone();
            let outcome = pass::run(program, script, &commands, &mut layout);
            if layout == previous {
                return layout.check_regions().and(outcome).and_then(|()| layout.check_sections()).map(|()| layout);
            }
        }
        Err("the addresses in the linker script depend on each other, and do not settle".into())
    }

    fn check_regions(&self) -> Result<(), String> {
        let excess = |region: &Region| region.free.saturating_sub(region.addresses.end);
        self.regions.iter().find(|region| excess(region) > 0).map_or(Ok(()), |region| {
            Err(format!("the program overflows the region `{}` by {} bytes", region.name, excess(region)))
        })
    }

    fn check_sections(&self) -> Result<(), String> {
        let with_bytes = self.outputs.iter().filter(|output| output.has_bytes);
        if with_bytes.clone().map(|output| u64::from(output.size)).sum::<u64>() > MOST_BYTES {
            return Err(format!("the program's sections hold more than {} MB", MOST_BYTES >> 20));
        }
        check_overlap(with_bytes, |output| output.load_address)?;
        // Sections that run at one address but load from different ones are the banks of a cartridge or an overlay.
        check_overlap(self.outputs.iter().filter(|output| output.address == output.load_address), |it| it.address)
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
            Home::Absolute => Placement::default(),
            Home::Section(index) => self.section(Id { index, ..id })?,
        };
        Some(Placement { address: home.address.wrapping_add(symbol.value), ..home })
    }

    /// Where a global symbol is. The script's definition comes first, then the program's, then the linker's own.
    pub fn global(&self, program: &Program, name: &[u8]) -> Option<Placement> {
        let of_script = std::str::from_utf8(name).ok().and_then(|name| self.symbols.get(name));
        match (of_script, program.definition(name)) {
            (Some(value), _) => Some(value.placement()),
            (None, Some(id)) => self.definition(program, id),
            (None, None) => self.bound(name),
        }
    }

    fn bound(&self, name: &[u8]) -> Option<Placement> {
        let (section, is_end) = section_bound(name)?;
        let Some(index) = self.outputs.iter().position(|output| output.name.as_bytes() == section) else {
            // The C library walks the tables of constructors, and a script need not have any.
            return section.starts_with(b".").then(Placement::default);
        };
        let OutputSection { address, size, .. } = self.outputs[index];
        Some(Placement { address: address.wrapping_add(if is_end { size } else { 0 }), output: Some(index) })
    }

    pub fn script_symbols(&self) -> impl Iterator<Item = (&str, Placement)> {
        self.symbols.iter().map(|(name, value)| (name.as_str(), value.placement()))
    }
}

fn check_overlap<'o>(
    outputs: impl Iterator<Item = &'o OutputSection>,
    start: fn(&OutputSection) -> u32,
) -> Result<(), String> {
    let mut outputs: Vec<_> = outputs.filter(|output| output.is_loaded() && output.size > 0).collect();
    outputs.sort_by_key(|output| start(output));
    let clash = outputs.windows(2).find(|pair| start(pair[1]) - start(pair[0]) < pair[0].size);
    clash.map_or(Ok(()), |pair| {
        Err(format!("the sections `{}` and `{}` overlap at {:#x}", pair[0].name, pair[1].name, start(pair[1])))
    })
}
