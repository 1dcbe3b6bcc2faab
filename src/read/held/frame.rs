//! A table that a program holds.

use std::ops::Range;

use crate::support::Error;

/// A table that a program holds. The levels of its index come first among its columns.
pub trait Frame {
    /// What fetching cells may fail with.
    type Error: From<Error>;

    /// The text above each column.
    fn headings(&self) -> &[String];

    /// What stands above all the headings of figures, such as `rtt_us`. It may be empty.
    fn title(&self) -> &str;

    /// How many rows stand below the headings.
    fn row_count(&self) -> usize;

    /// Whether the first column is an index of whole numbers that has no name.
    fn has_numbered_index(&self) -> bool;

    /// Whether the headings are the values of some field, as those of a pivot table are.
    fn is_pivoted(&self) -> bool;

    /// The first `width` cells of each of the `rows`, as text.
    fn cells(&self, rows: Range<usize>, width: usize) -> Result<Vec<Vec<String>>, Self::Error>;
}
