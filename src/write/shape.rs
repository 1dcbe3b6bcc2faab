//! What an operator asks of a tree: how deep it is, how many relays it has, and what they are worth.

use super::verdict::{fewest_claim, times_as_long, with_unit};
use crate::model::plan::Plan;
use crate::model::round::{PlanNode, Round};
use crate::model::solution::Solution;
use crate::model::time::Time;
use crate::support::text::counted;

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
        let mut shape =
            TreeShape { depth: 0, relays: 0, largest_relay: None, star_time: star_time(round) };
        for node in round.nodes().filter(|node| node.depth() > 0) {
            shape.depth = shape.depth.max(node.depth());
            shape.relays += usize::from(node.descendants() > 0);
            if node.descendants() > shape.largest_relay.map_or(0, PlanNode::descendants) {
                shape.largest_relay = Some(node);
            }
        }
        shape
    }

    /// One line on the depth and the relays, and perhaps one on the star.
    pub fn describe(&self, solution: &Solution) -> Vec<String> {
        let relays = counted(self.relays, "relay");
        let claim = solution.has_fewest_relays.map(fewest_claim);
        let claim = claim.map_or(String::new(), |claim| format!(", {claim}"));
        let Some(largest) = self.largest_relay else {
            let depth = format!("Depth {}, with no relays.", self.depth);
            return [depth].into_iter().chain(no_tree_needed(solution)).collect();
        };
        let (name, cut_off) = (largest.shown(), counted(largest.descendants(), "node"));
        // Under clush, the star's time is given beside the plan's.
        let star_time = if solution.clush.is_some() { None } else { self.star_time };
        let star = star_time.map(|time| {
            let unit = solution.plan().network().unit();
            format!(
                "A plain star would take {}{}.",
                with_unit(time, unit),
                times_as_long(time, solution.round_time())
            )
        });
        let loss = solution
            .describe_standbys()
            .unwrap_or_else(|| format!("Losing {name} would cut off {cut_off}."));
        [format!("Depth {}, with {relays}{claim}. {loss}", self.depth)]
            .into_iter()
            .chain(describe_sites(solution.plan()))
            .chain(star)
            .collect()
    }
}

/// Says how many links leave a site, if there are several sites.
fn describe_sites(plan: &Plan) -> Option<String> {
    (plan.network().site_count() > 1).then(|| {
        let (leaving, all) = (plan.links_between_sites(), counted(plan.links().count(), "link"));
        format!("{leaving} of the {all} leave{} a site.", if leaving == 1 { "s" } else { "" })
    })
}

/// Says so if a plan that counts send times is a star. With none, a star shows nothing about a tree.
pub(super) fn no_tree_needed(solution: &Solution) -> Option<String> {
    let why = if solution.is_optimal() { "none is" } else { "none was found that is" };
    (solution.plan.network().has_send_times() && solution.plan.relay_count() == 0)
        .then(|| format!("No tree is needed: {why} quicker than asking every node from the head."))
}

fn star_time(round: &Round) -> Option<Time> {
    let (graph, head) = (round.network().graph(), round.head().id);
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
    /// A line or two on the plan's depth and relays, and on how long a plain star would take.
    pub fn describe_shape(&self) -> String {
        TreeShape::of(&Round::play(self.plan())).describe(self).join(" ")
    }
}
