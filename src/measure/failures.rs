//! Links that fail more often than the percentile allows.

use std::collections::HashSet;

use petgraph::unionfind::UnionFind;

use crate::model::{LeftOut, ListedLink, Network, NodeId, Plan, Snapshot, Time, TimeStore};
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

/// Takes the failing links out of `links`, and counts them. Only those at the positions `suspects` can be
/// failing. Where nothing else joins two parts of the network, the links that failed least stay.
pub(super) fn leave_out(
    links: &mut Vec<ListedLink>,
    times: &TimeStore,
    mut suspects: Vec<u32>,
    snapshots: &[Snapshot],
    percentile: Time,
) -> (LeftOut, usize) {
    let (mut failing, mut is_left_out) = (Vec::new(), vec![false; links.len()]);
    // Both directions of a failing link are suspects, and they share one record.
    let ends_of = |index: u32| {
        let ListedLink { from, to, .. } = links[index as usize];
        [from.min(to), from.max(to)]
    };
    suspects.sort_by_cached_key(|&index| ends_of(index));
    let pairs: Vec<_> = suspects.chunk_by(|&one, &other| ends_of(one) == ends_of(other)).collect();
    let records = records_of(&Vec::from_iter(pairs.iter().map(|pair| ends_of(pair[0]))), snapshots);
    for (record, pair) in
        records.iter().zip(&pairs).filter(|(record, _)| record.is_failing(percentile))
    {
        for &index in *pair {
            failing.push((record.share(), index));
            is_left_out[index as usize] = true;
        }
    }
    if failing.is_empty() {
        return Default::default();
    }
    let last_node = links.iter().map(|link| link.from.max(link.to)).max().unwrap_or(0);
    let mut parts = UnionFind::new(last_node as usize + 1);
    for (link, _) in links.iter().zip(&is_left_out).filter(|&(_, &is_left_out)| !is_left_out) {
        parts.union(link.from, link.to);
    }
    failing.sort_unstable();
    for alike in failing.chunk_by(|one, other| one.0 == other.0) {
        let link_at = |index: u32| links[index as usize];
        let needed: Vec<_> = alike
            .iter()
            .filter(|&&(_, index)| !parts.equiv(link_at(index).from, link_at(index).to))
            .collect();
        for &(_, index) in needed {
            parts.union(link_at(index).from, link_at(index).to);
            is_left_out[index as usize] = false;
        }
    }

    let count = pairs.iter().filter(|pair| is_left_out[pair[0] as usize]).count();
    let (mut left_out, mut verdicts) = (LeftOut::default(), is_left_out.into_iter());
    links.retain(|&ListedLink { from, to, latency }| {
        let stays = verdicts.next() == Some(false);
        if !stays {
            left_out.add(from, to, times.unpack(latency));
        }
        stays
    });
    (left_out, count)
}

/// The link's record, if the link is failing.
pub(super) fn failing(network: &Network, ends: [NodeId; 2]) -> Option<Record> {
    let mut record = Record::default();
    for snapshot in network.origin().snapshots.iter() {
        record.add(snapshot.has_figure(ends), || snapshot.was_tried(ends));
    }
    record.is_failing(network.origin().percentile?).then_some(record)
}

/// The measured links that the plan or its standbys use, each in both directions.
pub(super) fn links_used(plan: &Plan) -> HashSet<[NodeId; 2]> {
    let servers = |parent| [parent].into_iter().chain(plan.standbys.get(&parent).copied());
    let links =
        plan.links().flat_map(|(child, parent)| servers(parent).map(move |server| [server, child]));
    let links = links.map(|ends| ends.map(|end| plan.network().measured_as(end)));
    links.filter(|[from, to]| from != to).flat_map(|[from, to]| [[from, to], [to, from]]).collect()
}

/// Names the plan's links that are failing, and those that were left out as doubtful.
pub(super) fn warnings(plan: &Plan) -> Vec<Warning> {
    let network = plan.network().measured();
    if network.origin().snapshots.is_empty() && network.origin().left_out.links.is_empty() {
        return Vec::new();
    }
    let used = links_used(plan);
    let left_out = network
        .origin()
        .left_out
        .links
        .iter()
        .map(|link| [link.from.min(link.to), link.from.max(link.to)]);
    let left_out: HashSet<_> = left_out.filter(|ends| used.contains(ends)).collect();
    let mut links: Vec<_> = used.into_iter().filter(|[from, to]| from < to).collect();
    links.sort_unstable();
    let (mut failed, mut doubtful) = (Vec::new(), Vec::new());
    for ends in links {
        let name = || ends.map(|end| network.shown(end)).join(" – ");
        match failing(network, ends) {
            Some(Record { failures, tries }) => {
                failed.push(format!("{} (in {failures} of {tries} tries)", name()))
            }
            None if left_out.contains(&ends) => doubtful.push(name()),
            None => {}
        }
    }
    let warning = |kind, links: Vec<String>, what| {
        let (count, names) = (links.len(), first_few(&links));
        (count > 0).then(|| {
            Warning::new(
                kind,
                format!("the plan uses {} that {what}: {names}", counted(count, "link")),
            )
        })
    };
    let failed = warning(
        WarningKind::MissingMeasurement,
        failed,
        "failed more often than the percentile allows",
    );
    failed
        .into_iter()
        .chain(warning(WarningKind::DoubtfulLink, doubtful, "`--drop-doubtful` leaves out"))
        .collect()
}
