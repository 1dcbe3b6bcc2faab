//! Splitting pairs over two racks, so that the loss of a rack cuts off no host outside that rack.
//!
//! Racks have no latencies, so hosts with the same costs can trade places and leave every time as it is.

use itertools::Itertools;

use crate::model::{NodeId, Plan};
use crate::solve::search::first::even::time_as_relay;
use crate::solve::search::problem::{Limits, parents_first};
use crate::solve::search::tuning::HOSTS_TRIED_FOR_A_SPLIT;

/// A pair is *exposed* if both its hosts are in one rack, and it serves a host elsewhere. The standby of
/// each such pair trades places with a host of another rack, as far as there are hosts that may relay.
pub(crate) fn split_over_racks<'n>(mut plan: Plan<'n>, limits: &Limits) -> Plan<'n> {
    if plan.network().rack_names().is_none() {
        return plan;
    }

    // A trade may expose a pair above. But each trade splits one more pair, so the trading ends.
    loop {
        let exposed = exposed_relays(&plan);
        if exposed.is_empty() {
            return plan;
        }

        let mut trades = Trades::new(&plan, limits, &exposed);
        if exposed.iter().filter_map(|&relay| trades.split(relay)).count() == 0 {
            return plan;
        }
        plan = plan.renamed(&trades.host_in_place);
    }
}

/// Whether there are two hosts that may relay, and that no one rack takes with it.
pub(crate) fn can_split_a_pair(plan: &Plan, limits: &Limits) -> bool {
    let mut able = plan.links().map(|(host, _)| host).filter(|&host| limits.of(host) > 0);
    able.next().is_some_and(|first| able.any(|other| shared_rack(plan, first, other).is_none()))
}

fn exposed_relays(plan: &Plan) -> Vec<NodeId> {
    let network = plan.network();
    let parent_of = |host: usize| Some(plan.parent_id(host as NodeId)? as usize);
    let rack_of = |host: usize| network.site_of(host as NodeId);

    let mut serves_outside = vec![false; network.node_count()];
    for host in parents_first(network.node_count(), parent_of).into_iter().rev() {
        if let Some(parent) = parent_of(host) {
            serves_outside[parent] |= serves_outside[host] || rack_of(host) != rack_of(parent);
        }
    }

    let pairs = plan.standbys.iter().filter(|&(&relay, &standby)| {
        serves_outside[relay as usize] && shared_rack(plan, relay, standby).is_some()
    });
    pairs.map(|(&relay, _)| relay).collect()
}

/// The rack whose loss would take both hosts.
fn shared_rack(plan: &Plan, one: NodeId, other: NodeId) -> Option<usize> {
    let [one, other] = [one, other].map(|host| plan.network().losable_rack(host, plan.head_id()));
    one.filter(|_| one == other)
}

/// A place in the plan whose host may be traded: that of a standby, or of another leaf.
#[derive(Clone, Copy)]
struct Spare {
    place: NodeId,
    stands_by_for: Option<NodeId>,
}

struct Trades<'a> {
    plan: &'a Plan<'a>,
    limits: &'a Limits<'a>,
    loads: Vec<u32>,
    /// The likeliest first: the standbys of exposed pairs, of pairs that are split, of other pairs, and
    /// then the other leaves that may relay.
    spares: Vec<Spare>,
    host_in_place: Vec<NodeId>,
}

impl<'a> Trades<'a> {
    fn new(plan: &'a Plan<'a>, limits: &'a Limits<'a>, exposed: &[NodeId]) -> Trades<'a> {
        let loads = plan.loads();
        let pairs = plan.standbys.iter().sorted_by_key(|&(&relay, &standby)| {
            (exposed.binary_search(&relay).is_err(), shared_rack(plan, relay, standby).is_some())
        });
        let standbys = pairs.map(|(&relay, &place)| Spare { place, stands_by_for: Some(relay) });

        let in_pairs = plan.standbys.values().copied().sorted_unstable().collect_vec();
        let leaves = plan.links().map(|(host, _)| host).filter(|&host| {
            loads[host as usize] == 0
                && limits.of(host) > 0
                && in_pairs.binary_search(&host).is_err()
        });
        let leaves = leaves.map(|place| Spare { place, stands_by_for: None });

        let spares = standbys.chain(leaves).collect();
        Trades { plan, limits, loads, spares, host_in_place: plan.network().node_ids().collect() }
    }

    /// Trades the relay's standby for the spare whose costs are most like its own. `None` if the pair is
    /// split by now, or no spare will do.
    fn split(&mut self, relay: NodeId) -> Option<()> {
        let network = self.plan.network();
        let place = *self.plan.standbys.get(&relay)?;
        let standby = self.host_in_place[place as usize];
        let rack = shared_rack(self.plan, relay, standby)?;

        let can_stand_by = |host: NodeId, relay: NodeId| {
            self.loads[relay as usize] as usize <= self.limits.of(host)
        };
        let will_do = |spare: &&Spare| {
            let host = self.host_in_place[spare.place as usize];
            let may_take_its_place =
                |other| network.site_of(other) != rack && can_stand_by(standby, other);
            network.site_of(host) != rack
                && can_stand_by(host, relay)
                && spare.stands_by_for.is_none_or(may_take_its_place)
        };
        let difference = |spare: &&Spare| {
            let times = [standby, self.host_in_place[spare.place as usize]]
                .map(|host| time_as_relay(network, host));
            times[0].billionths().abs_diff(times[1].billionths())
        };

        let tried = self.spares.iter().filter(will_do).take(HOSTS_TRIED_FOR_A_SPLIT);
        let spare =
            tried.take_while_inclusive(|spare| difference(spare) > 0).min_by_key(difference)?;
        self.host_in_place.swap(place as usize, spare.place as usize);
        Some(())
    }
}
