//! From an input's bytes to text, and the text's parts with their places.

mod cell;
mod chunks;
mod decode;
mod digits;
mod input;
mod json;
mod tally;
mod units;

pub(super) use cell::{Cell, filled, span_of, text_at};
pub(super) use chunks::{Chunks, Source, find_line_end};
pub(super) use decode::{decode, decode_opening, encoding_of};
pub(super) use digits::{figure, leading_digits};
pub use input::Input;
pub(super) use json::{Document, Members, Value, start_of_json};
pub(super) use tally::Tally;
pub(super) use units::unit_named;

/// The lines that are not blank, without the spaces around them.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty())
}

/// The same without `#` comments.
pub(super) fn data_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    lines(text).filter(|line| !line.starts_with('#'))
}

/// A header or the first data is looked for in this many rows; those above it are a title.
pub(super) const MOST_TITLE_ROWS: usize = 20;
