//! `#import`. It hands the parser an extension's text between the pragmas that `spec/c/self/imports.ag` reads.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use cc68k_middle::Pos;
use rustc_hash::FxHashSet;

use super::Preprocessor;
use super::include::{MAX_BYTES, Role};
use super::print::Step;
use super::search::{File, Found, HeaderName, Origin};
use crate::Token;
use crate::extension::Extension;
use crate::source::Text;
use crate::source::charset::{keep_raw_bytes, raw_byte};

#[derive(Default)]
pub(super) struct State {
    pub saved: Vec<(String, Extension)>,
    /// Some part of the unit is in the extensible dialect.
    pub has_dialect: bool,
    known: FxHashSet<String>,
}

impl Preprocessor<'_> {
    /// In a saved extension, the name is followed by the identity of the one that it was built on.
    pub(super) fn import(&mut self, directive: Token) {
        let line = self.read_tokens(true);
        let line = self.expand_line(&line, Self::next_expanded);
        let Some((header, rest)) = self.header_name(directive, &line) else { return self.stop() };
        let importer = self.files.last().filter(|file| file.role == Role::Saved).map(|file| file.found.file.name);
        let (expected, pos) = (importer.zip(rest.first()), line[0].pos);
        self.expect_no_more(directive, &rest[usize::from(expected.is_some())..]);

        let Some(found) = self.find_extension(&header, importer.is_some()) else {
            return self.report_missing(&header, pos);
        };
        self.search.add_dependency(&found);
        let (name, written) = (found.file.name, super::spell(&line[..line.len() - rest.len()]));
        let bytes = found.file.read(MAX_BYTES as u64).map_err(|error| error.to_string());
        if let (Origin::Builtin(_), Ok(source)) = (&found.file.origin, &bytes) {
            self.outline_need(|| format!("#import {written}"));
            let text = self.shielded(&String::from_utf8_lossy(source));
            return self.open_extension(found, &name, text.as_bytes(), Role::Supplied, pos);
        }
        let extension = match bytes.and_then(|bytes| Extension::read_for(&bytes, self.options, self.target)) {
            Ok(extension) => extension,
            Err(reason) => return self.give_up(pos, format!("cannot import `{name}`: {reason}")),
        };
        let key = extension.key();
        if let Some((importer, identity)) = expected.filter(|(_, identity)| identity.text.trim_matches('"') != key) {
            let message = format!("`{importer}` is stale: it was built on another `{name}`; build it again");
            return self.give_up(identity.pos, message);
        }
        self.outline_need(|| format!("#import {written} \"{key}\""));
        let is_new = !self.imports.known.contains(&key);
        self.open_extension(found, &key, &extension.declarations, Role::Saved, pos);
        self.imports.saved.extend(is_new.then(|| (name.to_string(), extension)));
    }

    /// A saved extension may have been moved together with those that it needs.
    fn find_extension(&mut self, header: &HeaderName, is_needed_by_another: bool) -> Option<Found> {
        let name = header.name.as_str();
        let bare = Path::new(name).file_name().and_then(|bare| bare.to_str()).filter(|_| is_needed_by_another);
        let saved = [Some(name), bare].into_iter().flatten().flat_map(|name| [format!("{name}.ext"), name.into()]);
        let on_disk = saved
            .filter_map(|name| self.find(&HeaderName { name, is_angled: header.is_angled && bare.is_none() }, false))
            .find(|found| matches!(found.file.origin, Origin::Disk(_)));
        let shipped = self.search.builtin(&format!("extensions/{name}.h"));
        on_disk.or(shipped.map(|file| Found { file, is_system: true, next_directory: None }))
    }

    /// A built-in extension is source, whose own names the importer's macros must not replace.
    fn shielded(&self, source: &str) -> String {
        let words: BTreeSet<&str> = source.split(|it: char| !it.is_alphanumeric() && it != '_').collect();
        let is_exposed =
            |word: &&str| word.starts_with(char::is_lowercase) && self.macros.contains_key(&(*word).into());
        words.into_iter().filter(is_exposed).fold(format!("#line 1\n{source}"), |text, word| {
            format!("#pragma push_macro(\"{word}\")\n#undef {word}\n{text}\n#pragma pop_macro(\"{word}\")")
        })
    }

    fn open_extension(&mut self, found: Found, key: &str, text: &[u8], role: Role, pos: Pos) {
        let mut whole = String::new();
        if self.imports.known.insert(key.into()) {
            whole = format!("#pragma cc68k extension \"{key}\"\n{{\n#line 1\n{}\n}}\n", keep_raw_bytes(text));
        }
        whole += &format!("#pragma cc68k use \"{key}\"\n");
        let origin = match &found.file.origin {
            Origin::Disk(path) => Origin::Disk(path.clone()),
            Origin::Builtin(_) => Origin::Builtin(&[]),
        };
        let found = Found { file: File::new(&found.file.name, origin), is_system: true, ..found };
        if self.open_text(found, Arc::new(Text::new(whole, false)), Some(pos), Some(Step::Enter)).is_some() {
            self.files.last_mut().into_iter().for_each(|file| file.role = role);
        }
    }

    /// In the dialect, a character that C has no use for can be a mark.
    pub(super) fn may_be_mark(&self, token: Token) -> bool {
        let is_free =
            |it: char| matches!(it, '@' | '`') || !it.is_ascii() && !it.is_whitespace() && raw_byte(it).is_none();
        (self.imports.has_dialect || self.options.makes_extension) && token.text.chars().all(is_free)
    }
}
