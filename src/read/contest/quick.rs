//! The contest reader for large files of plain numbers.
//!
//! Threads read and scan chunks side by side. Each then takes its turn to find where the records
//! in its chunk start, which depends on every chunk before it, and copies its numbers into place.
//! It makes every check that the careful reader makes, but only says no: that one then says why.

use std::ops::Range;

use crate::buffer::Buffer;
use crate::network::{MAX_LINKS, PackedTime, RECORD_HEADER, Records};
use crate::parallel::Turns;
use crate::read::Input;
use crate::vector::{room_for_numbers, scan_numbers};
use crate::watch::{Stage, Watch};

/// A chunk and its numbers fit in a core's own cache.
pub(super) const CHUNK_BYTES: usize = 256 << 10;
/// How far past its end a chunk may look to finish a number.
const OVERLAP: usize = 24;

pub(super) struct Job<'a> {
    pub input: &'a Input,
    /// The bytes after `n`.
    pub body: Range<usize>,
    pub node_count: usize,
    pub chunk_bytes: usize,
    pub threads: usize,
    pub watch: Watch<'a>,
}

impl Job<'_> {
    pub fn read(&self) -> Option<Records> {
        // A number and its space take two bytes. Room that is not written costs nothing.
        let most_words =
            self.body.len().div_ceil(2).min(MAX_LINKS + RECORD_HEADER * self.node_count);
        if RECORD_HEADER * self.node_count > most_words {
            return None;
        }
        let mut words = Buffer::try_zeroed(most_words)?;
        let mut starts = Buffer::try_zeroed(self.node_count)?;
        let walk = Walk { free_words: &mut words, starts: &mut starts, ..Walk::default() };

        let chunks = self.body.len().div_ceil(self.chunk_bytes);
        let window = self.chunk_bytes + OVERLAP + 1;
        let scratch = || (vec![0; window], vec![0; room_for_numbers(window)]);
        let (walk, finished) =
            Turns::run(walk, self.threads, chunks, scratch, |turns, index, (text, numbers)| {
                self.watch.report(Stage::Reading, index, chunks);
                let count = scan_numbers(self.chunk(index, text)?, numbers)?;
                let numbers = &numbers[..count];
                let greatest = numbers.iter().fold(0, |greatest, &number| number.max(greatest));
                turns.take(index, |walk| walk.advance(numbers, greatest))?.copy_from_slice(numbers);
                Some(())
            });

        let Walk { nodes, len, next_field, count_is_next, greatest_lag, .. } = walk;
        let complete = finished && nodes == self.node_count && next_field == len && !count_is_next;
        words.truncate(len);
        let greatest_lag = PackedTime(greatest_lag);
        (complete && greatest_lag.0 < PackedTime::WHOLE_LIMIT).then_some(Records {
            words,
            starts,
            greatest_lag,
        })
    }

    /// The text of the numbers that begin in chunk `index`.
    fn chunk<'t>(&self, index: usize, buffer: &'t mut [u8]) -> Option<&'t [u8]> {
        let start = self.body.start + index * self.chunk_bytes;
        let looks_back = usize::from(index > 0);
        let end = self.body.end.min(start + self.chunk_bytes + OVERLAP);
        let text = &mut buffer[..end - start + looks_back];
        self.input.read_at(start - looks_back, text).ok()?;

        // A cut moves on to the end of a number that it would split.
        let cut = |at: usize| match text.get(at - 1..) {
            Some(rest) => match rest.iter().position(|byte| !byte.is_ascii_digit()) {
                Some(digits) => Some(at + digits.saturating_sub(1)),
                None => (end == self.body.end).then_some(text.len()),
            },
            None => Some(text.len()),
        };
        let first = if index > 0 { cut(1)? } else { 0 };
        Some(&text[first..cut(looks_back + self.chunk_bytes)?])
    }
}

