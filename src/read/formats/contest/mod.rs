//! The contest format: `n`, then `lag count contact...` for each of Z0 to Zn.

pub(crate) mod careful;
mod quick;
mod words;

use std::ops::RangeInclusive;

use encoding_rs::UTF_8;

use crate::model::{Adjacency, Graph, LinkRule, Network, Time, TimeStore};
use crate::read::options::{Format, ReadOptions};
use crate::read::text::{Input, encoding_of};
use crate::support::{Decimal, Result, Warning, Watch, is_blank, line_of, parallel};
use quick::{CHUNK_BYTES, QuickReader};
use words::{Word, Words};

const LATENCY: Time = Time::whole(10);

/// The nodes just as the file lists them.
pub(crate) struct Listing {
    pub adjacency: Adjacency,
    pub times: TimeStore,
    pub warnings: Vec<Warning>,
}

/// Whether the text starts as only a contest file does, well formed or not: with one number alone
/// on a line, or with more whole numbers on its only line than a link has. No data counts too.
pub(crate) fn has_contest_opening(text: &str) -> bool {
    let words: Vec<_> = Words::below_title(text).take(5).collect();
    let Some(first) = words.first() else { return true };
    let spelling = |word: &Word| &text[word.span.clone()];
    let like_cells = words.iter().filter(|word| spelling(word).contains([',', ';', '|'])).count();
    if like_cells >= words[1..].iter().filter(|word| word.number.is_some()).count().max(1) {
        return false;
    }

    let is_alone = words.get(1).is_none_or(|second| second.line > first.line);
    // A word such as `3x` may be a damaged count or a name. A date, a time or an address is no count.
    let may_be_count = Decimal::parse(spelling(first)).is_some_and(|(_, rest)| {
        rest.is_empty() || (!rest.contains(['-', '/', ':', '.']) && starts_with_numbers(text))
    });
    let is_one_line = || !text[first.span.end..].trim_end().contains(['\n', '\r']);
    (is_alone && may_be_count)
        || (words.len() == 5 && words.iter().all(|word| word.number.is_some()) && is_one_line())
}

pub(crate) fn has_words_before_count(text: &str) -> bool {
    Words::of_data(text).with_count_above().is_some()
}

/// Whether several of the first words below `n` are fractions, which no contest file has.
pub(crate) fn has_fraction(text: &str) -> bool {
    let first_words = Words::below_title(text).skip(1).take(4);
    let fractions = first_words.filter(|word| text[word.span.clone()].contains('.'));
    fractions.count() > 1
}

pub(crate) fn is_valid(text: &str) -> bool {
    careful::read(text, Watch::default()).is_ok_and(|listing| listing.adjacency.node_count() > 1)
}

pub(crate) fn starts_with_numbers(text: &str) -> bool {
    Words::below_title(text).skip(1).take(3).all(|word| word.number.is_some())
}

/// Whether the line below `n` has `n` words that are not one node's, as a matrix's first row has.
pub(crate) fn may_have_size_line(text: &str) -> bool {
    let mut words = Words::below_title(text);
    let (Some(size), Some(first)) = (words.next().and_then(|word| word.number), words.next())
    else {
        return false;
    };
    let mut rest = words.take_while(|word| word.line == first.line);
    let count = rest.next().and_then(|word| word.number);
    size > 3 && 2 + rest.count() as u64 == size && count != Some(size - 2)
}

