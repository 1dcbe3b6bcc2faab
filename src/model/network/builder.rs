//! Building a network from names and links, in code or in a reader.

use std::sync::Arc;

use itertools::Itertools;

use super::{
    Graph, Labels, LatencyTable, LinkList, LinkRule, ListedLink, LossyLinks, MAX_LINKS, MAX_NODES,
    Measurement, NameKey, NameTable, Names, Network, NodeId, NodeSettings, Origin, Racks, Settings,
};
use crate::model::time::Time;
use crate::model::unit::TimeUnit;
use crate::support::{Error, Result, Warning, WarningKind, check_room, first_few, quoted};

/// What a name takes when the table of names doubles.
pub(crate) const NAME_BYTES: usize = 96;

/// Builds a [`Network`] in code. The first node named is the default head. Names are taken
/// exactly as they are given, so `2` and `2.0` are two nodes here, though they are one in a file.
#[derive(Clone, Default, derive_more::Debug)]
#[debug("NetworkBuilder {{ node_count: {}, .. }}", names.len())]
pub struct NetworkBuilder {
    names: NameTable,
    labels: Labels,
    links: LinkList,
    own_figures: Vec<(NodeId, Time)>,
    /// Takes the place of the links.
    table: Option<Arc<LatencyTable>>,
    settings: Settings,
    greatest_time: Time,
    /// How many nodes, and how many links, there is known to be memory for.
    room_for_nodes: usize,
    room_for_links: usize,
    rule: Option<LinkRule>,
    unit: Option<TimeUnit>,
}

impl NetworkBuilder {
    /// A network with no nodes yet.
    pub fn new() -> NetworkBuilder {
        NetworkBuilder::default()
    }

    /// Adds a node, or changes its lag.
    pub fn node(&mut self, name: &str, lag: Time) -> &mut Self {
        let node = self.names.find_or_add_exactly(name);
        self.settings.lags.insert(node, lag);
        self.greatest_time = self.greatest_time.max(lag);
        self
    }

    /// Adds a link, and either end that is new, with lag 0. The way back takes as long, unless it
    /// is added too. Of repeated links the quickest counts.
    pub fn link(&mut self, from: &str, to: &str, latency: Time) -> &mut Self {
        let (from, to) = (self.names.find_or_add_exactly(from), self.names.find_or_add_exactly(to));
        self.add_link(from, to, latency);
        self.greatest_time = self.greatest_time.max(latency);
        self
    }

    /// Limits a node to `children` children, in place of
    /// [`SolveOptions::fanout`](crate::SolveOptions::fanout). It is added if it is new.
    pub fn fanout(&mut self, name: &str, children: u32) -> &mut Self {
        let node = self.names.find_or_add_exactly(name);
        self.settings.fanouts.insert(node, children);
        self
    }

    /// Gives a node the time that it spends on each of its children, in place of
    /// [`Costs::send_time`](crate::Costs::send_time). It is added if it is new.
    pub fn send_time(&mut self, name: &str, time: Time) -> &mut Self {
        let node = self.names.find_or_add_exactly(name);
        self.settings.send_times.insert(node, time);
        self.greatest_time = self.greatest_time.max(time);
        self
    }

    /// Says who may be a node's parent, where `link(from, to, _)` means that `from` lists `to`.
    /// [`LinkRule::Listed`] makes links one-way. The default is [`LinkRule::Either`].
    pub fn link_rule(&mut self, rule: LinkRule) -> &mut Self {
        self.rule = Some(rule);
        self
    }

    /// Names the unit of the times, for reports to show.
    pub fn unit(&mut self, unit: TimeUnit) -> &mut Self {
        self.unit = Some(unit);
        self
    }

    /// Makes the network.
    ///
    /// # Errors
    /// If it has no nodes, an empty name or a time above 10^12, or is past the size limits.
    pub fn build(&self) -> Result<Network> {
        self.greatest_time.within_limit()?;
        if self.names.find("").is_some() {
            return Err(Error::input("expected a name for every node, found an empty one"));
        }
        let mut network = self.clone().finish(self.rule.unwrap_or(LinkRule::Either))?;
        network.origin.unit = self.unit;
        Ok(network)
    }
}

/// What the readers use.
impl NetworkBuilder {
    /// Nodes with just these names, which must differ.
    pub(crate) fn of_names(names: impl Iterator<Item: AsRef<str>>) -> Result<NetworkBuilder> {
        let mut builder = NetworkBuilder::new();
        for (node, name) in (0..).zip(names) {
            let name = name.as_ref();
            if name.is_empty() || builder.names.find_or_add_exactly(name) != node {
                return Err(Error::expected("a new name for each row", quoted(name)));
            }
        }
        Ok(builder)
    }

