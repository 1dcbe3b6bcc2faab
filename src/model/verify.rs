//! The one verifier. It works from the replay and shares no logic with the search, so it can check
//! the search's plans as well as a user's.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::round::{PlanNode, Round};

/// The limits that the options set on a plan. The network holds those of single nodes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rules {
    pub fanout: Option<u32>,
    pub depth: Option<u32>,
    pub standby: bool,
}

impl Round<'_> {
    /// The first rule that the plan breaks, as what was expected and what was found.
    pub(crate) fn breach(&self, rules: Rules) -> Option<String> {
        let mut parents = self.nodes().filter(|node| node.children().len() > 0);
        let overloaded =
            parents.find_map(|node| too_many_children(node, node.planned_children(), rules));
        overloaded.or_else(|| self.too_deep(rules.depth? as usize))
    }

    fn too_deep(&self, limit: usize) -> Option<String> {
        let deepest = self.nodes().min_by_key(|node| Reverse(node.depth()))?;
        let depth = deepest.depth();
        let name = deepest.shown();
        (depth > limit)
            .then(|| format!("expected a depth of at most {limit}, found {depth} for {name}"))
    }

    /// The first relay whose named standby could not take its place.
    pub(crate) fn faulty_standby(&self, rules: Rules) -> Option<String> {
        let mut taken = HashSet::new();
        let parent_of = |node: PlanNode| node.parent().map(|parent| parent.id);
        self.relays().find_map(|relay| {
            let standby = relay.standby()?;
            let is_unlinked =
                |child: &PlanNode| !self.network().graph().has_link(standby.id, child.id);

            let fault = if standby.id == relay.id {
                "is the relay itself".to_owned()
            } else if parent_of(standby) != parent_of(relay) {
                "has another parent".to_owned()
            } else if standby.descendants() > 0 {
                "has children of its own".to_owned()
            } else if let Some(child) = relay.children().find(is_unlinked) {
                format!("has no link to {}", child.shown())
            } else if too_many_children(standby, relay.planned_children(), rules).is_some() {
                "may not have so many children".to_owned()
            } else if !taken.insert(standby.id) {
                "stands by for another relay too".to_owned()
            } else {
                return None;
            };

            let (relay, standby) = (relay.shown(), standby.shown());
            Some(format!(
                "expected a standby that can serve for {relay}, found {standby}, which {fault}"
            ))
        })
    }
}

fn too_many_children(node: PlanNode, children: usize, rules: Rules) -> Option<String> {
    let network = node.network();
    if node.depth() > 0 && !network.can_relay(node.id) {
        let name = node.shown();
        let is_down = network.origin().down_hosts.iter().any(|host| *host == node.name());
        let why = if is_down { "is not known to be up" } else { "may not relay" };
        return Some(format!("expected no children for {name}, which {why}, found {children}"));
    }

    let limit = network.fanout(node.id).or(rules.fanout)?;
    (children > limit as usize).then(|| {
        format!("expected a fan-out of at most {limit} for {}, found {children}", node.shown())
    })
}
