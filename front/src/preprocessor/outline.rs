//! Notes where a unit's tokens came from, and writes the text that a saved extension holds.
//!
//! An importer may share headers with the extension. So the compiler's own are named and not copied, and a copied one
//! keeps its include guard.

use std::ops::Range;

use cc68k_middle::Pos;
use ustr::Ustr;

use super::Preprocessor;
use super::definition::Macro;
use super::include::{OpenFile, Role};
use super::print::{Printer, spell_definition};
use crate::{Sources, Token, TokenKind};

/// Empty unless the options ask for an extension.
#[derive(Debug, Default)]
pub struct Outline {
    /// The directives that bring in what is `supplied`.
    needs: Vec<String>,
    supplied: Vec<Range<usize>>,
    guarded: Vec<(Range<usize>, Ustr)>,
    defined: Vec<(Ustr, Pos)>,
    /// The definitions that are still in force at the end.
    pub(crate) macros: Vec<String>,
}

impl Preprocessor<'_> {
    fn outlines(&self) -> bool {
        self.options.makes_extension && self.is_in_own_file()
    }

    pub(super) fn outline_need(&mut self, directive: impl FnOnce() -> String) {
        if self.outlines() {
            self.outline.needs.push(directive());
        }
    }

    pub(super) fn outline_definition(&mut self, name: Token) {
        if self.outlines() {
            self.outline.defined.push((name.text, name.pos));
        }
    }

    /// The file has just been closed.
    pub(super) fn outline_file(&mut self, file: &OpenFile) {
        let tokens = file.output_start..self.output.len();
        match (file.role, file.found.file.guard.get()) {
            _ if !self.outlines() || tokens.is_empty() => {}
            (Role::Own, Some(guard)) if !self.files.is_empty() => self.outline.guarded.push((tokens, guard)),
            (Role::Own, _) => {}
            _ => self.outline.supplied.push(tokens),
        }
    }

    pub(super) fn outline_macros(&mut self) {
        for &(name, pos) in &self.outline.defined {
            if let Some(Macro::Defined(definition)) = self.macros.get(&name).map(|found| &**found)
                && definition.pos == pos
            {
                self.outline.macros.push(spell_definition(name, definition));
            }
        }
    }
}

impl Outline {
    /// `heading` is a directive that comes before the unit's own text. Each of the `omitted` ranges becomes a `;`.
    pub(crate) fn text(&self, tokens: &[Token], sources: &Sources, heading: &str, omitted: &[Range<usize>]) -> Vec<u8> {
        let mut kept: Vec<_> = tokens.iter().map(|&token| Some(token)).collect();
        self.supplied.iter().chain(omitted).for_each(|range| kept[range.clone()].fill(None));
        for range in omitted.iter().filter(|body| !self.supplied.iter().any(|file| file.contains(&body.start))) {
            kept[range.start] = Some(Token::new(TokenKind::Semicolon, ";".into(), tokens[range.start].pos));
        }
        let mut printer = Printer::new(sources, true, true);
        self.needs.iter().for_each(|directive| printer.directive(directive));
        printer.directive(heading);
        for (index, token) in kept.into_iter().enumerate() {
            self.guarded.iter().filter(|(range, _)| range.end == index).for_each(|_| printer.directive("#endif"));
            for (_, guard) in self.guarded.iter().rev().filter(|(range, _)| range.start == index) {
                printer.directive(&format!("#ifndef {guard}"));
            }
            token.into_iter().for_each(|token| printer.token(token));
        }
        self.macros.iter().for_each(|directive| printer.directive(directive));
        printer.text
    }
}
