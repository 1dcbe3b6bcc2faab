//! Which columns of a data frame hold the network. The choice is made as it is for a file.

use std::collections::HashMap;

use super::frame::Frame;
use super::provenance::Provenance;
use super::sheet::Sheet;
use super::sides::{Known, Sides};
use crate::model::NodeId;
use crate::read::formats::{links, matrix};
use crate::read::options::{Format, ReadOptions};
use crate::read::table::{
    AsContest, BodyRow, Diagonal, Grid, Layout, ListFit, MOST_JUDGED, MatrixFit, Table, choose,
    is_word_for_total, not_square, rows_in_sample, two_formats,
};
use crate::read::text::{Cell, filled, text_at};
use crate::read::values::{Fields, Reading, counts_up, is_gap, is_whole, whole_number};
use crate::support::{Error, Result, Warning, WarningKind, quoted};

const SHORT_SAMPLE: usize = 200;

/// How a [`Frame`] is to be read.
#[derive(Debug)]
pub enum FrameReading {
    /// Each row is a link.
    Links(LinkColumns),
    /// Rows are senders and columns are receivers.
    Matrix(Vec<MatrixNode>),
}

/// The columns of a list of links.
#[derive(Debug)]
pub struct LinkColumns {
    /// The source's and the target's.
    pub ends: [usize; 2],
    /// `None` if every link takes `--latency`.
    pub latency: Option<usize>,
    /// How many of the first rows are links. A total may follow those.
    pub row_count: usize,
}

/// Where one node of a matrix stands in the frame.
#[derive(Clone, Debug, Default)]
pub struct MatrixNode {
    /// The row of its figures as a sender.
    pub row: Option<usize>,
    /// The column of its figures as a receiver.
    pub column: Option<usize>,
    /// The column in which its row has its label. With none, its label is its column's heading.
    pub label_column: Option<usize>,
}

pub(crate) fn choose_reading<F: Frame>(
    frame: &F,
    options: &ReadOptions,
) -> Result<(FrameReading, Provenance), F::Error> {
    let (headings, row_count) = (frame.headings(), frame.row_count());
    if row_count == 0 || headings.len() < 2 {
        let found = format!("{row_count} rows and {} columns", headings.len());
        return Err(Error::expected("a list of links or a matrix", found).into());
    }

    // Most of a file's sample serves to find the ends of its links.
    let names = headings.iter().take(MOST_JUDGED).map(String::as_str);
    let has_named_ends = Fields::of_names("column", names).has_exact_ends();
    let most = if has_named_ends { SHORT_SAMPLE } else { usize::MAX };
    let sampled = row_count.min(rows_in_sample(headings.len())).min(most);
    let sample = frame.cells(0..sampled, headings.len())?;
    let Sides { skipped, known } = Sides::of(frame, &sample, options)?;

    let mut sheet = Sheet::default();
    sheet.add_row(&headings[skipped..]);
    for row in &sample {
        sheet.add_row(&row[skipped..]);
    }
    let mut table = Table::of_cells(sheet.text(), sheet.rows().collect()).with_marked_header();
    table.is_complete &= sampled == row_count;

    let labelled = |column, is_by_label| {
        MatrixFit::with_known_labels(&table, column, is_by_label).ok_or_else(|| not_square(&table))
    };
    let as_links = ReadOptions { format: Some(Format::Links), ..options.clone() };
    let told = if matches!(known, Known::Links) { &as_links } else { options };

    let fit = match known {
        Known::BothLabelled => labelled(Some(0), true)?,
        Known::RowsLabelled => labelled(Some(0), false)?,
        Known::ColumnsLabelled => labelled(None, false)?,
        Known::Nothing | Known::Links => match choose(&table, told, || AsContest::Unlike)? {
            Layout::Links(fit) => return read_as_list(frame, &table, &fit, skipped, options),
            Layout::Matrix(fit) if options.format.is_none() && may_be_three_links(&table, &fit) => {
                return Err(two_formats(&table, Format::Matrix, Format::Links).into());
            }
            Layout::Matrix(fit) => *fit,
            Layout::Contest => return Err(not_square(&table).into()),
        },
    };

    let labels = fit.layout.labels.map(|column| column + skipped);
    if labels.is_none() && fit.diagonal != Diagonal::Gaps && is_shuffled(&sample, skipped) {
        let error =
            Error::expected("rows in the order of the columns", "that their index is out of order");
        return Err(error.with_help("call `sort_index()`, or give the rows their labels").into());
    }

    let mut whole = sheet.clone();
    for row in rows_past_sample(frame, sampled, labels)? {
        whole.add_row(row.get(skipped..).unwrap_or_default());
    }
    Ok(read_as_matrix(frame, &whole, &table.within(whole.text()), &fit, skipped, options)?)
}

