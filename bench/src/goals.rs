//! The project's goals, each beside its measured figure.

use crate::comparison::{Cycles, Sizes, geometric_mean};
use crate::table::{Table, grouped, ratio};
use crate::toolchain::Toolchain;

pub fn table(cycles: &[Cycles], sizes: &[Sizes], toolchain: &Toolchain, worst_dialect: f64) -> String {
    let outside = || cycles.iter().filter(|row| row.is_outside);
    let worst = cycles.iter().map(Cycles::against_best).fold(0.0, f64::max);
    let lua_memory = toolchain.lua_megabytes_at_o0.ratio().max(toolchain.lua_megabytes_at_o2.ratio());
    let ratios = [
        ("Cycles at `-O2` against GCC's best: all programs", geometric_mean(cycles, Cycles::against_best), 0.75),
        ("The same: the outside programs", geometric_mean(outside(), Cycles::against_best), 0.85),
        ("The same: the worst program", worst, 1.05),
        (
            "Cycles at `-O2` against GCC `-O2`: the outside programs",
            geometric_mean(outside(), Cycles::against_o2),
            1.25,
        ),
        ("Bytes at `-Os` against GCC `-Os`", geometric_mean(sizes, |row| row.at_os.ratio()), 0.90),
        ("Bytes at `-O2` against GCC `-O2`", geometric_mean(sizes, |row| row.at_o2.ratio()), 1.10),
        ("Time to compile Lua at `-O0` against GCC", toolchain.lua_seconds_at_o0.ratio(), 1.0 / 5.0),
        ("Time to compile Lua at `-O2` against GCC", toolchain.lua_seconds_at_o2.ratio(), 1.0 / 3.0),
        ("Peak memory to compile Lua against GCC", lua_memory, 1.0),
        ("Time to compile and link hello world against GCC", toolchain.hello_seconds.ratio(), 1.0),
        ("Cycles of formulas against macros: the worst task", worst_dialect, 1.0),
    ];
    let sqlite = cycles.iter().find(|row| row.name == "sqlite");
    let amounts = [
        Some(("Bytes of a program that calls `printf`", toolchain.print_number_bytes.0 as u64, 4095)),
        sqlite.map(|row| ("Peak MB to compile SQLite at `-O2`", row.ours.usage.peak_bytes / 1_000_000, 999)),
    ];

    let mut table = Table::new("Goals", 56, &["Measure", "Result", "At most", "Met"]);
    let verdict = |is_met| String::from(if is_met { "yes" } else { "no" });
    // A mean over no programs is not a number.
    for (measure, result, bar) in ratios.into_iter().filter(|(_, result, _)| !result.is_nan()) {
        table.row(measure, &[ratio(result), ratio(bar), verdict(result <= bar)]);
    }
    for (measure, result, bar) in amounts.into_iter().flatten() {
        table.row(measure, &[grouped(result), grouped(bar), verdict(result <= bar)]);
    }
    table.finish()
}