/// The walk from record to record.
#[derive(Default)]
struct Walk<'a> {
    free_words: &'a mut [u32],
    starts: &'a mut [u32],
    nodes: usize,
    /// How many words the chunks so far held.
    len: usize,
    /// The position of the next word that is not a contact.
    next_field: usize,
    /// Whether that word is a count, its lag having ended the last chunk.
    count_is_next: bool,
    greatest_lag: u32,
}

impl<'a> Walk<'a> {
    /// Notes the records that start in the next chunk, and hands out the chunk's place.
    fn advance(&mut self, numbers: &[u32], greatest: u32) -> Option<&'a mut [u32]> {
        let node_count = self.starts.len() as u32;
        // Mostly no number is too large for a contact. If some are, each must be a lag or a count.
        let too_large = |number: u32| usize::from(number >= node_count);
        let mut suspects = if greatest < node_count {
            0
        } else {
            numbers.iter().map(|&number| too_large(number)).sum()
        };

        let mut at = self.next_field - self.len;
        if self.count_is_next && at < numbers.len() {
            suspects -= too_large(numbers[at]);
            at = (at + 1).saturating_add(numbers[at] as usize);
            self.count_is_next = false;
        }
        let (mut nodes, mut greatest_lag) = (self.nodes, self.greatest_lag);
        while let Some(&lag) = numbers.get(at) {
            *self.starts.get_mut(nodes)? = (self.len + at) as u32;
            nodes += 1;
            greatest_lag = greatest_lag.max(lag);
            suspects -= too_large(lag);
            let Some(&count) = numbers.get(at + 1) else {
                (at, self.count_is_next) = (at + 1, true);
                break;
            };
            suspects -= too_large(count);
            at = (at + RECORD_HEADER).checked_add(count as usize)?;
        }
        (self.nodes, self.greatest_lag) = (nodes, greatest_lag);
        self.next_field = self.len.checked_add(at)?;
        self.len += numbers.len();
        self.free_words.split_off_mut(..numbers.len()).filter(|_| suspects == 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;
    use crate::read::contest::careful;

    /// Holds this reader to the careful one, with a chunk boundary at every byte.
    fn compare(last_node: usize, body: &str) -> bool {
        let text = format!("{last_node}{body}");
        let flat = |records: Records| {
            (records.words.to_vec(), records.starts.to_vec(), records.greatest_lag)
        };
        let expected = careful::read(&text, Watch::default(), |_| ())
            .ok()
            .map(|listing| flat(listing.records));
        let input = Input::from_bytes("test", text.clone());
        for (chunk_bytes, threads) in (1..=body.len() + 1).zip([1, 2, 3].into_iter().cycle()) {
            let body = text.len() - body.len()..text.len();
            let job = Job {
                input: &input,
                body,
                node_count: last_node + 1,
                chunk_bytes,
                threads,
                watch: Watch::default(),
            };
            assert_eq!(job.read().map(flat), expected, "chunks of {chunk_bytes}: {text:?}");
        }
        expected.is_some()
    }

    #[test]
    fn agrees_with_the_careful_reader_on_good_and_damaged_files() {
        let mut random = Random::new(7);
        let mut accepted = 0;
        for case in 0..120 {
            let node_count = 1 + random.below(12);
            let mut numbers = Vec::new();
            for _ in 0..node_count {
                let (count, longest_lag) = (random.below(6), 10u32.pow(random.below(9)));
                numbers.extend([random.below(longest_lag), count]);
                numbers.extend((0..count).map(|_| random.below(node_count)));
            }
            let at = random.below(numbers.len() as u32) as usize;
            match case % 6 {
                0 => numbers.truncate(at),
                1 => numbers[at] = node_count,
                2 => numbers.push(0),
                _ => {}
            }
            let spaced = numbers.iter().map(|number| {
                format!("{}{number}", random.pick(&[" ", "\n", "\r\n", " \t"]).unwrap())
            });
            let body = spaced.collect::<String>() + ["", "\n"][case / 6 % 2];
            accepted += usize::from(compare(node_count as usize - 1, &body));
        }
        assert!((60..90).contains(&accepted), "{accepted}");
    }
}
