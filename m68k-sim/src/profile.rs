//! Charges each instruction's cycles to its address, its function and the calls that led there.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::{fmt, io};

use inferno::flamegraph;
use rustc_hash::FxHashMap;

use crate::calls::is_call;
use crate::cpu::{Cpu, Observer};
use crate::symbols::Symbols;

/// Where a run spent its cycles. It prints as the costliest functions and source lines.
#[derive(Clone, Debug)]
pub struct Profile {
    /// Cycles by instruction, in order of address.
    pub by_address: Vec<(u32, u64)>,
    /// Cycles in each function's own instructions, most first.
    pub by_function: Vec<(String, u64)>,
    /// Cycles by `file:line`, most first, for the code that was compiled with `-g`.
    pub by_line: Vec<(String, u64)>,
    /// Cycles by call stack, folded as a flame graph takes them: `main;sort;compare`. Direct recursion is one frame.
    pub by_stack: Vec<(String, u64)>,
}

impl Profile {
    /// Writes an SVG picture that a browser can zoom and search.
    pub fn write_flame_graph(&self, out: impl io::Write) -> io::Result<()> {
        let mut options = flamegraph::Options::default();
        (options.count_name, options.deterministic) = ("cycles".into(), true);
        let lines: Vec<_> = self.by_stack.iter().map(|(stack, cycles)| format!("{stack} {cycles}")).collect();
        flamegraph::from_lines(&mut options, lines.iter().map(String::as_str), out)
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        const ROWS_SHOWN: usize = 25;
        let total: u64 = self.by_function.iter().map(|(_, cycles)| cycles).sum();
        for (heading, rows) in [("function", &self.by_function), ("line", &self.by_line)] {
            if !rows.is_empty() {
                writeln!(out, "{:>12}  {:>6}  {heading}", "cycles", "share")?;
            }
            for (name, cycles) in rows.iter().take(ROWS_SHOWN) {
                writeln!(out, "{cycles:12}  {:5.1}%  {name}", 100.0 * *cycles as f64 / total as f64)?;
            }
        }
        Ok(())
    }
}

/// Deeper callers are left out, or runaway mutual recursion would make the stacks' text quadratic.
const MAX_DEPTH: usize = 128;

/// An index into `Profiler::chains`.
type ChainId = usize;
const NO_CALLERS: ChainId = 0;

/// A sequence of callers: those of `outer`, then `caller`.
struct Chain<'elf> {
    outer: ChainId,
    caller: &'elf str,
    depth: usize,
}

pub struct Profiler<'elf> {
    symbols: Symbols<'elf>,
    chains: Vec<Chain<'elf>>,
    chain_ids: FxHashMap<(ChainId, &'elf str), ChainId>,
    /// The callers of each call that has not returned.
    calls: Vec<ChainId>,
    cycles: FxHashMap<(ChainId, u32), u64>,
}

impl<'elf> Profiler<'elf> {
    pub fn new(symbols: Symbols<'elf>) -> Self {
        let chains = vec![Chain { outer: NO_CALLERS, caller: "", depth: 0 }];
        Profiler { symbols, chains, chain_ids: FxHashMap::default(), calls: Vec::new(), cycles: FxHashMap::default() }
    }

    fn function_at(&self, address: u32) -> &'elf str {
        self.symbols.function_at(address).unwrap_or("?")
    }

    fn extend(&mut self, outer: ChainId, caller: &'elf str) -> ChainId {
        let depth = self.chains[outer].depth + 1;
        if self.chains[outer].caller == caller || depth > MAX_DEPTH {
            return outer;
        }
        *self.chain_ids.entry((outer, caller)).or_insert_with(|| {
            self.chains.push(Chain { outer, caller, depth });
            self.chains.len() - 1
        })
    }

    fn folded(&self, mut chain: ChainId, function: &str) -> String {
        let mut names = vec![function];
        while chain != NO_CALLERS {
            names.push(self.chains[chain].caller);
            chain = self.chains[chain].outer;
        }
        names.dedup();
        names.reverse();
        names.join(";")
    }

    pub fn finish(self) -> Profile {
        let samples = || self.cycles.iter().map(|(&(chain, address), &cycles)| (chain, address, cycles));
        let frames = totals(samples().map(|(chain, address, cycles)| ((chain, self.function_at(address)), cycles)));
        let by_address = totals(samples().map(|(_, address, cycles)| (address, cycles)));
        let lines = by_address.iter().filter_map(|&(address, cycles)| Some((self.symbols.line_at(address)?, cycles)));
        Profile {
            by_function: ranked(frames.iter().map(|&((_, function), cycles)| (function.to_owned(), cycles))),
            by_line: ranked(lines),
            by_address,
            by_stack: totals(frames.iter().map(|&((chain, function), cycles)| (self.folded(chain, function), cycles))),
        }
    }
}

impl Observer for Profiler<'_> {
    fn executed(&mut self, cpu: &Cpu, cycles: u64) {
        let chain = self.calls.last().copied().unwrap_or(NO_CALLERS);
        *self.cycles.entry((chain, cpu.instruction_address)).or_default() += cycles;
        if is_call(cpu.opcode) {
            self.calls.truncate(cpu.calls.depth() - 1);
            let outer = self.calls.last().copied().unwrap_or(NO_CALLERS);
            let chain = self.extend(outer, self.function_at(cpu.instruction_address));
            self.calls.push(chain);
        } else {
            self.calls.truncate(cpu.calls.depth());
        }
    }
}

fn ranked(samples: impl Iterator<Item = (String, u64)>) -> Vec<(String, u64)> {
    let mut totals = totals(samples);
    totals.sort_by_key(|&(_, cycles)| Reverse(cycles));
    totals
}

fn totals<Key: Ord>(samples: impl Iterator<Item = (Key, u64)>) -> Vec<(Key, u64)> {
    let mut totals = BTreeMap::new();
    for (key, cycles) in samples {
        *totals.entry(key).or_default() += cycles;
    }
    totals.into_iter().collect()
}
