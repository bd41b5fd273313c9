//! Parses rules, and matches the attribute expressions in them to the vocabulary.

use super::cursor::{Cursor, join};
use super::lexer::{Kind, Token};
use crate::error::{Error, Place};
use crate::grammar::*;

/// `{ a }+` and separated lists repeat their body, so nesting multiplies the code.
const DEEPEST_GROUP: usize = 10;

/// An attribute expression before it is matched to an attribute.
struct Argument {
    direction: Direction,
    name: Option<String>,
    value: Fragment,
    gathers: bool,
}

struct Parser<'t, 'g> {
    cursor: Cursor<'t>,
    grammar: &'g mut Grammar,
    symbol: usize,
    commutes: bool,
    depth: usize,
}

pub(super) fn add(grammar: &mut Grammar, mut cursor: Cursor) -> Result<(), Error> {
    let name = cursor.name()?;
    let symbol = grammar.symbol(&name.text).ok_or_else(|| unknown(&name))?;
    let mut parser = Parser { cursor, grammar, symbol, commutes: false, depth: 0 };
    let head = parser.arguments()?;
    parser.cursor.expect("::=")?;
    parser.cursor.eat("|");
    let mut on_tree = false;
    loop {
        on_tree |= parser.at_pattern();
        parser.rule(&head, on_tree)?;
        if !parser.cursor.eat("|") {
            return parser.cursor.finish();
        }
    }
}

/// A symbol that reads tokens chooses by director sets, and a module by conditions, so a pattern is one more `where`.
pub(super) fn turn_patterns_into_guards(grammar: &mut Grammar) {
    for symbol in grammar.symbols.iter_mut().filter(|symbol| symbol.reads_tokens || symbol.module) {
        for rule in symbol.rules.iter_mut().chain(symbol.recovery.iter_mut().map(|(_, rule)| rule)) {
            for (attribute, pattern) in
                if symbol.module { rule.patterns.clone() } else { std::mem::take(&mut rule.patterns) }
            {
                let is_name = pattern.text.chars().all(|c| c.is_ascii_lowercase() || c == '_');
                if !is_name || ["true", "false"].contains(&pattern.text.as_str()) {
                    let guard = Fragment::new(format!("let {} = {attribute}", pattern.text), &pattern.at);
                    rule.body.guards.insert(0, guard);
                } else if pattern.text != attribute && pattern.text != "_" {
                    let value = Fragment::new(attribute, &pattern.at);
                    rule.body.items.insert(0, equation(EquationKind::Evaluate, pattern, value));
                }
            }
        }
    }
}

fn unknown(name: &Fragment) -> Error {
    name.at.error(format!("`{}` is not declared as a symbol, a function or a token", name.text))
}

fn equation(kind: EquationKind, pattern: Fragment, value: Fragment) -> Item {
    Item::Equation(Equation { kind, pattern, ty: None, value, on_error: None })
}

/// Gives each argument that goes in `direction` its attribute: by name, or else the first one that is still free.
fn bind(
    arguments: &[Argument],
    direction: Direction,
    attributes: &[&Attribute],
    owner: &str,
) -> Result<Vec<Binding>, Error> {
    let arguments = arguments.iter().filter(|it| [direction, Direction::Threaded].contains(&it.direction));
    let (named, positional): (Vec<_>, Vec<_>) = arguments.partition(|argument| argument.name.is_some());
    let mut bindings: Vec<Binding> = Vec::new();
    for Argument { direction: written, name, value, gathers } in named.into_iter().chain(positional) {
        let is_free = |attribute: &Attribute| bindings.iter().all(|binding| binding.attribute != attribute.name);
        let mut candidates = attributes.iter().filter(|it| *written != Direction::Threaded || it.direction == *written);
        let kind = ["inherited", "synthesized", "threaded"][*written as usize];
        let attribute = match name {
            Some(name) => {
                candidates.find(|it| it.name == *name).ok_or(format!("`{owner}` has no {kind} attribute `{name}`"))
            }
            None => candidates.find(|it| is_free(it)).ok_or(format!("`{owner}` has no further {kind} attribute")),
        };
        let attribute = attribute.map_err(|message| value.at.error(message))?;
        if !is_free(attribute) {
            return Err(value.at.error(format!("double equation for `{}`", attribute.name)));
        }
        bindings.push(Binding { attribute: attribute.name.clone(), value: value.clone(), gathers: *gathers });
    }
    Ok(bindings)
}

