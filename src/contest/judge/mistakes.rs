//! The known ways to get the problem wrong, each with the answer that it gives.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::case::Case;
use super::ties::Ties;

type Solver = fn(&Case, Ties) -> u32;

pub(super) struct Mistake {
    /// The words that complete "A program gives this answer if it".
    pub description: &'static str,
    /// The solver takes no notice of the ties where its mistake leaves no choice open.
    pub answer: Solver,
}

const fn mistake(description: &'static str, answer: Solver) -> Mistake {
    Mistake { description, answer }
}

/// What a link costs, how often a relay's lag counts, and how often the last node's does.
type Weights = [u32; 3];
const RIGHT: Weights = [20, 2, 1];
/// The right order of a queue, which is by the cost of going through a node.
const ORDER: Weights = [20, 2, 2];
/// The cost of a node that a search has not reached.
pub(super) const UNREACHED: u32 = u32::MAX / 2;

/// A network of a few nodes can show each of these.
pub(super) const MISTAKES: [Mistake; 14] = [
    mistake("counts a link once, though the reply takes 10 too", |case, ties| {
        timed(case, [10, 2, 2], [10, 2, 1], ties)
    }),
    mistake(
        "counts a relay's lag once, though a relay reads both the request and the reply",
        |case, ties| timed(case, [20, 1, 1], [20, 1, 1], ties),
    ),
    mistake(
        "counts the last node's lag twice, though that node reads only the request",
        |case, ties| timed(case, ORDER, [20, 2, 2], ties),
    ),
    mistake("leaves out the lag of the last node on a route", |case, ties| {
        timed(case, ORDER, [20, 2, 0], ties)
    }),
    mistake("takes the route with the fewest hops, whatever its lags", |case, ties| {
        timed(case, [200_000, 2, 2], RIGHT, ties)
    }),
    mistake("keeps the first route that a breadth-first search finds", |case, _| {
        timed(case, [1, 0, 0], RIGHT, Ties::OldestFirst)
    }),
    mistake("chooses routes by their lags alone, though each hop costs 20", |case, ties| {
        timed(case, [0, 1, 1], RIGHT, ties)
    }),
    mistake("counts a hop as 10 when it chooses routes", |case, ties| {
        timed(case, [10, 2, 2], RIGHT, ties)
    }),
    mistake(
        "orders its queue by cost + lag, though going through a node costs its lag twice",
        |case, ties| timed(case, [20, 2, 1], RIGHT, ties),
    ),
    mistake("never queues a node again after it finds a quicker route to it", |case, _| {
        without_requeueing(case)
    }),
    mistake("relaxes the links in one pass over the nodes, which is too few", |case, _| {
        in_one_pass(case)
    }),
    mistake("gives the time of Zn, and not of the last node to answer", |case, ties| {
        times(case, ORDER, RIGHT, ties)[case.size() - 1]
    }),
    mistake("leaves out Zn, though there are n + 1 nodes", |case, ties| {
        longest(&times(case, ORDER, RIGHT, ties)[..case.size() - 1])
    }),
    mistake("takes the node that is reached last, though another may reply later", farthest_only),
];

pub(super) fn right_answer(case: &Case) -> u32 {
    timed(case, ORDER, RIGHT, Ties::OldestFirst)
}

/// The cost of each node's best route, without the node's own lag.
pub(super) fn right_costs(case: &Case) -> Vec<u32> {
    times(case, ORDER, [20, 2, 0], Ties::OldestFirst)
}

fn longest(times: &[u32]) -> u32 {
    times.iter().copied().max().unwrap_or(0)
}

fn timed(case: &Case, order: Weights, counted: Weights, ties: Ties) -> u32 {
    longest(&times(case, order, counted, ties))
}

/// A node in a queue, with the cost of its route by the weights that order the queue and by those that count.
#[derive(Clone, Copy)]
struct Queued {
    node: usize,
    ordered: u32,
    cost: u32,
}

/// When each node's answer is in. Nodes leave a queue in the `order` of their routes' weights, and each
/// takes its contacts that have no parent yet. The routes are then `counted` by other weights.
fn times(case: &Case, order: Weights, counted: Weights, ties: Ties) -> Vec<u32> {
    let mut costs = vec![None; case.size()];
    let mut waiting = vec![Queued { node: 0, ordered: 0, cost: 0 }];
    costs[0] = Some(0);

    let key = |position: usize, Queued { node, ordered, cost }: Queued| {
        let lag = case.lags[node];
        (ordered + order[2] * lag, ties.rank(position, node, cost + counted[1] * lag))
    };
    while let Some(next) = (0..waiting.len()).min_by_key(|&at| key(at, waiting[at])) {
        let Queued { node, ordered, cost } = waiting.remove(next);
        let step = |[link, relay, _]: Weights| link + relay * case.lags[node];
        let (ordered, cost) = (ordered + step(order), cost + step(counted));
        for &contact in &case.contacts[node] {
            if costs[contact].is_none() {
                costs[contact] = Some(cost);
                waiting.push(Queued { node: contact, ordered, cost });
            }
        }
    }

    costs.iter().zip(&case.lags).map(|(cost, lag)| cost.unwrap_or(0) + counted[2] * lag).collect()
}

/// Lowers the costs of the node's contacts, and lists those that had none.
fn relax(case: &Case, node: usize, costs: &mut [u32]) -> Vec<usize> {
    let new = case.contacts[node]
        .iter()
        .copied()
        .filter(|&contact| costs[contact] == UNREACHED)
        .collect();
    for &contact in &case.contacts[node] {
        costs[contact] = costs[contact].min(costs[node] + 20 + 2 * case.lags[node]);
    }
    new
}

fn answer_of(case: &Case, search: impl FnOnce(&mut [u32])) -> u32 {
    let mut costs = vec![UNREACHED; case.size()];
    costs[0] = 0;
    search(&mut costs);
    costs.iter().zip(&case.lags).map(|(cost, lag)| cost + lag).max().unwrap_or(0)
}

fn without_requeueing(case: &Case) -> u32 {
    answer_of(case, |costs| {
        let mut waiting = VecDeque::from([0]);
        while let Some(node) = waiting.pop_front() {
            waiting.extend(relax(case, node, costs));
        }
    })
}

fn in_one_pass(case: &Case) -> u32 {
    answer_of(case, |costs| {
        for node in 0..case.size() {
            relax(case, node, costs);
        }
    })
}

fn farthest_only(case: &Case, ties: Ties) -> u32 {
    let costs = right_costs(case);
    let time = |node: usize| costs[node] + case.lags[node];
    let key = |&node: &usize| (Reverse(costs[node]), ties.rank(node, node, time(node)));
    (0..case.size()).min_by_key(key).map_or(0, time)
}
