//! Errors and warnings.
//!
//! Every stage pushes what it finds into [`Diagnostics`], whatever the switches say. Which warnings show is settled
//! at the end, because `#pragma GCC diagnostic` and system headers make that depend on the place.

mod render;
mod warning;

use std::cell::{Cell, RefCell};

use cc68k_middle::Pos;

use crate::Sources;
pub(crate) use warning::Severity;
pub use warning::{Warning, WarningSwitches};

const MAX_ERRORS: usize = 50;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// `None` for an error.
    pub warning: Option<Warning>,
    pub pos: Pos,
    pub message: String,
    pub notes: Vec<(Pos, String)>,
}

impl Diagnostic {
    pub fn error(pos: Pos, message: impl Into<String>) -> Diagnostic {
        Diagnostic { warning: None, pos, message: message.into(), notes: Vec::new() }
    }

    pub fn warning(warning: Warning, pos: Pos, message: impl Into<String>) -> Diagnostic {
        Diagnostic { warning: Some(warning), ..Diagnostic::error(pos, message) }
    }

    pub fn with_note(mut self, pos: Pos, message: impl Into<String>) -> Diagnostic {
        self.notes.push((pos, message.into()));
        self
    }
}

/// The diagnostics of one translation unit. It only grows, so a shared reference is enough to add to it.
#[derive(Debug)]
pub struct Diagnostics {
    found: RefCell<Vec<Diagnostic>>,
    errors: Cell<usize>,
    command_line: WarningSwitches,
    /// The switches after each pragma that changes them, in reading order.
    after_pragmas: RefCell<Vec<(Pos, WarningSwitches)>>,
}

/// Diagnostics as the user sees them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    /// For standard error. Empty, or ends with a newline.
    pub text: String,
    /// There was an error, or a warning that counts as one.
    pub failed: bool,
}

impl Diagnostics {
    pub fn new(switches: &WarningSwitches) -> Diagnostics {
        let (found, errors, after_pragmas) = Default::default();
        Diagnostics { found, errors, command_line: switches.clone(), after_pragmas }
    }

    pub fn push(&self, diagnostic: Diagnostic) {
        if !self.is_full() {
            self.errors.set(self.errors.get() + usize::from(diagnostic.warning.is_none()));
            self.found.borrow_mut().push(diagnostic);
        }
    }

    pub fn error(&self, pos: Pos, message: impl Into<String>) {
        self.push(Diagnostic::error(pos, message));
    }

    pub fn warn(&self, warning: Warning, pos: Pos, message: impl Into<String>) {
        if self.may_show(warning) {
            self.push(Diagnostic::warning(warning, pos, message));
        }
    }

    /// False if `warning` is off throughout the unit, so that looking for its cause is a waste.
    pub fn may_show(&self, warning: Warning) -> bool {
        self.command_line.severity(warning) != Severity::Ignored || !self.after_pragmas.borrow().is_empty()
    }

    /// Whether there is an error proper. Only the [`Report`] knows of warnings that count as errors.
    pub fn has_errors(&self) -> bool {
        self.errors.get() > 0
    }

    /// Whether there are so many errors that no more are taken, and the caller should stop.
    pub fn is_full(&self) -> bool {
        self.errors.get() >= MAX_ERRORS
    }

    pub(crate) fn change_switches(&self, pos: Pos, switches: WarningSwitches) {
        self.after_pragmas.borrow_mut().push((pos, switches));
    }

    /// Renders the diagnostics so far, in the order of the source.
    pub fn report(&self, sources: &Sources) -> Report {
        let found = self.found.borrow();
        let with_severity = found.iter().map(|diagnostic| (diagnostic, self.severity(diagnostic, sources)));
        let mut shown: Vec<_> = with_severity.filter(|&(_, severity)| severity != Severity::Ignored).collect();
        shown.sort_by_cached_key(|(diagnostic, _)| sources.reading_order(diagnostic.pos));
        shown.dedup();
        let mut report = Report::default();
        for (diagnostic, severity) in shown {
            report.failed |= severity == Severity::Error;
            report.text += &render::Rendered { diagnostic, severity, sources }.to_string();
        }
        if self.is_full() {
            report.text += &format!("cc68k: stopped after {MAX_ERRORS} errors\n");
        }
        report
    }

    fn severity(&self, diagnostic: &Diagnostic, sources: &Sources) -> Severity {
        let Some(warning) = diagnostic.warning else { return Severity::Error };
        if warning != Warning::Cpp && sources.is_in_system_header(diagnostic.pos) {
            return Severity::Ignored;
        }
        let (pragmas, place) = (self.after_pragmas.borrow(), sources.reading_order(diagnostic.pos));
        let earlier = &pragmas[..pragmas.partition_point(|&(pos, _)| sources.reading_order(pos) < place)];
        earlier.last().map_or(&self.command_line, |(_, switches)| switches).severity(warning)
    }
}