impl Parser<'_, '_> {
    fn rule(&mut self, head: &[Argument], on_tree: bool) -> Result<(), Error> {
        let mut body = Alternative { at: self.cursor.at().clone(), ..Alternative::default() };
        let recovery =
            (self.cursor.text(0) == "error" && self.cursor.text(1) == "to").then(|| self.recovery()).transpose()?;
        let tree = self.at_pattern().then(|| self.tree_pattern(&mut body.items)).transpose()?;
        self.items(&mut body)?;

        let symbol = &mut self.grammar.symbols[self.symbol];
        let inputs = symbol.inputs();
        if on_tree && inputs.is_empty() {
            return Err(body.at.error(format!("`{}` has no inherited attribute for a pattern to match", symbol.name)));
        }
        let matched = bind(head, Direction::Inherited, &inputs[usize::from(on_tree)..], &symbol.name)?;
        let mut patterns: Vec<_> = tree.map(|tree| (inputs[0].name.clone(), tree)).into_iter().collect();
        patterns.extend(matched.into_iter().map(|binding| (binding.attribute, binding.value)));

        let results = bind(head, Direction::Synthesized, &symbol.outputs(), &symbol.name)?;
        let (names, values): (Vec<_>, Vec<_>) = results
            .iter()
            .filter(|it| it.attribute != it.value.text)
            .map(|it| (&*it.attribute, &*it.value.text))
            .unzip();
        // A module's outputs must not seem to need each other's inputs.
        let together = if symbol.module { 1 } else { usize::MAX };
        for (names, values) in names.chunks(together).zip(values.chunks(together)) {
            let [names, values] = [names, values]
                .map(|list| Fragment::new(crate::rust::tuple(list.iter().copied()), &results[0].value.at));
            body.items.push(equation(EquationKind::Output, names, values));
        }

        let rule = Rule { patterns, commutes: std::mem::take(&mut self.commutes), body };
        match recovery {
            None => symbol.rules.push(rule),
            Some(_) if symbol.recovery.is_some() => {
                return Err(rule.body.at.error("a symbol has one `error` rule at most"));
            }
            Some(recovery) => symbol.recovery = Some((recovery, rule)),
        }
        Ok(())
    }

    fn recovery(&mut self) -> Result<Recovery, Error> {
        self.cursor.position += 2;
        let mut recovery = Recovery::default();
        while self.cursor.kind() == Some(Kind::String) || self.grammar.token(self.cursor.text(0)).is_some() {
            recovery.ends.push(self.terminal()?);
        }
        while self.cursor.eat("nesting") || !recovery.brackets.is_empty() && self.cursor.kind() == Some(Kind::String) {
            recovery.brackets.push((self.terminal()?, self.terminal()?));
        }
        Ok(recovery)
    }

    fn terminal(&mut self) -> Result<usize, Error> {
        if self.grammar.input.is_none() {
            return Err(self.cursor.at().error("a grammar that reads tokens needs an `input` declaration"));
        }
        if let Some(token) = self.grammar.token(self.cursor.text(0)) {
            self.cursor.skip();
            return Ok(token);
        }
        let spelling = self.cursor.string()?;
        Ok(self.grammar.quoted(&spelling).unwrap_or_else(|| {
            let number = self.grammar.terminals.len();
            let is_word = spelling.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
            let name = if is_word { format!("Word_{spelling}") } else { format!("Mark_{number}") };
            self.grammar.terminals.push(Terminal {
                name,
                spelling,
                quoted: true,
                pattern: None,
                is_wildcard: false,
                attributes: Vec::new(),
            });
            number
        }))
    }

    fn at_pattern(&self) -> bool {
        let cursor = &self.cursor;
        let constructor =
            cursor.peek(0).is_some_and(Token::is_capitalised) && self.grammar.token(cursor.text(0)).is_none();
        constructor
            || matches!(cursor.text(1), "@" | "!") && !matches!(cursor.text(0), "where" | "condition" | "generate")
            || matches!(cursor.text(0), "_" | "&")
            || cursor.kind() == Some(Kind::Template)
    }

    /// Each symbol in the pattern leaves a variable behind, and becomes an item that visits it.
    fn tree_pattern(&mut self, items: &mut Vec<Item>) -> Result<Fragment, Error> {
        let mut end = self.cursor.clone();
        end.skip_pattern();
        let mut tokens = Vec::new();
        while self.cursor.position < end.position {
            let mut token = self.cursor.tokens[self.cursor.position].clone();
            let has_attributes = self.cursor.at_arrow(1) || self.cursor.text(1) == "(";
            if token.kind == Kind::Word && !token.is_capitalised() && has_attributes {
                token.text = format!("subtree_{}", items.len() + 1);
                items.push(self.symbol_use(Some(Fragment::new(&token.text, &token.at)))?);
            } else {
                self.cursor.position += 1;
            }
            tokens.push(token);
        }
        Ok(join(&tokens))
    }

