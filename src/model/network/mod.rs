//! The network: what every reader makes and every solver takes.

mod adjacency;
mod assemble;
mod bits;
mod builder;
mod costs;
mod dense;
mod failing;
mod gaps;
mod graph;
mod inspect;
mod labels;
mod left_out;
mod link_list;
mod lists;
mod lookup;
mod lossy;
mod names;
mod origin;
mod packed;
mod settings;
mod sites;
mod snapshot;
mod spelling;
mod table;
mod trip;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

pub(crate) use adjacency::{Adjacency, AdjacencyView, Record};
pub(crate) use assemble::{BothWays, ListedLink, assemble};
pub(crate) use bits::{BitMatrix, WORD_BITS, set_bits};
pub(crate) use builder::NAME_BYTES;
pub use builder::NetworkBuilder;
pub use costs::Costs;
pub(crate) use costs::MOST_TRIPS;
pub(crate) use failing::{FailingLink, FailureRecord};
pub(crate) use gaps::Gaps;
pub(crate) use graph::{Graph, Links};
pub use inspect::{Link, NetworkNode};
use labels::Labels;
pub(crate) use link_list::{LinkList, Measurement, ends_of, unordered};
pub(crate) use lists::Lists;
use lossy::LossyLinks;
pub(crate) use names::NameKey;
use names::{NameTable, Names};
pub(crate) use origin::{Openings, Origin, WithinSites};
pub(crate) use packed::{PackedTime, TimeStore};
use settings::Settings;
pub(crate) use settings::{NodeSettings, TakesCommon};
pub(crate) use sites::{Racks, Sites};
pub(crate) use snapshot::{Fate, Snapshot};
pub(crate) use spelling::canonical;
pub(crate) use table::{Cells, LatencyTable};
pub(crate) use trip::Trip;

use crate::model::time::Time;
use crate::model::unit::TimeUnit;
use crate::support::{Warning, short_name};

/// A node's position in input order.
pub(crate) type NodeId = u32;

/// A node fits in 28 bits. A route through this many nodes, each with the greatest lag, send time
/// and latencies, fits in the other 100 bits of a `u128`, so no sum can overflow.
pub(crate) const MAX_NODES: usize = 250_000_000;
pub(crate) const NODE_BITS: u32 = 28;
const _: () = assert!(MAX_NODES < 1 << NODE_BITS);
const _: () =
    assert!(5 * Time::MAX_INPUT.billionths() * (MAX_NODES as u128) < 1 << (128 - NODE_BITS));

/// Keeps every position among the contacts within 32 bits, with each link entered at both its ends.
pub(crate) const MAX_LINKS: usize = 2_000_000_000;
const _: () = assert!(2 * MAX_LINKS < u32::MAX as usize);

/// Who may be a node's parent, given who lists whom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LinkRule {
    /// `u` may be `v`'s parent when `u` lists `v`.
    Listed,
    /// Each must list the other.
    Mutual,
    /// One must list the other.
    Either,
}

impl LinkRule {
    /// The figures there and back, if the rule allows a link that is listed so. A direction that is
    /// not listed takes the other's figure.
    #[inline]
    pub(crate) fn both_ways<T: Copy>(self, there: Option<T>, back: Option<T>) -> Option<[T; 2]> {
        match (there, back, self) {
            (Some(there), Some(back), _) => Some([there, back]),
            (Some(only), None, LinkRule::Listed | LinkRule::Either) => Some([only; 2]),
            (None, Some(only), LinkRule::Either) => Some([only; 2]),
            _ => None,
        }
    }
}

/// Named nodes with their lags, and the links between them with their latencies.
///
/// A clone shares the names and the links, so it is cheap.
#[derive(Clone, derive_more::Debug)]
#[debug("Network {{ node_count: {}, .. }}", self.node_count())]
pub struct Network {
    names: Arc<Names>,
    labels: Labels,
    graph: Arc<Graph>,
    /// The graph has the lags that follow from these.
    settings: Arc<Settings>,
    /// The measurements from a node to itself, which are no links. They are the latencies within sites.
    own_figures: Arc<[(NodeId, Time)]>,
    /// If the nodes are hosts, the network of their sites.
    sites: Option<Arc<Network>>,
    /// The sites of hosts that have no such network.
    racks: Option<Arc<Racks>>,
    origin: Origin,
}

