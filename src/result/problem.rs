//! The reasons for which a plan fails a check. The report, its JSON and the exit code all come from one
//! list of these.

use crate::model::{Time, TimeUnit};
use crate::support::{Detail, Error, ErrorKind};

/// What a [`Problem`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemKind {
    /// The plan is no tree over the network, or breaks a limit.
    Invalid,
    /// ClusterShell refuses the `topology.conf`, or clush would not know its head.
    DoesNotLoad,
    /// The plan names no standby for some relay, though standbys are asked for.
    NoStandby,
    /// The plan uses a link that failed too often, and the best plan does without.
    FailingLink,
    /// The plan uses a relay that failed too often, and the best plan does without.
    FailingRelay,
    /// The plan has a host that is gone, or lacks one.
    OtherHosts,
    /// The plan is slower than the settings allow.
    Slower,
}

impl ProblemKind {
    /// The word for it in JSON, such as `does_not_load`.
    pub fn word(self) -> &'static str {
        match self {
            ProblemKind::Invalid => "invalid",
            ProblemKind::DoesNotLoad => "does_not_load",
            ProblemKind::NoStandby => "no_standby",
            ProblemKind::FailingLink => "failing_link",
            ProblemKind::FailingRelay => "failing_relay",
            ProblemKind::OtherHosts => "other_hosts",
            ProblemKind::Slower => "slower",
        }
    }
}

/// A reason for which a plan fails a check. `Display` gives its message, whose wording may change.
#[derive(Clone, Debug)]
pub struct Problem(pub(crate) Finding);

/// The facts of a problem. Each list of names is ready to show.
#[derive(Clone, Debug)]
pub(crate) enum Finding {
    Invalid(Error),
    /// The fault that kept the file from being read.
    Unreadable(Error),
    Objections(Vec<String>),
    NoStandby {
        relays: Vec<String>,
        could_have: bool,
    },
    FailingLinks(Vec<String>),
    FailingRelays(Vec<String>),
    OtherHosts {
        added: Vec<String>,
        gone: Vec<String>,
    },
    Slower {
        own: Time,
        best: Time,
        unit: Option<TimeUnit>,
        is_estimate: bool,
        allowed_percent: Time,
    },
}

impl Problem {
    /// What it is about.
    pub fn kind(&self) -> ProblemKind {
        match self.0 {
            Finding::Invalid(_) => ProblemKind::Invalid,
            Finding::Unreadable(_) | Finding::Objections(_) => ProblemKind::DoesNotLoad,
            Finding::NoStandby { .. } => ProblemKind::NoStandby,
            Finding::FailingLinks(_) => ProblemKind::FailingLink,
            Finding::FailingRelays(_) => ProblemKind::FailingRelay,
            Finding::OtherHosts { .. } => ProblemKind::OtherHosts,
            Finding::Slower { .. } => ProblemKind::Slower,
        }
    }

    /// The problems of a plan whose check ended in the `error`, beside ClusterShell's `objections` to its
    /// file. There are none if the error is no verdict on the plan.
    pub(crate) fn of_failed_check(error: &Error, objections: &[String]) -> Vec<Problem> {
        let finding = match (error.detail(), error.kind()) {
            (Detail::DoesNotLoad, _) => Finding::Unreadable(error.clone()),
            (_, ErrorKind::InvalidPlan) => Finding::Invalid(error.clone()),
            _ => return Vec::new(),
        };
        [Problem(finding)].into_iter().chain(Problem::of_objections(objections)).collect()
    }

    pub(super) fn of_objections(objections: &[String]) -> Option<Problem> {
        (!objections.is_empty()).then(|| Problem(Finding::Objections(objections.to_vec())))
    }
}
