//! Shortest routes from one head, which make the best plan when there are no limits.

mod bucket_queue;
mod dense;
mod dial;
pub(super) mod dijkstra;
pub(super) mod node_bits;
pub(super) mod radix_heap;
pub(super) mod sites;

use dense::RoughTrips;
use dijkstra::Costs;

use crate::model::{Graph, LinkRule, Links, Lists, NodeId, Parents, Sites, Time};
use crate::support::parallel;

/// Fewer relays would not repay the start of a thread.
const RELAYS_PER_SHARE: usize = 1024;

/// A shortest-path tree over the nodes that the head can reach.
pub(crate) struct Routes {
    pub parents: Parents,
    pub reached: usize,
    pub round_time: Time,
}

/// About the most memory that finding the routes takes, and the best head if that is wanted.
pub(super) fn bytes_to_search(graph: &Graph, any_head: bool) -> usize {
    let has_reversed = any_head && graph.rule() == LinkRule::Listed && graph.sites().is_none();
    let per_node = match (any_head, graph.uniform_trip()) {
        (true, _) => 160,
        (false, None) => 48,
        (false, Some(_)) => 24,
    };
    let table_cells = match graph.links() {
        Links::Table(..) => graph.node_count().pow(2),
        _ => 0,
    };
    let reversed_bytes = if has_reversed { 48 * graph.contact_count() } else { 0 };
    per_node * graph.node_count() + size_of::<f32>() * table_cells + reversed_bytes
}

pub(crate) fn quickest_routes(graph: &Graph, head: NodeId) -> Routes {
    dial::search(graph, head)
        .unwrap_or_else(|| RouteFinder::new(graph).search(head, parallel::cores).routes())
}

/// Searches one graph from any number of heads, by the form of Dijkstra's method that suits it.
pub(super) struct RouteFinder<'g> {
    graph: &'g Graph,
    method: Method<'g>,
}

enum Method<'g> {
    Lists(&'g Lists),
    Table(RoughTrips),
    Sites(&'g Sites),
}

impl<'g> RouteFinder<'g> {
    pub fn new(graph: &'g Graph) -> RouteFinder<'g> {
        let method = match graph.links() {
            Links::Lists(lists) => Method::Lists(lists),
            Links::Table(dense, _) => Method::Table(RoughTrips::of(dense.table(), graph)),
            Links::Sites(sites, _) => Method::Sites(sites),
        };
        RouteFinder { graph, method }
    }

    pub fn search(&self, head: NodeId, threads: fn() -> usize) -> Costs<'g> {
        match &self.method {
            Method::Lists(lists) => dijkstra::search(self.graph, lists, head, threads),
            Method::Table(trips) => trips.search(self.graph, head),
            Method::Sites(stored) => sites::search(self.graph, stored, head),
        }
    }
}
