//! Charges each instruction's cycles to its address, its function and the calls that led there.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::cpu::{Cpu, Observer};
use crate::symbols::Symbols;

/// Where a run spent its cycles. Each list adds up to the run's total.
#[derive(Clone, Debug)]
pub struct Profile {
    /// Cycles by instruction, in order of address.
    pub by_address: Vec<(u32, u64)>,
    /// Cycles in each function's own instructions, most first.
    pub by_function: Vec<(String, u64)>,
    /// Cycles by call stack, folded as a flame graph takes them: `main;sort;compare`. Direct recursion is one frame.
    pub by_stack: Vec<(String, u64)>,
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

/// A call that has not returned.
struct Call {
    chain: ChainId,
    return_address_slot: u32,
}

pub struct Profiler<'elf> {
    symbols: Symbols<'elf>,
    chains: Vec<Chain<'elf>>,
    chain_ids: FxHashMap<(ChainId, &'elf str), ChainId>,
    calls: Vec<Call>,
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
        let mut by_function = totals(frames.iter().map(|&((_, function), cycles)| (function.to_owned(), cycles)));
        by_function.sort_by_key(|&(_, cycles)| Reverse(cycles));
        Profile {
            by_address: totals(samples().map(|(_, address, cycles)| (address, cycles))),
            by_function,
            by_stack: totals(frames.iter().map(|&((chain, function), cycles)| (self.folded(chain, function), cycles))),
        }
    }
}

impl Observer for Profiler<'_> {
    fn executed(&mut self, cpu: &Cpu, cycles: u64) {
        let chain = self.calls.last().map_or(NO_CALLERS, |call| call.chain);
        *self.cycles.entry((chain, cpu.instruction_address)).or_default() += cycles;

        // A call is over once its return address is off the stack, which covers `longjmp` as well as `rts`.
        while self.calls.pop_if(|call| call.return_address_slot < cpu.stack_pointer()).is_some() {}
        let is_jsr_or_bsr = cpu.opcode & 0xFFC0 == 0x4E80 || cpu.opcode & 0xFF00 == 0x6100;
        if is_jsr_or_bsr {
            let chain = self.extend(chain, self.function_at(cpu.instruction_address));
            self.calls.push(Call { chain, return_address_slot: cpu.stack_pointer() });
        }
    }
}

fn totals<Key: Ord>(samples: impl Iterator<Item = (Key, u64)>) -> Vec<(Key, u64)> {
    let mut totals = BTreeMap::new();
    for (key, cycles) in samples {
        *totals.entry(key).or_default() += cycles;
    }
    totals.into_iter().collect()
}
