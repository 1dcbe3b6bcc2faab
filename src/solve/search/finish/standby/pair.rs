//! Pairing each relay with a leaf beside it, so that the worst loss is the least that the tree allows.
//!
//! Within one family that is a bottleneck assignment, which augmenting paths solve exactly.

use super::families::Families;
use crate::model::{NodeId, Plan, Standbys, Time};
use crate::solve::search::problem::Limits;
use crate::solve::search::tuning::standbys_tried;

pub(crate) struct Pairing {
    pub standbys: Standbys,
    /// The relays that no leaf is left for.
    pub lacking: Vec<NodeId>,
    pub round_time: Time,
    /// The longer of the round and the round after the worst loss.
    pub worst_time: Time,
}

/// The end of a relay's branch through a leaf, and whether that leaf is at another site. The lesser
/// cost is the better.
type Cost = (Time, bool);

/// No node is moved, and a standby that the plan names is kept if it can serve.
pub(crate) fn pair(plan: &Plan, limits: &Limits) -> Pairing {
    let families = Families::of(plan);
    let network = plan.network();
    let round_time = families.ends[plan.head_id() as usize];
    let mut pairing = Pairing {
        standbys: Standbys::new(),
        lacking: Vec::new(),
        round_time,
        worst_time: round_time,
    };

    for (parent, family) in network.node_ids().zip(&families.children) {
        if family.iter().all(|&child| families.is_leaf(child)) {
            continue;
        }

        let (leaves, relays): (Vec<NodeId>, Vec<NodeId>) =
            family.iter().partition(|&&child| families.is_leaf(child));
        let options_of = |&relay: &NodeId| {
            let option = |index: usize| {
                let leaf = leaves[index];
                if families.children[relay as usize].len() > limits.of(leaf) {
                    return None;
                }
                let end = families.times[leaf as usize] + families.time_to_serve(leaf, relay)?;
                // After the loss, the parent has one child fewer to send to.
                let end = end.saturating_sub(network.send_time(parent));
                Some(((end, network.site_of(leaf) != network.site_of(relay)), index))
            };
            let named =
                plan.standbys.get(&relay).and_then(|leaf| option(leaves.binary_search(leaf).ok()?));
            // A relay needs no more options than there are relays, as the other relays cannot take them
            // all.
            let most = relays.len().max(standbys_tried(network.node_count()));
            match named {
                Some(named) => vec![named],
                None => (0..leaves.len()).filter_map(option).take(most).collect(),
            }
        };

        let options: Vec<Vec<_>> = relays.iter().map(options_of).collect();
        for (relay, choice) in relays.iter().zip(assign(&options, leaves.len())) {
            match choice {
                Some(((end, _), leaf)) => {
                    pairing.standbys.insert(*relay, leaves[leaf]);
                    pairing.worst_time = pairing.worst_time.max(end);
                }
                None => pairing.lacking.push(*relay),
            }
        }
    }
    pairing
}

/// One of its `options` for each relay, with no leaf taken twice and the greatest cost the least.
fn assign(options: &[Vec<(Cost, usize)>], leaves: usize) -> Vec<Option<(Cost, usize)>> {
    let mut choices = vec![None; options.len()];
    let mut owners = vec![None; leaves];
    for first in 0..options.len() {
        // For each leaf, the cheapest offer for the leaf from a relay that the augmenting search has
        // reached, and that relay.
        let mut offers = vec![None; leaves];
        let mut is_visited = vec![false; leaves];
        let mut relay = first;
        let mut taken = loop {
            for &(cost, leaf) in options[relay].iter().filter(|&&(_, leaf)| !is_visited[leaf]) {
                offers[leaf] = offers[leaf].into_iter().chain([(cost, relay)]).min();
            }
            let open = (0..leaves).filter(|&leaf| !is_visited[leaf]);
            let cheapest =
                open.filter_map(|leaf| Some((offers[leaf]?.0, owners[leaf], leaf))).min();
            match cheapest {
                Some((_, Some(owner), leaf)) => {
                    relay = owner;
                    is_visited[leaf] = true;
                }
                free => break free.map(|(.., leaf)| leaf),
            }
        };

        while let Some(leaf) = taken
            && let Some((cost, relay)) = offers[leaf]
        {
            owners[leaf] = Some(relay);
            taken = choices[relay].replace((cost, leaf)).map(|(_, given_up)| given_up);
        }
    }
    choices
}
