//! The best head among hosts. No host does better than the one of its site that has the least lag.

use std::cmp::Reverse;

use crate::model::network::{Graph, NodeId, Sites};
use crate::solve::routes::sites::quickest_host;
use crate::solve::routes::{Router, Routes};
use crate::support::parallel;

/// Of the hosts that reach the most others, or else just the same as `peer`, the one with the
/// shortest round.
pub(crate) fn best_host(
    graph: &Graph,
    sites: &Sites,
    peer: Option<NodeId>,
    threads: usize,
) -> NodeId {
    let router = Router::new(graph);
    let from_peer = peer.map(|peer| router.search(peer, || 1));
    let candidates = sites.used().filter_map(|site| quickest_host(graph, sites, site));
    let candidates = candidates
        .filter(|&host| from_peer.as_ref().is_none_or(|costs| costs.round_time_to(host).is_some()));
    let ranks = parallel::map(threads, candidates, |host| {
        let Routes { reached, round_time, .. } = router.search(host, || 1).routes();
        (Reverse(reached), round_time, host)
    });
    ranks.into_iter().min().map_or(0, |(.., host)| host)
}
