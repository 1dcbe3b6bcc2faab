//! The nodes of a plan, sorted into classes whose nodes can trade places with no effect on anything.

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use itertools::Itertools;

use crate::model::{Homes, Network, NodeId, Plan, Time};
use crate::solve::search::problem::Limits;
use crate::solve::search::tuning::NEAREST_SITES_KEPT;

pub(super) type ClassId = usize;

/// A time in billionths. Floats only steer this search, and each plan that it finds is timed again.
pub(super) fn rough(time: Time) -> f64 {
    time.billionths() as f64
}

pub(super) struct Class {
    /// In input order.
    pub nodes: Vec<NodeId>,
    /// The node of the measured network that stands for these nodes.
    pub site: NodeId,
    /// Their rack if there are racks, and otherwise their site.
    pub place: usize,
    /// Whether that place is a rack that a plan should survive the loss of.
    pub is_in_losable_rack: bool,
    pub send: f64,
    pub fanout: usize,
    /// The classes of the nodes that served these nodes in an earlier plan. Each has just one node.
    pub home: [Option<ClassId>; 2],
    /// Whether the class's one node was a relay in that plan, and the class of its standby there.
    pub was_relay: bool,
    pub earlier_standby: Option<ClassId>,
    lag: f64,
}

pub(super) struct Classes<'n> {
    pub network: &'n Network,
    pub all: Vec<Class>,
    /// For each node of the plan, its class.
    pub class_of: Vec<ClassId>,
    /// For each site, some of the sites that it links to, the nearest first.
    pub nearest: Vec<Vec<NodeId>>,
}

impl<'n> Classes<'n> {
    /// Covers the nodes of the `plan`. Its head has a class to itself.
    pub fn new(plan: &Plan<'n>, limits: &Limits, homes: Option<&Homes>) -> Classes<'n> {
        let network = plan.network();
        let head = plan.head_id();
        let home_of = |node| homes.map_or([None; 2], |homes| homes.of(node));
        let is_apart = |node| node == head || homes.is_some_and(|homes| homes.has_served(node));

        let mut nodes_by_key = IndexMap::<_, Vec<_>, RandomState>::default();
        let mut class_of = vec![0; network.node_count()];
        for node in network.node_ids().filter(|&node| plan.includes(node)) {
            let location = (network.measured_as(node), network.site_of(node));
            let key =
                (location, network.traits_of(node), home_of(node), is_apart(node).then_some(node));
            let class = nodes_by_key.entry(key);
            class_of[node as usize] = class.index();
            class.or_default().push(node);
        }

        let class = |nodes: Vec<NodeId>| {
            let node = nodes[0];
            let in_plan = |server: NodeId| plan.includes(server).then(|| class_of[server as usize]);
            Class {
                site: network.measured_as(node),
                place: network.site_of(node),
                is_in_losable_rack: network.losable_rack(node, head).is_some(),
                send: rough(network.send_time(node)),
                fanout: limits.of(node),
                home: home_of(node).map(|server| server.and_then(in_plan)),
                was_relay: homes.is_some_and(|homes| homes.was_relay(node)),
                earlier_standby: homes.and_then(|homes| in_plan(homes.standby_of(node)?)),
                lag: rough(network.lag(node)),
                nodes,
            }
        };
        let all = nodes_by_key.into_values().map(class).collect();
        Classes { network, all, class_of, nearest: nearest_sites(network) }
    }

    /// The weight of the arc from a node of one class to another node, if they are linked.
    pub fn weight(&self, from: ClassId, to: ClassId) -> Option<f64> {
        let graph = self.network.graph();
        let (from, to) = (&self.all[from], &self.all[to]);
        let figures = match graph.sites() {
            Some(sites) => sites.between(from.site, to.site),
            None => graph.has_link(from.site, to.site).then(|| graph.figures(from.site, to.site)),
        };
        Some(from.lag + rough(graph.trip_of(figures?).total()) + to.lag)
    }
}

fn nearest_sites(network: &Network) -> Vec<Vec<NodeId>> {
    fn nearest(trips: impl Iterator<Item = (Time, NodeId)>) -> Vec<NodeId> {
        trips.k_smallest(NEAREST_SITES_KEPT).map(|(_, site)| site).collect()
    }

    let graph = network.graph();
    let Some(sites) = graph.sites() else {
        let trips = |node| graph.links_from(node).map(|(other, trip)| (trip.total(), other));
        return graph.nodes().map(trips).map(nearest).collect();
    };
    let trips =
        |site| sites.links_of(site).iter().map(|&(other, [there, back])| (there + back, other));
    (0..sites.site_count() as NodeId).map(trips).map(nearest).collect()
}
