//! The families that a kept plan should have: those of the earlier plan, with each lost relay or standby
//! replaced, and those of the new nodes.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::iter::successors;

use itertools::Itertools;

use crate::model::{Earlier, Network, NodeId, Plan, PlanNode, Round, Standbys, Time};
use crate::solve::search::{Limits, arc_time};

/// So many leaves of each sort are tried in the place of a lost relay, each for its links to so many children.
const LEAVES_TRIED: usize = 32;
/// A leaf is looked for down to so many levels below a nearby relay.
const LEVELS_SEARCHED: usize = 8;

/// Which relays get a standby, by moving a leaf if need be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum StandbyWish {
    None,
    /// Those that had one.
    AsBefore,
    ForEveryRelay,
}

pub(super) struct Families {
    /// For each of today's nodes, the children that the node should have.
    pub children: Vec<Vec<NodeId>>,
    pub standbys: Standbys,
    /// How long the branch of each new relay takes.
    pub heights: HashMap<NodeId, Time>,
}

impl Families {
    /// Only the nodes of the `covering` plan are listed.
    pub fn new(
        earlier: &Earlier,
        covering: &Plan,
        head: NodeId,
        limits: Limits,
        wish: StandbyWish,
    ) -> Families {
        let mut families = Families {
            children: vec![Vec::new(); covering.network().node_count()],
            standbys: Standbys::new(),
            heights: HashMap::new(),
        };
        families.add_earlier(earlier, covering, head, limits, wish);
        families.add_new(&earlier.added(covering.network()), covering, head);
        families
    }

    /// The place of a relay that is lost goes to its standby, or else to a leaf from nearby. The children
    /// of a relay that cannot be replaced go to the relay above.
    fn add_earlier(
        &mut self,
        earlier: &Earlier,
        covering: &Plan,
        head: NodeId,
        limits: Limits,
        wish: StandbyWish,
    ) {
        let round = Round::play(&earlier.plan);
        let network = covering.network();
        let today = |node: PlanNode| {
            earlier.today[node.id as usize].filter(|&node| covering.includes(node) && node != head)
        };
        let standby_of = |relay| standby_of(relay).filter(|_| wish != StandbyWish::None);

        let mut vacancies = Vacancies {
            network,
            head,
            children: vec![Vec::new(); earlier.plan.network().node_count()],
            servers: vec![Vec::new(); earlier.plan.network().node_count()],
            is_spare: network.node_ids().map(|node| limits.of(node) > 0).collect(),
        };
        vacancies.servers[round.head().id as usize].push(head);
        vacancies.children[round.head().id as usize]
            .extend(round.head().children().filter_map(today));
        for relay in round.relays() {
            vacancies.children[relay.id as usize].extend(relay.children().filter_map(today));
            for server in [relay].into_iter().chain(standby_of(relay)).filter_map(today) {
                if std::mem::take(&mut vacancies.is_spare[server as usize]) {
                    vacancies.servers[relay.id as usize].push(server);
                }
            }
        }

        for relay in round.relays().sorted_by_key(|relay| Reverse(relay.depth())) {
            let needs_standby = standby_of(relay).is_some() || wish == StandbyWish::ForEveryRelay;
            vacancies.fill(relay, 1 + usize::from(needs_standby));
        }

        for (servers, children) in vacancies.servers.into_iter().zip(vacancies.children) {
            if let [relay, ..] = servers[..] {
                self.children[relay as usize] = children;
            }
            if let [relay, standby] = servers[..] {
                self.standbys.insert(relay, standby);
            }
        }
    }

    /// A node that was `added` stays a relay of other such nodes if those are most of its children in the
    /// `covering` plan. So a new rack comes with its own relay.
    fn add_new(&mut self, added: &[NodeId], covering: &Plan, head: NodeId) {
        if added.len() < 2 {
            return;
        }
        let is_new = |node: &NodeId| *node != head && added.binary_search(node).is_ok();

        let round = Round::play(covering);
        for relay in round.relays().filter(|relay| is_new(&relay.id)) {
            let children = relay.children().map(|child| child.id).filter(is_new).collect_vec();
            if 2 * children.len() > relay.children().len() {
                let standby = relay.standby().map(|standby| standby.id).filter(is_new);
                let height = relay.reply_sent().saturating_sub(relay.request_received());
                self.children[relay.id as usize] = children;
                self.standbys.extend(standby.map(|standby| (relay.id, standby)));
                self.heights.insert(relay.id, height);
            }
        }
    }
}

/// A standby with children of its own is a relay.
fn standby_of(relay: PlanNode) -> Option<PlanNode> {
    relay.standby().filter(|standby| standby.descendants() == 0)
}

