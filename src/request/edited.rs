//! A plan that was edited by hand, so that it breaks the limits that it records.

use std::collections::HashSet;

use super::record::Record;
use super::settings::{Id, Settings};
use super::settle::{OR_IGNORE, shown};
use crate::model::{Earlier, NodeId, PlanNode, Round, invalid_plan};
use crate::solve::with_children_under_relays;
use crate::support::{Result, printable};
use crate::{Network, SavedPlan};

/// Refuses a plan that breaks a limit of its `record` which the `settings` still have. Only the file is
/// judged, so hosts that came, went or are down today are no fault.
pub(super) fn refuse_broken_record(
    earlier: &Earlier,
    saved: &SavedPlan,
    record: &Record,
    settings: &Settings,
    network: &Network,
) -> Result<()> {
    let plan = if settings.standby {
        with_children_under_relays(&earlier.plan)
    } else {
        earlier.plan.clone()
    };
    let file = File { round: Round::play(&plan), earlier, network };

    for id in [Id::Head, Id::Fanout, Id::Depth, Id::Relays] {
        let Some(option) = shown(id.setting(), &record.settings) else { continue };
        if shown(id.setting(), settings).as_ref() != Some(&option) {
            continue;
        }

        if let Some(fault) = file.fault(id, settings) {
            let message = format!("the plan breaks its own `{}`: {fault}", printable(&option));
            let place = if saved.is_topology() { "this comment" } else { "its `settings`" };
            let help = format!("mend the plan or {place}, or else {OR_IGNORE}");
            return Err(saved.blame(invalid_plan(message).with_help(help), record.span.clone()));
        }
    }
    Ok(())
}

/// The plan as its file has it, beside today's `network`.
struct File<'a> {
    round: Round<'a>,
    earlier: &'a Earlier<'a>,
    network: &'a Network,
}

impl File<'_> {
    fn fault(&self, limit: Id, settings: &Settings) -> Option<String> {
        match limit {
            Id::Head => self.other_head(settings.head.as_deref()?),
            Id::Fanout => self.too_wide(settings.fanout? as usize),
            Id::Depth => self.too_deep(settings.depth? as usize),
            Id::Relays => self.other_relay(settings.relays.as_deref()?),
            _ => None,
        }
    }

    fn today(&self, node: PlanNode) -> Option<NodeId> {
        self.earlier.today[node.id as usize]
    }

    fn other_head(&self, name: &str) -> Option<String> {
        let head = self.round.head();
        let named = self.network.find_head(name).ok()?;
        (self.today(head) != Some(named)).then(|| format!("its head is {}", head.shown()))
    }

    /// A node with a fan-out of its own is not held to the common one.
    fn too_wide(&self, fanout: usize) -> Option<String> {
        let is_held = |&node: &PlanNode| {
            self.today(node).is_some_and(|today| self.network.fanout(today).is_none())
        };
        let node =
            self.round.nodes().filter(is_held).find(|node| node.children().len() > fanout)?;
        Some(format!("{} has {} children", node.shown(), node.children().len()))
    }

    fn too_deep(&self, depth: usize) -> Option<String> {
        let node = self.round.nodes().find(|node| node.depth() > depth)?;
        Some(format!("{} is {} links from the head", node.shown(), node.depth()))
    }

    fn other_relay(&self, relays: &str) -> Option<String> {
        let allowed: HashSet<_> =
            self.network.find_present(relays).ok()?.nodes.into_iter().collect();
        let mut servers =
            self.round.relays().flat_map(|relay| [relay].into_iter().chain(relay.standby()));
        let node = servers
            .find(|&node| self.today(node).is_some_and(|today| !allowed.contains(&today)))?;
        Some(format!("{} relays", node.shown()))
    }
}
