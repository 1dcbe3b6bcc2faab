//! Tables with a `name` column: plans, and tables of nodes and of hosts.

use std::cmp::Reverse;

use super::{Table, check_width, markdown};
use crate::read::text::{Cell, filled, span_of};
use crate::read::values::{Fields, Figures, PARENT, Role, SETTINGS, SITE};
use crate::support::error::Error;
use crate::support::text::{first_line, quoted};
use crate::support::warning::Warning;

pub(crate) struct NamedTable<'a> {
    pub table: Table<'a>,
    header: usize,
}

impl<'a> NamedTable<'a> {
    /// The header has a column for `name`. `expected` describes the header that is wanted.
    pub fn find(text: &'a str, name: &Role, expected: &str) -> Result<NamedTable<'a>, Error> {
        let has = |row: &[Cell], role: &Role| row.iter().any(|cell| role.is_named_by(cell.text()));
        // A title may have the word too, so the row with the most known headings wins.
        let known = |row: &[Cell]| {
            SETTINGS.into_iter().chain([&PARENT, &SITE]).filter(|role| has(row, role)).count()
        };
        let best_header = |table: Table<'a>| {
            let headers = table.header_candidates().filter(|(_, row)| has(row, name));
            let (merit, header) = headers.map(|(index, row)| (Reverse(known(row)), index)).min()?;
            Some((merit, NamedTable { table, header }))
        };
        let tables = Table::each_split(text).chain(markdown::find(text, &mut Vec::new()));
        let best =
            tables.filter_map(best_header).min_by_key(|(merit, named)| (*merit, named.is_ruled()));
        best.map(|(_, table)| table).ok_or_else(|| {
            let line = Cell::within(text, first_line(text.trim_start()));
            let message =
                format!("expected a header with {expected}, found {}", quoted(&line.untrimmed));
            Error::input(message).at(text, line.span)
        })
    }

    /// Whether a Markdown rule stands below the header, which shows that this split is wrong.
    fn is_ruled(&self) -> bool {
        let below = self.table.sample.get(self.header + 1);
        below.is_some_and(|row| markdown::is_rule(first_line(self.table.text[span_of(row)].trim())))
    }

    pub fn header(&self) -> &[Cell<'a>] {
        filled(&self.table.sample[self.header])
    }

    fn fields(&self) -> Fields<'_> {
        self.table.fields(self.header(), self.header + 1)
    }

    /// The column for `role`, if there is one.
    pub fn column(&self, role: &Role, warnings: &mut Vec<Warning>) -> Result<Option<usize>, Error> {
        self.fields().pick(role, &[], warnings).map_err(|error| self.at_header(error))
    }

    /// The columns for the [`SETTINGS`], with any unit in their headings noted.
    pub fn settings_columns(
        &self,
        figures: &mut Figures,
        warnings: &mut Vec<Warning>,
    ) -> Result<[Option<usize>; 3], Error> {
        let [lag, send_time, fanout] = SETTINGS.map(|role| self.column(role, warnings));
        let columns = [lag?, send_time?, fanout?];
        for heading in columns[..2].iter().flatten().map(|&column| &self.header()[column]) {
            figures.note_heading(heading.text(), &heading.span);
        }
        Ok(columns)
    }

    /// Whether the header is one word below other single words, and so likelier one name among many.
    pub fn is_list_of_names(&self) -> bool {
        let is_one_word = |row: &Vec<Cell>| filled(row).len() == 1 && !row[0].text().contains(' ');
        self.header().len() == 1 && self.table.sample[..self.header].iter().any(is_one_word)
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
        mut visit: impl FnMut(&[Cell<'a>]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut rows, mut row) = (self.table.rows_from(self.header + 1), Vec::new());
        let width = self.header().len();
        while rows.next_into(&mut row)? {
            check_width(self.table.text, &row, width)?;
            row.resize(width, Cell::empty_at(span_of(&row).end));
            visit(&row)?;
        }
        self.table.warn_of_comments(&rows.into_comments(), warnings);
        Ok(())
    }
}
