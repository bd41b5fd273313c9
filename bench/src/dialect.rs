//! What `#import <fixed>` costs: the cycles of tasks that use it, against the same tasks written with macros.

use anyhow::{Result, ensure};

use crate::lab::Lab;
use crate::machine::{self, Run};
use crate::programs::{self, Program};
use crate::table::{Table, grouped, ratio};

const TASKS: [&str; 4] = ["fall", "turn", "escape", "smooth"];

/// Returns the worst ratio, and the table.
pub fn measure(lab: &Lab) -> Result<(f64, String)> {
    let mut table = Table::new("Cycles with the fixed-point extension", 14, &["Task", "Formulas", "Macros", "Ratio"]);
    let (formulas, macros) = (runs(lab, "formulas")?, runs(lab, "macros")?);
    let mut worst = 0.0;
    for ((task, formulas), macros) in TASKS.into_iter().zip(formulas).zip(macros) {
        ensure!(formulas.output == macros.output, "the two forms of `{task}` print different results");
        let share = formulas.cycles as f64 / macros.cycles as f64;
        table.row(task, &[grouped(formulas.cycles), grouped(macros.cycles), ratio(share)]);
        worst = share.max(worst);
    }
    Ok((worst, table.finish()))
}

fn runs(lab: &Lab, name: &'static str) -> Result<Vec<Run>> {
    let sources = vec![programs::folder("fixed").join(name).with_extension("c")];
    let flags = vec![format!("-I{}", programs::folder("programs").display())];
    let program = Program { name, is_outside: false, sources, flags, input: Vec::new() };
    let elf = lab.folder(&program, &lab.cc68k, "-O2").join("program.elf");
    lab.cc68k.run(&program, "-O2", &program.sources, &elf)?;
    TASKS.iter().map(|task| machine::m68k_sim(&elf, task.as_bytes())).collect()
}
