//! Where a list of links has its title, its header and its first link.

use crate::read::options::ReadOptions;
use crate::read::table::choice::Evidence;
use crate::read::table::{Rows, Table};
use crate::read::text::cell::{Cell, filled, span_of, text_at};
use crate::read::values::fields::{Fields, LATENCY};
use crate::read::values::figures::{
    counts_up, is_entry, is_figure, is_fraction, is_whole, whole_number,
};
use crate::read::values::heading::is_default_name;
use crate::support::warning::{Warning, WarningKind};

pub(in crate::read) struct LinkLayout<'a> {
    /// Empty if there is none.
    pub header: Vec<Cell<'a>>,
    /// 1 if the header has no cell above a first column that numbers the rows, and otherwise 0.
    pub first_named: usize,
    /// The sampled row of the first link.
    pub first_row: usize,
    title_rows: usize,
}

impl<'a> LinkLayout<'a> {
    /// The layout of a table that may be something else, if it could be a list of links.
    pub fn find(table: &Table<'a>, options: &ReadOptions) -> Option<(Evidence, LinkLayout<'a>)> {
        let layout = LinkLayout::assuming(table, options);
        Some((layout.evidence(table, options)?, layout))
    }

    /// The layout of a table that is known to be a list of links.
    pub fn assuming(table: &Table<'a>, options: &ReadOptions) -> LinkLayout<'a> {
        let marked = (table.has_marked_header && !table.sample.is_empty()).then_some(0);
        if let Some(index) = marked.or_else(|| named_header(table, options)) {
            return LinkLayout::under(table, index);
        }
        let first_row = first_link(table, options);
        let header = first_row.checked_sub(1).map(|above| LinkLayout::under(table, above));
        header.filter(|layout| layout.has_plausible_header(table)).unwrap_or_else(|| {
            let header = commented_header(table, first_row).unwrap_or_default();
            LinkLayout { header, first_named: 0, first_row, title_rows: first_row }
        })
    }

    fn under(table: &Table<'a>, index: usize) -> LinkLayout<'a> {
        let header = filled(&table.sample[index]).to_vec();
        let first_named = usize::from(is_one_short(&header, &table.sample[index + 1..]));
        LinkLayout { header, first_named, first_row: index + 1, title_rows: index }
    }

    /// The first two cells do not count: a title or a matrix's corner may have such a word.
    fn names_latency(&self) -> bool {
        self.header.iter().skip(2).any(|cell| LATENCY.is_named_by(cell.text()))
    }

    /// Split by spaces, a row of unknown words is likelier a title than a header.
    fn has_plausible_header(&self, table: &Table) -> bool {
        let first_link = table.sample.get(self.first_row).map_or(0, |row| filled(row).len());
        let has_default_names = self.header.iter().all(|cell| is_default_name(cell.text()));
        self.header.len() > 1
            && self.first_named + self.header.len() >= first_link
            && (self.names_latency()
                || has_default_names
                || !(table.is_split_by_spaces() || self.first_named > 0))
    }

    pub fn fields<'t>(&'t self, table: &'t Table) -> Fields<'t> {
        table.fields(&self.header, self.first_named, self.first_row)
    }

    fn evidence(&self, table: &Table, options: &ReadOptions) -> Option<Evidence> {
        let (fields, rows) = (self.fields(table), &table.sample[self.first_row..]);
        if fields.has_exact_ends() && !recurs(&self.header, rows) {
            return Some(Evidence::ExactHeadings);
        }
        let has_options = options.given_fields().next().is_some();
        if fields.has_named_ends()
            || self.names_latency()
            || options.source.is_some()
            || self.header.iter().any(|cell| options.gives_field(cell.text()))
        {
            return Some(Evidence::Headings);
        }
        let width = rows.iter().map(|row| filled(row).len()).max().filter(|&width| width > 1)?;
        let is_even = rows.iter().all(|row| filled(row).len() == width);
        if width <= 3 {
            let has_latencies = width == 3 || options.latency.is_some();
            let is_figures =
                |row: &Vec<Cell>| filled(row).iter().all(|cell| is_figure(cell.text()));
            let skips_figures = table.sample[..self.first_row].iter().any(is_figures);
            return Some(match is_even && has_latencies && !skips_figures {
                true if has_options => Evidence::Diagonal,
                true => Evidence::Shape,
                false => Evidence::Weak,
            });
        }
        if width == 4
            && is_even
            && counts_up(rows.iter().map(|row| row[0].text()))
            && fields.shared_names([1, 2]) > 0
        {
            return Some(Evidence::Shape);
        }
        // A wide table of numbers may be a damaged matrix, so its ends must look like ends.
        let ends = fields.likely_ends()?;
        let names = || rows.iter().flat_map(|row| ends.map(|end| text_at(row, end)));
        let is_long = is_even && rows.len() > width + 1;
        let has_notes =
            rows.iter().all(|row| row.iter().skip(3).any(|cell| !is_entry(cell.text())));
        let has_ends = match (names().all(is_entry), fields.shared_names(ends) > 0) {
            (true, share_names) => names().all(is_whole) && (has_notes || (is_long && share_names)),
            (false, _) if names().any(is_fraction) => false,
            (false, share_names) => {
                share_names || !rows.iter().all(|row| is_entry(text_at(row, ends[1])))
            }
        };
        (has_options || !self.header.is_empty() || has_ends).then_some(Evidence::Weak)
    }

    /// Names the rows and columns that were taken for something other than links, unless that is
    /// certain.
    pub fn warn(&self, table: &Table, warnings: &mut Vec<Warning>) {
        table.warn_of_title(self.title_rows, !self.header.is_empty(), warnings);
        let line = table.line_of(&self.header);
        let is_known = self.fields(table).has_named_ends() || self.names_latency();
        let message = if self.first_named > 0 {
            format!(
                "the header on line {line} is one cell short, so the first column was taken as an index"
            )
        } else if !is_known
            && !table.has_marked_header
            && self.header.iter().take(2).filter(|cell| !cell.text().is_empty()).count() == 2
        {
            format!("took line {line} as a header, and not as a link")
        } else {
            return;
        };
        warnings.push(Warning::new(WarningKind::Choice, message));
    }
}

/// Whether a cell of `row` names a node of the `later` rows. A header's cells do not.
fn recurs(row: &[Cell], later: &[Vec<Cell>]) -> bool {
    let names: Vec<_> =
        row.iter().take(2).map(Cell::text).filter(|name| !name.is_empty()).collect();
    let links = later.iter().filter(|other| !repeats(row, other));
    links.flat_map(|link| link.iter().take(2)).any(|cell| names.contains(&cell.text()))
}

/// Whether `row` is the `header` again, as in files that were joined end to end.
#[inline]
pub(super) fn repeats(header: &[Cell], row: &[Cell]) -> bool {
    header.len() > 2 && header.iter().map(Cell::text).eq(filled(row).iter().map(Cell::text))
}

fn has_exact_ends(row: &[Cell]) -> bool {
    Fields::of_names("column", row.iter().map(Cell::text)).has_exact_ends()
}

/// Whether the sampled row at `index` names both ends, and is not a link between such names.
fn is_header_of_ends(table: &Table, index: usize, row: &[Cell]) -> bool {
    // `source,target` is a header even where nodes have those names, but `node1,node2` is not.
    let has_digits =
        || row.iter().any(|cell| cell.text().contains(|digit: char| digit.is_ascii_digit()));
    table.names_ends(index, row)
        && (row.iter().any(|cell| LATENCY.is_named_by(cell.text()))
            || (has_exact_ends(row) && !has_digits())
            || !recurs(row, &table.sample[index + 1..]))
}

/// The row that names both ends, or a field that the user gave.
fn named_header(table: &Table, options: &ReadOptions) -> Option<usize> {
    let has_given_field = |index: usize, row: &[Cell]| {
        let fits_next_row =
            table.sample.get(index + 1).is_none_or(|next| next.len().abs_diff(row.len()) <= 1);
        row.len() > 1 && fits_next_row && row.iter().any(|cell| options.gives_field(cell.text()))
    };
    let has_no_figure = |row: &[Cell]| !row.iter().skip(2).any(|cell| is_figure(cell.text()));
    let above_data =
        table.header_candidates().take_while(|&(index, row)| index < 3 || has_no_figure(row));
    let mut headers: Vec<_> = above_data
        .filter(|&(index, row)| is_header_of_ends(table, index, row) || has_given_field(index, row))
        .collect();
    // A title may have the same words, so exact headings win, and then the row just below.
    if headers.iter().any(|(_, row)| has_exact_ends(row)) {
        headers.retain(|(_, row)| has_exact_ends(row));
    }
    match headers[..] {
        [(first, _), (second, row), ..] if second == first + 1 && row.len() > 2 => Some(second),
        _ => headers.first().map(|&(index, _)| index),
    }
}

/// Rows are a title or a header until one has a link's shape, or names a node that a later row has.
fn first_link(table: &Table, options: &ReadOptions) -> usize {
    let rows = &table.sample;
    let width = rows.last().map_or(0, |row| filled(row).len());
    let holds_figures = |&column: &usize| {
        2 * rows.iter().filter(|row| is_figure(text_at(row, column))).count() >= rows.len()
    };
    let figures = (2..width.max(3)).take(32).find(holds_figures);
    let has_shape = |index: usize, row: &[Cell]| match figures {
        Some(column) => rows[index]
            .get(column)
            .map(Cell::text)
            .is_some_and(|figure| is_entry(figure) || (row.len() == width && is_mistyped(figure))),
        None if width == 2 => row.len() == 2 && !is_words_above_numbers(row, &rows[index + 1..]),
        None => row.len() == width && row.iter().any(|cell| is_figure(cell.text())),
    };
    let is_link = |&(index, row): &(usize, &[Cell])| {
        let later = &rows[index + 1..];
        row.len() > 1
            && !is_size_line(table, index, width, options)
            && !is_default_header(row, later)
            && (has_shape(index, row) || recurs(row, later))
    };
    table.header_candidates().find(is_link).map_or(0, |(index, _)| index)
}

fn is_words_above_numbers(row: &[Cell], later: &[Vec<Cell>]) -> bool {
    let is_number = |cell: &Cell| is_whole(cell.text());
    !later.is_empty()
        && !row.iter().any(is_number)
        && later.iter().all(|link| filled(link).iter().all(is_number))
}

/// Like `5O`: it starts as a figure does, and is not a date.
fn is_mistyped(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit()) && !text.contains(['-', '/', ':'])
}

/// The count of nodes and the count of links, above links that have more cells.
fn is_size_line(table: &Table, index: usize, width: usize, options: &ReadOptions) -> bool {
    let [nodes, links] = filled(&table.sample[index]) else { return false };
    let links_below = (table.sample.len() - index - 1) as u64;
    let counts_links =
        |count| if table.is_complete { count == links_below } else { count >= links_below };
    width > 2
        && options.latency.is_none()
        && is_whole(nodes.text())
        && whole_number(links.text()).is_some_and(counts_links)
}

/// The header that pandas writes for columns with no names: `0,1,2`, `,0,1,2`, `,,0` or
/// `level_0,level_1,0`.
fn is_default_header(row: &[Cell], later: &[Vec<Cell>]) -> bool {
    let numbers = row.iter().map(Cell::text).skip_while(|text| text.is_empty());
    let has_word_names =
        || !later.is_empty() && later.iter().all(|link| !is_figure(text_at(link, 1)));
    let has_levels =
        row[0].text() == "level_0" && text_at(row, 1) == "level_1" && text_at(row, 2) == "0";
    has_levels
        || row.len() > 2
            && counts_up(numbers)
            && (row[0].text().is_empty() || (has_word_names() && !recurs(row, later)))
}

/// Whether the rows have one more cell than the header because they start with their numbers, as R
/// and pandas write them.
fn is_one_short(header: &[Cell], rows: &[Vec<Cell>]) -> bool {
    let numbers: Option<Vec<_>> = rows.iter().map(|row| whole_number(row[0].text())).collect();
    let Some(mut numbers) = numbers else { return false };
    numbers.sort_unstable();
    let has_figures_if_latency = |(column, heading): (usize, &Cell)| {
        !LATENCY.is_named_by(heading.text())
            || rows.iter().all(|row| is_entry(text_at(row, column + 1)))
    };
    rows.iter().all(|row| row.len() > header.len() && filled(row).len() <= header.len() + 1)
        && rows.iter().any(|row| filled(row).len() > header.len())
        && numbers.windows(2).all(|pair| pair[0] < pair[1])
        && header.iter().enumerate().all(has_figures_if_latency)
}

/// A header such as `# to,from,latency` in the last comment above the links, as NumPy writes it.
fn commented_header<'a>(table: &Table<'a>, first_row: usize) -> Option<Vec<Cell<'a>>> {
    let first_link = filled(table.sample.get(first_row)?);
    let comment = *table.comments.iter().rfind(|&&start| start < span_of(first_link).start)?;
    let mut header = Vec::new();
    Rows::of_text(table.text, comment + 1, table.separator()?).next_into(&mut header).ok()?;
    let header = filled(&header);
    let is_in_comment = span_of(header).end < span_of(first_link).start;
    (is_in_comment && header.len() == first_link.len() && table.names_ends(first_row, header))
        .then(|| header.to_vec())
}
