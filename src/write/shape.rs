//! What an operator asks of a tree: how deep it is, how many relays it has, and what they are worth.

use std::cmp::Reverse;

use itertools::Itertools;

use super::number::with_unit;
use super::verdict::{describe_loss, describe_rack_loss, fewest_claim, times_as_long};
use crate::model::{Plan, PlanNode, Round, Time};
use crate::result::Solution;
use crate::support::counted;

pub(super) struct TreeShape<'a> {
    pub depth: usize,
    pub relays: usize,
    /// The relay whose loss would cut off the most nodes; of several, the first.
    pub largest_relay: Option<PlanNode<'a>>,
    /// The round time if the head asked every node itself, where it has a link to each.
    pub star_time: Option<Time>,
}

impl<'a> TreeShape<'a> {
    pub fn of(round: &'a Round) -> TreeShape<'a> {
        TreeShape {
            depth: round.nodes().map(PlanNode::depth).max().unwrap_or(0),
            relays: round.relays().count(),
            largest_relay: round.relays().min_by_key(|relay| Reverse(relay.descendants())),
            star_time: star_time(round),
        }
    }

    /// One line on the relays, and one for each plain tree that the plan can be compared with.
    pub fn describe(&self, solution: &Solution) -> Vec<String> {
        let lines = [
            Some(self.describe_relays(solution)),
            solution.plan().worst_rack_loss().as_ref().map(describe_rack_loss),
            self.describe_star(solution),
            solution.describe_gain(),
        ];
        lines.into_iter().flatten().collect()
    }

    /// How many relays there are, what the worst loss costs, and how many links leave a site.
    pub fn describe_relays(&self, solution: &Solution) -> String {
        let Some(largest) = self.largest_relay else {
            return no_tree_needed(solution).unwrap_or_else(|| "No relays.".to_owned());
        };

        let plan = solution.plan();
        let network = plan.network();
        let relays = counted(self.relays, "relay");
        let levels = counted(self.depth - 1, "level");
        let claim = match solution.claim().and_then(|claim| claim.least_relays) {
            Some(_) => format!(", {}", fewest_claim(solution.has_fewest_relays())),
            None => String::new(),
        };
        let loss = match solution.round_time_after_a_loss() {
            Some(time) => {
                format!(
                    ", each with a standby. {}",
                    describe_loss(time, solution.under_clush(), network.unit())
                )
            }
            None => {
                let are_hosts =
                    network.graph().sites().is_some() || solution.under_clush().is_some();
                let cut_off =
                    counted(largest.descendants(), if are_hosts { "host" } else { "node" });
                format!(". Losing {} would cut off {cut_off}.", largest.shown())
            }
        };
        format!("{relays} on {levels}{claim}{loss}{}", describe_sites(plan))
    }

    /// Under clush, the star's time stands beside the plan's instead.
    pub fn describe_star(&self, solution: &Solution) -> Option<String> {
        if solution.under_clush().is_some() || self.relays == 0 {
            return None;
        }
        let time = self.star_time?;
        let unit = solution.plan().network().unit();
        let ratio = times_as_long(time, solution.round_time());
        Some(format!("A plain star would take {}{ratio}.", with_unit(time, unit)))
    }
}

/// Says how many links leave a site, if there are several sites.
fn describe_sites(plan: &Plan) -> String {
    if plan.network().site_count() < 2 {
        return String::new();
    }
    let leaving = plan.links_between_sites();
    format!(" {} leave{} a site.", counted(leaving, "link"), if leaving == 1 { "s" } else { "" })
}

/// Says so if a plan that counts send times is a star. With none, a star shows nothing about a tree.
fn no_tree_needed(solution: &Solution) -> Option<String> {
    let why = if solution.is_optimal() { "none is" } else { "none was found that is" };
    let sentence =
        format!("No tree is needed: {why} quicker than asking every node from the head.");
    (solution.claim().is_some() && solution.plan().network().has_send_times()).then_some(sentence)
}

fn star_time(round: &Round) -> Option<Time> {
    let graph = round.network().graph();
    let head = round.head().id;
    if graph.degree(head) + 1 < round.node_count() {
        return None;
    }

    let mut links: Vec<_> = graph.links_from(head).filter(|&(node, _)| node != head).collect();
    links.sort_unstable_by_key(|&(node, _)| node);
    links.dedup_by_key(|&mut (node, _)| node);

    let latest =
        links.iter().map(|&(node, trip)| graph.lag(head) + trip.total() + graph.lag(node)).max();
    let sending = round.network().send_time(head).times(links.len());
    (links.len() + 1 == round.node_count()).then(|| sending + latest.unwrap_or_default())
}

impl Solution<'_> {
    /// A line or two on the plan's relays, and on how long a plain star would take.
    pub fn describe_shape(&self) -> String {
        let round = Round::play(self.plan());
        let shape = TreeShape::of(&round);
        let sentences = [
            Some(shape.describe_relays(self)),
            self.plan().worst_rack_loss().as_ref().map(describe_rack_loss),
            shape.describe_star(self),
        ];
        sentences.into_iter().flatten().join(" ")
    }
}
