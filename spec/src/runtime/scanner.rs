// Copied into every evaluator whose input is text.

/// Cuts the text into tokens. The longest one wins, and of equals a quoted terminal.
pub fn scan(text: &str) -> Result<Vec<Token<'_>>, Report> {
    let compile = |&(terminal, pattern): &(Option<Terminal>, &str)| {
        (terminal, regex_lite::Regex::new(&format!("^(?:{pattern})")).expect("the generator has checked it"))
    };
    let patterns: Vec<_> = PATTERNS.iter().map(compile).collect();
    let mut tokens = Vec::new();
    let mut rest = text.trim_start_matches('\u{feff}').trim_start();
    while let Some(first) = rest.chars().next() {
        let at = text.len() - rest.len();
        let error = |message| Report { at, message, warning: None };
        let matched =
            patterns.iter().rev().filter_map(|(terminal, pattern)| Some((*terminal, pattern.find(rest)?.end())));
        let quoted =
            QUOTED.iter().filter(|it| rest.starts_with(it.spelling())).map(|&it| (Some(it), it.spelling().len()));
        let longest = matched.chain(quoted).filter(|&(_, length)| length > 0).max_by_key(|&(_, length)| length);
        let (terminal, length) = longest.ok_or_else(|| error(format!("no token starts with `{first}`")))?;
        if let Some(terminal) = terminal {
            let token = Token::new(terminal, at, &rest[..length]);
            tokens.push(token.ok_or_else(|| {
                error(format!("`{}` is out of range for {}", &rest[..length], terminal.description()))
            })?);
        }
        rest = rest[length..].trim_start();
    }
    tokens.extend(Token::new(Terminal::End, text.len(), ""));
    Ok(tokens)
}

impl Report {
    /// As `file:line:column: error: message`.
    pub fn worded(&self, file: &str, text: &str) -> String {
        let before = &text[..self.at];
        let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
        let severity = if self.warning.is_some() { "warning" } else { "error" };
        format!("{file}:{}:{column}: {severity}: {}", before.matches('\n').count() + 1, self.message)
    }
}
