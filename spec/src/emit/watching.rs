//! Lets others see rules fire: a stream that watches its symbols, and a build that counts which rules a test reaches.

use super::Emitter;
use super::symbol::names;
use crate::error::Place;
use crate::grammar::{Direction, Symbol};
use crate::plan::Arm;
use crate::rust::tuple;

/// A longer rule is shown by its beginning.
const MOST_LINES_SHOWN: u32 = 10;

impl Emitter<'_, '_> {
    fn watcher(&self) -> Option<&str> {
        self.grammar
            .stream()
            .filter(|_| self.grammar.symbols.iter().any(|symbol| symbol.watched))
            .map(|stream| &*stream.name)
    }

    /// The method of a watched symbol, which tells the stream its attributes round the visit proper.
    pub(super) fn watch(&mut self, symbol: &Symbol) {
        let Symbol { name, at, .. } = symbol;
        let stream = self.watcher().unwrap_or_default().to_owned();
        let (inputs, outputs) = (names(&symbol.inputs()), names(&symbol.outputs()));
        let threads = self.grammar.shared.iter().filter(|attribute| attribute.direction == Direction::Threaded);
        let threads: String = threads.map(|thread| format!("({0:?}, &self.{0}), ", thread.name)).collect();
        let shown =
            |names: &[String]| names.iter().map(|name| format!("({name:?}, &{name}), ")).collect::<String>() + &threads;
        let visit = format!("self.visit_{name}({})", inputs.join(", "));
        let result = if symbol.fallible { format!("Some({})", tuple(outputs.clone())) } else { tuple(outputs.clone()) };
        self.open_method(symbol, &format!("#[inline] fn eval_{name}"), "");
        self.line(at, format!("if !self.{stream}.is_watching() {{ return {visit}; }}"));
        self.line(at, format!("self.{stream}.enter(&[{}]);", shown(&inputs)));
        self.line(at, format!("let outcome = {visit};"));
        self.line(
            at,
            format!(
                "if let {result} = &outcome {{ self.{stream}.leave(&[{}]); }}",
                outputs.iter().map(|name| format!("({name:?}, {name}), ")).collect::<String>() + &threads
            ),
        );
        self.line(at, "outcome");
        self.line(at, "}");
    }

    pub(super) fn note_firing(&mut self, arm: &Arm, symbol: &Symbol) {
        let at = &arm.source.at;
        if let Some(stream) = self.watcher().filter(|_| !symbol.function) {
            let last = arm
                .all_actions()
                .iter()
                .map(|action| action.at.line)
                .max()
                .unwrap_or(0)
                .clamp(at.line, at.line + MOST_LINES_SHOWN);
            let text = self.grammar.text(&at.file, at.line..=last);
            self.line(
                at,
                format!("if self.{stream}.is_watching() {{ self.{stream}.fired({:?}, {text:?}); }}", at.brief()),
            );
        }
        if self.counts_rules {
            let tries = !symbol.function && self.grammar.symbols.iter().any(|symbol| symbol.cheapest);
            let is_real = self
                .grammar
                .stream()
                .filter(|_| tries)
                .map_or("true".into(), |stream| format!("!self.{}.charge(0)", stream.name));
            self.line(at, format!("if {is_real} {{ static LOGGED: std::sync::Once = std::sync::Once::new(); LOGGED.call_once(|| log_rule({:?})); }}", identity(at)));
        }
    }
}

/// What a log of fired rules calls one: its folder, file, line and column.
pub(crate) fn identity(at: &Place) -> String {
    let path = std::path::Path::new(&*at.file).canonicalize().unwrap_or_default();
    let folder = path.parent().and_then(|folder| folder.file_name()).unwrap_or_default();
    format!("{}/{}:{}", folder.display(), at.brief(), at.column)
}
