//! Standbys, held to their definition and to a replay of each loss.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicIsize, Ordering};

use fastrand::Rng;
use spamway::{
    Costs, ErrorKind, Head, Input, Network, Plan, PlanFormat, ReadOptions, Round, Solution,
    SolveOptions, Stage, Tool, Watcher,
};

use crate::hosts::{options_for, random_hosts};
use crate::oracle::{Model, RULES};
use crate::support::*;

/// Ends a search once it has asked so many times. It asks after each fixed count of steps.
struct StopAfter(AtomicIsize);

impl Watcher for StopAfter {
    fn progress(&self, _: Stage, _: f64) {}

    fn should_stop(&self) -> bool {
        self.0.fetch_sub(1, Ordering::Relaxed) <= 0
    }
}

/// Holds the plan to the limits, and gives the worst round when a relay is out of the network and its
/// standby has its children.
fn worst_loss(solution: &Solution, model: &Model) -> u64 {
    let round = Round::play(solution.plan());
    let (parents, head) = (parents_of(&round), solution.plan().head().index());
    let round_time = model.play(&parents, head, (head, 0)).expect("the plan is within the limits");
    assert_eq!(round_time, whole(solution.round_time()));
    let mut standing_by = Vec::new();
    let relays = round.nodes().filter(|node| node.depth() > 0 && node.children().len() > 0);
    let losses = relays.map(|node| {
        let (relay, standby) = (index_of(node), index_of(node.standby().unwrap()));
        assert!(!standing_by.contains(&standby));
        standing_by.push(standby);
        model.play_without(&parents, head, relay, standby).expect("the standby can serve")
    });
    losses.max().unwrap_or(round_time)
}

/// The longer of the plan's two rounds, by the oracle.
fn worst_time(solution: &Solution, model: &Model) -> u64 {
    let after_a_loss = worst_loss(solution, model);
    assert_eq!(solution.round_time_after_a_loss().map(whole), Some(after_a_loss), "{model:?}");
    after_a_loss.max(whole(solution.round_time()))
}

fn with_standbys(model: &Model, head: Head) -> SolveOptions {
    let mut options = options_for(model, head);
    options.standby = true;
    options
}

#[test]
fn up_to_eight_nodes_the_plan_equals_brute_force_including_where_there_is_none() {
    let (mut rng, mut impossible, mut with_relays) = (Rng::with_seed(25), 0, 0);
    for case in 0..900 {
        let size = if case % 60 == 0 { 8 } else { 4 + case % 4 };
        let mut model = Model::random(&mut rng, size, RULES[case % 3], 0..=30);
        if model.reach(0).len() < size {
            continue;
        }
        model.send_times = (0..size).map(|_| rng.u64(..=[0, 9, 40][case / 3 % 3])).collect();
        model.limits.fill_with(|| [0, 2, 3, 4, size, size][rng.usize(case % 5..6)]);
        model.depth = [None, None, Some(2)][rng.usize(..3)];
        let (head, heads) =
            if size < 7 && rng.bool() { (Head::Best, 0..size) } else { (Head::First, 0..1) };
        let expected = heads.filter_map(|head| model.best_with_standbys(head)).min();
        match spamway::solve(&model.network(), &with_standbys(&model, head)) {
            Ok(solution) => {
                assert_eq!(Some(worst_time(&solution, &model)), expected, "{model:?}");
                assert_eq!(solution.describe_gap(), None);
                with_relays += usize::from(solution.describe_standbys().is_some());
            }
            Err(error) => assert_eq!((error.kind(), expected), (ErrorKind::NoPlanExists, None)),
        }
        impossible += usize::from(expected.is_none());
    }
    assert!(impossible > 50 && with_relays > 200, "{impossible} {with_relays}");
}

#[test]
fn ten_nodes_with_few_links_get_the_best_plan_too() {
    let (mut rng, mut solved) = (Rng::with_seed(26), 0);
    while solved < 12 {
        let mut model = Model::random(&mut rng, 10, RULES[2], 1..=30);
        model.listed.iter_mut().for_each(|listed| listed.retain(|_, _| rng.u8(..5) < 2));
        let choices =
            (1..10).map(|node| (0..10).filter(|&from| model.link(from, node).is_some()).count());
        if model.reach(0).len() < 10 || choices.product::<usize>() > 500_000 {
            continue;
        }
        let network = model.network();
        let solution = spamway::solve(&network, &with_standbys(&model, Head::First));
        let found = solution.ok().map(|solution| worst_time(&solution, &model));
        assert_eq!(found, model.best_with_standbys(0), "{model:?}");
        solved += usize::from(found.is_some());
    }
}

