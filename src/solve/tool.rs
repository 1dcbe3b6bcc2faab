//! The usual costs of the tools that run a plan.

use std::time::Duration;

use super::options::SolveOptions;
use crate::model::network::Costs;
use crate::model::time::Time;
use crate::model::unit::TimeUnit;

/// As `benches/lab/` measures them.
const CLUSH_LAG: Duration = Duration::from_millis(160);
const CLUSH_SEND_TIME: Duration = Duration::from_millis(20);
const CLUSH_TRIPS: u32 = 12;
/// Times the square of the relays, as ClusterShell 1.10.1 reads a topology.
const CLUSH_SET_UP: Duration = Duration::from_micros(12);
/// clush's own default.
const CLUSH_FANOUT: u32 = 64;

/// A tool that runs a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tool {
    /// ClusterShell's `clush`, over ssh.
    Clush,
}

impl Tool {
    /// Fills in what is not set yet with the tool's usual values, and gives a line that says what it
    /// assumed. `unit` is the network's; with none, figures are taken as ms. The values may be retuned
    /// in any release. For many hosts, the plan is then chosen by its round and the tool's time to read it.
    pub fn fill_in(
        self,
        costs: &mut Costs,
        options: &mut SolveOptions,
        unit: Option<TimeUnit>,
    ) -> String {
        let in_unit =
            |duration| Time::from_duration(duration, unit.unwrap_or(TimeUnit::Milliseconds));
        options.set_up = in_unit(CLUSH_SET_UP).unwrap_or_default();
        let assumed = [
            fill(&mut costs.lag, in_unit(CLUSH_LAG).unwrap_or_default(), "--lag"),
            fill(&mut costs.send_time, in_unit(CLUSH_SEND_TIME).unwrap_or_default(), "--send-time"),
            fill(&mut costs.trips, CLUSH_TRIPS, "--trips"),
            fill(&mut options.fanout, CLUSH_FANOUT, "--fanout"),
            (!std::mem::replace(&mut options.fewest_relays, true))
                .then(|| "--fewest-relays".to_owned()),
        ];
        let assumed: Vec<_> = assumed.into_iter().flatten().collect();
        let unit =
            unit.map_or("with the figures taken as ms".to_owned(), |unit| format!("in {unit}"));
        match assumed.is_empty() {
            true => format!("assumed nothing for clush, {unit}"),
            false => format!("assumed `{}` for clush, {unit}", assumed.join(" ")),
        }
    }
}

/// Gives the option as it would be typed, unless it was set already.
fn fill<T: std::fmt::Display>(setting: &mut Option<T>, usual: T, option: &str) -> Option<String> {
    setting.is_none().then(|| format!("{option} {}", setting.insert(usual)))
}
