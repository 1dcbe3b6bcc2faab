//! Hosts sorted into kinds: those of one site that have the same costs, or nearly the same.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::groups::Group;
use super::limits::{ChildCost, Limits};
use super::member::Member;
use super::ticks::{Ticks, in_ticks, measure, tick_for};
use crate::model::{Network, NodeId, Parents, Plan, Sites, Time};
use crate::solve::search::tuning::{KINDS_IN_ALL, MOST_KINDS_AT_A_SITE, TYPICAL_CHILDREN};
use crate::solve::unlimited::Unlimited;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct HostCosts {
    pub lag: Ticks,
    pub send: Ticks,
    pub fanout: usize,
}

impl HostCosts {
    /// About what the host adds to a route as a relay.
    fn as_relay(self) -> Ticks {
        2 * self.lag + TYPICAL_CHILDREN * self.send
    }
}

pub(crate) struct Kind {
    pub site: NodeId,
    /// The best relays first, and otherwise in input order.
    pub hosts: Vec<NodeId>,
    /// The worst and the best costs among the kind's hosts. Plans assume the worst, and bounds assume
    /// the best.
    pub worst: HostCosts,
    pub best: HostCosts,
}

pub(crate) struct Kinds<'n> {
    network: &'n Network,
    /// In the order of their sites.
    pub kinds: Vec<Kind>,
    /// The kinds that the head may be of, the likeliest first.
    pub heads: Vec<usize>,
    /// The head, unless any host may be.
    fixed_head: Option<NodeId>,
    /// For each site, the trip to each site that it links to, in their order.
    pub trips: Vec<Vec<(NodeId, Ticks)>>,
    tick: u128,
}

impl<'n> Kinds<'n> {
    /// Covers the hosts of the `unlimited` plan.
    pub fn new(unlimited: &Unlimited<'n>, sites: &Sites, limits: &Limits) -> Kinds<'n> {
        let plan = &unlimited.plan;
        let network = plan.network();
        let trip = |&(to, figures): &_| (to, network.graph().trip_of(figures).total());
        let trips_from = |site| sites.links_of(site).iter().map(trip);
        let all_trips = measure(sites.used().flat_map(trips_from).map(|(_, trip)| trip));
        let costs = [Network::lag, Network::send_time]
            .map(|cost| measure(network.node_ids().map(|host| cost(network, host))));
        let (tick, _) = tick_for(&[all_trips], costs, network.node_count());
        let costs_of = |host| HostCosts {
            lag: in_ticks(network.lag(host), tick),
            send: in_ticks(network.send_time(host), tick),
            fanout: limits.of(host).min(network.node_count()),
        };

        let reached: Vec<_> =
            sites.used().filter(|&site| plan.includes(sites.hosts_at(site)[0])).collect();
        let most = (KINDS_IN_ALL / reached.len()).clamp(2, MOST_KINDS_AT_A_SITE);
        let at_site = |&site: &NodeId| {
            let hosts = sites.hosts_at(site).iter().map(|&host| (host, costs_of(host)));
            kinds_at(site, hosts.collect(), most)
        };
        let kinds: Vec<_> = reached.iter().flat_map(at_site).collect();

        let likeliest = kinds.iter().position(|kind| kind.hosts.contains(&plan.head_id()));
        let others = (0..kinds.len()).filter(|&kind| unlimited.any_head && Some(kind) != likeliest);
        let mut heads: Vec<_> = likeliest.into_iter().chain(others).collect();
        if heads.iter().any(|&kind| kinds[kind].best.fanout > 0) {
            heads.retain(|&kind| kinds[kind].best.fanout > 0);
        }

        let in_ticks_from =
            |site| trips_from(site).map(|(to, trip)| (to, in_ticks(trip, tick))).collect();
        Kinds {
            network,
            heads,
            kinds,
            fixed_head: (!unlimited.any_head).then(|| plan.head_id()),
            trips: (0..sites.site_count() as NodeId).map(in_ticks_from).collect(),
            tick,
        }
    }

    /// The weight of the arc between hosts of two kinds, at worst.
    #[inline]
    pub fn weight(&self, from: usize, to: usize) -> Option<Ticks> {
        let (from, to) = (&self.kinds[from], &self.kinds[to]);
        let trips = &self.trips[from.site as usize];
        let (_, trip) = match trips.get(to.site as usize) {
            Some(&found) if found.0 == to.site => found,
            _ => trips[trips.binary_search_by_key(&to.site, |&(site, _)| site).ok()?],
        };
        Some(from.worst.lag + trip + to.worst.lag)
    }

    /// The kinds at the sites that a kind's site links to.
    pub fn linked_from(&self, kind: usize) -> impl Iterator<Item = usize> {
        let first_from = |site| self.kinds.partition_point(|kind| kind.site < site);
        let trips = self.trips[self.kinds[kind].site as usize].iter();
        trips.flat_map(move |&(site, _)| first_from(site)..first_from(site + 1))
    }

    pub fn groups(
        &self,
        least_children: impl Fn(usize) -> usize,
        relay_cost: ChildCost,
    ) -> Vec<Group> {
        let group = |(index, Kind { hosts, worst, .. }): (usize, &Kind)| Group {
            size: hosts.len(),
            send: worst.send,
            fanout: worst.fanout,
            least_children: least_children(index),
            relay_cost: if worst.fanout > 0 { relay_cost } else { ChildCost::PLAIN },
        };
        self.kinds.iter().enumerate().map(group).collect()
    }

    pub fn time(&self, ticks: Ticks) -> Time {
        Time::from_billionths(u128::from(ticks) * self.tick)
    }

    /// Gives each place a host. The best hosts of a kind are its relays and standbys.
    pub fn plan(&self, places: &[Member]) -> Option<Plan<'n>> {
        let mut may_serve = places.iter().map(|place| place.stands_by).collect_vec();
        for place in places {
            may_serve[place.parent] = true;
        }

        let head = self.fixed_head.unwrap_or(self.kinds[places[0].group].hosts[0]);
        let mut free: Vec<_> =
            self.kinds.iter().map(|kind| kind.hosts.iter().filter(|&&host| host != head)).collect();
        let mut hosts = vec![head; places.len()];
        let (servers, leaves): (Vec<_>, Vec<_>) =
            (1..places.len()).partition(|&place| may_serve[place]);
        for place in servers.into_iter().chain(leaves) {
            hosts[place] = *free[places[place].group].next()?;
        }

        let mut parents = Parents::new(self.network.node_count(), head);
        for (&host, place) in hosts.iter().zip(places) {
            parents.set(host, hosts[place.parent]);
        }
        let mut plan = Plan::of_parents(self.network, head, parents);
        let standbys = places.iter().positions(|place| place.stands_by);
        plan.standbys = standbys.map(|place| (hosts[place - 1], hosts[place])).collect();
        Some(plan)
    }
}

