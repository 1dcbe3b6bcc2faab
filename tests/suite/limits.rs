//! Plans under limits on fan-out and depth, and with few relays.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use fastrand::Rng;
use spamway::{
    ErrorKind, Head, LinkRule, PlanFormat, Round, Shape, Solution, SolveOptions, Stage, Time,
    Watcher,
};

use crate::contest_solving::generated;
use crate::oracle::{Model, RULES, relay_count};
use crate::support::*;

/// Two latencies that are the same once the search has rounded them.
const SLOW: &str = "999999999999.999999999";
const QUICK: &str = "999999999999.999999998";

/// The oracle's time for the plan, which it gives only for a tree within the limits.
#[track_caller]
pub fn replayed(model: &Model, solution: &Solution) -> u64 {
    let round = Round::play(solution.plan());
    let head = index_of(round.head());
    let time = model.play(&parents_of(&round), head, (head, 0)).expect("a valid plan");
    assert_eq!(time, whole(solution.round_time()));
    assert!(solution.lower_bound() <= solution.round_time());
    time
}

/// Every pair is linked, each way at a latency drawn from `latencies`.
pub fn complete(size: usize, limit: usize, latencies: std::ops::RangeInclusive<u64>) -> Model {
    let mut rng = Rng::with_seed(6);
    let listed =
        (0..size).map(|_| (0..size).map(|to| (to, rng.u64(latencies.clone()))).collect()).collect();
    Model { limits: vec![limit; size], ..Model::new(vec![0; size], listed, LinkRule::Either) }
}

#[test]
fn equals_brute_force_including_where_there_is_no_plan() {
    let mut rng = Rng::with_seed(7);
    let (mut impossible, mut slowed) = (0, 0);
    for case in 0..900 {
        let mut model = Model::random(&mut rng, 2 + case % 5, RULES[case % 3], 0..=12);
        let Some(unlimited) = model.brute_force(0) else { continue };
        model.limits.fill_with(|| [0, 1, 1, 1, 2, 2][rng.usize(..6)]);
        let network = model.network();
        for (head, heads) in [(Head::First, 0..1), (Head::Best, 0..model.size())] {
            let expected = heads.filter_map(|head| model.brute_force(head)).min();
            match spamway::solve(&network, &with(|options: &mut SolveOptions| options.head = head))
            {
                Ok(solution) => assert_eq!(
                    (Some(replayed(&model, &solution)), solution.is_optimal()),
                    (expected, true),
                    "{model:?}"
                ),
                Err(error) => assert_eq!(
                    (error.kind(), expected),
                    (ErrorKind::NoPlanExists, None),
                    "{model:?}"
                ),
            }
            impossible += usize::from(expected.is_none());
            slowed += usize::from(expected > Some(unlimited));
        }
    }
    assert!(impossible > 100 && slowed > 100, "{impossible} {slowed}");
}

pub fn options_for(model: &Model, head: Head, fewest_relays: bool) -> SolveOptions {
    with(|options: &mut SolveOptions| {
        (options.head, options.depth, options.fewest_relays) =
            (head, model.depth.map(|depth| depth as u32), fewest_relays)
    })
}

#[test]
fn depth_limits_and_relay_counts_equal_brute_force() {
    let mut rng = Rng::with_seed(18);
    let (mut impossible, mut slowed, mut fewer) = (0, 0, 0);
    for case in 0..2500 {
        let mut model = Model::random(&mut rng, 3 + case % 4, RULES[case % 3], 0..=20);
        let Some(unlimited) = model.brute_force(0) else { continue };
        model.depth = [None, Some(0), Some(1), Some(2), Some(2), Some(2), Some(3)][case % 7];
        if rng.bool() {
            model.limits.fill_with(|| rng.usize(1..=3));
        }
        let network = model.network();
        for (head, heads) in [(Head::First, 0..1), (Head::Best, 0..model.size())] {
            let expected = heads.filter_map(|head| model.best_with_fewest_relays(head)).min();
            let [plain, few] = [false, true]
                .map(|few| spamway::solve(&network, &options_for(&model, head.clone(), few)));
            let Some((time, relays)) = expected else {
                assert_eq!(plain.unwrap_err().kind(), ErrorKind::NoPlanExists, "{model:?}");
                impossible += 1;
                continue;
            };
            let [plain, few] = [plain, few].map(Result::unwrap);
            let relays_in = |solution: &Solution| {
                assert_eq!(
                    (replayed(&model, solution), solution.is_optimal()),
                    (time, true),
                    "{model:?}"
                );
                relay_count(
                    &parents_of(&Round::play(solution.plan())),
                    solution.plan().head().name().parse().unwrap(),
                )
            };
            // Another head as good may need fewer relays, so there the claim is not made.
            assert!(few.has_fewest_relays() || head == Head::Best, "{model:?}");
            assert!(!few.has_fewest_relays() || relays_in(&few) == relays, "{model:?}");
            slowed += usize::from(time > unlimited);
            fewer += usize::from(relays_in(&few) < relays_in(&plain));
        }
    }
    assert!(impossible > 100 && slowed > 100 && fewer > 50, "{impossible} {slowed} {fewer}");
}

