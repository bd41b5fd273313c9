//! A grammar as it was written, with every attribute matched to its declaration.

use crate::domain::{Domains, Type};
use crate::error::Place;
use std::collections::{BTreeMap, BTreeSet};

pub(crate) type Names = BTreeSet<String>;

/// An expression or a pattern, still in the notation.
#[derive(Clone, Debug)]
pub(crate) struct Fragment {
    pub text: String,
    pub at: Place,
}

impl Fragment {
    pub fn new(text: impl Into<String>, at: &Place) -> Fragment {
        Fragment { text: text.into(), at: at.clone() }
    }
}

#[derive(Default)]
pub(crate) struct Grammar {
    pub name: Option<Fragment>,
    /// The paths of `use` declarations.
    pub imports: Vec<Fragment>,
    pub domains: Domains,
    /// For each tree, the function that takes its new nodes.
    pub builders: BTreeMap<String, Fragment>,
    /// The attributes of `every symbol`.
    pub shared: Vec<Attribute>,
    pub symbols: Vec<Symbol>,
    pub starts: Vec<Fragment>,
    pub input: Option<Type>,
    /// The input is text, and the evaluator brings its own scanner.
    pub scans: bool,
    /// Regular expressions for what lies between tokens, beside white space.
    pub skips: Vec<String>,
    /// The text of each file.
    pub sources: BTreeMap<String, String>,
    pub terminals: Vec<Terminal>,
    /// The domain of the places that messages are about.
    pub place: Option<Type>,
    pub forms: Vec<Form>,
    pub mnemonics: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Inherited,
    Synthesized,
    Threaded,
}

#[derive(Clone)]
pub(crate) struct Attribute {
    pub name: String,
    pub direction: Direction,
    pub ty: Type,
}

pub(crate) struct Terminal {
    /// The variant of the generated `Terminal`.
    pub name: String,
    /// The text of a quoted terminal, or what messages call a token.
    pub spelling: String,
    pub quoted: bool,
    /// The regular expression by which the scanner knows a token.
    pub pattern: Option<String>,
    /// Every token but the end of the input matches it.
    pub is_wildcard: bool,
    pub attributes: Vec<Attribute>,
}

impl Terminal {
    pub fn description(&self) -> String {
        if self.quoted { format!("`{}`", self.spelling) } else { self.spelling.clone() }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Symbol {
    pub name: String,
    pub at: Place,
    /// What a syntax error calls it.
    pub description: Option<String>,
    pub attributes: Vec<Attribute>,
    pub function: bool,
    pub partial: bool,
    pub cheapest: bool,
    pub module: bool,
    pub watched: bool,
    pub except: Vec<Fragment>,
    pub weighing: Option<Fragment>,
    pub rules: Vec<Rule>,
    pub recovery: Option<(Recovery, Rule)>,
    pub reads_tokens: bool,
    /// Its evaluator returns an `Option`.
    pub fallible: bool,
}

impl Symbol {
    pub fn inputs(&self) -> Vec<&Attribute> {
        self.with_threads(Direction::Inherited)
    }

    pub fn outputs(&self) -> Vec<&Attribute> {
        self.with_threads(Direction::Synthesized)
    }

    fn with_threads(&self, direction: Direction) -> Vec<&Attribute> {
        let only = |direction| self.attributes.iter().filter(move |attribute| attribute.direction == direction);
        only(direction).chain(only(Direction::Threaded)).collect()
    }

    /// The start of the name of the method that chooses its rule. Users call `eval`, which for a watched symbol wraps that.
    pub fn method(&self) -> &'static str {
        if self.watched { "visit" } else { "eval" }
    }

    pub fn all_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().chain(self.recovery.iter().map(|(_, rule)| rule))
    }
}

#[derive(Clone)]
pub(crate) struct Rule {
    /// Patterns for inherited attributes, by name.
    pub patterns: Vec<(String, Fragment)>,
    pub commutes: bool,
    pub body: Alternative,
}

/// Terminals by number.
#[derive(Clone, Default)]
pub(crate) struct Recovery {
    pub ends: Vec<usize>,
    pub brackets: Vec<(usize, usize)>,
}

#[derive(Clone, Default)]
pub(crate) struct Alternative {
    pub at: Place,
    pub guards: Vec<Fragment>,
    pub otherwise: bool,
    pub items: Vec<Item>,
}

#[derive(Clone)]
pub(crate) enum Item {
    /// An output with an empty name takes the whole token.
    Terminal {
        terminal: usize,
        outputs: Vec<Binding>,
        at: Place,
    },
    Symbol {
        symbol: usize,
        inputs: Vec<Binding>,
        outputs: Vec<Binding>,
        source: Option<Source>,
        at: Place,
    },
    Group(Group),
    Condition {
        test: Fragment,
        message: Fragment,
        warning: Option<String>,
        place: Option<Fragment>,
    },
    Equation(Equation),
    /// An item of the stream.
    Emit {
        value: Fragment,
        on_error: Option<Fragment>,
    },
}

