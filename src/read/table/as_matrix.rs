//! The test of a table as a matrix: it has a diagonal, and mostly agrees with its mirror image.

use super::diagonal::{Diagonal, MOST_JUDGED};
use super::entries::Entries;
use super::grid::{BodyRow, Grid, MatrixLayout};
use super::labels::Labels;
use super::margins::Margins;
use super::{Table, points};
use crate::read::text::{filled, text_at};
use crate::read::values::{
    HOST, Heading, NAME, counts_up, has_mark, is_entry, is_fraction, is_whole,
};
use crate::support::Result;

/// The row labels are looked for in this many columns of words.
const MOST_LABEL_COLUMNS: usize = 8;

pub(crate) struct MatrixFit<'a> {
    pub layout: MatrixLayout<'a>,
    /// The grid of the sampled rows.
    pub grid: Grid<'a>,
    pub diagonal: Diagonal,
    /// In the points of [`choice`](super::choice).
    pub support: i32,
    /// How many of the first pairs take about as long each way, if most do.
    pub mirrored_pairs: i32,
    /// Whether the header would do as well as the first row of a matrix that has no labels.
    has_unclear_header: bool,
    /// Whether the header has only whole numbers, which are as likely labels as latencies.
    has_whole_header: bool,
    sides: Sides,
}

/// What a header that shares no name with the rows says of the table.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sides {
    /// The sides share names, or the header is no row of names that fits the columns.
    Other,
    /// The header fits the columns, so it is no title. The names may be those of properties.
    TwoSetsOfNames,
    /// The rows are some hosts, and the columns are others.
    TwoSetsOfHosts,
}

impl Sides {
    fn of(table: &Table, layout: &MatrixLayout, labels: &Labels, is_rectangle: bool) -> Sides {
        let margins = &layout.margins;
        if !(layout.is_by_label
            && layout.lead() == 1
            && is_rectangle
            && labels.are_two_sets_of_names())
            || table.names_ends(margins.title_rows, &margins.header[1..])
        {
            return Sides::Other;
        }
        let has_digit = |label: &&str| label.contains(|character: char| character.is_ascii_digit());
        let is_shown =
            is_corner_of_a_matrix(margins.header[0].text()) || labels.columns.iter().all(has_digit);
        if is_shown && labels.are_two_sets_of_hosts() {
            Sides::TwoSetsOfHosts
        } else if table.is_split_by_spaces()
            && (!margins.is_plain || margins.has_title_as_header(table))
        {
            // Spaces cut a title into as many cells as it has words.
            Sides::Other
        } else {
            Sides::TwoSetsOfNames
        }
    }
}

impl<'a> MatrixFit<'a> {
    /// The best way to read the table as a matrix, if there is any.
    pub(crate) fn best(
        table: &Table<'a>,
        margins: &[Margins<'a>],
    ) -> Result<Option<MatrixFit<'a>>> {
        let layouts = margins
            .iter()
            .filter(|margins| !margins.is_in_comment)
            .flat_map(|margins| layouts(table, margins));
        let mut fits = Vec::new();
        for fit in layouts.filter_map(|layout| MatrixFit::of(table, layout)) {
            if fit.has_column_for_each_row() && fit.is_beyond_doubt() {
                return Ok(Some(fit));
            }
            fits.push(fit);
        }

        // A row of names that fits the columns is the header, and no reading may skip it as a title.
        let headed = fits
            .iter()
            .filter(|fit| fit.sides != Sides::Other)
            .map(|fit| fit.layout.margins.first_row)
            .min();
        fits.retain(|fit| {
            headed.is_none_or(|row| {
                fit.layout.margins.title_rows < row || fit.diagonal == Diagonal::Gaps
            })
        });
        fits.sort_by_key(|fit| -fit.support);

        let unclear = fits.iter().position(|fit| fit.has_unclear_header && fit.has_whole_header);
        let is_bare =
            |fit: &MatrixFit| fit.layout.labels.is_none() && fit.layout.margins.header.is_empty();
        if let Some(index) = unclear
            && is_bare(&fits[0])
        {
            let labelled = fits.swap_remove(index);
            if labelled.layout.margins.is_plain {
                return Ok(Some(labelled));
            }
            let message =
                "expected a clear first row, found numbers that could be labels or latencies";
            let help =
                "write a word in the corner cell if they are labels, or 0 if they are latencies";
            return Err(table.error_at(&labelled.layout.margins.header, message).with_help(help));
        }
        Ok(fits.into_iter().next())
    }