/// Whether the index that is `skipped` shows that the rows have been sorted.
fn is_shuffled(sample: &[Vec<String>], skipped: usize) -> bool {
    skipped == 1 && !sample.iter().map(|row| whole_number(&row[0])).is_sorted()
}

/// Each row from the `first` on, with just enough cells to give its label and to show whether it is a total.
fn rows_past_sample<F: Frame>(
    frame: &F,
    first: usize,
    label_column: Option<usize>,
) -> Result<Vec<Vec<String>>, F::Error> {
    let (headings, row_count) = (frame.headings(), frame.row_count());
    let Some(labels) = label_column else { return Ok(vec![Vec::new(); row_count - first]) };

    // If the last row has a column of its own, that column shows whether the two are totals.
    let mut rows = frame.cells(first..row_count, labels + 1)?;
    if rows.last().is_some_and(|last| !headings.contains(&last[labels])) {
        rows = frame.cells(first..row_count, headings.len().min(labels + 1 + MOST_JUDGED))?;
    }

    for (index, row) in (first..).zip(&mut rows) {
        if is_word_for_total(&row[labels]) || index + 1 == row_count {
            *row = frame.cells(index..index + 1, headings.len())?.concat();
        }
    }
    Ok(rows)
}

/// Three links between numbered nodes are a square too, and their default headings match their index.
fn may_be_three_links(table: &Table, fit: &MatrixFit) -> bool {
    let lead = fit.layout.lead();
    let headings = fit.layout.margins.header.get(lead..).unwrap_or_default();
    let has_ends = |row: &Vec<Cell>| (lead..lead + 2).all(|end| is_whole(text_at(row, end)));
    let has_default_headings = counts_up(headings.iter().map(Cell::text)) || lead == 0;
    let is_surely_matrix = fit.diagonal == Diagonal::Gaps && fit.mirrored_pairs > 0;

    headings.len() == 3
        && has_default_headings
        && fit.layout.margins.body(table).iter().all(has_ends)
        && !is_surely_matrix
}

fn read_as_list<F: Frame>(
    frame: &F,
    table: &Table,
    fit: &ListFit,
    skipped: usize,
    options: &ReadOptions,
) -> Result<(FrameReading, Provenance), F::Error> {
    links::check_header(table, fit)?;
    let columns = fit.fields();
    let mut warnings = Vec::new();
    let link = columns.pick_link(options, &mut warnings)?;
    let latency = link.latency.filter(|&column| column < table.sample[0].len());
    if latency.is_none() && options.latency.is_none() {
        return Err(columns.no_latency_error().into());
    }

    let mut row_count = frame.row_count();
    let last = frame.cells(row_count - 1..row_count, frame.headings().len())?.concat();
    if is_total_of_links(&last[skipped..], fit.margins.body(table), link.ends) {
        let message = format!("skipped the last row, {}, as a total", quoted(&last[skipped]));
        warnings.push(Warning::new(WarningKind::Skipped, message));
        row_count -= 1;
    }

    let heading = latency.map_or("", |column| text_at(&fit.margins.header, column));
    let provenance = Provenance {
        is_table: true,
        heading: [heading, frame.title()].join(" ").trim().to_owned(),
        fields: Some(columns.describe(link)),
        warnings,
        ..Provenance::default()
    };
    let ends = link.ends.map(|column| column + skipped);
    let latency = latency.map(|column| column + skipped);
    Ok((FrameReading::Links(LinkColumns { ends, latency, row_count }), provenance))
}

/// Whether the `last` row alone starts with a word for a total, and that word is no end of a whole link.
fn is_total_of_links(last: &[String], sample: &[Vec<Cell>], ends: [usize; 2]) -> bool {
    let is_link = ends.contains(&0) && ends.iter().all(|&end| !last[end].is_empty());
    let mut above = sample.iter().rev().skip(1);
    is_word_for_total(&last[0])
        && !is_link
        && above.len() > 0
        && above.all(|row| !is_word_for_total(text_at(row, 0)))
}

