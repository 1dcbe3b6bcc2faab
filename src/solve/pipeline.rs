//! The one way from a network to a plan.
//!
//! 1. The quickest routes give the first bound, and the `method` is decided.
//! 2. The method's `phases` offer candidates, and return what they have proved.
//! 3. The `objective` picks among the candidates.
//! 4. A plan that the user brought challenges the winner, and is improved further if it wins. Up to there
//!    the search is the same with or without that plan, so a check finds whatever `plan` finds.
//! 5. Under `--best-head`, all that is done again for the head that won, for the default head, and for
//!    the head of the user's plan.
//!
//! A time limit is shared among the phases, and what one phase leaves unused goes to the next.

use itertools::Itertools;
use web_time::Instant;

use super::method::{Method, Phase};
use super::objective::{Candidates, Objective, Score};
use super::options::{Head, SolveOptions};
use super::phases::Phases;
use super::proof::{Bounds, OneHead, Proof, RelayHeads, Scope};
use super::search::{self, Task, no_plan};
use super::unlimited::{Heads, Unlimited};
use crate::model::{Chosen, Claim, Network, NodeId, Plan, QuickestRoutes, Round, Time};
use crate::support::{Error, ErrorKind, Result};

/// As [`best_plan`], for the heads that the `options` ask for.
pub(super) fn solve<'n>(
    network: &'n Network,
    options: &SolveOptions,
    own: Option<&Plan<'n>>,
) -> Result<Chosen<'n>> {
    let heads = match &options.head {
        Head::First => Heads::Only(0),
        Head::Named(name) => Heads::Only(network.find_head(name)?),
        Head::Best => Heads::Any,
    };
    best_plan(network, heads, Task::new(network, options, None), own)
}

/// The best plan found. `own` is a tree over the network's links that the user brought, to check or to keep.
pub(super) fn best_plan<'n>(
    network: &'n Network,
    heads: Heads,
    task: Task,
    own: Option<&Plan<'n>>,
) -> Result<Chosen<'n>> {
    let peer = match heads {
        Heads::Only(head) => {
            let mut run = Run::start(OneHead(head), network, task)?;
            run.search(task, own)?;
            return finish(run.routes, run.found, &run.proof, &task);
        }
        Heads::PeersOf(node) => Some(node),
        Heads::Any => None,
    };

    let mut run = Run::start(RelayHeads { peer }, network, task)?;
    run.search(task.part(2), None)?;
    let named = run.try_named_heads(task, own)?;
    finish(run.routes, run.found, &run.proof.and(named, network), &task)
}

/// A brief search under the `head`, which goes on from the user's `own` plan at once. The result makes no claim.
pub(super) fn refined<'n>(
    network: &'n Network,
    head: NodeId,
    task: Task,
    own: Option<&Plan<'n>>,
) -> Result<Option<Chosen<'n>>> {
    let mut run = Run::start(OneHead(head), network, task)?;
    let task = Task { limits: task.limits.for_heads(Heads::Only(head)), ..task };
    let clush = task.options.router(network);
    let objective = Objective { options: task.options, limits: task.limits, clush: clush.as_ref() };

    let mut candidates = Candidates::new(objective);
    if let Some(own) = own.filter(|own| run.is_rival(own)) {
        candidates.offer(own.bare_tree());
    }
    let method = Method::choose(&task, objective, &run.routes);
    let mut list = method.phases(&task, objective, &run.routes);
    list.retain(|&phase| {
        phase.is_in_brief_search() || own.is_some_and(|own| guards_like(phase, own))
    });
    let mut phases = Phases { method, unlimited: &run.routes, candidates };
    run_phases(&mut phases, &list, task, &mut run.proof)?;

    let left_out = run.routes.left_out;
    let chosen = |(score, plan): (Score, _)| Chosen {
        plan,
        round_time: score.round_time,
        left_out,
        claim: None,
    };
    Ok(phases.candidates.best.map(chosen))
}

/// The search from the heads of one scope.
struct Run<'n, S> {
    scope: S,
    routes: Unlimited<'n>,
    proof: Proof<S>,
    found: Found<'n>,
}

#[derive(Default)]
struct Found<'n> {
    best: Option<(Score, Plan<'n>)>,
    /// False if the quickest routes are the answer.
    is_searched: bool,
    /// Why the search gave up, which proves nothing.
    setback: Option<Error>,
}

