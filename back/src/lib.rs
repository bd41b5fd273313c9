//! The code generator of cc68k.
//!
//! A function becomes a `routine` of steps. `allocate` gives each variable its LOCATION, from its `ranges` and the
//! `wishes` of the steps, and the grammars in `spec/m68k` or `spec/rv32` choose the instructions.

mod allocate;
mod assembly;
mod definitions;
mod dominators;
mod early_exits;
mod explanation;
mod frame;
mod m68k;
mod ranges;
mod routine;
pub mod rv32;
mod sections;
mod step;
mod wishes;

pub use explanation::{Explanation, ListedLine, Visit};
pub use m68k::description::target;

use cc68k_asm::{Item, Reg};
use cc68k_middle::flow::Graph;
use cc68k_middle::unit::{Function, Linkage, Unit};
use cc68k_middle::{Level, Pos};
use m68k::body::Body;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub level: Level,
    /// Follows each instruction with a comment that gives its cycles and the rule that chose it.
    pub verbose: bool,
    /// `int` has 16 bits.
    pub short_int: bool,
    /// Starts each function with `link`. Only then does gdb find where the parameters have their values.
    pub links_frames: bool,
    /// The code may use the 68020's instructions.
    pub is_68020: bool,
    /// No two functions share a section.
    pub function_sections: bool,
    /// Registers that only inline assembly may touch. None may be d0, d1, a0 or a1.
    pub fixed_registers: Vec<Reg>,
    /// Registers that a function from elsewhere may change, beyond those four.
    pub call_used_registers: Vec<Reg>,
}

#[derive(Clone, Debug)]
pub struct Error {
    pub at: Pos,
    pub message: String,
}

fn bodies<'u, 'a>(
    unit: &'u Unit<Graph<'a>>,
    options: &Options,
) -> Result<Vec<(&'u Function<Graph<'a>>, Body)>, Vec<Error>> {
    let mut options = options.clone();
    for &(name, at) in &unit.reserved_registers {
        options.fixed_registers.extend(m68k::assembly::reserved(&name).map_err(|message| vec![Error { at, message }])?);
    }

    let functions: Vec<_> = unit.functions.iter().filter(|it| it.symbol.linkage != Linkage::InlineOnly).collect();
    let mut errors = Vec::new();
    let compiled = functions.iter().zip(m68k::compile_all(unit, &functions, &options));
    let bodies = compiled
        .filter_map(|(&function, body)| Some((function, body.map_err(|found| errors.extend(found)).ok()?)))
        .collect();
    if errors.is_empty() { Ok(bodies) } else { Err(errors) }
}

/// How each function comes to be the code that `generate` gives.
pub fn explain(unit: &Unit<Graph>, options: &Options) -> Result<Vec<Explanation>, Vec<Error>> {
    let bodies = bodies(unit, &Options { verbose: true, ..options.clone() })?;
    Ok(bodies.into_iter().map(|(function, body)| body.explain(function.symbol.name)).collect())
}

/// The result does not depend on the number of threads.
pub fn generate(unit: &Unit<Graph>, options: &Options) -> Result<Vec<Item>, Vec<Error>> {
    let mut items = Vec::from_iter(options.is_68020.then_some(Item::For68020));
    items.extend(unit.assembly.iter().map(|(text, at)| Item::Text(text.clone(), at.0)));
    let hosts = if options.function_sections || options.level == Level::O0 {
        Default::default()
    } else {
        sections::hosts(unit)
    };
    let mut labels = 0;
    let bodies = bodies(unit, options)?;
    items.reserve(bodies.iter().map(|(_, body)| 2 * body.length()).sum());
    for (function, body) in bodies {
        let host = hosts.get(&function.symbol.name).copied();
        definitions::function(function, host, &mut items, |items| {
            labels += body.append_to(items, labels, options.verbose)
        });
    }
    definitions::stand_ins(target(options.short_int).int, &mut items);
    definitions::data(unit, &mut items);
    Ok(items)
}
