//! The line table, and the entries for the unit, its functions, their blocks and the variables in each.

use cc68k_asm::{DwarfSection, Item, Symbol};
use cc68k_middle::Pos;
use cc68k_middle::description::{Function, Scope, Storage, Variable};
use gimli::constants::*;
use gimli::write::{
    Address, AttributeValue, DwarfUnit, Expression, FileId, LineProgram, LineString, Range, RangeList, Sections, Unit,
    UnitEntryId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::routine::Routine;
use crate::sections::{self, Addresses};
use crate::types::{Attributes, Types, add, flag, named, number};
use crate::{Location, Source};

const ENCODING: gimli::Encoding = gimli::Encoding { format: gimli::Format::Dwarf32, version: 4, address_size: 4 };

struct Writer<'a> {
    source: &'a Source<'a>,
    unit: &'a mut Unit,
    types: Types,
    addresses: Addresses,
    /// The objects that the optimiser has kept.
    defined: FxHashSet<Symbol>,
}

pub fn write(source: &Source, items: &[Item], routines: &[Routine]) -> gimli::write::Result<Vec<Item>> {
    let mut dwarf = DwarfUnit::new(ENCODING);
    dwarf.unit.line_program =
        LineProgram::new(ENCODING, Default::default(), text(source.folder), None, text(source.file), None);
    let defined = items.iter().filter_map(|item| match *item {
        Item::Type(symbol, _) | Item::Common { symbol, .. } => Some(symbol),
        _ => None,
    });
    let types = Types::write(&mut dwarf.unit, &source.description.types.raw);
    let mut writer =
        Writer { source, unit: &mut dwarf.unit, types, addresses: Addresses::default(), defined: defined.collect() };
    writer.unit(routines);
    let (addresses, mut sections) = (writer.addresses, Sections::new(DwarfSection::default()));
    dwarf.write(&mut sections)?;
    Ok(sections::items(&mut sections, &addresses))
}

/// gimli refuses an empty name, and one with a zero in it. `#line` can make either.
fn text(name: &str) -> LineString {
    LineString::String(if name.is_empty() { "?".into() } else { name.replace('\0', "?").into() })
}