impl Network {
    /// A network whose nodes are called Z0, Z1 and so on.
    pub(crate) fn of_contest(graph: Graph) -> Network {
        Network::new(Names::Contest(graph.node_count()), graph)
    }

    fn new(names: Names, graph: Graph) -> Network {
        Network {
            names: Arc::new(names),
            labels: Labels::default(),
            graph: Arc::new(graph),
            settings: Arc::default(),
            own_figures: Arc::default(),
            sites: None,
            racks: None,
            origin: Origin::unnamed(),
        }
    }

    /// How many nodes there are, the head included.
    pub fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    /// What the reader noticed that the user should know.
    pub fn warnings(&self) -> &[Warning] {
        &self.origin.warnings
    }

    /// The unit of its times, if the input or the builder gave one.
    pub fn unit(&self) -> Option<TimeUnit> {
        self.origin.unit
    }

    pub(crate) fn graph(&self) -> &Graph {
        &self.graph
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The same nodes with other `links`.
    pub(crate) fn with_links(self, links: LinkList) -> Network {
        let size = self.node_count();
        let rule = self.graph.rule();
        let mut graph = match LatencyTable::of_links(size, &links) {
            Some(table) => Graph::of_table(&Arc::new(table), rule),
            None => Graph::of_links(size, links, rule),
        };

        graph.set_round_trips(self.graph.has_round_trips());
        graph.set_trips(self.graph.trips());
        for node in self.node_ids() {
            graph.set_lag(node, self.lag(node));
        }
        Network { graph: Arc::new(graph), ..self }
    }

    /// The network in which a route's time is the number of its links.
    pub(crate) fn by_hops(&self) -> Network {
        let Settings { fanouts, non_relays, failing, .. } = Settings::clone(&self.settings);
        let settings = Settings { fanouts, non_relays, failing, ..Settings::default() };
        Network {
            graph: Arc::new(self.graph.by_hops()),
            settings: Arc::new(settings),
            ..self.clone()
        }
    }

    pub(crate) fn own_figures(&self) -> &[(NodeId, Time)] {
        &self.own_figures
    }

    /// The network that was measured: that of the sites if the nodes are hosts, or else this one.
    pub(crate) fn measured(&self) -> &Network {
        self.sites.as_deref().unwrap_or(self)
    }

    /// The node of [`Network::measured`] that stands for `node`.
    pub(crate) fn measured_as(&self, node: NodeId) -> NodeId {
        self.graph.sites().map_or(node, |sites| sites.site_of(node))
    }

    /// How many sites there are, those with no hosts included. A network of other nodes is one site.
    pub(crate) fn site_count(&self) -> usize {
        match &self.racks {
            Some(racks) => racks.names.len(),
            None => self.graph.sites().map_or(1, Sites::site_count),
        }
    }

    pub(crate) fn site_of(&self, node: NodeId) -> usize {
        match &self.racks {
            Some(racks) => racks.rack_of[node as usize] as usize,
            None => self.graph.sites().map_or(0, |sites| sites.site_of(node) as usize),
        }
    }

    /// The name of a host's site, if there are several sites to tell apart.
    pub(crate) fn shown_site(&self, host: NodeId) -> Option<String> {
        if self.site_count() == 1 {
            return None;
        }
        match &self.racks {
            Some(racks) => {
                let name = racks.names[self.site_of(host)].as_ref()?;
                Some(short_name(name).into_owned())
            }
            None => Some(self.measured().shown(self.measured_as(host))),
        }
    }

    /// The names of the racks, if the hosts are at sites that have no network.
    pub(crate) fn rack_names(&self) -> Option<&[Option<String>]> {
        Some(&self.racks.as_ref()?.names)
    }

    /// The host's rack, unless the host has none or shares the `head`'s.
    pub(crate) fn losable_rack(&self, host: NodeId, head: NodeId) -> Option<usize> {
        let rack = self.site_of(host);
        (self.rack_names()?[rack].is_some() && rack != self.site_of(head)).then_some(rack)
    }

    pub(crate) fn set_racks(&mut self, racks: Racks) {
        self.racks = Some(Arc::new(racks));
    }

    /// The network in which only the `relays`, and the head, may have children.
    pub(crate) fn with_only_relays(mut self, relays: impl Iterator<Item = NodeId>) -> Network {
        let mut may_relay = vec![false; self.node_count()];
        for relay in relays {
            may_relay[relay as usize] = true;
        }
        for barred in self.node_ids().filter(|&node| !may_relay[node as usize]) {
            Arc::make_mut(&mut self.settings).set(barred, NodeSettings::LEAF);
        }
        self
    }

    pub(crate) fn origin_mut(&mut self) -> &mut Origin {
        &mut self.origin
    }

    pub(crate) fn node_ids(&self) -> Range<NodeId> {
        self.graph.nodes()
    }

    pub(crate) fn name(&self, node: NodeId) -> Cow<'_, str> {
        self.names.get(node)
    }