/// If the hosts have more than about `most` different costs, those that are close share a kind. Few
/// hosts will relay, so the best relays get small kinds, and the rest are sorted by their lag alone.
fn kinds_at(site: NodeId, mut hosts: Vec<(NodeId, HostCosts)>, most: usize) -> Vec<Kind> {
    hosts.sort_by_key(|(_, costs)| (costs.fanout == 0, costs.as_relay()));
    let mut distinct_costs = hosts.iter().map(|&(_, costs)| costs).dedup().unique();
    let are_few = distinct_costs.nth(most).is_none();

    let lags = || hosts.iter().map(|(_, costs)| costs.lag);
    let least = lags().min().unwrap_or(0);
    let classes = most as Ticks / 2;
    let band = (lags().max().unwrap_or(0) - least) / classes + 1;
    let size = hosts.len();
    let rounded = |rank: usize, costs: HostCosts| {
        // The best quarter of the hosts is halved again and again.
        let halvings = Ticks::from((size / (rank + 1)).ilog2()).saturating_sub(1).min(classes);
        HostCosts {
            lag: if halvings > 0 { 0 } else { (costs.lag - least) / band },
            send: classes - halvings,
            fanout: [0, 1, 2, 8].partition_point(|&floor| floor <= costs.fanout),
        }
    };

    let mut kinds = BTreeMap::new();
    for (rank, (host, costs)) in hosts.into_iter().enumerate() {
        let key = if are_few { costs } else { rounded(rank, costs) };
        let Kind { hosts, worst, best, .. } =
            kinds.entry(key).or_insert(Kind { site, hosts: Vec::new(), worst: costs, best: costs });
        hosts.push(host);
        *worst = HostCosts {
            lag: worst.lag.max(costs.lag),
            send: worst.send.max(costs.send),
            fanout: worst.fanout.min(costs.fanout),
        };
        *best = HostCosts {
            lag: best.lag.min(costs.lag),
            send: best.send.min(costs.send),
            fanout: best.fanout.max(costs.fanout),
        };
    }
    kinds.into_values().collect()
}
