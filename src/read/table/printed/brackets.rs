//! Rows in brackets, as NumPy prints an array. A long row may go on over several lines.

use std::ops::Range;

use crate::read::table::Table;
use crate::read::text::{Cell, MOST_TITLE_ROWS, lines};
use crate::read::values::{is_entry, is_figure};
use crate::support::{Error, Result, span_within};

const OPENING: [char; 2] = ['[', '{'];
const CLOSING: [char; 2] = [']', '}'];
/// What may stand before the first bracket on its line.
const INTRODUCTIONS: [&str; 4] = ["array(", "tensor(", "matrix(", "= "];

/// Whether the text has rows in brackets, and is not JSON.
pub(crate) fn has_brackets(text: &str) -> bool {
    start_of(text).is_some_and(|start| {
        let rest = &text[start..];
        let inside = rest[1..].trim_start();
        let first_row = inside.strip_prefix('[').and_then(|rows| rows.split('[').next());
        let is_json = first_row.is_some_and(|row| row.contains(',') && !row.contains('\''));
        !is_json || text[..start].ends_with('(')
    })
}

/// The rows in brackets, unless there are none, or figures stand beside them.
pub(super) fn find(text: &str) -> Result<Option<Table<'_>>> {
    let Some(start) = start_of(text) else { return Ok(None) };
    // MATLAB has one pair of brackets around all the rows, so there a line's end also ends a row.
    let has_one_pair = !text[start + 1..].contains(OPENING);

    let mut rows = Vec::new();
    let mut row = Vec::new();
    let mut open_brackets = Vec::new();
    let mut line_has_bracket = false;
    for span in tokens(text, start) {
        let token = &text[span.clone()];
        let is_line_end = matches!(token, "\n" | "\r");
        line_has_bracket = token.starts_with(CLOSING) || (line_has_bracket && !is_line_end);
        if token.starts_with(OPENING) {
            open_brackets.push(span);
        } else if token.starts_with(CLOSING) || token == ";" || (is_line_end && has_one_pair) {
            rows.push(std::mem::take(&mut row));
            if token.starts_with(CLOSING) {
                open_brackets.pop();
            }
        } else if open_brackets.len() > 2
            || (open_brackets.is_empty() && is_figure(token) && line_has_bracket)
        {
            return Ok(None);
        } else if token == "..." {
            // An ellipsis may stand for rows, and so outside any row's brackets.
            rows.push(vec![cell(text, token)]);
        } else if !is_line_end && !open_brackets.is_empty() {
            row.push(cell(text, token));
        }
    }

    if let Some(unclosed) = open_brackets.pop() {
        let error = Error::expected("a bracket that closes this one", "the end of the file");
        return Err(error.at(text, unclosed));
    }
    rows.retain(|row| !row.is_empty());
    Ok(Some(Table::of_cells(text, rows)))
}

/// Where the first bracket stands, if it opens a row of values near the top.
fn start_of(text: &str) -> Option<usize> {
    let start = lines(text).take(MOST_TITLE_ROWS).find_map(|line| {
        let opening = &line[..line.floor_char_boundary(80)];
        let after = |introduction: &&str| {
            opening.find(introduction).map(|at| &line[at + introduction.len()..])
        };
        let rest = INTRODUCTIONS
            .iter()
            .filter_map(after)
            .chain([line])
            .find(|rest| rest.starts_with(OPENING))?;
        Some(span_within(text, rest).start)
    })?;

    let is_value = |token: &&str| !token.starts_with(OPENING) && !token.trim().is_empty();
    let first = tokens(text, start).map(|span| &text[span]).find(is_value)?;
    let is_name = first.starts_with('\'') && text[start..].starts_with('[');
    let has_data_above = text[..start]
        .split([',', ';', '\t', '\n', '\r', ' '])
        .filter(|word| is_figure(word))
        .count()
        > 1;
    ((is_entry(first) || is_name) && !has_data_above).then_some(start)
}

/// Each bracket, semicolon, line end, quoted name and word. Commas and spaces only part them.
fn tokens(text: &str, mut at: usize) -> impl Iterator<Item = Range<usize>> {
    let is_mark = |character| "[]{};\n\r".contains(character);
    let is_gap = move |character: char| {
        character == ',' || (character.is_whitespace() && !is_mark(character))
    };
    std::iter::from_fn(move || {
        let rest = text[at..].trim_start_matches(is_gap);
        let first = rest.chars().next()?;
        let length = match first {
            '\'' | '"' => rest[1..].find(first).map(|inside| inside + 2),
            _ if is_mark(first) => Some(1),
            _ => rest.find(|character| is_mark(character) || is_gap(character)),
        };
        let span = span_within(text, &rest[..length.unwrap_or(rest.len())]);
        at = span.end;
        Some(span)
    })
}

fn cell<'a>(text: &'a str, token: &'a str) -> Cell<'a> {
    let mut cell = Cell::within(text, token.trim_matches(['\'', '"']));
    // NumPy prints the node 2.0 as `2.`, which would be a name of its own.
    if token.ends_with('.') && is_figure(token) {
        cell.untrimmed = format!("{token}0").into();
    }
    cell
}
