//! Links that were left out of a network as failing or doubtful, and putting them back.

use std::sync::Arc;

use super::{Graph, LinkList, Network, NodeId};
use crate::model::time::Time;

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
