//! Judging a user's own plan.

use super::method::has_few_pairs;
use super::objective::{Objective, Score};
use super::options::{Head, SolveOptions};
use super::pairs::with_children_under_relays;
use super::pipeline;
use super::search::{self, Limits, Task, standby};
use super::unlimited::Heads;
use crate::model::{Chosen, Network, NodeId, Plan, PlanNode, Round, Rules, Time, invalid_plan};
use crate::support::Result;

/// A check makes at most so many searches, which share a time limit equally.
const MOST_SEARCHES: u32 = 2;

/// A user's plan that is within the limits.
pub(crate) struct Replayed<'n> {
    plan: Plan<'n>,
    /// The same plan. Where standbys are wanted, it has one for each relay that the user gave none.
    pub completed: Plan<'n>,
    /// Those relays.
    pub unprotected: Vec<String>,
    /// The first relay for which no leaf can stand by, so that `completed` has none either.
    pub unprotectable: Option<NodeId>,
    score: Score,
}

pub(crate) struct Ranking<'n> {
    /// A plan that beats the best of the main search.
    pub better: Option<Chosen<'n>>,
    pub standing: Standing,
}

/// How a user's plan stands against the best that the search finds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Standing {
    /// The times by which plans are compared, which [`Objective`] defines.
    pub own_score: Time,
    /// This may be the greater, if the user's plan relies on something that the search may not.
    pub best_score: Time,
    /// The best time under clush that was found with no other relays than the user's plan has.
    pub with_same_relays: Option<Time>,
    /// Given if few relays were asked for.
    pub relays: Option<RelayCounts>,
}

/// The relays of a user's plan, beside the fewest found in a plan that is as quick.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RelayCounts {
    pub own: usize,
    pub fewest: usize,
    pub is_proved: bool,
}

impl<'n> Replayed<'n> {
    pub fn new(plan: Plan<'n>, options: &SolveOptions) -> Result<Self> {
        let network = plan.network();
        Round::check_room(&plan)?;
        // A pool of ClusterShell's was read as two relays, which here are a relay and its standby.
        let plan = if options.standby { with_children_under_relays(&plan) } else { plan };
        hold_to_nodes(&plan, options)?;
        let unprotected = hold_to_rules(&plan, options.rules())?;

        let router = options.router(network);
        let limits = Limits::new(network, options.rules(), Some(plan.head_id()));
        let objective = Objective { options, limits, clush: router.as_ref() };
        let mut completed = plan.clone();
        let (score, lacking) = objective.score(&mut completed);
        let unprotectable = lacking.first().copied();
        Ok(Replayed { plan, completed, unprotected, unprotectable, score })
    }

    /// Refuses a plan that cannot have the standbys that are wanted.
    pub fn require_standbys(&self) -> Result<()> {
        let Some(relay) = self.unprotectable else { return Ok(()) };
        let relay = self.plan.network().shown(relay);
        let message = format!("expected a standby for every relay, found none for {relay}");
        Err(invalid_plan(message).with_help(standby::WHAT_IT_NEEDS))
    }

