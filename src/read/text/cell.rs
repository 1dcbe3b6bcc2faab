//! One value of an input, with its place in the text.

use std::borrow::Cow;
use std::ops::Range;

use crate::support::{is_blank, span_within};

#[derive(Clone)]
pub(crate) struct Cell<'a> {
    /// The cell without its quotes, but with any spaces at its ends.
    pub untrimmed: Cow<'a, str>,
    pub span: Range<usize>,
}

impl<'a> Cell<'a> {
    /// The cell for `part`, which is a slice of `text`.
    pub fn within(text: &'a str, part: &'a str) -> Cell<'a> {
        Cell { untrimmed: part.into(), span: span_within(text, part) }
    }

    pub fn empty_at(at: usize) -> Cell<'a> {
        Cell { untrimmed: "".into(), span: at..at }
    }

    /// The text, to outlive the row.
    #[inline]
    pub fn to_text(&self) -> Cow<'a, str> {
        match self.untrimmed {
            Cow::Borrowed(untrimmed) => trimmed(untrimmed).into(),
            Cow::Owned(_) => self.text().to_owned().into(),
        }
    }

    #[inline]
    pub fn text(&self) -> &str {
        trimmed(&self.untrimmed)
    }
}

#[inline]
fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] => text,
        _ => text.trim_matches(is_blank),
    }
}

/// The row without the empty cells at its end.
#[inline]
pub(crate) fn filled<'r, 'a>(row: &'r [Cell<'a>]) -> &'r [Cell<'a>] {
    &row[..row.iter().rposition(|cell| !cell.text().is_empty()).map_or(0, |last| last + 1)]
}

/// The text in a column of the row, which is empty if the row is too short.
pub(crate) fn text_at<'r>(row: &'r [Cell], column: usize) -> &'r str {
    row.get(column).map_or("", Cell::text)
}

pub(crate) fn span_of(row: &[Cell]) -> Range<usize> {
    row.first().map_or(0, |cell| cell.span.start)..row.last().map_or(0, |cell| cell.span.end)
}
