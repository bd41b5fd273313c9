//! Reads a script piece by piece. What counts as one word depends on the place, so there are no tokens.

pub(super) type Parsed<T> = Result<T, String>;

#[derive(Clone)]
pub(super) struct Scanner<'a> {
    file: &'a str,
    rest: &'a str,
    line: usize,
}

pub(super) fn is_symbol_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.' | '$')
}

impl<'a> Scanner<'a> {
    pub fn new(file: &'a str, text: &'a str) -> Scanner<'a> {
        let mut scanner = Scanner { file, rest: text.trim_start_matches('\u{feff}'), line: 1 };
        scanner.advance(0);
        scanner
    }

    /// Takes `length` bytes, and skips the blanks and comments after them.
    fn advance(&mut self, length: usize) -> &'a str {
        let start = self.rest;
        self.rest = start[length..].trim_start();
        while let Some(comment_end) = self.comment_end() {
            self.rest = self.rest[comment_end..].trim_start();
        }
        self.line += start[..start.len() - self.rest.len()].matches('\n').count();
        &start[..length]
    }

    fn comment_end(&self) -> Option<usize> {
        match self.rest.strip_prefix("/*") {
            Some(comment) => comment.find("*/").map(|end| end + "/**/".len()),
            None => self.rest.starts_with('#').then(|| self.rest.find('\n').unwrap_or(self.rest.len())),
        }
    }

    pub fn origin(&self) -> String {
        format!("{}:{}", self.file, self.line)
    }

    pub fn error<T>(&self, message: impl std::fmt::Display) -> Parsed<T> {
        Err(format!("{}: {message}", self.origin()))
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        match self.rest.split_whitespace().next() {
            Some(found) => {
                let found: String = found.chars().take(20).collect();
                self.error(format_args!("expected {what}, found `{}`", found.escape_debug()))
            }
            None => self.error(format_args!("expected {what}, found the end of the script")),
        }
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// Whether `text` comes next. A keyword must be a whole word.
    pub fn sees(&self, text: &str) -> bool {
        let is_keyword = text.ends_with(is_symbol_character);
        self.rest.strip_prefix(text).is_some_and(|after| !(is_keyword && after.starts_with(is_symbol_character)))
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.sees(text);
        if found {
            self.advance(text.len());
        }
        found
    }

    /// Takes the first of the spellings that comes next, and gives its meaning.
    pub fn eat_any<T: Copy>(&mut self, table: &[(&str, T)]) -> Option<T> {
        table.iter().find(|(text, _)| self.eat(text)).map(|&(_, meaning)| meaning)
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { self.expected(&format!("`{text}`")) }
    }

    /// Text between quotes, or else a run of characters that `belongs`.
    pub fn word(&mut self, what: &str, belongs: impl Fn(char) -> bool) -> Parsed<&'a str> {
        if let Some((quoted, _)) = self.rest.strip_prefix('"').and_then(|rest| rest.split_once('"')) {
            self.advance(quoted.len() + 2);
            return Ok(quoted);
        }
        let ends = |character: char| character.is_whitespace() || character.is_control() || !belongs(character);
        let run = self.rest.split(ends).next().unwrap_or_default();
        match run.find("/*").filter(|&at| at == 0 || !belongs('*')).unwrap_or(run.len()) {
            0 => self.expected(what),
            length => Ok(self.advance(length)),
        }
    }

    pub fn symbol(&mut self) -> Parsed<&'a str> {
        self.word("a name", is_symbol_character)
    }

    /// The name of an output section or a region.
    pub fn name(&mut self) -> Parsed<&'a str> {
        self.word("a name", |character| is_symbol_character(character) || matches!(character, '-' | '/'))
    }

    /// A file's name, or a pattern.
    pub fn path(&mut self) -> Parsed<&'a str> {
        self.word("a name", |character| !"(){};,\"".contains(character))
    }

    pub fn parenthesized<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect("(")?;
        let result = inside(self)?;
        self.expect(")").map(|()| result)
    }

    /// Items between parentheses, with or without commas.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect("(")?;
        let mut items = Vec::new();
        while !self.eat(")") {
            items.push(item(self)?);
            self.eat(",");
        }
        Ok(items)
    }
}
