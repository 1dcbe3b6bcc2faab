//! Reading the rows of a list, in pieces.
//!
//! Threads parse pieces of the text side by side. Each then waits for the pieces before it, and
//! looks up its names, so that nodes are numbered in input order.

use std::borrow::Cow;
use std::ops::Range;

use super::numbered::{self, NodesByNumber, NumberedLink};
use crate::model::{NameKey, NodeId, Time};
use crate::read::table::{
    Margins, Rows, Separator, Shape, Table, is_word_for_total, label_of_total, sums_up,
};
use crate::read::text::{Cell, Chunks, Source, Tally, filled, find_line_end, span_of, text_at};
use crate::read::values::{
    Figures, LinkFields, NO_LATENCY_HELP, Reading, check_name, kind_of_non_name, latency_between,
    not_a_name,
};
use crate::support::parallel::{self, Sequencer};
use crate::support::{Error, Result, Stage, WarningKind};

const PIECE_BYTES: usize = 64 << 10;

pub(crate) struct RowParser<'t, 'a> {
    pub table: &'t Table<'a>,
    pub margins: &'t Margins<'a>,
    pub fields: LinkFields,
    pub shape: Shape,
    /// The cells up to the last that is used or holds figures.
    pub needed: usize,
    pub default_latency: Option<Time>,
}

