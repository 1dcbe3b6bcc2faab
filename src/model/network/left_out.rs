//! Leaving failing links out of a network, and putting back links that are failing or doubtful.

use std::collections::HashSet;
use std::sync::Arc;

use foldhash::fast::RandomState;
use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use super::{FailingLink, Graph, LinkList, Network, NodeId, Origin, ends_of};
use crate::model::time::Time;

impl Origin {
    /// Moves the `failing` links out of `links` and keeps them here, but for those that join parts of
    /// the network.
    pub fn leave_out(&mut self, failing: Vec<FailingLink>, links: &mut LinkList) {
        if failing.is_empty() {
            return;
        }

        let left_out = dispensable(failing, links);
        let is_left_out = |link| left_out.contains(&ends_of(link));
        self.failing_links = Some(left_out.len());
        self.left_out = Arc::new(links.iter().filter(|&link| is_left_out(link)).collect());
        *links = links.iter().filter(|&link| !is_left_out(link)).collect();
    }
}

/// The `failing` links that the network can do without. Where nothing else joins two of its parts,
/// the links that failed least must stay.
fn dispensable(
    mut failing: Vec<FailingLink>,
    links: &LinkList,
) -> HashSet<[NodeId; 2], RandomState> {
    let mut left_out: HashSet<_, RandomState> = failing.iter().map(|link| link.ends).collect();

    let last_node = links.iter().map(|(from, to, _)| from.max(to)).max().unwrap_or(0);
    let mut parts = UnionFind::new(last_node as usize + 1);
    for [one, other] in links.iter().map(ends_of).filter(|ends| !left_out.contains(ends)) {
        parts.union(one, other);
    }

    // Links that failed equally often are judged together, so that their order does not matter.
    failing.sort_by_cached_key(|link| link.record.share());
    for alike in failing.chunk_by(|link, next| link.record.share() == next.record.share()) {
        let ends = alike.iter().map(|link| link.ends);
        let needed = ends.filter(|&[one, other]| !parts.equiv(one, other)).collect_vec();
        for ends @ [one, other] in needed {
            parts.union(one, other);
            left_out.remove(&ends);
        }
    }
    left_out
}

impl Network {
    /// The network with the left-out links put back for which `is_wanted` holds. `None` if there are
    /// no such links.
    pub(crate) fn with_left_out(&self, is_wanted: impl Fn([NodeId; 2]) -> bool) -> Option<Network> {
        let left_out = self.origin.left_out.iter();
        let mut all: LinkList = left_out.filter(|&(from, to, _)| is_wanted([from, to])).collect();
        if all.is_empty() {
            return None;
        }

        self.measured().graph.for_each_measurement(|measurement| all.push(measurement));
        let measured = self.measured().clone().with_links(all);
        if self.sites.is_none() {
            return Some(measured);
        }

        let site_of = self.node_ids().map(|host| self.measured_as(host)).collect();
        let mut graph = Graph::of_hosts(&measured.graph, site_of, &self.figures_within_sites());
        graph.set_lags(self.settings.common_lag, &self.settings.lags);
        graph.set_trips(self.graph.trips());
        Some(Network { graph: Arc::new(graph), sites: Some(Arc::new(measured)), ..self.clone() })
    }

    /// The figure between two hosts at each of the measured nodes.
    pub(super) fn figures_within_sites(&self) -> Vec<Time> {
        let within = |site| self.graph.sites()?.between(site, site);
        self.measured().node_ids().map(|site| within(site).unwrap_or_default()[0]).collect()
    }
}
