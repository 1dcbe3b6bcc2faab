//! Judging a user's own plan.

use std::collections::HashMap;

use super::method::has_few_pairs;
use super::objective::{Objective, Score};
use super::options::{Head, SolveOptions};
use super::pipeline;
use super::search::{self, Limits, Task, standby};
use super::unlimited::Heads;
use crate::model::{OwnedPlan, Plan, PlanNode, Round, Rules, invalid_plan};
use crate::result::{Comparison, RelayCounts, Solution};
use crate::support::{Result, Warning, WarningKind, first_few, route};

/// A user's plan that is within the limits.
pub(crate) struct Replayed<'n> {
    /// Where standbys are wanted, it has one for each relay that the user gave none.
    pub plan: Plan<'n>,
    score: Score,
    /// Those relays.
    unprotected: Vec<String>,
    warnings: Vec<Warning>,
}

impl<'n> Replayed<'n> {
    pub fn new(plan: &Plan<'n>, options: &SolveOptions) -> Result<Self> {
        let network = plan.network();
        Round::check_room(plan)?;
        // A pool of ClusterShell's was read as two relays, which here are a relay and its standby.
        let paired = options.standby.then(|| with_children_under_relays(plan));
        let plan = paired.as_ref().unwrap_or(plan);
        if let Head::Named(name) = &options.head
            && let named = network.find_head(name)?
            && named != plan.head_id()
        {
            let (expected, found) = (network.shown(named), network.shown(plan.head_id()));
            return Err(invalid_plan(format!(
                "expected {expected} as the plan's head, found {found}"
            )));
        }
        let mut warnings = plan.as_written.warnings.clone();
        if plan.left_out_ids().next().is_some() {
            if !options.skip_unreachable {
                let help = "the head cannot reach them; `--skip-unreachable` checks the rest";
                return Err(plan.missing_nodes_error().with_help(help));
            }
            warnings.push(plan.left_out_warning());
        }
        warnings.extend(plan.one_sided_warning());

        let unprotected = hold_to_rules(plan, options.rules())?;
        let (router, mut plan) = (options.router(network), plan.clone());
        let limits = Limits::new(network, options.rules(), Some(plan.head_id()));
        let (score, lacking) =
            Objective { options, limits, clush: router.as_ref() }.score(&mut plan);
        if let Some(&relay) = lacking.first() {
            let relay = network.shown(relay);
            let message = format!("expected a standby for every relay, found none for {relay}");
            return Err(invalid_plan(message).with_help(standby::WHAT_IT_NEEDS));
        }
        Ok(Replayed { plan, score, unprotected, warnings })
    }

