//! The one way from a network to a plan.
//!
//! 1. The quickest routes give the first bound, and the `method` is decided.
//! 2. The method's phases offer candidates: the obvious plans first, and then the search's.
//! 3. The `objective` picks among the candidates.
//! 4. The verifier of `model/` checks the winner.
//!
//! A time limit is shared among the phases, and what one phase leaves unused goes to the next.

use std::time::{Duration, Instant};

use super::effort::Stop;
use super::method::{Method, Phase};
use super::objective::{Candidates, Objective};
use super::options::SolveOptions;
use super::search::hosts::{self, RelayWish, Wishes};
use super::search::{self, EvenTrees, Task, every_tree, no_plan, obvious, standby};
use super::unlimited::{Heads, best_unlimited};
use crate::model::network::{Network, NodeId};
use crate::model::plan::Plan;
use crate::model::round::Round;
use crate::model::solution::Solution;
use crate::model::time::Time;
use crate::support::error::{Error, ErrorKind};

/// About how long it takes to list one pair of hosts for the search, which cannot be cut short.
const TIME_TO_LIST_A_PAIR: Duration = Duration::from_nanos(50);
/// The work on trying every tree, where that may be too much to finish.
const EVERY_TREE_STEPS: u64 = 100_000_000;

/// The best plan found. `own` is the user's plan, which must be within the limits.
pub(super) fn best_plan<'n>(
    network: &'n Network,
    heads: Heads,
    options: &SolveOptions,
    own: Option<&Plan<'n>>,
) -> Result<Solution<'n>, Error> {
    let task =
        Task::new(network, options, if let Heads::Only(head) = heads { Some(head) } else { None });
    let may_search = network.has_send_times() || options.standby || task.limits.can_bind();
    let unlimited =
        best_unlimited(network, heads, options, task.stop.part(1 + u32::from(may_search)))?;
    let time = (!may_search).then_some(unlimited.round_time);
    report(&task, "quickest routes", time, unlimited.lower_bound, task.started);
    run(task, unlimited, own)
}

fn run<'n>(
    task: Task,
    unlimited: Solution<'n>,
    own: Option<&Plan<'n>>,
) -> Result<Solution<'n>, Error> {
    let clush = task.options.router(unlimited.plan.network());
    let objective = Objective { options: task.options, limits: task.limits, clush: clush.as_ref() };
    let method = Method::choose(&task, objective, &unlimited);
    let phases = method.phases(&task, objective, &unlimited);
    let mut run = Run::new(objective, method, unlimited, own);
    for (index, &phase) in phases.iter().enumerate() {
        let ((name, weight), started) = (phase.name_and_weight(), Instant::now());
        let weights: u32 = phases[index..].iter().map(|phase| phase.name_and_weight().1).sum();
        let task = Task { stop: task.stop.share(weight, weights.max(1)), ..task };
        task.report(0, 1);
        match run.run(phase, &task) {
            Err(error) if is_about_plans(&error) => {
                run.failure = run.failure.take().or(Some(error))
            }
            other => other?,
        }
        report(&task, name, run.candidates.best_time(), run.solution.lower_bound, started);
    }
    run.finish(&task)
}

fn is_about_plans(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::NoPlanExists | ErrorKind::NoPlanFound)
}

fn report(task: &Task, name: &str, best: Option<Time>, bound: Time, started: Instant) {
    if let Some(watcher) = task.stop.watch.0 {
        let best = best.map_or("no plan yet".to_owned(), |time| format!("best {time}"));
        let seconds = started.elapsed().as_secs_f64();
        watcher.phase_ended(&format!("{name}: {best}, bound {bound}, {seconds:.2} s"));
    }
}

/// What the phases have found so far.
struct Run<'a, 'n> {
    method: Method,
    /// It holds the quickest routes until the run ends, and the best bound so far.
    solution: Solution<'n>,
    own: Option<&'a Plan<'n>>,
    candidates: Candidates<'a, 'n>,
    /// The first reason that a phase gave for finding no plan.
    failure: Option<Error>,
    /// A count of relays that no plan with the shortest round found can do with fewer than.
    fewest_relays: Option<usize>,
}

