//! Tables with a column of names: plans, and tables of nodes and of hosts.

use std::cmp::Reverse;

use super::titles::is_title;
use super::{Rows, Table, printed};
use crate::read::text::{Cell, filled, span_of};
use crate::read::values::{Fields, Figures, HOST, PARENT, Role, SETTINGS, SITE, is_figure};
use crate::support::{Error, Result, Warning, WarningKind, counted, first_line, quoted};

/// Alone on a line and in lower case, each of these is likelier a host's name than a heading.
const NAMES_OF_HOSTS: [&str; 3] = ["server", "machine", "instance"];

pub(crate) struct NamedTable<'a> {
    pub table: Table<'a>,
    header: Vec<Cell<'a>>,
    header_row: usize,
}

/// How many kinds of known heading the cells have, if one of them is for names.
pub(crate) fn headings_in<'c>(cells: impl Iterator<Item = &'c str> + Clone) -> usize {
    let has = |role: &Role| cells.clone().any(|cell| role.is_named_by(cell));
    if has(&HOST) {
        1 + SETTINGS.into_iter().chain([&PARENT, &SITE]).filter(|role| has(role)).count()
    } else {
        0
    }
}

/// Whether a line is a code fence, a rule or empty.
pub(crate) fn is_decoration(line: &str) -> bool {
    line.starts_with("```") || line.bytes().all(|byte| b"-=+~|:, ".contains(&byte))
}

impl<'a> NamedTable<'a> {
    /// The header is a row in which a whole cell is a heading for `name`, with only titles above it.
    pub fn find(text: &'a str, name: &Role) -> Option<NamedTable<'a>> {
        let best_header = |table: Table<'a>| {
            let headers = table
                .header_candidates()
                .filter_map(|(row, _)| Some((header_at(&table, row, name)?, row)));
            // A title may have such a word too, so the row with the most known headings wins.
            let ((known, header), header_row) =
                headers.min_by_key(|&((known, _), row)| (Reverse(known), row))?;
            let named = NamedTable { table, header, header_row };
            let misfits = named
                .sampled_rows()
                .iter()
                .take(20)
                .filter(|row| filled(row).len() > named.header.len())
                .count();
            Some(((Reverse(known), header_row, misfits), named))
        };

        let tables = printed::find(text).into_iter().chain(Table::each_split(text));
        tables.filter_map(best_header).min_by_key(|&(rank, _)| rank).map(|(_, named)| named)
    }

    /// The same where there must be a header. `expected` describes it.
    pub fn expect(text: &'a str, name: &Role, expected: &str) -> Result<NamedTable<'a>> {
        NamedTable::find(text, name).ok_or_else(|| {
            let line = first_line(text.trim_start());
            Error::expected_in(text, format!("a header with {expected}"), line)
        })
    }

    /// Cuts off a comment that starts with `# `, or with any `#` past the first `width` cells. A quoted
    /// cell holds no comment.
    pub fn drop_comment(text: &'a str, row: &mut Vec<Cell<'a>>, width: usize) {
        let comment_in = |(column, cell): (usize, &Cell)| {
            let written = text
                .get(cell.span.clone())
                .filter(|written| written.contains('#') && !written.contains('"'))?;
            let is_apart = |&(at, _): &(usize, &str)| {
                let (before, after) = (&written[..at], &written[at + 1..]);
                (before.is_empty() || before.ends_with([' ', '\t']))
                    && (after.is_empty() || after.starts_with(' ') || column >= width)
            };
            let (at, _) = written.match_indices('#').find(is_apart)?;
            Some((column, Cell::within(text, &written[..at])))
        };
        if let Some((column, rest)) = row.iter().enumerate().find_map(comment_in) {
            row.truncate(column);
            row.push(rest);
        }
    }

    pub fn header(&self) -> &[Cell<'a>] {
        &self.header
    }

    pub fn sampled_rows(&self) -> &[Vec<Cell<'a>>] {
        &self.table.sample[self.header_row + 1..]
    }

    pub fn rows(&self) -> Rows<'_, 'a> {
        self.table.rows_from(self.header_row + 1)
    }

    /// Names a line above the header that could have been a node's.
    pub fn warn_of_titles(&self, warnings: &mut Vec<Warning>) {
        let mut titles =
            self.table.sample[..self.header_row].iter().map(|row| line_of(&self.table, row));
        if let Some(title) =
            titles.find(|line| !is_title(line) && !is_decoration(line) && !line.starts_with("sep="))
        {
            let message = format!("skipped {} as a title", quoted(title));
            warnings.push(Warning::new(WarningKind::Skipped, message));
        }
    }

    fn fields(&self) -> Fields<'_> {
        self.table.fields(self.header(), self.header_row + 1)
    }

    /// The column for `role`, if there is one.
    pub fn column(&self, role: &Role, warnings: &mut Vec<Warning>) -> Result<Option<usize>> {
        self.fields().pick(role, &[], warnings).map_err(|error| self.at_header(error))
    }

