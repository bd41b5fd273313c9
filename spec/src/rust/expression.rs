//! Rewrites the text of an expression: constructors get their prefixes, and functions and shared attributes their `self`.

use super::constructor::Resolved;
use super::lower::Lowering;
use super::template::{DEEPEST_EXPANSION, Use};
use super::{Code, NodeForm, Translator};
use crate::error::Place;
use crate::grammar::{Names, Symbol};
use std::ops::Range;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Expr, Pat, Token};

pub(super) struct Rewriter<'t, 'g> {
    translator: Translator<'t, 'g>,
    at: &'t Place,
    source: String,
    edits: Vec<(Range<usize>, String)>,
    /// The variables that the expression itself has bound here.
    locals: Vec<String>,
    /// How the tree patterns of the enclosing `match` are written.
    form: Option<NodeForm>,
    depth: usize,
    code: Code,
}

fn name_of(expression: &Expr) -> Option<String> {
    if let Expr::Path(path) = expression { path.path.get_ident().map(ToString::to_string) } else { None }
}

fn form_for(scrutinee: &Expr) -> Option<NodeForm> {
    let is_kind =
        matches!(scrutinee, Expr::Field(field) if matches!(&field.member, syn::Member::Named(name) if name == "kind"));
    is_kind.then_some(NodeForm::Kind)
}

impl<'t, 'g> Rewriter<'t, 'g> {
    pub fn new(translator: Translator<'t, 'g>, at: &'t Place) -> Self {
        Rewriter {
            translator,
            at,
            source: String::new(),
            edits: vec![],
            locals: vec![],
            form: None,
            depth: 0,
            code: Code::default(),
        }
    }

    pub fn translate(mut self, text: &str) -> Code {
        let text = self.nested(text);
        Code { text, binds: self.locals.into_iter().collect(), ..self.code }
    }

    fn nested(&mut self, text: &str) -> String {
        if self.depth > DEEPEST_EXPANSION {
            return self.error("this expression expands without end".into());
        }
        let Some(syntax) = self.translator.parse(Expr::parse, text, self.at) else { return String::new() };
        let outer = std::mem::replace(&mut self.source, text.into());
        self.depth += 1;
        let text = self.render(&syntax);
        self.depth -= 1;
        self.source = outer;
        text
    }

    fn render(&mut self, expression: &Expr) -> String {
        let outer = std::mem::take(&mut self.edits);
        self.visit_expr(expression);
        let mut edits = std::mem::replace(&mut self.edits, outer);
        edits.sort_by_key(|(range, _)| (range.start, range.end));
        let Range { mut start, end } = expression.span().byte_range();
        let mut text = String::new();
        for (range, replacement) in edits {
            text = text + &self.source[start..range.start] + &replacement;
            start = range.end;
        }
        text + &self.source[start..end]
    }

