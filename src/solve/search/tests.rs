//! Networks small enough for the exact solver never reach the search, so these hand them to each
//! of its parts directly. The suite holds the exact solver itself to brute force.

use std::ops::Range;

use super::bounds::prices::Prices;
use super::bounds::{counting, distant, hops, obstacles};
use super::exact::branch::{self, BranchAndBound};
use super::first::greedy::GreedyTree;
use super::improve::anneal::gather;
use super::improve::evaluator::Evaluator;
use super::improve::moves::Move;
use super::problem::{FeasibleTree, NEVER, Ticks, Tree};
use super::*;
use crate::solve::effort::{Effort, Stop};
use crate::solve::unlimited::{Heads, best_unlimited};
use crate::support::Random;
use crate::{
    ErrorKind, Input, LinkRule, Network, NetworkBuilder, ReadOptions, Round, SolveOptions,
};

/// A network with mixed limits, one-way links, lags, and perhaps send times and zero latencies.
fn network(random: &mut Random, sizes: &Range<u32>) -> Network {
    let size = sizes.start + random.below(sizes.len() as u32);
    let density = 2 + random.below(9);
    let common_limit = random.pick(&[1, 2, 2, 3, 99]).unwrap();
    let longest_lag = 1 + 9 * random.below(2);
    let shortest = random.below(3);
    let spread = 1 + 15 * random.below(3);
    let (least_send, send_spread) = random.pick(&[(0, 1), (0, 1), (0, 4), (1, 1), (3, 6)]).unwrap();

    let mut builder = NetworkBuilder::new();
    for from in (0..size).map(|node| node.to_string()) {
        builder.node(&from, random.below(longest_lag).into());
        builder.send_time(&from, (least_send + random.below(send_spread)).into());
        let has_own_limit = common_limit < 99 && random.below(5) == 0;
        builder.fanout(&from, if has_own_limit { random.below(4) } else { common_limit });
        for to in (0..size).map(|node| node.to_string()) {
            if random.below(12) < density {
                builder.link(&from, &to, (shortest + random.below(spread)).into());
            }
        }
    }
    let rule = random.pick(&[LinkRule::Listed, LinkRule::Either, LinkRule::Mutual]).unwrap();
    builder.link_rule(rule).build().unwrap()
}

/// Calls `test` on that many connected networks, half of them with a depth limit.
fn for_problems(
    count: usize,
    sizes: Range<u32>,
    mut test: impl FnMut(&Problem, &Task, &Unlimited),
) {
    let mut random = Random::new(11);
    let mut tested = 0;
    while tested < count {
        let network = network(&mut random, &sizes);
        let depth = (random.below(2) == 0).then(|| 1 + random.below(sizes.end.ilog2() + 1));
        let options = SolveOptions {
            depth,
            threads: Some(std::num::NonZeroUsize::MIN),
            ..SolveOptions::default()
        };
        let heads = if random.below(3) > 0 { Heads::Only(0) } else { Heads::Any };
        if let Ok(solution) = best_unlimited(&network, heads, &options, Stop::NEVER) {
            let task = Task::new(&network, &options, None);
            test(&Problem::new(&solution.plan, solution.any_head, &task.limits), &task, &solution);
            tested += 1;
        }
    }
}

fn no_limit() -> Effort<'static> {
    Stop::NEVER.after(u64::MAX)
}

#[track_caller]
fn measure_valid(problem: &Problem, parents: Vec<Node>) -> Ticks {
    let tree = Tree::new(parents);
    assert!((0..problem.root).all(|node| tree.upwards(node).nth(problem.size()).is_none()));
    assert!(
        tree.children.iter().zip(&problem.limits).all(|(children, &limit)| children.len() <= limit)
    );
    let depth = (0..problem.root).map(|node| tree.upwards(node).count() - 2).max();
    assert!(problem.depth_limit.is_none() || depth <= problem.depth_limit);
    tree.times(problem).unwrap().into_iter().max().unwrap()
}

fn optimum(problem: &Problem) -> Option<Ticks> {
    let weight = |parent, child| problem.weight(parent, child).unwrap().into();
    let send_time = |node| problem.sending(node, 1).into();
    match subsets::solve(problem, &problem.limits, weight, send_time, &mut no_limit()) {
        Optimum::Found(parents) => Some(measure_valid(problem, parents)),
        _ => None,
    }
}

