//! Plans for hosts of which only some may relay: the relays are hung first, and the leaves then
//! get the slots that are left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use super::even::time_as_relay;
use super::leaves::{Server, hang_leaves};
use crate::model::{Network, NodeId, Parents, Plan, Sites, Standbys, Time};
use crate::solve::search::problem::{ChildCost, Limits, arc_time};
use crate::solve::search::tuning::{CAP_PERCENTAGES, RELAYS_FIRST_VISITS};
use crate::solve::unlimited::Unlimited;

pub(crate) struct RelaysFirst<'a, 'n> {
    network: &'n Network,
    sites: &'n Sites,
    limits: Limits<'a>,
    relay_cost: ChildCost,
    head: NodeId,
    /// The hosts besides the head.
    others: Vec<NodeId>,
    /// For each site, those of its hosts that may relay, the best first.
    able: Vec<Vec<NodeId>>,
    /// For each site, the sites that it links to, the nearest first.
    nearest: Vec<Vec<NodeId>>,
}

/// One way to hang the relays.
#[derive(Clone, Copy)]
struct Trial {
    /// No host gets more children than this.
    cap: usize,
    /// Whether a host that has relays below it gets leaves too, which delays those relays.
    mixes_children: bool,
    /// Whether the shallowest place is taken first, and not the earliest.
    is_by_depth: bool,
}

struct Relay {
    host: NodeId,
    standby: Option<NodeId>,
    /// The parent's position among the relays. The head is the first, and its own parent.
    parent: usize,
    depth: usize,
    free_slots: usize,
    relays_below: usize,
}

impl<'a, 'n> RelaysFirst<'a, 'n> {
    /// `None` unless the nodes are hosts.
    pub fn new(
        unlimited: &Unlimited<'n>,
        limits: Limits<'a>,
        relay_cost: ChildCost,
    ) -> Option<Self> {
        let plan = &unlimited.plan;
        let network = plan.network();
        let sites = network.graph().sites()?;
        let hosts = || network.node_ids().filter(|&host| plan.includes(host));
        let rank = |host| {
            (Reverse(limits.of(host).min(network.node_count())), time_as_relay(network, host))
        };

        let mut head = plan.head_id();
        if unlimited.any_head {
            let centre = sites.site_of(head);
            let distance = |site| (site != centre).then(|| sites.between(centre, site).ok_or(()));
            let able = hosts().filter(|&host| limits.of(host) > 0);
            head = able.min_by_key(|&host| (distance(sites.site_of(host)), rank(host)))?;
        }

        let others: Vec<_> = hosts().filter(|&host| host != head).collect();
        let mut able = vec![Vec::new(); sites.site_count()];
        let mut in_rack = vec![0; network.site_count()];
        for &host in others.iter().filter(|&&host| limits.of(host) > 0) {
            able[sites.site_of(host) as usize].push(host);
        }
        for hosts in &mut able {
            // Racks take turns, so that each gets an early relay with its standby beside it.
            hosts.sort_by_cached_key(|&host| {
                let rack = network.site_of(host);
                in_rack[rack] += 1;
                (rank(host), (in_rack[rack] - 1) / relay_cost.slots, rack)
            });
        }

        let nearest_to = |site| {
            let mut links = sites.links_of(site).to_vec();
            links.sort_by_key(|&(_, [there, back])| there + back);
            links.into_iter().map(|(other, _)| other).collect()
        };
        let nearest = (0..sites.site_count() as NodeId).map(nearest_to).collect();
        Some(RelaysFirst { network, sites, limits, relay_cost, head, others, able, nearest })
    }

    /// A small network gets every trial, and a large one gets the first few.
    pub fn plans(&self) -> impl Iterator<Item = Plan<'n>> {
        let mut trials = Vec::new();
        for cap in self.caps() {
            let trial = Trial { cap, mixes_children: true, is_by_depth: false };
            trials.push(trial);
            if self.network.has_send_times() {
                trials.push(Trial { mixes_children: false, ..trial });
            }
            if self.limits.depth().is_some() {
                trials.push(Trial { is_by_depth: true, ..trial });
            }
        }

