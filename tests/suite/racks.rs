//! The loss of a whole rack, held to a count of the hosts that the head can still reach.

use std::collections::HashMap;

use fastrand::Rng;
use serde_json::Value;

use crate::support::*;

fn json_of(outcome: &Outcome) -> Value {
    serde_json::from_str(outcome.ok()).unwrap()
}

/// Hosts are named `r<rack>n<number>`, and the head is in rack 0.
fn rack_of(host: &str) -> usize {
    host.strip_prefix('r').map_or(0, |rest| rest.split('n').next().unwrap().parse().unwrap())
}

/// The most hosts outside one rack that lose both a relay above them and its standby with that rack.
fn worst_cut_off(plan: &Value) -> usize {
    let nodes = plan["nodes"].as_array().unwrap();
    let by_name: HashMap<_, _> =
        nodes.iter().map(|node| (node["name"].as_str().unwrap(), node)).collect();
    let parent_of = |host: &&str| by_name[host]["parent"].as_str();

    let cut_off_with = |rack: usize| {
        let is_lost = |relay: &str| {
            let standby = by_name[relay]["standby"].as_str().unwrap_or(relay);
            rack_of(relay) == rack && rack_of(standby) == rack
        };
        let others = by_name.keys().filter(|host| rack_of(host) != rack);
        others.filter(|host| std::iter::successors(parent_of(host), parent_of).any(is_lost)).count()
    };
    let racks = by_name.keys().map(|host| rack_of(host)).max().unwrap();
    (1..=racks).map(cut_off_with).max().unwrap()
}

fn random_racks(rng: &mut Rng) -> (String, usize) {
    let count = rng.usize(3..14);
    let rows = (0..count).map(|rack| format!("r{rack}n[1-{}],r{rack}\n", rng.usize(4..40)));
    ("name,rack\nadmin,r0\n".to_owned() + &rows.collect::<String>(), count)
}

#[test]
fn with_standbys_no_lost_rack_cuts_off_a_host_elsewhere() {
    let mut rng = Rng::with_seed(60);
    for case in 0..18 {
        let (hosts, racks) = random_racks(&mut rng);
        let costs = ["--for clush", "--lag 160 --send-time 20", "--lag 5 --fanout 9"][case % 3];
        let relays = format!("--relays r[0-{}]n[1-4]", racks - 1);
        let relays = if case % 6 < 2 { &relays } else { "" };
        let args = format!("plan --hosts - --standby {costs} {relays} --format json");

        let plan = json_of(&run(&args, &hosts));
        assert!(plan["depth"].as_u64().unwrap() > 1, "{args}");
        assert_eq!(worst_cut_off(&plan), 0, "{args}\n{hosts}");
        assert_eq!((&plan["worst_rack"], &plan["worst_rack_cuts_off"]), (&Value::Null, &0.into()));
    }
}

#[test]
fn the_worst_loss_is_counted_as_the_hosts_are() {
    let (mut rng, mut exposed) = (Rng::with_seed(61), 0);
    for _ in 0..12 {
        let (hosts, _) = random_racks(&mut rng);
        let args = format!("plan --hosts - --lag 5 --fanout {} --format json", rng.usize(2..9));
        let plan = json_of(&run(&args, &hosts));
        assert_eq!(plan["worst_rack_cuts_off"], worst_cut_off(&plan), "{args}\n{hosts}");
        exposed += usize::from(worst_cut_off(&plan) > 0);
    }
    assert!(exposed > 8, "{exposed}");
}

#[test]
fn splitting_the_pairs_of_the_example_costs_no_time() {
    let plan =
        json_of(&run("plan --hosts examples/racks.csv --for clush --standby --format json", ""));
    assert_eq!(plan["worst_rack_cuts_off"], 0);
    assert!(plan["clush_time"].as_f64().unwrap() < 2114.0, "{}", plan["clush_time"]);
}

#[test]
fn an_exposed_pair_is_reported_but_fails_no_check_and_moves_nobody() {
    let hosts = "name,rack\nadmin,r0\nr1n[1-9],r1\nr2n[1-7],r2\n";
    let routes = "[routes]\nadmin: r1n[1-2]\nr1n1,r1n2: r1n[3-9],r2n[1-7]\n";
    let folder = folder_with(&[("hosts", hosts), ("t.conf", routes)]);
    let said = "Losing rack r1 would cut off 7 hosts outside it.";

    let checked = run_in(&folder, "check t.conf --hosts hosts --standby", "");
    assert!(checked.ok().contains(said), "{checked}");
    let report = json_of(&run_in(&folder, "check t.conf --hosts hosts --format json", ""));
    assert_eq!((&report["worst_rack"], &report["worst_rack_cuts_off"]), (&"r1".into(), &7.into()));

    let kept = run_in(&folder, "plan --hosts hosts --keep t.conf --within 100 -o t.conf", "");
    assert!(kept.err.contains(said) && kept.err.contains("none moved; no new relay"), "{kept}");
}

#[test]
fn relays_that_are_all_in_one_rack_still_get_a_plan() {
    let hosts = "name,rack\nadmin,r0\nr1n[1-4],r1\nr2n[1-200],r2\n";
    let plan = json_of(&run(
        "plan --hosts - --for clush --standby --relays r1n[1-4] --format json",
        hosts,
    ));
    assert!(worst_cut_off(&plan) > 150);
    assert_eq!(plan["worst_rack_cuts_off"], worst_cut_off(&plan));
}

#[test]
fn a_rack_with_most_of_the_gateways_lends_only_as_many_as_can_be_paired() {
    let folder =
        folder_with(&[("hosts", "name,rack\nadmin,r0\nr1n[1-4],r1\nr2n[1-2],r2\nr3n[1-200],r3\n")]);
    for costs in ["--for clush", "--lag 160 --send-time 20", "--for clush --time-limit 0"] {
        let options = format!("--hosts hosts --standby --relays r1n[1-4],r2n[1-2] {costs}");
        let plan = json_of(&run_in(&folder, &format!("plan {options} --format json"), ""));
        assert_eq!((worst_cut_off(&plan), &plan["relays"]), (0, &2.into()), "{costs}");

        std::fs::write(folder.path().join("plan"), plan.to_string()).unwrap();
        run_in(&folder, &format!("check {options} plan --within 1"), "").ok();
    }
}