/// Reads a large contest file by the quick reader, if it has only plain numbers.
pub(crate) fn read_quickly(
    input: &mut Input,
    opening: &[u8],
    options: &ReadOptions,
) -> Result<Option<Listing>> {
    let (encoding, mark) = encoding_of(opening)?;
    let text = opening[mark..].utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let mut words = Words::below_title(text);
    // With no second word in sight, the first may be cut short.
    if encoding != UTF_8
        || words.clone().nth(1).is_none()
        || (options.format.is_none() && may_have_size_line(text))
    {
        return Ok(None);
    }

    let watch = options.watch();
    let (last_node, header) = careful::read_header(&mut words)?;
    careful::check_opening(text)?;

    input.receive_all(watch)?;
    let mut last_byte = [0];
    input.read_at(input.len() - 1, &mut last_byte)?;
    let body = mark + header.span.end..input.len() - usize::from(last_byte == *b"\x1a");
    let threads = parallel::threads_for(body.len());
    let node_count = last_node as usize + 1;
    let reader = QuickReader { input, body, node_count, chunk_bytes: CHUNK_BYTES, threads, watch };
    Ok(reader.read().map(|adjacency| Listing {
        adjacency,
        times: TimeStore::default(),
        warnings: Vec::new(),
    }))
}

impl Listing {
    pub fn into_network(self, options: &ReadOptions) -> Network {
        let rule = options.links.unwrap_or(LinkRule::Listed);
        let latency = options.latency.unwrap_or(LATENCY);
        let mut network =
            Network::of_contest(Graph::of_contacts(self.adjacency, self.times, latency, rule));
        network.set_round_trips(options.round_trips);

        let origin = network.origin_mut();
        origin.format = Format::Contest.description();
        origin.warnings = self.warnings;
        origin.has_fixed_layout = true;
        origin.openings.latency = true;
        network
    }
}

/// A contest file as it is written, for `validate`.
pub(crate) struct ContestFile {
    pub network: Network,
    pub header_line: usize,
    /// For each node, the lines of its first and last number.
    pub node_lines: Vec<RangeInclusive<usize>>,
    /// The empty lines above the last node, but for those within a title.
    pub empty_lines: Vec<usize>,
    /// What the file has besides its numbers, each with its first line.
    pub extras: Vec<(usize, &'static str)>,
}

impl ContestFile {
    pub fn read(input: Input) -> Result<ContestFile> {
        input.read_decoded(&mut Vec::new(), |text, is_plain| {
            let listing = careful::read(text, Watch::default())?;
            let network = listing.into_network(&ReadOptions::default());

            let [top, count] = [Words::from_top(text), Words::below_title(text)]
                .map(|mut words| words.next().map(|word| (word.span.start, word.line)));
            let extras = [
                (!is_plain)
                    .then_some((1, "a byte-order mark, or other bytes that are not plain text")),
                top.filter(|&first| Some(first) != count)
                    .map(|(_, line)| (line, "a title or other words before n")),
                text.find('#').map(|at| (line_of(text, at), "a comment")),
                text.find(|blank: char| is_blank(blank) && !blank.is_ascii()).map(|at| {
                    (line_of(text, at), "a no-break space, or another that is not plain")
                }),
                text.lines()
                    .position(|line| line.contains('\r'))
                    .map(|index| (index + 1, "a line that ends in CR alone")),
            ];
            let extras = extras.into_iter().flatten().collect();

            let header_line = count.map_or(1, |(_, line)| line);
            let node_lines = node_lines(text);
            let first_line = if top == count { 1 } else { header_line };
            let last_line = node_lines.last().map_or(header_line, |lines| *lines.end());
            let is_empty =
                |&(line, words): &(usize, &str)| line >= first_line && words.chars().all(is_blank);
            let empty_lines =
                (1..last_line).zip(text.lines()).filter(is_empty).map(|(line, _)| line).collect();
            Ok(ContestFile { network, header_line, node_lines, empty_lines, extras })
        })
    }
}

/// The `text` must be a valid contest file.
fn node_lines(text: &str) -> Vec<RangeInclusive<usize>> {
    let mut words = Words::below_title(text).skip(1);
    let next_node = || {
        let (lag, count) = (words.next()?, words.next()?);
        let last_contact = words.by_ref().take(count.number? as usize).last();
        Some(lag.line..=last_contact.unwrap_or(count).line)
    };
    std::iter::from_fn(next_node).collect()
}
