//! A Markdown table, within a page or alone.

use crate::read::table::Table;
use crate::read::text::{Cell, filled, lines};
use crate::support::{Warning, WarningKind, line_of, span_within};

/// The rule under a header is looked for in this many lines.
const MOST_LINES_ABOVE: usize = 500;

/// The first Markdown table of `text`, if it has one.
pub(crate) fn find<'a>(text: &'a str, warnings: &mut Vec<Warning>) -> Option<Table<'a>> {
    let mut lines = lines(text).peekable();
    let mut header = lines.next()?;
    for _ in 0..MOST_LINES_ABOVE {
        let line = lines.next()?;
        if is_rule(line) && header.contains('|') && !is_rule(header) {
            let mut rows = vec![cells(text, header)];
            while let Some(line) = lines.next_if(|line| line.contains('|') && !is_rule(line)) {
                rows.push(cells(text, line));
            }
            // The row above a second rule is the next table's header.
            if lines.peek().is_some_and(|line| is_rule(line) && line.contains('|'))
                && rows.len() > 1
            {
                rows.pop();
            }

            if let Some(rest) = lines.find(|line| line.contains('|')) {
                let line = line_of(text, span_within(text, rest).start);
                let message = format!("read only the first table, and not the one at line {line}");
                warnings.push(Warning::new(WarningKind::Skipped, message));
            }

            // A table that needs no header is given one of empty cells.
            let has_header = !filled(&rows[0]).is_empty();
            let table = Table::of_cells(text, rows);
            return Some(if has_header { table.with_marked_header() } else { table });
        }
        header = line;
    }
    None
}

/// Whether a line is like `|:--|--:|`. A row of marks for no measurement, `-|--|-`, is not.
pub(crate) fn is_rule(line: &str) -> bool {
    let is_marked =
        ["---", ":-", "-:"].iter().any(|mark| line.contains(mark)) || line.starts_with('|');
    line.bytes().all(|byte| b"|+-: \t".contains(&byte))
        && line.contains('-')
        && line.contains(['|', '+'])
        && is_marked
}

fn cells<'a>(text: &'a str, line: &'a str) -> Vec<Cell<'a>> {
    let line = line.strip_prefix('|').unwrap_or(line);
    let line = line.strip_suffix('|').filter(|rest| !rest.ends_with('\\')).unwrap_or(line);
    let mut is_escaped = false;
    let is_bar = |character| {
        let was_escaped = std::mem::replace(&mut is_escaped, character == '\\');
        character == '|' && !was_escaped
    };
    let cell = |part: &'a str| {
        let mut cell = Cell::within(text, without_markup(part.trim()));
        if cell.untrimmed.contains('\\') {
            cell.untrimmed =
                cell.untrimmed.replace("\\|", "|").replace("\\_", "_").replace("\\*", "*").into();
        }
        cell
    };
    line.split(is_bar).map(cell).collect()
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
