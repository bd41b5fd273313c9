//! Guesses how often each function is called, so that code may grow most where it runs most.

use super::references::References;
use super::{Program, direct};
use crate::analysis::frequency;
use crate::edit::Code;
use crate::loops::Loops;
use crate::tree::{Stmt, Trees};
use crate::unit::{Label, Name};
use ustr::UstrSet;

/// The calls of a function whose callers are not known, and the factor for one that calls itself.
const UNKNOWN: f32 = 4.0;
const RECURSIVE: f32 = 8.0;
const MOST: f32 = 16.0;
/// A loop that is entered less often than this is not worth more room.
const BUSY: f32 = 0.2;

impl Program {
    pub fn guess_calls<'a>(&mut self, functions: &mut [Code<'a>], references: &References, trees: Trees<'a>) {
        let mut called = UstrSet::default();
        for &index in references.bottom_up.iter().rev() {
            let (name, loops) = (functions[index].symbol.name, Loops::find(&mut functions[index], trees));
            frequency::estimate(&mut functions[index], &loops.nest);
            let graph = &functions[index].body;
            let sites = graph.blocks.iter().flat_map(|block| block.all().map(|statement| (statement, block.frequency)));
            let sites: Vec<(Name, f32)> = sites
                .filter_map(|(statement, frequency)| {
                    if let Stmt::Call(call) = statement { Some((direct(call.callee)?, frequency)) } else { None }
                })
                .collect();
            let from_outside = if name == "main" {
                1.0
            } else if references.are_all_known(name) && called.contains(&name) {
                0.0
            } else {
                UNKNOWN
            };
            let own = self.calls.entry(name).or_default();
            *own = ((*own + from_outside) * if sites.iter().any(|site| site.0 == name) { RECURSIVE } else { 1.0 })
                .min(MOST);
            let own = *own;
            for (callee, frequency) in sites {
                *self.calls.entry(callee).or_default() += own * frequency;
                called.insert(callee);
            }
        }
    }

    /// Whether the loop that this block leads into may grow for speed.
    pub fn is_busy(&self, code: &Code, preheader: Label) -> bool {
        code.body.blocks[preheader].frequency * self.heat(code.symbol.name) > BUSY
    }

    /// What a block's frequency in this function counts for. The guess is rough, so it is damped.
    pub fn heat(&self, name: Name) -> f32 {
        self.calls.get(&name).map_or(UNKNOWN.sqrt(), |calls| calls.min(MOST).sqrt())
    }
}
