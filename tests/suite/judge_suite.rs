//! The judge's tests, against the oracle and against wrong solvers that share no code with the library.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};
use std::time::Duration;

use spamway::{ContestTest, Input};

use crate::oracle::Model;
use crate::support::*;

const FAR: i64 = 1 << 40;

/// A key and a node, of which the least key is the greatest.
#[derive(PartialEq, Eq)]
struct Keyed(i64, usize);

impl Ord for Keyed {
    fn cmp(&self, other: &Keyed) -> Ordering {
        other.0.cmp(&self.0)
    }
}

impl PartialOrd for Keyed {
    fn partial_cmp(&self, other: &Keyed) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

struct Problem {
    lags: Vec<i64>,
    contacts: Vec<Vec<usize>>,
}

impl Problem {
    fn of(input: &str) -> Problem {
        let rows = input
            .lines()
            .skip(1)
            .map(|line| line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<usize>>());
        let (lags, contacts) = rows.map(|row| (row[0] as i64, row[2..].to_vec())).unzip();
        Problem { lags, contacts }
    }

    fn step(&self, node: usize) -> i64 {
        20 + 2 * self.lags[node]
    }

    fn answer(&self, costs: &[i64]) -> i64 {
        costs.iter().zip(&self.lags).map(|(cost, lag)| cost + lag).max().unwrap()
    }

    /// Bellman and Ford's method. It chooses routes by one weight, and adds up another.
    fn relaxed(
        &self,
        passes: usize,
        infinity: i64,
        choice: impl Fn(usize) -> i64,
        cost: impl Fn(usize) -> i64,
    ) -> Vec<i64> {
        let mut best = vec![(infinity, infinity); self.lags.len()];
        best[0] = (0, 0);
        for from in (0..passes).flat_map(|_| 0..self.lags.len()) {
            for &to in &self.contacts[from] {
                best[to] = best[to].min((best[from].0 + choice(from), best[from].1 + cost(from)));
            }
        }
        best.into_iter().map(|(_, cost)| cost).collect()
    }

    fn costs(&self, passes: usize, infinity: i64) -> Vec<i64> {
        self.relaxed(passes, infinity, |node| self.step(node), |node| self.step(node))
    }

    fn routed_by(&self, choice: impl Fn(usize) -> i64) -> i64 {
        self.answer(&self.relaxed(100, FAR, choice, |node| self.step(node)))
    }

    /// A search that queues each node once. `next` picks the position to take from the queue.
    fn searched(&self, improves: bool, next: impl Fn(&VecDeque<usize>, &[i64]) -> usize) -> i64 {
        let (mut costs, mut queue) = (vec![FAR; self.lags.len()], VecDeque::from([0]));
        costs[0] = 0;
        while !queue.is_empty() {
            let node = queue.remove(next(&queue, &costs)).unwrap();
            for &to in &self.contacts[node] {
                queue.extend((costs[to] == FAR).then_some(to));
                if improves || costs[to] == FAR {
                    costs[to] = costs[to].min(costs[node] + self.step(node));
                }
            }
        }
        self.answer(&costs)
    }

    /// The heap compares the keys alone, so it breaks ties in an order of its own.
    fn by_heap(&self, key: impl Fn(usize, i64) -> i64) -> i64 {
        let (mut costs, mut heap) = (vec![FAR; self.lags.len()], BinaryHeap::from([Keyed(0, 0)]));
        costs[0] = 0;
        while let Some(Keyed(_, node)) = heap.pop() {
            for &to in &self.contacts[node] {
                if costs[to] == FAR {
                    costs[to] = costs[node] + self.step(node);
                    heap.push(Keyed(key(to, costs[to]), to));
                }
            }
        }
        self.answer(&costs)
    }

