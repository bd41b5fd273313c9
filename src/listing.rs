//! Ties the code to its source: for a debugger under `-g`, and for a reader under `-fverbose-asm`.

use std::path::Path;

use cc68k_asm::Item;
use cc68k_front::{Location, Sources};
use cc68k_middle::Pos;
use cc68k_middle::description::Description;

use crate::settings::Processor;

pub fn with_dwarf(
    items: Vec<Item>,
    file: &Path,
    sources: &Sources,
    description: &Description,
) -> Result<Vec<Item>, String> {
    let folder = std::env::current_dir().unwrap_or_default();
    let (file, folder) = (&file.to_string_lossy(), &folder.to_string_lossy());
    let locate =
        &|at| sources.locate(at).map(|Location { file, line, column }| cc68k_debug::Location { file, line, column });
    cc68k_debug::describe(items, &cc68k_debug::Source { file, folder, description, locate })
}

/// Puts each source line in a comment above its code.
pub fn with_source_text(items: Vec<Item>, sources: &Sources, processor: Processor) -> Vec<Item> {
    let (mut result, mut latest) = (Vec::with_capacity(items.len()), None);
    for item in items {
        if let Item::Position(position) = item
            && let Some(Location { file, line, .. }) = sources.locate(Pos(position))
            && latest.replace((file, line)) != Some((file, line))
            && let Some((before, after)) = sources.split_line(Pos(position))
        {
            let text = format!("{file}:{line}: {}", [before, after].concat().trim());
            result.push(match processor {
                Processor::M68k => Item::Comment(text),
                Processor::Rv32 => Item::Text(format!("# {}", text.replace('\n', " ")), position),
            });
        }
        latest = latest.filter(|_| !matches!(item, Item::Size(_)));
        result.push(item);
    }
    result
}
