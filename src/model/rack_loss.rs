//! The hosts that are cut off when a rack loses its power or its switch.

use std::cmp::Reverse;

use itertools::Itertools;

use super::network::NodeId;
use super::plan::{Nesting, Plan};

/// The loss that cuts off the most hosts outside the lost rack.
#[derive(Clone, Debug)]
pub(crate) struct RackLoss {
    /// Of several such racks, the first. `None` if no loss cuts off a host.
    pub rack: Option<String>,
    pub cut_off: usize,
}

enum Step {
    Enter(usize),
    /// The end of the branch of a pool that is lost with the rack, and the hosts met before that branch.
    Leave {
        rack: usize,
        outside_before: usize,
    },
}

impl Plan<'_> {
    /// Whether no lost rack cuts off a host outside that rack.
    pub(crate) fn survives_any_rack(&self) -> bool {
        self.worst_rack_loss().is_none_or(|loss| loss.cut_off == 0)
    }

    /// `None` unless the plan has relays, and the hosts are in several racks that have no network. The
    /// head's rack is never lost, as no plan survives that. This takes O(hosts) for all the racks together.
    pub(crate) fn worst_rack_loss(&self) -> Option<RackLoss> {
        let network = self.network();
        let names = network.rack_names().filter(|names| names.len() > 1)?;
        let rack_of = |&host: &NodeId| network.losable_rack(host, self.head_id());
        let pools = Some(self.pools()).filter(|pools| pools.len() > 1)?;
        let below = Nesting::of(&pools, network.node_count()).below;

        let mut cut_off = vec![0; names.len()];
        let mut is_lost_above = vec![false; names.len()];
        let mut met_in_rack = vec![0; names.len()];
        let mut met = 0;
        let mut waiting = vec![Step::Enter(0)];
        while let Some(step) = waiting.pop() {
            match step {
                Step::Enter(pool) => {
                    if let Ok(Some(rack)) =
                        pools[pool].members.iter().map(rack_of).all_equal_value()
                        && !std::mem::replace(&mut is_lost_above[rack], true)
                    {
                        waiting.push(Step::Leave { rack, outside_before: met - met_in_rack[rack] });
                    }
                    for &child in &pools[pool].children {
                        met_in_rack[network.site_of(child)] += 1;
                        met += 1;
                    }
                    waiting.extend(below[pool].iter().copied().map(Step::Enter));
                }
                Step::Leave { rack, outside_before } => {
                    cut_off[rack] += met - met_in_rack[rack] - outside_before;
                    is_lost_above[rack] = false;
                }
            }
        }

        let worst = cut_off.iter().position_min_by_key(|&count| Reverse(count))?;
        let rack = names[worst].clone().filter(|_| cut_off[worst] > 0);
        Some(RackLoss { rack, cut_off: cut_off[worst] })
    }
}
