//! `--keep` repairs a plan as an operator would, and moves no more hosts than brute force does.

use fastrand::Rng;
use serde_json::Value;

use crate::oracle::{Model, RULES, moves};
use crate::support::*;

const RACKS: &str = include_str!("../../examples/racks.csv");

/// What became of a plan that was kept.
struct Repair {
    old: Value,
    kept: Value,
    fresh: Value,
    moved: usize,
    new_relays: String,
    summary: String,
}

impl Repair {
    /// Plans for clush with the options `before`, and keeps that plan under those `after`.
    fn of(files: &[(&str, &str)], before: &str, after: &str) -> Repair {
        let folder = folder_with(files);
        let plan = |options: &str, file: &str| {
            let outcome = run_in(&folder, &format!("plan --for clush {options} -o {file}"), "");
            outcome.ok();
            let saved = std::fs::read_to_string(folder.path().join(file)).unwrap();
            (serde_json::from_str(&saved).unwrap(), outcome)
        };

        let (old, _) = plan(before, "old.json");
        let (fresh, _) = plan(after, "fresh.json");
        let (kept, outcome) = plan(&format!("{after} --keep old.json"), "kept.json");
        let (changes, new_relays) = outcome.err.split_once(" moved").unwrap();
        Repair {
            old,
            kept,
            fresh,
            moved: changes.rsplit(' ').next().unwrap().parse().unwrap_or(0),
            new_relays: new_relays.lines().next().unwrap().rsplit_once("; ").unwrap().1.to_owned(),
            summary: outcome.err.clone(),
        }
    }
}

fn time_of(plan: &Value) -> f64 {
    plan["clush_time"].as_f64().unwrap()
}

#[test]
fn small_networks_get_the_fewest_moves_that_any_tree_has() {
    let (mut rng, mut needed) = (Rng::with_seed(53), 0);
    for case in 0..300 {
        let size = rng.usize(4..8);
        let mut model = Model::random(&mut rng, size, RULES[2], 1..=30);
        model.send_times = (0..size).map(|_| rng.u64(..=[0, 9][case % 2])).collect();
        model.limits.fill([2, 3, size][case % 3]);
        let Some(best) = model.brute_force(0) else { continue };

        // Node `size` is gone today, and some of today's nodes are new.
        let mut known: Vec<_> = (1..=size).filter(|_| rng.u8(..6) > 0).collect();
        rng.shuffle(&mut known);
        known.insert(0, 0);
        let mut before = vec![None; size];
        let mut rows = "name,parent\n0,\n".to_owned();
        for (index, &node) in known.iter().enumerate().skip(1) {
            let parent = known[rng.usize(..index)];
            rows += &format!("{node},{parent}\n");
            if node < size && parent < size {
                before[node] = Some(parent);
            }
        }

        let within = rng.choice([0, 5, 30]).unwrap();
        let folder = folder_with(&[("net.json", &model.to_json()), ("old", &rows)]);
        let args =
            format!("plan net.json --links either --keep old --within {within} --format json");
        let kept: Value = serde_json::from_str(run_in(&folder, &args, "").ok()).unwrap();
        let parent_of =
            |node: &Value| node["parent"].as_str().map_or(0, |name| name.parse().unwrap());
        let parents: Vec<usize> = kept["nodes"].as_array().unwrap().iter().map(parent_of).collect();

        let is_quick_enough = |time| 100 * time <= (100 + within) * best;
        assert!(is_quick_enough(model.play(&parents, 0, (0, 0)).unwrap()), "{model:?}");
        let least = model.fewest_moves(&before, is_quick_enough).unwrap();
        assert_eq!(moves(&before, &parents), least, "{args}\n{rows}{model:?}");
        needed += least;
    }
    assert!(needed > 300, "{needed}");
}

#[test]
fn a_lost_relay_is_replaced_by_a_leaf_of_its_own_site() {
    let hosts = "name,site\nadmin,eu-west\neu[001-225],eu-west\nuse[001-225],us-east\n\
                 usw[001-225],us-west\nap[001-225],ap-south\n";
    let files = [("sites", include_str!("../../examples/regions.csv")), ("hosts", hosts)];
    let options = "sites --round-trips --hosts hosts";
    let repair = Repair::of(&files, options, &format!("{options} --exclude eu001"));

    let nodes = repair.old["nodes"].as_array().unwrap();
    let orphans = nodes.iter().filter(|node| node["parent"] == "eu001").count();
    assert!(orphans > 0 && repair.moved <= orphans + 1, "{orphans} {}", repair.moved);
    assert!(repair.new_relays.starts_with("new relays: eu"), "{}", repair.new_relays);
    assert!(time_of(&repair.kept) <= time_of(&repair.old));
}

#[test]
fn a_new_rack_gets_its_own_relay() {
    let more = format!("{RACKS}r26n[01-40],r26\n");
    let repair = Repair::of(&[("old", RACKS), ("new", &more)], "--hosts old", "--hosts new");
    assert_eq!((repair.moved, &*repair.new_relays), (0, "new relays: r26n01"));
    assert!(repair.summary.contains(" 44 links leave a site."), "{}", repair.summary);
}

#[test]
fn a_gateway_that_comes_back_takes_just_enough_hosts() {
    // The fresh plan gives each gateway 125 hosts, and 5% more time is worth 8 hosts more.
    let options = "--hosts admin,gw[1-8],n[1-1000] --relays gw[1-8]";
    let repair = Repair::of(&[], &format!("{options} --exclude gw8"), options);
    assert_eq!((repair.moved, &*repair.new_relays), (1000 - 7 * 133, "new relays: gw8"));
}

#[test]
fn a_cluster_with_standbys_doubles_with_its_racks_whole() {
    let more: String = (26..=50).map(|rack| format!("r{rack}n[01-40],r{rack}\n")).collect();
    let files = [("old", RACKS), ("new", &(RACKS.to_owned() + &more))];
    let repair = Repair::of(&files, "--standby --hosts old", "--standby --hosts new");
    assert!(time_of(&repair.kept) <= 1.05 * time_of(&repair.fresh));
    assert!(repair.moved <= 20, "{}", repair.moved);

    let leaving = repair.summary.split(" links leave").next().unwrap().rsplit(' ').next().unwrap();
    assert!(leaving.parse::<usize>().unwrap() <= 150, "{}", repair.summary);
}