    /// The column that the user names.
    pub fn given_column(&self, wanted: &str) -> Result<usize> {
        let names = Fields::of_names("column", self.header.iter().map(Cell::text));
        names.given(wanted).map_err(|error| self.at_header(error))
    }

    /// The columns for the [`SETTINGS`], with any unit in their headings noted.
    pub fn settings_columns(
        &self,
        figures: &mut Figures,
        warnings: &mut Vec<Warning>,
    ) -> Result<[Option<usize>; 3]> {
        let [lag, send_time, fanout] = SETTINGS.map(|role| self.column(role, warnings));
        let columns = [lag?, send_time?, fanout?];
        for heading in columns[..2].iter().flatten().map(|&column| &self.header()[column]) {
            figures.note_heading(heading.text(), &heading.span);
        }
        Ok(columns)
    }

    pub fn missing_column(&self, expected: &str) -> Error {
        self.at_header(self.fields().lacking(expected))
    }

    fn at_header(&self, error: Error) -> Error {
        error.at(self.table.text, span_of(self.header()))
    }

    /// Visits each row below the header.
    pub fn for_each_row(
        &self,
        warnings: &mut Vec<Warning>,
        mut visit: impl FnMut(&[Cell<'a>]) -> Result<()>,
    ) -> Result<()> {
        let mut rows = self.rows();
        let mut row = Vec::new();
        let width = self.header.len();
        while rows.next_into(&mut row)? {
            check_width(self.table.text, &row, width)?;
            row.resize(width, Cell::empty_at(span_of(&row).end));
            visit(&row)?;
        }
        self.table.warn_of_comments(&rows.into_comments(), warnings);
        Ok(())
    }
}

fn line_of<'a>(table: &Table<'a>, row: &[Cell]) -> &'a str {
    table.text[span_of(filled(row))].trim()
}

/// The sampled row as a header, with its count of known headings, if it can be the header.
fn header_at<'a>(table: &Table<'a>, row: usize, name: &Role) -> Option<(usize, Vec<Cell<'a>>)> {
    let mut header = table.sample[row].clone();
    NamedTable::drop_comment(table.text, &mut header, 1);
    header.truncate(filled(&header).len());
    let is_host = |cell: &Cell| HOST.is_named_by(cell.text());
    let next_width = table.sample.get(row + 1).map(|next| filled(next).len());

    let spells_host_name =
        |pair: &[Cell]| is_host(&pair[0]) && pair[1].text().eq_ignore_ascii_case("name");
    // Spaces part `Host Name` into two headings, above one column.
    if table.is_split_by_spaces()
        && next_width.is_some_and(|width| width < header.len())
        && let Some(first) = header.windows(2).position(spells_host_name)
    {
        header.remove(first);
    }

    let known = headings_in(header.iter().map(Cell::text));
    let has_names = header.iter().any(|cell| name.is_named_by(cell.text()));
    let is_one_host = matches!(&header[..], [only] if NAMES_OF_HOSTS.contains(&only.text()));
    // Unless a second heading is known, the row may be a title, or hosts of which one is called `server`.
    let is_vouched_for = || match header.len() {
        1 => !is_one_host && !line_of(table, &header).ends_with(':'),
        _ if table.is_split_by_spaces() => {
            // A tool's heading is in capitals, and the row below may have cells that ran together.
            (next_width >= Some(header.len())
                || !line_of(table, &header).contains(char::is_lowercase))
                && (is_host(&header[0]) || !is_title(line_of(table, &header)))
        }
        _ => next_width.is_some(),
    };
    let has_numbered_host =
        header.iter().any(|cell| is_numbered(cell.text())) && next_width != Some(header.len());
    let may_be_title = |above: &Vec<Cell>| {
        let line = line_of(table, above);
        is_title(line)
            || is_decoration(line)
            || line.starts_with("sep=")
            || (known > 1 && !line.split_whitespace().all(is_numbered))
            || (header.len() > 1 && line.starts_with(char::is_uppercase) && !is_numbered(line))
    };

    let is_header = has_names && (known > 1 || (is_vouched_for() && !has_numbered_host));
    (is_header && table.sample[..row].iter().all(may_be_title)).then_some((known, header))
}

/// Whether a word is like `n1` or `gw[1-4]`.
fn is_numbered(word: &str) -> bool {
    word.starts_with(char::is_alphabetic)
        && word.contains(|character: char| character.is_ascii_digit())
        && !word.contains(' ')
}

/// A figure past the last column means that something has shifted, as an unquoted `1,5` does.
fn check_width(text: &str, row: &[Cell], width: usize) -> Result<()> {
    match filled(row).get(width..) {
        Some(extra @ [first, ..])
            if !first.text().starts_with('#')
                && extra.iter().any(|cell| is_figure(cell.text())) =>
        {
            let expected = format!("at most {}", counted(width, "cell"));
            Err(Error::expected(expected, filled(row).len())
                .at(text, span_of(extra))
                .with_help("put a name or a number that holds the separator in quotes"))
        }
        _ => Ok(()),
    }
}
