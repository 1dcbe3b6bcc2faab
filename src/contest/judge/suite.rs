//! The inputs that a program is tried on: the samples, small ones, and then the largest.

use super::case::{Case, GREATEST_LAG, GREATEST_N};
use super::mistakes::{MISTAKES, Mistake, right_answer};
use super::ties::Ties;
use crate::support::Random;

const MOST_NODES: usize = GREATEST_N + 1;
/// A hop is worth a lag of 10, so routes come close to a tie where the lags are small.
const LAG_LIMITS: [u32; 6] = [12, 25, 25, 50, 150, GREATEST_LAG];
/// Each known mistake shows in far more than one of so many small networks.
const MOST_DRAWS: usize = 100_000;

pub(super) fn samples() -> [Case; 2] {
    [
        Case::new(vec![0, 50, 7, 3], [[0, 1], [0, 3], [2, 3]]),
        Case::new(
            vec![0, 7, 12, 3, 4, 100, 10],
            [[0, 1], [0, 2], [0, 3], [0, 4], [1, 4], [2, 5], [2, 6], [3, 6]],
        ),
    ]
}

/// Each input with its name, from the smallest to the largest.
pub(super) fn secret(seed: u64) -> Vec<(&'static str, Case)> {
    let random = &mut Random::new(seed);
    let mut cases = vec![
        ("one-node", Case::chain(vec![0, GREATEST_LAG])),
        ("no-lag", Case::chain(vec![0; 2])),
        ("no-lags", Case { lags: vec![0; 8], ..banded(8, 3, random) }),
        ("equal-lags", Case::new(vec![7; 8], banded(8, 3, random).links())),
    ];

    for mistake in &MISTAKES {
        let mut drawn = (0..MOST_DRAWS).map(|_| banded(8, 4, random));
        if let Some(case) = drawn.find(|case| catches(case, mistake)) {
            // A name that told of the mistake would pass for a hint.
            cases.push(("small", case));
        }
    }

    // An input that catches many known mistakes has many close choices, and so suits unknown ones too.
    for size in [9, 10, 12, 14, 16, 20, 24, 28, 32, 40, 50, 60].into_iter().chain([MOST_NODES; 17])
    {
        let width = 2 + random.below(if size == MOST_NODES { 9 } else { 4 }) as usize;
        let caught = |case: &Case| MISTAKES.iter().filter(|mistake| catches(case, mistake)).count();
        let drawn = (0..6).map(|_| banded(size, width, random));
        if let Some(case) = drawn.max_by_key(caught) {
            cases.push(("close-routes", case));
        }
    }

    cases.extend(largest(random));
    cases
}

fn catches(case: &Case, mistake: &Mistake) -> bool {
    (mistake.answer)(case, Ties::OldestFirst) != right_answer(case)
}

/// Networks of the greatest size, each with an extreme shape.
fn largest(random: &mut Random) -> Vec<(&'static str, Case)> {
    let lags = |least: u32, random: &mut Random| {
        (0..MOST_NODES).map(|_| least + random.below(GREATEST_LAG + 1 - least)).collect::<Vec<_>>()
    };
    let all_pairs = || (0..MOST_NODES).flat_map(|to| (0..to).map(move |from| [from, to]));
    let backwards: Vec<_> =
        (0..MOST_NODES).map(|node| Some((MOST_NODES - node) % MOST_NODES)).collect();
    let mut last_is_slow = vec![1; MOST_NODES];
    last_is_slow[GREATEST_N] = GREATEST_LAG;

    // The quickest route to Z99 has 98 hops, beside one of two hops through Z1.
    let mut detour_lags = vec![0; MOST_NODES];
    detour_lags[1] = GREATEST_LAG;
    detour_lags[GREATEST_N] = GREATEST_LAG;
    let long_way = (2..GREATEST_N).map(|node| [node, node + 1]);
    let detour = Case::new(detour_lags, long_way.chain([[0, 1], [1, GREATEST_N], [0, 2]]));

    let one_way_in = all_pairs().filter(|&[from, to]| from > 0 || to == GREATEST_N);
    let grid = (1..MOST_NODES).flat_map(|node| {
        [[node, node - usize::from(node % 10 > 0)], [node, node.checked_sub(10).unwrap_or(node)]]
    });
    let layers = all_pairs().filter(|&[from, to]| to.div_ceil(3) == from.div_ceil(3) + 1);

    vec![
        ("longest-round", Case::chain(vec![GREATEST_LAG; MOST_NODES])),
        ("backward-chain", Case::chain(lags(900, random)).renumbered(&backwards)),
        ("shuffled-chain", shuffled(&Case::chain(lags(0, random)), random)),
        ("star", Case::new(last_is_slow, (1..MOST_NODES).map(|node| [0, node]))),
        ("backward-detour", detour.renumbered(&backwards)),
        ("detour", detour),
        ("grid", Case::new(lags(0, random), grid)),
        ("ties", Case::new(vec![5; MOST_NODES], layers)),
        ("all-pairs", Case::new(lags(0, random), all_pairs())),
        ("one-way-in", Case::new(lags(0, random), one_way_in)),
    ]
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
        for _ in 0..count {
            let skipped = random.below(width.min(node) as u32) as usize;
            links.push([node, node - 1 - skipped]);
        }
    }
    shuffled(&Case::new(lags, links), random)
}

/// The same network with its nodes in another order. Half the time, each list of contacts is sorted.
fn shuffled(case: &Case, random: &mut Random) -> Case {
    let mut numbers: Vec<_> = (0..case.size()).map(Some).collect();
    numbers[1..].sort_by_cached_key(|_| random.next());
    let mut case = case.renumbered(&numbers);

    let is_sorted = random.below(2) == 0;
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

/// Networks to tell one mistake from another, and from those that are nearly the same.
pub(super) fn probes() -> impl Iterator<Item = Case> {
    let mut random = Random::new(1);
    (0..).map(move |index| match index % 4 {
        0 => long_chain(&mut random),
        1 => forks(&mut random),
        _ => banded(5 + index % 31, 2 + index % 5, &mut random),
    })
}

/// A chain whose answer is often near the greatest.
fn long_chain(random: &mut Random) -> Case {
    let size = MOST_NODES + 1 - random.small_up_to(GREATEST_N);
    let least = GREATEST_LAG + 1 - random.small_up_to(GREATEST_LAG as usize) as u32;
    let lags = (0..size).map(|_| least + random.below(GREATEST_LAG + 1 - least));
    shuffled(&Case::chain(lags.collect()), random)
}

/// A row of forks, each between one relay with a lag and some more relays with none. The two ways nearly
/// tie if a hop is worth a lag of 0, 5 or 10, so the answer tells just what a program takes a hop for.
fn forks(random: &mut Random) -> Case {
    const MOST_EXTRA_HOPS: u32 = 12;
    let (mut lags, mut links) = (vec![0], Vec::new());
    while lags.len() + MOST_EXTRA_HOPS as usize + 3 <= MOST_NODES {
        let (start, extra_hops) = (lags.len() - 1, 1 + random.below(MOST_EXTRA_HOPS));
        let end = start + extra_hops as usize + 3;
        let tie = extra_hops * 5 * random.below(3);
        lags.push(if random.below(2) == 0 { tie + 1 } else { tie.saturating_sub(1) });
        lags.resize(end + 1, 0);

        links.extend([[start, start + 1], [start + 1, end], [start, start + 2]]);
        links.extend((start + 2..end).map(|node| [node, node + 1]));
    }

    let last = lags.len() - 1;
    lags[last] = GREATEST_LAG;
    shuffled(&Case::new(lags, links), random)
}
