//! The numbers of a network: lags, links and latencies, with nodes known by position alone.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::assemble::{Assembled, Unsteady};
use super::bits::SetBits;
use super::dense::DenseLinks;
use super::{
    Adjacency, AdjacencyView, BitMatrix, BothWays, LatencyTable, LinkRule, ListedLink, NodeId,
    PackedTime, Record, TimeStore, Trip, assemble,
};
use crate::model::time::Time;
use crate::support::buffer::Buffer;
use crate::support::random::Random;

#[derive(Clone)]
enum Latencies {
    Uniform(Time),
    /// One entry for each contact. The contacts are then sorted and distinct.
    PerLink(Buffer<BothWays>),
}

#[derive(Clone)]
pub(crate) struct Graph {
    adjacency: Adjacency,
    latencies: Latencies,
    times: TimeStore,
    rule: LinkRule,
    /// Whether the stored latencies are ping times.
    round_trips: bool,
    /// How many times each latency counts in a [`Trip`].
    trips: u32,
    /// The links as they were listed, repeats included. A contest file has only its contacts.
    listed: Option<Buffer<ListedLink>>,
    unsteady: Vec<Unsteady>,
    /// If this is given it has all the links, and the adjacency has only the lags.
    dense: Option<Arc<DenseLinks>>,
}

impl Graph {
    /// Nodes with lag 0, and those of the listed `links` that `rule` allows. `times` is the store
    /// that packed the links' latencies.
    pub fn of_links(
        node_count: usize,
        links: Buffer<ListedLink>,
        rule: LinkRule,
        times: TimeStore,
    ) -> Graph {
        let Assembled { adjacency, latencies: pairs, unsteady } =
            assemble(node_count, &links, rule, &times);
        let first = links.first().map_or(PackedTime(0), |link| link.latency);
        let latencies = if links.iter().all(|link| link.latency == first) {
            Latencies::Uniform(times.unpack(first))
        } else {
            Latencies::PerLink(pairs)
        };
        Graph { listed: Some(links), unsteady, ..Graph::new(adjacency, latencies, times, rule) }
    }

    /// The memory that [`Graph::of_links`] takes.
    pub fn bytes_to_assemble(node_count: usize, link_count: usize) -> usize {
        16 * node_count + 24 * link_count
    }

    /// Nodes with lag 0, and the links of the table that `rule` allows.
    pub fn of_table(table: &Arc<LatencyTable>, rule: LinkRule) -> Graph {
        let mut times = TimeStore::default();
        if rule == LinkRule::Either
            && let Some(dense) = DenseLinks::of(table)
        {
            let lags = Graph::of_links(table.size(), Buffer::default(), rule, times);
            let latencies = Latencies::PerLink(Buffer::default());
            return Graph { dense: Some(Arc::new(dense)), latencies, listed: None, ..lags };
        }
        let link = |(from, to, figure)| ListedLink { from, to, latency: times.pack(figure) };
        let links: Vec<_> = table.measurements().map(link).collect();
        Graph::of_links(table.size(), links.into(), rule, times)
    }

    fn new(adjacency: Adjacency, latencies: Latencies, times: TimeStore, rule: LinkRule) -> Graph {
        Graph {
            adjacency,
            latencies,
            times,
            rule,
            round_trips: false,
            trips: 1,
            listed: None,
            unsteady: Vec::new(),
            dense: None,
        }
    }

    /// Each node with the contacts that it lists, and one latency for every link. `times` is the
    /// store that packed the lags.
    pub fn of_contacts(
        listed: Adjacency,
        times: TimeStore,
        latency: Time,
        rule: LinkRule,
    ) -> Graph {
        let adjacency = if rule == LinkRule::Listed { listed } else { listed.relinked(rule) };
        Graph::new(adjacency, Latencies::Uniform(latency), times, rule)
    }

    /// The graph with parent and child swapped on every link. A trip is as long either way.
    pub fn reversed(&self) -> Graph {
        let mut times = self.times.clone();
        let mut links = Vec::new();
        for to in self.nodes() {
            for (from, trip) in self.links_from(to) {
                links.push(ListedLink { from, to, latency: times.pack(trip.total()) });
            }
        }
        let rule = LinkRule::Listed;
        let Assembled { mut adjacency, latencies: mut pairs, .. } =
            assemble(self.node_count(), &links, rule, &times);
        for [_, back] in pairs.iter_mut() {
            *back = PackedTime(0);
        }
        adjacency.copy_lags(&self.adjacency);
        Graph::new(adjacency, Latencies::PerLink(pairs), times, rule)
    }

