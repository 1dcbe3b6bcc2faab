//! A bound from counting slots. By a deadline, each host that may relay has time for only so many
//! children, and together those slots must hold every host but the head.

use crate::solve::search::problem::{NEVER, Ticks};

/// Some hosts that are alike, and may have children.
#[derive(Clone, Copy)]
pub(super) struct Senders {
    pub count: usize,
    /// The least weight of a route from the head, through one of these hosts, to a child of that host.
    pub lightest_route: Ticks,
    pub send: Ticks,
    pub fanout: usize,
}

impl Senders {
    fn slots_by(&self, deadline: Ticks) -> usize {
        let Some(spare) = deadline.checked_sub(self.lightest_route) else { return 0 };
        let in_time = spare.checked_div(self.send).unwrap_or(NEVER);
        self.count.saturating_mul(in_time.min(self.fanout as Ticks) as usize)
    }
}

/// The earliest deadline from `known` on by which the `head` and the `relays` have slots for so many
/// `others`. The result is `known` if no deadline has that many.
pub(super) fn lower_bound(head: Senders, relays: &[Senders], others: usize, known: Ticks) -> Ticks {
    let has_room = |deadline| has_room_by(deadline, head, relays, others);
    let mut late = NEVER / 2;
    if has_room(known) || !has_room(late) {
        return known;
    }

    let mut early = known;
    while early + 1 < late {
        let middle = early.midpoint(late);
        if has_room(middle) {
            late = middle;
        } else {
            early = middle;
        }
    }
    late
}

/// Each child of the head delays every relay. The counts of those children are tried in narrow ranges,
/// each with the slots of its greatest count and the delay of its least.
fn has_room_by(deadline: Ticks, head: Senders, relays: &[Senders], others: usize) -> bool {
    let most = head.slots_by(deadline).min(others);
    let range_end = |least: usize| most.min(least + least / 16);
    let least_counts = std::iter::successors(Some(1), |&least| Some(range_end(least) + 1));

    others == 0
        || least_counts.take_while(|&least| least <= most).any(|least| {
            let time_left = deadline - head.send * least as Ticks;
            let slots = relays.iter().map(|relays| relays.slots_by(time_left));
            slots.fold(range_end(least), usize::saturating_add) >= others
        })
}