impl<'a, 'n> Run<'a, 'n> {
    fn new(
        objective: Objective<'a>,
        method: Method,
        solution: Solution<'n>,
        own: Option<&'a Plan<'n>>,
    ) -> Self {
        Run {
            method,
            solution,
            own,
            candidates: Candidates::new(objective),
            failure: None,
            fewest_relays: None,
        }
    }

    fn run(&mut self, phase: Phase, task: &Task) -> Result<(), Error> {
        let is_hopeless =
            self.failure.as_ref().is_some_and(|error| error.kind() == ErrorKind::NoPlanExists);
        match phase {
            Phase::DefaultHead => self.try_default_head(task),
            Phase::Sites => self.keep_to_sites(task),
            _ if is_hopeless => Ok(()),
            Phase::ObviousPlans => self.try_obvious_plans(task),
            Phase::FewerRelays => self.reduce_relays(task),
            Phase::Groups => self.search_groups(task),
            _ if self.is_proved() => Ok(()),
            Phase::EveryTree => self.try_every_tree(task),
            Phase::Subsets => self.solve_subsets(task),
            Phase::SingleNodes => self.search_nodes(task),
            Phase::RoomForStandbys => self.search_with_room(task),
            Phase::Polish => self.polish(task),
        }
    }

    fn is_proved(&self) -> bool {
        self.solution.has_best_standbys
            || self.candidates.best_time() == Some(self.solution.lower_bound)
    }

    fn raise_bound(&mut self, bound: Time) {
        self.solution.lower_bound = self.solution.lower_bound.max(bound);
    }

    fn try_obvious_plans(&mut self, task: &Task) -> Result<(), Error> {
        let routes = &self.solution.plan;
        Round::check_room(routes)?;
        no_plan::check_slots(&self.solution, &task.limits)?;
        let estimate = self.candidates.objective.estimate_for(routes);
        let mut offer = |plan| self.candidates.offer(plan);
        offer(routes.clone());
        obvious::offer_all(routes, &task.limits, task.options.standby, estimate, &mut offer);
        self.own.and_then(|own| offer(own.with_parents(|_, parent| parent)));
        Ok(())
    }

    fn try_every_tree(&mut self, task: &Task) -> Result<(), Error> {
        let mut effort = match self.method {
            Method::EveryTree => Stop::NEVER.after(u64::MAX),
            _ => task.stop.after(EVERY_TREE_STEPS),
        };
        let ceiling = |candidates: &Candidates| {
            candidates.best.as_ref().map(|(score, _)| score.time.max(score.round_time))
        };
        let (mut quickest, first_ceiling) = (None, ceiling(&self.candidates));
        let mut offer = |plan| {
            let round_time = self.candidates.admit(plan).map(|score| score.round_time);
            quickest = quickest.into_iter().chain(round_time).min();
            ceiling(&self.candidates)
        };
        if !every_tree::offer_all(
            &self.solution,
            &task.limits,
            first_ceiling,
            &mut effort,
            &mut offer,
        ) {
            return Ok(());
        }
        let Some(quickest) = quickest else {
            let message =
                "no plan exists in which every relay has a standby: every tree was ruled out";
            return Err(
                Error::new(ErrorKind::NoPlanExists, message).with_help(standby::WHAT_IT_NEEDS)
            );
        };
        self.raise_bound(quickest);
        self.solution.has_best_standbys = self.candidates.objective.clush.is_none();
        Ok(())
    }

    fn solve_subsets(&mut self, task: &Task) -> Result<(), Error> {
        if let Some(plan) = search::by_subsets(task, &self.solution)? {
            self.raise_bound(search::round_time(&plan));
            self.candidates.offer(plan);
        }
        Ok(())
    }

