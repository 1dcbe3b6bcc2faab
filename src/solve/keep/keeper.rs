//! The plan with the fewest moves among those that are good enough.
//!
//! 1. `repair` fits the earlier plan to today's nodes. That draft often needs nothing more.
//! 2. If the draft is too slow, `approach` moves it towards the best plan until it is quick enough.
//! 3. Annealing looks for fewer moves, from the draft and from that plan.

use super::align::aligned;
use super::approach::{approach, complete};
use super::families::StandbyWish;
use super::repair::{Draft, repair};
use crate::model::{Earlier, Homes, NodeId, Plan, Round, Time};
use crate::solve::objective::{Objective, Score};
use crate::solve::search::Task;
use crate::solve::search::pools::Goal;
use crate::support::Result;

/// A repair that moves at most one in so many nodes is left as it is. Fewer moves would then mostly come
/// from doing without a lost relay, where an operator would rather replace that relay.
const NODES_PER_HARMLESS_MOVE: usize = 100;

pub(super) struct Keeper<'a, 'n> {
    pub objective: Objective<'a>,
    pub best: &'a Plan<'n>,
    pub head: NodeId,
    /// The longest time that is good enough.
    pub allowed: Time,
}

/// A plan that is valid and good enough.
pub(super) struct Kept<'n> {
    pub score: Score,
    pub plan: Plan<'n>,
}

impl<'n> Keeper<'_, 'n> {
    /// The repair aims at a round that ends by the `deadline`.
    pub fn keep(&self, earlier: &Earlier, deadline: Time) -> Result<Option<Kept<'n>>> {
        let draft_with = |standbys| {
            repair(earlier, self.best, self.head, self.objective.limits, standbys, deadline)
        };
        let homes = Homes::new(earlier, self.best.network());

        let mut draft = draft_with(self.first_wish());
        let mut mended = self.judge_draft(&draft);
        if mended.is_none()
            && self.objective.options.standby
            && Round::play(&earlier.plan).relays_without_standby().next().is_some()
        {
            draft = draft_with(StandbyWish::ForEveryRelay);
            mended = self.judge_draft(&draft);
        }

        match mended {
            Some(kept) if is_settled(&kept.plan, &homes) => Ok(Some(kept)),
            Some(kept) => self.with_fewer_moves(Vec::new(), Some(kept), &homes),
            None => self.bring_in_time(draft, &homes),
        }
    }

    /// A relay that has no standby yet may have a leaf beside it that can serve, which moves nobody.
    fn first_wish(&self) -> StandbyWish {
        if self.objective.options.standby { StandbyWish::AsBefore } else { StandbyWish::None }
    }

    /// For a draft that is too slow or breaks a limit.
    fn bring_in_time(&self, mut draft: Draft, homes: &Homes) -> Result<Option<Kept<'n>>> {
        if self.head != self.best.head_id() {
            let starts = Vec::from_iter(draft.plan(self.best, self.head));
            return self.with_fewer_moves(starts, None, homes);
        }

        let target = aligned(self.best, &draft);
        complete(&mut draft, &target);
        let starts = Vec::from_iter(draft.plan(self.best, self.head));

        let approached = approach(draft, &target, &self.objective.limits, |plan| self.judge(plan));
        // Under clush the names decide how a pool deals its targets, so the target may be the slower.
        let known = approached.or_else(|| self.judge(self.best.clone()));
        self.with_fewer_moves(starts, known, homes)
    }

    /// Anneals from the `starts` and from the `known` plan, and gives the plan with the fewest moves.
    fn with_fewer_moves(
        &self,
        mut starts: Vec<Plan<'n>>,
        known: Option<Kept<'n>>,
        homes: &Homes,
    ) -> Result<Option<Kept<'n>>> {
        starts.extend(known.iter().map(|kept| kept.plan.clone()));

        // The main search has used up any time limit.
        let mut task =
            Task::new(self.best.network(), self.objective.options, Some(self.head)).brief();
        task.stop.deadline = None;
        let goal = Goal::FewestMoves(self.allowed);
        let annealed = self.objective.anneal_pools(&task, starts, goal, Some(homes))?;

        let annealed = annealed.into_iter().find_map(|plan| self.judge(plan));
        Ok(annealed.into_iter().chain(known).min_by_key(|kept| homes.moves_in(&kept.plan)))
    }

    fn judge_draft(&self, draft: &Draft) -> Option<Kept<'n>> {
        self.judge(draft.plan(self.best, self.head)?)
    }

    /// The standbys that the plan names stay where they can.
    fn judge(&self, mut plan: Plan<'n>) -> Option<Kept<'n>> {
        let score = self.objective.score_if_valid(&mut plan)?;
        (score.time <= self.allowed).then_some(Kept { score, plan })
    }
}

fn is_settled(plan: &Plan, homes: &Homes) -> bool {
    let harmless_moves = plan.network().node_count() / NODES_PER_HARMLESS_MOVE;
    homes.moves_in(plan) <= harmless_moves && !homes.has_new_stray(plan)
}