impl Writer<'_> {
    fn unit(&mut self, routines: &[Routine]) {
        let Source { file, folder, description, .. } = *self.source;
        let root = self.unit.root();
        let attributes = [
            (DW_AT_producer, AttributeValue::String(concat!("cc68k ", env!("CARGO_PKG_VERSION")).into())),
            (DW_AT_language, AttributeValue::Language(DW_LANG_C11)),
            (DW_AT_name, AttributeValue::String(file.into())),
            (DW_AT_comp_dir, AttributeValue::String(folder.into())),
            (DW_AT_low_pc, AttributeValue::Address(Address::Constant(0))),
        ];
        let ranges = self.ranges(routines.iter().map(|routine| (routine.start, routine.end)).collect());
        attributes.into_iter().chain(ranges).for_each(|(name, value)| self.unit.get_mut(root).set(name, value));
        description.variables.iter().for_each(|variable| self.variable(root, DW_TAG_variable, variable, None));
        let functions: FxHashMap<_, _> =
            description.functions.iter().map(|function| (Symbol::Named(function.symbol), function)).collect();
        for routine in routines {
            self.lines(routine);
            functions.get(&routine.name).into_iter().for_each(|function| self.function(function, routine));
        }
    }

    fn file(&mut self, location: Location) -> FileId {
        let program = &mut self.unit.line_program;
        program.add_file(text(&location.file), program.default_directory(), None)
    }

    fn lines(&mut self, routine: &Routine) {
        for run in routine.rows.chunk_by(|(_, a), (_, b)| (a.file, a.line) == (b.file, b.line)) {
            let (label, location) = run[0];
            let file = self.file(location);
            let program = &mut self.unit.line_program;
            program.set_address(self.addresses.of(label));
            (program.row().file, program.row().line) = (file, location.line.into());
            program.generate_row();
        }
        self.unit.line_program.set_address(self.addresses.of(routine.end));
        self.unit.line_program.end_sequence(0);
    }

    fn ranges(&mut self, extents: Vec<(Symbol, Symbol)>) -> Attributes {
        let range = |&(start, end)| Range::StartEnd { begin: self.addresses.of(start), end: self.addresses.of(end) };
        let ranges = RangeList(extents.iter().map(range).collect());
        vec![(DW_AT_ranges, AttributeValue::RangeListRef(self.unit.ranges.add(ranges)))]
    }

    fn declared(&mut self, at: Pos) -> Attributes {
        let Some(location) = (self.source.locate)(at) else { return Vec::new() };
        let file = vec![(DW_AT_decl_file, AttributeValue::FileIndex(Some(self.file(location))))];
        [file, number(DW_AT_decl_line, Some(location.line))].concat()
    }

    fn function(&mut self, function: &Function, routine: &Routine) {
        let extent = vec![
            (DW_AT_low_pc, AttributeValue::Address(self.addresses.of(routine.start))),
            (DW_AT_high_pc, AttributeValue::Address(self.addresses.of(routine.end))),
            (DW_AT_frame_base, expression(|base| base.op(DW_OP_call_frame_cfa))),
        ];
        let (name, external) = (named(Some(function.name)), flag(DW_AT_external, function.is_external));
        let attributes =
            [name, external, self.declared(function.at), self.types.returning(&function.signature), extent];
        let entry = add(self.unit, self.unit.root(), DW_TAG_subprogram, attributes.concat());
        for parameter in &function.parameters {
            self.variable(entry, DW_TAG_formal_parameter, parameter, Some(routine));
        }
        if function.signature.variadic {
            add(self.unit, entry, DW_TAG_unspecified_parameters, Vec::new());
        }
        let ends = routine.rows.iter().skip(1).map(|&(label, _)| label).chain([routine.end]);
        let pieces: Vec<_> =
            routine.rows.iter().zip(ends).map(|(&(start, from), end)| Piece { from, start, end }).collect();
        self.scope(entry, &function.body, routine, pieces);
    }

    /// A block's code is that which comes from its part of the source, wherever the optimiser has put it.
    fn scope(&mut self, entry: UnitEntryId, scope: &Scope, routine: &Routine, mut pieces: Vec<Piece>) {
        scope.variables.iter().for_each(|variable| self.variable(entry, DW_TAG_variable, variable, Some(routine)));
        pieces.sort_by_key(|piece| piece.from);
        for inner in &scope.inner {
            let [start, end] = [inner.start, inner.end].map(self.source.locate);
            let Some((start, end)) = start.zip(end).filter(|(start, end)| start.file == end.file) else { continue };
            // A declaration's code has the place of its first token, which comes before its name.
            let first = pieces.partition_point(|piece| piece.from < Location { column: 0, ..start });
            let own: Vec<_> = pieces[first..].iter().copied().take_while(|piece| piece.from < end).collect();
            if !own.is_empty() {
                let ranges = self.ranges(own.iter().map(|piece| (piece.start, piece.end)).collect());
                let block = add(self.unit, entry, DW_TAG_lexical_block, ranges);
                self.scope(block, inner, routine, own);
            }
        }
    }

    /// A variable with no location shows as optimised out.
    fn variable(&mut self, parent: UnitEntryId, tag: DwTag, variable: &Variable, routine: Option<&Routine>) {
        let (location, is_external) = match variable.storage {
            Storage::Frame(at) => {
                let depth = routine.and_then(|routine| routine.slots.get(&at));
                (depth.map(|&depth| expression(|place| place.op_fbreg((-depth).into()))), false)
            }
            Storage::Static { symbol, is_external } => {
                let symbol = self.defined.get(&Symbol::Named(symbol));
                (symbol.map(|&symbol| expression(|place| place.op_addr(self.addresses.of(symbol)))), is_external)
            }
            Storage::Unknown => (None, false),
        };
        let (name, external) = (named(Some(variable.name)), flag(DW_AT_external, is_external));
        let location = location.map(|location| (DW_AT_location, location)).into_iter().collect();
        let attributes = [name, external, self.declared(variable.at), self.types.of(variable.ty), location];
        add(self.unit, parent, tag, attributes.concat());
    }
}

/// Instructions that come from one place in the source.
#[derive(Clone, Copy)]
struct Piece {
    from: Location,
    start: Symbol,
    end: Symbol,
}

fn expression(write: impl FnOnce(&mut Expression)) -> AttributeValue {
    let mut expression = Expression::new();
    write(&mut expression);
    AttributeValue::Exprloc(expression)
}
