//! The macros that exist before the first line is read, as the text of their definitions.

use std::fmt::{Display, Write};

use cc68k_middle::Target;

use super::embed;
use crate::{MacroOption, Options, Standard};

/// The GCC whose extensions cc68k has. Headers that see a later one reach for atomics and vectors.
const GCC_VERSION: [u32; 3] = [4, 6, 4];

const CONSTANTS: &[(&str, &str)] = &[
    ("__CC68K__", "1"),
    ("__STDC__", "1"),
    ("__STDC_UTF_16__", "1"),
    ("__STDC_UTF_32__", "1"),
    ("__STDC_NO_ATOMICS__", "1"),
    ("__STDC_NO_COMPLEX__", "1"),
    ("__STDC_NO_THREADS__", "1"),
    ("__ELF__", "1"),
    ("__CHAR_BIT__", "8"),
    ("__ORDER_LITTLE_ENDIAN__", "1234"),
    ("__ORDER_BIG_ENDIAN__", "4321"),
    ("__ORDER_PDP_ENDIAN__", "3412"),
    ("__FLOAT_WORD_ORDER__", "__BYTE_ORDER__"),
    ("__FLT_RADIX__", "2"),
    ("__FLT_EVAL_METHOD__", "0"),
    ("__DECIMAL_DIG__", "17"),
    ("__FINITE_MATH_ONLY__", "0"),
    ("__USER_LABEL_PREFIX__", ""),
    ("__VERSION__", concat!("\"cc68k ", env!("CARGO_PKG_VERSION"), "\"")),
];

/// Each property of a floating type, for IEEE binary32 and binary64. A hexadecimal value takes the type's suffix.
const FLOATING: &[(&str, [&str; 2])] = &[
    ("MANT_DIG", ["24", "53"]),
    ("DIG", ["6", "15"]),
    ("DECIMAL_DIG", ["9", "17"]),
    ("MIN_EXP", ["(-125)", "(-1021)"]),
    ("MAX_EXP", ["128", "1024"]),
    ("MIN_10_EXP", ["(-37)", "(-307)"]),
    ("MAX_10_EXP", ["38", "308"]),
    ("MAX", ["0x1.fffffep127", "0x1.fffffffffffffp1023"]),
    ("MIN", ["0x1p-126", "0x1p-1022"]),
    ("EPSILON", ["0x1p-23", "0x1p-52"]),
    ("DENORM_MIN", ["0x1p-149", "0x1p-1074"]),
    ("HAS_DENORM", ["1", "1"]),
    ("HAS_INFINITY", ["1", "1"]),
    ("HAS_QUIET_NAN", ["1", "1"]),
];

pub(super) fn definitions(options: &Options, target: &Target) -> String {
    let mut macros = Definitions { text: String::new(), int_bits: target.int.bits() };
    for (name, value) in CONSTANTS.iter().chain(target.macros) {
        // Only reserved names may be taken from a strictly conforming program.
        if name.starts_with('_') || !options.strict {
            macros.define(name, value);
        }
    }
    macros.dialect(options);
    macros.integer_types(target);
    macros.floating_types();
    macros.define("__BYTE_ORDER__", if target.big_endian { "__ORDER_BIG_ENDIAN__" } else { "__ORDER_LITTLE_ENDIAN__" });
    macros.define("__BIGGEST_ALIGNMENT__", target.max_align);
    macros.define("__SIZEOF_POINTER__", target.pointer.bytes());
    macros.flag("__CHAR_UNSIGNED__", !target.char_is_signed);
    macros.text
}

/// The directive that a `-D` or `-U` flag stands for.
pub(super) fn directive_for(option: &MacroOption) -> String {
    let first_line = |text: &str| text.lines().next().unwrap_or_default().to_owned();
    match option {
        MacroOption::Undefine(name) => format!("#undef {}", first_line(name)),
        MacroOption::Define(text) => {
            let (name, value) = text.split_once('=').unwrap_or((text, "1"));
            format!("#define {} {}", first_line(name), first_line(value))
        }
    }
}

/// A signed integer type, and by extension its unsigned twin.
#[derive(Clone, Copy)]
struct Integer {
    name: &'static str,
    bits: u32,
    suffix: &'static str,
}

struct Definitions {
    text: String,
    int_bits: u32,
}

impl Definitions {
    fn define(&mut self, name: impl Display, value: impl Display) {
        writeln!(self.text, "#define {name} {value}").expect("a string takes any text");
    }

    fn flag(&mut self, name: &str, holds: bool) {
        if holds {
            self.define(name, 1);
        }
    }

