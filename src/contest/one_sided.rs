//! The statement does not say what a contact means if only one side lists it, and solutions differ on that.

use itertools::Itertools;

use super::judge::case::{GREATEST_LAG, GREATEST_N};
use crate::model::{Graph, LinkRule, Network, Time};
use crate::solve::quickest_routes;
use crate::support::{Warning, WarningKind};

/// Says what the other rules for links give, if the network is within the contest's limits and one of
/// those rules changes its `answer`.
pub(crate) fn other_rules_warning(network: &Network, answer: Time) -> Option<Warning> {
    let graph = network.graph();
    let is_within_limits = network.is_contest()
        && graph.node_count() <= GREATEST_N + 1
        && graph.nodes().all(|node| graph.lag(node) <= GREATEST_LAG.into());
    if !is_within_limits || is_mutual(graph) {
        return None;
    }

    let other_answer = |(rule, word)| {
        let routes = quickest_routes(&graph.under_rule(rule)?, 0);
        if routes.reached < graph.node_count() {
            return Some(format!("`--links {word}` leaves a node out of reach"));
        }
        (routes.round_time != answer)
            .then(|| format!("`--links {word}` gives {}", routes.round_time))
    };
    let rules = [(LinkRule::Mutual, "mutual"), (LinkRule::Either, "either")];
    let others = rules.into_iter().filter_map(other_answer).join(", and ");
    let message = format!("the answer depends on contacts that only one side lists: {others}");
    (!others.is_empty()).then(|| Warning::new(WarningKind::OneSidedLink, message))
}

/// Nearly every contest file is mutual, so this test must be far quicker than relinking the graph.
fn is_mutual(graph: &Graph) -> bool {
    let contacts_of = |node| graph.contacts(node).fold(0u128, |set, contact| set | 1 << contact);
    let sets = graph.nodes().map(contacts_of).collect_vec();
    graph
        .nodes()
        .all(|node| graph.contacts(node).all(|contact| sets[contact as usize] >> node & 1 == 1))
}
