//! Which settings have no effect on a request.
//!
//! Only a reader knows whether its input had a field to choose or a latency to fill in, so the readers
//! report those settings themselves. Everything else is decided here.

use super::settings::{Setting, Settings};
use crate::model::{Network, QuickestRoutes, Time};
use crate::result::Solution;
use crate::support::Warning;

/// What is done with the network.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Job {
    Solve,
    Keep,
    Replay,
    Check,
}

/// `has_measurements` is false if the network is only a list of hosts.
pub(super) fn before_solving(
    given: &Settings,
    job: Job,
    network: &Network,
    has_measurements: bool,
) -> Vec<Warning> {
    let (origin, [lag, send_time, fanout]) = (network.origin(), network.takes_common_settings());

    let has_no_latency =
        || network.graph().sites().is_some() && network.graph().slowest_figure() == Time::ZERO;

    let is_plain_contest = network.measured().is_contest() && given.latency != Some(Time::ZERO);
    let has_time_alone = !given.standby && given.tool.is_none();
    warnings(given, |setting| {
        Some(match setting.option {
            option if origin.warnings.iter().any(|warning| warning.is_of_unused(option)) => {
                return None;
            }
            _ if setting.is_for_check() && job != Job::Check => "unless a plan is checked",
            "within" if !matches!(job, Job::Keep | Job::Check) => {
                "unless a plan is kept or checked"
            }
            "only" if given.tool.is_none() => "without `--for clush`",
            "best-head" | "fewest-relays" | "seed" | "time-limit" if job == Job::Replay => {
                "on a replay"
            }
            "fewest-relays" if job == Job::Check && !has_time_alone => {
                "on a check with `--standby` or `--for`"
            }
            "percentile" | "drop-doubtful" | "skip-unreachable" | "from" | "source" | "target"
            | "weight" | "links" | "zero-links"
                if !has_measurements =>
            {
                "on hosts with no network"
            }
            "round-trips" | "trips" if has_no_latency() => "where every latency is 0",
            "round-trips" if origin.has_only_round_trips => {
                "on fping output, which always has round trips"
            }
            "percentile" if !origin.has_repeats => "where nothing was measured more than once",
            "drop-doubtful" | "zero-links" if is_plain_contest => "on a contest file",
            "lag" if !lag => "where every node has a lag of its own",
            "send-time" if !send_time => "where every node has a send time of its own",
            "fanout" if !fanout && given.tool.is_none() => {
                "where every node has a fan-out of its own"
            }
            _ => return None,
        })
    })
}

pub(super) fn after_solving(given: &Settings, best: &Solution) -> Vec<Warning> {
    let is_plain = best.claim().is_some_and(|claim| matches!(claim.routes, QuickestRoutes::Taken));
    warnings(given, |&Setting { option, .. }| {
        let steers_search = option == "seed" || (option == "time-limit" && !given.best_head);
        (steers_search && is_plain && !given.fewest_relays).then_some("where no search is needed")
    })
}

/// `reason` completes the sentence for an option that has no effect.
fn warnings(given: &Settings, reason: impl Fn(&Setting) -> Option<&'static str>) -> Vec<Warning> {
    let options = Settings::ALL.iter().filter(|setting| (setting.to_json)(given).is_some());
    options.filter_map(|setting| Some(Warning::unused(setting.option, reason(setting)?))).collect()
}
