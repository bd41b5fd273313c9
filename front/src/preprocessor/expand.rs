//! Finds uses of macros, collects their arguments and rescans their expansions (C17 6.10.3).
//!
//! Tokens that wait to be rescanned lie on one stack. A macro is off limits until the stack is back at the height at
//! which its expansion was pushed, and a name met while its macro is off limits is painted for good. That does the
//! work of a hide set in one bit. To expand a list in isolation, it is pushed on top of an `End` that nobody passes.

use std::ops::Range;
use std::rc::Rc;

use cc68k_middle::Pos;
use ustr::Ustr;

use super::Preprocessor;
use super::definition::{Definition, Macro, Parameters};
use super::include::Role;
use crate::{Diagnostic, Token, TokenKind};

/// How deeply uses of macros may nest in each other's arguments.
const MAX_NESTING: usize = 1000;
const MAX_SPARE_TOKENS: usize = 1024;

#[derive(Default)]
pub(super) struct State {
    /// The next token is the last.
    pending: Vec<Token>,
    /// The macros being expanded, each with the height of `pending` below its tokens.
    active: Vec<(Rc<Macro>, usize)>,
    /// The last use of a macro, whose spacing the next token takes over.
    replaced: Option<Token>,
    /// How many lists are being expanded in isolation.
    pub isolated: usize,
}

impl State {
    pub fn discard(&mut self) {
        self.pending.clear();
    }

    /// Makes `tokens` the next to be read.
    pub fn unread(&mut self, tokens: &[Token]) {
        self.pending.extend(tokens.iter().rev());
    }

    fn retire_finished_macros(&mut self) {
        while let Some((finished, _)) = self.active.pop_if(|(_, height)| *height >= self.pending.len()) {
            if let Macro::Defined(definition) = &*finished {
                definition.is_expanding.set(false);
            }
        }
    }
}

/// The arguments of one use of a macro.
#[derive(Default)]
pub(super) struct Arguments {
    pub tokens: Vec<Token>,
    pub list: Vec<Argument>,
    /// A variadic macro got no variable argument, not even an empty one.
    pub omits_variadic: bool,
}

#[derive(Default)]
pub(super) struct Argument {
    pub written: Range<usize>,
    /// Filled in on first use.
    pub expanded: Option<Range<usize>>,
}