#[test]
fn obstacles_are_true_and_bite() {
    let (mut obstructed, mut without_room) = (0, 0);
    for_problems(3000, 2..9, |problem, task, unlimited| {
        let obstacle = problem.depth_limit.is_none().then(|| match GreedyTree::grow(problem) {
            Ok(greedy) => obstacles::find(problem, &greedy.tree, &mut no_limit()).is_some(),
            Err(_) => true,
        });
        let has_no_room = no_plan::check_slots(unlimited, &task.limits, false).is_err();
        assert!(!(obstacle == Some(true) || has_no_room) || optimum(problem).is_none());
        obstructed += usize::from(obstacle == Some(true));
        without_room += usize::from(has_no_room);
    });
    assert!(obstructed > 100 && without_room > 100, "{obstructed} {without_room}");
}

#[test]
fn every_bound_is_true_and_bites() {
    let mut bites = [0; 4];
    for_problems(5000, 3..9, |problem, _, unlimited| {
        let Some(optimum) = optimum(problem) else { return };
        let routes =
            problem.depth_limit.map(|depth| hops::from_any_head(problem, depth, Stop::NEVER));
        let is_shallow = problem.depth_limit <= Some(2 - usize::from(problem.has_send_times()));
        if let Some(routes) = &routes
            && is_shallow
            && !problem.has_fanouts()
        {
            assert_eq!(routes.bound, optimum);
            assert_eq!(measure_valid(problem, routes.tree.clone().unwrap().parents), optimum);
        }

        // The prices are told only of a slow plan, so that nothing but their own logic holds them down.
        let by_prices = Prices::new(problem).raise(2 * optimum + 9, 60_000, Stop::NEVER);
        let by_distance = distant::lower_bound(problem, &mut no_limit());
        let by_routes = routes.map_or(0, |routes| routes.bound);
        let bounds = [counting::chain(problem), by_routes, by_prices, by_distance];
        for (bound, bites) in bounds.into_iter().zip(&mut bites) {
            assert!(bound <= optimum, "{bounds:?} {optimum}");
            *bites += usize::from(bound > problem.ticks(unlimited.round_time));
        }
    });
    assert!(bites.iter().all(|&count| count > 50), "{bites:?}");
}

#[test]
fn branch_and_bound_settles_each_side_of_the_optimum() {
    for_problems(1000, 2..9, |problem, _, _| {
        let run = |target| BranchAndBound::run(problem, target, &mut no_limit());
        let optimum = optimum(problem).unwrap_or(NEVER);
        assert!(
            optimum == 0
                || matches!(run(optimum - 1), branch::Verdict::Refuted(bound) if bound == optimum)
        );
        assert!(
            optimum == NEVER
                || matches!(run(optimum), branch::Verdict::Found(found) if measure_valid(problem, found.parents.clone()) == optimum)
        );
    });
}

#[test]
fn the_whole_search_reaches_the_optimum_and_claims_no_more() {
    for_problems(120, 8..12, |problem, task, unlimited| {
        match by_nodes(task, unlimited, None, unlimited.lower_bound) {
            Ok((plan, time, bound)) => {
                let ticks = measure_valid(problem, as_tree(problem, &plan).unwrap().parents);
                assert_eq!(Some(ticks), optimum(problem));
                assert!(bound <= time && time == problem.time(ticks));
            }
            Err(error) => {
                assert_eq!((error.kind(), optimum(problem)), (ErrorKind::NoPlanExists, None))
            }
        }
    });
}

/// Any plan within the limits, if the greedy one is.
fn some_plan(problem: &Problem) -> Option<FeasibleTree> {
    let mut greedy = GreedyTree::grow(problem).ok()?;
    greedy.repair(problem, &mut Random::new(1), &mut Stop::NEVER.after(100_000));
    FeasibleTree::measure(problem, greedy.tree)
}

/// Any move on any nodes, whether or not it makes sense.
fn wild_move(tree: &Tree, random: &mut Random) -> Move {
    let [node, other, third] =
        [(); 3].map(|()| random.below(tree.parents.len() as u32 - 1) as Node);
    let spare = if random.below(2) == 0 { random.pick(&tree.children[node]) } else { None };
    match (random.below(4), tree.upwards(node).nth(1 + third % 4)) {
        (0, _) => Move::Relocate { node, parent: other },
        (1, _) => Move::Evict { node, displaced: other, refuge: third },
        (2, Some(top)) => Move::Reverse { node, top, spare },
        _ => Move::Swap { node, other },
    }
}

/// The tree after the changes, if that is another plan within the limits.
fn changed(problem: &Problem, tree: &Tree, changes: &[problem::Change]) -> Option<FeasibleTree> {
    let mut parents = tree.parents.clone();
    for change in changes.iter().filter(|change| change.parent != tree.parents[change.node]) {
        let is_first = std::mem::replace(&mut parents[change.node], change.parent)
            == tree.parents[change.node];
        if !is_first || change.node == problem.root {
            return None;
        }
    }
    let ancestor = |node| (0..problem.size()).fold(node, |above: Node, _| parents[above]);
    let is_tree = (0..problem.root).all(|node| ancestor(node) == problem.root);
    if !is_tree || parents == tree.parents {
        return None;
    }
    FeasibleTree::measure(problem, Tree::new(parents))
}

