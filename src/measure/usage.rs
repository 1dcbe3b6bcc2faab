//! What a plan uses that is failing, or that was left out as doubtful.

use std::collections::{BTreeSet, HashSet};

use foldhash::fast::RandomState;
use itertools::Itertools;

use super::failures::failing;
use crate::model::{FailingLink, FailureRecord, Network, NodeId, Plan, ends_of, unordered};
use crate::support::{Warning, WarningKind, counted, first_few};

pub(crate) struct FailingRelay {
    pub host: NodeId,
    pub record: FailureRecord,
}

/// What a plan uses that is failing, and that the best plan does without. Each is named with its record.
pub(crate) struct NeedlessFailures {
    pub links: Vec<String>,
    pub relays: Vec<String>,
}

/// The measured links that the plan or its standbys use, each as [`unordered`] gives it.
pub(super) fn links_used(plan: &Plan) -> HashSet<[NodeId; 2], RandomState> {
    let network = plan.network();
    let mut used = HashSet::default();
    for (child, parent) in plan.links() {
        for server in plan.servers(parent) {
            let [from, to] = [server, child].map(|end| network.measured_as(end));
            if from != to {
                used.insert(unordered([from, to]));
            }
        }
    }
    used
}

/// The failing hosts that relay or are standbys, in input order. The head is not among them.
pub(crate) fn failing_relays(plan: &Plan) -> Vec<FailingRelay> {
    let network = plan.network();
    if network.origin().failing_hosts.is_empty() {
        return Vec::new();
    }

    let servers: BTreeSet<_> = plan.links().flat_map(|(_, parent)| plan.servers(parent)).collect();
    let mut relays = Vec::new();
    for host in servers.into_iter().filter(|&host| host != plan.head_id()) {
        if let Some(record) = network.failing_host(host) {
            relays.push(FailingRelay { host, record });
        }
    }
    relays
}

/// The links of a plan or its standbys that the user should know about, in order.
#[derive(Default)]
struct WeakLinks {
    failing: Vec<FailingLink>,
    /// The links that were left out, and are not failing.
    doubtful: Vec<[NodeId; 2]>,
}

impl WeakLinks {
    fn of(plan: &Plan) -> WeakLinks {
        let network = plan.network().measured();
        let origin = network.origin();
        let mut weak = WeakLinks::default();
        if origin.failing_links.is_none() && origin.left_out.is_empty() {
            return weak;
        }

        let used = links_used(plan);
        let left_out: HashSet<_> =
            origin.left_out.iter().map(ends_of).filter(|ends| used.contains(ends)).collect();
        for ends in used.into_iter().sorted_unstable() {
            if let Some(record) = failing(network, ends) {
                weak.failing.push(FailingLink { ends, record });
            } else if left_out.contains(&ends) {
                weak.doubtful.push(ends);
            }
        }
        weak
    }
}

/// The failing links of the plan that `best_network` leaves out, and the failing relays that it bans.
/// That is the network on which the best plan was found, and it has the same nodes as the plan's.
pub(crate) fn needless_failures(plan: &Plan, best_network: &Network) -> NeedlessFailures {
    let network = plan.network();
    let best_graph = best_network.measured().graph();

    let mut links = Vec::new();
    for link in WeakLinks::of(plan).failing {
        let [one, other] = link.ends;
        if !best_graph.has_link(one, other) && !best_graph.has_link(other, one) {
            links.push(shown_with_record(network, link));
        }
    }

    let mut relays = Vec::new();
    for FailingRelay { host, record } in failing_relays(plan) {
        if best_network.is_banned_as_failing(host) {
            relays.push(network.shown_with_record(host, record));
        }
    }
    NeedlessFailures { links, relays }
}

/// Names the plan's failing links and relays, and its links that were left out as doubtful.
pub(crate) fn warnings(plan: &Plan) -> Vec<Warning> {
    const FAILED: &str = "failed more often than the percentile allows";
    let network = plan.network();
    let weak = WeakLinks::of(plan);

    let mut warnings = Vec::new();
    let mut warn = |kind, names: Vec<String>, noun, what| {
        if !names.is_empty() {
            let count = counted(names.len(), noun);
            let message = format!("the plan uses {count} that {what}: {}", first_few(names));
            warnings.push(Warning::new(kind, message));
        }
    };

    let links = weak.failing.into_iter().map(|link| shown_with_record(network, link));
    warn(WarningKind::MissingMeasurement, links.collect(), "link", FAILED);

    let relays = failing_relays(plan).into_iter();
    let relays = relays.map(|relay| network.shown_with_record(relay.host, relay.record));
    warn(WarningKind::MissingMeasurement, relays.collect(), "relay", FAILED);

    let doubtful = weak.doubtful.into_iter().map(|ends| shown(network, ends));
    warn(WarningKind::DoubtfulLink, doubtful.collect(), "link", "`--drop-doubtful` leaves out");
    warnings
}

/// "b – c", for a link between measured nodes.
fn shown(network: &Network, ends: [NodeId; 2]) -> String {
    ends.map(|end| network.measured().shown(end)).join(" – ")
}

/// "b – c (in 1 of 3 tries)".
fn shown_with_record(network: &Network, link: FailingLink) -> String {
    let FailureRecord { failures, tries } = link.record;
    format!("{} (in {failures} of {tries} tries)", shown(network, link.ends))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::measure::{trusting_every_host, with_failing_links};
    use crate::{Input, ReadOptions, SolveOptions, solve};

    #[test]
    fn a_failure_is_needless_only_where_the_best_network_does_without_it() {
        let pings = "a: b : 1.00
a: c : 9.00
c: b : - 1.00
b: Permission denied (publickey).
";
        let strict =
            Network::read(Input::from_bytes("made up", pings), &ReadOptions::default()).unwrap();
        let with_links = with_failing_links(&strict).unwrap();
        let with_relays = trusting_every_host(&strict);
        let with_both = trusting_every_host(&with_links);
        let chain = solve(&with_both, &SolveOptions::default()).unwrap();

        let link = "b – c (in 1 of 1 tries)";
        let relay = "b (in 1 of 1 file)";
        for (best, links, relays) in [
            (&strict, link, relay),
            (&with_links, "", relay),
            (&with_relays, link, ""),
            (&with_both, "", ""),
        ] {
            let needless = needless_failures(chain.plan(), best);
            assert_eq!(needless.links.concat(), links);
            assert_eq!(needless.relays.concat(), relays);
        }
    }
}
