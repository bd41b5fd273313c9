//! Decides whether some `where` tests can hold together, as far as propositional logic can tell.

use crate::grammar::Fragment;
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{BinOp, Expr, Pat};

/// With more atoms than this, tests are taken to be compatible.
const MOST_ATOMS: usize = 16;

enum Formula {
    Constant(bool),
    Atom(usize),
    Not(Box<Formula>),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

/// A test that is not understood, or the claim that a value equals a constant.
#[derive(PartialEq)]
struct Atom {
    subject: String,
    constant: Option<String>,
}

#[derive(Default)]
struct Atoms(Vec<Atom>);

fn text(syntax: &impl ToTokens) -> String {
    syntax.to_token_stream().to_string()
}

fn not(formula: Formula) -> Formula {
    Formula::Not(formula.into())
}

/// The last word of a literal, or of a path that ends in a capital.
fn constant(syntax: &impl ToTokens) -> Option<String> {
    match syn::parse2::<Expr>(syntax.to_token_stream()).ok()? {
        Expr::Lit(literal) => Some(text(&literal)),
        Expr::Path(path) => {
            Some(path.path.segments.last()?.ident.to_string()).filter(|it| it.starts_with(char::is_uppercase))
        }
        _ => None,
    }
}

impl Atoms {
    fn atom(&mut self, subject: String, constant: Option<String>) -> Formula {
        let atom = Atom { subject, constant };
        Formula::Atom(self.0.iter().position(|known| *known == atom).unwrap_or_else(|| {
            self.0.push(atom);
            self.0.len() - 1
        }))
    }

    fn formula(&mut self, test: &Expr) -> Formula {
        let matches = |input: ParseStream| {
            Ok((input.parse::<Expr>()?, input.parse::<syn::Token![,]>()?, Pat::parse_multi(input)?))
        };
        match test {
            Expr::Paren(inner) => self.formula(&inner.expr),
            Expr::Lit(syn::ExprLit { lit: syn::Lit::Bool(truth), .. }) => Formula::Constant(truth.value),
            Expr::Unary(syn::ExprUnary { op: syn::UnOp::Not(_), expr, .. }) => not(self.formula(expr)),
            Expr::Binary(syn::ExprBinary { left, op, right, .. }) => match op {
                BinOp::And(_) => Formula::All(vec![self.formula(left), self.formula(right)]),
                BinOp::Or(_) => Formula::Any(vec![self.formula(left), self.formula(right)]),
                BinOp::Eq(_) => self.equal(left, right),
                BinOp::Ne(_) => not(self.equal(left, right)),
                BinOp::Lt(_) => self.less(left, right),
                BinOp::Gt(_) => self.less(right, left),
                BinOp::Ge(_) => not(self.less(left, right)),
                BinOp::Le(_) => not(self.less(right, left)),
                _ => self.atom(text(test), None),
            },
            Expr::MethodCall(call)
                if call.method == "is"
                    && let Some(spelling) = constant(&call.args) =>
            {
                self.atom(text(&call.receiver), Some(spelling))
            }
            Expr::Let(binding) => self.matches(&text(&binding.expr), &binding.pat),
            Expr::Macro(call)
                if call.mac.path.is_ident("matches")
                    && let Ok((subject, _, pattern)) = call.mac.parse_body_with(matches) =>
            {
                self.matches(&text(&subject), &pattern)
            }
            _ => self.atom(text(test), None),
        }
    }

    fn equal(&mut self, left: &Expr, right: &Expr) -> Formula {
        match constant(right) {
            Some(constant) => self.atom(text(left), Some(constant)),
            None => self.atom(format!("{} == {}", text(left), text(right)), None),
        }
    }

    fn less(&mut self, left: &Expr, right: &Expr) -> Formula {
        self.atom(format!("{} < {}", text(left), text(right)), None)
    }

    fn matches(&mut self, subject: &str, pattern: &Pat) -> Formula {
        match pattern {
            Pat::Or(or) => Formula::Any(or.cases.iter().map(|case| self.matches(subject, case)).collect()),
            Pat::TupleStruct(call) => {
                let fields =
                    call.elems.iter().enumerate().map(|(index, it)| self.matches(&format!("{subject}.{index}"), it));
                let mut parts: Vec<_> = fields.collect();
                parts.push(self.atom(subject.into(), constant(&call.path)));
                Formula::All(parts)
            }
            _ if let Some(constant) = constant(pattern) => self.atom(subject.into(), Some(constant)),
            Pat::Wild(_) | Pat::Rest(_) | Pat::Ident(syn::PatIdent { subpat: None, .. }) => Formula::Constant(true),
            _ => self.atom(format!("{subject} matches {}", text(pattern)), None),
        }
    }

    /// No value equals two constants.
    fn allow(&self, truths: usize) -> bool {
        let claims =
            self.0.iter().enumerate().filter(|(index, atom)| truths >> index & 1 == 1 && atom.constant.is_some());
        let subjects: Vec<_> = claims.map(|(_, atom)| &atom.subject).collect();
        (1..subjects.len()).all(|index| !subjects[..index].contains(&subjects[index]))
    }
}

impl Formula {
    fn holds(&self, truths: usize) -> bool {
        match self {
            Formula::Constant(truth) => *truth,
            Formula::Atom(index) => truths >> index & 1 == 1,
            Formula::Not(inner) => !inner.holds(truths),
            Formula::All(parts) => parts.iter().all(|part| part.holds(truths)),
            Formula::Any(parts) => parts.iter().any(|part| part.holds(truths)),
        }
    }
}

impl Atoms {
    fn all<'f>(&mut self, tests: impl Iterator<Item = &'f Fragment>) -> Formula {
        Formula::All(tests.filter_map(|test| syn::parse_str(&test.text).ok()).map(|test| self.formula(&test)).collect())
    }

    fn may_satisfy(&self, formula: &Formula) -> bool {
        self.0.len() > MOST_ATOMS || (0..1 << self.0.len()).any(|truths| formula.holds(truths) && self.allow(truths))
    }
}

pub(super) fn can_hold<'f>(tests: impl Iterator<Item = &'f Fragment>) -> bool {
    let mut atoms = Atoms::default();
    let all = atoms.all(tests);
    atoms.may_satisfy(&all)
}

/// Each alternative has some tests, and fails if one of them does.
pub(super) fn can_all_fail<'f>(alternatives: impl Iterator<Item = &'f [Fragment]>) -> bool {
    let mut atoms = Atoms::default();
    let none = not(Formula::Any(alternatives.map(|tests| atoms.all(tests.iter())).collect()));
    atoms.may_satisfy(&none)
}