    /// The same links with a trip of 1 each and no lags, so that a route's time counts its links.
    pub(super) fn by_hops(&self) -> Graph {
        let half = Time::from_billionths((Time::ONE / 2).into());
        let mut graph = Graph::new(
            self.dense
                .as_ref()
                .map_or_else(|| self.adjacency.clone(), |dense| dense.to_adjacency()),
            Latencies::Uniform(half),
            TimeStore::default(),
            self.rule,
        );
        graph.adjacency.set_every_lag(PackedTime(0));
        graph
    }

    pub(super) fn set_lag(&mut self, node: NodeId, lag: Time) {
        self.adjacency.set_lag(node, self.times.pack(lag));
    }

    /// Gives the `common` lag to the nodes that have none of their `own`.
    pub(super) fn set_lags(&mut self, common: Time, own: &BTreeMap<NodeId, Time>) {
        if common > Time::ZERO || self.greatest_lag() != PackedTime(0) {
            self.adjacency.set_every_lag(self.times.pack(common));
        }
        for (&node, &lag) in own {
            self.set_lag(node, lag);
        }
    }

    pub(super) fn set_trips(&mut self, trips: u32) {
        self.trips = trips;
    }

    pub fn trips(&self) -> u32 {
        self.trips
    }

    pub(super) fn set_round_trips(&mut self, round_trips: bool) {
        self.round_trips = round_trips;
    }

    pub fn has_round_trips(&self) -> bool {
        self.round_trips
    }

    pub fn rule(&self) -> LinkRule {
        self.rule
    }

    pub fn node_count(&self) -> usize {
        self.adjacency.node_count()
    }

    pub fn nodes(&self) -> Range<NodeId> {
        0..self.node_count() as NodeId
    }

    /// The contacts of all the nodes together: the work in one pass over the graph.
    pub fn contact_count(&self) -> usize {
        self.dense.as_ref().map_or(self.adjacency.contact_count(), |dense| dense.contact_count())
    }

    /// The table that has the links, if lists of contacts do not.
    pub fn table(&self) -> Option<&LatencyTable> {
        self.dense.as_ref().map(|dense| dense.table())
    }

