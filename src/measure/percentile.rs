//! Nearest-rank percentiles over the measurements of each direction.

use std::ops::Range;

use crate::model::{FailureRecord, LinkList, NodeId, Snapshot, Time, unordered};
use crate::support::{Error, Result, parallel};

const HUNDRED: Time = Time::whole(100);

/// The percentile as an exact decimal, so that no rank depends on a float's rounding.
pub(super) fn checked(percentile: f64) -> Result<Time> {
    let exact = Time::try_from(percentile).ok().filter(|&exact| exact <= HUNDRED);
    exact.ok_or_else(|| Error::expected("a percentile from 0 to 100", percentile))
}

/// One link for each direction that has a measurement. If any snapshot has round trips, so do these.
/// A link that never had a clean line takes its figures from the lossy ones.
///
/// Also gives the ends of the suspects: the links that may be failing, as many snapshots lack them.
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

    let mut links = LinkList::default();
    let mut suspects = Vec::new();
    for (more_links, more_suspects) in shares {
        links.append(more_links);
        suspects.extend(more_suspects);
    }

    let mut lossy: Vec<_> = snapshots.iter().flat_map(|snapshot| &snapshot.lossy_lines).collect();
    lossy.sort_unstable();
    for lines in lossy.chunk_by(|line, next| (line.0, line.1) == (next.0, next.1)) {
        let line @ (from, to, _) = *lines[percentile.as_rank_among(lines.len())];
        if !snapshots.iter().any(|snapshot| snapshot.has_figure([from, to])) {
            links.push(line);
            suspects.push(unordered([from, to]));
        }
    }
    (links, suspects)
}

/// What the snapshots say of one direction.
#[derive(Clone, Default)]
struct Direction {
    figures: Vec<Time>,
    /// How many snapshots have a figure.
    files: usize,
}

/// The part of [`of_each_direction`] for the links that start at the `senders`.
fn of_senders(
    senders: Range<usize>,
    snapshots: &[Snapshot],
    node_count: usize,
    percentile: Time,
) -> (LinkList, Vec<[NodeId; 2]>) {
    let round_trips = snapshots.iter().any(|snapshot| snapshot.round_trips);
    let mut links = LinkList::default();
    let mut suspects = Vec::new();
    // One sender's directions by receiver, and the receivers that have any figure.
    let mut directions = vec![Direction::default(); node_count];
    let mut receivers = Vec::new();

    for from in senders.map(|from| from as NodeId) {
        for snapshot in snapshots {
            let is_one_way_among_pings = round_trips && !snapshot.round_trips;
            let mut previous = None;
            for (to, figure) in snapshot.sent_by(from) {
                let Direction { figures, files } = &mut directions[to as usize];
                if figures.is_empty() {
                    receivers.push(to);
                }
                figures.push(if is_one_way_among_pings { figure + figure } else { figure });
                *files += usize::from(previous != Some(to));
                previous = Some(to);
            }
        }

        for to in receivers.drain(..) {
            let Direction { figures, files } = &mut directions[to as usize];
            let record =
                FailureRecord { failures: snapshots.len() - *files, tries: snapshots.len() };
            if record.is_failing(percentile) {
                suspects.push(unordered([from, to]));
            }

            let position = percentile.as_rank_among(figures.len());
            let (_, &mut figure, _) = figures.select_nth_unstable(position);
            links.push((from, to, figure));

            figures.clear();
            *files = 0;
        }
    }
    (links, suspects)
}
