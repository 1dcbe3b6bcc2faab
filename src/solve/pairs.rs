//! Taking a pool of two hosts, whose children were dealt between them, for a relay and its standby.

use std::collections::HashMap;

use crate::model::{Plan, Round};

/// The plan in which each relay has taken back the children of its standby, where it can.
pub(crate) fn with_children_under_relays<'n>(plan: &Plan<'n>) -> Plan<'n> {
    // Children that move within one level still form a tree.
    let depths: HashMap<_, _> =
        Round::play(plan).nodes().map(|node| (node.id, node.depth())).collect();
    let pairs =
        plan.standbys.iter().filter(|&(relay, standby)| depths.get(relay) == depths.get(standby));
    let relay_of: HashMap<_, _> = pairs.map(|(&relay, &standby)| (standby, relay)).collect();

    let mut paired = plan.with_parents(|node, parent| match relay_of.get(&parent) {
        Some(&relay) if plan.network().graph().has_link(relay, node) => relay,
        _ => parent,
    });
    paired.standbys = plan.standbys.clone();
    paired.as_written = plan.as_written.clone();
    paired
}
