//! A list of links: rows of `from, to[, latency]`.

mod layout;
mod numbered;
mod pieces;

pub(in crate::read) use layout::LinkLayout;
use pieces::RowParser;

use crate::read::table::Table;
use crate::read::text::cell::{filled, span_of};
use crate::read::values::reading::Reading;
use crate::support::error::Error;

pub(in crate::read) fn read<'a>(
    table: &Table<'a>,
    layout: &LinkLayout<'a>,
    reading: &mut Reading,
) -> Result<(), Error> {
    let (header, rows) = (&layout.header[..], &table.sample[layout.first_row..]);
    let Some(first_row) =
        Some(header).filter(|header| !header.is_empty()).or(rows.first().map(|row| filled(row)))
    else {
        return Err(table
            .fault
            .clone()
            .unwrap_or_else(|| Error::input("expected a network, found no data")));
    };
    layout.warn(table, &mut reading.warnings);
    let columns = layout.fields(table);
    let picked = columns.pick_link(reading.options, &mut reading.warnings);
    let fields = picked.map_err(|error| error.at(table.text, span_of(first_row)))?;
    reading.fields = Some(columns.describe(fields));
    if let Some(heading) =
        fields.latency.and_then(|column| header.get(column.checked_sub(layout.first_named)?))
    {
        reading.figures.note_heading(heading.text(), &heading.span);
    }

    let width = if header.is_empty() {
        let used = fields.ends.into_iter().chain(fields.latency).map(|column| column + 1);
        used.fold(rows.iter().map(|row| filled(row).len()).min().unwrap_or(0), usize::max)
    } else {
        layout.first_named + header.len()
    };
    let default_latency = reading.options.latency;
    RowParser { table, header, fields, width, default_latency }.read(layout.first_row, reading)
}
