//! A list of links: rows of `from, to[, latency]`.

mod numbered;
mod pieces;

use pieces::RowParser;

use crate::read::table::{ListFit, Table};
use crate::read::text::{filled, span_of};
use crate::read::values::Reading;
use crate::support::{Result, WarningKind};

pub(crate) fn read<'a>(
    table: &Table<'a>,
    fit: &ListFit<'_, 'a>,
    reading: &mut Reading,
) -> Result<()> {
    let margins = &fit.margins;
    let header = &margins.header[..];
    let rows = margins.body(table);
    margins.warn_of_title(table, fit.is_size_right(), &mut reading.warnings);
    warn_of_header(table, fit, reading);

    let columns = fit.fields();
    let picked = columns.pick_link(reading.options, &mut reading.warnings);
    let first_row = if header.is_empty() { filled(&rows[0]) } else { header };
    let fields = picked.map_err(|error| error.at(table.text, span_of(first_row)))?;
    reading.fields = Some(columns.describe(fields));
    if let Some(heading) = fields.latency.and_then(|column| header.get(column)) {
        reading.figures.note_heading(heading.text(), &heading.span);
    }

    let width = if header.is_empty() {
        let used = fields.ends.into_iter().chain(fields.latency).map(|column| column + 1);
        used.fold(rows.iter().map(|row| filled(row).len()).min().unwrap_or(0), usize::max)
    } else {
        header.len()
    };
    let default_latency = reading.options.latency;
    RowParser { table, margins, fields, width, default_latency }.read(reading)
}

fn warn_of_header(table: &Table, fit: &ListFit, reading: &mut Reading) {
    let header = &fit.margins.header;
    let line = table.line_of(header);
    if fit.margins.lacks_corner {
        let message = format!(
            "the header on line {line} is one cell short, so the first column was taken as an index"
        );
        reading.warn(WarningKind::Choice, message);
    } else if !fit.has_known_header()
        && header.iter().take(2).filter(|cell| !cell.text().is_empty()).count() == 2
    {
        reading
            .warn(WarningKind::Choice, format!("took line {line} as a header, and not as a link"));
    }
}
