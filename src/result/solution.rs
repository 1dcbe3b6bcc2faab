//! A plan with all that is known of it.

use std::sync::Arc;

use super::verify::verified_round;
use crate::clustershell::{ClushTimes, describe_objections};
use crate::measure;
use crate::model::{Chosen, Claim, Plan, PlanNode, QuickestRoutes, Replays, Round, Rules, Time};
use crate::solve::{self, FileExtras, SolveOptions};
use crate::support::{Result, Warning, WarningKind, first_few};

/// The best plan found, and how good it is known to be.
#[derive(Clone, Debug)]
pub struct Solution<'n> {
    chosen: Chosen<'n>,
    rules: Rules,
    in_file_order: Option<Time>,
    after_a_loss: Option<Time>,
    clush: Option<ClushTimes>,
    replays: Replays,
    extras: Arc<FileExtras>,
    warnings: Vec<Warning>,
}

impl<'n> Solution<'n> {
    /// Works out every figure and warning from the final plan. Nothing changes a solution afterwards.
    pub(crate) fn new(mut chosen: Chosen<'n>, options: &SolveOptions) -> Result<Self> {
        let mut rules = options.rules();
        let mut warnings = warnings_of(&chosen.plan, chosen.left_out);
        warnings.extend(objections_warning(&chosen.plan));

        match &chosen.claim {
            // The quickest routes are verified only if they are written, as a replay would take
            // longer than finding them did.
            Some(Claim { routes: QuickestRoutes::Taken, .. }) => {}
            Some(_) => _ = verified_round(&chosen, rules)?,
            // A user's plan counts as having standbys only if every relay has one.
            None if rules.standby => {
                let lacking = lacking_standbys_warning(&chosen.plan);
                rules.standby = lacking.is_none();
                warnings.extend(lacking);
            }
            None => {}
        }

        // clush uses the standbys that a plan names, whether or not they were asked for.
        let router = options.router(chosen.plan.network());
        let clush = router.map(|router| router.times(&chosen.plan, rules.standby));
        if !rules.standby {
            chosen.plan.standbys.clear();
        }

        let plan = &chosen.plan;
        Ok(Solution {
            rules,
            in_file_order: chosen
                .claim
                .as_ref()
                .and_then(|_| solve::time_in_file_order(plan, rules)),
            after_a_loss: rules.standby.then(|| Round::play(plan).time_after_a_loss()),
            clush,
            replays: measure::replays(plan),
            extras: options.extras.clone(),
            warnings,
            chosen,
        })
    }

