//! The preprocessor (C17 6.10): from a file to the tokens of its translation unit.
//!
//! One [`Preprocessor`] holds the state, and each file of this folder adds one job to it. Tokens come from the
//! innermost open file unless a macro's expansion is pending; `expand` says how the two meet.

mod builtin;
mod condition;
mod conditional;
mod definition;
mod directive;
mod embed;
mod expand;
mod import;
mod include;
mod outline;
mod pragma;
mod predefined;
mod print;
mod search;
mod substitute;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use cc68k_middle::{Pos, Target};
use ustr::{Ustr, UstrMap, UstrSet, ustr};

use crate::extension::Extension;
use crate::source::charset::raw_byte;
use crate::{Diagnostics, Options, Sources, Token, TokenKind};
use definition::Macro;
pub use outline::Outline;
pub use print::TextFormat;

/// How many tokens a unit may hold or its macros may move about. A long spelling counts as several.
const MAX_TOKENS: usize = 50_000_000;
const BYTES_PER_TOKEN: usize = 4;

/// A file that `#include` or `#embed` read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dependency {
    pub path: PathBuf,
    pub is_system: bool,
}

#[derive(Debug)]
pub struct Preprocessed<Output> {
    pub output: Output,
    pub sources: Sources,
    /// In the order of first use, without the main file and the built-in headers.
    pub dependencies: Vec<Dependency>,
    /// The saved extensions that `#import` read, each with its file's name. Their objects belong in the program.
    pub imports: Vec<(String, Extension)>,
    pub outline: Outline,
}

/// Preprocesses `bytes`, the contents of the file `path`, for the parser. The last token is `End`.
/// After an error that leaves the rest meaningless, such as a missing header, it is the only one.
pub fn preprocess(
    path: &Path,
    bytes: &[u8],
    options: &Options,
    target: &Target,
    diagnostics: &Diagnostics,
) -> Preprocessed<Vec<Token>> {
    let mut preprocessor = Preprocessor::new(options, target, diagnostics, false);
    preprocessor.run(path, bytes);
    let tokens = std::mem::take(&mut preprocessor.output);
    preprocessor.finish(tokens)
}

/// Preprocesses a file as `-E` does.
pub fn preprocess_to_text(
    path: &Path,
    bytes: &[u8],
    options: &Options,
    target: &Target,
    diagnostics: &Diagnostics,
    format: TextFormat,
) -> Preprocessed<Vec<u8>> {
    let mut preprocessor = Preprocessor::new(options, target, diagnostics, true);
    preprocessor.run(path, bytes);
    let text = preprocessor.print(format);
    preprocessor.finish(text)
}

struct Preprocessor<'a> {
    options: &'a Options,
    target: &'a Target,
    diagnostics: &'a Diagnostics,
    /// The result is text, which keeps stray characters and all pragmas.
    makes_text: bool,
    sources: Sources,
    search: search::Search<'a>,
    /// The innermost file is the last. Empty once the work has ended or was given up.
    files: Vec<include::OpenFile>,
    history: include::History,
    macros: UstrMap<Rc<Macro>>,
    poisoned: UstrSet,
    expansion: expand::State,
    builtins: builtin::State,
    pragmas: pragma::State,
    imports: import::State,
    outline: Outline,
    output: Vec<Token>,
    markers: Vec<print::Marker>,
    tokens_left: usize,
    /// An error has made the tokens unfit for the parser.
    output_is_spoiled: bool,
    gave_up: bool,
}

impl<'a> Preprocessor<'a> {
    fn new(options: &'a Options, target: &'a Target, diagnostics: &'a Diagnostics, makes_text: bool) -> Self {
        Preprocessor {
            options,
            target,
            diagnostics,
            makes_text,
            sources: Sources::default(),
            search: search::Search::new(options),
            files: Vec::new(),
            history: include::History::default(),
            macros: builtin::macros(),
            poisoned: UstrSet::default(),
            expansion: expand::State::default(),
            builtins: builtin::State::default(),
            pragmas: pragma::State::new(&options.warnings),
            imports: import::State::default(),
            outline: Outline::default(),
            output: Vec::new(),
            markers: Vec::new(),
            tokens_left: MAX_TOKENS,
            output_is_spoiled: false,
            gave_up: false,
        }
    }

