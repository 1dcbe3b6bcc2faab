//! The early step that takes the decoration off a table, as a console or a page prints it. What is left
//! is rows of cells, which are read as any others are.

mod aligned;
mod bars;
mod brackets;
mod latex;

pub(crate) use bars::has_bars;
pub(crate) use brackets::{find as in_brackets, has_brackets};

use super::Table;

/// Decoration is looked for in this many lines, as a table may stand far down a page.
const MOST_LINES_ABOVE: usize = 500;

/// The table of `text`, if bars or the dashes of a rule mark its columns.
pub(crate) fn find(text: &str) -> Option<Table<'_>> {
    bars::find(text)
        .or_else(|| bars::find_without_rule(text))
        .or_else(|| latex::find(text))
        .or_else(|| aligned::find(text))
}
