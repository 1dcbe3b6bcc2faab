//! Falling back on what failed too often, where no plan is found without it.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use web_time::Instant;

use super::outcome::OwnedSolution;
use crate::model::{Chosen, NodeId, Plan};
use crate::support::{Detail, Error, ErrorKind, Result};
use crate::{Head, LinkRule, Network, Solution, SolveOptions, measure};

/// At most so many searches try to ban a failing relay again. `docs/measuring.md` states the number.
const MOST_TRIALS: usize = 16;

/// Finds a plan over a network. Each network that it is given has the same nodes.
pub(super) type Search<'s> = dyn Fn(&Network) -> Result<Chosen> + 's;

/// Tries the network as it is, then with its failing links, then with failing relays, and then with both.
/// A later plan is taken only if it is the first, or if it reaches more nodes.
///
/// The result owns the network that its plan was found on. Every failing host that the plan does not use
/// is banned there.
pub(super) fn best_with_fallback(
    network: &Network,
    options: &SolveOptions,
    search: &Search,
) -> Result<OwnedSolution> {
    let fallback = Fallback { options, search };

    // Links that join parts of the network are never left out, which is enough unless some
    // links are one-way or some sites have no hosts.
    let may_reach_more =
        network.graph().rule() != LinkRule::Either || network.graph().sites().is_some();
    let is_final = |result: &Result<OwnedSolution>| match result {
        Ok(found) => !may_reach_more || left_out(found) == 0,
        Err(error) => !fallback.may_overcome(error),
    };

    let mut best = fallback.solve_on(network);
    if is_final(&best) {
        return fallback.finish(best);
    }

    let with_links = measure::with_failing_links(network);
    if let Some(with_links) = &with_links {
        let next = fallback.solve_on(with_links);
        // A ban on relaying puts no node out of reach, so no later plan could reach more than this one.
        let reaches_most = next.is_ok();
        best = better(best, next);
        if reaches_most || is_final(&best) {
            return fallback.finish(best);
        }
    }

    if network.has_bans_to_lift() {
        if best.is_err() {
            best = fallback.solve_with_failing_relays(network);
        }
        if let Some(with_links) = with_links.filter(|_| !is_final(&best)) {
            best = better(best, fallback.solve_with_failing_relays(&with_links));
        }
    }
    fallback.finish(best)
}

fn left_out(found: &OwnedSolution) -> usize {
    found.borrow_dependent().left_out()
}

/// Of two errors the later is kept, as it is about the network that allows more.
fn better(earlier: Result<OwnedSolution>, later: Result<OwnedSolution>) -> Result<OwnedSolution> {
    match (earlier, later) {
        (Ok(earlier), Ok(later)) if left_out(&later) < left_out(&earlier) => Ok(later),
        (Ok(earlier), _) => Ok(earlier),
        (Err(_), later) => later,
    }
}

struct Fallback<'a> {
    options: &'a SolveOptions,
    search: &'a Search<'a>,
}

impl Fallback<'_> {
    fn solve_on(&self, network: &Network) -> Result<OwnedSolution> {
        OwnedSolution::try_new(network.clone(), |network| {
            Solution::new((self.search)(network)?, self.options)
        })
    }

    /// Frees every failing host, and then bans as many again as it can, the most failing first.
    fn solve_with_failing_relays(&self, strict: &Network) -> Result<OwnedSolution> {
        let mut best =
            self.solve_and_ban_the_rest(&measure::trusting_every_host(strict), strict)?;
        let mut freed = self.failing_hosts_of(best.borrow_dependent().plan());

        let mut in_turn = Vec::from_iter(freed.iter().copied());
        in_turn
            .sort_by_key(|&host| Reverse(strict.failing_host(host).map(|record| record.share())));

        let started = Instant::now();
        let is_out_of_time =
            || self.options.time_limit.is_some_and(|limit| started.elapsed() > limit);
        let mut trials = 0;
        for host in in_turn {
            // The search with no host freed has been made already.
            if freed.len() == 1 || trials == MOST_TRIALS || self.is_stopped() || is_out_of_time() {
                break;
            }
            if !freed.contains(&host) {
                continue;
            }

            trials += 1;
            let narrower = strict.trusting(|other| other != host && freed.contains(&other));
            if let Ok(found) = self.solve_and_ban_the_rest(&narrower, strict)
                && left_out(&found) <= left_out(&best)
            {
                freed = self.failing_hosts_of(found.borrow_dependent().plan());
                best = found;
            }
        }
        Ok(best)
    }

    /// Searches the `lenient` network, which is the `strict` one with some hosts freed. The result frees
    /// only those that its plan uses. More bans allow no quicker plan, so the search's bounds still hold.
    fn solve_and_ban_the_rest(&self, lenient: &Network, strict: &Network) -> Result<OwnedSolution> {
        let chosen = (self.search)(lenient)?;
        let used = self.failing_hosts_of(&chosen.plan);
        let network = strict.trusting(|host| used.contains(&host));
        OwnedSolution::try_new(network, |network| Solution::new(chosen.on(network), self.options))
    }

    /// The failing hosts that had to be freed for the plan. A ban also keeps a host from being chosen as
    /// the head.
    fn failing_hosts_of(&self, plan: &Plan) -> BTreeSet<NodeId> {
        let network = plan.network();
        let head = plan.head_id();
        let mut hosts: BTreeSet<_> =
            measure::failing_relays(plan).iter().map(|relay| relay.host).collect();
        if self.options.head == Head::Best
            && network.failing_host(head).is_some()
            && !network.is_banned_as_failing(head)
        {
            hosts.insert(head);
        }
        hosts
    }

    fn is_stopped(&self) -> bool {
        self.options.watcher.as_ref().is_some_and(|watcher| watcher.should_stop())
    }

    /// Whether it is worth searching a network that allows more.
    fn may_overcome(&self, error: &Error) -> bool {
        error.is_lack_of_plan() && !self.is_due_to_stop(error)
    }

    /// Whether the search may have found no plan only because the search was stopped.
    fn is_due_to_stop(&self, error: &Error) -> bool {
        error.kind() == ErrorKind::NoPlanFound && self.is_stopped()
    }

    fn finish(&self, result: Result<OwnedSolution>) -> Result<OwnedSolution> {
        match result {
            Err(error) if self.is_due_to_stop(&error) => Err(error.with_detail(Detail::Stopped)),
            other => other,
        }
    }
}
