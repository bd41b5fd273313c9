//! Parses types and the declarations of domains.

use super::cursor::Cursor;
use super::lexer::Kind;
use crate::domain::{Field, Shape, Type, Variant};
use crate::error::Error;

const DEEPEST_TYPE: usize = 40;

impl Cursor<'_> {
    pub fn ty(&mut self) -> Result<Type, Error> {
        self.function_type(0)
    }

    fn function_type(&mut self, depth: usize) -> Result<Type, Error> {
        let mut ty = self.simple_type(depth)?;
        for _ in depth..DEEPEST_TYPE {
            if self.eat("*") {
                ty = Type::Sequence(ty.into());
            }
        }
        Ok(if self.eat("->") { Type::Map(ty.into(), self.function_type(depth + 1)?.into()) } else { ty })
    }

    fn simple_type(&mut self, depth: usize) -> Result<Type, Error> {
        let depth = depth + 1;
        if depth > DEEPEST_TYPE {
            return Err(self.at().error(format!("types nest more than {DEEPEST_TYPE} deep")));
        }
        let types = |cursor: &mut Self, end| cursor.list(end, |cursor| cursor.function_type(depth));
        if self.text(1) == "of" && self.eat("set") {
            self.skip();
            Ok(Type::Set(self.simple_type(depth)?.into()))
        } else if self.eat("[") {
            let element = self.function_type(depth)?.into();
            let ty = match self.text(0) {
                ";" => Type::Array(element, self.until("a length", |_| false)?.text),
                _ => Type::Slice(element),
            };
            self.expect("]").map(|()| ty)
        } else if self.eat("(") {
            let mut elements = types(self, ")")?;
            Ok(if elements.len() == 1 { elements.remove(0) } else { Type::Tuple(elements) })
        } else if self.text(0) == "&" {
            let is_prefix = |it: &Self| matches!(it.text(0), "&" | "mut" | "dyn") || it.kind() == Some(Kind::Lifetime);
            let prefix = self.until("a reference", |cursor| !is_prefix(cursor))?.text;
            Ok(Type::Reference(
                prefix,
                Box::new(match self.simple_type(depth)? {
                    Type::Slice(element) => Type::Array(element, String::new()),
                    target => target,
                }),
            ))
        } else if let Some(Kind::Lifetime | Kind::Literal) = self.kind() {
            let name = self.text(0).into();
            self.skip();
            Ok(Type::Named(name, Vec::new()))
        } else {
            let mut path = self.take(Kind::Word, "a domain")?.text.clone();
            while self.eat("::") {
                path = format!("{path}::{}", self.name()?.text);
            }
            Ok(Type::Named(path, if self.eat("<") { types(self, ">")? } else { Vec::new() }))
        }
    }

    pub fn list<T>(&mut self, end: &str, mut one: impl FnMut(&mut Self) -> Result<T, Error>) -> Result<Vec<T>, Error> {
        let mut list = Vec::new();
        while !self.eat(end) {
            list.push(one(self)?);
            if self.text(0) != end {
                self.expect(",")?;
            }
        }
        Ok(list)
    }

    /// What follows `domain Name =`.
    pub fn shape(&mut self) -> Result<Shape, Error> {
        if self.eat("{") {
            let field = |cursor: &mut Self| {
                let name = cursor.name()?.text;
                cursor.expect(":")?;
                Ok(Field { name, ty: cursor.ty()? })
            };
            Ok(Shape::Product(self.list("}", field)?))
        } else if self.text(0) == "|"
            || self.peek(0).is_some_and(|it| it.is_capitalised()) && matches!(self.text(1), "|" | "(")
        {
            self.variants().map(Shape::Sum)
        } else {
            self.ty().map(Shape::Alias)
        }
    }

    pub fn variants(&mut self) -> Result<Vec<Variant>, Error> {
        self.eat("|");
        let mut variants: Vec<Variant> = Vec::new();
        loop {
            let name = self.name()?;
            if variants.iter().any(|variant| variant.name == name.text) {
                return Err(name.at.error(format!("the domain already has a constructor `{}`", name.text)));
            }
            let fields = if self.eat("(") { self.fields()? } else { Vec::new() };
            let mut equations = Vec::new();
            while self.eat("↑") {
                equations.push(self.short_expression()?);
            }
            variants.push(Variant { name: name.text, fields, equations });
            if !self.eat("|") {
                return Ok(variants);
            }
        }
    }

    fn fields(&mut self) -> Result<Vec<Field>, Error> {
        let mut count = 0;
        self.list(")", |cursor| {
            count += 1;
            let mut name = format!("field_{count}");
            if cursor.text(1) == ":" {
                name = cursor.name()?.text;
                cursor.skip();
            }
            Ok(Field { name, ty: cursor.ty()? })
        })
    }
}
