//! Which losses of a relay or a standby are replayed under clush.
//!
//! A loss changes how every pool above it deals its targets, so each takes a replay of the whole plan.

use std::cmp::Reverse;
use std::collections::HashMap;

use itertools::Itertools;

use crate::model::{Plan, PlanNode, Pool, Round};

/// The replays of one plan visit about this many hosts in all. `docs/clusters.md` states the figure.
const MOST_VISITS: usize = 1 << 21;
/// A replay hands each host down from level to level, and so many levels count as one visit.
const LEVELS_PER_VISIT: usize = 4;
const LEAST_LOSSES: usize = 4;

/// The member at `position` in the pool with that index.
#[derive(Clone, Copy)]
pub(super) struct Loss {
    pub pool: usize,
    pub position: usize,
}

/// Every loss that leaves its pool a member. If those are too many, the result has the losses that the
/// model takes for the costliest, with one pool standing for all that are like it.
pub(super) fn losses_to_try(plan: &Plan, pools: &[Pool]) -> Vec<Loss> {
    let shared = (0..pools.len()).filter(|&pool| pools[pool].members.len() > 1).collect_vec();
    let losses_in =
        |pool: usize| (0..pools[pool].members.len()).map(move |position| Loss { pool, position });

    let round = Round::play(plan);
    let levels: usize = round.nodes().map(PlanNode::depth).sum();
    let visits = plan.network().node_count().max(levels / LEVELS_PER_VISIT);
    let most = (MOST_VISITS / visits).max(LEAST_LOSSES);
    let all = shared.iter().copied().flat_map(losses_in).collect_vec();
    if all.len() <= most {
        return all;
    }

    let relays: HashMap<_, _> = round.relays().map(|relay| (relay.id, relay)).collect();
    // The member that is left sends for both, so much sending makes a loss costly.
    let harm = |&pool: &usize| {
        let relay = pools[pool].members.iter().find_map(|member| relays.get(member));
        relay.map(|&relay: &PlanNode| {
            let end = round.round_time().saturating_sub(relay.slack());
            (end + relay.sending(), relay.depth(), relay.descendants())
        })
    };

    let by_harm = shared.into_iter().sorted_by_cached_key(|pool| Reverse(harm(pool)));
    by_harm.unique_by(harm).flat_map(losses_in).take(most).collect()
}
