//! The place in an input that an error points at.

use std::ops::Range;

use super::text::printable;

/// Where a part of a text stands in that text, in bytes.
pub(crate) type Span = Range<usize>;

/// A line of an input, with the part at fault marked.
#[derive(Clone, Debug)]
pub struct Place {
    line: usize,
    column: usize,
    excerpt: String,
    marked: Range<usize>,
}

/// Characters kept of the marked text and on each side of it: a line can be gigabytes long.
const CONTEXT: usize = 36;

impl Place {
    pub(crate) fn find(text: &str, span: Range<usize>) -> Place {
        let start = text.floor_char_boundary(span.start);
        let line_start = text[..start].rfind(['\n', '\r']).map_or(0, |at| at + 1);
        let line_end = text[start..].find(['\n', '\r']).map_or(text.len(), |at| start + at);
        let end = text.ceil_char_boundary(span.end).clamp(start, line_end);

        let before = &text[line_start..start];
        let mut excerpt = match before.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) => format!("…{}", shown(&before[cut..])),
            None => shown(before),
        };
        let marked_start = excerpt.len();
        excerpt += &cut_short(&text[start..end]);
        let marked = marked_start..excerpt.len();
        excerpt += &cut_short(&text[end..line_end]);
        Place { line: line_of(text, start), column: before.chars().count() + 1, excerpt, marked }
    }

    pub(crate) fn of_line(line: usize) -> Place {
        Place { line, column: 1, excerpt: String::new(), marked: 0..0 }
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The character within the line, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The line's text, safe to print and cut short if it is long.
    pub fn excerpt(&self) -> &str {
        &self.excerpt
    }

    /// The bytes of the excerpt that are at fault.
    pub fn marked(&self) -> Range<usize> {
        self.marked.clone()
    }
}

/// The line that byte `at` is on. LF, CRLF and a bare CR each end one line.
pub(crate) fn line_of(text: &str, at: usize) -> usize {
    let bytes = text.as_bytes();
    let ends = memchr::memchr2_iter(b'\n', b'\r', &bytes[..at]);
    1 + ends.filter(|&end| !bytes[end..].starts_with(b"\r\n")).count()
}

/// Where `part`, which is a slice of `text`, stands in that text.
#[inline]
pub(crate) fn span_within(text: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

fn shown(text: &str) -> String {
    printable(&text.replace('\t', " ")).into_owned()
}

fn cut_short(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((cut, _)) => format!("{}…", shown(&text[..cut])),
        None => shown(text),
    }
}
