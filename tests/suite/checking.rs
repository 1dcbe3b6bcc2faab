//! `check` on random plans, against brute force.

use fastrand::Rng;
use spamway::{ErrorKind, Head, LinkRule, Plan, Round, SolveOptions};

use crate::oracle::{Model, RULES};
use crate::support::*;

/// The parents in a random tree over a model that `head` can reach all of. It may break limits.
fn random_tree(model: &Model, head: usize, rng: &mut Rng) -> Vec<usize> {
    let mut parents = vec![None; model.size()];
    parents[head] = Some(head);
    while parents.contains(&None) {
        let (parent, child) = (rng.usize(..model.size()), rng.usize(..model.size()));
        if parents[parent].is_some() && model.link(parent, child).is_some() {
            parents[child].get_or_insert(parent);
        }
    }
    parents.into_iter().flatten().collect()
}

#[test]
fn random_plans_are_judged_as_brute_force_judges_them() {
    let mut rng = Rng::with_seed(10);
    let (mut invalid, mut slower, mut better_head_in_a_part) = (0, 0, 0);
    for case in 0..3000 {
        let mut model = Model::random(&mut rng, 3 + case % 4, RULES[case % 3], 0..=20);
        for contacts in &mut model.listed {
            contacts.retain(|_, _| rng.usize(..5) >= case % 5);
        }
        if rng.bool() {
            model.limits.fill_with(|| rng.usize(1..=2));
        }
        model.depth = [None, None, Some(2)][rng.usize(..3)];
        let first = rng.usize(..model.size());
        let nodes = model.reach(first);
        let (part, head) = (model.part(&nodes), nodes.binary_search(&first).unwrap());
        let parents = random_tree(&part, head, &mut rng);
        let name = |node: usize| nodes[node].to_string();
        let pairs = (0..nodes.len())
            .filter(|&node| node != head)
            .map(|node| (name(node), name(parents[node])));
        let network = model.network();
        let plan = Plan::new(&network, &name(head), pairs).unwrap();

        let (any_head, skips) = (rng.bool(), rng.usize(..4) > 0);
        let options = with(|options: &mut SolveOptions| {
            options.head = if any_head { Head::Best } else { Head::First };
            options.skip_unreachable = skips;
            options.depth = model.depth.map(|depth| depth as u32);
        });
        let is_part = nodes.len() < model.size();
        let outcome = spamway::check(&plan, &options);
        let Some(time) = part.play(&parents, head, (head, 0)).filter(|_| skips || !is_part) else {
            assert_eq!(outcome.unwrap_err().kind(), ErrorKind::InvalidPlan, "{model:?}");
            invalid += 1;
            continue;
        };
        let heads = if any_head { 0..part.size() } else { head..head + 1 };
        let best = heads.filter_map(|head| part.brute_force(head)).min().unwrap();
        let comparison = outcome.unwrap();
        let found = [comparison.round_time(), comparison.best_time(), comparison.lower_bound()];
        assert_eq!(found.map(whole), [time, best, best], "{model:?} {parents:?}");
        let quicker = comparison.quicker_plan().map(|plan| whole(Round::play(&plan).round_time()));
        assert_eq!(quicker, (best < time).then_some(best));
        slower += usize::from(best < time);
        better_head_in_a_part += usize::from(is_part && Some(best) < part.brute_force(head));
    }
    assert!(
        invalid > 300 && slower > 300 && better_head_in_a_part > 10,
        "{invalid} {slower} {better_head_in_a_part}"
    );
}

#[test]
fn a_plan_for_a_small_part_is_compared_with_every_head_of_that_part() {
    let folder = folder_with(&[("net.csv", "a,b,1\nb,c,1\nc,d,1\nx,y,10\ny,z,10\n")]);
    let args = "check net.csv - --best-head --skip-unreachable --optimal";
    let outcome = run_in(&folder, args, "name,parent\ny,x\nz,y\n");
    assert!(outcome.code == 1 && outcome.out.contains("which takes 20."), "{outcome}");
}

#[test]
fn check_tries_the_default_head_though_it_may_not_relay() {
    let folder = folder_with(&[("net.csv", "a,b,1\na,c,1\nb,c,9\n")]);
    let args = "check net.csv - --best-head --relays b --optimal";
    let outcome = run_in(&folder, args, "name,parent\na,b\nc,b\n");
    assert!(outcome.code == 1 && outcome.out.contains("which takes 2."), "{outcome}");
}

/// The larger networks are past the exact methods, so there the two searches must really be one.
#[test]
fn check_finds_a_plan_as_quick_as_any_that_solve_finds() {
    let mut rng = Rng::with_seed(11);
    let mut compared = 0;
    for case in 0..400 {
        let size = if case % 100 == 0 { 17 } else { 3 + case % 5 };
        let mut model = Model::random(&mut rng, size, LinkRule::Either, 1..=20);
        model.send_times = vec![rng.choice([0, 0, 3]).unwrap(); size];
        let head = rng.usize(..size);
        if model.reach(head).len() < size {
            continue;
        }
        let parents = random_tree(&model, head, &mut rng);

        // The plan's own relays may relay, and so may a few other nodes.
        let relays: Vec<_> = (0..size)
            .filter(|&node| (node != head && parents.contains(&node)) || rng.u8(..4) == 0)
            .map(|node| format!("{node}\n"))
            .collect();
        let network = model.network().with_relays(&(relays.concat() + "\n").replace("\n\n", "\n"));
        let network = network.unwrap();
        let pairs = (0..size).filter(|&node| node != head);
        let pairs = pairs.map(|node| (node.to_string(), parents[node].to_string()));
        let plan = Plan::new(&network, &head.to_string(), pairs).unwrap();

        let options = with(|options: &mut SolveOptions| {
            options.head = if case % 3 == 2 { Head::Named(head.to_string()) } else { Head::Best };
        });
        let comparison = spamway::check(&plan, &options).unwrap();
        assert!(comparison.lower_bound() <= comparison.best_time());
        match spamway::solve(&network, &options) {
            Ok(best) => {
                assert!(comparison.best_time() <= best.round_time(), "{model:?} {parents:?}");
                compared += 1;
            }
            // Only the user's head has a plan then, and `solve` does not try a head that may not relay.
            Err(error) => assert!(!relays.contains(&format!("{head}\n")), "{error} {model:?}"),
        }
    }
    assert!(compared > 300, "{compared}");
}
