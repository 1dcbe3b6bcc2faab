//! The inputs that a program is tried on: the samples, small ones, and then the largest.

use super::case::{Case, GREATEST_LAG, GREATEST_N};
use super::mistakes::{MISTAKES, right_answer};
use crate::support::Random;

/// A hop is worth a lag of 10, so routes come close to a tie where the lags are small.
const LAG_LIMITS: [u32; 6] = [12, 25, 25, 50, 150, GREATEST_LAG];
/// Each known mistake shows in far more than one of so many small networks.
const MOST_DRAWS: usize = 100_000;

pub(super) fn samples() -> [Case; 2] {
    let second_links = [[0, 1], [0, 2], [0, 3], [0, 4], [1, 4], [2, 5], [2, 6], [3, 6]];
    [
        Case::new(vec![0, 50, 7, 3], [[0, 1], [0, 3], [2, 3]]),
        Case::new(vec![0, 7, 12, 3, 4, 100, 10], second_links),
    ]
}

/// Each input with its name, from the smallest to the largest.
pub(super) fn secret(seed: u64) -> Vec<(&'static str, Case)> {
    let (random, most) = (&mut Random::new(seed), GREATEST_N + 1);
    let mut cases = vec![
        ("one-node", Case::chain(vec![0, GREATEST_LAG])),
        ("no-lag", Case::chain(vec![0; 2])),
        ("no-lags", Case { lags: vec![0; 8], ..banded(8, 3, random) }),
        ("equal-lags", Case::new(vec![7; 8], banded(8, 3, random).links())),
    ];
    for mistake in &MISTAKES {
        let mut drawn = (0..MOST_DRAWS).map(|_| banded(8, 4, random));
        let catching = drawn.find(|case| (mistake.answer)(case) != right_answer(case));
        cases.extend(catching.map(|case| (mistake.name, case)));
    }
    // An input that catches many known mistakes has many close choices, and so suits unknown ones too.
    for size in [9, 10, 12, 14, 16, 20, 24, 28, 32, 40, 50, 60].into_iter().chain([most; 17]) {
        let width = 2 + random.below(if size == most { 9 } else { 4 }) as usize;
        let caught = |case: &Case| {
            MISTAKES.iter().filter(|mistake| (mistake.answer)(case) != right_answer(case)).count()
        };
        let best = (0..6).map(|_| banded(size, width, random)).max_by_key(caught);
        cases.extend(best.map(|case| ("close-routes", case)));
    }

    let lags = |least: u32, random: &mut Random| {
        (0..most).map(|_| least + random.below(GREATEST_LAG + 1 - least)).collect::<Vec<_>>()
    };
    let all_pairs = || (0..most).flat_map(|to| (0..to).map(move |from| [from, to]));
    let backwards: Vec<_> = (0..most).map(|node| Some((most - node) % most)).collect();
    let mut last_is_slow = vec![1; most];
    last_is_slow[GREATEST_N] = GREATEST_LAG;
    // The quickest route to Z99 has 98 hops, beside one of two hops through Z1.
    let mut detour = vec![0; most];
    (detour[1], detour[GREATEST_N]) = (GREATEST_LAG, GREATEST_LAG);
    let long_way = (2..GREATEST_N).map(|node| [node, node + 1]);
    let detour = Case::new(detour, long_way.chain([[0, 1], [1, GREATEST_N], [0, 2]]));
    let one_way_in = all_pairs().filter(|&[from, to]| from > 0 || to == GREATEST_N);
    let grid = (1..most).flat_map(|node| {
        [[node, node - usize::from(node % 10 > 0)], [node, node.checked_sub(10).unwrap_or(node)]]
    });
    let layers = all_pairs().filter(|&[from, to]| to.div_ceil(3) == from.div_ceil(3) + 1);
    cases.extend([
        ("longest-round", Case::chain(vec![GREATEST_LAG; most])),
        ("backward-chain", Case::chain(lags(900, random)).renumbered(&backwards)),
        ("shuffled-chain", shuffled(&Case::chain(lags(0, random)), random)),
        ("star", Case::new(last_is_slow, (1..most).map(|node| [0, node]))),
        ("backward-detour", detour.renumbered(&backwards)),
        ("detour", detour),
        ("grid", Case::new(lags(0, random), grid)),
        ("ties", Case::new(vec![5; most], layers)),
        ("all-pairs", Case::new(lags(0, random), all_pairs())),
        ("one-way-in", Case::new(lags(0, random), one_way_in)),
    ]);
    cases
}

/// A long, thin network: each node links to some of the `width` nodes before it. The last node is slow,
/// so the answer depends on every choice on the way there.
fn banded(size: usize, width: usize, random: &mut Random) -> Case {
    let limit = random.pick(&LAG_LIMITS).unwrap_or(GREATEST_LAG);
    let mut lags: Vec<_> =
        (0..size).map(|_| random.below(limit + 1) * random.below(4).min(1)).collect();
    lags[size - 1] = random.pick(&[GREATEST_LAG, 500, 100, lags[size - 1]]).unwrap_or(0);
    let mut links = Vec::new();
    for node in 1..size {
        let count = 1 + random.below(3);
        let mut earlier = || node - 1 - random.below(width.min(node) as u32) as usize;
        links.extend((0..count).map(|_| [node, earlier()]));
    }
    shuffled(&Case::new(lags, links), random)
}

/// The same network with its nodes in another order. Half the time, each list of contacts is sorted.
fn shuffled(case: &Case, random: &mut Random) -> Case {
    let mut numbers: Vec<_> = (0..case.size()).map(Some).collect();
    numbers[1..].sort_by_cached_key(|_| random.next());
    let (mut case, is_sorted) = (case.renumbered(&numbers), random.below(2) == 0);
    for contacts in &mut case.contacts {
        contacts
            .sort_by_cached_key(|&contact| if is_sorted { contact as u64 } else { random.next() });
    }
    case
}

/// Small networks to try where a failing input could not be made small.
pub(super) fn small_ones() -> impl Iterator<Item = Case> {
    let mut random = Random::new(0);
    (0..).map(move |index| banded(8, 2 + index % 4, &mut random))
}
