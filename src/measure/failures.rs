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

/// A link's ends in the one order that stands for both its directions.
pub(super) fn unordered([from, to]: [NodeId; 2]) -> [NodeId; 2] {
    [from.min(to), from.max(to)]
}

/// The record of each of many links.
fn records_of(links: &[[NodeId; 2]], snapshots: &[Snapshot]) -> Vec<Record> {
    let threads = parallel::threads_for(links.len() * snapshots.len());
    let shares = parallel::map(threads, links.chunks(links.len() / threads + 1), |links| {
        let both_ways =
            |(link, &[one, other]): (u32, &[NodeId; 2])| [(one, other, link), (other, one, link)];
        let mut directions: Vec<_> = (0..).zip(links).flat_map(both_ways).collect();
        directions.sort_unstable();
        let mut records = vec![Record::default(); links.len()];
        for snapshot in snapshots {
            let (mut find, mut has_figure) = (snapshot.figure_finder(), vec![false; links.len()]);
            for &(from, to, link) in &directions {
                has_figure[link as usize] |= find(from, to);
            }
            for ((record, &ends), has_figure) in records.iter_mut().zip(links).zip(has_figure) {
                record.add(has_figure, || snapshot.was_tried(ends));
            }
        }
        records
    });
    shares.concat()
}

/// Takes the failing links out of `links`, and counts them if any fail. Only the `suspects` can be
/// failing. Where nothing else joins two parts of the network, the links that failed least stay.
pub(super) fn leave_out(
    links: &mut LinkList,
    suspects: Vec<[NodeId; 2]>,
    snapshots: &[Snapshot],
    percentile: Time,
) -> (LinkList, Option<usize>) {
    let suspects = suspects.into_iter().sorted_unstable().dedup().collect_vec();
    let records = records_of(&suspects, snapshots).into_iter().zip(suspects);
    let failing = records.filter(|(record, _)| record.is_failing(percentile));
    let failing =
        failing.map(|(record, ends)| (record.share(), ends)).sorted_unstable().collect_vec();
    if failing.is_empty() {
        return Default::default();
    }
    let mut left_out: HashSet<_, RandomState> = failing.iter().map(|&(_, ends)| ends).collect();
    let ends_of = |(from, to, _): Measurement| unordered([from, to]);
    let last_node = links.iter().map(|link| ends_of(link)[1]).max().unwrap_or(0);
    let mut parts = UnionFind::new(last_node as usize + 1);
    for [one, other] in links.iter().map(ends_of).filter(|ends| !left_out.contains(ends)) {
        parts.union(one, other);
    }
    for alike in failing.chunk_by(|one, other| one.0 == other.0) {
        let needed =
            alike.iter().filter(|&&(_, [one, other])| !parts.equiv(one, other)).collect_vec();
        for (_, ends) in needed {
            parts.union(ends[0], ends[1]);
            left_out.remove(ends);
        }
    }
    let is_left_out = |link| left_out.contains(&ends_of(link));
    let taken_out = links.iter().filter(|&link| is_left_out(link)).collect();
    *links = links.iter().filter(|&link| !is_left_out(link)).collect();
    (taken_out, Some(left_out.len()))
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
    let links = plan
        .links()
        .flat_map(|(child, parent)| plan.servers(parent).map(move |server| [server, child]));
    let links = links.map(|ends| ends.map(|end| plan.network().measured_as(end)));
    links.filter(|[from, to]| from != to).map(unordered).collect()
}

/// Names the plan's links that are failing, and those that were left out as doubtful.
pub(super) fn warnings(plan: &Plan) -> Vec<Warning> {
    let (network, origin) = (plan.network().measured(), plan.network().measured().origin());
    if origin.failing_links.is_none() && origin.left_out.len() == 0 {
        return Vec::new();
    }
    let used = links_used(plan);
    let left_out = origin.left_out.iter().map(|(from, to, _)| unordered([from, to]));
    let left_out: HashSet<_> = left_out.filter(|ends| used.contains(ends)).collect();
    let (mut failed, mut doubtful) = (Vec::new(), Vec::new());
    for ends in used.into_iter().sorted_unstable() {
        let name = || ends.map(|end| network.shown(end)).join(" – ");
        if let Some(Record { failures, tries }) = failing(network, ends) {
            failed.push(format!("{} (in {failures} of {tries} tries)", name()));
        } else if left_out.contains(&ends) {
            doubtful.push(name());
        }
    }
    let kinds = [
        (WarningKind::MissingMeasurement, failed, "failed more often than the percentile allows"),
        (WarningKind::DoubtfulLink, doubtful, "`--drop-doubtful` leaves out"),
    ];
    let warning = |(kind, links, what): (_, Vec<String>, _)| {
        let count = counted(links.len(), "link");
        Warning::new(kind, format!("the plan uses {count} that {what}: {}", first_few(links)))
    };
    kinds.into_iter().filter(|(_, links, _)| !links.is_empty()).map(warning).collect()
}
