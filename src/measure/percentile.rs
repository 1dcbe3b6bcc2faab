//! Nearest-rank percentiles over the measurements of each direction.

use std::ops::Range;

use super::failures::{Record, unordered};
use crate::model::{LinkList, NodeId, Snapshot, Time};
use crate::support::{Error, Result, parallel};

const HUNDRED: Time = Time::whole(100);

/// The percentile as an exact decimal, so that no rank depends on a float's rounding.
pub(super) fn checked(percentile: f64) -> Result<Time> {
    let exact = Time::try_from(percentile).ok().filter(|&exact| exact <= HUNDRED);
    exact.ok_or_else(|| Error::expected("a percentile from 0 to 100", percentile))
}

/// One link for each direction that has a measurement. If any snapshot has round trips, so do these.
/// The second result has the ends of the links that so many snapshots lack that they may be failing.
pub(super) fn of_each_direction(
    snapshots: &[Snapshot],
    node_count: usize,
    percentile: Time,
) -> (LinkList, Vec<[NodeId; 2]>) {
    let threads = parallel::threads_for(snapshots.iter().map(Snapshot::len).sum());
    let share = node_count.div_ceil(threads);
    let shares = parallel::map(threads, (0..node_count).step_by(share), |first| {
        of_senders(first..node_count.min(first + share), snapshots, node_count, percentile)
    });
    let (mut links, mut suspects) = <(LinkList, Vec<_>)>::default();
    for (more, more_suspects) in shares {
        links.append(more);
        suspects.extend(more_suspects);
    }
    (links, suspects)
}

fn of_senders(
    senders: Range<usize>,
    snapshots: &[Snapshot],
    node_count: usize,
    percentile: Time,
) -> (LinkList, Vec<[NodeId; 2]>) {
    let round_trips = snapshots.iter().any(|snapshot| snapshot.round_trips);
    let (mut links, mut suspects) = (LinkList::default(), Vec::new());
    // For each receiver, one sender's figures and how many snapshots have any.
    let (mut found, mut receivers) = (vec![(Vec::new(), 0); node_count], Vec::new());
    for from in senders.map(|from| from as NodeId) {
        for snapshot in snapshots {
            let (is_one_way_among_pings, mut previous) =
                (round_trips && !snapshot.round_trips, None);
            for (to, figure) in snapshot.sent_by(from) {
                let (figures, files) = &mut found[to as usize];
                if figures.is_empty() {
                    receivers.push(to);
                }
                *files += usize::from(previous.replace(to) != Some(to));
                figures.push(if is_one_way_among_pings { figure + figure } else { figure });
            }
        }
        for to in receivers.drain(..) {
            let (figures, files) = &mut found[to as usize];
            let failures = snapshots.len() - std::mem::take(files);
            if (Record { failures, tries: snapshots.len() }).is_failing(percentile) {
                suspects.push(unordered([from, to]));
            }
            let position = percentile.as_rank_among(figures.len());
            links.push((from, to, *figures.select_nth_unstable(position).1));
            figures.clear();
        }
    }
    (links, suspects)
}