impl<'a> RowParser<'_, 'a> {
    /// Adds the links of the whole table, and counts its rows.
    pub fn read(&self, reading: &mut Reading) -> Result<usize> {
        let first_row = self.margins.first_row;
        let table = self.table;
        let start = table.start_of(first_row);
        let comments = table.comments.iter().copied().filter(|&comment| comment < start).collect();
        let mut list = List {
            reading,
            count: 0,
            has_names: false,
            skipped: Skipped { comments, ..Skipped::default() },
        };
        match table.separator() {
            Some(separator) => self.read_in_pieces(start, separator, &mut list)?,
            None => {
                let mut links = Vec::new();
                let piece = self.parse(table.rows_from(first_row), &mut links)?;
                list.add_named(&links);
                list.absorb(piece)?;
            }
        }

        let List { reading, count, has_names, skipped: Skipped { comments, rows, totals, .. } } =
            list;
        if let Some(total) = totals.into_iter().find(|total| !total.is_shown(reading)) {
            return Err(total.fault);
        }
        if has_names && !reading.options.gives_ends() {
            self.check_names(reading)?;
        }

        table.warn_of_comments(&comments, &mut reading.warnings);
        if let Some((rows, line)) = rows.describe("row", table.text) {
            let message =
                format!("skipped {rows} with a total or the header again, first on line {line}");
            reading.warn(WarningKind::Skipped, message);
        }
        Ok(count)
    }

    /// Each name is tested once, and the rows are read again only to point at one that fails.
    fn check_names(&self, reading: &Reading) -> Result<()> {
        let builder = &reading.builder;
        let mut names = (0..builder.node_count() as NodeId).map(|node| builder.name(node));
        // In `a: b 5` and `b: c 7`, the colon would make two nodes of one.
        let has_twin = |name: &str| {
            name.strip_suffix([':', ';', ',']).is_some_and(|bare| builder.find(bare).is_some())
        };
        if !names.any(|name| kind_of_non_name(name).is_some() || has_twin(name)) {
            return Ok(());
        }

        let text = self.table.text;
        let check = |cell: &Cell| match has_twin(cell.text()) {
            true => Err(not_a_name(text, cell, "another node's name with punctuation")),
            false => check_name(text, cell),
        };
        let help = "if these are the names of nodes, say so with `--source` and `--target`";
        let mut rows = self.table.rows_from(self.margins.first_row);
        let mut row = Vec::new();
        while rows.next_into(&mut row)? {
            for cell in self.fields.ends.iter().filter_map(|&end| row.get(end)) {
                check(cell).map_err(|error| error.with_help(help))?;
            }
        }
        Ok(())
    }

    fn read_in_pieces(&self, start: usize, separator: Separator, list: &mut List) -> Result<()> {
        let text = self.table.text;
        let watch = list.reading.watch();
        let chunks = Chunks {
            source: Source::Memory(text.as_bytes()),
            bytes: start.min(text.len())..text.len(),
            share: if has_open_quote(text.as_bytes()) { text.len() } else { PIECE_BYTES },
            find_end: find_line_end,
            longest_item: usize::MAX,
        };
        // The shortest link is `a b` and a line end.
        list.reading.builder.reserve_links(text.len() / 4 + 1);
        let may_be_numbered =
            self.fields == LinkFields { ends: [0, 1], latency: Some(2) } && self.needed == 3;

        let progress =
            Progress { list, by_number: NodesByNumber::for_list_of(text.len()), outcome: Ok(()) };
        let job = |sequencer: &Sequencer<Progress>, index, scratch: &mut Scratch<'a>| {
            let Scratch { numbered, named } = scratch;
            watch.report(Stage::Reading, index, chunks.count());
            let bytes = chunks
                .get(index, &mut Vec::new())
                .map(|(start, chunk)| start..start + chunk.len())?;

            let is_numbered = may_be_numbered
                && numbered::parse(&text.as_bytes()[bytes.clone()], separator.0, numbered)
                    .is_some();
            let piece = if is_numbered {
                Ok(piece_of_numbers(text, bytes))
            } else {
                self.parse(Rows::of_text(&text[..bytes.end], bytes.start, separator), named)
            };

            sequencer.in_order(index, |Progress { list, by_number, outcome }| {
                *outcome = piece.and_then(|piece| {
                    if is_numbered {
                        by_number.add(numbered, &mut list.reading.builder);
                        list.count += numbered.len();
                    } else {
                        list.add_named(named);
                    }
                    list.absorb(piece)
                });
                outcome.is_ok().then_some(())
            })
        };

        let threads = parallel::threads_for(text.len());
        let (progress, _) = Sequencer::run(progress, threads, chunks.count(), job);
        progress.outcome
    }

    fn parse(&self, mut rows: Rows<'_, 'a>, links: &mut Vec<ParsedLink<'a>>) -> Result<Piece<'a>> {
        let mut row = Vec::new();
        let mut figures = Figures::new(self.table.text);
        let mut skipped = Skipped::default();
        links.clear();
        while rows.next_into(&mut row)? {
            match self.link_in(&row, &mut figures) {
                Ok(link) if link.ends[0].0 == link.ends[1].0 => {
                    let figure = self.fields.latency.map_or("", |column| text_at(&row, column));
                    skipped.own_figures.push([&link.ends[0].1, figure].map(str::to_owned));
                    links.push(link);
                }
                Ok(link) => links.push(link),
                Err(fault) => self.skip(&row, fault, &mut skipped)?,
            }
        }
        Ok((figures, Skipped { comments: rows.into_comments(), ..skipped }))
    }

    #[inline]
    fn link_in(&self, row: &[Cell<'a>], figures: &mut Figures) -> Result<ParsedLink<'a>> {
        // A link may end before its latency if the options give one.
        let takes_default = self.default_latency.is_some()
            && self.fields.latency == Some(filled(row).len())
            && row.len() < self.shape.length(0);
        if !self.shape.fits(0, row, self.needed) && !takes_default {
            return Err(self.shape.misfit(self.table.text, 0, row));
        }

        let ends = [self.name(row, self.fields.ends[0])?, self.name(row, self.fields.ends[1])?];
        let what = || latency_between(&ends[0].1, &ends[1].1);
        let latency = match self.fields.latency.and_then(|column| row.get(column)) {
            _ if ends[0].0 == ends[1].0 => None,
            Some(cell) => figures.read_listed(cell, self.default_latency, what)?,
            None if self.default_latency.is_some() => {
                figures.read_listed(&Cell::empty_at(0), self.default_latency, what)?
            }
            None => {
                let error = self.table.error_at(row, format!("expected {}, found nothing", what()));
                return Err(error.with_help(NO_LATENCY_HELP));
            }
        };
        Ok(ParsedLink { ends, latency })
    }

    #[inline]
    fn name(&self, row: &[Cell<'a>], column: usize) -> Result<(NameKey, Cow<'a, str>)> {
        let Some(name) = row.get(column).map(Cell::to_text).filter(|name| !name.is_empty()) else {
            let message = format!("expected a node's name in column {}, found nothing", column + 1);
            return Err(self.table.error_at(row, message));
        };
        Ok((NameKey::new(&name), name))
    }

    /// Skips a row that is no link if it is the header again, or a total such as `Total,,120`.
    fn skip(&self, row: &[Cell], fault: Error, skipped: &mut Skipped) -> Result<()> {
        if !self.margins.is_repeated_by(row) {
            let lacks_end = self.fields.ends.iter().any(|&end| text_at(row, end).is_empty());
            let Some(label) = label_of_total(row).filter(|_| lacks_end) else { return Err(fault) };
            let figure = self.fields.latency.map_or("", |column| text_at(row, column));
            skipped.totals.push(Total {
                label: label.to_owned(),
                figure: figure.to_owned(),
                fault,
            });
        }
        skipped.rows.note(span_of(row).start);
        Ok(())
    }
}

/// Whether some line has an odd count of quotes. Only reading from the start then tells where rows end.
fn has_open_quote(text: &[u8]) -> bool {
    let mut in_quotes = false;
    memchr::memchr(b'"', text).is_some()
        && memchr::memchr3_iter(b'"', b'\n', b'\r', text).any(|at| {
            in_quotes ^= text[at] == b'"';
            in_quotes && text[at] != b'"'
        })
}

struct ParsedLink<'a> {
    ends: [(NameKey, Cow<'a, str>); 2],
    /// `None` for no measurement, which still names its nodes.
    latency: Option<Time>,
}

/// What a piece holds besides its links.
type Piece<'a> = (Figures<'a>, Skipped);

#[derive(Default)]
struct Skipped {
    comments: Vec<usize>,
    rows: Tally,
    totals: Vec<Total>,
    /// The name and the figure of each link from a node to itself.
    own_figures: Vec<[String; 2]>,
}

/// A row that has a word for a total, and lacks an end.
struct Total {
    label: String,
    figure: String,
    /// The row's error, if it turns out to be a link.
    fault: Error,
}

impl Total {
    fn is_shown(&self, reading: &Reading) -> bool {
        let latencies = reading.builder.latencies().map(Time::to_f64);
        reading.builder.find(&self.label).is_none()
            && (is_word_for_total(&self.label) || sums_up(&self.figure, latencies, true))
    }
}

/// Plain numbers can conflict with other figures only by having a decimal point.
fn piece_of_numbers(text: &str, bytes: Range<usize>) -> Piece<'_> {
    let mut figures = Figures::new(text);
    if let Some(point) = text[bytes.clone()].find('.').map(|at| bytes.start + at) {
        let is_outside = |character: char| !character.is_ascii_digit() && character != '.';
        let start = text[..point].rfind(is_outside).map_or(0, |before| before + 1);
        let end = text[point..].find(is_outside).map_or(text.len(), |len| point + len);
        figures.note_point(start..end);
    }
    (figures, Skipped::default())
}

/// What the threads take turns to change.
struct Progress<'l, 'r, 'a> {
    list: &'l mut List<'r, 'a>,
    by_number: NodesByNumber,
    /// The first error, which ends the reading.
    outcome: Result<()>,
}

/// A thread's room for the links of one piece, in whichever form that piece has.
#[derive(Default)]
struct Scratch<'a> {
    numbered: Vec<NumberedLink>,
    named: Vec<ParsedLink<'a>>,
}

