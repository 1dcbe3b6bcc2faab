//! Send times and trips.

use fastrand::Rng;
use spamway::*;

use crate::limits::{complete, options_for, replayed};
use crate::oracle::{Model, RULES, relay_count};
use crate::support::*;

#[test]
fn plans_relay_counts_and_checks_equal_brute_force() {
    let mut rng = Rng::with_seed(22);
    let (mut reshaped, mut impossible, mut proved) = (0, 0, 0);
    for case in 0..1500 {
        let mut model = Model::random(&mut rng, 1 + case % 6, RULES[case % 7 % 3], 0..=9);
        if model.reach(0).len() < model.size() {
            continue;
        }
        let (least, most) = rng.choice([(0, 3), (5, 5), (2, 40)]).unwrap();
        model.trips = rng.u64(1..=3);
        let free_sending = model.network();
        model.send_times = (0..model.size()).map(|_| rng.u64(least..=most)).collect();
        model.depth = rng.choice([None, None, Some(1), Some(2), Some(3)]).unwrap();
        if rng.bool() {
            model.limits.fill_with(|| rng.usize(1..=3));
        }
        let network = model.network();
        for (head, heads) in [(Head::First, 0..1), (Head::Best, 0..model.size())] {
            let expected = heads.filter_map(|head| model.best_with_fewest_relays(head)).min();
            let outcome = solve(&network, &options_for(&model, head, true));
            let Some((time, relays)) = expected else {
                assert_eq!(outcome.unwrap_err().kind(), ErrorKind::NoPlanExists, "{model:?}");
                impossible += 1;
                continue;
            };
            let solution = outcome.unwrap();
            assert_eq!(
                (replayed(&model, &solution), solution.is_optimal()),
                (time, true),
                "{model:?}"
            );
            let round = Round::play(solution.plan());
            let found = relay_count(&parents_of(&round), index_of(round.head()));
            assert!(!solution.has_fewest_relays() || found == relays, "{model:?}");
            proved += usize::from(solution.has_fewest_relays() && relays > 0);
        }

        // The plan that is best if sending is free is the known wrong answer.
        let shortest_paths = solve(&free_sending, &SolveOptions::default()).unwrap();
        let saved = Input::from_bytes("plan", written(&shortest_paths, PlanFormat::Csv));
        let plan = Plan::read(&network, saved).unwrap();
        if let Ok(comparison) = check(&plan, &options_for(&model, Head::First, false)) {
            let own = model.play(&parents_of(&Round::play(&plan)), 0, (0, 0));
            let times = [comparison.round_time(), comparison.best_time(), comparison.lower_bound()];
            assert_eq!(
                times.map(|time| Some(whole(time))),
                [own, model.brute_force(0), model.brute_force(0)]
            );
            reshaped += usize::from(comparison.is_slower());
        }
    }
    assert!(reshaped > 50 && impossible > 50 && proved > 200, "{reshaped} {impossible} {proved}");
}

/// The most nodes that a branch holds in `time`, by trying every fan-out at every level.
pub fn most_nodes(time: u64, level: u64, send: u64, fanout: u64, depth: usize) -> u64 {
    let with_children = |count: u64| {
        let left = time.checked_sub(level + count * send).filter(|_| depth > 0)?;
        Some(count * most_nodes(left, level, send, fanout, depth - 1))
    };
    1 + (1..=fanout).map_while(with_children).max().unwrap_or(0)
}

#[test]
fn nodes_that_are_alike_are_exact_at_any_size() {
    let mut rng = Rng::with_seed(23);
    for _ in 0..60 {
        let (size, latency, lag, send) =
            (rng.usize(19..90), rng.u64(1..9), rng.u64(..4), rng.u64(1..6));
        let fanout = rng.choice([2, 3, 5, size]).unwrap();
        let mut model = complete(size, fanout, latency..=latency);
        (model.lags, model.send_times) = (vec![lag; size], vec![send; size]);
        model.depth = rng.choice([None, Some(2), Some(3), Some(6)]).unwrap();
        let holds = |time| {
            most_nodes(time, 2 * (latency + lag), send, fanout as u64, model.depth.unwrap_or(size))
        };
        let head = rng.choice([Head::First, Head::Best]).unwrap();
        match solve(&model.network(), &options_for(&model, head, false)) {
            Ok(solution) => {
                let time = replayed(&model, &solution);
                assert!(solution.is_optimal() && holds(time - 1) < size as u64, "{model:?}");
            }
            Err(_) => assert!(holds(9999) < size as u64),
        }
    }
}

