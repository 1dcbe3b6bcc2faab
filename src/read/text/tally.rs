//! Counting what a warning will speak of.

use crate::support::{counted, line_of};

/// How often something was met, and where first.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub count: usize,
    /// The byte, and how many lines further down from it.
    pub first: (usize, usize),
}

impl Tally {
    pub fn note(&mut self, at: usize) {
        self.absorb(Tally { count: 1, first: (at, 0) });
    }

    /// Adds what was met in a later part of the file.
    pub fn absorb(&mut self, later: Tally) {
        if self.count == 0 {
            self.first = later.first;
        }
        self.count += later.count;
    }

    /// "2 rows" and the line of the first, if there were any.
    pub fn describe(self, noun: &str, text: &str) -> Option<(String, usize)> {
        let (at, lines_down) = self.first;
        (self.count > 0).then(|| (counted(self.count, noun), line_of(text, at) + lines_down))
    }
}
