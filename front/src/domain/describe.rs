//! The words of messages: types as C writes them, and suggestions for a misspelt name.

use std::fmt::{self, Display, Formatter};

use cc68k_middle::unit::Name;

use super::Tag;
use crate::grammar::{Length, Precision, Qualifier, Rank, Sign, TagKind, TypeKind, TypeNode};

const INVALID: &str = "<invalid type>";

/// How many names are compared with a misspelt one, so that many mistakes among many names stay cheap.
const MOST_CANDIDATES: usize = 20_000;

/// Such a message follows from a mistake that has been reported.
pub fn mentions_invalid_type(message: &str) -> bool {
    message.contains(INVALID)
}

/// The end of a message that suggests the nearest of `candidates`, or nothing if none is near.
pub(super) fn suggestion(name: Name, candidates: impl Iterator<Item = Name>) -> String {
    let most_edits = if name.len() <= 100 { name.len() / 3 } else { 0 };
    let near = candidates.take(MOST_CANDIDATES).filter(|other| other.len().abs_diff(name.len()) <= most_edits);
    let scored = near.filter(|&other| other != name).map(|other| (strsim::osa_distance(&name, &other), other));
    let best = scored.filter(|&(edits, _)| edits <= most_edits).min();
    best.map_or(String::new(), |(_, other)| format!("; did you mean `{other}`?"))
}

impl Display for Tag<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if let Some(number) = self.name.filter(|name| name.parse::<usize>().is_ok()) {
            return write!(f, "any{number}");
        }
        let keyword = match self.kind {
            TagKind::Structure => "struct",
            TagKind::Union => "union",
            TagKind::Enumeration => "enum",
        };
        write!(f, "{keyword} {}", self.name.map_or("{...}", |name| name.as_str()))
    }
}

impl Display for TypeNode<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(self.declaring(String::new()).trim_end())
    }
}

impl TypeNode<'_> {
    pub fn near_member(&self, name: Name) -> String {
        suggestion(name, self.layout().into_iter().flat_map(|layout| layout.names()))
    }

    /// The type's text around a declarator.
    fn declaring(&self, inner: String) -> String {
        let words =
            [(Qualifier::Constant, "const "), (Qualifier::Volatile, "volatile "), (Qualifier::Restricted, "restrict ")];
        let qualifiers: String =
            words.iter().filter(|&&(it, _)| self.qualifiers.has(it)).map(|&(_, word)| word).collect();
        let tight = if inner.starts_with('*') { format!("({})", inner.trim_end()) } else { inner.clone() };
        let base = match (self.kind, self.tag) {
            (TypeKind::Pointer(_), Some(_)) => "nullptr_t".into(),
            (TypeKind::Record(tag), _) | (_, Some(tag)) => tag.to_string(),
            (TypeKind::Pointer(to), _) => return to.declaring(format!("*{qualifiers}{inner}")),
            (TypeKind::Array(element, length), _) => {
                return element.declaring(match length {
                    Length::Fixed(count) => format!("{tight}[{count}]"),
                    Length::Varying(_) | Length::Unspecified => tight + "[*]",
                    Length::Unknown => tight + "[]",
                });
            }
            (TypeKind::Function(result, prototype), _) => {
                let mut parameters: Vec<_> = self.parameters().iter().map(ToString::to_string).collect();
                for (parameter, register) in parameters.iter_mut().zip(self.registers()) {
                    parameter.extend(register.map(|name| format!(" asm(\"{name}\")")));
                }
                match prototype {
                    Some(prototype) if prototype.variadic => parameters.push("...".into()),
                    Some(_) if parameters.is_empty() => parameters.push("void".into()),
                    _ => {}
                }
                return result.declaring(format!("{tight}({})", parameters.join(", ")));
            }
            (TypeKind::Integer(rank, sign), _) => integer_name(rank, sign),
            (TypeKind::Floating(Precision::Single), _) => "float".into(),
            (TypeKind::Floating(Precision::Double), _) => "double".into(),
            (TypeKind::Floating(Precision::Extended), _) => "long double".into(),
            (TypeKind::VoidType, _) => "void".into(),
            (TypeKind::Invalid, _) => INVALID.into(),
        };
        format!("{qualifiers}{base}{}{inner}", if inner.starts_with('[') { "" } else { " " })
    }
}

fn integer_name(rank: Rank, sign: Sign) -> String {
    let prefix = if sign == Sign::Unsigned { "unsigned " } else { "" };
    match rank {
        Rank::Boolean => "_Bool".into(),
        Rank::PlainChar => "char".into(),
        Rank::Char if sign == Sign::Signed => "signed char".into(),
        Rank::Char => format!("{prefix}char"),
        Rank::Short => format!("{prefix}short"),
        Rank::Int => format!("{prefix}int"),
        Rank::Long => format!("{prefix}long"),
        Rank::Between(width) => format!("{prefix}long long:{width}"),
        Rank::LongLong => format!("{prefix}long long"),
    }
}
