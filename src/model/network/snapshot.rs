//! The measurements of one input, kept to count its failures and to replay a plan on them.

use super::{Gaps, LinkRule, Measurement, Network, NodeId, PackedTime, TimeStore};
use crate::model::time::Time;

/// In place of an input's own number for a node that has no figure there, not even a lossy one.
const SILENT: NodeId = NodeId::MAX;

/// How a host fared in one input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    /// The input does not list the host, or gives only its figure to itself.
    Untried,
    Answered,
    /// The host has no clean figure with another in either direction, or it refused the login.
    Failed,
}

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
    /// The lines of the links that have only lossy ones. They are not among the measurements.
    pub lossy_lines: Vec<Measurement>,
    fates: Vec<Fate>,
    /// The hosts that refused the login, and that the input names nowhere else.
    pub absent_refusers: Vec<String>,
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
        for_each_clean_measurement(network, |(from, to, figure)| {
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
            for_each_clean_measurement(network, |(from, ..)| {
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
            lossy_lines: Vec::new(),
            fates: Vec::new(),
            absent_refusers: origin.absent_refusers.clone(),
            gaps: Gaps::default(),
            own_ids: Vec::new(),
            rule: graph.rule(),
            round_trips: graph.has_round_trips(),
        };
        if has_lossy_links(network) {
            snapshot.lossy_lines = origin.lossy_links.lines().collect();
            renumber_lines(&mut snapshot.lossy_lines, ids);
        }

        let has_answered = snapshot.who_answered(network, ids);
        snapshot.keep_fates(network, ids, &has_answered);
        if !origin.gaps.is_empty() {
            snapshot.keep_gaps(&origin.gaps, ids, has_answered);
        }
        snapshot
    }

    /// Whether each node has a clean figure with another, in either direction.
    fn who_answered(&self, network: &Network, ids: &[NodeId]) -> Vec<bool> {
        let are_links_clean = self.lossy_lines.is_empty();
        let mut has_answered = vec![false; self.starts.len()];
        for (node, &id) in (0..).zip(ids) {
            let has_clean_link = are_links_clean && network.graph().degree(node) > 0;
            has_answered[id as usize] = has_clean_link || !self.row(id).is_empty();
        }

        // The measurements are read only if some node is still in doubt.
        if ids.iter().any(|&id| !has_answered[id as usize]) {
            for &(receiver, _) in &self.measurements {
                has_answered[receiver as usize] = true;
            }
        }
        has_answered
    }

    fn keep_fates(&mut self, network: &Network, ids: &[NodeId], has_answered: &[bool]) {
        self.fates = vec![Fate::Untried; self.starts.len()];
        let mut has_gap = None;
        for (node, &id) in (0..).zip(ids) {
            self.fates[id as usize] = if network.is_banned_as_failing(node) {
                Fate::Failed
            } else if has_answered[id as usize] {
                Fate::Answered
            } else {
                let has_gap = has_gap.get_or_insert_with(|| network.origin().gaps.ends(ids.len()));
                let own_figure = self.own_figures.binary_search_by_key(&id, |&(site, _)| site);
                if own_figure.is_ok() && !has_gap[node as usize] {
                    Fate::Untried
                } else {
                    Fate::Failed
                }
            };
        }
    }

    fn keep_gaps(&mut self, gaps: &Gaps, ids: &[NodeId], mut has_answered: Vec<bool>) {
        let mut has_figure = self.figure_finder();
        let sorted = gaps.sorted(move |from, to| has_figure(ids[from as usize], ids[to as usize]));
        self.gaps = sorted;

        // A lossy line shows that both its ends were there, so their links were tried.
        for &(from, to, _) in &self.lossy_lines {
            has_answered[from as usize] = true;
            has_answered[to as usize] = true;
        }

        self.own_ids = vec![SILENT; self.starts.len()];
        for (own_id, &id) in (0..).zip(ids) {
            if has_answered[id as usize] {
                self.own_ids[id as usize] = own_id;
            }
        }
    }

    pub fn fate(&self, host: NodeId) -> Fate {
        self.fates.get(host as usize).copied().unwrap_or(Fate::Untried)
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
        renumber_lines(&mut self.lossy_lines, ids);

        let fates = std::mem::replace(&mut self.fates, vec![Fate::Untried; ids.len()]);
        for (&id, fate) in ids.iter().zip(fates).filter(|&(_, fate)| fate != Fate::Untried) {
            self.fates[id as usize] = fate;
        }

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

/// The lossy links of a network of hosts are those of its sites, and so are not its own.
fn has_lossy_links(network: &Network) -> bool {
    !network.origin().lossy_links.is_empty() && network.graph().sites().is_none()
}

/// Visits the measurements, but for those of the lossy links that the network could not do without.
fn for_each_clean_measurement(network: &Network, mut visit: impl FnMut(Measurement)) {
    if !has_lossy_links(network) {
        return network.graph().for_each_measurement(visit);
    }
    network.graph().for_each_measurement(|measurement @ (from, to, _)| {
        if !network.origin().lossy_links.contains([from, to]) {
            visit(measurement);
        }
    });
}

fn renumber_lines(lines: &mut [Measurement], ids: &[NodeId]) {
    for (from, to, _) in lines {
        *from = ids[*from as usize];
        *to = ids[*to as usize];
    }
}

fn renumbered(own_figures: &[(NodeId, Time)], ids: &[NodeId]) -> Vec<(NodeId, Time)> {
    let mut figures: Vec<_> =
        own_figures.iter().map(|&(node, figure)| (ids[node as usize], figure)).collect();
    figures.sort_unstable();
    figures
}
