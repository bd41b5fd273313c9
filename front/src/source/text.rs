//! A file's text after translation phases 1 and 2, so that the lexer meets no carriage return, trigraph or splice.

use std::sync::OnceLock;

#[derive(Debug)]
pub(crate) struct Text {
    content: String,
    /// Where a backslash and a newline were removed. A line of the file starts at each.
    splices: Vec<u32>,
    line_starts: OnceLock<Vec<u32>>,
}

const CONTROL_Z: char = '\x1A';

impl Text {
    pub fn new(mut content: String, trigraphs: bool) -> Text {
        // CP/M and its heirs end a file with Ctrl-Z, and may pad the last record.
        let kept = content.trim_end_matches([CONTROL_Z, '\0', '\r', '\n']).len();
        if let Some(mark) = content[kept..].find(CONTROL_Z) {
            content.truncate(kept + mark);
        }
        if memchr::memchr(b'\r', content.as_bytes()).is_some() {
            content = content.replace("\r\n", "\n").replace('\r', "\n");
        }
        if trigraphs && content.contains("??") {
            content = replace_trigraphs(&content);
        }
        if !content.ends_with('\n') {
            content.push('\n');
        }
        let (content, splices) = splice_lines(content);
        Text { content, splices, line_starts: OnceLock::new() }
    }

    pub fn as_str(&self) -> &str {
        &self.content
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_newlines = memchr::memchr_iter(b'\n', self.content.as_bytes()).map(|offset| offset as u32 + 1);
            let mut starts: Vec<u32> = [0].into_iter().chain(after_newlines).collect();
            starts.extend(&self.splices);
            starts.sort();
            starts
        })
    }

    /// The line of `offset`, counted from 1, and the offset at which that line starts.
    pub fn line_at(&self, offset: u32) -> (u32, u32) {
        let starts = self.line_starts();
        let line = starts.partition_point(|&start| start <= offset);
        (line as u32, starts[line - 1])
    }

    /// The parts of a line before `offset` and from `offset` on.
    pub fn split_line(&self, offset: u32) -> (&str, &str) {
        let (line, start) = self.line_at(offset);
        let end = self.line_starts().get(line as usize).map_or(self.content.len(), |&end| end as usize);
        let line = &self.content[start as usize..end];
        let (before, after) = line.split_at_checked((offset - start) as usize).unwrap_or((line, ""));
        (before, after.trim_end_matches('\n'))
    }
}

fn replace_trigraphs(mut rest: &str) -> String {
    const LAST_CHARACTERS: &str = "=(/)'<!>-";
    const MEANINGS: &[u8] = b"#[\\]^{|}~";
    let mut result = String::with_capacity(rest.len());
    while let Some(start) = rest.find("??") {
        result.push_str(&rest[..start]);
        let index = rest[start + 2..].chars().next().and_then(|last| LAST_CHARACTERS.find(last));
        result.push(index.map_or('?', |index| char::from(MEANINGS[index])));
        rest = &rest[start + if index.is_some() { 3 } else { 1 }..];
    }
    result + rest
}

fn splice_lines(content: String) -> (String, Vec<u32>) {
    let (mut result, mut splices, mut copied) = (String::new(), Vec::new(), 0);
    for backslash in memchr::memchr_iter(b'\\', content.as_bytes()) {
        // As in GCC, blanks between the backslash and the newline do not count: nobody can see them.
        if let Some(next_line) = content[backslash + 1..].trim_start_matches([' ', '\t']).strip_prefix('\n') {
            result.push_str(&content[copied..backslash]);
            splices.push(result.len() as u32);
            copied = content.len() - next_line.len();
        }
    }
    if splices.is_empty() {
        return (content, splices);
    }
    result.push_str(&content[copied..]);
    if !result.ends_with('\n') {
        result.push('\n');
    }
    (result, splices)
}