    fn run(&mut self, path: &Path, bytes: &[u8]) {
        self.builtins.base_file = ustr(&path.to_string_lossy());
        self.mark_line(self.builtins.base_file, 0, false, print::Step::Stay);
        self.open_definitions("<built-in>", predefined::definitions(self.options, self.target), true);
        self.read_open_files();
        for option in &self.options.macros {
            self.open_definitions("<command line>", predefined::directive_for(option), false);
            self.read_open_files();
        }
        for header in &self.options.forced_includes {
            self.open_forced_include(header);
            self.read_open_files();
        }
        self.output.reserve(bytes.len() / BYTES_PER_TOKEN);
        self.open_main_file(path, bytes);
        let end = self.read_open_files();
        if self.gave_up || self.output_is_spoiled {
            self.output.clear();
            self.markers.clear();
        }
        // The last token is a more useful place for "unexpected end" than the line after the file.
        let pos = self.output.last().map_or(end, |last| last.pos);
        self.output.push(Token::new(TokenKind::End, Ustr::default(), pos));
    }

    /// Returns the position of the end of the outermost file.
    fn read_open_files(&mut self) -> Pos {
        let mut end = Pos::default();
        while !self.files.is_empty() {
            let token = self.next_expanded();
            match token.kind {
                TokenKind::End => {
                    end = token.pos;
                    self.close_file();
                }
                TokenKind::Other if !self.makes_text && !self.may_be_mark(token) => self.report_stray(token),
                TokenKind::Identifier if !self.makes_text && token.text.bytes().any(|byte| byte == b'\\') => {
                    self.error(token.pos, format!("`{}` names a character that no identifier may hold", token.text));
                }
                _ => self.emit(token),
            }
        }
        end
    }

    fn emit(&mut self, token: Token) {
        self.spend(1 + token.text.len() / BYTES_PER_TOKEN, token.pos);
        self.output.push(token);
    }

    fn report_stray(&mut self, token: Token) {
        let character = token.text.chars().next().unwrap_or_default();
        let message = match (character, raw_byte(character)) {
            ('"' | '\'', _) => format!("missing terminating {character} character"),
            (_, Some(byte)) => format!("stray byte 0x{byte:02X}; name the file's character set with -finput-charset"),
            _ if character.is_ascii_graphic() => format!("stray `{character}` in the program"),
            _ => format!("stray character U+{:04X} in the program", u32::from(character)),
        };
        // With a lone quote the rest of the line is lost, and the parser could only report the consequences.
        self.output_is_spoiled |= matches!(character, '"' | '\'');
        self.error(token.pos, message);
    }

    /// Counts work against the limit that keeps time and memory in bounds.
    #[inline]
    fn spend(&mut self, tokens: usize, pos: Pos) {
        match self.tokens_left.checked_sub(tokens) {
            Some(left) => self.tokens_left = left,
            None => self.give_up(pos, format!("preprocessing takes more than the limit of {MAX_TOKENS} tokens")),
        }
    }

    fn error(&mut self, pos: Pos, message: impl Into<String>) {
        if !self.gave_up {
            self.diagnostics.error(pos, message);
        }
        if self.diagnostics.is_full() {
            self.stop();
        }
    }

    #[cold]
    fn give_up(&mut self, pos: Pos, message: String) {
        self.error(pos, message);
        self.stop();
    }

    /// From now on every reader gets `End`.
    fn stop(&mut self) {
        self.gave_up = true;
        self.files.clear();
        self.expansion.discard();
    }

    fn finish<Output>(mut self, output: Output) -> Preprocessed<Output> {
        self.outline_macros();
        let Preprocessor { sources, search, imports, outline, .. } = self;
        Preprocessed { output, sources, dependencies: search.into_dependencies(), imports: imports.saved, outline }
    }
}

/// The text of `tokens`, with one space wherever the source had any.
fn spell(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens {
        if token.follows_space && !text.is_empty() {
            text.push(' ');
        }
        text.push_str(&token.text);
    }
    text
}

/// Escapes `text` for use between double quotes.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n")
}

/// Splits tokens that start with `(` into those inside and those after the matching `)`.
fn split_parenthesized(tokens: &[Token]) -> Option<(&[Token], &[Token])> {
    tokens.first().filter(|first| first.kind == TokenKind::LeftParen)?;
    let mut depth = 0;
    let close = tokens.iter().position(|token| {
        depth += i32::from(token.kind == TokenKind::LeftParen) - i32::from(token.kind == TokenKind::RightParen);
        depth == 0
    })?;
    Some((&tokens[1..close], &tokens[close + 1..]))
}

/// `name` without the double underscores that keep it safe from macros.
fn without_underscores(name: &str) -> &str {
    name.strip_prefix("__").and_then(|name| name.strip_suffix("__")).unwrap_or(name)
}
