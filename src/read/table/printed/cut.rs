//! Tables that their printer has cut short, or has wrapped to fit a screen.

use crate::read::table::Table;
use crate::read::text::{Cell, filled};
use crate::support::{Error, Result, quoted};

const ELLIPSES: [&str; 4] = ["...", "…", "⋯", "⋮"];

pub(crate) fn refuse_if_cut(table: &Table) -> Result<()> {
    let Some(mark) = table.sample.iter().find_map(|row| mark_in(filled(row))) else {
        return Ok(());
    };
    let found = format!("one that was cut short with {}", quoted(mark.text()));
    let error = Error::expected("a whole table", found).at(table.text, mark.span.clone());
    Err(error.with_help("print all of it, or save it as CSV"))
}

fn mark_in<'r, 'a>(row: &'r [Cell<'a>]) -> Option<&'r Cell<'a>> {
    let ellipsis = row.iter().find(|cell| ELLIPSES.contains(&cell.text()));
    // DuckDB writes a row of dots, and pandas a backslash where the columns go on further down.
    let dots = row.first().filter(|_| row.iter().all(|cell| cell.text() == "·"));
    let backslash = row.last().filter(|last| last.text() == "\\" && row.len() > 2);
    ellipsis.or(dots).or(backslash)
}