impl<'n, S: Scope> Run<'n, S> {
    fn start(scope: S, network: &'n Network, task: Task) -> Result<Self> {
        let started = Instant::now();
        let limits = task.limits.for_heads(scope.heads());
        let may_search = network.has_send_times() || task.options.standby || limits.can_bind();
        // Half of a time limit is kept back for any search.
        let for_routes = if may_search { task.part(2) } else { task };
        let (proof, routes) = Proof::of_routes(scope, network, &for_routes)?;

        let time = (!may_search).then_some(routes.round_time);
        report(&task, "quickest routes", time, proof.bounds(), started);
        Ok(Run { scope, routes, proof, found: Found::default() })
    }

    fn search(&mut self, task: Task, own: Option<&Plan<'n>>) -> Result<()> {
        let task = Task { limits: task.limits.for_heads(self.scope.heads()), ..task };
        let clush = task.options.router(self.routes.plan.network());
        let objective =
            Objective { options: task.options, limits: task.limits, clush: clush.as_ref() };
        let method = Method::choose(&task, objective, &self.routes);
        let mut list = method.phases(&task, objective, &self.routes);
        let mut phases =
            Phases { method, unlimited: &self.routes, candidates: Candidates::new(objective) };
        let mut setback = run_phases(&mut phases, &list, task, &mut self.proof)?;

        let rival = own.filter(|own| method != Method::NoSearch && self.is_rival(own));
        if let Some(own) = rival.filter(|own| phases.candidates.challenge(own.bare_tree())) {
            list.retain(|phase| phase.builds_on_best() || guards_like(*phase, own));
            setback = run_phases(&mut phases, &list, task, &mut self.proof)?;
            phases.candidates.challenge(own.bare_tree());
        }

        self.found = Found {
            best: phases.candidates.best,
            is_searched: method != Method::NoSearch,
            setback: setback.or(phases.candidates.lacking_standby),
        };
        Ok(())
    }

    /// Whether the plan has this run's head and covers the same nodes.
    fn is_rival(&self, plan: &Plan) -> bool {
        let routes = &self.routes.plan;
        plan.head_id() == routes.head_id() && plan.left_out_ids().eq(routes.left_out_ids())
    }

    fn best_time(&self) -> Option<Time> {
        self.found.best.as_ref().map(|(score, _)| score.time)
    }
}

/// Whether the phase guards against the loss of a rack, as the user's `own` plan does. Such a plan is not
/// held to a quicker one that a lost rack would break.
fn guards_like(phase: Phase, own: &Plan) -> bool {
    phase == Phase::Racks && own.survives_any_rack()
}

/// Adds what the phases prove to the `proof`. The result says why a phase gave up, if one did.
fn run_phases<S: Scope>(
    phases: &mut Phases,
    list: &[Phase],
    task: Task,
    proof: &mut Proof<S>,
) -> Result<Option<Error>> {
    let mut setback = None;
    for (index, &phase) in list.iter().enumerate() {
        let started = Instant::now();
        let (name, weight) = phase.name_and_weight();
        let weights: u32 = list[index..].iter().map(|phase| phase.name_and_weight().1).sum();
        let task = Task { stop: task.stop.share(weight, weights.max(1)), ..task };
        task.report(0, 1);

        match phases.run(phase, &task, proof.bounds()) {
            Ok(bounds) => proof.raise(bounds),
            Err(error) if error.kind() == ErrorKind::NoPlanExists => proof.rule_out(error),
            Err(error) if error.kind() == ErrorKind::NoPlanFound => setback = Some(error),
            Err(error) => return Err(error),
        }

        report(&task, name, phases.candidates.best_time(), proof.bounds(), started);
        if proof.obstacle().is_some() {
            break;
        }
    }
    Ok(setback)
}

impl<'n> Run<'n, RelayHeads> {
    /// Searches as `--head` would from each of the [`Run::named_heads`], and takes any better plan. The
    /// result has the proofs about those heads.
    fn try_named_heads(
        &mut self,
        task: Task,
        own: Option<&Plan<'n>>,
    ) -> Result<Vec<Proof<OneHead>>> {
        let network = self.routes.plan.network();
        let heads = self.named_heads(own);

        let mut proofs = Vec::new();
        for (index, &head) in heads.iter().enumerate() {
            let mut run = match Run::start(OneHead(head), network, task) {
                Ok(run) if run.routes.left_out == self.routes.left_out => run,
                Err(error) if error.kind() != ErrorKind::Unreachable => return Err(error),
                _ => continue,
            };

            let started = Instant::now();
            if self.best_time().is_none_or(|best| run.routes.round_time < best) {
                run.search(task.part((heads.len() - index) as u32), own)?;
                self.take_better(&mut run);
            }

            let name = format!("head {}", network.shown(head));
            report(&task, &name, self.best_time(), run.proof.bounds(), started);
            proofs.push(run.proof);
        }
        Ok(proofs)
    }

