//! A saved plan beside today's hosts: keeping it, or checking it though hosts have come and gone.

use std::collections::HashSet;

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
    saved.on(network, head).or_else(|misfit| {
        let carried = || {
            let own = saved.own_network(head).ok()?;
            let earlier = SavedPlan::matched(saved.on_own(&own).ok()?, network);
            let has_changed = !earlier.gone().is_empty() || !earlier.added(network).is_empty();
            has_changed.then(|| {
                earlier.carried_to(network, earlier.today[earlier.plan.head_id() as usize]?).ok()
            })?
        };
        if misfit.kind() == ErrorKind::InvalidPlan { carried().ok_or(misfit) } else { Err(misfit) }
    })
}

/// What the new plan will lack that the kept one has.
pub(super) fn warnings(kept: &Plan, saved: Option<&SavedPlan>, given: &Settings) -> Vec<Warning> {
    let unwritable = saved
        .and_then(SavedPlan::unwritable)
        .map(|what| format!("the kept plan has {what}, which the new one will not have"));
    let standbys = (!kept.standbys.is_empty() && !given.standby)
        .then(|| "the kept plan has standbys, which only `--standby` keeps".to_owned());
    unwritable
        .or(standbys)
        .into_iter()
        .map(|message| Warning::new(WarningKind::Tool, message))
        .collect()
}

/// One line on who came, went and moved, which names every new relay.
pub(super) fn describe_changes(earlier: &Earlier, plan: &Plan) -> String {
    let (network, today) = (plan.network(), |node| earlier.today[node as usize]);
    let names = |nodes: &mut dyn Iterator<Item = _>| {
        nodes.map(|node| network.name(node).into_owned()).collect::<Vec<_>>()
    };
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
    moved.sort_unstable();
    let relayed: HashSet<_> =
        pools.iter().flat_map(|pool| &pool.members).filter_map(|&member| today(member)).collect();
    let new_relays = names(
        &mut plan
            .pools()
            .iter()
            .skip(1)
            .flat_map(|pool| pool.members.clone())
            .filter(|relay| !relayed.contains(relay)),
    );
    let part = |hosts: Vec<String>, verb| match fold(hosts.iter()) {
        _ if hosts.is_empty() => format!("none {verb}"),
        set if set.len() <= LONGEST_SET => format!("{} {verb} ({set})", hosts.len()),
        _ => format!("{} {verb} ({})", hosts.len(), first_few(&hosts)),
    };
    let [came, went, moved] = [
        (names(&mut earlier.added(network).into_iter()), "came"),
        (earlier.gone(), "went"),
        (names(&mut moved.into_iter()), "moved"),
    ]
    .map(|(hosts, verb)| part(hosts, verb));
    let relays = if new_relays.is_empty() {
        "no new relay".to_owned()
    } else {
        format!("new relays: {}", fold(new_relays.iter()))
    };
    printable(&format!("kept the plan: {came}, {went}, {moved}; {relays}")).into_owned()
}