    fn arguments(&mut self) -> Result<Vec<Argument>, Error> {
        let cursor = &mut self.cursor;
        let mut arguments = Vec::new();
        if cursor.touches("(") && (cursor.at_arrow(1) || cursor.text(1) == ")") {
            cursor.position += 1;
            arguments = cursor.list(")", |cursor| {
                let direction = cursor.direction().ok_or_else(|| cursor.expected("`↓`, `↑` or `↕`"))?;
                let name = (cursor.text(1) == "=").then(|| cursor.text(0).to_string());
                cursor.position += if name.is_some() { 2 } else { 0 };
                let gathers = direction == Direction::Synthesized && cursor.eat("*");
                let ends = |it: &Cursor| it.at_arrow(0) || it.text(0) == "," && (it.at_arrow(1) || it.text(1) == ")");
                Ok(Argument { direction, name, gathers, value: cursor.until("an expression", ends)? })
            })?;
        }
        while let Some(direction) = cursor.direction() {
            let gathers = direction == Direction::Synthesized && cursor.eat("*");
            arguments.push(Argument { direction, name: None, gathers, value: cursor.short_expression()? });
        }
        Ok(arguments)
    }

    fn symbol_use(&mut self, subtree: Option<Fragment>) -> Result<Item, Error> {
        let name = self.cursor.name()?;
        let index = self.grammar.symbol(&name.text).ok_or_else(|| unknown(&name))?;
        let mut arguments = self.arguments()?;
        if let Some(value) = subtree {
            arguments.insert(0, Argument { direction: Direction::Inherited, name: None, value, gathers: false });
        }
        let symbol = &self.grammar.symbols[index];
        let inputs = bind(&arguments, Direction::Inherited, &symbol.inputs(), &name.text)?;
        let outputs = bind(&arguments, Direction::Synthesized, &symbol.outputs(), &name.text)?;
        Ok(Item::Symbol { symbol: index, inputs, outputs, source: self.source()?, at: name.at })
    }

    fn source(&mut self) -> Result<Option<Source>, Error> {
        // A grammar may have a symbol of this name.
        if self.grammar.symbol("reading").is_some() || !self.cursor.eat("reading") {
            return Ok(None);
        }
        let tokens = self.cursor.short_expression()?;
        let message = self.cursor.eat("else").then(|| self.cursor.expression()).transpose()?;
        Ok(Some(Source { tokens, message }))
    }

    fn terminal_use(&mut self) -> Result<Item, Error> {
        let at = self.cursor.at().clone();
        let terminal = self.terminal()?;
        let arguments = self.arguments()?;
        let Terminal { attributes, spelling, .. } = &self.grammar.terminals[terminal];
        let whole = Attribute {
            name: String::new(),
            direction: Direction::Synthesized,
            ty: crate::domain::Type::Tuple(vec![]),
        };
        bind(&arguments, Direction::Inherited, &[], spelling)?;
        let attributes: Vec<_> = attributes.iter().chain([&whole]).collect();
        Ok(Item::Terminal { terminal, outputs: bind(&arguments, Direction::Synthesized, &attributes, spelling)?, at })
    }

    fn items(&mut self, alternative: &mut Alternative) -> Result<(), Error> {
        while let Some(token) =
            self.cursor.peek(0).filter(|it| !it.closes() && it.text != "|" && it.text != "separated")
        {
            if token.opens() {
                self.group(&mut alternative.items)?;
            } else if token.kind == Kind::String || self.grammar.token(&token.text).is_some() {
                alternative.items.push(self.terminal_use()?);
            } else if !self.clause(alternative)? {
                alternative.items.push(self.symbol_use(None)?);
            }
        }
        Ok(())
    }

