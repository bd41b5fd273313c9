//! The text of a map file.

use crate::image::placed_symbols;
use crate::layout::{Layout, Piece, Region};
use crate::lossy;
use crate::program::Program;
use std::fmt::{Display, Formatter, Result};

pub(crate) struct Regions<'a>(pub &'a [Region]);

impl Display for Regions<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        writeln!(f, "{:16} {:>10} {:>10} {:>10}", "Region", "Origin", "Length", "Used")?;
        for Region { name, addresses, free } in self.0 {
            let [length, used] = [addresses.end, *free].map(|end| end.saturating_sub(addresses.start));
            let percentage = 100.0 * used as f64 / length.max(1) as f64;
            writeln!(f, "{name:16} {:#010x} {length:10} {used:10} {percentage:5.1}%", addresses.start)?;
        }
        Ok(())
    }
}

pub(crate) struct Sections<'a> {
    pub program: &'a Program<'a>,
    pub layout: &'a Layout,
}

impl Display for Sections<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let Sections { program, layout } = *self;
        writeln!(f, "{:>10} {:>10} Section", "Address", "Size")?;
        for output in layout.outputs.iter().filter(|output| output.is_loaded() && output.size > 0) {
            write!(f, "{:#010x} {:10} {}", output.address, output.size, output.name)?;
            if output.has_bytes && output.load_address != output.address {
                write!(f, ", loaded from {:#010x}", output.load_address)?;
            }
            writeln!(f)?;
            for (offset, piece) in &output.pieces {
                let &Piece::Input(id) = piece else { continue };
                let (section, file) = (program.section(id), &program.objects[id.object].name);
                if section.size > 0 {
                    writeln!(
                        f,
                        "{:#010x} {:10}   {} in {file}",
                        output.address + offset,
                        section.size,
                        lossy(section.name)
                    )?;
                }
            }
        }
        writeln!(f, "\n{:>10} {:>10} Symbol", "Address", "Size")?;
        let mut symbols = placed_symbols(program, layout);
        symbols.sort_by_key(|symbol| symbol.placement.address);
        symbols
            .iter()
            .try_for_each(|it| writeln!(f, "{:#010x} {:10} {}", it.placement.address, it.size, lossy(it.name)))
    }
}