    fn render_all<'e>(&mut self, expressions: impl IntoIterator<Item = &'e Expr>) -> Vec<String> {
        expressions.into_iter().map(|expression| self.render(expression)).collect()
    }

    fn error(&self, message: String) -> String {
        self.translator.log.error(self.at, message);
        String::new()
    }

    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (locals, has_let) = (self.locals.len(), self.code.has_let);
        let result = work(self);
        self.locals.truncate(locals);
        self.code.has_let = has_let;
        result
    }

    /// The whole new text of the expression, if the notation gives it a meaning of its own.
    fn special(&mut self, expression: &Expr) -> Option<String> {
        match expression {
            Expr::Path(path) => match self.translator.resolve(&path.path, None, None, self.at) {
                Some(resolved) if resolved.constructor.domain.is_tree() && !resolved.kind_only => {
                    Some(self.node(resolved, vec![]))
                }
                Some(resolved) => Some(resolved.constructor.path()),
                None => self.variable(&name_of(expression)?),
            },
            Expr::Call(call) if let Expr::Path(callee) = &*call.func => {
                let arguments = self.render_all(&call.args);
                let name = name_of(&call.func).unwrap_or_default();
                Some(match self.translator.resolve(&callee.path, Some(arguments.len()), None, self.at) {
                    Some(resolved) if resolved.constructor.domain.is_tree() => self.node(resolved, arguments),
                    Some(resolved) => format!("{}({})", resolved.constructor.path(), arguments.join(", ")),
                    None if let Some(function) = self.translator.grammar.function(&name) => {
                        self.call(function, arguments)
                    }
                    None => {
                        self.code.uses.extend(self.translator.variables.get(&name).cloned());
                        format!("{}({})", &self.source[callee.span().byte_range()], arguments.join(", "))
                    }
                })
            }
            Expr::Let(test) => {
                let scrutinee = self.render(&test.expr);
                self.code.has_let = true;
                Some(self.test(&test.pat, form_for(&test.expr), &scrutinee))
            }
            Expr::Macro(call) => self.macro_call(&call.mac),
            _ => None,
        }
    }

    fn variable(&mut self, name: &str) -> Option<String> {
        let Translator { grammar, variables, .. } = self.translator;
        if self.locals.iter().any(|local| local == name) || name.starts_with(char::is_uppercase) {
            return None;
        }
        if !variables.contains(name) {
            if grammar.shared(name).is_some() {
                self.code.mentions.insert(name.into());
                return Some(format!("(*&self.{name})"));
            } else if let Some(function) = grammar.function(name) {
                return Some(format!("(|argument| {})", self.call(function, vec!["argument".into()])));
            } else if name == "lookahead" && grammar.input.is_some() {
                return Some("self.lookahead()".into());
            }
        }
        self.code.uses.insert(name.into());
        None
    }

    fn call(&mut self, function: &Symbol, mut arguments: Vec<String>) -> String {
        let inputs = function.inputs();
        let Some(copied) = inputs.get(arguments.len()..) else {
            return self.error(format!("`{}` has only {} inherited attributes", function.name, inputs.len()));
        };
        for attribute in copied {
            if !self.locals.contains(&attribute.name) {
                self.code.uses.insert(attribute.name.clone());
            }
            arguments.push(attribute.name.clone());
        }
        self.code.mentions.insert(function.name.clone());
        format!("self.eval_{}({})", function.name, arguments.join(", "))
    }

    fn node(&mut self, resolved: Resolved, mut arguments: Vec<String>) -> String {
        let (constructor, fields) = (resolved.constructor, resolved.written_fields().len());
        let (tree, name) = (&constructor.domain.name, &constructor.variant.name);
        if !resolved.accepts(arguments.len()) {
            return self.error(format!("`{name}` has {fields} fields, not {}", arguments.len()));
        }
        let leading = (arguments.len() > fields).then(|| arguments.remove(0));
        arguments.splice(0..0, resolved.constant.map(|constant| constant.path()));
        let list = format!("({})", arguments.join(", "));
        let kind = constructor.path() + if arguments.is_empty() { "" } else { &list };
        let node = match (leading, constructor.domain.leading()) {
            (None, _) if resolved.kind_only => return kind,
            (Some(leading), _) => format!("{tree}Node::new({leading}, {kind})"),
            (None, _) if !constructor.variant.equations.is_empty() => format!("{tree}Node::new_{name}{list}"),
            (None, None) => format!("{tree}Node::new({kind})"),
            (None, Some(field)) => {
                return self.error(format!("missing equation: `{name}` needs its `{}` first", field.name));
            }
        };
        match self.translator.grammar.builders.get(tree) {
            Some(builder) => self.nested(&format!("{}(NEW_NODE)", builder.text)).replacen("NEW_NODE", &node, 1),
            None => self.error(format!("to make nodes, the grammar must declare `build {tree} with …`")),
        }
    }

    fn pattern(&mut self, syntax: &Pat, form: Option<NodeForm>, twins: &mut Names) -> String {
        let mut pattern = Lowering { translator: self.translator, at: self.at, depth: 0 }.lower(syntax, None);
        self.locals.extend(pattern.names());
        pattern.separate_twins(&mut Vec::new(), twins);
        form.into_iter().for_each(|form| pattern.set_form(form));
        pattern.to_string()
    }

    fn test(&mut self, syntax: &Pat, form: Option<NodeForm>, scrutinee: &str) -> String {
        let mut twins = Names::new();
        let pattern = self.pattern(syntax, form, &mut twins);
        twins.iter().fold(format!("let {pattern} = {scrutinee}"), |test, twin| format!("{test} && {twin}"))
    }

    fn macro_call(&mut self, call: &syn::Macro) -> Option<String> {
        let name = call.path.get_ident().map(ToString::to_string).unwrap_or_default();
        if name == "matches" {
            return self.matches(call);
        } else if name == "template" {
            let text = self.translator.expand(call, Use::Expression, self.at)?;
            return Some(self.nested(&text));
        }
        let arguments: Vec<Expr> = match call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated) {
            Ok(arguments) => arguments.into_iter().collect(),
            Err(_) => call.parse_body_with(Punctuated::<Expr, Token![;]>::parse_terminated).ok()?.into_iter().collect(),
        };
        match (name.as_str(), &arguments[..]) {
            ("set", members) => Some(format!("Set::of([{}])", self.render_all(members).join(", "))),
            ("starts", [symbol, token]) => {
                Some(match name_of(symbol).filter(|it| self.translator.grammar.symbol(it).is_some()) {
                    Some(symbol) => format!("FIRST_{symbol}.has(({}).terminal as usize)", self.render(token)),
                    None => self.error("`starts!` takes a symbol and a token".into()),
                })
            }
            _ => {
                arguments.iter().for_each(|argument| self.visit_expr(argument));
                None
            }
        }
    }

    fn matches(&mut self, call: &syn::Macro) -> Option<String> {
        let parts = call.parse_body_with(|input: ParseStream| {
            let (scrutinee, _): (Expr, Token![,]) = (input.parse()?, input.parse()?);
            let pattern = Pat::parse_multi_with_leading_vert(input)?;
            let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse::<Expr>()).transpose()?;
            input.parse::<Option<Token![,]>>().map(|_| (scrutinee, pattern, guard))
        });
        let (scrutinee, pattern, guard) =
            self.translator.log.keep(parts.map_err(|it| self.at.error(it.to_string())))?;
        let text = self.render(&scrutinee);
        self.scoped(|this| {
            let mut tests = Names::new();
            let pattern = this.pattern(&pattern, form_for(&scrutinee), &mut tests);
            let guard = guard.map_or("true".into(), |guard| this.render(&guard));
            let guard =
                if tests.is_empty() { guard } else { format!("{} && ({guard})", Vec::from_iter(tests).join(" && ")) };
            Some(format!("(match {text} {{ {pattern} if {guard} => true, _ => false }})"))
        })
    }
}

