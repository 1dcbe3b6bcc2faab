//! The search's units of time, and its nodes.

use crate::model::time::Time;

pub(crate) type Ticks = u64;
pub(crate) const NEVER: Ticks = u64::MAX;

/// A node of the problem. The plan's nodes come first, in input order, and the root last.
pub(crate) type Node = usize;

/// Rounded down. `tick` counts billionths.
#[inline]
pub(crate) fn in_ticks(time: Time, tick: u128) -> Ticks {
    // Dividing 128 bits is slow, and this is done for every link.
    match (u64::try_from(time.billionths()), u64::try_from(tick)) {
        (Ok(billionths), Ok(tick)) => billionths / tick,
        _ => (time.billionths() / tick) as Ticks,
    }
}
