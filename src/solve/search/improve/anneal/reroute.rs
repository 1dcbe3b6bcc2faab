//! Giving a node a nearly ideal route in one step. Each single move along such a route would be refused.
//!
//! This gains up to 2.6%. Late in the schedule it costs tight fan-outs 2%, so under limits it ends early.

use super::draw::{MoveRequest, favouring_first};
use super::replica::Replica;
use crate::solve::effort::Effort;
use crate::solve::search::problem::{NEVER, Node, Ticks};
use crate::solve::search::tuning::{
    LEAST_MENDING_GAIN, LONGEST_ROUTE, MENDING_PATIENCE, TRIES_TO_PIN, TRIES_TO_REROUTE,
};

impl Replica<'_> {
    /// Reroutes a late node, mends what that breaks, and takes it all back unless the result is good.
    pub fn reroute(&mut self, temperature: f64, effort: &mut Effort) {
        let mut late = Vec::new();
        self.draw_late_nodes(&mut late, effort);
        let Some(end) = self.random.pick(&late) else { return };
        let route = self.shortcut_to(end);
        let before = self.energy();
        let allowance = self.allowance(temperature);
        self.plan.keep();
        for pair in route.windows(2).rev() {
            if !self.force(pair[0], pair[1], TRIES_TO_REROUTE, effort) {
                break;
            }
        }

        let mut patience = MENDING_PATIENCE;
        while patience > 0 && self.energy() > before + allowance && !effort.is_spent() {
            patience -= 1;
            self.draw_late_nodes(&mut late, effort);
            for &node in late.iter().chain(&late) {
                let rise = self.propose(MoveRequest::free(node, self.plan.ticks()), effort);
                let is_mending =
                    rise.is_some_and(|rise| rise < -LEAST_MENDING_GAIN * self.energy());
                if is_mending && self.plan.accept(NEVER, effort) {
                    patience = MENDING_PATIENCE;
                }
            }
        }
        if self.energy() > before + allowance {
            self.plan.undo(effort);
        }
    }

    /// Gives the `count` farthest nodes their ideal routes, as far as the limits allow, and pins the
    /// nodes on those routes.
    pub fn pin_routes(&mut self, count: usize, effort: &mut Effort) {
        let ideal = self.ideal;
        let head = self.plan.problem.likely_head;
        for &end in ideal.farthest.iter().take(count) {
            let best_parent =
                |&node: &Node| if node == head { None } else { ideal.parents(node).first() };
            let route = std::iter::successors(Some(end), |node| Some(*best_parent(node)? as Node));
            for pair in route.take(LONGEST_ROUTE).collect::<Vec<_>>().windows(2).rev() {
                if effort.is_spent() || !self.force(pair[0], pair[1], TRIES_TO_PIN, effort) {
                    break;
                }
                self.plan.set_pinned(pair[0], true);
            }
        }
    }

    /// Prices the `count` farthest nodes as later than they are, by that many send times. The relays on
    /// their routes then shed children, which the many nearer nodes would otherwise outweigh.
    pub fn handicap(&mut self, count: usize, send_times: Ticks) {
        let problem = self.plan.problem;
        for &node in self.ideal.farthest.iter().take(count) {
            self.plan.set_handicap(node, send_times * problem.sending(problem.likely_head, 1));
        }
    }

    /// Ends the pins and the handicaps.
    pub fn release(&mut self) {
        for node in 0..self.plan.problem.root {
            self.plan.set_pinned(node, false);
            self.plan.set_handicap(node, 0);
        }
    }

    /// A route up from `end` through nearly ideal parents, cut where joining the plan would be
    /// quickest.
    fn shortcut_to(&mut self, end: Node) -> Vec<Node> {
        let mut route = vec![end];
        let mut node = end;
        let mut weight = 0;
        let mut quickest = (self.plan.state(end).position.time, 1);
        while route.len() < LONGEST_ROUTE
            && let Some(parent) = favouring_first(self.ideal.parents(node), 0, &mut self.random)
                .filter(|parent| !route.contains(parent))
        {
            let problem = self.plan.problem;
            weight += problem.weight(parent, node).unwrap_or(0) + problem.sending(parent, 1);
            route.push(parent);
            quickest = quickest.min((self.plan.state(parent).position.time + weight, route.len()));
            node = parent;
        }
        route.truncate(quickest.1);
        route
    }

    /// Puts `node` under `parent` by the best of a few moves, whatever that costs. False if no move can
    /// do so.
    fn force(&mut self, node: Node, parent: Node, tries: usize, effort: &mut Effort) -> bool {
        if self.plan.tree().parents[node] == parent {
            return true;
        }
        let request = MoveRequest { node, parent: Some(parent), ceiling: NEVER };
        let moves =
            (0..tries).filter_map(|_| Some((self.propose(request, effort)?, self.changes.clone())));
        let Some((_, changes)) = moves.min_by(|first, second| first.0.total_cmp(&second.0)) else {
            return false;
        };
        self.plan.price(&changes, NEVER, effort).is_some() && self.plan.accept(NEVER, effort)
    }
}
