//! The numbers of a network: lags, links and latencies, with nodes known by position alone.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use itertools::Either::{Left, Right};

use super::assemble::{Assembled, assemble};
use super::dense::DenseLinks;
use super::lists::{Latencies, Lists};
use super::{
    Adjacency, LatencyTable, LinkList, LinkRule, ListedLink, Measurement, NodeId, PackedTime,
    Sites, TimeStore, Trip,
};
use crate::model::time::Time;

/// How the links are stored, with each node's lag.
#[derive(Clone)]
pub(crate) enum Links {
    Lists(Lists),
    Table(Arc<DenseLinks>, Vec<PackedTime>),
    Sites(Arc<Sites>, Vec<PackedTime>),
}

#[derive(Clone)]
pub(crate) struct Graph {
    links: Links,
    times: TimeStore,
    rule: LinkRule,
    /// Whether the stored latencies are ping times.
    round_trips: bool,
    /// How many times each latency counts in a [`Trip`].
    trips: u32,
}

impl Graph {
    fn new(links: Links, times: TimeStore, rule: LinkRule) -> Graph {
        Graph { links, times, rule, round_trips: false, trips: 1 }
    }

    /// Nodes with lag 0, and those of the listed `links` that `rule` allows.
    pub fn of_links(node_count: usize, links: LinkList, rule: LinkRule) -> Graph {
        let (listed, times) = links.into_parts();
        let lists = Lists::of_links(node_count, listed, rule, &times);
        Graph::new(Links::Lists(lists), times, rule)
    }

    /// The memory that [`Graph::of_links`] takes.
    pub fn bytes_to_assemble(node_count: usize, link_count: usize) -> usize {
        16 * node_count + 24 * link_count
    }

    /// Nodes with lag 0, and the links of the table that `rule` allows.
    pub fn of_table(table: &Arc<LatencyTable>, rule: LinkRule) -> Graph {
        if rule == LinkRule::Either
            && let Some(dense) = DenseLinks::of(table)
        {
            let links = Links::Table(Arc::new(dense), vec![PackedTime(0); table.size()]);
            return Graph::new(links, TimeStore::default(), rule);
        }
        Graph::of_links(table.size(), table.measurements().collect(), rule)
    }

    /// Each node with the contacts that it lists, and one latency for every link. `times` is the
    /// store that packed the lags.
    pub fn of_contacts(
        listed: Adjacency,
        times: TimeStore,
        latency: Time,
        rule: LinkRule,
    ) -> Graph {
        let with = |adjacency| Links::Lists(Lists::new(adjacency, Latencies::Uniform(latency)));
        let mut graph = Graph::new(with(listed), times, rule);
        if rule != LinkRule::Listed {
            graph.links = with(graph.relinked(rule));
        }
        graph
    }

    /// Hosts with lag 0, each at the node of `sites` that `site_of` gives. `within` is the figure
    /// between two hosts of each site.
    pub(super) fn of_hosts(sites: &Graph, site_of: Vec<NodeId>, within: &[Time]) -> Graph {
        let links_of =
            |site| sites.contacts(site).map(move |other| (other, sites.figures(site, other)));
        let lags = vec![PackedTime(0); site_of.len()];
        let links = Links::Sites(Arc::new(Sites::new(site_of, within, links_of)), lags);
        Graph { links, times: TimeStore::default(), ..*sites }
    }

    /// The same nodes with the sorted, distinct contacts that `rule` allows.
    pub fn relinked(&self, rule: LinkRule) -> Adjacency {
        let mut links = Vec::with_capacity(self.contact_count());
        for from in self.nodes() {
            let link = |to| ListedLink { from, to, latency: PackedTime(0) };
            links.extend(self.contacts(from).map(link));
        }
        self.with_our_lags(assemble(self.node_count(), &links, rule, &self.times).adjacency)
    }

    /// A contest's graph under another `rule`. `None` if its links have latencies of their own.
    pub fn under_rule(&self, rule: LinkRule) -> Option<Graph> {
        let latency = self.uniform_trip()?.there;
        Some(Graph::of_contacts(self.relinked(LinkRule::Listed), self.times.clone(), latency, rule))
    }

    fn with_our_lags(&self, mut adjacency: Adjacency) -> Adjacency {
        for node in self.nodes() {
            adjacency.set_lag(node, self.packed_lag(node));
        }
        adjacency
    }

    /// The graph with parent and child swapped on every link. A trip is as long either way.
    pub fn reversed(&self) -> Graph {
        if let Links::Sites(sites, lags) = &self.links {
            let links = Links::Sites(Arc::new(sites.reversed()), lags.clone());
            return Graph { links, times: self.times.clone(), ..*self };
        }

        let mut times = self.times.clone();
        let mut links = Vec::new();
        for to in self.nodes() {
            for (from, trip) in self.links_from(to) {
                links.push(ListedLink { from, to, latency: times.pack(trip.total()) });
            }
        }

        let rule = LinkRule::Listed;
        let Assembled { adjacency, mut latencies, .. } =
            assemble(self.node_count(), &links, rule, &times);
        for [_, back] in latencies.iter_mut() {
            *back = PackedTime(0);
        }
        let lists = Lists::new(self.with_our_lags(adjacency), Latencies::PerLink(latencies));
        Graph::new(Links::Lists(lists), times, rule)
    }

