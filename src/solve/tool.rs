//! The usual costs of the tools that run a plan.

use std::time::Duration;

use super::options::SolveOptions;
use crate::clustershell::{LAG, SEND_TIME, TRIPS};
use crate::model::{Costs, TakesCommon, Time, TimeUnit};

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
    /// in any release. The plan is then chosen for its time under the tool.
    pub fn fill_in(
        self,
        costs: &mut Costs,
        options: &mut SolveOptions,
        unit: Option<TimeUnit>,
    ) -> String {
        self.assume(costs, options, unit, TakesCommon { lag: true, send_time: true, fanout: true })
    }

    /// The same, but a lag or a send time is assumed only if some node `takes` it.
    pub(crate) fn assume(
        self,
        costs: &mut Costs,
        options: &mut SolveOptions,
        unit: Option<TimeUnit>,
        takes: TakesCommon,
    ) -> String {
        let unit = *costs.unit.insert(unit.unwrap_or(TimeUnit::Milliseconds));
        let in_unit = |duration| Time::from_duration(duration, unit).unwrap_or_default();
        options.clush_millisecond = Some(in_unit(Duration::from_millis(1)));

        let mut assumed = Vec::new();
        if takes.lag {
            assumed.extend(fill(&mut costs.lag, in_unit(LAG), "--lag"));
        }
        if takes.send_time {
            assumed.extend(fill(&mut costs.send_time, in_unit(SEND_TIME), "--send-time"));
        }
        assumed.extend(fill(&mut costs.trips, TRIPS, "--trips"));

        let unit =
            if unit == TimeUnit::Milliseconds { String::new() } else { format!(", in {unit}") };
        if assumed.is_empty() {
            format!("assumed nothing for clush{unit}")
        } else {
            format!("assumed `{}` for clush{unit}", assumed.join(" "))
        }
    }
}

/// Gives the option as it would be typed, unless it was set already.
fn fill<T: std::fmt::Display>(setting: &mut Option<T>, usual: T, option: &str) -> Option<String> {
    setting.is_none().then(|| format!("{option} {}", setting.insert(usual)))
}
