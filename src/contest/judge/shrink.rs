//! Making a failing input small: fewer nodes, then fewer contacts, then smaller lags.

use std::collections::HashSet;
use std::time::Duration;

use web_time::Instant;

use super::case::{Case, GREATEST_LAG};
use super::suite::small_ones;

/// A person can follow a network of this many nodes.
const FEW_NODES: usize = 8;
const MOST_FRESH_TRIES: usize = 300;
const ROUND_LAGS: [u32; 12] = [0, 1, 2, 5, 10, 15, 20, 30, 50, 100, 200, 500];

struct Shrinker<'a> {
    case: Case,
    fails: &'a mut dyn FnMut(&Case) -> bool,
    tried: HashSet<Case>,
    deadline: Instant,
}

pub(super) fn shrink(case: Case, time: Duration, fails: &mut dyn FnMut(&Case) -> bool) -> Case {
    let started = Instant::now();
    // Each step must end by its share of the time, so that a slow program still gets plain lags.
    let by = |percent: u32| started + time / 100 * percent;
    let mut shrinker =
        Shrinker { tried: HashSet::from([case.clone()]), case, fails, deadline: by(45) };
    shrinker.reduce_network();
    if shrinker.case.size() > FEW_NODES {
        shrinker.deadline = by(60);
        shrinker.take_first(small_ones().take(MOST_FRESH_TRIES));
    }

    shrinker.deadline = by(75);
    shrinker.reduce_network();

    shrinker.deadline = by(100);
    while shrinker.reduce_lags() {}

    shrinker.take_first([shrinker.case.with_sorted_contacts()]);
    shrinker.case
}

impl Shrinker<'_> {
    /// Takes the first candidate that still fails, and says whether there was one.
    fn take_first(&mut self, candidates: impl IntoIterator<Item = Case>) -> bool {
        for candidate in candidates.into_iter().take_while(|_| Instant::now() < self.deadline) {
            let candidate = within_reach(&candidate);
            if candidate.size() > 1
                && self.tried.insert(candidate.clone())
                && (self.fails)(&candidate)
            {
                self.case = candidate;
                return true;
            }
        }
        false
    }

    fn reduce_network(&mut self) {
        // Where only the size matters, one of these ends the work at once.
        let size = self.case.size();
        let star = Case::new(vec![0; size], (1..size).map(|node| [0, node]));
        if size > FEW_NODES {
            self.take_first([
                star,
                Case::chain(vec![0; size]),
                Case::chain(vec![GREATEST_LAG; size]),
            ]);
        }

        while self.drop_parts(|case| (1..case.size()).collect(), without_nodes)
            || self.drop_parts(Case::links, without_links)
            || self.take_first(with_a_node_merged(self.case.clone()))
        {}
    }

    /// Tries to drop runs of the `parts`, from halves down to single ones.
    fn drop_parts<T>(
        &mut self,
        parts: fn(&Case) -> Vec<T>,
        without: fn(&Case, &[T]) -> Vec<Case>,
    ) -> bool {
        let before = self.case.clone();
        let mut run = parts(&self.case).len().div_ceil(2);
        while run > 0 {
            let mut start = 0;
            while let Some(gone) = parts(&self.case).get(start..start + run) {
                if !self.take_first(without(&self.case, gone)) {
                    start += run;
                }
            }
            run /= 2;
        }
        self.case != before
    }

    fn reduce_lags(&mut self) -> bool {
        let before = self.case.clone();
        self.take_first([Case { lags: vec![0; before.size()], ..before.clone() }]);
        for node in 1..before.size() {
            let case = self.case.clone();
            let lag = self.case.lags[node];
            // A lag that is round already is easier to read than one that is a little smaller.
            let others = if ROUND_LAGS.contains(&lag) {
                [0; 3]
            } else {
                [lag / 100 * 100, lag / 10 * 10, lag / 2]
            };
            let smaller = ROUND_LAGS.into_iter().chain(others).filter(|&smaller| smaller < lag);
            self.take_first(smaller.map(|smaller| with_lag(&case, node, smaller)));
        }
        self.case != before
    }
}

fn with_lag(case: &Case, node: usize, lag: u32) -> Case {
    let mut case = case.clone();
    case.lags[node] = lag.min(GREATEST_LAG);
    case
}

/// The numbers that the nodes get if only some are kept.
fn numbers(size: usize, is_kept: impl Fn(usize) -> bool) -> Vec<Option<usize>> {
    let mut next = 0..;
    (0..size).map(|node| if is_kept(node) { next.next() } else { None }).collect()
}

fn within_reach(case: &Case) -> Case {
    let parents = case.first_parents();
    case.renumbered(&numbers(case.size(), |node| parents[node].is_some()))
}

/// The nodes are dropped, or else each is merged into the nearest node that is kept on its way to the head.
fn without_nodes(case: &Case, gone: &[usize]) -> Vec<Case> {
    let kept = numbers(case.size(), |node| !gone.contains(&node));
    let parents = case.first_parents();
    let heir =
        |node| std::iter::successors(Some(node), |&node| parents[node]).find_map(|node| kept[node]);

    let dropped = case.renumbered(&kept);
    let heirs: Vec<_> = (0..case.size()).map(heir).collect();
    let merged = Case { lags: dropped.lags.clone(), ..case.renumbered(&heirs) };
    vec![dropped, merged]
}

fn without_links(case: &Case, gone: &[[usize; 2]]) -> Vec<Case> {
    let mut case = case.clone();
    for (from, to) in gone.iter().flat_map(|&[from, to]| [(from, to), (to, from)]) {
        case.contacts[from].retain(|&contact| contact != to);
    }
    vec![case]
}

/// Drops one node, and makes up for it with a contact's lag: by as much as the node cost, or by enough
/// to make the contact the last to answer.
fn with_a_node_merged(case: Case) -> impl Iterator<Item = Case> {
    let pairs = case.links().into_iter().flat_map(|[one, other]| [[one, other], [other, one]]);
    pairs.filter(|pair| !pair.contains(&0)).flat_map(move |[gone, heir]| {
        let mut numbers = numbers(case.size(), |node| node != gone);
        numbers[gone] = numbers[heir];
        [case.lags[heir] + case.lags[gone] + 10, GREATEST_LAG]
            .map(|lag| with_lag(&with_lag(&case, heir, lag), gone, lag).renumbered(&numbers))
    })
}
