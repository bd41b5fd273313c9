//! Compares the conversions in a format string of `printf` or `scanf` with the arguments.

use cc68k_middle::Pos;

use crate::grammar::{Family, Precision, Rank, Type, TypeKind};

/// What a conversion takes. Signs are not compared.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Integer(Rank),
    Floating(Precision),
    Anything,
}

/// `arguments` have their promoted types, and are `None` for a function that takes a `va_list`.
pub fn format_mismatches(
    family: Family,
    format: &[u8],
    at: Pos,
    arguments: Option<Vec<(Type, Pos)>>,
) -> Vec<(Pos, String)> {
    let conversions = match conversions(family, format) {
        Ok(conversions) => conversions,
        Err(text) => return vec![(at, format!("`{text}` is not a conversion"))],
    };
    let Some(arguments) = arguments else { return Vec::new() };
    let wrong = conversions.iter().zip(&arguments).filter(|(conversion, (ty, _))| !conversion.accepts(ty));
    let mut found: Vec<_> = wrong.map(|(it, (ty, at))| (*at, format!("`{}` does not take `{ty}`", it.text))).collect();
    found.extend(conversions.get(arguments.len()).map(|it| (at, format!("`{}` has no argument", it.text))));
    found.extend(arguments.get(conversions.len()).map(|&(_, at)| (at, "the format does not use this argument".into())));
    found
}

struct Conversion {
    text: String,
    wanted: Wanted,
    is_pointer: bool,
}

impl Conversion {
    fn accepts(&self, ty: Type) -> bool {
        let plain = |rank| if rank == Rank::PlainChar { Rank::Char } else { rank };
        self.is_pointer == ty.is_pointer()
            && match (self.wanted, ty.pointee().kind) {
                (Wanted::Integer(wanted), TypeKind::Integer(rank, _)) => wanted == plain(rank),
                (Wanted::Floating(wanted), TypeKind::Floating(precision)) => wanted == precision,
                (wanted, _) => wanted == Wanted::Anything,
            }
    }
}

/// The error is the text of a conversion that makes no sense.
fn conversions(family: Family, format: &[u8]) -> Result<Vec<Conversion>, String> {
    let format = String::from_utf8_lossy(format.split(|&byte| byte == 0).next().unwrap_or_default());
    let (mut rest, mut found, scans) = (&*format, Vec::new(), family == Family::Scanning);
    while let Some(start) = rest.find('%').map(|start| &rest[start..]) {
        let after_flags = start[1..].trim_start_matches(|c: char| c.is_ascii_digit() || "-+ #'.*".contains(c));
        let after_size = after_flags.trim_start_matches(['h', 'l', 'j', 'z', 't', 'L']);
        let mut letters = after_size.chars();
        let letter = letters.next().unwrap_or_default();
        rest = letters.as_str();
        if scans && letter == '[' {
            let set = rest.strip_prefix('^').unwrap_or(rest);
            rest = set.get(1..).and_then(|set| set.split_once(']')).map_or("", |(_, rest)| rest);
        }
        let text = &start[..start.len() - rest.len()];
        let stars = start[..start.len() - after_flags.len()].matches('*').count();
        let size = &after_flags[..after_flags.len() - after_size.len()];
        let mut add = |wanted, is_pointer| found.push(Conversion { text: text.into(), wanted, is_pointer });
        if letter == '%' || scans && stars > 0 {
            continue;
        }
        (0..stars).for_each(|_| add(Wanted::Integer(Rank::Int), false));
        let (wanted, is_pointer) = wanted_by(letter, size, scans).ok_or(text)?;
        add(wanted, is_pointer);
    }
    Ok(found)
}

fn wanted_by(letter: char, size: &str, scans: bool) -> Option<(Wanted, bool)> {
    let stores = scans || letter == 'n';
    Some(match letter {
        'd' | 'i' | 'o' | 'u' | 'x' | 'X' | 'b' | 'n' => {
            let rank = match size {
                "hh" if stores => Rank::Char,
                "h" if stores => Rank::Short,
                "" | "h" | "hh" => Rank::Int,
                "l" | "z" | "t" => Rank::Long,
                "ll" | "j" => Rank::LongLong,
                _ => return None,
            };
            (Wanted::Integer(rank), stores)
        }
        'a' | 'A' | 'e' | 'E' | 'f' | 'F' | 'g' | 'G' => {
            let precision = match size {
                "" if scans => Precision::Single,
                "" | "l" => Precision::Double,
                "L" => Precision::Extended,
                _ => return None,
            };
            (Wanted::Floating(precision), scans)
        }
        'c' if !scans => (Wanted::Integer(Rank::Int), false),
        's' | 'c' | '[' => (Wanted::Integer(if size == "l" { Rank::Long } else { Rank::Char }), true),
        'p' => (Wanted::Anything, true),
        _ => return None,
    })
}
