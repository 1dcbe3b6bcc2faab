//! Even trees, in which the relays of each level have the same fan-out. One of them is the best tree
//! wherever all nodes and links are alike. A relay's leaves come from its own site as far as they can.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::iter::{repeat, repeat_n};
use std::ops::RangeInclusive;

use crate::model::{Network, NodeId, Parents, Plan, Time};
use crate::solve::search::problem::Limits;
use crate::solve::search::tuning::{MOST_UPPER_FANOUT, TYPICAL_CHILDREN};

/// The shape of an even tree.
#[derive(Clone)]
pub(crate) struct Levels {
    /// How many relays the head has under it, how many each of those has, and so on.
    pub upper: Vec<usize>,
    /// The most leaves under a relay of the lowest level.
    pub leaves: usize,
}

impl Levels {
    /// The shallowest tree with one `fanout` throughout that has room for so many nodes below the head.
    pub fn full(fanout: usize, nodes: usize) -> Levels {
        let mut upper = Vec::new();
        let mut room = fanout;
        while room < nodes {
            upper.push(fanout);
            room = (room + 1) * fanout;
        }
        Levels { upper, leaves: fanout }
    }

    /// How many relays each level has, from the top.
    pub fn widths(&self) -> impl Iterator<Item = usize> {
        self.upper.iter().scan(1, |width, fanout| {
            *width *= fanout;
            Some(*width)
        })
    }
}

pub(crate) struct EvenTrees<'a, 'n> {
    unlimited: &'a Plan<'n>,
    limits: &'a Limits<'a>,
    /// Each site's nodes, without the head, and with the best relays first.
    sites: Vec<VecDeque<NodeId>>,
    /// How many nodes there are besides the head, and how many of those may have children.
    others: usize,
    able: usize,
    /// The greatest fan-out that the head and some other node both allow.
    fanout: usize,
    /// The nodes in a relay's place: 2 if the relay has a standby beside it.
    per_relay: usize,
}

impl<'a, 'n> EvenTrees<'a, 'n> {
    pub fn new(unlimited: &'a Plan<'n>, limits: &'a Limits<'a>, has_standbys: bool) -> Self {
        let network = unlimited.network();
        let mut sites = vec![VecDeque::new(); network.site_count()];
        let mut others = 0;
        let mut able = 0;
        let mut fanout = 0;
        for node in network.node_ids().filter(|&node| unlimited.parent_id(node).is_some()) {
            sites[network.site_of(node)].push_back(node);
            let limit = limits.of(node);
            others += 1;
            able += usize::from(limit > 0);
            fanout = fanout.max(limit);
        }
        for nodes in &mut sites {
            nodes.make_contiguous().sort_by_cached_key(|&node| relay_rank(network, limits, node));
        }
        EvenTrees {
            unlimited,
            limits,
            sites,
            others,
            able,
            fanout,
            per_relay: 1 + usize::from(has_standbys),
        }
    }

    /// With one site, every even tree has the best relay under the head. A sparse network seldom has that
    /// link, and checking first saves a tenth of a short run on a million nodes.
    pub fn may_exist(unlimited: &Plan, limits: &Limits) -> bool {
        let network = unlimited.network();
        if network.site_count() > 1 {
            return true;
        }
        let nodes = unlimited.links().map(|(node, _)| node);
        let best_relay = nodes.min_by_key(|&node| relay_rank(network, limits, node));
        best_relay.is_some_and(|relay| network.graph().has_link(unlimited.head_id(), relay))
    }

    pub fn node_count(&self) -> usize {
        self.others + 1
    }

    /// The depths that a tree with relays may have. None is deeper than a binary tree.
    pub fn depths(&self) -> RangeInclusive<usize> {
        2..=((self.others + 1).ilog2() as usize + 1).min(self.limits.depth().unwrap_or(usize::MAX))
    }