impl Visit<'_> for Rewriter<'_, '_> {
    fn visit_expr(&mut self, expression: &Expr) {
        if let Some(text) = self.special(expression) {
            return self.edits.push((expression.span().byte_range(), text));
        }
        match expression {
            Expr::Path(_) | Expr::Macro(_) => {}
            Expr::Closure(_) => self.scoped(|this| visit::visit_expr(this, expression)),
            Expr::If(choice) => {
                self.scoped(|this| {
                    this.visit_expr(&choice.cond);
                    this.visit_block(&choice.then_branch);
                });
                choice.else_branch.iter().for_each(|(_, other)| self.visit_expr(other));
            }
            Expr::Match(choice) => {
                self.visit_expr(&choice.expr);
                for arm in &choice.arms {
                    self.form = form_for(&choice.expr);
                    self.scoped(|this| this.visit_arm(arm));
                }
            }
            _ => visit::visit_expr(self, expression),
        }
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        if call.method == "is"
            && self.source[call.receiver.span().byte_range()].starts_with("lookahead")
            && let Some(Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(spelling), .. })) = call.args.first()
            && self.translator.grammar.quoted(&spelling.value()).is_none()
        {
            self.error(format!("no rule has the terminal {:?}", spelling.value()));
        }
        visit::visit_expr_method_call(self, call);
    }

    fn visit_field_value(&mut self, field: &syn::FieldValue) {
        let value = self.render(&field.expr);
        let name =
            if field.colon_token.is_none() { name_of(&field.expr).unwrap_or_default() + ": " } else { String::new() };
        self.edits.push((field.expr.span().byte_range(), name + &value));
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.scoped(|this| visit::visit_block(this, block));
    }

    fn visit_local(&mut self, local: &syn::Local) {
        local.init.iter().for_each(|init| self.visit_local_init(init));
        self.visit_pat(&local.pat);
    }

    fn visit_pat(&mut self, pattern: &Pat) {
        match pattern {
            Pat::Type(typed) => self.visit_pat(&typed.pat),
            Pat::Guard(_) => visit::visit_pat(self, pattern),
            _ => {
                let (form, mut twins) = (self.form.take(), Names::new());
                let text = self.pattern(pattern, form, &mut twins);
                if !twins.is_empty() {
                    self.error("only a rule's pattern, a `let` test and `matches!` may repeat a name".into());
                }
                self.edits.push((pattern.span().byte_range(), text));
            }
        }
    }
}
