//! The words of the language: which are keywords in which dialect, and which attributes and built-in functions exist.

use std::sync::LazyLock;

use cc68k_middle::unit::Name;
use ustr::UstrMap;

use crate::domain::plain_name;
use crate::grammar::{AttributeKind, Flag, Terminal};
use crate::{Options, Standard};

pub const BUILTIN_PREFIX: &str = "__builtin_";

/// The terminal that the grammar has for a word, if the dialect makes it a keyword.
pub fn keyword(word: &str, options: &Options) -> Option<Terminal> {
    let is_c23 = options.standard >= Standard::C23;
    Terminal::spelled(match word {
        "asm" if options.strict => return None,
        "typeof" if options.strict && !is_c23 => return None,
        "inline" if options.strict && options.standard == Standard::C89 => return None,
        "restrict" if options.standard == Standard::C89 => return None,
        "true" | "false" | "nullptr" | "constexpr" | "typeof_unqual" if !is_c23 => return None,
        "alignas" if is_c23 => "_Alignas",
        "alignof" if is_c23 => "_Alignof",
        "auto" if is_c23 => "__auto_type",
        "bool" if is_c23 => "_Bool",
        "static_assert" if is_c23 => "_Static_assert",
        "thread_local" if is_c23 => "_Thread_local",
        "__alignof" | "__alignof__" => "_Alignof",
        "__asm" | "__asm__" => "asm",
        "__attribute" => "__attribute__",
        "__complex" | "__complex__" => "_Complex",
        "__const" | "__const__" => "const",
        "__FUNCTION__" | "__PRETTY_FUNCTION__" => "__func__",
        "__imag" => "__imag__",
        "__inline" | "__inline__" => "inline",
        "__real" => "__real__",
        "__restrict" | "__restrict__" => "restrict",
        "__signed" | "__signed__" => "signed",
        "__thread" => "_Thread_local",
        "__typeof" | "__typeof__" => "typeof",
        "__typeof_unqual" | "__typeof_unqual__" => "typeof_unqual",
        "__volatile" | "__volatile__" => "volatile",
        _ if word.bytes().all(|byte| !byte.is_ascii_lowercase()) => return None,
        _ => word,
    })
}

pub fn attribute(name: Name) -> AttributeKind {
    use AttributeKind::*;
    match plain_name(name).trim_start_matches("__").trim_end_matches("__") {
        "aligned" => Aligning,
        "alias" => Renaming,
        "constructor" => Constructing,
        "destructor" => Destructing,
        "format" => Formatting,
        "mode" => Sizing,
        "optimize" => Optimizing,
        "section" => Sectioning,
        "specialize" => Specializing,

        "always_inline" => Raising(Flag::AlwaysInline),
        "common" => Raising(Flag::Common),
        "const" => Raising(Flag::Stateless),
        "deprecated" => Raising(Flag::Deprecated),
        "gnu_inline" => Raising(Flag::GnuInline),
        "interrupt" | "interrupt_handler" => Raising(Flag::Interrupt),
        "may_alias" => Raising(Flag::Aliasing),
        "nocommon" => Raising(Flag::NoCommon),
        "nodiscard" | "warn_unused_result" => Raising(Flag::NoDiscard),
        "noinline" | "noipa" => Raising(Flag::NeverInline),
        "noreturn" | "_Noreturn" | "volatile" => Raising(Flag::NoReturn),
        "packed" => Raising(Flag::Packed),
        "pure" => Raising(Flag::OnlyReads),
        "returns_twice" => Raising(Flag::ReturnsTwice),
        "unused" | "maybe_unused" => Raising(Flag::MaybeUnused),
        "used" | "externally_visible" | "retain" => Raising(Flag::Used),
        "weak" => Raising(Flag::Weak),

        "access"
        | "alloc_align"
        | "alloc_size"
        | "artificial"
        | "assume_aligned"
        | "cold"
        | "designated_init"
        | "fallthrough"
        | "flatten"
        | "format_arg"
        | "gcc_struct"
        | "hot"
        | "leaf"
        | "malloc"
        | "no_icf"
        | "no_instrument_function"
        | "no_sanitize"
        | "no_stack_protector"
        | "noclone"
        | "nonnull"
        | "nonstring"
        | "nothrow"
        | "reproducible"
        | "returns_nonnull"
        | "sentinel"
        | "unsequenced"
        | "visibility" => Advice,

        "cleanup"
        | "copy"
        | "error"
        | "ifunc"
        | "interrupt_thread"
        | "ms_struct"
        | "naked"
        | "noinit"
        | "regparm"
        | "scalar_storage_order"
        | "symver"
        | "target"
        | "transparent_union"
        | "vector_size"
        | "weakref" => Refused,
        _ => Unheard,
    }
}

/// C23's `[[first]]` or `[[first::second]]`.
pub fn scoped_attribute(first: Name, second: Option<Name>) -> AttributeKind {
    match second {
        None => attribute(first),
        Some(name) if first.trim_matches('_') == "gnu" => attribute(name),
        Some(_) => AttributeKind::Unheard,
    }
}

pub fn has_gnu_attribute(name: &str) -> bool {
    !matches!(attribute(name.into()), AttributeKind::Refused | AttributeKind::Unheard)
}

/// A line of `builtins.h`.
#[derive(Clone, Copy)]
pub struct Builtin {
    pub declaration: &'static str,
    /// Without the prefix.
    pub name: &'static str,
    /// The library has a function of that name, which does whatever the grammar has no rule for.
    pub is_in_library: bool,
}

/// By name with the prefix, and for those of the library also without.
static BUILTINS: LazyLock<UstrMap<Builtin>> = LazyLock::new(|| {
    let mut table = UstrMap::default();
    for declaration in include_str!("builtins.h").lines().filter(|line| line.ends_with(';')) {
        let head = declaration.split('(').next().unwrap_or_default();
        let written = head.rsplit([' ', '*']).next().unwrap_or_default();
        let name = written.strip_prefix(BUILTIN_PREFIX).unwrap_or(written);
        let builtin = Builtin { declaration, name, is_in_library: name == written };
        table.extend([written.into(), prefixed(name)].map(|key| (key, builtin)));
    }
    table
});

pub fn find_builtin(name: Name) -> Option<Builtin> {
    BUILTINS.get(&name).copied()
}

pub fn has_builtin(name: &str) -> bool {
    find_builtin(name.into()).is_some() || name.starts_with(BUILTIN_PREFIX) && Terminal::spelled(name).is_some()
}

pub fn prefixed(name: &str) -> Name {
    format!("{BUILTIN_PREFIX}{name}").into()
}

/// The name by which the grammar knows an external function, or "".
pub fn builtin(name: Name, options: &Options) -> &'static str {
    let is_reserved = name.starts_with(BUILTIN_PREFIX) || !options.no_builtin && !options.freestanding;
    find_builtin(name).filter(|_| is_reserved).map_or("", |builtin| builtin.name)
}

/// The name that the linker knows.
pub fn symbol(name: Name, options: &Options) -> Name {
    let name = match find_builtin(name) {
        Some(builtin) if builtin.is_in_library => builtin.name.into(),
        Some(_) => return name,
        None => name,
    };
    if options.leading_underscore { format!("_{name}").into() } else { name }
}

pub fn returns_twice(name: Name) -> bool {
    matches!(name.trim_start_matches('_'), "setjmp" | "sigsetjmp" | "vfork" | "getcontext")
}