/// The pieces so far.
struct List<'r, 'a> {
    reading: &'r mut Reading<'a>,
    /// The rows that were links.
    count: usize,
    /// False while every node has been a plain number, which needs no check.
    has_names: bool,
    skipped: Skipped,
}

impl List<'_, '_> {
    fn add_named(&mut self, links: &[ParsedLink]) {
        const LOOKAHEAD: usize = 16;
        self.count += links.len();
        self.has_names = true;
        for (index, link) in links.iter().enumerate() {
            let builder = &mut self.reading.builder;
            if let Some(ahead) = links.get(index + LOOKAHEAD) {
                for &(key, _) in &ahead.ends {
                    builder.prefetch_node(key);
                }
            }
            let ends = link.ends.each_ref().map(|(key, name)| builder.add_keyed_node(*key, name));
            self.reading.add_tried(ends, link.latency);
        }
    }

    fn absorb(&mut self, (figures, skipped): Piece) -> Result<()> {
        self.reading.figures.absorb(figures);
        self.skipped.comments.extend(skipped.comments);
        self.skipped.rows.absorb(skipped.rows);
        self.skipped.totals.extend(skipped.totals);
        for [name, figure] in skipped.own_figures {
            let node = self.reading.builder.add_node(&name);
            self.reading.add_own_figure(node, &figure);
        }
        self.reading.builder.check_size()
    }
}
