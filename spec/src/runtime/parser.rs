// Copied into every evaluator over tokens: the input, syntax errors and recovery.

struct ParsingState<'g, Token> {
    tokens: &'g [Token],
    position: usize,
    next: Terminal,
    open_rules: usize,
    most_open_rules: usize,
    /// A second syntax error at one token is the first one's echo.
    last_error: Option<usize>,
    gave_up: bool,
}

impl<'a, 'g> ParsingState<'g, InputToken<'a>> {
    fn new(tokens: &'g [InputToken<'a>], most_open_rules: usize) -> Self {
        let next = tokens[0].terminal;
        ParsingState { tokens, position: 0, next, open_rules: 0, most_open_rules, last_error: None, gave_up: false }
    }

    #[inline]
    fn advance(&mut self) {
        self.position += usize::from(self.next != Terminal::End);
        self.next = self.tokens[self.position].terminal;
    }
}

/// The rest of the input. It serves as its first token.
#[derive(Clone, Copy)]
pub struct Lookahead<'g, Token>(&'g [Token]);

impl<'g, Token: Copy> Lookahead<'g, Token> {
    pub fn next(self) -> Self {
        self.skip(1)
    }

    pub fn skip(self, count: usize) -> Self {
        Lookahead(&self.0[count.min(self.0.len() - 1)..])
    }

    /// The tokens from here on, with the end of the input.
    pub fn rest(self) -> &'g [Token] {
        self.0
    }

    /// The tokens from here up to a later place.
    pub fn up_to(self, end: Self) -> &'g [Token] {
        &self.0[..self.0.len() - end.0.len()]
    }
}

impl<Token> std::ops::Deref for Lookahead<'_, Token> {
    type Target = Token;

    fn deref(&self) -> &Token {
        &self.0[0]
    }
}

trait Spelled {
    fn is(&self, spelling: &str) -> bool;
}

impl<'a> Spelled for InputToken<'a> {
    #[inline]
    fn is(&self, spelling: &str) -> bool {
        self.terminal.spelling() == spelling
    }
}

impl<'a: 'g, 'g> Evaluator<'a, 'g> {
    #[inline]
    fn lookahead(&self) -> Lookahead<'g, InputToken<'a>> {
        Lookahead(&self.parsing.tokens[self.parsing.position..])
    }

    fn shift(&mut self, terminal: Terminal) -> Option<InputToken<'a>> {
        if self.parsing.next != terminal {
            return self.expected(terminal.description());
        }
        let token = *self.lookahead();
        self.parsing.advance();
        Some(token)
    }

    fn shift_any(&mut self, wildcard: Terminal) -> Option<InputToken<'a>> {
        self.shift(if self.parsing.next == Terminal::End { wildcard } else { self.parsing.next })
    }

    /// Turns to other tokens. Returns what `end_reading` needs: the input so far, and the number of reports.
    fn begin_reading(&mut self, tokens: &'g [InputToken<'a>]) -> (ParsingState<'g, InputToken<'a>>, usize) {
        let inner = ParsingState::new(tokens, self.parsing.most_open_rules);
        let inner = ParsingState { open_rules: self.parsing.open_rules, ..inner };
        (std::mem::replace(&mut self.parsing, inner), self.bookkeeping.reports.borrow().len())
    }

    /// Also tells whether an error was found in between.
    fn end_reading<T>(
        &mut self,
        (outer, earlier_reports): (ParsingState<'g, InputToken<'a>>, usize),
        outcome: Option<T>,
    ) -> (Option<T>, bool) {
        let outcome = outcome.filter(|_| self.shift(Terminal::End).is_some());
        self.parsing = ParsingState { gave_up: self.parsing.gave_up, ..outer };
        (outcome, self.bookkeeping.reports.borrow()[earlier_reports..].iter().any(|it| it.warning.is_none()))
    }

    #[inline]
    fn expected<T>(&mut self, what: &str) -> Option<T> {
        self.syntax_error(what);
        None
    }

    #[cold]
    fn syntax_error(&mut self, what: &str) {
        if self.parsing.last_error.replace(self.parsing.position) != Some(self.parsing.position) {
            self.report(
                self.lookahead().at,
                format!("expected {what}, found {}", self.parsing.next.description()),
                None,
            );
        }
    }

    fn open_rule(&mut self) -> Option<()> {
        self.parsing.open_rules += 1;
        if self.parsing.open_rules > self.parsing.most_open_rules {
            self.parsing.gave_up = true;
            self.report(self.lookahead().at, "the input is nested too deeply".into(), None);
            return None;
        }
        Some(())
    }

    /// A round of a repetition that only recovered may have read nothing, and would do so for ever.
    fn advance_from(&mut self, position: usize) -> Option<()> {
        if self.parsing.position == position && self.parsing.last_error == Some(position) {
            (self.parsing.next != Terminal::End).then(|| self.parsing.advance())?;
        }
        Some(())
    }

    /// Skips to the end of the construct that began at `start`, with so many rules open.
    #[cold]
    fn recover(
        &mut self,
        (start, open_rules): (usize, usize),
        ends: &[Terminal],
        brackets: &[(Terminal, Terminal)],
    ) -> Option<()> {
        let parsing = &mut self.parsing;
        if parsing.gave_up {
            return None;
        }
        parsing.open_rules = open_rules;
        let step = |terminal| {
            brackets
                .iter()
                .map(|&(open, close)| i64::from(terminal == open) - i64::from(terminal == close))
                .sum::<i64>()
        };
        let mut depth: i64 = parsing.tokens[start..parsing.position].iter().map(|token| step(token.terminal)).sum();
        while parsing.next != Terminal::End {
            let terminal = parsing.next;
            depth += step(terminal);
            if depth < 0 {
                return Some(());
            }
            parsing.advance();
            if depth == 0 && (ends.contains(&terminal) || step(terminal) < 0 && !ends.contains(&parsing.next)) {
                return Some(());
            }
        }
        parsing.last_error = Some(parsing.position);
        Some(())
    }
}
