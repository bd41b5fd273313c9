//! The shortest input that leads up to each choice, so that a conflict can come with an example.

use crate::grammar::{Alternative, Grammar, GroupKind, Item};
use std::collections::HashMap;

/// An example that would be longer is not worth showing.
const LONGEST: usize = 40;

type Input = Vec<usize>;

pub(super) struct Examples<'g> {
    grammar: &'g Grammar,
    /// For each symbol, its shortest sentence, and the shortest input before it.
    sentences: Vec<Option<Input>>,
    before_symbols: Vec<Option<Input>>,
    before_alternatives: HashMap<*const Alternative, Input>,
}

fn improve(best: &mut Option<Input>, other: Option<Input>) -> bool {
    let better = other.filter(|other| other.len() < best.as_ref().map_or(LONGEST, Vec::len));
    better.map(|better| *best = Some(better)).is_some()
}

impl<'g> Examples<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let none = vec![None; grammar.symbols.len()];
        let mut this =
            Examples { grammar, sentences: none.clone(), before_symbols: none, before_alternatives: HashMap::new() };
        grammar
            .starts
            .iter()
            .filter_map(|start| grammar.symbol(&start.text))
            .for_each(|start| this.before_symbols[start] = Some(vec![]));
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, symbol) in grammar.symbols.iter().enumerate() {
                for rule in &symbol.rules {
                    let sentence = this.sentence(&rule.body);
                    changed |= improve(&mut this.sentences[index], sentence);
                    changed |= this.before_symbols[index].clone().is_some_and(|before| this.spread(&rule.body, before));
                }
            }
        }
        this
    }

    /// With a dot where the parser must choose.
    pub fn show(&self, alternative: &Alternative, next: usize) -> Option<String> {
        let word = |&terminal: &usize| {
            let terminal = &self.grammar.terminals[terminal];
            format!("{} ", if terminal.quoted { &terminal.spelling } else { &terminal.name })
        };
        let before: String = self.before_alternatives.get(&std::ptr::from_ref(alternative))?.iter().map(word).collect();
        Some(format!("{before}• {}", word(&next).trim_end()))
    }

    fn sentence(&self, alternative: &Alternative) -> Option<Input> {
        alternative
            .items
            .iter()
            .map(|item| self.sentence_of(item))
            .collect::<Option<Vec<_>>>()
            .map(|parts| parts.concat())
    }

    fn sentence_of(&self, item: &Item) -> Option<Input> {
        match item {
            Item::Terminal { terminal, .. } => Some(vec![*terminal]),
            Item::Symbol { symbol, source: None, .. } if self.grammar.symbols[*symbol].reads_tokens => {
                self.sentences[*symbol].clone()
            }
            Item::Group(group) if matches!(group.kind, GroupKind::Choice) => {
                group.alternatives.iter().filter_map(|alternative| self.sentence(alternative)).min_by_key(Vec::len)
            }
            _ => Some(Vec::new()),
        }
    }

    fn spread(&mut self, alternative: &Alternative, mut before: Input) -> bool {
        self.before_alternatives.insert(alternative, before.clone());
        let mut changed = false;
        for item in &alternative.items {
            match item {
                Item::Symbol { symbol, .. } => {
                    changed |= improve(&mut self.before_symbols[*symbol], Some(before.clone()))
                }
                Item::Group(group) => {
                    group.alternatives.iter().for_each(|inner| changed |= self.spread(inner, before.clone()))
                }
                _ => {}
            }
            let Some(sentence) = self.sentence_of(item) else { break };
            before.extend(sentence);
        }
        changed
    }
}