#[test]
fn depths_one_and_two_are_exact_in_a_large_network() {
    let mut model = complete(150, 150, 1..=500);
    let trip =
        |model: &Model, from, to| model.link(from, to).map_or(0, |(there, back)| there + back);
    let network = model.network();
    for depth in [1, 2] {
        model.depth = Some(depth);
        let route = |head, node| {
            (0..150)
                .filter(|&relay| depth == 2 || relay == head)
                .map(|relay| trip(&model, head, relay) + trip(&model, relay, node))
                .min()
        };
        let times: Vec<_> = (0..150)
            .map(|head| (0..150).filter_map(|node| route(head, node)).max().unwrap())
            .collect();
        for (head, expected) in
            [(Head::First, times[0]), (Head::Best, *times.iter().min().unwrap())]
        {
            let solution = spamway::solve(&network, &options_for(&model, head, false)).unwrap();
            assert_eq!((replayed(&model, &solution), solution.is_optimal()), (expected, true));
        }
    }
}

#[test]
fn a_planted_set_of_relays_is_matched_in_a_large_network() {
    // Nodes 1 to 4 each reach a quarter of the rest just in time. Others offer quicker routes.
    let mut model = complete(120, 120, 30..=200);
    for node in 1..120 {
        let (parent, latency) = if node <= 4 { (0, 10) } else { (1 + node % 4, 35) };
        model.listed[parent].insert(node, latency);
        model.listed[node].insert(parent, latency);
    }
    for (node, latency) in (5..40).map(|node| (node, 12)) {
        for other in [0, node + 40] {
            model.listed[node].insert(other, latency);
            model.listed[other].insert(node, latency);
        }
    }
    let network = model.network();
    let [plain, few] = [false, true].map(|few| {
        let solution = spamway::solve(&network, &options_for(&model, Head::First, few)).unwrap();
        (replayed(&model, &solution), relay_count(&parents_of(&Round::play(solution.plan())), 0))
    });
    assert!(plain.1 > 30 && few == (plain.0, 4), "{plain:?} {few:?}");
}

#[test]
fn a_chain_of_eighteen_nodes_over_one_way_links_is_proved() {
    // Only the exact solver can see that the planted order is quicker.
    let mut order: Vec<usize> = (0..18).collect();
    Rng::with_seed(19).shuffle(&mut order[1..]);
    let is_planted = |from, to| order.windows(2).any(|pair| pair == [from, to]);
    let mut links = String::new();
    for (from, to) in (0..18).flat_map(|from| (0..18).map(move |to| (from, to))) {
        if !is_planted(to, from) || from == 0 {
            links +=
                &format!("n{from},n{to},{}\n", if is_planted(from, to) { QUICK } else { SLOW });
        }
    }
    let expected: Time = std::iter::repeat_n(QUICK.parse::<Time>().unwrap(), 2 * 17).sum();
    let outcome = run("--links listed --fanout 1", links);
    assert_eq!((outcome.ok(), outcome.err.contains("not proved")), (&*expected.to_string(), false));
}

#[test]
fn where_times_are_rounded_a_depth_of_two_claims_only_what_is_true() {
    // The quickest route to each leaf has three links, and the next best is one of two alike.
    let mut links = format!("h,a,{SLOW}\nh,b,{QUICK}\nh,c,1\nc,d,1\n");
    links.extend((0..30).map(|leaf| format!("a,n{leaf},1\nb,n{leaf},1\nd,n{leaf},1\n")));
    let network = read(links, &Default::default()).unwrap();
    let solution =
        spamway::solve(&network, &with(|options: &mut SolveOptions| options.depth = Some(2)))
            .unwrap();
    let best: Time = [QUICK, QUICK, "2"].iter().map(|time| time.parse::<Time>().unwrap()).sum();
    assert!((solution.lower_bound()..=solution.round_time()).contains(&best), "{solution:?}");
    assert!(!solution.is_optimal());
}

#[test]
fn a_stop_ends_every_exact_method_once_there_is_a_plan() {
    let stopped = |model: &Model, head| {
        let mut options = options_for(model, head, true);
        options.time_limit = Some(Duration::ZERO);
        let network = model.network();
        let solution = spamway::solve(&network, &options).unwrap();
        replayed(model, &solution);
        solution.is_optimal()
    };
    let shallow = Model { depth: Some(2), ..complete(200, 200, 1..=500) };
    assert!(stopped(&shallow, Head::First) && !stopped(&shallow, Head::Best));
    assert!(!stopped(&complete(14, 2, 50..=99), Head::First));
}

