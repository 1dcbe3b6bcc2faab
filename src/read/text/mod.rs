//! From an input's bytes to text, and the text's parts with their places.

pub(super) mod cell;
pub(super) mod chunks;
pub(super) mod decode;
pub(super) mod digits;
pub(super) mod input;
pub(super) mod json;
pub(super) mod tally;
pub(super) mod units;

/// A header or the first data is looked for in this many rows; those above it are a title.
pub(super) const MOST_TITLE_ROWS: usize = 20;
