//! Cutting an input into chunks that threads read side by side.
//!
//! A chunk has the items, such as lines or numbers, that begin within its share of the bytes. So
//! each thread finds its own chunk's ends, and no item is split.

use std::ops::Range;

use super::input::Input;

const CACHE_LINE: usize = 64;

pub(crate) enum Source<'a> {
    /// It must have been received whole.
    Input(&'a Input),
    Memory(&'a [u8]),
}

pub(crate) struct Chunks<'a> {
    pub source: Source<'a>,
    pub bytes: Range<usize>,
    pub share: usize,
    /// The position of the first byte that ends an item.
    pub find_end: fn(&[u8]) -> Option<usize>,
    /// No item is longer.
    pub longest_item: usize,
}

pub(crate) fn find_line_end(text: &[u8]) -> Option<usize> {
    memchr::memchr2(b'\n', b'\r', text)
}

impl<'a> Chunks<'a> {
    pub fn count(&self) -> usize {
        self.bytes.len().div_ceil(self.share)
    }

    /// Where chunk `index` starts, and its text. `None` if reading fails or an item is too long.
    pub fn get<'b>(&self, index: usize, buffer: &'b mut Vec<u8>) -> Option<(usize, &'b [u8])>
    where
        'a: 'b,
    {
        // It looks one byte back, to see whether an item begins with the share.
        let start = self.bytes.start + index * self.share - usize::from(index > 0);
        let left = self.bytes.end - start;
        let own = self.share + usize::from(index > 0);
        let mut loaded = 0;
        let mut beyond = (self.longest_item / 64).clamp(32, 32 << 10);
        let range = loop {
            let wanted = left.min(own.saturating_add(beyond));
            let text = self.load(start, loaded..wanted, buffer)?;
            let after_end = |from: usize| Some(from + (self.find_end)(text.get(from..)?)? + 1);
            let first = if index == 0 { Some(0) } else { after_end(0) };
            match (first.filter(|&first| first < own), after_end(own - 1)) {
                (None, _) => return Some((self.bytes.end, &[])),
                (Some(first), Some(end)) => break first..end,
                (Some(first), None) if wanted == left => break first..left,
                _ if beyond >= self.longest_item => return None,
                _ => (loaded, beyond) = (wanted, 2 * beyond),
            }
        };
        Some((start + range.start, &self.load(start, range.end..range.end, buffer)?[range]))
    }

    /// The text from `start` on, of which the `new` bytes are not yet in the `buffer`.
    fn load<'b>(&self, start: usize, new: Range<usize>, buffer: &'b mut Vec<u8>) -> Option<&'b [u8]>
    where
        'a: 'b,
    {
        match self.source {
            Source::Memory(text) => Some(&text[start..start + new.end]),
            Source::Input(input) => {
                // Some processors copy slowly unless source and destination are aligned alike.
                let skew =
                    |buffer: &Vec<u8>| start.wrapping_sub(buffer.as_ptr().addr()) % CACHE_LINE;
                let is_moved = buffer.len() < new.end + CACHE_LINE;
                buffer.resize(buffer.len().max(new.end + CACHE_LINE), 0);
                let skew = skew(buffer);
                let first = if is_moved { 0 } else { new.start };
                let text = &mut buffer[skew..skew + new.end];
                input.read_at(start + first, &mut text[first..]).ok()?;
                Some(text)
            }
        }
    }
}
