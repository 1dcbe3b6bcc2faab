//! Rows that are shorter than the matrix is wide.

use crate::read::text::{Cell, filled};
use crate::read::values::is_gap;

/// A row may be short only as a triangle's is. Any other short row is a cut-off or shifted one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Triangle {
    Unknown,
    Lower,
    Upper,
}

impl Triangle {
    /// The column of the row's first entry, unless the row is wrongly short.
    pub fn first_column(
        &mut self,
        entries: &[Cell],
        diagonal: Option<usize>,
        width: usize,
    ) -> Option<usize> {
        if entries.len() >= width {
            let is_padded = diagonal.is_some_and(|diagonal| filled(entries).len() <= diagonal + 1);
            return (*self == Triangle::Unknown || (*self == Triangle::Lower && is_padded))
                .then_some(0);
        }
        let diagonal = diagonal?;
        let ends_at_diagonal = (diagonal..=diagonal + 1).contains(&entries.len());
        if diagonal == 0 && ends_at_diagonal {
            *self = Triangle::Lower;
        } else if diagonal == 1
            && *self == Triangle::Unknown
            && entries.len() + 1 == width
            && entries.first().is_some_and(|cell| is_gap(cell.text()))
        {
            *self = Triangle::Upper;
        }
        match self {
            Triangle::Lower => ends_at_diagonal.then_some(0),
            Triangle::Upper => (entries.len() + diagonal == width).then_some(diagonal),
            // Dropping trailing separators takes an empty last diagonal cell with them.
            Triangle::Unknown => (diagonal + 1 == width && ends_at_diagonal).then_some(0),
        }
    }
}

/// So many rows are enough for [`are_shifted_left`].
pub(super) const SHIFT_ROWS: usize = 4;

/// Whether rows with so many filled cells look like an upper triangle's that were padded at the wrong
/// end, as a spreadsheet saves short rows. The first row may lack its diagonal.
pub(super) fn are_shifted_left(lengths: &[usize], width: usize) -> bool {
    lengths.len() == SHIFT_ROWS
        && (0..).zip(lengths).all(|(row, length)| length + row == lengths[0])
        && lengths[0] + 1 >= width
}