    /// The plan as the user gave it, with no claim.
    pub fn as_chosen(&self) -> Chosen<'n> {
        let plan = self.plan.clone();
        let left_out = plan.left_out_ids().count();
        Chosen { plan, round_time: self.score.round_time, left_out, claim: None }
    }

    /// Searches for the best plan over the `network`, which has the same nodes as the user's plan.
    pub fn search<'b>(&self, network: &'b Network, options: &SolveOptions) -> Result<Chosen<'b>> {
        let head = self.plan.head_id();
        let heads =
            if options.head == Head::Best { Heads::PeersOf(head) } else { Heads::Only(head) };
        let searches = if self.tries_same_relays(options) || counts_relays(options) {
            MOST_SEARCHES
        } else {
            1
        };

        let for_time = without_counting(options);
        let task = Task::new(network, &for_time, Some(head)).part(searches);
        pipeline::best_plan(network, heads, task, self.on(network).as_ref())
    }

    /// Compares the plan with the `best` that [`Replayed::search`] found.
    pub fn rank<'b>(&self, best: &Plan<'b>, options: &SolveOptions) -> Result<Ranking<'b>> {
        let network = best.network();
        let router = options.router(network);
        let score_of = |plan: &Plan| {
            let limits = Limits::new(network, options.rules(), Some(plan.head_id()));
            let objective = Objective { options, limits, clush: router.as_ref() };
            let (score, _) = objective.score(&mut plan.clone());
            score.time
        };

        let own_score = self.score.time;
        let mut standing = Standing {
            own_score,
            best_score: score_of(best),
            with_same_relays: None,
            relays: None,
        };
        let mut better = None;

        if self.tries_same_relays(options) {
            let same = self.best_with_same_relays(network, options)?;
            let score = same.as_ref().map(|same| score_of(&same.plan));
            standing.with_same_relays = Some(score.unwrap_or(own_score));
            if let Some(score) = score.filter(|&score| score < standing.best_score) {
                standing.best_score = score;
                better = same;
            }
        }
        if counts_relays(options) {
            standing.relays = Some(count_relays(&self.completed, options)?);
        }
        Ok(Ranking { better, standing })
    }

    /// `None` if the `network` lacks a link of the plan.
    fn on<'b>(&self, network: &'b Network) -> Option<Plan<'b>> {
        let unlinked = network.graph().first_unlinked(|node| self.plan.parent_id(node));
        unlinked.is_none().then(|| self.plan.on(network))
    }

    fn tries_same_relays(&self, options: &SolveOptions) -> bool {
        options.clush_millisecond.is_some() && self.plan.relay_count() > 0
    }

    /// The result makes no claim, as its search left out the plans with other relays.
    fn best_with_same_relays<'b>(
        &self,
        network: &'b Network,
        options: &SolveOptions,
    ) -> Result<Option<Chosen<'b>>> {
        let plan = &self.completed;
        let pools = plan.pools();
        let relays = pools.iter().flat_map(|pool| &pool.members).chain(plan.standbys.values());
        let narrowed = network.clone().with_only_relays(relays.copied());

        let for_time = without_counting(options);
        let task = Task::new(&narrowed, &for_time, None).part(MOST_SEARCHES).brief();
        match pipeline::refined(&narrowed, plan.head_id(), task, self.on(&narrowed).as_ref()) {
            Ok(best) => Ok(best.map(|best| best.on(network))),
            Err(error) if error.is_lack_of_plan() => Ok(None),
            Err(error) => Err(error),
        }
    }
}

/// Relays are counted only among the plans that are as quick as the user's, in a search of their own.
fn without_counting(options: &SolveOptions) -> SolveOptions {
    let fewest_relays = options.fewest_relays && !counts_relays(options);
    SolveOptions { fewest_relays, ..options.clone() }
}

fn counts_relays(options: &SolveOptions) -> bool {
    options.fewest_relays && !options.standby && options.clush_millisecond.is_none()
}

/// Refuses a plan that has another head than the named one, or that leaves out nodes which it may not skip.
fn hold_to_nodes(plan: &Plan, options: &SolveOptions) -> Result<()> {
    let network = plan.network();
    if let Head::Named(name) = &options.head {
        let named = network.find_head(name)?;
        if named != plan.head_id() {
            let expected = network.shown(named);
            let found = network.shown(plan.head_id());
            let message = format!("expected {expected} as the plan's head, found {found}");
            return Err(invalid_plan(message));
        }
    }

    if !options.skip_unreachable && plan.left_out_ids().next().is_some() {
        let help = "the head cannot reach them; `--skip-unreachable` checks the rest";
        return Err(plan.missing_nodes_error().with_help(help));
    }
    Ok(())
}

/// Refuses a plan that breaks a limit, or names a standby that cannot serve. Where standbys are
/// wanted, the result lists the relays for which the plan names none.
fn hold_to_rules(plan: &Plan, rules: Rules) -> Result<Vec<String>> {
    let round = Round::play(plan);
    if let Some(breach) = round.breach(rules) {
        return Err(invalid_plan(breach).with_help("`plan --keep` fits a plan to the limits"));
    }
    if !rules.standby {
        return Ok(Vec::new());
    }

    if let Some(unknown) = &plan.as_written.unknown_standby {
        return Err(unknown.clone());
    }
    if let Some(fault) = round.faulty_standby(rules) {
        return Err(invalid_plan(fault).with_help(standby::WHAT_IT_NEEDS));
    }
    Ok(round.relays_without_standby().map(PlanNode::shown).collect())
}

fn count_relays(plan: &Plan, options: &SolveOptions) -> Result<RelayCounts> {
    let task = Task::new(plan.network(), options, Some(plan.head_id())).part(MOST_SEARCHES);
    let own = plan.relay_count();
    if !has_few_pairs(plan.network(), &task) || !task.limits.allow(plan) {
        return Ok(RelayCounts { own, fewest: own, is_proved: own == 0 });
    }

    let (reduced, is_proved) = search::reduce_relays(&task, plan)?;
    let fewest = reduced.relay_count();
    let any_head = options.head == Head::Best;
    Ok(RelayCounts { own, fewest, is_proved: is_proved && (!any_head || fewest == 0) })
}