/// The earlier plan's families, while those that lack a relay or a standby are given one.
struct Vacancies<'a> {
    network: &'a Network,
    head: NodeId,
    /// For each relay of the earlier plan, today's nodes that are its children, and those that serve them.
    children: Vec<Vec<NodeId>>,
    servers: Vec<Vec<NodeId>>,
    /// For each of today's nodes, whether it may relay and is not needed for another family.
    is_spare: Vec<bool>,
}

/// A leaf that could serve, and the relay of the earlier plan whose family has that leaf.
#[derive(Clone, Copy)]
struct Spare {
    leaf: NodeId,
    family: usize,
}

impl Vacancies<'_> {
    /// Brings the relay's family up to so many servers, as far as there are leaves for that.
    fn fill(&mut self, relay: PlanNode, count: usize) {
        let Some(parent) = relay.parent() else { return };
        let (own, above) = (relay.id as usize, parent.id as usize);

        while self.servers[own].len() < count && self.children[own].len() > 1 {
            let Some(Spare { leaf, family }) = self.best_spare(relay, parent) else { break };
            self.children[family].retain(|&child| child != leaf);
            self.children[above].push(leaf);
            self.servers[own].push(leaf);
            self.is_spare[leaf as usize] = false;
        }

        if self.servers[own].is_empty() {
            let orphans = std::mem::take(&mut self.children[own]);
            self.children[above].extend(orphans);
        }
    }

    /// The leaf with the quickest links for the job. Of equals, one that need not leave its parent wins.
    fn best_spare(&self, relay: PlanNode, parent: PlanNode) -> Option<Spare> {
        let own = self.spares_in(relay).take(LEAVES_TRIED);
        let beside = self.spares_in(parent).take(LEAVES_TRIED);
        let is_orphaned = self.servers[relay.id as usize].is_empty();
        let (first, second) = if is_orphaned { (own, beside) } else { (beside, own) };
        let spares =
            first.chain(second).chain(self.spares_below(relay)).chain(self.spares_below(parent));

        let children = &self.children[relay.id as usize];
        let sample =
            children.iter().copied().step_by(children.len().div_ceil(LEAVES_TRIED)).collect_vec();
        let above = self.servers[parent.id as usize].first().copied();
        let partner = self.servers[relay.id as usize].first().copied();
        spares.min_by_key(|spare| {
            let is_exposed =
                partner.is_some_and(|partner| self.is_exposed([partner, spare.leaf], &sample));
            (self.cost_of_serving(spare.leaf, above, &sample), is_exposed)
        })
    }

    /// The first of each run of leaves that are at one site and have one lag.
    fn spares_in(&self, relay: PlanNode) -> impl Iterator<Item = Spare> + use<'_> {
        let family = relay.id as usize;
        let kind = |leaf: NodeId| (self.network.measured_as(leaf), self.network.lag(leaf));
        let leaves = self.children[family].iter().filter(|&&leaf| self.is_spare[leaf as usize]);
        leaves
            .dedup_by(move |&&one, &&other| kind(one) == kind(other))
            .map(move |&leaf| Spare { leaf, family })
    }

    /// A leaf from each of the largest branches just below the relay.
    fn spares_below(&self, relay: PlanNode) -> impl Iterator<Item = Spare> {
        let is_relay = |node: &PlanNode| node.descendants() > 0;
        let by_size =
            relay.children().filter(is_relay).sorted_by_key(|top| Reverse(top.descendants()));
        by_size.take(LEAVES_TRIED).filter_map(move |top| {
            let downwards = successors(Some(top), |relay| relay.children().find(is_relay));
            downwards.take(LEVELS_SEARCHED).find_map(|relay| self.spares_in(relay).next())
        })
    }

    /// How many links the leaf lacks to serve the `children` from under the node `above`, and the time
    /// of its longest route.
    fn cost_of_serving(
        &self,
        leaf: NodeId,
        above: Option<NodeId>,
        children: &[NodeId],
    ) -> (bool, usize, Time) {
        let time = |from, to| {
            let is_linked = self.network.graph().has_link(from, to);
            is_linked.then(|| arc_time(self.network, from, to))
        };
        let upwards = above.map_or(Some(Time::ZERO), |above| time(above, leaf));
        let downwards =
            children.iter().filter(|&&child| child != leaf).map(|&child| time(leaf, child));

        let missing = downwards.clone().filter(Option::is_none).count();
        let longest = downwards.flatten().max().unwrap_or_default();
        (upwards.is_none(), missing, upwards.unwrap_or_default() + longest)
    }

    /// Whether the loss of one rack would take the whole `pair`, and leave some of its `children`.
    fn is_exposed(&self, pair: [NodeId; 2], children: &[NodeId]) -> bool {
        let [rack, other] = pair.map(|host| self.network.losable_rack(host, self.head));
        let is_elsewhere = |&child: &NodeId| Some(self.network.site_of(child)) != rack;
        rack.is_some() && rack == other && children.iter().any(is_elsewhere)
    }
}
