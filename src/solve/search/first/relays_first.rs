//! Plans for hosts of which only some may relay: the relays are hung first, and the leaves then
//! get the slots that are left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use super::leaves::{Server, hang_leaves};
use super::teams::{Team, rank_as_relay, teams_by_site};
use crate::model::{Network, NodeId, Parents, Plan, Sites, Standbys, Time};
use crate::solve::search::problem::{ChildCost, Limits};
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
    /// For each site, the teams whose relay is there, the best first.
    teams: Vec<Vec<Team>>,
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
    /// Whether a relay takes only teams of its own site, and the first team of a site that has none yet.
    /// Where slots are scarce, any other team could shut a site off.
    is_site_by_site: bool,
}

struct Relay {
    team: Team,
    /// The parent's position among the relays. The head is the first, and its own parent.
    parent: usize,
    depth: usize,
    free_slots: usize,
    relays_below: usize,
    /// How many of the nearest sites have no team left that this relay could take.
    sites_passed: usize,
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
        let rank = |host| rank_as_relay(network, &limits, host);

        let mut head = plan.head_id();
        if unlimited.any_head {
            let centre = sites.site_of(head);
            let distance = |site| (site != centre).then(|| sites.between(centre, site).ok_or(()));
            let able = hosts().filter(|&host| limits.of(host) > 0);
            head = able.min_by_key(|&host| (distance(sites.site_of(host)), rank(host)))?;
        }