    /// The name for people: short and safe to print, with the label beside it.
    pub(crate) fn shown(&self, node: NodeId) -> String {
        let name = self.name(node);
        match self.labels.get(node) {
            Some(label) => format!("{} ({})", short_name(&name), short_name(label)),
            None => short_name(&name).into_owned(),
        }
    }

    #[inline]
    pub(crate) fn lag(&self, node: NodeId) -> Time {
        self.graph.lag(node)
    }

    #[inline]
    pub(crate) fn send_time(&self, node: NodeId) -> Time {
        self.settings.send_time(node)
    }

    /// Whether some node spends time on each of its children.
    pub fn has_send_times(&self) -> bool {
        self.settings.has_send_times(self.node_count())
    }

    /// The node's own fan-out limit.
    pub(crate) fn fanout(&self, node: NodeId) -> Option<u32> {
        self.settings.fanouts.get(&node).copied()
    }

    pub(crate) fn has_fanouts(&self) -> bool {
        !self.settings.fanouts.is_empty() || self.has_non_relays()
    }

    pub(crate) fn has_non_relays(&self) -> bool {
        !self.settings.non_relays.is_empty() || !self.settings.failing.is_empty()
    }

    pub(crate) fn can_relay(&self, node: NodeId) -> bool {
        self.settings.can_relay(node)
    }

    /// The host's lag, send time and fan-out, and whether it may relay. Two hosts of one site can
    /// trade places in a plan if they have the same traits.
    pub(crate) fn traits_of(&self, host: NodeId) -> (Time, Time, Option<u32>, bool) {
        (self.lag(host), self.send_time(host), self.fanout(host), self.can_relay(host))
    }

    /// Whether it was read from a contest file.
    pub fn is_contest(&self) -> bool {
        matches!(*self.names, Names::Contest(_))
    }

    pub(crate) fn takes_common_settings(&self) -> TakesCommon {
        let some_lack = |with_own: usize| with_own < self.node_count();
        TakesCommon {
            lag: !self.is_contest() && some_lack(self.settings.lags.len()),
            send_time: some_lack(self.settings.send_times.len()),
            fanout: some_lack(self.settings.fanouts.len()),
        }
    }

    pub(crate) fn own_settings(&self, node: NodeId) -> NodeSettings {
        let own = self.settings.own(node);
        NodeSettings { lag: own.lag.or(self.is_contest().then(|| self.lag(node))), ..own }
    }

    pub(crate) fn set_own_settings(&mut self, node: NodeId, own: NodeSettings) {
        Arc::make_mut(&mut self.settings).set(node, own);
        if let Some(lag) = own.lag {
            Arc::make_mut(&mut self.graph).set_lag(node, lag);
        }
    }

    /// Says whether the latencies are ping times, of which each direction takes half.
    pub(crate) fn set_round_trips(&mut self, round_trips: bool) {
        Arc::make_mut(&mut self.graph).set_round_trips(round_trips);
    }
}
