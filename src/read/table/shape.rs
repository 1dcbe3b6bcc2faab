//! The one shape of a table: its rows are all as long, or each is a cell longer or shorter than the last.
//!
//! The shape is the one that most rows have. A row that differs has lost a cell or gained one, and its
//! later figures would be read in the wrong columns. Only empty cells and notes at its end may differ.

use std::cmp::{Ordering, Reverse};

use itertools::Itertools;

use crate::read::text::{Cell, filled, span_of, text_at};
use crate::read::values::{is_entry, is_figure};
use crate::support::{Error, counted};

const CELLS_OF_A_LINK: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outline {
    Full,
    /// A triangle whose rows end at the diagonal.
    Lower,
    /// A triangle whose rows start at the diagonal.
    Upper,
}

impl Outline {
    /// How many cells longer than the first row the row at `index` is.
    #[inline]
    fn growth(self, index: usize) -> isize {
        match self {
            Outline::Full => 0,
            Outline::Lower => index as isize,
            Outline::Upper => -(index as isize),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub outline: Outline,
    first_length: isize,
}

impl Shape {
    /// The shape that most rows of these `lengths` have. A tie goes to a full table, and then to the
    /// earlier row.
    pub fn of(lengths: &[usize]) -> Shape {
        // Two rows of which the second is shorter make no triangle.
        let outlines =
            &[Outline::Full, Outline::Lower, Outline::Upper][..lengths.len().clamp(1, 3)];
        Shape::likeliest(outlines, lengths)
    }

    pub fn of_rows(rows: &[Vec<Cell>]) -> Shape {
        Shape::of(&rows.iter().map(Vec::len).collect_vec())
    }

    /// The same where the table cannot be a triangle.
    pub fn full(lengths: &[usize]) -> Shape {
        Shape::likeliest(&[Outline::Full], lengths)
    }

    fn likeliest(outlines: &[Outline], lengths: &[usize]) -> Shape {
        // Most tables are full, and are spared the count of votes.
        if let Some(&last) = lengths.last()
            && 2 * lengths.iter().filter(|&&length| length == last).count() > lengths.len()
        {
            return Shape { outline: Outline::Full, first_length: last as isize };
        }

        let key = |(outline, (index, &length)): (usize, (usize, &usize))| {
            (outline, length as isize - outlines[outline].growth(index))
        };
        let keys = (0..outlines.len()).cartesian_product(lengths.iter().enumerate()).map(key);
        let votes = keys.clone().counts();
        let (outline, first_length) =
            keys.min_by_key(|key| Reverse(votes[key])).unwrap_or_default();
        Shape { outline: outlines[outline], first_length }
    }

    /// The cells of the row at `index`, with any empty ones.
    #[inline]
    pub fn length(self, index: usize) -> usize {
        (self.first_length + self.outline.growth(index)).max(0) as usize
    }

    /// Whether the row at `index` is in shape. Its first `needed` cells are those that have a meaning.
    #[inline]
    pub fn fits(self, index: usize, row: &[Cell], needed: usize) -> bool {
        let length = self.length(index);
        match row.len().cmp(&length) {
            Ordering::Equal => true,
            Ordering::Less => is_only_trimmed(row, needed),
            Ordering::Greater => is_only_padded(row, length, needed),
        }
    }

    /// The error for a row at `index` that does not fit.
    #[cold]
    pub fn misfit(self, text: &str, index: usize, row: &[Cell]) -> Error {
        self.misfit_of_length(text, index, row, row.len())
    }

    /// The same for a row of that many `cells`, of which only the `start` is at hand.
    pub fn misfit_of_length(self, text: &str, index: usize, start: &[Cell], cells: usize) -> Error {
        let length = self.length(index);
        let reason = match self.outline {
            Outline::Full => "as the other rows have",
            Outline::Lower | Outline::Upper => "for this row of a triangle",
        };
        let help = match cells < length {
            true => {
                "a cell may be lost; write `-` where there is no measurement, and `#` before a title or a note"
            }
            false => {
                "a cell may be there twice; put a name or a number that holds the separator in quotes"
            }
        };
        let expected = format!("{}, {reason}", counted(length, "cell"));
        Error::expected(expected, cells).at(text, span_of(start)).with_help(help)
    }
}

/// Whether a short row lacks only cells that have no meaning. Had it lost another, one of those would
/// have moved up into the last place that is `needed`.
fn is_only_trimmed(row: &[Cell], needed: usize) -> bool {
    let last_needed = text_at(row, needed.saturating_sub(1));
    !last_needed.is_empty() && (is_entry(last_needed) || row.len() == 1)
}

/// Whether a long row has only gained empty cells or a note at its end.
fn is_only_padded(row: &[Cell], length: usize, needed: usize) -> bool {
    if is_comment(row[length].text()) {
        return true;
    }
    let has_more_entries =
        row.iter().skip(needed).any(|cell| is_entry(cell.text()) && !cell.text().is_empty());
    // A cell that is there twice may have pushed only an empty cell or a note past the end.
    !has_more_entries && !has_repeat(&row[..row.len().min(needed.max(CELLS_OF_A_LINK) + 1)])
}

/// Whether a cell past the last column starts a comment. A spreadsheet's `#N/A` does not.
pub(crate) fn is_comment(text: &str) -> bool {
    text.starts_with('#') && !is_entry(text)
}

/// Whether two neighbours in the `row` are the same. The empty cells at its end do not count.
pub(crate) fn has_repeat(row: &[Cell]) -> bool {
    filled(row).iter().map(Cell::text).tuple_windows().any(|(first, second)| first == second)
}

/// How many cells there are up to the last column that holds figures, among `rows` of one length.
pub(crate) fn cells_up_to_last_figure<'r>(
    rows: impl Iterator<Item = &'r [Cell<'r>]> + Clone,
) -> usize {
    let holds_figures = |column: usize| {
        let cells = rows.clone().map(move |row| text_at(row, column));
        let words = cells.clone().filter(|cell| !is_entry(cell)).count();
        let entries = cells.filter(|cell| is_figure(cell) || *cell == "-").count();
        entries > 0 && entries >= words
    };
    let width = rows.clone().map(<[Cell]>::len).max().unwrap_or(0);
    (0..width).rfind(|&column| holds_figures(column)).map_or(0, |last| last + 1)
}

/// The error for a header that does not fit rows with this many `columns`.
pub(crate) fn header_misfit(text: &str, header: &[Cell], columns: usize) -> Error {
    let expected = format!("a header of {}, as the rows have", counted(columns, "cell"));
    Error::expected(expected, header.len()).at(text, span_of(header)).with_help(
        "a heading may be lost or be there twice; put a name that holds the separator in quotes, or save the table as CSV",
    )
}