        let others: Vec<_> = hosts().filter(|&host| host != head).collect();
        let nearest_to = |site| {
            let mut links = sites.links_of(site).to_vec();
            links.sort_by_key(|&(_, [there, back])| there + back);
            links.into_iter().map(|(other, _)| other).collect()
        };
        let nearest = (0..sites.site_count() as NodeId).map(nearest_to).collect_vec();
        let teams = teams_by_site(network, &limits, &others, &nearest, relay_cost.slots > 1);
        Some(RelaysFirst { network, sites, limits, relay_cost, head, others, teams, nearest })
    }

    /// A small network gets every trial, and a large one gets the first few.
    pub fn plans(&self) -> impl Iterator<Item = Plan<'n>> {
        let plain = Trial {
            cap: self.widest(),
            mixes_children: true,
            is_by_depth: false,
            is_site_by_site: false,
        };
        let mut trials = Vec::new();
        // Where any host may relay, the even trees are as good as these trials.
        let caps = if self.network.has_fanouts() { self.caps() } else { Vec::new() };
        for cap in caps {
            let trial = Trial { cap, ..plain };
            trials.push(trial);
            if self.network.has_send_times() {
                trials.push(Trial { mixes_children: false, ..trial });
            }
            if self.limits.depth().is_some() {
                trials.push(Trial { is_by_depth: true, ..trial });
            }
        }
        if self.sites.link_count() > 1 {
            trials.push(Trial { is_site_by_site: true, ..plain });
        }

        let count = RELAYS_FIRST_VISITS / (self.others.len() + 16 * self.sites.link_count());
        trials.into_iter().filter_map(|trial| self.plan(trial)).take(count.max(1))
    }

    /// The most children that any host can have.
    fn widest(&self) -> usize {
        let limits = self.teams.iter().flatten().map(|team| team.fanout(&self.limits));
        limits.fold(self.limits.of(self.head), usize::max).min(self.others.len())
    }

    /// With a send time, a relay's time depends on its count of children, so several caps are tried.
    fn caps(&self) -> Vec<usize> {
        let widest = self.widest();
        if !self.network.has_send_times() {
            return vec![widest];
        }

        let limits =
            self.teams.iter().flatten().map(|team| team.fanout(&self.limits)).collect_vec();
        let room = |cap: usize| {
            let below_relays: usize = limits.iter().map(|&limit| limit.min(cap)).sum();
            self.limits.of(self.head).min(cap) + below_relays
        };
        let least = Vec::from_iter(0..widest).partition_point(|&cap| room(cap) < self.others.len());
        let caps = CAP_PERCENTAGES.map(|percent| least.saturating_mul(percent).div_ceil(100));
        caps.into_iter().chain([widest]).map(|cap| cap.min(widest)).dedup().collect()
    }

    /// Gives each relay the earliest place that is left, where every parent sends to `cap` children.
    fn hang_relays(&self, trial: Trial) -> Vec<Relay> {
        let network = self.network;
        let places = self.relay_cost.slots;
        let slots_of = |team: Team| team.fanout(&self.limits).min(trial.cap);
        let mut free: Vec<_> = self.teams.iter().map(|teams| &teams[..]).collect();
        let new_relay = |team, parent, depth| Relay {
            team,
            parent,
            depth,
            free_slots: slots_of(team),
            relays_below: 0,
            sites_passed: 0,
        };
        let mut relays = vec![new_relay(Team { relay: self.head, standby: None }, 0, 0)];
        let mut is_entered = vec![false; free.len()];
        is_entered[self.sites.site_of(self.head) as usize] = true;

        // An offer has four parts: the parent's depth if the trial goes by depth, the earliest time at
        // which a child could arrive, the parent, and the parent's own time.
        let mut offers = BinaryHeap::from([Reverse((0, Time::ZERO, 0, Time::ZERO))]);
        while let Some(Reverse((level, offered, parent, time))) = offers.pop() {
            let Relay { team: sender, depth, free_slots, sites_passed, .. } = relays[parent];
            if free_slots < places || self.limits.depth().is_some_and(|limit| depth + 1 >= limit) {
                continue;
            }

            let own_site = self.sites.site_of(sender.relay);
            let next_team = |(passed, &site): (usize, &NodeId)| {
                let team = *free[site as usize].first()?;
                Some((passed, site as usize, team, sender.time_to_reach(team, network)?))
            };
            let mut open_sites =
                self.nearest[own_site as usize].iter().enumerate().skip(sites_passed);
            let next = if trial.is_site_by_site {
                // The last place goes to the relay's own site, whose teams then have room for other sites.
                let at_home = next_team((sites_passed, &own_site));
                let abroad = || {
                    open_sites.filter(|&(_, &site)| !is_entered[site as usize]).find_map(next_team)
                };
                at_home.filter(|_| free_slots < 2 * places).or_else(abroad).or(at_home)
            } else {
                open_sites.find_map(next_team)
            };
            let Some((passed, site, team, reaching)) = next else { continue };
            relays[parent].sites_passed = passed;

            let arrival = time + network.send_time(sender.relay).times(slots_of(sender)) + reaching;
            if arrival <= offered {
                free[site] = &free[site][1..];
                is_entered[site] = true;
                let own_level = level + usize::from(trial.is_by_depth);
                offers.push(Reverse((own_level, arrival, relays.len(), arrival)));
                relays.push(new_relay(team, parent, depth + 1));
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
        for &Relay { team, parent, free_slots, relays_below, .. } in &relays {
            let mut time = Time::ZERO;
            if team.relay != self.head {
                let Server { team: sender, sent, .. } = servers[parent];
                time = sent + sender.time_to_reach(team, network)?;
                for host in team.hosts() {
                    parents.set(host, sender.relay);
                }
                standbys.extend(team.standby.map(|standby| (team.relay, standby)));
            }
            let slots = if relays_below > 0 && !trial.mixes_children { 0 } else { free_slots };
            let sending =
                network.send_time(team.relay).times(slots + relays_below * self.relay_cost.sends);
            servers.push(Server { team, sent: time + sending, slots });
        }

        let leaves =
            self.others.iter().copied().filter(|&host| parents.get(host).is_none()).collect();
        hang_leaves(network, &self.nearest, servers, leaves, &mut parents)?;
        let mut plan = Plan::of_parents(network, self.head, parents);
        plan.standbys = standbys;
        Some(plan)
    }
}
