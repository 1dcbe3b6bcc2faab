//! The hosts that may relay, each with its standby where standbys are wanted.

use std::cmp::Reverse;

use itertools::Itertools;

use super::even::time_as_relay;
use crate::model::{Network, NodeId, Time};
use crate::solve::search::problem::{Limits, arc_time};

/// A relay and its standby, which are placed as one thing.
#[derive(Clone, Copy)]
pub(super) struct Team {
    pub relay: NodeId,
    pub standby: Option<NodeId>,
}

impl Team {
    pub fn hosts(self) -> impl Iterator<Item = NodeId> + Clone {
        [self.relay].into_iter().chain(self.standby)
    }

    pub fn fanout(self, limits: &Limits) -> usize {
        self.hosts().map(|host| limits.of(host)).min().unwrap_or(0)
    }

    /// The slowest arc from a host of this team to a host of the `other`. `None` if a link is missing.
    pub fn time_to_reach(self, other: Team, network: &Network) -> Option<Time> {
        self.hosts().cartesian_product(other.hosts()).try_fold(Time::ZERO, |slowest, (from, to)| {
            network.graph().has_link(from, to).then(|| slowest.max(arc_time(network, from, to)))
        })
    }
}

/// The better relay has the lesser rank.
pub(super) fn rank_as_relay(network: &Network, limits: &Limits, host: NodeId) -> impl Ord + use<> {
    (Reverse(limits.of(host).min(network.node_count())), time_as_relay(network, host))
}

/// For each site, the teams whose relay is there, the best first. `nearest` has the sites that each site
/// links to, the nearest first.
///
/// A team at one site has all the links of that site. So only a host that is left over at its own site
/// gets a standby from another.
pub(super) fn teams_by_site(
    network: &Network,
    limits: &Limits,
    hosts: &[NodeId],
    nearest: &[Vec<NodeId>],
    has_standbys: bool,
) -> Vec<Vec<Team>> {
    let size = 1 + usize::from(has_standbys);
    let mut able = vec![Vec::new(); nearest.len()];
    for &host in hosts.iter().filter(|&&host| limits.of(host) > 0) {
        able[network.measured_as(host) as usize].push(host);
    }

    let mut in_rack = vec![0; network.site_count()];
    let mut teams = Vec::new();
    let mut left_over = Vec::new();
    for hosts in &mut able {
        // Racks take turns, so that each gets an early relay with its standby beside it.
        hosts.sort_by_cached_key(|&host| {
            let rack = network.site_of(host);
            in_rack[rack] += 1;
            (rank_as_relay(network, limits, host), (in_rack[rack] - 1) / size, rack)
        });
        let whole = hosts.chunks_exact(size);
        left_over.push(whole.remainder().first().copied());
        let team = |hosts: &[NodeId]| Team { relay: hosts[0], standby: hosts.get(1).copied() };
        teams.push(whole.map(team).collect_vec());
    }

    for (site, others) in nearest.iter().enumerate() {
        if let Some(relay) = left_over[site].take()
            && let Some(standby) = others.iter().find_map(|&other| left_over[other as usize].take())
        {
            teams[site].push(Team { relay, standby: Some(standby) });
        }
    }
    teams
}
