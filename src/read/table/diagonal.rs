//! The test that a guessed diagonal is one: a node is nearer to itself than to any other.

use super::points::MOST_DIAGONAL_CELLS;
use crate::read::text::{Cell, text_at};
use crate::read::values::{is_gap, value_of};

/// What a diagonal holds. More is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Diagonal {
    Other,
    /// The least figure of each row, as a host's ping to itself is.
    Least,
    /// Zeros, or no measurements.
    Gaps,
}

/// So many rows, and so many cells of each, are enough to judge by.
pub(crate) const MOST_JUDGED: usize = 40;

impl Diagonal {
    /// The points for a diagonal of that many cells. The longer, the less likely by chance.
    pub fn support(self, cells: usize) -> i32 {
        self as i32 * cells.min(MOST_DIAGONAL_CELLS) as i32
    }

    /// Each of `rows` is a row's entries, and the position of the diagonal among them.
    pub fn of<'r>(rows: impl Iterator<Item = (&'r [Cell<'r>], usize)>) -> Diagonal {
        let judge = |(entries, own): (&[Cell], usize)| {
            if is_gap(text_at(entries, own)) {
                return Diagonal::Gaps;
            }
            let others = entries
                .iter()
                .enumerate()
                .take(MOST_JUDGED)
                .filter(|&(column, cell)| column != own && !is_gap(cell.text()));
            let least_other = others.filter_map(|(_, cell)| value_of(cell.text())).min();
            match value_of(text_at(entries, own)) {
                Some(own) if least_other.is_none_or(|other| own < other) => Diagonal::Least,
                _ => Diagonal::Other,
            }
        };
        rows.take(MOST_JUDGED).map(judge).min().unwrap_or(Diagonal::Other)
    }
}
