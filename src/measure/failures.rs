//! Links that fail more often than the percentile allows.

use std::collections::HashSet;

use foldhash::fast::RandomState;
use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use crate::model::{LinkList, Measurement, Network, NodeId, Plan, Snapshot, Time};
use crate::support::{Warning, WarningKind, counted, first_few, parallel};

/// How a link fared in the inputs that tried it.
#[derive(Clone, Copy, Default)]
pub(super) struct Record {
    pub failures: usize,
    pub tries: usize,
}

impl Record {
    fn add(&mut self, has_figure: bool, was_tried: impl Fn() -> bool) {
        if has_figure || was_tried() {
            self.tries += 1;
            self.failures += usize::from(!has_figure);
        }
    }

    /// Whether a failure, taken as the slowest of figures, would be the one at that percentile.
    pub fn is_failing(self, percentile: Time) -> bool {
        self.failures > 0 && percentile.as_rank_among(self.tries) >= self.tries - self.failures
    }

    /// The share of failures, in a form that can be sorted.
    fn share(self) -> u32 {
        (((self.failures as u64) << 31) / self.tries as u64) as u32
    }
}

/// A link's ends with the lower first, so that both its directions compare as equal.
pub(super) fn unordered([from, to]: [NodeId; 2]) -> [NodeId; 2] {
    [from.min(to), from.max(to)]
}

fn ends_of((from, to, _): Measurement) -> [NodeId; 2] {
    unordered([from, to])
}

/// The record of each of the `links`, in their order.
fn records_of(links: &[[NodeId; 2]], snapshots: &[Snapshot]) -> Vec<Record> {
    let threads = parallel::threads_for(links.len() * snapshots.len());
    let shares = links.chunks(links.len() / threads + 1);
    parallel::map(threads, shares, |share| records_of_share(share, snapshots)).concat()
}

fn records_of_share(links: &[[NodeId; 2]], snapshots: &[Snapshot]) -> Vec<Record> {
    // A snapshot answers quickly when it is asked sender by sender.
    let mut directions = Vec::with_capacity(2 * links.len());
    for (link, &[one, other]) in (0u32..).zip(links) {
        directions.push((one, other, link));
        directions.push((other, one, link));
    }
    directions.sort_unstable();

    let mut records = vec![Record::default(); links.len()];
    for snapshot in snapshots {
        let mut finds_figure = snapshot.figure_finder();
        let mut has_figure = vec![false; links.len()];
        for &(from, to, link) in &directions {
            has_figure[link as usize] |= finds_figure(from, to);
        }

        for ((record, &ends), has_figure) in records.iter_mut().zip(links).zip(has_figure) {
            record.add(has_figure, || snapshot.was_tried(ends));
        }
    }
    records
}

/// Takes the failing links out of `links`. Gives their measurements, and how many links were taken
/// out, which is `None` if no link fails. Only the `suspects` can be failing.
pub(super) fn leave_out(
    links: &mut LinkList,
    mut suspects: Vec<[NodeId; 2]>,
    snapshots: &[Snapshot],
    percentile: Time,
) -> (LinkList, Option<usize>) {
    // Both directions of a link may be suspects, and they share one record.
    suspects.sort_unstable();
    suspects.dedup();

    let mut failing = Vec::new();
    for (record, ends) in records_of(&suspects, snapshots).into_iter().zip(suspects) {
        if record.is_failing(percentile) {
            failing.push((record.share(), ends));
        }
    }
    if failing.is_empty() {
        return (LinkList::default(), None);
    }
    failing.sort_unstable();

    let left_out = dispensable(&failing, links);
    let is_left_out = |link| left_out.contains(&ends_of(link));
    let taken_out = links.iter().filter(|&link| is_left_out(link)).collect();
    *links = links.iter().filter(|&link| !is_left_out(link)).collect();
    (taken_out, Some(left_out.len()))
}

/// The `failing` links that the network can do without. Where nothing else joins two of its parts,
/// the links that failed least must stay. `failing` is sorted by each link's share of failures.
fn dispensable(
    failing: &[(u32, [NodeId; 2])],
    links: &LinkList,
) -> HashSet<[NodeId; 2], RandomState> {
    let mut left_out: HashSet<_, RandomState> = failing.iter().map(|&(_, ends)| ends).collect();

    let last_node = links.iter().map(|(from, to, _)| from.max(to)).max().unwrap_or(0);
    let mut parts = UnionFind::new(last_node as usize + 1);
    for [one, other] in links.iter().map(ends_of).filter(|ends| !left_out.contains(ends)) {
        parts.union(one, other);
    }

    // Links that failed equally often are judged together, so that their order does not matter.
    for alike in failing.chunk_by(|(share, _), (next_share, _)| share == next_share) {
        let needed =
            alike.iter().filter(|&&(_, [one, other])| !parts.equiv(one, other)).collect_vec();
        for &(_, ends @ [one, other]) in needed {
            parts.union(one, other);
            left_out.remove(&ends);
        }
    }
    left_out
}

/// The link's record, if the link is failing.
pub(super) fn failing(network: &Network, ends: [NodeId; 2]) -> Option<Record> {
    let mut record = Record::default();
    for snapshot in network.origin().snapshots.iter() {
        record.add(snapshot.has_figure(ends), || snapshot.was_tried(ends));
    }
    record.is_failing(network.origin().percentile?).then_some(record)
}

/// The measured links that the plan or its standbys use, each as [`unordered`] gives it.
pub(super) fn links_used(plan: &Plan) -> HashSet<[NodeId; 2], RandomState> {
    let network = plan.network();
    let mut used = HashSet::default();
    for (child, parent) in plan.links() {
        for server in plan.servers(parent) {
            let [from, to] = [server, child].map(|end| network.measured_as(end));
            if from != to {
                used.insert(unordered([from, to]));
            }
        }
    }
    used
}

/// Names the plan's links that are failing, and those that were left out as doubtful.
pub(crate) fn warnings(plan: &Plan) -> Vec<Warning> {
    let network = plan.network().measured();
    let origin = network.origin();
    if origin.failing_links.is_none() && origin.left_out.is_empty() {
        return Vec::new();
    }

    let used = links_used(plan);
    let left_out: HashSet<_> =
        origin.left_out.iter().map(ends_of).filter(|ends| used.contains(ends)).collect();

    let mut failed = Vec::new();
    let mut doubtful = Vec::new();
    for ends in used.into_iter().sorted_unstable() {
        let name = || ends.map(|end| network.shown(end)).join(" – ");
        if let Some(Record { failures, tries }) = failing(network, ends) {
            failed.push(format!("{} (in {failures} of {tries} tries)", name()));
        } else if left_out.contains(&ends) {
            doubtful.push(name());
        }
    }

    let mut warnings = Vec::new();
    if !failed.is_empty() {
        let what = "failed more often than the percentile allows";
        warnings.push(warning_about(WarningKind::MissingMeasurement, &failed, what));
    }
    if !doubtful.is_empty() {
        let what = "`--drop-doubtful` leaves out";
        warnings.push(warning_about(WarningKind::DoubtfulLink, &doubtful, what));
    }
    warnings
}

fn warning_about(kind: WarningKind, links: &[String], what: &str) -> Warning {
    let count = counted(links.len(), "link");
    Warning::new(kind, format!("the plan uses {count} that {what}: {}", first_few(links)))
}
