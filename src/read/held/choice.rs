//! Which columns of a data frame hold the network. The choice is made as it is for a file.

use super::as_list::{self, LinkColumns};
use super::as_matrix::{self, MatrixNode};
use super::frame::Frame;
use super::provenance::Provenance;
use super::sheet::Sheet;
use super::sides::{Known, Sides};
use crate::read::options::{Format, ReadOptions};
use crate::read::table::{
    AsContest, Diagonal, Layout, MOST_JUDGED, MatrixFit, Table, choose, not_square, rows_in_sample,
    two_formats,
};
use crate::read::text::{Cell, text_at};
use crate::read::values::{Fields, counts_up, is_whole, whole_number};
use crate::support::Error;

/// The rows that are sampled where the headings name the ends.
const SHORT_SAMPLE: usize = 200;

/// How a [`Frame`] is to be read.
#[derive(Debug)]
pub enum FrameReading {
    /// Each row is a link.
    Links(LinkColumns),
    /// Rows are senders and columns are receivers.
    Matrix(Vec<MatrixNode>),
}

pub(crate) fn choose_reading<F: Frame>(
    frame: &F,
    options: &ReadOptions,
) -> Result<(FrameReading, Provenance), F::Error> {
    let (headings, row_count) = (frame.headings(), frame.row_count());
    if row_count == 0 || headings.len() < 2 {
        let found = if row_count == 0 { "0 rows" } else { "fewer than two columns" };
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
            Layout::Links(fit) => {
                let (columns, provenance) = as_list::read(frame, &table, &fit, skipped, options)?;
                return Ok((FrameReading::Links(columns), provenance));
            }
            Layout::Matrix(fit) if options.format.is_none() && may_be_three_links(&table, &fit) => {
                return Err(two_formats(&table, Format::Matrix, Format::Links).into());
            }
            Layout::Matrix(fit) => *fit,
            Layout::Contest => return Err(not_square(&table).into()),
        },
    };

    if fit.layout.labels.is_none()
        && fit.diagonal != Diagonal::Gaps
        && is_shuffled(&sample, skipped)
    {
        let error =
            Error::expected("rows in the order of the columns", "that their index is out of order");
        return Err(error.with_help("call `sort_index()`, or give the rows their labels").into());
    }

    let (nodes, provenance) = as_matrix::read(frame, &sheet, table, &fit, skipped, options)?;
    Ok((FrameReading::Matrix(nodes), provenance))
}

/// Whether the index that is `skipped` shows that the rows have been sorted.
fn is_shuffled(sample: &[Vec<String>], skipped: usize) -> bool {
    skipped == 1 && !sample.iter().map(|row| whole_number(&row[0])).is_sorted()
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