    pub(crate) fn node_count(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn link_count(&self) -> usize {
        self.links.len()
    }

    pub(crate) fn name(&self, node: NodeId) -> &str {
        self.names.get(node)
    }

    pub(crate) fn find(&self, name: &str) -> Option<NodeId> {
        self.names.find(name)
    }

    /// The node of that name, which is added if it is new.
    pub(crate) fn add_node(&mut self, name: &str) -> NodeId {
        self.add_keyed_node(NameKey::new(name), name)
    }

    /// The same, where another thread has worked out the name's `key`.
    #[inline]
    pub(crate) fn add_keyed_node(&mut self, key: NameKey, name: &str) -> NodeId {
        self.names.find_or_add(key, name)
    }

    /// Adds a node without looking it up. No node may have that name yet.
    #[inline]
    pub(crate) fn add_new_node(&mut self, name: &str) -> NodeId {
        self.names.append(name)
    }

    /// Prepares for a look-up of `key` that is soon to come.
    #[inline]
    pub(crate) fn prefetch_node(&self, key: NameKey) {
        self.names.prefetch(key);
    }

    pub(crate) fn set_label(&mut self, node: NodeId, label: &str) {
        self.labels.insert(node, label);
    }

    /// Lets users find the node by `alias`, which is never shown.
    pub(crate) fn set_alias(&mut self, node: NodeId, alias: &str) {
        self.labels.insert_alias(node, alias);
    }

    /// Names the nodes whose names differ only in letter case, if there are any.
    pub(crate) fn letter_case_warning(&self) -> Option<Warning> {
        let twins = self.names.case_twins();
        if twins.is_empty() {
            return None;
        }

        let pairs = twins.iter().map(|pair| pair.map(|node| quoted(self.name(node))).join(" / "));
        let message = format!(
            "names that differ only in letter case were taken as two nodes: {}",
            first_few(pairs)
        );
        Some(Warning::new(WarningKind::Names, message))
    }

    /// Adds the nodes of `other`, and gives the id that each has here. A node is matched by the
    /// name of its `namesake`, which is usually the node itself. A new node gets its settings from
    /// `other`, but for a ban as failing, which no one input decides. Any name or label that finds a
    /// node in `other` will find that node here.
    pub(crate) fn add_nodes_of(
        &mut self,
        other: &Network,
        namesake: impl Fn(NodeId) -> NodeId,
    ) -> Vec<NodeId> {
        let common_lag = other.settings.common_lag;
        if self.node_count() == 0 {
            self.set_common_lag(common_lag);
        }
        let other_lag = Some(common_lag).filter(|&lag| lag != self.settings.common_lag);

        let mut ids = Vec::with_capacity(other.node_count());
        for node in other.node_ids() {
            let new_node = self.node_count() as NodeId;
            ids.push(self.add_node(&other.name(namesake(node))));
            if ids[node as usize] == new_node {
                let own = other.own_settings(node);
                let lag = own.lag.or(other_lag);
                self.set_own_settings(new_node, NodeSettings { lag, is_failing: false, ..own });
            } else if other.settings.non_relays.contains(node) {
                self.set_own_settings(ids[node as usize], NodeSettings::LEAF);
            }
        }

        self.own_figures
            .extend(other.own_figures.iter().map(|&(node, figure)| (ids[node as usize], figure)));
        self.labels.merge(&other.labels, &ids);
        self.names.has_contest_names |= other.names.has_contest_names();
        ids
    }

    pub(crate) fn latencies(&self) -> impl Iterator<Item = Time> {
        self.links.iter().map(|(.., latency)| latency)
    }

    /// The ends of the links between two nodes whose latency is 0.
    pub(crate) fn zero_links(&self) -> impl Iterator<Item = [NodeId; 2]> {
        self.links.zero_links()
    }

    pub(crate) fn set_own_settings(&mut self, node: NodeId, own: NodeSettings) {
        self.settings.set(node, own);
    }

    pub(crate) fn set_common_lag(&mut self, lag: Time) {
        self.settings.common_lag = lag;
    }

    /// Makes room for `most` links, if none has been added yet. Unused room costs only address
    /// space, so it is taken where that is plentiful.
    pub(crate) fn reserve_links(&mut self, most: usize) {
        if self.links.is_empty() && check_room(4 * most * size_of::<ListedLink>()).is_ok() {
            self.links = LinkList::with_room(most);
        }
    }

    #[inline]
    pub(crate) fn add_link(&mut self, from: NodeId, to: NodeId, latency: Time) {
        match from == to {
            true => self.own_figures.push((from, latency)),
            false => self.links.push((from, to, latency)),
        }
    }

    /// Takes the `lines` that lost half of their pings or more, once every clean line has been added.
    /// A link that has no others is failing, and the `origin` keeps it unless the network needs it.
    pub(crate) fn add_lossy_lines(&mut self, lines: Vec<Measurement>, origin: &mut Origin) {
        let lossy = LossyLinks::new(lines, &self.links);
        for line in lossy.lines() {
            self.links.push(line);
        }
        origin.leave_out(lossy.as_failing(), &mut self.links);
        origin.lossy_links = Arc::new(lossy);
    }

    /// Gives all the links at once. The table has a row for each node.
    pub(crate) fn set_table(&mut self, table: LatencyTable) {
        self.table = Some(Arc::new(table));
    }

    /// Readers call this often, so that the limits and the memory are never overrun by much.
    #[inline]
    pub(crate) fn check_size(&mut self) -> Result<()> {
        for (count, limit, what) in
            [(self.names.len(), MAX_NODES, "nodes"), (self.links.len(), MAX_LINKS, "links")]
        {
            if count > limit {
                return Err(Error::expected(format!("at most {limit} {what}"), "more"));
            }
        }

        if self.names.len() > self.room_for_nodes {
            self.room_for_nodes = self.names.len() / 4 * 5;
            check_room(NAME_BYTES * self.room_for_nodes)?;
        }
        if self.links.len() > self.room_for_links {
            self.room_for_links = self.links.len() / 4 * 5;
            check_room(Graph::bytes_to_assemble(0, self.room_for_links))?;
        }
        Ok(())
    }

    pub(crate) fn finish(mut self, rule: LinkRule) -> Result<Network> {
        self.check_size()?;
        check_room(Graph::bytes_to_assemble(self.names.len(), self.links.len()))?;

        let graph = match &self.table {
            Some(table) => Graph::of_table(table, rule),
            None => Graph::of_links(self.names.len(), std::mem::take(&mut self.links), rule),
        };
        self.finish_with(graph)
    }

    /// Makes the network of these nodes as hosts, each at the site that `site_of` gives. `within` is
    /// the figure between two hosts of each site.
    pub(crate) fn finish_at_sites(
        self,
        sites: Network,
        site_of: Vec<NodeId>,
        within: &[Time],
    ) -> Result<Network> {
        let hosts = self.finish_with(Graph::of_hosts(&sites.graph, site_of, within))?;
        Ok(Network { origin: sites.origin.clone(), sites: Some(Arc::new(sites)), ..hosts })
    }

    fn finish_with(self, mut graph: Graph) -> Result<Network> {
        if self.names.len() == 0 {
            return Err(Error::input("expected a network, found no nodes"));
        }

        graph.set_lags(self.settings.common_lag, &self.settings.lags);
        let network = Network::new(Names::Given(self.names), graph);
        Ok(Network {
            own_figures: self.own_figures.into(),
            labels: self.labels,
            settings: Arc::new(self.settings),
            ..network
        })
    }
}

impl Network {
    /// The network without the `excluded` nodes. Those that are left become hosts at the nodes that
    /// were measured.
    pub(crate) fn without(&self, excluded: &[NodeId]) -> Result<Network> {
        let mut is_left = vec![true; self.node_count()];
        for &node in excluded {
            is_left[node as usize] = false;
        }
        let left = self.node_ids().filter(|&node| is_left[node as usize]).collect_vec();

        let mut builder = NetworkBuilder::of_names(left.iter().map(|&node| self.name(node)))?;
        builder.settings.common_lag = self.settings.common_lag;
        builder.names.has_contest_names = self.names.has_contest_names();
        for (new, &old) in (0..).zip(&left) {
            builder.set_own_settings(new, self.own_settings(old));
            if let Some(label) = self.labels.get(old) {
                builder.set_label(new, label);
            }
        }

        let within = self.figures_within_sites();
        let site_of = left.iter().map(|&node| self.measured_as(node)).collect();
        let mut network = builder.finish_at_sites(self.measured().clone(), site_of, &within)?;
        if let Some(racks) = &self.racks {
            let rack_of = left.iter().map(|&host| racks.rack_of[host as usize]).collect();
            network.set_racks(Racks { rack_of, names: racks.names.clone() });
        }
        Ok(Network { origin: self.origin.clone(), ..network })
    }
}
