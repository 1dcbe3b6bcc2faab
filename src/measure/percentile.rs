//! Nearest-rank percentiles over the measurements of each direction.

use super::failures::Record;
use crate::model::{ListedLink, NodeId, Snapshot, Time, TimeStore};
use crate::support::{Error, Result};

const HUNDRED: Time = Time::whole(100);

/// The percentile as an exact decimal, so that no rank depends on a float's rounding.
pub(super) fn checked(percentile: f64) -> Result<Time> {
    let exact = Time::try_from(percentile).ok().filter(|&exact| exact <= HUNDRED);
    exact.ok_or_else(|| Error::expected("a percentile from 0 to 100", percentile))
}

/// One link for each direction that has a measurement. If any snapshot has round trips, so do these.
/// The last result has the positions of the links that so many snapshots lack that they may be failing.
pub(super) fn of_each_direction(
    snapshots: &[Snapshot],
    node_count: usize,
    percentile: Time,
) -> (Vec<ListedLink>, TimeStore, Vec<u32>) {
    let round_trips = snapshots.iter().any(|snapshot| snapshot.round_trips);
    let (mut links, mut times) = (Vec::new(), TimeStore::default());
    // One sender's figures by receiver, and the receivers that have any.
    let (mut figures, mut receivers) = (vec![Vec::new(); node_count], Vec::new());
    let (mut files_with, mut suspects) = (vec![0; node_count], Vec::new());
    for from in 0..node_count as NodeId {
        for snapshot in snapshots {
            let is_one_way_among_pings = round_trips && !snapshot.round_trips;
            let mut previous = None;
            for (to, figure) in snapshot.sent_by(from) {
                files_with[to as usize] += usize::from(previous.replace(to) != Some(to));
                receivers.extend(figures[to as usize].is_empty().then_some(to));
                figures[to as usize].push(if is_one_way_among_pings {
                    figure + figure
                } else {
                    figure
                });
            }
        }
        for to in receivers.drain(..) {
            let figures = &mut figures[to as usize];
            let position = percentile.as_rank_among(figures.len());
            let failures = snapshots.len() - std::mem::take(&mut files_with[to as usize]);
            if (Record { failures, tries: snapshots.len() }).is_failing(percentile) {
                suspects.push(links.len() as u32);
            }
            links.push(ListedLink {
                from,
                to,
                latency: times.pack(*figures.select_nth_unstable(position).1),
            });
            figures.clear();
        }
    }
    (links, times, suspects)
}
