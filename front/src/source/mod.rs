//! Source files, and the meaning of a [`Pos`].
//!
//! Each inclusion of a file takes a range of positions, one for each byte. Each expansion of a macro takes a range in
//! the upper half of the numbers, one for each token of the macro's body. So four bytes in a token are enough to
//! recover its line, the includes that led there and the macros that it came through. Position 0 is nowhere.

pub(crate) mod charset;
mod text;

use std::sync::Arc;

use cc68k_middle::Pos;
use ustr::Ustr;

pub use charset::Charset;
pub(crate) use text::Text;

const FIRST_MACRO_POS: u32 = 1 << 31;

/// A place as the user knows it, after `#line`. Lines and columns count from 1, and a column is a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub file: Ustr,
    pub line: u32,
    pub column: u32,
}

/// All the text of one translation unit.
#[derive(Debug, Default)]
pub struct Sources {
    inclusions: Vec<Inclusion>,
    expansions: Vec<Expansion>,
    /// For each token of each macro's body, the macro and the token's place in its definition.
    body_tokens: Vec<(Ustr, Pos)>,
    macro_positions_used: u32,
}

#[derive(Debug)]
struct Inclusion {
    start: u32,
    text: Arc<Text>,
    included_at: Option<Pos>,
    /// The first entry covers the start of the file.
    numberings: Vec<Numbering>,
}

/// How the lines from `offset` on are presented.
#[derive(Clone, Copy, Debug)]
struct Numbering {
    offset: u32,
    file: Ustr,
    line_shift: u32,
    is_system: bool,
}

#[derive(Debug)]
struct Expansion {
    start: u32,
    body: BodyId,
    site: Pos,
}

/// Names the positions of one macro's body.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BodyId(u32);

impl Sources {
    /// Where the user wrote the token at `pos`, or the outermost use of the macro that produced it.
    pub fn locate(&self, pos: Pos) -> Option<Location> {
        let (inclusion, offset) = self.inclusion_at(pos)?;
        let (line, line_start) = inclusion.text.line_at(offset);
        let Numbering { file, line_shift, .. } = inclusion.numbering_at(offset);
        Some(Location { file, line: line.wrapping_add(line_shift), column: offset - line_start + 1 })
    }

    /// Whether the token at `pos` comes from the body of a macro.
    pub fn is_from_macro(&self, pos: Pos) -> bool {
        pos.0 >= FIRST_MACRO_POS
    }

    /// Whether `pos` is in a system header, or in a macro that one defines.
    pub fn is_in_system_header(&self, pos: Pos) -> bool {
        let spelling = self.macro_chain(pos).next().map_or(pos, |(_, spelling)| spelling);
        self.inclusion_at(spelling).is_some_and(|(inclusion, offset)| inclusion.numbering_at(offset).is_system)
    }

    /// The macros that produced the token at `pos`, innermost first, each with the place in its definition.
    pub(crate) fn macro_chain(&self, mut pos: Pos) -> impl Iterator<Item = (Ustr, Pos)> {
        std::iter::from_fn(move || {
            let expansion = self.expansion_at(pos)?;
            let body_token = self.body_tokens[(expansion.body.0 + (pos.0 - expansion.start)) as usize];
            pos = expansion.site;
            Some(body_token)
        })
    }

    /// The `#include` lines that lead to `pos`, innermost first.
    pub(crate) fn include_chain(&self, pos: Pos) -> impl Iterator<Item = Pos> {
        let includer = |pos: &Pos| self.inclusion_at(*pos)?.0.included_at;
        std::iter::successors(includer(&pos), includer)
    }

    /// A key that sorts positions into the order in which the preprocessor met them.
    pub(crate) fn reading_order(&self, pos: Pos) -> Vec<Pos> {
        let uses = std::iter::successors(Some(pos), |&pos| Some(self.expansion_at(pos)?.site));
        let mut key: Vec<Pos> = uses.chain(self.include_chain(pos)).collect();
        key.reverse();
        key
    }

    /// The decoded text of a file that was read under this name, or none.
    pub fn text_of(&self, file: &str) -> &str {
        self.inclusions.iter().find(|it| it.numberings[0].file == file).map_or("", |it| it.text.as_str())
    }

    /// The source line at `pos`, cut in two there.
    pub fn split_line(&self, pos: Pos) -> Option<(&str, &str)> {
        self.inclusion_at(pos).map(|(inclusion, offset)| inclusion.text.split_line(offset))
    }

    /// Gives positions to a file and returns the first. The preprocessor's limits keep them from running out.
    pub(crate) fn add_file(&mut self, file: Ustr, text: Arc<Text>, from: Option<Pos>, is_system: bool) -> Pos {
        let start = self.inclusions.last().map_or(1, |last| last.start + last.text.as_str().len() as u32 + 1);
        let numberings = vec![Numbering { offset: 0, file, line_shift: 0, is_system }];
        self.inclusions.push(Inclusion { start, text, included_at: from, numberings });
        Pos(start)
    }

    /// Presents the line that starts at `pos` as `line` of `file`, and the following ones accordingly.
    pub(crate) fn renumber(&mut self, pos: Pos, file: Ustr, line: u32, is_system: bool) {
        let index = self.inclusions.partition_point(|inclusion| inclusion.start <= pos.0) - 1;
        let inclusion = &mut self.inclusions[index];
        let offset = pos.0 - inclusion.start;
        let line_shift = line.wrapping_sub(inclusion.text.line_at(offset).0);
        inclusion.numberings.push(Numbering { offset, file, line_shift, is_system });
    }

    pub(crate) fn add_macro_body(&mut self, name: Ustr, tokens: impl Iterator<Item = Pos>) -> BodyId {
        let body = BodyId(self.body_tokens.len() as u32);
        self.body_tokens.extend(tokens.map(|pos| (name, pos)));
        body
    }

    /// Gives positions to the `length` tokens of a macro's body, expanded at `site`, and returns the first.
    pub(crate) fn add_expansion(&mut self, body: BodyId, length: u32, site: Pos) -> Pos {
        let start = FIRST_MACRO_POS + self.macro_positions_used;
        self.macro_positions_used += length;
        self.expansions.push(Expansion { start, body, site });
        Pos(start)
    }

    fn expansion_at(&self, pos: Pos) -> Option<&Expansion> {
        let started = || self.expansions.partition_point(|expansion| expansion.start <= pos.0);
        self.is_from_macro(pos).then(|| &self.expansions[started() - 1])
    }

    fn file_pos(&self, mut pos: Pos) -> Pos {
        while let Some(expansion) = self.expansion_at(pos) {
            pos = expansion.site;
        }
        pos
    }

    fn inclusion_at(&self, pos: Pos) -> Option<(&Inclusion, u32)> {
        let pos = self.file_pos(pos);
        let index = self.inclusions.partition_point(|inclusion| inclusion.start <= pos.0).checked_sub(1)?;
        Some((&self.inclusions[index], pos.0 - self.inclusions[index].start))
    }
}

impl Inclusion {
    fn numbering_at(&self, offset: u32) -> Numbering {
        self.numberings[self.numberings.partition_point(|numbering| numbering.offset <= offset) - 1]
    }
}
