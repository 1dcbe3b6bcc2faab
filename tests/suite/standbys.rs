//! Standbys, held to their definition and to a replay of each loss.

use fastrand::Rng;
use spamway::{
    Costs, ErrorKind, Head, Input, Network, Plan, PlanFormat, ReadOptions, Round, Solution,
    SolveOptions, Tool,
};

use crate::hosts::{options_for, random_hosts};
use crate::oracle::Model;
use crate::support::*;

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
        assert!(
            parents[standby] == parents[relay]
                && !parents.contains(&standby)
                && !standing_by.contains(&standby)
        );
        standing_by.push(standby);
        let left: Vec<_> = (0..model.size()).filter(|&other| other != relay).collect();
        let position =
            |node| left.binary_search(&if node == relay { standby } else { node }).unwrap();
        let after: Vec<_> = left.iter().map(|&node| position(parents[node])).collect();
        model.part(&left).play(&after, position(head), (0, 0)).expect("the standby can serve")
    });
    losses.max().unwrap_or(round_time)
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
        (options.standby, options.time_limit) = (true, Some(std::time::Duration::from_millis(100)));
        let Ok(solution) = spamway::solve(&network, &options) else { continue };
        let after_a_loss = solution.round_time_after_a_loss();
        assert_eq!(after_a_loss.map(whole), Some(worst_loss(&solution, &model)), "{model:?}");
        with_relays += usize::from(solution.describe_standbys().is_some());

        for format in [PlanFormat::Json, PlanFormat::Csv, PlanFormat::ClusterShell] {
            let saved = Plan::read(&network, Input::from_bytes("plan", written(&solution, format)))
                .unwrap();
            options.time_limit = Some(std::time::Duration::ZERO);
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
    let without = spamway::solve(&network, &options).unwrap().round_time().to_f64();
    options.standby = true;
    let solution = spamway::solve(&network, &options).unwrap();
    let worst = solution.round_time().max(solution.round_time_after_a_loss().unwrap());
    assert!(worst.to_f64() < 1.15 * without, "{worst} and {without}");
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
    assert_eq!(error.kind(), ErrorKind::NoPlanFound);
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
