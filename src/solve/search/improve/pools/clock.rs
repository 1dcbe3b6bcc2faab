//! Which time a plan is judged by: the round, the round after a loss, or the time under clush.

use super::classes::rough;
use crate::model::Time;

pub(crate) struct Clock<'a> {
    pub has_standbys: bool,
    pub clush: Option<ClushCosts<'a>>,
}

pub(crate) struct ClushCosts<'a> {
    /// How many of its direct targets a process has under way at once.
    pub window: usize,
    /// The time to read a file with so many relays.
    pub start_up: &'a (dyn Fn(usize) -> Time + Sync),
}

/// One way in which a pool can serve its branch. A branch is timed in each, and a plan's time is that
/// of the head's first view.
pub(super) struct View {
    /// The member that serves: 0 for the relay, and 1 for the standby.
    pub member: usize,
    /// The views in which the relay and the standby of each pool below then serve. A standby with no
    /// view is a leaf.
    pub of_relay: usize,
    pub of_standby: Option<usize>,
}

impl View {
    pub const MOST: usize = 3;
}

const WITH_NO_STANDBYS: &[View] = &[View { member: 0, of_relay: 0, of_standby: None }];

/// Under clush, both members of every pool work.
const SHARING: &[View] = &[
    View { member: 0, of_relay: 0, of_standby: Some(1) },
    View { member: 1, of_relay: 0, of_standby: Some(1) },
];

/// At most one relay is lost: one that is further down, this pool's own, or none.
const AFTER_A_LOSS: &[View] = &[
    View { member: 0, of_relay: 0, of_standby: Some(1) },
    View { member: 1, of_relay: 2, of_standby: None },
    View { member: 0, of_relay: 2, of_standby: None },
];

impl Clock<'_> {
    pub(super) fn views(&self) -> &'static [View] {
        match (self.has_standbys, &self.clush) {
            (false, _) => WITH_NO_STANDBYS,
            (true, Some(_)) => SHARING,
            (true, None) => AFTER_A_LOSS,
        }
    }

    pub(super) fn start_up(&self, relays: usize) -> f64 {
        self.clush.as_ref().map_or(0.0, |clush| rough((clush.start_up)(relays)))
    }

    /// How many processes clush runs on a pool that has so many `targets` below it. Each process opens
    /// a gateway on both members of a pool, so the processes double with each level, until each has just
    /// one target.
    pub(super) fn processes(&self, depth: usize, targets: usize) -> usize {
        let doublings = if self.has_standbys { depth.min(usize::BITS as usize - 1) } else { 0 };
        targets.min(1 << doublings)
    }

    /// How many of a pool's `targets` pass through one `member`, which is `None` for a relay that works
    /// alone. Each process above deals its targets in turn, so an odd one goes to the first member.
    pub(super) fn targets_of_member(
        &self,
        member: Option<usize>,
        depth: usize,
        targets: usize,
    ) -> usize {
        let Some(member) = member else { return targets };
        let dealers = self.processes(depth - 1, targets);
        let (each, with_one_more) = (targets / dealers, targets % dealers);
        let odd_ones = if each % 2 == 1 { dealers - with_one_more } else { with_one_more };
        if member == 0 { (targets + odd_ones) / 2 } else { (targets - odd_ones) / 2 }
    }
}