    fn search_groups(&mut self, task: &Task) -> Result<(), Error> {
        let (objective, network) = (self.candidates.objective, self.solution.plan.network());
        let Some(sites) = network.graph().sites() else { return Ok(()) };
        let relays = match (objective.is_round_time(), task.options.fewest_relays) {
            (false, _) => RelayWish::FewerAtACost,
            (true, true) => RelayWish::Few,
            (true, false) => RelayWish::AnyNumber,
        };
        let sharing = if objective.clush.is_some() { objective.relay_cost().slots } else { 1 };
        let wishes = Wishes {
            sharing,
            relay_cost: objective.relay_cost(),
            relays,
            is_main: self.method == Method::Groups,
        };
        let bound = hosts::search(task, &self.solution, sites, wishes, &mut |plan| {
            self.candidates.offer(plan)
        })?;
        self.raise_bound(bound);
        if self.method == Method::Groups && self.candidates.quickest.is_none() {
            no_plan::check_reach(task, &network.by_hops(), &self.solution)?;
        }
        Ok(())
    }

    /// Whether a plan is in hand, and there is too little time left to list the pairs of hosts.
    fn is_too_late_for_pairs(&self, task: &Task) -> bool {
        let graph = self.solution.plan.network().graph();
        let work = TIME_TO_LIST_A_PAIR * graph.contact_count().min(u32::MAX as usize) as u32;
        graph.sites().is_some() && self.candidates.best.is_some() && !task.stop.has_time_for(work)
    }

    fn search_nodes(&mut self, task: &Task) -> Result<(), Error> {
        let (known, bound) = (self.candidates.quickest.as_ref(), self.solution.lower_bound);
        if known.is_some_and(|&(time, _)| time == bound) || self.is_too_late_for_pairs(task) {
            return Ok(());
        }
        let (plan, bound) =
            search::by_nodes(task, &self.solution, known.map(|(_, plan)| plan), bound)?;
        self.raise_bound(bound);
        self.candidates.offer(plan);
        Ok(())
    }

    fn reduce_relays(&mut self, task: &Task) -> Result<(), Error> {
        if self.method == Method::NoSearch {
            self.candidates.offer(self.solution.plan.clone());
        }
        let start = match self.candidates.objective.is_round_time() {
            true => self.candidates.best.as_ref().map(|(_, plan)| plan),
            false => self.candidates.quickest.as_ref().map(|(_, plan)| plan),
        };
        if let Some(start) = start
            && !task.stop.is_due()
            && !self.is_too_late_for_pairs(task)
        {
            let (plan, is_proved) = search::reduce_relays(
                &self.candidates.objective.task_to_improve(task, start),
                start,
            )?;
            self.fewest_relays = is_proved.then(|| plan.relay_count());
            self.candidates.offer(plan);
        }
        Ok(())
    }

    /// Searches as if every child cost what a relay does, which leaves room for standbys.
    fn search_with_room(&mut self, task: &Task) -> Result<(), Error> {
        if self.candidates.quickest.is_none()
            || task.stop.is_due()
            || self.is_too_late_for_pairs(task)
        {
            return Ok(());
        }
        let limits = task.limits.with_child_cost(self.candidates.objective.relay_cost());
        let task = Task { limits, ..*task };
        let found = match self.method {
            Method::Subsets => search::by_subsets(&task, &self.solution).ok().flatten(),
            _ => search::by_nodes(&task, &self.solution, None, self.solution.lower_bound)
                .ok()
                .map(|found| found.0),
        };
        if let Some(plan) = found {
            self.candidates.offer(plan);
        }
        Ok(())
    }

    fn polish(&mut self, task: &Task) -> Result<(), Error> {
        let Candidates { objective, ref best, ref quickest, .. } = self.candidates;
        let start =
            best.as_ref().map(|(score, plan)| (score.time, plan.clone())).or(quickest.clone());
        if let Some((usual, start)) = start {
            let cost = |plan: &Plan| objective.rough_cost(plan, usual);
            search::polish(
                &objective.task_to_improve(task, &start),
                &self.solution,
                &start,
                objective.relay_cost().sends,
                cost,
                &mut |plan| self.candidates.offer(plan),
            );
        }
        Ok(())
    }