    /// The plan itself. [`Round::play`](crate::Round::play) walks it.
    pub fn plan(&self) -> &Plan<'n> {
        &self.chosen.plan
    }

    /// The time from the head's first request until it has read its last reply.
    pub fn round_time(&self) -> Time {
        self.chosen.round_time
    }

    /// A time that no plan can beat. It is below the round time only after a search or for a kept plan,
    /// and it is 0 for the user's own plan.
    pub fn lower_bound(&self) -> Time {
        self.claim().map_or(Time::ZERO, |claim| claim.lower_bound)
    }

    /// The worst round when one relay is lost and its standby takes its children. It is given under
    /// [`SolveOptions::standby`](crate::SolveOptions::standby).
    pub fn round_time_after_a_loss(&self) -> Option<Time> {
        self.after_a_loss
    }

    /// About how long ClusterShell takes to run the plan. It is given after [`Tool::fill_in`](crate::Tool::fill_in),
    /// and the plan is then chosen for it.
    pub fn clush_time(&self) -> Option<Time> {
        self.clush?.plan
    }

    /// About how long ClusterShell takes once the relay or standby whose loss costs most is lost. It is given
    /// where both [`Solution::clush_time`] and [`Solution::round_time_after_a_loss`] are.
    pub fn clush_time_after_a_loss(&self) -> Option<Time> {
        self.clush?.after_a_loss
    }

    /// [`Solution::clush_time`] with no tree, if the head has a link to every node.
    pub fn clush_star_time(&self) -> Option<Time> {
        self.clush?.star
    }

    /// Whether it is proved that no plan is quicker. With standbys, that must hold both for the round
    /// and for the longer of the round and the round after a loss.
    pub fn is_optimal(&self) -> bool {
        let meets_bound = self.claim().is_some_and(|claim| claim.lower_bound == self.round_time());
        meets_bound && (self.after_a_loss.is_none() || self.has_best_standbys())
    }

    /// Whether it is proved that no plan as quick has fewer relays. That is tried only under
    /// [`SolveOptions::fewest_relays`](crate::SolveOptions::fewest_relays).
    pub fn has_fewest_relays(&self) -> bool {
        let least = self.claim().and_then(|claim| claim.least_relays);
        least.is_some_and(|least| self.plan().relay_count() == least)
    }

    /// The round time of the plan on each of several [`Measurements`](crate::Measurements), in their order.
    /// `None` for one that lacks a link of the plan. Empty if the network came from one input.
    pub fn replays(&self) -> &[Option<Time>] {
        &self.replays.round_times
    }

    /// What the user should know about this plan, such as the nodes that it leaves out.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Plays the plan, and refuses it unless the replay bears out all that the solver claims.
    pub(crate) fn verified_round(&self) -> Result<Round<'_>> {
        verified_round(&self.chosen, self.rules)
    }

    /// A user's own plan makes no claim.
    pub(crate) fn claim(&self) -> Option<&Claim<'n>> {
        self.chosen.claim.as_ref()
    }

    /// Whether no plan with standbys does better in the longer of its two rounds.
    pub(crate) fn has_best_standbys(&self) -> bool {
        match (self.claim(), self.after_a_loss) {
            (Some(claim), Some(after)) => after.max(self.round_time()) == claim.bound_with_standbys,
            _ => false,
        }
    }

    /// How many nodes the head cannot reach.
    pub(crate) fn left_out(&self) -> usize {
        self.chosen.left_out
    }

    pub(crate) fn rules(&self) -> Rules {
        self.rules
    }

    /// The round time of a tree filled in input order up to the limits, where that tree is a plan.
    pub(crate) fn time_in_file_order(&self) -> Option<Time> {
        self.in_file_order
    }

    /// Given under `--for clush`.
    pub(crate) fn under_clush(&self) -> Option<ClushTimes> {
        self.clush
    }

    pub(crate) fn replays_in_full(&self) -> &Replays {
        &self.replays
    }

    pub(crate) fn extras(&self) -> &FileExtras {
        &self.extras
    }
}

/// What the user should know about any plan, whoever made it. The caller counts the nodes that are
/// `left_out`, as the solver knows that count without another pass over the plan.
pub(super) fn warnings_of(plan: &Plan, left_out: usize) -> Vec<Warning> {
    let mut warnings = plan.as_written.warnings.clone();
    if left_out > 0 {
        warnings.push(plan.left_out_warning());
    }
    warnings.extend(plan.one_sided_warning());
    warnings.extend(measure::doubt_warning(plan, "the plan"));
    warnings.extend(measure::failure_warnings(plan));
    warnings
}

fn objections_warning(plan: &Plan) -> Option<Warning> {
    let objections = &plan.as_written.objections;
    (!objections.is_empty())
        .then(|| Warning::new(WarningKind::Tool, describe_objections(objections)))
}

fn lacking_standbys_warning(plan: &Plan) -> Option<Warning> {
    let round = Round::play(plan);
    let unprotected: Vec<_> = round.relays_without_standby().map(PlanNode::shown).collect();
    if unprotected.is_empty() {
        return None;
    }
    let message = format!("the plan names no standby for {}", first_few(unprotected));
    Some(Warning::new(WarningKind::Tool, message))
}