    fn dialect(&mut self, options: &Options) {
        let version = match options.standard {
            Standard::C89 => None,
            Standard::C99 => Some("199901L"),
            Standard::C11 => Some("201112L"),
            Standard::C17 => Some("201710L"),
            Standard::C23 => Some("202311L"),
        };
        if let Some(version) = version.filter(|_| !options.assembly) {
            self.define("__STDC_VERSION__", version);
        }
        self.define("__STDC_HOSTED__", u8::from(!options.freestanding));
        self.define("__STDC_EMBED_NOT_FOUND__", embed::NOT_FOUND);
        self.define("__STDC_EMBED_FOUND__", embed::FOUND);
        self.define("__STDC_EMBED_EMPTY__", embed::EMPTY);
        for (name, number) in ["__GNUC__", "__GNUC_MINOR__", "__GNUC_PATCHLEVEL__"].into_iter().zip(GCC_VERSION) {
            self.define(name, number);
        }
        self.flag(if options.has_gnu89_inline() { "__GNUC_GNU_INLINE__" } else { "__GNUC_STDC_INLINE__" }, true);
        self.flag("__STRICT_ANSI__", options.strict);
        self.flag("__ASSEMBLER__", options.assembly);
        self.flag(if options.optimize { "__OPTIMIZE__" } else { "__NO_INLINE__" }, true);
        self.flag("__OPTIMIZE_SIZE__", options.optimize_size);
    }

    /// The choice among types of equal width is that of GCC's bare-metal targets.
    fn integer_types(&mut self, target: &Target) {
        let char = Integer { name: "char", bits: 8, suffix: "" };
        let short = Integer { name: "short", bits: 16, suffix: "" };
        let int = Integer { name: "int", bits: target.int.bits(), suffix: "" };
        let long = Integer { name: "long", bits: target.long.bits(), suffix: "L" };
        let long_long = Integer { name: "long long", bits: 64, suffix: "LL" };
        for (name, integer) in [("SCHAR", char), ("SHRT", short), ("INT", int), ("LONG", long)] {
            self.limits(name, integer, false);
        }
        self.limits("LONG_LONG", long_long, false);
        for exact in [char, short, if long.bits == 32 { long } else { int }, long_long] {
            let bits = exact.bits;
            self.both_signs(&format!("INT{bits}"), exact, true);
            self.both_signs(&format!("INT_LEAST{bits}"), exact, false);
            self.both_signs(&format!("INT_FAST{bits}"), if bits <= int.bits { int } else { exact }, false);
        }
        self.both_signs("INTMAX", long_long, true);
        self.both_signs("INTPTR", long, false);
        let named = [("SIZE", long, true), ("PTRDIFF", long, false), ("WCHAR", long, false), ("WINT", int, true)];
        for (name, integer, is_unsigned) in named.into_iter().chain([("SIG_ATOMIC", int, false)]) {
            self.named_type(name, integer, is_unsigned);
        }
        for name in ["WCHAR", "SIG_ATOMIC"] {
            self.define(format_args!("__{name}_MIN__"), format_args!("(-__{name}_MAX__ - 1)"));
        }
        self.define("__WINT_MIN__", "0U");
        self.define("__CHAR16_TYPE__", "__UINT_LEAST16_TYPE__");
        self.define("__CHAR32_TYPE__", "__UINT_LEAST32_TYPE__");
        let sized = [("SHORT", short), ("INT", int), ("LONG", long), ("LONG_LONG", long_long)];
        sized.into_iter().for_each(|(name, integer)| self.define(format_args!("__SIZEOF_{name}__"), integer.bits / 8));
        for (name, integer, _) in named {
            self.define(format_args!("__SIZEOF_{name}_T__"), integer.bits / 8);
        }
    }

    fn both_signs(&mut self, signed_name: &str, integer: Integer, has_constants: bool) {
        for (name, is_unsigned) in [(signed_name, false), (&format!("U{signed_name}"), true)] {
            self.named_type(name, integer, is_unsigned);
            if has_constants {
                let suffix = self.suffix(integer, is_unsigned);
                let paste = if suffix.is_empty() { "" } else { " ## " };
                self.define(format_args!("__{name}_C(c)"), format_args!("c{paste}{suffix}"));
            }
        }
    }

    fn named_type(&mut self, name: &str, integer: Integer, is_unsigned: bool) {
        let sign = match integer.name {
            _ if is_unsigned => "unsigned ",
            "char" => "signed ",
            _ => "",
        };
        self.define(format_args!("__{name}_TYPE__"), format_args!("{sign}{}", integer.name));
        self.limits(name, integer, is_unsigned);
    }

    fn limits(&mut self, name: &str, integer: Integer, is_unsigned: bool) {
        let (most, suffix) =
            (u64::MAX >> (64 - integer.bits + u32::from(!is_unsigned)), self.suffix(integer, is_unsigned));
        self.define(format_args!("__{name}_MAX__"), format_args!("{most:#x}{suffix}"));
        if !name.starts_with('U') {
            self.define(format_args!("__{name}_WIDTH__"), integer.bits);
        }
    }

    /// The suffix that gives a constant the promoted type.
    fn suffix(&self, integer: Integer, is_unsigned: bool) -> String {
        format!("{}{}", if is_unsigned && integer.bits >= self.int_bits { "U" } else { "" }, integer.suffix)
    }

    fn floating_types(&mut self) {
        for (name, prefix, format, suffix) in
            [("FLOAT", "FLT", 0, "F"), ("DOUBLE", "DBL", 1, ""), ("LONG_DOUBLE", "LDBL", 1, "L")]
        {
            self.define(format_args!("__SIZEOF_{name}__"), [4, 8][format]);
            for (property, values) in FLOATING {
                let suffix = if values[format].starts_with("0x") { suffix } else { "" };
                self.define(format_args!("__{prefix}_{property}__"), format_args!("{}{suffix}", values[format]));
            }
        }
    }
}
