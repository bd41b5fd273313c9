//! The parser that `spec/c/c.ag` generates, and the way into it.

use bumpalo::Bump;

use crate::domain::mentions_invalid_type;
use crate::limits::MAX_OPEN_RULES;
use crate::{Diagnostic, Warning, terminal};

include!(concat!(env!("OUT_DIR"), "/c.rs"));

/// Translates the tokens of a preprocessed unit. The result means something only if no error was reported.
/// There is a description if the options ask for one.
///
/// Input that is nested up to the limit needs a stack of some tens of megabytes.
pub fn parse<'a>(
    tokens: Vec<crate::Token>,
    options: &crate::Options,
    target: &cc68k_middle::Target,
    diagnostics: &crate::Diagnostics,
    arena: &'a Bump,
) -> (cc68k_middle::unit::Unit<cc68k_middle::tree::Stmt<'a>>, Option<cc68k_middle::description::Description>) {
    use crate::domain::{Env, Globals, Types};
    let tokens = terminal::classify(tokens, options, diagnostics);
    let trees = cc68k_middle::tree::Trees(arena);
    let (frame, labels, switches, globals) = Default::default();
    let (types, env, packing) =
        (Types::new(arena, target), Env::new(trees, options.describes), Packing { limit: None, saved: None });
    let mut parser = Parser::new(
        &tokens,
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
    );
    let unit = parser.translation_unit();
    for Report { at, message, warning } in parser.reports() {
        match warning.map(Warning::named) {
            _ if mentions_invalid_type(&message) => {}
            Some(Some(warning)) => diagnostics.warn(warning, at, message),
            _ => diagnostics.push(Diagnostic::error(at, message)),
        }
    }
    let unit = unit.unwrap_or_else(|| Globals::default().finish(Vec::new()));
    let journal = parser.env.journal.filter(|_| !diagnostics.has_errors());
    let description = journal.map(|journal| journal.describe(&unit, &parser.globals, types));
    (unit, description)
}
