//! Links as a list of contacts for each node, which suits any network.

use std::num::Wrapping;

use super::assemble::{Assembled, Unsteady, assemble};
use super::{
    Adjacency, AdjacencyView, BothWays, LinkRule, ListedLink, NodeId, PackedTime, TimeStore,
};
use crate::model::time::Time;
use crate::support::{Buffer, Random, parallel};

#[derive(Clone)]
pub(super) enum Latencies {
    Uniform(Time),
    /// One entry for each contact. The contacts are then sorted and distinct.
    PerLink(Buffer<BothWays>),
}

#[derive(Clone)]
pub(crate) struct Lists {
    /// It has the lags too, beside the contacts, so that reaching a node costs one cache miss.
    pub adjacency: Adjacency,
    pub(super) latencies: Latencies,
    /// The links as they were listed, repeats included. A contest file has only its contacts.
    pub(super) listed: Option<Buffer<ListedLink>>,
    pub(super) unsteady: Vec<Unsteady>,
}

impl Lists {
    pub(super) fn new(adjacency: Adjacency, latencies: Latencies) -> Lists {
        Lists { adjacency, latencies, listed: None, unsteady: Vec::new() }
    }

    /// `times` is the store that packed the latencies of the `links`.
    pub(super) fn of_links(
        node_count: usize,
        links: Buffer<ListedLink>,
        rule: LinkRule,
        times: &TimeStore,
    ) -> Lists {
        let Assembled { adjacency, latencies: pairs, unsteady } =
            assemble(node_count, &links, rule, times);
        let first = links.first().map_or(PackedTime(0), |link| link.latency);
        let latencies = match links.iter().all(|link| link.latency == first) {
            true => Latencies::Uniform(times.unpack(first)),
            false => Latencies::PerLink(pairs),
        };
        Lists { adjacency, latencies, listed: Some(links), unsteady }
    }

    /// The packed latencies by link, for prefetching. Empty if all links have the same.
    pub fn packed_latencies(&self) -> &[BothWays] {
        match &self.latencies {
            Latencies::PerLink(pairs) => pairs,
            Latencies::Uniform(_) => &[],
        }
    }

    /// Whether `to` is a contact of `from`. A contest file's contacts may be unsorted, so they are
    /// searched one by one.
    #[inline]
    pub(super) fn has_link(&self, from: NodeId, to: NodeId) -> bool {
        let contacts = self.adjacency.view().contacts(from);
        let may_be_unsorted = self.listed.is_none() && self.packed_latencies().is_empty();
        if may_be_unsorted { contacts.contains(&to) } else { contacts.binary_search(&to).is_ok() }
    }

    /// The figures of the link at `index` among the contacts of all the nodes.
    #[inline(always)]
    pub(super) fn figures_at(&self, index: usize, times: &TimeStore) -> [Time; 2] {
        match &self.latencies {
            Latencies::Uniform(latency) => [*latency; 2],
            Latencies::PerLink(pairs) => pairs[index].map(|packed| times.unpack(packed)),
        }
    }

    #[inline]
    pub(super) fn figures(&self, parent: NodeId, child: NodeId, times: &TimeStore) -> [Time; 2] {
        if let Latencies::Uniform(latency) = self.latencies {
            return [latency; 2];
        }
        let view = self.adjacency.view();
        let position = view.contacts(parent).partition_point(|&contact| contact < child);
        self.figures_at(view.first_link(parent) + position, times)
    }

    /// Spares a large, tidy contest file a rebuild: in one pass, each link's hash is added at one
    /// end and taken away at the other. The chance of a false match is one in 2^64.
    pub(super) fn has_each_link_twice(&self) -> bool {
        const NODES_PER_SHARE: usize = 1 << 14;
        let node_count = self.adjacency.node_count() as NodeId;
        let adjacency = self.adjacency.view();
        let threads = parallel::threads_for(adjacency.contacts.len());

        let balances = parallel::map(threads, (0..node_count).step_by(NODES_PER_SHARE), |first| {
            balance_of(adjacency, (first..node_count).take(NODES_PER_SHARE))
        });
        balances.into_iter().sum::<Option<_>>() == Some(Wrapping(0))
    }
}

/// The sum of the hashes of the links from the `nodes`, where a link to an earlier node counts as
/// negative. `None` if a node's contacts are unsorted, repeat, or include the node itself.
fn balance_of(
    adjacency: AdjacencyView,
    nodes: impl Iterator<Item = NodeId>,
) -> Option<Wrapping<u64>> {
    let mut balance = Wrapping(0);
    for node in nodes {
        let contacts = adjacency.contacts(node);
        if !contacts.is_sorted_by(|first, second| first < second) || contacts.contains(&node) {
            return None;
        }

        for &contact in contacts {
            let pair = u64::from(node.min(contact)) << 32 | u64::from(node.max(contact));
            let hash = Wrapping(Random::new(pair).next());
            balance += if node < contact { hash } else { -hash };
        }
    }
    Some(balance)
}
