//! Hosts that fail more often than the percentile allows.

use std::collections::{BTreeMap, HashSet};

use super::spellings::HostFinder;
use crate::model::{FailureRecord, Fate, NetworkBuilder, NodeId, Snapshot, Time};

/// The record of each failing host among the `nodes`.
pub(super) fn failing(
    nodes: &NetworkBuilder,
    snapshots: &[Snapshot],
    percentile: Time,
) -> BTreeMap<NodeId, FailureRecord> {
    let mut records = vec![FailureRecord::default(); nodes.node_count()];
    let mut finder = None;
    for snapshot in snapshots {
        let mut refusers = HashSet::new();
        for name in &snapshot.absent_refusers {
            refusers.extend(finder.get_or_insert_with(|| HostFinder::new(nodes)).find(name));
        }

        for (host, record) in (0..).zip(&mut records) {
            match snapshot.fate(host) {
                Fate::Answered => record.add_try(false),
                Fate::Failed => record.add_try(true),
                Fate::Untried if refusers.contains(&host) => record.add_try(true),
                Fate::Untried => {}
            }
        }
    }
    (0..).zip(records).filter(|(_, record)| record.is_failing(percentile)).collect()
}
