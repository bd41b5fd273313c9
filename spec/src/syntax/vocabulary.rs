//! Parses declarations: everything but rules.

use super::cursor::Cursor;
use super::lexer::Kind;
use crate::domain::{Domain, Field, Shape, Traits, Type};
use crate::error::Error;
use crate::grammar::{Attribute, Direction, Form, Fragment, Grammar, Symbol, Terminal};
use std::collections::BTreeMap;

pub(super) struct Vocabulary<'g> {
    grammar: &'g mut Grammar,
    variables: BTreeMap<String, Type>,
}

impl Cursor<'_> {
    fn regular_expression(&mut self) -> Result<String, Error> {
        let (at, text) = (self.at(), self.string()?);
        regex_lite::Regex::new(&text)
            .map(|_| text)
            .map_err(|error| at.error(format!("this is no regular expression: {error}")))
    }

    pub fn direction(&mut self) -> Option<Direction> {
        let arrows = [("↓", Direction::Inherited), ("↑", Direction::Synthesized), ("↕", Direction::Threaded)];
        arrows.into_iter().find(|(arrow, _)| self.eat(arrow)).map(|(_, direction)| direction)
    }
}

impl<'g> Vocabulary<'g> {
    pub fn new(grammar: &'g mut Grammar) -> Self {
        Vocabulary { grammar, variables: BTreeMap::new() }
    }

    pub fn declare(&mut self, cursor: &mut Cursor, imported: bool) -> Result<(), Error> {
        let unknown = cursor.expected("a declaration or a rule");
        let keyword = cursor.text(0);
        if matches!(keyword, "symbol" | "function" | "partial" | "cheapest" | "module" | "watched") {
            return self.symbols(cursor);
        }
        cursor.skip();
        match keyword {
            "grammar" => self.grammar.name = Some(cursor.name()?),
            "use" => self.grammar.imports.push(cursor.until("a path", |cursor| cursor.text(0) == ";")?),
            "attribute" => self.attribute_variables(cursor)?,
            "domain" | "tree" => self.domain(cursor, keyword == "tree", imported)?,
            "build" => {
                let tree = cursor.name()?.text;
                cursor.expect("with")?;
                self.grammar.builders.insert(tree, cursor.expression()?);
            }
            "every" => {
                cursor.expect("symbol")?;
                let attributes = self.attributes(cursor)?;
                self.grammar.shared.extend(attributes);
            }
            "input" if cursor.eat("text") => {
                (self.grammar.input, self.grammar.scans) =
                    (Some(Type::Named("Token".into(), vec![Type::Named("'a".into(), vec![])])), true);
                self.grammar.place = Some(Type::Named("usize".into(), Vec::new()));
            }
            "skip" => self.grammar.skips.push(cursor.regular_expression()?),
            "input" => self.grammar.input = Some(cursor.ty()?),
            "token" => self.token(cursor)?,
            "start" => self.grammar.starts.extend(cursor.names()?),
            "mnemonics" => self.grammar.mnemonics = Some(cursor.expression()?.text),
            "form" => self.form(cursor)?,
            _ => return Err(unknown),
        }
        cursor.finish()
    }

    fn attribute_variables(&mut self, cursor: &mut Cursor) -> Result<(), Error> {
        let names = cursor.names()?;
        cursor.expect(":")?;
        let ty = cursor.ty()?;
        for name in names {
            self.note_place(&name.text, &ty);
            if self.variables.insert(name.text.clone(), ty.clone()).is_some_and(|earlier| earlier != ty) {
                return Err(name.at.error(format!("the attribute `{}` already has another domain", name.text)));
            }
        }
        Ok(())
    }

    fn note_place(&mut self, name: &str, ty: &Type) {
        if name == "at" {
            self.grammar.place.get_or_insert_with(|| ty.clone());
        }
    }

    fn domain(&mut self, cursor: &mut Cursor, is_tree: bool, imported: bool) -> Result<(), Error> {
        let Fragment { text: name, at } = cursor.name()?;
        if self.grammar.domains.named(&name).is_some() {
            return Err(at.error(format!("the domain `{name}` is declared twice")));
        }
        let intrinsic = if is_tree { self.attributes(cursor)? } else { Vec::new() };
        let intrinsic = intrinsic.into_iter().map(|Attribute { name, ty, .. }| Field { name, ty }).collect();
        cursor.expect("=")?;
        let shape = if is_tree { Shape::Tree { intrinsic, variants: cursor.variants()? } } else { cursor.shape()? };
        self.grammar.domains.0.push(Domain { name, at, shape, imported, traits: Traits::default() });
        Ok(())
    }