    fn clause(&mut self, alternative: &mut Alternative) -> Result<bool, Error> {
        let (keyword, at) = (self.cursor.text(0), self.cursor.at());
        self.cursor.position += 1;
        match keyword {
            "where" => alternative.guards.push(self.cursor.expression()?),
            "greedy" => alternative.guards.push(Fragment::new("true", at)),
            "otherwise" => alternative.otherwise = true,
            "commutes" => self.commutes = true,
            "condition" => {
                let test = self.cursor.expression()?;
                self.cursor.expect("else")?;
                alternative.items.push(self.message(test)?);
            }
            "report" => alternative.items.push(self.message(Fragment::new("false", at))?),
            "evaluate" => loop {
                alternative.items.push(self.equation(EquationKind::Evaluate)?);
                if !self.cursor.eat(",") {
                    break;
                }
            },
            "=:" => {
                let kind = if self.cursor.eat("*") { EquationKind::Gather } else { EquationKind::Step };
                alternative.items.push(self.equation(kind)?);
            }
            "generate" => loop {
                alternative.items.push(self.generate(at)?);
                if self.cursor.kind() != Some(Kind::Template) {
                    break;
                }
            },
            _ => {
                self.cursor.position -= 1;
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn message(&mut self, test: Fragment) -> Result<Item, Error> {
        let cursor = &mut self.cursor;
        let warning = cursor.eat("warning").then(|| cursor.string()).transpose()?;
        let message = cursor.expression()?;
        let place = cursor.eat("at").then(|| cursor.expression()).transpose()?;
        Ok(Item::Condition { test, message, warning, place })
    }

    fn equation(&mut self, kind: EquationKind) -> Result<Item, Error> {
        let pattern = self.cursor.until("a variable", |cursor| matches!(cursor.text(0), "=" | ":"))?;
        let ty = self.cursor.eat(":").then(|| self.cursor.ty()).transpose()?;
        self.cursor.expect("=")?;
        let (value, on_error) = self.value()?;
        Ok(Item::Equation(Equation { kind, pattern, ty, value, on_error }))
    }

    fn value(&mut self) -> Result<(Fragment, Option<Fragment>), Error> {
        let cursor = &mut self.cursor;
        let value = cursor.expression()?;
        let on_error = cursor.eat("on").then(|| cursor.expect("error").and_then(|()| cursor.expression()));
        Ok((value, on_error.transpose()?))
    }

    fn generate(&mut self, at: &Place) -> Result<Item, Error> {
        let (value, on_error) = self.value()?;
        let symbol = &self.grammar.symbols[self.symbol];
        if self.grammar.stream().is_some() && !symbol.function && !symbol.module {
            return Ok(Item::Emit { value, on_error });
        }
        let Some(&Attribute { name, ty, .. }) = symbol.outputs().first().as_ref() else {
            return Err(at.error(format!("`{}` has no synthesized attribute to generate", symbol.name)));
        };
        let (pattern, ty) = (Fragment::new(name, at), Some(ty.clone()));
        Ok(Item::Equation(Equation { kind: EquationKind::Output, pattern, ty, value, on_error }))
    }

    fn alternative(&mut self) -> Result<Alternative, Error> {
        let mut alternative = Alternative { at: self.cursor.at().clone(), ..Alternative::default() };
        self.items(&mut alternative).map(|()| alternative)
    }

    fn group(&mut self, items: &mut Vec<Item>) -> Result<(), Error> {
        let (bracket, at) = (self.cursor.text(0), self.cursor.at());
        self.cursor.position += 1;
        self.depth += 1;
        if self.depth > DEEPEST_GROUP {
            return Err(at.error(format!("groups nest more than {DEEPEST_GROUP} deep")));
        }
        let (mut kind, end) = match bracket {
            "(" => (GroupKind::Choice, ")"),
            "[" => (GroupKind::Option, "]"),
            _ => (GroupKind::Repetition, "}"),
        };
        if end == "}" && self.cursor.eat("for") {
            let pattern = self.cursor.until("a pattern", |cursor| cursor.text(0) == "in")?;
            self.cursor.expect("in")?;
            kind = GroupKind::Each { pattern, sequence: self.cursor.expression()? };
        }
        let mut alternatives = vec![self.alternative()?];
        while self.cursor.eat("|") {
            alternatives.push(self.alternative()?);
        }
        let separated = end == "}" && self.cursor.eat("separated");
        let separator = separated.then(|| self.cursor.expect("by").and_then(|()| self.alternative())).transpose()?;
        self.cursor.expect(end)?;
        self.depth -= 1;

        let group = |kind, alternatives| Item::Group(Group { kind, alternatives, at: at.clone() });
        for Argument { value, gathers, .. } in self.arguments()? {
            let kind = if gathers { EquationKind::Gather } else { EquationKind::Step };
            for alternative in &mut alternatives {
                alternative.items.insert(0, equation(kind, value.clone(), Fragment::new("*lookahead", at)));
            }
        }
        if separated || end == "}" && self.cursor.eat("+") {
            // A lone alternative's `where` says whether to go round again; the first round needs none.
            let mut first = alternatives.clone();
            let guards = if let [only] = &mut first[..] { std::mem::take(&mut only.guards) } else { Vec::new() };
            items.push(group(GroupKind::Choice, first.clone()));
            if let Some(mut separator) = separator {
                separator.guards.extend(guards);
                separator.items.push(group(GroupKind::Choice, first));
                alternatives = vec![separator];
            }
        }
        items.push(group(kind, alternatives));
        Ok(())
    }
}