/// `reading tokens else "message"`: the symbol reads these tokens, and none of the input.
#[derive(Clone)]
pub(crate) struct Source {
    pub tokens: Fragment,
    pub message: Option<Fragment>,
}

#[derive(Clone)]
pub(crate) struct Binding {
    pub attribute: String,
    pub value: Fragment,
    /// Written `↑*items`.
    pub gathers: bool,
}

#[derive(Clone)]
pub(crate) struct Group {
    pub kind: GroupKind,
    pub alternatives: Vec<Alternative>,
    pub at: Place,
}

#[derive(Clone)]
pub(crate) enum GroupKind {
    Choice,
    Option,
    Repetition,
    Each { pattern: Fragment, sequence: Fragment },
}

#[derive(Clone)]
pub(crate) struct Equation {
    pub kind: EquationKind,
    pub pattern: Fragment,
    pub ty: Option<Type>,
    pub value: Fragment,
    pub on_error: Option<Fragment>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum EquationKind {
    Evaluate,
    Step,
    Gather,
    /// Defines synthesized attributes of the left side.
    Output,
}

/// The meaning of a piece of instruction text.
pub(crate) struct Form {
    pub template: Fragment,
    pub expression: String,
    pub pattern: String,
}

impl Alternative {
    /// Alternatives are tried in this order: the usual ones, `otherwise where`, and `otherwise`.
    pub fn rank(&self) -> u8 {
        u8::from(self.otherwise) + u8::from(self.otherwise && self.guards.is_empty())
    }

    /// Every item, also inside groups.
    pub fn all_items(&self) -> Vec<&Item> {
        let mut items = Vec::new();
        for item in &self.items {
            items.push(item);
            if let Item::Group(group) = item {
                items.extend(group.alternatives.iter().flat_map(Alternative::all_items));
            }
        }
        items
    }
}

impl Grammar {
    /// The number of `Terminal::End`.
    pub const END: usize = 0;

    pub fn symbol(&self, name: &str) -> Option<usize> {
        self.symbols.iter().position(|symbol| symbol.name == name)
    }

    pub fn function(&self, name: &str) -> Option<&Symbol> {
        self.symbols.iter().find(|symbol| symbol.function && symbol.name == name)
    }

    pub fn token(&self, name: &str) -> Option<usize> {
        self.terminals.iter().position(|terminal| !terminal.quoted && terminal.name == name)
    }

    pub fn quoted(&self, spelling: &str) -> Option<usize> {
        self.terminals.iter().position(|terminal| terminal.quoted && terminal.spelling == spelling)
    }

    pub fn shared(&self, name: &str) -> Option<&Attribute> {
        self.shared.iter().find(|attribute| attribute.name == name)
    }

    /// A name that no rule binds may be a Rust function that is passed as a value.
    pub fn imports_name(&self, name: &str) -> bool {
        let mentions = |path: &str| path.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name);
        name == "drop" || self.imports.iter().any(|path| mentions(&path.text))
    }

    pub fn text(&self, file: &str, lines: std::ops::RangeInclusive<u32>) -> String {
        let all = self.sources.get(file).into_iter().flat_map(|source| source.lines()).zip(1..);
        all.filter(|(_, number)| lines.contains(number)).map(|(line, _)| line).collect::<Vec<_>>().join("\n")
    }

    pub fn stream(&self) -> Option<&Attribute> {
        self.shared.iter().find(|attribute| attribute.direction == Direction::Synthesized)
    }

    pub fn reads_tokens(&self, alternative: &Alternative) -> bool {
        alternative.all_items().iter().any(|item| match item {
            Item::Symbol { symbol, source: None, .. } => self.symbols[*symbol].reads_tokens,
            item => matches!(item, Item::Terminal { .. }),
        })
    }

    /// Finds which symbols read tokens and which can fail. Both spread from a symbol to its users.
    pub fn classify_symbols(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for index in 0..self.symbols.len() {
                let symbol = &self.symbols[index];
                let reads = symbol.rules.iter().any(|rule| self.reads_tokens(&rule.body));
                let visits_fallible = symbol.rules.iter().flat_map(|rule| rule.body.all_items()).any(|item| {
                    matches!(item, Item::Symbol { symbol, .. }
                        if self.symbols[*symbol].fallible && !self.symbols[*symbol].function)
                });
                let fallible = reads || visits_fallible || symbol.partial || symbol.cheapest;
                changed |= (reads, fallible) != (symbol.reads_tokens, symbol.fallible);
                (self.symbols[index].reads_tokens, self.symbols[index].fallible) = (reads, fallible);
            }
        }
    }
}
