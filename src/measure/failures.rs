//! Links that fail more often than the percentile allows.

use crate::model::{FailingLink, FailureRecord, Network, NodeId, Snapshot, Time};
use crate::support::parallel;

/// The record of each of the `links`, in their order.
fn records_of(links: &[[NodeId; 2]], snapshots: &[Snapshot]) -> Vec<FailureRecord> {
    let threads = parallel::threads_for(links.len() * snapshots.len());
    let shares = links.chunks(links.len() / threads + 1);
    parallel::map(threads, shares, |share| records_of_share(share, snapshots)).concat()
}

fn records_of_share(links: &[[NodeId; 2]], snapshots: &[Snapshot]) -> Vec<FailureRecord> {
    // A snapshot answers quickly when it is asked sender by sender.
    let mut directions = Vec::with_capacity(2 * links.len());
    for (link, &[one, other]) in (0u32..).zip(links) {
        directions.push((one, other, link));
        directions.push((other, one, link));
    }
    directions.sort_unstable();

    let mut records = vec![FailureRecord::default(); links.len()];
    for snapshot in snapshots {
        let mut finds_figure = snapshot.figure_finder();
        let mut has_figure = vec![false; links.len()];
        for &(from, to, link) in &directions {
            has_figure[link as usize] |= finds_figure(from, to);
        }

        for ((record, &ends), has_figure) in records.iter_mut().zip(links).zip(has_figure) {
            if has_figure || snapshot.was_tried(ends) {
                record.add_try(!has_figure);
            }
        }
    }
    records
}

/// The failing links, which can only be among the `suspects`.
pub(super) fn failing_among(
    mut suspects: Vec<[NodeId; 2]>,
    snapshots: &[Snapshot],
    percentile: Time,
) -> Vec<FailingLink> {
    // Both directions of a link may be suspects, and they share one record.
    suspects.sort_unstable();
    suspects.dedup();

    let mut failing = Vec::new();
    for (record, ends) in records_of(&suspects, snapshots).into_iter().zip(suspects) {
        if record.is_failing(percentile) {
            failing.push(FailingLink { ends, record });
        }
    }
    failing
}

/// The link's record, if the link is failing.
pub(super) fn failing(network: &Network, ends: [NodeId; 2]) -> Option<FailureRecord> {
    let origin = network.origin();
    if origin.lossy_links.contains(ends) {
        return Some(FailureRecord::ONE_OF_ONE);
    }

    let mut record = FailureRecord::default();
    for snapshot in origin.snapshots.iter() {
        let has_figure = snapshot.has_figure(ends);
        if has_figure || snapshot.was_tried(ends) {
            record.add_try(!has_figure);
        }
    }
    record.is_failing(origin.percentile?).then_some(record)
}
