//! Judging a user's own plan.

use std::collections::HashMap;

use super::method::has_few_pairs;
use super::objective::{Objective, Score};
use super::options::{Head, SolveOptions};
use super::pipeline;
use super::search::{self, Limits, Task, standby};
use super::unlimited::Heads;
use crate::model::{Chosen, Plan, PlanNode, Round, Rules, Time, invalid_plan};
use crate::support::Result;

/// A user's plan that is within the limits.
pub(crate) struct Replayed<'n> {
    plan: Plan<'n>,
    /// The same plan. Where standbys are wanted, it has one for each relay that the user gave none.
    pub completed: Plan<'n>,
    /// Those relays.
    pub unprotected: Vec<String>,
    score: Score,
}

pub(crate) struct Ranking<'n> {
    pub best: Chosen<'n>,
    pub standing: Standing,
}

/// How a user's plan stands against the best that the search finds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Standing {
    /// The times by which plans are compared, which [`Objective`] defines.
    pub own_score: Time,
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
        if let Some(&relay) = lacking.first() {
            let relay = network.shown(relay);
            let message = format!("expected a standby for every relay, found none for {relay}");
            return Err(invalid_plan(message).with_help(standby::WHAT_IT_NEEDS));
        }

        Ok(Replayed { plan, completed, unprotected, score })
    }

    /// The plan as the user gave it, with no claim.
    pub fn into_chosen(self) -> Chosen<'n> {
        let left_out = self.plan.left_out_ids().count();
        Chosen { plan: self.plan, round_time: self.score.round_time, left_out, claim: None }
    }

    /// Searches for the best plan.
    pub fn rank(&self, options: &SolveOptions) -> Result<Ranking<'n>> {
        let plan = &self.completed;
        let network = plan.network();
        let task = Task::new(network, options, Some(plan.head_id()));
        let router = options.router(network);
        let objective = Objective { options, limits: task.limits, clush: router.as_ref() };
        let score_of = |found: &Chosen| {
            let (score, _) = objective.score(&mut found.plan.clone());
            score.time.min(self.score.time)
        };

        let tries_same_relays = router.is_some() && plan.relay_count() > 0;
        let counts_relays = options.fewest_relays && objective.is_round_time();
        let searches = if tries_same_relays || counts_relays { 2 } else { 1 };

        // The relays that matter here are those of plans as quick as the user's, which are counted below.
        let for_time = SolveOptions { fewest_relays: false, ..options.clone() };
        let searching = Task { options: &for_time, ..task };
        let heads = match options.head {
            Head::Best => Heads::PeersOf(plan.head_id()),
            _ => Heads::Only(plan.head_id()),
        };
        let mut best = pipeline::best_plan(network, heads, searching.part(searches), Some(plan))?;
        let mut best_score = score_of(&best);

        let mut with_same_relays = None;
        if tries_same_relays {
            let same = best_with_same_relays(plan, searching)?;
            let score = score_of(&same);
            with_same_relays = Some(score);
            if score < best_score {
                best = Chosen { claim: best.claim, ..same };
                best_score = score;
            }
        }

        let mut relays = None;
        if counts_relays {
            relays = Some(count_relays(&task, plan, options.head == Head::Best)?);
        }
        let standing =
            Standing { own_score: self.score.time, best_score, with_same_relays, relays };
        Ok(Ranking { best, standing })
    }
}

/// Refuses a plan that has another head than the named one, or leaves out nodes without leave to.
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
        return Err(invalid_plan(breach));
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

/// The result makes no claim, as its search left out the plans with other relays.
fn best_with_same_relays<'n>(plan: &Plan<'n>, task: Task) -> Result<Chosen<'n>> {
    let pools = plan.pools();
    let relays = pools.iter().flat_map(|pool| &pool.members).chain(plan.standbys.values());
    let network = plan.network().clone().with_only_relays(relays.copied());
    let task = Task { limits: Limits::new(&network, task.options.rules(), None), ..task };

    let heads = Heads::Only(plan.head_id());
    let best = pipeline::best_plan(&network, heads, task, Some(&plan.on(&network)))?;
    Ok(Chosen { claim: None, ..best }.on(plan.network()))
}

/// The plan in which each relay has taken back the children of its standby, where it can.
pub(crate) fn with_children_under_relays<'n>(plan: &Plan<'n>) -> Plan<'n> {
    // Children that move within one level still form a tree.
    let depths: HashMap<_, _> =
        Round::play(plan).nodes().map(|node| (node.id, node.depth())).collect();
    let pairs =
        plan.standbys.iter().filter(|&(relay, standby)| depths.get(relay) == depths.get(standby));
    let relay_of: HashMap<_, _> = pairs.map(|(&relay, &standby)| (standby, relay)).collect();

    let mut paired = plan.with_parents(|node, parent| match relay_of.get(&parent) {
        Some(&relay) if plan.network().graph().has_link(relay, node) => relay,
        _ => parent,
    });
    paired.standbys = plan.standbys.clone();
    paired.as_written = plan.as_written.clone();
    paired
}

fn count_relays(task: &Task, plan: &Plan, any_head: bool) -> Result<RelayCounts> {
    let own = plan.relay_count();
    if !has_few_pairs(plan.network(), task) {
        return Ok(RelayCounts { own, fewest: own, is_proved: own == 0 });
    }

    let (reduced, is_proved) = search::reduce_relays(task, plan)?;
    let fewest = reduced.relay_count();
    Ok(RelayCounts { own, fewest, is_proved: is_proved && (!any_head || fewest == 0) })
}
