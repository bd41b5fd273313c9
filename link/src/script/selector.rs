//! Input section descriptions, such as `KEEP(*crt0.o(.text SORT(.text.*)))`.

use super::scanner::{Parsed, Scanner};
use crate::program::Id;
use glob::Pattern;

#[derive(Clone, Debug, Default)]
pub(crate) struct Selector {
    /// `None` takes every file.
    file: Option<Pattern>,
    patterns: Vec<SectionPattern>,
    pub keeps: bool,
    pub order: Order,
    /// The sections that it takes. Only the layout's own copy of the script has them.
    pub taken: Vec<Id>,
}

#[derive(Clone, Debug)]
struct SectionPattern {
    name: Pattern,
    excluded_files: Vec<Pattern>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Order {
    #[default]
    AsGiven,
    File,
    Name,
    Alignment,
    Priority,
}

const SORTS: &[(&str, Order)] = &[
    ("SORT", Order::Name),
    ("SORT_BY_NAME", Order::Name),
    ("SORT_BY_ALIGNMENT", Order::Alignment),
    ("SORT_BY_INIT_PRIORITY", Order::Priority),
    ("SORT_NONE", Order::AsGiven),
];

impl Selector {
    pub(super) fn parse(scanner: &mut Scanner) -> Parsed<Selector> {
        if scanner.eat("KEEP") {
            return Ok(Selector { keeps: true, ..scanner.parenthesized(Selector::parse_inside)? });
        }
        Selector::parse_inside(scanner)
    }

    fn parse_inside(scanner: &mut Scanner) -> Parsed<Selector> {
        let everywhere_excluded = excluded_files(scanner)?;
        let sorts_files = scanner.eat_any(SORTS).is_some();
        let file = if sorts_files { scanner.parenthesized(pattern)? } else { pattern(scanner)? };
        let mut order = if sorts_files { Order::File } else { Order::AsGiven };
        let section_pattern = |scanner: &mut Scanner| {
            let mut open = 0;
            while let Some(sort) = scanner.eat_any(SORTS) {
                scanner.expect("(")?;
                order = if open == 0 { sort } else { order };
                open += 1;
            }
            let excluded_files = [excluded_files(scanner)?, everywhere_excluded.clone()].concat();
            let name = pattern(scanner)?;
            (0..open).try_for_each(|_| scanner.expect(")"))?;
            Ok(SectionPattern { name, excluded_files })
        };
        let patterns = match scanner.sees("(") {
            true => scanner.list(section_pattern)?,
            false => {
                vec![SectionPattern { name: pattern(&mut Scanner::new("", "*"))?, excluded_files: everywhere_excluded }]
            }
        };
        Ok(Selector { file: Some(file).filter(|file| file.as_str() != "*"), patterns, order, ..Selector::default() })
    }

    pub fn matches(&self, file: &str, section: &str) -> bool {
        let takes = |pattern: &SectionPattern| {
            pattern.name.matches(section) && !pattern.excluded_files.iter().any(|excluded| names_file(excluded, file))
        };
        self.patterns.iter().any(takes) && self.file.as_ref().is_none_or(|pattern| names_file(pattern, file))
    }
}

fn pattern(scanner: &mut Scanner) -> Parsed<Pattern> {
    let start = scanner.clone();
    Pattern::new(scanner.path()?).or_else(|_| start.expected("a pattern"))
}

fn excluded_files(scanner: &mut Scanner) -> Parsed<Vec<Pattern>> {
    if scanner.eat("EXCLUDE_FILE") { scanner.list(pattern) } else { Ok(Vec::new()) }
}

/// `file` is a path, or `archive(member)`. A pattern may leave out the folders, and may be `archive:member`.
fn names_file(pattern: &Pattern, file: &str) -> bool {
    let names =
        |path: &str| pattern.matches(path) || path.rsplit_once('/').is_some_and(|(_, last)| pattern.matches(last));
    match file.strip_suffix(')').and_then(|file| file.rsplit_once('(')) {
        Some((archive, member)) => {
            [member, archive, &format!("{archive}:"), &format!("{archive}:{member}")].into_iter().any(names)
        }
        None => names(file),
    }
}
