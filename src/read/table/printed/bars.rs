//! Cells between bars, with rules among their rows: Markdown, psql, DuckDB, polars and tabulate's grids.

use itertools::Itertools;

use super::MOST_LINES_ABOVE;
use crate::read::table::Table;
use crate::read::table::rule::{BARS, is_joint, is_rule, may_be_rule};
use crate::read::text::{Cell, MOST_TITLE_ROWS, filled, lines};
use crate::read::values::{counts_up, is_figure};

/// The usual types that DuckDB and polars print below a column's heading.
const TYPES: [&str; 17] = [
    "varchar",
    "int16",
    "int32",
    "int64",
    "float",
    "double",
    "decimal",
    "timestamp",
    "str",
    "cat",
    "enum",
    "i32",
    "i64",
    "u32",
    "u64",
    "f32",
    "f64",
];

pub(crate) fn has_bars(text: &str) -> bool {
    first_rule(text).is_some()
}

pub(super) fn find(text: &str) -> Option<Table<'_>> {
    let rule = first_rule(text)?;
    let lines: Vec<_> = lines(text).collect();
    let (above, below) = (&lines[..rule], &lines[rule + 1..]);

    // Words above the table may have a bar too, but not about as many as its rows have.
    let bar_count = |line: &str| line.matches(BARS).count();
    let columns = lines[rule].matches(is_joint).count();
    let is_row = |line: &&&str| bar_count(line) > 0 && bar_count(line).abs_diff(columns) <= 2;
    let rows_above = above.iter().rev().take_while(is_row).count();
    let below = &below[..length_of_table(below)];
    let written = above[rule - rows_above..].iter().chain(below).copied();
    let (rules, written): (Vec<_>, Vec<_>) = written.partition(|line| is_rule(line));

    let has_border =
        2 * written.iter().filter(|line| line.starts_with(BARS)).count() > written.len();
    let rows = written.iter().filter(|line| line.contains(BARS) || !line.starts_with('#'));
    let mut rows: Vec<_> = rows.map(|line| cells(text, line, has_border)).collect();
    rows.retain(|row| !is_footer(row));
    if rows.get(1).is_some_and(|row| are_types(row)) {
        rows.remove(1);
    }

    // A grid has a rule below every row, so there a rule does not mark a header.
    let is_set_apart = match rows_above {
        0 => below.get(1).is_some_and(|line| is_rule(line)) && rules.len() < rows.len(),
        count => count == 1,
    };
    let has_header = is_set_apart && rows.first().is_some_and(|row| is_header(row));
    let table = Table::of_cells(text, rows);
    Some(if has_header { table.with_marked_header() } else { table })
}

/// A table that has bars around its rows and no rule, as Org mode prints one with no header.
pub(super) fn find_without_rule(text: &str) -> Option<Table<'_>> {
    let has_border = |line: &str| line.starts_with("| ") && line.ends_with(" |");
    let mut top =
        lines(text).take(MOST_TITLE_ROWS).skip_while(|line| !line.contains('|')).peekable();
    top.peek()?;
    let are_bordered = top.take_while(|line| line.contains('|')).all(has_border);
    let rows =
        || lines(text).filter(|line| !line.starts_with('#')).map(|line| cells(text, line, true));
    are_bordered.then(|| Table::of_cells(text, rows().collect()))
}

/// The place among the lines of the first rule that has a row of bars beside it.
fn first_rule(text: &str) -> Option<usize> {
    let is_row = |line: &str| line.contains(BARS) && !is_rule(line);
    let top = lines(text).take(MOST_LINES_ABOVE).chain([""]);
    [""].into_iter().chain(top).tuple_windows().position(|(above, line, below)| {
        // Markdown's rule may be as short as `|-|-|` or `:-|-:`.
        let is_marked = line.starts_with('|') || line.contains(':');
        may_be_rule(line)
            && line.contains(is_joint)
            && match is_rule(line) {
                true => is_row(above) || is_row(below),
                false => is_marked && is_row(above),
            }
    })
}

/// How many of the `lines` are the table's. A later row of figures is included with whatever stands
/// above it, so that the reader sees all the figures and drops none in silence.
fn length_of_table(lines: &[&str]) -> usize {
    let has_figure = |line: &&str| {
        line.contains(BARS) && line.split(BARS).any(|cell| is_figure(without_markup(cell.trim())))
    };
    let unbroken = lines.iter().take_while(|line| line.contains(BARS) || is_rule(line)).count();
    unbroken + lines[unbroken..].iter().rposition(has_figure).map_or(0, |last| last + 1)
}

/// Whether a row that a rule sets apart is a header. One that needs no header is given an empty one,
/// or has its first link there.
fn is_header(row: &[Cell]) -> bool {
    let texts = || row.iter().map(Cell::text);
    !filled(row).is_empty()
        && (row[0].text().is_empty() || !texts().any(is_figure) || counts_up(texts()))
}

fn are_types(row: &[Cell]) -> bool {
    let is_type = |cell: &&Cell| TYPES.contains(&cell.text().split('(').next().unwrap_or_default());
    2 * row.iter().filter(is_type).count() >= row.len()
        && !row.iter().any(|cell| is_figure(cell.text()))
}

/// Whether a row is like DuckDB's `12 rows   3 columns`.
fn is_footer(row: &[Cell]) -> bool {
    let [only] = row else { return false };
    let words: Vec<_> = only.text().split_whitespace().collect();
    matches!(words[..], [count, "rows" | "columns", ..] if is_figure(count))
}

fn cells<'a>(text: &'a str, mut line: &'a str, has_border: bool) -> Vec<Cell<'a>> {
    if has_border {
        line = line.strip_prefix(BARS).unwrap_or(line);
        line = line.strip_suffix(BARS).filter(|rest| !rest.ends_with('\\')).unwrap_or(line);
    }
    let cell = |part: &'a str| unescaped(Cell::within(text, without_markup(part.trim())));
    split_unless_escaped(line, &BARS).map(cell).collect()
}

/// Splits at each of the `separators` that has no backslash before it.
pub(super) fn split_unless_escaped<'a>(
    line: &'a str,
    separators: &[char],
) -> impl Iterator<Item = &'a str> {
    let mut is_escaped = false;
    line.split(move |character| {
        let was_escaped = std::mem::replace(&mut is_escaped, character == '\\');
        separators.contains(&character) && !was_escaped
    })
}

pub(super) fn unescaped(mut cell: Cell<'_>) -> Cell<'_> {
    for escaped in ["\\|", "\\&", "\\_", "\\*"] {
        if cell.untrimmed.contains(escaped) {
            cell.untrimmed = cell.untrimmed.replace(escaped, &escaped[1..]).into();
        }
    }
    cell
}

/// The text inside emphasis, code marks or a link.
fn without_markup(mut text: &str) -> &str {
    loop {
        let emphasised = ["**", "__", "*", "_", "`"]
            .iter()
            .find_map(|mark| text.strip_prefix(mark)?.strip_suffix(mark));
        let linked = || Some(text.strip_prefix('[')?.strip_suffix(')')?.split_once("](")?.0);
        match emphasised.or_else(linked) {
            Some(inner) if !inner.is_empty() => text = inner,
            _ => return text,
        }
    }
}
