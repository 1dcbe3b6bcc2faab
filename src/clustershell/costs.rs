//! What clush's work costs. `benches/lab/` measures the costs of a launch.

use std::time::Duration;

use crate::model::Time;

pub(crate) const LAG: Duration = Duration::from_millis(160);
pub(crate) const SEND_TIME: Duration = Duration::from_millis(20);
pub(crate) const TRIPS: u32 = 12;
/// clush's own `fanout`.
const USUAL_WINDOW: usize = 64;

/// How clush is set up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clush {
    /// One millisecond in the network's unit.
    pub millisecond: Time,
    /// How many of its direct targets a process has under way at once.
    pub window: usize,
}

impl Clush {
    pub fn new(millisecond: Time, fanout: Option<u32>) -> Clush {
        Clush { millisecond, window: fanout.map_or(USUAL_WINDOW, |fanout| fanout.max(1) as usize) }
    }

    /// The time that Python takes to read a file with so many `lines` besides the head's, and to route
    /// the `targets`. A plan with no such lines needs no file.
    pub fn start_up(self, lines: usize, targets: usize) -> Time {
        let (lines, targets) = (lines as u128, if lines == 0 { 0 } else { targets as u128 });
        let nanoseconds = 12_000 * lines * lines + 40_000 * targets + 80 * lines * targets;
        Time::from_billionths(nanoseconds * self.millisecond.billionths() / 1_000_000)
    }

    /// About the time of an even tree. `upper` has the fan-outs in relays from the head down, a launch
    /// takes `level` after its `send`, and each relay is a pool of `pool_size` hosts.
    pub fn time_of_even_tree(
        self,
        upper: &[usize],
        leaves: usize,
        pool_size: usize,
        [level, send]: [f64; 2],
    ) -> f64 {
        // A pool's hosts, its processes in all, and how many pools the level has.
        let (mut hosts, mut processes, mut pools) = (1, 1usize, 1);
        let (mut time, mut lines) = (0.0, 0);
        for fanout in upper {
            let launches = fanout * pool_size * (processes + 1);
            time += level + send * launches.div_ceil(hosts) as f64;
            (hosts, processes, pools) = (pool_size, processes * pool_size, pools * fanout);
            lines += pools;
        }
        let waves = leaves.div_ceil(processes).div_ceil(self.window);
        let by_window =
            if waves > 1 { waves as f64 * level + self.window as f64 * send } else { 0.0 };
        time += by_window.max(level + send * leaves.div_ceil(hosts) as f64);
        time + self.start_up(lines, pools * leaves + lines * pool_size).to_f64()
    }
}
