//! Turns what gimli writes into items, with a symbol wherever the linker must fill in an address.

use cc68k_asm::{DwarfSection, Item, SectionKind, Size, Symbol, Value};
use gimli::SectionId;
use gimli::write::{Address, RelocationTarget, Sections};

/// The symbols that gimli knows by number.
#[derive(Default)]
pub struct Addresses(Vec<Symbol>);

impl Addresses {
    pub fn of(&mut self, symbol: Symbol) -> Address {
        self.0.push(symbol);
        Address::Symbol { symbol: self.0.len() - 1, addend: 0 }
    }
}

/// The label at the start of this unit's part of a section.
pub fn start_of(id: SectionId) -> Symbol {
    Symbol::Named(format!(".L{}", &id.name()[1..]).into())
}

pub fn opening(id: SectionId) -> [Item; 2] {
    [Item::Section(id.name().into(), SectionKind::Note), Item::Label(start_of(id))]
}

pub fn items(sections: &mut Sections<DwarfSection>, addresses: &Addresses) -> Vec<Item> {
    let mut items = Vec::new();
    let Ok(()) = sections.for_each_mut(|id, DwarfSection { bytes, relocations }| {
        let bytes = bytes.slice();
        if !bytes.is_empty() {
            items.extend(opening(id));
            relocations.sort_by_key(|relocation| relocation.offset);
            let mut done = 0;
            for relocation in relocations {
                let symbol = match relocation.target {
                    RelocationTarget::Symbol(number) => addresses.0[number],
                    RelocationTarget::Section(id) => start_of(id),
                };
                items.push(Item::Bytes(bytes[done..relocation.offset].to_vec()));
                items.push(Item::Data(Size::Long, Value { symbol: Some(symbol), offset: relocation.addend as i32 }));
                done = relocation.offset + 4;
            }
            items.push(Item::Bytes(bytes[done..].to_vec()));
        }
        Ok::<(), std::convert::Infallible>(())
    });
    items.retain(|item| !matches!(item, Item::Bytes(bytes) if bytes.is_empty()));
    items
}
