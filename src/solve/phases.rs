//! The phases of a search. Each offers its plans to the candidates, and returns what it has proved.
//! `docs/limits.md` describes them.

use std::time::Duration;

use super::effort::Stop;
use super::method::{Method, Phase};
use super::objective::{Candidates, Score};
use super::proof::Bounds;
use super::search::hosts::{Hosts, RelayWish, Wishes};
use super::search::pools::Goal;
use super::search::{self, EvenTrees, RelaysFirst, Task, every_tree, no_plan, obvious, standby};
use super::unlimited::{Heads, Unlimited};
use crate::model::{Plan, Round, Time};
use crate::support::{Error, ErrorKind, Result};

/// About how long it takes to list one pair of hosts for the search, which cannot be cut short.
const TIME_TO_LIST_A_PAIR: Duration = Duration::from_nanos(50);
/// The work on trying every tree, where that may be too much to finish.
const EVERY_TREE_STEPS: u64 = 100_000_000;

pub(super) struct Phases<'a, 'n> {
    pub method: Method,
    pub unlimited: &'a Unlimited<'n>,
    pub candidates: Candidates<'a, 'n>,
}

impl Phases<'_, '_> {
    /// `known` is what the earlier phases have proved.
    pub fn run(&mut self, phase: Phase, task: &Task, known: Bounds) -> Result<Bounds> {
        match phase {
            Phase::ObviousPlans => self.try_obvious_plans(task),
            Phase::RelaysFirst => self.hang_relays_first(task),
            Phase::Groups if task.options.fewest_relays => self.search_groups(task),
            Phase::FewerRelays if !self.candidates.objective.is_round_time() => {
                self.reduce_pools(task)
            }
            Phase::FewerRelays => self.reduce_relays(task),
            Phase::Sites => self.keep_to_sites(task),
            Phase::Racks => self.guard_racks(task),
            _ if self.candidates.best_time() == Some(known.score) => Ok(known),
            Phase::Groups => self.search_groups(task),
            Phase::Bound => self.bound_hosts(task),
            Phase::EveryTree => self.try_every_tree(task),
            Phase::Subsets => self.solve_subsets(task),
            Phase::SingleNodes => self.search_nodes(task, known.round_time),
            Phase::Pools => self.anneal_pools(task),
        }
    }

    fn try_obvious_plans(&mut self, task: &Task) -> Result<Bounds> {
        let routes = &self.unlimited.plan;
        Round::check_room(routes)?;
        no_plan::check_slots(self.unlimited, &task.limits, task.options.standby)?;

        let estimate = self.candidates.objective.estimate_for(routes);
        let mut offer = |plan| self.candidates.offer(plan);
        offer(routes.clone());
        obvious::offer_all(routes, &task.limits, task.options.standby, estimate, &mut offer);
        Ok(Bounds::default())
    }

    fn try_every_tree(&mut self, task: &Task) -> Result<Bounds> {
        let mut effort = match self.method {
            Method::EveryTree => Stop::NEVER.after(u64::MAX),
            _ => task.stop.after(EVERY_TREE_STEPS),
        };

        let ceiling = |candidates: &Candidates| {
            candidates.best.as_ref().map(|(score, _)| score.time.max(score.round_time))
        };
        let mut least: Option<[Time; 2]> = None;
        let first_ceiling = ceiling(&self.candidates);
        let mut offer = |plan| {
            if let Some(Score { time, round_time, .. }) = self.candidates.admit(plan) {
                let [least_time, least_round] = least.unwrap_or([time, round_time]);
                least = Some([least_time.min(time), least_round.min(round_time)]);
            }
            ceiling(&self.candidates)
        };
        let has_tried_all = every_tree::offer_all(
            self.unlimited,
            &task.limits,
            first_ceiling,
            &mut effort,
            &mut offer,
        );
        if !has_tried_all {
            return Ok(Bounds::default());
        }

        let Some([least_time, quickest]) = least else {
            let message =
                "no plan exists in which every relay has a standby: every tree was ruled out";
            return Err(
                Error::new(ErrorKind::NoPlanExists, message).with_help(standby::WHAT_IT_NEEDS)
            );
        };

        // The time under clush is only an estimate, so nothing is claimed of it.
        let score = if self.candidates.objective.clush.is_some() { quickest } else { least_time };
        Ok(Bounds { score, ..Bounds::of_round(quickest) })
    }

    fn solve_subsets(&mut self, task: &Task) -> Result<Bounds> {
        let Some(plan) = search::by_subsets(task, self.unlimited)? else {
            return Ok(Bounds::default());
        };
        let bounds = Bounds::of_round(search::round_time(&plan));
        self.candidates.offer(plan);
        Ok(bounds)
    }

    fn hang_relays_first(&mut self, task: &Task) -> Result<Bounds> {
        let method =
            RelaysFirst::new(self.unlimited, task.limits, self.candidates.objective.relay_cost());
        for plan in method.iter().flat_map(RelaysFirst::plans) {
            self.candidates.offer(plan);
        }
        Ok(Bounds::default())
    }

    fn bound_hosts(&self, task: &Task) -> Result<Bounds> {
        let Some(sites) = self.unlimited.plan.network().graph().sites() else {
            return Ok(Bounds::default());
        };
        Ok(Bounds::of_round(Hosts::new(task, self.unlimited, sites)?.lower_bound()))
    }