    /// The matrix whose first row is known to be a header, and whose rows have their `labels` in that column.
    pub(crate) fn with_known_labels(
        table: &Table<'a>,
        labels: Option<usize>,
        is_by_label: bool,
    ) -> Option<MatrixFit<'a>> {
        let header = table.sample.first()?.clone();
        let margins = Margins { header, first_row: 1, ..Margins::default() };
        let empty_width = margins.header.len();
        let layout = MatrixLayout { margins, labels, is_by_label, empty_width };
        let (body, is_complete) = layout.body(table, false).ok()?;
        let grid = Grid::new(&layout, &body, is_complete)?;
        let figures = Entries::of(&layout, &grid, &body);

        Some(MatrixFit {
            diagonal: figures.diagonal().0,
            mirrored_pairs: figures.mirror_support(),
            support: 0,
            has_unclear_header: false,
            has_whole_header: false,
            sides: Sides::Other,
            layout,
            grid,
        })
    }

    fn has_column_for_each_row(&self) -> bool {
        let Grid { rows, columns, .. } = &self.grid;
        self.layout.is_by_label && rows.iter().all(|node| columns.contains(node))
    }

    /// Whether the header settles it that the table is no list of links.
    pub(super) fn rules_out_a_list(&self) -> bool {
        self.sides == Sides::TwoSetsOfHosts || self.is_beyond_doubt()
    }

    /// Whether the header could name hosts that have no rows.
    pub(super) fn may_have_two_sets_of_hosts(&self) -> bool {
        self.sides == Sides::TwoSetsOfNames
    }

    /// Whether no other reading need be tested, which takes long where rows are wide.
    fn is_beyond_doubt(&self) -> bool {
        self.grid.size > MOST_JUDGED
            && self.diagonal > Diagonal::Other
            && self.mirrored_pairs > 0
            && !self.has_unclear_header
    }

    fn of(table: &Table<'a>, layout: MatrixLayout<'a>) -> Option<MatrixFit<'a>> {
        let (body, is_complete) = layout.body(table, false).ok()?;
        let grid = Grid::new(&layout, &body, is_complete)?;
        let figures = Entries::of(&layout, &grid, &body);
        if !figures.are_entries() {
            return None;
        }

        let (diagonal, own_cells) = figures.diagonal();
        let labels = Labels::of(&layout, &grid, &body);
        let has_fractions = labels.columns.iter().any(|label| is_fraction(label));
        let is_clear = table.has_marked_header || (!has_fractions && labels.differ_from(&figures));
        let for_mirror = figures.mirror_support();
        let for_labels = match layout.is_by_label {
            true => labels.support_by_label(diagonal, is_clear)?,
            false => labels.support_by_position(diagonal, for_mirror > 0)?,
        };
        let sizes = &layout.margins.sizes;
        if !layout.is_by_label && is_complete && sizes.iter().any(|&size| size != grid.size as u64)
        {
            return None;
        }

        let is_square = !layout.is_by_label && (grid.size > 2 || !sizes.is_empty());
        let is_too_long = |row: &BodyRow| row.filled > grid.columns.len();
        // A label with no figures and no column is likelier the name of the index than a node.
        let starts_with_stray_label = body[0].filled == 1 && figures.rows[0].1.is_none();
        if !layout.is_by_label && starts_with_title(&layout, &body, &figures) {
            return None;
        }

        let is_rectangle =
            body.iter().all(|row| row.len >= grid.columns.len() && !is_too_long(row));
        let sides = Sides::of(table, &layout, &labels, is_rectangle);
        let support = diagonal.support(own_cells)
            + for_mirror
            + for_labels
            + points::SQUARE * i32::from(is_square)
            - points::ROW_TOO_LONG * i32::from(body.iter().any(is_too_long))
            - points::ODD_FIRST_NODE
                * i32::from(starts_with_stray_label || grid.rows[0] == Some(1))
            - layout.margins.doubt(table);

        let has_whole_header = labels.are_all_shared()
            && labels.columns.iter().all(|label| is_whole(label) && !has_mark(label));
        Some(MatrixFit {
            mirrored_pairs: for_mirror,
            has_unclear_header: layout.is_by_label && !is_clear,
            has_whole_header,
            sides,
            layout,
            grid,
            diagonal,
            support,
        })
    }
}

