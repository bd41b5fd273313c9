//! Reads and writes `ar` archives in the GNU format.

use crate::input::Object;
use crate::{Error, Input, lossy};
use object::archive::{MAGIC, THIN_MAGIC};
use object::read::archive::{ArchiveFile, ArchiveMember, ArchiveOffset};
use rustc_hash::{FxHashMap, FxHashSet};

const HEADER_BYTES: usize = 60;

/// Only the index is read at first; a member is read when a symbol asks for it.
pub(crate) struct Archive<'a> {
    pub input: Input<'a>,
    file: ArchiveFile<'a>,
    index: FxHashMap<&'a [u8], Place>,
    taken: FxHashSet<Place>,
}

/// How to find a member.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Offset(u64),
    Position(usize),
}

/// A member's name for messages, and its bytes.
type Member<'a> = (String, &'a [u8]);

impl<'a> Archive<'a> {
    /// `None` if the input is not an archive.
    pub fn read(input: Input<'a>) -> Result<Option<Archive<'a>>, String> {
        let Some(file) = parse(input)? else { return Ok(None) };
        let damaged = |cause| damaged(input, cause);
        let mut index = FxHashMap::default();
        match file.symbols().map_err(damaged)? {
            Some(symbols) => {
                index.reserve(symbols.size_hint().0);
                for symbol in symbols {
                    let symbol = symbol.map_err(damaged)?;
                    index.entry(symbol.name()).or_insert(Place::Offset(symbol.offset().0));
                }
            }
            // The `ar` of another system writes no index for objects that it does not know.
            None => {
                for (position, (name, bytes)) in members(input, &file)?.into_iter().enumerate() {
                    for symbol in Object::read(name, bytes, false)?.definitions() {
                        index.entry(symbol).or_insert(Place::Position(position));
                    }
                }
            }
        }
        Ok(Some(Archive { input, file, index, taken: FxHashSet::default() }))
    }

    /// The member that defines `symbol`, unless it was taken before.
    pub fn take(&mut self, symbol: &[u8]) -> Result<Option<Object<'a>>, String> {
        let found = match self.index.get(symbol).filter(|&&place| self.taken.insert(place)) {
            Some(&Place::Offset(offset)) => Some(self.file.member(ArchiveOffset(offset))),
            Some(&Place::Position(position)) => self.file.members().nth(position),
            None => None,
        };
        let Some(found) = found else { return Ok(None) };
        let (name, bytes) = member(self.input, found)?;
        Object::read(name, bytes, self.input.is_runtime).map(Some)
    }
}

/// The objects in an archive, each with its name for messages. An object is its own only member.
pub fn archive_members<'a>(input: Input<'a>) -> Result<Vec<(String, &'a [u8])>, Error> {
    Ok(match parse(input)? {
        Some(file) => members(input, &file)?,
        None => vec![(input.name.into(), input.bytes)],
    })
}

fn parse<'a>(input: Input<'a>) -> Result<Option<ArchiveFile<'a>>, String> {
    if input.bytes.starts_with(&THIN_MAGIC) {
        return Err(format!("{} is a thin archive, which is not supported", input.name));
    }
    let file = input.bytes.starts_with(&MAGIC).then(|| ArchiveFile::parse(input.bytes));
    file.transpose().map_err(|cause| damaged(input, cause))
}

fn members<'a>(input: Input<'a>, file: &ArchiveFile<'a>) -> Result<Vec<Member<'a>>, String> {
    file.members().map(|found| member(input, found)).collect()
}

fn member<'a>(input: Input<'a>, found: object::Result<ArchiveMember<'a>>) -> Result<Member<'a>, String> {
    let read = |it: ArchiveMember<'a>| Ok((format!("{}({})", input.name, lossy(it.name())), it.data(input.bytes)?));
    found.and_then(read).map_err(|cause| damaged(input, cause))
}

fn damaged(input: Input, cause: object::Error) -> String {
    format!("cannot use {}: {cause}", input.name)
}

/// An archive of named objects, with an index. It holds no dates, so the same members give the same bytes.
pub fn write_archive(members: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Result<Vec<u8>, Error> {
    let (mut body, mut long_names, mut symbol_names) = (Vec::new(), Vec::new(), Vec::new());
    let mut symbol_offsets = Vec::new();
    for (name, bytes) in members {
        let (name, bytes) = (name.as_ref(), bytes.as_ref());
        for symbol in Object::read(name.into(), bytes, false)?.definitions() {
            symbol_offsets.push(body.len());
            symbol_names.extend([symbol, b"\0"].concat());
        }
        if name.len() < 16 && name.is_ascii() && !name.contains('/') {
            append_member(&mut body, &format!("{name}/"), bytes);
        } else {
            append_member(&mut body, &format!("/{}", long_names.len()), bytes);
            long_names.extend(format!("{name}/\n").bytes());
        }
    }

    let index_bytes = 4 * (1 + symbol_offsets.len()) + symbol_names.len();
    let body_start =
        MAGIC.len() + 2 * HEADER_BYTES + index_bytes.next_multiple_of(2) + long_names.len().next_multiple_of(2);
    let numbers = [symbol_offsets.len()].into_iter().chain(symbol_offsets.iter().map(|offset| body_start + offset));
    let index: Vec<u8> = numbers.flat_map(|number| (number as u32).to_be_bytes()).chain(symbol_names).collect();
    let mut archive = MAGIC.to_vec();
    append_member(&mut archive, "/", &index);
    append_member(&mut archive, "//", &long_names);
    archive.extend(body);
    Ok(archive)
}

fn append_member(archive: &mut Vec<u8>, name: &str, bytes: &[u8]) {
    let (date, owner, group, mode) = (0, 0, 0, 644);
    archive.extend(format!("{name:<16}{date:<12}{owner:<6}{group:<6}{mode:<8}{:<10}`\n", bytes.len()).bytes());
    archive.extend_from_slice(bytes);
    archive.resize(archive.len().next_multiple_of(2), b'\n');
}
