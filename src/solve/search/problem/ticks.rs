//! The search's units of time, and its nodes.

use crate::model::{Time, common_divisor};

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

/// The greatest common divisor of some times, and the longest of them, in billionths.
pub(crate) type Spread = (u128, u128);

pub(crate) fn measure(times: impl Iterator<Item = Time>) -> Spread {
    times.fold((0, 0), |(divisor, longest), time| {
        (common_divisor(time.billionths(), divisor), time.billionths().max(longest))
    })
}

/// The billionths in a tick that keeps the sums over so many `nodes` below 2^62, and whether it
/// divides every trip, lag and send time.
pub(crate) fn tick_for(
    trips: &[Spread],
    [lags, send_times]: [Spread; 2],
    nodes: usize,
) -> (u128, bool) {
    let longest_trip = trips.iter().map(|&(_, longest)| longest).max().unwrap_or(0);
    let all = trips.iter().chain([&lags, &send_times]);
    let divisor = all.fold(0, |all, &(divisor, _)| common_divisor(divisor, all)).max(1);
    let least_tick = ((longest_trip + 2 * lags.1 + send_times.1) * nodes as u128).div_ceil(1 << 62);
    (divisor.max(least_tick), divisor >= least_tick)
}