    fn by_floyd_in_the_wrong_order(&self) -> i64 {
        let size = self.lags.len();
        let link =
            |from: usize, to| if self.contacts[from].contains(&to) { self.step(from) } else { FAR };
        let mut costs: Vec<_> = (0..size).map(|to| link(0, to)).collect();
        costs[0] = 0;
        for (to, via) in (0..size).flat_map(|to| (0..size).map(move |via| (to, via))) {
            costs[to] = costs[to].min(costs[via] + link(via, to));
        }
        self.answer(&costs)
    }

    fn by_key(&self, improves: bool, key: impl Fn(usize, i64) -> i64) -> i64 {
        self.searched(improves, |queue, costs| {
            (0..queue.len()).min_by_key(|&at| key(queue[at], costs[queue[at]])).unwrap()
        })
    }
}

/// Each wrong solver, with the most nodes that its shrunk input may have and words of its hint. A
/// solver whose mistake the judge does not know has no words.
type Wrong = (fn(&Problem) -> i64, usize, &'static str);

const WRONG: [Wrong; 38] = [
    (|p| p.routed_by(|_| 1), 8, "fewest hops"),
    (|p| p.routed_by(|node| p.lags[node]), 8, "lags alone"),
    (|p| p.routed_by(|node| 10 + 2 * p.lags[node]), 8, "as 10"),
    (|p| p.routed_by(|node| 20 + p.lags[node]), 8, ""),
    (|p| p.routed_by(|node| 20 + 3 * p.lags[node]), 8, ""),
    (
        |p| p.answer(&p.relaxed(100, FAR, |node| 20 + p.lags[node], |node| 20 + p.lags[node])),
        3,
        "lag once",
    ),
    (
        |p| {
            p.answer(
                &p.costs(100, FAR)
                    .iter()
                    .zip(&p.lags)
                    .map(|(cost, lag)| cost + lag)
                    .collect::<Vec<_>>(),
            )
        },
        2,
        "twice",
    ),
    (|p| p.searched(false, |_, _| 0), 8, "first route"),
    (|p| p.searched(true, |_, _| 0), 8, "never queues"),
    (|p| p.searched(true, |queue, _| queue.len() - 1), 8, ""),
    (|p| p.by_key(false, |node, cost| cost + p.lags[node]), 8, "orders its queue"),
    (|p| p.by_key(false, |_, cost| cost), 8, ""),
    (|p| p.by_key(false, |node, _| p.lags[node]), 8, ""),
    (|p| p.answer(&p.costs(2, FAR)), 8, ""),
    (|p| p.answer(&p.costs(90, FAR)), 95, ""),
    (|p| p.answer(&p.costs(100, FAR)[..p.lags.len().min(99)]), 100, ""),
    (
        |p| p.routed_by(|node| if node > 0 && p.lags[node] == 0 { 9999 } else { p.step(node) }),
        8,
        "",
    ),
    (|p| p.answer(&p.costs(100, FAR)) as i16 as i64, 19, "too small"),
    (|p| p.answer(&p.costs(100, 99_999)), 53, "too small"),
    (|p| p.answer(&p.costs(100, 197_000)), 100, "too small"),
    (|p| p.answer(&p.costs(100, FAR)) as u16 as i64, 35, "too small"),
    (|p| p.answer(&p.costs(100, FAR)).min(10_000), 8, "too small"),
    (|p| p.answer(&p.costs(1, FAR)), 8, "one pass"),
    (|p| p.by_heap(|node, cost| cost + p.lags[node]), 8, "orders its queue"),
    (|p| p.by_heap(|node, cost| cost + 3 * p.lags[node]), 8, ""),
    (|p| p.by_heap(|node, cost| cost + p.lags[node] * 3 / 2), 8, ""),
    (|p| p.by_heap(|node, cost| cost + p.lags[node] / 2), 8, ""),
    (|p| p.routed_by(|node| 9 + 2 * p.lags[node]), 8, ""),
    (|p| p.routed_by(|node| 11 + 2 * p.lags[node]), 8, ""),
    (|p| p.routed_by(|node| 1 + 2 * p.lags[node]), 8, ""),
    (|p| p.routed_by(|node| 500 + 2 * p.lags[node]), 8, ""),
    (|p| p.searched(false, |queue, _| queue.len() - 1), 8, ""),
    (|p| p.answer(&p.costs(100, FAR)) + 20, 2, ""),
    (|p| p.answer(&p.costs(100, FAR)) % 100_000, 53, ""),
    (|p| p.answer(&p.costs(100, FAR)) + i64::from(p.lags.len() > 60), 61, ""),
    (|p| p.answer(&p.costs(100, FAR)).min(p.lags.len() as i64 * 1500), 8, ""),
    (|p| p.costs(100, FAR).into_iter().max().unwrap() + p.lags.iter().max().unwrap(), 8, ""),
    (|p| p.by_floyd_in_the_wrong_order(), 8, ""),
];

fn output(solver: fn(&Problem) -> i64, test: &ContestTest) -> String {
    solver(&Problem::of(&test.input())).to_string()
}

#[track_caller]
fn assert_is_sound(test: &ContestTest) {
    let input = test.input();
    assert!(spamway::validate(Input::from_bytes("test", &*input)).unwrap().is_empty(), "{input}");
    assert_eq!(
        u64::from(test.answer()),
        Model::from_contest(&input).by_relaxation(0, 2),
        "{input}"
    );
    assert_eq!(test.answer().to_string(), round_time(input));
}

#[test]
fn every_test_is_valid_and_every_wrong_solver_is_caught_on_every_seed() {
    for seed in 0..25 {
        let suite = ContestTest::suite(seed);
        assert_eq!(
            (suite.len(), [&*suite[0].input(), &*suite[1].input()]),
            (59, [SAMPLE_1, SAMPLE_2])
        );
        suite.iter().for_each(assert_is_sound);
        for (index, (solver, ..)) in WRONG.into_iter().enumerate() {
            assert!(
                suite.iter().any(|test| !test.accepts(&output(solver, test))),
                "{index} on seed {seed}"
            );
        }
    }
}

#[test]
fn a_failure_is_shrunk_to_a_small_valid_input() {
    for suite in (0..2).map(ContestTest::suite) {
        for (index, (solver, most_nodes, _)) in WRONG.into_iter().enumerate() {
            let fails = |test: &ContestTest| !test.accepts(&output(solver, test));
            let small = suite
                .iter()
                .find(|test| fails(test))
                .unwrap()
                .shrink(Duration::from_secs(1 << 20), fails);
            assert_is_sound(&small);
            let nodes = small.input().lines().count() - 1;
            assert!(fails(&small) && nodes <= most_nodes, "{index}: {}", small.input());
        }
    }
}

#[test]
fn a_known_mistake_is_named_and_no_other_gets_a_hint_on_any_seed() {
    let mut untrue = Vec::new();
    for seed in 0..20 {
        let suite = ContestTest::suite(seed);
        for (index, (solver, _, words)) in WRONG.into_iter().enumerate() {
            let failed = suite.iter().find(|test| !test.accepts(&output(solver, test))).unwrap();
            let printed = output(solver, failed);
            let outputs = failed.examine(&printed, &suite, |test| output(solver, test));
            match failed.describe_mistake(&printed, &outputs) {
                Some(hint) if !words.is_empty() && hint.contains(words) => {}
                None if words.is_empty() => {}
                hint => untrue.push((index, seed, hint)),
            }
        }
    }
    assert_eq!(untrue, []);
}

#[test]
fn one_answer_that_several_mistakes_give_names_none_of_them() {
    let by_hops = |p: &Problem| p.routed_by(|_| 1);
    let by_first_route = |p: &Problem| p.searched(false, |_, _| 0);
    let misleads_both = |test: &&ContestTest| {
        let printed = output(by_hops, test);
        !test.accepts(&printed) && printed == output(by_first_route, test)
    };
    let suite = ContestTest::suite(0);
    let test = suite.iter().find(misleads_both).unwrap();
    assert_eq!(test.describe_mistake(&output(by_hops, test), &[]), None);
}
