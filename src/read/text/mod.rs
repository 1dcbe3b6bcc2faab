//! From an input's bytes to text, and the text's parts with their places.

mod cell;
mod chunks;
mod decode;
mod digits;
mod input;
mod json;
mod tally;
mod units;
mod vocabulary;

pub(super) use cell::*;
pub(super) use chunks::*;
pub(super) use decode::*;
pub(super) use digits::*;
pub use input::*;
pub(super) use json::*;
pub(super) use tally::*;
pub(super) use units::*;
pub(super) use vocabulary::*;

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