    fn search_groups(&mut self, task: &Task) -> Result<Bounds> {
        let objective = self.candidates.objective;
        let network = self.unlimited.plan.network();
        let Some(sites) = network.graph().sites() else { return Ok(Bounds::default()) };
        let start_up = |relays| objective.start_up(relays, network.node_count());
        let relays = if objective.clush.is_some() {
            RelayWish::FewerAtACost(&start_up)
        } else if task.options.fewest_relays || task.options.standby {
            RelayWish::Few
        } else {
            RelayWish::AnyNumber
        };
        let sharing = if objective.clush.is_some() { objective.relay_cost().slots } else { 1 };
        let wishes = Wishes {
            sharing,
            relay_cost: objective.relay_cost(),
            relays,
            is_main: self.method == Method::Groups && objective.is_round_time(),
        };

        let hosts = Hosts::new(task, self.unlimited, sites)?;
        hosts.offer_plans(wishes, &mut |plan| self.candidates.offer(plan));
        if self.method == Method::Groups && self.candidates.quickest.is_none() {
            no_plan::check_reach(task, &network.by_hops(), self.unlimited)?;
        }
        Ok(Bounds::of_round(hosts.lower_bound()))
    }

    /// Whether a plan is in hand, and there is too little time left to list the pairs of hosts.
    fn is_too_late_for_pairs(&self, task: &Task) -> bool {
        let graph = self.unlimited.plan.network().graph();
        let work = TIME_TO_LIST_A_PAIR * graph.contact_count().min(u32::MAX as usize) as u32;
        graph.sites().is_some() && self.candidates.best.is_some() && !task.stop.has_time_for(work)
    }

    fn search_nodes(&mut self, task: &Task, bound: Time) -> Result<Bounds> {
        let known = self.candidates.quickest.as_ref();
        if known.is_some_and(|&(time, _)| time == bound) || self.is_too_late_for_pairs(task) {
            return Ok(Bounds::default());
        }

        let known = known.map(|(_, plan)| plan);
        // Pools go on from this plan, and hosts have had a good plan from their groups.
        let is_brief = !self.candidates.objective.is_round_time()
            && self.unlimited.plan.network().graph().sites().is_some();
        let (plan, time, bound) =
            search::by_nodes(&Task { is_brief, ..*task }, self.unlimited, known, bound)?;
        self.candidates.offer_timed(plan, time);
        Ok(Bounds::of_round(bound))
    }

    fn reduce_relays(&mut self, task: &Task) -> Result<Bounds> {
        if self.method == Method::NoSearch {
            self.candidates.offer(self.unlimited.plan.clone());
        }

        let mut bounds = Bounds::default();
        if let Some((_, start)) = &self.candidates.best
            && !task.stop.is_due()
            && !self.is_too_late_for_pairs(task)
        {
            let (plan, is_proved) = search::reduce_relays(task, start)?;
            if is_proved {
                bounds.relays = plan.relay_count();
            }
            self.candidates.offer(plan);
        }
        Ok(bounds)
    }

    /// The plan with the shortest round may lack standbys, but its routes may be the better start. With no
    /// such plan, the start breaks the limits, and the annealing must mend that.
    fn anneal_pools(&mut self, task: &Task) -> Result<Bounds> {
        let Candidates { objective, best, quickest, .. } = &self.candidates;
        let quickest = quickest.as_ref().map_or(&self.unlimited.plan, |(_, plan)| plan);
        let starts = best.iter().map(|(_, plan)| plan).chain([quickest]);
        for plan in objective.anneal_pools(task, starts.cloned().collect(), Goal::Quickest, None)? {
            self.candidates.offer(plan);
        }
        Ok(Bounds::default())
    }

    fn reduce_pools(&mut self, task: &Task) -> Result<Bounds> {
        let Some((score, best)) = self.candidates.best.clone() else {
            return Ok(Bounds::default());
        };
        let goal = Goal::FewestRelays(score.time);
        for plan in self.candidates.objective.anneal_pools(task, vec![best], goal, None)? {
            self.candidates.offer(plan);
        }
        Ok(Bounds::default())
    }

    /// Trading standbys splits nearly every pair. Where one rack has most of the hosts that may relay, the
    /// tree must do without some of those, even if it is then slower.
    fn guard_racks(&mut self, task: &Task) -> Result<Bounds> {
        let must_change = |(_, plan): &mut (Score, Plan)| {
            !plan.survives_any_rack() && standby::can_split_a_pair(plan, &task.limits)
        };
        let Some((score, exposed)) = self.candidates.best.take_if(must_change) else {
            return Ok(Bounds::default());
        };

        // A time limit must not decide whether the plan is safe.
        let task = Task { stop: Stop { deadline: None, ..task.stop }, ..task.brief() };
        let objective = self.candidates.objective;
        for plan in
            objective.anneal_pools(&task, vec![exposed.clone()], Goal::QuickestSafe, None)?
        {
            self.candidates.admit(plan);
        }
        self.candidates.best.get_or_insert((score, exposed));
        Ok(Bounds::default())
    }

    fn keep_to_sites(&mut self, task: &Task) -> Result<Bounds> {
        let objective = self.candidates.objective;
        let network = self.unlimited.plan.network();
        let Some((_, best)) = self.candidates.best.clone() else { return Ok(Bounds::default()) };
        self.candidates.objective.limits = objective.limits.for_heads(Heads::Only(best.head_id()));

        let trees = EvenTrees::new(&best, &task.limits, task.options.standby);
        let allowance = objective.allowance_for_sites();
        let estimate = objective.estimate_for(&best);
        let even = obvious::with_spare_room(&trees, allowance, estimate);
        let in_order = search::keep_together(&best, |host| network.measured_as(host) as usize);
        self.candidates
            .prefer_sites(even.take_while(|_| !task.stop.is_due()).chain([in_order]), task.stop);
        Ok(Bounds::default())
    }
}