#[test]
fn the_bound_stays_close_where_a_few_nodes_have_small_lags() {
    let network = read(generated(Shape::Dense, 60, 3), &Default::default()).unwrap();
    let solution =
        spamway::solve(&network, &with(|options: &mut SolveOptions| options.fanout = Some(2)))
            .unwrap();
    assert!(10 * whole(solution.round_time()) < 11 * whole(solution.lower_bound()), "{solution:?}");
}

#[test]
fn fourteen_nodes_are_solved_exactly_even_with_the_finest_and_greatest_times() {
    // The links of a planted tree are quicker than the others by one billionth, which a search on
    // rounded weights would not see. No other tree within the limit is as shallow and as quick.
    let mut order: Vec<usize> = (0..14).collect();
    Rng::with_seed(8).shuffle(&mut order[1..]);
    for (limit, depth) in [(1, 13), (2, 3)] {
        let mut links = String::new();
        for (to, from) in (0..14).flat_map(|to| (0..to).map(move |from| (to, from))) {
            let is_planted = |parent: usize, child: usize| {
                order[child] > 0 && (order[child] - 1) / limit == order[parent]
            };
            let latency = if is_planted(from, to) || is_planted(to, from) { QUICK } else { SLOW };
            links += &format!("n{from},n{to},{latency}\n");
        }
        let network = read(links, &Default::default()).unwrap();
        let options = with(|options: &mut SolveOptions| options.fanout = Some(limit as u32));
        let solution = spamway::solve(&network, &options).unwrap();
        let expected: Time = std::iter::repeat_n(QUICK.parse::<Time>().unwrap(), 2 * depth).sum();
        assert_eq!((solution.round_time(), solution.is_optimal()), (expected, true));
    }
}

#[test]
fn one_child_each_gives_a_chain() {
    let mut grid = Model::from_contest(&generated(Shape::Grid, 143, 1));
    grid.limits.fill(1);
    for model in [complete(10, 1, 1..=99), complete(30, 1, 1..=99), grid] {
        let network = model.network();
        let solution = spamway::solve(&network, &SolveOptions::default()).unwrap();
        replayed(&model, &solution);
        assert_eq!(Round::play(solution.plan()).critical_path().count(), model.size());
    }
}

#[test]
fn the_bound_counts_the_depth_that_a_limit_forces() {
    // Two children each reach 127 nodes in six hops, and the 128th needs a seventh.
    for (size, hops) in [(127, 6), (128, 7)] {
        let network = complete(size, 2, 10..=10).network();
        let solution = spamway::solve(&network, &SolveOptions::default()).unwrap();
        assert_eq!((whole(solution.round_time()), solution.is_optimal()), (20 * hops, true));
    }
}

#[test]
fn the_plan_depends_on_the_seed_and_not_on_the_threads() {
    let mut model = complete(40, 2, 50..=99);
    model.limits[..8].copy_from_slice(&[2, 0, 0, 0, 1, 1, 3, 4]);
    let network = model.network();
    let plans = [(1, 0), (3, 0), (3, 1)].map(|(threads, seed)| {
        let options = with(|options: &mut SolveOptions| {
            (options.threads, options.seed, options.head) =
                (NonZeroUsize::new(threads), seed, Head::Best)
        });
        let solution = spamway::solve(&network, &options).unwrap();
        replayed(&model, &solution);
        String::from_utf8(written(&solution, PlanFormat::Csv)).unwrap()
    });
    assert_eq!(plans[0], plans[1]);
    assert_ne!(plans[0], plans[2]);
    // The same on every machine, too.
    snapshot!(plans[0]);
}

#[test]
fn a_stopped_search_gives_a_valid_plan() {
    struct StopSoon(AtomicUsize);
    impl Watcher for StopSoon {
        fn progress(&self, stage: Stage, _: f64) {
            self.0.fetch_add(usize::from(stage == Stage::Searching), Ordering::Relaxed);
        }
        fn should_stop(&self) -> bool {
            self.0.load(Ordering::Relaxed) >= 3
        }
    }
    let mut model = Model::from_contest(&generated(Shape::Dense, 150, 1));
    model.limits.fill(2);
    let network = model.network();
    let stopped = with(|options: &mut SolveOptions| {
        options.time_limit = Some(Duration::MAX);
        options.watcher = Some(Arc::new(StopSoon(0.into())));
    });
    for options in [
        stopped,
        with(|options: &mut SolveOptions| options.time_limit = Some(Duration::from_millis(50))),
    ] {
        let solution = spamway::solve(&network, &options).unwrap();
        replayed(&model, &solution);
        assert!(!solution.is_optimal());
    }
}