    /// The lists of contacts, which are empty if there is a [`Graph::table`].
    #[inline]
    pub fn adjacency(&self) -> AdjacencyView<'_> {
        self.adjacency.view()
    }

    /// The contacts as bits, if a dense contest file was read so.
    pub fn contact_bits(&self) -> Option<&BitMatrix> {
        self.adjacency.bits()
    }

    #[inline]
    pub fn records(&self) -> &[Record] {
        self.adjacency.records()
    }

    /// The adjacency that another rule gives to the same contacts.
    pub fn relinked(&self, rule: LinkRule) -> Adjacency {
        self.adjacency.relinked(rule)
    }

    /// No lag's packed form is greater.
    pub fn greatest_lag(&self) -> PackedTime {
        self.adjacency.greatest_lag()
    }

    #[inline]
    pub fn lag(&self, node: NodeId) -> Time {
        self.times.unpack(self.records()[node as usize].lag)
    }

    /// The nodes that may be children of `node`. A contest file's may repeat, or include `node`.
    #[inline]
    pub fn contacts(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.adjacency().contacts(node).iter().copied().chain(self.dense_contacts(node))
    }

    #[inline]
    fn dense_contacts(&self, node: NodeId) -> SetBits<'_> {
        self.dense.as_ref().map_or_else(SetBits::default, |dense| dense.contacts(node))
    }

    /// Each of the node's contacts, with the trip to it.
    #[inline]
    pub fn links_from(&self, node: NodeId) -> impl Iterator<Item = (NodeId, Trip)> {
        let first = self.adjacency().first_link(node);
        (first..).zip(self.contacts(node)).map(move |(index, contact)| {
            let figures = match &self.dense {
                Some(dense) => dense.table().figures(node, contact),
                None => self.figures_at(index),
            };
            (contact, self.trip_of(figures))
        })
    }

    /// Whether each `(parent, child)` is a link. With each parent's pairs together, O(links).
    pub fn has_links(&self, pairs: &[(NodeId, NodeId)]) -> bool {
        let mut listed_by = vec![None; self.node_count()];
        pairs.chunk_by(|first, second| first.0 == second.0).all(|family| {
            let parent = family[0].0;
            for contact in self.contacts(parent) {
                listed_by[contact as usize] = Some(parent);
            }
            family.iter().all(|&(_, child)| listed_by[child as usize] == Some(parent))
        })
    }

    /// The trip from `parent` to `child`, which must be one of its contacts.
    pub fn trip(&self, parent: NodeId, child: NodeId) -> Trip {
        self.trip_of(self.figures(parent, child))
    }

    /// The same as it was measured, with each latency counted once.
    pub fn single_trip(&self, parent: NodeId, child: NodeId) -> Trip {
        Trip::of_figures(self.figures(parent, child), self.round_trips)
    }

    #[inline]
    fn trip_of(&self, figures: [Time; 2]) -> Trip {
        Trip::of_figures(figures, self.round_trips).times(self.trips)
    }

    /// The figures there and back, as they were read. `child` must be one of `parent`'s contacts.
    pub fn figures(&self, parent: NodeId, child: NodeId) -> [Time; 2] {
        if let Some(table) = self.table() {
            return table.figures(parent, child);
        }
        self.figures_at(match self.latencies {
            Latencies::Uniform(_) => 0,
            Latencies::PerLink(_) => {
                let position =
                    self.adjacency().contacts(parent).partition_point(|&contact| contact < child);
                self.adjacency().first_link(parent) + position
            }
        })
    }

    #[inline]
    pub fn degree(&self, node: NodeId) -> usize {
        self.dense
            .as_ref()
            .map_or(self.adjacency().contacts(node).len(), |dense| dense.degree(node))
    }

    /// Whether `to` is a contact of `from`. The links must not all have one latency, as the contacts
    /// may then be unsorted.
    #[inline]
    pub fn has_sorted_link(&self, from: NodeId, to: NodeId) -> bool {
        match &self.dense {
            Some(dense) => dense.contains(from, to),
            None => self.adjacency().contacts(from).binary_search(&to).is_ok(),
        }
    }

    /// The trip of every link, if they all have the same.
    pub fn uniform_trip(&self) -> Option<Trip> {
        matches!(self.latencies, Latencies::Uniform(_)).then(|| self.trip_at(0))
    }

    /// The packed latencies by link, for prefetching. Empty if all links have the same.
    pub fn packed_latencies(&self) -> &[BothWays] {
        match &self.latencies {
            Latencies::PerLink(pairs) => pairs,
            Latencies::Uniform(_) => &[],
        }
    }

    /// The trip to the contact at `index` among the contacts of all the nodes.
    #[inline]
    pub fn trip_at(&self, index: usize) -> Trip {
        self.trip_of(self.figures_at(index))
    }

    #[inline]
    fn figures_at(&self, index: usize) -> [Time; 2] {
        match &self.latencies {
            Latencies::Uniform(latency) => [*latency; 2],
            Latencies::PerLink(pairs) => pairs[index].map(|packed| self.times.unpack(packed)),
        }
    }

    /// No more measurements are visited by [`Graph::for_each_measurement`].
    pub fn measurement_count(&self) -> usize {
        self.listed.as_ref().map_or_else(|| self.contact_count(), |listed| listed.len())
    }

    /// Calls `visit` with the ends and the figure of every measurement that the graph was made from.
    pub fn for_each_measurement(&self, mut visit: impl FnMut(NodeId, NodeId, Time)) {
        if let Some(table) = self.table() {
            return table.measurements().for_each(|(from, to, figure)| visit(from, to, figure));
        }
        if let Some(listed) = &self.listed {
            for link in listed.iter().filter(|link| link.from != link.to) {
                visit(link.from, link.to, self.times.unpack(link.latency));
            }
            return;
        }
        for from in self.nodes() {
            for to in self.contacts(from).filter(|&to| to != from) {
                visit(from, to, self.figures(from, to)[0]);
            }
        }
    }

    /// The directions whose measurements differ much, each with its quickest and slowest figure.
    pub fn unsteady(&self) -> impl ExactSizeIterator<Item = ([NodeId; 2], [Time; 2])> {
        self.unsteady
            .iter()
            .map(|found| (found.ends, found.range.map(|packed| self.times.unpack(packed))))
    }

    /// Pairs of nodes that are linked either way.
    pub fn link_count(&self) -> usize {
        if !self.is_symmetric() {
            return self.relinked(LinkRule::Either).view().contacts.len() / 2;
        }
        self.contact_count() / 2
    }

    /// Whether every link works both ways. An untidy contest file may get a false "no".
    pub fn is_symmetric(&self) -> bool {
        self.rule != LinkRule::Listed || self.lists_each_link_twice()
    }

    /// Spares a large, tidy contest file a rebuild: in one pass, each link's hash is added at one
    /// end and taken away at the other. The chance of a false match is one in 2^64.
    fn lists_each_link_twice(&self) -> bool {
        let mut balance = 0u64;
        for node in self.nodes() {
            let contacts = self.adjacency().contacts(node);
            if !contacts.is_sorted_by(|first, second| first < second) || contacts.contains(&node) {
                return false;
            }
            for &contact in contacts {
                let pair = u64::from(node.min(contact)) << 32 | u64::from(node.max(contact));
                let hash = Random::new(pair).next();
                balance =
                    balance.wrapping_add(if node < contact { hash } else { hash.wrapping_neg() });
            }
        }
        balance == 0
    }
}
