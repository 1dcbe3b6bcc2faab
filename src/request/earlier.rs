//! A saved plan beside today's hosts: keeping it, or checking it though hosts have come and gone.

use std::collections::HashSet;

use itertools::Itertools;

use crate::clustershell::fold;
use crate::model::{Earlier, NodeId};
use crate::support::{Detail, Result, first_few, printable};
use crate::{ErrorKind, Network, Plan, SavedPlan};

/// A longer node set of hosts that came, went or moved is cut short.
const LONGEST_SET: usize = 200;

/// The plan over `network`. If it does not fit because the hosts have changed, it is carried over as it is.
pub(super) fn over_hosts<'n>(
    saved: &SavedPlan,
    network: &'n Network,
    head: Option<&str>,
) -> Result<Plan<'n>> {
    match saved.on(network, head) {
        Err(refusal) if matches!(refusal.detail(), Detail::DoesNotLoad) => Err(refusal),
        Err(misfit) if misfit.kind() == ErrorKind::InvalidPlan => {
            carried_over(saved, network, head).ok_or(misfit)
        }
        result => result,
    }
}

/// `None` if the hosts are the same, or the plan does not fit for some other reason too.
fn carried_over<'n>(
    saved: &SavedPlan,
    network: &'n Network,
    head: Option<&str>,
) -> Option<Plan<'n>> {
    let own = saved.on_own_names(head).ok()?;
    let earlier = SavedPlan::matched(own.borrow_dependent().clone(), network);
    if earlier.gone().is_empty() && earlier.added(network).is_empty() {
        return None;
    }

    let head = earlier.head_today()?;
    earlier.carried_to(network, head).ok()
}

/// One line on who came, went and moved, which names every new relay.
pub(super) fn describe_changes(earlier: &Earlier, plan: &Plan) -> String {
    let network = plan.network();
    let names = |nodes: Vec<NodeId>| {
        nodes.into_iter().map(|node| network.name(node).into_owned()).collect_vec()
    };

    // A node that the head cannot reach is in the network, but not in the plan.
    let mut came = earlier.added(network);
    came.retain(|&node| plan.includes(node));
    let unreached = earlier.today.iter().flatten().copied().filter(|&node| !plan.includes(node));
    let went = [earlier.gone(), names(unreached.collect())].concat();

    let came = describe_hosts(&names(came), "came");
    let went = describe_hosts(&went, "went");
    let moved = describe_hosts(&names(moved_nodes(earlier, plan)), "moved");
    let relays = match &names(new_relays(earlier, plan))[..] {
        [] => "no new relay".to_owned(),
        names => format!("new relays: {}", fold(names.iter())),
    };
    printable(&format!("kept the plan: {came}, {went}, {moved}; {relays}")).into_owned()
}

fn describe_hosts(hosts: &[String], verb: &str) -> String {
    if hosts.is_empty() {
        return format!("none {verb}");
    }
    let set = fold(hosts.iter());
    let shown = if set.len() <= LONGEST_SET { set } else { first_few(hosts) };
    format!("{} {verb} ({shown})", hosts.len())
}

/// The members of a pool share their children, so a child that any of them still has did not move.
fn moved_nodes(earlier: &Earlier, plan: &Plan) -> Vec<NodeId> {
    let mut moved = Vec::new();
    for pool in earlier.plan.pools().iter() {
        let members: HashSet<_> = earlier.still_here(&pool.members).collect();
        for child in earlier.still_here(&pool.children) {
            if plan.parent_id(child).is_some_and(|parent| !members.contains(&parent)) {
                moved.push(child);
            }
        }
    }
    moved.sort_unstable();
    moved
}

fn new_relays(earlier: &Earlier, plan: &Plan) -> Vec<NodeId> {
    let earlier_pools = earlier.plan.pools();
    let relayed: HashSet<_> =
        earlier_pools.iter().flat_map(|pool| earlier.still_here(&pool.members)).collect();

    let pools = plan.pools();
    let relays = pools.iter().skip(1).flat_map(|pool| &pool.members);
    relays.copied().filter(|relay| !relayed.contains(relay)).collect()
}