#[test]
fn what_is_claimed() {
    let pings = "examples/pings.csv --round-trips --fanout 2";
    let hard = complete(22, 22, 50..=99).to_links();
    let chain: String = (1..22).map(|node| format!("{node},{}\n", node - 1)).collect();
    let folder =
        folder_with(&[("hard.csv", &hard), ("chain.csv", &format!("name,parent\n{chain}"))]);
    let in_folder =
        |args: &str| format!("## {args}\n{}\n", run_in(&folder, &format!("{args} --fanout 1"), ""));
    run_in(&folder, "plan hard.csv --fanout 1 -o found.json", "").ok();
    let tail = |text: String| {
        text.lines()
            .filter(|line| !line.starts_with(['A', ' ']) || line.starts_with("A q"))
            .collect::<Vec<_>>()
            .join("\n")
    };

    let proved = transcript(&[
        ("already fits", "plan --fanout 2", SAMPLE_1),
        ("proved", &format!("plan {pings}"), ""),
        ("proved, explained", &format!("explain {pings} --best-head"), ""),
        ("a star", "--fanout 1", &generated(Shape::Star, 5, 0)),
        ("a large star", "--fanout 3", &generated(Shape::Star, 500, 0)),
        (
            "too few slots",
            "--fanout 2 --latency 1",
            &(0..20).map(|leaf| format!("a,n{leaf}\nb,n{leaf}\n")).collect::<String>(),
        ),
        ("leaves only", "--fanout 0", SAMPLE_1),
        ("leaves only, from any head", "--fanout 0 --best-head", "a,b,1\nb,c,1\na,c,1\n"),
        (
            "too few slots, from any head",
            "--fanout 1 --best-head --latency 1",
            &(0..4).map(|leaf| format!("a,n{leaf}\nb,n{leaf}\n")).collect::<String>(),
        ),
        ("no room", "--fanout 2 --depth 3", &complete(21, 21, 1..=9).to_links()),
        ("too far", "--depth 2", &generated(Shape::Chain, 4, 0)),
        ("too far from any head", "--depth 9 --best-head", &generated(Shape::Chain, 40, 0)),
        (
            "too deep for the fan-out",
            "--fanout 3 --depth 3 --latency 1",
            &(0..20)
                .map(|leaf| format!("h,a\nh,b\na,m{0}\nb,m{0}\nm{0},n{leaf}\n", leaf % 9))
                .collect::<String>(),
        ),
        ("within a depth", "plan --depth 1", "a,b,1\nb,c,1\na,c,5\n"),
        ("few relays, explained", "explain --fewest-relays", "a,b,1\nb,c,1\na,c,5\na,d,5\n"),
        ("few relays", &format!("plan {pings} --fewest-relays --format csv"), ""),
        ("too deep", "check examples/sample1.in - --depth 1", "name,parent\n1,0\n3,0\n2,3\n"),
        ("none found", "--fanout 1 --time-limit 0", &generated(Shape::Sparse, 3000, 0)),
        (
            "over the limit",
            "check examples/sample1.in - --fanout 1",
            "name,parent\n1,0\n3,0\n2,3\n",
        ),
    ]);
    let unproved = [
        "solve hard.csv",
        "explain hard.csv",
        "check hard.csv chain.csv --optimal",
        "check hard.csv found.json --optimal",
    ];
    snapshot!(proved + &tail(unproved.map(in_folder).concat()));
}

#[test]
fn check_names_the_limit_and_counts_the_relays() {
    let folder = folder_with(&[
        ("net.csv", "a,b,1\na,c,1\nb,c,1\na,d,5\n"),
        ("triangle.csv", "a,b,1\na,c,1\nb,c,1\n"),
        ("chain.csv", "name,parent\nb,a\nc,b\n"),
        ("relayed.csv", "name,parent\nb,a\nc,b\nd,a\n"),
    ]);
    for (args, expected) in [
        ("triangle.csv chain.csv --fanout 1", "That is the best possible within the fan-out."),
        (
            "triangle.csv chain.csv --fanout 1 --fewest-relays",
            "It has 1 relay, the fewest possible.",
        ),
        ("net.csv relayed.csv", "That is the best possible."),
        ("net.csv relayed.csv --fewest-relays", "It has 1 relay, but a plan as quick has 0."),
    ] {
        let outcome = run_in(&folder, &format!("check {args}"), "");
        assert!(outcome.ok().lines().any(|line| line == expected), "{args}: {outcome}");
    }
}
