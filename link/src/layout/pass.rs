//! One run through a script's commands, from the first to the last.

use super::assign::inputs;
use super::evaluate::{Kind, Value, align};
use super::{Layout, OutputSection, Piece, Placement};
use crate::program::{Id, Program};
use crate::script::{Action, Command, Content, Expression, Output, Script, Statement};
use object::elf::{SHF_ALLOC, SHF_EXECINSTR, SHF_WRITE};
use rustc_hash::{FxHashMap, FxHashSet};

const ADDRESS_SPACE: i64 = 1 << 32;

pub(super) struct Pass<'p> {
    pub program: &'p Program<'p>,
    pub script: &'p Script,
    /// Until this pass reaches an address, it is the previous pass's.
    pub layout: &'p mut Layout,
    pub dot: Value,
    /// The output section whose contents are being placed.
    pub current: Option<usize>,
    pub assigned: FxHashSet<&'p str>,
    fill: Vec<u8>,
    /// By region, how far the latest section loads from where it runs. The next one keeps that distance.
    load_distances: FxHashMap<Option<usize>, i64>,
    /// The pass goes on after an error, whose cause may be an address that has not settled yet.
    first_error: Option<String>,
}

pub(super) fn run(program: &Program, script: &Script, commands: &[Command], layout: &mut Layout) -> Result<(), String> {
    let (current, assigned, fill, load_distances, first_error) = Default::default();
    let dot = Value { amount: 0, kind: Kind::Absolute };
    let mut pass = Pass { program, script, layout, dot, current, assigned, fill, load_distances, first_error };
    for (index, region) in script.regions.iter().enumerate() {
        let [origin, length] = [&region.origin, &region.length].map(|bound| pass.value(bound, "MEMORY").amount);
        let region = &mut pass.layout.regions[index];
        (region.addresses, region.free) = (origin..origin.saturating_add(length), origin);
    }
    let mut outputs = 0..;
    for command in commands {
        match command {
            Command::Statement(statement) => pass.statement(statement),
            Command::Output(output) => pass.output(output, outputs.next().unwrap_or_default()),
        }
    }
    pass.first_error.map_or(Ok(()), Err)
}

impl<'p> Pass<'p> {
    fn fail(&mut self, origin: &str, message: impl std::fmt::Display) {
        self.first_error.get_or_insert_with(|| format!("{origin}: {message}"));
    }

    fn value(&mut self, expression: &Expression, origin: &str) -> Value {
        self.evaluate(expression).map_err(|message| self.fail(origin, message)).unwrap_or(Value::number(0))
    }

    fn optional(&mut self, expression: &Option<Expression>, origin: &str) -> Option<i64> {
        expression.as_ref().map(|expression| self.value(expression, origin).amount)
    }

    pub fn region(&self, name: &str) -> Result<usize, String> {
        let name = self.script.aliases.iter().find(|(alias, _)| alias == name).map_or(name, |(_, region)| region);
        let index = self.script.regions.iter().position(|region| region.name == name);
        index.ok_or_else(|| format!("there is no region `{name}`"))
    }

    fn named_region(&mut self, name: &Option<String>, origin: &str) -> Option<usize> {
        self.region(name.as_ref()?).map_err(|message| self.fail(origin, message)).ok()
    }

    fn statement(&mut self, Statement { action, value, origin }: &'p Statement) {
        if matches!(action, Action::Provide(name) if self.assigned.contains(name.as_str()) || !self.program.lacks(name))
        {
            return;
        }
        let value = self.value(value, origin);
        let address = match (value.kind, self.current) {
            (Kind::Number, Some(output)) => {
                let start = self.layout.outputs[output].address;
                Value { amount: value.amount.wrapping_add(start.into()), kind: Kind::Within(output) }
            }
            _ => value,
        };
        match *action {
            Action::Assign(ref name) | Action::Provide(ref name) => {
                self.assigned.insert(name);
                self.layout.symbols.insert(name.clone(), address);
            }
            Action::MoveDot if self.current.is_none() => self.dot.amount = address.amount,
            Action::MoveDot => self.pad_to(address.amount, origin),
            Action::Assert(ref message) if value.amount == 0 => self.fail(origin, message),
            Action::Assert(_) => {}
            Action::Store { bytes } => {
                self.append(Piece::Value { bytes, value: value.amount, output: value.placement().output }, bytes);
            }
            Action::Fill { bytes } => self.fill = value.amount.to_be_bytes()[size_of::<i64>() - bytes..].into(),
        }
    }

    fn append(&mut self, piece: Piece, bytes: u32) {
        if let Some(output) = self.current.map(|index| &mut self.layout.outputs[index]) {
            output.pieces.push(((self.dot.amount as u32).wrapping_sub(output.address), piece));
        }
        self.dot.amount = self.dot.amount.saturating_add(bytes.into());
    }

    fn pad_to(&mut self, address: i64, origin: &str) {
        if address < self.dot.amount {
            let excess = self.dot.amount.abs_diff(address);
            return self.fail(origin, format_args!("the location counter would move back by {excess} bytes"));
        }
        if !self.fill.is_empty() {
            let bytes = address.wrapping_sub(self.dot.amount) as u32;
            self.append(Piece::Padding { bytes, pattern: self.fill.clone() }, bytes);
        }
        self.dot.amount = address;
    }

