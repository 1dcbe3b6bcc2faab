//! The contest reader that takes every legal spelling, and says what is wrong with the rest.

use super::Listing;
use super::words::{Word, Words};
use crate::model::{Adjacency, MAX_LINKS, MAX_NODES, PackedTime, Record, Time, TimeStore};
use crate::support::{Error, Result, Stage, Warning, WarningKind, Watch, counted, reserve};

pub(crate) fn read(text: &str, watch: Watch) -> Result<Listing> {
    let start = Words::below_title(text);
    let mut words = start.clone();
    let (last_node, header) = read_header(&mut words)?;

    let miscount = || Miscount::find(start.clone(), last_node);
    let mut reader = ContestReader { words, last_word: header, keeps_to_lines: true };
    match reader.read_nodes(last_node, watch) {
        Ok(mut listing) => {
            if !reader.keeps_to_lines
                && let Some(miscount) = miscount()
            {
                let line = miscount.count.line;
                let fault = miscount.message();
                let message = format!(
                    "line {line}: {fault}; the numbers were read as one run, whatever their lines"
                );
                listing.warnings.push(Warning::new(WarningKind::Miscount, message));
            }
            Ok(listing)
        }
        // A wrong count shifts every later number, so the reader trips far from the cause.
        Err(error) => match miscount() {
            Some(miscount) if reader.last_word.line >= miscount.count.line => {
                Err(Error::input(miscount.message()).at(text, miscount.count.span))
            }
            _ => Err(error),
        },
    }
}

/// Refuses a longer input whose `opening` is already wrong, so that the rest need not be read.
pub(super) fn check_opening(opening: &str) -> Result<()> {
    let mut words = Words::below_title(opening);
    let (last_node, last_word) = read_header(&mut words)?;
    let mut reader = ContestReader { words, last_word, keeps_to_lines: true };
    // A fault at the very end may be only where the opening was cut.
    let is_wrong =
        reader.read_nodes(last_node, Watch::default()).is_err() && reader.words.next().is_some();
    if is_wrong { read(opening, Watch::default()).map(drop) } else { Ok(()) }
}

/// Reads `n`, the number of the last node.
pub(super) fn read_header(words: &mut Words) -> Result<(u64, Word)> {
    let Some(word) = words.next() else {
        return Err(Error::input("expected a network, found no data"));
    };
    let expected =
        format!("n, the number of nodes besides the head (a whole number below {MAX_NODES})");
    match word.number {
        Some(last_node) if last_node < MAX_NODES as u64 => Ok((last_node, word)),
        _ => Err(unexpected(words.text, &expected, &word)),
    }
}

fn unexpected(text: &str, expected: &str, word: &Word) -> Error {
    Error::expected_in(text, expected, &text[word.span.clone()])
}

struct ContestReader<'a> {
    words: Words<'a>,
    last_word: Word,
    /// Whether each node so far began a line.
    keeps_to_lines: bool,
}

impl ContestReader<'_> {
    fn read_nodes(&mut self, last_node: u64, watch: Watch) -> Result<Listing> {
        // Grown as the data arrives: the header may claim anything.
        let mut contacts = Vec::with_capacity((self.words.text.len() / 2).min(1 << 14));
        let mut records = Vec::new();
        let mut times = TimeStore::default();
        let mut greatest_lag = PackedTime(0);

        for node in 0..=last_node {
            if node % 4096 == 4095 {
                watch.report(Stage::Reading, self.last_word.span.end, self.words.text.len());
            }
            let line_before = self.last_word.line;
            let lag = self.number(Time::MAX_WHOLE, || {
                format!("the lag of Z{node} (a whole number from 0 to 10^12)")
            })?;
            let lag = times.pack(Time::whole(lag));
            greatest_lag = greatest_lag.max(lag);
            self.keeps_to_lines &= self.last_word.line > line_before;

            let room = (MAX_LINKS - contacts.len()) as u64;
            let count = self.number(room, || {
                format!(
                    "the count of Z{node}'s contacts (a whole number; at most {MAX_LINKS} in all)"
                )
            })?;
            reserve(&mut records, 2)?;
            records.push(Record { first_link: contacts.len() as u32, lag });
            for _ in 0..count {
                let expected = || format!("a contact of Z{node} (a node from 0 to {last_node})");
                reserve(&mut contacts, 1)?;
                contacts.push(self.number(last_node, expected)? as u32);
            }
        }

        if let Some(extra) = self.words.next() {
            let expected = format!("the end of the file after Z{last_node}, the last node");
            self.last_word = extra;
            return Err(unexpected(self.words.text, &expected, &self.last_word));
        }

        records.push(Record { first_link: contacts.len() as u32, lag: PackedTime(0) });
        let adjacency = Adjacency::new(records.into(), contacts.into(), greatest_lag);
        Ok(Listing { adjacency, times, warnings: Vec::new() })
    }

    #[inline(always)]
    fn number(&mut self, greatest: u64, expected: impl Fn() -> String) -> Result<u64> {
        let Some(word) = self.words.next() else {
            let end = self.last_word.span.end;
            let error = Error::expected(expected(), "the end of the file");
            return Err(error.at(self.words.text, end..end));
        };
        self.last_word = word;
        let number = self.last_word.number.filter(|&number| number <= greatest);
        number.ok_or_else(|| unexpected(self.words.text, &expected(), &self.last_word))
    }
}

/// The first line whose count disagrees with its list, in a file that has one line a node.
struct Miscount {
    node: u64,
    count: Word,
    listed: usize,
}

impl Miscount {
    fn find(words: Words, last_node: u64) -> Option<Miscount> {
        if !words.clone().starts_with_lone_number() {
            return None;
        }

        let mut words = words.skip(1).peekable();
        let mut lines = 0;
        let mut agreeing = 0;
        let mut first = None;
        while let Some(lag) = words.next() {
            let mut rest = std::iter::from_fn(|| words.next_if(|word| word.line == lag.line));
            let count = rest.next()?;
            let (listed, all_numbers) = rest
                .fold((0, true), |(listed, all), word| (listed + 1, all && word.number.is_some()));
            if count.number == Some(listed as u64) {
                agreeing += 1;
            } else if first.is_none() {
                // Stray text is the better thing to blame, and so is a line past the last node.
                if !all_numbers || lag.number.and(count.number).is_none() || lines > last_node {
                    return None;
                }
                first = Some(Miscount { node: lines, count, listed });
            }
            lines += 1;
        }

        let has_line_for_each_node =
            lines == last_node + 1 || (lines <= last_node + 2 && 2 * agreeing > lines);
        if has_line_for_each_node { first } else { None }
    }

    fn message(&self) -> String {
        let expected = counted(self.count.number.unwrap_or(0) as usize, "contact");
        format!(
            "expected {expected} of Z{}, as its count says, found {} on its line",
            self.node, self.listed
        )
    }
}
