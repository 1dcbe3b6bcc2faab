//! Links that have figures only from lines which lost half of their pings or more.

use std::collections::HashSet;

use foldhash::fast::RandomState;

use super::{FailingLink, FailureRecord, LinkList, Measurement, NodeId, ends_of, unordered};

/// The lossy lines of one input, of the links that have no clean line there. Such a link has failed,
/// and its figures count only if it is needed after all. The lines are sorted by [`ends_of`].
#[derive(Clone, Default)]
pub(crate) struct LossyLinks(Vec<Measurement>);

impl LossyLinks {
    /// Keeps those of the lossy `lines` whose link is not among the `clean` ones.
    pub(super) fn new(mut lines: Vec<Measurement>, clean: &LinkList) -> LossyLinks {
        if lines.is_empty() {
            return LossyLinks::default();
        }

        let mut only_lossy: HashSet<_, RandomState> = lines.iter().copied().map(ends_of).collect();
        for line in clean.iter() {
            only_lossy.remove(&ends_of(line));
        }
        lines.retain(|&line| only_lossy.contains(&ends_of(line)));
        lines.sort_by_key(|&line| ends_of(line));
        LossyLinks(lines)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each line, with the median of the replies that came.
    pub fn lines(&self) -> impl Iterator<Item = Measurement> {
        self.0.iter().copied()
    }

    pub fn contains(&self, ends: [NodeId; 2]) -> bool {
        self.0.binary_search_by_key(&unordered(ends), |&line| ends_of(line)).is_ok()
    }

    /// Each link once, with the record that it has if this is the only input.
    pub(super) fn as_failing(&self) -> Vec<FailingLink> {
        let mut failing = Vec::new();
        for lines in self.0.chunk_by(|&line, &next| ends_of(line) == ends_of(next)) {
            failing
                .push(FailingLink { ends: ends_of(lines[0]), record: FailureRecord::ONE_OF_ONE });
        }
        failing
    }
}
