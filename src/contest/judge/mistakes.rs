//! The known ways to get the problem wrong, each with the answer that it gives.

use std::collections::VecDeque;

use super::case::Case;

type Solver = fn(&Case) -> u32;

pub(super) struct Mistake {
    /// The name of the test that is made to catch the mistake.
    pub name: &'static str,
    /// The words that complete "A program gives this answer if it".
    pub description: &'static str,
    pub answer: Solver,
}

const fn mistake(name: &'static str, description: &'static str, answer: Solver) -> Mistake {
    Mistake { name, description, answer }
}

/// What a link costs, how often a relay's lag counts, and how often the last node's does.
type Weights = [u32; 3];
const RIGHT: Weights = [20, 2, 1];
/// The right order of a queue, which is by the cost of going through a node.
const ORDER: Weights = [20, 2, 2];
const UNREACHED: u32 = u32::MAX / 2;

/// A network of a few nodes can show each of these.
pub(super) const MISTAKES: [Mistake; 14] = [
    mistake("one-way", "counts a link once, though the reply takes 10 too", |case| {
        timed(case, [10, 2, 2], [10, 2, 1])
    }),
    mistake(
        "lag-once",
        "counts a relay's lag once, though a relay reads both the request and the reply",
        |case| timed(case, [20, 1, 1], [20, 1, 1]),
    ),
    mistake(
        "last-lag-twice",
        "counts the last node's lag twice, though that node reads only the request",
        |case| timed(case, ORDER, [20, 2, 2]),
    ),
    mistake("no-last-lag", "leaves out the lag of the last node on a route", |case| {
        timed(case, ORDER, [20, 2, 0])
    }),
    mistake("fewest-hops", "takes the route with the fewest hops, whatever its lags", |case| {
        timed(case, [200_000, 2, 2], RIGHT)
    }),
    mistake("first-route", "keeps the first route that a breadth-first search finds", |case| {
        timed(case, [1, 0, 0], RIGHT)
    }),
    mistake("lags-alone", "chooses routes by their lags alone, though each hop costs 20", |case| {
        timed(case, [0, 1, 1], RIGHT)
    }),
    mistake("cheap-hops", "counts a hop as 10 when it chooses routes", |case| {
        timed(case, [10, 2, 2], RIGHT)
    }),
    mistake(
        "queue-order",
        "orders its queue by cost + lag, though going through a node costs its lag twice",
        |case| timed(case, [20, 2, 1], RIGHT),
    ),
    mistake(
        "no-requeue",
        "never queues a node again after it finds a quicker route to it",
        without_requeueing,
    ),
    mistake(
        "one-pass",
        "relaxes the links in one pass over the nodes, which is too few",
        in_one_pass,
    ),
    mistake("only-zn", "gives the time of Zn, and not of the last node to answer", |case| {
        times(case, ORDER, RIGHT)[case.size() - 1]
    }),
    mistake("without-zn", "leaves out Zn, though there are n + 1 nodes", |case| {
        longest(&times(case, ORDER, RIGHT)[..case.size() - 1])
    }),
    mistake(
        "largest-cost",
        "takes the node that is reached last, though another may reply later",
        farthest_only,
    ),
];

/// A wrong answer where the right one is at least this may come from numbers that are too small.
pub(super) const LARGE_ANSWER: u32 = 9_999;

pub(super) fn right_answer(case: &Case) -> u32 {
    timed(case, ORDER, RIGHT)
}

fn longest(times: &[u32]) -> u32 {
    times.iter().copied().max().unwrap_or(0)
}

fn timed(case: &Case, order: Weights, counted: Weights) -> u32 {
    longest(&times(case, order, counted))
}

/// When each node's answer is in. Nodes leave a queue in the `order` of their routes' weights, and each
/// takes its contacts that have no parent yet. The routes are then `counted` by other weights.
fn times(case: &Case, order: Weights, counted: Weights) -> Vec<u32> {
    let (mut costs, mut waiting) = (vec![None; case.size()], vec![(0, [0; 2])]);
    costs[0] = Some(0);

    let key = |&(node, [ordered, _]): &(usize, [u32; 2])| ordered + order[2] * case.lags[node];
    while let Some(next) = (0..waiting.len()).min_by_key(|&index| key(&waiting[index])) {
        let (node, [ordered, cost]) = waiting.remove(next);
        let step = |[link, relay, _]: Weights| link + relay * case.lags[node];
        for &contact in &case.contacts[node] {
            if costs[contact].is_none() {
                costs[contact] = Some(cost + step(counted));
                waiting.push((contact, [ordered + step(order), cost + step(counted)]));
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

fn farthest_only(case: &Case) -> u32 {
    let costs = times(case, ORDER, [20, 2, 0]);
    costs.iter().zip(&case.lags).max().map_or(0, |(cost, lag)| cost + lag)
}
