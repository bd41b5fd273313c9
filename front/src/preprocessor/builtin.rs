//! Macros whose value is computed at each use, such as `__LINE__`, and operators that look like macros.

use std::rc::Rc;
use std::time::SystemTime;

use cc68k_middle::Pos;
use ustr::{Ustr, UstrMap, ustr};

use super::definition::Macro;
use super::{Preprocessor, escape, without_underscores};
use crate::{Token, TokenKind, dialect};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Builtin {
    Line,
    File,
    FileName,
    BaseFile,
    IncludeLevel,
    Counter,
    Date,
    Time,
    Timestamp,
    Pragma,
    Has(Query),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Query {
    Include { next: bool },
    Embed,
    Attribute,
    StandardAttribute,
    Builtin,
}

pub(super) fn macros() -> UstrMap<Rc<Macro>> {
    let table = [
        ("__LINE__", Builtin::Line),
        ("__FILE__", Builtin::File),
        ("__FILE_NAME__", Builtin::FileName),
        ("__BASE_FILE__", Builtin::BaseFile),
        ("__INCLUDE_LEVEL__", Builtin::IncludeLevel),
        ("__COUNTER__", Builtin::Counter),
        ("__DATE__", Builtin::Date),
        ("__TIME__", Builtin::Time),
        ("__TIMESTAMP__", Builtin::Timestamp),
        ("_Pragma", Builtin::Pragma),
        ("__has_include", Builtin::Has(Query::Include { next: false })),
        ("__has_include_next", Builtin::Has(Query::Include { next: true })),
        ("__has_embed", Builtin::Has(Query::Embed)),
        ("__has_attribute", Builtin::Has(Query::Attribute)),
        ("__has_c_attribute", Builtin::Has(Query::StandardAttribute)),
        ("__has_builtin", Builtin::Has(Query::Builtin)),
    ];
    table.into_iter().map(|(name, builtin)| (ustr(name), Rc::new(Macro::Builtin(builtin)))).collect()
}

#[derive(Default)]
pub(super) struct State {
    pub base_file: Ustr,
    counter: u32,
    /// Read once, so that `__DATE__` and `__TIME__` agree.
    now: Option<Moment>,
}

impl Preprocessor<'_> {
    /// Puts the value of the built-in macro at `name` in front of the input. Returns false if it stays as it is.
    pub(super) fn replace_builtin(&mut self, name: Token, builtin: Builtin) -> bool {
        let number = |value: u32| (TokenKind::Number, value.to_string());
        let string = |text: &str| (TokenKind::String, format!("\"{}\"", escape(text)));
        let place = || self.sources.locate(name.pos).map_or((Ustr::default(), 0), |place| (place.file, place.line));
        let (kind, text) = match builtin {
            Builtin::Line => number(place().1),
            Builtin::File => string(&place().0),
            Builtin::FileName => string(place().0.rsplit(std::path::is_separator).next().unwrap_or_default()),
            Builtin::BaseFile => string(&self.builtins.base_file),
            Builtin::IncludeLevel => number(self.files.len().saturating_sub(1) as u32),
            Builtin::Counter => {
                self.builtins.counter += 1;
                number(self.builtins.counter - 1)
            }
            Builtin::Date => string(&self.now().date()),
            Builtin::Time => string(&self.now().time()),
            Builtin::Timestamp => string(&self.now().timestamp()),
            // In an argument it waits for the rescan, which puts it in its place among the other tokens.
            Builtin::Pragma if self.expansion.isolated > 0 => return false,
            Builtin::Pragma => {
                if let Some(operand) = self.operand(name) {
                    self.pragma_operator(name, &operand);
                }
                return true;
            }
            Builtin::Has(query) => number(self.operand(name).map_or(0, |operand| self.answer(query, name, &operand))),
        };
        self.spend(text.len() / super::BYTES_PER_TOKEN, name.pos);
        self.expansion.unread(&[Token::new(kind, ustr(&text), name.pos)]);
        true
    }

    /// The tokens in parentheses after an operator, with their macros replaced.
    fn operand(&mut self, name: Token) -> Option<Vec<Token>> {
        if !self.left_paren_is_next() {
            self.error(name.pos, format!("`{}` needs an operand in parentheses", name.text));
            return None;
        }
        let tokens = self.collect_arguments(name, 0)?.tokens;
        Some(self.expand_line(&tokens, Self::next_expanded))
    }

    fn answer(&mut self, query: Query, name: Token, operand: &[Token]) -> u32 {
        use TokenKind::{Colon, Identifier};
        let kinds: Vec<TokenKind> = operand.iter().map(|token| token.kind).collect();
        let word = |index: usize| without_underscores(operand[index].text.as_str());
        match (query, kinds.as_slice()) {
            (Query::Include { next }, _) => self.has_include(name, operand, next).into(),
            (Query::Embed, _) => self.has_embed(name, operand),
            (Query::Builtin, [Identifier]) => dialect::has_builtin(&operand[0].text).into(),
            (Query::Attribute, [Identifier]) => {
                standard_attribute(word(0)).max(dialect::has_gnu_attribute(word(0)).into())
            }
            (Query::StandardAttribute, [Identifier]) => standard_attribute(word(0)),
            (Query::Attribute | Query::StandardAttribute, [Identifier, Colon, Colon, Identifier]) => {
                (word(0) == "gnu" && dialect::has_gnu_attribute(word(3))).into()
            }
            _ => {
                self.error(name.pos, format!("`{}` needs a name", name.text));
                0
            }
        }
    }

    fn now(&mut self) -> Moment {
        let clock = || SystemTime::UNIX_EPOCH.elapsed().map_or(0, |elapsed| elapsed.as_secs());
        *self.builtins.now.get_or_insert_with(|| Moment::new(self.options.source_date_epoch.unwrap_or_else(clock)))
    }

    /// A number that stands in for an operator's result.
    pub(super) fn truth_token(value: bool, pos: Pos) -> Token {
        Token::new(TokenKind::Number, ustr(if value { "1" } else { "0" }), pos)
    }
}

