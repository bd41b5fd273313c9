//! Gathers a unit's sections and symbols, from typed items and from parsed text alike.

use crate::error::Origin;
use crate::expression::{Expression, Operator};
use crate::field::Field;
use crate::instruction::{Instruction, Op};
use crate::item::SectionKind;
use crate::lines::Line;
use crate::mode::Extension;
use crate::operand::Operand;
use crate::section::{Alignment, Branch, Fixup, Gap, GapKind, Place, Section};
use crate::symbols::{Binding, Definition, SymbolId, Symbols};
use rustc_hash::FxHashMap;
use ustr::Ustr;

/// The most bytes that a unit may hold: sixteen times what the 68000 can address.
pub(crate) const MOST_BYTES: u64 = 1 << 28;
/// The most zeros that one section may reserve.
const MOST_RESERVED: u64 = 1 << 31;
const MOST_ALIGNMENT: u32 = 1 << 24;

#[derive(Default)]
pub(crate) struct Unit {
    pub sections: Vec<Section>,
    pub symbols: Symbols,
    pub current: usize,
    /// The section before the last change, for `.previous`.
    pub previous: usize,
    /// The line being assembled.
    pub origin: Origin,
    pub is_68020: bool,
    /// Source files by their numbers.
    pub files: FxHashMap<u32, Ustr>,
    pub lines: Vec<Line>,
    section_by_name: FxHashMap<(Ustr, Option<u32>), usize>,
    total_bytes: u64,
}

impl Unit {
    pub fn new() -> Unit {
        let mut unit = Unit::default();
        unit.enter(".text".into(), SectionKind::Code);
        unit
    }

    pub fn enter(&mut self, name: Ustr, kind: SectionKind) {
        self.enter_numbered(name, kind, None);
    }

    /// A section keeps the kind that it first had, except that one with variables in it must be writable.
    pub fn enter_numbered(&mut self, name: Ustr, kind: SectionKind, number: Option<u32>) {
        self.previous = self.current;
        self.current = *self.section_by_name.entry((name, number)).or_insert_with(|| {
            self.sections.push(Section::new(name, kind));
            self.sections.len() - 1
        });
        if (self.section().kind, kind) == (SectionKind::ReadOnly, SectionKind::Data) {
            self.section().kind = kind;
        }
    }

    fn section(&mut self) -> &mut Section {
        &mut self.sections[self.current]
    }

    fn place(&self) -> Place {
        let section = &self.sections[self.current];
        Place { section: self.current, fragment: section.gaps.len(), offset: section.length() }
    }

    /// The value of `.`.
    pub fn here(&mut self) -> Expression {
        Expression::Symbol(self.symbols.unnamed(Definition::Label(self.place())), 0)
    }

    pub fn label(&mut self, id: SymbolId) -> Result<(), String> {
        self.symbols.define(id, Definition::Label(self.place()), self.origin)
    }

    pub fn note_line(&mut self, file: Ustr, number: u32) {
        let start = self.symbols.unnamed(Definition::Label(self.place()));
        self.lines.push(Line { start, file, number });
    }

    pub fn note_line_of_file(&mut self, file: u32, number: u32) -> Result<(), String> {
        let name = *self.files.get(&file).ok_or_else(|| format!("no file has the number {file}"))?;
        self.note_line(name, number);
        Ok(())
    }

    /// Records that what starts at the symbol ends here.
    pub fn end_of(&mut self, id: SymbolId) -> Result<(), String> {
        self.symbols[id].size = Some(Expression::binary(Operator::Subtract, self.here(), Expression::Symbol(id, 0))?);
        Ok(())
    }

    /// Storage of a local symbol goes to `.bss`; the linker places the rest.
    pub fn common(&mut self, id: SymbolId, size: u32, alignment: u32) -> Result<(), String> {
        check_alignment(alignment)?;
        if self.symbols[id].binding != Binding::Local {
            return self.symbols.define(id, Definition::Common { size, alignment }, self.origin);
        }
        let sections = (self.current, self.previous);
        self.enter(".bss".into(), SectionKind::Zero);
        self.align(Alignment::to(alignment))?;
        self.label(id)?;
        self.symbols[id].size = Some(Expression::Number(size.into()));
        self.repeat(&[0], size.into())?;
        (self.current, self.previous) = sections;
        Ok(())
    }

    pub fn bytes(&mut self, bytes: &[u8]) -> Result<(), String> {
        self.repeat(bytes, 1)
    }

    pub fn repeat(&mut self, pattern: &[u8], count: u64) -> Result<(), String> {
        let length = count.saturating_mul(pattern.len() as u64);
        let section = &mut self.sections[self.current];
        if section.kind == SectionKind::Zero {
            if pattern.iter().any(|&byte| byte != 0) {
                return Err(only_zeros(section));
            }
            if length > MOST_RESERVED - u64::from(section.reserved) {
                return Err(format!("section `{}` is too large", section.name));
            }
            section.reserved += length as u32;
            return Ok(());
        }
        self.total_bytes = self.total_bytes.saturating_add(length);
        if self.total_bytes > MOST_BYTES {
            return Err(format!("the unit is larger than {} MB", MOST_BYTES >> 20));
        }
        match count {
            1 => section.bytes.extend_from_slice(pattern),
            _ => section.bytes.extend(pattern.iter().cycle().take(length as usize)),
        }
        Ok(())
    }

