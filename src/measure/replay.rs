//! Replaying a plan on each of the inputs that its network was combined from.

use super::percentile;
use crate::model::network::{LinkRule, NodeId, Snapshot, Trip};
use crate::model::plan::Plan;
use crate::model::round::Round;
use crate::model::time::Time;

/// The plan's round time on each input, or `None` where the input lacks one of its links.
pub(crate) fn replays(plan: &Plan) -> Vec<Option<Time>> {
    plan.network().origin().snapshots.iter().map(|snapshot| replay(plan, snapshot)).collect()
}

fn replay(plan: &Plan, snapshot: &Snapshot) -> Option<Time> {
    let (network, mut trips) = (plan.network(), Vec::new());
    for node in network.node_ids() {
        trips.push(match plan.parent_id(node) {
            Some(parent) => {
                trip(snapshot, network.graph().rule(), parent, node)?.times(network.graph().trips())
            }
            None => Trip { there: Time::ZERO, back: Time::ZERO },
        });
    }
    Some(Round::play_with(plan, |_, child| trips[child as usize], true).round_time())
}

fn trip(snapshot: &Snapshot, rule: LinkRule, parent: NodeId, child: NodeId) -> Option<Trip> {
    let figure = |from, to| {
        let mut figures = snapshot.figures(from, to);
        figures.nth(percentile::position(snapshot.percentile, figures.len()))
    };
    let figures = rule.both_ways(figure(parent, child), figure(child, parent))?;
    Some(Trip::of_figures(figures, snapshot.round_trips))
}
