//! The measurements of one input, kept so that a plan can be replayed on them.

use super::{Gaps, LinkRule, Network, NodeId, PackedTime, TimeStore};
use crate::model::time::Time;

/// In place of an input's own number for a node that has no figure there.
const SILENT: NodeId = NodeId::MAX;

pub(crate) struct Snapshot {
    /// What messages call the input.
    pub name: String,
    /// Node `n`'s measurements are `measurements[starts[n]..starts[n + 1]]`.
    starts: Vec<u32>,
    /// Each with its receiver, sorted by receiver and then by figure.
    measurements: Vec<(NodeId, PackedTime)>,
    times: TimeStore,
    /// The figures from a node to itself, sorted.
    pub own_figures: Vec<(NodeId, Time)>,
    /// The gaps number the nodes as the input does, and `own_ids` gives those numbers.
    gaps: Gaps,
    own_ids: Vec<NodeId>,
    pub rule: LinkRule,
    /// Whether the figures are ping times.
    pub round_trips: bool,
}

impl Snapshot {
    /// The measurements of `network`, whose node `n` is here called `ids[n]`.
    pub fn new(network: &Network, ids: &[NodeId]) -> Snapshot {
        let graph = network.graph();
        let origin = network.origin();

        let mut starts = vec![0; ids.iter().max().map_or(0, |&last| last as usize + 1) + 1];
        let mut measurements = Vec::with_capacity(graph.measurement_count());
        let mut times = TimeStore::default();
        let mut last_sender = 0;
        let mut is_in_order = true;
        graph.for_each_measurement(|(from, to, figure)| {
            let sender = ids[from as usize];
            is_in_order &= last_sender <= sender;
            last_sender = sender;
            starts[sender as usize + 1] += 1;
            measurements.push((ids[to as usize], times.pack(figure)));
        });
        measurements.shrink_to_fit();
        for node in 1..starts.len() {
            starts[node] += starts[node - 1];
        }

        // Most inputs list one sender after another, and need no second pass.
        if !is_in_order {
            let mut next_free = starts.clone();
            let mut listed = measurements.clone().into_iter();
            graph.for_each_measurement(|(from, ..)| {
                let slot = &mut next_free[ids[from as usize] as usize];
                measurements[*slot as usize] = listed.next().unwrap_or_default();
                *slot += 1;
            });
        }

        for bounds in starts.windows(2) {
            let row = &mut measurements[bounds[0] as usize..bounds[1] as usize];
            row.sort_unstable_by(|&(to, figure), &(other_to, other_figure)| {
                to.cmp(&other_to)
                    .then_with(|| times.unpack(figure).cmp(&times.unpack(other_figure)))
            });
        }

        let mut snapshot = Snapshot {
            name: origin.name.clone(),
            starts,
            measurements,
            times,
            own_figures: renumbered(network.own_figures(), ids),
            gaps: Gaps::default(),
            own_ids: Vec::new(),
            rule: graph.rule(),
            round_trips: graph.has_round_trips(),
        };
        if !origin.gaps.is_empty() {
            snapshot.keep_gaps(&origin.gaps, ids);
        }
        snapshot
    }

    fn keep_gaps(&mut self, gaps: &Gaps, ids: &[NodeId]) {
        let mut has_figure = self.figure_finder();
        let sorted = gaps.sorted(move |from, to| has_figure(ids[from as usize], ids[to as usize]));
        self.gaps = sorted;

        let mut has_answered = vec![false; self.starts.len()];
        for &(receiver, _) in &self.measurements {
            has_answered[receiver as usize] = true;
        }

        self.own_ids = vec![SILENT; self.starts.len()];
        for (own_id, &id) in (0..).zip(ids) {
            if has_answered[id as usize] || !self.row(id).is_empty() {
                self.own_ids[id as usize] = own_id;
            }
        }
    }

    /// Gives a function that tells whether a sender has a figure to a receiver. The function is
    /// quick if all the questions about one sender come together.
    pub fn figure_finder(&self) -> impl FnMut(NodeId, NodeId) -> bool {
        // The last sender so far that has a figure to each node.
        let mut last_senders = vec![SILENT; self.starts.len()];
        let mut current_sender = SILENT;
        move |from, to| {
            if from != current_sender {
                current_sender = from;
                for &(receiver, _) in self.row(from) {
                    last_senders[receiver as usize] = from;
                }
            }
            last_senders.get(to as usize) == Some(&from)
        }
    }

    /// Calls node `n` by `ids[n]` from now on. No two nodes of this input may get one id.
    pub fn renumber(&mut self, ids: &[NodeId]) {
        let mut all = Vec::with_capacity(self.len());
        for (from, &id) in (0..).zip(ids) {
            all.extend(self.row(from).iter().map(|&(to, figure)| (id, ids[to as usize], figure)));
        }
        all.sort_by_key(|&(from, to, _)| (from, to));

        let start_of = |node| all.partition_point(|link| link.0 < node) as u32;
        self.starts = (0..=ids.len() as NodeId).map(start_of).collect();
        self.measurements = all.into_iter().map(|(_, to, figure)| (to, figure)).collect();
        self.own_figures = renumbered(&self.own_figures, ids);

        let own_ids = std::mem::replace(&mut self.own_ids, vec![SILENT; ids.len()]);
        for (&id, own_id) in ids.iter().zip(own_ids).filter(|&(_, own_id)| own_id != SILENT) {
            self.own_ids[id as usize] = own_id;
        }
    }

    pub fn len(&self) -> usize {
        self.measurements.len()
    }

    fn row(&self, from: NodeId) -> &[(NodeId, PackedTime)] {
        match self.starts.get(from as usize..from as usize + 2) {
            Some(&[start, end]) => &self.measurements[start as usize..end as usize],
            _ => &[],
        }
    }

    /// Each measurement from a node, with its receiver.
    pub fn sent_by(&self, from: NodeId) -> impl Iterator<Item = (NodeId, Time)> {
        self.row(from).iter().map(|&(to, figure)| (to, self.times.unpack(figure)))
    }

    /// The figures of one direction, quickest first.
    pub fn figures(&self, from: NodeId, to: NodeId) -> impl ExactSizeIterator<Item = Time> {
        let row = self.row(from);
        let row = &row[row.partition_point(|&(other, _)| other < to)
            ..row.partition_point(|&(other, _)| other <= to)];
        row.iter().map(|&(_, figure)| self.times.unpack(figure))
    }

    /// Whether the link has a figure in either direction.
    pub fn has_figure(&self, [one, other]: [NodeId; 2]) -> bool {
        let has =
            |from, to| self.row(from).binary_search_by_key(&to, |&(receiver, _)| receiver).is_ok();
        has(one, other) || has(other, one)
    }

    /// Whether a link that has no figure is listed, and both its ends answered some other node.
    pub fn was_tried(&self, ends: [NodeId; 2]) -> bool {
        let [one, other] =
            ends.map(|end| self.own_ids.get(end as usize).copied().unwrap_or(SILENT));
        one != SILENT
            && other != SILENT
            && (self.gaps.covers(one, other) || self.gaps.covers(other, one))
    }
}

fn renumbered(own_figures: &[(NodeId, Time)], ids: &[NodeId]) -> Vec<(NodeId, Time)> {
    let mut figures: Vec<_> =
        own_figures.iter().map(|&(node, figure)| (ids[node as usize], figure)).collect();
    figures.sort_unstable();
    figures
}
