//! The test of a table as a list of links: its ends share their names, and its size line counts it.

use std::collections::HashSet;

use super::margins::Margins;
use super::{Table, points};
use crate::read::options::ReadOptions;
use crate::read::text::{Cell, filled, span_of, text_at};
use crate::read::values::{
    Fields, Heading, LATENCY, counts_up, is_entry, is_figure, is_fraction, is_missing, is_whole,
    is_zero, whole_number,
};
use crate::support::{Result, counted};

pub(crate) struct ListFit<'t, 'a> {
    table: &'t Table<'a>,
    pub margins: Margins<'a>,
    rows: &'t [Vec<Cell<'a>>],
}

impl<'t, 'a> ListFit<'t, 'a> {
    /// The margins that suit a list best. `None` if the table has no rows.
    pub(super) fn best(
        table: &'t Table<'a>,
        margins: &[Margins<'a>],
        options: &ReadOptions,
    ) -> Option<Self> {
        let fit = |margins: &Margins<'a>| {
            let fit = ListFit { table, margins: margins.clone(), rows: margins.body(table) };
            Some((fit.margin_support(options)?, fit))
        };
        margins.iter().filter_map(fit).min_by_key(|(support, _)| -support).map(|(_, fit)| fit)
    }

    pub fn fields(&self) -> Fields<'_> {
        self.table.fields(&self.margins.header, self.margins.first_row)
    }

    fn names_ends(&self) -> bool {
        let header = self.margins.written_header();
        // Hosts may be called `node1` and `node2`, and then each heading has a row of its own.
        let labels = self.rows.iter().map(|row| row[0].text());
        let are_labels = header.len() > 2 && header[1..].iter().map(Cell::text).eq(labels);
        !are_labels && self.table.names_ends(self.margins.first_row.saturating_sub(1), header)
    }

    /// The first two cells do not count: a title or a matrix's corner may have such a word.
    fn names_latency(&self) -> bool {
        let headings = || self.margins.header.iter().map(Cell::text);
        headings().skip(2).any(|text| LATENCY.is_named_by(text))
            && !headings().skip(1).any(|text| is_figure(text) && !["0", "1"].contains(&text))
    }

    /// Whether the header says what it is, so that it cannot be a link.
    pub fn has_known_header(&self) -> bool {
        self.table.has_marked_header || self.names_ends() || self.names_latency()
    }

    /// Whether only recurring figures suggest that the two columns after the first are ends. Short
    /// headings such as `u` and `v` suggest it too, and so do nodes that are numbered from 0 or 1.
    pub(super) fn has_guessed_ends(&self) -> bool {
        let could_name_host =
            |cell: &Cell| cell.text().len() > 2 && !Heading::parse(cell.text()).names_a_property();
        let ends = self.rows.iter().flat_map(|row| [text_at(row, 1), text_at(row, 2)]);
        let numbers: Option<HashSet<_>> = ends.map(whole_number).collect();
        let are_numbered = numbers
            .is_some_and(|numbers| numbers.iter().all(|&number| number <= numbers.len() as u64));
        let header = &self.margins.header;
        header.len() > 3
            && header[1..].iter().all(could_name_host)
            && !self.has_known_header()
            && !are_numbered
    }

    /// Whether the size line's second number counts the links.
    pub fn is_size_right(&self) -> bool {
        let rows = self.rows.len() as u64;
        matches!(self.margins.sizes[..], [_, links] if links == rows || (links > rows && !self.table.is_complete))
            && self.rows.first().is_some_and(|row| filled(row).len() > 2)
    }

    /// The points for what the header says. They are few, so that they only break ties.
    fn heading_support(&self, options: &ReadOptions) -> i32 {
        let header = self.margins.header.iter().map(Cell::text);
        // `source,target` is a header even where nodes have those names, but `node1,node2` is not.
        let is_exact = self.names_ends()
            && Fields::of_names("column", header.clone()).has_exact_ends()
            && !header.clone().any(|text| text.contains(|digit: char| digit.is_ascii_digit()));
        points::KNOWN_HEADING
            * (i32::from(self.names_ends()) + i32::from(is_exact) + i32::from(self.names_latency()))
            + points::HEADING_OF_AN_OPTION
                * i32::from(header.clone().any(|text| options.gives_field(text)))
    }

    /// How well the margins suit a list. `None` if they cannot be a list's.
    fn margin_support(&self, options: &ReadOptions) -> Option<i32> {
        let margins = &self.margins;
        let header = self.margins.written_header();
        let above = margins.title_rows.checked_sub(1).map(|row| filled(&self.table.sample[row]));
        let mut support = match above {
            _ if self.is_size_right() && options.latency.is_none() => points::RIGHT_SIZE_LINE,
            Some(row) if row.len() > 1 && header.is_empty() && self.recurs(row) => {
                -points::TITLE_NAMES_A_NODE
            }
            _ => 0,
        };
        support -= margins.doubt(self.table);
        support -= i32::from(self.starts_oddly())
            * if header.is_empty() { points::ODD_FIRST_ROW } else { points::ODD_ROW_BELOW_HEADER };

        if header.is_empty() || self.table.has_marked_header {
            return Some(support);
        }
        if margins.has_title_as_header(self.table) && !self.names_ends() {
            return None;
        }

        let for_headings = self.heading_support(options);
        support += match for_headings {
            0 if self.has_default_header() => points::PANDAS_HEADER,
            0 if header.iter().skip(2).any(|cell| starts_as_figure(cell.text()))
                || header.iter().any(|cell| is_figure(cell.text()))
                || self.rows.is_empty() =>
            {
                return None;
            }
            0 if self.table.is_split_by_spaces() => -points::UNKNOWN_HEADER_OF_SPACES,
            0 => -points::UNKNOWN_HEADER,
            // These words name the columns, so the points that `doubt` took for prose are given back.
            _ => {
                for_headings + points::HEADER_OF_PROSE * i32::from(self.table.is_split_by_spaces())
            }
        };

        support -= points::HEADER_NAMES_A_NODE * i32::from(self.recurs(header));
        let is_short =
            self.rows.first().is_some_and(|row| filled(row).len() > margins.header.len());
        support -= points::SHORT_HEADER * i32::from(is_short);
        match margins.lacks_corner {
            true => self.has_unnamed_index().then_some(support + points::UNNAMED_INDEX),
            false => Some(support),
        }
    }

    /// Whether one of the first two cells of `row` names a node. A header's and a title's do not.
    fn recurs(&self, row: &[Cell]) -> bool {
        let names: Vec<_> =
            row.iter().take(2).map(Cell::text).filter(|name| !name.is_empty()).collect();
        let links = self.rows.iter().filter(|link| !self.margins.is_repeated_by(link));
        !row[0].text().is_empty()
            && links.flat_map(|link| link.iter().take(2)).any(|cell| names.contains(&cell.text()))
    }

    /// Whether the first row is unlike the rest: it has a word where they have figures, or no
    /// figure and another width.
    fn starts_oddly(&self) -> bool {
        let Some((first, later @ [.., last])) = self.rows.split_first() else { return false };
        let is_word_above_figures = |column: usize| {
            !is_entry(text_at(first, column))
                && !starts_as_figure(text_at(first, column))
                && 2 * later.iter().filter(|row| is_figure(text_at(row, column))).count()
                    >= later.len()
        };
        let has_no_figure =
            !first.iter().skip(2).any(|cell| is_entry(cell.text()) && !cell.text().is_empty());
        let are_numbers =
            || later.iter().all(|row| filled(row).iter().all(|cell| is_whole(cell.text())));
        filled(first).len() < 2
            || (has_no_figure && (2..first.len().min(32)).any(is_word_above_figures))
            || (has_no_figure
                && filled(first).len() != filled(last).len()
                && first.len() != last.len())
            || (!first.iter().any(|cell| is_whole(cell.text())) && are_numbers())
    }

    /// What pandas writes above columns with no names: `0,1,2`, `,0,1,2`, `,,0` or `level_0,level_1,0`.
    fn has_default_header(&self) -> bool {
        let header = &self.margins.header;
        let numbers = header
            .iter()
            .map(Cell::text)
            .skip_while(|text| text.is_empty() || text.starts_with("level_"));
        let has_word_names = self.rows.iter().all(|link| !is_figure(text_at(link, 1)));
        header.len() > 2
            && !self.rows.is_empty()
            && counts_up(numbers)
            && (!is_figure(header[0].text()) || has_word_names)
    }

    /// Whether each row starts with a number of its own, and then has a cell for each heading.
    fn has_unnamed_index(&self) -> bool {
        let header = &self.margins.header;
        let numbers: Option<HashSet<_>> =
            self.rows.iter().map(|row| whole_number(row[0].text())).collect();
        let has_figures_if_latency = |(column, heading): (usize, &Cell)| {
            !LATENCY.is_named_by(heading.text())
                || self.rows.iter().all(|row| is_entry(text_at(row, column)))
        };

        // A header that names only one end has lost the other. If it names none, the index must count up.
        let ends = header.iter().filter(|heading| Heading::parse(heading.text()).names_an_end());
        let is_whole = match ends.count() {
            0 => header.len() > 3 && counts_up(self.rows.iter().map(|row| row[0].text())),
            count => count > 1,
        };

        is_whole
            && numbers.is_some_and(|numbers| numbers.len() == self.rows.len())
            && self
                .rows
                .iter()
                .all(|row| row.len() >= header.len() && filled(row).len() <= header.len())
            && self.rows.iter().any(|row| filled(row).len() == header.len())
            && header.iter().enumerate().all(has_figures_if_latency)
    }

    /// In the points of [`choice`](super::choice). Below 0, it is not a list.
    pub(super) fn support(&self, options: &ReadOptions) -> i32 {
        let fields = self.fields();
        let has_header = !self.margins.header.is_empty();
        // A comment may speak of ends and be no header.
        let most_for_headings =
            if self.margins.is_in_comment { points::KNOWN_HEADING } else { i32::MAX };
        let for_words = self.heading_support(options).min(most_for_headings)
            + points::SOURCE_OPTION * i32::from(options.source.is_some())
            + points::WEIGHT_OPTION * i32::from(options.weight.is_some());
        let Some(ends) = fields.likely_ends() else {
            return if has_header && for_words > 0 { for_words } else { -1 };
        };
        let width = self.rows.iter().map(|row| filled(row).len()).max().unwrap_or(0);
        if width == 2 && options.latency.is_none() {
            return 0;
        }
        let is_even = self.rows.iter().all(|row| filled(row).len() == width);
        let names = || self.rows.iter().flat_map(|row| ends.map(|end| text_at(row, end)));
        let [source, target] = ends.map(|end| &fields.fields[end]);

        let is_plain = is_even && (width == 3 || (width == 2 && options.latency.is_some()));
        let shares_names = fields.shared_names(ends) > 0;
        let is_joined = fields.are_connected(ends)
            || (shares_names && (self.rows.len() > width + 1 || is_plain && self.rows.len() == 2));
        let has_words = fields.fields.iter().skip(1).any(|field| field.holds_words());
        let later = fields.fields.iter().skip(ends[0].max(ends[1]) + 1);
        let extra_figures = later.filter(|field| field.holds_figures()).count().saturating_sub(1);
        let is_void = |row: &Vec<Cell>| {
            text_at(row, ends[0]) == text_at(row, ends[1]) || is_zero(text_at(row, ends[1] + 1))
        };
        // No network has both a node called `0.2` and one called `5`.
        let has_mixed_numbers =
            names().any(is_fraction) && names().any(is_whole) && names().all(is_figure);
        let are_not_names = has_mixed_numbers
            || source.holds_fractions()
            || target.holds_fractions()
            || names().any(is_missing)
            || (source.holds_words() != target.holds_words() && !shares_names);

        let support = points::PLAIN_COLUMNS * i32::from(is_plain || has_header)
            + points::JOINED_ENDS * i32::from(is_joined && (is_even || has_header))
            + points::LATER_WORDS * i32::from(has_words)
            + points::RIGHT_SIZE_LINE * i32::from(self.is_size_right())
            - if self.names_latency() {
                0
            } else {
                extra_figures.min(points::MOST_EXTRA_FIGURES) as i32
            }
            - points::VOID_LINK * i32::from(self.rows.iter().any(is_void))
            - points::ENDS_ARE_NO_NAMES * i32::from(are_not_names);

        // A narrow table, or one with a header, is at worst a list with a fault to report.
        let is_list_at_worst = width <= 3 || has_header;
        for_words
            + if is_list_at_worst { support.max(0) } else { support - i32::from(support == 0) }
    }

    /// Refuses a block of nodes above the links, which would pass for links.
    pub(super) fn refuse_node_block(&self) -> Result<()> {
        let ids = self.rows.iter().map(|row| whole_number(row[0].text()));
        let first = ids.clone().next().flatten().filter(|&first| first <= 1);
        let count = first
            .map_or(0, |first| ids.zip(first..).take_while(|&(id, next)| id == Some(next)).count());
        let block_ids = first.map_or(0..0, |first| first..first + count as u64);
        let is_id = |text: &str| whole_number(text).is_some_and(|id| block_ids.contains(&id));
        let (block, links) = self.rows.split_at(count);

        // Links that lead to one hub have its name again and again, where nodes have their own figures.
        let second_cells: HashSet<_> = block.iter().map(|row| text_at(row, 1)).collect();
        let is_set_apart = |&comment: &usize| {
            (self.table.start_of(self.margins.first_row + count)..span_of(&links[0]).start)
                .contains(&comment)
        };
        let is_shown_by_figures = count > 2
            && (2 * second_cells.len() > count
                || (!links.is_empty() && self.table.comments.iter().any(is_set_apart)))
            && links.len() + 1 >= count
            && !self.has_known_header()
            && 2 * block.iter().filter(|row| is_id(text_at(row, 1))).count() < count
            && links.iter().all(|row| is_id(row[0].text()) && is_id(text_at(row, 1)));

        // A size line that was taken for a link with no latency counts too.
        let (declared, below) = match self.rows.first().map(|row| filled(row)) {
            Some([nodes, links]) => (
                [nodes, links].iter().filter_map(|size| whole_number(size.text())).collect(),
                &self.rows[1..],
            ),
            _ => (self.margins.sizes.clone(), self.rows),
        };
        let nodes = match declared[..] {
            [nodes @ (1..), links @ (1..)]
                if nodes.saturating_add(links) == below.len() as u64
                    && below.last().is_some_and(|row| filled(row).len() > 2) =>
            {
                nodes as usize
            }
            _ if is_shown_by_figures => count,
            _ => return Ok(()),
        };

        let message =
            format!("expected links alone, found a block of {} above them", counted(nodes, "node"));
        let help = "take those rows out, and give any lags with `--nodes`; `--from links` reads every row as a link";
        Err(self.table.error_at(filled(&below[0]), message).with_help(help))
    }
}

/// Like `5O`: it starts as a figure does, and is not a date.
fn starts_as_figure(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit()) && !text.contains(['-', '/', ':'])
}
