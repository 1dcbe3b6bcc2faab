//! Which settings have no effect on a request.

use super::job::Job;
use super::settings::{Id, Settings};
use crate::model::{Network, QuickestRoutes, Time};
use crate::result::Solution;
use crate::support::{Warning, WarningKind};

/// What decides whether a setting has an effect.
pub(super) struct Circumstances<'a> {
    pub settings: &'a Settings,
    pub job: &'a Job,
    pub network: &'a Network,
    /// False if the network is only a list of hosts.
    pub has_measurements: bool,
}

impl Circumstances<'_> {
    /// A warning for each of the `given` settings that can have no effect.
    pub fn warnings(&self, given: &Settings) -> Vec<Warning> {
        warnings(given, |id| {
            let reason = self.unused_by_job(id).or_else(|| self.unused_by_network(id));
            reason.map(str::to_owned).or_else(|| self.unused_by_reader(id))
        })
    }

    fn unused_by_job(&self, id: Id) -> Option<&'static str> {
        let Settings { tool, optimal, .. } = self.settings;
        match (id, self.job) {
            (Id::Optimal | Id::Only, Job::Solve | Job::Keep(_) | Job::Replay(_)) => {
                Some("unless a plan is checked")
            }
            (Id::Within, Job::Solve | Job::Replay(_)) | (Id::IgnoreSettings, Job::Solve) => {
                Some("unless a plan is kept or checked")
            }
            // Of a topology.conf, `--within` also demands every host.
            (Id::Within, Job::Check(saved)) if *optimal && !saved.is_topology() => {
                Some("beside `--optimal`")
            }
            (Id::Only, _) if tool.is_none() => Some("without `--for clush`"),
            (Id::BestHead | Id::FewestRelays | Id::Seed | Id::TimeLimit, Job::Replay(_)) => {
                Some("on a replay")
            }
            _ => None,
        }
    }

    fn unused_by_network(&self, id: Id) -> Option<&'static str> {
        let network = self.network;
        let origin = network.origin();
        let takes = network.takes_common_settings();
        let is_contest = network.measured().is_contest();
        let has_no_latency =
            || network.graph().sites().is_some() && network.graph().slowest_figure() == Time::ZERO;

        match id {
            Id::Percentile
            | Id::DropDoubtful
            | Id::SkipUnreachable
            | Id::InputFormat
            | Id::Source
            | Id::Target
            | Id::Weight
            | Id::Links
            | Id::ZeroLinks
                if !self.has_measurements =>
            {
                Some("on hosts with no network")
            }
            Id::RoundTrips | Id::Trips if has_no_latency() => Some("where every latency is 0"),
            Id::RoundTrips if origin.has_only_round_trips => {
                Some("on fping output, which always has round trips")
            }
            Id::Percentile if !origin.has_repeats => {
                Some("where nothing was measured more than once")
            }
            Id::DropDoubtful | Id::ZeroLinks
                if is_contest && self.settings.latency != Some(Time::ZERO) =>
            {
                Some("on a contest file")
            }
            Id::Lag if !takes.lag && is_contest => Some("on a contest file"),
            Id::Lag if !takes.lag => Some("where every node has a lag of its own"),
            Id::SendTime if !takes.send_time => Some("where every node has a send time of its own"),
            Id::Fanout if !takes.fanout && self.settings.tool.is_none() => {
                Some("where every node has a fan-out of its own")
            }
            _ => None,
        }
    }

    fn unused_by_reader(&self, id: Id) -> Option<String> {
        const NO_FIELD: &str = "on this input, which has no such field to choose";

        let origin = self.network.origin();
        let openings = origin.openings;
        let reason = match id {
            Id::Site => return origin.fixed_sites.map(|file| format!("on {file}")),
            _ if !self.has_measurements => return None,
            Id::Latency if !openings.latency => "where every link has a latency of its own",
            Id::Source | Id::Target if !openings.end_fields => NO_FIELD,
            Id::Weight if !openings.weight_field => NO_FIELD,
            _ => return None,
        };
        Some(if origin.has_fixed_layout { format!("on {}", origin.format) } else { reason.into() })
    }
}

/// The same for the settings that only steer a search, once it is known whether the `best` plan needed one.
pub(super) fn after_solving(
    given: &Settings,
    settings: &Settings,
    best: &Solution,
) -> Vec<Warning> {
    let is_plain =
        best.claim().is_some_and(|claim| !matches!(claim.routes, QuickestRoutes::Relaxed(_)));
    if !is_plain || settings.fewest_relays {
        return Vec::new();
    }

    warnings(given, |id| {
        let steers_search = id == Id::Seed || (id == Id::TimeLimit && !settings.best_head);
        steers_search.then(|| "where no search is needed".to_owned())
    })
}

/// `reason` completes the sentence, as "on a contest file" does.
pub(super) fn warning(id: Id, reason: &str) -> Warning {
    let message = format!("`--{}` has no effect {reason}", id.setting().option);
    Warning::new(WarningKind::UnusedOption, message)
}

fn warnings(given: &Settings, reason: impl Fn(Id) -> Option<String>) -> Vec<Warning> {
    let options = Settings::ALL.iter().filter(|setting| setting.is_given(given));
    options.filter_map(|setting| Some(warning(setting.id, &reason(setting.id)?))).collect()
}
