//! Telling a title from the rows of the table below it.

use itertools::Itertools;

use super::shape::has_repeat;
use super::{MOST_TITLE_ROWS, Table};
use crate::read::text::{Cell, filled, span_of, text_at};
use crate::read::values::{HOST, Heading, LATENCY, is_entry, is_figure, is_missing};
use crate::support::loosely;

/// Words that a title has, and the names of hosts and columns do not.
const PROSE_WORDS: [&str; 9] =
    ["the", "of", "to", "from", "for", "between", "latency", "latencies", "matrix"];
/// One of these words and a number make a title, and not a link that has lost an end.
const NUMBERED_TITLES: [&str; 10] =
    ["table", "figure", "run", "test", "trial", "case", "sample", "example", "day", "week"];

pub(super) fn is_prose(cell: &Cell) -> bool {
    PROSE_WORDS.contains(&&*cell.text().to_lowercase())
}

/// Whether a line reads as words for people do, and not as the names of hosts.
pub(crate) fn is_title(line: &str) -> bool {
    let line = line.split(" #").next().unwrap_or(line);
    let mut words = line.split_whitespace();
    let is_capitalised = |word: &str| {
        word.starts_with(char::is_uppercase) && word.chars().skip(1).all(char::is_lowercase)
    };
    let is_prose = |word: &str| {
        word.chars().all(char::is_lowercase) || HOST.is_named_by(word) || word.contains('(')
    };
    line.ends_with(':') || (words.next().is_some_and(is_capitalised) && words.any(is_prose))
}

pub(super) fn reads_as_title(table: &Table, row: &[Cell]) -> bool {
    let line = table.text[span_of(filled(row))].trim();
    NUMBERED_TITLES.contains(&&*loosely(row[0].text())) || is_title(line)
}

/// Whether `row` is too like the body's `first` row to be a title.
pub(super) fn is_like_data(row: &[Cell], first: &[Cell]) -> bool {
    let figures = row.iter().filter(|cell| is_figure(cell.text())).count();
    let has_figure_alike =
        |column| is_figure(text_at(row, column)) && is_entry(text_at(first, column));
    figures > 0
        && (figures == filled(row).len()
            || 2 * figures >= first.len().max(3)
            || (row.len() == first.len() && (2..row.len()).any(has_figure_alike)))
}

/// Whether a `row` above the `body` is its header or its first row, with a cell lost or repeated.
pub(super) fn is_damaged(table: &Table, row: &[Cell], body: &[Vec<Cell>]) -> bool {
    let cells = filled(row);
    if reads_as_title(table, row) {
        return false;
    }
    if let [only] = cells {
        // A spreadsheet pads a title to just the length of the rows.
        let is_a_cell_off = row.len() > 2 && row.len().abs_diff(body[0].len()) == 1;
        return is_missing(only.text()) || is_a_cell_off;
    }

    // pandas writes the name of the figures above each column.
    if cells.len() > 2
        && cells[1..].iter().map(Cell::text).all_equal()
        && !is_entry(cells[1].text())
    {
        return false;
    }

    let top = || body.iter().take(2).map(|below| filled(below).len());
    let is_filled_entry = |cell: &Cell| is_entry(cell.text()) && !cell.text().is_empty();
    let is_like_row = top().any(|length| length.abs_diff(cells.len()) <= 2)
        && (cells.iter().any(is_filled_entry) || has_repeat(cells))
        && !cells.iter().any(is_prose);

    // In three columns, the latency is found as well without its heading.
    let is_wide = top().any(|length| length > 3);
    let is_heading =
        |text: &str| Heading::parse(text).names_an_end() || (is_wide && LATENCY.is_named_by(text));
    let names = || body.iter().flat_map(|below| below.iter().take(3)).map(Cell::text);
    let names_a_node =
        |text: &str| !is_entry(text) && names().any(|name| name.trim_end_matches(':') == text);
    let mut texts = cells.iter().take(MOST_TITLE_ROWS).map(Cell::text);
    is_like_row || texts.any(|text| is_heading(text) || names_a_node(text))
}