    pub fn datum(&mut self, field: Field, value: Expression) -> Result<(), String> {
        let offset = self.section().length();
        self.bytes(&[0; 4][..field.size().bytes() as usize])?;
        self.fill(offset, field, value)
    }

    fn fill(&mut self, offset: u32, field: Field, value: Expression) -> Result<(), String> {
        let section = &mut self.sections[self.current];
        match value {
            Expression::Number(0) if section.kind == SectionKind::Zero => {}
            _ if section.kind == SectionKind::Zero => return Err(only_zeros(section)),
            Expression::Number(number) if field.origin().is_none() => {
                field.store(&mut section.bytes[offset as usize..], number)?;
            }
            _ => section.fixups.push(Fixup { fragment: section.gaps.len(), offset, field, value, origin: self.origin }),
        }
        Ok(())
    }

    pub fn align(&mut self, alignment: Alignment) -> Result<(), String> {
        check_alignment(alignment.bytes)?;
        let section = self.section();
        section.alignment = section.alignment.max(alignment.bytes);
        if alignment.bytes == 1 || alignment.bytes == 2 && !section.ends_odd() {
            return Ok(());
        }
        if section.gaps.is_empty() && (section.kind != SectionKind::Code || alignment.padding(section.length()) < 2) {
            let padding = alignment.padding(section.length());
            let fill = alignment.fill.unwrap_or(0).to_be_bytes();
            self.repeat(&fill[1..], (padding % 2).into())?;
            return self.repeat(&fill, (padding / 2).into());
        }
        section.odd_gaps = section.length() % 2 == 1;
        self.gap(GapKind::Align(alignment));
        Ok(())
    }

    pub fn advance_to(&mut self, address: u32, fill: u8) {
        let section = self.section();
        section.odd_gaps = (section.length() ^ address) % 2 == 1;
        self.gap(GapKind::Until { address, fill });
    }

    fn gap(&mut self, kind: GapKind) {
        let gap = Gap { offset: self.section().length(), size: 0, kind, origin: self.origin };
        self.section().gaps.push(gap);
    }

    /// An expression in `values` stands in for the value of the source or the destination.
    pub fn instruction(&mut self, instruction: &Instruction, values: [Option<Expression>; 2]) -> Result<(), String> {
        let form = instruction.form().ok_or_else(|| format!("`{instruction}` is not a 68000 instruction"))?;
        if !self.is_68020 && instruction.needs_68020() {
            return Err(format!("this `{}` needs a 68020", instruction.op));
        }
        let section = self.section();
        if section.kind == SectionKind::Zero {
            return Err(only_zeros(section));
        }
        if section.ends_odd() {
            return Err("an instruction cannot start at an odd address; put `.even` before it".into());
        }
        section.alignment = section.alignment.max(2);
        let start = section.length();

        let [source, destination] = values;
        let mut value = |given: Option<Expression>, operand: &Operand| {
            given.unwrap_or_else(|| self.symbols.expression(operand.value().unwrap_or(0.into())))
        };
        let (source, destination) = (value(source, &instruction.source), value(destination, &instruction.destination));
        if let (Op::Bra | Op::Bsr | Op::Bcc(_), None) | (Op::Dbcc(_), _) = (instruction.op, instruction.size) {
            self.gap(GapKind::Branch {
                branch: Branch { opcode: form.opcode, may_be_long: self.is_68020 },
                target: destination,
            });
            return Ok(());
        }

        self.bytes(&form.opcode.to_be_bytes())?;
        let mut extensions = [(form.source, source), (form.destination, destination)];
        if let Extension::Mask(_) = form.destination {
            extensions.reverse();
        }
        extensions.into_iter().try_for_each(|(extension, value)| self.extension(start, extension, value))
    }

    fn extension(&mut self, start: u32, extension: Extension, value: Expression) -> Result<(), String> {
        match extension {
            Extension::None => Ok(()),
            Extension::Mask(mask) => self.bytes(&mask.to_be_bytes()),
            Extension::Inline(field) => self.fill(start + u32::from(field != Field::Quick), field, value),
            Extension::Words { bits, field } => {
                self.bytes(&u32::from(bits).to_be_bytes()[4 - extension.bytes() as usize..])?;
                let end = self.section().length();
                self.fill(end - field.size().bytes(), field, value)
            }
        }
    }
}

fn check_alignment(bytes: u32) -> Result<(), String> {
    if bytes.is_power_of_two() && bytes <= MOST_ALIGNMENT {
        return Ok(());
    }
    Err(format!("the alignment {bytes} is not a power of two up to {MOST_ALIGNMENT}"))
}

fn only_zeros(section: &Section) -> String {
    format!("section `{}` can hold only zeros", section.name)
}