    /// The shapes of that depth that just hold the nodes. A level's fan-out is never less than the
    /// one above it, and never much more than the head's, as no other shape is quicker.
    pub fn shapes(&self, depth: usize) -> Vec<Levels> {
        let mut shapes = Vec::new();
        let mut waiting = vec![Levels { upper: Vec::new(), leaves: 0 }];
        while let Some(mut levels) = waiting.pop() {
            let relays = self.per_relay * levels.widths().sum::<usize>();
            let lowest = levels.widths().last().unwrap_or(1);
            if levels.upper.len() + 1 == depth {
                levels.leaves = self.others.saturating_sub(relays).div_ceil(lowest);
                if levels.leaves <= self.fanout {
                    shapes.push(levels);
                }
                continue;
            }

            let most_under_head = self.limits.of(self.unlimited.head_id()) / self.per_relay;
            let least = levels.upper.last().map_or(1, |&above| above.max(2));
            let most = match levels.upper.first() {
                None => MOST_UPPER_FANOUT.min(most_under_head),
                Some(first) => (first + 2 + first / 2).min(self.fanout / self.per_relay),
            };

            let levels_left = (depth - 1 - levels.upper.len()) as u32;
            let fits = |&fanout: &usize| {
                let at_bottom =
                    fanout.saturating_pow(levels_left).saturating_mul(lowest * self.per_relay);
                relays.saturating_add(at_bottom) <= self.able.min(self.others - 1)
            };
            let with_level =
                |fanout| Levels { upper: [&levels.upper[..], &[fanout]].concat(), leaves: 0 };
            waiting.extend((least..=most).take_while(fits).map(with_level));
        }
        shapes
    }

    /// The site of each lowest relay, in order. Each in turn goes to the site with the most nodes left.
    fn lowest_relays(&self, levels: &Levels) -> Vec<usize> {
        let sizes = self.sites.iter().enumerate().map(|(site, nodes)| (nodes.len(), Reverse(site)));
        let mut left = sizes.collect::<BinaryHeap<_>>();
        let mut sites = Vec::new();
        for _ in 0..levels.widths().last().unwrap_or(0) {
            let Some((size @ 1.., Reverse(site))) = left.pop() else { break };
            left.push((size.saturating_sub(levels.leaves + self.per_relay), Reverse(site)));
            sites.push(site);
        }
        sites.sort_unstable();
        sites
    }

    /// The tree may lack links or break the limits of single nodes. `None` if it has no room for all.
    pub fn build(&self, levels: &Levels) -> Option<Plan<'n>> {
        let network = self.unlimited.network();
        let head = self.unlimited.head_id();
        let mut free = self.sites.clone();
        let mut parents = Parents::new(network.node_count(), head);
        let lowest = self.lowest_relays(levels);

        // Each relay of the level, with the lowest relays that are to be below it.
        let mut level = vec![(head, &lowest[..])];
        let mut spare_site = 0;
        for (index, _) in levels.upper.iter().enumerate() {
            let span: usize = levels.upper[index + 1..].iter().product();
            let mut next = Vec::new();
            let parts = level
                .into_iter()
                .flat_map(|(parent, below)| repeat(parent).zip(below.chunks(span)));
            for (parent, below) in parts {
                for place in 0..self.per_relay {
                    let has_relay = |site: usize| {
                        free[site].front().is_some_and(|&node| self.limits.of(node) > 0)
                    };
                    let mut site = below[below.len() / 2];
                    if !has_relay(site) {
                        spare_site = (spare_site..free.len()).find(|&site| has_relay(site))?;
                        site = spare_site;
                    }
                    let node = free[site].pop_front()?;
                    parents.set(node, parent);
                    if place == 0 {
                        next.push((node, below));
                    }
                }
            }
            level = next;
        }

        let mut free_slots = Vec::new();
        for (relay, below) in level {
            let own = &mut free[below[0]];
            let count = own.len().min(levels.leaves);
            for leaf in own.drain(..count) {
                parents.set(leaf, relay);
            }
            free_slots.push(repeat_n(relay, levels.leaves - count));
        }

        let mut free_slots = free_slots.into_iter().flatten();
        for leaf in free.into_iter().flatten() {
            parents.set(leaf, free_slots.next()?);
        }
        Some(Plan::of_parents(network, head, parents))
    }
}

/// The better relay has the lesser rank.
fn relay_rank(network: &Network, limits: &Limits, node: NodeId) -> (bool, Time) {
    (limits.of(node) == 0, time_as_relay(network, node))
}

/// About what the node adds to a route that it relays.
pub(crate) fn time_as_relay(network: &Network, node: NodeId) -> Time {
    network.lag(node).times(2) + network.send_time(node).times(TYPICAL_CHILDREN as usize)
}
