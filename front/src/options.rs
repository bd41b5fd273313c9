//! What the command line tells the front end.

use std::path::PathBuf;

use crate::{Charset, WarningSwitches};

/// An edition of the C standard.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standard {
    C89,
    C99,
    C11,
    #[default]
    C17,
    C23,
}

/// A `-D` or `-U` flag.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum MacroOption {
    /// `NAME`, `NAME=VALUE` or `NAME(PARAMETERS)=VALUE`.
    Define(String),
    Undefine(String),
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub standard: Standard,
    /// `-std=c17` and not `-std=gnu17`.
    pub strict: bool,
    /// `-ffreestanding`.
    pub freestanding: bool,
    /// `-fno-builtin`, which `-ffreestanding` implies.
    pub no_builtin: bool,
    /// `-fno-strict-aliasing`.
    pub no_strict_aliasing: bool,
    /// `-fcommon`.
    pub common: bool,
    /// `-fshort-enums`.
    pub short_enums: bool,
    /// `-fms-extensions`: a member without a name may be any structure or union.
    pub ms_extensions: bool,
    /// `-fgnu89-inline`, which C89 implies.
    pub gnu89_inline: bool,
    /// `-fleading-underscore`.
    pub leading_underscore: bool,
    /// Any `-O` level but 0.
    pub optimize: bool,
    /// `-Os`.
    pub optimize_size: bool,
    /// `-g`.
    pub describes: bool,
    /// `--emit=extension`.
    pub makes_extension: bool,
    /// The input is assembly for the preprocessor (`.S`): unknown directives and lone quotes pass through.
    pub assembly: bool,
    /// `-D` and `-U`, in the order given.
    pub macros: Vec<MacroOption>,
    /// `-include`.
    pub forced_includes: Vec<PathBuf>,
    /// `-iquote`.
    pub quote_directories: Vec<PathBuf>,
    /// `-I`.
    pub include_directories: Vec<PathBuf>,
    /// `-isystem`.
    pub system_directories: Vec<PathBuf>,
    /// `-MG`: a header that is not found is yet to be generated, and only joins the dependencies.
    pub allows_missing_headers: bool,
    /// Names and contents of the headers inside the compiler, which are searched last.
    pub builtin_headers: &'static [(&'static str, &'static [u8])],
    /// `-finput-charset`. Without it a file is UTF-8, and bytes that are not UTF-8 are kept as they are.
    pub input_charset: Option<Charset>,
    /// `-fexec-charset`.
    pub execution_charset: Charset,
    /// The value of `SOURCE_DATE_EPOCH`, which fixes `__DATE__` and `__TIME__`.
    pub source_date_epoch: Option<u64>,
    pub warnings: WarningSwitches,
}

impl Options {
    /// Applies `-std=NAME`. Returns false if there is no such standard.
    pub fn set_standard(&mut self, name: &str) -> bool {
        let Some((year, strict)) = [("gnu", false), ("c", true), ("iso9899:", true)]
            .into_iter()
            .find_map(|(prefix, strict)| Some((name.strip_prefix(prefix)?, strict)))
        else {
            return false;
        };
        self.standard = match year {
            "89" | "90" | "1990" | "199409" => Standard::C89,
            "99" | "9x" | "1999" => Standard::C99,
            "11" | "1x" | "2011" => Standard::C11,
            "17" | "18" | "2017" | "2018" => Standard::C17,
            "23" | "2x" | "2024" => Standard::C23,
            _ => return false,
        };
        self.strict = strict;
        true
    }

    pub(crate) fn has_gnu89_inline(&self) -> bool {
        self.gnu89_inline || self.standard == Standard::C89
    }

    /// Whether a lexical feature that came with `standard` is on. The GNU dialects have them all.
    pub(crate) fn has_features_of(&self, standard: Standard) -> bool {
        !self.strict || self.standard >= standard
    }
}