#[test]
fn a_planted_plan_is_matched_where_there_are_too_many_trees_to_try() {
    // Four relays and their standbys hang from the head at 1, and serve six leaves each at 1.
    let mut model = crate::limits::complete(33, 8, 3..=9);
    for node in 1..33 {
        let first = if node <= 8 { 0 } else { 1 + node % 4 * 2 };
        for parent in first..=first + usize::from(node > 8) {
            model.listed[parent].insert(node, 1);
            model.listed[node].insert(parent, 1);
        }
    }
    let network = model.network();
    let solution = spamway::solve(&network, &with_standbys(&model, Head::First)).unwrap();
    assert_eq!(worst_time(&solution, &model), 4);
}

#[test]
fn hosts_that_are_alike_get_the_best_even_tree() {
    // Four levels of two relays and their standbys, over three leaves each, hold 109 hosts.
    let outcome = run("--hosts - --standby --fanout 4 --lag 160 --send-time 20", "n[1-100]");
    assert_eq!(outcome.ok(), (5 * 320 + (4 * 4 + 3) * 20).to_string());
}

#[test]
fn check_finds_the_only_way_to_pair_the_relays() {
    // `s` is the quicker standby for `a`, but the only one for `b`.
    let links = "h,a,1\nh,b,1\nh,s,1\nh,t,1\na,x,1\nb,y,1\ns,x,1\ns,y,1\nt,x,9\n";
    let folder = folder_with(&[("plan", "name,parent\na,h\nb,h\ns,h\nt,h\nx,a\ny,b\n")]);
    let outcome = run_in(&folder, "check - plan --standby --optimal", links);
    assert!(
        outcome.out.contains("had a standby. After the worst loss, the round takes 20."),
        "{outcome}"
    );
}

#[test]
fn every_relay_has_a_standby_and_the_worst_loss_is_as_replayed() {
    let (mut rng, mut with_relays) = (Rng::with_seed(22), 0);
    for case in 0..150 {
        let (sites, size) = (rng.usize(1..6), if case % 30 == 0 { 270 } else { rng.usize(3..12) });
        let (hosts, mut model) = random_hosts(&mut rng, sites, size, 2);
        let network = if case % 2 == 0 { hosts } else { model.network() };
        model.depth = model.depth.filter(|_| size < 100);
        let mut options = options_for(&model, Head::First);
        (options.standby, options.threads) = (true, NonZeroUsize::new(1));
        options.watcher = Some(Arc::new(StopAfter(AtomicIsize::new(400))));
        let Ok(solution) = spamway::solve(&network, &options) else {
            assert!(size > 8 || model.best_with_standbys(0).is_none(), "{model:?}");
            // A star needs no standby.
            assert_eq!(model.play(&vec![0; size], 0, (0, 0)), None, "{model:?}");
            continue;
        };
        let after_a_loss = solution.round_time_after_a_loss();
        assert_eq!(after_a_loss.map(whole), Some(worst_loss(&solution, &model)), "{model:?}");
        with_relays += usize::from(solution.describe_standbys().is_some());

        for format in [PlanFormat::Json, PlanFormat::Csv, PlanFormat::ClusterShell] {
            let saved = Plan::read(&network, Input::from_bytes("plan", written(&solution, format)))
                .unwrap();
            options.watcher = Some(Arc::new(StopAfter(AtomicIsize::new(0))));
            let checked = spamway::check(&saved, &options).unwrap();
            assert_eq!(
                (checked.round_time(), checked.round_time_after_a_loss()),
                (solution.round_time(), after_a_loss)
            );
        }
    }
    assert!(with_relays > 30, "{with_relays}");
}

#[test]
fn standbys_cost_hosts_in_regions_little() {
    // With so many regions, the head's own region is all relays near the top of the tree.
    let mut rng = Rng::with_seed(3);
    let places: Vec<_> = (0..21).map(|_| [rng.i32(0..160), rng.i32(0..80)]).collect();
    let (mut links, mut hosts) = (String::new(), "name,site\nadmin,r0\n".to_owned());
    for (from, [x, y]) in places.iter().enumerate() {
        hosts += &format!("r{from}n[01-50],r{from}\n");
        for (to, other) in places.iter().enumerate() {
            links +=
                &format!("r{from},r{to},{}\n", 1 + (x - other[0]).abs() + (y - other[1]).abs());
        }
    }
    let reading = with(|options: &mut ReadOptions| options.round_trips = true);
    let sites = read(links, &reading).unwrap();
    let (mut costs, mut options) = (Costs::default(), SolveOptions::default());
    Tool::Clush.fill_in(&mut costs, &mut options, None);
    let network = Network::read_hosts(Input::from_bytes("hosts", hosts), Some(sites), &reading)
        .unwrap()
        .with_costs(&costs)
        .unwrap();
    let without = spamway::solve(&network, &options).unwrap().clush_time().unwrap().to_f64();
    options.standby = true;
    let with = spamway::solve(&network, &options).unwrap().clush_time().unwrap().to_f64();
    assert!(with < 1.08 * without, "{with} and {without}");
}

