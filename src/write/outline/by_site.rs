//! Folding a plan over hosts, so that each site shows and hosts that are alike do not.

use std::collections::BTreeMap;

use crate::model::network::NodeId;
use crate::model::round::{PlanNode, Round};
use crate::support::text::counted;

/// A plan with no more hosts than this is shown whole.
const MOST_HOSTS: usize = 40;
/// If more hosts than this are needed to show every site, the plan is folded as any other is.
const MOST_SHOWN: usize = 150;
/// The hidden hosts below one node get a row for each site, if they are at no more than these.
const MOST_SITES_NAMED: usize = 3;

/// The node's name, with its site if that is not its parent's, and its standby.
pub(super) fn label(node: PlanNode) -> String {
    let (network, name) = (node.network(), node.shown());
    let standby =
        node.standby().map_or(String::new(), |standby| format!(" (standby {})", standby.shown()));
    let is_new =
        node.parent().is_none_or(|parent| network.site_of(parent.id) != network.site_of(node.id));
    match network.shown_site(node.id).filter(|site| is_new && *site != name) {
        Some(site) => format!("{name} in {site}{standby}"),
        None => name + &standby,
    }
}

pub(super) struct Folding {
    is_shown: Vec<bool>,
}

impl Folding {
    /// Shows the critical path, and the way to the highest host of each site.
    pub fn of(round: &Round, most_depth: usize) -> Option<Folding> {
        let sites = round.network().graph().sites().filter(|_| round.node_count() > MOST_HOSTS)?;
        let rank = |node: PlanNode| (node.depth(), node.slack(), usize::MAX - node.descendants());
        let mut highest = vec![None; sites.site_count()];
        for node in round.nodes() {
            let known = &mut highest[sites.site_of(node.id) as usize];
            if known.is_none_or(|known| rank(node) < rank(known)) {
                *known = Some(node);
            }
        }
        let (mut is_shown, mut count) = (vec![false; round.network().node_count()], 0);
        for last in highest.into_iter().flatten().chain(round.critical_path().last()) {
            (last.depth() < most_depth).then_some(())?;
            let upwards = std::iter::successors(Some(last), |node| node.parent());
            count += upwards
                .take_while(|node| !std::mem::replace(&mut is_shown[node.id as usize], true))
                .count();
        }
        (count <= MOST_SHOWN).then_some(Folding { is_shown })
    }

    pub fn shows(&self, node: PlanNode) -> bool {
        self.is_shown[node.id as usize]
    }

    /// The labels of the rows that stand for the hidden branches of `node`.
    pub fn hidden_below(&self, node: PlanNode) -> Vec<String> {
        let network = node.network();
        // For each site, how many hosts and one of them.
        let mut hidden = BTreeMap::<NodeId, (usize, NodeId)>::new();
        let mut waiting: Vec<_> = node.children().filter(|&child| !self.shows(child)).collect();
        while let Some(host) = waiting.pop() {
            hidden.entry(network.measured_as(host.id)).or_insert((0, host.id)).0 += 1;
            waiting.extend(host.children());
        }
        if hidden.len() > MOST_SITES_NAMED {
            let count: usize = hidden.values().map(|&(count, _)| count).sum();
            return vec![format!("and {count} more in {}", counted(hidden.len(), "site"))];
        }
        let place =
            |host| network.shown_site(host).map_or(String::new(), |site| format!(" in {site}"));
        hidden
            .into_values()
            .map(|(count, host)| format!("and {count} more{}", place(host)))
            .collect()
    }
}