    fn attributes(&mut self, cursor: &mut Cursor) -> Result<Vec<Attribute>, Error> {
        let mut attributes: Vec<Attribute> = Vec::new();
        while let Some(direction) = cursor.direction() {
            let Fragment { text: name, at } = cursor.name()?;
            let ty = match cursor.eat(":") {
                true => cursor.ty()?,
                false => self.variables.get(&name).cloned().ok_or_else(|| {
                    at.error(format!("`{name}` needs a domain: write `{name}: Domain`, or declare `attribute {name}`"))
                })?,
            };
            let opposite = |other: Direction| other != direction && ![other, direction].contains(&Direction::Threaded);
            if attributes.iter().any(|other| other.name == name && !opposite(other.direction)) {
                return Err(at.error(format!("the attribute `{name}` is declared twice")));
            }
            self.note_place(&name, &ty);
            attributes.push(Attribute { name, direction, ty });
        }
        Ok(attributes)
    }

    fn token(&mut self, cursor: &mut Cursor) -> Result<(), Error> {
        let name = self.new_name(cursor.name()?)?.text;
        let spelling = if cursor.kind() == Some(Kind::String) { cursor.string()? } else { name.clone() };
        let attributes = self.attributes(cursor)?;
        let matches = cursor.eat("matches");
        let is_wildcard = matches && cursor.eat("any");
        let pattern = (matches && !is_wildcard).then(|| cursor.regular_expression()).transpose()?;
        self.grammar.terminals.push(Terminal { name, spelling, quoted: false, pattern, is_wildcard, attributes });
        Ok(())
    }

    fn new_name(&self, name: Fragment) -> Result<Fragment, Error> {
        match self.grammar.symbol(&name.text).or(self.grammar.token(&name.text)) {
            Some(_) => Err(name.at.error(format!("`{}` is declared twice", name.text))),
            None => Ok(name),
        }
    }

    fn symbols(&mut self, cursor: &mut Cursor) -> Result<(), Error> {
        let mut symbol = Symbol {
            watched: cursor.eat("watched"),
            partial: cursor.eat("partial"),
            cheapest: cursor.eat("cheapest"),
            ..Symbol::default()
        };
        symbol.function = !symbol.cheapest && !symbol.watched && cursor.eat("function");
        symbol.module = cursor.position == 0 && cursor.eat("module");
        if !symbol.function && !symbol.module {
            cursor.expect("symbol")?;
        }
        let names = cursor.names()?;
        symbol.description = (cursor.kind() == Some(Kind::String)).then(|| cursor.string()).transpose()?;
        symbol.attributes = self.attributes(cursor)?;
        let threaded = symbol.attributes.iter().any(|attribute| attribute.direction == Direction::Threaded);
        if symbol.function && (threaded || symbol.outputs().len() != 1) {
            return Err(names[0].at.error("a function has one synthesized attribute and no thread"));
        }
        if symbol.module && (threaded || symbol.outputs().is_empty()) {
            return Err(names[0].at.error("a module has an output and no thread"));
        }
        if symbol.cheapest && self.has_own_thread_or_no_input(&symbol) {
            return Err(names[0].at.error("a cheapest symbol has an inherited attribute and no thread of its own"));
        }
        if symbol.cheapest && cursor.eat("weighing") {
            symbol.weighing = Some(cursor.expression()?);
        }
        while cursor.eat(if symbol.except.is_empty() { "except" } else { "," }) {
            symbol.except.push(cursor.until("a pattern", |cursor| cursor.text(0) == ",")?);
        }
        for name in names {
            let Fragment { text: name, at } = self.new_name(name)?;
            self.grammar.symbols.push(Symbol { name, at, ..symbol.clone() });
        }
        cursor.finish()
    }

    fn has_own_thread_or_no_input(&self, symbol: &Symbol) -> bool {
        symbol.inputs().last().is_none_or(|attribute| attribute.direction == Direction::Threaded)
    }

    fn form(&mut self, cursor: &mut Cursor) -> Result<(), Error> {
        let template = cursor.take(Kind::Template, "a template in backquotes")?;
        cursor.expect("=")?;
        let expression = cursor.expression()?.text;
        let pattern =
            if cursor.eat("matches") { cursor.until("a pattern", |_| false)?.text } else { expression.clone() };
        let template = Fragment::new(template.text.trim_matches('`'), &template.at);
        self.grammar.forms.push(Form { template, expression, pattern });
        Ok(())
    }
}
