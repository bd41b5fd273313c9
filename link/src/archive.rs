//! Reads and writes `ar` archives in the GNU format.

use crate::input::{Home, Object};
use crate::{Error, Input, lossy};
use object::archive::MAGIC;
use object::read::archive::{ArchiveFile, ArchiveMember, ArchiveOffset};
use rustc_hash::{FxHashMap, FxHashSet};

const HEADER_BYTES: usize = 60;

/// Only the index is read at first; a member is read when a symbol asks for it.
pub(crate) struct Archive<'a> {
    pub input: Input<'a>,
    file: ArchiveFile<'a>,
    index: FxHashMap<&'a [u8], u64>,
    taken: FxHashSet<u64>,
}

impl<'a> Archive<'a> {
    /// `None` if the input is not an archive.
    pub fn read(input: Input<'a>) -> Result<Option<Archive<'a>>, String> {
        if !input.bytes.starts_with(&MAGIC) {
            return Ok(None);
        }
        let damaged = |cause| damaged(input, cause);
        let file = ArchiveFile::parse(input.bytes).map_err(damaged)?;
        let mut index = FxHashMap::default();
        match file.symbols().map_err(damaged)? {
            Some(symbols) => {
                index.reserve(symbols.size_hint().0);
                for symbol in symbols {
                    let symbol = symbol.map_err(damaged)?;
                    index.entry(symbol.name()).or_insert(symbol.offset().0);
                }
            }
            None if file.members().next().is_none() => {}
            None => return Err(format!("{} has no index; run ranlib on it", input.name)),
        }
        Ok(Some(Archive { input, file, index, taken: FxHashSet::default() }))
    }

    /// The member that defines `symbol`, unless it was taken before.
    pub fn take(&mut self, symbol: &[u8]) -> Result<Option<Object<'a>>, String> {
        let Some(&offset) = self.index.get(symbol).filter(|&&offset| self.taken.insert(offset)) else {
            return Ok(None);
        };
        let read = |member: ArchiveMember<'a>| Ok((member.name(), member.data(self.input.bytes)?));
        let member = self.file.member(ArchiveOffset(offset)).and_then(read);
        let (name, bytes) = member.map_err(|cause| damaged(self.input, cause))?;
        Object::read(format!("{}({})", self.input.name, lossy(name)), bytes, self.input.is_runtime).map(Some)
    }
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
        for symbol in Object::read(name.into(), bytes, false)?.symbols {
            if !symbol.is_local() && symbol.home != Home::Undefined {
                symbol_offsets.push(body.len());
                symbol_names.extend([symbol.name, b"\0"].concat());
            }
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