/// Losing `a` spares the head one send, but losing `b` does not.
#[test]
fn a_deep_loss_leaves_the_other_branches_as_they_were() {
    let links = "h,a,1\nh,a2,1\nh,far,50\na,b,1\na,b2,1\na2,b,1\na2,b2,1\nb,c,1\nb2,c,1\n";
    let costs = with(|costs: &mut Costs| costs.send_time = Some(1.into()));
    let network = read(links, &ReadOptions::default()).unwrap().with_costs(&costs).unwrap();
    let routes = Input::from_bytes("plan", "[routes]\nh: a,a2,far\na,a2: b,b2\nb,b2: c\n");
    let plan = Plan::read(&network, routes).unwrap();
    let options = with(|options: &mut SolveOptions| options.standby = true);
    let checked = spamway::check(&plan, &options).unwrap();
    assert_eq!(checked.round_time_after_a_loss(), Some((3 + 2 * 50).into()));
}

#[test]
fn a_chain_has_no_plan_with_standbys() {
    let network = read("a,b,1\nb,c,1\n", &ReadOptions::default()).unwrap();
    let error =
        spamway::solve(&network, &with(|options: &mut SolveOptions| options.standby = true))
            .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NoPlanExists);
}

#[test]
fn what_is_said_of_standbys() {
    let links = "admin,gw1,1\nadmin,gw2,2\ngw1,n1,1\ngw1,n2,1\ngw2,n1,3\ngw2,n2,1\n";
    let folder = folder_with(&[
        ("both.csv", "name,parent\ngw1,admin\ngw2,admin\nn1,gw1\nn2,gw2\n"),
        ("one.csv", "name,parent\ngw1,admin\ngw2,admin\nn1,gw2\nn2,gw2\n"),
    ]);
    let check = |plan| {
        format!("## {plan}\n{}\n", run_in(&folder, &format!("check - {plan} --standby"), links))
    };
    let plans = transcript(&[
        ("the time", "--standby", links),
        ("the tree", "plan --standby", links),
        ("JSON", "plan --standby --format json", links),
        ("CSV", "plan --standby --format csv", links),
        ("ClusterShell", "plan --standby --send-time 1 --format clustershell", links),
        ("Flux", "plan --standby --format flux", links),
        ("none", "--standby", "a,b,1\nb,c,1\n"),
        ("no room", "--standby --fanout 1", "a,b,1\nb,c,1\na,c,1\n"),
    ]);
    snapshot!([plans, check("one.csv"), check("both.csv")].concat());
}

#[test]
fn check_judges_the_standbys_that_a_plan_names() {
    let links = "h,r,1\nh,s,1\nh,t,1\nh,q,1\nr,x,1\ns,x,1\nq,y,1\ns,y,1\nt,y,1\n";
    let check = |plan: &str, options: &str| {
        let folder = folder_with(&[("plan", plan)]);
        run_in(&folder, &format!("check - plan {options}"), links)
    };
    let plan = |of_r: &str, of_q: &str| {
        format!("name,parent,standby\nr,h,{of_r}\nq,h,{of_q}\ns,h,\nt,h,\nx,r,\ny,q,\n")
    };
    assert!(
        check(&plan("s", "t"), "--standby --optimal").ok().contains("Every relay has a standby.")
    );
    for (of_r, of_q, fault) in [
        ("nosuch", "t", "unknown name `nosuch`"),
        ("r", "t", "is the relay itself"),
        ("x", "t", "has another parent"),
        ("q", "t", "has children of its own"),
        ("t", "s", "has no link to x"),
        ("s", "s", "stands by for another relay too"),
    ] {
        assert!(check(&plan(of_r, of_q), "--standby").failed(1).contains(fault), "{fault}");
        check(&plan(of_r, of_q), "").ok();
    }
    for (plan, relays) in
        [(&*plan("s", ""), "q"), ("[routes]\nh: r,s,t,q\nr: x\nq: y\n", "r and q")]
    {
        let outcome = check(plan, "--standby");
        assert!(
            outcome.code == 1 && outcome.out.contains(&format!("names no standby for {relays}\n")),
            "{outcome}"
        );
    }
}
