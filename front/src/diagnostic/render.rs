//! The text of a diagnostic, laid out as GCC's so that editors can follow it.

use std::fmt::{Display, Formatter, Result};

use cc68k_middle::Pos;

use super::{Diagnostic, Severity};
use crate::source::charset::raw_byte;
use crate::{Location, Sources};

/// How many characters of a long line show on each side of the caret.
const CONTEXT: usize = 120;
/// How many macros of a long chain show at each end.
const MACROS_AT_EACH_END: usize = 3;

pub(super) struct Rendered<'a> {
    pub diagnostic: &'a Diagnostic,
    pub severity: Severity,
    pub sources: &'a Sources,
}

impl Display for Rendered<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let Diagnostic { warning, pos, message, notes } = self.diagnostic;
        let heading = match (warning, self.severity) {
            (None, _) => format!("error: {message}"),
            (Some(warning), Severity::Error) => format!("error: {message} [-Werror={}]", warning.name()),
            (Some(warning), _) => format!("warning: {message} [-W{}]", warning.name()),
        };
        self.excerpt(out, *pos, &heading)?;
        let macros: Vec<_> = self.sources.macro_chain(*pos).collect();
        for (depth, (name, spelling)) in macros.iter().enumerate().rev() {
            if depth < MACROS_AT_EACH_END || depth + MACROS_AT_EACH_END >= macros.len() {
                self.excerpt(out, *spelling, &format!("note: in the expansion of macro `{name}`"))?;
            }
        }
        let mut includers: Vec<_> = self.sources.include_chain(*pos).filter_map(|at| self.sources.locate(at)).collect();
        includers.dedup();
        for Location { file, line, column } in includers {
            writeln!(out, "{file}:{line}:{column}: note: in the file included here")?;
        }
        notes.iter().try_for_each(|(pos, note)| self.excerpt(out, *pos, &format!("note: {note}")))
    }
}

impl Rendered<'_> {
    fn excerpt(&self, out: &mut Formatter, pos: Pos, heading: &str) -> Result {
        let heading: String = heading.chars().map(printable).collect();
        let Some((Location { file, line, column }, (before, after))) =
            self.sources.locate(pos).zip(self.sources.split_line(pos))
        else {
            return writeln!(out, "cc68k: {heading}");
        };
        let start = before.char_indices().rev().nth(CONTEXT).map_or(0, |(offset, _)| offset);
        let before = before[start..].chars();
        let text: String = before.clone().chain(after.chars().take(CONTEXT)).map(printable).collect();
        let indent: String = before.map(|character| if character == '\t' { '\t' } else { ' ' }).collect();
        let gutter = line.to_string().len().max(5);
        writeln!(out, "{file}:{line}:{column}: {heading}")?;
        writeln!(out, "{line:gutter$} | {text}\n{:gutter$} | {indent}^", "")
    }
}

/// Keeps control characters and bytes of unknown meaning away from the terminal.
fn printable(character: char) -> char {
    let is_harmful = raw_byte(character).is_some() || (character.is_control() && character != '\t');
    if is_harmful { char::REPLACEMENT_CHARACTER } else { character }
}