impl Preprocessor<'_> {
    /// The next token as it is. Obeys the directives on the way. `End` is never consumed.
    #[inline]
    pub(super) fn next_unexpanded(&mut self) -> Token {
        self.expansion.retire_finished_macros();
        let mut token = loop {
            match self.expansion.pending.last() {
                Some(&end) if end.kind == TokenKind::End => break end,
                Some(&token) => {
                    self.expansion.pending.pop();
                    break token;
                }
                None => {}
            }
            let Some(file) = self.files.last_mut() else { break end_at(Pos::default()) };
            let token = Token { painted: file.role == Role::Saved, ..file.lexer.next() };
            if !(token.kind == TokenKind::Hash && token.starts_line && self.directive(token)) {
                self.check_poison(token);
                break token;
            }
        };
        if let Some(replaced) = self.expansion.replaced.take() {
            token.follows_space |= replaced.follows_space;
            token.starts_line |= replaced.starts_line;
        }
        token
    }

    /// The next token that is not the use of a macro.
    #[inline]
    pub(super) fn next_expanded(&mut self) -> Token {
        loop {
            let mut token = self.next_unexpanded();
            let Some(found) = self.usable_macro(&mut token).cloned() else { return token };
            if !self.replace(token, found) {
                return token;
            }
            self.expansion.replaced = Some(token);
        }
    }

    /// The macro that `token` names, unless it is off limits.
    #[inline]
    fn usable_macro(&self, token: &mut Token) -> Option<&Rc<Macro>> {
        if token.kind != TokenKind::Identifier || token.painted {
            return None;
        }
        let found = self.macros.get(&token.text)?;
        token.painted = matches!(&**found, Macro::Defined(definition) if definition.is_expanding.get());
        (!token.painted).then_some(found)
    }

    /// Puts the expansion of the macro at `name` in front of the input. Returns false if this is no use of it.
    fn replace(&mut self, name: Token, found: Rc<Macro>) -> bool {
        let definition = match &*found {
            Macro::Builtin(builtin) => return self.replace_builtin(name, *builtin),
            Macro::Defined(definition) => definition,
        };
        let mut arguments = Arguments::default();
        if let Some(parameters) = &definition.parameters {
            if !self.left_paren_is_next() {
                return false;
            }
            match self.arguments(name, definition, parameters) {
                Some(collected) => arguments = collected,
                None => return false,
            }
        }
        self.spend(1 + definition.body.len(), name.pos);
        if self.gave_up {
            return true;
        }
        let first = self.sources.add_expansion(definition.positions, definition.body.len() as u32, name.pos);
        let height = self.expansion.pending.len();
        match &definition.plan {
            Some(plan) => {
                let tokens = self.substitute(definition, plan, first, arguments);
                self.expansion.unread(&tokens);
            }
            None => {
                let placed = |(index, token): (usize, &Token)| Token { pos: Pos(first.0 + index as u32), ..*token };
                self.expansion.pending.extend(definition.body.iter().enumerate().rev().map(placed));
            }
        }
        definition.is_expanding.set(true);
        self.expansion.active.push((found, height));
        true
    }

    pub(super) fn left_paren_is_next(&mut self) -> bool {
        match self.expansion.pending.last() {
            Some(next) => next.kind == TokenKind::LeftParen,
            None => self.files.last_mut().is_some_and(|file| file.lexer.peek() == Some(b'(')),
        }
    }

    /// Reads a list in parentheses, and splits it at its first `commas` outer commas.
    pub(super) fn collect_arguments(&mut self, name: Token, commas: usize) -> Option<Arguments> {
        let (mut tokens, mut list) = (Vec::with_capacity(16), Vec::new());
        let (mut depth, mut start) = (0usize, 0);
        self.next_unexpanded();
        loop {
            let mut token = self.next_unexpanded();
            match token.kind {
                TokenKind::End => {
                    self.give_up(name.pos, format!("the arguments of macro `{}` have no closing `)`", name.text));
                    return None;
                }
                TokenKind::RightParen if depth == 0 => break,
                TokenKind::Comma if depth == 0 && list.len() < commas => {
                    list.push(Argument { written: start..tokens.len(), expanded: None });
                    start = tokens.len();
                    continue;
                }
                TokenKind::LeftParen => depth += 1,
                TokenKind::RightParen => depth -= 1,
                _ if !self.expansion.active.is_empty() => _ = self.usable_macro(&mut token),
                _ => {}
            }
            token.starts_line = false;
            tokens.push(token);
        }
        list.push(Argument { written: start..tokens.len(), expanded: None });
        self.spend(tokens.len() + list.len(), name.pos);
        // Nested uses hold their arguments all at once. The allocator gives spare room back only for a copy.
        if tokens.capacity() - tokens.len() > MAX_SPARE_TOKENS {
            tokens = tokens.to_vec();
        }
        (!self.gave_up).then_some(Arguments { tokens, list, omits_variadic: false })
    }

    fn arguments(&mut self, name: Token, definition: &Definition, parameters: &Parameters) -> Option<Arguments> {
        let wanted = parameters.names.len();
        let mut arguments =
            self.collect_arguments(name, if parameters.is_variadic { wanted - 1 } else { usize::MAX })?;
        let (given, is_empty) = (arguments.list.len(), arguments.list.len() == 1 && arguments.tokens.is_empty());
        if parameters.is_variadic && given + 1 == wanted {
            arguments.list.push(Argument::default());
            arguments.omits_variadic = true;
        } else if parameters.is_variadic && wanted == 1 {
            arguments.omits_variadic = is_empty && !self.options.strict;
        } else if given != wanted && !(wanted == 0 && is_empty) {
            let least = wanted - usize::from(parameters.is_variadic);
            let at_least = if parameters.is_variadic { "at least " } else { "" };
            let plural = if least == 1 { "" } else { "s" };
            let message = format!("macro `{}` takes {at_least}{least} argument{plural}, not {given}", name.text);
            self.diagnostics.push(Diagnostic::error(name.pos, message).with_note(definition.pos, "it is defined here"));
            // The parser would only bury this error under others.
            self.output_is_spoiled = true;
            return None;
        }
        Some(arguments)
    }

    /// Makes sure that argument `number` is expanded, and returns its place in `arguments.tokens`.
    pub(super) fn expanded_argument(&mut self, arguments: &mut Arguments, number: usize) -> Range<usize> {
        let Arguments { tokens, list, .. } = arguments;
        let Argument { written, expanded } = &mut list[number];
        let expand = || {
            let argument = &tokens[written.clone()];
            let is_macro = |token: &Token| token.kind == TokenKind::Identifier && self.macros.contains_key(&token.text);
            if !argument.iter().any(is_macro) {
                return written.clone();
            }
            let start = tokens.len();
            self.isolate(argument);
            self.finish_isolated(tokens, Self::next_expanded);
            start..tokens.len()
        };
        expanded.get_or_insert_with(expand).clone()
    }

    /// Expands `tokens` as if nothing followed them, taking each token of the result from `next`.
    pub(super) fn expand_line(&mut self, tokens: &[Token], next: impl Fn(&mut Self) -> Token) -> Vec<Token> {
        let (mut expanded, replaced) = (Vec::with_capacity(tokens.len()), self.expansion.replaced.take());
        self.isolate(tokens);
        self.finish_isolated(&mut expanded, next);
        self.expansion.replaced = replaced;
        expanded
    }

    fn isolate(&mut self, tokens: &[Token]) {
        let pos = tokens.last().map_or(Pos::default(), |last| last.pos);
        self.expansion.pending.push(end_at(pos));
        self.expansion.unread(tokens);
        self.expansion.isolated += 1;
        if self.expansion.isolated > MAX_NESTING {
            self.give_up(pos, format!("macro arguments nest more deeply than the limit of {MAX_NESTING}"));
        }
    }

    fn finish_isolated(&mut self, result: &mut Vec<Token>, next: impl Fn(&mut Self) -> Token) {
        result.extend(std::iter::repeat_with(|| next(self)).take_while(|token| token.kind != TokenKind::End));
        self.expansion.pending.pop();
        self.expansion.isolated -= 1;
    }
}

fn end_at(pos: Pos) -> Token {
    Token::new(TokenKind::End, Ustr::default(), pos)
}