/// The date at which C23 took an attribute in, or 0.
fn standard_attribute(name: &str) -> u32 {
    match name {
        "deprecated" | "fallthrough" | "maybe_unused" | "nodiscard" | "noreturn" | "_Noreturn" => 202311,
        _ => 0,
    }
}

/// A time in UTC.
#[derive(Clone, Copy)]
struct Moment {
    seconds: u64,
    year: u64,
    month: &'static str,
    day: u64,
}

impl Moment {
    const DAY: u64 = 24 * 60 * 60;
    const END_OF_9999: u64 = 253_402_300_799;

    fn new(seconds: u64) -> Moment {
        const NAMES: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
        let seconds = seconds.min(Self::END_OF_9999);
        let (mut days, mut year, mut month) = (seconds / Self::DAY, 1970, 0);
        loop {
            let february = 28 + u64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
            match days.checked_sub([31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month]) {
                Some(left) => (days, year, month) = (left, year + u64::from(month == 11), (month + 1) % 12),
                None => return Moment { seconds, year, month: NAMES[month], day: days + 1 },
            }
        }
    }

    fn date(self) -> String {
        format!("{} {:2} {}", self.month, self.day, self.year)
    }

    fn time(self) -> String {
        format!("{:02}:{:02}:{:02}", self.seconds / 3600 % 24, self.seconds / 60 % 60, self.seconds % 60)
    }

    fn timestamp(self) -> String {
        let weekday = ["Thu", "Fri", "Sat", "Sun", "Mon", "Tue", "Wed"][(self.seconds / Self::DAY % 7) as usize];
        format!("{weekday} {} {:2} {} {}", self.month, self.day, self.time(), self.year)
    }
}
