//! The worst round when one relay is lost, in O(nodes) for all the relays together.

use super::round::{PlanNode, Round};
use super::time::Time;

impl Round<'_> {
    /// The lost relay is out of the round, and its standby has its children. With no relay to lose, the
    /// result is the round time.
    pub(crate) fn time_after_a_loss(&self) -> Time {
        let network = self.network();
        // When the round would end if the node's branch were the only one.
        let end_of = |node: PlanNode| self.round_time().saturating_sub(node.slack());
        let mut worst = None;
        // Each relay, with the end of the round outside its branch.
        let mut waiting = vec![(self.head(), Time::ZERO)];
        while let Some((parent, outside)) = waiting.pop() {
            let mut latest: Vec<_> = parent.children().collect();
            latest.sort_unstable_by_key(|child| child.slack());
            let latest_but = |gone: &[PlanNode]| {
                let is_left = |child: &&PlanNode| gone.iter().all(|gone| gone.id != child.id);
                latest.iter().find(is_left).map_or(Time::ZERO, |&child| end_of(child))
            };
            for relay in parent.children().filter(|child| child.descendants() > 0) {
                waiting.push((relay, outside.max(latest_but(&[relay]))));
                let Some(standby) = relay.standby() else { continue };
                let below = |child: PlanNode| {
                    let trip = network.graph().trip(standby.id, child.id).total();
                    standby.lag() + trip + child.lag() + time_below(child)
                };
                let sending = network.send_time(standby.id).times(relay.children().len());
                let by_standby = end_of(standby)
                    + sending
                    + relay.children().map(below).max().unwrap_or_default();
                // The parent has one child fewer to send to.
                let inside = by_standby
                    .max(latest_but(&[relay, standby]))
                    .saturating_sub(network.send_time(parent.id));
                worst = worst.max(Some(outside.max(inside)));
            }
        }
        worst.unwrap_or(self.round_time())
    }
}

/// How much later the node replies than it would as a leaf.
fn time_below(node: PlanNode) -> Time {
    node.reply_sent().saturating_sub(node.request_read())
}