    /// The plan with its times, and no claim. It has standbys only if the user named them all.
    pub fn into_solution(self, options: &SolveOptions) -> Solution<'n> {
        let Replayed { plan, score, unprotected, mut warnings } = self;
        let (network, standby) = (plan.network(), options.standby && unprotected.is_empty());
        if !unprotected.is_empty() {
            let message = format!("the plan names no standby for {}", first_few(unprotected));
            warnings.push(Warning::new(WarningKind::Tool, message));
        }
        let left_out = plan.left_out_ids().count();
        let mut solution =
            Solution::new(plan, score.round_time, left_out, Rules { standby, ..options.rules() });
        solution.clush = options.router(network).map(|router| router.times(&solution.plan));
        if standby {
            solution.after_a_loss = Some(Round::play(&solution.plan).time_after_a_loss());
        } else {
            solution.plan.standbys.clear();
        }
        Solution { warnings, ..solution }
    }

    /// Searches for the best plan, and gives that too.
    pub fn compare(&self, options: &SolveOptions) -> Result<(Comparison, Solution<'n>)> {
        let (plan, own, network) = (&self.plan, self.score, self.plan.network());
        let (task, router) =
            (Task::new(network, options, Some(plan.head_id())), options.router(network));
        let objective = Objective { options, limits: task.limits, clush: router.as_ref() };
        let heads = match options.head {
            Head::Best => Heads::PeersOf(plan.head_id()),
            _ => Heads::Only(plan.head_id()),
        };
        // The relays that matter here are those of plans as quick as the user's, which are counted below.
        let for_time = SolveOptions { fewest_relays: false, ..options.clone() };
        let has_same_relays = router.is_some() && plan.relay_count() > 0;
        let counts_relays = options.fewest_relays && objective.is_round_time();
        let searching = Task { options: &for_time, ..task };
        let parts = 1 + u32::from(has_same_relays || counts_relays);
        let mut best = pipeline::best_plan(network, heads, searching.part(parts), Some(plan))?;
        let mut best_score = objective.score(&mut best.plan).0.time.min(own.time);
        let mut with_same_relays = None;
        if has_same_relays {
            let same = best_with_same_relays(plan, searching)?;
            with_same_relays = Some(objective.score(&mut same.plan.clone()).0.time.min(own.time));
            if let Some(time) = with_same_relays.filter(|&time| time < best_score) {
                (best, best_score) = (Solution { claim: best.claim, ..same }, time);
            }
        }
        let is_slower = best_score < own.time;
        if is_slower {
            best.verified_round()?;
        }
        let relays = counts_relays.then(|| count_relays(&task, plan, options.head == Head::Best));
        let (claim, written) = (best.claim.as_ref(), &plan.as_written);
        let targets = || options.only.clone().unwrap_or_else(|| network.node_ids().collect());
        let times_of = |plan: &Plan| Some(router.as_ref()?.times_for(plan, &targets()));
        let clush = times_of(plan);
        let best_clush = if is_slower { times_of(&best.plan) } else { clush };
        let round = Round::play(plan);
        let comparison = Comparison {
            round_time: round.round_time(),
            best_known: if is_slower { best.round_time } else { round.round_time() },
            lower_bound: best.lower_bound(),
            own_score: own.time,
            best_score,
            is_proved: best_score == best.lower_bound()
                || claim.is_some_and(|claim| claim.has_best_standbys),
            clush,
            best_clush_time: best_clush.and_then(|times| times.plan),
            only: options.only.as_ref().map(Vec::len),
            links_between_sites: [plan, &best.plan].map(Plan::links_between_sites),
            added: written.added.iter().map(|&host| network.name(host).into()).collect(),
            gone: written.gone.clone(),
            with_same_relays,
            limits_name: claim.and_then(|claim| claim.limits_name),
            relays: relays.transpose()?,
            unprotected: self.unprotected.clone(),
            after_a_loss: options.standby.then(|| round.time_after_a_loss()),
            quicker_plan: is_slower
                .then(|| OwnedPlan::new(network.clone(), |owned| best.plan.on(owned)).into()),
            critical_path: route(&round.critical_path().collect::<Vec<_>>(), |node| node.shown()),
            unit: network.unit(),
            percentile: network.origin().percentile,
            replays: Default::default(),
            warnings: self.warnings.clone(),
        };
        Ok((comparison, best))
    }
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
    let unknown = plan.as_written.unknown_standby.clone();
    let faulty =
        || Some(invalid_plan(round.faulty_standby(rules)?).with_help(standby::WHAT_IT_NEEDS));
    let unprotected = round.relays().filter(|relay| relay.standby().is_none());
    unknown.or_else(faulty).map_or_else(|| Ok(unprotected.map(PlanNode::shown).collect()), Err)
}

fn best_with_same_relays<'n>(plan: &Plan<'n>, task: Task) -> Result<Solution<'n>> {
    let pools = plan.pools();
    let relays = pools.iter().flat_map(|pool| &pool.members).chain(plan.standbys.values());
    let network = plan.network().clone().with_only_relays(relays.copied());
    let task = Task { limits: Limits::new(&network, task.options.rules(), None), ..task };
    let best =
        pipeline::best_plan(&network, Heads::Only(plan.head_id()), task, Some(&plan.on(&network)))?;
    let Solution { round_time, left_out, rules, after_a_loss, clush, .. } = best;
    let solution = Solution::new(best.plan.on(plan.network()), round_time, left_out, rules);
    Ok(Solution { after_a_loss, clush, ..solution })
}

/// The plan in which each relay has taken back the children of its standby, where it can.
pub(super) fn with_children_under_relays<'n>(plan: &Plan<'n>) -> Plan<'n> {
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
    (paired.standbys, paired.as_written) = (plan.standbys.clone(), plan.as_written.clone());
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
