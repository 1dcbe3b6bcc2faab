//! The nodes and links of a network, as a program sees them.

use std::borrow::Cow;

use super::{LinkRule, Network, NodeId};
use crate::model::time::Time;

impl Network {
    /// Every node, in input order.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NetworkNode<'_>> {
        self.node_ids().map(|id| self.node_at(id))
    }

    /// The node with that name or, failing that, the only one with that label.
    pub fn node(&self, name: &str) -> Option<NetworkNode<'_>> {
        self.candidates_for(name).try_into().ok().map(|[id]: [NodeId; 1]| self.node_at(id))
    }

    /// The nodes that have a link to the node at that `index`, and so could be its parent.
    pub fn nodes_linked_to(&self, index: usize) -> impl Iterator<Item = NetworkNode<'_>> {
        let is_linked = move |from: &NetworkNode| {
            from.index() != index
                && index < self.node_count()
                && self.graph().has_link(from.id, index as NodeId)
        };
        self.nodes().filter(is_linked)
    }

    /// Every link once, in the input order of its ends.
    pub fn links(&self) -> impl Iterator<Item = Link<'_>> {
        let graph = self.graph();
        let is_listed = graph.rule() == LinkRule::Listed;
        // Only lists may be unsorted, and so slow to search.
        let mutual =
            (is_listed && graph.sites().is_none()).then(|| graph.relinked(LinkRule::Mutual));

        self.node_ids().flat_map(move |from| {
            let two_way = mutual.as_ref().map(|mutual| mutual.view().contacts(from));
            let mut links = Vec::new();
            for to in graph.contacts(from) {
                let is_one_way = is_listed
                    && !two_way.map_or_else(
                        || graph.has_link(to, from),
                        |ends| ends.binary_search(&to).is_ok(),
                    );
                if to > from || (is_one_way && to != from) {
                    let ends = [self.node_at(from), self.node_at(to)];
                    let trip = graph.single_trip(from, to);
                    links.push(Link { ends, there: trip.there, back: trip.back, is_one_way });
                }
            }

            // A contest file may list its contacts in any order, and more than once.
            links.sort_by_key(|link| link.to().id);
            links.dedup_by_key(|link| link.to().id);
            links
        })
    }

    pub(crate) fn node_at(&self, id: NodeId) -> NetworkNode<'_> {
        NetworkNode { network: self, id }
    }
}

/// One node of a [`Network`].
#[derive(Clone, Copy, derive_more::Debug)]
#[debug("NetworkNode({:?})", self.name())]
pub struct NetworkNode<'n> {
    network: &'n Network,
    id: NodeId,
}

impl<'n> NetworkNode<'n> {
    /// Its position in [`Network::nodes`].
    pub fn index(self) -> usize {
        self.id as usize
    }

    /// Its name, as the input gave it. A contest file's nodes are Z0, Z1 and so on.
    pub fn name(self) -> Cow<'n, str> {
        self.network.name(self.id)
    }

    /// The label that the input gave beside its name.
    pub fn label(self) -> Option<&'n str> {
        self.network.labels.get(self.id)
    }

    /// The name of its site, if it is one of the hosts of [`Network::read_hosts`].
    pub fn site(self) -> Option<Cow<'n, str>> {
        Some(self.network.sites.as_ref()?.name(self.network.measured_as(self.id)))
    }

    /// Its time to read a message.
    pub fn lag(self) -> Time {
        self.network.lag(self.id)
    }

    /// The time that it spends on each of its children.
    pub fn send_time(self) -> Time {
        self.network.send_time(self.id)
    }

    /// Its own limit on children, which takes the place of
    /// [`SolveOptions::fanout`](crate::SolveOptions::fanout).
    pub fn fanout(self) -> Option<u32> {
        self.network.fanout(self.id)
    }
}

/// One link of a [`Network`]. Its latencies are one-way times for a single trip, even if the input had
/// round trips.
#[derive(Clone, Copy, Debug)]
pub struct Link<'n> {
    ends: [NetworkNode<'n>; 2],
    there: Time,
    back: Time,
    is_one_way: bool,
}

impl<'n> Link<'n> {
    /// The end that comes first in the input or, on a one-way link, the end that may be the parent.
    pub fn from(self) -> NetworkNode<'n> {
        self.ends[0]
    }

    /// The other end.
    pub fn to(self) -> NetworkNode<'n> {
        self.ends[1]
    }

    /// The latency from [`Link::from`] to [`Link::to`].
    pub fn latency_there(self) -> Time {
        self.there
    }

    /// The latency the other way.
    pub fn latency_back(self) -> Time {
        self.back
    }

    /// Whether only [`Link::from`] may be the parent. The reply still comes back along the link.
    pub fn is_one_way(self) -> bool {
        self.is_one_way
    }
}
