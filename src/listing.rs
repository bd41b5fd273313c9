//! Ties the code to its source lines: for a debugger under `-g`, and for a reader under `-fverbose-asm`.

use std::collections::HashMap;

use cc68k_asm::Item;
use cc68k_front::{Location, Sources};
use cc68k_middle::Pos;

use crate::settings::Settings;

pub fn with_lines(items: Vec<Item>, sources: &Sources, settings: &Settings) -> Vec<Item> {
    if !settings.records_lines && !settings.explains_code {
        return items;
    }
    let (mut result, mut file_numbers, mut latest) = (Vec::with_capacity(items.len()), HashMap::new(), None);
    for item in items {
        let Item::Position(position) = item else {
            latest = latest.filter(|_| !matches!(item, Item::Section(..) | Item::NumberedSection(..) | Item::Size(_)));
            result.push(item);
            continue;
        };
        let Some(Location { file, line, .. }) = sources.locate(Pos(position)) else { continue };
        if latest.replace((file, line)) == Some((file, line)) {
            continue;
        }
        if let Some((before, after)) = sources.split_line(Pos(position)).filter(|_| settings.explains_code) {
            result.push(Item::Comment(format!("{file}:{line}: {}", [before, after].concat().trim())));
        }
        if settings.records_lines {
            let next = file_numbers.len() as u32 + 1;
            let number = *file_numbers.entry(file).or_insert(next);
            result.extend((number == next).then_some(Item::File(number, file)));
            result.push(Item::Line { file: number, line });
        }
    }
    result
}
