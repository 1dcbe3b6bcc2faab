//! What solving and checking give back.

use crate::model::plan::{OwnedPlan, Plan};
use crate::model::round::Round;
use crate::model::time::Time;
use crate::model::unit::TimeUnit;
use crate::support::error::{Error, ErrorKind};
use crate::support::text::counted;
use crate::support::warning::Warning;

/// The best plan found, and how good it is known to be.
#[derive(Clone, Debug)]
pub struct Solution<'n> {
    pub(crate) plan: Plan<'n>,
    pub(crate) round_time: Time,
    pub(crate) lower_bound: Time,
    /// Whether the bound holds for every head, and not just this one.
    pub(crate) any_head: bool,
    /// The best plan with no limits and no send times, where those make it not the answer.
    pub(crate) unlimited: Option<Plan<'n>>,
    /// The plan as it was before its relays were made fewer, where no limit shaped it.
    pub(crate) with_quickest_routes: Option<Plan<'n>>,
    /// What sentences call the limits, after "within", if they may have cost time.
    pub(crate) limits_name: Option<&'static str>,
    /// Whether it is proved that no plan as quick has fewer relays, if few were asked for.
    pub(crate) has_fewest_relays: Option<bool>,
    /// The round time of a tree filled in input order up to the limits, where it is a plan.
    pub(crate) in_file_order: Option<Time>,
    /// Given if standbys were asked for.
    pub(crate) after_a_loss: Option<Time>,
    /// Given if the tool that is to run the plan was named.
    pub(crate) set_up: Option<SetUp>,
    pub(crate) replays: Vec<Option<Time>>,
    pub(crate) warnings: Vec<Warning>,
}

/// How long a tool takes to read a plan.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SetUp {
    pub time: Time,
    /// Whether the plan was chosen for the least sum of that and its round.
    pub was_weighed: bool,
}

impl<'n> Solution<'n> {
    /// A plan that is taken to be the best.
    pub(crate) fn new(plan: Plan<'n>, round_time: Time, any_head: bool) -> Solution<'n> {
        Solution {
            plan,
            round_time,
            lower_bound: round_time,
            any_head,
            unlimited: None,
            with_quickest_routes: None,
            limits_name: None,
            has_fewest_relays: None,
            in_file_order: None,
            set_up: None,
            after_a_loss: None,
            replays: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// The plan itself. [`Round::play`](crate::Round::play) walks it.
    pub fn plan(&self) -> &Plan<'n> {
        &self.plan
    }

    /// The time from the head's first request until it has read its last reply.
    pub fn round_time(&self) -> Time {
        self.round_time
    }

    /// A time that no plan can beat. Only under a limit or with send times can it be below the round time.
    pub fn lower_bound(&self) -> Time {
        self.lower_bound
    }

    /// The worst round when one relay is lost and its standby takes its children. It is given under
    /// [`SolveOptions::standby`](crate::SolveOptions::standby).
    pub fn round_time_after_a_loss(&self) -> Option<Time> {
        self.after_a_loss
    }

    /// Whether it is proved that no plan is quicker.
    pub fn is_optimal(&self) -> bool {
        self.lower_bound == self.round_time
    }

    /// Whether it is proved that no plan as quick has fewer relays. That is tried only under
    /// [`SolveOptions::fewest_relays`](crate::SolveOptions::fewest_relays).
    pub fn has_fewest_relays(&self) -> bool {
        self.has_fewest_relays == Some(true)
    }

    /// The round time of the plan on each of several [`Measurements`](crate::Measurements), in their order.
    /// `None` for one that lacks a link of the plan. Empty if the network came from one input.
    pub fn replays(&self) -> &[Option<Time>] {
        &self.replays
    }

    /// What the user should know about this plan, such as the nodes that it leaves out.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Plays the plan, and refuses it unless the replay takes the time that the solver gave.
    pub(crate) fn verified_round(&self) -> Result<Round<'_>, Error> {
        Round::check_room(&self.plan)?;
        let round = Round::play(&self.plan);
        let (replayed, solved) = (round.round_time(), self.round_time);
        let covers_plan = round.node_count() + self.plan.left_out_ids().count()
            == self.plan.network().node_count();
        if replayed == solved && covers_plan {
            return Ok(round);
        }
        let message = format!(
            "internal error: the solver's round takes {solved}, but its replay takes {replayed} and reaches {}",
            counted(round.node_count(), "node")
        );
        Err(Error::new(ErrorKind::Internal, message)
            .with_help("this is a fault in spamway; please report it with the input"))
    }
}

/// How a user's own plan compares with the best. Its `Display` is the report of `spamway check`.
#[derive(Clone, Debug)]
pub struct Comparison {
    pub(crate) round_time: Time,
    /// The least round time known, which may be this plan's.
    pub(crate) best_known: Time,
    pub(crate) lower_bound: Time,
    pub(crate) quicker_plan: Option<OwnedPlan>,
    /// As in a [`Solution`].
    pub(crate) limits_name: Option<&'static str>,
    /// Given if few relays were asked for.
    pub(crate) relays: Option<RelayCounts>,
    pub(crate) after_a_loss: Option<Time>,
    pub(crate) critical_path: String,
    pub(crate) unit: Option<TimeUnit>,
    /// The percentile of the measurements that the times are for, if one was taken.
    pub(crate) percentile: Option<Time>,
    pub(crate) replays: Vec<Option<Time>>,
    pub(crate) warnings: Vec<Warning>,
}

/// The relays of a user's plan, beside the fewest found in a plan that is as quick.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RelayCounts {
    pub own: usize,
    pub fewest: usize,
    pub is_proved: bool,
}

impl Comparison {
    /// The round time of the user's plan.
    pub fn round_time(&self) -> Time {
        self.round_time
    }

    /// The least round time known: that of [`Comparison::quicker_plan`], or else the user's own.
    pub fn best_time(&self) -> Time {
        self.best_known
    }

    /// A time that no plan can beat.
    pub fn lower_bound(&self) -> Time {
        self.lower_bound
    }

    /// The best plan found, if it is quicker than the user's.
    pub fn quicker_plan(&self) -> Option<Plan<'_>> {
        self.quicker_plan.as_ref().map(OwnedPlan::plan)
    }

    /// As [`Solution::round_time_after_a_loss`], for the user's plan.
    pub fn round_time_after_a_loss(&self) -> Option<Time> {
        self.after_a_loss
    }

    /// Whether a quicker plan was found.
    pub fn is_slower(&self) -> bool {
        self.round_time > self.best_known
    }

    /// The round time of the user's plan on each of several [`Measurements`](crate::Measurements), in their order.
    /// `None` for one that lacks a link of the plan. Empty if the network came from one input.
    pub fn replays(&self) -> &[Option<Time>] {
        &self.replays
    }

    /// What the user should know about their plan.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