    /// Runs the whole pipeline from the head that the plan would have had without `--best-head`.
    fn try_default_head(&mut self, task: &Task) -> Result<(), Error> {
        let (network, head): (_, NodeId) =
            (self.solution.plan.network(), self.own.map_or(0, Plan::head_id));
        let Ok(routes) = best_unlimited(network, Heads::Only(head), task.options, task.stop) else {
            return Ok(());
        };
        // The other phases pass over a head that may not relay, so their proofs do not cover it.
        let is_covered = network.can_relay(head);
        let cannot_win = self.candidates.best_time().is_some_and(|best| best <= routes.round_time);
        let has_other_nodes =
            routes.left_out != self.solution.left_out || !self.solution.plan.includes(head);
        if cannot_win || has_other_nodes || (is_covered && self.is_proved()) {
            return Ok(());
        }
        let quickest_routes = routes.round_time;
        let found = run(Task { limits: task.limits.with_head(head), ..*task }, routes, self.own);
        if !is_covered {
            let bound = found.as_ref().map_or(quickest_routes, |found| found.lower_bound);
            self.solution.lower_bound = self.solution.lower_bound.min(bound);
            self.failure.take_if(|failure| failure.kind() == ErrorKind::NoPlanExists);
        }
        self.candidates.admit(found?.plan);
        Ok(())
    }

    fn keep_to_sites(&mut self, task: &Task) -> Result<(), Error> {
        let (objective, network) = (self.candidates.objective, self.solution.plan.network());
        let Some((_, best)) = self.candidates.best.clone() else { return Ok(()) };
        self.candidates.objective.limits = objective.limits.with_head(best.head_id());
        let trees = EvenTrees::new(&best, &task.limits, task.options.standby);
        let even = obvious::with_spare_room(
            &trees,
            objective.allowance_for_sites(),
            objective.estimate_for(&best),
        );
        let in_order = search::keep_together(&best, |host| network.measured_as(host) as usize);
        self.candidates.prefer_sites(even.take_while(|_| !task.stop.is_due()).chain([in_order]));
        Ok(())
    }

    fn finish(self, task: &Task) -> Result<Solution<'n>, Error> {
        let Run { method, mut solution, candidates, .. } = self;
        let (network, options) = (solution.plan.network(), task.options);
        let is_searched = method != Method::NoSearch;
        match candidates.best {
            Some((score, plan)) => {
                let routes = std::mem::replace(&mut solution.plan, plan);
                if is_searched {
                    solution.unlimited = Some(routes);
                } else {
                    solution.with_quickest_routes = Some(routes);
                }
                solution.round_time = score.round_time;
            }
            None if is_searched => {
                return Err(why_no_plan(self.failure, candidates.unserved, network, task));
            }
            None => {}
        }
        if !is_searched && solution.lower_bound < solution.round_time {
            solution.unlimited = Some(solution.plan.clone());
        }
        if network.graph().sites().is_some() {
            Round::check_room(&solution.plan)?;
            solution.plan = search::keep_together(&solution.plan, |host| network.site_of(host));
        }
        if options.fewest_relays {
            let relays = solution.plan.relay_count();
            let is_for_all_plans = candidates.objective.is_round_time() && !solution.any_head;
            solution.has_fewest_relays =
                Some(relays == 0 || (is_for_all_plans && self.fewest_relays == Some(relays)));
        }
        if is_searched {
            solution.limits_name = task.limits.can_bind().then(|| task.limits.name());
            solution.clush = candidates.objective.clush_times(&solution.plan);
            let round = solution.verified_round()?;
            solution.after_a_loss = options.standby.then(|| round.time_after_a_loss());
            solution.has_best_standbys |= solution
                .after_a_loss
                .is_some_and(|time| time.max(solution.round_time) == solution.lower_bound);
        }
        Ok(solution)
    }
}

fn why_no_plan(
    failure: Option<Error>,
    unserved: Option<NodeId>,
    network: &Network,
    task: &Task,
) -> Error {
    match (failure, unserved) {
        (Some(failure), _) => failure,
        (None, Some(relay)) => {
            let relay = network.shown(relay);
            let message =
                format!("no plan was found in which every relay has a standby: {relay} has none");
            Error::new(ErrorKind::NoPlanFound, message).with_help(standby::WHAT_IT_NEEDS)
        }
        (None, None) => no_plan::found(&task.limits),
    }
}
