//! The hosts that may be the best head. No host does better than the one of its site that has the
//! least lag.

use itertools::Itertools;

use crate::model::{Graph, NodeId, Sites};
use crate::solve::routes::RouteFinder;
use crate::solve::routes::sites::quickest_host;

pub(super) fn quickest_hosts(graph: &Graph, sites: &Sites) -> Vec<NodeId> {
    sites.used().filter_map(|site| quickest_host(graph, sites, site)).collect()
}

/// A host that reaches the most others, and how many that is. This never lists the pairs of hosts.
pub(super) fn widest_reach(graph: &Graph, sites: &Sites) -> (NodeId, usize) {
    let finder = RouteFinder::new(graph);
    let mut widest = (0, 0);
    let mut untried = sites.used().map(|site| sites.hosts_at(site)[0]).sorted().collect_vec();
    while let Some(&host) = untried.first() {
        let costs = finder.search(host, || 1);
        let is_reached = |&other: &NodeId| costs.round_time_to(other).is_some();
        let count = graph.nodes().filter(is_reached).count();
        if count > widest.1 {
            widest = (host, count);
        }
        // A host that is reached from here reaches no more than this one does.
        untried.retain(|other| !is_reached(other));
    }
    widest
}