    fn output(&mut self, output: &'p Output, index: usize) {
        let origin = &output.origin;
        let input_alignment = self.optional(&output.input_alignment, origin);
        let mut section = self.describe(output, input_alignment);
        let region = self.named_region(&output.region, origin).or_else(|| self.fitting_region(output, &section));
        let load_region = self.named_region(&output.load_region, origin);
        let aligned = |address| align(address, section.alignment.into());
        let next_in = |pass: &Self, region: usize| aligned(pass.layout.regions[region].free);

        let start = match (self.optional(&output.address, origin), region) {
            _ if !section.is_loaded() => 0,
            (Some(address), _) => address,
            (None, Some(region)) => next_in(self, region),
            (None, None) => aligned(self.dot.amount),
        };
        let load_start = match (self.optional(&output.load_address, origin), load_region) {
            (Some(address), _) => address,
            (None, Some(load_region)) if Some(load_region) != region => next_in(self, load_region),
            _ if output.address.is_some() || !section.is_loaded() => start,
            _ => start.wrapping_add(self.load_distances.get(&region).copied().unwrap_or(0)),
        };
        (section.address, section.load_address) = (start as u32, load_start as u32);
        // The size stays the previous pass's for now, since the contents may ask for it.
        self.layout.outputs[index] = OutputSection { size: self.layout.outputs[index].size, ..section };

        let outside = std::mem::replace(&mut self.dot, Value { amount: start, kind: Kind::Within(index) });
        self.contents(output, index, input_alignment);
        let size = self.dot.amount.saturating_sub(start);
        if size >= ADDRESS_SPACE || [start, load_start].iter().any(|it| !(0..=ADDRESS_SPACE - size).contains(it)) {
            self.fail(origin, format_args!("the section `{}` does not fit in 32-bit addresses", output.name));
        }
        let section = &mut self.layout.outputs[index];
        section.size = size as u32;
        if !section.is_loaded() || size == 0 && output.statements().next().is_none() {
            self.dot = outside;
            return;
        }
        let has_bytes = section.has_bytes;
        self.load_distances.insert(region, load_start.wrapping_sub(start));
        self.occupy(output, region, start, size);
        if has_bytes && load_start != start {
            let holder = self.layout.regions.iter().position(|region| region.addresses.contains(&load_start));
            self.occupy(output, load_region.or(holder), load_start, size);
        }
    }

    /// All that is known of the section before it has an address.
    fn describe(&mut self, output: &Output, input_alignment: Option<i64>) -> OutputSection {
        let program = self.program;
        let sections = || inputs(output).map(|id| program.section(id));
        let stores = output.statements().any(|statement| matches!(statement.action, Action::Store { .. }));
        let natural = sections().map(|section| input_alignment.map_or(section.alignment, |given| given as u32)).max();
        let stated = self.optional(&output.alignment, &output.origin).unwrap_or(1) as u32;
        let flags = sections().map(|section| section.flags).reduce(|all, flags| all | flags);
        OutputSection {
            name: output.name.clone(),
            alignment: natural.unwrap_or(1).max(stated).max(1),
            flags: flags.unwrap_or(if stores { SHF_ALLOC } else { SHF_ALLOC | SHF_WRITE })
                & (SHF_ALLOC | SHF_WRITE | SHF_EXECINSTR),
            has_bytes: !output.is_no_load && (stores || sections().any(|section| section.bytes.is_some())),
            ..OutputSection::default()
        }
    }

    /// A section that is given no place goes to the first region whose attributes it has.
    fn fitting_region(&self, output: &Output, section: &OutputSection) -> Option<usize> {
        let has = |attribute| match attribute {
            'r' => !section.is_writable(),
            'w' => section.is_writable(),
            'x' => section.is_code(),
            'i' | 'l' => section.has_bytes,
            _ => attribute == 'a',
        };
        let fits = |attributes: &str| {
            let (wanted, refused) = attributes.split_once('!').unwrap_or((attributes, ""));
            wanted.chars().any(has) && !refused.chars().any(has)
        };
        self.script.regions.iter().position(|region| output.address.is_none() && fits(&region.attributes))
    }

    fn contents(&mut self, output: &'p Output, index: usize, input_alignment: Option<i64>) {
        self.current = Some(index);
        self.fill.clear();
        for content in &output.contents {
            match content {
                Content::Statement(statement) => self.statement(statement),
                Content::Inputs(selector) => {
                    selector.taken.iter().for_each(|&id| self.place(id, input_alignment, &output.origin))
                }
            }
        }
        self.current = None;
    }

    fn place(&mut self, id: Id, alignment: Option<i64>, origin: &str) {
        let section = self.program.section(id);
        self.pad_to(align(self.dot.amount, alignment.unwrap_or(section.alignment.into())), origin);
        self.layout.placements[id.object][id.index] =
            Some(Placement { address: self.dot.amount as u32, output: self.current });
        self.append(Piece::Input(id), section.size);
    }

    fn occupy(&mut self, output: &Output, region: Option<usize>, start: i64, size: i64) {
        let (name, end) = (&output.name, start.saturating_add(size));
        let Some(region) = region.map(|index| &mut self.layout.regions[index]) else { return };
        region.free = region.free.max(end);
        if start < region.addresses.start {
            let message = format!("the section `{name}` at {start:#x} is outside the region `{}`", region.name);
            self.fail(&output.origin, message);
        }
    }
}
