//! The rows of a LaTeX table: `a & b & 5 \\`.

use super::bars::{split_unless_escaped, unescaped};
use crate::read::table::Table;
use crate::read::text::{Cell, MOST_TITLE_ROWS, lines};
use crate::read::values::is_figure;

const ROW_END: &str = r"\\";

pub(super) fn find(text: &str) -> Option<Table<'_>> {
    lines(text).take(MOST_TITLE_ROWS).find(|line| is_row(line))?;

    let is_comment = |line: &str| line.starts_with(['%', '#']);
    let is_command = |part: &str| part.starts_with('\\') && !part.contains('&');
    let rows = lines(text)
        .filter(|line| !is_comment(line))
        .flat_map(|line| line.split(" %").next().unwrap_or(line).split(ROW_END))
        .map(|row| without_rules(row.trim()))
        .filter(|row| !is_command(row));
    let cell = |part| unescaped(Cell::within(text, without_markup(str::trim(part))));
    let rows = rows.map(|row| split_unless_escaped(row, &['&']).map(cell).collect());
    Some(Table::of_cells(text, rows.collect()))
}

/// A name such as `Trinidad & Tobago` does not make its line a row.
fn is_row(line: &str) -> bool {
    let cells = || line.split(" & ").map(str::trim);
    (line.contains('&') && line.contains(ROW_END))
        || (cells().count() > 2 && cells().any(is_figure))
}

fn without_rules(row: &str) -> &str {
    let rules = [r"\hline", r"\toprule", r"\midrule"];
    rules.iter().fold(row, |row, rule| row.trim_start_matches(rule).trim_start())
}

/// The text inside `$…$`, `{…}` or a command such as `\textbf{…}`.
fn without_markup(cell: &str) -> &str {
    let in_braces = || {
        let (command, inside) = cell.strip_suffix('}')?.split_once('{')?;
        let is_plain = command.is_empty() || command.starts_with(r"\text") || command == r"\emph";
        is_plain.then_some(inside)
    };
    let in_dollars = cell.strip_prefix('$').and_then(|rest| rest.strip_suffix('$'));
    in_dollars.or_else(in_braces).unwrap_or(cell)
}
