//! `#define` and `#undef`. A macro's body is analysed once, here, so that each expansion only has to follow a plan.

use std::cell::Cell;
use std::rc::Rc;

use cc68k_middle::Pos;
use ustr::{Ustr, UstrMap, ustr};

use super::builtin::Builtin;
use super::{Preprocessor, spell, split_parenthesized};
use crate::source::BodyId;
use crate::{Diagnostic, Token, TokenKind, Warning};

pub(super) enum Macro {
    Builtin(Builtin),
    Defined(Definition),
}

pub(super) struct Definition {
    pub pos: Pos,
    /// `None` for an object-like macro.
    pub parameters: Option<Parameters>,
    pub body: Vec<Token>,
    /// `None` if the body is used as it stands.
    pub plan: Option<Vec<Part>>,
    pub positions: BodyId,
    pub is_expanding: Cell<bool>,
}

#[derive(Default, PartialEq)]
pub(super) struct Parameters {
    /// If the macro is variadic, the last is `__VA_ARGS__` or the name given in its place.
    pub names: Vec<Ustr>,
    pub is_variadic: bool,
}

pub(super) struct Part {
    /// The index in the body of the part's first token.
    pub index: u32,
    pub kind: PartKind,
    /// It follows `#`.
    pub is_stringified: bool,
    /// It follows `##`.
    pub is_pasted: bool,
}

pub(super) enum PartKind {
    Token,
    Parameter(usize),
    /// `__VA_OPT__(...)`.
    Optional(Vec<Part>),
}

type Failure = (Pos, String);

impl Preprocessor<'_> {
    pub(super) fn define(&mut self, directive: Token) {
        let line = self.read_line();
        let Some(name) = self.definable_name(directive, &line) else { return };
        match self.parse_definition(name, line) {
            Ok(definition) => {
                self.check_redefinition(name, &definition);
                self.outline_definition(name);
                self.macros.insert(name.text, Rc::new(Macro::Defined(definition)));
            }
            Err((pos, message)) => self.error(pos, message),
        }
    }

    pub(super) fn undefine(&mut self, directive: Token) {
        let line = self.read_line();
        if let Some(name) = self.definable_name(directive, &line) {
            self.expect_no_more(directive, &line[1..]);
            self.macros.remove(&name.text);
        }
    }

    /// The macro name that starts a directive's `line`.
    pub(super) fn macro_name(&mut self, directive: Token, line: &[Token]) -> Option<Token> {
        match line.first() {
            Some(&name) if name.kind == TokenKind::Identifier => return Some(name),
            Some(other) => self.error(other.pos, "a macro name must be an identifier"),
            None => self.error(directive.pos, format!("#{} needs a macro name", directive.text)),
        }
        None
    }

    fn definable_name(&mut self, directive: Token, line: &[Token]) -> Option<Token> {
        let name = self.macro_name(directive, line)?;
        if matches!(name.text.as_str(), "defined" | "__VA_ARGS__" | "__VA_OPT__") {
            self.error(name.pos, format!("`{}` cannot be a macro name", name.text));
            return None;
        }
        Some(name)
    }

    fn parse_definition(&mut self, name: Token, mut body: Vec<Token>) -> Result<Definition, Failure> {
        let (parameters, length) = match body.get(1) {
            Some(open) if open.kind == TokenKind::LeftParen && !open.follows_space => {
                let (parameters, length) = parse_parameters(&body[1..])?;
                (Some(parameters), 1 + length)
            }
            _ => (None, 1),
        };
        body.drain(..length);
        if let Some(first) = body.first_mut() {
            first.follows_space = false;
        }
        let needs_plan = parameters.is_some() || body.iter().any(|token| token.kind == TokenKind::HashHash);
        let planner = Planner::new(&body, parameters.as_ref(), self.options.assembly);
        let plan = needs_plan.then(|| planner.plan(0, body.len(), false)).transpose()?;
        let positions = self.sources.add_macro_body(name.text, body.iter().map(|token| token.pos));
        Ok(Definition { pos: name.pos, parameters, body, plan, positions, is_expanding: Cell::new(false) })
    }

    fn check_redefinition(&self, name: Token, new: &Definition) {
        let warning =
            || Diagnostic::warning(Warning::MacroRedefined, name.pos, format!("`{}` is redefined", name.text));
        match self.macros.get(&name.text).map(Rc::as_ref) {
            Some(Macro::Builtin(_)) => self.diagnostics.push(warning()),
            Some(Macro::Defined(old)) if old.parameters != new.parameters || spell(&old.body) != spell(&new.body) => {
                self.diagnostics.push(warning().with_note(old.pos, "the previous definition is here"));
            }
            _ => {}
        }
    }
}