    /// The head that has won so far, the default head, and the head of the user's `own` plan. A head that
    /// may relay is left out once the search over all such heads is settled.
    fn named_heads(&self, own: Option<&Plan>) -> Vec<NodeId> {
        const DEFAULT_HEAD: NodeId = 0;

        // With no search, the only bound is that of the quickest routes, which holds for every head.
        if !self.found.is_searched {
            return Vec::new();
        }
        let routes = &self.routes.plan;
        let is_settled =
            self.proof.obstacle().is_some() || self.best_time() == Some(self.proof.bounds().score);
        let may_gain = |&head: &NodeId| {
            routes.includes(head) && !(is_settled && routes.network().can_relay(head))
        };

        let winner = self.found.best.as_ref().map(|(_, plan)| plan.head_id());
        let heads = [winner, Some(DEFAULT_HEAD), own.map(Plan::head_id)];
        heads.into_iter().flatten().unique().filter(may_gain).collect()
    }

    fn take_better(&mut self, other: &mut Run<'n, OneHead>) {
        let mut plan = other.found.best.take();
        // With no search, the quickest routes are the plan, and no phase has offered them.
        if plan.is_none() && !other.found.is_searched {
            plan = Some((Score::of_round(&other.routes.plan), other.routes.plan.clone()));
        }

        let plans = self.found.best.take().into_iter().chain(plan);
        self.found.best = plans.min_by_key(|(score, plan)| (*score, plan.head_id()));
        self.found.setback = self.found.setback.take().or(other.found.setback.take());
    }
}

fn report(task: &Task, name: &str, best: Option<Time>, bounds: Bounds, started: Instant) {
    if let Some(watcher) = task.stop.watch.0 {
        let best = best.map_or("no plan yet".to_owned(), |time| format!("best {time}"));
        let bound = bounds.round_time;
        let seconds = started.elapsed().as_secs_f64();
        watcher.phase_ended(&format!("{name}: {best}, bound {bound}, {seconds:.2} s"));
    }
}

fn finish<'n, S>(
    unlimited: Unlimited<'n>,
    found: Found<'n>,
    proof: &Proof<S>,
    task: &Task,
) -> Result<Chosen<'n>> {
    let bounds = proof.bounds();
    let Unlimited { plan: quickest, round_time: least, any_head, left_out, .. } = unlimited;
    let network = quickest.network();
    let limits =
        task.limits.for_heads(if any_head { Heads::Any } else { Heads::Only(quickest.head_id()) });

    if found.is_searched && found.best.is_none() {
        let why = proof.obstacle().cloned().or(found.setback);
        return Err(why.unwrap_or_else(|| no_plan::found(&limits)));
    }

    // The quickest routes are only a relaxation if a limit or a cost called for a search, or if the
    // choice of their head was cut short.
    let is_relaxed = found.is_searched || bounds.round_time < least;
    let round_time = found.best.as_ref().map_or(least, |(score, _)| score.round_time);
    let (mut plan, routes) = match (found.best, is_relaxed) {
        (None, false) => (quickest, QuickestRoutes::Taken),
        (None, true) => (quickest.clone(), QuickestRoutes::Relaxed(quickest)),
        (Some((_, plan)), false) => (plan, QuickestRoutes::PassedOver(quickest)),
        (Some((_, plan)), true) => (plan, QuickestRoutes::Relaxed(quickest)),
    };
    // A plan with standbys was arranged before it was scored.
    if network.graph().sites().is_some() && !task.options.standby {
        Round::check_room(&plan)?;
        plan = search::keep_together(&plan, |host| network.site_of(host));
    }

    let claim = Claim {
        lower_bound: bounds.round_time,
        bound_with_standbys: bounds.score,
        least_relays: task.options.fewest_relays.then_some(bounds.relays),
        any_head,
        limits_name: (found.is_searched && limits.can_bind()).then(|| limits.name()),
        is_compromise: false,
        routes,
    };
    Ok(Chosen { plan, round_time, left_out, claim: Some(claim) })
}
