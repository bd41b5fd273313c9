//! Reads a grammar's files. Declarations are parsed before rules, so their order does not matter.

mod cursor;
mod domains;
mod lexer;
mod rules;
mod vocabulary;

pub(crate) use cursor::join;
pub(crate) use lexer::{Kind, tokens};

use crate::error::{Error, Errors, Log, Place};
use crate::grammar::{Fragment, Grammar, Terminal};
use cursor::Cursor;
use lexer::Token;
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

struct Declaration {
    tokens: Vec<Token>,
    imported: bool,
}

impl Declaration {
    fn cursor(&self) -> Cursor<'_> {
        Cursor { tokens: &self.tokens, position: 0 }
    }

    fn is_rule(&self) -> bool {
        self.tokens.iter().any(|token| token.text == "::=")
    }
}

struct Loader<'l> {
    files: &'l mut Vec<PathBuf>,
    declarations: Vec<Declaration>,
    modules: Vec<Fragment>,
    sources: BTreeMap<String, String>,
    log: &'l Log,
}

/// The place of a fault that lies in no line.
pub(crate) fn whole(file: &Path) -> Place {
    Place { file: file.display().to_string().into(), ..Place::default() }
}

/// cc68k's own grammar of that name, if there is one and `own` is missing.
pub(crate) fn own_or_bundled(own: PathBuf, name: &Path) -> PathBuf {
    Some(Path::new(env!("CARGO_MANIFEST_DIR")).join(name))
        .filter(|bundled| !own.exists() && bundled.exists())
        .unwrap_or(own)
}

fn decoded(bytes: Vec<u8>) -> Option<String> {
    let unit = match bytes[..] {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => return String::from_utf8(bytes).ok(),
    };
    String::from_utf16(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>()).ok()
}

/// Adds each file that it opens to `files`, also when it fails.
pub(crate) fn read(file: &Path, files: &mut Vec<PathBuf>) -> Result<Grammar, Errors> {
    let log = Log::default();
    let mut loader =
        Loader { files, declarations: Vec::new(), modules: Vec::new(), sources: BTreeMap::new(), log: &log };
    log.keep(loader.load(file, &whole(file), false));
    log.verdict()?;

    let end = Terminal {
        name: "End".into(),
        spelling: "the end of the input".into(),
        quoted: false,
        pattern: None,
        is_wildcard: false,
        attributes: vec![],
    };
    let mut grammar =
        Grammar { imports: loader.modules, sources: loader.sources, terminals: vec![end], ..Grammar::default() };
    let (rules, mut declarations): (Vec<_>, Vec<_>) = loader.declarations.iter().partition(|it| it.is_rule());
    declarations.sort_by_key(|declaration| declaration.tokens[0].text != "attribute");
    let mut vocabulary = vocabulary::Vocabulary::new(&mut grammar);
    for declaration in declarations {
        log.keep(vocabulary.declare(&mut declaration.cursor(), declaration.imported));
    }
    log.verdict()?;
    grammar.domains.infer_traits();

    for rule in rules {
        log.keep(rules::add(&mut grammar, rule.cursor()));
    }
    log.verdict()?;
    grammar.classify_symbols();
    rules::turn_patterns_into_guards(&mut grammar);
    Ok(grammar)
}

impl Loader<'_> {
    fn load(&mut self, file: &Path, from: &Place, imported: bool) -> Result<(), Error> {
        let unreadable = |error: std::io::Error| from.error(format!("cannot read {}: {error}", file.display()));
        let identity = file.canonicalize().map_err(unreadable)?;
        if self.files.contains(&identity) {
            return Ok(());
        }
        if !identity.is_file() {
            return Err(from.error(format!("{} is not a file", file.display())));
        }
        self.files.push(identity);
        let source = decoded(fs::read(file).map_err(unreadable)?).ok_or_else(|| {
            whole(file).error("a grammar must be saved as UTF-8, or as UTF-16 with a byte-order mark")
        })?;
        self.sources.insert(file.display().to_string(), source.clone());
        for tokens in lexer::declarations(&tokens(&source, file.display().to_string().into())?) {
            let outcome = tokens.and_then(|tokens| self.add(Declaration { tokens, imported }, file));
            self.log.keep(outcome);
        }
        Ok(())
    }

    fn add(&mut self, declaration: Declaration, file: &Path) -> Result<(), Error> {
        let mut cursor = declaration.cursor();
        let (keyword, at) = (if declaration.is_rule() { "" } else { cursor.text(0) }, cursor.at());
        if !matches!(keyword, "include" | "import") {
            if !declaration.imported || matches!(keyword, "domain" | "tree") {
                self.declarations.push(declaration);
            }
            return Ok(());
        }
        cursor.skip();
        let name = cursor.string()?;
        let other = own_or_bundled(file.with_file_name(&name), Path::new(&name));
        if keyword == "import" {
            cursor.expect("from")?;
            let module = cursor.until("a module", |_| false)?;
            if !declaration.imported {
                self.modules.push(Fragment::new(module.text + "::*", at));
            }
        }
        cursor.finish()?;
        self.load(&other, at, declaration.imported || keyword == "import")
    }
}