    /// The same links with a trip of 1 each and no lags, so that a route's time counts its links.
    pub(super) fn by_hops(&self) -> Graph {
        let half = Time::from_billionths((Time::ONE / 2).into());
        let lists = |mut adjacency: Adjacency| {
            adjacency.set_every_lag(PackedTime(0));
            Links::Lists(Lists::new(adjacency, Latencies::Uniform(half)))
        };

        let links = match &self.links {
            Links::Lists(stored) => lists(stored.adjacency.clone()),
            Links::Table(dense, _) => lists(dense.adjacency()),
            Links::Sites(sites, lags) => {
                Links::Sites(Arc::new(sites.with_one_figure(half)), vec![PackedTime(0); lags.len()])
            }
        };
        Graph::new(links, TimeStore::default(), self.rule)
    }

    pub(super) fn set_lag(&mut self, node: NodeId, lag: Time) {
        let packed = self.times.pack(lag);
        match &mut self.links {
            Links::Lists(lists) => lists.adjacency.set_lag(node, packed),
            Links::Table(_, lags) | Links::Sites(_, lags) => lags[node as usize] = packed,
        }
    }

    /// Gives the `common` lag to the nodes that have none of their `own`.
    pub(super) fn set_lags(&mut self, common: Time, own: &BTreeMap<NodeId, Time>) {
        let packed = self.times.pack(common);
        match &mut self.links {
            Links::Lists(lists)
                if common == Time::ZERO && lists.adjacency.greatest_lag() == packed => {}
            Links::Lists(lists) => lists.adjacency.set_every_lag(packed),
            Links::Table(_, lags) | Links::Sites(_, lags) => lags.fill(packed),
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

    pub fn links(&self) -> &Links {
        &self.links
    }

    /// The sites, if the nodes are hosts.
    pub fn sites(&self) -> Option<&Sites> {
        if let Links::Sites(sites, _) = &self.links { Some(sites) } else { None }
    }

    pub fn node_count(&self) -> usize {
        match &self.links {
            Links::Lists(lists) => lists.adjacency.node_count(),
            Links::Table(_, lags) | Links::Sites(_, lags) => lags.len(),
        }
    }

    pub fn nodes(&self) -> Range<NodeId> {
        0..self.node_count() as NodeId
    }

    /// The contacts of all the nodes together: the work in one pass over the graph.
    pub fn contact_count(&self) -> usize {
        match &self.links {
            Links::Lists(lists) => lists.adjacency.contact_count(),
            Links::Table(dense, _) => dense.contact_count(),
            Links::Sites(sites, _) => sites.contact_count(),
        }
    }

    #[inline]
    fn packed_lag(&self, node: NodeId) -> PackedTime {
        match &self.links {
            Links::Lists(lists) => lists.adjacency.records()[node as usize].lag,
            Links::Table(_, lags) | Links::Sites(_, lags) => lags[node as usize],
        }
    }

    #[inline]
    pub fn lag(&self, node: NodeId) -> Time {
        self.times.unpack(self.packed_lag(node))
    }

    /// The nodes that may be children of `node`. A contest file's may repeat, or include `node`.
    #[inline]
    pub fn contacts(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        match &self.links {
            Links::Lists(lists) => Left(lists.adjacency.view().contacts(node).iter().copied()),
            Links::Table(dense, _) => Right(Left(dense.contacts(node))),
            Links::Sites(sites, _) => Right(Right(Box::new(sites.contacts(node)))),
        }
    }

    /// Each of the node's contacts, with the trip to it.
    #[inline]
    pub fn links_from(&self, node: NodeId) -> impl Iterator<Item = (NodeId, Trip)> {
        self.contacts(node).enumerate().map(move |(position, contact)| match &self.links {
            Links::Lists(lists) => {
                let first = lists.adjacency.records()[node as usize].first_link as usize;
                (contact, self.trip_at(lists, first + position))
            }
            Links::Table(..) | Links::Sites(..) => (contact, self.trip(node, contact)),
        })
    }

    #[inline]
    pub fn degree(&self, node: NodeId) -> usize {
        match &self.links {
            Links::Lists(lists) => lists.adjacency.view().contacts(node).len(),
            Links::Table(dense, _) => dense.degree(node),
            Links::Sites(sites, _) => sites.degree(node),
        }
    }

    /// Whether `to` is a contact of `from`.
    #[inline]
    pub fn has_link(&self, from: NodeId, to: NodeId) -> bool {
        match &self.links {
            Links::Lists(lists) => lists.has_link(from, to),
            Links::Table(dense, _) => dense.contains(from, to),
            Links::Sites(sites, _) => sites.figures(from, to).is_some(),
        }
    }

    /// The first node that has no link from the parent that `parent_of` gives it. O(links).
    pub fn first_unlinked(&self, parent_of: impl Fn(NodeId) -> Option<NodeId>) -> Option<NodeId> {
        let Links::Lists(lists) = &self.links else {
            let is_linked = |node| parent_of(node).is_none_or(|parent| self.has_link(parent, node));
            return self.nodes().find(|&node| !is_linked(node));
        };

        // A list may be long and unsorted, so each parent's list is read only once.
        let mut is_parent = vec![false; self.node_count()];
        for parent in self.nodes().filter_map(&parent_of) {
            is_parent[parent as usize] = true;
        }

        let mut is_linked = vec![false; self.node_count()];
        for node in self.nodes().filter(|&node| is_parent[node as usize]) {
            for &contact in lists.adjacency.view().contacts(node) {
                is_linked[contact as usize] |= parent_of(contact) == Some(node);
            }
        }

        self.nodes().find(|&node| parent_of(node).is_some() && !is_linked[node as usize])
    }

    /// Whether a link leads from a node that `is_inside` to one that is not.
    pub fn has_link_out(&self, is_inside: impl Fn(NodeId) -> bool) -> bool {
        if let Some(sites) = self.sites() {
            return sites.has_link_out(is_inside);
        }
        let leads_out = |node| self.contacts(node).any(|contact| !is_inside(contact));
        !self.nodes().all(&is_inside) && self.nodes().any(|node| is_inside(node) && leads_out(node))
    }

    /// The trip from `parent` to `child`, which must be one of its contacts.
    #[inline]
    pub fn trip(&self, parent: NodeId, child: NodeId) -> Trip {
        self.trip_of(self.figures(parent, child))
    }

    /// The same as it was measured, with each latency counted once.
    pub fn single_trip(&self, parent: NodeId, child: NodeId) -> Trip {
        Trip::of_figures(self.figures(parent, child), self.round_trips)
    }

    /// The trip to the contact at `index` among all those of the graph's `lists`.
    #[inline]
    pub fn trip_at(&self, lists: &Lists, index: usize) -> Trip {
        self.trip_of(lists.figures_at(index, &self.times))
    }

    #[inline]
    pub fn trip_of(&self, figures: [Time; 2]) -> Trip {
        Trip::of_figures(figures, self.round_trips).times(self.trips)
    }

    /// The figures there and back, as they were read. `child` must be one of `parent`'s contacts.
    #[inline]
    pub fn figures(&self, parent: NodeId, child: NodeId) -> [Time; 2] {
        match &self.links {
            Links::Lists(lists) => lists.figures(parent, child, &self.times),
            Links::Table(dense, _) => dense.table().figures(parent, child),
            Links::Sites(sites, _) => sites.figures(parent, child).unwrap_or_default(),
        }
    }

    /// The trip of every link, if they are lists with one latency.
    pub fn uniform_trip(&self) -> Option<Trip> {
        let Links::Lists(Lists { latencies: Latencies::Uniform(latency), .. }) = self.links else {
            return None;
        };
        Some(self.trip_of([latency; 2]))
    }

    /// An upper bound on how many measurements [`Graph::for_each_measurement`] visits.
    pub fn measurement_count(&self) -> usize {
        match &self.links {
            Links::Lists(Lists { listed: Some(listed), .. }) => listed.len(),
            _ => self.contact_count(),
        }
    }

    /// Visits every measurement that the graph was made from.
    pub fn for_each_measurement(&self, mut visit: impl FnMut(Measurement)) {
        match &self.links {
            Links::Table(dense, _) => dense.table().measurements().for_each(visit),
            Links::Lists(Lists { listed: Some(listed), .. }) => {
                for link in listed.iter() {
                    visit((link.from, link.to, self.times.unpack(link.latency)));
                }
            }
            Links::Lists(_) | Links::Sites(..) => {
                for from in self.nodes() {
                    for to in self.contacts(from).filter(|&to| to != from) {
                        visit((from, to, self.figures(from, to)[0]));
                    }
                }
            }
        }
    }

    pub fn slowest_figure(&self) -> Time {
        if let Some(sites) = self.sites() {
            return sites.slowest_figure().unwrap_or_default();
        }
        let mut slowest = Time::ZERO;
        self.for_each_measurement(|(.., figure)| slowest = slowest.max(figure));
        slowest
    }

    /// The directions whose measurements differ much, each with its quickest and slowest figure.
    pub fn unsteady(&self) -> impl ExactSizeIterator<Item = ([NodeId; 2], [Time; 2])> {
        let found = if let Links::Lists(lists) = &self.links { &lists.unsteady[..] } else { &[] };
        found.iter().map(|found| (found.ends, found.range.map(|packed| self.times.unpack(packed))))
    }

    /// Pairs of nodes that are linked either way.
    pub fn link_count(&self) -> usize {
        match self.is_symmetric() {
            true => self.contact_count() / 2,
            false => self.relinked(LinkRule::Either).contact_count() / 2,
        }
    }

    /// Whether every link works both ways. It may give a false "no", as for an untidy contest file.
    pub fn is_symmetric(&self) -> bool {
        self.rule != LinkRule::Listed
            || matches!(&self.links, Links::Lists(lists) if lists.has_each_link_twice())
    }
}