/// Refuses a last node that alone has a figure on the diagonal, as margins under any name have.
fn refuse_margins(grid: &Grid, body: &[BodyRow]) -> Result<()> {
    let column_of: HashMap<_, _> = grid.columns.iter().copied().zip(0..).collect();
    let own_cells = body.iter().zip(&grid.rows).filter(|(_, node)| node.is_some());
    let mut figures = own_cells.filter_map(|(row, node)| {
        let own = text_at(&row.cells, *column_of.get(node)?);
        (!is_gap(own)).then_some(*node)
    });

    match figures.next() {
        Some(first @ Some(node))
            if grid.size > 2
                && [&grid.rows, &grid.columns].iter().all(|lines| lines.last() == Some(&first)) =>
        {
            let name = grid.names.get(node as usize).map_or("", Cell::text);
            let found = format!("that {} alone has a figure there, as a total would", quoted(name));
            Err(Error::expected("nothing on the diagonal", found)
                .with_help("drop its row and its column; `--from matrix` takes it for a node"))
        }
        _ => Ok(()),
    }
}

/// The `sheet` has every row, where the `table` has only the sample.
fn read_as_matrix<'a>(
    frame: &impl Frame,
    sheet: &'a Sheet,
    table: &Table<'a>,
    fit: &MatrixFit<'a>,
    skipped: usize,
    options: &ReadOptions,
) -> Result<(FrameReading, Provenance)> {
    let layout = &fit.layout;
    let width = table.sample[0].len();
    let body_row = |cells: Vec<Cell<'a>>| {
        let filled = if cells.len() == width { filled(&cells).len() } else { width };
        BodyRow { cells, len: width, filled }
    };
    let body: Vec<_> = sheet.rows().skip(1).map(body_row).collect();
    let grid = Grid::new(layout, &body, true).ok_or_else(|| not_square(table))?;

    if options.format.is_none() && layout.is_by_label {
        refuse_margins(&grid, &body)?;
    }

    // The doubts on a matrix are about slips in typing, and nobody typed a pivot table.
    let format = if frame.is_pivoted() { Some(Format::Matrix) } else { options.format };
    let options = ReadOptions { format, ..options.clone() };
    let mut reading = Reading::new(sheet.text(), &options, Vec::new());
    matrix::vet(table, fit, &grid, &mut reading)?;

    let mut nodes = vec![MatrixNode::default(); grid.size];
    let placed = |lines: &[Option<NodeId>]| {
        let lines = lines.iter().enumerate();
        lines.filter_map(|(line, &node)| Some((line, node? as usize))).collect::<Vec<_>>()
    };
    for (row, node) in placed(&grid.rows) {
        nodes[node].row = Some(row);
    }
    for (column, node) in placed(&grid.columns) {
        nodes[node].column = Some(column + skipped);
    }
    for (node, name) in nodes.iter_mut().zip(&grid.names) {
        let (line, column) = sheet.position_of(name);
        node.label_column = (line > 0).then_some(column + skipped);
    }

    let corner = layout.labels.map_or("", |column| text_at(&layout.margins.header, column));
    let provenance = Provenance {
        is_table: true,
        heading: if frame.title().is_empty() { corner } else { frame.title() }.to_owned(),
        warnings: reading.warnings,
        ..Provenance::default()
    };
    Ok((FrameReading::Matrix(nodes), provenance))
}

/// Which of the `attributes` of a graph's edges is the latency. Each has its key and its first values.
pub(crate) fn choose_attribute(
    attributes: &[(String, Vec<String>)],
    options: &ReadOptions,
) -> Result<(Option<usize>, Provenance)> {
    let samples = attributes
        .iter()
        .map(|(key, values)| (key.as_str(), values.iter().map(String::as_str).collect()));
    let keys = Fields::new("key", samples);

    let mut warnings = Vec::new();
    let latency = keys.pick_attribute(options, &mut warnings)?;
    let provenance = Provenance {
        heading: latency.map_or("", |key| &attributes[key].0).to_owned(),
        fields: Some(keys.describe_latency(latency)),
        warnings,
        ..Provenance::default()
    };
    Ok((latency, provenance))
}
