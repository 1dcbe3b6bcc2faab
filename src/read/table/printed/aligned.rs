//! Columns that a rule such as `-----  -----` marks, as tabulate and SQLite print them.
//!
//! The rule shows which words are one cell, and where a cell is empty.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::MOST_LINES_ABOVE;
use crate::read::table::Table;
use crate::read::table::rule::{is_joint, is_rule, may_be_rule};
use crate::read::text::Cell;
use crate::support::span_within;

/// `None` also if some row does not keep to the columns. Spaces then split it, as in any table.
pub(super) fn find(text: &str) -> Option<Table<'_>> {
    let lines = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty());
    // With no header, the rule may be as short as `--  -`, and it then closes the table too.
    let last = lines.clone().next_back()?;
    let is_ruled = |line: &str| {
        is_rule(line) || (line == last && (line.contains("--") || line.contains("==")))
    };
    let marks_columns = |line: &str| {
        may_be_rule(line) && is_ruled(line) && !line.contains(is_joint) && line.trim().contains(' ')
    };
    let (place, rule) =
        lines.clone().take(MOST_LINES_ABOVE).enumerate().find(|&(_, line)| marks_columns(line))?;
    if span_within(text, rule) == span_within(text, last) {
        return None;
    }
    let columns: Vec<_> = words(rule).map(|(_, extent)| extent).collect();

    let mut rows = Vec::new();
    for (index, line) in lines.enumerate().filter(|&(_, line)| line != rule && !is_rule(line)) {
        match cells(text, line, &columns) {
            _ if line.starts_with('#') => {}
            Some(row) => rows.push(row),
            // A title has single spaces, where the rule and a header have more.
            None if index < place && !line.contains("  ") && rule.contains("  ") => {
                rows.push(vec![Cell::within(text, line.trim())]);
            }
            None => return None,
        }
    }

    // A row that lost a cell ends early too, so that passes for an empty cell only beside others.
    let is_empty = |cell: &Cell| cell.text().is_empty();
    if rows.iter().skip(1).any(|row| row.iter().any(is_empty)) {
        for row in rows.iter_mut().filter(|row| row.len() > 1) {
            row.resize(columns.len(), Cell::empty_at(row[row.len() - 1].span.end));
        }
    }
    Some(Table::of_cells(text, rows))
}

/// Each word, with the columns of the screen that it covers.
fn words(line: &str) -> impl Iterator<Item = (&str, Range<usize>)> {
    let mut start = 0;
    let with_extent = move |word| {
        let end = start + UnicodeWidthStr::width(word);
        (word, std::mem::replace(&mut start, end + 1)..end)
    };
    line.split(' ').map(with_extent).filter(|(word, _)| !word.is_empty())
}

/// The cells up to the last that is filled, if each word stands within one of the `columns`.
fn cells<'a>(text: &'a str, line: &'a str, columns: &[Range<usize>]) -> Option<Vec<Cell<'a>>> {
    let mut row = Vec::<Cell>::new();
    for (word, extent) in words(line) {
        let column = columns.partition_point(|column| column.end < extent.end);
        columns.get(column).filter(|column| column.start <= extent.start)?;

        let span = span_within(text, word);
        let start = row.get(column).map_or(span.start, |begun| begun.span.start);
        row.resize(column, Cell::empty_at(span.start));
        row.push(Cell::within(text, &text[start..span.end]));
    }
    // reStructuredText writes `..` for an empty corner.
    if let Some(corner) = row.first_mut().filter(|corner| corner.text() == "..") {
        corner.untrimmed = "".into();
    }
    Some(row)
}
