//! A saved plan beside today's hosts: keeping it, or checking it though hosts have come and gone.

use std::collections::HashSet;

use itertools::Itertools;

use crate::clustershell::fold;
use crate::model::Earlier;
use crate::support::{Result, first_few, printable};
use crate::{ErrorKind, Network, Plan, SavedPlan, Settings, Warning, WarningKind};

/// A longer node set of hosts that came, went or moved is cut short.
const LONGEST_SET: usize = 200;

/// The plan over `network`. If it does not fit because the hosts have changed, it is carried over as it is.
pub(super) fn over_hosts<'n>(
    saved: &SavedPlan,
    network: &'n Network,
    head: Option<&str>,
) -> Result<Plan<'n>> {
    let carried = || {
        let own = saved.own_network(head).ok()?;
        let earlier = SavedPlan::matched(saved.on_own(&own).ok()?, network);
        let head = earlier.today[earlier.plan.head_id() as usize]?;
        let has_changed = !earlier.gone().is_empty() || !earlier.added(network).is_empty();
        has_changed.then(|| earlier.carried_to(network, head).ok())?
    };
    match saved.on(network, head) {
        Err(misfit) if misfit.kind() == ErrorKind::InvalidPlan => carried().ok_or(misfit),
        result => result,
    }
}

/// What the new plan will lack that the kept one has.
pub(super) fn warning(kept: &Plan, saved: Option<&SavedPlan>, given: &Settings) -> Option<Warning> {
    let message = match saved.and_then(SavedPlan::unwritable) {
        Some(what) => format!("the kept plan has {what}, which the new one will not have"),
        None if kept.standbys.is_empty() || given.standby => return None,
        None => "the kept plan has standbys, which only `--standby` keeps".to_owned(),
    };
    Some(Warning::new(WarningKind::Tool, message))
}

/// One line on who came, went and moved, which names every new relay.
pub(super) fn describe_changes(earlier: &Earlier, plan: &Plan) -> String {
    let (network, today) = (plan.network(), |node| earlier.today[node as usize]);
    let name = |node| network.name(node).into_owned();
    // The members of a pool share their children, so a child that any of them still has did not move.
    let pools = earlier.plan.pools();
    let mut moved = Vec::new();
    for pool in pools.iter() {
        let members: HashSet<_> = pool.members.iter().filter_map(|&member| today(member)).collect();
        let children = pool.children.iter().filter_map(|&child| today(child));
        moved.extend(children.filter(|&child| {
            plan.parent_id(child).is_some_and(|parent| !members.contains(&parent))
        }));
    }

    let relayed: HashSet<_> =
        pools.iter().flat_map(|pool| &pool.members).filter_map(|&member| today(member)).collect();
    let relays = plan.pools().into_owned().into_iter().skip(1).flat_map(|pool| pool.members);
    let new_relays = relays.filter(|relay| !relayed.contains(relay)).map(name).collect_vec();
    let part = |hosts: Vec<String>, verb| match fold(hosts.iter()) {
        _ if hosts.is_empty() => format!("none {verb}"),
        set if set.len() <= LONGEST_SET => format!("{} {verb} ({set})", hosts.len()),
        _ => format!("{} {verb} ({})", hosts.len(), first_few(&hosts)),
    };
    let came = part(earlier.added(network).into_iter().map(name).collect(), "came");
    let went = part(earlier.gone(), "went");
    let moved = part(moved.into_iter().sorted_unstable().map(name).collect(), "moved");
    let relays = match &new_relays[..] {
        [] => "no new relay".to_owned(),
        names => format!("new relays: {}", fold(names.iter())),
    };
    printable(&format!("kept the plan: {came}, {went}, {moved}; {relays}")).into_owned()
}
