//! Names the sections as GCC would, since linker scripts go by the names.
//!
//! The back end gives each function and object a section such as `.text.main`, so that the linker can drop it. Without
//! `-ffunction-sections` it stays a section of its own, but is called `.text`.

use std::collections::{HashMap, HashSet};

use cc68k_asm::{Item, SectionKind};
use cc68k_middle::unit::Unit;

use crate::settings::Settings;

const PLAIN_NAMES: [&str; 4] = [".text", ".rodata", ".data", ".bss"];

pub fn with_plain_names<Body>(mut items: Vec<Item>, unit: &Unit<Body>, settings: &Settings) -> Vec<Item> {
    let symbols = unit.functions.iter().map(|it| &it.symbol).chain(unit.objects.iter().map(|it| &it.symbol));
    let chosen_by_user: HashSet<_> = symbols.filter_map(|symbol| symbol.section).collect();
    // Inline assembly may leave the section and come back with `.text`, so it must be in the one that this names.
    let (mut with_assembly, mut current) = (HashSet::new(), None);
    for item in &items {
        match item {
            Item::Section(name, _) => current = Some(*name),
            Item::Text(text, _) if text.contains(".text") => with_assembly.extend(current),
            _ => {}
        }
    }

    let mut numbers = HashMap::new();
    for item in &mut items {
        let Item::Section(name, kind) = *item else { continue };
        let stays =
            if kind == SectionKind::Code { settings.names_function_sections } else { settings.names_data_sections };
        let is_its = |plain: &&str| name.strip_prefix(plain).is_some_and(|rest| rest.starts_with('.'));
        if let Some(plain) = PLAIN_NAMES.into_iter().find(is_its).filter(|_| !stays && !chosen_by_user.contains(&name))
        {
            let next = numbers.len() as u32;
            *item = match with_assembly.contains(&name) {
                true => Item::Section(plain.into(), kind),
                false => Item::NumberedSection(plain.into(), kind, *numbers.entry(name).or_insert(next)),
            };
        }
    }
    items
}
