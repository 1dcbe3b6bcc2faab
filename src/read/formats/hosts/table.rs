//! A table of hosts. Every cell is used, or is in a named column that is not needed, or is an error.

use std::cmp::Reverse;

use super::entry::Entry;
use super::sites::{Match, SiteFinder};
use super::state::{self, State};
use crate::model::Origin;
use crate::read::options::ReadOptions;
use crate::read::table::{NamedTable, is_decoration, printed};
use crate::read::text::{Cell, filled, span_of, text_at};
use crate::read::values::{Figures, HOST, SITE, is_entry};
use crate::support::{Result, WarningKind, counted, loosely, quoted};

/// The column of sites is chosen by so many rows.
const ROWS_TESTED: usize = 200;

pub(super) fn read<'a>(
    named: &NamedTable<'a>,
    sites: Option<&SiteFinder>,
    options: &ReadOptions,
    origin: &mut Origin,
) -> Result<Vec<Entry<'a>>> {
    let table = &named.table;
    printed::refuse_if_cut(table)?;
    let header = named.header();
    let mut figures = Figures::new(table.text);
    let mut entries = Vec::new();
    let name = named
        .column(&HOST, &mut origin.warnings)?
        .ok_or_else(|| named.missing_column("a `name` column"))?;
    let settings = named.settings_columns(&mut figures, &mut origin.warnings)?;
    let site = match &options.site {
        Some(wanted) => Some(named.given_column(wanted)?),
        None => site_column(named, name, &settings, sites, origin),
    };
    named.warn_of_titles(&mut origin.warnings);

    // A row may leave out cells at its end, unless that would hide a host, a site or a shift of columns.
    let is_spaced = table.is_split_by_spaces();
    let is_setting = |column| settings.contains(&Some(column));
    let is_used = |column| column == name || Some(column) == site;
    let is_needed = |&column: &usize| is_used(column) || (is_spaced && !is_setting(column));
    let least_cells = 1 + (0..header.len()).rfind(is_needed).unwrap_or(0);
    let ends_in_free_text =
        is_spaced && !is_used(header.len() - 1) && !is_setting(header.len() - 1);

    let state_column = header.iter().position(|heading| state::is_heading(heading.text()));
    let count = header
        .iter()
        .position(|heading| heading.text() == "NODES")
        .filter(|&column| column != name);

    let mut has_known_state = false;
    let mut rows = named.rows();
    let mut row = Vec::new();
    while rows.next_into(&mut row)? {
        mend(table.text, &mut row, header.len());
        let is_header_again = filled(&row).iter().map(Cell::text).eq(header.iter().map(Cell::text));
        // `sinfo` prints a row with no list for a partition that has no hosts.
        let is_empty = count.is_some_and(|column| text_at(&row, column) == "0");
        if is_header_again || is_empty || row.iter().all(|cell| is_decoration(cell.text())) {
            continue;
        }
        if is_total(&row) {
            let message = format!("skipped the total on line {}", table.line_of(&row));
            origin.warn(WarningKind::Skipped, message);
            continue;
        }

        if row.len() < least_cells || (filled(&row).len() > header.len() && !ends_in_free_text) {
            let expected = counted(header.len(), "cell");
            let found = filled(&row).len();
            let error = table
                .error_at(&row, format!("expected {expected}, as the header has, found {found}"));
            return Err(error.with_help("put a cell that holds the separator in quotes"));
        }
        row.resize(header.len(), Cell::empty_at(span_of(&row).end));
        if row[name].text().is_empty() {
            return Err(table.error_at(&row, "expected a host's name, found nothing"));
        }

        let site = site.map(|column| row[column].clone()).filter(|site| !site.text().is_empty());
        let mut settings =
            figures.read_settings(settings.map(|column| Some(&row[column?])), row[name].text())?;
        if let Some(column) = state_column {
            let state = State::of(row[column].text());
            has_known_state |= state.is_known;
            settings.may_not_relay = state.bars_relaying;
        }
        entries.push(Entry { settings, ..Entry::new(&row[name], site) });
    }

    // A column with no known state is about something else, such as the state of a country.
    if !has_known_state {
        for entry in &mut entries {
            entry.settings.may_not_relay = false;
        }
    }

    table.warn_of_comments(&rows.into_comments(), &mut origin.warnings);
    figures.finish(table.is_split_by_semicolons(), &mut origin.unit, &mut origin.warnings)?;
    Ok(entries)
}

/// Joins the cells that a comma within a range has parted, and drops a comment at the row's end.
fn mend<'a>(text: &'a str, row: &mut Vec<Cell<'a>>, width: usize) {
    let is_open = |cell: &Cell| cell.text().rfind('[') > cell.text().rfind(']');
    while let Some(open) = row.iter().position(is_open)
        && let Some(more) = row[open + 1..].iter().position(|cell| cell.text().contains(']'))
    {
        let whole = Cell::within(text, &text[span_of(&row[open..=open + 1 + more])]);
        row.splice(open..=open + 1 + more, [whole]);
    }
    NamedTable::drop_comment(text, row, width);
}

fn is_total(row: &[Cell]) -> bool {
    let label = row[0].text();
    let figures = &filled(row)[1..];
    !figures.is_empty()
        && figures.iter().all(|cell| is_entry(cell.text()))
        && ["total", "totals", "grandtotal"].contains(&&*loosely(label))
}

/// The column whose values are the network's sites, or else the one with a usual heading.
fn site_column(
    named: &NamedTable,
    name: usize,
    settings: &[Option<usize>],
    sites: Option<&SiteFinder>,
    origin: &mut Origin,
) -> Option<usize> {
    let header = named.header();
    let mut rows: Vec<_> = named.sampled_rows().iter().take(ROWS_TESTED).cloned().collect();
    for row in &mut rows {
        mend(named.table.text, row, header.len());
    }

    let values = |column: usize| {
        rows.iter()
            .map(move |row| text_at(row, column))
            .filter(move |value| !value.is_empty() && *value != header[column].text())
    };
    let matches =
        |column| values(column).filter_map(|value| Some(sites?.find(value)?.1)).collect::<Vec<_>>();
    let rank = |column: usize| {
        let found = matches(column);
        let preference = SITE.preference_of(header[column].text());
        let are_all_sites = !found.is_empty() && found.len() == values(column).count();
        let exact = found.iter().filter(|&&found| found == Match::Exact).count();
        let is_likely = preference.is_some() && !found.is_empty();
        let merits = (is_likely, found.len(), exact, Reverse(preference), Reverse(column));
        (preference.is_some() || are_all_sites).then_some(merits)
    };

    let others =
        (0..header.len()).filter(|&column| column != name && !settings.contains(&Some(column)));
    let ranks: Vec<_> = others.filter_map(rank).collect();
    let &(_, found, _, Reverse(preference), Reverse(column)) = ranks.iter().max()?;

    // Hosts that were measured themselves are their own sites.
    if found == 0 && !matches(name).is_empty() {
        return None;
    }
    if preference.is_none() || (ranks.len() > 1 && sites.is_none()) {
        let heading = quoted(header[column].text());
        origin.notes.push(format!("took {heading} as the site (see `--site`)"));
    }
    Some(column)
}