/// Whether the row that would be the first node of a triangle is a title above a smaller one. A
/// triangle's least figures may lie beside its diagonal by luck, so the row's looks count too.
fn starts_with_title(layout: &MatrixLayout, body: &[BodyRow], figures: &Entries) -> bool {
    // Spaces cut a title such as `Table 1` into a label and a figure.
    let has_number = match body {
        [BodyRow { filled: 1, .. }, _, ..] => false,
        [BodyRow { filled: 2, .. }, BodyRow { filled: 2, .. }, ..] if layout.labels.is_some() => {
            true
        }
        _ => return false,
    };
    let [first, next] = [0, 1].map(|row| layout.label_in(&body[row].cells));
    let is_capitalised = |label: &str| label.starts_with(char::is_uppercase) && label.len() > 1;
    let is_prose = has_number
        || (is_capitalised(first) && !is_capitalised(next))
        || (first.contains(' ') && !next.contains(' '))
        || Heading::parse(first).names_a_measurement();
    match figures.diagonal_one_row_down() {
        Diagonal::Gaps => true,
        Diagonal::Least => {
            is_prose || (first.len() > 1 && body.len() > 3 && figures.has_self_pings_one_row_down())
        }
        Diagonal::Other => false,
    }
}

/// Whether a corner is like `from/to`, `host` or nothing. `name` heads tables of anything.
fn is_corner_of_a_matrix(corner: &str) -> bool {
    corner.is_empty()
        || corner.contains(['/', '\\'])
        || (HOST.is_named_by(corner) && !NAME.is_named_by(corner))
}

/// The places where the row labels could be, each with the ways to match rows to columns.
fn layouts<'a>(table: &Table<'a>, margins: &Margins<'a>) -> Vec<MatrixLayout<'a>> {
    let body = margins.body(table);
    let width = body.iter().map(|row| filled(row).len()).max().unwrap_or(0);
    let layout = |labels, is_by_label, empty_width| MatrixLayout {
        margins: margins.clone(),
        labels,
        is_by_label,
        empty_width,
    };
    let has_index = counts_up(body.iter().take(2).map(|row| row[0].text()));
    let has_words = |column: usize| body.iter().take(2).any(|row| !is_entry(text_at(row, column)));
    let later = (1..width).filter(|&column| {
        has_words(column) || (column == 1 && has_index && !is_entry(text_at(&margins.header, 1)))
    });

    let mut found = Vec::new();
    for column in later.take(MOST_LABEL_COLUMNS).chain([0]) {
        if !margins.header.is_empty() {
            found.push(layout(Some(column), true, usize::MAX));
        }
        if column == 0 || (column == 1 && has_index) {
            found.push(layout(Some(column), false, usize::MAX));
        }
    }
    if !margins.lacks_corner {
        found
            .extend([usize::MAX, width.max(2)].map(|empty_width| layout(None, false, empty_width)));
    }

    // Only a matrix with labels may have many more rows than columns.
    found.retain(|layout| layout.is_by_label || body.len() <= 2 * width + MOST_JUDGED);
    found
}