#[test]
fn twelve_nodes_are_proved() {
    let mut model = complete(12, 12, 1..=30);
    model.send_times = (3..15).collect();
    for depth in [None, Some(3)] {
        model.depth = depth;
        let network = model.network();
        let solution = solve(&network, &options_for(&model, Head::Best, false)).unwrap();
        assert_eq!(replayed(&model, &solution), whole(solution.lower_bound()));
    }
}

#[test]
fn a_plan_for_racks_spreads_at_home_before_it_crosses() {
    // The head has 5 children, and 4 of those each cross to 4 racks, which take two levels of 4.
    let planted = 3 * 20 + 300 + 17 * 10;
    let (mut model, mut rng) = (complete(17 * 21, 99, 0..=0), Rng::with_seed(24));
    for (from, contacts) in model.listed.iter_mut().enumerate() {
        for (to, latency) in contacts {
            *latency = if from % 17 == to % 17 { 10 } else { 150 } - rng.u64(..2);
        }
    }
    model.send_times = vec![10; model.size()];
    let network = model.network();
    let solution = solve(&network, &SolveOptions::default()).unwrap();
    assert!(replayed(&model, &solution) <= planted, "{solution:?}");
    assert!(10 * whole(solution.lower_bound()) > 8 * planted, "{solution:?}");
}

#[test]
fn trips_multiply_every_form_of_link_and_every_replay() {
    let table: String = (0..300)
        .map(|row| {
            (0..300)
                .map(|column| format!("{},", if row == column { 0 } else { 1 + row * column % 97 }))
                .collect::<String>()
                + "\n"
        })
        .collect();
    for (input, head) in [
        (&*table, "--best-head"),
        ("a,b,1.5\nb,c,2\na,c,9\n", ""),
        ("2\n0 1 1\n0 2 0 2\n0 1 1\n", ""),
    ] {
        let [once, sevenfold] = ["", "--trips 7"]
            .map(|trips| run(&format!("{head} {trips}"), input).ok().parse::<f64>().unwrap());
        assert_eq!(7.0 * once, sevenfold);
    }
    let folder = folder_with(&[("mon.csv", "a,b,1\n"), ("tue.csv", "a,b,3\n")]);
    let outcome = run_in(&folder, "plan mon.csv tue.csv --trips 5 --send-time 7 --format json", "");
    assert!(outcome.ok().contains(r#""replays": [17, 37]"#), "{outcome}");
}

#[test]
fn what_is_said_of_costs() {
    let (pings, pair) = ("examples/pings.csv --round-trips", "a,b,1\n");
    let own = r#"{"nodes": [{"id": "a", "lag": 0, "send_time": 1}, {"id": "b"}], "links": [{"source": "a", "target": "b", "weight": 1}]}"#;
    let nodes = "examples/sample1.in --nodes -";
    snapshot!(transcript(&[
        ("a tree", &format!("plan {pings} --send-time 40"), ""),
        ("explained", "explain --send-time 4 --trips 2 --lag 1", "a,b,1\nb,c,1\nb,d,2\n"),
        ("drawn", "plan --send-time 4 --format dot", pair),
        ("a star", "plan --for clush", "a,b,1 ms\nb,c,1\na,c,9\n"),
        ("clush, in seconds", "--for clush", "a,b,0.001 s\n"),
        ("clush, with options given", "--for clush --lag 0 --trips 2", pair),
        ("clush, with a node's own costs", "--for clush", own),
        ("clush, with no send time", "plan --format clustershell", pair),
        ("a table of nodes", nodes, "name,Send time\nZ0,30\n"),
        ("a bad send time", nodes, "name,send_time\nZ0,soon\n"),
        ("no trips", "--trips 0", pair),
        ("too many for the latency", "--trips 1000", "a,b,2e9\n"),
    ]));
    let svg = run("plan --send-time 4 --format svg", pair).out;
    assert!(
        svg.contains("a sends to its children from 0 to 4<")
            && svg.contains("sent at 4, arrives at 5<")
    );
}
