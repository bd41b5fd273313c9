//! Tokens, and the patterns from which logos builds their recogniser.
//!
//! A keyword is an `Identifier`, because the preprocessor knows no keywords and the dialect decides which exist.
//! `::` is two `Colon`s, so that `asm("" ::: "cc")` needs no special case.

use cc68k_middle::Pos;
use logos::Logos;
use ustr::Ustr;

/// A preprocessing token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    /// The token as it is written, with its quotes, prefix and suffix. A digraph keeps its own spelling.
    pub text: Ustr,
    pub pos: Pos,
    pub(crate) follows_space: bool,
    pub(crate) starts_line: bool,
    /// The name was met inside its own macro's expansion, and is never replaced (C17 6.10.3.4).
    pub(crate) painted: bool,
}

impl Token {
    pub fn new(kind: TokenKind, text: Ustr, pos: Pos) -> Token {
        Token { kind, text, pos, follows_space: false, starts_line: false, painted: false }
    }
}

macro_rules! token_kinds {
    ($($punctuator:ident $spelling:literal $(| $digraph:literal)?,)*) => {
        #[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[logos(subpattern universal = r"\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8}")]
        #[logos(subpattern letter = r"[a-zA-Z_$\u{80}-\u{10FFFF}]|(?&universal)")]
        pub enum TokenKind {
            $(#[token($spelling)] $(#[token($digraph)])? $punctuator,)*
            #[regex(r"(?&letter)((?&letter)|[0-9])*")]
            Identifier,
            /// An integer or floating constant, or something that only looks like one: see [`crate::literal::number`].
            #[regex(r"\.?[0-9]((?&letter)|[0-9.]|[eEpP][+-]|'[0-9a-zA-Z_])*")]
            Number,
            #[regex(r"(u8|[uUL])?'([^'\\\n]|\\[^\n])*'")]
            Character,
            #[regex(r#"(u8|[uUL])?"([^"\\\n]|\\[^\n])*""#)]
            String,
            /// Starts a pragma that is meant for the parser (`pack`, `weak`). Its tokens follow, then `PragmaEnd`.
            Pragma,
            PragmaEnd,
            /// A character that belongs to no token. The preprocessor reports it, unless it may be a mark.
            Other,
            /// The end of the input.
            End,
        }

        impl TokenKind {
            /// Every punctuator with its usual spelling, in the order of their discriminants, which start at zero.
            pub const PUNCTUATORS: &[(TokenKind, &str)] = &[$((TokenKind::$punctuator, $spelling)),*];
        }
    };
}

token_kinds! {
    LeftBracket "[" | "<:", RightBracket "]" | ":>", LeftParen "(", RightParen ")", LeftBrace "{" | "<%",
    RightBrace "}" | "%>", Dot ".", Arrow "->", PlusPlus "++", MinusMinus "--", Ampersand "&", Star "*", Plus "+",
    Minus "-", Tilde "~", Bang "!", Slash "/", Percent "%", ShiftLeft "<<", ShiftRight ">>", Less "<", Greater ">",
    LessEqual "<=", GreaterEqual ">=", EqualEqual "==", BangEqual "!=", Caret "^", Bar "|", AndAnd "&&", BarBar "||",
    Question "?", Colon ":", Semicolon ";", Ellipsis "...", Equal "=", StarEqual "*=", SlashEqual "/=",
    PercentEqual "%=", PlusEqual "+=", MinusEqual "-=", ShiftLeftEqual "<<=", ShiftRightEqual ">>=",
    AmpersandEqual "&=", CaretEqual "^=", BarEqual "|=", Comma ",", Hash "#" | "%:", HashHash "##" | "%:%:",
}
