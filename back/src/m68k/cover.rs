//! Covers a routine's steps with instructions.
//!
//! The allocator must know how many registers each step needs, and that depends on where the variables are. So it starts
//! by assuming none, and each step that runs short teaches it better.

use super::code::{Code, Entry, Line, Prices};
use super::effects::Live;
use super::operands::BlockLabel;
use super::registers::{BANKS, Costs, RegStat, SCRATCH};
use super::saves::Duties;
use super::selector::Selector;
use super::signatures::Signatures;
use super::site::Site;
use crate::allocate::{Allocation, Problem, allocate};
use crate::explanation::Visit;
use crate::frame::{Layout, Shape};
use crate::ranges::Ranges;
use crate::routine::{Location, Placed, Routine};
use crate::step::Step;
use crate::wishes::appraise;
use crate::{Error, Options};
use cc68k_asm::{Item, Symbol};
use cc68k_middle::Level;
use cc68k_middle::flow::Graph;
use cc68k_middle::tree::Trees;
use cc68k_middle::unit::{Function, Label, Parameter, Var};
use index_vec::{IndexVec, index_vec};

/// A step in a loop may push a variable out of its register if that saves it this much, while it asks for few.
const SPILLING: u32 = 40;
const MODEST_NEED: u8 = 2;
/// More than any choice of instructions can save.
const PROHIBITIVE: u32 = 2000;

pub(super) struct Task<'a, 'g> {
    pub function: &'g Function<Graph<'a>>,
    pub duties: Duties,
    pub signatures: &'g Signatures,
    pub options: &'g Options,
    pub trees: Trees<'a>,
}

pub(super) struct Covered<'a> {
    pub entries: Vec<Entry<'a>>,
    /// For each block, what is read from its start on.
    pub live_in: Vec<Live>,
    pub visits: Vec<Visit>,
    pub labels: u32,
    pub shape: Shape,
    pub clobbers: u16,
    /// Where the named slots lie, for a debugger.
    pub slots: Vec<Item>,
}

#[derive(Default)]
struct Piece<'a> {
    visits: Vec<Visit>,
    entries: Vec<Entry<'a>>,
    /// The registers that its steps change, but for the prologue and the epilogue.
    changed: u16,
    depends_on_shape: bool,
}

struct Coverer<'a, 'g> {
    selector: Selector<'a, 'g>,
    problem: &'g Problem<'g, 'a>,
    allocation: &'g Allocation,
    /// In the late blocks, and in the early ones.
    paid_for: [u16; 2],
    /// Nothing is optimised, so every access stays as it is.
    is_plain: bool,
    /// The points where registers ran out, and how many must be free there.
    shortages: Vec<(usize, usize, u8)>,
}

impl<'a> Task<'a, '_> {
    pub fn cover(&self, mut routine: Routine<'a>) -> Result<Covered<'a>, Error> {
        let Task { function, duties, signatures, options, trees } = *self;
        let error = |message: &str| Error { at: function.symbol.at, message: message.into() };
        if duties.has_pointer && super::saves::sets(&routine, cc68k_asm::Reg::A6) {
            return Err(error(
                "inline assembly or a parameter uses a6, which this function needs as its frame pointer",
            ));
        }
        let appraisals = appraise(&mut routine, trees, options.level != Level::O0);
        let (routine, ranges) = (&routine, Ranges::new(&routine));
        let mut positions = index_vec![0; routine.order.len()];
        routine.order.iter().enumerate().for_each(|(position, &label)| positions[label] = position);
        let mut problem =
            Problem::new(super::registers::FILE, routine, &ranges, &appraisals, duties.reserved, duties.cost_of_one);
        loop {
            let allocation = allocate(&problem);
            let Allocation { locations, slots, paid_for, paid_for_early, .. } = &allocation;
            let layout = Layout::new(routine, slots, locations).ok_or_else(|| error("the frame is too large"))?;
            let is_local =
                |var: Var| matches!(locations[var], Location::Frame(slot) if slots[slot].argument_offset.is_none());
            if locations.indices().any(|var| problem.is_early[var] && is_local(var)) {
                return Err(error("an early block needs the frame"));
            }
            let site = Site {
                signatures,
                variables: &routine.variables,
                locations,
                layout: &layout,
                shape: Shape {
                    locals: layout.locals,
                    saved_early: 0,
                    saved: duties.to_save(*paid_for),
                    has_pointer: duties.has_pointer,
                    is_interrupt: function.interrupt,
                },
                asked_for_shape: false.into(),
                named_bytes: named_bytes(function, routine, options),
                is_far: false,
                positions: &positions,
                position: 0,
                is_early: false,
                wants_speed: false,
                is_68020: options.is_68020,
                stacked: 0,
                residents: &[],
            };
            let selector =
                Selector::new(trees, site, routine.blocks.len() as u32, RegStat::default(), Code::new(options.verbose));
            let (paid_for, shortages) = ([*paid_for, *paid_for_early], Vec::new());
            let mut coverer = Coverer {
                selector,
                problem: &problem,
                allocation: &allocation,
                paid_for,
                is_plain: options.level == Level::O0,
                shortages,
            };
            if let Some(covered) = coverer.blocks(function, duties)? {
                return Ok(covered);
            }
            for (point, bank, need) in coverer.shortages {
                let before = problem.needs[point][bank];
                problem.needs[point][bank] = need.max(before + 1);
                if need <= before && before >= MODEST_NEED {
                    return Err(error("an expression or inline assembly needs more registers than the 68000 has"));
                }
            }
        }
    }
}

