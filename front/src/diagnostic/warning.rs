//! The table of warnings, and the `-W` switches that turn them on and off.

/// What turns a warning on when no switch names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Level {
    Always,
    All,
    Extra,
    Pedantic,
    /// Only its own switch does.
    Named,
}

macro_rules! warnings {
    ($($variant:ident $name:literal $level:ident $(in $group:literal)?,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Warning { $($variant,)* }

        const TABLE: &[(&str, Level, &[&str])] = &[$(($name, Level::$level, &[$($group)?]),)*];

        impl Warning {
            /// The warning that a grammar's condition names.
            pub(crate) fn named(name: &str) -> Option<Warning> {
                match name {
                    $($name => Some(Warning::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

// The names are GCC's, where GCC has one. `in "unused"` makes `-Wunused` a switch for the warning too.
warnings! {
    Cpp "cpp" Always,
    ExtraTokens "endif-labels" Always,
    InvalidToken "invalid-pp-token" Always,
    MacroRedefined "macro-redefined" Always,
    Multichar "multichar" Always,
    Overflow "overflow" Always,
    Pedantic "pedantic" Pedantic,
    PragmaMessage "pragma-message" Always,
    Pragmas "pragmas" Always,
    ShiftJis "shift-jis" Always,
    Undef "undef" Named,
    UnknownEscape "unknown-escape-sequence" Always,
    UnknownPragmas "unknown-pragmas" All,

    Attributes "attributes" Always,
    CompareDistinctPointerTypes "compare-distinct-pointer-types" Always,
    DeprecatedDeclarations "deprecated-declarations" Always,
    DiscardedQualifiers "discarded-qualifiers" Always,
    DivByZero "div-by-zero" Always,
    ExcessInitializers "excess-initializers" Always,
    Format "format" All,
    ImplicitFunctionDeclaration "implicit-function-declaration" Always in "implicit",
    ImplicitInt "implicit-int" Always in "implicit",
    IncompatiblePointerTypes "incompatible-pointer-types" Always,
    IntConversion "int-conversion" Always,
    EmptyDeclaration "empty-declaration" Always,
    Specialize "specialize" Always,
    OddAddress "odd-address" Always,
    OldStyleDeclaration "old-style-declaration" Always,
    Parentheses "parentheses" All,
    PointerArith "pointer-arith" Pedantic,
    PointerIntegerCompare "pointer-integer-compare" Always,
    PointerSign "pointer-sign" All,
    PointerToIntCast "pointer-to-int-cast" Always,
    ReturnLocalAddr "return-local-addr" Always,
    ReturnMismatch "return-mismatch" Always,
    ReturnType "return-type" All,
    ShiftCountOverflow "shift-count-overflow" Always,
    SignCompare "sign-compare" Extra,
    SwitchOutsideRange "switch-outside-range" Always,
    UndefinedInternal "undefined-internal" Always,
    Uninitialized "uninitialized" All,
    UnusedFunction "unused-function" All in "unused",
    UnusedLabel "unused-label" All in "unused",
    UnusedParameter "unused-parameter" Extra,
    UnusedResult "unused-result" Always,
    UnusedValue "unused-value" All in "unused",
    UnusedVariable "unused-variable" All in "unused",
    Varargs "varargs" Always,
}

impl Warning {
    /// The name that follows `-W`.
    pub fn name(self) -> &'static str {
        TABLE[self as usize].0
    }
}

/// What becomes of a diagnostic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Ignored,
    Warning,
    Error,
}

/// What the switches say about one warning.
#[derive(Clone, Copy, Debug, Default)]
struct Choice {
    enabled: Option<bool>,
    is_error: Option<bool>,
}

/// The state of the `-W` switches. As in GCC, a switch that names a warning beats `-Wall` in any order.
#[derive(Clone, Debug)]
pub struct WarningSwitches {
    /// `-w`.
    pub silent: bool,
    all: bool,
    extra: bool,
    pedantic: bool,
    are_errors: bool,
    choices: [Choice; TABLE.len()],
}

impl Default for WarningSwitches {
    fn default() -> Self {
        let choices = [Choice::default(); TABLE.len()];
        WarningSwitches { silent: false, all: false, extra: false, pedantic: false, are_errors: false, choices }
    }
}

impl WarningSwitches {
    /// Applies the switch that follows `-W`: `all`, `error`, `no-multichar`, `error=undef`, `format=2`.
    /// Returns false if it names no warning of this compiler.
    pub fn set(&mut self, switch: &str) -> bool {
        let (on, switch) = switch.strip_prefix("no-").map_or((true, switch), |rest| (false, rest));
        match switch.split_once('=').unwrap_or((switch, "")) {
            ("all", "") => self.all = on,
            ("extra" | "", "") => self.extra = on,
            ("pedantic", "") => self.pedantic = on,
            ("error", "") => self.are_errors = on,
            ("error", name) => return self.choose(name, Choice { enabled: on.then_some(true), is_error: Some(on) }),
            (name, level) => return self.choose(name, Choice { enabled: Some(on && level != "0"), is_error: None }),
        }
        true
    }

    /// Applies `#pragma GCC diagnostic` to the warnings called `name`.
    pub(crate) fn set_severity(&mut self, name: &str, severity: Severity) {
        let (enabled, is_error) = (severity != Severity::Ignored, severity == Severity::Error);
        self.choose(name, Choice { enabled: Some(enabled), is_error: Some(is_error) });
    }

    fn choose(&mut self, name: &str, new: Choice) -> bool {
        let name = name.split_once('=').map_or(name, |(name, _)| name);
        let mut known = false;
        for (choice, &(own_name, level, groups)) in self.choices.iter_mut().zip(TABLE) {
            let by_level = matches!((name, level), ("all", Level::All) | ("extra", Level::Extra));
            if name == own_name || groups.contains(&name) || by_level {
                *choice =
                    Choice { enabled: new.enabled.or(choice.enabled), is_error: new.is_error.or(choice.is_error) };
                known = true;
            }
        }
        known
    }

    pub(crate) fn severity(&self, warning: Warning) -> Severity {
        let choice = self.choices[warning as usize];
        let enabled = choice.enabled.unwrap_or(match TABLE[warning as usize].1 {
            Level::Always => true,
            Level::All => self.all,
            Level::Extra => self.extra,
            Level::Pedantic => self.pedantic,
            Level::Named => false,
        });
        if self.silent || !enabled {
            Severity::Ignored
        } else if choice.is_error.unwrap_or(self.are_errors && warning != Warning::PragmaMessage) {
            Severity::Error
        } else {
            Severity::Warning
        }
    }
}
