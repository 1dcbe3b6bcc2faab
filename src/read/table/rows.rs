//! A cursor over a table's rows, wherever they come from.

use super::{Separator, Source, Splitter};
use crate::read::text::{Cell, filled};
use crate::support::Result;

/// Reads a table's rows in order.
pub(crate) struct Rows<'t, 'a> {
    cursor: Cursor<'t, 'a>,
    /// An empty row is kept if it has this many cells.
    empty_width: usize,
}

enum Cursor<'t, 'a> {
    Text(Box<Splitter<'a>>),
    Cells { rows: &'t [Vec<Cell<'a>>], next: usize },
}

impl<'t, 'a> Rows<'t, 'a> {
    pub(super) fn new(text: &'a str, source: &'t Source<'a>, start: usize) -> Rows<'t, 'a> {
        match source {
            Source::Text(separator) => Rows::of_text(text, start, *separator),
            Source::Cells(rows) => {
                Rows { cursor: Cursor::Cells { rows, next: start }, empty_width: usize::MAX }
            }
        }
    }

    /// The rows from byte `start` to the end of `text`.
    pub fn of_text(text: &'a str, start: usize, separator: Separator) -> Rows<'t, 'a> {
        Rows {
            cursor: Cursor::Text(Box::new(Splitter::new(text, start, separator))),
            empty_width: usize::MAX,
        }
    }

    /// Keeps the empty rows that have at least `width` cells, which are otherwise skipped.
    pub fn keeping_empty(self, width: usize) -> Self {
        Rows { empty_width: width, ..self }
    }

    /// Reads the next row. False at the end of the table.
    #[inline]
    pub fn next_into(&mut self, row: &mut Vec<Cell<'a>>) -> Result<bool> {
        match &mut self.cursor {
            Cursor::Text(splitter) => splitter.next_into(row, self.empty_width),
            Cursor::Cells { rows, next } => {
                while let Some(cells) = rows.get(*next) {
                    *next += 1;
                    if !filled(cells).is_empty() || cells.len() >= self.empty_width {
                        row.clone_from(cells);
                        return Ok(true);
                    }
                }
                Ok(false)
            }
        }
    }

    pub(super) fn position(&self) -> usize {
        match &self.cursor {
            Cursor::Text(splitter) => splitter.position(),
            Cursor::Cells { next, .. } => *next,
        }
    }

    /// Where the comments that it has passed start.
    pub fn into_comments(self) -> Vec<usize> {
        match self.cursor {
            Cursor::Text(splitter) => splitter.comments,
            Cursor::Cells { .. } => Vec::new(),
        }
    }
}
