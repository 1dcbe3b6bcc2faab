//! A list of links: rows of `from, to[, latency]`.

mod numbered;
mod pieces;

use pieces::RowParser;

use crate::read::table::{
    ListFit, Shape, Table, cells_up_to_last_figure, has_repeat, header_misfit, is_comment,
};
use crate::read::text::{Cell, filled, span_of};
use crate::read::values::{Heading, LATENCY, Reading, is_year};
use crate::support::{Error, Result, WarningKind, counted, quoted};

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

    // The header comes first, so that it breaks a tie between two rows.
    let lengths = [header].into_iter().chain(rows.iter().map(Vec::as_slice)).map(<[Cell]>::len);
    let shape = Shape::full(&lengths.filter(|&length| length > 0).collect::<Vec<_>>());
    let sound = rows.iter().map(Vec::as_slice).filter(|row| row.len() == shape.length(0));
    let up_to_last_figure = cells_up_to_last_figure(sound);
    check_header(table, fit)?;

    let columns = fit.fields();
    let picked = columns.pick_link(reading.options, &mut reading.warnings);
    let first_row = if header.is_empty() { filled(&rows[0]) } else { header };
    let fields = picked.map_err(|error| error.at(table.text, span_of(first_row)))?;
    if table.is_split_by_spaces()
        && header.is_empty()
        && !reading.options.gives_ends()
        && columns.may_have_split_names(fields.ends, fields.latency)
    {
        let error =
            table.error_at(first_row, "expected names of one word, found words beside both ends");
        return Err(error.with_help(
            "put a name that has spaces in quotes, or name the ends with `--source` and `--target`",
        ));
    }
    reading.fields = Some(columns.describe(fields));
    if let Some(heading) = fields.latency.and_then(|column| header.get(column)) {
        reading.figures.note_heading(heading.text(), &heading.span);
    }

    let used = fields.ends.into_iter().chain(fields.latency).map(|column| column + 1);
    let needed = used.fold(up_to_last_figure, usize::max);
    let default_latency = reading.options.latency;
    let count =
        RowParser { table, margins, fields, shape, needed, default_latency }.read(reading)?;
    if header.is_empty() { check_size_line(table, fit, count, reading) } else { Ok(()) }
}

/// Refuses a header that has lost a heading or has one twice, where the columns' figures do not show it.
pub(crate) fn check_header(table: &Table, fit: &ListFit) -> Result<()> {
    let header = &fit.margins.header;
    let rows = fit.margins.body(table);
    let is_a_cell_longer = |row: &Vec<Cell>| {
        filled(row).len() == header.len() + 1 && !is_comment(row[header.len()].text())
    };
    if !header.is_empty() && !rows.is_empty() && rows.iter().all(is_a_cell_longer) {
        return Err(header_misfit(table.text, fit.margins.written_header(), header.len() + 1));
    }

    let is_used =
        |heading: &str| Heading::parse(heading).names_an_end() || LATENCY.is_named_by(heading);
    let is_used_twice = |pair: &&[Cell]| has_repeat(pair) && is_used(pair[0].text());
    match header.windows(2).find(is_used_twice) {
        Some(pair) => Err(table.error_at(
            pair,
            format!("expected each heading once, found {} twice", quoted(pair[0].text())),
        )),
        None => Ok(()),
    }
}

/// A size line that does not count the links shows that some are lost, or is itself a damaged link.
fn check_size_line(table: &Table, fit: &ListFit, count: usize, reading: &Reading) -> Result<()> {
    let margins = &fit.margins;
    let found_nodes = reading.builder.node_count();
    // Some files count the nodes besides node 0.
    let counts_nodes = |size: u64| (size..=size.saturating_add(1)).contains(&(found_nodes as u64));
    let is_right = match margins.sizes[..] {
        [nodes, links] => counts_nodes(nodes) && links == count as u64,
        // A year is a title.
        [size] => counts_nodes(size) || size == count as u64 || is_year(&size.to_string()),
        _ => true,
    };
    if is_right {
        return Ok(());
    }

    let expected = "a link, or the counts of the nodes and the links";
    let found = format!(
        "other numbers above {} and {}",
        counted(found_nodes, "node"),
        counted(count, "link")
    );
    let line = filled(&table.sample[margins.title_rows - 1]);
    let error = Error::expected(expected, found).at(table.text, span_of(line));
    Err(error
        .with_help("a cell or some rows may be lost; if this line is a title, put `#` before it"))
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