fn named_bytes(function: &Function<Graph>, routine: &Routine, options: &Options) -> u32 {
    let size = |parameter: &Parameter| match *parameter {
        Parameter::Scalar(var) => routine.variables.ty(var).bytes(),
        Parameter::Aggregate(slot) => routine.variables.size_of(slot),
        Parameter::ResultAddress(_) => 0,
    };
    function.parameters.iter().map(|it| size(it).next_multiple_of(crate::target(options.short_int).argument_unit)).sum()
}

impl<'a: 'g, 'g> Coverer<'a, 'g> {
    /// `None` if registers ran short.
    fn blocks(&mut self, function: &Function<Graph>, duties: Duties) -> Result<Option<Covered<'a>>, Error> {
        let blocks = &self.problem.routine.blocks;
        let mut pieces = blocks.indices().map(|label| self.block(label)).collect::<Result<IndexVec<Label, _>, _>>()?;
        let is_dispatch =
            |label: Label| blocks[label].steps.last().is_some_and(|exit| matches!(exit.step, Step::Dispatch(..)));
        let bytes =
            || pieces.iter().flat_map(|piece| &piece.entries).map(|entry| entry.line.most_bytes()).sum::<usize>();
        let mut tables_change = blocks.indices().any(is_dispatch) && bytes() > i16::MAX as usize;
        self.selector.site.is_far = tables_change;
        // In the late blocks, and in the early ones.
        let mut changed = [0, 0];
        while self.shortages.is_empty() {
            pieces.iter().zip(blocks).for_each(|(piece, block)| changed[usize::from(block.is_early)] |= piece.changed);
            let saved = duties.to_save(changed[0] | changed[1]);
            let shape =
                Shape { saved_early: saved & changed[1], saved: saved & !changed[1], ..self.selector.site.shape };
            let shape_changes = std::mem::replace(&mut self.selector.site.shape, shape) != shape;
            if !shape_changes && !tables_change {
                return Ok(Some(self.joined(pieces, function, duties.clobbers(changed[0] | changed[1], saved))));
            }
            for (label, piece) in pieces.iter_mut_enumerated() {
                if shape_changes && piece.depends_on_shape || tables_change && is_dispatch(label) {
                    *piece = self.block(label)?;
                }
            }
            tables_change = false;
        }
        Ok(None)
    }

    fn joined(&self, mut pieces: IndexVec<Label, Piece<'a>>, function: &Function<Graph>, clobbers: u16) -> Covered<'a> {
        let Site { positions, shape, .. } = self.selector.site;
        let mut names: Vec<_> =
            function.named_labels.iter().map(|&(name, label)| (label, Symbol::Named(name))).collect();
        names.sort_by_key(|&(label, _)| std::cmp::Reverse(positions[label]));
        let mut visits = Vec::new();
        let mut entries = Vec::with_capacity(pieces.iter().map(|piece| piece.entries.len() + 1).sum());
        for &label in &self.problem.routine.order {
            let own_names = std::iter::from_fn(|| names.pop_if(|(it, _)| *it == label)).map(|(_, name)| name);
            let at = function.symbol.at;
            let entry = |symbol| Entry {
                line: Line::Label(symbol),
                at,
                rule: "",
                visit: None,
                is_volatile: false,
                wants_speed: false,
            };
            entries.extend(own_names.chain([label.symbol()]).map(entry));
            entries.append(&mut pieces[label].entries);
            visits.append(&mut pieces[label].visits);
        }
        // What the function has neither saved nor admits to changing, its caller still needs.
        let live_in = self.problem.ranges.live_in.iter().zip(&self.problem.routine.blocks).map(|(variables, block)| {
            let is_open = !block.is_early && !matches!(block.steps[0].step, Step::Open);
            let expendable = SCRATCH | clobbers | shape.saved_early | if is_open { shape.saved } else { 0 };
            self.selector.site.parts(variables) | Live::whole(!expendable)
        });
        let slots = self.selector.site.layout.depths(shape).filter_map(|(slot, depth)| {
            let declared = function.slots.get(slot).filter(|info| info.name.is_some())?;
            Some(Item::Slot { declared_at: declared.at.0, depth })
        });
        let (live_in, slots) = (live_in.collect(), slots.collect());
        Covered { entries, visits, live_in, labels: self.selector.label_no, shape, clobbers, slots }
    }

    fn block(&mut self, label: Label) -> Result<Piece<'a>, Error> {
        let block = &self.problem.routine.blocks[label];
        let Selector { site, code, .. } = &mut self.selector;
        (site.position, site.is_early) = (site.positions[label], block.is_early);
        (site.wants_speed, code.prices) = (block.wants_speed, Prices::new(block.wants_speed));
        let saving =
            if block.wants_speed { self.problem.saving / block.weight * code.prices.cycle as f32 } else { 50.0 };
        let mut changed = Live::NOTHING;
        for (index, placed) in block.steps.iter().enumerate() {
            let start = self.selector.code.entries.len();
            let point = self.problem.ranges.point(label, index);
            let may_insist = block.wants_speed && block.loop_header.is_some();
            let shortage = self.problem.needs[point]
                .map(|need| if may_insist && need < MODEST_NEED { SPILLING } else { PROHIBITIVE });
            self.step(placed, point, Costs { saving: saving.min(200.0) as u32, shortage })?;
            let Selector { site, code, .. } = &self.selector;
            match placed.step {
                Step::Leave(Some(callee), _) => changed |= Live::whole(site.signatures.clobbers(callee)),
                Step::Enter(_) | Step::Open | Step::Leave(..) => {}
                _ => code.entries[start..].iter().for_each(|entry| changed |= entry.line.effects().writes),
            }
        }
        let Selector { site, code, .. } = &mut self.selector;
        Ok(Piece {
            visits: code.recorder.as_mut().map(|it| std::mem::take(&mut it.visits)).unwrap_or_default(),
            entries: std::mem::take(&mut code.entries),
            changed: changed.registers(),
            depends_on_shape: site.asked_for_shape.take(),
        })
    }

    fn step(&mut self, placed: &'g Placed<'a>, point: usize, costs: Costs) -> Result<(), Error> {
        let Selector { site, code, reg_stat, .. } = &mut self.selector;
        (site.stacked, site.residents, code.at, code.is_volatile) =
            (placed.stacked, &placed.residents, placed.at, self.is_plain || placed.step.is_volatile());
        let step = match (placed.step, placed.step.definitions()) {
            (Step::Assign(_, value), &[var]) if site.location(var) == Location::Nowhere => Step::Evaluate(value),
            (step, _) => step,
        };
        let occupied = &self.allocation.occupied;
        *reg_stat = RegStat::new(
            occupied[point + 1],
            site.parts(step.definitions()).registers(),
            self.paid_for[usize::from(site.is_early)],
            costs,
        );
        step.uses(|var| site.register(var).into_iter().for_each(|register| reg_stat.hold(register)));
        self.selector
            .step(step)
            .ok_or_else(|| Error { at: placed.at, message: "no instructions cover this statement".into() })?;

        let RegStat { paid_for, shortage, .. } = self.selector.reg_stat;
        self.paid_for[usize::from(self.selector.site.is_early)] = paid_for;
        for (bank, missing) in shortage.into_iter().enumerate().filter(|&(_, missing)| missing > 0) {
            self.shortages.push((point, bank, (BANKS[bank] & !occupied[point]).count_ones() as u8 + missing));
        }
        Ok(())
    }
}
