//! Keeping neighbouring names together in a plan over hosts, so that children can be written as ranges.

use std::cmp::Reverse;
use std::collections::{HashMap, VecDeque};

use crate::model::network::NodeId;
use crate::model::plan::Plan;
use crate::model::round::Round;

/// The same plan with hosts that are alike swapped, so that each parent's children follow each other
/// in the input, and so do the hosts of each branch.
pub(crate) fn keep_together<'n>(plan: &Plan<'n>) -> Plan<'n> {
    let (network, round) = (plan.network(), Round::play(plan));
    let kind = |host| {
        (
            network.measured_as(host),
            network.lag(host),
            network.send_time(host),
            network.fanout(host),
        )
    };
    let mut free = HashMap::<_, VecDeque<NodeId>>::new();
    for host in round.nodes().filter(|host| host.depth() > 0) {
        free.entry(kind(host.id)).or_default().push_back(host.id);
    }
    let mut new_names: Vec<_> = network.node_ids().collect();
    let mut waiting = vec![round.head()];
    while let Some(parent) = waiting.pop() {
        let mut children: Vec<_> = parent.children().collect();
        // The largest branches come first, and each standby just after its relay.
        let relay_of: HashMap<_, _> =
            children.iter().filter_map(|&relay| Some((relay.standby()?.id, relay))).collect();
        children.sort_by_key(|child| {
            let relay = relay_of.get(&child.id).unwrap_or(child);
            (Reverse(relay.descendants()), relay.id, relay.id != child.id)
        });
        for child in &children {
            new_names[child.id as usize] =
                free.get_mut(&kind(child.id)).and_then(VecDeque::pop_front).unwrap_or(child.id);
        }
        waiting.extend(children.into_iter().rev());
    }
    plan.renamed(&new_names)
}