/// Reads the list that starts `tokens`, and returns how many tokens it has.
fn parse_parameters(tokens: &[Token]) -> Result<(Parameters, usize), Failure> {
    use TokenKind::{Comma, Ellipsis, Identifier, RightParen};
    let close = tokens.iter().position(|token| token.kind == RightParen);
    let close = close.ok_or((tokens[0].pos, "the macro's parameter list has no `)`".to_owned()))?;
    let mut parameters = Parameters::default();
    let (mut next, mut seen) = (1, ustr::UstrSet::default());
    while close > 1 && next <= close {
        let first = tokens[next];
        let name = match first.kind {
            Identifier if first.text != "__VA_ARGS__" && first.text != "__VA_OPT__" => first.text,
            Ellipsis => ustr("__VA_ARGS__"),
            _ => return Err((first.pos, format!("expected a parameter name, found `{}`", first.text))),
        };
        if !seen.insert(name) {
            return Err((first.pos, format!("duplicate macro parameter `{name}`")));
        }
        parameters.names.push(name);
        next += usize::from(first.kind == Identifier);
        parameters.is_variadic = tokens[next].kind == Ellipsis;
        next += usize::from(parameters.is_variadic);
        let separator = tokens[next];
        if next != close && (separator.kind != Comma || parameters.is_variadic) {
            let expected = if parameters.is_variadic { "`)` after `...`" } else { "`,` or `)`" };
            return Err((separator.pos, format!("expected {expected}, found `{}`", separator.text)));
        }
        next += 1;
    }
    Ok((parameters, close + 1))
}

struct Planner<'a> {
    body: &'a [Token],
    parameters: Option<&'a Parameters>,
    numbers: UstrMap<usize>,
    /// In assembly, a `#` that no parameter follows marks an immediate operand.
    allows_lone_hash: bool,
}

impl<'a> Planner<'a> {
    fn new(body: &'a [Token], parameters: Option<&'a Parameters>, allows_lone_hash: bool) -> Self {
        let numbers = parameters.iter().flat_map(|parameters| parameters.names.iter().copied().zip(0..)).collect();
        Planner { body, parameters, numbers, allows_lone_hash }
    }

    fn plan(&self, start: usize, end: usize, in_optional: bool) -> Result<Vec<Part>, Failure> {
        let (mut parts, mut next, mut is_pasted) = (Vec::with_capacity(end - start), start, false);
        while next < end {
            let token = self.body[next];
            if token.kind == TokenKind::HashHash {
                if next == start || next + 1 == end {
                    return Err((token.pos, "`##` needs a token on each side".into()));
                }
                (is_pasted, next) = (true, next + 1);
                continue;
            }
            let is_operator = token.kind == TokenKind::Hash && self.parameters.is_some();
            let is_stringified = is_operator && next + 1 < end && self.is_replaced(self.body[next + 1]);
            if is_operator && !is_stringified && !self.allows_lone_hash {
                return Err((token.pos, "`#` is not followed by a macro parameter".into()));
            }
            let (kind, after) = self.operand(next + usize::from(is_stringified), end, in_optional)?;
            parts.push(Part { index: next as u32, kind, is_stringified, is_pasted });
            (is_pasted, next) = (false, after);
        }
        Ok(parts)
    }

    fn is_replaced(&self, token: Token) -> bool {
        self.numbers.contains_key(&token.text) || self.starts_optional(token)
    }

    fn starts_optional(&self, token: Token) -> bool {
        self.parameters.is_some_and(|parameters| parameters.is_variadic) && token.text == "__VA_OPT__"
    }

    /// The operand at `index`, and the index after it.
    fn operand(&self, index: usize, end: usize, in_optional: bool) -> Result<(PartKind, usize), Failure> {
        let token = self.body[index];
        if let Some(&number) = self.numbers.get(&token.text) {
            return Ok((PartKind::Parameter(number), index + 1));
        }
        if !self.starts_optional(token) {
            return match token.text.as_str() {
                "__VA_ARGS__" => Err((token.pos, "`__VA_ARGS__` needs a macro whose last parameter is `...`".into())),
                _ => Ok((PartKind::Token, index + 1)),
            };
        }
        if in_optional {
            return Err((token.pos, "`__VA_OPT__` cannot be nested".into()));
        }
        let (inside, _) = split_parenthesized(&self.body[index + 1..end])
            .ok_or((token.pos, "`__VA_OPT__` needs tokens in parentheses".to_owned()))?;
        let close = index + 2 + inside.len();
        Ok((PartKind::Optional(self.plan(index + 2, close, true)?), close + 1))
    }
}
