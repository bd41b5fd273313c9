//! RV32IM: the evaluators of `spec/rv32`, and what the other stages know of the processor. The result is text for GNU as.

pub(crate) mod code;
pub(crate) mod frame;
pub(crate) mod registers;

mod convention {
    include!(concat!(env!("OUT_DIR"), "/ilp32.rs"));
}
mod selector {
    include!(concat!(env!("OUT_DIR"), "/rv32.rs"));
}

use crate::allocate::{Problem, allocate};
use crate::ranges::Ranges;
use crate::routine::{Routine, Run, Steps, Variables};
use crate::{Error, Options, definitions, wishes};
use bumpalo::Bump;
use cc68k_asm::{Item, Symbol};
use cc68k_middle::Target;
use cc68k_middle::flow::Graph;
use cc68k_middle::tree::{Trees, Ty};
use cc68k_middle::unit::{Function, Label, Linkage, Unit};
use code::Code;
use frame::{Needs, Site};

/// Of saving and restoring a register, where reading a variable from the frame costs 4.
const SAVING: f32 = 8.0;

pub fn target() -> Target {
    Target {
        int: Ty::I32,
        long: Ty::I32,
        pointer: Ty::I32,
        word: Ty::I32,
        big_endian: false,
        char_is_signed: false,
        max_align: 8,
        stack_align: 8,
        argument_unit: 4,
        largest_register_result: 8,
        argument_registers: Some(registers::ARGUMENT_REGISTERS as u32),
        bit_field_type_matters: true,
        registers: 15,
        fast: Ty::I32,
        has_library_entries: false,
        macros: &[("__riscv", "1"), ("__riscv_xlen", "32"), ("__riscv_mul", "1"), ("__riscv_float_abi_soft", "1")],
    }
}

pub fn generate(unit: &Unit<Graph>, options: &Options) -> Result<Vec<Item>, Vec<Error>> {
    if let Some(&(_, at)) = unit.reserved_registers.first() {
        return Err(vec![Error {
            at,
            message: "a global register variable is not supported with `--target=rv32`".into(),
        }]);
    }
    let mut items: Vec<_> = unit.assembly.iter().map(|(text, at)| Item::Text(text.clone(), at.0)).collect();
    let mut labels = 0;
    for (number, function) in unit.functions.iter().enumerate() {
        if function.symbol.linkage != Linkage::InlineOnly {
            let code = compile(function, number, &mut labels, options)?;
            definitions::function(function, None, &mut items, |items| items.extend(code));
        }
    }
    definitions::data(unit, &mut items);
    Ok(items)
}

fn compile(
    function: &Function<Graph>,
    number: usize,
    labels: &mut u32,
    options: &Options,
) -> Result<Vec<Item>, Vec<Error>> {
    let error = |message: &str| vec![Error { at: function.symbol.at, message: message.into() }];
    if function.interrupt {
        return Err(error("`interrupt` is not supported with `--target=rv32`"));
    }
    if !function.registers.is_empty() {
        return Err(error("parameters cannot be bound to registers with `--target=rv32`"));
    }
    let arena = Bump::new();
    let (trees, needs) = (Trees(&arena), Needs::of(function));
    let mut convention =
        convention::Convention::new(trees, Variables::of(function), Steps::new(number, function.symbol.at));
    convention.entry(&needs.parameters);
    let run = |label: Label| {
        let block = &function.body.blocks[label];
        for located in block.statements.iter().chain([&block.exit]) {
            convention.steps.at = located.at;
            convention.statement(located.statement, needs.outgoing, located.at);
        }
        let steps = convention.steps.end_block();
        Run { steps, weight: block.frequency.max(0.1), wants_speed: true, is_early: false, loop_header: None }
    };
    let blocks = function.body.blocks.indices().map(run).collect();
    let mut errors: Vec<_> =
        convention.reports().into_iter().map(|it| Error { at: it.at, message: it.message }).collect();
    let routine = Routine { order: function.body.blocks.indices().collect(), blocks, variables: convention.variables };

    let (ranges, appraisals) = (Ranges::new(&routine), wishes::appraise_evenly(&routine));
    let allocation = allocate(&Problem::new(registers::FILE, &routine, &ranges, &appraisals, needs.reserved(), SAVING));
    let site = Site::new(&routine, &allocation, &needs, *labels).ok_or_else(|| error("the frame is too large"))?;
    let first_free = *labels + routine.blocks.len() as u32;
    let mut selector =
        selector::Selector::new(trees, site, first_free, registers::TEMPORARIES, Code::new(options.verbose));
    for (label, block) in routine.blocks.iter_enumerated() {
        let names = function.named_labels.iter().filter(|named| named.1 == label).map(|named| Symbol::Named(named.0));
        selector.code.items.extend(names.chain([selector.site.symbol(label)]).map(Item::Label));
        for placed in &block.steps {
            (selector.site.block, selector.site.at) = (label, placed.at);
            selector.code.items.push(Item::Position(placed.at.0));
            selector.step(placed.step);
            debug_assert_eq!(selector.reg_stat, registers::TEMPORARIES);
        }
    }
    *labels = selector.label_no;
    errors.extend(selector.reports().into_iter().map(|it| Error { at: it.at, message: it.message }));
    if errors.is_empty() { Ok(selector.code.items) } else { Err(errors) }
}