#[test]
fn the_evaluator_takes_just_the_valid_moves_and_agrees_with_the_replay() {
    let mut random = Random::new(12);
    let mut effort = no_limit();
    let mut changes = Vec::new();
    let mut accepted = 0;
    for_problems(150, 10..24, |problem, _, unlimited| {
        let Some(start) = some_plan(problem) else { return };
        let mut plan = Evaluator::new(problem, &start, 300.0);
        for _ in 0..3000 {
            wild_move(plan.tree(), &mut random).list_changes(plan.tree(), &mut changes);
            let deadline = [NEVER, plan.ticks()][random.below(2) as usize];
            let expected =
                changed(problem, plan.tree(), &changes).filter(|found| found.ticks <= deadline);

            let before = (plan.plan(), plan.energy());
            let rise = plan.price(&changes, deadline, &mut effort);
            let rise =
                if rise.is_some() && plan.accept(deadline, &mut effort) { rise } else { None };
            assert_eq!(rise.is_some(), expected.is_some());
            assert_eq!(plan.tree().parents, expected.unwrap_or(before.0).parents);
            let error = before.1 + rise.unwrap_or(0.0) - plan.energy();
            assert!(error.abs() < 1e-3 * before.1.max(plan.energy()), "{error}");
            if rise.is_some() {
                let replayed = as_plan(unlimited.plan.network(), problem, &plan.tree().parents);
                assert_eq!(Round::play(&replayed).round_time(), problem.time(plan.ticks()));
                accepted += 1;
            }
        }
        plan.undo(&mut effort);
        assert_eq!((&plan.tree().parents, plan.ticks()), (&start.parents, start.ticks));
    });
    assert!(accepted > 10_000, "{accepted}");
}

#[test]
fn gathering_keeps_the_limits_and_the_time_and_drops_relays() {
    let (mut before, mut after) = (0, 0);
    for_problems(60, 15..30, |problem, _, _| {
        let Some(start) = some_plan(problem) else { return };
        let found = gather(problem, &start, 2, 700_000, Stop::NEVER).unwrap();
        before += start.relay_count();
        after += found.relay_count();
        assert!(measure_valid(problem, found.parents) <= start.ticks);
    });
    assert!(10 * after < 9 * before, "{before} {after}");
}

/// Hosts of a few kinds at a few sites, of which only some may relay.
fn hosts_at_sites(random: &mut Random, size: u32) -> Network {
    let sites = 1 + random.below(3);
    let pairs = (0..sites).flat_map(|from| (0..=from).map(move |to| (from, to)));
    let links: String =
        pairs.map(|(from, to)| format!("s{from},s{to},{}\n", 1 + random.below(9))).collect();

    let (lag_spread, least_send) = (1 + 3 * random.below(2), random.below(12));
    let mut hosts = "name,site,lag,send_time,fanout\n".to_owned();
    for host in 0..size {
        let (site, lag, send) =
            (random.below(sites), random.below(lag_spread), least_send + random.below(2));
        let fanout = if host == 0 { size } else { random.pick(&[0, 0, 0, 3, size]).unwrap() };
        hosts += &format!("n{host},s{site},{lag},{send},{fanout}\n");
    }

    let options = ReadOptions::default();
    let sites =
        Network::read(Input::from_bytes("sites", format!("from,to,latency\n{links}")), &options);
    Network::read_hosts(Input::from_bytes("hosts", hosts), sites.ok(), &options).unwrap()
}

#[test]
fn the_bound_for_hosts_is_true_and_often_exact() {
    let (mut random, mut exact) = (Random::new(13), 0);
    for _ in 0..1500 {
        let size = 3 + random.below(8);
        let network = hosts_at_sites(&mut random, size);
        let options = SolveOptions {
            depth: random.pick(&[None, None, Some(2)]).unwrap(),
            ..SolveOptions::default()
        };
        let heads = if random.below(3) > 0 { Heads::Only(0) } else { Heads::Any };
        let unlimited = best_unlimited(&network, heads, &options, Stop::NEVER).unwrap();
        let task = Task::new(&network, &options, None);

        let sites = network.graph().sites().unwrap();
        let bound = hosts::Hosts::new(&task, &unlimited, sites).unwrap().lower_bound();
        let best = round_time(&by_subsets(&task, &unlimited).unwrap().unwrap());
        assert!(bound <= best, "{bound} {best}");
        exact += usize::from(bound == best);
    }
    assert!(exact > 300, "{exact}");
}
