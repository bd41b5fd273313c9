//! Extended LL(1): the director set of each alternative, and the conflicts between them.

use super::examples::Examples;
use super::logic::can_hold;
use crate::error::Log;
use crate::grammar::{Alternative, Grammar, GroupKind, Item, Symbol};
use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap};

pub(crate) type Terminals = BTreeSet<usize>;

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Start {
    pub terminals: Terminals,
    pub may_be_empty: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Director {
    pub start: Start,
    /// What may follow the whole choice, or the whole repetition.
    pub follow: Terminals,
    pub terminals: Terminals,
    /// The terminals that another alternative also claims. The `where` is asked only about these.
    pub contested: Terminals,
}

pub(crate) struct Directors<'g> {
    grammar: &'g Grammar,
    pub first: Vec<Start>,
    follow: Vec<Terminals>,
    directors: HashMap<*const Alternative, Director>,
    examples: OnceCell<Examples<'g>>,
}

impl<'g> Directors<'g> {
    pub fn new(grammar: &'g Grammar, log: &Log) -> Self {
        let count = grammar.symbols.len();
        let (first, follow) = (vec![Start::default(); count], vec![Terminals::new(); count]);
        let mut this = Directors { grammar, first, follow, directors: HashMap::new(), examples: OnceCell::new() };
        let rules = |symbol: usize| grammar.symbols[symbol].rules.iter().map(|rule| &rule.body).collect::<Vec<_>>();
        loop {
            let first: Vec<_> = (0..count).map(|symbol| this.start_of_choice(&rules(symbol))).collect();
            if std::mem::replace(&mut this.first, first) == this.first {
                break;
            }
        }
        for start in grammar.starts.iter().filter_map(|start| grammar.symbol(&start.text)) {
            this.follow[start].insert(Grammar::END);
        }
        for item in grammar.symbols.iter().flat_map(Symbol::all_rules).flat_map(|rule| rule.body.all_items()) {
            if let Item::Symbol { symbol, source: Some(_), .. } = item {
                this.follow[*symbol].insert(Grammar::END);
            }
        }
        let readers: Vec<_> = (0..count).filter(|&symbol| grammar.symbols[symbol].reads_tokens).collect();
        if readers.iter().filter(|&&symbol| this.is_left_recursive(symbol, log)).count() > 0 {
            return this;
        }
        let walk = |this: &mut Self, log| {
            let before = this.follow.clone();
            for &symbol in &readers {
                this.choice(&rules(symbol), &GroupKind::Choice, &this.follow[symbol].clone(), log);
            }
            before != this.follow
        };
        while walk(&mut this, None) {}
        walk(&mut this, Some(log));
        this
    }

    pub fn of(&self, alternative: &Alternative) -> Option<&Director> {
        self.directors.get(&std::ptr::from_ref(alternative))
    }

    pub fn takes_any(&self, start: &Start) -> bool {
        start.terminals.iter().any(|&terminal| self.grammar.terminals[terminal].is_wildcard)
    }

    pub fn describe(&self, terminals: &Terminals, last_joint: &str) -> String {
        let names: Vec<_> = terminals.iter().map(|&terminal| self.grammar.terminals[terminal].description()).collect();
        match &names[..] {
            [most @ .., last] if !most.is_empty() => format!("{} {last_joint} {last}", most.join(", ")),
            _ => names.concat(),
        }
    }

    fn start_of_choice(&self, alternatives: &[&Alternative]) -> Start {
        let mut start = Start::default();
        for alternative in alternatives {
            let one = self.start_of_sequence(&alternative.items);
            start.terminals.extend(one.terminals);
            start.may_be_empty |= one.may_be_empty;
        }
        start
    }

    fn start_of_sequence(&self, items: &[Item]) -> Start {
        let mut terminals = Terminals::new();
        let may_be_empty = items.iter().all(|item| {
            let start = self.start_of_item(item);
            terminals.extend(start.terminals);
            start.may_be_empty
        });
        Start { terminals, may_be_empty }
    }

    fn start_of_item(&self, item: &Item) -> Start {
        match item {
            Item::Terminal { terminal, .. } => Start { terminals: [*terminal].into(), may_be_empty: false },
            Item::Symbol { symbol, source: None, .. } if self.grammar.symbols[*symbol].reads_tokens => {
                self.first[*symbol].clone()
            }
            Item::Group(group) => {
                let start = self.start_of_choice(&Vec::from_iter(&group.alternatives));
                Start { may_be_empty: start.may_be_empty || !matches!(group.kind, GroupKind::Choice), ..start }
            }
            _ => Start { terminals: Terminals::new(), may_be_empty: true },
        }
    }

