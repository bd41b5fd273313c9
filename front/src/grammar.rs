//! The parser that `spec/c/c.ag` generates, and the way into it.

use bumpalo::Bump;
use cc68k_middle::Target;
use cc68k_middle::description::Description;
use cc68k_middle::tree::{Stmt, Trees};
use cc68k_middle::unit::{Name, Unit};

use crate::domain::{Env, Globals, Growth, Types, mentions_invalid_type};
use crate::limits::MAX_OPEN_RULES;
use crate::{Diagnostics, Options, Token, Warning, terminal};

include!(concat!(env!("OUT_DIR"), "/c.rs"));

/// Translates the tokens of a preprocessed unit. The result means something only if no error was reported.
/// There is a description if the options ask for one.
///
/// Input that is nested up to the limit needs a stack of some tens of megabytes.
pub fn parse<'a>(
    tokens: Vec<Token>,
    options: &Options,
    target: &Target,
    diagnostics: &Diagnostics,
    arena: &'a Bump,
) -> (Unit<Stmt<'a>>, Option<Description>) {
    let tokens = terminal::classify(tokens, options, diagnostics);
    let Parsed { unit, description, .. } = parse_terminals(&tokens, None, options, target, diagnostics, arena);
    (unit, description)
}

pub(crate) struct Parsed<'a> {
    pub unit: Unit<Stmt<'a>>,
    pub description: Option<Description>,
    pub globals: Globals<'a>,
    pub growth: Growth<'a>,
}

/// `saved_as` is the suffix of the extension that the unit is to become.
pub(crate) fn parse_terminals<'a>(
    tokens: &[terminal::Token],
    saved_as: Option<Name>,
    options: &Options,
    target: &Target,
    diagnostics: &Diagnostics,
    arena: &'a Bump,
) -> Parsed<'a> {
    let trees = Trees(arena);
    let (frame, labels, switches, globals, growth) = Default::default();
    let (types, mut env, packing) =
        (Types::new(arena, target), Env::new(trees, options.describes), Packing { limit: None, saved: None });
    if let Some(suffix) = saved_as {
        env.extend(Dialect { owner: Owner::Saving(suffix), ..Dialect::EMPTY });
    }
    let mut parser = Parser::new(
        tokens,
        MAX_OPEN_RULES,
        target,
        options,
        diagnostics,
        trees,
        types,
        env,
        frame,
        labels,
        switches,
        globals,
        packing,
        growth,
    );
    let unit = parser.translation_unit();
    parser.reports().into_iter().for_each(|report| deliver(report, diagnostics));
    let unit = unit.unwrap_or_else(|| Globals::default().finish(Vec::new()));
    let journal = parser.env.journal.filter(|_| !diagnostics.has_errors());
    let description = journal.map(|journal| journal.describe(&unit, &parser.globals, types));
    Parsed { unit, description, globals: parser.globals, growth: parser.growth }
}

fn deliver(Report { at, message, warning }: Report, diagnostics: &Diagnostics) {
    let is_an_echo = mentions_invalid_type(&message) && (warning.is_some() || diagnostics.has_errors());
    match warning.and_then(Warning::named) {
        _ if is_an_echo => {}
        Some(warning) => diagnostics.warn(warning, at, message),
        None => diagnostics.error(at, message),
    }
}