        let count = RELAYS_FIRST_VISITS / (self.others.len() + 16 * self.sites.link_count());
        trials.into_iter().filter_map(|trial| self.plan(trial)).take(count.max(1))
    }

    /// With a send time, a relay's time depends on its count of children, so several caps are tried.
    fn caps(&self) -> Vec<usize> {
        let limits: Vec<_> = self.able.iter().flatten().map(|&host| self.limits.of(host)).collect();
        let widest = limits.iter().copied().fold(self.limits.of(self.head), usize::max);
        let widest = widest.min(self.others.len());
        if !self.network.has_send_times() {
            return vec![widest];
        }

        let room = |cap: usize| {
            let below_relays: usize = limits.iter().map(|&limit| limit.min(cap)).sum();
            self.limits.of(self.head).min(cap) + below_relays / self.relay_cost.slots
        };
        let least = Vec::from_iter(0..widest).partition_point(|&cap| room(cap) < self.others.len());
        let caps = CAP_PERCENTAGES.map(|percent| least.saturating_mul(percent).div_ceil(100));
        caps.into_iter().chain([widest]).map(|cap| cap.min(widest)).dedup().collect()
    }

    /// Gives each relay the earliest place that is left, where every parent sends to `cap` children.
    fn hang_relays(&self, trial: Trial) -> Vec<Relay> {
        let network = self.network;
        let places = self.relay_cost.slots;
        let slots_of = |host| self.limits.of(host).min(trial.cap);
        let mut free: Vec<_> =
            self.able.iter().map(|hosts| hosts.iter().copied().peekable()).collect();
        // For each site, how many of its nearest sites have no free relay left.
        let mut exhausted = vec![0; free.len()];
        let new_relay = |host, standby: Option<NodeId>, parent, depth| {
            let free_slots = standby.map_or(usize::MAX, slots_of).min(slots_of(host));
            Relay { host, standby, parent, depth, free_slots, relays_below: 0 }
        };
        let mut relays = vec![new_relay(self.head, None, 0, 0)];

        // An offer has four parts: the parent's depth if the trial goes by depth, the earliest time at
        // which a child could arrive, the parent, and the parent's own time.
        let mut offers = BinaryHeap::from([Reverse((0, Time::ZERO, 0, Time::ZERO))]);
        while let Some(Reverse((level, offered, parent, time))) = offers.pop() {
            let Relay { host: sender, depth, free_slots, .. } = relays[parent];
            if free_slots < places || self.limits.depth().is_some_and(|limit| depth + 1 >= limit) {
                continue;
            }

            let own = self.sites.site_of(sender) as usize;
            let mut open_sites =
                self.nearest[own][exhausted[own]..].iter().map(|&site| site as usize);
            let first_free =
                |(skipped, site): (_, usize)| Some((skipped, site, *free[site].peek()?));
            let Some((skipped, site, host)) = open_sites.by_ref().enumerate().find_map(first_free)
            else {
                exhausted[own] = self.nearest[own].len();
                continue;
            };
            exhausted[own] += skipped;

            let sending = network.send_time(sender).times(slots_of(sender));
            let arrival = time + sending + arc_time(network, sender, host);
            if arrival <= offered {
                free[site].next();
                let mut standby = None;
                if places > 1 {
                    standby =
                        [site].into_iter().chain(open_sites).find_map(|site| free[site].next());
                    if standby.is_none() {
                        continue;
                    }
                }
                let own_level = level + usize::from(trial.is_by_depth);
                offers.push(Reverse((own_level, arrival, relays.len(), arrival)));
                relays.push(new_relay(host, standby, parent, depth + 1));
                relays[parent].free_slots -= places;
                relays[parent].relays_below += 1;
            }
            offers.push(Reverse((level, arrival, parent, time)));
        }
        relays
    }

    /// `None` if the leaves do not all fit.
    fn plan(&self, trial: Trial) -> Option<Plan<'n>> {
        let network = self.network;
        let relays = self.hang_relays(trial);
        let mut parents = Parents::new(network.node_count(), self.head);
        let mut standbys = Standbys::new();
        let mut servers: Vec<Server> = Vec::with_capacity(relays.len());
        for &Relay { host, standby, parent, free_slots, relays_below, .. } in &relays {
            let mut time = Time::ZERO;
            if host != self.head {
                let Server { host: sender, sent, .. } = servers[parent];
                time = sent + arc_time(network, sender, host);
                parents.set(host, sender);
                if let Some(standby) = standby {
                    parents.set(standby, sender);
                    standbys.insert(host, standby);
                }
            }
            let slots = if relays_below > 0 && !trial.mixes_children { 0 } else { free_slots };
            let sending =
                network.send_time(host).times(slots + relays_below * self.relay_cost.sends);
            servers.push(Server { host, sent: time + sending, slots });
        }

        let leaves =
            self.others.iter().copied().filter(|&host| parents.get(host).is_none()).collect();
        hang_leaves(network, &self.nearest, servers, leaves, &mut parents)?;
        let mut plan = Plan::of_parents(network, self.head, parents);
        plan.standbys = standbys;
        Some(plan)
    }
}