    fn leftmost_symbols(&self, items: &[Item], found: &mut Vec<usize>) {
        for item in items {
            match item {
                Item::Symbol { symbol, source: None, .. } if self.grammar.symbols[*symbol].reads_tokens => {
                    found.push(*symbol)
                }
                Item::Group(group) => group.alternatives.iter().for_each(|it| self.leftmost_symbols(&it.items, found)),
                _ => {}
            }
            if !self.start_of_item(item).may_be_empty {
                break;
            }
        }
    }

    fn is_left_recursive(&self, symbol: usize, log: &Log) -> bool {
        let symbols = &self.grammar.symbols;
        let (mut work, mut seen) = (vec![(symbol, format!("`{}`", symbols[symbol].name))], BTreeSet::new());
        while let Some((current, path)) = work.pop() {
            for rule in &symbols[current].rules {
                let mut found = Vec::new();
                self.leftmost_symbols(&rule.body.items, &mut found);
                if found.contains(&symbol) {
                    log.error(&rule.body.at, format!("left recursion: {path} starts with `{}`", symbols[symbol].name));
                    return true;
                }
                found.retain(|&next| seen.insert(next));
                work.extend(
                    found.into_iter().map(|next| (next, format!("{path} starts with `{}`, which", symbols[next].name))),
                );
            }
        }
        false
    }

    /// Spreads `follow` through the alternatives. With a log, also records their directors and reports conflicts.
    fn choice(&mut self, alternatives: &[&Alternative], kind: &GroupKind, follow: &Terminals, log: Option<&Log>) {
        let mut after_one = follow.clone();
        if matches!(kind, GroupKind::Repetition | GroupKind::Each { .. }) {
            after_one.extend(self.start_of_choice(alternatives).terminals);
        }
        for alternative in alternatives {
            let mut after = after_one.clone();
            for item in alternative.items.iter().rev() {
                match item {
                    Item::Symbol { symbol, source: None, .. } => self.follow[*symbol].extend(&after),
                    Item::Group(group) if group.alternatives.iter().any(|it| self.grammar.reads_tokens(it)) => {
                        self.choice(&Vec::from_iter(&group.alternatives), &group.kind, &after, log);
                    }
                    _ => {}
                }
                let Start { terminals, may_be_empty } = self.start_of_item(item);
                after = if may_be_empty { &after | &terminals } else { terminals };
            }
        }
        if let Some(log) = log {
            self.direct(alternatives, matches!(kind, GroupKind::Option | GroupKind::Repetition), follow, log);
        }
    }

    fn direct(&mut self, alternatives: &[&Alternative], may_leave: bool, follow: &Terminals, log: &Log) {
        let director = |alternative: &&Alternative| {
            let start = self.start_of_sequence(&alternative.items);
            let terminals = if start.may_be_empty { &start.terminals | follow } else { start.terminals.clone() };
            Director { start, terminals, follow: follow.clone(), contested: Terminals::new() }
        };
        let directors: Vec<_> = alternatives.iter().map(director).collect();
        for (index, (&this, director)) in alternatives.iter().zip(&directors).enumerate() {
            let conflict = |on: &Terminals, with: &str, advice: &str| {
                let example = on
                    .first()
                    .and_then(|&next| self.examples.get_or_init(|| Examples::new(self.grammar)).show(this, next));
                let example = example.map(|example| format!(", as in `{example}`")).unwrap_or_default();
                let on = self.describe(&on.iter().copied().take(4).collect(), "and");
                log.error(&this.at, format!("director-set conflict on {on} with {with}{example}: {advice}"));
            };
            let has_rivals = may_leave || alternatives.len() > 1;
            if self.takes_any(&director.start) && has_rivals && this.guards.is_empty() && !this.otherwise {
                log.error(&this.at, "this alternative can start with any token: give it a `where`, or `otherwise`");
            }
            let mut contested = if may_leave { &director.terminals & follow } else { Terminals::new() };
            if this.guards.is_empty() && !contested.is_empty() {
                conflict(&contested, "what may follow the group", "add `where` or `greedy`");
            }
            let mut unclaimed = director.terminals.clone();
            for (other_index, (&other, rival)) in
                alternatives.iter().zip(&directors).enumerate().filter(|it| it.0 != index)
            {
                let shared = &director.terminals & &rival.terminals;
                let exclusive = || !can_hold(this.guards.iter().chain(&other.guards));
                if other_index < index && !shared.is_empty() && this.rank() == other.rank() && !exclusive() {
                    let advice = "give each a `where` that excludes the other's, or one `otherwise`";
                    conflict(&shared, &format!("the alternative at {}", other.at.brief()), advice);
                }
                if other.guards.is_empty() && other.rank() < this.rank() {
                    unclaimed = &unclaimed - &shared;
                }
                contested.extend(if self.takes_any(&rival.start) { director.terminals.clone() } else { shared });
            }
            if unclaimed.is_empty() && !director.terminals.is_empty() {
                log.error(&this.at, "this alternative can never fire: others take all its terminals");
            }
            self.directors.insert(this, Director { contested, ..director.clone() });
        }
    }
}
