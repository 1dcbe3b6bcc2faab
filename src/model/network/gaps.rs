//! The links that an input lists with no figure. Over several inputs they tell how often a link fails.

use std::ops::Range;

use super::NodeId;

/// Runs of receivers, each with its sender. A run may also cover links that have a figure, which lets
/// a whole row of a matrix be one run.
#[derive(Clone, Default)]
pub(crate) struct Gaps(Vec<(NodeId, Range<NodeId>)>);

impl Gaps {
    /// A square matrix lists every link.
    pub fn of_square(size: usize) -> Gaps {
        Gaps((0..size as NodeId).map(|from| (from, 0..size as NodeId)).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&mut self, [from, to]: [NodeId; 2]) {
        match self.0.last_mut() {
            Some((sender, run)) if *sender == from && run.end == to => run.end += 1,
            _ => self.0.push((from, to..to + 1)),
        }
    }

    /// Whether each of that many nodes is an end of some link between two nodes.
    pub(super) fn ends(&self, node_count: usize) -> Vec<bool> {
        let mut is_end = vec![false; node_count];
        for (from, run) in &self.0 {
            if run.len() == node_count && node_count > 1 {
                return vec![true; node_count];
            }
            if *run != (*from..from + 1) {
                is_end[*from as usize] = true;
                is_end[run.start as usize..run.end as usize].fill(true);
            }
        }
        is_end
    }

    /// The runs in order, joined wherever only links that `have_figure` lie between them.
    pub(super) fn sorted(&self, mut have_figure: impl FnMut(NodeId, NodeId) -> bool) -> Gaps {
        let mut runs = self.0.clone();
        runs.sort_unstable_by_key(|(from, run)| (*from, run.start));
        runs.dedup_by(|(from, next), (sender, run)| {
            let joins = from == sender
                && (run.end..next.start).all(|to| to == *from || have_figure(*from, to));
            if joins {
                run.end = run.end.max(next.end);
            }
            joins
        });
        runs.shrink_to_fit();
        Gaps(runs)
    }

    /// The runs must be sorted.
    pub(super) fn covers(&self, from: NodeId, to: NodeId) -> bool {
        let index = self.0.partition_point(|(sender, run)| (*sender, run.end) <= (from, to));
        self.0.get(index).is_some_and(|(sender, run)| *sender == from && run.contains(&to))
    }
}
