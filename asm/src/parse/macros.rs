//! Macros and repetition: their parameters, their arguments, and the text that they expand to.

use super::statement::{Statement, is_name_character, split_keyword, split_name, split_where};

pub(super) struct Macro {
    parameters: Vec<Parameter>,
    pub body: Vec<Statement>,
}

struct Parameter {
    name: String,
    default: String,
    required: bool,
    takes_rest: bool,
}

/// Each parameter's name, and the text that replaces it.
pub(super) type Bindings<'a> = Vec<(&'a str, String)>;

impl Macro {
    /// `parameters` is like `first:req, second=4, rest:vararg`.
    pub fn new(parameters: &str, body: &[Statement]) -> Macro {
        let parameter = |text: &str| {
            let (head, default) = text.split_once('=').unwrap_or((text, ""));
            let (name, qualifier) = split_name(head);
            let (required, takes_rest) = (qualifier == ":req", qualifier == ":vararg");
            Parameter { name: name.into(), default: unquoted(default.trim()).into(), required, takes_rest }
        };
        let parameters = split_words(parameters).into_iter().filter(|text| !text.is_empty());
        Macro { parameters: parameters.map(parameter).collect(), body: body.to_vec() }
    }

    pub fn bind(&self, arguments: &str) -> Result<Bindings<'_>, String> {
        let mut values = vec![String::new(); self.parameters.len()];
        let arguments = split_words(arguments);
        for (position, &argument) in arguments.iter().enumerate() {
            let (name, rest) = split_name(argument);
            let named = self.parameters.iter().position(|parameter| parameter.name == name);
            if let (Some(index), Some(value)) = (named, rest.strip_prefix('=').filter(|value| !value.starts_with('=')))
            {
                values[index] = unquoted(value.trim_start()).into();
            } else if self.parameters.get(position).ok_or("the macro has too many arguments")?.takes_rest {
                values[position] = arguments[position..].join(",");
                break;
            } else {
                values[position] = unquoted(argument).into();
            }
        }
        let bindings = self.parameters.iter().zip(values).map(|(parameter, value)| match value.is_empty() {
            true if parameter.required => Err(format!("the macro needs a value for `{}`", parameter.name)),
            true => Ok((parameter.name.as_str(), parameter.default.clone())),
            false => Ok((parameter.name.as_str(), value)),
        });
        bindings.collect()
    }
}

/// Arguments are separated by commas, or by blanks that do not stand beside an operator.
pub(super) fn split_words(text: &str) -> Vec<&str> {
    split_where(text, |before, after| {
        let ends_word = |last| is_name_character(last) || matches!(last, '"' | ')' | '\'');
        let starts_word = |first| is_name_character(first) || matches!(first, '"' | '%' | '#');
        let at_blank = || before.ends_with(ends_word) && after.starts_with(char::is_whitespace);
        after.starts_with(',') || at_blank() && after.trim_start().starts_with(starts_word)
    })
}

pub(super) fn unquoted(text: &str) -> &str {
    text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text)
}

/// Replaces `\name` by its binding, `\@` by `serial` and `\()` by nothing. `None` if the result passes `most` bytes.
pub(super) fn substitute(text: &str, bindings: &Bindings, serial: u32, most: usize) -> Option<String> {
    let mut result = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('\\') {
        result.push_str(before);
        let name = split_name(after).0;
        let skipped = if let Some((_, value)) = bindings.iter().find(|(parameter, _)| *parameter == name) {
            result.push_str(value);
            name.len()
        } else if after.starts_with('@') {
            result.push_str(&serial.to_string());
            1
        } else if after.starts_with("()") {
            2
        } else {
            result.push('\\');
            0
        };
        rest = &after[skipped..];
        if result.len() > most {
            return None;
        }
    }
    Some(result + rest)
}

/// The statements up to the `closer` that matches an opener just read. Blocks of the same kind nest.
pub(super) fn block<'a>(
    statements: &'a [Statement],
    openers: &[&str],
    closer: &str,
) -> Result<&'a [Statement], String> {
    let mut depth = 1;
    let end = statements.iter().position(|statement| {
        let (keyword, _) = split_keyword(&statement.text);
        depth += i32::from(openers.contains(&keyword.as_str())) - i32::from(keyword == closer);
        depth == 0
    });
    Ok(&statements[..end.ok_or_else(|| format!("`{closer}` is missing"))?])
}
