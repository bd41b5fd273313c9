//! Saved extensions: a unit's object code with the declarations that importers read. docs/extensions.md has the format.

use bumpalo::Bump;
use cc68k_middle::Target;
use cc68k_middle::description::Description;
use cc68k_middle::tree::Stmt;
use cc68k_middle::unit::Unit;

use crate::grammar::{Flag, Parsed, parse_terminals};
use crate::{Diagnostics, Options, Preprocessed, Token, terminal};

const MAGIC: &[u8] = b"\x7fcc68k extension";
const VERSION: u32 = 1;

/// An importer's object has an undefined symbol of this name, a dot and the extension's key.
pub const IMPORT_SYMBOL: &str = "__cc68k_import";

#[derive(Clone, Debug)]
pub struct Extension {
    /// The checksum of its preprocessed source.
    identity: u32,
    /// What an importer must agree on.
    conventions: String,
    pub(crate) declarations: Vec<u8>,
    pub object: Vec<u8>,
}

impl Extension {
    /// Whether a file claims to be one.
    pub fn is_claimed_by(file: &[u8]) -> bool {
        file.starts_with(MAGIC)
    }

    /// The error says what is wrong with the file.
    pub fn read(file: &[u8]) -> Result<Extension, String> {
        let Some(mut rest) = file.strip_prefix(MAGIC) else {
            let is_cut_off = MAGIC.starts_with(file);
            return Err(if is_cut_off { CUT_OFF } else { "it is no extension; `--emit=extension` makes one" }.into());
        };
        let version = take_number(&mut rest)?;
        if version != VERSION {
            return Err(format!("its format has version {version}, but this cc68k reads {VERSION}; build it again"));
        }
        let checksum = take_number(&mut rest)?;
        let (contents, identity) = (rest, take_number(&mut rest)?);
        let (conventions, declarations, object) = (take_part(&mut rest)?, take_part(&mut rest)?, take_part(&mut rest)?);
        if crc32fast::hash(contents) != checksum {
            return Err("it is damaged; build it again".into());
        }
        let conventions = String::from_utf8_lossy(conventions).into();
        Ok(Extension { identity, conventions, declarations: declarations.into(), object: object.into() })
    }

    pub(crate) fn read_for(file: &[u8], options: &Options, target: &Target) -> Result<Extension, String> {
        let (extension, wanted) = (Extension::read(file)?, conventions(options, target));
        match extension.conventions == wanted {
            true => Ok(extension),
            false => Err(format!("it was built for {}, and this file is for {wanted}", extension.conventions)),
        }
    }

    pub fn saved_with(&self, object: &[u8]) -> Vec<u8> {
        let mut contents = self.identity.to_be_bytes().to_vec();
        for part in [self.conventions.as_bytes(), &self.declarations, object] {
            contents.extend((part.len() as u32).to_be_bytes().iter().chain(part));
        }
        [MAGIC, &VERSION.to_be_bytes(), &crc32fast::hash(&contents).to_be_bytes(), &contents].concat()
    }

    /// Equal for two files only if they were built from the same source.
    pub fn key(&self) -> String {
        format!("{:08x}", self.identity)
    }
}

const CUT_OFF: &str = "it is cut off; build it again";

fn take_number(rest: &mut &[u8]) -> Result<u32, &'static str> {
    let (number, after) = rest.split_first_chunk().ok_or(CUT_OFF)?;
    *rest = after;
    Ok(u32::from_be_bytes(*number))
}

fn take_part<'f>(rest: &mut &'f [u8]) -> Result<&'f [u8], &'static str> {
    let length = take_number(rest)?;
    rest.split_off(..length as usize).ok_or(CUT_OFF)
}

fn conventions(options: &Options, target: &Target) -> String {
    let order = if target.big_endian { "big" } else { "little" };
    let flags = [
        (options.short_enums, " -fshort-enums"),
        (options.ms_extensions, " -fms-extensions"),
        (options.leading_underscore, " -fleading-underscore"),
    ];
    let flags: String = flags.iter().filter(|(is_on, _)| *is_on).map(|(_, flag)| *flag).collect();
    format!("a {order}-endian {}-bit `int`{flags}", target.int.bits())
}

/// Like [`crate::parse`], for a unit that is to be saved. The extension still lacks its object.
pub fn parse<'a>(
    source: &Preprocessed<Vec<Token>>,
    options: &Options,
    target: &Target,
    diagnostics: &Diagnostics,
    arena: &'a Bump,
) -> (Unit<Stmt<'a>>, Option<Description>, Extension) {
    let Preprocessed { output: tokens, sources, outline, .. } = source;
    let conventions = conventions(options, target);
    let words = tokens.iter().map(|token| token.text.as_str()).chain(outline.macros.iter().map(String::as_str));
    let identity = crc32fast::hash(words.chain([conventions.as_str()]).collect::<Vec<_>>().join(" ").as_bytes());
    let mut extension = Extension { identity, conventions, declarations: Vec::new(), object: Vec::new() };

    let (terminals, key) = (terminal::classify(tokens.clone(), options, diagnostics), extension.key());
    let Parsed { unit, description, globals, growth } =
        parse_terminals(&terminals, Some(format!(".{key}").into()), options, target, diagnostics, arena);
    if diagnostics.has_errors() {
        return (unit, description, extension);
    }

    let places = places_from_end(&terminals, tokens);
    let omitted: Vec<_> = growth.omitted.iter().map(|body| places[body.end - 1]..places[body.start] + 1).collect();
    // The static names of a header are as much the importer's, who may include it.
    let private = globals.iter().filter(|it| it.attributes.flags.has(Flag::Exporting) && !it.name.contains('.'));
    let private = private.filter(|it| sources.include_chain(it.at).next().is_none());
    let heading = private.fold(format!("#pragma cc68k compiled \"{key}\""), |line, it| line + " " + &it.name);
    extension.declarations = outline.text(tokens, sources, &heading, &omitted);
    (unit, description, extension)
}

/// For each terminal, from the last one backwards, its index in `tokens`. Some tokens are no terminals.
fn places_from_end(terminals: &[terminal::Token], tokens: &[Token]) -> Vec<usize> {
    let mut terminals = terminals.iter().rev().peekable();
    let mut is_next = |token: Token| terminals.next_if(|it| it.at == token.pos && it.name == token.text).is_some();
    (0..tokens.len()).rev().filter(|&index| is_next(tokens[index])).collect()
}
